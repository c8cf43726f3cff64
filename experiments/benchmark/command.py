"""Measure speed, growth and scale, and write benchmark.json with its tables and figure.

Run it on an idle machine. Parts that are not asked for keep their saved measurements.

    python -m experiments.benchmark                   speed, growth, commands and scale: about 5 minutes
    python -m experiments.benchmark --parts huge      10⁸ edges: 2 GB of disk and 10 GB of memory
    python -m experiments.benchmark --parts --docs    only redraw, and update docs/performance.md
"""

import json
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from dkcs_gt import InputError
from dkcs_gt._warm import warm_up

from .._environment import hardware, package_versions
from .._script import make_folder, note, parser_for, write_text
from .figure import write_benchmark_figure
from .growth import measure_growth
from .scale import measure_commands, measure_file
from .speed import measure_speed
from .tables import tables, with_tables

PARTS: dict[str, Callable[[], Any]] = {
    "speed": measure_speed,
    "growth": measure_growth,
    "commands": measure_commands,
    "scale": partial(measure_file, 685_000, 7_600_000),
    "huge": partial(measure_file, 10**7, 101_000_000),  # a few arcs repeat
}
PEERS = Path(__file__).with_name("peers.json")
PAGE = Path(__file__).parents[2] / "docs" / "performance.md"


def main(argv: Sequence[str] | None = None) -> int:
    parser = parser_for("benchmark", __doc__)
    parser.add_argument("--parts", nargs="*", choices=list(PARTS), help="what to measure")
    parser.add_argument("--docs", action="store_true", help="also put the tables in docs/performance.md")
    options = parser.parse_args(argv)
    make_folder(options.out)
    saved = options.out / "benchmark.json"
    record = json.loads(saved.read_text(encoding="utf-8")) if saved.exists() else {}
    for part in [name for name in PARTS if name != "huge"] if options.parts is None else options.parts:
        warm_up()
        note(f"Measuring: {part}")
        try:
            record[part] = {"hardware": hardware(), "versions": package_versions(), "measured": PARTS[part]()}
        except InputError as error:
            note(f"Skipped {part}: {error}")
            continue
        write_text(saved, json.dumps(record, indent=1) + "\n")

    measured = {part: entry["measured"] for part, entry in record.items()}
    peers = json.loads(PEERS.read_text(encoding="utf-8"))
    written = tables(record, peers)
    print(*written.values(), sep="\n")
    if "speed" in measured and "growth" in measured:
        write_benchmark_figure(measured, peers, options.out)
    if options.docs:
        write_text(PAGE, with_tables(PAGE.read_text(encoding="utf-8"), written))
    return 0
