"""From the labels in a file to numbered vertices."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import count, repeat
from typing import Any

import numpy as np

from ...core._text import counted, quoted
from ...core._types import Integers, Vertices
from ..sources._text import decode_labels
from ._cells import Cells
from ._numbers import is_absent

_AT_ONCE = 1 << 16  # indices, so that they stay in the cache while NumPy widens them
_DIFFERENT = "are different vertices"
_WHOLE = re.compile(r"\d+(\.0)?")


class Ends:
    """Numbers the labels of a stream of records: by value if all are plain integers, else as they come."""

    def __init__(self) -> None:
        self._parts: list[Any] = [np.empty(0, np.int32)]  # the labels' values, or their numbers in _index
        self._index: defaultdict[bytes, int] | None = None

    def add(self, cells: Cells) -> None:
        values = cells.integers(as_typed=True) if self._index is None else None
        if values is not None:
            self._parts.append(values.astype(np.int32) if values.max(initial=0) < 2**31 else values)
            return
        if self._index is None:
            self._index = defaultdict(count().__next__)
            self._parts = [self._numbered(part.astype("S").tolist()) for part in self._parts]
        self._parts.append(self._numbered(cells.texts()))

    def add_values(self, values: Vertices) -> bool:
        """Take labels that are plain integers, unless others have come."""
        if self._index is None:
            self._parts.append(values)
        return self._index is None

    def _numbered(self, texts: list[bytes]) -> Vertices:
        assert self._index is not None
        return np.fromiter(map(self._index.__getitem__, texts), np.int32, len(texts))

    def finish(self, notes: list[str]) -> tuple[list[str] | Integers, Vertices]:
        """The distinct labels, and the position among them of each label that was added."""
        ends = np.concatenate(self._parts)
        self._parts.clear()
        if self._index is None:
            return _ranked(ends)
        labels, ends = _one_spelling(decode_labels(list(self._index), notes), ends, notes)
        _note_lookalikes(labels, notes)
        return labels, ends


def _ranked(values: Any) -> tuple[Integers, Vertices]:
    largest = int(values.max(initial=0))
    if largest > 4 * len(values) + 1024:
        labels, position = np.unique(values, return_inverse=True)
        return labels.astype(np.int64), position.astype(np.int32)
    seen = np.zeros(largest + 1, np.bool_)
    parts = [slice(at, at + _AT_ONCE) for at in range(0, len(values), _AT_ONCE)]
    for part in parts:
        seen[values[part].astype(np.intp)] = True
    if not seen.all():
        rank = np.cumsum(seen, dtype=np.int32) - 1
        for part in parts:
            values[part] = rank.take(values[part])
    return np.flatnonzero(seen), values.astype(np.int32, copy=False)


def _one_spelling(labels: list[str], ends: Vertices, notes: list[str]) -> tuple[list[str], Vertices]:
    """Unicode can store the same é in two ways, which nobody can see or type apart."""
    if all(map(str.isascii, labels)):
        return labels, ends
    composed = [unicodedata.normalize("NFC", label) for label in labels]
    if not (twice := len(labels) - len(set(composed))):
        return labels, ends
    notes.append(f"{counted(twice, 'label')} joined with another Unicode form of the same text")
    return _joined(composed, ends)


def without_float_forms(labels: list[str], ends: Vertices, notes: list[str]) -> tuple[list[str], Vertices]:
    """pandas writes 7 as 7.0 throughout a column that has had a gap. ``ends`` has the two columns' cells in turn."""
    if not all(_WHOLE.fullmatch(label) or is_absent(label) for label in labels):
        return labels, ends
    form = np.array([-1 if is_absent(label) else label.endswith(".0") for label in labels], np.int8)
    forms = [set(np.unique(form[ends[side::2]]).tolist()) - {-1} for side in (0, 1)]
    if forms not in ([{0}, {1}], [{1}, {0}]):
        return labels, ends
    plain = [label.removesuffix(".0") for label in labels]
    notes[:] = [note for note in notes if not note.endswith(_DIFFERENT)]
    notes.append("labels such as 7.0 in one column are read as 7")
    return _joined(plain, ends)


def _joined(labels: list[str], ends: Vertices) -> tuple[list[str], Vertices]:
    index = {label: at for at, label in enumerate(dict.fromkeys(labels))}
    return list(index), np.array([index[label] for label in labels], np.int32)[ends]


def _note_lookalikes(labels: list[str], notes: list[str]) -> None:
    plain = map(str.strip, map(partial(unicodedata.normalize, "NFKC"), labels))
    plain = map(str.rstrip, map(str.removesuffix, plain, repeat(".0")), repeat("."))
    folded = list(map(str.casefold, plain))
    if len(set(folded)) == len(labels):
        return
    seen: dict[str, str] = {}
    for label, key in zip(labels, folded, strict=True):
        if (other := seen.setdefault(key, label)) is not label:
            notes.append(f"{quoted(other)} and {quoted(label)} {_DIFFERENT}")
            return


def best_labels(ids: Sequence[str], candidates: Iterable[Mapping[int, str]], notes: list[str]) -> list[str]:
    """The first of the candidates that names every vertex differently, or else the ids."""
    offered = False
    for labels in candidates:
        distinct = set(labels.values()) - {""}
        if len(distinct) == len(ids):
            return [labels[at] for at in range(len(ids))]
        offered |= bool(distinct)
    if offered:
        notes.append("ids used as names, because some labels are missing or repeated")
    return list(ids)
