"""Multigraded Betti numbers."""

from itertools import pairwise

from tropmono._runtime.messages import Progress
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions.arguments import MOST_SYZYGIES, Limit, as_characteristic, as_ideal
from tropmono.ideals.resolutions.bitsets import members
from tropmono.ideals.resolutions.divisibility import Degree, Generators
from tropmono.ideals.resolutions.koszul import TopBetti
from tropmono.ideals.resolutions.mapping_cones import mapping_cone_ranks
from tropmono.ideals.resolutions.table import BettiTable


def betti_numbers(
    ideal: MonomialIdeal, characteristic: int = 0, *, limit: int = MOST_SYZYGIES
) -> dict[tuple[int, Degree], int]:
    """The nonzero Betti numbers ``{(i, multidegree): number}`` of an ideal, in sorted order.

    The number at (i, b) is the dimension of Tor_i(I, K) in degree b, for a field K whose
    ``characteristic`` is 0 or a prime. So the generators are at i = 0.

    A resolution by mapping cones bounds the numbers. Only in the degrees where it might not be
    minimal is the homology of a simplicial complex computed. The cost follows the total rank of
    that resolution, not the size of the exponents; past ``limit`` the request is refused.

    >>> betti_numbers(MonomialIdeal([(2, 0), (1, 1)]))
    {(0, (1, 1)): 1, (0, (2, 0)): 1, (1, (2, 1)): 1}
    """
    generators = Generators(as_ideal(ideal))
    top_betti = TopBetti(
        as_characteristic(characteristic), Limit(limit, "a Koszul complex of the ideal", "faces")
    )
    bound = Limit(limit, "the resolution that gives the Betti numbers", "basis elements")
    bounds = mapping_cone_ranks(generators, bound)
    masks = sorted(bounds)
    numbers: dict[int, dict[tuple[int, Degree], int]] = {}
    with Progress("Betti numbers", "degrees", len(masks)) as progress:
        for mask, degree in zip(masks, generators.decoded(masks), strict=True):
            ranks = bounds[mask]
            if len(ranks) > 1 and any(j == i + 1 for (i, _), (j, _) in pairwise(ranks)):
                reached = mask & ~(mask >> 1)
                divisors = members(generators.dividing(degree))
                edges = [generators.masks[k] & reached for k in divisors]
                ranks = tuple(top_betti(edges, reached).items())
            for i, rank in ranks:
                numbers.setdefault(i, {})[i, degree] = rank
            progress.advance()
    return {key: rank for i in sorted(numbers) for key, rank in numbers[i].items()}


def betti_table(
    ideal: MonomialIdeal,
    characteristic: int = 0,
    *,
    quotient: bool = False,
    limit: int = MOST_SYZYGIES,
) -> BettiTable:
    """The Betti numbers by total degree, as the usual table: column i, row r is beta_(i, i+r).

    The generators are in column 0. With ``quotient`` it is the table of the ring modulo the
    ideal, which Macaulay2 prints for ``betti res I``.

    >>> print(betti_table(MonomialIdeal([(2, 0), (1, 1), (0, 3)]), quotient=True))
           0 1 2
    total: 1 3 2
        0: 1 . .
        1: . 2 1
        2: . 1 1
    """
    graded: dict[tuple[int, int], int] = {}
    for (i, degree), number in betti_numbers(ideal, characteristic, limit=limit).items():
        key = (i + 1 if quotient else i, sum(degree))
        graded[key] = graded.get(key, 0) + number
    # For the unit ideal, the generator 1 cancels against the ring.
    if quotient and graded.pop((1, 0), None) is None:
        graded[0, 0] = 1
    return BettiTable(graded)
