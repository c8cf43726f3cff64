"""Dual networks: the reference questions beside HiGHS."""

from functools import partial

import dkcs_gt as dk

from ..dual import NAMES
from ..expected import lines, pair_of
from .highs import dual_by_highs
from .timing import Row, timed

TIME_LIMIT = 20


def measure_dual() -> list[Row]:
    """Rows with the fields of those for the size limit, but for ``max_size``."""
    rows = []
    for line in lines("dual"):
        (g, h), k = pair_of(line), line["k"]
        seconds, best = timed(partial(dk.densest_k_connected, g, k, connected_in=h, time_limit=TIME_LIMIT))
        theirs, (density, proved) = timed(partial(dual_by_highs, g, h, k, TIME_LIMIT))
        ours = {"seconds": seconds, "density": best.density, "proved": best.status == "optimal", "gap": best.gap}
        highs = {"seconds": theirs, "density": density, "proved": proved}
        rows.append({"graph": NAMES[line["graph"]], "k": k, **ours, "highs": highs})
    return rows
