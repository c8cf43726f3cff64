"""From a file's bytes to its records, by the reader for its format. A reader is imported only when it is needed."""

import importlib
import re
from contextlib import ExitStack
from pathlib import Path, PurePosixPath
from typing import Any

from ..core._errors import InputError
from ._listing import Listing, Request
from ._names import BINARY_FORMATS, LAYOUTS, TEXT_FORMATS
from .sources._text import open_text
from .sources._unpack import Stream, unpack

_UNREAD = {
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as .xlsx or CSV",
    rb"MATLAB 7\.3": "in MATLAB's format 7.3, which cannot be read; in MATLAB, save it again with save(file, '-v7')",
    rb"\x89HDF\r\n": "an HDF5 file, which cannot be read; load it with h5py, and save the matrix with numpy.save",
    rb"\x80[\2-\5]": "a pickle, which could run code if loaded; if you trust it, load it and pass it to write_graph",
    rb"RD[XAB][23]\n|X\n\0\0\0[\2\3]": "R's own format, which cannot be read; in R, save it with write.csv",
    rb"ARROW1|FEA1": "a Feather file, which cannot be read; save it as Parquet or CSV",
    rb"SQLite format 3\0": "an SQLite database, which cannot be read; export the table of edges as CSV",
}


def parse(file: Any, name: str, request: Request, stack: ExitStack) -> Listing:
    stream = unpack(file, name, stack, request.notes)
    extension = PurePosixPath(stream.name).suffix.lower()
    format = request.format
    request.format = format if format in LAYOUTS else None
    if binary := _binary_format(stream, extension, format):
        _check_options(binary, request)
        return _reader(binary)(stream, request)
    text = open_text(stream, request.encoding, request.notes)
    if format is None or format == "two-mode":
        from .formats._detect import detect

        found = detect(text, extension)
        if found == "metis" and (request.columns or request.layer or request.header is not None):
            found = "edgelist"  # only numbers suggested METIS, and the user knows better
        format = found if format is None or (found == "mtx" and text.start.startswith(b"%")) else format
    _check_options(format or "edgelist", request)
    if format in TEXT_FORMATS:
        return _reader(format)(text, request)
    from .formats._table import read_table

    return read_table(text, format, extension, request)


def _binary_format(stream: Stream, extension: str, format: str | None) -> str | None:
    start = stream.peek(1024)
    if not start:
        raise InputError("the file is empty")
    for pattern, what in _UNREAD.items():
        if re.match(pattern, start):
            raise InputError(f"it is {what}")
    if format in BINARY_FORMATS:
        return format
    # Text has the extension .mat too, and a label may be PAR1.
    binary = b"\0" in start and not start.startswith((b"\xff\xfe", b"\xfe\xff"))
    for name, (_, extensions) in BINARY_FORMATS.items():
        if extension in extensions and (binary or (format is None and name in ("xlsx", "gt"))):
            return name
    found = next((name for name, (magic, _) in BINARY_FORMATS.items() if start.startswith(magic)), None)
    return found if found == "gt" or (binary and found != "xlsx") else None


def _reader(format: str) -> Any:
    return getattr(importlib.import_module(f".formats._{format}", __package__), f"read_{format}")


def _check_options(format: str, request: Request) -> None:
    if request.columns is not None and format in (*TEXT_FORMATS, "gt", "mat", "numpy", "adjlist"):
        otherwise = "; --format edgelist reads it as one" if format in ("mtx", "sif", "metis", "dimacs") else ""
        raise InputError(f"--columns is for edge lists, and this is {format}{otherwise}")
    if request.variable is not None and format not in ("mat", "numpy"):
        raise InputError("--variable is for .mat, .npy and .npz files")


def count_records(path: Path) -> tuple[int, int]:
    """The numbers of vertices and of records in a file."""
    with ExitStack() as stack:
        listing = parse(stack.enter_context(open(path, "rb")), "", Request(), stack)
    return len(listing.labels), len(listing.source)
