"""The Betti table and the numbers that are read from it.

The resolution of S/I is the tensor product of those of the parts of I that share no variable.
Regularity and depth need no table of a part: a graph gives them by its links, and Alexander duality
turns each into the other (Terai).
"""

import math
from collections import Counter
from collections.abc import Sequence
from functools import reduce
from operator import mul
from typing import TypeAlias

import numpy as np

from tropmono.arrays.ordering import sorted_rows
from tropmono.arrays.values import INF, Value
from tropmono.cones import duality
from tropmono.errors import LimitError
from tropmono.ideals import arithmetic, covers
from tropmono.ideals.decomposition import heights
from tropmono.ideals.exponents import as_array, selected, supports
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.integers import products
from tropmono.ideals.resolutions.arguments import (
    MOST_SYZYGIES,
    Limit,
    as_ideal,
    characteristic_for,
    check_quotient,
)
from tropmono.ideals.resolutions.betti import betti_numbers
from tropmono.ideals.resolutions.linear_quotients import linear_quotients
from tropmono.ideals.resolutions.links import best_score
from tropmono.ideals.resolutions.table import BettiTable
from tropmono.ideals.ring import as_variables

# The rank at (i, degree).
_Ranks: TypeAlias = Counter[tuple[int, int]]
# So many components are looked at for a quick answer about the depth.
_COMPONENTS_SEEN = 200_000
# Up to these sizes, an ideal is resolved as it stands.
_FEW_COVERS, _FEW_VARIABLES = 30, 10
# The limits under which an ideal and its dual are tried in turn.
_TRIALS = (10_000, 50_000, 250_000, 1_000_000)
_MOST_DUAL, _SYZYGIES_A_GENERATOR = 40_000, 10


def betti_table(
    ideal: MonomialIdeal,
    characteristic: int | None = None,
    *,
    quotient: bool = False,
    limit: int = MOST_SYZYGIES,
) -> BettiTable:
    """The Betti numbers by weighted degree, as the usual table: column i, row r is beta_(i, i+r).

    The options are as for ``betti_numbers``, and ``limit`` also bounds the entries of the table.
    With ``quotient`` it is the one that Macaulay2 prints for ``betti res I``.

    Parts of the ideal that share no variable are resolved apart. A part with linear quotients needs
    no list of multidegrees, however many there are.

    >>> print(betti_table(MonomialIdeal([(2, 0), (1, 1), (0, 3)]), quotient=True))
           0 1 2
    total: 1 3 2
        0: 1 . .
        1: . 2 1
        2: . 1 1
    """
    p, bound = _checked(ideal, characteristic, limit)
    numbers: _Ranks = Counter()
    if not _is_unit(ideal):
        factors = (_quotient_ranks(part, p, bound, part.weights) for part in parts_of(ideal))
        numbers = reduce(lambda a, b: _tensor(a, b, bound), factors, Counter({(0, 0): 1}))
    if quotient:
        return BettiTable(numbers)
    shifted = {(i - 1, degree): number for (i, degree), number in numbers.items() if i}
    return BettiTable(shifted if numbers else {(0, 0): 1})


def regularity(
    ideal: MonomialIdeal, quotient: bool, characteristic: int | None, limit: int = MOST_SYZYGIES
) -> Value:
    """The last row of the Betti table."""
    p, bound = _checked(ideal, characteristic, limit, quotient)
    if _is_unit(ideal) or not ideal.exponents:
        return 0 if quotient != _is_unit(ideal) else -INF
    return sum(_regularity(part, p, bound) for part in parts_of(ideal)) + (not quotient)


def projective_dimension(
    ideal: MonomialIdeal, quotient: bool, characteristic: int | None, limit: int = MOST_SYZYGIES
) -> int:
    """The last column of the Betti table."""
    p, bound = _checked(ideal, characteristic, limit, quotient)
    if _is_unit(ideal):
        return -1 if quotient else 0
    return sum(_length(part, p, bound) for part in parts_of(ideal)) - (not quotient)


