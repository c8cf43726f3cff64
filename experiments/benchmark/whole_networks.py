"""Questions about a whole network: its modules, its weighted blocks, and the profiles that are hardest to prove."""

import json
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import dkcs_gt as dk

from .graphs import path_of, paths_of, shuffled, small_components
from .timing import Row, run_command, timed

GRAPHS = (
    *("collins2007", "krogan2006", "gavin2006", "STRING-yeast"),
    *("facebook_combined", "ca-AstroPh", "cit-HepPh", "soc-Slashdot0902", "web-NotreDame"),
)
FOOD_WEB = "foodweb-baydry"


def measure_modules() -> list[Row]:
    collins, krogan, complexes = paths_of(("collins2007", "krogan2006", "CYC2008"))
    with tempfile.TemporaryDirectory() as folder:
        members, saved, table = (Path(folder, name) for name in ("m.csv", "m.graphml", "t.tex"))
        cost, output = run_command("modules", collins, "-k", 2, "--members", members, "-o", saved, "--json", repeats=3)
        flags = "--resamples", 100, "--reference", complexes, "--table", table, "--members", members
        assessing, assessed = run_command("modules", collins, "-k", 3, *flags, "--json")
    found, p_values = json.loads(output), [module["p_value"] for module in json.loads(assessed)["modules"]]
    outcome = _proved([module["status"] for module in found["modules"]], "modules", found["complete"])
    significant = f"{sum(p < 0.05 for p in p_values)} of {len(p_values)} modules significant"
    rows = [
        {"case": "collins2007, k = 2, from the shell, with two files written", "outcome": outcome} | cost,
        {"case": "collins2007, k = 3, from the shell, with 100 resamples", "outcome": significant} | assessing,
    ]
    questions = {
        "krogan2006, k = 2": partial(dk.modules, dk.read_graph(krogan), 2),
        "the same, with max_size=15": partial(dk.modules, dk.read_graph(krogan), 2, max_size=15),
        "10⁵ random components of 8 vertices, k = 3": partial(dk.modules, shuffled(*small_components(1_960_000)), 3),
    }
    for case, question in questions.items():
        seconds, listed = timed(question)
        outcome = _proved([module.status for module in listed], "modules", listed.complete)
        rows.append({"case": case, "seconds": seconds, "outcome": outcome})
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
    string = dk.read_graph(path_of("STRING-yeast"))
    food_web = dk.read_graph(path_of(FOOD_WEB), merge="sum")
    rows = []
    for name, g in (("STRING-yeast", string), (f"{FOOD_WEB}, with repeated pairs summed", food_web)):
        seconds, steps = timed(partial(dk.profile, g))
        outcome = _proved([step.status for step in steps], "steps")
        rows.append({"case": f"{name}: vertex profile", "seconds": seconds, "outcome": outcome})
    return rows


def _proved(statuses: Sequence[str], things: str, complete: bool = True) -> str:
    return f"{statuses.count('optimal'):,} of {len(statuses):,} {things} proved" + ", and more are left" * (
        not complete
    )
