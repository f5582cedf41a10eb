"""The front of a mixed-integer program, by one branch and bound against the cells found so far.

A node has bounds on the integers, and the parts of cells that it may still improve. It takes a
point y within one, and minimizes t over its relaxation with goals <= y + t. The multipliers give a
cut, a plane below all its outcomes. If t >= 0, that removes y. Otherwise the node branches, or has
found integers whose linear program lowers the cells.

Many cells are split into windows, each with a tree of its own, so that a node has few to clip and a
finished window is proved. The first window is small, so that it is proved early.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from heapq import heappop, heappush
from itertools import combinations, count
from typing import NamedTuple

from flint import fmpz_mat

from tropmono.arrays.values import INF, Point
from tropmono.pareto.continuous.linear import Answer, Polyhedron, WeightedSums
from tropmono.pareto.continuous.program import Program, Scales
from tropmono.pareto.continuous.relaxation import Distance, relaxed_box
from tropmono.pareto.continuous.tiling import Cell, Prospect, Tiling, below, inside
from tropmono.polyhedra.hull import Facet, Vector, dot, primitive, unit_vectors
from tropmono.polyhedra.simplex import Basis, Form, Values

MOST_OBJECTIVES = 3
_MOST_CELLS = {1: 1, 2: 100, 3: 150}
# With more nodes waiting the search goes depth first, so that the memory stays bounded.
_MOST_NODES = 50_000


class Unbounded(Exception):
    """The relaxation is unbounded in the objective whose index is the argument."""


class _Node(NamedTuple):
    """The least t comes first, and of equals the newest."""

    t: float
    age: int
    bounds: dict[int, tuple[int, int]]  # Those that branching has changed.
    prospect: Prospect
    has_waited: bool = False


class _Window(NamedTuple):
    number: int
    nodes: list[_Node]
    tried: set[Vector]


class Owner(NamedTuple):
    """The values of the integers, and a facet of the polyhedron of their linear program."""

    integers: Vector
    polyhedron: Polyhedron
    facet: Facet

    def solution(self, y: Vector, length: int) -> Point:
        """A solution for a homogeneous point that is nondominated within the facet."""
        solutions = self.polyhedron.solutions
        if (y := primitive(y)) in solutions:
            known: Point = solutions[y].point(length)
            return known
        generators = map(self.polyhedron.hull.generators.__getitem__, sorted(self.facet.tight))
        first, *others = sorted(generators, key=lambda g: not g[-1])
        for rest in combinations(others, len(y) - 2):
            echelon, unit, _ = fmpz_mat([first, *rest, y]).transpose().rref()
            shares = [int(echelon[i, len(y) - 1] * unit) for i in range(len(y) - 1)]
            if echelon[len(y) - 2, len(y) - 2] and min(shares) >= 0:
                pairs = zip(shares, (first, *rest), strict=True)
                return _mean([(s * g[-1], solutions[g]) for s, g in pairs if s]).point(length)
        raise AssertionError("a corner lies outside its facet")


def _mean(weighted: list[tuple[int, Values]]) -> Values:
    common = math.lcm(*(values.denominator for _, values in weighted))
    sums: Form = {}
    for weight, (numerators, denominator) in weighted:
        factor = weight * (common // denominator)
        for j, x in numerators.items():
            sums[j] = sums.get(j, 0) + factor * x
    return Values(sums, common * sum(weight for weight, _ in weighted))


class Search:
    """Each step of the iteration is a node. Wherever it stops, the finished windows are final."""

    def __init__(self, program: Program) -> None:
        self.program, self.d = program, len(program.goals)
        self.scales = program.scales
        self.finished: set[int] = set()
        self.calls = 0
        self._tiling = Tiling(self.d, 1)
        self._ages = count(0, -1)
        self._polyhedra: dict[Vector, Polyhedron | None] = {}

    def __iter__(self) -> Iterator[None]:
        if not self._prepare():
            return
        self._tiling = tiling = Tiling(self.d, self._range)
        windows, numbers = [_Window(0, [_Node(0, 0, {}, Prospect(tiling))], set())], count(1)
        while windows:
            number, nodes, tried = window = windows[-1]
            most = _MOST_CELLS[self.d] if self.finished else 1 + _MOST_CELLS[self.d] // 8
            if not nodes:
                self.finished.add(windows.pop().number)
            elif len(tiling.of_window(number)) > most:
                windows.append(_Window(next(numbers), nodes.copy(), tried.copy()))
                tiling.split(number, windows[-1].number)
            else:
                self._visit(heappop(nodes), window)
            yield

    def cells(self) -> tuple[list[Cell], list[Cell]]:
        """The cells that are proved to be final, and the others."""
        sides: tuple[list[Cell], list[Cell]] = [], []
        for cell, window in self._tiling.current():
            sides[not (cell.owner and window in self.finished)].append(cell)
        return sides

    def _prepare(self) -> bool:
        """Bound the variables, and give the goals one range. ``False`` means no solution."""
        program, d = self.program, self.d
        if (box := relaxed_box(program)) is None:
            return False
        relaxation, table = program.simplex(program.goals), []
        for j, weights in enumerate(unit_vectors(d)):
            if (best := relaxation.minimize(weights)) is None:
                return False
            if not isinstance(best, Basis):
                raise Unbounded(j)
            table.append([Fraction(y, best.image[-1]) for y in best.image[:-1]])
        columns = list(zip(*table, strict=True))
        ranges = [math.ceil(max(y) - min(y) or abs(y[0]) or 1) for y in columns]
        self._range = 4 * max(ranges)
        factors = [self._range // size for size in ranges]
        self._origin = [
            f * math.floor(min(y)) - self._range for f, y in zip(factors, columns, strict=True)
        ]
        scales = [Fraction(s, f) for s, f in zip(self.scales.scales, factors, strict=True)]
        shifts = zip(self.scales.constants, scales, self._origin, strict=True)
        self.scales = Scales([c + s * y for c, s, y in shifts], scales)
        goals = [
            {j: f * c for j, c in g.items()} for f, g in zip(factors, program.goals, strict=True)
        ]
        self._sums = WeightedSums(program.simplex(goals))
        self._distance = Distance(program, goals, self._origin, self._range, box)
        return True

    def _visit(self, node: _Node, window: _Window) -> None:
        bounds, prospect = node.bounds, node.prospect.within(window.number)
        nodes, is_exact = window.nodes, False
        while part := prospect.part():
            cell, u = part[0], inside(part[1])
            y = cell.point(u) if cell.owner else (*(self.d * self._range * x for x in u), sum(u))
            self.calls += 1
            self._distance.enter(bounds)
            cut, x, t = self._distance.probe(y, not cell.owner, is_exact)
            is_exact, t = False, t if cell.owner and len(nodes) < _MOST_NODES else -INF
            if cut is not None and cut[-1] < 0:  # Any other passes below the origin.
                prospect.cut(cut)
            if x is None:
                continue
            if fractional := {j: value for j, value in x.items() if value != round(value)}:
                j = self._distance.branching(fractional)
                value = x[j]
                low, high = self._distance.simplex.lower[j], self._distance.simplex.upper[j]
                sides = [(low, math.floor(value)), (math.ceil(value), high)]
                for side in sides[:: 1 if round(value) > value else -1]:
                    heappush(nodes, _Node(t, next(self._ages), bounds | {j: side}, prospect))
                return
            if nodes and t > nodes[0].t and not node.has_waited:  # Better integers may come first.
                heappush(nodes, _Node(t, next(self._ages), bounds, prospect, True))
                return
            integers = tuple(map(round, x.values()))
            if not (is_exact := integers in window.tried):
                window.tried.add(integers)
                self._lower(integers, prospect.within(window.number))
                prospect.refresh()

    def _lower(self, integers: Vector, prospect: Prospect) -> None:
        """Lower the cells onto a polyhedron, which is refined only where it may improve them."""
        for j, value in zip(self.program.integers, integers, strict=True):
            self._sums.simplex.bound(j, value, value)
        if integers not in self._polyhedra:
            rays = unit_vectors(self.d + 1)[:-1]
            start = self._sums.first(rays)
            self._polyhedra[integers] = start and Polyhedron(self._moved(start[0]), rays, self._ask)
        if (polyhedron := self._polyhedra[integers]) is None:
            return
        facet = polyhedron.latest()
        while part := prospect.part():
            facet, walls = _met_by(inside(part[1]), polyhedron, facet)
            plane = facet.normal
            if facet in polyhedron.confirmed:
                prospect.lower(walls, plane, Owner(integers, polyhedron, facet))
            else:
                self.calls += 1
                y = polyhedron.ask(facet).generator
                plane = (*(w * y[-1] for w in plane[:-1]), -dot(plane[:-1], y))
                facet = facet if facet.place >= 0 else polyhedron.latest()
            prospect.cut(plane)

    def _ask(self, normal: Vector) -> Answer:
        return self._moved(self._sums((*normal[:-1], normal[-1] - dot(normal, self._origin))))

    def _moved(self, answer: Answer) -> Answer:
        (*y, h), solution = answer
        return Answer((*(x - h * o for x, o in zip(y, self._origin, strict=True)), h), solution)


def _met_by(u: Vector, polyhedron: Polyhedron, facet: Facet) -> tuple[Facet, list[Vector]]:
    """The facet that a ray meets, by a walk from another, and the walls of its cone."""
    while True:
        others = [f for f in polyhedron.hull.neighbours(facet) if f.normal[-1] < 0]
        walls = [below(other.normal, facet.normal) for other in others]
        farther = (f for f, wall in zip(others, walls, strict=True) if dot(wall, u) < 0)
        if (better := next(farther, None)) is None:
            return facet, walls
        facet = better
