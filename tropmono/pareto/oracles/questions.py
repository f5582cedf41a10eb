"""What CP-SAT is given for a question, and what is prepared once for all of them."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tropmono.pareto.models.arrays import Integers
from tropmono.pareto.models.cores import Core, Solution, cost_matrix, whole_core
from tropmono.pareto.models.cpsat_model import add_row, copied, parsed, sat
from tropmono.pareto.models.cpsat_program import arrays_model, program_model
from tropmono.pareto.models.integer_program import IntegerProgram
from tropmono.pareto.models.translation import obstacle
from tropmono.pareto.oracles.effort import charge
from tropmono.pareto.oracles.narrowing import Narrowing
from tropmono.pareto.oracles.stoppable import SolverOracle

# With fewer variables, to load them all takes CP-SAT less time than to choose among them.
FEWEST_TO_NARROW: Final = 150
_EFFORT_A_TERM = 2e-6
_MOST_ENTRIES = 1 << 19
_MOST_SOLUTIONS = 4096


class Question(NamedTuple):
    """A model without an objective, whose variables count from ``origin`` at the ``places``.

    The program's costs are ``offsets + costs @ x``.
    """

    model: sat.CpModelProto
    costs: Integers
    places: Integers
    origin: Integers
    offsets: list[int]

    def solution(self, values: Sequence[int]) -> Solution:
        """The solution of the program that one of the model stands for."""
        solution = self.origin.copy()
        solution[self.places] += np.array(values, np.int64)
        return tuple(solution.tolist())


class Questions:
    """The model of a program that is not contradictory. A plain one gets cores."""

    def __init__(self, program: IntegerProgram, oracle: SolverOracle) -> None:
        n, text = len(program.lower), oracle.problem._cp_sat
        self.spans = [program.span(cost.terms) for cost in program.costs]
        self.magnitudes = [program.magnitude(cost.terms) for cost in program.costs]
        self._costs = cost_matrix(program)
        self.pool = SolutionPool(self._costs)
        self.narrowing: Narrowing | None = None
        charge(_EFFORT_A_TERM * sum(len(row.terms) for row in program.rows))
        if text is not None or program.is_wide or obstacle(program):
            self.model = program_model(program) if text is None else parsed(text)
            zeros = np.zeros(n, np.int64), [0] * len(self._costs)
            self._whole = Question(self.model, self._costs, np.arange(n), *zeros)
        else:
            whole = whole_core(program)
            self._whole = _of_core(whole)
            self.model = self._whole.model
            if len(whole.places) >= FEWEST_TO_NARROW:
                self.narrowing = Narrowing(whole, oracle)
        self._terms = [
            tuple((i, c) for i, c in enumerate(row) if c) for row in self._whole.costs.tolist()
        ]

    def activities(self, solution: Solution) -> tuple[int, ...]:
        """Those of the program's costs."""
        return tuple((self._costs @ np.array(solution, np.int64)).tolist())

    def question(self, core: Core | None, caps: Sequence[int]) -> Question:
        """A new model of a core, which has the caps among its rows, or of the whole program."""
        if core is not None:
            return _of_core(core)
        model = copied(self.model)
        rows = zip(self._terms, self._whole.offsets, self.spans, caps, strict=True)
        for terms, offset, (least, most), cap in rows:
            if cap < most:
                add_row(model, terms, least - offset, cap - offset)
        return self._whole._replace(model=model)


def _of_core(core: Core) -> Question:
    arrays, places, origin, offsets = core
    return Question(arrays_model(arrays), arrays.costs, places, origin, offsets.tolist())


class SolutionPool:
    """The latest solutions that CP-SAT met, by the activities of the costs, which fit 64 bits."""

    def __init__(self, costs: NDArray[np.int64]) -> None:
        self._costs, variables = costs, costs.shape[1]
        size = max(8, min(_MOST_SOLUTIONS, _MOST_ENTRIES // max(1, variables)))
        self._solutions = np.zeros((size, variables), np.int64)
        self._activities = np.zeros((len(costs), size), np.int64)
        self._added = 0
        self._lock = threading.Lock()

    def add(self, solution: Sequence[int]) -> None:
        """Keep a solution, in the place of the oldest if the pool is full."""
        with self._lock:
            place = self._added % len(self._solutions)
            self._solutions[place] = solution
            self._activities[:, place] = self._costs @ self._solutions[place]
            self._added += 1

    def best(self, caps: Sequence[int], k: int) -> tuple[int, ...] | None:
        """Among the solutions whose activities are at most ``caps``, one with the least at k."""
        with self._lock:
            activities = self._activities[:, : self._added]
            places = np.flatnonzero((activities <= np.array(caps)[:, None]).all(axis=0))
            if not len(places):
                return None
            return tuple(self._solutions[places[activities[k, places].argmin()]].tolist())
