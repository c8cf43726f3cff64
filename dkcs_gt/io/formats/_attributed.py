"""What GML, GraphML, GEXF and JSON share: vertices with ids and labels, and named attributes."""

import math
import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Mapping
from itertools import filterfalse
from typing import Any

import numpy as np

from ...core._errors import InputError
from ...core._text import counted, number, quoted
from ...core._types import Floats
from .._attributes import Attributes, attributes, is_gap, without_labels
from .._limits import attribute_limit
from .._listing import Listing, Request
from .._vocabulary import GUESS, choose_weight, is_measure, listed
from ..tables._labels import best_labels
from ..tables._numbers import column_values, weight_fault

LABELS = ("label", "name")  # in order of preference
# graph-tool saves a view as the whole graph, with these properties to say what is shown.
VERTEX_FILTER, EDGE_FILTER = "_Graph__save__vfilter", "_Graph__save__efilter"
_INTERNAL = re.compile("_graphics|_Graph__(?!save__[ve]filter$)")
_INTEGER = re.compile(r"\s*[-+]?\d{1,30}\s*", re.ASCII)
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
_TEXT_TYPES = ("string", "anyuri", "date", "char")
_REAL_TYPES = ("float", "double", "bigdecimal")
_INTEGER_TYPES = ("int", "integer", "long", "short", "byte", "biginteger")


