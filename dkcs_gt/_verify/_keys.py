"""The keys of a result. A claim under a mistyped key would otherwise pass without being checked."""

import difflib
import re
from collections.abc import Collection, Mapping
from typing import Any

from ..core._errors import InputError
from ..core._text import quoted

# Keys that dkcs writes, and that describe a result without making a claim that could be checked.
_DESCRIPTIVE = frozenset(
    ("around", "block", "guarantee", "method", "module", "notes", "resolution", "weighted")
) | frozenset(
    (
        "p_value",
        "log10_p",
        "stability",
        "match",
        "shared",
        "jaccard",
        "match_q",
        "resamples",
        "resamples_done",
        "drop",
        "seed",
    )
)
_ALIKE = 0.82  # difflib's ratio: two swapped letters in "status" reach it, and "max_degree" for "min_degree" does not


def foreign_keys(fields: Mapping[Any, Any], checked: Collection[str], place: str) -> list[str]:
    """The keys that dkcs does not know, such as a user's own notes. One that is nearly a checked key is refused."""
    foreign = [str(key) for key in fields if key not in checked and key not in _DESCRIPTIVE]
    for key in foreign:
        same = [name for name in checked if _bare(name) == _bare(key)]
        absent = {_bare(name): name for name in checked if name not in fields}
        near = [absent[bare] for bare in difflib.get_close_matches(_bare(key), absent, 1, _ALIKE)]
        if meant := same + near:
            raise InputError(f"{place}the result has the unknown key {quoted(key)}; did you mean {quoted(meant[0])}?")
    return foreign


def _bare(key: str) -> str:
    """Without case, punctuation or doubled letters."""
    return re.sub(r"(.)\1+", r"\1", re.sub(r"[\W_]", "", key[:100].casefold()))
