"""Tables as booktabs LaTeX, in which a cell is always text."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from ..core._text import printable

_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # at a row's start, these two would be read as options of the \\ before it
    "*": "{*}",
    '"': r'\texttt{"}',  # the default roman font has a closing quote in its place
    "`": r"\textasciigrave{}",
    "–": "--",
    "′": "$'$",
}
_GREEK = (
    "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho σsigma "
    "τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega"
)
_LATEX |= {letter[0]: f"$\\{letter[1:]}$" for letter in _GREEK.split()}
_LATEX |= {letter: letter for letter in "ßæÆœŒøØłŁ‘’“”—"}
_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"  # those of LaTeX's default font encoding


@dataclass(frozen=True)
class Column:
    """A heading as text and, if it needs mathematics, as LaTeX. Neighbours of one ``group`` share a rule."""

    heading: str
    latex: str = ""
    align: str = "r"
    typewriter: bool = False
    group: str = ""
    scientific: bool = False  # whether its cells are numbers, in which 1e-9 stands for a power of ten


def latex_text(text: str) -> str:
    r"""Text that pdflatex prints as it stands. What it has no glyph for becomes an escape.

    >>> print(latex_text("$x_1 a&b 50%"))
    \$x\_1 a\&b 50\%
    """
    pieces = re.split(r"(?<=-)(?=-)|(?<=')(?=')", printable(text))  # doubled, these would join into another sign
    return "{}".join("".join(map(_latex_character, piece)) for piece in pieces)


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


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    base, *accents = list(unicodedata.normalize("NFD", character))
    if character.isascii() or (character < "\u0180" and base.isascii() and set(accents) <= set(_ACCENTS)):
        return character
    return latex_text(ascii(character)[1:-1])


def _latex_cell(column: Column, cell: str) -> str:
    if column.scientific and (parts := re.fullmatch(r"(<?[\d.]+)e(-?)0*(\d+)", cell)):
        return rf"${parts[1]} \times 10^{{{parts[2]}{parts[3]}}}$"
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
