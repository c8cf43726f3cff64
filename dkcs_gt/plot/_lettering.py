"""Text that appears as it was typed, in a font that has its characters, and never as a Type 3 font."""

import warnings
from collections.abc import Iterable
from functools import cache

import matplotlib
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.ft2font import FT2Font
from matplotlib.patheffects import Normal
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from ..core._text import printable
from ._style import GREY, SMALL_SIZE, TEXT_SIZE


def as_typed(text: Text) -> Text:
    """Make ``text`` literal: neither TeX nor mathtext reads it, and no character becomes an empty box.

    If its font lacks a character, another installed font is used. If none will do, the character is
    written as its escape, such as ``\\u6771``, with a warning.
    """
    text.set_usetex(False)
    text.set_parse_math(False)
    content = "\n".join(printable(line) for line in text.get_text().split("\n"))
    needed = {ord(character) for character in content} - {ord("\n")}
    own = _characters(font_manager.findfont(text.get_fontproperties()))
    if not needed <= own:
        other = next((path for path in _installed() if needed <= _characters(path)), None)
        if other is None:
            warnings.warn(
                "no installed font has all the characters of some labels, so they are drawn as escapes; "
                "install a font for their script, such as one of the Noto family",
                stacklevel=1,
            )
            content = "".join(c if ord(c) in own or c == "\n" else ascii(c)[1:-1] for c in content)
        else:
            text.set_fontproperties(font_manager.FontProperties(fname=other, size=text.get_fontsize()))
            # Fonts for large scripts are mostly CFF, which matplotlib cannot embed as TrueType.
            text.set_path_effects([Normal()])
    text.set_text(content)
    avoid_type3([text])
    return text


def avoid_type3(texts: Iterable[Text]) -> None:
    """Draw these as outlines if the settings would embed a Type 3 font, as matplotlib's defaults do."""
    if matplotlib.rcParams["pdf.fonttype"] == 3:
        for text in texts:
            if not text.get_path_effects():
                text.set_path_effects([Normal()])


def width_of(text: Text) -> float:
    """The width of one line, in points."""
    return text_to_path.get_text_width_height_descent(text.get_text(), text.get_fontproperties(), False)[0]


def set_heading(ax: Axes, title: str, details: str = "") -> None:
    """A title above the axes, and a smaller line under it."""
    pad = SMALL_SIZE + 7 if details else 5
    as_typed(ax.set_title(title, loc="left", fontsize=TEXT_SIZE, pad=pad))
    if details:
        place = {"xycoords": "axes fraction", "textcoords": "offset points"}
        as_typed(ax.annotate(details, (0, 1), (0, 4), fontsize=SMALL_SIZE, color=GREY, **place))  # type: ignore[arg-type]


@cache
def _characters(path: str) -> frozenset[int]:
    try:
        return frozenset(FT2Font(path).get_charmap())
    except (OSError, RuntimeError):  # matplotlib's list of fonts can outlive a font
        return frozenset()


def _installed() -> list[str]:
    """Font files, the plainest first. The Last Resort font claims every character and draws boxes."""
    fonts = [font for font in font_manager.fontManager.ttflist if "Last Resort" not in font.name]
    fonts.sort(key=lambda f: (f.style != "normal", f.weight != 400, f.name != "DejaVu Sans", f.fname))
    return [font.fname for font in fonts]
