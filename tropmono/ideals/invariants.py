"""The v-number, the analytic spread, and numbers that compare symbolic with ordinary powers."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, count, pairwise

import numpy as np

from tropmono._runtime.bitsets import members, of_truths
from tropmono._runtime.messages import Progress, shown
from tropmono.arrays.ordering import mapped_rows, minimal_rows
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import as_integer
from tropmono.cones import duality
from tropmono.errors import InputError
from tropmono.ideals import covers
from tropmono.ideals.closure import facets
from tropmono.ideals.construction import IdealLike
from tropmono.ideals.exponents import as_array, lcm
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.integers import products
from tropmono.ideals.resolutions.arguments import as_ideal
from tropmono.ideals.resolutions.graded import parts_of


def _proper(ideal: MonomialIdeal, what: str) -> Rows[int]:
    rows = as_ideal(ideal).exponents
    if rows and not any(lcm(rows)):
        raise InputError(f"the unit ideal has no {what}")
    return rows


def v_number(ideal: MonomialIdeal, *, prime: IdealLike | None = None) -> int:
    """The least weighted degree of an f for which I : f is a prime, or is the given ``prime``.

    A branch and bound for each irreducible component finds it, and no colon is computed.

    >>> I = MonomialIdeal("x^2*y, y^3")
    >>> v_number(I), v_number(I, prime="x, y")
    (2, 3)
    """
    rows = _proper(ideal, "v-number")
    ideal._ring.require_field(or_domain=True)
    if prime is not None:
        return _Witnesses(rows, ideal.weights).least(_components_at(ideal, prime))
    return sum(
        _Witnesses(part, weights).least(chain.from_iterable(duality.apex_batches(part, 0, 0)))
        for part, weights in covers.weighted_parts(rows, ideal.weights)
    )


def _components_at(ideal: MonomialIdeal, prime: IdealLike) -> list[tuple[int, ...]]:
    """The components with this radical, which are among those of the localization."""
    prime = MonomialIdeal(prime, ideal.variables)
    support = [e > 0 for e in lcm(prime.exponents)]
    local = minimal_rows(mapped_rows(ideal.exponents, lambda j, e: e * support[j]))
    components = chain.from_iterable(duality.apex_batches(local, 0, 0))
    found = [row for row in components if [e > 0 for e in row] == support]
    if not found or any(sum(row) != 1 for row in prime.exponents):
        raise InputError(f"{shown(prime)} is not among the associated_primes() of the ideal")
    return found


class _Witnesses:
    """The monomials f for which I : f is the radical of a component.

    In the component's variables, f has its exponents less 1. For each such x, a generator that
    reaches the component in x alone must divide x f, which is a demand on the other variables.
    A monomial has a bit for each step from one exponent of a variable to the next that occurs.
    """

    def __init__(self, rows: Rows[int], weights: Sequence[int]) -> None:
        self._weights, table = weights, as_array(rows)
        self._reaching: dict[tuple[int, int], int] = {}  # The generators, as bits.
        self._equal: dict[tuple[int, int], int] = {}
        self._steps_of = [0] * rows.width
        self._steps_costing: dict[int, int] = defaultdict(int)
        self._generators = [0] * len(rows)
        for j, column in enumerate(table.T):
            for low, high in pairwise(sorted({0, *column.tolist()})):
                step = 1 << len(self._reaching)
                self._reaching[j, high] = of_truths(reached := column >= high)
                self._equal[j, high] = of_truths(column == high)
                self._steps_of[j] |= step
                self._steps_costing[(high - low) * weights[j]] |= step
                for k in np.flatnonzero(reached).tolist():
                    self._generators[k] |= step
        self._above_all = self._degree(sum(self._steps_of)) + 1

    def least(self, components: Iterable[Sequence[int]]) -> int:
        """The least degree of a witness of any of the components."""
        best = self._above_all
        with Progress("v-number", "components") as progress:
            for component in components:
                powers = [(j, e) for j, e in enumerate(component) if e]
                degree = sum([(e - 1) * self._weights[j] for j, e in powers])
                if degree < best:
                    best = degree + self._cheapest(powers, best - degree)
                progress.advance()
        return best

    def _degree(self, steps: int) -> int:
        return sum([c * (steps & some).bit_count() for c, some in self._steps_costing.items()])

    def _cheapest(self, powers: list[tuple[int, int]], best: int) -> int:
        """The least degree in the other variables that meets all demands, if below ``best``."""
        once = twice = own = 0
        for power in powers:
            twice |= once & self._reaching[power]
            once |= self._reaching[power]
            own |= self._steps_of[power[0]]
        choices = sorted([self._equal[power] & ~twice for power in powers], key=int.bit_count)
        demands: list[list[int]] = []  # Listed only as far as the search gets.
        waiting, seen = [(0, 0, 0)], {0}
        while waiting:
            degree, monomial, met = waiting.pop()
            if degree >= best:
                continue
            for k in range(met, len(choices)):
                if k == len(demands):
                    demands.append([self._generators[g] & ~own for g in members(choices[k])])
                if monomial not in (multiples := {monomial | part for part in demands[k]}):
                    waiting += [(self._degree(m), m, k + 1) for m in multiples - seen]
                    seen |= multiples
                    break
            else:
                best = degree
        return best


def analytic_spread(ideal: MonomialIdeal) -> int:
    """The dimension of the fibre ring: 1 more than that of the Newton polyhedron's compact faces.

    >>> analytic_spread(MonomialIdeal("x*y, y*z, z*w, w*x"))
    3
    """
    _proper(ideal, "analytic spread")
    ideal._ring.require_field()
    return sum(_compact_rank(part.exponents) for part in parts_of(ideal))


def _compact_rank(rows: Rows[int]) -> int:
    """The largest rank of the points on a compact face. A face is its points and axes, as bits."""
    from flint import fmpz_mat

    points, table = list(rows), as_array(rows)
    if len(set(map(sum, points))) == 1:
        return int(fmpz_mat(points).rank())
    walls = [*zip(*facets(table), strict=True), *((c, 0) for c in np.eye(rows.width, dtype=int))]
    sides = [(of_truths(products(table, c) == b), of_truths(c == 0)) for c, b in walls]
    best = 1
    seen: set[tuple[int, int]] = set()
    waiting = [((1 << len(points)) - 1, (1 << rows.width) - 1)]
    while waiting:
        on, axes = waiting.pop()
        if on.bit_count() <= best:
            continue
        if (rank := int(fmpz_mat([points[k] for k in members(on)]).rank())) > best and axes:
            # A compact face within this one lies on a wall that cuts off the first axis.
            faces = {(on & held, axes & kept) for held, kept in sides if not kept & axes & -axes}
            waiting += sorted(faces - seen, key=lambda face: face[0].bit_count())
            seen |= faces
        else:
            best = max(best, rank)
    return best


def symbolic_defect(ideal: MonomialIdeal, k: int, *, minimal_primes: bool = False) -> int:
    """The number of generators of ``I.symbolic_power(k, minimal_primes)`` that are not in I^k.

    >>> symbolic_defect(MonomialIdeal("x*y, y*z, x*z"), 2)
    1
    """
    ordinary = as_ideal(ideal) ** k
    return len(set(ideal.symbolic_power(k, minimal_primes).exponents) - set(ordinary.exponents))


def containment(ideal: MonomialIdeal, r: int) -> int:
    """The least positive m for which ``I.symbolic_power(m)`` lies in I^r.

    >>> containment(MonomialIdeal("x*y, y*z, x*z"), 2)
    3
    """
    r = as_integer(r, "the power", 1)
    ordinary = as_ideal(ideal) ** r
    first = r if any(lcm(ideal.exponents)) else 1
    return next(m for m in count(first) if ideal.symbolic_power(m) <= ordinary)
