"""The evaluation's graphs, and the rule by which k is chosen on each."""

import math
from argparse import Namespace

import dkcs_gt as dk
from dkcs_gt.cli._reading import load_graph
from dkcs_gt.cli._terminal import Terminal
from dkcs_gt.core._gt import Graph
from dkcs_gt.core._options import CONNECTIVITIES, Connectivity
from dkcs_gt.core._text import printable, rounded_down

from .._data import data_path
from .data import Facts

# A name in the tables, and its file in the registry or None for graph_tool.collection.
GRAPHS = {
    "football": None,
    "polblogs": None,
    "facebook": "facebook_combined.txt.gz",
    "email-Enron": None,
    "ca-AstroPh": "ca-AstroPh.txt.gz",
    "cit-HepPh": "cit-HepPh.txt.gz",
    "soc-Slashdot": "soc-Slashdot0902.txt.gz",
    "web-NotreDame": "web-NotreDame.txt.gz",
    "lesmis": None,
    "celegansneural": None,
    "netscience": None,
    "collins2007": "collins2007.txt",
    "hep-th": None,
    "cond-mat": None,
    "astro-ph": None,
    "STRING": "4932.protein.physical.links.v12.0.txt.gz",
}
_MERGE = {"celegansneural": "sum"}  # its arcs repeat with different weights
SHARES = (0.2, 0.4, 0.6, 0.8, 1.0)  # of the way from the largest free k to the largest feasible one


def read(name: str, flags: Namespace) -> Graph:
    """One of ``GRAPHS``, or else any file or data set, read with the command line's reading flags."""
    file = GRAPHS.get(name)
    source = {"graph": name if file is None else str(data_path(file)), "merge": flags.merge or _MERGE.get(name)}
    with Terminal() as terminal:  # which says what was read, guessed and dropped
        terminal.progress(f"reading {printable(name)}")
        g = load_graph(Namespace(**vars(flags) | source), terminal)
    if g.num_edges() == 0:
        raise dk.InputError("it has no edges")
    return g


def connectivity_of(subgraph: dk.Subgraph | None, kind: Connectivity) -> float:
    return getattr(subgraph, f"{kind}_connectivity", 0)


def describe(name: str, g: Graph) -> Facts:
    """All that the choice of k depends on. None of it comes from a method that is being compared."""
    densest = dk.densest_subgraph(g)
    parts = dk.k_connected_subgraphs(densest, 1)  # each component of a densest subgraph is one too
    free = {kind: max(connectivity_of(part, kind) for part in parts) for kind in CONNECTIVITIES}
    largest = {kind: connectivity_of(dk.most_connected_subgraph(g, connectivity=kind), kind) for kind in CONNECTIVITIES}
    return Facts(name, "weight" in g.edge_properties, g.num_vertices(), g.num_edges(), largest, free, densest.density)


def instances_of(facts: Facts, kind: Connectivity, own: list[float] | None) -> list[float]:
    """Those of a researcher's ``own`` values of k that some subgraph meets, or else the values of the rule."""
    largest = facts.largest_k[kind]
    if own:
        return [k for k in own if k <= float(f"{largest:.15g}") and (kind == "edge" or k == int(k))]
    return values_of_k(facts.free_k[kind], largest, whole=kind == "vertex" or not facts.weighted)


def values_of_k(free: float, largest: float, whole: bool) -> list[float]:
    """Half of the largest free k, and then k at each of ``SHARES``, rounded so that it is short and feasible.

    >>> values_of_k(3, 4, whole=True), values_of_k(7, 7, whole=True), values_of_k(1, 155, whole=True)
    ([2, 4], [4, 7], [1, 32, 63, 94, 125, 155])
    >>> values_of_k(2.5, 5.58333, whole=False)
    [1.25, 3.116, 3.733, 4.349, 4.966, 5.583]
    """
    values = [float(f"{k:.15g}") for k in (free / 2, *(free + share * (largest - free) for share in SHARES))]
    return sorted({math.ceil(k) if whole else float(rounded_down(k, 4)) for k in values})
