"""Where the runs of the search for many apices begin, and how long and hot they are."""

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import shown
from tropmono.arrays.values import INF
from tropmono.cones import MonomialCone
from tropmono.cones.duality import kernel_apices
from tropmono.errors import InputError
from tropmono.explore.extremal.annealing import Configuration, Run
from tropmono.explore.extremal.construction import HIGHEST_DIMENSION, turan_cone
from tropmono.explore.extremal.patterns import best_pattern
from tropmono.explore.extremal.records_table import Record, records
from tropmono.explore.extremal.vertices import cone_of, resized, with_rays, without_rays
from tropmono.theorems.growth import growth_family

# Runs take turns at these heats. From a good cone, many short and cool runs gain the most.
_HEATS = (50, 25, 80)
_MILD_HEATS = (5, 25, 12, 5, 40)
_MILD_STEPS_PER_ENTRY = (4, 4, 12, 4, 4, 4, 30)
# A run from a cone of another size begins with the best of up to so many ways to resize it.
_MOST_TRIES = 8
# The time limit does not interrupt these tries, so together they count about this many apices.
_APICES_TRIED = 1_000_000
_SAMPLE_POINTS = 20
# With more generators, a search from a record stays behind the pattern.
_REACH_OF_RECORDS = 30


def known_cones(n: int, d: int) -> list[MonomialCone]:
    """The best cones that we know with n generators or about as many; none for d above 8."""
    if d <= HIGHEST_DIMENSION:
        return [turan_cone(m, d) for m in (n, n + 1, n - 1)]
    near = neighbours(records().values(), n, d)
    if not near or len(near[0].generators) == n:
        return near
    return [best_pattern(d).cone(n), *(near if n <= _REACH_OF_RECORDS else [])]


def neighbours(table: Iterable[Record], n: int, d: int) -> list[MonomialCone]:
    """The cones of the three records of dimension d that are nearest to n."""
    column = [record for record in table if record.d == d]
    return [record.cone for record in sorted(column, key=lambda r: abs(r.n - n))[:3]]


def as_starts(start: Any, d: int) -> list[MonomialCone]:
    """The argument ``start``, which is a cone or several."""
    cones = list(start) if isinstance(start, list | tuple) else [start]
    for cone in cones:
        if not isinstance(cone, MonomialCone):
            raise InputError(
                "start must be a MonomialCone or a list of them, such as the cone of a record or "
                f"of an ideal, not {shown(cone)}"
            )
        if cone.dimension != d:
            raise InputError(f"a cone in start has dimension {cone.dimension}, not {shown(d)}")
    return cones


def first_cones(starts: Sequence[MonomialCone], n: int, d: int, seed: int) -> list[MonomialCone]:
    """Generic cones with n generators, which the result of a search is at least as good as."""
    exact = [cone for cone in starts if len(cone.generators) == n]
    others = [cone for cone in starts if len(cone.generators) != n][:1]
    cones = exact + others if exact else [*others, growth_family(n, d)]
    orders = (resized(with_rays(cone), n + d, random.Random(seed)) for cone in cones)
    return [cone_of(without_rays(vertices)) for vertices in orders]


def load_counting(cone: MonomialCone) -> None:
    """Compile or load the kernel with which runs from good cones count their first apices."""
    sample = MonomialCone(cone.generators[:_SAMPLE_POINTS])
    kernel_apices(sample.generators, -INF, INF, 1, None)


def runs(
    first: Configuration, starts: Sequence[MonomialCone], seed: int, goal: int, budget: float
) -> Iterator[Run]:
    """The runs of a search, whose lengths add up to the budget."""
    for run in _mild(first, starts, seed, goal) if starts else _from_scratch(first, seed, goal):
        if not (length := int(min(run.length, budget))):
            return
        budget -= length
        yield replace(run, length=length)


def _from_scratch(first: Configuration, seed: int, goal: int) -> Iterator[Run]:
    """Their lengths grow, as nobody knows which length suits."""
    for number in count():
        length = 4 * first.orders.size * (number + 1) ** 2
        yield Run(seed, number, length, goal, _HEATS[number % len(_HEATS)], first, first)


def _mild(
    first: Configuration, starts: Sequence[MonomialCone], seed: int, goal: int
) -> Iterator[Run]:
    d, n = first.orders.shape
    source, choices = random.Random(seed), [with_rays(cone) for cone in starts]
    most_tries = min(_MOST_TRIES, 1 + _APICES_TRIED // first.apices)

    def counted(orders: NDArray[np.int64]) -> Configuration:
        points = np.ascontiguousarray(without_rays(resized(orders, n + d, source)))
        return Configuration(points, cone_of(points).count_apices())

    for number in count():
        orders = choices[number % len(choices)]
        tries = 1 if orders.shape[1] == n + d else source.randint(1, most_tries)
        start = max((counted(orders) for _ in range(tries)), key=lambda start: start.apices)
        heat = _MILD_HEATS[number % len(_MILD_HEATS)]
        length = _MILD_STEPS_PER_ENTRY[number % len(_MILD_STEPS_PER_ENTRY)] * n * d
        yield Run(seed, number, length, goal, heat, start, start)
