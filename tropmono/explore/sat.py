"""Boolean formulas about orders of points, on top of OR-Tools CP-SAT."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import combinations, permutations
from typing import Any, TypeAlias

from tropmono.errors import SolverError
from tropmono.explore.deadline import Deadline

Literal: TypeAlias = Any

_POLL_SECONDS = 0.1
# Plain clause learning is several times faster on these formulas than the defaults.
_SETTINGS = """
    linearization_level: 0 cp_model_presolve: false cp_model_probing_level: 0 symmetry_level: 0
    catch_sigint_signal: false
"""


class Formula:
    """A CP-SAT model with the few kinds of Boolean constraints that the proofs here need."""

    def __init__(self) -> None:
        from ortools.sat.python import cp_model

        self.model = cp_model.CpModel()
        self.true = self.variable()
        self.false = ~self.true
        self.require(self.true)

    def variable(self) -> Literal:
        """A new Boolean variable."""
        return self.model.new_bool_var("")

    def require(self, *literals: Literal) -> None:
        """Demand that one of the literals is true."""
        self.model.add_bool_or(literals)

    def all_of(self, literals: Iterable[Literal]) -> Literal:
        """A literal that is true exactly if all the given ones are."""
        needed = [literal for literal in literals if literal is not self.true]
        if len(needed) <= 1:
            return needed[0] if needed else self.true
        result = self.variable()
        self.model.add_bool_and(needed).only_enforce_if(result)
        self.require(result, *(~literal for literal in needed))
        return result

    def any_of(self, literals: Iterable[Literal]) -> Literal:
        """A literal that is true exactly if one of the given ones is."""
        return ~self.all_of(~literal for literal in literals)

    def require_before(
        self, left: Sequence[Literal], right: Sequence[Literal], strictly: bool = False
    ) -> None:
        """Demand that one word of bits comes before another lexicographically, or equals it."""
        tied = self.true
        for a, b in zip(left, right, strict=True):
            self.require(~tied, ~a, b)
            still = self.variable()
            self.require(~tied, ~a, still)
            self.require(~tied, b, still)
            tied = still
        if strictly:
            self.require(~tied)

    def order(self, size: int, deadline: Deadline, *, ties: bool) -> list[list[Literal]]:
        """A new order of ``size`` things: entry [u][v] says that u is strictly below v."""
        below = [[self.false] * size for _ in range(size)]
        for u, v in combinations(range(size), 2):
            below[u][v] = self.variable()
            below[v][u] = self.variable() if ties else ~below[u][v]
            self.require(~below[u][v], ~below[v][u])
        for u, v, w in permutations(range(size), 3):
            deadline.check()
            self.require(~below[u][w], below[u][v], below[v][w])
        return below

    def solve(self, deadline: Deadline, workers: int) -> Any:
        """The solver that holds a solution, or ``None`` if it is proved that there is none.

        Raises ``TimeoutError`` if the time is up before either is known.
        """
        from ortools.sat.python import cp_model

        solver = cp_model.CpSolver()
        solver.parameters.merge_text_format(_SETTINGS)
        solver.parameters.max_time_in_seconds = deadline.left
        solver.parameters.num_workers = workers
        with ThreadPoolExecutor(1) as pool:  # In another thread, so that Ctrl-C gets through.
            call = pool.submit(solver.solve, self.model)
            try:
                while not wait([call], _POLL_SECONDS).done:
                    pass
            finally:
                while not call.done():
                    solver.stop_search()
                    wait([call], _POLL_SECONDS)
        status = call.result()
        if status == cp_model.UNKNOWN:
            raise TimeoutError
        if status == cp_model.MODEL_INVALID:
            raise SolverError(f"CP-SAT rejected the model: {self.model.validate()}")
        return None if status == cp_model.INFEASIBLE else solver


def levels(below: Sequence[Sequence[Literal]], solver: Any) -> list[int]:
    """For each thing of an order, how many are strictly below it in the solution."""
    return [sum(solver.boolean_value(row[v]) for row in below) for v in range(len(below))]
