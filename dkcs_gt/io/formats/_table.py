"""Text in rows and columns: tell an edge list from a matrix or a list of interactions."""

import re
from collections.abc import Iterator

from ...core._errors import InputError
from .._listing import Listing, Request
from .._vocabulary import GUESS, choose_weight, names_the_ends
from ..sources._text import Text, spell
from ..tables._dialect import sample_table
from ..tables._edgelist import read_edge_list
from ..tables._header import find_header
from ..tables._matrix import check_not_entries, find_frame, read_matrix
from ._cytoscape import edge_name_columns, read_edge_table
from ._sif import looks_like_sif, read_sif

_DICTIONARY = re.compile(rb"[ \t,;](\{(?:['\"].*)?\})[ \t]*$", re.MULTILINE)
_KEY = re.compile(rb"[{,] ?'([^']{1,100})': ")


def read_table(text: Text, format: str | None, extension: str, request: Request, *, workbook: bool = False) -> Listing:
    """``format`` is ``None``, ``edgelist``, ``matrix``, or one that only fixes the separator."""
    if re.match(rb"(?:[ \t]*(?:#.*)?\n){0,1000}[^\n{\"]{3,1000}" + _DICTIONARY.pattern, text.sample, re.MULTILINE):
        text, format = Text(_without_dictionaries(text, request)), "edgelist"
        request = Request(request.weight and GUESS, request.columns, False, request.notes)
    sample = sample_table(text, "xlsx" if workbook else format or "edgelist", extension)
    if not sample.rows:
        raise InputError("the file is empty" if not text.start.strip() else "the file holds no edge")
    if request.columns is None and request.header is not False and (columns := edge_name_columns(sample)):
        return read_edge_table(text, sample, columns, request)
    header = find_header(sample, request)
    open_to_guess = format != "edgelist" and request.columns is None and not header.commented
    if format == "matrix" or open_to_guess:
        frame = find_frame(sample, request.header, certain=format == "matrix")
        if frame is not None:
            return read_matrix(text, sample, frame, request)
    if format is None and open_to_guess and not header.data and looks_like_sif(sample.rows):
        if sample.dialect.separator in (None, b"\t"):
            return read_sif(text, request)
        raise InputError("column 2 looks like a kind of edge; name the two ends with --columns, such as 1,3")
    if open_to_guess and not names_the_ends(header.names):
        advice = "--format matrix shows where it fails, and --columns reads it as an edge list"
        check_not_entries(sample.rows[header.data :], advice)
    return read_edge_list(text, sample, header, request)


def _without_dictionaries(text: Text, request: Request) -> Iterator[bytes]:
    """NetworkX writes ``a b {'weight': 2}``. Put the weight in the dictionary's place, evaluating nothing."""
    keys = list(dict.fromkeys(_KEY.findall(text.sample)))
    chosen = choose_weight(list(map(spell, keys)), request.weight)
    key = GUESS.encode() if chosen is None else keys[chosen]
    entry = re.compile(rb"[{,] ?'%b': (?:np\.\w+\()?'?([^,}')]*)" % re.escape(key))

    def weight(found: re.Match[bytes]) -> bytes:
        number = entry.search(found[1]) if request.weight else None
        return b"" if number is None else found[0][:1] + number[1]

    for _, chunk in text.chunks():
        yield _DICTIONARY.sub(weight, chunk)
