"""The small models that decide a question about a large program.

The lower a cap on the objective, the more variables its reduced costs fix. So a question is first
put with a cap a little above the bound of the relaxation, about as far as the last optimum lay
above its own. A solution under that cap is optimal. If there is none, the cap rises.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

import numpy as np

from tropmono.pareto.models.arrays import Arrays
from tropmono.pareto.models.cores import Core, Solution
from tropmono.pareto.oracles.effort import charge
from tropmono.pareto.oracles.reduced_costs import Certificate, LinearRelaxation, certificate
from tropmono.pareto.oracles.stoppable import SolverOracle

# The best solution in a core, or else in the whole program, under some caps.
Solve: TypeAlias = Callable[[Core | None, Sequence[int]], Solution | None]

# A trial has at most this share of the variables of the final core, and can save at least so many.
_SHARE_OF_A_TRIAL = 0.7
_FEWEST_SAVED = 60
_FIRST_MARGIN, _GROWTH = 1.2, 1.6
# The effort for each entry of the matrix: to go through it, and in a step of the simplex method.
_EFFORT_AN_ENTRY = 2e-7
_EFFORT_A_STEP = 3e-9


class Narrowing:
    """Any number of threads may search at once. What they remember only guides the next search."""

    def __init__(self, whole: Core, oracle: SolverOracle) -> None:
        self._whole, self._oracle = whole, oracle
        self._idle: list[LinearRelaxation] = []
        self._gap = 0

    def search(self, caps: Sequence[int], k: int, solve: Solve) -> Solution | None:
        """What ``solve`` would give for the whole program and these caps, if cost k leads."""
        whole = self._whole
        if (proof := self._certificate(whole.capped(caps).arrays, k)) is None:
            return solve(None, caps)
        for core, lowered in self._cores(proof, caps, k):
            if (solution := solve(core, lowered)) is not None or lowered == caps:
                self._gap = lowered[k] - int(whole.offsets[k]) - proof.least
                if solution is not None:
                    x = (solution - whole.origin)[whole.places]
                    self._gap = int(whole.arrays.costs[k] @ x) - proof.least
                return solution
        return None

    def _cores(
        self, proof: Certificate, caps: Sequence[int], k: int
    ) -> Iterator[tuple[Core, Sequence[int]]]:
        """Some trials with their caps, and then the question itself. Empty cores are left out."""
        whole, offset = self._whole, int(self._whole.offsets[k])

        def core_under(lowered: Sequence[int]) -> Core | None:
            self._oracle.pulse()
            charge(_EFFORT_AN_ENTRY * (1000 + len(whole.arrays.entries)))
            return whole.capped(lowered).narrowed(*proof.box(lowered[k] - offset))

        least = proof.least + offset
        if least > caps[k] or (final := core_under(caps)) is None:
            return
        most = min(_SHARE_OF_A_TRIAL * len(final.places), len(final.places) - _FEWEST_SAVED)
        gap = max(self._gap, _first_gap(proof)) * _FIRST_MARGIN
        while most > 0 and least + int(gap) < caps[k]:
            lowered = [*caps[:k], least + int(gap), *caps[k + 1 :]]
            if (core := core_under(lowered)) is not None:
                if len(core.places) > most:
                    break
                yield core, lowered
            gap = gap * _GROWTH + 1
        yield final, caps

    def _certificate(self, arrays: Arrays, k: int) -> Certificate | None:
        try:
            relaxation = self._idle.pop()
        except IndexError:
            relaxation = LinearRelaxation(arrays, self._oracle.pulse)
        caps, size = arrays.most[-len(arrays.costs) :].tolist(), 1000 + len(arrays.entries)
        try:
            with self._oracle.solving(relaxation.glop.InterruptSolve) as seconds:
                multipliers = relaxation.multipliers(caps, k, seconds)
            charge(size * (_EFFORT_AN_ENTRY + _EFFORT_A_STEP * relaxation.glop.iterations()))
        finally:
            self._idle.append(relaxation)
        return None if multipliers is None else certificate(arrays, k, multipliers)


def _first_gap(proof: Certificate) -> int:
    """A gap that leaves some variables free besides those without a reduced cost."""
    costs = np.abs(proof.reduced) // proof.scale
    costs = np.sort(costs[costs > 0])[: _FEWEST_SAVED // 2]
    return int(costs[-1]) if len(costs) else 0
