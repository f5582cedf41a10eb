"""The oracle of an integer program, on OR-Tools CP-SAT."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Final

import numpy as np

from tropmono._runtime.messages import shown
from tropmono.arrays.values import INF, Point
from tropmono.errors import LimitError, SolverError
from tropmono.pareto.models.cores import Core, Solution
from tropmono.pareto.models.cpsat_model import add_row, copied, sat
from tropmono.pareto.models.integer_program import LARGEST_SUM, IntegerProgram
from tropmono.pareto.oracles.effort import charge, effort_left, give_up
from tropmono.pareto.oracles.protocol import Outcome, is_at_most
from tropmono.pareto.oracles.proved_box import boxed
from tropmono.pareto.oracles.questions import FEWEST_TO_NARROW, Question, Questions
from tropmono.pareto.oracles.stoppable import SolverOracle
from tropmono.pareto.parts import as_terms, coprime, mirrored
from tropmono.pareto.problem import Problem
from tropmono.pareto.search.region import with_entry

# By default CP-SAT compares its bounds as floats to end early, and takes over Ctrl-C.
_ALWAYS: Final = """
    num_workers: 1  absolute_gap_limit: 0  catch_sigint_signal: false
    solution_pool_size: 8  fill_additional_solutions_in_response: true
"""
# Plain branch and bound. On thousands of small solves, preparing each costs more than it gains,
# and so do the general cuts. Those from cliques stay, for set packing.
_LIGHT: Final = """
    cp_model_presolve: false  cp_model_probing_level: 0  symmetry_level: 0
    add_cg_cuts: false  add_mir_cuts: false  add_zero_half_cuts: false  add_rlt_cuts: false
    use_sat_inprocessing: false  linearization_level: 2  search_branching: LP_SEARCH
    add_lp_constraints_lazily: false
"""
# The relaxation holds only the rows that it needs at the moment. That pays with more than a few
# rows, if they outnumber the variables or the program is large enough for cores.
_FEW_ROWS = 10
_FOR_MANY_ROWS: Final = """
    add_lp_constraints_lazily: true  max_consecutive_inactive_count: 10
    restart_algorithms: NO_RESTART
