"""A table as the ranks of its entries: what ``Rows`` holds, and what the kernels work on.

The levels of a column are its increasing values, which may wait as floats or as text.
A float means the decimal that it prints as, and that map keeps the order. So floats are compared
as floats, and a ``Fraction`` is made only for a level that is read. The same goes for decimals that
are held as ASCII text, since they have more digits than a float. Both kinds are called *lazy*.
"""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tropmono.arrays.values import Value

_ENTRIES_AT_ONCE = 1 << 20
# Natural numbers below this serve as their own ranks.
_OWN_RANKS = 64
_FEW_ROWS = 2000


class Ranked(NamedTuple):
    """The table whose entry (i, j) is ``levels[j][ranks[i, j]]``.

    The levels of a column increase, and some may be unused. They are an array of int64, of plain
    values as objects, or a lazy one (see ``is_lazy``). Tables share their arrays, so nobody may
    change one. ``Rows(table)`` shows a table to users. The way back is ``ranked(rows)``, which has
    no lazy levels, or ``lazily_ranked(rows)``. Each kind of input has a constructor here.

    >>> Ranked.of_array(np.array([[700, -1], [5, -1]])).ranks.tolist()
    [[1, 0], [0, 0]]
    """

    ranks: NDArray[Any]
    levels: Sequence[NDArray[Any]]

    @staticmethod
    def of_array(array: NDArray[Any]) -> "Ranked":
        """An array of machine integers, of floats other than NaN, or of plain values as objects."""
        whole = array.size and array.dtype.kind in "iub"
        if whole and array.min() >= 0 and array.max() < _OWN_RANKS:
            level = np.arange(int(array.max()) + 1)
            return Ranked(array.astype(np.uint8, order="C"), [level] * array.shape[1])
        return Ranked.of_columns(list(array.T), len(array))

    @staticmethod
    def of_columns(columns: Sequence[NDArray[Any]], length: int) -> "Ranked":
        """Columns of this length, each of a type of its own, which may also be decimals as text."""
        coded = [_coded_column(column) for column in columns]
        most = max((len(level) for level, _ in coded), default=0)
        ranks = np.empty((len(columns), length), rank_type(most))
        for j, (_, column) in enumerate(coded):
            ranks[j] = column
        return Ranked(np.ascontiguousarray(ranks.T), [level for level, _ in coded])

    @staticmethod
    def of_incidences(incidences: NDArray[np.bool_]) -> "Ranked":
        """The zeros and ones that a table of truth values stands for. It is not copied."""
        ranks = np.ascontiguousarray(incidences).view(np.uint8)
        return Ranked(ranks, [np.arange(2, dtype=np.int64)] * ranks.shape[1])

    def selected(self, which: Any = slice(None), columns: Any = None) -> "Ranked":
        """The rows that a NumPy index selects, with all columns or those that are listed."""
        if columns is None:
            return Ranked(self.ranks[which], self.levels)
        return Ranked(self.ranks[which].take(columns, axis=1), [self.levels[j] for j in columns])

    def spread(self, places: Sequence[int], width: int) -> "Ranked":
        """A table of ``width`` columns: column j stands at ``places[j]``, and the rest are 0."""
        ranks = np.zeros((len(self.ranks), width), self.ranks.dtype)
        ranks[:, places] = self.ranks
        level_at, zero = dict(zip(places, self.levels, strict=True)), np.zeros(1, np.int64)
        return Ranked(ranks, [level_at.get(j, zero) for j in range(width)])

    def compacted(self) -> "Ranked":
        """The same table with no unused level."""
        ranks, levels = np.empty_like(self.ranks), []
        for j, level in enumerate(self.levels):
            used = np.zeros(len(level), bool)
            used[self.ranks[:, j]] = True
            ranks[:, j] = (np.cumsum(used) - 1).astype(ranks.dtype)[self.ranks[:, j]]
            kept = level[used]
            levels.append(level_array(kept.tolist()) if kept.dtype == object else kept)
        return Ranked(ranks, levels)

    def exact(self) -> "Ranked":
        """The same table with no lazy level. Of those, only the ones in use are converted."""
        if not any(map(is_lazy, self.levels)):
            return self
        ranks, levels = self.ranks.copy(), list(self.levels)
        for j, level in enumerate(levels):
            if is_lazy(level):
                used, ranks[:, j] = _coded_column(ranks[:, j])
                levels[j] = exact_array(level[used.astype(np.intp)])
        return Ranked(ranks, levels)

    def negated(self, columns: Iterable[int]) -> "Ranked":
        """The table with the entries of some columns negated."""
        ranks, levels = self.ranks.copy(), list(self.levels)
        for j in columns:
            ranks[:, j] = max(len(levels[j]) - 1, 0) - ranks[:, j]
            levels[j] = negated(levels[j])[::-1]
        return Ranked(ranks, levels)

    def mapped(self, function: Callable[[int, Any], Value]) -> "Ranked":
        """Each level x of column j, used or not, replaced by ``function(j, x)``."""
        levels, tables = [], []
        for j, level in enumerate(self.levels):
            images = level_array([function(j, value) for value in exact_array(level).tolist()])
            distinct, table = _levels_and_ranks(images)
            levels.append(distinct)
            tables.append(table.astype(self.ranks.dtype))
        ranks = np.empty(self.ranks.shape, self.ranks.dtype)
        step = max(1024, _ENTRIES_AT_ONCE // max(1, len(levels)))
        for start in range(0, len(ranks), step):
            for j, table in enumerate(tables):
                ranks[start : start + step, j] = table[self.ranks[start : start + step, j]]
        return Ranked(ranks, levels)


def on_common_levels(tables: Sequence[Ranked]) -> tuple[list[NDArray[Any]], list[NDArray[Any]]]:
    """The ranks of each table and the levels that they share, so that the ranks compare."""
    columns = zip(*(levels for _, levels in tables), strict=True)
    common = [np.unique(np.concatenate(column)) for column in columns]
    dtype = rank_type(max(map(len, common), default=0))
    arrays = [np.empty(ranks.shape, dtype) for ranks, _ in tables]
    for array, (ranks, levels) in zip(arrays, tables, strict=True):
        for j, level in enumerate(levels):
            array[:, j] = np.searchsorted(common[j], level).astype(dtype)[ranks[:, j]]
    return arrays, common


def rank_type(levels: int) -> np.dtype[Any]:
    """The smallest unsigned type that holds 0 to ``levels``."""
    return np.min_scalar_type(levels)


def _coded_column(column: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    if column.dtype.kind == "S":
        return _coded_decimals(column)
    if column.dtype.kind == "f":
        return _coded_by_sorting(column)
    if column.dtype in (object, np.uint64) or not len(column):
        values = column.tolist()
        distinct = sorted(set(values))
        rank = {value: place for place, value in enumerate(distinct)}
        return level_array(distinct), np.array([rank[value] for value in values], np.uint32)
    column = column.astype(np.int64)
    low, high = int(column.min()), int(column.max())
    if high - low > 4 * len(column):
        return _coded_by_sorting(column)
    column -= low
    present = np.zeros(high - low + 1, bool)  # Few possible values: a table beats sorting.
    present[column] = True
    table = (np.cumsum(present) - 1).astype(rank_type(high - low))
    return np.flatnonzero(present) + low, table[column]


def _coded_by_sorting(column: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    column = np.ascontiguousarray(column, column.dtype.newbyteorder("="))
    order = _nearly_sorting(column) if len(column) > _FEW_ROWS else np.argsort(column)
    values = column.take(order)
    if (values[1:] < values[:-1]).any():
        mended = np.argsort(values, kind="stable")  # It takes little time over sorted runs.
        order, values = order.take(mended), values.take(mended)
    is_new = np.ones(len(column), bool)
    is_new[1:] = values[1:] != values[:-1]
    ranks = np.empty(len(column), rank_type(len(column)))
    ranks[order] = np.cumsum(is_new, dtype=ranks.dtype) - 1
    return values if is_new.all() else values[is_new], ranks


def _nearly_sorting(column: NDArray[Any]) -> NDArray[np.int64]:
    """The order by the leading bits. The low bits hold the place, since a sort beats argsort."""
    with np.errstate(over="ignore"):
        keys = column.astype(np.float64).view(np.int64)
    keys ^= keys >> 63 & (2**63 - 1)
    low_bits = (1 << len(column).bit_length()) - 1
    keys &= ~low_bits
    keys |= np.arange(len(column))
    keys.sort()
    return keys & low_bits


def _coded_decimals(texts: NDArray[np.bytes_]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Rounding keeps the order, so only texts with the same nearest float need a closer look."""
    with np.errstate(over="ignore"):
        floats, ranks = _coded_by_sorting(texts.astype(np.float64))
    level = np.empty(len(floats), texts.dtype)
    level[ranks] = texts
    others, places = np.unique(texts[respelled := level[ranks] != texts], return_index=True)
    if (exact_array(others) != exact_array(level[ranks[respelled][places]])).any():
        return _coded_column(exact_array(texts))
    return level, ranks


def _levels_and_ranks(values: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """As ``numpy.unique``, but a decreasing array is only reversed: fractions are slow to sort."""
    if (values[1:] < values[:-1]).all():
        return values[::-1], np.arange(len(values))[::-1]
    return np.unique(values, return_inverse=True)


def is_lazy(level: NDArray[Any]) -> bool:
    """Whether an array holds floats of any width or text, and not plain values."""
    return level.dtype.kind in "fS"


def level_array(values: Sequence[Value]) -> NDArray[Any]:
    """Plain values as an array: of int64 if they all fit, and else of objects."""
    if set(map(type, values)) <= {int}:
        try:
            return np.array(values, np.int64)
        except OverflowError:
            pass
    return np.array(values, object)


def list_column(entries: Sequence[Any]) -> NDArray[Any]:
    """Any entries as an array: of machine numbers if that changes no value, and else of objects."""
    types = set(map(type, entries))
    if types == {int}:
        return level_array(entries)
    if types <= {int, float, np.float64} and not (
        int in types and any(type(x) is int and abs(x) > 2**53 for x in entries)
    ):
        return np.array(entries, np.float64)
    return np.fromiter(entries, object, len(entries))


def exact_array(level: NDArray[Any]) -> NDArray[Any]:
    """The plain values that an array stands for, as ``level_array`` holds them.

    >>> exact_array(np.array([0.1, 2, np.inf], np.float32)).tolist()
    [Fraction(1, 10), 2, inf]
    """
    if not is_lazy(level):
        return level
    texts = map(repr, level.tolist()) if level.dtype == np.float64 else level.astype(str).tolist()
    return level_array(list(map(_decimal_value, texts)))


def value_at(level: NDArray[Any], place: int) -> Value:
    """One entry, as a plain value."""
    value: Value = exact_array(level[[place]]).item() if is_lazy(level) else level.item(place)
    return value


def negated(level: NDArray[Any]) -> NDArray[Any]:
    """The negated entries, in their places. A lazy array stays lazy."""
    if level.dtype.kind == "S":
        bare = np.strings.lstrip(level, b"+-")
        return np.where(np.strings.startswith(level, b"-"), bare, np.strings.add(b"-", bare))
    if level.dtype.kind == "f" or (level.dtype == np.int64 and level.min(initial=0) > -(2**63)):
        return -level
    return level_array([-value for value in level.tolist()])


def joined(level: NDArray[Any], value: Value, first: bool) -> NDArray[Any]:
    """The levels with one more at either end. A lazy array stays lazy if that is an infinity."""
    if is_lazy(level) and isinstance(value, float):
        end = np.array([value]).astype("S4" if level.dtype.kind == "S" else level.dtype)
    else:
        level, end = exact_array(level), level_array([value])
    return np.concatenate([end, level] if first else [level, end])


def _decimal_value(text: str) -> Value:
    if text.endswith("inf"):
        return float(text)
    numerator, denominator = Decimal(text).as_integer_ratio()
    return numerator if denominator == 1 else Fraction(numerator, denominator)
