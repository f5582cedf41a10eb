"""Proved upper bounds on the number of apices of n generators in dimension d.

Breaking ties loses no apex, so a bound for generic cones holds for all. The apices of a generic
cone and the far facet are the facets of a simplicial d-polytope with n + d vertices.
docs/open-questions.md has the arguments in full.
"""

from collections.abc import Sequence
from functools import cache
from math import comb

from tropmono.cones import upper_bound
from tropmono.explore.sizes import CAP, capped_binomial

UPPER_BOUND = "upper bound"
CLIQUE_BOUND = "clique bound"


def polytope_bound(n: int, d: int) -> int:
    """U(n + d, d) - 1, and 1 for no generator; a bound above ``CAP`` is not worked out."""
    if n == 0:
        return 1
    if capped_binomial(n + d // 2, d // 2) > CAP:
        return CAP
    return upper_bound(n + d, d) - 1


def ceiling(n: int, d: int) -> tuple[int, str]:
    """The lowest bound that needs no search, and its name."""
    bound = polytope_bound(n, d)
    if n > 0 and d in (4, 5):
        edges = _turan_number(n + d, largest_clique(d))
        if (facets := facet_count([1, n + d, edges], d)) <= bound:
            return facets - 1, CLIQUE_BOUND
    return bound, UPPER_BOUND


def face_weights(d: int) -> list[int]:
    """How much a face with 0, 1, ..., floor(d/2) vertices adds to the number of facets.

    In a simplicial d-polytope, the h-vector adds up to the number of facets and is symmetric
    (Dehn-Sommerville), and its first half depends on these small faces alone.
    """
    half = d // 2
    return [
        sum(
            (1 if 2 * k == d else 2) * (-1) ** (k - size) * comb(d - size, k - size)
            for k in range(size, half + 1)
        )
        for size in range(half + 1)
    ]


def facet_count(faces: Sequence[int], d: int) -> int:
    """The facets of a simplicial d-polytope that has ``faces[i]`` faces with i vertices."""
    return sum(weight * count for weight, count in zip(face_weights(d), faces, strict=True))


@cache
def largest_clique(d: int) -> int:
    """A bound on the cliques in the polytope: the maximal intersecting families of subsets of d.

    For a vertex v of a clique, the sets of coordinates in which it beats another meet pairwise.
    Two vertices beat each other in complementary sets, so no family serves both.

    >>> [largest_clique(d) for d in (2, 3, 4, 5)]
    [2, 4, 12, 81]
    """
    everything = 2**d - 1
    families: list[tuple[int, ...]] = [(everything,)]
    for subset in range(1, 2 ** (d - 1)):
        families = [
            (*family, choice)
            for family in families
            for choice in (subset, everything - subset)
            if all(choice & member for member in family)
        ]
    return len(families)


def _turan_number(vertices: int, clique: int) -> int:
    """The most edges of a graph whose cliques have at most ``clique`` vertices."""
    size, larger = divmod(vertices, clique)
    return comb(vertices, 2) - larger * comb(size + 1, 2) - (clique - larger) * comb(size, 2)
