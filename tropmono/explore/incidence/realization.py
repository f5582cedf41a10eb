"""Question 27 for one graph: a cone with given incidences, or a proof that there is none.

A Boolean formula describes the orders of coordinates under which the facets are apices.
Each coordinate orders the vertices, with ties, above an extra element that stands for -inf. Ray j
is a vertex that is alone at the top of order j and at -inf in the others. The apex of a facet is
then the maximum of its vertices. If the graph leaves the rays out, a facet has instead a literal
for each coordinate, "open", which says that its apex is infinite there.
"""

import typing
from dataclasses import dataclass
from itertools import islice, pairwise, permutations, product
from typing import NamedTuple

from tropmono._runtime.messages import shown
from tropmono._runtime.resources import Deadline, as_seconds, worker_count
from tropmono.arrays.values import INF, Point, Value, as_integer
from tropmono.cones import MonomialCone
from tropmono.errors import InputError, LimitError, SolverError
from tropmono.explore.ceilings import ceiling
from tropmono.explore.incidence.census import staircases
from tropmono.explore.incidence.facets import Graph, Incidences, is_isomorphic, read_graph
from tropmono.explore.incidence.schnyder import sphere_cone
from tropmono.explore.sat import Formula, Literal, levels, solve
from tropmono.explore.sizes import size_text

_LARGEST_FORMULA = 4_000_000
_APICES_AT_ONCE = 200


class Draft(NamedTuple):
    """A solution: the cone of its points has all these apices, and perhaps more."""

    points: dict[int, Point]
    rays: dict[int, int]  # The vertex for each coordinate, if the graph has rays.
    apices: dict[Point, frozenset[int]]  # With the vertices on each.
    far_facet: bool


