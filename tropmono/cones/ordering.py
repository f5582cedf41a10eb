"""Rows under the lexicographic and the componentwise order."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from tropmono.tropical.rows import Rows, level_array
from tropmono.tropical.values import Value


def sorted_rows(rows: Rows[Any]) -> Rows[Any]:
    """The rows in lexicographic order."""
    return Rows(sorted(rows), rows.width)


def minimal_rows(rows: Rows[Any]) -> Rows[Any]:
    """The distinct rows with no other below them in the componentwise order, sorted."""
    kept: list[Any] = []
    for row in sorted(set(rows)):
        if not any(all(map(operator.le, other, row)) for other in kept):
            kept.append(row)
    return Rows(kept, rows.width)


def mapped_rows(rows: Rows[Any], function: Callable[[int, Any], Value]) -> Rows[Any]:
    """Each entry x of column j replaced by ``function(j, x)``; the rows keep their places.

    The function is called once for each level, unused ones included, not for each entry.
    """
    if rows._tuples is not None:
        return Rows([tuple(map(function, range(rows.width), row)) for row in rows], rows.width)
    ranks, levels = rows._ranked()
    new_ranks, new_levels = np.empty_like(ranks), []
    for j, level in enumerate(levels):
        images = level_array([function(j, value) for value in level.tolist()])
        distinct, table = np.unique(images, return_inverse=True)
        new_ranks[:, j] = table.astype(ranks.dtype)[ranks[:, j]]
        new_levels.append(distinct)
    return Rows._from_ranks(new_ranks, new_levels)


def negated_rows(rows: Rows[Any]) -> Rows[Any]:
    """The negated rows in reverse order, so that sorted rows stay sorted."""
    return mapped_rows(rows[::-1], lambda _, value: -value)
