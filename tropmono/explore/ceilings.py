"""Proved upper bounds on the number of apices of n generators in dimension d.

Breaking ties loses no apex, so a bound for generic cones holds for all. The apices of a generic
cone and the far facet are the facets of a simplicial d-polytope with n + d vertices.
docs/proofs.md has the arguments in full.
"""

import json
from functools import cache
from itertools import pairwise
from math import comb
from pathlib import Path

from tropmono.cones import upper_bound
from tropmono.explore.sizes import CAP, capped_binomial

SHIPPED = Path(__file__).with_name("records.json")
UPPER_BOUND, AVERAGING_BOUND, EXACT_SEARCH = "upper bound", "averaging bound", "exact search"
# Up to this n the averaging bound is rounded at each step, which gains little later.
_LAST_ROUNDED = 1000
# By dimension: the maximal intersecting families, and those of the rarer parity.
FAMILIES = {4: (12, 4), 5: (81, 36)}


def polytope_bound(n: int, d: int) -> int:
    """U(n + d, d) - 1, and 1 for no generator; for d > 8, one above ``CAP`` is not worked out."""
    if n == 0:
        return 1
    if d > 8 and capped_binomial(n + d // 2, d // 2) > CAP:
        return CAP
    return upper_bound(n + d, d) - 1


def ceiling(n: int, d: int) -> tuple[int, str]:
    """The lowest bound that follows from n and d alone, and its name."""
    if d not in FAMILIES:
        return polytope_bound(n, d), UPPER_BOUND
    vertices, (c, r) = n + d, FAMILIES[d]
    missing = {UPPER_BOUND: 0, "clique bound": pairs_inside(vertices, c)}
    missing["flip bound"] = missing["clique bound"] + (vertices > c + r)
    if d == 4:
        missing["balanced-edge bound"] = staircase_gaps(n, d)
    else:
        missing["counting bound"] = max(_counted(vertices, p, c, r) for p in range(r, c))
    name = max(missing, key=missing.__getitem__)
    return polytope_bound(n, d) - step(d) * missing[name], name


def _counted(vertices: int, p: int, c: int, r: int) -> int:
    """The missing edges that the cliques with p and p + 1 vertices force."""
    surplus = (vertices - p) * (p + 1 - r) - (c - r) * (p + 1)
    return -(-vertices * surplus // (2 * p * (p + 1 - r)))


def staircase_gaps(n: int, d: int) -> int:
    """The edges that ``turan_cone`` misses, for d = 4 and 5."""
    c, r = FAMILIES[d]
    return pairs_inside(max(n + d - c + r, 0), r)


def step(d: int) -> int:
    """The apices that a missing set of floor(d/2) vertices costs. It divides every shortfall."""
    return 1 + d % 2


def pairs_inside(things: int, parts: int) -> int:
    """The pairs inside the parts when the things are split evenly."""
    size, larger = divmod(things, parts)
    return larger * comb(size + 1, 2) + (parts - larger) * comb(size, 2)


@cache
def searched_maxima() -> dict[tuple[int, int], int]:
    """The maxima of the shipped table that an exact search has proved, by (n, d)."""
    entries = json.loads(SHIPPED.read_bytes())["records"]
    return {(e["n"], e["d"]): e["apices"] for e in entries if e["proof"] == EXACT_SEARCH}


def averaged(n: int, d: int, fewer: int, apices: int) -> int:
    """A bound for n generators, if ``fewer`` >= 1 generators have at most so many apices."""
    missing, k = (polytope_bound(fewer, d) - apices) // step(d), d // 2
    return polytope_bound(n, d) + step(d) * (-missing * comb(n + d, k) // comb(fewer + d, k))


@cache
def lowest_bound(n: int, d: int) -> tuple[int, str]:
    """The lowest bound that needs no search for this n itself, and its name."""
    if n <= 1 or (d != 5 and all(d != e for _, e in searched_maxima())):  # Nothing to carry.
        return ceiling(n, d)
    best = ceiling(1, d)
    for fewer, m in pairwise([*range(1, min(n, _LAST_ROUNDED)), n]):
        bound = averaged(m, d, fewer, searched_maxima().get((fewer, d), best[0]))
        best = min(ceiling(m, d), (bound, AVERAGING_BOUND), key=lambda pair: pair[0])
    return best


def at_most(n: int, d: int) -> int:
    """The lowest proved bound, with the shipped searches."""
    return searched_maxima().get((n, d), lowest_bound(n, d)[0])
