"""Hypothesis strategies for numbers, cones, ideals and graphs, with the extra ``conjectures``.

Examples spread over the sizes asked for. They shrink towards few generators, a low dimension and
entries near 0.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations
from operator import lt
from random import Random
from typing import TYPE_CHECKING, Any, TypeVar

import networkx as nx

from tropmono._runtime.extras import require
from tropmono._runtime.messages import shown
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import Value, ValueLike, as_integer, as_value, reduced
from tropmono.cones import MonomialCone, TropicalCone
from tropmono.errors import InputError, LimitError
from tropmono.ideals import MonomialIdeal
from tropmono.tropical.semiring import MAX, MIN, Semiring, as_semiring

if TYPE_CHECKING:
    from hypothesis import strategies as st
else:
    st = require("hypothesis.strategies", "conjectures")

__all__ = ["graphs", "ideals", "monomial_cones", "numbers", "squarefree_ideals", "tropical_cones"]

T = TypeVar("T")

_MOST_ENTRIES = 2000


def numbers(semiring: Semiring | str | None = None) -> st.SearchStrategy[Value]:
    """Exact values: small integers, so that ties are common, and some fractions and huge ones.

    With a ``semiring``, its tropical zero occurs too.
    """
    return _numbers(semiring, 5)


def _numbers(semiring: Semiring | str | None, reach: int) -> st.SearchStrategy[Value]:
    small = st.integers(-reach, reach)
    fractions = st.builds(Fraction, st.integers(-30, 30), st.integers(1, 6)).map(reduced)
    huge = st.builds(lambda high, low: high * 10**30 + low, small, small)
    zero = [] if semiring is None else [st.just(as_semiring(semiring).zero)]
    kinds = [small] * 6 + zero + [fractions, huge]
    return st.integers(0, len(kinds) - 1).flatmap(kinds.__getitem__)


def monomial_cones(
    *,
    dimension: int | tuple[int, int] = (1, 4),
    min_generators: int = 0,
    max_generators: int = 8,
    semiring: Semiring | str = MAX,
    entries: st.SearchStrategy[ValueLike] | None = None,
) -> st.SearchStrategy[MonomialCone]:
    """Monomial cones.

    Parameters
    ----------
    dimension : int or pair of int
        The dimension, or the least and the greatest.
    min_generators, max_generators : int
        The range for the number of minimal generators.
    semiring : Semiring or str
        That of the cones.
    entries : Hypothesis strategy, optional
        Draws the coordinates; by default as ``numbers(semiring)``, wider for many generators.
    """
    return _cones(MonomialCone, dimension, min_generators, max_generators, semiring, entries)


def tropical_cones(
    *,
    dimension: int | tuple[int, int] = (1, 3),
    min_generators: int = 0,
    max_generators: int = 6,
    semiring: Semiring | str = MIN,
    entries: st.SearchStrategy[ValueLike] | None = None,
) -> st.SearchStrategy[TropicalCone]:
    """General cones, with the options of ``monomial_cones``.

    In dimension d a generator has d + 1 coordinates. The extremal generators are those counted.
    """
    return _cones(TropicalCone, dimension, min_generators, max_generators, semiring, entries)


def ideals(
    *,
    variables: int | tuple[int, int] = (1, 4),
    min_generators: int = 0,
    max_generators: int = 8,
    max_exponent: int = 4,
    degree: int | tuple[int, int] | None = None,
) -> st.SearchStrategy[MonomialIdeal]:
    """Monomial ideals, the zero and the unit ideal included.

    Parameters
    ----------
    variables : int or pair of int
        The number of variables, or the least and the greatest.
    min_generators, max_generators : int
        The range for the number of minimal generators.
    max_exponent : int
        With 1, the ideals are squarefree.
    degree : int or pair of int, optional
        All generators of an ideal have one degree: this one, or one from this range.
    """
    low, high = _span(variables, "number of variables", 1)
    least, most = _counts(min_generators, max_generators, high)
    top = as_integer(max_exponent, "max_exponent", 0)
    degrees = None if degree is None else _span(degree, "degree", 0)
    if degrees and degrees[0] > high * top:
        raise InputError(
            f"degree {shown(degrees[0])} needs more variables or a higher max_exponent"
        )

    def build(source: Random, dials: bytes) -> MonomialIdeal:
        width = max(source.randint(low, high), source.randint(low, high))
        count = source.randint(least, most)
        rows = _antichain(source, width, count, top, degrees)
        dropped = [j for j in range(width) if not dials[j]][: width - low]
        table = []
        for row, start in zip(rows, range(high, len(dials), high + 1), strict=False):
            keep, *caps = dials[start : start + high + 1]
            lowered = [
                min(e, caps[j]) if caps[j] < 8 and not degrees else e for j, e in enumerate(row)
            ]
            kept = [e for j, e in enumerate(lowered) if j not in dropped]
            if keep and (not degrees or sum(kept) == sum(row)):
                table.append(tuple(kept))
        return MonomialIdeal(Rows(table, width - len(dropped)))

    drawn = _seeded(build, high + most * (high + 1))
    return drawn.filter(lambda ideal: len(ideal.exponents) >= least)


def squarefree_ideals(
    *,
    variables: int | tuple[int, int] = (1, 6),
    min_generators: int = 0,
    max_generators: int = 12,
    degree: int | tuple[int, int] | None = None,
) -> st.SearchStrategy[MonomialIdeal]:
    """Squarefree monomial ideals. The options are those of ``ideals``."""
    return ideals(
        variables=variables,
        min_generators=min_generators,
        max_generators=max_generators,
        max_exponent=1,
        degree=degree,
    )


def graphs(*, vertices: int | tuple[int, int] = (1, 8)) -> st.SearchStrategy[nx.Graph]:
    """Simple networkx graphs of every density, on the vertices 0, 1, 2 and so on.

    ``vertices`` is their number, or the least and the greatest.
    """
    low, high = _span(vertices, "number of vertices", 0)
    _check_entries(high * (high - 1) // 2)

    def build(source: Random, dials: bytes) -> nx.Graph:
        order = max(source.randint(low, high), source.randint(low, high))
        graph = nx.gnp_random_graph(order, source.random(), source)
        pairs = zip(combinations(range(high), 2), dials[high:], strict=True)
        graph.remove_edges_from(pair for pair, keep in pairs if not keep)
        graph.remove_nodes_from([v for v in graph if not dials[v]][: order - low])
        return nx.convert_node_labels_to_integers(graph)

    return _seeded(build, high * (high + 1) // 2)


def _seeded(build: Callable[[Random, bytes], T], dials: int) -> st.SearchStrategy[T]:
    """Examples from a seed, since Hypothesis's own draws are mostly small and much alike.

    A dial near 0 removes or lowers one part of the example. That is rare in a draw, and is how
    it shrinks.
    """
    sources = st.integers(0, 2**24 - 1).map(Random)
    return st.builds(build, sources, st.binary(min_size=dials, max_size=dials))


def _antichain(
    source: Random, width: int, count: int, top: int, degrees: tuple[int, int] | None
) -> list[list[int]]:
    """Up to ``count`` rows of exponents, none of which divides another."""
    full = width * top
    if degrees and degrees[0] > full:
        return []
    best: list[list[int]] = []
    # Only degrees near the middle have room for many rows, so each attempt moves closer to it.
    low, high = degrees or (0, full)
    for _ in range(4):
        level = source.randint(low, min(high, full))
        rows: list[list[int]] = []
        for _ in range(5 * count):
            row = _monomial(source, width, top, level if degrees else source.randint(low, high))
            if len(rows) < count and all(
                any(map(lt, row, r)) and any(map(lt, r, row)) for r in rows
            ):
                rows.append(row)
        best = max(best, rows, key=len)
        if len(best) == count:
            break
        if not degrees:
            low, high = (low + full // 2 + 1) // 2, (high + (full + 1) // 2) // 2
    return best


def _monomial(source: Random, width: int, top: int, degree: int) -> list[int]:
    row = []
    for others in reversed(range(width)):
        row.append(source.randint(max(0, degree - others * top), min(top, degree)))
        degree -= row[-1]
    return source.sample(row, width)


def _span(given: Any, what: str, least: int) -> tuple[int, int]:
    is_pair = isinstance(given, tuple | list) and len(given) == 2
    low = as_integer(given[0] if is_pair else given, f"the {what}", least)
    return low, as_integer(given[1] if is_pair else given, f"the greatest {what}", low)


def _counts(least: int, most: int, width: int) -> tuple[int, int]:
    """The range for the number of generators, cut to the examples that Hypothesis can hold."""
    least = as_integer(least, "min_generators", 0)
    _check_entries(width * max(least, 1))
    return least, min(as_integer(most, "max_generators", least), _MOST_ENTRIES // width)


def _check_entries(size: int) -> None:
    if size > _MOST_ENTRIES:
        raise LimitError(
            f"such an example has {shown(size)} entries, and the limit is {_MOST_ENTRIES:,}; "
            "find_counterexample also takes an iterable, and tropmono.explore has large families"
        )


def _cones(
    kind: Any, dimension: Any, least: int, most: int, semiring: Any, entries: Any
) -> st.SearchStrategy[Any]:
    semiring = as_semiring(semiring)
    if not isinstance(entries, st.SearchStrategy | None):
        raise InputError(f"entries must be a strategy such as numbers(), not {shown(entries)}")
    low, high = (d + (kind is TropicalCone) for d in _span(dimension, "dimension", 1))
    least, most = _counts(least, most, high)
    entries = _numbers(semiring, max(5, most)) if entries is None else entries
    row = st.lists(entries.map(as_value), min_size=high, max_size=high)
    # The greater of two draws, since little happens in the smallest examples.
    counts = st.builds(max, *[st.integers(least, most)] * 2)
    widths = st.builds(max, *[st.integers(low, high)] * 2)
    rows = counts.flatmap(lambda count: st.lists(row, min_size=count, max_size=most))
    columns = st.builds(_columns, rows, st.integers(0, 3).map(bool))
    # Rows are drawn at full length, and a column with the weight 0 is left out if it can be.
    # So shrinking drops any one column without a change to the others.
    weights = st.lists(st.integers(0, 15), min_size=high, max_size=high)
    tables = st.builds(_table, columns, st.just(low), widths, weights)
    cones = tables.map(lambda table: kind(table, semiring))
    return cones.filter(lambda cone: len(cone.generators) >= least)


def _columns(rows: list[list[Value]], opposed: bool) -> list[Sequence[Value]]:
    columns: list[Sequence[Value]] = list(zip(*rows, strict=True))
    if opposed and len(columns) > 1:
        # Few random rows are extremal, but most are once two columns run against each other.
        columns[:2] = sorted(columns[0]), sorted(columns[1], reverse=True)
    return columns


def _table(columns: list[Sequence[Value]], least: int, most: int, weights: list[int]) -> Rows[Any]:
    dropped = [j for j in range(most) if not weights[j]][: most - least]
    kept = [column for j, column in enumerate(columns[:most]) if j not in dropped]
    return Rows(zip(*kept, strict=True), most - len(dropped))