"""
# With its inclusion rules and dual reductions, the presolve of OR-Tools 9.15 cuts off optimal
# solutions of models with coefficients from about 10^9.
_THOROUGH: Final = "presolve_inclusion_work_limit: 0  keep_all_feasible_solutions_in_presolve: true"
# In a large box, the newer propagator may move two bounds by 1 in turn, deaf to every limit.
_FOR_LARGE_BOXES: Final = " new_linear_propagation: false "

# In CP-SAT's deterministic seconds, after which the other settings get their turn.
_FIRST_BUDGET = 2.0
# The effort of a deterministic second, and of a variable or constraint of a solve.
_EFFORT_A_SECOND = 3.0
_EFFORT_AN_ITEM = 2e-5
# Beyond this a weighted sum is still exact, but the linear relaxation no longer guides the search.
_LARGEST_WEIGHTED_SUM = 2**53


class CpSatOracle(SolverOracle):
    """Strict inequalities are those of integers, and every solution is checked exactly."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.program = program = IntegerProgram(problem)
        self._boxed: IntegerProgram | None = None if program.open_variables() else program
        self._choose_settings(program)
        self._questions: Questions | None = None
        self._preparing = threading.RLock()

    def _choose_settings(self, program: IntegerProgram) -> None:
        is_plain = self.problem._cp_sat is None and not program.is_wide
        m, n = len(program.rows), len(program.lower)
        light = _LIGHT + _FOR_MANY_ROWS * (m > _FEW_ROWS and (n <= m or n >= FEWEST_TO_NARROW))
        self._settings = (light, _THOROUGH) if is_plain else (_THOROUGH, _LIGHT)
        self._common = _ALWAYS + _FOR_LARGE_BOXES * program.is_wide

    def minimize(self, apex: Point, k: int, start: Outcome | None) -> Outcome | None:
        """See ``Oracle.minimize``. With a start, only what beats it in z[k] is searched."""
        if self.program.is_contradictory or self.in_box().is_contradictory:
            return None
        questions = self._prepared()
        bounds = apex if start is None else with_entry(apex, k, start.point[k])
        limits = zip(self.program.costs, bounds, questions.spans, strict=True)
        caps = [min(cost.largest_below(bound), most) for cost, bound, (_, most) in limits]
        if any(cap < least for cap, (least, _) in zip(caps, questions.spans, strict=True)):
            return start
        if (solution := questions.pool.best(caps, k)) is not None:
            caps[k] = questions.activities(solution)[k]
        for stage, weights in enumerate(self._stages(caps, k)):
            solution = self._improved(solution, weights, caps, None if stage else k)
            if solution is None:
                return start
            caps = list(questions.activities(solution))
        assert solution is not None
        values = self._checked(solution)
        return Outcome(mirrored(self.problem._outcome(values), self.problem.senses), values)

    def least(self, levels: Sequence[Sequence[int]]) -> Iterator[Point]:
        """For each nonnegative weighting in turn, a least solution among the optima so far."""
        if self.program.is_contradictory or self.in_box().is_contradictory:
            return
        questions, best = self._prepared(), None
        question = questions.question(None, [most for _, most in questions.spans])
        for level in levels:
            units = (cost.unit * w for cost, w in zip(self.program.costs, level, strict=True))
            weights = [w for _, w in coprime(tuple(enumerate(units)))[0]]
            if _weighted(weights, [m + 1 for m in questions.magnitudes]) >= _LARGEST_WEIGHTED_SUM:
                raise LimitError("a weighted sum is beyond the range of CP-SAT")
            ceiling = _weighted(
                weights, questions.activities(best) if best else questions.magnitudes
            )
            trial = question._replace(model=copied(question.model))
            if (best := self._minimum(trial, weights, ceiling - bool(best)) or best) is None:
                return
            yield self._checked(best)
            side = _weighted(weights, questions.activities(best)) - _weighted(
                weights, question.offsets
            )
            add_row(
                question.model, as_terms(enumerate((weights @ question.costs).tolist())), side, side
            )

    def _checked(self, solution: Solution) -> Point:
        values = self.program.solution(solution)
        if (violation := self.problem._violation(values)) is not None:
            raise SolverError(f"CP-SAT returned a solution that violates {violation}")
        return values

    def _stages(self, caps: Sequence[int], k: int) -> list[list[int]]:
        """Weights of the costs, which minimized in turn give a nondominated point with least z[k].

        One stage does if a unit of z[k] can outweigh all that the other costs may gain.
        """
        units = [[int(i == j) for i in range(self.dimension)] for j in range(self.dimension)]
        room = sum(caps[j] - least for j, (least, _) in enumerate(self._prepared().spans) if j != k)
        weights = [room + 1 if j == k else 1 for j in range(self.dimension)]
        sizes = self._prepared().magnitudes
        if not room or sum(sizes) + room * sizes[k] < _LARGEST_WEIGHTED_SUM:
            return [weights if room else units[k]]
        if sum(sizes) < LARGEST_SUM:
            return [units[k], [1 - weight for weight in units[k]]]
        return [units[k], *units[:k], *units[k + 1 :]]

    def _improved(
        self, known: Solution | None, weights: Sequence[int], caps: Sequence[int], k: int | None
    ) -> Solution | None:
        """A solution within the caps with the least weighted cost; ``known`` is any such.

        ``k`` is a cost that outweighs the others, if there is one.
        """
        questions = self._prepared()
        ceiling = INF if known is None else _weighted(weights, questions.activities(known)) - 1

        def solve(core: Core | None, limits: Sequence[int]) -> Solution | None:
            question = questions.question(core, limits)
            better = self._minimum(question, weights, min(ceiling, _weighted(weights, limits)))
            if better is not None and not is_at_most(questions.activities(better), tuple(limits)):
                raise SolverError("CP-SAT returned a solution outside the region of its question")
            return better

        if k is None or questions.narrowing is None:
            better = solve(None, caps)
        else:
            better = questions.narrowing.search(caps, k, solve)
        return known if better is None else better

    def _minimum(self, question: Question, weights: Sequence[int], ceiling: Any) -> Solution | None:
        """A solution with the least weighted cost, if that is at most ``ceiling``."""
        questions, model = self._prepared(), question.model
        goal = np.array(weights) @ question.costs
        room = ceiling - _weighted(weights, question.offsets)
        if len(indices := np.flatnonzero(goal)):
            model.objective.vars.extend(indices.tolist())
            model.objective.coeffs.extend(goal[indices].tolist())
            # A ceiling on the objective itself lets the relaxation fix variables from the start.
            model.objective.domain.extend([-LARGEST_SUM - 1, room])
        elif room < 0:
            return None
        response = self._decided(model)
        if response.status == sat.INFEASIBLE:
            return None
        solution = question.solution(values := list(response.solution))
        if _weighted(weights, questions.activities(solution)) > ceiling:
            raise SolverError("CP-SAT called a solution optimal that is worse than a known one")
        for met in response.additional_solutions:
            if (others := list(met.values)) != values:
                questions.pool.add(question.solution(others))
        return solution

    def in_box(self) -> IntegerProgram:
        """The program with finite bounds. The first call proves those of the open variables."""
        with self._preparing:
            if self._boxed is None:
                self._boxed = boxed(self.program, self._attempt, self.pulse)
                self._choose_settings(self._boxed)
            return self._boxed

    def _attempt(self, model: sat.CpModelProto, budget: float) -> sat.CpSolverResponse:
        if budget == INF:
            return self._decided(model)
        response = self._solve(model, _THOROUGH, budget)
        self.pulse()  # A solve that was stopped must not pass for one that found nothing.
        return response

    def _prepared(self) -> Questions:
        """The first call builds the models, which a run that CP-SAT has no part in never needs."""
        with self._preparing:
            if self._questions is None:
                self.pulse()
                self._questions = Questions(self.in_box(), self)
            return self._questions

    def _decided(self, model: sat.CpModelProto) -> sat.CpSolverResponse:
        """A response that is OPTIMAL or INFEASIBLE.

        The two settings take turns with growing budgets, and the one that succeeds goes first next
        time. So a model that needs presolve and cuts gets them, at a bounded loss to the others.
        """
        first, second = self._settings
        budget = _FIRST_BUDGET
        while True:
            for settings, other, share in ((first, second, budget), (second, first, budget / 4)):
                response = self._solve(model, settings, share)
                if response.status in (sat.OPTIMAL, sat.INFEASIBLE):
                    self._settings = settings, other
                    return response
                if response.deterministic_time < share / 2:
                    raise SolverError(f"CP-SAT gave up, with the status {response.status.name}")
            budget *= 8

    def _solve(self, model: sat.CpModelProto, settings: str, budget: float) -> sat.CpSolverResponse:
        parameters, solver = sat.SatParameters(), sat.SolveWrapper()
        parameters.merge_text_format(self._common + settings)
        left = effort_left() / _EFFORT_A_SECOND
        parameters.max_deterministic_time = min(budget, left)
        with self.solving(solver.stop_search) as seconds:
            parameters.max_time_in_seconds = seconds
            solver.set_parameters(parameters)
            response = solver.solve(model)
        size = len(model.variables) + len(model.constraints)
        charge(_EFFORT_A_SECOND * response.deterministic_time + _EFFORT_AN_ITEM * (30 + size))
        if left < budget and response.status in (sat.UNKNOWN, sat.FEASIBLE):
            give_up()
        if response.status == sat.MODEL_INVALID:
            raise LimitError(f"CP-SAT refuses the model: {shown(response.solution_info, 200)}")
        return response


def _weighted(weights: Sequence[int], values: Iterable[int]) -> int:
    return sum(weight * value for weight, value in zip(weights, values, strict=True))