def is_cohen_macaulay(
    ideal: MonomialIdeal, characteristic: int | None, limit: int = MOST_SYZYGIES
) -> bool:
    """Whether the resolution of S/I is as short as the codimension. Then I is unmixed."""
    p, bound = _checked(ideal, characteristic, limit)
    parts = [part for part in parts_of(ideal) if not arithmetic.is_primary(part.exponents)]
    if any(len(set(heights(part.exponents, _COMPONENTS_SEEN))) > 1 for part in parts):
        return False
    return all(_length(part, p, bound) == part.codimension() for part in parts)


def _checked(
    ideal: MonomialIdeal, characteristic: int | None, limit: int, quotient: object = False
) -> tuple[int, Limit]:
    check_quotient(quotient)
    p = characteristic_for(as_ideal(ideal), characteristic)
    return p, Limit(limit, "the Betti table", "entries")


def _is_unit(ideal: MonomialIdeal) -> bool:
    return ideal.exponents == arithmetic.unit(len(ideal.variables))


def parts_of(ideal: MonomialIdeal) -> list[MonomialIdeal]:
    """The parts that share no variable, each in the ring of its own. The unit ideal has none."""
    parts = [] if _is_unit(ideal) else ideal._once("parts", lambda: _proper_parts(ideal))
    return [ideal] if parts is None else parts


def _proper_parts(ideal: MonomialIdeal) -> list[MonomialIdeal] | None:
    """The parts, or ``None`` if the ideal is its only one: it must not keep itself alive."""
    parts = []
    for part, columns in covers.blocks(supports(ideal.exponents)):
        if len(columns) == len(ideal.variables):
            return None
        ring = as_variables([ideal.variables[j] for j in columns]).adopting(ideal._ring.structure)
        parts.append(MonomialIdeal._from_minimal(selected(ideal.exponents, part, columns), ring))
    return parts


def _linear_quotients(part: MonomialIdeal) -> list[tuple[tuple[int, ...], list[int]]] | None:
    return part._once("linear quotients", lambda: linear_quotients(part.exponents))


def _quotient_ranks(part: MonomialIdeal, p: int, bound: Limit, weights: Sequence[int]) -> _Ranks:
    ranks = Counter({(0, 0): 1})
    if (steps := _linear_quotients(part)) is None:
        for (i, multidegree), number in betti_numbers(part, p, limit=bound.most).items():
            ranks[i + 1, sum(map(mul, multidegree, weights))] += number
        return ranks
    kinds = Counter(
        (sum(map(mul, generator, weights)), tuple(sorted(weights[j] for j in variables)))
        for generator, variables in steps
    )
    for (degree, shifts), count in kinds.items():
        koszul = Counter({(1, degree): count})
        for w, n in Counter(shifts).items():
            factor = Counter({(i, i * w): math.comb(n, i) for i in range(n + 1)})
            koszul = _tensor(koszul, factor, bound)
        ranks.update(koszul)
        bound.check(len(ranks))
    return ranks


def _tensor(left: _Ranks, right: _Ranks, bound: Limit) -> _Ranks:
    product: _Ranks = Counter()
    for (i, a), m in left.items():
        for (j, b), n in right.items():
            product[i + j, a + b] += m * n
        bound.check(len(product))
    return product


def _regularity(part: MonomialIdeal, p: int, bound: Limit) -> int:
    """That of the quotient. If it is artinian, the last column decides, and that is the socle."""
    if arithmetic.is_primary(part.exponents):
        weights = np.array(part.weights, object)
        batches = duality.apex_batches(part.exponents, 0, 0)
        top = max(int(products(as_array(rows), weights).max(initial=0)) for rows in batches)
        return top - len(weights)
    if (graph := _covered_graph(part)) is not None:
        return sum(part.weights) + best_score(graph, -1, part.weights, p, bound.most) - 1
    if (graph := _edge_graph(part)) is not None:
        excess = [w - 1 for w in _polarized(part).weights]
        return sum(excess) + best_score(graph, 1, excess, p, bound.most)
    if (dual := _cheaper_dual(part, p, bound)) is not None:
        # With weights, a variable in a multidegree of the dual adds its excess to Terai's formula.
        ranks = _quotient_ranks(dual, p, bound, [w - 1 for w in dual.weights])
        return max(i + excess for i, excess in ranks) - 1
    return max(degree - i for i, degree in _quotient_ranks(part, p, bound, part.weights))


