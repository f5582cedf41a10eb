"""Codimension and degree from the minimal primes of least height, and the standard pairs.

The standard pairs whose free variables are those outside an associated prime have a monomial in the
other variables. It lies strictly below a component with that radical, and below no component with a
smaller radical, where a variable that is absent counts as infinite.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, compress, pairwise
from operator import and_, or_
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.bitsets import members, of_truths
from tropmono._runtime.messages import Progress
from tropmono.arrays.ordering import minimal_rows
from tropmono.arrays.ranks import Ranked
from tropmono.arrays.rows import Rows
from tropmono.cones import duality
from tropmono.ideals import covers, decomposition, hilbert, transfer
from tropmono.ideals.arithmetic import radical, unit
from tropmono.ideals.exponents import as_array, lcm, selected, supports
from tropmono.ideals.integers import Integers, products
from tropmono.ideals.sizes import ensure_rows

# With more primes of least height than this, the Hilbert numerator is the better bet. Those of a
# squarefree ideal need only be counted.
_MOST_COUNTED, _MOST_LOCALIZED = 200_000, 5_000
# For each variable in turn, its first exponent and the number of its exponents.
_Box = tuple[int, ...]
# With more components than this at one prime, Hilbert numerators count quicker than boxes.
_FEW_COMPONENTS = 60
_WAY_OUT = "count them with arithmetic_degree()"


def codimension(rows: Rows[int]) -> int:
    """The fewest variables that meet every generator; one more than all if none do."""
    table = supports(radical(rows))
    if not table.any(axis=1).all():
        return rows.width + 1
    return sum(covers.cover_number(table[np.ix_(*block)]) for block in covers.blocks(table))


def least_weight(rows: Rows[int], weights: Sequence[int], enough: int) -> int:
    """The least weight of a prime over a proper squarefree ideal, exact if below ``enough``."""
    total = 0
    for part in covers.weighted_parts(rows, weights):
        total += _connected_weight(*part, enough - total)
        if total >= enough:
            break
    return total


def _connected_weight(rows: Rows[int], weights: list[int], enough: int) -> int:
    if (least := transfer.Transfer(rows).least_weight(weights, transfer.LONG // 10)) is not None:
        return least
    bound = min(weights) * covers.cover_number(supports(rows))
    if bound >= enough or min(weights) == max(weights):
        return bound
    most = min(rows.width, (enough - 1) // min(weights))
    for primes in duality.apex_batches(rows, bottom=0, top=0, most=most):
        enough = min([enough, *products(supports(primes), np.array(weights, object)).tolist()])
    return enough


def degree(rows: Rows[int], weights: Sequence[int]) -> int:
    """The multiplicity, which is a product over the parts that share no variable."""
    if rows == unit(rows.width):
        return 0
    return math.prod(_connected_degree(*part) for part in covers.weighted_parts(rows, weights))


def _connected_degree(rows: Rows[int], weights: Sequence[int]) -> int:
    """A sum over the primes of least height: the length there, times the prime's weights."""
    sums = transfer.Transfer(rows)
    if found := sums.leading(weights, transfer.BRIEF):
        return found[1]
    height, squarefree = codimension(rows), max(lcm(rows)) == 1
    most = _MOST_COUNTED if squarefree else _MOST_LOCALIZED
    primes = covers.smallest_covers(supports(radical(rows)), height, most)
    if primes is None:
        found = sums.leading(weights, transfer.LONG)
        return found[1] if found else hilbert.multiplicity(rows, weights, height)
    if squarefree and max(weights) == 1:
        return len(primes)
    if squarefree:
        return sum(math.prod(compress(weights, prime)) for prime in primes)
    total = 0
    with Progress("adding up lengths", "primes", len(primes)) as progress:
        for prime in primes:
            localized = minimal_rows(selected(rows, columns=np.flatnonzero(prime)))
            total += hilbert.multiplicity(localized, list(compress(weights, prime)), height)
            progress.advance()
    return total


class _Prime(NamedTuple):
    """The variables of a prime, and in them the components with that radical and smaller ones."""

    columns: list[int]
    own: Integers
    smaller: Integers


def _primes(components: Rows[int]) -> Iterator[_Prime]:
    components, runs = decomposition.grouped_by_support(components)
    table, primes = as_array(components), supports(components)[runs[:, 0]]
    lacking = [of_truths(~column) for column in primes.T]
    spans = [range(*run) for run in runs.tolist()]
    with Progress("standard pairs", "primes", len(primes)) as progress:
        for place, prime in enumerate(primes):
            inside = (1 << place) - 1  # A subset comes earlier.
            for j in np.flatnonzero(~prime).tolist():
                inside &= lacking[j]
            columns = np.flatnonzero(prime)
            own, smaller = spans[place], [i for k in members(inside) for i in spans[k]]
            local = table.take([*own, *smaller], axis=0).take(columns, axis=1)
            yield _Prime(columns.tolist(), local[: len(own)], local[len(own) :])
            progress.advance()


