"""The front of a mixed-integer program, by one branch and bound against the cells found so far.

A node has bounds on the integers, and the parts of cells that it may still improve. It takes a
point y within one, and minimizes t over its relaxation with goals <= y + t. The multipliers give a
cut, a plane below all its outcomes. If t >= 0, that removes y. Otherwise the node branches, or has
found integers whose linear program lowers the cells.

Cuts from floats are proved by weak duality, with a bound on the rounding errors. Near a tie the
basis is solved exactly. Many cells are split into windows, each with a tree of its own, so that a
node has few to clip and a finished window is proved.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from heapq import heappop, heappush
from itertools import combinations, count
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz_mat

from tropmono._runtime.messages import shown
from tropmono.arrays.values import INF, Point, is_finite
from tropmono.errors import InputError
from tropmono.pareto.continuous.linear import Answer, Polyhedron, WeightedSums
from tropmono.pareto.continuous.program import Program, Scales
from tropmono.pareto.continuous.tiling import Cell, Prospect, Tiling, below, inside
from tropmono.polyhedra.hull import Facet, Vector, dot, primitive, unit_vectors
from tropmono.polyhedra.simplex import Basis, Form, Simplex, Values

MOST_OBJECTIVES = 3
_MOST_CELLS = {1: 1, 2: 100, 3: 500}
# With more nodes waiting the search goes depth first, so that the memory stays bounded.
_MOST_NODES = 50_000
# Below this share of the range of the goals, floats do not judge the sign of t.
_TIE = 1e-7
_FRACTION = 1e-6
_TRIALS, _TRIALS_AT_ONCE = 4, 8
# Up to so many free variables get a bound each, without which cuts take exact solves.
_MOST_FREE = 50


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
            if not nodes:
                self.finished.add(windows.pop().number)
            elif len(tiling.of_window(number)) > _MOST_CELLS[self.d]:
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
        box = _box(program) if program.has_room else None
        if box is None or not program.has_room:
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
        self._distance = _Distance(program, goals, self._origin, self._range, box)
        return True

    def _visit(self, node: _Node, window: _Window) -> None:
        bounds, prospect = node.bounds, node.prospect.within(window.number)
        nodes, is_exact = window.nodes, False
        while part := prospect.part():
            cell, u = part[0], inside(part[1])
            y = cell.point(u) if cell.owner else (*(self.d * self._range * x for x in u), sum(u))
            self.calls += 1
            self._distance.enter(bounds)
            cut, t, x = self._distance.probe(y, not cell.owner, is_exact)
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


class _Distance:
    """The linear program of the nodes. Its last variable is t, and its last rows are the goals."""

    def __init__(
        self,
        program: Program,
        goals: list[Form],
        origin: list[int],
        size: int,
        box: tuple[list[Any], list[Any]],
    ) -> None:
        n, d = program.n, len(goals)
        self._program, self._origin, self._size = program, origin, size
        self._changed: dict[int, tuple[int, int]] = {}

        def widened(ends: list[Any], t: Any, sums: list[Any]) -> list[Any]:
            return [*ends[:n], t, *ends[n:], *sums]

        self.simplex = Simplex(
            [*program.rows, *(goal | {n: -size} for goal in goals)],
            [{n: 1}],
            widened(program.lower, -INF, [-INF] * d),
            widened(program.upper, INF, [size] * d),
            program.pulse,
        )
        self._box = widened(box[0], 0, [-INF] * d), widened(box[1], 0, [0] * d)
        self._floats: Any = None
        self._rises: dict[int, list[tuple[float, float]]] = {j: [] for j in program.integers}

    def enter(self, bounds: dict[int, tuple[int, int]]) -> None:
        """Take the bounds of a node."""
        if bounds is self._changed:
            return
        program = self._program
        own = {j: (program.lower[j], program.upper[j]) for j in self._changed}
        for j, ends in (own | bounds).items():
            if ends != self._changed.get(j):
                self.simplex.bound(j, *ends)
        self._changed = bounds

    def probe(
        self, y: Vector, is_open: bool, is_exact: bool
    ) -> tuple[Vector | None, float, dict[int, Any] | None]:
        """A cut, t, and the integer variables of a solution that beats y, if there is one.

        If there is none, the cut removes y or passes through it. Any solution beats an open y.
        """
        simplex, h = self.simplex, y[-1]
        caps = [x + h * o for x, o in zip(y, self._origin, strict=False)]
        if not is_exact and (guide := simplex.guide) is not None:
            for j, cap in enumerate(caps, len(simplex.lower) - len(caps)):
                guide.bound(j, -INF, min(cap, h << 400) / h)
            self._program.pulse()
            is_solved = guide.solve(_ONLY_GOAL) == 0
            cut, x = self._proved_cut(guide), guide.x
            t = x.item(self._program.n)
            if is_solved and (is_open or t < -_TIE):
                values = x[self._program.integers]
                near = values.round()
                values = np.where(abs(values - near) < _FRACTION, near, values)
                values = values.clip(
                    guide.lower[self._program.integers], guide.upper[self._program.integers]
                )
                if abs(values).max(initial=0) < 2**50:
                    return cut, t, dict(zip(self._program.integers, values.tolist(), strict=True))
            elif cut and (not any(cut[:-1]) or (is_solved and t > _TIE)) and dot(cut, y) < 0:
                return cut, t, None
        for j, cap in enumerate(caps, len(simplex.lower) - len(caps)):
            simplex.bound(j, -INF, Fraction(cap, h))
        basis = simplex.minimize((1,))
        if not isinstance(basis, Basis):
            return (0,) * len(caps) + (-1,), 0, None
        multipliers, first = basis.prices.weighted((1,)), len(self._program.rows)
        w = [-multipliers.get(first + j, 0) for j in range(len(caps))]
        t, unit = basis.image
        cut = primitive(
            [*(x * h * unit for x in w), -dot(w, y) * unit - sum(w) * self._size * t * h]
        )
        if t >= 0 and not is_open:
            return cut, 0, None
        numerators, scale = basis.values
        return (
            cut,
            max(min(t, 0), -unit << 60) / unit,
            {j: Fraction(numerators.get(j, 0), scale) for j in self._program.integers},
        )

    def branching(self, fractional: dict[int, Any]) -> int:
        """The variable whose two branches should raise t most, by what trials have shown.

        One that has had few trials gets another, in floats, at the point of the last probe.
        """
        parts = {j: float(value % 1) for j, value in fractional.items()}
        order = sorted(parts, key=lambda j: abs(parts[j] - 0.5))
        if (guide := self.simplex.guide) is None or len(order) == 1:
            return order[0]
        n, rises = self._program.n, self._rises
        t = guide.x.item(n)
        for j in [j for j in order if len(rises[j]) < _TRIALS][:_TRIALS_AT_ONCE]:
            low, high, trial = self.simplex.lower[j], self.simplex.upper[j], []
            for side in (low, math.floor(fractional[j])), (math.ceil(fractional[j]), high):
                guide.bound(j, *side)
                trial.append(guide.x.item(n) - t if guide.solve(_ONLY_GOAL) == 0 else abs(t))
            guide.bound(j, low, high)
            rises[j].append(
                (trial[0] / (parts[j] + _FRACTION), trial[1] / (1 + _FRACTION - parts[j]))
            )

        def score(j: int) -> float:
            down, up = (sum(x) / len(x) for x in zip(*rises[j] or [(0, 0)], strict=True))
            return max(down * parts[j], _TIE) * max(up * (1 - parts[j]), _TIE)

        return max(order, key=score)

    def _proved_cut(self, guide: Any) -> Vector | None:
        if self._floats is None:
            self._floats = np.array(self._box, float)
        low, high = self._floats
        integers = self._program.integers
        low[integers], high[integers] = guide.lower[integers], guide.upper[integers]
        y, b = guide.proved_bound(low, high)
        if not math.isfinite(b):
            return None
        ratios = [x.as_integer_ratio() for x in (*y[-len(self._origin) :].tolist(), b)]
        unit = max(q for _, q in ratios)
        *w, b = (p * (unit // q) for p, q in ratios)
        return (*w, dot(w, self._origin) - b)


_ONLY_GOAL = np.ones((1, 1))


def _box(program: Program) -> tuple[list[Any], list[Any]] | None:
    """Bounds from the relaxation for the variables that lack one, or ``None`` if it is empty.

    One linear program bounds the sum of all that are open on one side. The integers keep theirs.
    """
    ends = {-1: program.lower.copy(), 1: program.upper.copy()}
    free = [j for j in range(program.n) if not (is_finite(ends[1][j]) or is_finite(ends[-1][j]))]
    free = [j for j in free if len(free) <= _MOST_FREE or j in program.integers]
    for sign in 1, -1:
        far, near = ends[sign], ends[-sign]
        open_ = [j for j in range(program.n) if not is_finite(far[j]) and is_finite(near[j])]
        for group in open_, *([j] for j in free if j not in open_):
            while group:
                best = program.simplex([dict.fromkeys(group, -sign)]).minimize((1,))
                if best is None:
                    return None
                if isinstance(best, Basis):
                    rest = sum(near[j] for j in group[1:])
                    far[group[0]] = -sign * Fraction(*best.image) - rest
                    for j in group[1:]:
                        far[j] = far[group[0]] - near[group[0]] + near[j]
                    break
                group = [j for j in group if not best.numerators.get(j)]
    for j in program.integers:
        if not (is_finite(ends[-1][j]) and is_finite(ends[1][j])):
            raise InputError(
                f"the integer variable {shown(program.problem.variables[j].name)} has no finite "
                "bounds, which an exact front with continuous variables needs; bound it, or give "
                "a tolerance with --eps (eps=)"
            )
        program.narrow(j, ends[-1][j], ends[1][j])
    return ends[-1], ends[1]
