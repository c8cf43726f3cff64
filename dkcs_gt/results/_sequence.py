"""What the results that hold many subgraphs have in common."""

from abc import abstractmethod
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar, overload

from ._display import html_table
from ._region import Region
from ._subgraph import Subgraph
from ._table import Columns, frame

if TYPE_CHECKING:
    import pandas

Item = TypeVar("Item", bound=Subgraph)

_ROWS_SHOWN = 20


class Subgraphs(Sequence[Item]):
    """A sequence of subgraphs of one graph. A slice is a tuple, and ``in`` takes an item or a label."""

    _region: Region

    @abstractmethod
    def _item(self, position: int) -> Item: ...

    @abstractmethod
    def _columns(self) -> Columns:
        """A row for each item."""

    @overload
    def __getitem__(self, index: int) -> Item: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[Item, ...]: ...

    def __getitem__(self, index: int | slice) -> Item | tuple[Item, ...]:
        try:
            chosen = range(len(self))[index]
        except IndexError:
            raise IndexError(f"{type(self).__name__} index {index} is out of range: there are {len(self)}") from None
        return self._some(chosen) if isinstance(chosen, range) else self._item(chosen)

    def _some(self, positions: Sequence[int]) -> tuple[Item, ...]:
        return tuple(map(self._item, positions))

    def __contains__(self, wanted: object) -> bool:
        return super().__contains__(wanted) if isinstance(wanted, Subgraph) else self._holds(wanted)

    def _holds(self, label: Hashable) -> bool:
        return any(label in item for item in self)

    def to_pandas(self) -> "pandas.DataFrame":
        """A data frame with a row for each item, in order. It needs pandas."""
        return frame(self._columns())

    def _by_field(self, *names: str) -> dict[str, Sequence[Any]]:
        return {name: [getattr(item, name) for item in self] for name in names}

    def _html(self, caption: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
        more = f", of which the first {len(rows)} are shown" if len(rows) < len(self) else ""
        return html_table(caption + more, rows, header)

    def _first(self) -> tuple[Item, ...]:
        return self[:_ROWS_SHOWN]
