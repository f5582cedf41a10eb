"""An immutable sequence of points that can stay an array of small integers."""

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from tropmono.arrays.display import decimal_point_text
from tropmono.arrays.frames import frame_columns, is_frame
from tropmono.arrays.ranks import Ranked, level_array, list_column, value_at
from tropmono.arrays.sets import Bits, Sets
from tropmono.arrays.values import Value, as_points, point_text, value_text
from tropmono.errors import InputError

V = TypeVar("V", bound=Value)
T = TypeVar("T")

_ENTRIES_AT_ONCE = 1 << 16
# A shorter list is as quickly converted entry by entry.
_LONG_LIST = 64


class Rows(Sequence[tuple[V, ...]], Generic[V]):
    """A read-only sequence of tuples of one length, such as generators or exponents.

    It equals any list or tuple of the same tuples, and ``numpy.array`` takes it. A large one is
    held as an array of ranks, and makes a tuple only when one is asked for. tropmono creates these
    objects; the constructor serves the package alone.
    """

    __slots__ = ("_coding", "_compact", "_exact", "_tuples", "_width")
    _column_labels = None

    @overload
    def __init__(self: "Rows[Any]", rows: Ranked | Sets | Bits) -> None: ...
    @overload
    def __init__(self, rows: Iterable[tuple[V, ...]], width: int) -> None: ...
    def __init__(
        self, rows: Ranked | Sets | Bits | Iterable[tuple[V, ...]], width: int = 0
    ) -> None:
        self._tuples: tuple[tuple[V, ...], ...] | None = None
        self._coding: Ranked | None = None
        self._exact: Ranked | None = None
        self._compact: Sets | Bits | None = None
        if isinstance(rows, Ranked):
            self._coding, self._width = rows, len(rows.levels)
        elif isinstance(rows, Sets | Bits):
            self._compact, self._width = rows, rows.width
        else:
            self._tuples, self._width = tuple(rows), width

    @property
    def width(self) -> int:
        """The length of each tuple, known also when there is none."""
        return self._width

    def __len__(self) -> int:
        if self._compact is not None:
            return len(self._compact)
        return len(lazily_ranked(self).ranks if self._tuples is None else self._tuples)

    @overload
    def __getitem__(self, index: int) -> tuple[V, ...]: ...
    @overload
    def __getitem__(self, index: slice) -> "Rows[V]": ...
    def __getitem__(self, index: int | slice) -> "tuple[V, ...] | Rows[V]":
        if self._tuples is not None:
            if isinstance(index, slice):
                return Rows(self._tuples[index], self._width)
            return self._tuples[index]
        if self._compact is not None:
            if isinstance(index, slice):
                return Rows(self._compact[index])
            place = range(len(self))[index]
            return next(iter(self[place : place + 1]))
        ranks, levels = self._exact or lazily_ranked(self)
        if isinstance(index, slice):
            return Rows(Ranked(ranks[index], levels))
        row = ranks[operator.index(index)].tolist()
        return tuple(map(value_at, levels, row))  # type: ignore[arg-type]

    def __iter__(self) -> Iterator[tuple[V, ...]]:
        return self._decoded() if self._tuples is None else iter(self._tuples)

    def _decoded(self) -> Iterator[tuple[V, ...]]:
        step = max(64, _ENTRIES_AT_ONCE // max(1, self._width))
        if self._compact is not None:
            for start in range(0, len(self), step):
                truths = self._compact[start : start + step].incidences()
                yield from map(tuple, truths.view(np.uint8).tolist())
            return
        ranks, levels = ranked(self)
        for start in range(0, len(ranks), step):
            block = ranks[start : start + step]
            columns = [level[block[:, j]].tolist() for j, level in enumerate(levels)]
            yield from zip(*columns, strict=True) if columns else [()] * len(block)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        """A new array: of int64 if every entry fits, and else of exact Python objects."""
        ranks, levels = lazily_ranked(self)
        if dtype is None or any(x != np.float64 for x in (dtype, *(y.dtype for y in levels))):
            ranks, levels = ranked(self)
        types = {level.dtype for level in levels} or {np.dtype(np.int64)}
        array = np.empty(ranks.shape, types.pop() if len(types) == 1 else object)
        for j, level in enumerate(levels):
            array[:, j] = level[ranks[:, j]]
        return array if dtype is None else array.astype(dtype)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rows | list | tuple):
            return NotImplemented
        return len(self) == len(other) and all(map(operator.eq, self, other))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __add__(self, other: Sequence[tuple[V, ...]]) -> tuple[tuple[V, ...], ...]:
        return (*self, *other)

    def __radd__(self, other: Sequence[tuple[V, ...]]) -> tuple[tuple[V, ...], ...]:
        return (*other, *self)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._tuples is None:
            return Rows, (lazily_ranked(self) if self._compact is None else self._compact,)
        return Rows, (self._tuples, self._width)

    def __repr__(self) -> str:
        return f"[{listing(self, _tuple_text, most=24, room=800)}]"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(f"[{listing(self, decimal_point_text, most=24, room=800)}]")


