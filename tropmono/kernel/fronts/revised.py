"""The revised simplex method in floats, which proposes bases for ``polyhedra/simplex.py``.

The variables are x and then s, with A x - s = 0, and each lies between bounds that may be infinite.
The dual method reaches a vertex, and the primal one minimizes a list of costs in turn. Both price
with Devex weights, and the inverse of the basis is dense. Nothing here is trusted.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tropmono.kernel.jit import compiled, inlined
from tropmono.kernel.lanes import is_set

Floats = NDArray[np.float64]
Indices = NDArray[np.uint32]

# A variable is basic, at a bound from which it can move with this sign, or free and zero.
BASIC, LOWER, UPPER, FREE = 0, 1, -1, 2
OPTIMAL, INFEASIBLE, UNBOUNDED, UNFINISHED = range(4)

_TINY, _LEAST_PIVOT, _NOISE = 1e-9, 1e-8, 1e-7
# After so many steps of length zero, the bounds of the basic variables give way a little.
_PATIENCE = 12


class Sparse(NamedTuple):
    """A matrix by rows."""

    starts: Indices
    places: Indices
    entries: Floats


class Model(NamedTuple):
    """A and its transpose, the costs of x, and the bounds. All are scaled to be near 1."""

    rows: Sparse
    columns: Sparse
    goals: Floats
    lower: Floats
    upper: Floats


class State(NamedTuple):
    """``low`` and ``high`` are the bounds as they have given way. ``counts`` has the steps since
    the inverse was made, and those that are left. ``places`` and the last five are room for work.
    """

    status: NDArray[np.int8]
    basis: Indices
    places: Indices
    inverse: Floats
    counts: NDArray[np.int64]
    x: Floats
    y: Floats
    low: Floats
    high: Floats
    cost: Floats
    reduced: Floats
    weights: Floats
    row: Floats
    column: Floats


@compiled
def solve(model: Model, state: State, levels: Floats, steps: int, stop: NDArray[np.uint8]) -> int:
    """Minimize each weighting of the goals among the optima of those before it.

    The multipliers ``y`` are those of the last level that was needed, or refute the rows.
    """
    state.counts[1] = steps
    for attempt in range(4):
        for j in range(len(state.x)):
            state.low[j], state.high[j], state.weights[j] = model.lower[j], model.upper[j], 1
        _refresh(model, state)
        if _worst_row(state) >= 0:
            _aim(model, state, levels[0])
            verdict = _dual(model, state, stop)
            if verdict != OPTIMAL:
                return verdict
        elif attempt:
            break
        for level in levels:
            _aim(model, state, level)
            verdict = _primal(model, state, stop)
            if verdict != OPTIMAL:
                return verdict
            if not _lock(state):
                break
        if not _has_given_way(model, state):
            break
    for i in range(len(state.y)):
        state.y[i] = state.reduced[model.goals.shape[1] + i]
    return OPTIMAL


@compiled
def _refresh(model: Model, state: State) -> None:
    """Compute the values anew, and before them the inverse if it is old."""
    m, n = len(state.basis), model.goals.shape[1]
    if _is_old(state):
        _invert(model, state)
    for j in range(n + m):
        side = state.status[j]
        state.x[j] = state.low[j] if side == LOWER else state.high[j] if side == UPPER else 0
    for i in range(m):
        state.column[i] = state.x[n + i]
    for j in range(n):
        _add_row(model.columns, j, -state.x[j], state.column)
    count = _gather(state.column, state.places)
    for r in range(m):
        total = 0.0
        for k in range(count):
            total += state.inverse[r, state.places[k]] * state.column[state.places[k]]
        state.x[state.basis[r]] = total


@inlined
def _gather(vector: Floats, places: Indices) -> int:
    """List the places of the entries, and count them. Noise becomes 0."""
    count = 0
    for i in range(len(vector)):
        vector[i] = vector[i] if abs(vector[i]) > 1e-14 else 0
        places[count] = i
        count += vector[i] != 0
    return count


@inlined
def _is_old(state: State) -> bool:
    return bool(state.counts[0] > 100 + 2 * len(state.basis))


@inlined
def _invert(model: Model, state: State) -> None:
    """From the basis of all s, bring in the basic x. One that does not fit goes to a bound."""
    m, n = len(state.basis), model.goals.shape[1]
    for r in range(m):
        state.basis[r] = n + r
        for i in range(m):
            state.inverse[r, i] = -1.0 if i == r else 0.0
    for j in range(n):
        if state.status[j] == BASIC:
            _column(model, state, j)
            best, largest = -1, 1e-11
            for r in range(m):
                if state.status[state.basis[r]] != BASIC and abs(state.column[r]) > largest:
                    best, largest = r, abs(state.column[r])
            if best >= 0:
                _exchange(state, best, j)
            else:
                has_lower, has_upper = model.lower[j] > -np.inf, model.upper[j] < np.inf
                state.status[j] = LOWER if has_lower else UPPER if has_upper else FREE
    for r in range(m):
        state.status[state.basis[r]] = BASIC
    state.counts[0] = 0


@inlined
def _add_row(matrix: Sparse, i: int, factor: float, target: Floats) -> None:
    if factor:
        for k in range(matrix.starts[i], matrix.starts[i + 1]):
            target[matrix.places[k]] += factor * matrix.entries[k]


@inlined
def _subtract_rows(model: Model, y: Floats, target: Floats) -> None:
    n = model.goals.shape[1]
    for i in range(len(y)):
        _add_row(model.rows, i, -y[i], target)
        target[n + i] += y[i]


@inlined
def _column(model: Model, state: State, j: int) -> None:
    """How fast each basic variable falls as another rises."""
    n, columns = model.goals.shape[1], model.columns
    for r in range(len(state.basis)):
        total = -state.inverse[r, j - n] if j >= n else 0.0
        if j < n:
            for k in range(columns.starts[j], columns.starts[j + 1]):
                total += state.inverse[r, columns.places[k]] * columns.entries[k]
        state.column[r] = total


@inlined
def _row(model: Model, state: State, r: int) -> None:
    """How fast one basic variable rises with each other."""
    for j in range(len(state.row)):
        state.row[j] = 0
    _subtract_rows(model, state.inverse[r], state.row)


@inlined
def _exchange(state: State, r: int, j: int) -> None:
    pivots, scale = state.inverse[r], 1 / state.column[r]
    for i in range(len(pivots)):
        pivots[i] *= scale
    count = _gather(pivots, state.places)
    for other in range(len(pivots)):
        target, factor = state.inverse[other], state.column[other]
        if other == r or abs(factor) < 1e-14:
            continue
        if 8 * count > len(pivots):
            for i in range(len(pivots)):
                target[i] -= factor * pivots[i]
        else:
            for i in state.places[:count]:
                target[i] -= factor * pivots[i]
    state.basis[r] = j


@inlined
def _aim(model: Model, state: State, level: Floats) -> None:
    largest = 0.0
    for j in range(len(state.cost)):
        state.cost[j] = 0
    for g in range(len(level)):
        for j in range(model.goals.shape[1] if level[g] else 0):
            state.cost[j] += level[g] * model.goals[g, j]
    for j in range(len(state.cost)):
        largest = max(largest, abs(state.cost[j]))
    for j in range(len(state.cost) if largest else 0):
        state.cost[j] *= 1 / largest
    _price(model, state)


@compiled
def _price(model: Model, state: State) -> None:
    y = state.y
    for i in range(len(y)):
        y[i] = 0
    for r in range(len(y)):
        cost, row = state.cost[state.basis[r]], state.inverse[r]
        for i in range(len(y) if cost else 0):
            y[i] += cost * row[i]
    for j in range(len(state.cost)):
        state.reduced[j] = state.cost[j]
    _subtract_rows(model, y, state.reduced)


@inlined
def _noise(j: int, step: int) -> float:
    return _NOISE * (1 + (j * 40503 + step * 7919) * 2654435761 % 65521 / 65521)


@inlined
def _gain(state: State, j: int, rate: float) -> float:
    """The rate at which something rises as a variable moves the way it can, or else 0."""
    side = state.status[j]
    return 0.0 if state.low[j] == state.high[j] else abs(rate) if side == FREE else side * rate


@inlined
def _move(state: State, j: int, step: float) -> None:
    state.x[j] += step
    for r in range(len(state.basis)):
        state.x[state.basis[r]] -= step * state.column[r]


@compiled
def _step(model: Model, state: State, r: int, j: int, side: int) -> None:
    """Variable j enters, and that of row r goes to one side. ``row`` and ``column`` are ready."""
    leaving = state.basis[r]
    bound = state.low[leaving] if side == LOWER else state.high[leaving]
    _move(state, j, (state.x[leaving] - bound) / state.column[r])
    factor = state.reduced[j] / state.row[j]
    for k in range(len(state.row)):
        state.reduced[k] -= factor * state.row[k]
    state.x[leaving], state.status[j] = bound, BASIC
    state.status[leaving] = LOWER if model.lower[leaving] == model.upper[leaving] else side
    _exchange(state, r, j)
    state.counts[0] += 1
    if _is_old(state):
        _refresh(model, state)
        _price(model, state)


@inlined
def _goes_on(state: State, stop: NDArray[np.uint8]) -> bool:
    state.counts[1] -= 1
    return bool(state.counts[1] >= 0 and not is_set(stop))


@inlined
def _worst_row(state: State) -> int:
    """The row whose variable is furthest out of bounds for its weight, or -1."""
    worst, score = -1, 0.0
    for r, j in enumerate(state.basis):
        excess = max(state.low[j] - state.x[j], state.x[j] - state.high[j])
        if excess > 10 * _TINY * (1 + abs(state.x[j])) and excess**2 > score * state.weights[j]:
            worst, score = r, excess**2 / state.weights[j]
    return worst


@inlined
def _dual(model: Model, state: State, stop: NDArray[np.uint8]) -> int:
    """The costs are changed so that the basis is dual feasible, and has no ties."""
    row, reduced = state.row, state.reduced
    for j in range(len(row)):
        side = state.status[j]
        wanted = 0.0 if side == FREE else side * (abs(reduced[j]) + _noise(j, 0))
        state.cost[j] += wanted - reduced[j]
        reduced[j] = wanted
    while _goes_on(state, stop):
        r = _worst_row(state)
        if r < 0:
            return OPTIMAL
        side = LOWER if state.x[state.basis[r]] < state.low[state.basis[r]] else UPPER
        _row(model, state, r)
        limit, entering, largest = np.inf, -1, _LEAST_PIVOT
        for j in range(len(row)):  # Harris's test: the largest pivot among the nearly cheapest.
            size, cost = _gain(state, j, side * row[j]), abs(reduced[j]) + _TINY
            if size > _LEAST_PIVOT and cost < limit * size:
                limit = cost / size
        for j in range(len(row)):
            size = _gain(state, j, side * row[j])
            if size > largest and abs(reduced[j]) <= limit * size:
                entering, largest = j, size
        if entering < 0:
            for i in range(len(state.y)):
                state.y[i] = -side * state.inverse[r, i]
            return INFEASIBLE
        _column(model, state, entering)
        weights, column = state.weights, state.column
        scale = min(weights[state.basis[r]], 1e12) / column[r] ** 2
        for i, j in enumerate(state.basis):
            weights[j] = max(weights[j], scale * column[i] ** 2)
        weights[entering] = max(scale, 1)
        _step(model, state, r, entering, side)
    return UNFINISHED


@inlined
def _primal(model: Model, state: State, stop: NDArray[np.uint8]) -> int:
    weights, stalls = state.weights, 0
    for k in range(len(weights)):
        weights[k] = 1
    while _goes_on(state, stop):
        j, score = -1, 0.0
        for k in range(len(weights)):
            gain = _gain(state, k, -state.reduced[k])
            if gain > _TINY and gain * gain > score * weights[k]:
                j, score = k, gain * gain / weights[k]
        if j < 0:
            return OPTIMAL
        sign, span = (1 if state.reduced[j] < 0 else -1), state.high[j] - state.low[j]
        _column(model, state, j)
        r, length = _leaving(state, sign)
        if span <= length:
            if span == np.inf:
                return UNBOUNDED
            _move(state, j, sign * span)
            state.status[j] = -sign
            continue
        _row(model, state, r)
        scale = min(weights[j], 1e12) / (state.row[j] * state.row[j])
        weights[state.basis[r]] = 1
        for k in range(len(weights)):
            weights[k] = max(weights[k], scale * state.row[k] * state.row[k])
        _step(model, state, r, j, LOWER if sign * state.column[r] > 0 else UPPER)
        stalls = stalls + 1 if length < _TINY else 0
        if stalls == _PATIENCE:
            stalls = 0
            _give_way(state)
    return UNFINISHED


@inlined
def _leaving(state: State, sign: int) -> tuple[int, float]:
    """The row that stops the entering variable by Harris's test, and the length of the step."""
    limit, leaving, largest, length = np.inf, -1, _LEAST_PIVOT, np.inf
    for is_second in (False, True):
        for r in range(len(state.basis)):
            j, size = state.basis[r], abs(state.column[r])
            falls = sign * state.column[r] > 0
            room = max(0.0, state.x[j] - state.low[j] if falls else state.high[j] - state.x[j])
            if size > largest and room < np.inf:
                if not is_second:
                    limit = min(limit, (room + _TINY) / size)
                elif room <= limit * size:
                    leaving, largest, length = r, size, room / size
    return leaving, length


@inlined
def _give_way(state: State) -> None:
    for j in state.basis:
        if state.low[j] < state.high[j]:
            noise = _noise(j, state.counts[1]) * (1 + abs(state.x[j]))
            state.low[j] = min(state.low[j], state.x[j] - noise)
            state.high[j] = max(state.high[j], state.x[j] + noise)


@inlined
def _lock(state: State) -> bool:
    """Fix the variables that would worsen a level, and say whether any can still move."""
    has_ties = False
    for j in range(len(state.x)):
        if state.status[j] != BASIC and state.low[j] < state.high[j]:
            if abs(state.reduced[j]) > _TINY:
                state.low[j] = state.high[j] = state.x[j]
            else:
                has_ties = True
    return has_ties


@inlined
def _has_given_way(model: Model, state: State) -> bool:
    count = 0
    for j in range(len(state.x)):
        count += state.low[j] < model.lower[j] or state.high[j] > model.upper[j]
    return count > 0
