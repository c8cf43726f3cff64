"""GML: nested lists of keys and values. graph-tool's reader has no limits, and can unpickle."""

import re
import sys
from collections.abc import Iterator
from html.entities import html5

from ...core._errors import InputError
from ...core._text import quoted
from .._limits import MAX_LINE_BYTES, check_nesting
from .._listing import Listing, Request
from ..sources._text import Text, decode_labels, spell
from ._attributed import Attributed

# Text is held as Latin-1, which stands for the bytes, until the labels show what their encoding is.
_TOKEN = re.compile(r'\n|#.*|"[^"]*"?|[\[\]]|[^ \t\n\f\v\[\]"]+')
_KEY = re.compile(r"[A-Za-z_\x80-\xff]")
_REFERENCE = re.compile(r"&(?:#(\d{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w{1,32}));")


def read_gml(text: Text, request: Request) -> Listing:
    graph = Attributed(request)
    path: list[str] = []
    item: dict[str, str] = {}
    key: str | None = None
    graphs = start = line = 0
    for line, token in _tokens(text):
        if key is None and token != "]":
            if not _KEY.match(token):
                raise InputError(f"line {line}: expected a GML key, not {quoted(spell(token.encode('latin-1')))}")
            key = token
            continue
        if token == "[":
            path.append(str(key).lower())
            check_nesting(len(path), line)
            graphs += path == ["graph"]
            if graphs > 1:
                raise InputError(f"line {line}: a second graph starts here; save the one that you want by itself")
            if len(path) == 2:
                item, start = {}, line
        elif token == "]":
            if key is not None or not path:
                raise InputError(f"line {line}: " + (f"{quoted(key)} has no value" if key else "']' closes nothing"))
            if path == ["graph", "node"]:
                graph.add_vertex(item.pop("id", None), item, start)
            elif path == ["graph", "edge"]:
                graph.add_edge(item.pop("source", None), item.pop("target", None), item, start)
            path.pop()
        elif len(path) == 2:
            item.setdefault(str(key), token[1:-1] if token[0] == '"' else token)
        key = None
    if path or key is not None:
        raise InputError(f"line {line}: the file ends before its lists are closed, so it is truncated")
    if not graphs:
        raise InputError("a GML file needs a list 'graph [ ... ]'")
    if missing := graph.undeclared():
        raise InputError(f"line {missing[0]}: no node has the id {quoted(missing[1])}")
    listing = graph.listing("GML")
    labels = decode_labels([label.encode("latin-1") for label in listing.labels], request.notes)
    listing.labels = [_REFERENCE.sub(_character, label) for label in labels]
    if len(set(listing.labels)) < len(labels):
        listing.labels = labels
    return listing


def _tokens(text: Text) -> Iterator[tuple[int, str]]:
    rest, line = "", 1
    for _, chunk in text.chunks():
        tokens, rest = _TOKEN.findall(rest + chunk.decode("latin-1")), ""
        if tokens[-1] != "\n":  # a string goes on into the next chunk
            rest = tokens.pop()
        for token in tokens:
            if token == "\n":
                line += 1
            elif token[0] != "#":
                yield line, token
                if token[0] == '"':
                    line += token.count("\n")
        if len(rest) > MAX_LINE_BYTES:
            break
    if rest:
        raise InputError(f"line {line}: a quote is opened and not closed")


def _character(reference: re.Match[str]) -> str:
    decimal, hexadecimal, name = reference.groups()
    if name:
        return html5.get(f"{name};", reference[0])
    code = int(decimal) if decimal else int(hexadecimal, 16)
    return chr(code) if code <= sys.maxunicode and not 0xD800 <= code < 0xE000 else reference[0]
