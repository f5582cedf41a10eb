"""Families of cones and ideals to experiment with."""

import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, combinations_with_replacement, islice, pairwise, permutations

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import shown
from tropmono._runtime.resources import ensure_memory
from tropmono.arrays.values import as_integer
from tropmono.cones import MonomialCone
from tropmono.errors import InputError, LimitError
from tropmono.explore.sizes import as_shape, capped_binomial, capped_product, size_text
from tropmono.ideals import MonomialIdeal

_MOST_ENTRIES = 50_000_000
_BYTES_PER_ENTRY = 48
_HIGHEST_DEGREE = 10**18


def random_cone(n: int, d: int, *, seed: int = 0, degree: int | None = None) -> MonomialCone:
    """A cone with exactly n generators: random vectors of d natural numbers with sum ``degree``.

    Every such set of vectors is equally likely. The cone is over MAX, and the same arguments give
    the same one. The default degree is the least that offers 2n vectors, so that coordinates tie
    often.

    >>> cone = random_cone(5, 3, degree=4)
    >>> len(cone.generators), {sum(g) for g in cone.generators}
    (5, {4})
    """
    n, d = as_shape(n, d)
    return MonomialCone(_random_vectors(n, d, seed, degree), dimension=d)


def random_ideal(n: int, d: int, *, seed: int = 0, degree: int | None = None) -> MonomialIdeal:
    """An ideal of n random monomials of one degree in d variables, drawn as in ``random_cone``.

    >>> len(random_ideal(20, 4, seed=1).exponents)
    20
    """
    n, d = as_shape(n, d)
    return MonomialIdeal(_random_vectors(n, d, seed, degree))


def generic_cone(n: int, d: int, *, seed: int = 0) -> MonomialCone:
    """A random cone with exactly n generators, in which each coordinate runs through 1 to n.

    The coordinates are the ranks of n random points of a simplex.

    >>> [generic_cone(10, 3, seed=seed).count_apices() for seed in range(3)]
    [21, 21, 21]
    """
    n, d = as_shape(n, d)
    vectors = _random_vectors(n, d, seed, _HIGHEST_DEGREE)
    return MonomialCone(generic_ranks(vectors) + 1, dimension=d)


def generic_ranks(points: NDArray[np.int64]) -> NDArray[np.int64]:
    """Each column as a permutation of 0 to n - 1. Ties are broken, which keeps an antichain one."""
    return np.argsort(np.argsort(points, axis=0, kind="stable"), axis=0)


def permutohedron_ideal(d: int) -> MonomialIdeal:
    """The ideal whose d! generators have the permutations of 1, ..., d as their exponents.

    >>> permutohedron_ideal(2).exponents
    [(1, 2), (2, 1)]
    """
    d = as_integer(d, "d", 1)
    count = capped_product(range(1, d + 1))
    ensure_room(count, d)
    return MonomialIdeal(_table(permutations(range(1, d + 1)), count, d))


def tree_ideal(d: int) -> MonomialIdeal:
    """The ideal of the (d + 1 - k)-th powers of all products of k >= 1 out of d variables.

    It is the Alexander dual of the permutohedron ideal. It has d! irreducible components, and as
    many standard monomials as there are trees on d + 1 labelled nodes.

    >>> tree_ideal(2).exponents
    [(0, 2), (1, 1), (2, 0)]
    """
    d = as_integer(d, "d", 1)
    count = capped_product(2 for _ in range(d)) - 1
    supports = (support for k in range(1, d + 1) for support in combinations(range(d), k))
    rows = ([(d + 1 - len(support)) * (j in support) for j in range(d)] for support in supports)
    return MonomialIdeal(_table(rows, count, d))


def maximal_ideal_power(d: int, degree: int) -> MonomialIdeal:
    """The ideal of all monomials of one degree in d variables.

    >>> maximal_ideal_power(2, 3).exponents
    [(0, 3), (1, 2), (2, 1), (3, 0)]
    """
    d, degree = as_integer(d, "d", 1), as_integer(degree, "the degree", 0)
    if d == 1:
        return MonomialIdeal([(degree,)])
    return MonomialIdeal(_table(_all_vectors(d, degree), _vector_count(d, degree), d))


def _vector_count(d: int, degree: int) -> int:
    return capped_binomial(degree + d - 1, d - 1)


def _all_vectors(d: int, degree: int) -> Iterator[list[int]]:
    for cuts in combinations_with_replacement(range(degree + 1), d - 1):
        yield [high - low for low, high in pairwise((0, *cuts, degree))]


def _distinct_vectors(d: int, degree: int, source: random.Random) -> Iterator[list[int]]:
    """Stars and bars: a vector is a choice of d - 1 bars among degree + d - 1 places."""
    places, seen = degree + d - 1, set()
    while True:
        bars = tuple(sorted(source.sample(range(places), d - 1)))
        if bars not in seen:
            seen.add(bars)
            yield [high - low - 1 for low, high in pairwise((-1, *bars, places))]


def _random_vectors(n: int, d: int, seed: int, degree: int | None) -> NDArray[np.int64]:
    source = random.Random(as_integer(seed, "the seed", 0))
    ensure_room(n, d)
    if degree is None:
        degree = 1
        while d > 1 and _vector_count(d, degree) < 2 * n:
            degree += 1
    degree = as_integer(degree, "the degree", 0)
    if degree > _HIGHEST_DEGREE:
        raise LimitError(f"the degree {shown(degree)} is above the limit of 10^18")
    if (count := _vector_count(d, degree)) < n:
        raise InputError(
            f"there are only {count:,} vectors of {d} natural numbers with sum {degree}, "
            f"not {n:,}; raise the degree"
        )
    return _table(_distinct_vectors(d, degree, source), n, d)


def ensure_room(n: int, d: int) -> None:
    what = f"{size_text(n)} generators with {size_text(d)} coordinates"
    if max(n, 1) * d > _MOST_ENTRIES:
        raise LimitError(f"{what} are too many: a family has at most {_MOST_ENTRIES:,} entries")
    ensure_memory(_BYTES_PER_ENTRY * n * d, what, "take smaller parameters")


def _table(rows: Iterable[Sequence[int]], n: int, d: int) -> NDArray[np.int64]:
    """The first n of some lazily made rows, unless that is too much."""
    ensure_room(n, d)
    return np.fromiter(islice(rows, n), np.dtype((np.int64, (d,))), n)
