"""A solver that is run a slice at a time, beside others."""

from ._rounding import Solver


class Task:
    """``work`` counts passes over an edge, so that the order of the slices does not depend on the clock."""

    def __init__(self, solver: Solver) -> None:
        self.solver, self._steps = solver, solver.steps()
        self.work = 0
        self.finished = False

    def advance(self, work: int) -> None:
        """Go on until that much more work is done, or the solver ends."""
        goal = self.work + work
        for done in self._steps:
            self.work += done
            if self.work >= goal:
                return
        self.finished = True