def _length(part: MonomialIdeal, p: int, bound: Limit) -> int:
    """That of the quotient's resolution. It is at least the height of each associated prime."""
    most = min(len(part.variables), len(part.exponents))
    if arithmetic.is_primary(part.exponents):
        return most
    if (graph := _covered_graph(part)) is not None:
        return best_score(graph, 1, [0] * len(graph), p, bound.most) + 1
    graph = _edge_graph(part)
    may_reach = graph is None or len(graph) > len(part.variables)
    if may_reach and most in heights(part.exponents, _COMPONENTS_SEEN):
        return most
    if graph is not None:
        return len(graph) + best_score(graph, -1, [1] * len(graph), p, bound.most)
    if (dual := _cheaper_dual(part, p, bound)) is not None:
        ranks = _quotient_ranks(dual, p, bound, [1] * len(dual.variables))
        return max(degree - i for i, degree in ranks) + 1
    return max(i for i, _ in _quotient_ranks(part, p, bound, [1] * len(part.variables)))


def _polarized(part: MonomialIdeal) -> MonomialIdeal:
    """A squarefree ideal with the same Betti table."""
    return part._once("polarized", part.polarization)


def _top_degree(part: MonomialIdeal) -> int:
    return part._once("degree", lambda: max(map(sum, part.exponents)))


def _edge_graph(part: MonomialIdeal) -> covers.Table | None:
    """The graph whose edges are the polarized generators, unless linear quotients tell all."""
    if _top_degree(part) != 2 or _linear_quotients(part) is not None:
        return None
    edges = supports(_polarized(part).exponents)
    ends = edges.nonzero()[1].reshape(-1, 2).T
    graph = np.zeros((edges.shape[1],) * 2, bool)
    graph[ends, ends[::-1]] = True
    return graph


def _covered_graph(part: MonomialIdeal) -> covers.Table | None:
    """The graph whose minimal vertex covers are the generators, if they are many and it exists."""
    if len(part.exponents) <= _FEW_COVERS or as_array(part.exponents).max() > 1:
        return None
    missing = ~supports(part.exponents)
    graph: covers.Table = ~(missing.T @ missing)
    if graph.diagonal().any() or (missing @ graph == missing).any():
        return None
    # Each generator is a minimal cover, so it remains to count those.
    edges = np.eye(len(graph), dtype=int)[np.argwhere(np.triu(graph))].sum(axis=1)
    all_covers = arithmetic.few_components([MonomialIdeal(edges).exponents], len(missing))
    return None if all_covers is None else graph


def _cheaper_dual(part: MonomialIdeal, p: int, bound: Limit) -> MonomialIdeal | None:
    """The Alexander dual of the polarization, if a growing limit lets it be resolved first.

    The side that wins keeps its numbers. The resolution of the dual's quotient is at least as long
    as the part's top degree, and that of the part's at most as long as it has variables.
    """
    if len(part.variables) <= max(_FEW_VARIABLES, _top_degree(part)):
        return None
    for most in [*(trial for trial in _TRIALS if trial < bound.most), bound.most]:
        if _is_resolved(part, p, most):
            return None
        dual = part._once("dual", lambda: _small_dual(_polarized(part)))
        if dual is None:
            return None
        if len(dual.exponents) * _SYZYGIES_A_GENERATOR <= most and _is_resolved(dual, p, most):
            return dual
    return None


def _is_resolved(ideal: MonomialIdeal, p: int, most: int) -> bool:
    try:
        return _linear_quotients(ideal) is not None or bool(betti_numbers(ideal, p, limit=most))
    except LimitError:
        return False


def _small_dual(ideal: MonomialIdeal) -> MonomialIdeal | None:
    """That of a squarefree ideal, whose components are the generators of its dual."""
    components = arithmetic.few_components([ideal.exponents], _MOST_DUAL)
    return None if components is None else ideal._with(sorted_rows(components))
