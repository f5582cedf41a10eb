"""Tests of an ideal: linear, sequentially Cohen-Macaulay, unmixed, Gorenstein and Borel.

Where they take ``characteristic`` and ``limit``, these are as for ``MonomialIdeal.regularity``.
"""

from itertools import accumulate, pairwise

import numpy as np

from tropmono.arrays.ordering import minimal_rows, sorted_rows
from tropmono.arrays.rows import Rows
from tropmono.errors import InputError
from tropmono.ideals import arithmetic
from tropmono.ideals.decomposition import heights
from tropmono.ideals.exponents import lcm, selected
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions.arguments import MOST_SYZYGIES, Limit, as_ideal, characteristic_for
from tropmono.ideals.resolutions.graded import parts_of


def require_standard_grading(ideal: MonomialIdeal, what: str) -> None:
    """Refuse weights, with which ``what`` has no agreed meaning."""
    if set(ideal.weights) - {1}:
        raise InputError(
            f"{what} is defined for variables of degree 1, but the ring has other weights; set "
            "them all to 1 with weights= of MonomialIdeal"
        )


def has_linear_resolution(
    ideal: MonomialIdeal, *, characteristic: int | None = None, limit: int = MOST_SYZYGIES
) -> bool:
    """Whether all generators have one degree, which is the regularity. Weights are refused.

    >>> has_linear_resolution(MonomialIdeal("x*y, y*z, z*w"))
    True
    """
    p = characteristic_for(as_ideal(ideal), characteristic)
    require_standard_grading(ideal, "a linear resolution")
    degrees = set(map(sum, ideal.exponents))
    return len(degrees) <= 1 and is_componentwise_linear(ideal, characteristic=p, limit=limit)


def is_componentwise_linear(
    ideal: MonomialIdeal, *, characteristic: int | None = None, limit: int = MOST_SYZYGIES
) -> bool:
    """Whether the monomials of each degree in I generate an ideal with a linear resolution.

    That is so if the generators up to each degree d have regularity d. Weights are refused.

    >>> is_componentwise_linear(MonomialIdeal("x^2, x*y, y^3"))
    True
    """
    p = characteristic_for(as_ideal(ideal), characteristic)
    require_standard_grading(ideal, "a linear resolution")
    degrees = np.array(list(map(sum, ideal.exponents)), object)
    lower = ((d, ideal._with(selected(ideal.exponents, degrees <= d))) for d in np.unique(degrees))
    return all(J.regularity(characteristic=p, limit=limit) == d for d, J in lower)


def is_sequentially_cohen_macaulay(
    ideal: MonomialIdeal, *, characteristic: int | None = None, limit: int = MOST_SYZYGIES
) -> bool:
    """Whether S/I has a filtration with Cohen-Macaulay quotients of rising dimensions.

    That is so if, for each height h of a component, the components up to that height intersect in
    an ideal J for which S/J has projective dimension h.

    >>> is_sequentially_cohen_macaulay(MonomialIdeal("x*y, y*z"))
    True
    """
    p = characteristic_for(as_ideal(ideal), characteristic)
    for part in parts_of(ideal):
        for height in sorted(set(heights(part.exponents))):
            lower = (part**0).intersection(part.irreducible_components(max_codimension=height))
            if lower.projective_dimension(quotient=True, characteristic=p, limit=limit) > height:
                return False
    return True


def is_unmixed(ideal: MonomialIdeal) -> bool:
    """Whether all associated primes have one height, embedded ones included.

    >>> is_unmixed(MonomialIdeal("x*y, y*z")), is_unmixed(MonomialIdeal("x*y, y*z, z*w"))
    (False, True)
    """
    as_ideal(ideal)._ring.require_field(or_domain=True)
    pairs = (pair for part in parts_of(ideal) for pair in pairwise(heights(part.exponents)))
    return all(a == b for a, b in pairs)


def is_gorenstein(
    ideal: MonomialIdeal, *, characteristic: int | None = None, limit: int = MOST_SYZYGIES
) -> bool:
    """Whether S/I is Cohen-Macaulay, and the last module of its minimal resolution has rank 1.

    >>> is_gorenstein(MonomialIdeal("x^2, y*z")), is_gorenstein(MonomialIdeal("x^2, x*y, y^2"))
    (True, False)
    """
    p = characteristic_for(as_ideal(ideal), characteristic)
    ungraded = (MonomialIdeal(part.exponents) for part in parts_of(ideal))
    return all(
        not arithmetic.is_primary(part.exponents)  # It would have to be irreducible.
        and part.is_cohen_macaulay(p, limit=limit)
        and part.betti_table(p, limit=limit).totals[-1] == 1
        for part in ungraded
        if len(part.exponents) > 1
    )


def is_borel(ideal: MonomialIdeal) -> bool:
    """Whether I is strongly stable: a monomial stays in I if a variable gives way to an earlier.

    Weights and the field play no part. In characteristic 0 this is being Borel-fixed, and in
    characteristic p it is stronger.

    >>> is_borel(MonomialIdeal("x^2, x*y, y^3")), is_borel(MonomialIdeal("x^2, y^2"))
    (True, False)
    """
    rows = as_ideal(ideal).exponents
    return _stable_generators(rows, len(rows)) == rows


def borel_closure(ideal: MonomialIdeal, *, limit: int = 100_000) -> MonomialIdeal:
    """The least ideal over I that ``is_borel``. More than ``limit`` generators are refused.

    >>> print(borel_closure(MonomialIdeal("x*z, y^3")))
    <x^2, x*y, x*z, y^3>
    """
    bound = Limit(limit, "the Borel closure", "generators")
    if (rows := _stable_generators(as_ideal(ideal).exponents, bound.most)) is None:
        bound.refuse("at least", bound.most + 1)
    return ideal._with(rows)


def _stable_generators(rows: Rows[int], most: int) -> Rows[int] | None:
    """The generators of the Borel closure, unless there are more than ``most``.

    A monomial lies in the closure if its partial sums reach those of a row. Monomials outside it
    grow by one variable at a time, each with the sums that it can still reach. The least power of
    the next variable that takes one inside gives a minimal generator, so no work is in vain.
    """
    if not any(lcm(rows)):
        return rows
    sums = list(minimal_rows(Rows([tuple(accumulate(row)) for row in rows], rows.width)))
    outside: list[tuple[tuple[int, ...], list[tuple[int, ...]]]] = [((), sums)]
    found: list[tuple[int, ...]] = []
    for j in range(rows.width):
        growing, count = [], len(found) + len(outside)
        for start, goals in outside:
            degree, inside = sum(start), min(goal[-1] for goal in goals)
            lowest = max(degree, min(goal[j] for goal in goals))
            if (count := count + max(inside - lowest, 0)) > most:
                return None
            found.append((*start, inside - degree, *[0] * (rows.width - j - 1)))
            growing.append((start, degree, goals, range(lowest, inside)))
        outside = [
            ((*start, total - degree), [goal for goal in goals if goal[j] <= total])
            for start, degree, goals, totals in growing
            for total in totals
        ]
    return sorted_rows(Rows(found, rows.width))
