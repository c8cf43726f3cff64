"""Parquet, through pyarrow. The table is read as its text would be, so that the same rules choose its columns."""

import io
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...core._errors import InputError
from .._limits import MAX_COLUMNS, check_expansion
from .._listing import Listing, Request
from ..sources._text import PIECE_BYTES, Text
from ..sources._unpack import Stream, unpacking
from ._table import read_table

_SAFE_VERSION = (14, 0, 1)  # earlier ones unpickle a column's type


def read_parquet(stream: Stream, request: Request) -> Listing:
    # pyarrow 26 needs numpy 2, and pip does not know.
    advice = f"get it with: python -m pip install 'pyarrow>=14.0.1{',<26' * np.__version__.startswith('1.')}'"
    try:
        import pyarrow.parquet
    except ImportError:
        raise InputError(f"reading Parquet needs pyarrow; {advice}") from None
    if tuple(map(int, re.findall(r"\d+", pyarrow.__version__)[:3])) < _SAFE_VERSION:
        raise InputError(
            f"pyarrow {pyarrow.__version__} can run code that a file holds, so a newer one is needed; {advice}"
        )
    content = stream.read()
    with unpacking():
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(content))
        about = file.metadata
        if about.num_columns > MAX_COLUMNS:
            raise InputError(f"the table is past the limit of {MAX_COLUMNS:,} columns")
        size = sum(about.row_group(at).total_byte_size for at in range(about.num_row_groups))
        check_expansion(max(size, about.num_rows * about.num_columns), len(content))
    if request.header is None:
        request.header = True
    listing = read_table(Text(_lines(file, len(content))), request.format, ".parquet", request, workbook=True)
    listing.kind += " in Parquet"
    return listing


def _lines(file: Any, packed: int) -> Iterator[bytes]:
    """Tab-separated text. pandas stores its index last, and writes it first in a text file."""
    import pyarrow
    import pyarrow.csv

    size = 0
    with unpacking():
        schema = file.schema_arrow
        index = [name for name in (schema.pandas_metadata or {}).get("index_columns", []) if isinstance(name, str)]
        order = sorted(range(len(schema)), key=lambda at: schema.names[at] not in index)
        order = [at for at in order if not pyarrow.types.is_nested(schema.types[at])]
        names = ["" if schema.names[at].startswith("__index_level_") else schema.names[at] for at in order]
        for batch in file.iter_batches():
            text = io.BytesIO()
            options = pyarrow.csv.WriteOptions(include_header=not size, delimiter="\t")
            pyarrow.csv.write_csv(pyarrow.table([batch.column(at) for at in order], names), text, options)
            size += text.tell()
            check_expansion(size, packed)
            text.seek(0)
            while piece := text.read(PIECE_BYTES):
                yield piece