class IncidenceFormula:
    """Every cone with the given incidences satisfies this formula, also after ``rule_out``."""

    def __init__(
        self, incidences: Incidences, d: int, rays: bool, far_facet: bool | None, deadline: Deadline
    ) -> None:
        self.d, self._facets, self._deadline = d, incidences.facets, deadline
        self._vertices, self._bottom = range(incidences.vertices), incidences.vertices
        self._formula = formula = Formula()
        self._covered: set[tuple[frozenset[int], tuple[int, ...]]] = set()

        def choice(possible: bool) -> Literal:
            return formula.variable() if possible else formula.false

        far_size = d if rays else 0
        self._far = [choice(far_facet in (True, None) and len(f) == far_size) for f in self._facets]
        self._open = [[choice(not rays) for _ in range(d)] for _ in self._facets]
        self._ray = [[choice(rays) for _ in self._vertices] for _ in range(d)]
        self._below = [formula.order(self._bottom + 1, deadline, ties=True) for _ in range(d)]
        formula.require_at_most(1, self._far)
        if far_facet:
            formula.require(*self._far)
        self._require_generators()
        if rays:
            self._require_rays()
        self._break_symmetry(rays)
        self._require_distinct_apices()
        for k in range(len(self._facets)):
            deadline.check()
            self._require_apex(k)

    def _is_ray(self, v: int) -> list[Literal]:
        return [ray[v] for ray in self._ray]

    def _require_generators(self) -> None:
        """Nothing is below -inf, and no point is redundant."""
        for v, below in product(self._vertices, self._below):
            self._formula.require(~below[v][self._bottom])
        for u, v in permutations(self._vertices, 2):
            self._formula.require(*self._is_ray(u), *(below[u][v] for below in self._below))

    def _require_rays(self) -> None:
        for j, ray in enumerate(self._ray):
            self._formula.require(*ray)  # No two can be highest.
            for v in self._vertices:
                highest = [row[v] for u, row in enumerate(self._below[j]) if u != v]
                lowest = [~below[self._bottom][v] for k, below in enumerate(self._below) if k != j]
                for literal in highest + lowest:
                    self._formula.require(~ray[v], literal)
        for facet, far in zip(self._facets, self._far, strict=True):
            for v in facet:
                self._formula.require(~far, *self._is_ray(v))

    def _break_symmetry(self, rays: bool) -> None:
        """Sort the coordinates."""
        words = self._ray if rays else [[x for row in below for x in row] for below in self._below]
        for left, right in pairwise(words):
            self._formula.require_before(left, right)

    def _require_distinct_apices(self) -> None:
        """Facets with the same vertices differ in where they are open, or one is the far facet."""
        previous: dict[frozenset[int], list[Literal]] = {}
        for facet, far, open_ in zip(self._facets, self._far, self._open, strict=True):
            if facet in previous:
                self._formula.require_before(previous[facet], [far, *open_], strictly=True)
            previous[facet] = [far, *open_]

    def _require_apex(self, k: int) -> None:
        """Unless facet k is the far one, it has an apex, and just its own vertices lie on it."""
        formula, far, open_ = self._formula, self._far[k], self._open[k]
        facet, coordinates = sorted(self._facets[k]), list(enumerate(self._below))
        witnesses: list[list[Literal]] = [[] for _ in coordinates]
        for v in self._vertices:
            if v not in self._facets[k]:
                beyond = ([~open_[j], *(below[u][v] for u in facet)] for j, below in coordinates)
                formula.require(far, *map(formula.all_of, beyond))
                continue
            touches = [
                formula.all_of([~open_[j], *(~below[v][u] for u in facet if u != v)])
                for j, below in coordinates
            ]
            formula.require(far, *touches)
            for j, below in coordinates:
                elsewhere = (~touch for i, touch in enumerate(touches) if i != j)
                witnesses[j].append(formula.all_of([below[self._bottom][v], *elsewhere]))
        for j, _ in coordinates:  # Lemma 14.
            formula.require(far, open_[j], *witnesses[j])

    def rule_out(self, apex: Point, draft: Draft) -> None:
        """Exclude an apex that is no facet of the graph, and all that arise in the same way.

        Its witnesses lie on no facet together. The fewer of them show that, the more is excluded.
        """
        infinite = tuple(j for j in range(self.d) if apex[j] == INF and j not in draft.rays)
        witnesses = [draft.rays[j] for j in draft.rays if apex[j] == INF]
        witnesses += [_witness(apex, j, draft.points) for j in range(self.d) if apex[j] != INF]
        rivals = [on for a, on in draft.apices.items() if all(a[j] == INF for j in infinite)]
        for start in range(len(witnesses) or 1):
            fewest = frozenset(witnesses)
            for w in witnesses[start:] + witnesses[:start]:
                if not any(fewest - {w} <= facet for facet in rivals):
                    fewest -= {w}
            if (fewest, infinite) not in self._covered:
                self._covered.add((fewest, infinite))
                self._require_covered(fewest, infinite)

    def _require_covered(self, spanning: frozenset[int], infinite: tuple[int, ...]) -> None:
        """Take the maximum of some vertices, and make it infinite in some coordinates.

        In any cone, either a vertex is strictly below that point (where -inf is below all), or
        the point is below an apex, which then holds these vertices.
        """
        self._deadline.check()
        formula = self._formula
        inside = [
            formula.all_of(
                formula.any_of([~below[self._bottom][v], *(below[v][w] for w in spanning)])
                for j, below in enumerate(self._below)
                if j not in infinite
            )
            for v in self._vertices
        ]
        covering = [
            formula.all_of([~far, *(open_[j] for j in infinite)])
            for facet, far, open_ in zip(self._facets, self._far, self._open, strict=True)
            if spanning <= facet
        ]
        formula.require(*inside, *covering)

    def solve(self, workers: int) -> Draft | None:
        """A solution, or ``None`` if there is none; ``TimeoutError`` if the time is up."""
        holds = solve(self._formula, self._deadline, workers)
        if holds is None:
            return None
        rays = {j: v for j, ray in enumerate(self._ray) for v in self._vertices if holds(ray[v])}
        columns = [
            _values(levels(below, holds), rays.get(j)) for j, below in enumerate(self._below)
        ]
        apices = {
            tuple(
                INF if holds(is_open) else max(column[v] for v in facet)
                for is_open, column in zip(open_, columns, strict=True)
            ): facet
            for facet, far, open_ in zip(self._facets, self._far, self._open, strict=True)
            if not holds(far)
        }
        generators = [v for v in self._vertices if v not in rays.values()]
        points = {v: tuple(column[v] for column in columns) for v in generators}
        return Draft(points, rays, apices, any(map(holds, self._far)))


def _values(heights: list[int], ray: int | None) -> list[Value]:
    """One coordinate of each vertex: -inf at the bottom, then 1, 2, ..., and +inf for the ray."""
    rank = {height: place for place, height in enumerate(sorted(set(heights)))}
    return [INF if v == ray else rank[height] or -INF for v, height in enumerate(heights)]


def _witness(apex: Point, j: int, points: dict[int, Point]) -> int:
    """A point that touches the apex in coordinate j, and is strictly below it in the others."""
    return next(
        v
        for v, point in points.items()
        if all(
            x == a if k == j else x < a for k, (x, a) in enumerate(zip(point, apex, strict=True))
        )
    )


@dataclass(frozen=True, repr=False)
class Realization:
    """Whether a graph occurs: the ``answer``, its ``reason``, and for a yes a ``cone``.

    ``far_facet`` tells for a yes whether one facet of the graph was taken for the far one. The
    truth value is that of the answer; asking for it when the answer is unknown is an error.
    """

    answer: typing.Literal["yes", "no", "unknown"]
    reason: str
    cone: MonomialCone | None = None
    far_facet: bool | None = None

    def __bool__(self) -> bool:
        if self.answer == "unknown":
            raise LimitError(f"the answer is neither yes nor no: {self.reason}")
        return self.answer == "yes"

    def __repr__(self) -> str:
        return f"<{self.answer}: {self.reason}>"


