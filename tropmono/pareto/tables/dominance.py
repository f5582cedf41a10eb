"""Which rows are dominated, and how deeply. Columns are arrays of machine numbers with a sense."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono.arrays.ordering import sets_below
from tropmono.arrays.ranks import Ranked
from tropmono.kernel import is_loaded
from tropmono.pareto.tables.counting import covered_in_order, nondominated
from tropmono.pareto.tables.sieve import Columns, minimized, sieved

# Taking off a front by a sweep pays if it leaves less than this share.
_PEELED = 0.8


def unbeaten(
    columns: Columns, senses: Sequence[str], pulse: Callable[[], None] = lambda: None
) -> NDArray[np.intp]:
    """The places of the rows that no row dominates, in increasing order.

    ``pulse`` is called now and then, and may raise to end the work.
    """
    if not len(columns[0]):
        return np.arange(0)
    places, columns = sieved(columns, senses)
    pulse()
    ranks = minimized(columns, senses)
    pulse()
    table, row_of = distinct_rows(ranks)
    good = ~_covered(table, pulse)[row_of]
    return np.flatnonzero(good) if places is None else places[good]


def first_unbeaten(columns: Columns, senses: Sequence[str], count: int) -> NDArray[np.intp]:
    """In order, a place of each unbeaten point among the ``count`` lexicographically best rows.

    No other row dominates one of these, so the work is linear in the size of the table.
    """
    chosen, tied = np.arange(0), np.arange(len(columns[0]))
    for column, sense in zip(columns, senses, strict=True):
        if len(tied) <= (room := count - len(chosen)):
            break
        entries, k = column[tied], room - 1 if sense == "min" else len(tied) - room
        last = np.partition(entries, k)[k]
        chosen = np.append(chosen, tied[entries < last if sense == "min" else entries > last])
        tied = tied[entries == last]
    chosen = np.sort(np.append(chosen, tied[: count - len(chosen)]))
    ranks = minimized([column[chosen] for column in columns], senses)
    return np.sort(chosen[nondominated(ranks.astype(np.int64))])


def depths(columns: Columns, senses: Sequence[str]) -> NDArray[np.integer]:
    """For each row, the length of the longest chain of rows that dominate it."""
    if not len(columns[0]):
        return np.arange(0)
    table, row_of = distinct_rows(minimized(columns, senses))
    return _layers(table)[row_of]


def distinct_rows(ranks: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The distinct rows of a non-empty array of ranks, sorted, and where each row is among them."""
    row_of = ranks[:, 0]
    count = int(row_of.max()) + 1
    for j in range(1, ranks.shape[1]):
        if count == len(ranks):
            break
        keys = row_of.astype(np.int64) * (int(ranks[:, j].max()) + 1) + ranks[:, j]
        refined = Ranked.of_columns([keys], len(keys))
        row_of, count = refined.ranks[:, 0], len(refined.levels[0])
    example = np.empty(count, np.intp)
    example[row_of] = np.arange(len(ranks))
    return ranks.take(example, axis=0), row_of


def _is_small(table: NDArray[Any], kernel: str) -> bool:
    """Whether it is quicker to do without a kernel, which may still have to be loaded."""
    return len(table) * max(4, table.shape[1]) <= (400 if is_loaded(kernel) else 30_000)


def _covered(table: NDArray[Any], pulse: Callable[[], None] = lambda: None) -> NDArray[np.bool_]:
    if table.shape[1] <= 2:
        last = table[:, -1]
        return np.concatenate([[False], np.minimum.accumulate(last)[:-1] <= last[1:]])
    if _is_small(table, "fronts.dominance" if table.shape[1] == 3 else "minimal"):
        return covered_in_order(table)
    if table.shape[1] == 3:
        from tropmono.kernel.fronts.dominance import space_covered
        from tropmono.kernel.jit import run_stoppably

        # The sweep is short, but its compilation is not.
        return run_stoppably(lambda _: space_covered(table[:, 1], table[:, 2]), tick=pulse)
    from tropmono.kernel.minimal import covered

    return covered(table, pulse)


def _layers(table: NDArray[Any]) -> NDArray[np.integer]:
    if table.shape[1] == 1:
        return np.arange(len(table))
    if _is_small(table, "fronts.dominance" if table.shape[1] == 2 else "fronts.layers"):
        return np.array(_small_layers(sets_below(table.tolist())))
    if table.shape[1] == 2:
        from tropmono.kernel.fronts.dominance import plane_layers

        return plane_layers(table[:, 1])
    if table.shape[1] == 3 and (rest := _covered(table)).mean() < _PEELED:
        found = rest.astype(np.int32)
        if rest.any():
            found[rest] += _layers(table[rest])
        return found
    from tropmono.kernel.fronts.layers import layers

    return layers(table)


def _small_layers(sets: list[int]) -> list[int]:
    """A row belongs to the first layer that has no row below it. Sets are bits of an integer."""
    found: list[int] = []
    members = [0] * len(sets)
    for i, below in enumerate(sets):
        found.append(bisect_left(members, True, key=lambda layer: not layer & below))
        members[found[-1]] |= 1 << i
    return found
