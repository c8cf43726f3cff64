"""Each kind of result as a short summary and as JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from ..core._text import counted, number, printable, rounded
from ..results._display import FORMAT, some_labels
from ..results._solution import Profile, Progress, Solution
from ..results._subgraph import Subgraph
from ..results._witness import Cut, Separator

if TYPE_CHECKING:
    from .._verify import Verification

_SMALL_WITNESS = 12
_ROWS_SHOWN = 20
_PROOFS = {"bound": "a matching upper bound", "search": "the branching search", "milp": "the MILP"}

Row = tuple[str, object]


@dataclass(frozen=True)
class Report:
    """What a command has to show.

    Attributes:
        fields: gives the JSON. It is called only when wanted, as it reads every label of the graph.
        answered: false for an infeasible instance or a failed check.
        subgraph, picture: what ``-o`` saves and ``--plot`` draws, if there is anything.
    """

    lines: list[str]
    fields: Callable[[], dict[str, Any]]
    answered: bool = True
    subgraph: Subgraph | None = None
    picture: Any = None


def info(graph: Subgraph) -> Report:
    description = graph._region.description
    weight = f"yes, {description['total_weight']:,.12g} in all" if description["weighted"] else "no"
    rows = [*_sizes(graph), ("weighted", weight)]
    return Report(_listing("Graph", rows), lambda: _heading(graph))


def subgraph(title: str, found: Subgraph) -> Report:
    if not found:
        return Report([f"{title}: none, as the graph has no edge."], found.to_dict, answered=False)
    return Report(_listing(title, _description(found)), found.to_dict, True, found, found)


def solution(found: Solution) -> Report:
    wanted = f"{number(found.k)}-{found.connectivity}-connected"
    rows: list[Row] = [("status", _status(found, wanted))]
    notes: list[Row] = [("note", note) for note in found.notes]
    title = f"Densest {wanted} subgraph, by the {found.method} method"
    if found.upper_bound is None:
        return Report(_listing(title, rows + notes), found.to_dict, answered=False)
    if found.status != "optimal":
        rows.append(("upper bound", f"{_bound(found.upper_bound, found.density)} (gap {_gap(found.gap)})"))
    return Report(_listing(title, rows + _description(found) + notes), found.to_dict, True, found, found)


def components(found: list[Subgraph], any_part: Subgraph, k: Decimal, connectivity: str) -> Report:
    def fields() -> dict[str, Any]:
        question = {"k": int(k) if k == int(k) else float(k), "connectivity": connectivity}
        return _heading(any_part) | question | {"subgraphs": [part._size_fields() for part in found]}

    lines = [counted(len(found), f"maximal {number(float(k))}-{connectivity}-connected subgraph")]
    if not found:
        return Report(lines, fields)
    rows = [[*(str(value) for _, value in _sizes(part)), some_labels(part.labels)] for part in found[:_ROWS_SHOWN]]
    lines += _table(("vertices", "edges", "density", "members"), rows) + _more(len(found))
    return Report(lines, fields, True, found[0], found)


def connectivity(graph: Subgraph) -> Report:
    def fields() -> dict[str, Any]:
        separator = graph.separator.to_dict() if graph.separator else {}
        cut = graph.cut.to_dict() if graph.cut else {}
        return _heading(graph) | {
            "vertex_connectivity": graph.vertex_connectivity,
            "separator": separator.get("vertices"),
            "separator_sides": separator.get("sides"),
            "edge_connectivity": graph.edge_connectivity,
            "cut": cut.get("edges"),
            "cut_sides": cut.get("sides"),
        }

    rows: list[Row] = [
        ("vertex connectivity", graph.vertex_connectivity),
        ("separator", _separator(graph.separator) if graph.separator else "none, as the graph is a clique"),
        ("edge connectivity", number(graph.edge_connectivity)),
        ("cut", _cut(graph.cut) if graph.cut else "none, as the graph has under two vertices"),
    ]
    return Report(_listing("Connectivity of the whole graph", rows), fields, picture=graph)


def profile(found: Profile) -> Report:
    if not found.steps:
        return Report(["No k is feasible, as the graph has no edge."], found.to_dict, answered=False)
    rows = [
        [
            number(step.k),
            *(str(value) for _, value in _sizes(step)),
            step.status + ("" if step.status == "optimal" else f", gap {_gap(step.gap)}"),
        ]
        for step in found.steps
    ]
    lines = _table(("k up to", "vertices", "edges", "density", "status"), rows)
    notes = dict.fromkeys(f"  note: {printable(note)}" for step in found.steps for note in step.notes)
    title = f"The densest k-{found.connectivity}-connected subgraph for every k"
    return Report([title, *lines, *notes], found.to_dict, picture=found)


def verification(found: Verification) -> Report:
    findings = found.confirmed if found else found.failures
    lines = [f"  {printable(finding)}" for finding in findings[:_ROWS_SHOWN]] + _more(len(findings))
    return Report(["Valid" if found else "Not valid", *lines, found.note], found.to_dict, found.valid)


def progress(state: Progress) -> str:
    bound = _bound(state.upper_bound, state.density)
    text = f"{state.seconds:.0f} s: k = {state.k:g}, density {rounded(state.density)}, bound {bound}"
    return f"{text}, gap {_gap(state.upper_bound / state.density - 1)}" if state.density else text


def _heading(part: Subgraph) -> dict[str, Any]:
    return {"format": FORMAT, "graph": part._region.description}


def _status(found: Solution, wanted: str) -> str:
    if found.status == "optimal":
        return f"optimal, proved by {_PROOFS.get(found.proof or 'bound', found.proof)}"
    if found.status == "relaxed":
        return f"relaxed: not {wanted}, but connected to k/gamma = {found.k / (found.gamma or 1):g}"
    if found.status == "infeasible":
        return f"infeasible: no subgraph is {wanted}"
    return f"feasible: {wanted}, and not proved to be the densest"


def _sizes(part: Subgraph) -> list[Row]:
    return [
        ("vertices", f"{part.num_vertices:,}"),
        ("edges", f"{part.num_edges:,}"),
        ("density", rounded(part.density)),
    ]


def _description(found: Subgraph) -> list[Row]:
    """A row of the paper's Table 1, and then what else a reader wants to know."""
    rows = _sizes(found)
    for name, value in (
        ("vertex connectivity", found.vertex_connectivity),
        ("edge connectivity", found.edge_connectivity),
        ("minimum degree", found.min_degree),
    ):
        rows.append((name, "not computed" if value is None else number(value)))
    if found.separator and found.separator.size <= _SMALL_WITNESS:
        rows.append(("separator", _separator(found.separator)))
    rows += [("members", some_labels(found.labels)), ("guarantee", found.guarantee)]
    if found.resolution is not None:
        rows.append(("resolution", f"the weights were rounded to multiples of {found.resolution:g}"))
    return rows


