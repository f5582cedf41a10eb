"""Standard monomials: those outside an ideal."""

from collections.abc import Sequence
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import Progress, shown
from tropmono._runtime.resources import ensure_memory
from tropmono.arrays.ranks import Ranked
from tropmono.arrays.rows import Rows, ranked
from tropmono.errors import InputError
from tropmono.ideals.exponents import divisibility, lcm, slices, supports


def socle_among(components: Rows[int]) -> Rows[int]:
    """The components that hold every variable, with each exponent lowered by one."""
    ranks, levels = ranked(components).selected(supports(components).all(axis=1)).compacted()
    return Rows(Ranked(ranks, [level - 1 for level in levels]))


def require_finitely_many(rows: Rows[int], names: tuple[str, ...]) -> None:
    """Refuse an ideal with infinitely many standard monomials."""
    support = supports(rows)
    sizes = support.sum(axis=1)
    free = np.flatnonzero(~support[sizes == 1].any(axis=0))
    if len(free) and sizes.all():
        raise InputError(
            f"there are infinitely many standard monomials, since no power of "
            f"{shown(names[free[0]])} lies in the ideal; pass degree= or max_degree="
        )


def standard(rows: Rows[int], weights: Sequence[int], most: int | None, exactly: bool) -> Rows[int]:
    """The sorted standard monomials of degree at ``most`` so much, or ``exactly`` that.

    They grow by one variable at a time. Without ``most`` there must be finitely many.
    """
    width, support = rows.width, supports(rows)
    if not support.any(axis=1).all() or (exactly and most and not width):
        return Rows([], width)
    most = sum(map(mul, lcm(rows), weights)) if most is None else most
    dtype = np.int64 if max((most, *lcm(rows), *weights)) < 2**62 else object
    generators = np.array(rows, dtype)
    last_variable = (support * np.arange(width)).max(axis=1, initial=0)
    found = np.zeros((1, 0), dtype)
    for j, weight in enumerate(weights):
        room = most - found @ np.array(weights[:j], dtype)
        left = room // weight
        counts = _first_inside(found, generators[last_variable == j, : j + 1], left + 1)
        if exactly and j == width - 1:
            found = np.column_stack([found, left])[(left < counts) & (room % weight == 0)]
        else:
            found = _extended(found, counts)
    return Rows(Ranked.of_array(found))


def _first_inside(
    monomials: NDArray[Any], generators: NDArray[Any], ceilings: NDArray[Any]
) -> NDArray[Any]:
    """The least power of the next variable that takes each monomial inside, or its ceiling."""
    if not len(generators):
        return ceilings
    generators = np.asfortranarray(generators[np.argsort(generators[:, -1])])
    least = ceilings.copy()
    with Progress("listing standard monomials", "monomials", len(monomials)) as progress:
        for part in slices(len(monomials), len(generators)):
            block = monomials[part]
            # Neighbours in the sorted list are alike, so few generators divide even their lcm.
            near = generators[divisibility(block.max(axis=0)[None], generators[:, :-1])[0]]
            if len(near):
                table = divisibility(block, near[:, :-1])
                first = np.minimum(near[table.argmax(axis=1), -1], ceilings[part])
                least[part] = np.where(table.any(axis=1), first, ceilings[part])
            progress.advance(len(block))
    return least


def _extended(monomials: NDArray[Any], counts: NDArray[Any]) -> NDArray[Any]:
    """Each monomial times the first ``counts`` powers of a new variable."""
    total = counts.sum(dtype=object)
    ensure_memory(
        total * (24 * monomials.shape[1] + 64),
        "the standard monomials",
        "count them with degree() or hilbert_function(), or pass a smaller max_degree=",
    )
    counts = counts.astype(np.int64)
    powers = np.arange(total) - np.repeat(np.cumsum(counts) - counts, counts)
    return np.column_stack([np.repeat(monomials, counts, axis=0), powers])
