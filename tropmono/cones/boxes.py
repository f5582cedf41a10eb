"""Disjoint boxes that fill a monomial cone, or its complement, up to a reference point.

Sweep along the first coordinate, the *time*. In the other coordinates, what the generators so far
leave free is a disjoint union of one box for each of their apices. Side j of that box ends at the
apex, and starts at the largest entry j among the witnesses of the coordinates before j. The first
later generator below an apex ends it. The part of the box above that generator belongs to the cone
from then on, and to the complement until then.

The apices form a tree, as in Algorithm 1: a child takes one coordinate from the generator, if no
other witness exceeds it there. Of two equal entries the later counts as larger, so each coordinate
has one witness. Some boxes are then empty, and are left out.

If the coordinates take only a few values, nearly all of those boxes are empty. Then the boxes are
not *merged*: a generator cuts the box that it ends into its own part and up to d - 1 others.
"""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import Progress
from tropmono._runtime.resources import ensure_memory
from tropmono.arrays.ordering import sets_by_value
from tropmono.arrays.ranks import Ranked, joined, rank_type, value_at
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import INF, Point, Value, as_value
from tropmono.kernel import is_loaded

Ranks: TypeAlias = NDArray[np.int32]
# Boxes, each a lower and an upper corner, and for each the place of its owner.
Batch: TypeAlias = tuple[Ranks, Ranks]

# Merging paid from 12 to 25 values a coordinate on, for 50 to 1,000 points in 4 to 12 dimensions.
_FEW_VALUES = 14
# What plain Python may spend before the kernel is loaded, and after.
_PLAIN_STEPS = (150_000, 150)


class Boxes(NamedTuple):
    """Box i is all points between ``lower[i]`` and ``upper[i]``."""

    lower: Rows[Value]
    upper: Rows[Value]


