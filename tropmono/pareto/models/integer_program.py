"""A problem in integers alone: whole coefficients, and the bounds that its rows imply."""

import copy
from collections import deque
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, Final, NamedTuple

from tropmono._runtime.messages import shown
from tropmono.arrays.values import INF, Point, Value, is_finite, reduced
from tropmono.errors import InputError, LimitError
from tropmono.pareto.models.elimination import Elimination
from tropmono.pareto.parts import (
    Constraint,
    Objective,
    Terms,
    coprime,
    inequalities,
    negated,
    steps_above,
    steps_below,
    whole_row,
)
from tropmono.pareto.problem import Problem
from tropmono.pareto.rounding import WAY_OUT

# CP-SAT refuses a sum that could reach 2^62. One bit less leaves room for a bound beside it.
LARGEST_SUM: Final = 2**61

SMALLEST_BOX: Final = 10**6
_VISITS_OF_A_ROW = 20


class Cost(NamedTuple):
    """An objective, negated if it is maximized, is ``shift + unit * activity(terms, x)``."""

    terms: Terms
    shift: Any
    unit: Any

    def largest_below(self, value: Any) -> Any:
        """The largest activity at which the objective is less than ``value``."""
        return -((self.shift - value) // self.unit) - 1 if is_finite(value) else INF


class NotDiscrete(InputError):
    """A continuous variable cannot be eliminated."""


class IntegerProgram:
    """The rows and objectives of a problem, scaled to coprime integers, and its bounds.

    Missing bounds are derived where the constraints and objectives allow it without the loss of a
    nondominated point. The variables that still lack one are *open*.

    Continuous variables are eliminated or refused. Every variable keeps its index, but only
    ``solution`` gives the values of the problem's own variables. Besides the ``rows``, which
    always hold, a solution has to meet the ``indicators``.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._parts = parts = Elimination(
            problem.variables, problem.constraints, problem.objectives, problem.indicators
        )
        for _, _, row in parts.indicators:
            if inside := [i for i, _ in row.terms if i in parts.continuous]:
                raise InputError(
                    f"the indicator constraint {shown(row.name)} has the continuous variable "
                    f"{shown(problem.variables[inside[0]].name)}; give all its variables finite "
                    "bounds, or declare them integer"
                )
        if parts.continuous:
            in_objectives = parts.continuous & {i for f in parts.objectives for i, _ in f.terms}
            name = problem.variables[min(in_objectives or parts.continuous)].name
            raise NotDiscrete(
                f"the variable {shown(name)} is continuous, so the front may be infinite and "
                "Algorithm 2 would not end; call nondominated_set, or declare it integer"
            )
        self.rows = [whole_row(row) for row in parts.constraints]
        self.indicators = [x._replace(row=whole_row(x.row)) for x in parts.indicators]
        self.costs = [_whole_cost(objective) for objective in parts.objectives]
        self.lower: list[Any] = [steps_above(variable.lower) for variable in parts.variables]
        self.upper: list[Any] = [steps_below(variable.upper) for variable in parts.variables]
        self._derive_bounds()
        if not self.is_contradictory:
            self.in_trial_box()._require_range()

    def within(self, lower: list[Any], upper: list[Any]) -> "IntegerProgram":
        """The program with other bounds."""
        program = copy.copy(self)
        program.lower, program.upper = lower, upper
        program.is_contradictory = program._has_contradiction()
        return program

    def emptied(self) -> "IntegerProgram":
        """The program with bounds that admit nothing, for one that is proved infeasible."""
        return self.within([1] * len(self.lower), [0] * len(self.upper))

    def with_rows(self, rows: list[Constraint]) -> "IntegerProgram":
        """The program with further rows, and the bounds that follow from them."""
        program = self.within(self.lower.copy(), self.upper.copy())
        program.rows = self.rows + rows
        program._derive_bounds()
        return program

    def capped(self, caps: Sequence[Any]) -> "IntegerProgram":
        """The program with a cap on the activity of each cost."""
        pairs = zip(self.costs, caps, strict=True)
        rows = [Constraint("", cost.terms, -INF, cap) for cost, cap in pairs if cap < INF]
        return self.with_rows(rows) if rows else self

    def in_trial_box(self) -> "IntegerProgram":
        """The program in a box where solutions are likely to be. Nothing may rest on it.

        It is a power of ten well above every number of the problem, if the solver's range allows.
        """
        if not (indices := self.open_variables()):
            return self
        rows = self.all_rows()
        numbers = [*self.lower, *self.upper, *(side for _, side in inequalities(rows))]
        numbers += [c for row in rows for _, c in row.terms]
        largest = max((abs(x) for x in numbers if is_finite(x)), default=0)
        box, widest = 1, self.widest_box()
        while box < max(SMALLEST_BOX, 1000 * largest) and 10 * box <= widest:
            box *= 10
        lower, upper = self.lower.copy(), self.upper.copy()
        for i in indices:
            low, high = lower[i], upper[i]
            lower[i] = low if is_finite(low) else min(high, 0) - box
            upper[i] = high if is_finite(high) else max(low, 0) + box
        return self.within(lower, upper)

    def solution(self, values: Sequence[int]) -> Point:
        """The solution of the problem that a solution of this program stands for."""
        return self._parts.solution(values)

    def trial_bounds(self) -> tuple[tuple[str, Value, Value], ...]:
        """The name and the trial bounds of each open variable, in the problem's own units.

        They are part of the digest of a checkpoint that rests on them, so they must not change.
        """
        box = self.in_trial_box()
        steps = ((i, self._parts.steps.get(i, 1)) for i in self.open_variables())
        return tuple(
            (self._parts.variables[i].name, reduced(s * box.lower[i]), reduced(s * box.upper[i]))
            for i, s in steps
        )

    @property
    def fits(self) -> bool:
        """Whether no sum leaves the range of CP-SAT. The bounds must be finite."""
        return all(self.magnitude(terms) < LARGEST_SUM for _, terms in self._sums())

    @property
    def is_wide(self) -> bool:
        """Whether some bound is large or infinite."""
        return any(abs(bound) > SMALLEST_BOX for bound in (*self.lower, *self.upper))

    def _has_contradiction(self) -> bool:
        """Whether the bounds of a variable or of a row alone show that there is no solution."""
        if any(low > high for low, high in zip(self.lower, self.upper, strict=True)):
            return True
        spans = ((row, *self.span(row.terms)) for row in self.rows)
        return any(max(row.lower, low) > min(row.upper, high) for row, low, high in spans)

    def span(self, terms: Terms) -> tuple[Any, Any]:
        """The least and the largest activity within the bounds."""
        least = _ends(terms, self.lower, self.upper)
        most = _ends(terms, self.upper, self.lower)
        return (-INF if None in least else sum(least)), (INF if None in most else sum(most))

    def magnitude(self, terms: Terms) -> int:
        """A bound on every partial sum, and on every coefficient."""
        return sum(abs(c) * max(1, -self.lower[i], self.upper[i]) for i, c in terms)

    def widest_box(self) -> int:
        """A bound for all variables under which no sum leaves the solver's range."""
        forms = [row.terms for row in self.all_rows()] + [cost.terms for cost in self.costs]
        weight: int = max(1, len(self.lower), *(sum(abs(c) for _, c in terms) for terms in forms))
        return max(1, LARGEST_SUM // (4 * weight))

    def open_variables(self) -> list[int]:
        """The indices of the variables that lack a bound."""
        bounds = enumerate(zip(self.lower, self.upper, strict=True))
        return [i for i, (low, high) in bounds if low == -INF or high == INF]

    def all_rows(self) -> list[Constraint]:
        """The rows, and those of the indicators."""
        return self.rows + [indicator.row for indicator in self.indicators]

    def _derive_bounds(self) -> None:
        if self.is_wide:
            self._propagate()
            if self._bound_by_cases():
                self._propagate()
            self._cut_off_useless_values()
            self._propagate()
        self.is_contradictory = self._has_contradiction()

    def _propagate(self) -> None:
        """Tighten the bounds by single rows, for as long as that makes an infinite one finite."""
        sides = inequalities(self.rows)
        rows_of: list[list[int]] = [[] for _ in self.lower]
        for place, (terms, _) in enumerate(sides):
            for i, _ in terms:
                rows_of[i].append(place)
        queue = deque(range(len(sides)))
        waiting = set(queue)
        for _ in range(_VISITS_OF_A_ROW * len(queue)):
            if not queue:
                break
            waiting.remove(place := queue.popleft())
            for i in self._tighten(*sides[place]):
                queue.extend(other for other in rows_of[i] if other not in waiting)
                waiting.update(rows_of[i])

    def _tighten(self, terms: Terms, side: int) -> list[int]:
        """Apply one row, and return the variables that got a bound where they had none."""
        least = _ends(terms, self.lower, self.upper)
        missing, slack = least.count(None), side - sum(filter(None, least))
        bounded = []
        for (i, c), own in zip(terms, least, strict=True):
            if missing == (own is None):
                most = (slack + (own or 0)) // abs(c)
                if (self.upper[i] if c > 0 else -self.lower[i]) == INF:
                    bounded.append(i)
                if c > 0:
                    self.upper[i] = min(self.upper[i], most)
                else:
                    self.lower[i] = max(self.lower[i], -most)
        return bounded

    def _bound_by_cases(self) -> bool:
        """Keep the bounds that follow from both values of a switch. Say if there was a switch."""
        cases: dict[int, tuple[list[Constraint], list[Constraint]]] = {}
        for switch, value, row in self.indicators:
            cases.setdefault(switch, ([], []))[value].append(row)
        for both in filter(all, cases.values()):
            indices = {i for rows in both for row in rows for i, _ in row.terms}
            before = [(i, self.lower[i], self.upper[i]) for i in indices]
            for terms, side in inequalities(both[0]):
                self._tighten(terms, side)
            first = [(i, self.lower[i], self.upper[i]) for i in indices]
            for i, low, high in before:
                self.lower[i], self.upper[i] = low, high
            for terms, side in inequalities(both[1]):
                self._tighten(terms, side)
            for i, low, high in first:
                self.lower[i], self.upper[i] = min(low, self.lower[i]), max(high, self.upper[i])
        return bool(cases)

    def _cut_off_useless_values(self) -> None:
        """Bound x_i where raising it helps no objective, and no row beyond some value.

        A solution past that value stays feasible, and gets no worse, when x_i is set back to it.
        """
        helpful = {(i, c < 0) for cost in self.costs for i, c in cost.terms}
        needed: dict[tuple[int, bool], Any] = {}
        for terms, side in inequalities(self.all_rows()):
            least = _ends(negated(terms), self.lower, self.upper)
            missing, excess = least.count(None), -sum(filter(None, least)) - side
            for (i, c), own in zip(terms, least, strict=True):
                enough = -(-(excess + (own or 0)) // abs(c)) if missing == (own is None) else INF
                needed[i, c < 0] = max(needed.get((i, c < 0), -INF), enough)
        for i in self.open_variables():
            if self.upper[i] == INF and (i, True) not in helpful:
                self.upper[i] = max(needed.get((i, True), 0), self.lower[i])
            if self.lower[i] == -INF and (i, False) not in helpful:
                self.lower[i] = min(-needed.get((i, False), 0), self.upper[i])

    def _sums(self) -> list[tuple[str, Terms]]:
        sums = [(f"the constraint {shown(row.name)}", row.terms) for row in self.all_rows()]
        for objective, cost in zip(self.problem.objectives, self.costs, strict=True):
            sums.append((f"the objective {shown(objective.name)}", cost.terms))
        if self.problem._cp_sat is None:
            sums.append(("the sum of all variables", tuple((i, 1) for i in range(len(self.lower)))))
        return sums

    def _require_range(self) -> None:
        for what, terms in self._sums():
            if (size := self.magnitude(terms)) >= LARGEST_SUM:
                reach = f"{Decimal(size):.1e}".replace("+", "")
                raise LimitError(
                    f"{what} is beyond the range of CP-SAT: in whole numbers it can reach about "
                    f"{reach}, and the limit is 2^61 = 2.3e18; tighten the "
                    f"bounds, or round the coefficients with {WAY_OUT}"
                )


def _ends(terms: Terms, rising: list[Any], falling: list[Any]) -> list[Any]:
    """Each term at the bound that its sign selects, or ``None`` where that is infinite."""
    return [
        None if isinstance(end := rising[i] if c > 0 else falling[i], float) else c * end
        for i, c in terms
    ]


def _whole_cost(objective: Objective) -> Cost:
    terms, unit = coprime(objective.terms)
    if objective.sense == "max":
        return Cost(negated(terms), -objective.constant, unit)
    return Cost(terms, objective.constant, unit)
