"""Named sets to compare groups with, from a mapping, another result or a file."""

import csv
import json
import os
import re
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from typing import Any, TypeAlias

import numpy as np

from ..core._errors import InputError
from ..core._lookup import Lookup
from ..core._text import quoted
from ..core._types import Integers
from ..io._spreadsheet import as_typed
from ..io.sources._locate import open_source
from ..io.sources._text import decode_labels, open_text
from ..io.sources._unpack import unpack
from ..results._subgraph import Subgraph
from ._assessment import Assessment
from ._groups import groups_of

Sets: TypeAlias = Mapping[Any, Any]
Rows: TypeAlias = Mapping[int, Sequence[Any]]  # by line number

_MOST_COLUMNS = 100  # of a table whose rows differ in length
_NAMES_A_SET = re.compile(r"(group|set|module|complex|cluster|community|pathway|term)([ _]?(name|id))?|name", re.I)


def reference_sets(reference: Any, graph: Subgraph) -> dict[Hashable, Integers]:
    """Each set's increasing indices into the graph. A set with none is left out."""
    labels, indices = graph.labels, graph.vertices
    known, found, stranger = Lookup(labels), {}, None
    for name, members in _named(reference, known).items():
        if isinstance(members, str | bytes) or not isinstance(members, Iterable | Subgraph):
            raise InputError(
                f"the reference's set {quoted(name)} must be a collection of labels, not {quoted(members)}"
            )
        members = members.labels if isinstance(members, Subgraph) else list(members)
        if present := {known.position(label) for label in members if label in known}:
            found[name] = indices[np.array(sorted(present))]
        elif members:
            stranger = members[-1]  # a header is never last
    if found or (stranger is not None and not labels):
        return found
    if stranger is None:
        if hasattr(reference, "to_pandas"):  # the other condition has no group, which is a finding
            return found
        raise InputError("the reference has no set with a member")
    text = str(stranger).casefold()  # the same vertex under another spelling shows the cause best
    like = next((label for label in labels if text in (own := str(label).casefold()) or text.endswith(own)), labels[0])
    raise InputError(
        f"the reference shares no label with the graph: it has {quoted(stranger)}, and the graph has {quoted(like)}"
    )


def _named(reference: Any, known: Lookup) -> Sets:
    if isinstance(reference, Assessment):
        reference = reference._result
    if isinstance(reference, str | os.PathLike) or hasattr(reference, "read"):
        return _from_file(reference, known)
    if hasattr(reference, "itertuples"):
        return _from_table([list(reference.columns), *reference.itertuples(index=False)], known)
    if hasattr(reference, "items"):  # a mapping, or a pandas series
        return dict(reference.items())
    if isinstance(reference, Subgraph | Iterable):
        return _numbered(groups_of(reference) if isinstance(reference, Subgraph) else reference)
    raise InputError(f"reference must be a mapping from names to labels, a result or a file, not {quoted(reference)}")


def _numbered(sets: Iterable[Any]) -> Sets:
    return {str(number): members for number, members in enumerate(sets, 1)}


def _from_file(source: Any, known: Lookup) -> Sets:
    with ExitStack() as stack:
        file = open_source(source, stack, None, data_sets=False)
        try:
            stream = unpack(file.file, file.path or "", stack, [])
            text = open_text(stream, "utf-8" if file.decoded else None, [])
            lines = decode_labels(b"".join(text.pieces()).split(b"\n"), [])
            if re.match(r'\s*\{\s*"', "".join(lines[:3])):
                return _from_json("\n".join(lines))
            return _from_lines(lines, known, stream.name.lower().endswith(".gmt"))
        except InputError as error:
            raise InputError(f"{file.title}: {error}") from None


def _from_json(text: str) -> Sets:
    """What ``--json`` printed, or an object from names to labels."""
    try:
        saved = json.loads(text)
        if "format" not in saved or "graph" not in saved:
            return dict(saved)
        if "blocks" in saved:
            raise InputError("the JSON of blocks does not list their members; give the table of --members")
        listed = next((saved[key] for key in ("modules", "steps", "subgraphs") if key in saved), [saved])
        return {str(item.get("module", at)): item.get("vertices", []) for at, item in enumerate(listed, 1)}
    except (json.JSONDecodeError, RecursionError, TypeError, AttributeError) as error:
        raise InputError(f"it is not the JSON that --json prints: {error}") from None


