"""The evaluation as tables: every run, a summary by method, and a summary by graph."""

from dataclasses import astuple, fields
from itertools import groupby
from pathlib import Path
from statistics import median

from dkcs_gt.core._text import number

from .._tables import Column, write_csv, write_table
from .data import METHODS, TOLERANCE, Method, Record, Run, Score, method_name, short

_RATIO = "Density / optimum"
_BY_METHOD = (
    Column("Graphs", align="l"),
    Column("Method", align="l"),
    Column("Runs"),
    Column("Optimal"),
    Column("Relaxed"),
    Column("Guarantee"),
    Column("least", group=_RATIO),
    Column("median", group=_RATIO),
    Column("median", group="Time (ms)"),
    Column("most", group="Time (ms)"),
)
_BY_GRAPH = (
    Column("Graph", align="l", typewriter=True),
    Column("Edges", "$|E|$"),
    Column("Kind", align="l"),
    Column("Largest k", r"$k_\mathrm{max}$"),
    Column("Proved"),
    *(Column(name, group="Least density / optimum") for name in ("γ = 1", "γ = 1.5", "γ = 2", "Alg. 5/6")),
    *(Column(name, group="Median time (ms)") for name in ("γ = 1", "Alg. 5/6", "Exact")),
)
_TIMED: tuple[Method, ...] = (METHODS[0], *METHODS[-2:])


def write_tables(record: Record, folder: Path) -> None:
    scores = record.scores()
    names = [field.name for field in fields(Run)]
    rows = [(*astuple(score.run), score.ratio, score.proved) for score in scores]
    write_csv(folder / "evaluation.csv", [*names, "ratio", "optimum_proved"], rows)
    write_table(folder, "evaluation", _BY_METHOD, by_method(scores), _remark(record, scores))
    write_table(folder, "evaluation_graphs", _BY_GRAPH, by_graph(scores), _remark(record, scores))


def by_method(scores: list[Score]) -> list[list[str]]:
    rows: list[list[str]] = []
    for weighted, group in groupby(scores, lambda score: score.facts.weighted):
        members = list(group)
        for method in METHODS:
            own = _of(members, method)
            ratios, seconds = [s.ratio for s in own], [s.run.seconds for s in own]
            relaxed = sum(s.run.status == "relaxed" for s in own)
            optimal = sum(s.proved and s.run.status != "relaxed" and s.ratio >= 1 - TOLERANCE for s in own)
            rows.append(
                [
                    ("weighted" if weighted else "unweighted") if method == METHODS[0] else "",
                    method_name(method),
                    *map(str, (len(own), optimal, relaxed)),
                    _span([s.run.guarantee for s in own if s.run.guarantee is not None]),
                    *(f"{ratio:.3f}" for ratio in (min(ratios), median(ratios))),
                    *map(_milliseconds, (median(seconds), max(seconds))),
                ]
            )
        rows.append([])
    return rows[:-1]


def by_graph(scores: list[Score]) -> list[list[str]]:
    rows: list[list[str]] = []
    previous = None
    for (facts, kind), group in groupby(scores, lambda score: (score.facts, score.run.connectivity)):
        members = list(group)
        exact = _of(members, METHODS[-1])
        under = ("", "weighted" if facts.weighted else "")
        if previous is not None and previous.weighted != facts.weighted:
            rows.append([])
        rows.append(
            [
                *(under if facts == previous else (facts.graph, f"{facts.num_edges:,}")),
                kind,
                short(facts.largest_k[kind]),
                f"{sum(s.proved for s in exact)}/{len(exact)}",
                *(f"{min(s.ratio for s in _of(members, method)):.3f}" for method in METHODS[:-1]),
                *(_milliseconds(median(s.run.seconds for s in _of(members, method))) for method in _TIMED),
            ]
        )
        previous = facts
    return rows


def _of(scores: list[Score], method: Method) -> list[Score]:
    return [score for score in scores if score.method == method]


def _milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:,.0f}" if seconds >= 0.001 else "< 1"


def _span(values: list[float]) -> str:
    """``0.25``, ``0.0013–0.008``, or a dash for no values."""
    if not values:
        return "–"
    ends = [f"{value:.3g}" if value >= 0.1 else f"{value:.2g}" for value in (min(values), max(values))]
    return "–".join(dict.fromkeys(ends))


def _remark(record: Record, scores: list[Score]) -> str:
    exact = _of(scores, METHODS[-1])
    conditions = record.conditions
    versions = ", ".join(f"{name} {version}" for name, version in conditions["versions"].items())
    return (
        f"The exact solver proved {sum(score.proved for score in exact)} of {len(exact)} optima within "
        f"{number(conditions['time_limit'])} s each. Elsewhere densities are divided by its upper bound.\n"
        f"Measured on {conditions['hardware']}, with {versions}."
    )
