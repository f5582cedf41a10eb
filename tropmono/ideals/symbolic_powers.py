"""Symbolic powers, membership in them, and the Waldschmidt constant.

The k-th symbolic power is the intersection of the k-th powers of the *localizations*: the ideals
that remain when the variables outside a prime are set to 1. The primes are the maximal associated
ones, or the minimal ones. Where a localization is its prime P, it asks that the exponents in P add
up to k or more.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tropmono._runtime.messages import Progress
from tropmono.arrays.ordering import minimal_rows
from tropmono.arrays.ranks import Ranked
from tropmono.arrays.rows import Rows, ranked
from tropmono.arrays.values import INF, Value, reduced
from tropmono.ideals import arithmetic, covers, decomposition, dimension
from tropmono.ideals.covers import Table
from tropmono.ideals.exponents import as_array, lcm, selected, squarefree_rows, supports
from tropmono.ideals.integers import Integers, holding, magnitude, products
from tropmono.ideals.lattice_points import System
from tropmono.ideals.packing import Packing, fit_whole, usable
from tropmono.ideals.sizes import ensure_rows, fits
from tropmono.ideals.standard import standard

_WHAT, _WAY_OUT = "the symbolic power", "test single monomials with symbolic_power_contains()"

# With more components than this, the inequalities take the place of the dual.
_MOST_COMPONENTS = 10_000_000
# Before a dual goes on beyond this, the size of its result is estimated.
_FEW_GENERATORS = 200_000


class _Localizations(NamedTuple):
    """Those that are primes, as a table; and the others, each with the variables that it is in."""

    primes: Table
    others: list[tuple[list[int], Rows[int]]]


def _localizations(rows: Rows[int], minimal: bool) -> _Localizations:
    if _is_squarefree(rows):
        return _Localizations(supports(decomposition.components(rows)), [])
    if minimal:
        primes = supports(decomposition.components(arithmetic.radical(rows)))
    elif arithmetic.is_primary(rows):
        primes = np.array([supports(rows).any(axis=0)])
    else:
        absent = squarefree_rows(~supports(decomposition.components(rows)))
        primes = ~supports(minimal_rows(absent))
    is_prime, others = np.ones(len(primes), bool), []
    with Progress("localizing", "primes", len(primes)) as progress:
        for place, prime in enumerate(primes):
            columns = np.flatnonzero(prime).tolist()
            local = minimal_rows(selected(rows, columns=columns))
            if not _is_squarefree(local):
                is_prime[place] = False
                others.append((columns, local))
            progress.advance()
    return _Localizations(primes[is_prime], others)


def _is_squarefree(rows: Rows[int]) -> bool:
    return max(lcm(rows), default=0) <= 1


def power(rows: Rows[int], k: int, minimal: bool) -> Rows[int]:
    """The minimal generators of the k-th symbolic power."""
    if k == 0 or len(rows) <= 1 or (k == 1 and (_is_squarefree(rows) or not minimal)):
        return arithmetic.power(rows, k)
    primes, others = _localizations(rows, minimal)
    # The result has no fewer generators than any of its localizations.
    for _, local in others:
        ensure_rows(arithmetic.fewest_generators(local, k), rows.width, _WHAT, _WAY_OUT)
    parts = [_powers_of_primes(primes, k)] if len(primes) else []
    with Progress("powers of localizations", "primes", len(others)) as progress:
        for columns, local in others:
            raised = arithmetic.power(local, k)
            parts.append(Rows(ranked(raised).spread(columns, rows.width)))
            progress.advance()
    return arithmetic.intersection(*parts)


def _powers_of_primes(primes: Table, k: int) -> Rows[int]:
    """The intersection of the k-th powers: one dual of their components, or the inequalities."""
    width, heights = primes.shape[1], primes.sum(axis=1)
    ensure_rows(math.comb(k + int(heights.max()) - 1, k), width, _WHAT, _WAY_OUT)
    size = sum(math.comb(k + h - 2, k - 1) * n for h, n in Counter(heights.tolist()).items())

    def system() -> System:
        return System(
            primes.view(np.uint8), holding(np.full(len(primes), k, object), k), _WHAT, _WAY_OUT
        )

    if size > _MOST_COMPONENTS or not fits(4 * size, width) or heights.max() == 1:
        return system().minimal_solutions()
    dual = _dual_of_powers(primes, k)
    components = arithmetic.few_components([dual], _FEW_GENERATORS)
    if components is None:
        system().refuse_if_hopeless()
        components = decomposition.components(dual)
    return decomposition.reflected(components, [k] * width)


def _dual_of_powers(primes: Table, k: int) -> Rows[int]:
    """The generators of the Alexander dual, for the bound k in each variable.

    The components of a power of a prime are its monomials of degree k - 1, times its variables.
    """
    heights, tables = primes.sum(axis=1), []
    for height in np.unique(heights).tolist():
        lower = as_array(standard(Rows([], height), [1] * height, k - 1, exactly=True))
        columns = primes[heights == height].nonzero()[1].reshape(-1, height)
        table = np.zeros((len(columns), primes.shape[1], len(lower)), np.min_scalar_type(k))
        table[np.arange(len(columns))[:, None], columns] = k - lower.T
        tables.append(table.transpose(0, 2, 1).reshape(-1, primes.shape[1]))
    return Rows(Ranked.of_array(np.concatenate(tables)))


def contains(rows: Rows[int], monomials: Rows[int], k: int, minimal: bool) -> bool:
    """Whether all the monomials lie in the k-th symbolic power."""
    if k == 0 or not monomials or rows == arithmetic.unit(rows.width):
        return True
    if not rows:
        return False
    with Progress("testing membership", "monomials", len(monomials)) as progress:
        for holds in _memberships(rows, monomials, k, minimal):
            if not holds:
                return False
            progress.advance()
    return True


def _memberships(rows: Rows[int], monomials: Rows[int], k: int, minimal: bool) -> Iterator[bool]:
    if _is_squarefree(rows):
        table = supports(rows).view(np.uint8)
        yield from (_vanishes(*usable(table, monomial), k) for monomial in monomials)
        return
    primes, others = _localizations(rows, minimal)
    tables = [(columns, as_array(local)) for columns, local in others]
    for monomial in monomials:
        exponents = np.array(monomial, object)
        yield bool((products(primes, exponents) >= k).all()) and all(
            fit_whole(*usable(table, exponents[columns].tolist()), k) for columns, table in tables
        )


def _vanishes(edges: Integers, exponents: list[int], k: int) -> bool:
    """Whether each vertex cover weighs k or more, for positive weights."""
    if not len(edges):
        return False
    rows = squarefree_rows(edges != 0)
    return dimension.least_weight(rows, exponents, k) >= k


def waldschmidt_constant(rows: Rows[int], weights: Sequence[int], minimal: bool) -> Value:
    """The limit of the least degree in the k-th symbolic power over k.

    For a sum of ideals in disjoint variables, it is the least of their constants.
    """
    if rows == arithmetic.unit(rows.width):
        return 0
    constants = (_least_degree(*part, minimal) for part in covers.weighted_parts(rows, weights))
    return min(map(reduced, constants), default=INF)


def _least_degree(rows: Rows[int], weights: list[int], minimal: bool) -> Fraction:
    """The least degree of a point that lies in the Newton polyhedron of each localization.

    The point is the prices of a packing whose items are inequalities. Those of a localization are
    found as they are needed: they are the prices of packing its generators below the point.
    """
    primes, others = _localizations(rows, minimal)
    if len(primes) + len(others) == 1 and others:
        columns, local = others[0]
        return Fraction(int(products(as_array(local), np.array(weights, object)[columns]).min()))
    tables = [(columns, as_array(local)) for columns, local in others]
    items, gains = primes.view(np.uint8), np.ones(len(primes), np.int64)
    packing = Packing(weights)
    with Progress("Waldschmidt constant", "tests") as progress:
        while True:
            point, cuts = packing.offer(items, gains).prices, []
            for columns, table in tables:
                below = Packing(point[columns].tolist()).offer(table)
                if below.value < packing.denominator:
                    cut = np.zeros(rows.width + 1, object)
                    cut[columns], cut[-1] = below.prices.tolist(), below.denominator
                    cuts.append(cut // math.gcd(*cut))
                progress.advance()
                if len(cuts) > rows.width:
                    break
            if not cuts:
                return packing.value
            new = holding(np.array(cuts), magnitude(np.array(cuts)))
            items, gains = np.vstack([items, new[:, :-1]]), np.concatenate([gains, new[:, -1]])
