"""The examples that the checks run on when the user brings none."""

import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from typing import Any

from tropmono.cones import Halfspace, MonomialCone, TropicalCone
from tropmono.ideals import MonomialIdeal
from tropmono.pareto import Problem
from tropmono.tropical.semiring import MAX, MIN, Semiring
from tropmono.tropical.values import INF, Point, Value, reduced


def paper_example(number: int) -> Any:
    """Example 2 as a list of one halfspace, 9 as a cone, and 20 or 24 as a problem."""
    if number == 2:
        return [Halfspace((0, -1, 2, -INF), [0], [1, 2], MIN)]
    if number == 9:
        return MonomialCone([(1, -INF), (0, 0), (-3, 2)])
    if number == 20:
        return Problem([[-3, 1, 1], [2, 1, 1]], upper=1)
    profits = [[-1, -4, -3, -1], [-4, -1, -2, -2], [-4, -1, -2, -3]]
    weights = [[2, 1, 1, 1], [0, 3, 1, 0], [0, 1, 1, 2]]
    return Problem(profits, weights, [2, 3, 2], upper=1, constants=4)


def random_examples(seed: int) -> Iterator[Any]:
    """Small examples of each kind in turn, with ties, fractions, huge values and infinities."""
    source = random.Random(seed)
    kinds = (_monomial_cone, _ideal, _general_cone, _halfspaces, _knapsack)
    for place in count():
        yield kinds[place % len(kinds)](source, source.randint(1, 4))


def _points(source: random.Random, length: int, zero: Value) -> list[Point]:
    unit = source.choice([1, 1, Fraction(1, 3), 10**30])
    values = [zero, *(reduced(k * unit) for k in range(-2, 4))]
    return [tuple(source.choices(values, k=length)) for _ in range(source.randint(1, 6))]


def _semiring(source: random.Random) -> Semiring:
    return source.choice([MIN, MAX])


def _monomial_cone(source: random.Random, d: int) -> MonomialCone:
    semiring = _semiring(source)
    return MonomialCone(_points(source, d, semiring.zero), semiring)


def _ideal(source: random.Random, d: int) -> MonomialIdeal:
    return MonomialIdeal([source.choices(range(4), k=d) for _ in range(source.randint(1, 6))])


def _general_cone(source: random.Random, d: int) -> TropicalCone:
    semiring = _semiring(source)
    return TropicalCone(_points(source, d + 1, semiring.zero), semiring)


def _halfspaces(source: random.Random, d: int) -> list[Halfspace]:
    semiring = _semiring(source)
    sides = [_points(source, d + 1, semiring.zero) for _ in "ab"]
    return [Halfspace.from_inequality(a, b, semiring) for a, b in zip(*sides, strict=False)]


def _knapsack(source: random.Random, d: int) -> Problem:
    items = source.randint(2, 6)
    weights, *profits = (source.choices(range(1, 6), k=items) for _ in range(d + 1))
    return Problem(profits, [weights], [sum(weights) // 2], sense="max", upper=1)
