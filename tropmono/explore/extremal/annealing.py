"""One run of simulated annealing, cut into short legs that any worker can take."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tropmono.cones import MonomialCone
from tropmono.explore.ceilings import polytope_bound

# A leg of this much work takes about a tenth of a second.
_WORK_OF_A_LEG = 200_000_000
_LONGEST_LEG = 100_000
# A run cools linearly, through this many temperatures.
_STAGES = 1024


@dataclass(frozen=True, eq=False)
class Configuration:
    """Generic points, as their order in each coordinate, and the number of their apices."""

    orders: NDArray[np.int64]
    apices: int

    @classmethod
    def of(cls, cone: MonomialCone, apices: int) -> "Configuration":
        """The points of a generic cone that has so many apices."""
        orders = np.argsort(np.array(cone.generators), axis=0).T
        return cls(np.ascontiguousarray(orders, np.int64), apices)


def step_work(n: int, d: int) -> int:
    """A bound on the machine words that one step reads."""
    return d * ((n + d) // 64 + 1) * (polytope_bound(n, d) + 10 * n)


@dataclass(frozen=True, eq=False)
class Run:
    """Run ``number`` of a search, after ``done`` of its ``length`` steps.

    It starts at a temperature of ``heat`` percent of an estimate of the melting point.
    Its random numbers depend on the seed, the number and the step alone, and NumPy keeps the raw
    stream of PCG64 fixed. So it takes the same course wherever its legs are computed.
    """

    seed: int
    number: int
    length: int
    goal: int
    heat: int
    current: Configuration
    best: Configuration
    done: int = 0

    @property
    def finished(self) -> bool:
        """Whether all steps are made or the goal is reached."""
        return self.done == self.length or self.best.apices >= self.goal


def next_leg(run: Run) -> Run:
    """The same run, a leg further."""
    from tropmono.kernel.anneal import PLACES, anneal

    d, n = run.current.orders.shape
    steps = min(run.length - run.done, _LONGEST_LEG, 1 + _WORK_OF_A_LEG // step_work(n, d))
    source = np.random.PCG64([run.number, run.seed]).advance(2 * run.done)
    draws = (source.random_raw((steps, 2)) >> 1).view(np.int64)
    stages = np.arange(run.done, run.done + steps) * _STAGES // run.length
    odds = _cooling(n, d, run.heat, 1 << PLACES)[stages]
    last, count, peak, most = anneal(run.current.orders, run.current.apices, run.goal, draws, odds)
    best = Configuration(peak, most) if most > run.best.apices else run.best
    return replace(run, current=Configuration(last, count), best=best, done=run.done + steps)


def compile_kernel(n: int, d: int) -> None:
    """Compile or load the kernel for this shape, by a leg without a step."""
    from tropmono.kernel.anneal import anneal

    anneal(np.zeros((d, n), np.int64), 0, 0, np.zeros((0, 2), np.int64), np.zeros(0, np.int64))


def _cooling(n: int, d: int, heat: int, one: int) -> NDArray[np.int64]:
    """For each stage, the odds T / (T + 1) of losing an apex, in units of 1 / ``one``.

    Good configurations melt at a T that grows with the apices for each coordinate of each point.
    """
    melting = 10 + 3 * polytope_bound(n, d) // (n * d)  # In tenths.
    unit = 10 * 100 * _STAGES
    temperatures = heat * melting * np.arange(_STAGES - 1, -1, -1)
    return one - one * unit // (temperatures + unit)