class Values:
    """The attributes of the vertices or of the edges, as the file gives them."""

    def __init__(self) -> None:
        self.columns: defaultdict[str, dict[int, Any]] = defaultdict(dict)
        self.defaults: dict[str, Any] = {}
        self.types: dict[str, str] = {}  # as the file declares them, for values that are still text

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys((*self.columns, *self.defaults)))

    def add(self, index: int, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            self.columns[name][index] = value

    def column(self, name: str, size: int) -> list[Any]:
        values, default = self.columns.get(name, {}), self.defaults.get(name)
        return [values.get(index, default) for index in range(size)]

    def attributes(self, size: int, request: Request, but: str | None = None, *, infer: bool = False) -> Attributes:
        """With ``infer``, the format declares no types, and its values are all text."""
        names = [name for name in self.names if name != but and not _INTERNAL.match(name)]
        limit = attribute_limit(size, sum(map(len, self.columns.values())))
        if rare := sorted(names, key=lambda name: -len(self.columns.get(name, ())))[limit:]:
            request.doubts.append(f"{listed(rare, 3)} not kept: past the limit, the rarest attributes are dropped")
            names = list(filterfalse(set(rare).__contains__, names))
        columns = {name: self.column(name, size) for name in names}
        for name, values in columns.items():
            columns[name] = column_values([v or "" for v in values]) if infer else _typed(values, self.types.get(name))
        return noting_losses(attributes(columns), names, request.notes)


def noting_losses(kept: Attributes, names: Iterable[str], notes: list[str]) -> Attributes:
    if lost := [name for name in names if name not in kept]:
        notes.append(f"{listed(lost, 5)} not kept, being neither numbers, truth values nor text")
    return kept


def _typed(values: list[Any], kind: str | None) -> list[Any]:
    """Text as the type that is declared for it. If a value does not fit that, all stay text."""
    if kind is None or kind.lower() in _TEXT_TYPES:
        return values
    parse: dict[str, Callable[[str], Any]] = {"boolean": lambda text: _TRUTHS[text.strip().lower()]}
    parse |= dict.fromkeys(_REAL_TYPES, real) | dict.fromkeys(_INTEGER_TYPES, parse_number)
    if kind.lower() not in parse:
        return [[]]  # a list or a pickle
    try:
        return [None if text is None or text.strip() in ("", "NA") else parse[kind.lower()](text) for text in values]
    except (ValueError, OverflowError, KeyError):
        return values


def real(text: str) -> float:
    """graph-tool writes its numbers in hexadecimal."""
    if "_" in text:  # Python alone reads 1_000 as a number
        raise ValueError(text)
    return float.fromhex(text) if "0x" in text else float(text)


def parse_number(text: str) -> float:
    return int(text) if _INTEGER.fullmatch(text) else real(text)


class Attributed:
    """Collects vertices and edges in any order. ``place`` is what the numbers in messages count."""

    def __init__(self, request: Request, place: str = "line") -> None:
        self.request, self.place = request, place
        self.vertices, self.edges = Values(), Values()
        self.index: dict[Any, int] = {}
        self._declared: set[int] = set()
        self._ends, self._lines = array("i"), array("q")

    def add_vertex(self, id: Any, attributes: Mapping[str, Any], line: int) -> None:
        if id is None:
            raise InputError(f"{self.place} {line}: a node has no id")
        vertex = self.index.setdefault(id, len(self.index))
        if vertex in self._declared:
            raise InputError(f"{self.place} {line}: a second node has the id {quoted(id)}")
        self._declared.add(vertex)
        self.vertices.add(vertex, attributes)

    def add_edge(self, source: Any, target: Any, attributes: Mapping[str, Any], line: int) -> None:
        if source is None or target is None:
            raise InputError(f"{self.place} {line}: an edge needs a source and a target")
        self.edges.add(len(self._lines), attributes)
        self._ends.append(self.index.setdefault(source, len(self.index)))
        self._ends.append(self.index.setdefault(target, len(self.index)))
        self._lines.append(line)

    def check_declared(self) -> None:
        """Refuse an edge to a vertex that has no node."""
        if len(self._declared) < len(self.index):
            at = next(at for at, vertex in enumerate(self._ends) if vertex not in self._declared)
            id = quoted(list(self.index)[self._ends[at]])
            raise InputError(f"{self.place} {self._lines[at // 2]}: no node has the id {id}")

    def listing(
        self, kind: str, *, labels_in: tuple[str, ...] = LABELS, guess: bool = True, inverted: Container[str] = ()
    ) -> Listing:
        """Without ``guess``, only an attribute that is called ``weight`` holds the weights."""
        notes = self.request.notes
        if self._declared and (count := len(self.index) - len(self._declared)):
            notes.append(f"{counted(count, 'vertex', 'vertices')} named only by edges")
        candidates = (
            {at: str(value) for at, value in values.items() if value is not None}
            for wanted in labels_in
            for name, values in sorted(self.vertices.columns.items(), key=lambda item: item[0] != wanted)
            if name.lower() == wanted
        )
        labels = best_labels(list(self.index), candidates, notes)
        ends = np.array(self._ends, np.int32)
        name = weight_name(self.edges.names, self.request, guess)
        weights = None
        if name is not None:
            notes.append(f"weights from attribute {quoted(name)}")
            weights = parse_weights(self.edges.column(name, len(self._lines)), self.place, self._lines, self.request)
        of_vertices = without_labels(self.vertices.attributes(len(labels), self.request), labels)
        of_edges = self.edges.attributes(len(self._lines), self.request, GUESS if name == GUESS else None)
        if name is None:
            note_unused(of_edges, self.request, guess)
        return filtered(Listing(kind, labels, ends[::2], ends[1::2], weights, of_vertices, of_edges), inverted)


def weight_name(names: list[str], request: Request, guess: bool) -> str | None:
    names = names if guess or request.weight != GUESS else [name for name in names if name == GUESS]
    chosen = choose_weight(names, request.weight)
    return None if chosen is None else names[chosen]


def note_unused(of_edges: Attributes, request: Request, guess: bool) -> None:
    """Say which attributes might have been meant as the weight."""
    others = [name for name in of_edges if name.lower() not in ("id", "label") and not name.startswith("_")]
    if others and request.weight is not None:
        request.notes.append(f"no attribute is named like a weight (--weight picks among {listed(others, 5)})")
    request.doubt_unweighted([n for n in others if guess and of_edges[n].dtype.kind in "if" and is_measure(n)])


def parse_weights(values: Iterable[Any], place: str, lines: Iterable[int], request: Request) -> Floats:
    def parse(value: Any, line: int) -> float:
        text = "" if value is None else number(value) if isinstance(value, float | bool) else str(value)
        try:
            weight = real(text)
        except (ValueError, OverflowError):
            weight = math.nan
        if fault := weight_fault(weight, text, request):
            raise InputError(f"{place} {line}: {fault}")
        return weight

    return np.fromiter(map(parse, values, lines), np.float64)


def filtered(listing: Listing, inverted: Container[str] = ()) -> Listing:
    """What a view shows. Older versions could invert a filter, and said so in the graph's property of its name."""
    edges, vertices = listing.edge_attributes.pop(EDGE_FILTER, None), listing.vertex_attributes.pop(VERTEX_FILTER, None)
    for name, shown, part in ((EDGE_FILTER, edges, Listing.records), (VERTEX_FILTER, vertices, Listing.vertices)):
        if shown is not None and not is_gap(shown).any():
            listing = part(listing, np.isin(shown.astype(str), ("1", "True", "true")) != (name in inverted))
    return listing
