"""The least weighted sums of problems with integers and of tables, for ``linear.py``."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, cast

import numpy as np
from flint import fmpz_mat

from tropmono.arrays.values import INF, Point
from tropmono.errors import LimitError
from tropmono.kernel.jit import in_background
from tropmono.pareto.continuous.program import Program, whole
from tropmono.pareto.continuous.relaxation import relaxed_box
from tropmono.pareto.continuous.run import LinearRun
from tropmono.pareto.front import Front
from tropmono.pareto.models.integer_program import NotDiscrete
from tropmono.pareto.oracles.cpsat import CpSatOracle
from tropmono.pareto.parts import Objective, Variable
from tropmono.pareto.problem import Problem
from tropmono.pareto.search.jobs import Clock, TimeIsUp
from tropmono.pareto.search.ordered import summable
from tropmono.pareto.search.run import Options
from tropmono.pareto.tables.criteria import Criteria
from tropmono.pareto.tables.filtering import table_details
from tropmono.polyhedra.hull import Vector, dot
from tropmono.polyhedra.simplex import MOST_ROWS, Basis, Simplex, Values

# The answer where no solution is below the floor. It violates no inequality.
_NOTHING = Values({}, 0)


def of_problem(
    problem: Problem, ordering: Any, options: Options, front: Callable[[], Front]
) -> Front:
    """The front of the hull of a problem with integers. ``front`` gives its discrete front."""
    oracle = None
    with suppress(NotDiscrete, LimitError):
        oracle = CpSatOracle(problem)
        oracle.deadline = options.deadline
    is_hard = bool(problem.indicators) or len(problem.constraints) > MOST_ROWS
    is_linear = problem._cp_sat is None and not (oracle and is_hard)
    rows = problem._without_indicators().constraints if is_linear else ()
    problem = Problem._from_parts(problem.variables, rows, problem.objectives, ordering=ordering)
    sums = partial(IntegerSums, front=front, oracle=oracle, is_linear=is_linear)
    try:
        return LinearRun(problem, options, ordering, sums).finish(None)
    finally:
        if oracle is not None:
            oracle.stop()


def of_table(criteria: Criteria, options: Options, front: Front) -> Front:
    """The same for a table with its front. A solution is at first the point and its row."""
    named = enumerate(zip(front.names, front.senses, strict=True))
    goals = [Objective(name, ((j, 1),), 0, sense) for j, (name, sense) in named]
    problem = Problem._from_parts([Variable("")] * (len(goals) + 1), (), goals)
    solutions = tuple((*z, row) for z, row in zip(front, front.solutions, strict=True))
    sums = partial(ListedSums, front=lambda: replace(front, solutions=solutions))
    hull = LinearRun(problem, options, front.ordering, sums).finish(None)
    places = np.array([solution[-1] for solution in hull.solutions], np.intp)
    return replace(hull, variables=(), **table_details(criteria, places))


class ListedSums:
    """As ``Simplex``, for the points of a front, which is computed when it is first needed."""

    def __init__(self, program: Program, front: Callable[[], Front]) -> None:
        self.program, self.goals, self._front = program, program.goals, front
        self.ties: Sequence[Vector] = ()

    def minimize(self, weights: Vector, floor: int | None = None) -> Basis | Values | None:
        """See ``Simplex.minimize``."""
        self.program.pulse()
        table, solutions = self._table
        places = np.arange(len(table))
        for level in self._levels(weights) if solutions else ():
            sums = table[places] @ np.array(level, object)
            places = places[sums == sums.min()]
        return _values(solutions[places[0]]) if solutions else None

    def _levels(self, weights: Vector) -> list[Vector]:
        """The independent ones among the weights and the ties, for the minimized objectives."""
        levels: list[Vector] = []
        for w in weights, *self.ties:
            if fmpz_mat([*levels, w]).rank() > len(levels):
                levels.append(w)
        return [self.program.scales.weights(w) for w in levels]

    @cached_property
    def _table(self) -> tuple[Any, Sequence[Point]]:
        if not (front := self._front()).complete:
            raise TimeIsUp if front.status == "time limit" else KeyboardInterrupt
        return summable(front.points, front.senses), front.solutions


class IntegerSums(ListedSums):
    """The first that applies: the relaxation, CP-SAT, a branch and bound, the whole front."""

    def __init__(
        self,
        program: Program,
        front: Callable[[], Front],
        oracle: CpSatOracle | None,
        is_linear: bool,
    ) -> None:
        super().__init__(program, front)
        self._oracle, self._relaxation = oracle, program.simplex(self.goals) if is_linear else None

    def minimize(self, weights: Vector, floor: int | None = None) -> Basis | Values | None:
        program, oracle = self.program, self._oracle
        if self._relaxation is not None:
            self._relaxation.ties = self.ties
            found = self._relaxation.minimize(weights, floor)
            if isinstance(found, Basis) and not _is_below(found.image, weights, floor):
                return _NOTHING
            if found is None or (isinstance(found, Basis) and self._fractional(found) is None):
                return found
        if oracle is not None and program.problem.ordering is None:
            clock, call = Clock(oracle.deadline, lambda: None), (oracle, weights, floor)
            with suppress(LimitError):
                return cast(Values | None, clock.result_of(in_background, self._by_cp_sat, *call))
        is_open = any(INF in (-program.lower[j], program.upper[j]) for j in program.integers)
        if self._relaxation is None or (oracle is not None and is_open):
            return super().minimize(weights, floor)
        found = self._branched((weights, *self.ties), floor)
        if floor is not None:
            return found or _NOTHING
        if isinstance(found, Values) and self._branched([(0,) * len(weights)], None) is None:
            return None  # Only a solution would make the ray one of the outcomes.
        return found

    def _by_cp_sat(self, oracle: CpSatOracle, weights: Vector, floor: int | None) -> Values | None:
        found = None
        for found in map(_values, oracle.least(self._levels(weights))):
            if not _is_below(found.image(self.goals), weights, floor):
                break
        return found

    @cached_property
    def _boxed(self) -> Simplex | None:
        return self.program.simplex(self.goals) if relaxed_box(self.program) else None

    def _branched(self, levels: Sequence[Vector], floor: int | None) -> Basis | Values | None:
        """The lexicographically least solution below the floor, or a ray of the relaxation."""
        if (simplex := self._boxed) is None:
            return None
        program, best, least = self.program, None, None
        simplex.ties = levels[1:]
        boxes = [{j: (program.lower[j], program.upper[j]) for j in program.integers}]
        while boxes:
            for j, ends in (box := boxes.pop()).items():
                simplex.bound(j, *ends)
            if isinstance(found := simplex.minimize(levels[0], floor), Values):
                return found
            if found is None or not _is_below(found.image, levels[0], floor):
                continue
            sums = [Fraction(dot(level, found.image), found.image[-1]) for level in levels]
            if least is not None and sums >= least:
                continue
            if (k := self._fractional(found)) is None:
                best, least = found, sums
            else:
                (low, high), x = box[k], found.values.numerators[k] // found.values.denominator
                boxes += [box | {k: (low, x)}, box | {k: (x + 1, high)}]
        return best

    def _fractional(self, basis: Basis) -> int | None:
        x, denominator = basis.values
        return next((j for j in self.program.integers if x.get(j, 0) % denominator), None)


def _is_below(y: Vector, weights: Vector, floor: int | None) -> bool:
    return floor is None or dot((*weights, -floor), y) < 0


def _values(solution: Point) -> Values:
    *numerators, denominator = whole([*solution, 1])
    return Values({j: x for j, x in enumerate(numerators) if x}, denominator)
