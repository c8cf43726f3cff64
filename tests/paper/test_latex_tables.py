"""Tables compile, and a cell stays text."""

import shutil
import subprocess
from pathlib import Path

import pytest

from experiments._tables import Column, as_latex, as_markdown

AWKWARD = ["$x_1", "a&b", "50%", r"\input{x}", "[1]", "*", "#~^", "<a|b>", "Erdős", "東"]
FIGURES = Path(__file__).parents[2] / "figures"


def typeset(table, folder):
    """pdflatex's log for a page with margins of 0.75 inches."""
    if not shutil.which("pdflatex") or subprocess.run(["kpsewhich", "booktabs.sty"], capture_output=True).returncode:
        pytest.skip("pdflatex with booktabs is not installed")
    (folder / "table.tex").write_text(table, encoding="utf-8")
    (folder / "page.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs}\textwidth=7in\oddsidemargin=-0.25in\textheight=9.5in"
        r"\begin{document}\footnotesize\noindent\input{table}\end{document}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "page.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout
    return done.stdout


@pytest.mark.parametrize("name", ["table1", "evaluation", "evaluation_graphs", "complexes"])
def test_the_committed_tables_compile_and_fit_a_page(tmp_path, name):
    assert "Overfull" not in typeset((FIGURES / f"{name}.tex").read_text(encoding="utf-8"), tmp_path)


@pytest.mark.parametrize("typewriter", [True, False])
def test_awkward_cells_are_typeset_as_they_stand(tmp_path, typewriter):
    columns = [Column("a_b", align="l", typewriter=typewriter, group="5%")]
    typeset(as_latex(columns, [[cell] for cell in AWKWARD]), tmp_path)
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    text = subprocess.run(["pdftotext", tmp_path / "page.pdf", "-"], capture_output=True, text=True).stdout
    for cell in ("$x", "a&b", "50%", r"\input{x}", "[1]", "*", "<a|b>", r"\u6771"):
        assert cell in text


def test_awkward_cells_keep_a_markdown_row_whole():
    lines = as_markdown([Column("name", align="l"), Column("n")], [["a|b\n<i>$x_1$", "1"], []]).splitlines()
    assert lines == ["| name | n |", "| :--- | ---: |", r"| a\|b\\n\<i\>\$x\_1\$ | 1 |"]
