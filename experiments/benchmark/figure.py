"""The benchmark's figure, in seconds: beside the peers, beside HiGHS under a size limit, and growth on each shape."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator
from matplotlib.transforms import ScaledTranslation

import dkcs_gt as dk
from dkcs_gt.plot import COLOURS, GREY, PAGE_WIDTH

from .._script import write_figure
from .growth import SIZES
from .peers import peer_seconds
from .tables import slowest_by_shape
from .timing import Row

PARTS = ("speed", "limit", "growth")
_OURS, _PEER = COLOURS[0], COLOURS[5]
_KEY_DROP = 0.33  # inches below the axes
_LINE_OFFSET = 0.21  # rows
_NAME_SPAN = 10  # the factor in seconds that a name covers
_DOT: dict[str, Any] = {"marker": "o", "ms": 4, "ls": ""}
_SQUARE: dict[str, Any] = _DOT | {"marker": "s"}
_STOPPED: dict[str, Any] = _DOT | {"marker": ">"}
_TICK: dict[str, Any] = _DOT | {"marker": "|"}


def write_benchmark_figure(measured: dict[str, Any], peers: dict[str, Any], folder: Path) -> None:
    with dk.figure_style():
        figure = Figure(figsize=(PAGE_WIDTH, 7.4), layout="constrained")
        grid = figure.add_gridspec(2, 1, height_ratios=(2, 1))
        above, below = (figure.add_subfigure(grid[row]) for row in range(2))
        _draw_speed(above.subplots(), measured["speed"]["jobs"], peers)
        left, right = below.subplots(1, 2)
        _draw_size_limit(left, measured["limit"])
        _draw_growth(right, measured["growth"])
        write_figure(figure, folder, "benchmark")


def _draw_speed(ax: Axes, jobs: list[Row], peers: dict[str, Any]) -> None:
    """Each job has two lines, ours above the peers', so that no name can cover one of our markers."""
    lines = [row - _LINE_OFFSET for row in range(len(jobs))]
    ax.plot([job["seconds"] for job in jobs], lines, color=_OURS, label="dkcs_gt", zorder=3, **_DOT)
    prepared = [job["prepared_seconds"] for job in jobs]
    ax.plot(prepared, lines, color=_OURS, mfc="white", label="dkcs_gt, prepared graph", **_DOT)
    for row, job in enumerate(jobs):
        # Peers that stopped at the same time share a marker.
        names: dict[tuple[float, bool], list[str]] = {}
        for timing in peers["timings"]:
            if timing["job"] == job["case"]:
                names.setdefault((peer_seconds(timing, peers), timing["timed_out"]), []).append(timing["peer"])
        next_marker = math.inf
        for (seconds, stopped), named in sorted(names.items(), reverse=True):
            at, side = (seconds, row + _LINE_OFFSET), 1 if next_marker > _NAME_SPAN * seconds else -1
            ax.plot(*at, color=_PEER, **_STOPPED if stopped else _SQUARE)
            place: dict[str, Any] = {"ha": "left" if side > 0 else "right", "va": "center"}
            ax.annotate(", ".join(named), at, (4 * side, 0), textcoords="offset points", size=6.5, **place)
            next_marker = seconds
    ax.plot([], [], color=_PEER, label="peer (saved time)", **_SQUARE)
    ax.plot([], [], color=_PEER, label="peer, stopped unfinished", **_STOPPED)
    _finish(ax, [job["case"] for job in jobs], "(a) Real graphs: the sum over three, unless one is named", 4)
    ax.set_xlim(right=ax.get_xlim()[1] * _NAME_SPAN)


def _draw_size_limit(ax: Axes, rows: list[Row]) -> None:
    for name, colour, marker, offset, runs in (
        ("dkcs_gt", _OURS, _DOT, -_LINE_OFFSET, rows),
        ("HiGHS", _PEER, _SQUARE, _LINE_OFFSET, [row["highs"] for row in rows]),
    ):
        ax.plot([], [], color=colour, label=name, **marker)
        for at, run in enumerate(runs):
            ax.plot(run["seconds"], at + offset, color=colour, **marker if run["proved"] else _STOPPED)
    ax.plot([], [], color=GREY, label="no proof", **_STOPPED)
    _finish(ax, [f"{row['graph']}, size {row['max_size']}" for row in rows], "(b) A proof under a size limit", 3)


def _draw_growth(ax: Axes, rows: list[Row]) -> None:
    slowest = slowest_by_shape(rows)
    times = list(zip(*(run["seconds"] for run in slowest.values()), strict=True))
    ax.hlines(range(len(slowest)), *times, color=_OURS, linewidth=0.8)
    for size, seconds, marker in zip(SIZES, times, (_TICK, _DOT), strict=True):
        ax.plot(seconds, range(len(slowest)), color=_OURS, label=f"{size:,} edges", **marker)
    _finish(ax, slowest, "(c) The slowest call on each shape", key_columns=2)


def _finish(ax: Axes, names: Iterable[str], title: str, key_columns: int) -> None:
    labels = list(names)
    ax.set(xscale="log", xlabel="seconds", title=title, ylim=(len(labels) - 0.5, -0.5))
    ax.xaxis.set(
        major_locator=LogLocator(numticks=10),
        minor_locator=NullLocator(),
        major_formatter=FuncFormatter(lambda seconds, _: f"{seconds:g}"),
    )
    ax.set_yticks(range(len(labels)), labels)
    ax.tick_params(axis="y", length=0)
    for row in range(0, len(labels), 2):
        ax.axhspan(row - 0.5, row + 0.5, color="0.96", linewidth=0, zorder=0)
    ax.grid(axis="x", color="0.88", linewidth=0.5)
    ax.set_axisbelow(True)
    below_label = ax.transAxes + ScaledTranslation(0, -_KEY_DROP, ax.figure.dpi_scale_trans)
    ax.legend(
        loc="upper right",
        bbox_to_anchor=(1, 0),
        bbox_transform=below_label,
        ncols=key_columns,
        columnspacing=0.6,
        handletextpad=0.1,
    )
