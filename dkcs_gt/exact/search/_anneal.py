"""Local search for a dense set in which every degree is at least k. It proves nothing."""

import math
from fractions import Fraction

import numpy as np

from ...core._adjacency import weight_of
from ...core._jit import kernel
from ...core._stop import check_stop, stop_flag
from ...core._types import Floats, Integers, Mask, Vertices
from ._model import Model

_LEVELS = 0.1, 0.7  # between which y is rounded, for the first set
_HEATS = 0.02, 0.3  # between which the first temperature lies, in vertices' prices
_SLIGHT = 1e-3
_TICKETS = 8  # how much more often a vertex with more than a slight y is tried
_TRIES_PER_FINE = 64
_FINE_STEP = 0.05
_FINE_RANGE = 1e3  # the most by which the fine moves from 1/k, either way
_TRY_WORK = 16
_MULTIPLIER, _MODULUS = 48271, 2**31 - 1  # Park and Miller's generator


def anneal(model: Model, d: Fraction, y: Floats, seed: int, work: int) -> Mask:
    """Start from a rounding of ``y``, and give the best set seen, which is empty if none had the degrees."""
    graph, random = model.graph, np.random.default_rng(seed)
    chosen = y > random.uniform(*_LEVELS) * y.max()
    # Vertices that the relaxation leaves out are seldom worth a try.
    tickets = np.repeat(np.arange(graph.size, dtype=np.int32), np.where(y > _SLIGHT, _TICKETS, 1))
    heat = 10 ** random.uniform(*np.log10(_HEATS))
    arrays = graph.start, graph.head, graph.weight, model.arc_capacity
    best = _anneal(*arrays, model.k, float(d), chosen, tickets, heat, seed + 1, work, stop_flag())
    check_stop()
    return best


@kernel
def _anneal(
    start: Integers,
    head: Vertices,
    weight: Integers,
    capacity: Integers,
    k: int,
    d: float,
    chosen: Mask,
    tickets: Vertices,
    heat: float,
    random: int,
    work: int,
    stop: Mask,
) -> Mask:
    """Flip one vertex at a time, to raise w(S)/d − |S| − fine × (what the degrees lack of k).

    The fine rises while degrees are lacking and falls while none is, which holds the set at that border.
    """
    size = len(chosen)
    inward, degree = np.zeros(size, np.int64), np.zeros(size, np.int64)
    total = count = lacking = 0
    for v in range(size):
        for arc in range(start[v], start[v + 1]):
            inward[v] += weight_of(weight, arc) * chosen[head[arc]]
            degree[v] += weight_of(capacity, arc) * chosen[head[arc]]
        total += inward[v] * chosen[v]
        count += chosen[v]
        lacking += max(k - degree[v], 0) * chosen[v]
    total //= 2
    best, record = np.zeros(size, np.bool_), 0.0
    fine, done, tries = 1.0 / k, 0, 0
    while done < work and count and not stop[0]:
        if lacking == 0 and total > record * count:
            best, record = chosen.copy(), total / count
        tries += 1
        if tries % _TRIES_PER_FINE == 0:
            fine *= (1 + _FINE_STEP * min(_TRIES_PER_FINE / size, 1)) ** (1 if lacking else -1)
            fine = min(max(fine, 1 / (_FINE_RANGE * k)), _FINE_RANGE / k)
        random = random * _MULTIPLIER % _MODULUS
        v = tickets[random % len(tickets)]
        random = random * _MULTIPLIER % _MODULUS
        sign = -1 if chosen[v] else 1
        allowed = sign * (inward[v] / d - 1) - heat * (1 - done / work) * math.log(random / _MODULUS)
        change = sign * max(k - degree[v], 0)
        done += _TRY_WORK
        if fine * (change - (min(lacking, degree[v]) if sign > 0 else 0)) > allowed:
            continue
        for arc in range(start[v], start[v + 1]):
            u = np.uint32(head[arc])
            lack = k - degree[u]
            change += (max(lack - sign * weight_of(capacity, arc), 0) - max(lack, 0)) * chosen[u]
        done += start[v + 1] - start[v]
        if fine * change > allowed:
            continue
        chosen[v] = sign > 0
        total += sign * inward[v]
        count += sign
        lacking += change
        for arc in range(start[v], start[v + 1]):
            inward[head[arc]] += sign * weight_of(weight, arc)
            degree[head[arc]] += sign * weight_of(capacity, arc)
        done += start[v + 1] - start[v]
    return best
