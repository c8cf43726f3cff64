"""Parquet, through pyarrow. The table is read as its text would be, so that the same rules choose its columns."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from ...core._errors import InputError
from ...core._text import printable
from .._limits import MAX_COLUMNS, check_expansion
from .._listing import Listing, Request
from ..sources._text import PIECE_BYTES, Text
from ..sources._unpack import Stream, unpacking
from ._table import read_cells

_SAFE_VERSION = (14, 0, 1)  # earlier ones unpickle a column's type


def read_parquet(stream: Stream, request: Request) -> Listing:
    # pyarrow 26 needs numpy 2, and pip does not know.
    advice = f"get it with: python -m pip install 'pyarrow>=14.0.1{',<26' * np.__version__.startswith('1.')}'"
    try:
        import pyarrow.parquet
    except ImportError:
        raise InputError(f"reading Parquet needs pyarrow; {advice}") from None
    if tuple(map(int, re.findall(r"\d+", pyarrow.__version__)[:3])) < _SAFE_VERSION:
        raise InputError(f"pyarrow {pyarrow.__version__} is too old, and can run code that a file holds; {advice}")
    request.header = request.header is not False
    return read_cells(Text(_lines(stream.read())), "Parquet", request)


def _lines(content: bytes) -> Iterator[bytes]:
    """Tab-separated text. pandas stores its index last, and writes it first in a text file."""
    import pyarrow.compute
    import pyarrow.csv
    import pyarrow.parquet

    size = 0
    with unpacking():
        about = pyarrow.parquet.read_metadata(pyarrow.BufferReader(content))
        if about.num_columns > MAX_COLUMNS:
            raise InputError(f"the table is past the limit of {MAX_COLUMNS:,} columns")
        groups = list(map(about.row_group, range(about.num_row_groups)))
        check_expansion(max(sum(g.total_byte_size for g in groups), about.num_rows * about.num_columns), len(content))
        # A text that is stored once for many rows stays so, until its copies are measured.
        coded = [at for at in range(about.num_columns) if all(g.column(at).has_dictionary_page for g in groups)]
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(content), read_dictionary=coded)
        schema = file.schema_arrow
        index = [name for name in (schema.pandas_metadata or {}).get("index_columns", []) if isinstance(name, str)]
        flat = [field.name for field in schema if not pyarrow.types.is_nested(field.type)]
        for batch in file.iter_batches(columns=list(dict.fromkeys((*index, *flat)))):
            copies = [c for c in batch.columns if pyarrow.types.is_dictionary(c.type)]
            lengths = [pyarrow.compute.call_function("binary_length", [c.dictionary]).take(c.indices) for c in copies]
            check_expansion(size + sum(part.sum().as_py() or 0 for part in lengths), len(content))
            names = ["" if name.startswith("__index_level_") else name for name in batch.schema.names]
            text = io.BytesIO()
            options = pyarrow.csv.WriteOptions(include_header=not size, delimiter="\t")
            pyarrow.csv.write_csv(pyarrow.table(list(map(_writable, batch.columns)), names), text, options)
            size += text.tell()
            check_expansion(size, len(content))
            text.seek(0)
            yield from iter(partial(text.read, PIECE_BYTES), b"")


def _writable(column: Any) -> Any:
    """Arrow prints a large whole float with an exponent, and no bytes or types of other libraries at all."""
    import pyarrow

    if re.search("binary|extension", str(column.type)):
        items = [v.decode("utf-8", "backslashreplace") if isinstance(v, bytes) else v for v in column.to_pylist()]
        return pyarrow.array([None if item is None else printable(item) for item in items], "string")
    with suppress(pyarrow.ArrowException):
        return column.cast("int64") if pyarrow.types.is_floating(column.type) else column
    return column
