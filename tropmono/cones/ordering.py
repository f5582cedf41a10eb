"""Rows under the lexicographic and the componentwise order."""

from collections.abc import Callable
from typing import Any

import numpy as np

from tropmono.cones.small import small_minimal
from tropmono.kernel import is_loaded
from tropmono.tropical.rows import Rows, level_array
from tropmono.tropical.values import Value

_ENTRIES_AT_ONCE = 1 << 20


def _is_small(rows: Rows[Any]) -> bool:
    """Whether plain Python is quicker than the kernel, which may still have to be loaded."""
    loaded = is_loaded("minimal")
    return not rows.width or len(rows) * max(4, rows.width) <= (1_000 if loaded else 30_000)


def sorted_rows(rows: Rows[Any]) -> Rows[Any]:
    """The rows in lexicographic order."""
    if rows._tuples is not None or _is_small(rows):
        return Rows(sorted(rows), rows.width)
    from tropmono.kernel.sorting import sort_rows

    ranks, levels = rows._ranked()
    table = np.array(ranks, order="C")
    sort_rows(table)
    return Rows._from_ranks(table, levels)


def minimal_rows(rows: Rows[Any]) -> Rows[Any]:
    """The distinct rows with no other below them in the componentwise order, sorted."""
    if len(rows) <= 1:
        return rows
    if _is_small(rows):
        return Rows(small_minimal(rows), rows.width)
    from tropmono.kernel.minimal import minimal

    ranks, levels = rows._ranked()
    return Rows._from_ranks(minimal(ranks), levels)


def mapped_rows(rows: Rows[Any], function: Callable[[int, Any], Value]) -> Rows[Any]:
    """Each entry x of column j replaced by ``function(j, x)``; the rows keep their places.

    For rows held as ranks, the function is called for each level, unused ones included.
    """
    if rows._tuples is not None:
        return Rows([tuple(map(function, range(rows.width), row)) for row in rows], rows.width)
    ranks, levels = rows._ranked()
    new_levels, tables = [], []
    for j, level in enumerate(levels):
        images = level_array([function(j, value) for value in level.tolist()])
        distinct, table = _levels_and_ranks(images)
        new_levels.append(distinct)
        tables.append(table.astype(ranks.dtype))
    new_ranks = np.empty(ranks.shape, ranks.dtype)
    step = max(1024, _ENTRIES_AT_ONCE // max(1, rows.width))
    for start in range(0, len(ranks), step):
        for j, table in enumerate(tables):
            new_ranks[start : start + step, j] = table[ranks[start : start + step, j]]
    return Rows._from_ranks(new_ranks, new_levels)


def _levels_and_ranks(values: Any) -> tuple[Any, Any]:
    """As ``numpy.unique``, but a decreasing array is only reversed: fractions are slow to sort."""
    if (values[1:] < values[:-1]).all():
        return values[::-1], np.arange(len(values))[::-1]
    return np.unique(values, return_inverse=True)


def negated_rows(rows: Rows[Any]) -> Rows[Any]:
    """The negated rows in reverse order, so that sorted rows stay sorted."""
    return mapped_rows(rows[::-1], lambda _, value: -value)
