"""From a file, however it is compressed or archived, to the bytes of its one graph."""

import bz2
import gzip
import importlib
import io
import lzma
import re
import shutil
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import PurePosixPath
from typing import Any

from ...core._errors import InputError
from ...core._text import quoted
from .._limits import FREE_BYTES, MAX_EXPANSION, MAX_MEMBERS, MAX_WRAPPERS, check_expansion
from .._vocabulary import listed

_PACKED = re.compile(r"\.(gz|gzip|bz2|xz|zst|zip|tar|tgz|tbz2?|txz)$", re.IGNORECASE)
# What data sets ship beside the graph.
_DOCUMENT = re.compile(
    r"^(\.|~\$|(meta|ent|rel)\.|(read_?me|licen[cs]e)(?![a-z]))"
    r"|^(copying|citation|changelog|notice|manifest|about|info|description)(\.\w+)?$"
    r"|\.(md|rst|html?|pdf|docx?|bib|png|jpe?g|gif|svg|py|r|m|sh|ini|db|json|ya?ml|clu|vec|nam|xyz|types)$",
    re.IGNORECASE,
)
_ABOUT_VERTICES = re.compile(
    r"(^|[._ -])(nodes?|nodelist|vertices|labels?|names|gprops|features|target|coords?|metadata)(\.\w+)?$",
    re.IGNORECASE,
)
_GRAPH = re.compile(r"\.(mtx|net|paj|gml|graphml|gexf|gt|sif)$", re.IGNORECASE)


class Stream:
    """Bytes that can be looked at before they are read, and whose every failure is an InputError."""

    def __init__(self, file: Any, name: str, packed: Callable[[], int] | None = None) -> None:
        self.name = name  # its extension hints at the format
        self.count = 0
        self._file, self._packed = file, packed
        self._ahead = bytearray()

    def peek(self, size: int) -> bytes:
        while len(self._ahead) < size or self._suspect():
            part = self._fetch(max(size - len(self._ahead), 1 << 13))
            if not part:
                break
            self._ahead += part
        return bytes(self._ahead[:size])

    def read(self, size: int = -1) -> bytes:
        """Fewer than ``size`` bytes only at the end."""
        if size < 0:
            return b"".join(iter(lambda: self.read(1 << 20), b""))
        part = self.peek(size)
        del self._ahead[:size]
        return part

    def _suspect(self) -> bool:
        """Whether to read ahead of the parser, so that a refusal for expanding does not wait for it."""
        fast = self._packed is not None and self.count > MAX_EXPANSION / 10 * self._packed()
        return fast and len(self._ahead) < 2 * FREE_BYTES

    def _fetch(self, size: int) -> bytes:
        with unpacking():
            part = self._file.read(size)
        if isinstance(part, str):
            part = part.encode("utf-8", "surrogateescape")
        self.count += len(part)
        if self._packed is not None:
            check_expansion(self.count, self._packed())
        return part