def _boxes(prime: _Prime) -> Iterator[_Box]:
    """Disjoint boxes that hold the monomials of the pairs, found one variable after the other.

    A node has the set of the components that its monomials are below so far. It is entered only if
    one of the prime's own is not covered by a smaller one in the variables still to come.
    """
    rows, own = prime.own.tolist(), (1 << len(prime.own)) - 1
    if len(rows) == 1 and not len(prime.smaller):
        yield tuple(x for e in rows[0] for x in (0, e))
        return
    everyone = (1 << len(rows) + len(prime.smaller)) - 1
    reaching = [_reaching(column) for column in np.vstack([prime.own, prime.smaller]).T.tolist()]
    covering = []
    for row in rows:
        sets = [reach[e] for reach, e in zip(reaching, row, strict=True)]
        covering.append(list(accumulate(reversed(sets), and_, initial=everyone ^ own))[::-1])
    stack: list[tuple[_Box, int]] = [((), everyone)]
    while stack:
        box, above = stack.pop()
        if (j := len(box) // 2) == len(reaching):
            yield box
            continue
        start = 0
        for (level, here), (_, later) in pairwise([*reaching[j].items(), (0, 0)]):
            if not (here := here & above) & own:
                break
            if here != later & above:
                if any(not covering[i][j + 1] & here for i in members(here & own)):
                    stack.append(((*box, start, level - start), here))
                start = level


def _reaching(column: list[int]) -> dict[int, int]:
    """For each exponent in increasing order, the components with at least that; 0 is infinite."""
    holders = {0: 0}
    for i, e in enumerate(column):
        holders[e] = holders.get(e, 0) | 1 << i
    levels = sorted(holders)[1:]
    sets = list(accumulate(map(holders.__getitem__, reversed(levels)), or_, initial=holders[0]))
    return dict(zip([*levels, max(levels) + 1], reversed(sets), strict=True))


def _length(rows: Rows[int], prime: _Prime) -> int:
    """The number of pairs of a prime: the length of the localization's saturation over it."""
    if len(prime.own) <= _FEW_COMPONENTS:
        return sum(math.prod(box[1::2]) for box in _boxes(prime))
    ideals = [minimal_rows(selected(rows, columns=prime.columns))]
    if len(prime.smaller):
        ideals.append(
            decomposition.intersection_of_components(Rows(Ranked.of_array(prime.smaller)))
        )
    height = len(prime.columns)
    whole, *saturated = (hilbert.multiplicity(J, [1] * height, height) for J in ideals)
    return whole - sum(saturated)


def arithmetic_degree(rows: Rows[int], weights: Sequence[int]) -> int:
    """The sum over the associated primes of their numbers of pairs, times their weights."""
    if rows == unit(rows.width):
        return 0
    return math.prod(_connected_pair_count(*part) for part in covers.weighted_parts(rows, weights))


def _connected_pair_count(rows: Rows[int], weights: list[int]) -> int:
    if max(lcm(rows)) == max(weights) == 1:
        return duality.count_apices(rows, bottom=0)
    return sum(
        _length(rows, prime) * math.prod(weights[j] for j in prime.columns)
        for prime in _primes(decomposition.components(rows))
    )


def standard_pairs(rows: Rows[int], names: Sequence[str]) -> Rows[int]:
    """A row for each pair, with -1 for a free variable, in the order of (exponents, names)."""
    components = decomposition.components(rows)
    ensure_rows(len(components), 2 * rows.width, "the ideal", _WAY_OUT, "standard pairs")
    if max(lcm(rows), default=0) <= 1:
        free = ~supports(components)
        return Rows(Ranked.of_array(-free[_name_order(free, names)].astype(np.int8)))
    primes = list(_primes(components))
    count = sum(_length(rows, prime) for prime in primes if len(prime.own) > _FEW_COMPONENTS)
    free = np.ones((len(primes), rows.width), bool)
    for row, prime in zip(free, primes, strict=True):
        row[prime.columns] = False
    ensure_rows(count, 2 * rows.width, "the ideal", _WAY_OUT, "standard pairs")
    parts = []
    with Progress("listing standard pairs", "boxes") as progress:
        for place in _name_order(free, names).tolist():
            boxes = []
            for box in _boxes(prime := primes[place]):
                boxes.append(box)
                progress.advance()
            if len(prime.own) <= _FEW_COMPONENTS:
                count += sum(math.prod(box[1::2]) for box in boxes)
            parts.append((prime.columns, boxes))
    ensure_rows(count, 2 * rows.width, "the ideal", _WAY_OUT, "standard pairs")
    table = _monomials(parts, rows.width, max(lcm(rows)))
    return Rows(Ranked.of_array(table[np.lexsort(np.maximum(table, 0).T[::-1])]))


def _name_order(free: NDArray[np.bool_], names: Sequence[str]) -> NDArray[Any]:
    """The order in which Python sorts the tuples of the names that the rows select."""
    if not len(names):
        return np.arange(len(free))
    ranks = np.argsort(sorted(range(len(names)), key=names.__getitem__)) + 1
    keys = np.zeros(free.shape, np.min_scalar_type(len(names)))
    rows, columns = free.nonzero()
    keys[rows, free.cumsum(axis=1, dtype=keys.dtype)[rows, columns] - 1] = ranks[columns]
    return np.lexsort(keys.T[::-1])


def _monomials(parts: list[tuple[list[int], list[_Box]]], width: int, top: int) -> Integers:
    """The points of all boxes in their order, with -1 in the columns that a box lacks."""
    # The exponents of a pair are bounded by the number of pairs, and so fit.
    starts = np.full((sum(len(boxes) for _, boxes in parts), width), -1, np.int64)
    lengths, done = np.ones_like(starts), 0
    for columns, boxes in parts:
        table, span = np.array(boxes), slice(done, done + len(boxes))
        starts[span, columns], lengths[span, columns] = table[:, ::2], table[:, 1::2]
        done += len(boxes)
    sizes = lengths.prod(axis=1)
    places = np.arange(sizes.sum()) - np.repeat(sizes.cumsum() - sizes, sizes)
    points = np.repeat(starts.astype(np.min_scalar_type(-min(top, 2**62))), sizes, axis=0)
    for j in np.flatnonzero(lengths.max(axis=0) > 1):
        places, offsets = np.divmod(places, np.repeat(lengths[:, j], sizes))
        points[:, j] += offsets.astype(points.dtype)
    return points
