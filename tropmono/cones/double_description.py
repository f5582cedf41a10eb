"""The tropical double description method: from inequalities to extremal generators.

The work is done over MIN on integers. A generator has the least entry 0, and a large integer
``top`` stands for +inf. A side of an inequality is a list of terms (index, coefficient >= 0).
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from operator import ge
from typing import TypeAlias

from tropmono.tropical.semiring import MIN, Semiring
from tropmono.tropical.values import INF, Point, Value, reduced

Ray: TypeAlias = tuple[int, ...]
Side: TypeAlias = list[tuple[int, int]]
Inequality: TypeAlias = tuple[Side, Side]


def extremals(
    A: Sequence[Point], B: Sequence[Point], length: int, semiring: Semiring
) -> list[Point]:
    """The extremal generators of the cone A x <= B x, sorted, with first finite entry 0."""
    sign = 1 if semiring is MIN else -1
    scale = lcm(*{x.denominator for row in (*A, *B) for x in row if isinstance(x, Fraction)})
    rows = zip(A, B, strict=True) if semiring is MIN else zip(B, A, strict=True)
    system = [pair for a, b in rows if (pair := _integral(a, b, sign * scale))[1]]
    # Neighbours in size among the finite entries of an extremal generator differ by at most the
    # largest coefficient, so no finite number that the method forms comes near top.
    largest = max((c for left, right in system for _, c in left + right), default=0)
    top = 4 * length * (largest + 1)
    return sorted(_point(ray, top, scale, sign) for ray in _solve(system, length, top))


def _integral(a: Point, b: Point, factor: int) -> Inequality:
    """The inequality times ``factor``, with each variable on one side at most."""
    left, right = (
        {
            j: x.numerator * (factor // x.denominator)
            for j, x in enumerate(row)
            if not isinstance(x, float)
        }
        for row in (a, b)
    )
    for j in left.keys() & right.keys():
        del (right if left[j] <= right[j] else left)[j]
    least = min((*left.values(), *right.values()), default=0)
    return [(j, c - least) for j, c in left.items()], [(j, c - least) for j, c in right.items()]


def _point(ray: Ray, top: int, scale: int, sign: int) -> Point:
    first = next(x for x in ray if x < top)
    zero: Value = sign * INF
    if scale == 1:
        return tuple([sign * (x - first) if x < top else zero for x in ray])
    return tuple([reduced(Fraction(sign * (x - first), scale)) if x < top else zero for x in ray])


def _solve(system: list[Inequality], length: int, top: int) -> list[Ray]:
    rays = [(top,) * i + (0,) + (top,) * (length - i - 1) for i in range(length)]
    for count in range(1, len(system) + 1):
        rays = _cut(rays, system[:count], top)
    return rays


def _cut(rays: list[Ray], system: list[Inequality], top: int) -> list[Ray]:
    """From the extremal generators for all but the last inequality, those for all."""
    left, right = system[-1]
    kept, inside, outside = [], [], []
    for ray in rays:
        low = min([ray[j] + c for j, c in left]) if left else top
        high = min([ray[j] + c for j, c in right])
        if high < low and high < top:
            outside.append(_lowered(ray, high, top))
        else:
            kept.append(ray)
            if low < top:
                inside.append(_lowered(ray, low, top))
    # So scaled, the tropical sum of an inner and an outer ray meets the inequality with equality.
    candidates = set()
    for h in outside:
        for x in _maximal({tuple(map(min, g, h)) for g in inside}):
            candidates.add(_lowered(x, min(x), top))
    return kept + [x for x in candidates.difference(kept) if _is_extremal(x, system, top)]


def _lowered(ray: Ray, amount: int, top: int) -> Ray:
    return tuple([x - amount if x < top else top for x in ray]) if amount else ray


def _maximal(sums: Iterable[Ray]) -> list[Ray]:
    """Of the sums with one outer ray h, only the maximal ones can be new extremal generators.

    Such a generator is the largest point of the cone with its value in some coordinate i. That
    value comes from h, and any larger sum with h has it too.
    """
    front: list[Ray] = []
    for x in sorted(sums, reverse=True):
        for y in front:
            if all(map(ge, y, x)):
                break
        else:
            front.append(x)
    return front


def _is_extremal(x: Ray, system: list[Inequality], top: int) -> bool:
    """Whether some coordinate has to rise as soon as any other does, if x is to stay in the cone.

    Where an inequality is tight, raising all least terms on its left raises those on its right.
    Sets of coordinates are bit masks.
    """
    forcing = []
    for left, right in system:
        high, heads = _least_terms(x, right, top)
        if high < top:
            low, tails = _least_terms(x, left, top)
            if low == high:
                forcing.append((tails, heads))
    common = -1
    for j, entry in enumerate(x):
        if entry < top:
            raised, before = 1 << j, 0
            while raised != before:
                before = raised
                for tails, heads in forcing:
                    if tails & raised == tails:
                        raised |= heads
            common &= raised
            if not common:
                return False
    return True


def _least_terms(x: Ray, side: Side, top: int) -> tuple[int, int]:
    least, where = top, 0
    for j, c in side:
        term = x[j] + c
        if term < least:
            least, where = term, 1 << j
        elif term == least:
            where |= 1 << j
    return least, where
