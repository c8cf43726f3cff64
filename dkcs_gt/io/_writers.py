"""A labelled graph as the lines of each text format."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from html import escape

import numpy as np

from ..core._errors import InputError
from ..core._text import number, quoted
from ..core._types import Floats, Vertices

# A spreadsheet runs a cell that starts like this, unless it is a plain number. An apostrophe disarms it.
FORMULA = re.compile(r"'*(?![+-]\d+(\.\d+)?\Z)\s*[=+\-@\t]")
_NEEDS_QUOTES = re.compile(r'[\s",;#%{\[*\ufeff]')
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ROWS_AT_ONCE = 1 << 16


@dataclass(frozen=True)
class Labelled:
    """A simple graph with distinct labels. ``low`` and ``high`` are positions among them."""

    labels: list[str]
    low: Vertices
    high: Vertices
    weights: Floats | None

    def rows(self, names: list[str], weight: Callable[[str], str]) -> Iterator[tuple[str, str, str]]:
        """Each edge's two ``names`` and the text that ``weight`` makes of its weight, if it has one."""
        for at in range(0, len(self.low), _ROWS_AT_ONCE):
            part = slice(at, at + _ROWS_AT_ONCE)
            low, high = (map(names.__getitem__, end[part].tolist()) for end in (self.low, self.high))
            if self.weights is None:
                yield from ((u, v, "") for u, v in zip(low, high, strict=True))
            else:
                yield from zip(low, high, map(weight, map(number, self.weights[part].tolist())), strict=True)


def edge_list(graph: Labelled) -> Iterator[str]:
    """Tab-separated, with the header in a comment, where other tools' edge-list readers skip it."""
    return _table(graph, graph.labels, "\t", "# ")


def tsv(graph: Labelled) -> Iterator[str]:
    return _table(graph, graph.labels, "\t", "")


def csv(graph: Labelled) -> Iterator[str]:
    return _table(graph, [f"'{label}" if FORMULA.match(label) else label for label in graph.labels], ",", "")


def _table(graph: Labelled, labels: list[str], separator: str, comment: str) -> Iterator[str]:
    spellings = {unicodedata.normalize("NFC", label): label for label in labels}
    for label in labels:
        if not label or "\r" in label or "\n\ufeff" in label or spellings[unicodedata.normalize("NFC", label)] != label:
            raise InputError(f"a table cannot hold the label {quoted(label)}; write .gml or .gt")
    if not labels:
        raise InputError("a table cannot hold a graph with no vertex; write .graphml, .gml or .gt")
    cells = ['"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text for text in labels]
    weighted = graph.weights is not None
    yield comment + separator.join(("source", "target", "weight")[: 2 + weighted]) + "\n"
    for u, v, weight in graph.rows(cells, separator.__add__):
        if (u, v) == ("source", "target"):  # a reader would take this row for a second header
            u, v = v, u
        yield f"{u}{separator}{v}{weight}\n"
    # An edge list has no other way to name a vertex with no edge than a loop, which reading drops.
    for vertex in np.setdiff1d(np.arange(len(cells)), np.concatenate((graph.low, graph.high))).tolist():
        yield separator.join((cells[vertex], cells[vertex], "0")[: 2 + weighted]) + "\n"


def graphml(graph: Labelled) -> Iterator[str]:
    """The labels are the ids, which NetworkX shows, and also ``name``, which igraph and graph-tool show."""
    for label in filter(_NOT_IN_XML.search, graph.labels):
        raise InputError(f"XML cannot hold the label {quoted(label)}; write .gml or .gt")
    names = [re.sub("[\t\n\r]", _reference, escape(label)) for label in graph.labels]
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield '  <key id="name" for="node" attr.name="name" attr.type="string"/>\n'
    if graph.weights is not None:
        yield '  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>\n'
    yield '  <graph edgedefault="undirected">\n'
    for name in names:
        yield f'    <node id="{name}"><data key="name">{name}</data></node>\n'
    for u, v, weight in graph.rows(names, '<data key="weight">{}</data>'.format):
        yield f'    <edge source="{u}" target="{v}">{weight}</edge>\n'
    yield "  </graph>\n</graphml>\n"


def gml(graph: Labelled) -> Iterator[str]:
    """GML is ASCII: every other character is a numeric reference."""
    if "" in graph.labels:
        raise InputError("GML cannot hold an empty label; write .graphml")
    yield "graph [\n  directed 0\n"
    for index, label in enumerate(graph.labels):
        text = re.sub('[^ -~]|[&"]', _reference, label)
        yield f'  node [ id {index} label "{text}" ]\n'
    for u, v, weight in graph.rows(list(map(str, range(len(graph.labels)))), _gml_weight):
        yield f"  edge [ source {u} target {v}{weight} ]\n"
    yield "]\n"


def _gml_weight(text: str) -> str:
    """A GML number without a point is a 32-bit integer."""
    digits, e, exponent = text.partition("e")
    return f" weight {digits}{'' if '.' in digits else '.0'}{e}{exponent}"


def _reference(character: re.Match[str]) -> str:
    return f"&#{ord(character[0])};"