class Grid(NamedTuple):
    """Sorted points below a reference, whose rank in each column is the number of levels there."""

    ranks: Ranks
    levels: list[NDArray[Any]]
    reference: Point

    @property
    def top(self) -> Ranks:
        """The ranks of the reference."""
        return np.array(list(map(len, self.levels)), np.int32)

    @property
    def is_merged(self) -> bool:
        """Whether ties are so rare that the boxes of neighbouring apices are best merged."""
        counts = [np.count_nonzero(np.bincount(column)) for column in self.ranks.T[1:]]
        return math.prod(map(int, counts)) > min(_FEW_VALUES, len(self.ranks) // 2) ** len(counts)


def grid_below(table: Ranked, reference: Point) -> tuple[Grid, NDArray[np.intp]]:
    """The rows of a sorted table that are strictly below the reference, and their places."""
    ranks, places = table.ranks, np.arange(len(table.ranks))
    levels = [x[: _count_below(x, r)] for x, r in zip(table.levels, reference, strict=True)]
    for j, level in enumerate(levels):
        if len(level) < len(table.levels[j]):
            places = places[ranks[places, j] < len(level)]
    if len(places) < len(ranks):
        ranks = ranks[places]
    return Grid(ranks.astype(np.int32, order="C"), levels, reference), places


def _count_below(level: NDArray[Any], bound: Value) -> int:
    if not len(level) or value_at(level, -1) < bound:
        return len(level)
    return bisect_left(range(len(level)), bound, key=lambda place: value_at(level, place))


def boxes_below(table: Ranked, reference: Point, complement: bool, corner: int) -> Boxes:
    """The boxes of the cone over MAX of a sorted table, sorted by corner 0 (lower) or 1."""
    grid, _ = grid_below(table, reference)
    d, levels = len(reference), []
    for j, level in enumerate(grid.levels):
        if not len(level) or value_at(level, 0) > -INF:
            grid.ranks[:, j] += 1
            grid.levels[j] = joined(level, -INF, first=True)
        levels.append(_with_reference(grid.levels[j], reference[j]))
    dtype = rank_type(int(grid.top.max()) + 1)
    parts, count, checked = [np.empty((0, 2, d), dtype)], 0, 1 << 16
    batches: Iterable[Batch] = ()
    if -INF not in reference:
        batches = plain_batches(grid, complement, None) or kernel_batches(grid, complement, None)
    for boxes, _ in watched(batches):
        parts.append(boxes.astype(dtype))
        if (count := count + len(boxes)) > checked:
            checked *= 2
            size = 6 * count * d * dtype.itemsize
            ensure_memory(size, "the list of boxes", "pareto.hypervolume stores none")
    corners = np.concatenate(parts)
    corners = corners[np.lexsort(corners[:, corner].T[::-1])]
    return Boxes(*(Rows(Ranked(np.ascontiguousarray(corners[:, k]), levels)) for k in (0, 1)))


def _with_reference(level: NDArray[Any], value: Value) -> NDArray[Any]:
    """Doubles stay lazy if one of them prints as the value."""
    if level.dtype == np.float64 and -1e300 < value < 1e300 and as_value(float(value)) == value:
        return np.append(level, float(value))
    return joined(level, value, first=False)


def watched(batches: Iterable[Batch], owners: int = 1) -> Iterator[Batch]:
    """The batches, with a progress bar over the boxes, or over the owners if there are several."""
    unit, total = ("points", owners) if owners > 1 else ("boxes", None)
    with Progress("volume", unit, total) as progress:
        for boxes, places in batches:
            yield boxes, places
            if total is None:
                progress.advance(len(boxes))
            elif len(places):
                progress.reach(int(places[-1]))


def plain_batches(
    grid: Grid, complement: bool, owners: Ranks | None, effort: int = 0
) -> list[Batch] | None:
    """Boxes with no empty side, if plain Python finds them soon. It gets at least ``effort`` steps.

    With ``owners``, for each of those rows they fill what it alone dominates: the complement of the
    other rows, above that row. Otherwise the complement starts at rank 0.
    """
    n, d = grid.ranks.shape
    if d == 2 and owners is None:
        return [_finished(_plane_boxes(grid.ranks, grid.top), complement)]
    budget = max(effort, _PLAIN_STEPS[is_loaded("duals.boxes")]) if n and d > 1 else INF
    if n * d * 4 > budget:
        return None
    rows, top = grid.ranks.tolist(), grid.top.tolist()
    below = list(map(sets_by_value, grid.ranks.T.tolist()))
    free, merging = complement or owners is not None, grid.is_merged
    boxes, places = [], []
    for place, owner in enumerate([None] if owners is None else owners.tolist()):
        for box in _small_walk(rows, top, below, owner, free, merging):
            if (budget := budget - d - d * d // 16) < 0:
                return None
            if all(map(int.__lt__, *box)):
                boxes.append(box)
                places.append(place)
    return [(np.array(boxes, np.int32).reshape(-1, 2, d), np.array(places, np.int32))]


def kernel_batches(grid: Grid, complement: bool, owners: Ranks | None) -> Iterator[Batch]:
    """The same boxes from compiled code."""
    from tropmono.kernel.duals.boxes import walked_boxes

    if len(grid.levels) == 3 and owners is None:
        from tropmono.kernel.duals.space import staircase_boxes

        yield _finished(staircase_boxes(grid.ranks, grid.top)[0], complement)
    else:
        free = complement or owners is not None
        yield from walked_boxes(grid.ranks, grid.top, free, grid.is_merged, owners)


def _plane_boxes(ranks: Ranks, top: Ranks) -> Ranks:
    heights = np.minimum.accumulate(np.concatenate([top[1:], ranks[:, 1]]))
    boxes = np.empty((len(heights), 2, 2), np.int32)
    boxes[:-1, 0], boxes[-1, 0] = ranks, (top[0], 0)
    boxes[:, 1, 0], boxes[:, 1, 1] = top[0], heights
    solid = boxes[:, 0, 1] < heights
    return boxes if solid.all() else boxes.compress(solid, axis=0)


def _finished(boxes: Ranks, complement: bool) -> Batch:
    """From boxes that start at their times, in order, to those of the cone or of its complement."""
    if complement:
        boxes[:, 1, 0], boxes[:, 0, 0] = boxes[:, 0, 0], 0
    solid = np.flatnonzero(boxes[:, 0, 0] < boxes[:, 1, 0])
    boxes = boxes[solid[0] : solid[-1] + 1] if len(solid) else boxes[:0]
    return boxes, np.zeros(len(boxes), np.int32)


def _small_walk(
    rows: list[list[int]],
    top: list[int],
    below: Sequence[dict[Value, tuple[int, int]]],
    owner: int | None,
    complement: bool,
    merging: bool,
) -> Iterator[tuple[list[int], list[int]]]:
    """A box, perhaps empty, for each apex. An owner meets the rows before it backwards."""
    d, everyone = len(top), (1 << len(rows)) - 1
    earlier = 0 if owner is None else (1 << owner) - 1
    # The lower corner stands in for the witness of the time, and for those that are missing.
    start = [[0] * d if owner is None else rows[owner]] * d
    stack = [(top, start, everyone if owner is None else everyone ^ 1 << owner)]
    while stack:
        apex, witnesses, inside = stack.pop()
        i, floor = (inside & earlier or inside & -inside).bit_length() - 1, witnesses[0]
        ender = rows[i] if inside else [top[0], *floor[1:]]
        lower = [floor[0] if complement else ender[0]]
        for j, column in islice(enumerate(zip(*witnesses, strict=True)), 1, None):
            side = max(ender[j], *column[:j])
            if floor[j] < ender[j] >= max((side, *column[j + 1 :])):
                child = [*apex[:j], ender[j], *apex[j + 1 :]]
                if merging:
                    others = [*witnesses[:j], ender, *witnesses[j + 1 :]]
                else:
                    others = [[floor[0], *lower[1:], *floor[j:]]] * d
                stack.append((child, others, inside & below[j][ender[j]][0]))
            lower.append(side)
        yield lower, [ender[0], *apex[1:]] if complement else apex
