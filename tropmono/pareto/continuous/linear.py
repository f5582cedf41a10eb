"""The front of a linear program: Algorithm 2, with facets in the place of apices.

The outcomes plus the ordering cone form a polyhedron with n vertices and m facets. An oracle
takes an inequality w y >= b and minimizes w y. Below b it answers with a vertex, or with a
direction in which w y falls for ever. Vectors are homogeneous, as in ``polyhedra/hull.py``.
"""

import heapq
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import count
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tropmono._runtime.messages import shown
from tropmono.arrays.values import INF, Point, is_finite
from tropmono.pareto.continuous.program import Program, whole
from tropmono.pareto.oracles.stoppable import UnboundedError
from tropmono.pareto.parts import mirrored
from tropmono.pareto.search.point_index import nearest_floats
from tropmono.polyhedra.hull import Facet, Hull, Vector, dot, incidences, primitive, unit_vectors
from tropmono.polyhedra.simplex import Basis, Simplex, Values

WAY_OUT = "set a time limit or a point limit, or give a tolerance with --eps (eps=)"


class Answer(NamedTuple):
    """A vertex with its solution, or a direction."""

    generator: Vector
    solution: Any = None


Oracle: TypeAlias = Callable[[Vector], Answer]


class NoVertex(Exception):
    """The polyhedron holds a line. The argument is a direction of it in which outcomes go on."""


def hull_of(generators: Sequence[Vector]) -> Hull:
    """The hull of generators that span the space."""
    hull = Hull.of(generators, WAY_OUT)
    assert hull is not None
    return hull


def short_form(first: Answer, rays: Sequence[Vector], oracle: Oracle) -> Iterator[Answer | Vector]:
    """Each vertex and each facet, for one call of the oracle. This is the reference.

    ``first`` is the answer for the weights zero, and ``rays`` span the ordering cone.
    """
    V = [first.generator, *rays]
    Omega: set[Vector] = set()
    yield first
    while A := {f.normal for f in hull_of(V) if any(f.normal[:-1])} - Omega:
        a = min(A)
        answer = oracle(a)
        if dot(a, answer.generator) < 0:
            _require_a_vertex(hull_of(V), answer.generator)
            V.append(answer.generator)
            yield answer
        else:
            Omega.add(a)
            yield a


class Polyhedron:
    """The same with one hull that grows. The oldest facet is next, which spreads the vertices."""

    def __init__(self, first: Answer, rays: Sequence[Vector], oracle: Oracle) -> None:
        self.hull, self._oracle = hull_of([first.generator, *rays]), oracle
        self.solutions = {first.generator: first.solution}
        self.confirmed: set[Facet] = set()
        self.newest = [facet for facet in self.hull if any(facet.normal[:-1])]

    def ask(self, facet: Facet) -> Answer:
        """Confirm a facet, or else replace it by the ``newest``."""
        generator, solution = answer = self._oracle(facet.normal)
        if dot(facet.normal, generator) >= 0:
            self.confirmed.add(facet)
        else:
            _require_a_vertex(self.hull, generator)
            self.newest = self.hull.insert(generator, facet)
            self.solutions[generator] = solution
        return answer

    def latest(self) -> Facet:
        """A facet near the last vertex."""
        return next(facet for facet in self.newest or self.hull if any(facet.normal[:-1]))

    def __iter__(self) -> Iterator[Answer | Vector]:
        yield from map(Answer, self.solutions, self.solutions.values())
        waiting = deque(self.newest)
        while waiting:
            if (facet := waiting.popleft()).place >= 0:
                answer = self.ask(facet)
                if facet in self.confirmed:
                    yield facet.normal
                else:
                    waiting += self.newest
                    yield answer


class Spreading(Polyhedron):
    """For a few vertices. The next facet is the one whose centre its own vertices miss the most."""

    def __iter__(self) -> Iterator[Answer | Vector]:
        yield from map(Answer, self.solutions, self.solutions.values())
        waiting = [(-np.inf, turn, facet) for turn, facet in enumerate(self.newest)]
        turns, halved = count(len(waiting)), cache(_halved)
        while waiting:
            if (facet := heapq.heappop(waiting)[-1]).place < 0:
                continue
            answer = self.ask(facet)
            yield facet.normal if facet in self.confirmed else answer
            if facet not in self.confirmed:
                ranges = np.ptp([halved(g) for g in self.solutions if g[-1]], axis=0)
                for new in self.newest:
                    on = (self.hull.generators[i] for i in new.tight)
                    width = _width([halved(g) for g in on if g[-1]], ranges)
                    heapq.heappush(waiting, (-width, next(turns), new))


def _halved(vertex: Vector) -> Any:
    """In floats, whose differences then cannot overflow."""
    return np.array(nearest_floats(tuple(Fraction(x, vertex[-1]) for x in vertex[:-1]))) / 2


