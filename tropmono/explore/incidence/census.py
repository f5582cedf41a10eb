"""Question 27 by enumeration: the types that occur, and the smallest graphs of no cone.

The order types of n points in dimension d are listed with their incidences, many at a time.
A column gives each point a level in one coordinate: 0 for -inf, and 1, 2, ... without gaps. The
first d - 1 columns are chosen one by one, and all choices of the last are handled together as
arrays. Sets of vertices are bit masks, with bit n + j for ray j.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, permutations, product
from math import comb
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.bitsets import members
from tropmono._runtime.messages import Progress
from tropmono._runtime.resources import ensure_memory
from tropmono.arrays.values import INF
from tropmono.cones import MonomialCone
from tropmono.errors import InputError, LimitError
from tropmono.explore.ceilings import polytope_bound
from tropmono.explore.families import generic_cone
from tropmono.explore.incidence.facets import Graph, Incidences, TypeSet, type_of
from tropmono.explore.sizes import CAP, as_shape, capped_binomial, capped_product, size_text

# Order types times the facets that each can have; this much takes a few minutes.
_MOST_WORK = 400_000_000
_MOST_VERTICES = 62
_MOST_STAIRCASE_VERTICES = 1000
_ENTRIES_AT_ONCE = 1 << 16
# What a type takes in all, its cone included, rounded up from the peak memory of whole runs.
_BYTES_PER_TYPE, _BYTES_PER_INCIDENCE = 3000, 20
_MOST_FACET_CHOICES = 2**12


class Batch(NamedTuple):
    """Configurations as rows of column numbers, and the facets of each, padded with zeros."""

    choices: NDArray[Any]
    facets: NDArray[Any]


class _Corner(NamedTuple):
    """The first coordinates of a possible apex, by how the points relate to them."""

    below: int  # Strictly below in all these coordinates.
    within: int  # Nowhere above.
    witnesses: tuple[int, ...]  # For each finite one: equal there, strictly below elsewhere.
    rays: int


def all_columns(n: int, generic: bool, finite: bool) -> list[tuple[int, ...]]:
    """The columns, grouped by their multiset of levels. Each group starts with its sorted one."""
    lowest = [1] if generic or finite else [1, 0]
    rises = list(product([1] if generic else [1, 0], repeat=n - 1))
    shapes = [np.cumsum([low, *rise]).tolist() for low in lowest for rise in rises]
    return [column for shape in shapes for column in sorted(set(permutations(shape)))]


class OrderTypes:
    """Every antichain, at least once up to the numbering of its points and coordinates.

    Of the columns in the earliest group, one can be sorted and put first; the other columns then
    follow in the order of the list.
    """

    def __init__(self, columns: list[tuple[int, ...]], d: int) -> None:
        self.columns, self.d, self.n = columns, d, len(columns[0])
        n, levels = self.n, np.array(columns)
        bits = 1 << np.arange(n)
        # [c, level]: the points of column c up to that level. Level n + 1 is +inf.
        self._up_to = (levels[:, None, :] <= np.arange(n + 2)[:, None]) @ bits
        # [mask, c]: the lowest level of these points in column c.
        self._lowest = np.full((1 << n, len(columns)), n + 1, np.int8)
        for point in range(n):
            self._lowest[1 << point : 2 << point] = np.minimum(
                self._lowest[: 1 << point], levels[:, point]
            )
        # [c]: the ordered pairs of points in which the first is strictly lower.
        pairs = (levels[:, :, None] < levels[:, None, :])[:, ~np.eye(n, dtype=bool)]
        self._lower = pairs @ (1 << np.arange(n * (n - 1)))

    def __iter__(self) -> Iterator[Batch]:
        everything = (1 << self.n) - 1
        whole_space = [_Corner(everything, everything, (), 0)]
        for c, column in enumerate(self.columns):
            if list(column) == sorted(column):
                yield from self._extensions((c,), whole_space)

    def _extensions(self, chosen: tuple[int, ...], corners: list[_Corner]) -> Iterator[Batch]:
        """All that starts with the chosen columns; the corners are those before the last one."""
        corners = list(self._longer(corners, chosen[-1], len(chosen) - 1))
        if len(chosen) < self.d - 1:
            for c in range(chosen[-1], len(self.columns)):
                yield from self._extensions((*chosen, c), corners)
            return
        lower = np.bitwise_or.reduce(self._lower[list(chosen)]) | self._lower[chosen[-1] :]
        last = chosen[-1] + np.flatnonzero(lower == (1 << self.n * (self.n - 1)) - 1)
        if len(last):
            choices = np.column_stack([np.tile(chosen, (len(last), 1)), last])
            yield Batch(choices, self._facets(corners, last))

    def _longer(self, corners: list[_Corner], c: int, j: int) -> Iterator[_Corner]:
        """The corners with one more coordinate, j, whose column is c."""
        up_to = self._up_to[c].tolist()
        for below, within, witnesses, rays in corners:
            yield _Corner(below, within, witnesses, rays | 1 << self.n + j)
            for level in range(1, self.n + 1):
                under, at_most = up_to[level - 1], up_to[level]
                kept = (*(members & under for members in witnesses), below & at_most & ~under)
                if all(kept):
                    yield _Corner(below & under, within & at_most, kept, rays)

    def _facets(self, corners: list[_Corner], last: NDArray[Any]) -> NDArray[Any]:
        """The last coordinate of an apex is the lowest level of the points below its corner."""
        lowest = self._lowest[:, last]
        below, within, rays = np.array([(c.below, c.within, c.rays) for c in corners]).T[:, :, None]
        level = lowest[below[:, 0]]
        floor = [lowest[list(c.witnesses)].max(axis=0, initial=0) for c in corners]
        on_facet = within & self._up_to[last, level]
        last_ray = (below == 0) << self.n + self.d - 1
        return np.where(level > floor, on_facet | rays | last_ray, 0).T


def combinatorial_types(
    n: int, d: int, generic: bool = True, *, finite: bool = False
) -> tuple[MonomialCone, ...]:
    """One max cone for each combinatorial type with exactly n generators in dimension d.

    Types are as in ``is_isomorphic``, and come by increasing number of facets. A ``generic`` cone
    has finite entries, and no two of its generators share a coordinate. Otherwise ties are allowed,
    and so is -inf unless ``finite`` is set.

    The census runs through all order types, about n!^(d-1) / (d-1)! generic ones, and keeps some
    kilobytes for each type. It raises a ``LimitError`` at once if it would take more than a few
    minutes, and on the way if memory runs short.

    >>> [len(combinatorial_types(n, 3)) for n in (1, 2, 3, 4)]
    [1, 1, 2, 5]
    >>> [cone.generators for cone in combinatorial_types(1, 2, generic=False)]
    [[(-inf, -inf)], [(1, -inf)], [(1, 1)]]
    """
    n, d = as_shape(n, d)
    if d <= 2 or n == 0:
        cones = staircases(n, d, generic or finite)
        examples: Iterable[tuple[Incidences, Any]] = ((type_of(c), c.generators) for c in cones)
    else:
        _refuse_if_large(n, d, generic, finite)
        examples = _examples(OrderTypes(all_columns(n, generic, finite), d))
    types, found, size, checked = TypeSet(), [], 0, 0
    for kind, points in examples:
        if types.add(kind):
            found.append((len(kind.facets), sorted(points)))
            size += _BYTES_PER_TYPE + _BYTES_PER_INCIDENCE * sum(map(len, kind.facets))
            # The number of types is not known beforehand, so there must be room for as many again.
            if size > 2 * checked:
                checked = size
                what = f"a census of more than {len(found):,} types"
                ensure_memory(size, what, "realize tests single graphs")
    return tuple(MonomialCone(points, dimension=d) for _, points in sorted(found))


def staircases(n: int, d: int, finite: bool = False) -> Iterator[MonomialCone]:
    """All order types for d <= 2 or n = 0: only the lowest entries are a choice, 1 or -inf."""
    if n + d > _MOST_STAIRCASE_VERTICES:
        raise LimitError(
            f"n + d is {size_text(n + d)}, and the limit here is {_MOST_STAIRCASE_VERTICES:,}"
        )
    steps = generic_cone(n, d).generators
    for ends in product([1] if finite or not n else [1, -INF], repeat=d):
        points = [[x if x > 1 else end for x, end in zip(g, ends, strict=True)] for g in steps]
        yield MonomialCone(points, dimension=d)


def _refuse_if_large(n: int, d: int, generic: bool, finite: bool) -> None:
    columns = capped_product(range(1, n + 1))
    if not generic and columns < CAP:
        columns = _weak_orders(n) * (1 if finite else 2)
    shapes = 1 if generic else 2 ** min(n - 1, 400) * (1 if finite else 2)
    # On average, a d-th of the choices for the other columns comes after the first in the list.
    order_types = capped_binomial(columns + d - 2, d - 1) * (1 + (shapes - 1) // d)
    if order_types * polytope_bound(n, d) > _MOST_WORK:
        raise LimitError(
            f"a census for n={size_text(n)}, d={size_text(d)} would run through "
            f"{size_text(order_types)} order types, which is too many; realize tests single graphs"
        )
    if n + d > _MOST_VERTICES:
        raise LimitError(
            f"a census for d > 2 takes at most {_MOST_VERTICES} vertices, not {size_text(n + d)}"
        )


def _weak_orders(n: int) -> int:
    counts = [1]
    for size in range(1, n + 1):
        counts.append(sum(comb(size, k) * count for k, count in enumerate(counts)))
    return counts[-1]


def _examples(order_types: OrderTypes) -> Iterator[tuple[Incidences, list[tuple[Any, ...]]]]:
    """Incidences with points that have them: each type at least once, and seldom much more."""
    n, d = order_types.n, order_types.d
    seen: set[bytes] = set()

    @cache  # The types share their facets, which would otherwise take most of the memory.
    def facet(mask: int) -> frozenset[int]:
        return frozenset(members(mask))

    with Progress("census", "order types") as progress:
        for choices, facets in _pooled(iter(order_types), far=(1 << n + d) - (1 << n)):
            for choice, row in zip(choices, _relabelled(facets, n + d), strict=True):
                if (key := row.tobytes().lstrip(b"\0")) not in seen:
                    seen.add(key)
                    sets = map(facet, row[row > 0].tolist())
                    columns = ([x or -INF for x in order_types.columns[c]] for c in choice)
                    yield Incidences(n + d, tuple(sets)), list(zip(*columns, strict=True))
            progress.advance(len(choices))


def _pooled(batches: Iterator[Batch], far: int) -> Iterator[Batch]:
    """Larger batches, with the far facet, without repeats and with as little padding as can be."""
    while True:
        pool: dict[bytes, NDArray[Any]] = {}
        for choices, facets in batches:
            facets = np.sort(facets, axis=1)
            facets = np.ascontiguousarray(facets[:, facets.any(axis=0)], np.int64)
            for choice, row in zip(choices, facets, strict=True):
                pool.setdefault(row.tobytes(), choice)
            if len(pool) * facets.shape[1] > _ENTRIES_AT_ONCE:
                break
        if not pool:
            return
        # NumPy pads strings of bytes with zeros.
        padded = np.array(list(pool)).view(np.int64).reshape(len(pool), -1)
        yield Batch(np.array(list(pool.values())), np.insert(padded, 0, far, axis=1))


def _relabelled(facets: NDArray[Any], vertices: int) -> NDArray[Any]:
    """Each row with its vertices numbered by a hash of their surroundings, and its facets sorted.

    Any numbering keeps the type. This one makes most rows of one type equal, so that few are left
    for the exact test.
    """
    places = np.arange(vertices)
    member = (facets[:, :, None] >> places & 1).astype(np.uint64)
    colours = np.ones((len(facets), vertices), np.uint64)
    for _ in range(3):
        shades = _mixed(np.einsum("rfv,rv->rf", member, colours))
        colours = _mixed(np.einsum("rfv,rf->rv", member, shades))
    numbers = np.argsort(np.argsort(colours, axis=1, kind="stable"), axis=1)
    masks = np.einsum("rfv,rv->rf", member, (1 << numbers).astype(np.uint64))
    return np.sort(masks, axis=1)


def _mixed(words: NDArray[Any]) -> NDArray[Any]:
    """A hash of each word; the product is meant to wrap."""
    words = words * np.uint64(0x9E3779B97F4A7C15)
    return words ^ words >> np.uint64(29)


def missing_graphs(n: int, d: int) -> Iterator[Graph]:
    """The graphs with n + d vertices that look like incidence graphs in dimension d and are not.

    With its rays and the far facet, every cone with n >= 2 generators meets these conditions: a
    facet has at least d vertices, one has exactly d, none lies in another, each vertex is on one,
    and there are at most U(n + d, d). This yields the graphs that meet them and belong to no cone,
    ties and -inf included: one of each type, and those with fewest facets first. The census is
    taken at once; the graphs are made as they are asked for. For each of them, ``realize`` with
    ``far_facet=True`` says no.

    >>> graph = next(missing_graphs(2, 2))
    >>> sorted(sorted(i for _, i in graph[f]) for f in graph if f[0] == "facet")
    [[0, 1], [0, 2, 3]]
    """
    n, d = as_shape(n, d)
    if n < 2:
        raise InputError(f"missing_graphs needs n >= 2, not {n}")
    if (choices := capped_product(2 for _ in range(n + d))) > _MOST_FACET_CHOICES:
        raise LimitError(
            f"{size_text(n + d)} vertices have {size_text(choices)} sets that could be facets, "
            f"and the limit is {_MOST_FACET_CHOICES:,}"
        )
    occurring = TypeSet()
    for cone in combinatorial_types(n, d, generic=False):
        occurring.add(type_of(cone))
    return (
        candidate.graph()
        for candidate in _clutters(n + d, d, polytope_bound(n, d) + 1)
        if len(frozenset().union(*candidate.facets)) == n + d and occurring.add(candidate)
    )


def _clutters(vertices: int, d: int, most: int) -> Iterator[Incidences]:
    """Each type with 2 to ``most`` incomparable facets, the smallest of which has d vertices."""
    sets = [frozenset(s) for k in range(d, vertices) for s in combinations(range(vertices), k)]
    layer = [Incidences(vertices, (sets[0],))]
    for _ in range(most - 1):
        smaller, layer, types = layer, [], TypeSet()
        for clutter in smaller:
            for new in sets:
                if not any(new <= facet or facet <= new for facet in clutter.facets):
                    larger = Incidences(vertices, (*clutter.facets, new))
                    if types.add(larger):
                        layer.append(larger)
                        yield larger