def _separator(found: Separator) -> str:
    return _witness(counted(found.size, "vertex", "vertices"), found.labels, found.sides)


def _cut(found: Cut) -> str:
    return _witness(counted(len(found.labels), "edge"), [f"{u} -- {v}" for u, v in found.labels], found.sides)


def _witness(count: str, labels: Sequence[object], sides: tuple[Any, Any]) -> str:
    small, large = counted(len(sides[0]), "vertex", "vertices"), f"{len(sides[1]):,}"
    if not labels:
        return f"empty, as nothing joins {small} to the other {large}"
    return f"{count} ({some_labels(labels)}), parting {small} from {large}"


def _bound(bound: float, density: float) -> str:
    """With more digits where it would otherwise look equal to the density."""
    return f"{bound:.8g}" if bound != density and rounded(bound) == rounded(density) else rounded(bound)


def _gap(share: float | None) -> str:
    return "under 0.01%" if share and 0 < share < 1e-4 else f"{max(share or 0, 0):.2%}"


def _listing(title: str, rows: Sequence[Row]) -> list[str]:
    width = max(len(name) for name, _ in rows)
    return [title, *(f"  {name:<{width}}  {printable(value)}" for name, value in rows)]


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    """Numbers to the right, and the last column, which is text, to the left."""
    table = [header, *rows]
    widths = [max(len(row[at]) for row in table) for at in range(len(header) - 1)]
    return ["  " + "  ".join([*map(str.rjust, row, widths), row[-1]]) for row in table]


def _more(count: int) -> list[str]:
    return [f"  and {count - _ROWS_SHOWN:,} more; --json lists them all"] if count > _ROWS_SHOWN else []