def realize(
    graph: Graph,
    d: int,
    *,
    rays: bool = True,
    far_facet: bool | None = None,
    seconds: float | None = 60,
    workers: int | None = 1,
) -> Realization:
    """Find a max cone of dimension d whose ``incidence_graph(rays, far_facet)`` is this graph.

    The search covers all cones, with ties and with -inf too. It also decides which vertices are
    rays and which facet is the far one. For d = 3, a triangulated sphere needs no search: its cone
    is built in linear time, and the far facet is the last one, or the one that is left out.

    Nodes with ``bipartite=0`` are the vertices, those with ``bipartite=1`` the facets, and nothing
    else is read. By default the far facet may be among them or not. "No" is definite, a "yes" has
    been checked on its cone, and "unknown" means that the ``seconds`` ran out. With several
    ``workers``, or ``None`` for all cores, the cone may differ from call to call.

    >>> import networkx as nx
    >>> hexagon = nx.cycle_graph(6)
    >>> nx.set_node_attributes(hexagon, nx.bipartite.color(hexagon), "bipartite")
    >>> realize(hexagon, 2)
    <yes: MonomialCone([(1, 1)], semiring=MAX), with the far facet>
    >>> realize(hexagon, 2, far_facet=False).answer
    'no'
    """
    incidences, d = read_graph(graph)[0], as_integer(d, "d", 1)
    limit, workers = as_seconds(seconds), worker_count(workers)
    if rays not in (True, False) or far_facet not in (True, False, None):
        raise InputError(
            f"rays must be True or False, and far_facet that or None, not {shown(rays)} and "
            f"{shown(far_facet)}"
        )
    if reason := _obstruction(incidences, d, rays, far_facet):
        return Realization("no", reason)
    if d == 3 and (found := sphere_cone(incidences, rays, far_facet)):
        return _yes(*found)
    try:
        if d <= 2:
            found = _among_staircases(graph, incidences.vertices, d, rays, far_facet)
        else:
            _refuse_if_large(incidences, d)
            formula = IncidenceFormula(incidences, d, rays, far_facet, Deadline(limit))
            found = _search(formula, workers)
    except TimeoutError:
        return Realization("unknown", f"the search did not end within {limit:g} seconds")
    if found is None:
        return Realization("no", f"no order of the coordinates fits in dimension {d}")
    cone, far = found
    if not is_isomorphic(cone.incidence_graph(rays, far), graph):
        raise SolverError(f"the solution of CP-SAT has other incidences: {cone}")
    return _yes(cone, far)


def _yes(cone: MonomialCone, far: bool) -> Realization:
    return Realization("yes", f"{cone}, {'with' if far else 'without'} the far facet", cone, far)


def _obstruction(incidences: Incidences, d: int, rays: bool, far_facet: bool | None) -> str | None:
    """A reason against the graph that needs no search."""
    n = incidences.vertices - (d if rays else 0)
    if n < 0:
        return f"there are fewer vertices than the {size_text(d)} rays"
    if rays and any(len(facet) < d for facet in incidences.facets):
        return f"a facet has fewer than {d} vertices"
    if far_facet and all(len(facet) != d * rays for facet in incidences.facets):
        return f"no facet has {d * rays} vertices, as the far one must"
    if d == 1 and n > 1:
        return "a cone of dimension 1 has at most one generator"
    bound, name = ceiling(n, d)
    if len(incidences.facets) > bound + (far_facet in (True, None)):
        return f"the {name} for n={n}, d={d} limits the apices to {bound:,}"
    return None


def _among_staircases(
    graph: Graph, vertices: int, d: int, rays: bool, far_facet: bool | None
) -> tuple[MonomialCone, bool] | None:
    for cone in staircases(vertices - d * rays, d):
        for far in (True, False):
            if far_facet in (far, None) and is_isomorphic(cone.incidence_graph(rays, far), graph):
                return cone, far
    return None


def _refuse_if_large(incidences: Incidences, d: int) -> None:
    elements = incidences.vertices + 1
    per_coordinate = elements**3 + sum((len(f) + 1) * (elements + d) for f in incidences.facets)
    if (size := d * (per_coordinate + d * elements)) > _LARGEST_FORMULA:
        raise LimitError(
            f"{incidences.vertices:,} vertices and {len(incidences.facets):,} facets in dimension "
            f"{size_text(d)} need a formula of size {size_text(size)}, and the limit is "
            f"{_LARGEST_FORMULA:,}; only a triangulated sphere in dimension 3 needs none"
        )


def _search(formula: IncidenceFormula, workers: int) -> tuple[MonomialCone, bool] | None:
    """Solve until the cone has no apices besides the facets of the graph.

    Each round rules out the apices that were too many, and there are finitely many kinds of them.
    """
    while (draft := formula.solve(workers)) is not None:
        cone = MonomialCone(list(draft.points.values()), dimension=formula.d)
        unwanted = (apex for apex in cone.iter_apices() if apex not in draft.apices)
        surplus = list(islice(unwanted, _APICES_AT_ONCE))
        if not surplus:
            return cone, draft.far_facet
        for apex in surplus:
            formula.rule_out(apex, draft)
    return None
