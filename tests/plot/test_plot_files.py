"""Saved figures: formats, repeatable bytes, fonts, and labels that stay text."""

import shutil
import subprocess
import warnings

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import dkcs_gt as dk
from dkcs_gt.core._gt import new_graph
from dkcs_gt.plot import as_typed, check_plot_path, save_plot

AWKWARD = ["$x_1", "a&b", "50%", r"$\frac$", "<b>--", "Ωмега"]


def ring(names):
    around = np.arange(len(names))
    g = new_graph(len(names), around, np.roll(around, 1))
    g.vp["name"] = g.new_vertex_property("string", vals=names)
    return g


def text_of(pdf):
    if shutil.which("pdftotext") is None:
        pytest.skip("pdftotext is not installed")
    return subprocess.run(["pdftotext", pdf, "-"], capture_output=True, encoding="utf-8", check=True).stdout


@pytest.mark.parametrize(
    ("extension", "start"),
    [("pdf", b"%PDF"), ("PNG", b"\x89PNG"), ("svg", b"<?xml"), ("jpg", b"\xff\xd8"), ("tiff", b"II*")],
)
def test_each_format_repeats_whatever_the_date_and_settings(tmp_path, monkeypatch, extension, start):
    first, second = (tmp_path / f"{name}.{extension}" for name in "ab")
    save_plot(ring(AWKWARD), first)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1")
    with matplotlib.rc_context({"font.family": "serif", "text.usetex": True, "savefig.bbox": "tight"}):
        save_plot(ring(AWKWARD), second)
        assert matplotlib.rcParams["text.usetex"] and matplotlib.rcParams["pdf.fonttype"] == 3
    assert first.read_bytes().startswith(start)
    assert first.read_bytes() == second.read_bytes()


def test_labels_stay_text_in_an_embedded_truetype_font(tmp_path):
    path = tmp_path / "ring.pdf"
    save_plot(ring(AWKWARD), path)
    assert b"/FontFile2" in path.read_bytes() and b"/Type3" not in path.read_bytes()
    words = text_of(path).split()
    assert [words.count(label) for label in AWKWARD] == [1] * len(AWKWARD)


@pytest.mark.parametrize("fonttype", [3, 42])
def test_a_pdf_that_the_caller_saves_has_no_type3_font(tmp_path, fonttype):
    path = tmp_path / "own.pdf"
    with matplotlib.rc_context({"pdf.fonttype": fonttype}):
        figure = Figure(figsize=(9, 3))
        left, middle, right = figure.subplots(1, 3)
        dk.draw(ring(AWKWARD), left, title="$100 & $200")
        dk.draw(dk.profile(dk.read_graph("lesmis")), middle)
        dk.draw(dk.densest_k_connected(ring(AWKWARD), 9), right)
        middle.set_xlim(0, 99)
        figure.savefig(path)
    assert b"/Type3" not in path.read_bytes()
    assert (b"/FontFile2" in path.read_bytes()) == (fonttype == 42)


def test_tex_does_not_read_labels_when_the_caller_uses_it():
    with matplotlib.rc_context({"text.usetex": True}):
        ax = dk.draw(ring(AWKWARD), title="50%")
    written = [text for text in ax.findobj(Text) if text.get_text() in (*AWKWARD, "sides: 3 + 1", "sides: 2 + 2")]
    assert len(written) > len(AWKWARD)
    assert not any(text.get_usetex() or text.get_parse_math() for text in written)


def test_a_character_that_the_font_lacks_comes_from_another():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        text = as_typed(Text(text="мир", family="cmtt10"))
    assert text.get_text() == "мир"
    assert "DejaVuSans" in text.get_fontproperties().get_file()


def test_a_character_that_no_font_has_becomes_an_escape(monkeypatch):
    monkeypatch.setattr("dkcs_gt.plot._lettering._installed", list)
    with pytest.warns(UserWarning, match="no installed font"):
        assert as_typed(Text(text="é東")).get_text() == r"é\u6771"


def test_long_and_unprintable_labels_are_tamed():
    ax = dk.draw(ring(["start" + "x" * 500 + "end", "a\nb", "\x1b[0m"]), title="")
    assert {text.get_text() for text in ax.texts} == {"startxxxxxxx…xxxxxxxxend", r"a\nb", r"\x1b[0m"}


def test_a_list_gets_panels_and_says_how_many_there_are(tmp_path):
    pieces = dk.k_connected_subgraphs(dk.read_graph("netscience"), 5)
    save_plot(pieces, tmp_path / "many.pdf")
    save_plot([], tmp_path / "none.pdf")
    assert text_of(tmp_path / "many.pdf").count(f"of {len(pieces)}") == 6 < len(pieces)
    assert "No subgraphs" in text_of(tmp_path / "none.pdf")


@pytest.mark.parametrize("name", ["figure", "figure.docx", "pdf"])
def test_an_unknown_extension_lists_the_known_ones(name):
    with pytest.raises(dk.InputError, match=r"\.pdf, \.png, \.svg"):
        check_plot_path(name)


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def interrupted(figure, stream, **options):
        stream.write(b"half")
        raise KeyboardInterrupt

    path = tmp_path / "kept.png"
    path.write_bytes(b"old")
    monkeypatch.setattr(Figure, "savefig", interrupted)
    with pytest.raises(KeyboardInterrupt):
        save_plot(ring(AWKWARD), path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]