def _tuple_text(row: tuple[Value, ...]) -> str:
    return point_text(row, lambda x: value_text(x) if isinstance(x, int) else repr(x))


def listing(
    items: Sequence[T],
    text: Callable[[T], str],
    most: int = 8,
    room: int = 240,
    rest: str = "... ({:,} in all)",
) -> str:
    """The items with commas between them; past ``most`` or ``room``, their number in ``rest``."""
    parts: list[str] = []
    for item in items[:most]:
        part = text(item)
        room -= len(part) + 2
        if room < 0:
            break
        parts.append(part)
    if len(parts) < len(items):
        parts.append(rest.format(len(items)))
    return ", ".join(parts)


def latex_listing(
    items: Sequence[T], latex: Callable[[T], str], most: int = 12, room: int = 2000
) -> str:
    """The same as ``listing``, in LaTeX."""
    return listing(items, latex, most, room, r"\ldots ({:,}\textrm{{ in all}})")


def ranked(rows: Rows[Any]) -> Ranked:
    """The rows as ranks and levels of plain values. They are made once."""
    if rows._exact is None:
        rows._exact = lazily_ranked(rows).exact()
    return rows._exact


def lazily_ranked(rows: Rows[Any]) -> Ranked:
    """The rows as ranks and levels that may be lazy. The ranks may differ from ``ranked``'s."""
    if rows._coding is None and rows._compact is not None:
        rows._coding = Ranked.of_incidences(rows._compact.incidences())
    elif rows._coding is None:
        entries = level_array(list(chain.from_iterable(rows)))
        rows._coding = Ranked.of_array(entries.reshape(len(rows), rows.width))
    return rows._coding


def compact(rows: Rows[Any]) -> Sets | Bits | None:
    """The compact form of rows of zeros and ones, if they are held in one."""
    return rows._compact


def is_ranked(rows: Rows[Any]) -> bool:
    """Whether the rows are not held as tuples, so that a loop over them has to make tuples."""
    return rows._tuples is None


def column_of(rows: Rows[Any], j: int) -> NDArray[Any]:
    """The entries of one column, as ``level_array`` holds them or as a lazy array."""
    if is_ranked(rows):
        ranks, levels = lazily_ranked(rows)
        return levels[j].take(ranks[:, j])
    return level_array([row[j] for row in rows])


def column_values(rows: Rows[V]) -> Iterator[Sequence[V]]:
    """For each column, a sequence that holds all its values, and perhaps unused levels."""
    if is_ranked(rows):
        return (level.tolist() for level in ranked(rows).levels)
    return zip(*rows, strict=True) if rows else iter([()] * rows.width)


def may_hold(rows: Rows[Any], infinity: Value) -> bool:
    """Whether an infinity is among the entries, or among the unused levels."""
    if not is_ranked(rows):
        return any(infinity in row for row in rows)
    end = -1 if infinity > 0 else 0
    return any(len(x) and value_at(x, end) == infinity for x in lazily_ranked(rows).levels)


def as_rows(rows: Any, what: str = "point", width: int | None = None) -> Rows[Any]:
    """Exact rows of one length. Integers and floats in bulk are taken without making tuples."""
    if type(rows) is np.ndarray and rows.ndim == 2 and rows.dtype.kind in "iub":
        rows = Rows(Ranked.of_array(rows))
    columns = None if isinstance(rows, Rows) else _machine_columns(rows)
    if columns and width in (None, len(columns)):
        rows = Rows(Ranked.of_columns(columns, len(columns[0])))
    if isinstance(rows, Rows):
        if width not in (None, rows.width):
            raise InputError(f"each {what} has length {rows.width}, but {width} was expected")
        return rows
    if width is None and len(getattr(rows, "shape", ())) == 2:
        width = rows.shape[1]
    points = as_points(rows, what, width)
    return Rows(points, len(points[0]) if points else width or 0)


def _machine_columns(rows: Any) -> list[NDArray[Any]] | None:
    """The columns, if there is an entry and all are integers or floats other than NaN.

    For all else it is ``None``, and ``as_points`` converts the entries or names the bad one.
    """
    if type(rows) is np.ndarray and rows.ndim == 2:
        columns = list(rows.T)
    elif is_frame(rows):
        columns = frame_columns(rows)
    elif type(rows) in (list, tuple) and len(rows) >= _LONG_LIST:
        if not set(map(type, rows)) <= {list, tuple} or len(set(map(len, rows))) > 1:
            return None
        columns = list(map(list_column, zip(*rows, strict=True)))
        if not any(column.dtype.kind == "f" for column in columns):
            return None
    else:
        return None
    return columns if columns and len(columns[0]) and all(map(_is_numeric, columns)) else None


def _is_numeric(column: NDArray[Any]) -> bool:
    """Whether an array holds machine integers, truth values, or floats other than NaN."""
    kind = column.dtype.kind
    return kind in "iub" or (kind == "f" and not np.isnan(column).any())
