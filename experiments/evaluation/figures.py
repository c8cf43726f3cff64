"""The evaluation as figures: the methods against the optimum, and the profiles."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, NullLocator, StrMethodFormatter

from dkcs_gt.core._text import number
from dkcs_gt.plot import COLOURS, GREY, INK, PAGE_WIDTH, as_typed, draw_steps, paper_style

from .._script import write_figure
from .data import METHODS, Curve, Record, Score, method_name, short
from .runs import SHARES

# Shapes and dashes repeat what the colours say, for print in grey.
_COLOURS = (COLOURS[0], COLOURS[4], COLOURS[2], COLOURS[1], INK)
_DOTS: list[dict[str, Any]] = [
    {"color": colour, "marker": marker, "markersize": 3, "markeredgewidth": 0.5, "linestyle": "none"}
    for colour, marker in zip(_COLOURS, "os^Dv", strict=True)
]
_LINES: list[dict[str, Any]] = [
    {"color": colour, "linestyle": dashes, "linewidth": 1}
    for colour, dashes in zip(_COLOURS, ("-", "--", ":", "-.", "-"), strict=True)
]
_KINDS: dict[str, tuple[str, Any]] = {"vertex": (COLOURS[0], "-"), "edge": (COLOURS[1], "--")}
_SHARE = "k / largest feasible k"
_KEY_HEIGHT = 0.26  # inches


def write_figures(record: Record, folder: Path) -> None:
    with paper_style():
        write_figure(comparison(record), folder, "evaluation")
        if record.curves:
            write_figure(profiles(record), folder, "profiles")


def comparison(record: Record) -> Figure:
    """A row for unweighted graphs and one for weighted: density by k, density by guarantee, and time."""
    scores = record.scores()
    classes = sorted({score.facts.weighted for score in scores})
    key = [Line2D([], [], label=method_name(m), **_DOTS[at] | _LINES[at]) for at, m in enumerate(METHODS)]
    figure, grid = _page(len(classes), 3, 2.05, key)
    letters = iter("abcdef")
    for ax in grid[1:, 2]:
        ax.sharex(grid[0, 2])
    for weighted, row in zip(classes, grid, strict=True):
        groups = [[s for s in scores if (s.facts.weighted, s.method) == (weighted, m)] for m in METHODS]
        _by_k(row[0], groups)
        _by_guarantee(row[1], groups[:-1])
        _by_time(row[2], groups, record.conditions["time_limit"])
        for ax, subject in zip(row, ("median and range", "every run", "running time"), strict=True):
            ax.set_title(f"({next(letters)}) {'Weighted' if weighted else 'Unweighted'}: {subject}")
        for ax in row[:2]:
            ax.axhline(1, color=GREY, linewidth=0.4, zorder=0)
            ax.set(ylabel="density / optimum", ylim=(0, 1.05 * max(1, *(s.ratio for g in groups for s in g))))
    return figure


def profiles(record: Record) -> Figure:
    """A panel for each graph, with a curve for each kind of connectivity."""
    graphs = [f for f in record.ordered_graphs() if any(curve.graph == f.graph for curve in record.curves)]
    key: list[Any] = [
        Line2D([], [], color=c, linestyle=s, label=f"{kind} connectivity") for kind, (c, s) in _KINDS.items()
    ]
    if not all(all(curve.proved) for curve in record.curves):
        key.append(Patch(color=COLOURS[0], alpha=0.25, linewidth=0, label="unproved gap"))
    columns = min(len(graphs), 4)
    figure, grid = _page(-(-len(graphs) // columns), columns, 1.45, key)
    for at, (facts, ax) in enumerate(zip(graphs, grid.flat, strict=False)):
        _profile_panel(ax, [curve for curve in record.curves if curve.graph == facts.graph])
        as_typed(ax.set_title(facts.graph + (" (weighted)" if facts.weighted else "")))
        ax.set(xlabel=_SHARE if at + columns >= len(graphs) else "", ylabel="" if at % columns else "density")
    for ax in grid.flat[len(graphs) :]:
        ax.remove()
    return figure


def _page(rows: int, columns: int, row_height: float, key: list[Any]) -> tuple[Figure, Any]:
    """A grid of axes as wide as a page, under a legend."""
    height = rows * row_height + _KEY_HEIGHT
    figure = Figure(figsize=(PAGE_WIDTH, height))
    figure.set_layout_engine("constrained", rect=(0, 0, 1, 1 - _KEY_HEIGHT / height), hspace=0.06, wspace=0.04)
    figure.legend(handles=key, loc="upper center", ncol=len(key), borderaxespad=0.2, handlelength=2.6)
    return figure, figure.subplots(rows, columns, squeeze=False)


def _by_k(ax: Axes, groups: list[list[Score]]) -> None:
    for at, (scores, look) in enumerate(zip(groups, _DOTS, strict=True)):
        ratios: dict[float, list[float]] = {}
        for score in scores:
            share = score.run.k / score.facts.largest_k[score.run.connectivity]
            ratios.setdefault(SHARES[np.abs(np.array(SHARES) - share).argmin()], []).append(score.ratio)
        x = np.array(list(ratios)) + 0.03 * (at - len(groups) // 2)
        low, middle, high = np.array([np.quantile(values, (0, 0.5, 1)) for values in ratios.values()]).T
        ax.vlines(x, low, high, color=look["color"], linewidth=0.9)
        ax.plot(x, middle, **look)
    ax.set(xlabel=_SHARE, xticks=SHARES)


def _by_guarantee(ax: Axes, groups: list[list[Score]]) -> None:
    for scores, look in zip(groups, _DOTS, strict=False):
        x, y = np.array([(score.run.guarantee, score.ratio) for score in scores], np.float64).T
        ax.plot(x, y, markerfacecolor="none", **look)
    if ax.dataLim.x1 > 10 * ax.dataLim.x0:
        ax.set_xscale("log")
        ax.xaxis.set(major_formatter=StrMethodFormatter("{x:g}"), minor_locator=NullLocator())
    else:
        ax.set_xlim(0.8 * ax.dataLim.x0, 1.1 * ax.dataLim.x1)
    limits = ax.get_xlim()
    floor = np.geomspace(*limits, 100)
    ax.fill_between(floor, 0, floor, color=GREY, alpha=0.2, linewidth=0)
    ax.set(xlabel="guaranteed density / optimum", xlim=limits)
    if limits[0] > 0.1:
        ax.text(0.5, 0.1, "ruled out by the theorems", transform=ax.transAxes, ha="center", fontsize=7)


def _by_time(ax: Axes, groups: list[list[Score]], limit: float) -> None:
    for scores, look in zip(groups, _LINES, strict=True):
        # An exact run that reached the limit has not finished, so its curve ends below 100%.
        done = sorted(s.run.seconds for s in scores if s.proved or s.run.method != "exact")
        share = 100 * np.arange(len(done) + 1) / len(scores)
        if 0 < len(done) < len(scores):
            done, share = [*done, max(limit, done[-1])], np.append(share, share[-1])
        if done:
            ax.step([done[0], *done], share, where="post", **look)
    ax.axvline(limit, color=GREY, linewidth=0.4)
    ax.text(0.9 * limit, 6, f"time limit, {number(limit)} s", rotation=90, ha="right", fontsize=7, color=GREY)
    ax.set(xscale="log", xlabel="seconds", ylabel="runs finished (%)", ylim=(0, 105))
    ax.xaxis.set(major_formatter=StrMethodFormatter("{x:g}"), minor_locator=NullLocator())


def _profile_panel(ax: Axes, curves: list[Curve]) -> None:
    lines = []
    for curve in curves:
        k, density = np.array(curve.k), np.array(curve.density)
        bound = np.where(curve.proved, density, curve.upper_bound)
        lines.append(draw_steps(ax, k / k[-1], density, bound, *_KINDS[curve.connectivity])[0])
        lines[-1].set(marker="none", label=f"k ≤ {short(curve.k[-1])}")
    ax.legend(handles=lines, handlelength=1.5, handletextpad=0.4, labelspacing=0.2, borderpad=0.1)
    # At least a tenth of the density is in view, so that a flat profile looks flat.
    top = ax.dataLim.y1
    drop = max(top - ax.dataLim.y0, 0.1 * top)
    ax.set(xlim=(0, 1.02), xticks=(0, 0.5, 1), ylim=(max(top - 1.08 * drop, 0), top + 0.08 * drop))
    ax.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(StrMethodFormatter("{x:,g}"))
