"""A linear program in floats. It proposes bases, and proves what a bound on its errors allows."""

from collections.abc import Callable, Sequence
from concurrent.futures import wait
from functools import cached_property
from itertools import chain, pairwise, starmap
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.extras import OrTools, has_ortools
from tropmono.arrays.values import Value
from tropmono.kernel.fronts import error_bounds, revised
from tropmono.kernel.fronts.revised import (
    BASIC,
    FREE,
    LOWER,
    OPTIMAL,
    UNFINISHED,
    UPPER,
    Floats,
    Model,
    Sparse,
    State,
)
from tropmono.kernel.jit import POLL_SECONDS, in_background, run_stoppably
from tropmono.polyhedra.hull import in_floats
from tropmono.polyhedra.simplex import LARGEST, Prices

_MOST_DENSE_ROWS = 1000
# About so many operations run in this thread, before a solve moves to one that can be stopped.
_SHORT_WORK = 200_000_000
# Without preprocessing, each solve starts from the basis of the one before.
_GLOP_SETTINGS = "use_preprocessing: false  use_scaling: false"
_STATUSES = np.array([FREE, LOWER, UPPER, LOWER, BASIC], np.int8)  # By GLOP's numbers.
_NEVER = np.zeros(1, np.uint8)


class Guide:
    """It follows a ``Simplex``, whose numbers must all be less than 2^400."""

    _has_inverse = True

    def __init__(
        self,
        rows: Sequence[dict[int, int]],
        goals: Sequence[dict[int, int]],
        lower: Sequence[Value],
        upper: Sequence[Value],
        pulse: Callable[[], object],
    ) -> None:
        self._pulse = pulse
        m, n, size = len(rows), len(lower) - len(rows), len(lower)
        forms = [*(row | {n + i: -1} for i, row in enumerate(rows)), *goals]
        down = np.repeat(np.arange(len(forms)), list(map(len, forms)))
        across = np.fromiter(chain.from_iterable(forms), np.intp)
        entries = np.fromiter(chain.from_iterable(form.values() for form in forms), float)
        self._whole = _sparse(down, across, entries, len(forms))
        self.lower, self.upper = (np.array([*map(_float, ends)]) for ends in (lower, upper))

        inner, aimed = (down < m) & (across < n), down >= m
        i, j, a = down[inner], across[inner], entries[inner]
        self._units = units = _units(n + i, j, a, np.array([self.lower, self.upper]))
        a = a * units[j] / units[n + i]
        costs = np.zeros((len(goals), n))
        costs[down[aimed] - m, across[aimed]] = entries[aimed] * units[across[aimed]]
        bounds = self.lower / units, self.upper / units
        self._model = Model(_sparse(i, j, a, m), _sparse(j, i, a, n), costs, *bounds)
        self._state = State(
            np.zeros(size, np.int8),
            np.zeros(m, np.uint32),
            np.zeros(m, np.uint32),
            np.zeros((m, m) if self._has_inverse else (0, 0)),
            np.zeros(2, np.int64),
            *(np.zeros(length) for length in (size, m, *[size] * 6, m)),
        )
        self._sums = np.zeros((4, size + len(goals)))
        self._quick_steps = _SHORT_WORK // (m * m + len(entries) + 10 * size)

    @property
    def status(self) -> bytes:
        """The basis that was reached."""
        return self._state.status.tobytes()

    @property
    def x(self) -> Floats:
        """Its values."""
        return self._state.x * self._units

    def start_from(self, status: bytes) -> None:
        """Take up a basis."""
        self._state.status[:] = np.frombuffer(status, np.int8)
        self._state.counts[0] = 1 << 60

    def bound(self, j: int, lower: Value, upper: Value) -> None:
        """Give a variable other bounds."""
        self.lower[j], self.upper[j] = ends = _float(lower), _float(upper)
        unit = self._units.item(j)
        self._model.lower[j], self._model.upper[j] = ends[0] / unit, ends[1] / unit

    def solve(self, levels: Floats) -> bool:
        """Minimize these weightings of the goals in turn, and say if that seemed to succeed."""
        arguments, most = (self._model, self._state, levels), 1000 + 20 * len(self.lower)
        if not getattr(revised.solve, "overloads", True):  # A limit holds while it compiles.
            compiling = in_background(revised.solve, *arguments, 0, _NEVER)
            while not wait([compiling], POLL_SECONDS).done:
                self._pulse()
        verdict: int = revised.solve(*arguments, min(most, self._quick_steps), _NEVER)
        if verdict == UNFINISHED and self._quick_steps < most:
            verdict = run_stoppably(revised.solve, *arguments, most, tick=self._pulse)
        return verdict == OPTIMAL

    def is_below(self, weights: Sequence[int], floor: int) -> bool:
        """Whether a weighted sum of the goals seems to be less than a number."""
        *w, b = in_floats([*weights, floor])
        goals = self._model.goals
        value = float(w @ goals @ self._state.x[: goals.shape[1]])
        return value < b - 1e-11 * abs(b)

    def prices(self, exact: Prices) -> Floats:
        """Exact multipliers, in the form that ``doubtful`` takes."""
        m, d = len(self._state.basis), len(self._model.goals)
        numerators = list(chain.from_iterable(exact.numerators))
        top = max([exact.denominator, *map(abs, numerators)])
        prices = np.eye(d, m + d, m) * (exact.denominator / top)
        prices.T[exact.rows] = np.array([-y / top for y in numerators]).reshape(-1, d)
        return prices

    def doubtful(self, status: bytes, prices: Floats, weights: Floats) -> list[int]:
        """All variables whose reduced costs are not proved to keep them at their bounds."""
        sides = np.frombuffer(status, np.int8).copy()
        found: list[int] = error_bounds.doubtful(self._whole, prices, weights, sides, self._sums)
        return found

    def proved_bound(self, low: Floats, high: Floats) -> tuple[Floats, float]:
        """Multipliers y from the last solve, and a number below y (A x - s) on a whole box."""
        y = error_bounds.multipliers(self._state.y, self._units, low, high)
        return y, error_bounds.least(self._whole, y, low, high, self._sums)


