"""Whole-array work on rows of exponents, which never makes a tuple for each row."""

from typing import Any

import numpy as np

from tropmono._runtime.messages import shown
from tropmono.errors import InputError
from tropmono.ideals.variables import Variables
from tropmono.tropical.rows import Rows, level_array


def lcm(rows: Rows[int]) -> tuple[int, ...]:
    """The largest exponent of each variable."""
    if not rows:
        return (0,) * rows.width
    ranks, levels = rows._ranked()
    return tuple(level.item(top) for level, top in zip(levels, ranks.max(axis=0), strict=True))


def compacted(rows: Rows[Any]) -> Rows[Any]:
    """The same rows with no unused level."""
    ranks, levels = rows._ranked()
    new_ranks, new_levels = np.empty_like(ranks), []
    for j, level in enumerate(levels):
        used = np.zeros(len(level), bool)
        used[ranks[:, j]] = True
        new_ranks[:, j] = (np.cumsum(used) - 1).astype(ranks.dtype)[ranks[:, j]]
        kept = level[used]
        new_levels.append(level_array(kept.tolist()) if kept.dtype == object else kept)
    return Rows._from_ranks(new_ranks, new_levels)


def rearranged(rows: Rows[int], old: Variables, new: Variables) -> Rows[int]:
    """The same monomials in other variables, which must include all that occur."""
    if old.names == new.names:
        return rows
    column = {name: j for j, name in enumerate(new.names)}
    ranks, levels = rows._ranked()
    new_ranks = np.zeros((len(rows), len(column)), ranks.dtype)
    new_levels = [np.zeros(1, np.int64)] * len(column)
    for j, (name, largest) in enumerate(zip(old.names, lcm(rows), strict=True)):
        if name in column:
            new_ranks[:, column[name]], new_levels[column[name]] = ranks[:, j], levels[j]
        elif largest:
            raise InputError(f"{shown(name)} is not among the variables {shown(new.names)}")
    return Rows._from_ranks(new_ranks, new_levels)
