"""Two compact forms of a table of zeros and ones, which ``Rows`` spells out only when it must."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.resources import ensure_memory

# From so many columns on, it pays to work on the members of a set and not on its row.
WIDE = 1024
_AT_ONCE = 1 << 17


def _ensure_table(length: int, width: int) -> None:
    what = f"a table of {length:,} sets by {width:,} variables"
    ensure_memory(2 * length * width, what, "read the sets one at a time, or use fewer")


@dataclass(frozen=True, slots=True, eq=False)
class Sets:
    """Row i has its ones in the columns ``members[starts[i]:starts[i + 1]]``, which increase."""

    starts: NDArray[np.int64]
    members: NDArray[np.int64]
    width: int

    @staticmethod
    def of_members(sizes: NDArray[np.int64], members: NDArray[np.integer], width: int) -> "Sets":
        """Sets that take the next ``sizes[i]`` members each, in any order and with repetitions.

        >>> Sets.of_members(np.array([3, 0]), np.array([2, 0, 2]), 3).incidences().tolist()
        [[True, False, True], [False, False, False]]
        """
        starts = np.zeros(len(sizes) + 1, np.int64)
        np.cumsum(sizes, out=starts[1:])
        grows = np.ones(len(members) + 1, bool)
        np.greater(members[1:], members[:-1], out=grows[1:-1])
        grows[starts] = True
        if grows.all():
            return Sets(starts, members.astype(np.int64), width)
        shift = width.bit_length()
        keys = np.repeat(np.arange(len(sizes)) << shift, sizes) + members
        keys.sort()
        if not np.not_equal(keys[1:], keys[:-1], out=grows[1:-1]).all():
            keys = keys[grows[:-1]]
            starts = np.searchsorted(keys, np.arange(len(starts)) << shift)
        return Sets(starts, keys & (1 << shift) - 1, width)

    @staticmethod
    def of_incidences(table: NDArray[np.bool_]) -> "Sets":
        """The sets that the rows of a table of truth values stand for."""
        places, firsts = np.flatnonzero(table), np.arange(len(table) + 1) * table.shape[1]
        starts = np.searchsorted(places, firsts)
        places -= np.repeat(firsts[:-1], starts[1:] - starts[:-1])
        return Sets(starts, places, table.shape[1])

    @property
    def sizes(self) -> NDArray[np.int64]:
        """The number of members of each set."""
        return self.starts[1:] - self.starts[:-1]

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, which: slice | NDArray[np.integer]) -> "Sets":
        firsts = self.starts[:-1][which]
        sizes = self.starts[1:][which] - firsts
        starts = np.concatenate([[0], np.cumsum(sizes)])
        places = np.arange(starts[-1]) + np.repeat(firsts - starts[:-1], sizes)
        return Sets(starts, self.members[places], self.width)

    def blocks(self, size: int = _AT_ONCE) -> Iterator["Sets"]:
        """The sets in runs of about ``size`` members, or of one set."""
        cuts = np.searchsorted(self.starts, np.arange(size, len(self.members), size))
        return (self[start:end] for start, end in pairwise(sorted({0, *cuts, len(self)})))

    def labelled(self, labels: NDArray[Any]) -> Iterator[tuple[Any, ...]]:
        """The labels of the members of each set, without a step of Python for a set or a member."""
        members, ends = tuple(labels.take(self.members).tolist()), self.starts.tolist()
        return map(members.__getitem__, map(slice, ends, ends[1:]))

    def folded(self, operation: np.ufunc, values: NDArray[Any]) -> NDArray[Any]:
        """For each set, the sum or the like of the values of its members. None may be empty."""
        return operation.reduceat(values[self.members], self.starts[:-1])

    def without(self, is_dropped: NDArray[np.bool_]) -> "Sets":
        """Each set less the members that are marked."""
        kept = np.flatnonzero(~is_dropped[self.members])
        return Sets(np.searchsorted(kept, self.starts), self.members[kept], self.width)

    def incidences(self) -> NDArray[np.bool_]:
        """The whole table."""
        _ensure_table(len(self), self.width)
        table = np.zeros((len(self), self.width), bool)
        firsts = np.repeat(np.arange(len(self)) * self.width, self.sizes)
        table.ravel()[firsts + self.members] = True
        return table


@dataclass(frozen=True, slots=True, eq=False)
class Bits:
    """The rows as ``numpy.packbits`` gives them."""

    packed: NDArray[np.uint8]
    width: int

    def __len__(self) -> int:
        return len(self.packed)

    def __getitem__(self, which: slice | NDArray[np.integer]) -> "Bits":
        return Bits(self.packed[which], self.width)

    def blocks(self, size: int = _AT_ONCE) -> Iterator[Sets]:
        """The sets in runs of at most ``size`` entries, or of one set."""
        step = max(1, size // max(1, self.width))
        for start in range(0, len(self), step):
            yield Sets.of_incidences(self[start : start + step].incidences())

    def __invert__(self) -> "Bits":
        return Bits(self.packed ^ np.packbits(np.ones(self.width, bool)), self.width)

    def incidences(self) -> NDArray[np.bool_]:
        """The whole table."""
        _ensure_table(len(self), self.width)
        return np.unpackbits(self.packed, axis=1, count=self.width).view(bool)
