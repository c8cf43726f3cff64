"""A result's fields as JSON values and as a table in a notebook."""

import html
from collections.abc import Iterable, Sequence

from ..core._text import printable

FORMAT = 1
_LABELS_SHOWN = 12


def texts(labels: Iterable[object]) -> list[str]:
    """Labels as they appear in JSON."""
    return [str(label) for label in labels]


def some_labels(labels: Sequence[object]) -> str:
    """The first few labels, and how many are left out."""
    return " ".join(label_pieces(labels))


def label_pieces(labels: Sequence[object], most: int = _LABELS_SHOWN) -> list[str]:
    """The same, in the pieces between which a line may break."""
    first = [printable(label) for label in labels[:most]]
    comma = ";" if any("," in label for label in first) else ","
    if len(labels) > most:
        first.append(f"and {len(labels) - most:,} more")
    return [piece + comma for piece in first[:-1]] + first[-1:]


def html_table(caption: str, rows: Iterable[Sequence[object]], header: Sequence[str] = ()) -> str:
    """A table in which every cell is text, for the browser and for MathJax."""

    def row(cells: Sequence[object], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    body = (row(header, "th") if header else "") + "".join(row(cells, "td") for cells in rows)
    return f'<table class="tex2jax_ignore mathjax_ignore"><caption>{html.escape(caption)}</caption>{body}</table>'
