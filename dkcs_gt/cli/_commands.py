"""What each command asks of the library, and what is done with the answer."""

import json
import math
import os
import time
from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import dkcs_gt as dk

from ..api._graphs import whole
from ..core._errors import Interrupted
from ..core._jit import clock
from ..io import write_graph
from ..results._solution import PATIENCE_AFTER_A_LIMIT, Progress
from ..results._subgraph import Subgraph
from . import _reports
from ._files import check_targets, load_result
from ._hint import check_around, largest_k, too_small_a_limit
from ._members import save_members
from ._plotting import check_plot_options, save_picture
from ._reading import load_graph
from ._reports import Report
from ._terminal import Terminal

Found = TypeVar("Found", bound=Subgraph)

_SECONDS_AFTER_INTERRUPT = 0.2  # for each of an answer's connectivities
_SECONDS_BEFORE_PROGRESS = 0.5


@dataclass
class _Job:
    """One command on one graph."""

    options: Namespace
    terminal: Terminal
    g: Subgraph
    interrupted: bool = False

    def info(self) -> Report:
        return _reports.info(self.g)

    def densest(self) -> Report:
        if self.options.method == "lp":
            self.terminal.progress("solving the linear program")
        found = dk.densest_subgraph(self.g, method=self.options.method)
        title = "Dense subgraph by greedy peeling" if self.options.method == "greedy" else "Densest subgraph"
        return _reports.subgraph(title, self._measured(found))

    def solve(self) -> Report:
        deadline = clock() + (self.options.time_limit if self.options.method == "exact" else math.inf)
        found = self._stoppable(dk.densest_k_connected, "k", "method", "gamma", "max_size")
        hint = self._hint(in_summary=True) if found.status == "infeasible" else None
        return _reports.solution(self._measured(found, max(deadline - clock(), 0) + PATIENCE_AFTER_A_LIMIT), hint)

    def modules(self) -> Report:
        found = self._stoppable(dk.modules, "k", "count", "max_size")
        hint = self._hint(in_summary=True) if found.complete and not found else None
        return _reports.modules(found, self.options.around, hint)

    def blocks(self) -> Report:
        return _reports.blocks(dk.cohesive_blocks(self.g, connectivity=self.options.connectivity), self.options.around)

    def components(self) -> Report:
        k, connectivity = self.options.k, self.options.connectivity
        found = dk.k_connected_subgraphs(self.g, k, connectivity=connectivity)
        if not found:
            self._hint(in_summary=False)
        return _reports.components(found, self.g, k, connectivity)

    def connectivity(self) -> Report:
        return _reports.connectivity(self.g)

    def mader(self) -> Report:
        found = dk.mader_subgraph(self.g, connectivity=self.options.connectivity)
        return _reports.subgraph("Mader subgraph", self._measured(found))

    def most_connected(self) -> Report:
        found = dk.most_connected_subgraph(self.g, connectivity=self.options.connectivity)
        return _reports.subgraph(f"Most highly {self.options.connectivity}-connected subgraph", self._measured(found))

    def profile(self) -> Report:
        return _reports.profile(self._stoppable(dk.profile))

    def verify(self) -> Report:
        self.terminal.progress("checking the result")
        return _reports.verification(dk.verify(self.g, self.options.claimed))

    def _stoppable(self, solver: Any, *names: str) -> Any:
        """A solver's answer or, after Ctrl-C, its best so far."""
        arguments = {name: getattr(self.options, name) for name in (*names, "connectivity", "time_limit")}
        try:
            return solver(self.g, progress=self._show_progress, **arguments)
        except Interrupted as stop:
            if stop.result is None:
                raise
            self.interrupted = True
            return stop.result

    def _show_progress(self, progress: Progress) -> None:
        if progress.seconds >= _SECONDS_BEFORE_PROGRESS:
            self.terminal.progress(_reports.progress(progress), progress.seconds)

    def _measured(self, found: Found, patience: float = math.inf) -> Found:
        """The subgraph with those of its connectivities that the time limit and Ctrl-C leave time for."""
        self.terminal.progress("measuring the answer's connectivity")
        found._region.patience = _SECONDS_AFTER_INTERRUPT if self.interrupted else patience
        try:
            found._connectivities()
        except KeyboardInterrupt:
            self.interrupted = True
        found._region.patience = 0
        return found

    def _hint(self, in_summary: bool) -> str | None:
        """What to say of a k that is too large. It is returned for the summary, or else noted."""
        in_summary = in_summary and not self.options.json
        if self.interrupted or (self.options.quiet and not in_summary):
            return None
        k, connectivity, max_size = self.options.k, self.options.connectivity, getattr(self.options, "max_size", None)
        if connectivity == "vertex" and max_size is not None and max_size <= k:
            hint = too_small_a_limit(int(k), max_size)
        else:
            self.terminal.progress("looking for the largest feasible k")
            hint = largest_k(self.g, connectivity, max_size)
        if not in_summary:
            self.terminal.note(hint)
        return hint if in_summary else None


def run(options: Namespace, terminal: Terminal) -> int:
    """Carry out a command, and give its exit status."""
    check_targets(options, options.graph)
    if options.command == "verify":
        terminal.progress(_reading(options.result, "result"))
        options.claimed = load_result(options.result, options.graph)
    began = time.perf_counter()
    terminal.progress(_reading(options.graph, "graph"))
    g = load_graph(options, terminal)
    check_targets(options, g)  # only now is a data set's file known
    check_plot_options(options, g)
    loaded = time.perf_counter()
    terminal.progress("computing")
    job = _Job(options, terminal, whole(g))
    for label in getattr(options, "around", None) or ():
        check_around(job.g, label)  # an unknown one is refused before the solve
    report: Report = getattr(job, options.command.replace("-", "_"))()
    if options.command != "info" and not job.interrupted:
        terminal.note(f"{loaded - began:.2f} s to read, {time.perf_counter() - loaded:.2f} s to compute")
    lines = [json.dumps(report.fields(), allow_nan=False)] if options.json else report.lines
    terminal.write("\n".join(lines) + "\n")
    _save(job, report)
    if job.interrupted:
        raise KeyboardInterrupt
    return 0 if report.answered else 1


def _reading(path: str, what: str) -> str:
    """Nothing while the user types the input, since the line would be drawn over it."""
    return "" if path == "-" and os.isatty(0) else f"reading the {what}"


def _save(job: _Job, report: Report) -> None:
    options, terminal = job.options, job.terminal

    def wanted(path: str | None, content: object) -> bool:
        if path is not None and content is None:
            terminal.warn(f"{path} was not written: no subgraph")
        return path is not None and content is not None

    savers: list[tuple[str, Any, Callable[[Any, str], None]]] = [
        (options.output, report.graph, write_graph),
        (options.members, report.members, lambda members, path: save_members(members, path, job.g._region)),
    ]
    for path, content, save in savers:
        if wanted(path, content):
            terminal.progress("saving")
            save(content, path)
            terminal.note(f"saved {path}")
    if job.interrupted and options.plot is not None:
        terminal.warn(f"{options.plot} was not written: no time to draw")
    elif wanted(options.plot, report.picture):
        save_picture(report.picture, options.plot, terminal, options)