@contextmanager
def unpacking() -> Iterator[None]:
    """Turn whatever a library raises on damaged bytes into our error. They raise a dozen unrelated types."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        if isinstance(error, OSError) and error.strerror:
            raise InputError(f"cannot be read: {error.strerror}") from error
        raise InputError(f"it is truncated or damaged ({quoted(error, 100)})") from error


def unpack(file: Any, name: str, stack: ExitStack, notes: list[str]) -> Stream:
    """Take off every layer, going by the first bytes and not by the name. A workbook or .npz stays whole."""
    outer = stream = Stream(file, name)
    for _ in range(MAX_WRAPPERS + 1):
        start = stream.peek(512)
        name = _PACKED.sub("", stream.name)
        with unpacking():
            if start.startswith(b"\x1f\x8b"):
                inner: Any = gzip.GzipFile(fileobj=stream, mode="rb")  # type: ignore[call-overload]
            elif re.match(rb"BZh[1-9](1AY&SY|\x17rE8P)", start):
                inner = bz2.BZ2File(stream)  # type: ignore[call-overload]
            elif start.startswith(b"\xfd7zXZ\0"):
                inner = lzma.LZMAFile(stream)  # type: ignore[arg-type]  # noqa: SIM115
            elif start.startswith(b"\x28\xb5\x2f\xfd"):
                inner = _zstandard(stream)
            elif start.startswith((b"PK\3\4", b"PK\5\6")):
                copy = _seekable(stream, stack)
                archive = stack.enter_context(zipfile.ZipFile(copy))
                _check_members(len(archive.namelist()))
                arrays = archive.namelist() and all(member.endswith(".npy") for member in archive.namelist())
                if arrays or "xl/workbook.xml" in archive.namelist():
                    check_expansion(sum(member.file_size for member in archive.infolist()), outer.count)
                    copy.seek(0)
                    return Stream(copy, "arrays.npz" if arrays else "workbook.xlsx")
                name = _choose([member.filename for member in archive.infolist() if not member.is_dir()], notes)
                if archive.getinfo(name).flag_bits & 1:
                    raise InputError("the archive is encrypted; unpack it first")
                inner = archive.open(name)
            elif start[257:263] in (b"ustar\0", b"ustar ") and b"\0" in start[:257]:
                name, inner = _from_tar(_seekable(stream, stack), stack, notes)
            else:
                return stream
        stream = Stream(stack.enter_context(inner), name, lambda: outer.count)
    raise InputError(f"it is packed more than {MAX_WRAPPERS} layers deep, which is the limit")


def _zstandard(stream: Stream) -> Any:
    for module in ("compression.zstd", "backports.zstd"):
        try:
            return importlib.import_module(module).ZstdFile(stream)
        except ImportError:
            continue
    raise InputError("Zstandard needs Python 3.14 or the package backports.zstd; or unpack it with unzstd")


def _seekable(stream: Stream, stack: ExitStack) -> Any:
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    shutil.copyfileobj(stream, copy)
    copy.seek(0)
    return copy


def _from_tar(file: Any, stack: ExitStack, notes: list[str]) -> tuple[str, io.IOBase]:
    archive = stack.enter_context(tarfile.open(fileobj=file, mode="r:"))  # noqa: SIM115
    members = {}
    for count, member in enumerate(archive, 1):
        _check_members(count)
        if member.isfile():
            members[member.name] = member
    name = _choose(list(members), notes)
    return name, archive.extractfile(members[name])  # type: ignore[return-value]


def _check_members(count: int) -> None:
    if count > MAX_MEMBERS:
        raise InputError(f"the archive has more than {MAX_MEMBERS:,} members, which is the limit")


def _choose(names: list[str], notes: list[str]) -> str:
    """The one member that is a graph."""
    bare = {name: _PACKED.sub("", PurePosixPath(name).name) for name in names if "__MACOSX" not in name}
    graphs = [name for name in bare if not _DOCUMENT.search(bare[name])]
    graphs = graphs or [name for name in bare if not _DOCUMENT.search(bare[name].removesuffix(".json"))]
    graphs = [name for name in graphs if not _ABOUT_VERTICES.search(bare[name])] or graphs
    # Newman's archives describe NAME.gml in NAME.txt.
    described = {_GRAPH.sub(".txt", name) for name in graphs if _GRAPH.search(name)}
    graphs = [name for name in graphs if name not in described]
    # SuiteSparse puts NAME_coord.mtx, NAME_nodename.txt and the like beside NAME/NAME.mtx.
    for main in (name for name in graphs[:] if bare[name] == f"{PurePosixPath(name).parent.name}.mtx"):
        graphs = [name for name in graphs if not name.startswith(f"{main.removesuffix('.mtx')}_")]
    if len(graphs) != 1:
        found = f"several files that may be graphs ({listed(graphs, 6)})" if graphs else "no graph"
        raise InputError(f"the archive holds {found}; unpack it and name one file")
    notes.append(f"archive member {quoted(graphs[0])}" + (f", of {len(bare)}" if len(bare) > 1 else ""))
    return graphs[0]
