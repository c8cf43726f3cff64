"""The outcome of a check."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from ..results._display import FORMAT, html_table, texts


@dataclass(frozen=True, repr=False)
class Verification:
    """What :func:`verify` found. It is true if the result is valid.

    Attributes:
        failures: a sentence for each claim that does not hold.
        causes: a word for each failure: ``"graph"``, ``"vertices"``, ``"connectivity"``, ``"disjoint"``,
            ``"order"``, ``"nesting"``, ``"certificate"``, or the field that is wrong, such as ``"density"``.
        confirmed: a sentence for each vertex set whose claims all hold, and for what holds between the sets.
        unchecked: a sentence for whatever was not checked, such as an unknown key.
        separator: the labels of the first separator found that is too small, or ``None``.
            It is empty if the set is disconnected.
        cut: likewise, the edges of the first cut that is too light, as pairs of labels.
        certified: whether the result is valid, and a certificate proves its bounds.
    """

    failures: tuple[str, ...]
    causes: tuple[str, ...]
    confirmed: tuple[str, ...]
    separator: tuple[Hashable, ...] | None
    cut: tuple[tuple[Hashable, Hashable], ...] | None
    _graph: dict[str, Any] = field(compare=False)
    unchecked: tuple[str, ...] = ()
    _connected_in: dict[str, Any] | None = field(default=None, compare=False)
    certified: bool = False

    @property
    def note(self) -> str:
        """What the check covers."""
        return "The certificate proves the bounds." if self.certified else "This checks feasibility, not optimality."

    @property
    def valid(self) -> bool:
        """Whether no claim failed."""
        return not self.failures

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        """The outcome as JSON values, as ``dkcs verify --json`` prints it."""
        return {
            "format": FORMAT,
            "graph": dict(self._graph),
            **({} if self._connected_in is None else {"connected_in": dict(self._connected_in)}),
            "valid": self.valid,
            "certified": self.certified,
            "failures": list(self.failures),
            "causes": list(self.causes),
            "confirmed": list(self.confirmed),
            "unchecked": list(self.unchecked),
            "separator": None if self.separator is None else texts(self.separator),
            "cut": None if self.cut is None else [texts(pair) for pair in self.cut],
            "note": self.note,
        }

    def __repr__(self) -> str:
        detail = f"note={self.note!r}" if self.valid else f"failures={list(self.failures)!r}"
        detail += f", unchecked={list(self.unchecked)!r}" if self.unchecked else ""
        return f"Verification(valid={self.valid}, {detail})"

    def _repr_html_(self) -> str:
        rows = [("valid", str(self.valid)), *zip(self.causes, self.failures, strict=True)]
        rows += [*(("unchecked", text) for text in self.unchecked), ("note", self.note)]
        return html_table("Verification", rows)
