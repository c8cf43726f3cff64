"""Files, data sets and other libraries' graphs in; subgraphs out. docs/formats.md is the reference."""

from ._names import FORMATS, OUTPUT_FORMATS
from ._objects import convert
from ._read import read_graph
from ._write import check_output, check_table_path, write_graph, write_table
from .sources._datasets import SNAP, Counts, fetch_dataset

__all__ = [
    "FORMATS",
    "OUTPUT_FORMATS",
    "SNAP",
    "Counts",
    "check_output",
    "check_table_path",
    "convert",
    "fetch_dataset",
    "read_graph",
    "write_graph",
    "write_table",
]
