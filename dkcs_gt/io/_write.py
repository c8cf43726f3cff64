"""Save a subgraph or a graph."""

import bz2
import gzip
import io
import lzma
import os
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from ..core._errors import InputError
from ..core._files import atomic_write
from ..core._gt import Graph
from ..core._text import printable, quoted
from . import _writers
from ._assemble import labelled_graph
from ._names import OUTPUT_FORMATS
from ._objects import convert
from ._writers import Labelled
from .sources._origin import origin

_EXTENSIONS = {".txt": "edgelist", ".edges": "edgelist", ".el": "edgelist", ".xml": "graphml"} | {
    f".{name}": name for name in OUTPUT_FORMATS
}
_COMPRESSORS: dict[str, Callable[[Any], Any]] = {
    ".gz": lambda stream: gzip.GzipFile("", "wb", 6, stream, mtime=0),  # no date, so that files repeat
    ".bz2": lambda stream: bz2.BZ2File(stream, "wb"),
    ".xz": lambda stream: lzma.LZMAFile(stream, "wb"),  # noqa: SIM115
}
_LINES = {
    "edgelist": _writers.edge_list,
    "csv": _writers.csv,
    "tsv": _writers.tsv,
    "graphml": _writers.graphml,
    "gml": _writers.gml,
}


def write_graph(subgraph: Any, path: str | os.PathLike[str], *, format: str | None = None) -> None:
    """Save a result, or a graph of any accepted kind, with its labels and weights, so that it reads back the same.

    The extension chooses the format unless ``format`` does: ``.txt``, ``.edges`` or ``.edgelist``,
    ``.csv``, ``.tsv``, ``.graphml``, ``.gml`` or ``.gt``, each with ``.gz``, ``.bz2`` or ``.xz`` if wanted.
    The write is atomic, and the file that the graph was read from is never replaced.

    >>> import tempfile
    >>> from dkcs_gt import read_graph
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_graph(read_graph("lesmis"), f"{folder}/lesmis.graphml")
    ...     read_graph(f"{folder}/lesmis.graphml").num_edges()
    254
    """
    if not isinstance(subgraph, Graph) and not hasattr(subgraph, "_region"):
        subgraph = convert(subgraph)[0]
    g = _whole_graph(subgraph)
    format = check_output(path, None if g is None else origin(g), format=format)
    graph = _labelled(subgraph)
    compress = _COMPRESSORS.get(Path(path).suffix.lower(), nullcontext)
    with atomic_write(os.path.expanduser(path)) as file, compress(file) as stream:
        for piece in _pieces(graph, format):
            stream.write(piece)


def check_output(path: str | os.PathLike[str], source: Any = None, *, format: str | None = None) -> str:
    """Refuse now what ``write_graph`` would refuse of ``path`` later, and return the format it would use.

    ``source`` is the input: its path, or the graph that was read from it.

    >>> check_output("answer.graphml.gz")
    'graphml'
    """
    if not isinstance(path, str | os.PathLike) or "\0" in os.fspath(path):
        raise InputError(f"the output must be a file's path, not {quoted(path)}")
    file = Path(os.path.expanduser(path))
    refusal = f"cannot write {printable(path)}"
    source = origin(source) if isinstance(source, Graph) else source
    exist = source is not None and os.path.isfile(source) and os.path.exists(file)
    if exist and os.path.samefile(file, source):
        raise InputError(f"{refusal}: it is the input file")
    if os.path.isdir(file):
        raise InputError(f"{refusal}: it is a folder")
    if not os.path.isdir(file.parent):
        raise InputError(f"{refusal}: there is no folder {printable(file.parent)}")
    if not os.access(file if os.path.exists(file) else file.parent, os.W_OK):
        raise InputError(f"{refusal}: permission denied")
    if format is None:
        extension = (Path(file.stem) if file.suffix.lower() in _COMPRESSORS else file).suffix.lower()
        if extension not in _EXTENSIONS:
            raise InputError(f"{refusal}: its extension must be one of {', '.join(_EXTENSIONS)}")
        return _EXTENSIONS[extension]
    if format not in OUTPUT_FORMATS:
        raise InputError(f"the output format must be one of {', '.join(OUTPUT_FORMATS)}, not {quoted(format)}")
    return format


def _whole_graph(subgraph: Any) -> Graph | None:
    """The graph that a result came from. A pickled result has none."""
    if isinstance(subgraph, Graph):
        return subgraph
    if getattr(subgraph, "status", None) == "infeasible":
        raise InputError("the instance is infeasible, so there is no subgraph to write")
    return subgraph._region.network.g if hasattr(subgraph._region, "network") else None


def _labelled(subgraph: Any) -> Labelled:
    if isinstance(subgraph, Graph):
        from ..core._network import admit  # loads numba, which reading does not need

        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "the weights span")  # they are written as they are, not rounded
            network = admit(subgraph)
        labels = network.labels(network.adjacency.ids)
        low, high, bits = (network.original or network.adjacency).edges()
        weights = bits.view(np.float64) if network.weighted else None
    else:
        labels = subgraph.labels
        low, high, weights = subgraph._region.edges()
    texts = [str(label).encode("utf-8", "backslashreplace").decode() for label in labels]
    if len(set(texts)) < len(texts):
        repeated = quoted(Counter(texts).most_common(1)[0][0])
        raise InputError(f"two vertices would both be written as {repeated}; give them distinct names")
    return Labelled(texts, low, high, weights)


def _pieces(graph: Labelled, format: str) -> Iterator[bytes]:
    if format == "gt":
        if "" in graph.labels:
            raise InputError("a .gt file cannot hold an empty label; write .graphml")
        content = io.BytesIO()
        labelled_graph(graph.labels, graph.low, graph.high, graph.weights).save(content, fmt="gt")
        yield content.getvalue()
    else:
        lines = _LINES[format](graph)
        while piece := "".join(islice(lines, 4096)):
            yield piece.encode()
