"""Question 28: from the nondominated cells of a grid to points and an enclosure."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from typing import Any

from tropmono._runtime.messages import shown
from tropmono.arrays.ordering import mapped_rows
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import INF, Point, Value, is_finite, plus, reduced
from tropmono.errors import InputError, LimitError
from tropmono.pareto.accepted import ValuesLike
from tropmono.pareto.oracles.cpsat import CpSatOracle
from tropmono.pareto.oracles.highs import SHIFT, HighsOracle, is_badly_scaled
from tropmono.pareto.oracles.protocol import Outcome, fingerprint, is_at_most
from tropmono.pareto.oracles.proved_box import near_box
from tropmono.pareto.oracles.stoppable import SolverOracle
from tropmono.pareto.parts import mirrored, steps_above, steps_below
from tropmono.pareto.problem import Problem
from tropmono.pareto.search.apices import exact_apices_of
from tropmono.pareto.search.region import SearchRegion
from tropmono.pareto.search.sources import ProblemTask, in_order

_SHIFT = Fraction(str(SHIFT))
# Two solves that differ by this share of eps have found the same point.
_NOISE = Fraction(1, 10**6)


@dataclass(frozen=True)
class GridTask(ProblemTask):
    """The oracle's points are cells, and the user gets the true outcomes of their solutions."""

    eps: Point

    def identity(self) -> str:
        """A mark tells the runs with the safeguards for a badly scaled model from any others."""
        mark = ["guarded"] if is_badly_scaled(self.oracle.problem, self.eps) else []
        return fingerprint(self.oracle.problem._key(), "eps", self.eps, *mark)

    def doubts(self, identity: str) -> bool:
        if identity != fingerprint(self.oracle.problem._key(), "eps", self.eps):
            return False
        return identity != self.identity() or (
            isinstance(self.oracle, HighsOracle) and self.oracle.objective_with_ray is not None
        )

    def just_above(self, point: Point) -> Point:
        return tuple(cell + 1 for cell in point)

    def confirms(self, outcome: Outcome) -> bool:
        solution = self.oracle.problem._as_solution(outcome.solution)
        if isinstance(self.oracle, HighsOracle):
            return self.oracle.accepts(solution)
        return bool(self.oracle.problem.is_feasible(solution))

    def translation(self) -> str:
        return "it has a tolerance"

    def reported(self, outcome: Outcome) -> Outcome:
        return Outcome(self.oracle.problem._outcome(outcome.solution), outcome.solution)

    def ends(self, found: Collection[Outcome], solve: Callable[..., Any]) -> Iterator[Outcome]:
        """For each objective, the optimum of it and then of the others, unless a point has that."""
        points = [mirrored(self.reported(outcome).point, self.senses) for outcome in found]
        d = len(self.senses)
        for k in range(d if found else 0):
            end = Outcome((), solve(self.oracle.end, (k, *range(k), *range(k + 1, d))))
            z = mirrored(self.reported(end).point, self.senses)
            near = tuple(x + _NOISE * step for x, step in zip(z, self.eps, strict=True))
            if not any(is_at_most(point, near) or is_at_most(z, point) for point in points):
                points.append(z)
                yield end

    def _in_own_terms(self, j: int, value: Value) -> Value:
        return super()._in_own_terms(j, reduced(value * self.eps[j]) if is_finite(value) else value)

    def _details(self, region: SearchRegion) -> dict[str, Any]:
        if region.open:
            settled = (tuple(-y for y in cell) for cell in chain(region.empty, region.points))
            cells = exact_apices_of(settled, region.dimension)
            outer = in_order(mapped_rows(cells, lambda j, y: self._in_own_terms(j, plus(-y, -1))))
        else:
            outer = Rows(sorted(self._tight_corners(region.outcomes.values())), region.dimension)
        return {**super()._details(region), "eps": self.eps, "_outer": outer}

    def _lower_corner(self, cell: Point) -> Point:
        return tuple(self._in_own_terms(j, plus(y, -1)) for j, y in enumerate(cell))

    def _tight_corners(self, outcomes: Collection[Outcome]) -> list[Point]:
        """The corners of the cells, moved within the grid's shift to at most eps from their points.

        Cells that agree in an objective move together. Otherwise the noise of floats would break
        their ties, and give the outer cone apices that the cells do not have.
        """
        levels: dict[tuple[int, Value], Value] = {}
        for outcome in outcomes:
            corner = mirrored(self._lower_corner(outcome.point), self.senses)
            point = mirrored(self.reported(outcome).point, self.senses)
            for j, cell in enumerate(outcome.point):
                least = reduced(point[j] - self.eps[j])
                levels[j, cell] = max(levels.get((j, cell), corner[j]), least)
        return [
            mirrored((levels[key] for key in enumerate(outcome.point)), self.senses)
            for outcome in outcomes
        ]


def grid_task(problem: object, eps: ValuesLike, limited: bool) -> GridTask:
    """The task of a linear problem with a tolerance."""
    if not isinstance(problem, Problem) or problem._cp_sat is not None:
        raise InputError("eps is for a linear Problem, not for points, oracles or CP-SAT models")
    steps = problem._for_each_objective(eps, "eps")
    if not all(0 < step < INF for step in steps):
        raise InputError(f"eps must be positive and finite, not {shown(eps)}")
    return GridTask(_cell_oracle(problem, steps, limited), problem.senses, steps)


def _cell_oracle(problem: Problem, eps: Point, limited: bool) -> SolverOracle:
    """HiGHS, unless CP-SAT can take a problem that has indicators or is badly scaled."""
    if problem.indicators or is_badly_scaled(problem, eps):
        with suppress(InputError, LimitError):
            program = (oracle := ExactCellOracle(problem, eps)).program
            if program.is_contradictory or near_box(program).fits:
                return oracle
    return HighsOracle(problem._without_indicators(), eps, limited)


class ExactCellOracle(CpSatOracle):
    """The cells of ``highs.py`` without floats, for a program that HiGHS might get wrong."""

    def __init__(self, problem: Problem, eps: Sequence[Value]) -> None:
        super().__init__(problem)
        self._options = (eps,)
        self._eps = [Fraction(step) for step in eps]

    def minimize(self, apex: Point, k: int, start: Outcome | None) -> Outcome | None:
        """See ``Oracle.minimize``. The solution is nondominated among the true outcomes too."""
        caps = [steps_above(x) - 1 for x in apex]
        if start is not None:
            caps[k] = start.point[k] - 1
        best = None
        for j in (k, *range(k), *range(k + 1, self.dimension)):
            best = super().minimize(tuple(map(self._beyond, range(len(caps)), caps)), j, best)
            if best is None:
                return start
            caps[j] = steps_above(best.point[j] / self._eps[j] - _SHIFT)
        assert best is not None
        return Outcome(tuple(caps), best.solution)

    def end(self, order: Sequence[int]) -> Point:
        """See ``HighsOracle.end``."""
        apex: list[Value] = [INF] * self.dimension
        best: Any = None
        for j in order:
            best = super().minimize(tuple(apex), j, best)
            apex[j] = best.point[j] + self.program.costs[j].unit
        return tuple(best.solution)

    def _beyond(self, j: int, cell: Value) -> Value:
        """The least value of an objective that lies past a cell."""
        if cell == INF:
            return INF
        _, shift, unit = self.program.costs[j]
        beyond: Value = shift + unit * (
            steps_below((cell + _SHIFT) * self._eps[j] - shift, unit) + 1
        )
        return beyond
