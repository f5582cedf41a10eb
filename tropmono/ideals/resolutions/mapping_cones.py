"""The degrees in a free resolution by iterated mapping cones, which bound the Betti numbers.

With generators m_1, ..., m_n, resolve each colon ideal (m_1, ..., m_(k-1)) : m_k in the same way
and shift it by m_k. In lexicographic order a colon lacks the first variable of its ideal, so the
resolution is no longer than the number of variables, and it is often minimal.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import TypeAlias

from tropmono._runtime.messages import Progress
from tropmono._runtime.resources import ensure_memory
from tropmono.ideals.resolutions.arguments import Limit
from tropmono.ideals.resolutions.bitsets import minimal_sets
from tropmono.ideals.resolutions.divisibility import Generators

_Masks: TypeAlias = tuple[int, ...]
Ranks: TypeAlias = tuple[tuple[int, int], ...]
_Steps: TypeAlias = list[tuple[int, _Masks]]

# The ranks in one degree are the digits of one integer, the i-th for homological degree i.
_DIGIT = 48
_BYTES_AN_ELEMENT = 300


def mapping_cone_ranks(generators: Generators, limit: Limit) -> dict[int, Ranks]:
    """Each mask in the resolution with its pairs (homological degree, rank), in increasing order.

    The size is known, and checked, before any degree is listed.
    """
    cones = _Cones(limit)
    with Progress("colon ideals", "generators", len(generators.masks)) as progress:

        def first_steps() -> Iterator[tuple[int, _Masks]]:
            for k, mask in enumerate(generators.masks):
                yield mask, minimal_sets(generators.colon(k))
                progress.advance()

        steps, size = cones.planned(first_steps())
    what = f"a resolution with {size:,} basis elements"
    ensure_memory(size * _BYTES_AN_ELEMENT, what, "use a smaller ideal")
    return {mask: _digits(ranks) for mask, ranks in cones.shifted(steps).items()}


@lru_cache(maxsize=1024)
def _digits(ranks: int) -> Ranks:
    places = range(ranks.bit_length() // _DIGIT + 1)
    digits = ((i, ranks >> i * _DIGIT & (1 << _DIGIT) - 1) for i in places)
    return tuple((i, rank) for i, rank in digits if rank)


class _Cones:
    """The colon ideals met so far. The same ones recur often, so each is resolved once."""

    def __init__(self, limit: Limit) -> None:
        self._limit = limit
        self._plans: dict[_Masks, tuple[_Steps, int]] = {}
        self._ranks: dict[_Masks, dict[int, int]] = {}

    def planned(self, steps: Iterable[tuple[int, _Masks]]) -> tuple[_Steps, int]:
        """An ideal's generators, each with its colon, and the total rank of its resolution."""
        kept, size = [], 0
        for step in steps:
            kept.append(step)
            colon = step[1]
            if colon not in self._plans:
                self._plans[colon] = self.planned(_colons(colon))
            size += 1 + self._plans[colon][1]
            self._limit.check(size)
        return kept, size

    def shifted(self, steps: _Steps) -> dict[int, int]:
        """The ranks by degree in the resolution of a planned ideal."""
        total: dict[int, int] = {}
        for pivot, colon in steps:
            if colon not in self._ranks:
                self._ranks[colon] = self.shifted(self._plans[colon][0])
            total[pivot] = 1
            for mask, ranks in self._ranks[colon].items():
                mask |= pivot
                total[mask] = total.get(mask, 0) + (ranks << _DIGIT)
        return total


def _colons(masks: _Masks) -> Iterator[tuple[int, _Masks]]:
    for k, pivot in enumerate(masks):
        outside = ~pivot
        yield pivot, minimal_sets([mask & outside for mask in masks[:k]])
