"""All the robust groups of a network, densest first."""

from ..connectivity._kinds import Kind
from ..core._options import Connectivity, Merge, checked_count, checked_k, checked_max_size
from ..exact._modules import ModuleSolver
from ..results._modules import Modules
from ._clock import Clock, Reporter
from ._graphs import GraphLike, Weight, network_of
from ._instance import Instance
from ._results import modules_of


def modules(
    g: GraphLike,
    k: float,
    *,
    connectivity: Connectivity = "vertex",
    count: int | None = None,
    max_size: int | None = None,
    time_limit: float | None = 60.0,
    weight: Weight = "weight",
    merge: Merge | None = None,
    progress: Reporter = None,
) -> Modules:
    """The densest k-connected subgraph, then the densest of what is left without its vertices, and so on.

    The arguments are those of :func:`densest_k_connected`, and ``count`` is the most modules to find.
    ``time_limit`` is for all of them. A module that is hard to prove does not hold up the others: it comes
    back as ``feasible``, with its bound.

    Returns:
        :class:`Modules`, a sequence of :class:`Solution`. It is empty if no subgraph is k-connected.

    Cost:
        About one exact solve for each module, on the maximal k-connected subgraph that it lies in.

    Raises:
        Interrupted: on Ctrl-C. Its ``result`` holds the modules so far.

    >>> import dkcs_gt as dk
    >>> found = dk.modules(dk.read_graph("lesmis"), k=3)
    >>> [len(module) for module in found], found.complete
    ([12, 8, 6, 6], True)
    >>> found.of("Fantine") is found[1]
    True
    """
    level, clock = checked_k(k, connectivity), Clock(time_limit, progress)
    most, size = checked_count("count", count, 1), checked_max_size(max_size)
    instance = Instance(network_of(g, weight, merge), Kind(connectivity))
    solver = ModuleSolver(instance.problem(level, size, clock.deadline), most)

    def result(notes: list[str]) -> Modules:
        ranking = solver.ranking
        unproved = not all(module.proof for module in ranking.modules)
        return modules_of(instance, level, size, ranking, notes + solver.notes if unproved else notes)

    return clock.watch(instance, solver, result)
