"""A result whose summary and JSON wait only so long for its connectivities."""

from dataclasses import replace
from typing import TypeVar

from ._subgraph import Subgraph

Found = TypeVar("Found", bound=Subgraph)


def with_patience(found: Found, seconds: float) -> Found:
    """A copy that waits this long for each, and knows all that ``found`` knows. ``found`` stays as it is."""
    region = object.__new__(type(found._region))  # copy.copy would leave the graph behind, as a pickle does
    vars(region).update(vars(found._region))
    twin = replace(found, _region=region)
    region.patience = seconds  # only now, since a new solution may set its own
    return twin
