"""Labels that stand for no value. They stay as typed, but would join unrelated vertices, so the user is told."""

from .._listing import Listing, Request
from .._vocabulary import listed

# How R, pandas, Excel, SQL and the interaction databases write that there is no value.
GAPS = frozenset((
    "-", "--", "---", "\u2013", "\u2014", "?", ".", "NA", "N/A", "n/a", "N.A.", "n.a.", "<NA>", "NaN", "NAN", "nan",
    "NULL", "Null", "null", "NONE", "None", "\\N", "#N/A", "#VALUE!", "#REF!", "#NAME?",
))  # fmt: skip
GAP_WORDS = frozenset(("na", "none", "unknown", "missing", "Unknown", "Missing", "UNKNOWN", "MISSING"))
_CODES = frozenset(("-1", "-9", "-99", "-999", "-9999"))  # of surveys, and of searches for neighbours
_LOOKED_AT = 1000  # labels


def doubt_gaps(listing: Listing, request: Request) -> None:
    if not isinstance(listing.labels, list):
        return
    found = (GAPS | GAP_WORDS | _CODES).intersection(listing.labels) - {*request.missing}
    some = set(listing.labels[:_LOOKED_AT]) - GAPS - GAP_WORDS - _CODES
    if any(label.isalpha() and label.islower() for label in some):  # among words, "none" is just one more
        found -= {word for word in GAP_WORDS if word.islower()}
    if any(label.startswith("-") for label in some):
        found -= _CODES
    if gaps := sorted(found):
        advice = " ".join(request.flag("missing", gap) for gap in gaps)
        verb = "is read as a vertex; if it stands" if len(gaps) == 1 else "are read as vertices; if they stand"
        request.doubts.append(f"{listed(gaps)} {verb} for no value, pass {advice}")
