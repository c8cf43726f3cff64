"""How well the modules of three yeast networks match the curated complexes of CYC2008, beside MCL and ClusterONE.

Writes complexes.md, complexes.tex, complexes.pdf and complexes.png. Our modules are found and scored in this
run, and so are MCL's clusters if the program mcl is installed. Any other scores are read from
reference/complexes_peers.json, and labelled as recorded. Every method has its default settings. If a file cannot
be had, or the time limit ends before the last module is found, the run fails and writes nothing.
"""

import json
import shutil
import subprocess
from collections.abc import Collection, Hashable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from scipy.optimize import linear_sum_assignment

import dkcs_gt as dk
from dkcs_gt.assessing._assessment import LEVEL
from dkcs_gt.assessing._matching import incidence
from dkcs_gt.core._text import printable
from dkcs_gt.plot import COLOURS, INK

from ._data import data_paths
from ._script import make_folder, note, parser_for, run, working, write_figure
from ._tables import Column, as_markdown, markdown_text, write_table

NETWORKS = {
    "Collins": "collins2007.txt",
    "Krogan core": "krogan2006_core.txt",
    "Gavin": "gavin2006_socioaffinities_rescaled.txt",
}
VALUES_OF_K = (1, 2, 3, 4)
SMALLEST = 3  # proteins in a group or a complex that counts
MATCH = 0.25  # the overlap score that a group and a complex must exceed to match
PEERS = Path(__file__).with_name("reference") / "complexes_peers.json"
MEASURES = {"precision": "Precision", "recall": "Recall", "f": "F-score", "matching_ratio": "Maximum matching ratio"}

_COLUMNS = (
    Column("Network", align="l"),
    Column("Complexes"),
    Column("Method", align="l"),
    Column("Groups"),
    *map(Column, MEASURES.values()),
)
_AXES = ("share of groups", "share of complexes", "harmonic mean", "overlap per complex")
# Our bars darken with k. The other methods' are hatched, so that they differ in grey too.
_BARS: list[dict[str, Any]] = [
    *({"facecolor": shade} for shade in ("#CFE5F3", "#86BDE0", "#2F8AC0", "#004A75")),
    {"facecolor": COLOURS[1], "hatch": "/////"},
    {"facecolor": COLOURS[3], "hatch": "....."},
]
# The rows that are made from the modules of one k are marks on its bar.
_MARKS: dict[str, dict[str, Any]] = {
    "split": {"marker": "^", "markerfacecolor": "white"},
    "significant": {"marker": "o", "markerfacecolor": INK, "markeredgecolor": "white"},
}
Group = frozenset[Hashable]


class Scores(NamedTuple):
    """How one method's groups compare with the complexes in one network."""

    complexes: int
    groups: int
    precision: float
    recall: float
    f: float
    matching_ratio: float


Results = dict[str, dict[str, Scores]]  # by network, and then by method


def complexes_in(proteins: Collection[Hashable], catalogue: Iterable[Group]) -> list[Group]:
    """The complexes of which at least ``SMALLEST`` proteins, and at least half, are present, cut down to those."""
    parts = ((whole, whole.intersection(proteins)) for whole in catalogue)
    return [part for whole, part in parts if len(part) >= max(SMALLEST, len(whole) / 2)]


def score(found: Iterable[Iterable[Hashable]], complexes: Sequence[Group]) -> Scores:
    """Compare groups with complexes by the overlap score |A ∩ B|² / (|A|·|B|).

    Precision is the share of groups that match a complex, and recall the share of complexes that match a group.
    The maximum matching ratio pairs them one to one for the greatest total score, and divides by the complexes.

    >>> score(["abc", "abcd", "xyz", "ab"], [frozenset("abcd"), frozenset("efg")])[1:]
    (3, 0.6666666666666666, 0.5, 0.5714285714285715, 0.5)
    """
    groups = [group for group in map(frozenset, found) if len(group) >= SMALLEST]
    if not groups or not complexes:
        return Scores(len(complexes), len(groups), 0, 0, 0, 0)
    index = {protein: at for at, protein in enumerate(frozenset().union(*groups, *complexes))}
    a, b = (incidence((np.sort([index[p] for p in s]) for s in sets), len(index)) for sets in (groups, complexes))
    overlap = (a @ b.T).toarray() ** 2 / np.outer(a.getnnz(axis=1), b.getnnz(axis=1))
    precision, recall = (float((overlap > MATCH).any(axis).mean()) for axis in (1, 0))
    f = 2 * precision * recall / (precision + recall) if precision else 0
    paired = float(overlap[linear_sum_assignment(overlap, maximize=True)].sum())
    return Scores(len(complexes), len(groups), precision, recall, f, paired / len(complexes))


