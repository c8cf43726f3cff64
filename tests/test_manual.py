"""The examples in the README and the docs run as written."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from dkcs_gt.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def run_commands(page, capsys):
    lines = [line for block in blocks(page, "sh") for line in block.splitlines()]
    commands = [shlex.split(line, comments=True) for line in lines if re.match(r"(\.venv/bin/)?dkcs ", line)]
    assert commands
    for _, *arguments in commands:
        redirected = ">" in arguments
        capsys.readouterr()
        assert main(arguments[:-2] if redirected else arguments) == 0, arguments
        if redirected:
            Path(arguments[-1]).write_text(capsys.readouterr().out)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_readme(capsys):
    (example,) = blocks(ROOT / "README.md", "python")
    exec(example, {})
    assert capsys.readouterr().out.strip() == re.search(r"print\(.*\)  # (.*)", example)[1]
    assert Path("best.pdf").stat().st_size
    run_commands(ROOT / "README.md", capsys)


def test_the_tutorial(capsys):
    page = ROOT / "docs" / "tutorial.md"
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert tried and not failed, capsys.readouterr().out
    run_commands(page, capsys)


def test_the_drawing_page(capsys):
    from matplotlib import pyplot

    page = ROOT / "docs" / "drawing.md"
    pyplot.switch_backend("agg")
    exec("\n".join(blocks(page, "python")), {})
    pyplot.close("all")
    run_commands(page, capsys)
    assert {file.name for file in Path().iterdir()} == {
        "best.pdf",
        "club.pdf",
        "books.png",
        "modules.svg",
        "blocks.pdf",
    }


def test_the_check_in_the_command_reference(capsys):
    run_commands(ROOT / "docs" / "cli.md", capsys)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings}
