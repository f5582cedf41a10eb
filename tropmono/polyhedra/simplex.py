"""Linear programs in rational numbers. Floats propose a basis, and integers decide.

The variables are x and then the sums s = A x of the rows. A basis that fails its check is repaired
by exact pivots under Bland's rule, which also solve small programs alone.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import repeat
from math import lcm
from operator import mul
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from tropmono.arrays.values import INF, Point, Value, is_finite
from tropmono.kernel import is_loaded
from tropmono.polyhedra.hull import Vector, dot, in_floats, primitive

if TYPE_CHECKING:
    from tropmono.polyhedra.guide import Guide

# Nonzero integer coefficients by variable.
Form: TypeAlias = dict[int, int]

# The status of a basis has one of these bytes for each variable, as in the kernel.
_BASIC, _LOWER, _UPPER, _FREE = 0, 1, 255, 2
_DIRECTIONS = {_LOWER: (1,), _UPPER: (-1,), _FREE: (1, -1)}
# Exact pivots on so many entries in all take about as long as loading the kernel.
_WORK_WITHOUT_FLOATS = 300_000
_WORK_OF_A_PIVOT = 300
# The guide holds a dense inverse, and bounds its errors only for numbers that are not too long.
MOST_ROWS, LARGEST = 5000, 2**400
# Bases are remembered up to about this many numbers in all.
_MOST_REMEMBERED = 5_000_000


class Values(NamedTuple):
    """A numerator for each variable that is not zero, and their positive denominator."""

    numerators: Form
    denominator: int

    def image(self, forms: Iterable[Form]) -> Vector:
        """The values of some forms, as a homogeneous point."""
        return primitive([*(_value(form, self.numerators) for form in forms), self.denominator])

    def point(self, length: int) -> Point:
        """The values of the first variables."""
        values: list[Value] = [0] * length
        for j, x in self.numerators.items():
            if j < length:
                is_whole = not x % self.denominator
                values[j] = x // self.denominator if is_whole else Fraction(x, self.denominator)
        return tuple(values)


class Simplex:
    """Minimize weighted sums of some goals, each from the basis of the one before.

    ``lower`` and ``upper`` hold the bounds of x and then of s. Among the optima, the weightings in
    ``ties`` are minimized in turn. ``pulse`` is called often, and may raise to stop a solve.
    """

    _exact_work = 0  # Of all programs that floats could have helped, since small ones add up.

    def __init__(
        self,
        rows: Sequence[Form],
        goals: Sequence[Form],
        lower: Sequence[Value],
        upper: Sequence[Value],
        pulse: Callable[[], object],
        *,
        floats: bool = True,
    ) -> None:
        self.rows, self.goals, self.pulse = rows, goals, pulse
        self.lower: list[Any] = list(lower)
        self.upper: list[Any] = list(upper)
        self.n = len(lower) - len(rows)
        self.columns: list[Form] = [{} for _ in range(self.n)] + [{i: -1} for i in range(len(rows))]
        for i, row in enumerate(rows):
            for j, a in row.items():
                self.columns[j][i] = a
        self.ties: Sequence[Vector] = ()
        self.pivots = 0
        self._status = bytes([*map(self.resting, range(self.n)), *[_BASIC] * len(rows)])
        self._bases: dict[bytes, Basis] = {}
        self._guide: Guide | None = None
        self._tied: tuple[object, Any] = (None, None)
        self._size = sum(map(len, (*rows, *goals))) + len(lower) + _WORK_OF_A_PIVOT
        numbers: list[Any] = [
            *lower,
            *upper,
            *(max(map(abs, f.values())) for f in (*rows, *goals) if f),
        ]
        self._fits_floats = floats and all(abs(x) < LARGEST for x in numbers if is_finite(x))

    @property
    def guide(self) -> "Guide | None":
        """The program in floats, once it pays."""
        if self._guide is None and self._fits_floats:
            work = max(Simplex._exact_work, 2 * len(self.rows) * self._size)
            if work > _WORK_WITHOUT_FLOATS or is_loaded("fronts.revised"):
                from tropmono.polyhedra.guide import guide_for

                kind = guide_for(len(self.rows))
                self._guide = kind(self.rows, self.goals, self.lower, self.upper, self.pulse)
                self._guide.start_from(self._status)
        return self._guide

    def bound(self, j: int, lower: Value, upper: Value) -> None:
        """Give a variable other bounds, which are infinite where the old ones were."""
        if (lower, upper) != (self.lower[j], self.upper[j]):
            self.lower[j], self.upper[j] = lower, upper
            self._bases.clear()
            if self._guide is not None:
                self._guide.bound(j, lower, upper)

    def aim(self, goals: Sequence[Form]) -> None:
        """Go on from the same basis with as many other goals."""
        self.goals, self._guide = goals, None
        self._fits_floats &= all(abs(c) < LARGEST for goal in goals for c in goal.values())
        self._bases.clear()

    def minimize(self, weights: Vector, floor: int | None = None) -> "Basis | Values | None":
        """An optimal basis, a ray with the denominator 0, or ``None`` if there is no solution.

        Ties are broken only if the minimum is below ``floor``, where one is given.
        """
        self.pulse()
        guide, basis, floats = self.guide, None, None
        levels = (weights,) if floor is not None else (weights, *self.ties)
        if guide is not None:
            floats = self._floats(weights)
            guide.solve(floats[: len(levels)])
            if floor is not None and guide.is_below(weights, floor):
                levels, floor = (weights, *self.ties), None
                guide.solve(floats)
            basis = self._basis(guide.status)
        basis = basis or self._basis(self._status)
        assert basis is not None
        while isinstance(answer := self._pivoted(basis, levels, floats), bytes):
            self.pulse()
            self.pivots += 1
            Simplex._exact_work += self._size * self._fits_floats
            self._status = answer
            if guide is None and self.guide is not None:
                return self.minimize(weights, floor)
            basis = self._basis(answer)
            assert basis is not None
        self._status = basis.status
        if guide is not None and guide.status != basis.status:
            guide.start_from(basis.status)
        if floor is not None and answer is basis and dot((*weights, -floor), basis.image) < 0:
            return self.minimize(weights)
        return answer

    def _floats(self, weights: Vector) -> Any:
        if self._tied[0] is not self.ties:
            self._tied = self.ties, np.array([*map(in_floats, (weights, *self.ties))])
        self._tied[1][0] = in_floats(weights)
        return self._tied[1]

    def resting(self, j: int) -> int:
        """The status of a variable that has never been basic."""
        return _LOWER if self.lower[j] > -INF else _UPPER if self.upper[j] < INF else _FREE

    def _basis(self, status: bytes) -> "Basis | None":
        if status not in self._bases:
            size = len(self.lower) + len(self.rows) * len(self.goals)
            if len(self._bases) * size > _MOST_REMEMBERED:
                self._bases.clear()
            try:
                self._bases[status] = Basis(self, status)
            except ZeroDivisionError:
                return None
        return self._bases[status]

    def _pivoted(
        self, basis: "Basis", levels: Sequence[Vector], floats: Any
    ) -> "bytes | Basis | Values | None":
        """The status of the next basis, or else the answer.

        While a variable is out of bounds, the first such is the goal, and no other goes out.
        """
        candidates: Iterable[int] = (j for j, side in enumerate(basis.status) if side)
        if basis.violations:
            j, sign = next(iter(basis.violations.items()))
            goal = {j: 1} if j < self.n else self.rows[j - self.n]
            prices, levels = basis.priced([goal]), [(sign,)]
        else:
            prices = basis.prices
            if self._guide is not None:
                candidates = self._guide.doubtful(basis.status, basis.float_prices, floats[0])
        for j in candidates:
            if self.lower[j] != self.upper[j]:
                slope = prices.slope(j, self.columns[j], levels)
                for direction in _DIRECTIONS[basis.status[j]]:
                    if slope * direction < 0:
                        return self._moved(basis, j, direction)
        return None if basis.violations else basis

    def _moved(self, basis: "Basis", entering: int, direction: int) -> bytes | Values:
        rates = basis.completed({entering: direction}, 1).numerators
        x, denominator = basis.values
        first, stops = next(iter(basis.violations), None), []
        for j, rate in rates.items():
            excess = basis.violations.get(j, 0)
            side = _UPPER if (excess or rate) > 0 else _LOWER
            bound = self.upper[j] if side == _UPPER else self.lower[j]
            if is_finite(bound) and (not excess or j == first):
                stops.append((Fraction(bound * denominator - x.get(j, 0), rate), j, side))
        if not stops:
            return Values(rates, 0)
        _, leaving, side = min(stops)
        status = bytearray(basis.status)
        status[entering] = _BASIC
        status[leaving] = _LOWER if self.lower[leaving] == self.upper[leaving] else side
        return bytes(status)


class Prices:
    """For each goal the numerators of the multipliers of some rows, and their denominator."""

    def __init__(
        self, goals: Sequence[Form], rows: list[int], numerators: list[Vector], denominator: int
    ) -> None:
        self._goals, self.rows = goals, rows
        self.numerators, self.denominator = numerators, denominator
        self._weighted: dict[Vector, Form] = {}

    def weighted(self, weights: Vector) -> Form:
        """The numerators for a weighted sum of the goals."""
        if weights not in self._weighted:
            sums = [dot(weights, y) for y in self.numerators]
            self._weighted[weights] = dict(zip(self.rows, sums, strict=True))
        return self._weighted[weights]

    def slope(self, j: int, column: Form, levels: Sequence[Vector]) -> int:
        """A positive multiple of the rate of the first level that moves with a variable."""
        costs = [goal.get(j, 0) for goal in self._goals]
        for level in levels:
            if slope := self.denominator * dot(level, costs) - _value(column, self.weighted(level)):
                break
        return int(slope)


class Basis:
    """A choice of basic variables, with its exact values.

    ``violations`` has 1 for a variable above its bounds and -1 for one below, in their order. A
    status that is singular, or puts a variable at a bound that it lacks, is ``ZeroDivisionError``.
    """

    def __init__(self, program: Simplex, status: bytes) -> None:
        self._program, self.status = program, status
        lower, upper, n = program.lower, program.upper, program.n
        basic = np.flatnonzero(np.frombuffer(status, np.int8) == _BASIC).tolist()
        self._basic = dict.fromkeys(j for j in basic if j < n)
        self._tight = dict.fromkeys(i for i, side in enumerate(status[n:]) if side)
        resting = {
            j: value
            for j, side in enumerate(status)
            if (value := lower[j] if side == _LOWER else upper[j] if side == _UPPER else 0)
        }
        free = (j for j, side in enumerate(status) if side == _FREE) if _FREE in status else ()
        is_placed = float not in map(type, resting.values()) and all(
            program.resting(j) == _FREE for j in free
        )
        if not is_placed or len(self._basic) != len(self._tight):
            raise ZeroDivisionError
        unit = lcm(*{value.denominator for value in resting.values()})
        whole = {j: x.numerator * (unit // x.denominator) for j, x in resting.items()}
        self.values = x, denominator = self.completed(whole, unit)
        self.violations = {
            j: excess
            for j in basic
            if (excess := _excess(x.get(j, 0), denominator, lower[j], upper[j]))
        }

    def completed(self, resting: Form, unit: int) -> Values:
        """The values of all variables, if those outside the basis are ``resting / unit``."""
        from tropmono.polyhedra.equations import solved  # It loads FLINT.

        program, rows = self._program, self._program.rows
        sums = [0] * len(rows)
        for j, x in resting.items():
            for i, a in program.columns[j].items():
                sums[i] += a * x
        tight = [rows[i] for i in self._tight]
        solution, scale = solved(tight, self._basic, [[-sums[i]] for i in self._tight])
        basic = {j: x for j, (x,) in zip(self._basic, solution, strict=True) if x}
        values = {j: x * scale for j, x in resting.items()} | basic
        for i, row in enumerate(rows):
            if i not in self._tight and (x := sums[i] * scale + _value(row, basic)):
                values[program.n + i] = x
        return Values(values, unit * scale)

    def priced(self, goals: Sequence[Form]) -> Prices:
        """The multipliers that give the basic variables the reduced cost 0."""
        from tropmono.polyhedra.equations import solved

        self._program.pulse()  # A dense basis takes seconds for its values, and again for these.
        columns = [self._program.columns[j] for j in self._basic]
        costs = [[goal.get(j, 0) for goal in goals] for j in self._basic]
        return Prices(goals, list(self._tight), *solved(columns, self._tight, costs))

    @cached_property
    def prices(self) -> Prices:
        """Those for the goals of the program."""
        return self.priced(self._program.goals)

    @cached_property
    def float_prices(self) -> Any:
        """The same for the guide."""
        assert self._program.guide is not None
        return self._program.guide.prices(self.prices)

    @cached_property
    def image(self) -> Vector:
        """The values of the goals, as a homogeneous point."""
        return self.values.image(self._program.goals)


def _value(form: Form, x: Form) -> int:
    """The product of two sparse vectors, by a pass over the shorter one."""
    if len(form) < len(x):
        form, x = x, form
    return sum(map(mul, x.values(), map(form.get, x, repeat(0))))


def _excess(x: int, denominator: int, lower: Any, upper: Any) -> int:
    if type(lower) is not float and x * lower.denominator < lower.numerator * denominator:
        return -1
    return type(upper) is not float and x * upper.denominator > upper.numerator * denominator