def split(block: dk.Block) -> list[list[Hashable]]:
    """Follow the tree of blocks down to where it branches, and take the branches, recursively."""
    branches = [block]
    while len(branches) == 1:
        branches = [child for child in branches[0].children if len(child) >= SMALLEST]
    return [part for branch in branches for part in split(branch)] or [block.labels]


def mcl_clusters(path: Path) -> list[list[str]]:
    """The clusters that the program ``mcl`` finds in a weighted edge list."""
    return [line.split("\t") for line in _mcl(str(path.resolve()), "--abc", "-o", "-").splitlines()]


def _mcl(*arguments: str) -> str:
    done = subprocess.run(["mcl", *arguments], capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode or not done.stdout.strip():
        raise dk.SolverError(f"mcl failed: {printable(done.stderr.strip()[-200:])}")
    return done.stdout


def measure(time_limit: float, with_mcl: bool) -> tuple[Results, Results, list[dk.Solution]]:
    """The scores of our modules on each network, those of MCL, and all the modules."""
    curated, *files = data_paths(["CYC2008.txt", *NETWORKS.values()])
    paths = dict(zip(NETWORKS, files, strict=True))
    catalogue = [frozenset(line.split()) for line in curated.read_text("utf-8").splitlines()]
    ours: Results = {network: {} for network in paths}
    theirs: Results = {network: {} for network in paths}
    everything: list[dk.Solution] = []
    for network, path in paths.items():
        whole = dk.subgraph(dk.read_graph(path))
        complexes = complexes_in(set(whole.labels), catalogue)
        for k in VALUES_OF_K:
            with working(f"{network}, k = {k}"):
                found = dk.modules(whole, k, time_limit=time_limit)
            if not found.complete:
                raise dk.InputError(f"not every module of {network} at k = {k} was found in time; raise --time-limit")
            note(f"{network}, k = {k}: {len(found)} modules")
            rows = {
                "": [module.labels for module in found],
                ", split": [part for module in found for part in split(dk.cohesive_blocks(module)[0])],
                ", significant": [
                    m.labels for m, row in zip(found, dk.assess(found), strict=True) if row.p_value < LEVEL
                ],
            }
            ours[network] |= {f"Modules, k = {k}{how}": score(groups, complexes) for how, groups in rows.items()}
            everything += found
        if with_mcl:
            theirs[network]["MCL"] = score(mcl_clusters(path), complexes)
    return ours, theirs, everything


def who_leads(ours: Results, theirs: Results) -> str:
    """For each measure, where each other method is ahead of all our rows, as a Markdown list."""
    lines = []
    for field, title in MEASURES.items():
        ahead: dict[str, list[str]] = {}
        for network, peers in theirs.items():
            best = round(max(getattr(scores, field) for scores in ours[network].values()), 2)
            for name, scores in peers.items():
                if (value := round(getattr(scores, field), 2)) > best:
                    ahead.setdefault(name, []).append(f"{network} ({value:.2f} against {best:.2f})")
        said = " ".join(f"{name} is ahead of all our rows on {', '.join(places)}." for name, places in ahead.items())
        lines.append(f"- **{title}.** {said or 'No other method is ahead of our best row on any network.'}\n")
    return "".join(lines)


def table_rows(results: Results) -> list[list[str]]:
    rows: list[list[str]] = []
    for network, methods in results.items():
        for at, (method, scores) in enumerate(methods.items()):
            heading = ("", "") if at else (network, str(scores.complexes))
            rows.append([*heading, method, str(scores.groups), *(f"{getattr(scores, f):.2f}" for f in MEASURES)])
        rows.append([])
    return rows[:-1]


def compose(results: Results) -> Figure:
    """A panel for each measure, with a cluster of bars for each network."""
    methods = [method for method in next(iter(results.values())) if not method.endswith(tuple(_MARKS))]
    looks: list[dict[str, Any]] = [look | {"edgecolor": INK, "linewidth": 0.4} for look in _BARS]
    key: list[Any] = [Patch(label=method, **look) for method, look in zip(methods, looks, strict=True)]
    plain: dict[str, Any] = {"linestyle": "", "markersize": 3.2, "markeredgewidth": 0.5, "markeredgecolor": INK}
    key += [Line2D([], [], label=f"The same modules, {how}", **plain | mark) for how, mark in _MARKS.items()]
    figure, axes = dk.panels(4, height=110)
    width = 0.8 / len(methods)
    for ax, (field, title), unit in zip(axes, MEASURES.items(), _AXES, strict=True):
        for at, (method, look) in enumerate(zip(methods, looks, strict=True)):
            heights = [getattr(scores[method], field) for scores in results.values()]
            places = np.arange(len(results)) + width * (at - (len(methods) - 1) / 2)
            ax.bar(places, heights, width, **look)
            for side, (how, mark) in zip((-1, 1), _MARKS.items() if at < len(VALUES_OF_K) else (), strict=False):
                heights = [getattr(scores[f"{method}, {how}"], field) for scores in results.values()]
                ax.plot(places + side * width / 5, heights, **plain | mark)
        ax.set_title(title, loc="left")
        ax.set(ylabel=unit, ylim=(0, 1), axisbelow=True)
        ax.set_xticks(range(len(results)), list(results))
        ax.tick_params(axis="x", length=0)
        ax.grid(axis="y", linewidth=0.3)
    tight: dict[str, Any] = {"labelspacing": 0.2, "handlelength": 1.4, "columnspacing": 1, "borderaxespad": 0.2}
    axes[-1].legend(handles=key, loc="upper right", ncol=2, frameon=True, edgecolor="none", **tight)
    return figure


def main(argv: Sequence[str] | None = None) -> int:
    parser = parser_for("complexes", __doc__)
    parser.add_argument(
        "--time-limit", type=float, default=60, metavar="S", help="for each network and k (default: 60)"
    )
    options = parser.parse_args(argv)
    make_folder(options.out)
    with_mcl = shutil.which("mcl") is not None
    if not with_mcl:
        note("mcl is not installed, so its recorded scores are shown. Debian's package mcl has it.")
    ours, theirs, modules = measure(options.time_limit, with_mcl)
    peers = json.loads(PEERS.read_text(encoding="utf-8"))
    recorded = {name: peer for name, peer in peers["peers"].items() if name != "MCL" or not with_mcl}
    for row in peers["scores"]:
        if row["peer"] in recorded:
            theirs[row["network"]][row["peer"]] = Scores(*(row[field] for field in Scores._fields))
    titles = {name: f"{name} (recorded)" if name in recorded else name for name in peers["peers"]}
    results = {n: ours[n] | {title: theirs[n][name] for name, title in titles.items()} for n in ours}
    proved = sum(module.status == "optimal" for module in modules)
    versions = " and ".join(f"{name} {peer['version']}" for name, peer in recorded.items())
    remark = (
        f"{who_leads(ours, theirs)}\nThis compares each other method with the best of our rows, which favours ours.\n"
        f"{proved:,} of our {len(modules):,} modules are proved optimal.\n"
        + (f"MCL was run anew ({markdown_text(_mcl('--version').splitlines()[0])}).\n" if with_mcl else "")
        + f"The recorded rows were not measured in this run. They come from {versions}, run outside this project."
    )
    write_table(options.out, "complexes", _COLUMNS, table_rows(results), remark)
    with dk.figure_style():
        write_figure(compose(results), options.out, "complexes")
    print(as_markdown(_COLUMNS, table_rows(results)), remark, sep="\n")
    return 0


if __name__ == "__main__":
    run(main)
