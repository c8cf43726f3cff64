"""From a file's bytes to its records, by the reader for its format."""

from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path, PurePosixPath
from typing import Any

from ..core._errors import InputError
from ._listing import Listing, Request
from .formats._detect import detect
from .formats._dimacs import read_dimacs
from .formats._gexf import read_gexf
from .formats._gml import read_gml
from .formats._graphml import read_graphml
from .formats._gt import MAGIC, read_gt
from .formats._metis import read_metis
from .formats._mtx import read_mtx
from .formats._pajek import read_pajek
from .formats._sif import read_sif
from .formats._table import read_table
from .formats._xlsx import read_xlsx
from .sources._text import Text, open_text
from .sources._unpack import unpack

_READERS: dict[str | None, Callable[[Text, Request], Listing]] = {
    "dimacs": read_dimacs,
    "gexf": read_gexf,
    "gml": read_gml,
    "graphml": read_graphml,
    "metis": read_metis,
    "mtx": read_mtx,
    "pajek": read_pajek,
    "sif": read_sif,
}
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def parse(
    file: Any, name: str, format: str | None, encoding: str | None, request: Request, stack: ExitStack
) -> Listing:
    stream = unpack(file, name, stack, request.notes)
    start, extension = stream.peek(len(MAGIC)), PurePosixPath(stream.name).suffix.lower()
    if not start:
        raise InputError("the file is empty")
    if start.startswith(_OLD_EXCEL):
        raise InputError("it is an old or encrypted Excel workbook; save it as .xlsx or CSV")
    if format == "xlsx" or (extension == ".xlsx" and (format is None or start.startswith(b"PK"))):
        return read_xlsx(stream, format if format in ("edgelist", "matrix") else None, request)
    if format == "gt" or (format is None and (start == MAGIC or extension == ".gt")):
        _check_no_columns("gt", request)
        return read_gt(stream, request)
    text = open_text(stream, encoding, request.notes)
    if format is None:
        format = detect(text, extension)
        if format == "metis" and (request.columns or request.header is not None):
            format = "edgelist"  # only numbers suggested METIS, and the user knows better
    if format not in _READERS:
        return read_table(text, format, extension, request)
    _check_no_columns(format, request)
    return _READERS[format](text, request)


def _check_no_columns(format: str | None, request: Request) -> None:
    if request.columns is not None:
        raise InputError(f"--columns is for edge lists, and this is {format}; --format edgelist reads it as one")


def count_records(path: Path) -> tuple[int, int]:
    """The numbers of vertices and of records in a file."""
    with ExitStack() as stack:
        listing = parse(stack.enter_context(open(path, "rb")), "", None, None, Request(), stack)
    return len(listing.labels), len(listing.source)
