"""A problem with continuous variables in integers, and the way back to the user's terms."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from tropmono.arrays.values import Point, Value, is_finite, reduced
from tropmono.errors import LimitError
from tropmono.pareto.parts import coprime, steps_above, steps_below
from tropmono.pareto.problem import Problem
from tropmono.polyhedra.hull import Vector, dot, primitive
from tropmono.polyhedra.simplex import MOST_ROWS, Form, Simplex


class Scales:
    """Objective j is ``constants[j] + scales[j] * y[j]``, where y is minimized."""

    def __init__(self, constants: Sequence[Any], scales: Sequence[Any]) -> None:
        self.constants, self.scales = constants, scales
        *self._forward, self._unit = whole([*constants, *scales, 1])
        self._backward = whole([*(1 / Fraction(s) for s in scales), 1])

    def point(self, y: Vector) -> Point:
        """A homogeneous point as an outcome."""
        d, h = len(y) - 1, y[-1]
        terms = zip(self._forward, self._forward[d:], y, strict=False)
        return tuple(reduced(Fraction(c * h + s * x, self._unit * h)) for c, s, x in terms)

    def direction(self, y: Vector) -> Vector:
        """A direction among the outcomes."""
        return primitive([s * x for s, x in zip(self._forward[len(y) - 1 :], y, strict=False)])

    def weights(self, w: Vector) -> Vector:
        """Weights of y as those of the minimized objectives."""
        return tuple(abs(f) * x for f, x in zip(self._backward, w, strict=False))

    def facet(self, normal: Vector) -> tuple[Vector, int]:
        """An inequality as w and b with w z >= b, in coprime integers."""
        *w, offset = (f * x for f, x in zip(self._backward, normal, strict=True))
        b = dot(w, self._forward) - offset * self._unit
        *w, b = primitive([*(x * self._unit for x in w), b])
        return tuple(w), b


class Program:
    """Rows and goals with coprime coefficients. A row with one variable becomes its bounds.

    ``lower`` and ``upper`` hold the bounds of the variables and then of the rows.
    """

    def __init__(self, problem: Problem, pulse: Callable[[], object]) -> None:
        self.problem, self.pulse, self.n = problem, pulse, len(problem.variables)
        self.integers = [j for j, x in enumerate(problem.variables) if x.integer]
        self.lower: list[Any] = [x.lower for x in problem.variables]
        self.upper: list[Any] = [x.upper for x in problem.variables]
        self.rows: list[Form] = []
        for _, terms, lower, upper in problem._without_indicators().constraints:
            terms, unit = coprime(terms)
            low, high = (reduced(x / Fraction(unit)) if is_finite(x) else x for x in (lower, upper))
            if len(terms) == 1:
                ((j, sign),) = terms
                self.narrow(j, *((low, high) if sign > 0 else (-high, -low)))
            else:
                self.rows.append(dict(terms))
                self.lower.append(low)
                self.upper.append(high)
        if len(self.rows) > MOST_ROWS:
            raise LimitError(
                f"an exact continuous front takes at most {MOST_ROWS:,} constraints, and this "
                f"problem has {len(self.rows):,}; give a tolerance with --eps (eps=)"
            )
        for j in self.integers:
            self.narrow(j, self.lower[j], self.upper[j])
        signs = [1 if sense == "min" else -1 for sense in problem.senses]
        pairs = list(zip(signs, (coprime(f.terms) for f in problem.objectives), strict=True))
        self.goals = [{j: sign * c for j, c in terms} for sign, (terms, _) in pairs]
        constants = [f.constant for f in problem.objectives]
        self.scales = Scales(constants, [sign * unit for sign, (_, unit) in pairs])

    @property
    def has_room(self) -> bool:
        """Whether no lower bound exceeds its upper one, as a ``Simplex`` assumes."""
        return all(low <= high for low, high in zip(self.lower, self.upper, strict=True))

    def narrow(self, j: int, lower: Value, upper: Value) -> None:
        """Add bounds to those of a variable."""
        if self.problem.variables[j].integer:
            lower, upper = steps_above(lower), steps_below(upper)
        self.lower[j], self.upper[j] = max(self.lower[j], lower), min(self.upper[j], upper)

    def simplex(self, goals: Sequence[Form], floats: bool = True) -> Simplex:
        """The linear relaxation, with these goals."""
        return Simplex(self.rows, goals, self.lower, self.upper, self.pulse, floats=floats)


def whole(values: Sequence[Any]) -> Vector:
    """The shortest positive multiple of rational numbers in integers."""
    unit = math.lcm(*(x.denominator for x in values))
    return primitive([x.numerator * (unit // x.denominator) for x in values])
