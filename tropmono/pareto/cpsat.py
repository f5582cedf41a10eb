"""The oracle of an integer program, on OR-Tools CP-SAT."""

from typing import Any

from ortools.sat.python import cp_model_helper as sat

from tropmono.errors import SolverError
from tropmono.pareto.cpsat_model import add_row, copied, parsed, program_model
from tropmono.pareto.integer_program import IntegerProgram
from tropmono.pareto.oracle import Outcome
from tropmono.pareto.parts import activity, as_terms, mirrored
from tropmono.pareto.problem import Problem


class CpSatOracle:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.dimension = problem.dimension
        self.program = IntegerProgram(problem)

    def _solve(self, terms: Any, caps: Any) -> Any:
        text = self.problem._cp_sat
        model = program_model(self.program) if text is None else copied(parsed(text))
        for cost, cap in zip(self.program.costs, caps, strict=True):
            low, high = self.program.span(cost.terms)
            if cap < low:
                return None
            add_row(model, cost.terms, low, min(cap, high))
        model.objective.vars.extend([i for i, _ in terms])
        model.objective.coeffs.extend([c for _, c in terms])
        parameters = sat.SatParameters()
        parameters.merge_text_format("num_workers: 1 absolute_gap_limit: 0")
        solver = sat.SolveWrapper()
        solver.set_parameters(parameters)
        response = solver.solve(model)
        if response.status not in (sat.OPTIMAL, sat.INFEASIBLE):
            raise SolverError(f"CP-SAT ended with {response.status.name}")
        return tuple(response.solution) if response.status == sat.OPTIMAL else None

    def minimize(self, apex: Any, k: int, start: Any) -> Outcome | None:
        costs = self.program.costs
        if self.program.is_contradictory:
            return None
        x = self._solve(costs[k].terms, [c.largest_below(a) for c, a in zip(costs, apex)])
        if x is None:
            return None
        total = as_terms(term for c in costs for term in c.terms)
        x = self._solve(total, [activity(c.terms, x) for c in costs])
        return Outcome(mirrored(self.problem._outcome(x), self.problem.senses), x)
