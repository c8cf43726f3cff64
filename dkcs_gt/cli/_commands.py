"""What each command asks of the library, and what is done with the answer."""

import json
import time
from argparse import Namespace
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any

import dkcs_gt as dk

from ..api._graphs import whole
from ..core._errors import Interrupted
from ..core._gt import Graph
from ..results._solution import Progress
from ..results._subgraph import Subgraph
from . import _reports
from ._files import check_targets, load_result, save_subgraph
from ._plotting import save_picture
from ._reading import load_graph
from ._reports import Report
from ._signals import interrupt_after
from ._terminal import Terminal

_SECONDS_AFTER_INTERRUPT = 0.4  # for an answer's connectivity numbers
_SECONDS_BEFORE_PROGRESS = 0.5


@dataclass
class _Job:
    """One command on one graph."""

    options: Namespace
    terminal: Terminal
    g: Graph
    interrupted: bool = False

    def info(self) -> Report:
        return _reports.info(whole(self.g))

    def densest(self) -> Report:
        found = dk.densest_subgraph(self.g, method=self.options.method)
        title = "Dense subgraph by greedy peeling" if self.options.method == "greedy" else "Densest subgraph"
        return _reports.subgraph(title, self._measured(found))

    def solve(self) -> Report:
        found = self._stoppable(dk.densest_k_connected, "k", "method", "gamma")
        return _reports.solution(self._measured(found))

    def components(self) -> Report:
        k, connectivity = self.options.k, self.options.connectivity
        found = dk.k_connected_subgraphs(self.g, k, connectivity=connectivity)
        return _reports.components(found, found[0] if found else whole(self.g), k, connectivity)

    def connectivity(self) -> Report:
        return _reports.connectivity(whole(self.g))

    def mader(self) -> Report:
        found = dk.mader_subgraph(self.g, connectivity=self.options.connectivity)
        return _reports.subgraph("Mader subgraph", self._measured(found))

    def most_connected(self) -> Report:
        found = dk.most_connected_subgraph(self.g, connectivity=self.options.connectivity)
        return _reports.subgraph(f"Most highly {self.options.connectivity}-connected subgraph", self._measured(found))

    def profile(self) -> Report:
        return _reports.profile(self._stoppable(dk.profile))

    def verify(self) -> Report:
        from .._verify import verify

        return _reports.verification(verify(self.g, self.options.claimed))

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
            self.terminal.progress(_reports.progress(progress))

    def _measured(self, found: Subgraph) -> Any:
        """The subgraph with its connectivities computed, or ``None`` where Ctrl-C leaves no time."""
        unknown = {"cut", "edge_connectivity", "separator", "vertex_connectivity"}
        try:
            with interrupt_after(_SECONDS_AFTER_INTERRUPT) if self.interrupted else nullcontext():
                for name in sorted(unknown):
                    getattr(found, name)
                    unknown.remove(name)
        except KeyboardInterrupt:
            self.interrupted = True
            return type("Unmeasured", (type(found),), dict.fromkeys(unknown))(**vars(found))
        return found


def run(options: Namespace, terminal: Terminal) -> int:
    """Carry out a command, and give its exit status."""
    check_targets(options, options.graph)
    if options.command == "verify":
        options.claimed = load_result(options.result)
    began = time.perf_counter()
    job = _Job(options, terminal, load_graph(options, terminal))
    check_targets(options, job.g)  # only now is a data set's file known
    loaded = time.perf_counter()
    report: Report = getattr(job, options.command.replace("-", "_"))()
    if options.command != "info" and not job.interrupted:
        terminal.note(f"{loaded - began:.2f} s to read, {time.perf_counter() - loaded:.2f} s to compute")
    lines = [json.dumps(report.fields(), allow_nan=False)] if options.json else report.lines
    terminal.write("\n".join(lines) + "\n")

    for path, save, content in (
        (options.output, save_subgraph, report.subgraph),
        (options.plot, partial(save_picture, options=options), None if job.interrupted else report.picture),
    ):
        if path is not None and content is not None:
            save(content, path, terminal)
        elif path is not None:
            terminal.warn(f"{path} was not written: {'no time to draw' if job.interrupted else 'no subgraph'}")
    if job.interrupted:
        raise KeyboardInterrupt
    return 0 if report.answered else 1
