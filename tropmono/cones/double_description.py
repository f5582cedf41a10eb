"""The tropical double description method: from inequalities to extremal generators.

After Allamigeon, Gaubert and Goubault, as cited in the paper: start with the unit vectors and
add one inequality at a time.

The work is done over MIN on integers. A ray has the least entry 0, and a large integer ``top``
stands for +inf. A side of an inequality is a list of terms (index, coefficient >= 0).
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import lcm
from operator import ge
from typing import TypeAlias

import numpy as np

from tropmono._runtime.messages import Progress
from tropmono._runtime.resources import ensure_memory
from tropmono.arrays.values import INF, Point, reduced
from tropmono.tropical.semiring import MIN, Semiring

Ray: TypeAlias = tuple[int, ...]
Side: TypeAlias = list[tuple[int, int]]
Inequality: TypeAlias = tuple[Side, Side]

# Up to so many bits in ``top``, and coordinates, a machine word holds all sums and all sets.
_KERNEL_BITS = 62
# Plain Python gets through this many pairs of rays in the time that loading the kernel takes.
_PAIRS_IN_PYTHON = 100_000
# The next inequality is chosen among this many, by trying each on about as many rays.
_SAMPLE = 24


def extremals(
    A: Sequence[Point], B: Sequence[Point], length: int, semiring: Semiring
) -> list[Point]:
    """The extremal generators of the cone A x <= B x, sorted, with first finite entry 0."""
    sign = 1 if semiring is MIN else -1
    scale = lcm(*{x.denominator for row in (*A, *B) for x in row if type(x) is Fraction})
    rows = zip(A, B, strict=True) if semiring is MIN else zip(B, A, strict=True)
    system = [pair for a, b in rows if (pair := _integral(a, b, sign * scale))[1]]
    # Neighbours in size among the finite entries of an extremal generator differ by at most the
    # largest coefficient, so no finite number that the method forms comes near top.
    largest = max([c for left, right in system for _, c in left + right], default=0)
    top = 4 * length * (largest + 1)
    found = _solve(system, length, top)
    rays = sorted([lowered(ray, next(x for x in ray if x < top), top) for ray in found])
    zero, order = sign * INF, rays[::sign]
    if scale == 1:
        return [tuple([sign * x if x < top else zero for x in ray]) for ray in order]
    exact = {x: reduced(Fraction(sign * x, scale)) for x in set().union(*rays)} | {top: zero}
    return [tuple([exact[x] for x in ray]) for ray in order]


def _integral(a: Point, b: Point, factor: int) -> Inequality:
    """The inequality times ``factor``, with each variable on one side at most."""
    left, right = _terms(a, factor), _terms(b, factor)
    for j in left.keys() & right.keys():
        del (right if left[j] <= right[j] else left)[j]
    least = min((*left.values(), *right.values()), default=0)
    return [(j, c - least) for j, c in left.items()], [(j, c - least) for j, c in right.items()]


def _terms(row: Point, factor: int) -> dict[int, int]:
    return {
        j: x.numerator * (factor // x.denominator)
        for j, x in enumerate(row)
        if not isinstance(x, float)
    }


def _solve(system: list[Inequality], length: int, top: int) -> list[Ray]:
    rays = [(top,) * i + (0,) + (top,) * (length - i - 1) for i in range(length)]
    waiting, used, pairs = deque(system), [], 0
    with Progress("double description", "inequalities", len(system)) as progress:
        while waiting:
            inequality = _take_deepest_cut(waiting, rays, top)
            rays, inside, outside = _split(rays, inequality, top)
            if outside:
                used.append(inequality)
            if inside and outside:
                pairs += len(inside) * len(outside)
                known = set(rays)
                if pairs > _PAIRS_IN_PYTHON and max(length, top.bit_length()) <= _KERNEL_BITS:
                    sums = compiled_extremal_sums(inside, outside, used, top)
                else:
                    sums = extremal_sums(inside, outside, used, top, known)
                _add_all(known, sums, length * (40 + top.bit_length() // 7))
                rays = list(known)
            progress.advance(status=f"{len(rays):,} rays")
    return rays


def _take_deepest_cut(waiting: deque[Inequality], rays: list[Ray], top: int) -> Inequality:
    """Remove an inequality that many rays violate, which keeps the cones on the way small."""
    if len(rays) < 2 * _SAMPLE:
        return waiting.popleft()
    sample = rays[:: len(rays) // _SAMPLE]
    cuts = [len(_split(sample, waiting[k], top)[2]) for k in range(min(_SAMPLE, len(waiting)))]
    deepest = cuts.index(max(cuts))
    inequality = waiting[deepest]
    del waiting[deepest]
    return inequality


def _split(
    rays: list[Ray], inequality: Inequality, top: int
) -> tuple[list[Ray], list[Ray], list[Ray]]:
    """The rays that satisfy an inequality; those of them that matter to it; and the others.

    The last two are scaled so that the smaller side is 0. The tropical sum of an inner and an
    outer ray then meets the inequality with equality.
    """
    left, right = inequality
    kept, inside, outside = [], [], []
    for ray in rays:
        low = high = top
        for j, c in left:
            if ray[j] + c < low:
                low = ray[j] + c
        for j, c in right:
            if ray[j] + c < high:
                high = ray[j] + c
        if high < low:
            outside.append(lowered(ray, high, top))
        else:
            kept.append(ray)
            if low < top:
                inside.append(lowered(ray, low, top))
    return kept, inside, outside


def _add_all(rays: set[Ray], batches: Iterable[list[Ray]], bytes_per_ray: int) -> None:
    checked = len(rays)
    for batch in batches:
        rays.update(batch)
        if len(rays) > checked:
            # There must be room for twice the rays, and for their scaled copies.
            checked = 2 * len(rays)
            what = "the generators of the cone"
            ensure_memory(2 * checked * bytes_per_ray, what, "take fewer inequalities")


def extremal_sums(
    inside: list[Ray], outside: list[Ray], system: list[Inequality], top: int, known: set[Ray]
) -> Iterator[list[Ray]]:
    """For each outer ray, the extremal ones among its tropical sums with an inner ray.

    Rays in ``known`` need not be reported. All sums must satisfy ``system``.
    """
    for h in outside:
        sums = _maximal({tuple(map(min, g, h)) for g in inside})
        candidates = [lowered(x, min(x), top) for x in sums]
        yield [x for x in candidates if x not in known and _is_extremal(x, system, top)]


def compiled_extremal_sums(
    inside: list[Ray], outside: list[Ray], system: list[Inequality], top: int
) -> Iterator[list[Ray]]:
    """The same as ``extremal_sums``, within ``_KERNEL_BITS``."""
    from tropmono.kernel.duals import rays

    inner = np.array(inside, np.int64)
    sides = np.full((len(system), 2, inner.shape[1]), top, np.int64)
    for k, inequality in enumerate(system):
        for side, terms in enumerate(inequality):
            for j, c in terms:
                sides[k, side, j] = c
    for h in np.array(outside, np.int64):
        yield list(map(tuple, rays.extremal_sums(inner, h, sides, top).tolist()))


def lowered(ray: Ray, amount: int, top: int) -> Ray:
    """The tropical multiple of a ray whose finite entries are less by ``amount``."""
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
