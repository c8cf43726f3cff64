"""Stage 3: branch and bound on single vertices, in two workers.

Invariant: if some k-connected set is denser than the incumbent, then an open node holds an optimum.
The workers meet after equal amounts of work, counted in passes over an edge and not in seconds, to
share their best answers and nodes. So a run takes the same course on one core as on two.
"""

import itertools
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from ...core._stop import side_by_side
from .._incumbent import Incumbent
from ._lead import Lead
from ._node import Node
from ._worker import Worker

# Between meetings, each worker has time for a few nodes.
_SLICE_PASSES = 1000
_SHORTEST_SLICE = 1_000_000
_LONGEST_SLICE = 20_000_000
_SHARED_NODES = 16
THREADED_EDGES = 1000  # on smaller graphs the workers would only wait for Python's lock


class Search:
    def __init__(
        self, incumbent: Incumbent, roots: Sequence[Node], memory: int, heuristics: bool, lead: Lead | None = None
    ) -> None:
        self._incumbent, self._earlier = incumbent, lead
        self._workers = Worker(incumbent, memory // 2, heuristics), Worker(incumbent, memory // 2, heuristics)
        edges = max(root.root.num_edges for root in roots)
        self._threaded = edges >= THREADED_EDGES
        self._slice = min(_SLICE_PASSES * edges + _SHORTEST_SLICE, _LONGEST_SLICE)
        self._deal([root if lead is None else lead.given_to(root) for root in roots])

    @property
    def lead(self) -> Lead | None:
        """From the largest root that has been worked on."""
        roots = [worker.root for worker in self._workers if worker.root is not None]
        return Lead.after(max(roots, key=lambda node: node.root.size), self._earlier) if roots else self._earlier

    @property
    def bound(self) -> Fraction:
        """No k-connected set is denser."""
        return max(self._incumbent.density, *(worker.bound for worker in self._workers))

    def steps(self) -> Iterator[int]:
        """Search to the end, yielding the work done between meetings."""
        workers = self._workers
        while busy := [worker for worker in workers if not worker.idle]:
            before = sum(worker.work for worker in workers)
            for worker in workers:
                worker.incumbent.offer(self._incumbent.best)
            if len(busy) == 1:
                busy[0].advance(1)  # the other worker waits for its first child
            elif self._threaded:
                side_by_side(*(partial(worker.advance, self._slice) for worker in workers))
            else:
                for worker in workers:
                    worker.advance(self._slice)
            for worker in workers:
                self._incumbent.learn_from(worker.incumbent)
            self._deal([node for worker in workers for node in worker.open.spare(_SHARED_NODES)])
            yield sum(worker.work for worker in workers) - before

    def _deal(self, nodes: list[Node]) -> None:
        hungry_first = sorted(self._workers, key=lambda worker: not worker.idle)
        for node, worker in zip(sorted(nodes, key=lambda node: -node.ceiling), itertools.cycle(hungry_first)):
            worker.open.push(node)
