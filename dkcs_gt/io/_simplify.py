"""From the records of any format to a simple graph, by the user's choices."""

from dataclasses import replace

import numpy as np

from ..core._errors import InputError
from ..core._records import simplify
from ..core._text import counted, number, quoted
from ._attributes import edge_positions, merged
from ._listing import NEGATIVE_ADVICE, Listing, Request
from ._vocabulary import listed


def simplified(listing: Listing, request: Request, merge: str | None) -> Listing:
    """Each edge once. What is dropped or merged on the way is added to the notes."""
    dropped: list[str] = []
    listing = _without_negatives(_without_missing(listing, request, dropped), request, dropped)
    notes, weights, least = request.notes, listing.weight, request.min_weight
    if weights is None and merge == "sum" and request.weight is not None:
        weights = np.ones(len(listing.source))
        notes.append("each weight counts a pair's records")
    edges = simplify(listing.source, listing.target, weights, merge, listing.labels.__getitem__, signed=request.signed)
    dropped += [
        counted(count, name) for count, name in ((edges.loops, "self-loop"), (edges.zeros, "zero weight")) if count
    ]
    simple = replace(listing, source=edges.low, target=edges.high, weight=edges.weight, edge_attributes={})
    if least is not None:
        if edges.weight is None:
            raise InputError("--min-weight needs weights, and the file has none")
        keep = edges.weight >= float(least)
        dropped.append(f"{counted(int((~keep).sum()), 'edge')} lighter than {number(least)}")
        simple = simple.records(keep)
    if edges.repeats:
        how = f" by {merge}" if merge and weights is not None else ""
        notes.append(f"{counted(edges.repeats, 'repeated or reversed record')} merged{how}")
    if dropped:
        notes.append(f"dropped {', '.join(dropped)}")
    if listing.edge_attributes:
        edge = edge_positions(listing.source, listing.target, simple.source, simple.target)
        edge = edge if weights is None else np.where(weights == 0, -1, edge)
        simple.edge_attributes, disputed = merged(listing.edge_attributes, edge, len(simple.source))
        notes += [f"no value of {listed(disputed, 5)} where a pair's records disagree"] if disputed else []
    return simple


def _without_missing(listing: Listing, request: Request, dropped: list[str]) -> Listing:
    if not request.missing:
        return listing
    labels = listing.labels.tolist() if isinstance(listing.labels, np.ndarray) else listing.labels
    real = ~np.fromiter(map(request.missing.__contains__, map(str, labels)), np.bool_, len(labels))
    kept = listing.vertices(real)
    if not real.all():
        dropped.append(f"{counted(len(listing.source) - len(kept.source), 'record')} with a missing end")
    return kept


def _without_negatives(listing: Listing, request: Request, dropped: list[str]) -> Listing:
    """Negative weights stay only where a threshold will drop them after merging."""
    if listing.weight is None:
        if request.negative is not None and "matrix" not in listing.kind:
            request.doubts.append("no weights were found, so none is negative; name their column with --weight")
        return listing
    negative = (listing.weight < 0) & np.isfinite(listing.weight)
    if not negative.any():
        return listing
    if not request.signed:
        at = negative.argmax()
        pair = " and ".join(quoted(listing.labels[end[at]]) for end in (listing.source, listing.target))
        raise InputError(f"the weight of the edge between {pair} is negative; {NEGATIVE_ADVICE}")
    count = counted(int(negative.sum()), "negative weight")
    if request.negative == "drop":
        dropped.append(count)
        return listing.records(~negative)
    if request.negative == "absolute":
        request.notes.append(f"{count} made positive")
        return replace(listing, weight=np.abs(listing.weight))
    return listing
