"""An immutable sequence of points that can stay an array of small integers."""

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from tropmono.errors import InputError
from tropmono.tropical.values import Value, as_points, value_text

V = TypeVar("V", bound=Value)
T = TypeVar("T")

_ENTRIES_AT_ONCE = 1 << 16
# Natural numbers below this serve as their own ranks.
_OWN_RANKS = 64


class Rows(Sequence[tuple[V, ...]], Generic[V]):
    """A read-only sequence of tuples of one length, such as generators or exponents.

    It equals any list or tuple of the same tuples, and ``numpy.array`` takes it. A large one is
    held as an array of ranks, and makes a tuple only when one is asked for. tropmono creates these
    objects; the constructor and the members with an underscore serve the package alone.
    """

    __slots__ = ("_coding", "_tuples", "_width")

    def __init__(self, rows: Iterable[tuple[V, ...]], width: int) -> None:
        self._tuples: tuple[tuple[V, ...], ...] | None = tuple(rows)
        self._coding: tuple[NDArray[Any], Sequence[NDArray[Any]]] | None = None
        self._width = width

    @classmethod
    def _from_ranks(cls, ranks: NDArray[Any], levels: Sequence[NDArray[Any]]) -> "Rows[Any]":
        """Entry (i, j) is ``levels[j][ranks[i, j]]``. Levels increase, and some may be unused."""
        rows: Rows[Any] = cls((), ranks.shape[1])
        rows._tuples, rows._coding = None, (ranks, levels)
        return rows

    @classmethod
    def _from_array(cls, array: NDArray[Any]) -> "Rows[Any]":
        """The rows of an array of machine integers, or of plain values as objects."""
        if array.size and array.dtype != object and array.min() >= 0 and array.max() < _OWN_RANKS:
            level = np.arange(int(array.max()) + 1)
            return cls._from_ranks(array.astype(np.uint8, order="C"), [level] * array.shape[1])
        return cls._from_ranks(*_coded_columns(list(array.T), len(array)))

    @property
    def width(self) -> int:
        """The length of each tuple, known also when there is none."""
        return self._width

    def _ranked(self) -> tuple[NDArray[Any], Sequence[NDArray[Any]]]:
        """The ranks and the levels, as ``_from_ranks`` takes them. Callers must change neither."""
        if self._coding is None:
            entries = level_array(list(chain.from_iterable(self)))
            self._coding = Rows._from_array(entries.reshape(len(self), self._width))._ranked()
        return self._coding

    def _values(self) -> Iterator[Sequence[V]]:
        """For each column, a sequence that holds all its values, and perhaps unused levels."""
        if self._tuples is None:
            return (level.tolist() for level in self._ranked()[1])
        return zip(*self._tuples, strict=True) if self._tuples else iter([()] * self._width)

    def __len__(self) -> int:
        return len(self._ranked()[0] if self._tuples is None else self._tuples)

    @overload
    def __getitem__(self, index: int) -> tuple[V, ...]: ...
    @overload
    def __getitem__(self, index: slice) -> "Rows[V]": ...
    def __getitem__(self, index: int | slice) -> "tuple[V, ...] | Rows[V]":
        if self._tuples is not None:
            if isinstance(index, slice):
                return Rows(self._tuples[index], self._width)
            return self._tuples[index]
        ranks, levels = self._ranked()
        if isinstance(index, slice):
            return Rows._from_ranks(ranks[index], levels)
        row = ranks[operator.index(index)].tolist()
        return tuple(level.item(rank) for level, rank in zip(levels, row, strict=True))

    def __iter__(self) -> Iterator[tuple[V, ...]]:
        return self._decoded() if self._tuples is None else iter(self._tuples)

    def _decoded(self) -> Iterator[tuple[V, ...]]:
        ranks, levels = self._ranked()
        step = max(64, _ENTRIES_AT_ONCE // max(1, self._width))
        for start in range(0, len(ranks), step):
            block = ranks[start : start + step]
            columns = [level[block[:, j]].tolist() for j, level in enumerate(levels)]
            yield from zip(*columns, strict=True) if columns else [()] * len(block)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        """A new array: of int64 if every entry fits, and else of exact Python objects."""
        ranks, levels = self._ranked()
        whole = all(level.dtype == np.int64 for level in levels)
        array = np.empty(ranks.shape, np.int64 if whole else object)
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
            return Rows._from_ranks, self._ranked()
        return Rows, (self._tuples, self._width)

    def __repr__(self) -> str:
        return f"[{listing(self, _tuple_text, most=24, room=800)}]"


def _tuple_text(row: tuple[Value, ...]) -> str:
    entries = [value_text(x) if isinstance(x, int) else repr(x) for x in row]
    return f"({', '.join(entries)}{',' * (len(row) == 1)})"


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
    return listing(items, latex, most, room, r"\ldots ({:,}\text{{ in all}})")


def level_array(values: Sequence[Value]) -> NDArray[Any]:
    """Plain values as an array: of int64 if they all fit, and else of objects."""
    if set(map(type, values)) <= {int}:
        try:
            return np.array(values, np.int64)
        except OverflowError:
            pass
    return np.array(values, object)


def rank_type(levels: int) -> np.dtype[Any]:
    """The smallest unsigned type that holds 0 to ``levels``."""
    return np.min_scalar_type(levels)


def _coded_columns(
    columns: list[NDArray[Any]], length: int
) -> tuple[NDArray[Any], list[NDArray[Any]]]:
    coded = [_coded_column(column) for column in columns]
    most = max((len(level) for level, _ in coded), default=0)
    ranks = np.empty((len(columns), length), rank_type(most))
    for j, (_, column) in enumerate(coded):
        ranks[j] = column
    return np.ascontiguousarray(ranks.T), [level for level, _ in coded]


def _coded_column(column: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    if column.dtype in (object, np.uint64) or not len(column):
        values = column.tolist()
        distinct = sorted(set(values))
        rank = {value: place for place, value in enumerate(distinct)}
        return level_array(distinct), np.array([rank[value] for value in values], np.uint32)
    column = column.astype(np.int64)
    low, high = int(column.min()), int(column.max())
    shift = len(column).bit_length()
    if (high - low).bit_length() + shift > 63:
        return np.unique(column, return_inverse=True)
    column -= low
    if high - low > 4 * len(column):
        # With its place in its low bits, an entry needs a plain sort, which beats argsort.
        keys = np.sort(column << shift | np.arange(len(column)))
        values = keys >> shift
        is_new = np.concatenate([[True], values[1:] != values[:-1]])
        ranks = np.empty(len(column), rank_type(len(column)))
        ranks[keys & ((1 << shift) - 1)] = np.cumsum(is_new) - 1
        return values[is_new] + low, ranks
    present = np.zeros(high - low + 1, bool)  # Few possible values: a table beats sorting.
    present[column] = True
    table = (np.cumsum(present) - 1).astype(rank_type(high - low))
    return np.flatnonzero(present) + low, table[column]


def as_rows(rows: Any, what: str = "point", width: int | None = None) -> Rows[Any]:
    """Exact rows of one length. Arrays of integers are taken without making tuples."""
    if type(rows) is np.ndarray and rows.ndim == 2 and rows.dtype.kind in "iub":
        rows = Rows._from_array(rows)
    if isinstance(rows, Rows):
        if width not in (None, rows.width):
            raise InputError(f"each {what} has length {rows.width}, but {width} was expected")
        return rows
    if width is None and len(getattr(rows, "shape", ())) == 2:
        width = rows.shape[1]
    points = as_points(rows, what, width)
    return Rows(points, len(points[0]) if points else width or 0)
