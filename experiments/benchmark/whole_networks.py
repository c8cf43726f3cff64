"""Questions about a whole network: its modules, its weighted blocks, and the profiles that are hardest to prove."""

import json
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import dkcs_gt as dk

from .graphs import path_of
from .timing import Row, run_command, timed

GRAPHS = (
    *("collins2007", "krogan2006", "gavin2006", "STRING-yeast"),
    *("facebook_combined", "ca-AstroPh", "cit-HepPh", "soc-Slashdot0902", "web-NotreDame"),
)
FOOD_WEB = "foodweb-baydry"


def measure_modules() -> list[Row]:
    paths = {name: path_of(name) for name in GRAPHS}
    with tempfile.TemporaryDirectory() as folder:
        files = "--members", Path(folder, "m.csv"), "-o", Path(folder, "m.graphml")
        cost, output = run_command("modules", paths["collins2007"], "-k", 2, *files, "--json", repeats=3)
    found = json.loads(output)
    outcome = _proved([module["status"] for module in found["modules"]], "modules", found["complete"])
    rows = [{"case": "collins2007: all at k = 2, from the shell, with both files written", "outcome": outcome} | cost]
    for name, path in paths.items():
        seconds, first = timed(partial(dk.modules, dk.read_graph(path), 5, count=10))
        outcome = _proved([module.status for module in first], "modules", first.complete or len(first) == 10)
        rows.append({"case": f"{name}: the first ten at k = 5", "seconds": seconds, "outcome": outcome})
    return rows


def measure_weighted_blocks() -> list[Row]:
    rows = []
    for name in ("collins2007", "STRING-yeast"):
        cost, output = run_command("blocks", path_of(name), "--connectivity", "edge", "--json", repeats=3)
        outcome = f"{len(json.loads(output)['blocks']):,} blocks"
        rows.append({"case": f"{name}: weighted edge blocks, from the shell", "outcome": outcome} | cost)
    return rows


def measure_hard_cases() -> list[Row]:
    """Each runs once, with the default time limit."""
    string, astro = (dk.read_graph(path_of(name)) for name in ("STRING-yeast", "ca-AstroPh"))
    food_web = dk.read_graph(path_of(FOOD_WEB), merge="sum")
    rows = []
    for name, g in (("STRING-yeast", string), (f"{FOOD_WEB}, with repeated pairs summed", food_web)):
        seconds, steps = timed(partial(dk.profile, g))
        outcome = _proved([step.status for step in steps], "steps")
        rows.append({"case": f"{name}: vertex profile", "seconds": seconds, "outcome": outcome})
    seconds, found = timed(partial(dk.modules, astro, 5))
    outcome = _proved([module.status for module in found], "modules", found.complete)
    return [*rows, {"case": "ca-AstroPh: all modules at k = 5", "seconds": seconds, "outcome": outcome}]


def _proved(statuses: Sequence[str], things: str, complete: bool = True) -> str:
    return f"{statuses.count('optimal'):,} of {len(statuses):,} {things} proved" + ", and more are left" * (
        not complete
    )