def _width(corners: list[Any], ranges: Any) -> float:
    """A facet with a single vertex leads to an extreme one, so it comes first."""
    if len(corners) < 2:
        return np.inf
    shares = (np.array(corners) - corners[0]) / np.where(ranges, ranges, 1)
    return float((shares - shares.mean(axis=0)).max(axis=1).min())


def _require_a_vertex(hull: Hull, generator: Vector) -> None:
    if not generator[-1] and all(dot(facet.normal, generator) <= 0 for facet in hull):
        raise NoVertex(generator)


class WeightedSums:
    """The oracle of a linear program. Its solutions are ``Values``."""

    def __init__(self, simplex: Simplex) -> None:
        self.simplex, self.calls = simplex, 0

    def first(self, rays: Sequence[Vector]) -> tuple[Answer, list[Vector]] | None:
        """A vertex, and the rays with those that came before it; ``None`` without a solution.

        It chooses how all later ties are broken: by weights inside the dual of the rays, and then
        by the coordinates. Once that order has a minimum, no tie can be without one.
        """
        goals, rays = self.simplex.goals, list(rays)
        sizes = [max(map(abs, goal.values()), default=1) for goal in goals]
        while True:
            normals = [facet.normal for facet in hull_of([ray[:-1] for ray in rays])]
            lengths = [dot(map(abs, normal), sizes) for normal in normals]
            factors = [2 * max(lengths) // length for length in lengths]
            inner = tuple(dot(factors, column) for column in zip(*normals, strict=True))
            self.simplex.ties = [inner, *unit_vectors(len(goals))]
            self.calls += 1
            if (found := self.simplex.minimize(inner)) is None:
                return None
            if (answer := self._answer(found)).generator[-1]:
                return answer, rays
            if all(dot(normal, answer.generator) <= 0 for normal in normals):
                raise NoVertex(answer.generator)
            rays.append(answer.generator)

    def __call__(self, normal: Vector) -> Answer:
        self.calls += 1
        found = self.simplex.minimize(normal[:-1], -normal[-1])
        assert found is not None
        return self._answer(found)

    def _answer(self, found: Basis | Values) -> Answer:
        if isinstance(found, Basis):
            return Answer(found.image, found.values)
        return Answer(found.image(self.simplex.goals), found)


def vertex_weights(
    points: Iterable[Point], facets: Sequence[tuple[Vector, int]], senses: Sequence[str]
) -> Iterator[Vector | None]:
    """For each vertex, the first rounded multiple of its mean normal inside its normal cone."""
    normals: list[Any] = [(*mirrored(w, senses), -b) for w, b in facets]
    for near in incidences((whole([*mirrored(z, senses), 1]) for z in points), normals):
        tight = [normals[i][:-1] for i in near]
        if not tight or (edges := Hull.of(tight, WAY_OUT)) is None:
            yield None
            continue
        shares = [Fraction(1, sum(map(abs, normal))) for normal in tight]
        mean = whole([dot(shares, column) for column in zip(*tight, strict=True)])
        size, top, w = 1, max(map(abs, mean)), [0] * len(mean)
        while any(dot(w, edge.normal) <= 0 for edge in edges):
            w, size = [-(-size * x // top) for x in mean], size + 1 + size // 16
        yield primitive(w)


def without_vertex(program: Program, line: Vector, order: Sequence[Vector]) -> UnboundedError:
    """The error for a polyhedron with a line. ``order`` has the inequalities of the cone."""
    rows = [
        {
            j: c
            for j in range(program.n)
            if (c := dot(w, (goal.get(j, 0) for goal in program.goals)))
        }
        for w in order
    ]
    lower, upper = (
        [0 if is_finite(x) else x for x in ends] for ends in (program.lower, program.upper)
    )
    lower, upper = lower + [-INF] * len(rows), upper + [0] * len(rows)
    gain = Simplex([*program.rows, *rows], rows, lower, upper, program.pulse).minimize(
        (1,) * len(rows)
    )
    is_empty = isinstance(gain, Values)
    if isinstance(gain, Values):
        line = gain.image(program.goals)
    j = min(range(len(line) - 1), key=lambda j: (not line[j], line[j]))
    name, moves = program.problem.objectives[j].name, program.scales.direction(line)
    cause = (
        "at no cost, so no outcome is nondominated"
        if is_empty
        else f"and the front holds whole lines along {shown(moves)}, so it has no vertex"
    )
    return UnboundedError(
        f"the problem is unbounded: the objective {shown(name)} can "
        f"{'fall' if moves[j] < 0 else 'rise'} without end{' ' if is_empty else ', '}{cause}; "
        "bound it by a constraint"
    )