class GlopGuide(Guide):
    """The same with the sparse factors of GLOP, for many rows. It keeps to its own basis."""

    _has_inverse = False

    @cached_property
    def _glop(self) -> tuple[Any, list[Any]]:
        """The solver, with its variables and then its rows."""
        glop = OrTools("linear_solver.pywraplp").Solver.CreateSolver("GLOP")
        glop.SetSolverSpecificParametersAsString(_GLOP_SETTINGS)
        (starts, places, entries), n = self._model.rows, self._model.goals.shape[1]
        ends = list(zip(self._model.lower.tolist(), self._model.upper.tolist(), strict=True))
        parts = [glop.NumVar(*pair, "") for pair in ends[:n]] + [
            *starmap(glop.Constraint, ends[n:])
        ]
        for row, (start, end) in zip(parts[n:], pairwise(starts), strict=True):
            self._pulse()
            for j, a in zip(places[start:end].tolist(), entries[start:end].tolist(), strict=True):
                row.SetCoefficient(parts[j], a)
        return glop, parts

    def bound(self, j: int, lower: Value, upper: Value) -> None:
        super().bound(j, lower, upper)
        self._glop[1][j].SetBounds(self._model.lower.item(j), self._model.upper.item(j))

    def solve(self, levels: Floats) -> bool:
        """After each level, what would worsen it is fixed for the rest of this solve."""
        parts, state, model = self._glop[1], self._state, self._model
        is_free, locked = model.lower < model.upper, np.zeros(0, np.intp)
        sides = state.status[locked]
        for cost in levels @ model.goals:
            if not (is_solved := self._solved(cost / np.abs(cost).max(initial=1e-300))):
                break
            found = _STATUSES[[part.basis_status() for part in parts]]
            found[locked] = np.where(found[locked] == BASIC, BASIC, sides)
            state.status[:] = found
            is_open = is_free & (state.status != BASIC)
            worse = np.flatnonzero(is_open & (np.abs(state.reduced) > 1e-9))
            if len(levels) == 1 or len(worse) == is_open.sum():
                break
            ends = np.where(state.status == UPPER, model.upper, model.lower)[worse]
            for j, end in zip(worse.tolist(), ends.tolist(), strict=True):
                parts[j].SetBounds(end, end)
            is_free[worse], locked = False, np.append(locked, worse)
            sides = np.append(sides, found[worse])
        for j in locked.tolist():
            parts[j].SetBounds(model.lower.item(j), model.upper.item(j))
        return is_solved

    def _solved(self, cost: Floats) -> bool:
        (glop, parts), state, n = self._glop, self._state, len(cost)
        objective = glop.Objective()
        objective.Clear()
        for j in np.flatnonzero(cost).tolist():
            objective.SetCoefficient(parts[j], cost.item(j))
        try:
            if run_stoppably(lambda _: glop.Solve(), tick=self._pulse) != glop.OPTIMAL:
                return False
        except BaseException:
            glop.InterruptSolve()
            raise
        answer = OrTools("linear_solver.linear_solver_pb2").MPSolutionResponse()
        glop.FillSolutionResponseProto(answer)
        state.x[:n], state.y[:] = answer.variable_value, answer.dual_value
        state.reduced[:n], state.reduced[n:] = answer.reduced_cost, state.y
        return True


def guide_for(rows: int) -> type[Guide]:
    """The kind that is quicker for so many rows."""
    return GlopGuide if rows > _MOST_DENSE_ROWS and has_ortools() else Guide


def _float(bound: Value) -> float:
    return bound if isinstance(bound, float) else float(max(-LARGEST, min(bound, LARGEST)))


def _sparse(down: NDArray[Any], across: NDArray[Any], entries: Floats, count: int) -> Sparse:
    order = np.argsort(down, kind="stable")
    starts = np.searchsorted(down[order], np.arange(count + 1))
    return Sparse(starts.astype(np.uint32), across[order].astype(np.uint32), entries[order])


def _units(sums: NDArray[Any], terms: NDArray[Any], entries: Floats, bounds: Floats) -> Floats:
    """A power of two for each variable, in which the entries and the bounds are near 1."""
    logs, sizes = np.zeros(bounds.shape[1]), np.log2(abs(entries))
    for own, other, sign in [(sums, terms, 1), (terms, sums, -1)] * 4:
        counts = np.bincount(own, minlength=len(logs))
        totals = np.bincount(own, logs[other] + sign * sizes, len(logs))
        logs = np.where(counts, totals / np.maximum(counts, 1), logs)
    side, j = np.nonzero(np.isfinite(bounds) & (bounds != 0))
    shift = np.median(np.log2(abs(bounds[side, j])) - logs[j]) if len(j) else 0
    return np.exp2(np.round(logs + shift).clip(-250, 250))
