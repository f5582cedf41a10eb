"""The oracle of a linear or mixed-integer problem whose outcomes are rounded up to a grid.

With y = z / eps in each objective, an outcome lies in the cell ceil(y - SHIFT). Cells are integer
points, so "below an apex" is a weak inequality, as a linear program needs it, and a bounded problem
has finitely many nondominated cells. The shift keeps round numbers off the borders of the cells,
where the solver's tolerances would decide.
"""

import math
import threading
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Final

import numpy as np

from tropmono._runtime.extras import require
from tropmono._runtime.messages import shown
from tropmono.arrays.values import INF, Point, Value, is_finite
from tropmono.errors import LimitError, SolverError
from tropmono.pareto.models.exact_relaxation import objective_with_ray
from tropmono.pareto.models.highs_model import (
    Floats,
    HighsModel,
    Settings,
    SolutionCheck,
    as_float,
    is_discrete,
)
from tropmono.pareto.oracles.protocol import Outcome
from tropmono.pareto.oracles.stoppable import SolverOracle, unbounded
from tropmono.pareto.parts import Constraint, coprime, steps_above
from tropmono.pareto.problem import Problem

SHIFT: Final = 0.000618034

_CELLS_ALLOWED = SHIFT / 4
_MOST_POINTS = 10**6
_FARTHEST_CELL = 1e9
_FARTHEST_VALUE = 1e20  # From here on, HiGHS sees infinity.
# The tolerance of the first way is tight, so that it cannot move an outcome into another cell.
# Floats may then fail to meet it, so the other ways are asked when there seems to be no solution.
_WAYS = (
    Settings(scaled=True, split=False, presolve=True, tolerance=1e-9),
    Settings(scaled=True, split=True, presolve=False, tolerance=1e-7),
    Settings(scaled=True, split=True, presolve=True, tolerance=1e-6),
    Settings(scaled=False, split=False, presolve=True, tolerance=1e-6),
    Settings(scaled=False, split=False, presolve=False, tolerance=1e-10),
)
# With coefficients that differ from 1 by more than this factor, tolerances can decide an answer.
_WELL_SCALED = 10**5


