"""The table of ``--table``: a row for each set."""

import os
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from ..core._errors import InputError
from ..core._files import atomic_write
from ..core._text import printable, rounded, rounded_down
from ..io import check_output
from ..io._spreadsheet import cell
from ._latex import Column, as_latex
from ._members import Members

_SEPARATORS = {".csv": ",", ".tsv": "\t"}
_ROWS_ON_A_PAGE = 40  # LaTeX never breaks a tabular, so further rows would run off the page
_COLUMNS = {
    "group": Column("Group"),
    "cohesion": Column("Cohesion"),
    "parent": Column("Parent"),
    "k": Column("k", "$k$"),
    "num_vertices": Column("Vertices"),
    "num_edges": Column("Edges"),
    "density": Column("Density"),
    "status": Column("Status", align="l"),
    "upper_bound": Column("Bound"),
    "p_value": Column("p", "$p$", scientific=True),
    "stability": Column("Stability"),
    "shared": Column("Shared"),
    "jaccard": Column("Jaccard"),
    "match_q": Column("q", "$q$", scientific=True),
    "match": Column("Match", align="l"),
}


def save_table(members: Members, path: str) -> None:
    """A CSV or TSV file has every figure in full, and a LaTeX table has them as a paper prints them."""
    figures = members.figures
    rows = list(zip(*figures.values(), strict=True))
    if not path.lower().endswith(".tex"):
        write_table(path, list(figures), rows)
        return
    proved = all(status == "optimal" for status in figures.get("status", ()))
    names = [name for name in _COLUMNS if name in figures and not (name == "upper_bound" and proved)]
    cells = [_cells(dict(zip(figures, row, strict=True)), names) for row in rows]
    pages = (cells[at : at + _ROWS_ON_A_PAGE] for at in range(0, max(len(cells), 1), _ROWS_ON_A_PAGE))
    with atomic_write(os.path.expanduser(path)) as file:
        file.write("\n\\noindent\n".join(as_latex([_COLUMNS[name] for name in names], page) for page in pages).encode())


def write_table(path: str | os.PathLike[str], header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Save rows as a ``.csv`` or ``.tsv`` file, atomically, so that a spreadsheet shows them as they are.

    ``None`` and NaN are empty cells. Text that a spreadsheet would run as a formula gets a leading apostrophe.
    """
    check_table_path(path)
    separator = _SEPARATORS[Path(path).suffix.lower()]
    text = "".join(separator.join(map(cell, row)) + "\n" for row in chain([header], rows))
    with atomic_write(os.path.expanduser(path)) as file:
        # Without a byte-order mark Excel assumes a legacy code page. Plain ASCII needs none, and suits more tools.
        file.write(text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace"))


def check_table_path(path: str | os.PathLike[str], source: Any = None) -> None:
    """Refuse now what ``write_table`` would refuse of ``path`` later. ``source`` is as for ``check_output``."""
    check_output(path, source, format="edgelist")  # any format: only the place is in question
    if Path(path).suffix.lower() not in _SEPARATORS:
        raise InputError(f"cannot write {printable(path)}: a table's extension must be .csv or .tsv")


def _cells(row: Mapping[str, Any], names: list[str]) -> list[str]:
    from ..assessing._assessment import FIELDS, Row

    def text(name: str, value: Any) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        if name in FIELDS:
            return Row(**{field: row[field] for field in FIELDS if field in row})._shown(name)
        if name in ("cohesion", "k"):
            return rounded_down(value)
        return rounded(value) if name in ("density", "upper_bound") else f"{value:,}"

    return [text(name, row[name]) for name in names]
