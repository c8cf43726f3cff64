"""Tables as CSV, Markdown and booktabs LaTeX, in which a cell is always text."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from dkcs_gt.core._text import printable

from ._script import note, write_text

_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # at a row's start, these two would be read as options of the \\ before it
    "*": "{*}",
    "γ": r"$\gamma$",
    "–": "--",
}
_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"  # those of LaTeX's default font encoding


@dataclass(frozen=True)
class Column:
    """A heading as text and, if it needs mathematics, as LaTeX. Neighbours of one ``group`` share a rule."""

    heading: str
    latex: str = ""
    align: str = "r"
    typewriter: bool = False
    group: str = ""


def latex_text(text: str) -> str:
    r"""Text that pdflatex prints as it stands. What it has no glyph for becomes an escape.

    >>> print(latex_text("$x_1 a&b 50%"))
    \$x\_1 a\&b 50\%
    """
    return "".join(map(_latex_character, printable(text)))


def markdown_text(text: str) -> str:
    r"""Text that a Markdown table shows as it stands.

    >>> print(markdown_text("a|b *c*"))
    a\|b \*c\*
    """
    return re.sub(r"[\\`*_\[\]<>&|$~]", r"\\\g<0>", printable(text))


def as_markdown(columns: Sequence[Column], rows: Sequence[Sequence[str]]) -> str:
    headings = [f"{column.group}: {column.heading}" if column.group else column.heading for column in columns]
    lines = [[markdown_text(cell) for cell in row] for row in (headings, *rows) if row]
    lines.insert(1, ["---:" if column.align == "r" else ":---" for column in columns])
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def as_latex(columns: Sequence[Column], rows: Sequence[Sequence[str]]) -> str:
    """A ``tabular`` to ``\\input``. An empty row becomes a rule."""
    lines = [
        r"% Needs \usepackage{booktabs}.",
        rf"\begin{{tabular}}{{{''.join(column.align for column in columns)}}}",
        r"\toprule",
        *_latex_groups(columns),
        _latex_row(column.latex or latex_text(column.heading) for column in columns),
        r"\midrule",
        *(_latex_row(map(_latex_cell, columns, row)) if row else r"\midrule" for row in rows),
        r"\bottomrule",
        r"\end{tabular}",
    ]
    return "\n".join(lines) + "\n"


def write_table(
    folder: Path, name: str, columns: Sequence[Column], rows: Sequence[Sequence[str]], remark: str = ""
) -> None:
    """Save ``name.md``, with ``remark`` under the table, and ``name.tex``."""
    write_text(folder / f"{name}.md", as_markdown(columns, rows) + (f"\n{remark}\n" if remark else ""))
    write_text(folder / f"{name}.tex", as_latex(columns, rows))
    note(f"Wrote {printable(folder / name)}.md and .tex")


def write_csv(path: Path, fields: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([fields, *rows])
    write_text(path, text.getvalue())
    note(f"Wrote {printable(path)}")


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    base, *accents = list(unicodedata.normalize("NFD", character))
    if character.isascii() or (character < "\u0180" and base.isascii() and set(accents) <= set(_ACCENTS)):
        return character
    return latex_text(ascii(character)[1:-1])


def _latex_cell(column: Column, cell: str) -> str:
    return rf"\texttt{{{latex_text(cell)}}}" if column.typewriter and cell else latex_text(cell)


def _latex_row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def _latex_groups(columns: Sequence[Column]) -> list[str]:
    cells, rules, last = [], [], 0
    for group, members in groupby(columns, lambda column: column.group):
        first, last = last + 1, last + len(list(members))
        cells.append(rf"\multicolumn{{{last - first + 1}}}{{c}}{{{latex_text(group)}}}")
        if group:
            rules.append(rf"\cmidrule(lr){{{first}-{last}}}")
    return [_latex_row(cells), " ".join(rules)] if rules else []
