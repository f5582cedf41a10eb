"""Boxes and apices in three dimensions, in linear time once the points are sorted.

A plane moves along x, the *time*. The points behind it form a staircase in (y, z), on which z falls
as y grows. A new point removes a run of its corners, and adds at most two. Each corner that goes is
the upper end of a box of ``cones.boxes``. It is an apex too, unless it only came at the same time.
"""

import numpy as np

from tropmono.kernel.bit_trees import add, empty_set, first_from, remove
from tropmono.kernel.duals.points import Batch, Points
from tropmono.kernel.jit import compiled, inlined, run_stoppably
from tropmono.kernel.lanes import Flag, Ints, Words, is_set


def apices_in_space(points: Points, most: int) -> Batch:
    """All apices with at most ``most`` finite entries. There are at most 2 n + 1."""
    table = np.zeros((points.length, 3), np.int32)
    table[:, : points.width] = points.table
    if (table[1:, 0] < table[:-1, 0]).any():
        table = table.take(np.argsort(table[:, 0]), axis=0)
    top = np.array([column.max() + 1 for column in table.T], np.int32)
    boxes, births = staircase_boxes(table, top)
    boxes[:, 1, 0] = boxes[:, 0, 0]
    vectors = boxes[:, 1, : points.width].compress(births < boxes[:, 0, 0], axis=0)
    for column, infinity in zip(vectors.T, top, strict=False):
        column[column == infinity] = 0
    if most < points.width:
        vectors = vectors[np.count_nonzero(vectors, axis=1) <= most]
    return points.batch(vectors)


def staircase_boxes(ranks: Ints, top: Ints) -> tuple[Ints, Ints]:
    """Boxes from the time at which each is dominated to the top; at the top for those never.

    With them come the times at which their corners were added.
    """
    n, last = len(ranks), int(top[1]) + 1
    # A step at y is kept at y + 1, between one at 0 as high as the top and one at the end.
    steps = heights, _, later, _ = tuple(np.zeros((4, last + 1), np.int32))
    heights[0], heights[last], later[0] = top[2], -1, last
    boxes, births = np.empty((2 * n + 1, 2, 3), np.int32), np.empty(2 * n + 1, np.int32)
    count = run_stoppably(_sweep, ranks, top[0], steps, *empty_set(last), boxes, births)
    return boxes[:count], births[:count]


@inlined
def _put(box: Ints, time: int, end: int, y: int, right: int, z: int, high: int) -> int:
    box[0, 0], box[0, 1], box[0, 2] = time, y, z
    box[1, 0], box[1, 1], box[1, 2] = end, right, high
    return (y < right) & (z < high)


@compiled
def _sweep(
    ranks: Ints,
    end: int,
    steps: tuple[Ints, ...],
    bits: Words,
    offsets: Words,
    boxes: Ints,
    births: Ints,
    stop: Flag,
) -> int:
    """A step has its height, its two neighbours, and the time at which the corner above it came."""
    heights, earlier, later, since = steps
    last, count = len(heights) - 1, 0
    add(bits, offsets, last)
    for i in range(len(ranks)):
        if is_set(stop):
            break
        time, y, z = ranks[i, 0], ranks[i, 1], ranks[i, 2]
        step = first_from(bits, offsets, y + 2)
        before = earlier[step]
        left, height = y, heights[before]
        if height <= z:
            continue
        while True:
            births[count] = since[step]
            count += _put(boxes[count], time, end, left, step - 1, z, height)
            if heights[step] < z:
                break
            remove(bits, offsets, step)
            left, height, step = step - 1, heights[step], later[step]
        if height > z:
            since[step] = time
        if before != y + 1:
            add(bits, offsets, y + 1)
            later[before], earlier[y + 1], since[y + 1] = y + 1, before, time
        heights[y + 1], later[y + 1], earlier[step] = z, step, y + 1
    step = 0
    while step != last:
        births[count] = since[later[step]]
        count += _put(boxes[count], end, end, max(step - 1, 0), later[step] - 1, 0, heights[step])
        step = later[step]
    return count
