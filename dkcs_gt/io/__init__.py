"""Files, data sets and other libraries' graphs in; subgraphs out. docs/formats.md is the reference."""

from ._objects import convert
from ._read import read_graph
from ._write import check_output, write_graph
from .sources._datasets import fetch_dataset

__all__ = ["check_output", "convert", "fetch_dataset", "read_graph", "write_graph"]
