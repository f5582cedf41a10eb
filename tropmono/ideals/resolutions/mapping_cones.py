"""The degrees in a free resolution by iterated mapping cones, which bound the Betti numbers.

With generators m_1, ..., m_n, resolve each colon ideal (m_1, ..., m_(k-1)) : m_k in the same way
and shift it by m_k. In lexicographic order a colon lacks the first variable of its ideal, so the
resolution is no longer than the number of variables, and it is often minimal.
"""

from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from random import Random
from typing import NamedTuple, TypeAlias

from tropmono._runtime.bitsets import minimal_sets
from tropmono._runtime.messages import Progress
from tropmono._runtime.resources import ensure_memory
from tropmono.arrays.values import value_text
from tropmono.ideals.resolutions.arguments import Limit
from tropmono.ideals.resolutions.divisibility import Generators

_Masks: TypeAlias = tuple[int, ...]
# Each generator of an ideal, with the plan of its colon.
_Plan: TypeAlias = list[tuple[int, "_Plan"]]

# So many colon ideals take some tenths of a second; then a sample tells whether to go on.
_COLONS_BEFORE_SAMPLING = 10_000
_SAMPLES, _PATHS_A_SAMPLE, _MARGIN = 6, 25, 4


class Level(NamedTuple):
    """The degrees in a free module, and how many children each element of the one before has."""

    masks: list[int]
    children: list[int]


def mapping_cone_levels(
    generators: Generators, limit: Limit, bytes_each: int = 300
) -> Iterator[Level]:
    """The basis of the resolution, as the levels of a tree whose root is the ring.

    The size is known, and checked, before any degree is listed.
    """
    masks, plans = [0], [_root(generators, limit, bytes_each)]
    while any(plans):
        masks = [mask | pivot for mask, plan in zip(masks, plans, strict=True) for pivot, _ in plan]
        yield Level(masks, list(map(len, plans)))
        plans = [colon for plan in plans for _, colon in plan]


def _root(generators: Generators, limit: Limit, bytes_each: int) -> _Plan:
    """The plan of the ideal. The same colons recur often, so each is planned once."""
    limit.check(generators.least_rank())
    known: dict[_Masks, tuple[_Plan, int]] = {}

    def planned(steps: Iterable[tuple[int, _Masks]]) -> tuple[_Plan, int]:
        plan, size = [], 0
        for pivot, colon in steps:
            if colon not in known:
                known[colon] = planned((mask, _colon(colon, k)) for k, mask in enumerate(colon))
                if len(known) == _COLONS_BEFORE_SAMPLING:
                    _refuse_if_hopeless(generators, limit)
            inner, rank = known[colon]
            plan.append((pivot, inner))
            size += 1 + rank
            limit.check(size)
        return plan, size

    with closing(_first_steps(generators)) as steps:
        plan, size = planned(steps)
    known.clear()  # It is part of a cycle, which only the garbage collector would free.
    what = f"a resolution with {size:,} basis elements"
    ensure_memory(size * bytes_each, what, "use a smaller ideal")
    return plan


def _first_steps(generators: Generators) -> Generator[tuple[int, _Masks], None, None]:
    with Progress("colon ideals", "generators", len(generators.masks)) as progress:
        for k, mask in enumerate(generators.masks):
            yield mask, minimal_sets(generators.colon(k))
            progress.advance()


def _colon(masks: _Masks, k: int) -> _Masks:
    outside = ~masks[k]
    return minimal_sets([mask & outside for mask in masks[:k]])


def _refuse_if_hopeless(generators: Generators, limit: Limit) -> None:
    """Refuse if each of some estimates of the total rank is several times the limit.

    The estimates are unbiased. By Markov's inequality, the odds that this stops a resolution within
    the limit are at most one in ``_MARGIN ** _SAMPLES``.
    """
    random, estimates = Random(0), []
    for _ in range(_SAMPLES):
        paths = (_path_estimate(generators, random) for _ in range(_PATHS_A_SAMPLE))
        estimates.append(sum(paths) // _PATHS_A_SAMPLE)
        if estimates[-1] <= _MARGIN * limit.most:
            return
    mean = sum(estimates) // _SAMPLES
    limit.refuse("an estimated", round(mean, 1 - len(value_text(mean))))


def _path_estimate(generators: Generators, random: Random) -> int:
    """The size of the tree of colons, if all of it branched as one random path does."""
    layer = size = len(generators.masks)
    masks = minimal_sets(generators.colon(random.randrange(layer)))
    while masks:
        layer *= len(masks)
        size += layer
        masks = _colon(masks, random.randrange(len(masks)))
    return size
