"""MATLAB's .mat files up to version 7.2, through SciPy."""

import io
import math
import warnings
import zlib
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np

from ...core._errors import InputError
from .._arrays import read_arrays
from .._limits import MAX_NESTING, check_expansion, check_vertices
from .._listing import Listing, Request
from ..sources._unpack import Stream, unpacking

_HEADER_BYTES = 128
_COMPRESSED = 15  # the type of a variable that is a zlib stream


def read_mat(stream: Stream, request: Request) -> Listing:
    import scipy.io

    content = stream.read()
    with unpacking(), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about variables that it cannot read, which are then not there
        size = _unpacked_size(content) if content.startswith(b"MATLAB") else len(content)
        _check_shapes(content, size)
        variables = scipy.io.loadmat(io.BytesIO(content))
        arrays = dict(pair for name, value in variables.items() if name[:2] != "__" for pair in _arrays(name, value))
    if not arrays and "None" in variables:  # SciPy's name for any object of a class
        raise InputError("it holds a MATLAB object, such as a graph or a table; save A = adjacency(G, 'weighted')")
    return read_arrays(arrays, "MATLAB's format", request)


def _unpacked_size(content: bytes) -> int:
    """SciPy sets no limit on how far a variable may expand, so each is measured first."""
    order: Literal["little", "big"] = "little" if content[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else "big"
    at = size = _HEADER_BYTES
    while at < len(content):
        kind, length = (int.from_bytes(content[start : start + 4], order) for start in (at, at + 4))
        rest, at = content[at + 8 : at + 8 + length], at + 8 + length
        if at > len(content):
            raise InputError("a variable is longer than the file, which is truncated or damaged")
        size += length
        inflater = zlib.decompressobj()
        while kind == _COMPRESSED and rest and not inflater.eof:
            size += len(inflater.decompress(rest, 1 << 24))
            check_expansion(size, len(content))
            rest = inflater.unconsumed_tail
    return size


def _check_shapes(content: bytes, size: int) -> None:
    import scipy.io

    try:
        variables = scipy.io.whosmat(io.BytesIO(content))
    except TypeError:  # it fails on an object of a class, which has no shape
        return
    for _, shape, kind in variables:
        check_vertices(max(shape, default=0), size)
        if kind not in ("sparse", "logical") and math.prod(shape) > size:
            raise InputError(f"an array declares {math.prod(shape):,} entries, which the file does not hold")


def _arrays(name: str, value: Any, depth: int = 0) -> Iterator[tuple[str, Any]]:
    """The arrays in a variable, with the names that MATLAB has for the parts of structures and cell arrays."""
    if hasattr(value, "check_format"):  # SciPy's compiled code trusts a sparse matrix's indices
        value.check_format(full_check=True)
    if hasattr(value, "tocoo"):
        yield name, value
    elif type(value) is not np.ndarray or depth > MAX_NESTING:
        return
    elif value.dtype.names:
        for at, item in enumerate(value.ravel("F"), 1):
            for field in value.dtype.names:
                yield from _arrays(f"{name}{f'({at})' * (value.size > 1)}.{field}", item[field], depth + 1)
    elif value.dtype != object:
        yield name, np.char.rstrip(value) if value.dtype.kind == "U" else value
    elif all(isinstance(item, np.ndarray) and item.dtype.kind == "U" for item in value.flat):
        yield name, np.array(["".join(item.flat) for item in value.flat], str).reshape(value.shape)
    else:
        for at, item in enumerate(value.ravel("F"), 1):
            yield from _arrays(f"{name}{{{at}}}", item, depth + 1)
