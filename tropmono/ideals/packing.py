"""Packing problems: how many items, each a row of natural numbers, fit below a vector.

The fractional problem is the dual of a covering problem: find the cheapest prices x >= 0 at which
each item is worth at least its gain. The simplex method solves both, exactly.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from tropmono._runtime.messages import Progress
from tropmono.arrays.values import INF
from tropmono.ideals.integers import Integers, holding, magnitude, products
from tropmono.polyhedra.simplex import Basis, Simplex


class Packing:
    """The best fractional packing of the items offered so far. No item is zero.

    ``value`` is the total gain, and ``prices`` are numerators over ``denominator``. ``amounts``
    says how much is taken of the items, by their place. Other items are not taken.
    """

    def __init__(self, capacities: Sequence[int]) -> None:
        self._capacities, self._pool = capacities, np.zeros(0, np.int64)
        self.prices, self.denominator = np.zeros(len(capacities), object), 1
        self.value = Fraction(0)
        self.amounts: dict[int, Any] = {}

    def offer(self, items: Integers, gains: Integers | None = None) -> "Packing":
        """Go on to the optimum for these items, which begin with those of the last offer."""
        gains = np.ones(len(items), np.int64) if gains is None else gains
        with Progress("linear program", "steps") as progress:
            # Of many items few matter, so the program has only a pool of the most promising.
            while (losses := self._losses(items, gains)).min(initial=0) < 0:
                best = np.argsort(losses, kind="stable")[: 4 * len(self.prices) + 64]
                self._pool = np.union1d(self._pool, best[losses[best] < 0])
                self._solve(items[self._pool], gains[self._pool], progress.advance)
        return self

    def _losses(self, items: Integers, gains: Integers) -> Integers:
        bound = (magnitude(gains) + 1) * self.denominator
        return products(items, self.prices) - holding(gains, bound) * self.denominator

    def _solve(self, items: Integers, gains: Integers, pulse: Callable[[], object]) -> None:
        n, m = items.shape
        table = [gains.tolist(), *items.T.tolist()]
        goal, *rows = ({j: c for j, c in enumerate(row) if c} for row in table)
        lower, upper = [0] * n + [-INF] * m, [*[INF] * n, *self._capacities]
        best = Simplex(rows, [goal], lower, upper, pulse).minimize((-1,))
        assert isinstance(best, Basis)
        prices = best.prices.weighted((1,))
        self.prices = np.array([prices.get(i, 0) for i in range(m)], object)
        self.value, self.denominator = Fraction(*best.image), best.prices.denominator
        self.amounts = {self._pool.item(j): x for j, x in enumerate(best.values.point(n)) if x}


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
            amounts = {int(fitting[i]): x for i, x in packing.amounts.items()}
            if sum(x // 1 for x in amounts.values()) >= wanted:
                return True
            item = max(amounts, key=lambda i: amounts[i] % 1)
            taken = amounts[item] // 1 + 1
            stack.append((room, wanted, ceilings | {item: taken - 1}))
            if ((rest := room - taken * items[item]) >= 0).all():
                lowered = {item: ceilings[item] - taken} if item in ceilings else {}
                stack.append((rest, wanted - taken, ceilings | lowered))
    return False
