"""The benchmark's figure: speed beside the peers, and growth on each shape."""

from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dkcs_gt.plot import COLOURS, GREY, INK, PAGE_WIDTH, paper_style

from .._script import write_figure
from .growth import LIMIT
from .speed import JOBS
from .tables import GROWTH_JOBS, growth


def write_benchmark_figure(measured: dict[str, Any], peers: dict[str, Any], folder: Path) -> None:
    with paper_style():
        figure = Figure(figsize=(PAGE_WIDTH, 3.3), layout="constrained")
        _draw_speed(figure.add_subplot(1, 2, 1), measured["speed"]["ratios"], peers["timings"])
        _draw_growth(figure.add_subplot(1, 2, 2), measured["growth"])
        write_figure(figure, folder, "benchmark")


def _draw_speed(ax: Axes, ratios: dict[str, float], timings: list[dict[str, Any]]) -> None:
    names = [job.name for job in JOBS]
    ax.plot([ratios[name] for name in names], range(len(names)), "o", ms=4, color=COLOURS[0], label="dkcs_gt", zorder=3)
    for language, marker, colour in (("C++", "s", COLOURS[1]), ("Python", "D", COLOURS[2])):
        for timed_out in (False, True):
            shown = [row for row in timings if (row["language"], row["timed_out"]) == (language, timed_out)]
            points = [row["ratio"] for row in shown], [names.index(row["job"]) for row in shown]
            label = None if timed_out else f"{language} peer"
            ax.plot(*points, ">" if timed_out else marker, ms=3.5, color=colour, label=label)
    ax.plot([], [], ">", ms=3.5, color=GREY, label="stopped unfinished")
    targets = [(job.target, row) for row, job in enumerate(JOBS) if job.target]
    ax.plot(*zip(*targets, strict=True), "|", ms=7, color=INK, label="target")
    ax.set(xscale="log", xlabel="time, in U", title="(a) Real graphs")
    _finish(ax, names)


def _draw_growth(ax: Axes, rows: list[dict[str, Any]]) -> None:
    shapes = list(dict.fromkeys(row["shape"] for row in rows))
    for offset, job, marker, colour in zip((-0.2, 0, 0.2), GROWTH_JOBS, "o^s", COLOURS[3:], strict=True):
        runs = [row for row in rows if row["job"] == job]
        heights = [shapes.index(row["shape"]) + offset for row in runs]
        ax.plot([growth(row) for row in runs], heights, marker, ms=3, color=colour, label=job)
    ax.axvline(LIMIT, color=INK, linewidth=0.8, label="target")
    ax.set(xlim=(0, None), xlabel="time at $10^6$ edges / time at $10^5$", title="(b) Growth")
    _finish(ax, shapes)


def _finish(ax: Axes, names: list[str]) -> None:
    ax.set_yticks(range(len(names)), names)
    ax.set_ylim(len(names) - 0.5, -0.5)
    ax.grid(axis="y", color="0.9", linewidth=0.5)
    ax.legend(loc="upper right", bbox_to_anchor=(1, -0.16), ncols=3, columnspacing=0.8, handletextpad=0.4)
