"""An integer program as arrays of int64, in which every variable starts at 0."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Final, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tropmono.pareto.parts import Terms

Integers: TypeAlias = NDArray[np.int64]

# No sum may reach this, which leaves room in 64 bits for weights.
LARGEST_SUM: Final = 2**50


class Arrays(NamedTuple):
    """Minimize ``costs @ x`` for ``0 <= x <= upper`` and ``least <= A @ x <= most``.

    A has the entry ``entries[k]`` in row ``rows[k]`` and column ``columns[k]``, sorted by row. Each
    row cuts the box, and its two sides lie within the values that it takes there.
    """

    costs: Integers
    upper: Integers
    rows: Integers
    columns: Integers
    entries: Integers
    least: Integers
    most: Integers

    def box(self) -> tuple[Integers, Integers]:
        """Corners with ``low <= z < high`` for every outcome z."""
        return np.minimum(self.costs, 0) @ self.upper, np.maximum(self.costs, 0) @ self.upper + 1

    def dense(self) -> Integers:
        """A with all its zeros."""
        matrix = np.zeros((len(self.least), len(self.upper)), np.int64)
        matrix[self.rows, self.columns] = self.entries
        return matrix

    def by_rows(self, values: Integers) -> list[list[int]]:
        """For each row, the values that stand in the places of its entries."""
        starts, flat = np.searchsorted(self.rows, range(len(self.least) + 1)), values.tolist()
        return [flat[start:end] for start, end in pairwise(starts.tolist())]

    def row_sums(self, values: Integers) -> Integers:
        """For each row, the sum of the values that stand in the places of its entries."""
        starts = np.searchsorted(self.rows, np.arange(len(self.least)))
        return np.add.reduceat(values, starts, axis=-1)

    def spans(self) -> tuple[Integers, Integers]:
        """The least and the largest value of each row in the box."""
        ends = self.entries * self.upper[self.columns]
        return self.row_sums(np.minimum(ends, 0)), self.row_sums(np.maximum(ends, 0))

    def inequalities(self) -> tuple[Integers, Integers, Integers, Integers]:
        """Sides that cut the box, by columns as in ``kernel.fronts.branching``, and slacks."""
        low, high = self.spans()
        slacks = np.concatenate([self.most - low, high - self.least])
        rows = np.concatenate([self.rows, self.rows + len(low)])
        entries = np.concatenate([self.entries, -self.entries])
        columns = 2 * np.tile(self.columns, 2) + (entries > 0)
        cutting = np.flatnonzero((slacks < np.tile(high - low, 2))[rows])
        order = cutting[np.argsort(columns[cutting], kind="stable")]
        starts = np.searchsorted(columns[order], np.arange(2 * len(self.upper) + 1))
        return starts, rows[order], np.abs(entries[order]), slacks

    def are_feasible(self, solutions: Integers) -> NDArray[np.bool_]:
        """Whether each of several vectors meets the bounds and the rows."""
        feasible = np.asarray(((solutions >= 0) & (solutions <= self.upper)).all(axis=1))
        step = max(1, (1 << 20) // max(1, len(self.entries)))
        for start in range(0, len(solutions), step):
            part = slice(start, start + step)
            sums = self.row_sums(solutions[part, self.columns] * self.entries)
            feasible[part] &= ((sums >= self.least) & (sums <= self.most)).all(axis=1)
        return feasible


def as_triples(forms: Sequence[Terms]) -> Integers:
    """The row, the column and the value of each term of some forms."""
    rows = [row for row, terms in enumerate(forms) for _ in terms]
    columns, entries = ([term[k] for terms in forms for term in terms] for k in (0, 1))
    return np.array([rows, columns, entries], np.int64)
