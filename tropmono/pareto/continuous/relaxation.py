"""The linear relaxation of a mixed-integer program: its box, its cuts and its best branching.

A cut from floats is proved by weak duality on the box, with a bound on the rounding errors. Near a
tie, or where a variable has no bound, the basis is solved exactly.
"""

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from tropmono._runtime.messages import shown
from tropmono.arrays.values import INF, is_finite
from tropmono.errors import InputError
from tropmono.pareto.continuous.program import Program
from tropmono.polyhedra.hull import Vector, dot, primitive
from tropmono.polyhedra.simplex import LARGEST, Basis, Form, Simplex

if TYPE_CHECKING:
    from tropmono.polyhedra.guide import Guide

# Below this share of the range of the goals, floats do not judge the sign of t.
_TIE = 1e-7
_FRACTION = 1e-6
_TRIALS, _TRIALS_AT_ONCE = 4, 8
# Up to so many free variables get a bound each, without which cuts take exact solves.
_MOST_FREE = 50
_ONLY_GOAL = np.ones((1, 1))


class Probe(NamedTuple):
    """A cut, and the integer variables of a solution that beats a point by -t, if one does.

    If none does, the cut removes the point or passes through it.
    """

    cut: Vector | None
    integers: dict[int, Any] | None = None
    t: float = 0


