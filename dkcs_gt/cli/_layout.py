"""Lists and tables as lines of text, in which a list of names breaks only between two names."""

import shutil
import unicodedata
from collections.abc import Iterable, Sequence

from ..core._text import printable

ROWS_SHOWN = 20
_WIDTH_OF_A_FILE = 120  # columns, where the output is no terminal
_LEAST_ROOM = 30  # columns; in fewer, names would stand one under the other

# A list holds the pieces of a text, between which the line may break.
Cell = str | list[str]
Row = tuple[str, Cell]


def listing(title: str, rows: Sequence[Row]) -> list[str]:
    width = max(len(name) for name, _ in rows)
    return [title, *(line for name, value in rows for line in _wrapped(f"  {name:<{width}}  ", value))]


def table(header: Sequence[str], rows: Iterable[Sequence[Cell]], *, text_columns: Sequence[str] = ()) -> list[str]:
    """Numbers to the right. The last column and the ``text_columns`` are to the left."""
    everything = [header, *rows]
    widths = [max(len(row[at]) for row in everything) for at in range(len(header) - 1)]
    layouts = [f"{'<' if name in text_columns else '>'}{width}" for name, width in zip(header, widths, strict=False)]
    starts = ("  " + "".join(f"{cell}  " for cell in map(format, row, layouts)) for row in everything)
    return [line for start, row in zip(starts, everything, strict=True) for line in _wrapped(start, row[-1])]


def more(count: int) -> list[str]:
    return [f"  and {count - ROWS_SHOWN:,} more; --json lists them all"] if count > ROWS_SHOWN else []


def _wrapped(start: str, value: Cell) -> list[str]:
    pieces = [printable(piece) for piece in (value.split(" ") if isinstance(value, str) else value)]
    width, indent = shutil.get_terminal_size((_WIDTH_OF_A_FILE, 0)).columns, len(start)
    lines = [start + "".join(pieces[:1])]
    if width - indent < _LEAST_ROOM and _columns(start + " ".join(pieces)) > width:
        indent = 6
        lines = [start, " " * indent + "".join(pieces[:1])]
    for piece in pieces[1:]:
        if _columns(f"{lines[-1]} {piece}") <= width:
            lines[-1] += f" {piece}"
        else:
            lines.append(" " * indent + piece)
    return [line.rstrip() for line in lines]


def _columns(text: str) -> int:
    return len(text) + sum(unicodedata.east_asian_width(character) in "WF" for character in text)
