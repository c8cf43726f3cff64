"""NumPy's .npy and .npz, and the sparse matrices that SciPy saves in the latter. Nothing is unpickled."""

import io
import math
import zipfile
from typing import Any

import numpy as np

from ...core._errors import InputError
from ...core._text import quoted
from .._arrays import read_arrays
from .._limits import check_expansion, check_vertices
from .._listing import Listing, Request
from ..sources._unpack import Stream, unpacking


def read_numpy(stream: Stream, request: Request) -> Listing:
    content = stream.read()
    with unpacking():
        if content.startswith(b"PK"):  # its expansion was checked when it was recognised
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                found = {name.removesuffix(".npy"): _array(archive.read(name)) for name in archive.namelist()}
        else:
            found = {"array": _array(content)}
        arrays = {name: array for name, array in found.items() if array is not None}
        if {"format", "shape", "data"} <= set(found):
            arrays = {"array": _sparse(content, arrays)}
    if not arrays:
        raise InputError("it holds pickled objects, which could run code if loaded; save an array of numbers instead")
    request.notes += [f"{quoted(name)} is pickled, and is not read" for name in found if found[name] is None]
    return read_arrays(arrays, "NumPy's format", request)


def _array(content: bytes) -> Any:
    """``None`` for a pickle. NumPy would allocate whatever size the header declares."""
    file, header = io.BytesIO(content), np.lib.format
    read_header = header.read_array_header_1_0 if header.read_magic(file)[0] == 1 else header.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if dtype.hasobject:
        return None
    size = math.prod(shape) * max(dtype.itemsize, 1)
    if size > len(content) - file.tell():
        raise InputError(f"an array declares {size:,} bytes, which the file does not hold; it may be truncated")
    array = np.load(io.BytesIO(content), allow_pickle=False)
    return np.char.decode(array, "utf-8", "replace") if array.dtype.kind == "S" else array


def _sparse(content: bytes, arrays: dict[str, Any]) -> Any:
    from scipy import sparse

    check_vertices(int(arrays["shape"].max()), arrays["data"].size)
    if "offsets" in arrays:  # SciPy makes room for the whole of each diagonal, however little of it is stored
        check_expansion(8 * arrays["offsets"].size * int(arrays["shape"].max()), max(len(content), arrays["data"].size))
    matrix = sparse.load_npz(io.BytesIO(content))
    if hasattr(matrix, "check_format"):  # SciPy's compiled code trusts the indices
        matrix.check_format(full_check=True)
    return matrix
