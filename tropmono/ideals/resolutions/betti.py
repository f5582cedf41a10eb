"""Multigraded Betti numbers."""

from collections import Counter
from itertools import compress, pairwise

import numpy as np

from tropmono._runtime.bitsets import members
from tropmono._runtime.messages import Progress
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions.arguments import (
    MOST_SYZYGIES,
    Limit,
    as_ideal,
    characteristic_for,
    check_quotient,
)
from tropmono.ideals.resolutions.divisibility import Degree, Generators
from tropmono.ideals.resolutions.koszul import TopBetti
from tropmono.ideals.resolutions.mapping_cones import mapping_cone_levels
from tropmono.kernel import is_loaded

# For each mask, the Betti number at each i.
_Numbers = dict[int, dict[int, int]]
# From so many unsure degrees on, the compiled kernel repays its call, and the import of Numba.
_WORTH_THE_KERNEL = 20
_WORTH_LOADING_IT = 5000
# Between two batches, Python can raise a pending KeyboardInterrupt.
_BATCH = 128


def betti_numbers(
    ideal: MonomialIdeal,
    characteristic: int | None = None,
    *,
    quotient: bool = False,
    limit: int = MOST_SYZYGIES,
) -> dict[tuple[int, Degree], int]:
    """The nonzero multigraded Betti numbers, as a sorted ``{(i, multidegree): number}``.

    The number at (i, b) is the dimension of Tor_i(I, K) in degree b. So the generators are at
    i = 0, or with ``quotient`` at i = 1, in the numbers of S/I. The field K has the
    ``characteristic`` 0 or a prime, by default the ideal's.

    A resolution by mapping cones bounds the numbers. Only in the degrees where it might not be
    minimal is the homology of a simplicial complex computed. The cost follows the total rank of
    that resolution, not the size of the exponents, and a rank past ``limit`` raises a
    ``LimitError``. The ideal keeps its numbers for each characteristic, so a second call only
    copies them.

    >>> betti_numbers(MonomialIdeal([(2, 0), (1, 1)]))
    {(0, (1, 1)): 1, (0, (2, 0)): 1, (1, (2, 1)): 1}
    """
    check_quotient(quotient)
    p = characteristic_for(as_ideal(ideal), characteristic)
    bound = Limit(limit, "the resolution that gives the Betti numbers", "basis elements")
    numbers = ideal._once(("betti", p), lambda: _computed(Generators(ideal), p, bound))
    if not quotient:
        return dict(numbers)
    one = (0, (0,) * len(ideal.variables))
    return {} if one in numbers else {one: 1} | {(i + 1, b): n for (i, b), n in numbers.items()}


def _computed(generators: Generators, p: int, bound: Limit) -> dict[tuple[int, Degree], int]:
    ranks = [Counter(level.masks) for level in mapping_cone_levels(generators, bound)]
    # Only ranks in neighbouring homological degrees can cancel.
    unsure = {mask for lower, upper in pairwise(ranks) for mask in lower.keys() & upper.keys()}
    top_betti = TopBetti(p, Limit(bound.most, "a Koszul complex of the ideal", "faces"))
    settled = _settled(generators, sorted(unsure), top_betti)
    numbers = {}
    for i, own in enumerate(ranks):
        exact = {mask: settled[mask].get(i, 0) if mask in unsure else n for mask, n in own.items()}
        masks = sorted(filter(exact.get, exact))
        degrees = generators.decoded(masks)
        numbers.update({(i, b): exact[mask] for mask, b in zip(masks, degrees, strict=True)})
    return numbers


def _settled(generators: Generators, masks: list[int], top_betti: TopBetti) -> _Numbers:
    """The Betti numbers in some degrees, from their simplicial complexes."""
    loaded = is_loaded("algebra.morse")
    with Progress("Betti numbers", "degrees", len(masks)) as progress:
        found = {}
        if len(masks) >= (_WORTH_THE_KERNEL if loaded else _WORTH_LOADING_IT):
            found = _from_kernel(generators, masks, progress)
        rest = [mask for mask in masks if mask not in found]
        for mask, degree in zip(rest, generators.decoded(rest), strict=True):
            reached = mask & ~(mask >> 1)
            edges = [generators.masks[k] & reached for k in members(generators.dividing(degree))]
            found[mask] = top_betti(edges, reached)
            progress.advance()
    return found


def _from_kernel(generators: Generators, masks: list[int], progress: Progress) -> _Numbers:
    """The Betti numbers in those of the degrees that the compiled kernel can decide."""
    from tropmono.kernel.algebra.morse import MOST_VERTICES, koszul_homology

    points, degrees = generators.ranks(generators.masks), generators.ranks(masks)
    numbers, solved = np.zeros((len(masks), MOST_VERTICES), np.int16), np.zeros(len(masks), bool)
    for first in range(0, len(masks), _BATCH):
        batch = slice(first, first + _BATCH)
        koszul_homology(points, degrees[batch], numbers[batch], solved[batch])
        progress.advance(int(solved[batch].sum()))
    found: _Numbers = {mask: {} for mask in compress(masks, solved.tolist())}
    numbers[~solved] = 0
    rows, places = numbers.nonzero()
    for row, i, number in np.column_stack([rows, places, numbers[rows, places]]).tolist():
        found[masks[row]][i] = number
    return found
