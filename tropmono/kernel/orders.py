"""The orders of coordinates and of points, which decide how long a search for apices takes."""

from itertools import islice
from typing import Any

import numpy as np

from tropmono._runtime.bitsets import members
from tropmono.kernel.sorting import sort_rows

# Up to this dimension a random order of insertion beats a sweep, whose cost grows faster with n.
_FEW_COORDINATES = 4
# A frontier wider than this is past helping, and is not searched in full.
_CHOICES = 100


def coordinate_blocks(points: Any) -> list[list[int]]:
    """The coordinates in groups that no point connects, each in an order with a narrow frontier.

    Two coordinates are neighbours if a point is finite, that is positive, in both. The next one is
    always a neighbour of those taken, and one that brings the fewest new neighbours.
    """
    finite = points > 0
    if finite.all(axis=1).any():
        return [list(range(points.shape[1]))]
    packed = np.packbits(finite, axis=1, bitorder="little")
    neighbours = [
        int.from_bytes(np.bitwise_or.reduce(packed[column]).tobytes(), "little") | 1 << j
        for j, column in enumerate(np.ascontiguousarray(finite.T))
    ]
    blocks = []
    seen = taken = 0

    def cost(j: int) -> tuple[int, int]:
        return (neighbours[j] & ~seen).bit_count(), -(neighbours[j] & taken).bit_count()

    for start in sorted(range(len(neighbours)), key=cost):
        block = []
        frontier = 1 << start & ~taken
        while frontier:
            block.append(min(islice(members(frontier), _CHOICES), key=cost))
            seen, taken = seen | neighbours[block[-1]], taken | 1 << block[-1]
            frontier = seen & ~taken
        if block:
            blocks.append(block)
    return blocks


def swept(points: Any, order: list[int]) -> Any:
    """The points with their coordinates in ``order``, sorted lexicographically."""
    table = np.ascontiguousarray(points.take(order, axis=1))
    sort_rows(table)
    return table


def insertion_order(points: Any, order: list[int]) -> Any:
    """The points as the walk should insert them, with their coordinates in ``order``."""
    if points.shape[1] > _FEW_COORDINATES:
        return swept(points, order)
    shuffled = np.random.default_rng(0).permutation(len(points))
    return points.take(shuffled, axis=0).take(order, axis=1)
