"""A figure as wide as a page, with one key for all its panels."""

from typing import Any

from matplotlib.figure import Figure

from dkcs_gt.plot import PAGE_WIDTH, as_typed

_KEY_ROW, _KEY_MARGIN = 0.16, 0.08  # inches


def page(rows: int, columns: int, row_height: float, key: list[Any], key_columns: int = 5) -> tuple[Figure, Any]:
    """A grid of axes as wide as a page, under a legend."""
    key_height = _KEY_MARGIN + _KEY_ROW * -(-len(key) // key_columns)
    height = rows * row_height + key_height
    figure = Figure(figsize=(PAGE_WIDTH, height))
    figure.set_layout_engine("constrained", rect=(0, 0, 1, 1 - key_height / height), hspace=0.06, wspace=0.18 / columns)
    names = [handle.get_label() for handle in key]
    # The names go in afterwards, since a legend leaves out one that starts with an underscore.
    legend = figure.legend(
        key, [" "] * len(key), loc="upper center", ncol=min(len(key), key_columns), borderaxespad=0.2, handlelength=2.6
    )
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set_text(name)
        as_typed(text)
    return figure, figure.subplots(rows, columns, squeeze=False)