class Distance:
    """The linear program of the nodes. Its last variable is t, and its last rows are the goals."""

    def __init__(
        self,
        program: Program,
        goals: list[Form],
        origin: list[int],
        size: int,
        box: tuple[list[Any], list[Any]],
    ) -> None:
        n, d = program.n, len(goals)
        self._program, self._origin, self._size = program, origin, size
        self._changed: dict[int, tuple[int, int]] = {}

        def widened(ends: list[Any], t: Any, sums: list[Any]) -> list[Any]:
            return [*ends[:n], t, *ends[n:], *sums]

        self.simplex = Simplex(
            [*program.rows, *(goal | {n: -size} for goal in goals)],
            [{n: 1}],
            widened(program.lower, -INF, [-INF] * d),
            widened(program.upper, INF, [size] * d),
            program.pulse,
        )
        self._caps = range(len(self.simplex.lower))[-d:]
        # The bound on the rounding errors takes no longer numbers, so those count as no bound.
        low = [x if abs(x) < LARGEST else -INF for x in widened(box[0], 0, [-INF] * d)]
        high = [x if abs(x) < LARGEST else INF for x in widened(box[1], 0, [0] * d)]
        self._box = np.array([low, high], float)
        self._rises: dict[int, list[tuple[float, float]]] = {j: [] for j in program.integers}

    def enter(self, bounds: dict[int, tuple[int, int]]) -> None:
        """Take the bounds of a node."""
        if bounds is self._changed:
            return
        program = self._program
        own = {j: (program.lower[j], program.upper[j]) for j in self._changed}
        for j, ends in (own | bounds).items():
            if ends != self._changed.get(j):
                self.simplex.bound(j, *ends)
        self._changed = bounds

    def probe(self, y: Vector, is_open: bool, is_exact: bool) -> Probe:
        """Whether the relaxation beats a homogeneous point. Any solution beats an open one."""
        simplex, h = self.simplex, y[-1]
        caps = {j: x + h * o for j, x, o in zip(self._caps, y, self._origin, strict=False)}
        if not is_exact and (guide := simplex.guide) is not None:
            for j, cap in caps.items():
                guide.bound(j, -INF, min(cap, h * LARGEST) / h)
            if (answer := self._guessed(guide, y, is_open)) is not None:
                return answer
        for j, cap in caps.items():
            simplex.bound(j, -INF, Fraction(cap, h))
        if not isinstance(basis := simplex.minimize((1,)), Basis):
            return Probe((0,) * len(caps) + (-1,))
        multipliers, (t, unit) = basis.prices.weighted((1,)), basis.image
        w = [-multipliers.get(j - simplex.n, 0) for j in caps]
        b = dot(w, y) * unit + sum(w) * self._size * t * h
        cut = primitive([*(x * h * unit for x in w), -b])
        if t >= 0 and not is_open:
            return Probe(cut)
        x, scale = basis.values
        integers = {j: Fraction(x.get(j, 0), scale) for j in self._program.integers}
        return Probe(cut, integers, max(min(t, 0), -unit * LARGEST) / unit)

    def _guessed(self, guide: "Guide", y: Vector, is_open: bool) -> Probe | None:
        """The answer from floats, unless it is too close to call."""
        self._program.pulse()
        is_solved, integers = guide.solve(_ONLY_GOAL), self._program.integers
        cut, x = self._proved_cut(guide), guide.x
        t = x.item(self._program.n)
        if is_solved and (is_open or t < -_TIE):
            values, near = x[integers], x[integers].round()
            values = np.where(abs(values - near) < _FRACTION, near, values)
            values = values.clip(guide.lower[integers], guide.upper[integers])
            if abs(values).max(initial=0) < 2**50:
                return Probe(cut, dict(zip(integers, values.tolist(), strict=True)), t)
        elif cut and (not any(cut[:-1]) or (is_solved and t > _TIE)) and dot(cut, y) < 0:
            return Probe(cut)
        return None

    def branching(self, fractional: dict[int, Any]) -> int:
        """The variable whose two branches should raise t most, by what trials have shown.

        One that has had few trials gets another, in floats, at the point of the last probe.
        """
        parts = {j: float(value % 1) for j, value in fractional.items()}
        order = sorted(parts, key=lambda j: abs(parts[j] - 0.5))
        if (guide := self.simplex.guide) is None or len(order) == 1:
            return order[0]
        n, rises = self._program.n, self._rises
        t = guide.x.item(n)
        for j in [j for j in order if len(rises[j]) < _TRIALS][:_TRIALS_AT_ONCE]:
            low, high, trial = self.simplex.lower[j], self.simplex.upper[j], []
            for side in (low, math.floor(fractional[j])), (math.ceil(fractional[j]), high):
                guide.bound(j, *side)
                trial.append(guide.x.item(n) - t if guide.solve(_ONLY_GOAL) else abs(t))
            guide.bound(j, low, high)
            rises[j].append(
                (trial[0] / (parts[j] + _FRACTION), trial[1] / (1 + _FRACTION - parts[j]))
            )

        def score(j: int) -> float:
            down, up = (sum(x) / len(x) for x in zip(*rises[j] or [(0, 0)], strict=True))
            return max(down * parts[j], _TIE) * max(up * (1 - parts[j]), _TIE)

        return max(order, key=score)

    def _proved_cut(self, guide: "Guide") -> Vector | None:
        low, high = self._box
        integers = self._program.integers
        low[integers], high[integers] = guide.lower[integers], guide.upper[integers]
        y, b = guide.proved_bound(low, high)
        if not math.isfinite(b):
            return None
        ratios = [x.as_integer_ratio() for x in (*y[-len(self._origin) :].tolist(), b)]
        unit = max(q for _, q in ratios)
        *w, b = (p * (unit // q) for p, q in ratios)
        return (*w, dot(w, self._origin) - b)


def relaxed_box(program: Program) -> tuple[list[Any], list[Any]] | None:
    """Bounds from the relaxation for the variables that lack one, or ``None`` without a solution.

    One linear program bounds the sum of all that are open on one side. The integers keep theirs.
    """
    if not program.has_room:
        return None
    simplex = program.simplex([{}])
    ends = {-1: program.lower.copy(), 1: program.upper.copy()}
    free = [j for j in range(program.n) if not (is_finite(ends[1][j]) or is_finite(ends[-1][j]))]
    free = [j for j in free if len(free) <= _MOST_FREE or j in program.integers]
    for sign in 1, -1:
        far, near = ends[sign], ends[-sign]
        open_ = [j for j in range(program.n) if not is_finite(far[j]) and is_finite(near[j])]
        for group in open_, *([j] for j in free if j not in open_):
            while group:
                simplex.aim([dict.fromkeys(group, -sign)])
                if (best := simplex.minimize((1,))) is None:
                    return None
                if isinstance(best, Basis):
                    rest = sum(near[j] for j in group[1:])
                    far[group[0]] = -sign * Fraction(*best.image) - rest
                    for j in group[1:]:
                        far[j] = far[group[0]] - near[group[0]] + near[j]
                    break
                group = [j for j in group if not best.numerators.get(j)]
    for j in program.integers:
        if ends[1][j] == INF and is_finite(ends[-1][j]) and program.problem.ordering is None:
            ends[1][j] = _enough(program, j, ends)
        if not (is_finite(ends[-1][j]) and is_finite(ends[1][j])):
            raise InputError(
                f"the integer variable {shown(program.problem.variables[j].name)} has no finite "
                "bounds, which an exact front with continuous variables needs; bound it, or give "
                "a tolerance with --eps (eps=)"
            )
        program.narrow(j, ends[-1][j], ends[1][j])
    return (ends[-1], ends[1]) if program.has_room else None


def _enough(program: Program, j: int, ends: dict[int, list[Any]]) -> Any:
    """A value to which a larger integer x_j can be set back, at no loss to any goal or row."""
    if any(goal.get(j, 0) < 0 for goal in program.goals):
        return INF
    needs = [ends[-1][j]]
    for i, row in enumerate(program.rows, program.n):
        sign = 1 if row.get(j, 0) > 0 else -1
        if j in row and is_finite(side := ends[-sign][i]):
            worst = [(c, ends[-sign if c > 0 else sign][k]) for k, c in row.items() if k != j]
            if not all(is_finite(x) for _, x in worst):
                return INF
            needs.append(Fraction(side - sum(c * x for c, x in worst), row[j]))
    return math.ceil(max(needs))