class HighsOracle(SolverOracle):
    """Its points are cells. ``limited`` says that the run has a limit, so any grid will do."""

    def __init__(self, problem: Problem, eps: Sequence[Value], limited: bool) -> None:
        super().__init__(problem, eps, limited)
        self._highspy = require("highspy", "highs")
        self._limited = limited
        self._surveyed = False
        self._local = threading.local()
        scales = [
            (1 if sense == "min" else -1) / Fraction(step)
            for sense, step in zip(problem.senses, eps, strict=True)
        ]
        pairs = list(zip(problem.objectives, scales, strict=True))
        self._goals = [
            Constraint(f"{f.name} / eps", tuple((i, s * c) for i, c in f.terms), -INF, INF)
            for f, s in pairs
        ]
        self._offsets = np.array([as_float(s * f.constant, f"{f.name} / eps") for f, s in pairs])
        self._doubtful = is_badly_scaled(problem, eps)
        try:  # Numbers that HiGHS cannot hold are refused before the run begins.
            model = self._model(_WAYS[0])
        except LimitError:
            model = self._model(_WAYS[-1])
        self._costs = model.costs[:, :-1]
        self._check = SolutionCheck(problem)

    def accepts(self, solution: Point) -> bool:
        """Whether a solution meets the rows as well as those of this oracle do."""
        fits = all(-_FARTHEST_VALUE < x < _FARTHEST_VALUE for x in solution)
        return fits and self._check.violation(np.array(solution, float)) is None

    @cached_property
    def objective_with_ray(self) -> int | None:
        """One that is unbounded if there is a solution. HiGHS overlooks a slope below 1e-7."""
        problem = self.problem
        parts = problem.variables, problem.constraints, problem.objectives
        return objective_with_ray(*parts, self.pulse)

    def minimize(self, apex: Point, k: int, start: Outcome | None) -> Outcome | None:
        """See ``Oracle.minimize``. The solution is nondominated among the true outcomes too."""
        if not self._surveyed and min(apex) == INF:
            self._survey()
        caps = np.array(list(map(steps_above, apex)), float) - 1
        if start is not None:
            caps[k] = start.point[k] - 1
        if not self._lower(caps, k):
            return start
        if self.objective_with_ray is not None:
            raise unbounded(self.problem, self.objective_with_ray)
        everything = np.ones(self.dimension)
        solution = self._solve(everything, caps)
        if solution is None:
            solution = self._solve_again(everything, caps + SHIFT)
        return Outcome(tuple(map(int, caps)), self._check.exact(solution))

    def end(self, order: Sequence[int]) -> Point:
        """A solution that minimizes the objectives in this order, and not just their cells."""
        caps = np.full(self.dimension, INF)
        for j in order:
            weights = np.eye(self.dimension)[j]
            try:
                solution = self._solve_again(weights, caps)
            except SolverError:  # Floats may miss a set that has no interior.
                solution = self._solve_again(weights, caps := caps + _CELLS_ALLOWED)
            caps[j] = self._values(solution)[j]
        return self._check.exact(solution)

    def _lower(self, caps: Floats, k: int) -> bool:
        """Lower each cap in turn to the least cell that has an outcome, if there is any."""
        for j in (k, *range(k), *range(k + 1, self.dimension)):
            solve = self._solve if j == k else self._solve_again
            if (solution := solve(np.eye(self.dimension)[j], caps + SHIFT)) is None:
                return False
            least = self._values(solution)[j]
            if abs(least) > _FARTHEST_CELL:
                name = shown(self.problem.objectives[j].name)
                raise LimitError(f"eps is below 1e-9 of {name}, which floats cannot resolve")
            caps[j] = min(caps[j], math.ceil(least - SHIFT))
        return True

    def _survey(self) -> None:
        """Find the extreme cells. That shows an unbounded objective, and a grid far too fine."""
        extremes = np.full((self.dimension, self.dimension), INF)
        if self._limited:  # Any grid will do, and d solves give the first point sooner than d^2.
            for weights, caps in zip(np.eye(self.dimension), extremes, strict=True):
                if self._solve(weights, caps) is None:
                    break
        elif all(self._lower(caps, k) for k, caps in enumerate(extremes)):
            cells = math.prod(sorted(int(width) + 1 for width in np.ptp(extremes, axis=0))[:-1])
            discrete = all(variable.integer for variable in self.problem.variables)
            if cells > _MOST_POINTS and not discrete:
                raise LimitError(
                    f"with this eps the front may need about {cells:,} points; take a larger "
                    "eps, or set a time limit or a point limit"
                )
        self._surveyed = True

    def _solve_again(self, weights: Floats, caps: Floats) -> Floats:
        """As ``_solve``, under caps that are known to admit a solution."""
        if (solution := self._solve(weights, caps, expected=True)) is None:
            raise SolverError(
                "HiGHS lost a solution that it had found; rescale, or take a larger eps"
            )
        return solution

    def _solve(self, weights: Floats, caps: Floats, expected: bool = False) -> Floats | None:
        """A solution under the caps with the least weighted sum of the objectives, if there is one.

        That the whole problem has none takes two ways that agree. So does every answer about a
        badly scaled problem, where the better of two solutions counts.
        """
        wanted = 2 if self._doubtful else 1
        refutations_wanted = len(_WAYS) if expected else 2 if min(caps) == INF else wanted
        solutions, refutations, failure = [], 0, None
        for settings in _WAYS:
            try:
                solution = self._run(self._model(settings), weights, caps)
            except (SolverError, LimitError) as error:
                failure = failure or error
                continue
            if solution is None:
                refutations += 1
            else:
                solutions.append(solution)
            if solutions and len(solutions) + refutations >= wanted:
                break
            if refutations >= refutations_wanted:
                return None
        if not solutions:
            if refutations >= 2:
                return None
            assert failure is not None
            raise failure
        sums = [weights @ self._values(solution) for solution in solutions]
        return solutions[-1] if sums[-1] < sums[0] - _CELLS_ALLOWED else solutions[0]

    def _run(self, model: HighsModel, weights: Floats, caps: Floats) -> Floats | None:
        """One run of HiGHS, with its solution checked."""
        highs, status = model.highs, self._highspy.HighsModelStatus
        model.ask(weights, caps - self._offsets)
        with self.solving(highs.cancelSolve) as seconds:
            highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
            highs.run()
        found = highs.getModelStatus()
        if found in (status.kUnbounded, status.kUnboundedOrInfeasible):
            if weights.any() and self._run(model, 0 * weights, caps) is not None:
                raise unbounded(self.problem, int(weights.argmax()))
            return None
        if found == status.kInfeasible:
            return None
        if found != status.kOptimal:
            raise SolverError(f"HiGHS gave up, with the status {highs.modelStatusToString(found)}")
        solution = self._check.tidied(highs.getSolution().col_value)
        if (violation := self._check.violation(solution)) is not None:
            raise SolverError(f"HiGHS returned a solution that violates {violation}")
        if (self._values(solution) > caps + _CELLS_ALLOWED).any():
            raise SolverError("HiGHS returned a solution outside its region; take a larger eps")
        return solution

    def _values(self, solution: Floats) -> Floats:
        """The objectives in units of eps, all minimized."""
        return self._offsets + self._costs @ solution

    def _model(self, settings: Settings) -> HighsModel:
        """This thread's solver with these settings."""
        models: dict[Settings, HighsModel] = vars(self._local).setdefault("models", {})
        if settings not in models:
            models[settings] = HighsModel(self.problem, self._goals, settings)
        return models[settings]


def is_badly_scaled(problem: Problem, eps: Sequence[Value]) -> bool:
    """Whether a tolerance of HiGHS, times a coefficient, comes near a difference that matters."""
    for f, step in zip(problem.objectives, eps, strict=True):
        if any(abs(c) > _WELL_SCALED * step for i, c in f.terms if problem.variables[i].integer):
            return True
    for row in problem.constraints:
        sizes = [abs(c) for _, c in row.terms] or [1]
        if not 1 <= max(sizes) * _WELL_SCALED <= _WELL_SCALED**2:
            return True
        # An equation may have few solutions among very many near misses.
        is_narrow = is_finite(row.lower) and is_finite(row.upper) and is_discrete(problem, row)
        if is_narrow and any(abs(c) > _WELL_SCALED for _, c in coprime(row.terms)[0]):
            return True
    return False
