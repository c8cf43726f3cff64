"""Stage 3: branch and bound on single vertices, in two lanes.

Invariant: if some k-connected set is denser than the incumbent, then an open node holds an optimum.
The lanes meet after equal amounts of work, counted in passes over an edge and not in seconds, to
share their best answers and nodes. So a run takes the same course on one core as on two.
"""

import itertools
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from ..core._stop import side_by_side
from ._incumbent import Candidate, Incumbent
from ._lane import Lane
from ._node import Node

# Between meetings, each lane has time for a few nodes.
_SLICE_PASSES = 1000
_SHORTEST_SLICE = 1_000_000
_LONGEST_SLICE = 20_000_000
_SHARED_NODES = 16
_THREADED_EDGES = 3000  # on smaller graphs the lanes would only wait for Python's lock


class Search:
    def __init__(self, incumbent: Incumbent, candidates: Sequence[Candidate]) -> None:
        self._incumbent = incumbent
        self._lanes = Lane(incumbent), Lane(incumbent)
        edges = max(candidate.graph.num_edges for candidate in candidates)
        self._threaded = edges >= _THREADED_EDGES
        self._slice = min(_SLICE_PASSES * edges + _SHORTEST_SLICE, _LONGEST_SLICE)
        self._deal([Node.first(candidate) for candidate in candidates])

    @property
    def bound(self) -> Fraction:
        """No k-connected set is denser."""
        return max(self._incumbent.density, *(lane.bound for lane in self._lanes))

    def steps(self) -> Iterator[int]:
        """Search to the end, yielding the work done between meetings."""
        lanes = self._lanes
        while busy := [lane for lane in lanes if not lane.idle]:
            before = sum(lane.work for lane in lanes)
            for lane in lanes:
                lane.incumbent.offer(self._incumbent.best)
            if len(busy) == 1:
                busy[0].advance(1)  # the other lane waits for its first child
            elif self._threaded:
                side_by_side(*(partial(lane.advance, self._slice) for lane in lanes))
            else:
                for lane in lanes:
                    lane.advance(self._slice)
            for lane in lanes:
                self._incumbent.offer(lane.incumbent.best)
            self._deal([node for lane in lanes for node in lane.take(_SHARED_NODES)])
            yield sum(lane.work for lane in lanes) - before

    def _deal(self, nodes: list[Node]) -> None:
        hungry_first = sorted(self._lanes, key=lambda lane: not lane.idle)
        for node, lane in zip(sorted(nodes, key=lambda node: -node.ceiling), itertools.cycle(hungry_first)):
            lane.push(node)
