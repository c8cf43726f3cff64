"""Our times beside the saved times of other codes, with where they are ahead and whether their answers agree."""

from typing import Any

from .._tables import Column, as_markdown
from .timing import Row, rounded

_MARKS = "†‡§¶"  # for the times from each machine but the main one
_LEAST_UNIT = 1e-3  # seconds; a shorter U is mostly the overhead of a call


def peer_seconds(timing: Row, peers: dict[str, Any]) -> float:
    """A peer's time on all its graphs. One that was stopped counts as the time-out, so the sum is a lower bound."""
    return sum(peers["time_out_seconds"] if seconds is None else seconds for seconds in timing["seconds"])


def beside_peers(jobs: list[Row], peers: dict[str, Any]) -> str:
    machines = dict.fromkeys(timing["hardware"] for timing in peers["timings"] if "hardware" in timing)
    marks = {machine: _MARKS[at] for at, machine in enumerate(machines)}

    def others(job: str) -> str:
        return "; ".join(
            f"{timing['peer']}{marks.get(timing.get('hardware'), '')} {'over ' * timing['timed_out']}"
            + _time(peer_seconds(timing, peers), timing["unit_seconds"])
            for timing in peers["timings"]
            if timing["job"] == job
        )

    columns = [Column("Job", align="l"), Column("Plain"), Column("Prepared"), Column("Peers", align="l")]
    rows = [
        [
            job["case"],
            *(_time(job[field], job["unit_seconds"]) for field in ("seconds", "prepared_seconds")),
            others(job["case"]),
        ]
        for job in jobs
    ]
    origins = [f"The peers' times are saved ones, from {peers['hardware']}."]
    origins += [f"Those marked {mark} are from {machine}." for machine, mark in marks.items()]
    return f"{as_markdown(columns, rows)}\n{' '.join(origins)}\n{_agreement(peers)}\n{_behind(jobs, peers)}"


def _time(seconds: float | None, unit: float) -> str:
    if seconds is None:
        return ""
    return f"{rounded(seconds)} s" + f" ({rounded(seconds / unit)} U)" * (unit >= _LEAST_UNIT)


def _agreement(peers: dict[str, Any]) -> str:
    differing = [f"{row['peer']} on {row['job']}" for row in peers["timings"] if False in row["same_answer"]]
    exceptions = f", except for {' and '.join(differing)}" if differing else ""
    return f"Every run that finished gave the same vertex sets as ours{exceptions}.\n"


def _behind(jobs: list[Row], peers: dict[str, Any]) -> str:
    """U varies from run to run too, so a peer that is ahead by either measure counts as ahead."""
    lines = []
    for job in jobs:
        for timing in peers["timings"]:
            theirs = peer_seconds(timing, peers) * min(1, job["unit_seconds"] / timing["unit_seconds"])
            if timing["job"] == job["case"] and not timing["timed_out"] and theirs < job["seconds"]:
                only_plain = job["prepared_seconds"] is not None and job["prepared_seconds"] <= theirs
                remark = " It beats our plain call, but not our prepared one." * only_plain
                lines.append(f"- {timing['peer']} on {job['case']}.{remark}\n")
    return "In seconds or in U, " + ("these peers are ahead:\n\n" + "".join(lines) if lines else "no peer is ahead.\n")
