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
    first = [printable(label) for label in labels[:_LABELS_SHOWN]]
    comma = "; " if any("," in label for label in first) else ", "
    shown = comma.join(first)
    return shown if len(labels) <= _LABELS_SHOWN else f"{shown}{comma}and {len(labels) - _LABELS_SHOWN:,} more"


def html_table(caption: str, rows: Iterable[Sequence[object]], header: Sequence[str] = ()) -> str:
    """A table in which every cell is text, for the browser and for MathJax."""

    def row(cells: Sequence[object], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    body = (row(header, "th") if header else "") + "".join(row(cells, "td") for cells in rows)
    return f'<table class="tex2jax_ignore mathjax_ignore"><caption>{html.escape(caption)}</caption>{body}</table>'
