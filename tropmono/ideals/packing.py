"""Packing problems: how many items, each a row of natural numbers, fit below a vector.

The fractional problem is the dual of a covering problem: find the cheapest prices x >= 0 at which
each item is worth at least its gain. The simplex method solves both, without fractions.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from tropmono._runtime.messages import Progress
from tropmono.ideals.integers import Integers, holding, magnitude, products


class Packing:
    """The best fractional packing of the items offered so far. No item is zero.

    The tableau has a row (amount, inverse of the basis) for each basic item, and a last row (value,
    prices). All are multiplied by ``denominator``, the determinant of the basis.
    """

    def __init__(self, capacities: Sequence[int]) -> None:
        self._tableau = np.eye(len(capacities) + 1, k=1, dtype=object)
        self._tableau[:-1, 0] = capacities
        self._basis = [-1] * len(capacities)
        self.denominator = 1

    @property
    def value(self) -> Fraction:
        """The total gain."""
        return Fraction(int(self._tableau[-1, 0]), self.denominator)

    @property
    def prices(self) -> Integers:
        """The numerators of the prices."""
        return self._tableau[-1, 1:]

    def amounts(self) -> dict[int, Fraction]:
        """How much is taken of the items, by their place. Other items are not taken."""
        pairs = zip(self._basis, self._tableau[:-1, 0].tolist(), strict=True)
        return {item: Fraction(x, self.denominator) for item, x in pairs if item >= 0}

    def offer(self, items: Integers, gains: Integers | None = None) -> "Packing":
        """Go on to the optimum for these items, which begin with those of the last offer."""
        gains = np.ones(len(items), np.int64) if gains is None else gains
        with Progress("linear program", "steps") as progress:
            # Of many items few matter, so the steps look at a pool of the most promising.
            pool = np.zeros(0, np.int64)
            while (losses := self._losses(items, gains)).min(initial=0) < 0:
                best = np.argsort(losses, kind="stable")[: 4 * len(self._basis) + 64]
                pool = np.union1d(pool, best)
                pooled = items[pool], gains[pool]
                while self._step(*pooled, pool):
                    progress.advance()
        return self

    def _losses(self, items: Integers, gains: Integers) -> Integers:
        bound = (magnitude(gains) + 1) * self.denominator
        return products(items, self.prices) - holding(gains, bound) * self.denominator

    def _step(self, items: Integers, gains: Integers, places: Integers) -> bool:
        """Bring in an item or a slack that pays, if there is one."""
        if self.prices.min() < 0:
            self._pivot(self._tableau[:, 1 + self.prices.argmin()].copy(), -1)
            return True
        losses = self._losses(items, gains)
        if losses[best := losses.argmin()] >= 0:
            return False
        used = np.flatnonzero(items[best])
        column = products(self._tableau[:-1, 1 + used], items[best, used])
        self._pivot(np.array([*column.tolist(), losses.item(best)], object), int(places[best]))
        return True

    def _pivot(self, column: Integers, item: int) -> None:
        bound = (magnitude(self._tableau) + 1) * magnitude(column)
        tableau, column = holding(self._tableau, bound), holding(column, bound)
        # The lexicographically least ratio leaves, so that no basis comes back.
        row, *others = np.flatnonzero(column[:-1] > 0).tolist()
        for other in others:
            difference = tableau[other] * column[row] - tableau[row] * column[other]
            if difference[(difference != 0).argmax()] < 0:
                row = other
        pivot, kept = column.item(row), tableau[row].copy()
        changed = np.flatnonzero(column) if pivot == self.denominator else slice(None)
        mixed = tableau[changed] * pivot - column[changed, None] * kept
        tableau[changed] = mixed // self.denominator
        tableau[row] = kept
        self._tableau, self._basis[row], self.denominator = tableau, item, pivot


def usable(items: Integers, capacities: Sequence[int]) -> tuple[Integers, list[int]]:
    """The same problem without the capacities that are zero or idle, and the items they bar."""
    present = np.array([c > 0 for c in capacities], bool)
    items = items[~(items[:, ~present] != 0).any(axis=1)]
    used = np.flatnonzero((items != 0).any(axis=0))
    return items[:, used], [capacities[j] for j in used.tolist()]


def fit_whole(items: Integers, capacities: Sequence[int], count: int) -> bool:
    """Whether ``count`` whole items fit, repeats allowed. This is a branch and bound."""
    items = items.astype(object)
    stack: list[tuple[Integers, int, dict[int, int]]] = [(np.array(capacities, object), count, {})]
    with Progress("seeking factors", "nodes") as progress:
        while stack:
            room, wanted, ceilings = stack.pop()
            progress.advance()
            fitting = np.flatnonzero((items <= room).all(axis=1))
            marks = fitting[:, None] == np.array(list(ceilings), np.int64)
            table = np.hstack([items[fitting], marks.astype(np.int64)])
            packing = Packing([*room, *ceilings.values()]).offer(holding(table, magnitude(table)))
            if packing.value < wanted:
                continue
            amounts = {int(fitting[i]): x for i, x in packing.amounts().items()}
            if sum(x // 1 for x in amounts.values()) >= wanted:
                return True
            item = max(amounts, key=lambda i: amounts[i] % 1)
            taken = amounts[item] // 1 + 1
            stack.append((room, wanted, ceilings | {item: taken - 1}))
            if ((rest := room - taken * items[item]) >= 0).all():
                lowered = {item: ceilings[item] - taken} if item in ceilings else {}
                stack.append((rest, wanted - taken, ceilings | lowered))
    return False
