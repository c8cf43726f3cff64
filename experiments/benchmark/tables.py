"""The benchmark's measurements as Markdown, for the terminal and for the marked places in its page."""

import re
from itertools import groupby
from typing import Any

from .._tables import Column, as_markdown
from .growth import LIMIT
from .speed import JOBS, ROUTINES

GROWTH_JOBS = ("densest", "components", "optimum")


def growth(row: dict[str, Any], field: str = "seconds") -> float:
    return row[field][1] / row[field][0]


def peer_text(entry: dict[str, Any]) -> str:
    """A time-out gives only a lower bound."""
    return f"{entry['peer']} {'> ' * entry['timed_out']}{_ratio(entry['ratio'])}"


def tables(record: dict[str, Any], peers: dict[str, Any]) -> dict[str, str]:
    measured = {part: entry["measured"] for part, entry in record.items()}
    written = {"conditions": _conditions(record), "commands": "".join(f"- {line}\n" for line in _commands(measured))}
    if "speed" in measured:
        ratios = measured["speed"]["ratios"]
        written["speed"] = _speed(ratios, peers["timings"])
        written["routines"] = "".join(f"- {job.name}: {_ratio(ratios[job.name])} U\n" for job in ROUTINES)
    if "growth" in measured:
        written["growth"] = _growth(measured["growth"])
    return written


def with_tables(page: str, written: dict[str, str]) -> str:
    """Replace what stands between each ``<!-- name -->`` and the next ``<!-- end -->``."""

    def fill(match: re.Match[str]) -> str:
        return f"<!-- {match[1]} -->\n{written.get(match[1], match[2])}<!-- end -->"

    return re.sub(r"<!-- (\w+) -->\n(.*?)<!-- end -->", fill, page, flags=re.DOTALL)


def _ratio(value: float) -> str:
    return f"{value:,.0f}" if value >= 20 else f"{value:.1f}" if value >= 2 else f"{value:.2f}"


def _conditions(record: dict[str, Any]) -> str:
    def text(entry: dict[str, Any]) -> str:
        return f"{entry['hardware']}; " + ", ".join(map(" ".join, entry["versions"].items()))

    return "".join(f"Measured on {line}.\n" for line in dict.fromkeys(map(text, record.values())))


def _speed(ratios: dict[str, float], timings: list[dict[str, Any]]) -> str:
    def others(job: str, language: str) -> str:
        entries = [entry for entry in timings if (entry["job"], entry["language"]) == (job, language)]
        return "; ".join(map(peer_text, entries))

    columns = [Column("Job", align="l"), Column("Target"), Column("dkcs_gt")]
    columns += [Column("C++ peer", align="l"), Column("From Python", align="l")]
    rows = [
        [job.name, f"{job.target or ''}", _ratio(ratios[job.name]), others(job.name, "C++"), others(job.name, "Python")]
        for job in JOBS
    ]
    return as_markdown(columns, rows)


def _growth(rows: list[dict[str, Any]]) -> str:
    lines = []
    for shape, group in groupby(rows, lambda row: row["shape"]):
        runs = list(group)
        worst = {job: max(growth(row) for row in runs if row["job"] == job) for job in GROWTH_JOBS}
        memory = max(growth(row, "bytes") for row in runs)
        over = ", ".join(f"{job} {factor:.1f}×" for job, factor in worst.items() if factor > LIMIT)
        copying = growth(runs[0], "get_edges_seconds")
        slowest = max(row["seconds"][1] for row in runs)
        verdict = f"**over** for {over}" if over else f"at most {max(worst.values()):.1f}×"
        context = f"Slowest call {slowest:.2f} s; `get_edges` grows {copying:.0f}×."
        lines.append(f"- {shape}: memory {memory:.1f}×, time {verdict}. {context}\n")
    return "".join(lines)


def _commands(measured: dict[str, Any]) -> list[str]:
    def cost(*runs: dict[str, Any]) -> str:
        return f"{max(run['seconds'] for run in runs):.2f} s and {max(run['bytes'] for run in runs) / 1e6:,.0f} MB"

    lines = []
    if "speed" in measured:
        lines.append(
            f"Reading web-NotreDame takes {measured['speed']['reading']:.1f} times as long as `numpy.loadtxt`."
        )
    if commands := measured.get("commands"):
        lines += [
            f"`dkcs --help`: {cost(commands['help'])}.",
            f"`dkcs solve lesmis -k 5`: {cost(commands['lesmis'])}.",
            f"`dkcs densest` on web-NotreDame: {cost(commands['densest'])}.",
            "`dkcs solve` on web-NotreDame, with each method and kind at k = 2, 20 and 155: "
            f"at most {cost(*commands['solves'].values())}.",
        ]
    for run in filter(None, map(measured.get, ("scale", "huge"))):
        lines.append(
            f"`dkcs solve -k 20` on a generated file of {run['num_vertices']:,} vertices and {run['num_edges']:,} "
            f"edges: `{run['status']}` in {cost(run)}, or {run['bytes'] / run['num_edges']:.0f} bytes an edge."
        )
    return lines