def _from_lines(lines: list[str], known: Lookup, gmt: bool) -> Sets:
    """The graph's labels tell the layouts apart: a column of names or descriptions has few of them, or none."""
    filled = {
        number: line
        for number, line in enumerate(lines, 1)
        if line.strip() and (line[0] != "#" or re.split(r"[\s,;]", line)[0] in known)
    }
    separator, rows = _split(filled, known, "\t" if gmt else "\t,;")
    widths = set(map(len, rows.values()))
    if rows and not gmt and (len(widths) == 1 or (separator != " " and max(widths) <= _MOST_COLUMNS)):
        table = [[*row, *[""] * (max(widths) - len(row))] for row in rows.values()]
        if _is_table(table, known):
            return _from_table(table, known)
    described = separator == "\t" and min(widths) > 2 and not any(c in known for row in rows.values() for c in row[:2])
    if not gmt and not described:
        if len(rows) > 1 and max(sum(cell in known for cell in row) for row in rows.values()) == 1:
            advice = "if it is a table of set and member, separate the two by a tab"
            warnings.warn(
                f"the reference was read as one set a line, but no line has two labels; {advice}", stacklevel=1
            )
        return {str(number): list(filter(None, row)) for number, row in rows.items()}
    sets: dict[str, list[str]] = {}
    for name, *rest in rows.values():
        sets.setdefault(name, []).extend(filter(None, rest[1:]))
    return sets


def _split(lines: Mapping[int, str], known: Lookup, separators: str) -> tuple[str, Rows]:
    """By the first separator that most lines have and that brings out a label, or else by blanks."""
    tried = []
    for separator in separators:
        if 2 * sum(separator in line for line in lines.values()) >= max(len(lines), 1):
            rows = {number: _cells(line, separator) for number, line in lines.items()}
            if any(cell in known for row in rows.values() for cell in row):
                return separator, rows
            tried.append((separator, rows))
    words = {number: line.split() for number, line in lines.items()}
    return tried[0] if tried and not any(word in known for row in words.values() for word in row) else (" ", words)


def _cells(line: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:  # its quotes are part of the text
        cells = line.split(separator)
    return [as_typed(cell.strip()) for cell in cells]


def _labels_by_column(rows: Sequence[Sequence[Any]], known: Lookup) -> list[int]:
    return [sum(cell in known for cell in set(column)) for column in zip(*rows, strict=True)]


def _is_table(rows: Sequence[Sequence[Any]], known: Lookup) -> bool:
    """Whether the lines are of set and member, and not sets that happen to be of one size."""
    *others, most = sorted(_labels_by_column(rows, known))
    if len(others) == 1:
        return not others[0] or any(len(set(column)) < len(rows) for column in zip(*rows, strict=True))
    headed = any(map(_NAMES_A_SET.fullmatch, rows[0])) and not any(cell in known for cell in rows[0])
    return bool(others) and (headed or (most > 1 and not any(others)))


def _from_table(rows: Sequence[Sequence[Any]], known: Lookup) -> Sets:
    """The members are in the column with the most labels. A header makes a set with none, which is left out."""
    if len(rows[0]) < 2:
        raise InputError("a reference table needs a column of sets and a column of members")
    counts = _labels_by_column(rows, known)
    named = [at for at, heading in enumerate(rows[0]) if _NAMES_A_SET.fullmatch(str(heading))]
    member = max(range(len(counts)), key=lambda at: (counts[at], at not in named, at == 1, -at))
    name = next(at for at in (*named, 0, 1) if at != member)
    sets: dict[Hashable, list[Any]] = {}
    for row in rows:
        if row[name] != "" and row[name] == row[name]:  # a gap, or NaN, stands for no set
            sets.setdefault(row[name], []).append(row[member])
    return sets
