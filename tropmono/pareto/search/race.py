"""The race of a method and CP-SAT, for a linear program with bounded integers.

They take turns by their effort, which is counted and not timed. So one worker without a time limit
always takes the same course. With a limit, CP-SAT also works while the method's kernels compile.

From CP-SAT's calls so far, and from the number of solutions that the method holds, we estimate what
it alone would take. The method may spend a share of that, and earns more for each point that it
proves. So where the method is much the quicker, CP-SAT is hardly called, and where it is hopeless,
only the share is lost.
"""

import time
from collections.abc import Iterator
from concurrent.futures import Future, wait
from itertools import islice
from pkgutil import resolve_name

from tropmono._runtime.extras import has_ortools
from tropmono.arrays.values import INF
from tropmono.pareto import methods
from tropmono.pareto.methods.interface import ALONE, Choice, Method, Odds, Workspace
from tropmono.pareto.methods.questioning import PROBES_FOR_AN_OBJECTIVE, Questioning
from tropmono.pareto.models.arrays import Arrays
from tropmono.pareto.oracles.protocol import Outcome
from tropmono.pareto.search.jobs import Submit, TimeIsUp, uninterrupted

# Until CP-SAT has been called: the effort of a call for each variable, and the number of calls.
_EFFORT_A_VARIABLE = 1e-4
_FEWEST_CALLS = 30
# So many calls are a sample, for which it does not pay to hand the method's points over.
_SAMPLE = 8
# Under a time limit, the share of the effort after the first second that goes to spreading points.
_SHARE_OF_PROBES = 0.03
# With so many objectives a method's first points are late, so CP-SAT begins, up to this effort.
_MANY_OBJECTIVES, _HEAD_START = 8, 0.2
# Up to this limit on points, the method's are held back, to choose from all of them at its end.
_MOST_HELD = 1000
# The choice gets so many swaps, and fewer on a small front, which was quick to find.
_MOST_SWAPS = 300


def entrants(arrays: Arrays, strategy: str, max_points: int | None) -> list[tuple[Choice, Odds]]:
    """The methods of a run, in their order. One that goes by apices would not spread few points."""
    if strategy != "auto":
        return [(choice, ALONE) for choice in methods.METHODS if choice.name == strategy]
    chosen = [(choice, odds) for choice in methods.METHODS if (odds := choice.odds(arrays))]
    if not has_ortools():
        return [(choice, ALONE) for choice, _ in chosen]
    return [pair for pair in chosen if not (pair[0].by_apices and is_small(max_points))]


def is_small(max_points: int | None) -> bool:
    """Whether so few points are wanted that they come all at once, even past the deadline."""
    return max_points is not None and max_points <= _MOST_HELD


class Race:
    """One entrant at a time runs against CP-SAT, until it steps aside for the next."""

    def __init__(
        self,
        space: Workspace,
        entrants: list[tuple[Choice, Odds]],
        solver: Questioning,
        max_points: int | None,
    ) -> None:
        self.ledger, self._clock, self._space = space.ledger, space.clock, space
        self._entrants, self._solver, self._max_points = entrants, solver, max_points
        self._told_empty = self._told_points = 0
        self._enter()

    def _enter(self) -> None:
        self._choice, self._odds = self._entrants[0]
        self._holds = self._odds is not ALONE and is_small(self._max_points)
        self._method: Method | None = None
        self._compiling: Future[None] | None = None

    @property
    def method(self) -> str:
        """What came to the end, or else what has proved more points."""
        region, ledger = self._space.region, self.ledger
        if ledger.open and not (region.open and self._entrants):
            return "pruned"
        asked = self._solver.calls if self._choice.by_apices else len(region.outcomes)
        leads = not ledger.open or ledger.proved >= max(1, asked)
        return self._choice.name if self._odds is ALONE or leads else "pruned"

    def outcomes(self, submit: Submit) -> Iterator[Outcome | None]:
        """Each outcome once it is proved. ``submit`` starts the calls of CP-SAT."""
        answers = self._solver.pruned(submit, self._max_points)
        try:
            while self.ledger.open and self._space.region.open:
                if self._is_probe_due():
                    yield self._ask(answers)
                elif (allowance := self._allowance()) > 0 and self._is_compiled():
                    yield from self._turn(allowance)
                else:
                    is_sample = self._entrants and self._method and self._solver.calls < _SAMPLE
                    if not (self._holds or is_sample):
                        self._hand_over()
                    yield self._ask(answers)
        except (TimeIsUp, KeyboardInterrupt):
            if self._holds:
                with uninterrupted():
                    yield from self._released()
            raise
        finally:
            if self._method is not None:
                self._method.jobs.cancel()
        yield from self._released()

    def _turn(self, allowance: float) -> Iterator[Outcome]:
        reads_region, region = (self._method or self._class()).reads_region, self._space.region
        if reads_region:
            self._hand_over()
        if self._method is None:
            self._method = self._class()(self._space)
            return
        stays = not region.open or self._method.advance(allowance)
        for outcome in () if self._holds and stays else self._released():
            if not (self._is_listing and is_small(self._max_points)):
                self._clock.require_time()
            yield outcome
        if reads_region:
            self._hand_over()
            if not region.open:
                self.ledger.open.clear()
        self._clock.heartbeat()
        if not stays and region.open and self.ledger.open:
            self._method.jobs.cancel()
            self._entrants, self._holds = self._entrants[1:], False
            if self._entrants:
                self._enter()

    def _class(self) -> type[Method]:
        found: type[Method] = resolve_name(f"{methods.__name__}.{self._choice.path}")
        return found

    @property
    def _is_listing(self) -> bool:
        """Whether the whole front comes at once, so that its first points can be far apart."""
        return self._choice.name == "enumeration"

    def _released(self) -> Iterator[Outcome]:
        is_timed = self._is_listing and self._clock.deadline < INF
        timed = PROBES_FOR_AN_OBJECTIVE * self._space.region.dimension * is_timed
        swaps = min(_MOST_SWAPS, self.ledger.proved // 8) * is_small(self._max_points)
        return self.ledger.release(self._space.reported, self._max_points or timed, swaps)

    def _ask(self, answers: Iterator[Outcome | None]) -> Outcome | None:
        """A call that takes far longer than all before it is given up, for the method's sake."""
        odds = self._odds if self._entrants else ALONE
        self._solver.budget = max(odds.budget, self._solver.effort / odds.share)
        return next(answers, None)

    def _is_probe_due(self) -> bool:
        """A method's points come in clusters, so a run that may end early also spreads some."""
        if not self._entrants or self._odds is ALONE or self._clock.deadline == INF:
            return False
        solver, d = self._solver, self._space.region.dimension
        if self._method is None:
            return d >= _MANY_OBJECTIVES and solver.calls < _SAMPLE and solver.effort < _HEAD_START
        most = PROBES_FOR_AN_OBJECTIVE * d
        return solver.calls < most and solver.effort < _SHARE_OF_PROBES * (self._method.effort - 1)

    def _allowance(self) -> float:
        """The effort that the method may spend before CP-SAT has its next turn."""
        if not self._entrants:
            return 0
        if self._odds.share == INF:
            return INF
        solver, (d, n) = self._solver, self._space.arrays.costs.shape
        method = self._method or Method
        spent, candidates = method.effort, method.candidates
        if (
            method.answers
            and solver.calls < _SAMPLE
            and solver.effort < _SHARE_OF_PROBES * (spent - 2)
        ):
            return 0  # Answers earn what a call takes, so that is measured before long.
        each = (solver.effort + _EFFORT_A_VARIABLE * n) / (solver.calls + 1)
        calls = max(_FEWEST_CALLS, (d - 1) * candidates, solver.calls + len(solver.region.open))
        if self._max_points is not None:
            calls = min(calls, max(_FEWEST_CALLS, 2 * self._max_points))
        earned = 0 if self._holds else each * max(self.ledger.proved, method.answers)
        allowance = self._odds.share * max(each * calls, solver.effort) + earned - spent
        return allowance if allowance > self._odds.threshold else 0

    def _is_compiled(self) -> bool:
        """A run with a time limit lets CP-SAT work while the kernels take long to compile."""
        if self._odds is ALONE or self._clock.deadline == INF or self._space.submit is not None:
            return True
        if self._compiling is None:
            from tropmono.kernel.jit import in_background

            self._compiling = in_background(self._class().warm_up)
            patience = time.monotonic() + min(2, (self._clock.deadline - time.monotonic()) / 2)
            while time.monotonic() < patience and not wait([self._compiling], 0.05).done:
                self._clock.heartbeat()
        return self._compiling.done()

    def _hand_over(self) -> None:
        """Bring the region up to date with the ledger and the reports."""
        region, ledger = self._space.region, self.ledger
        for apices in ledger.empty[self._told_empty :]:
            for apex in apices:
                self._clock.require_time()
                region.clear(ledger.translation.point(apex))
        self._told_empty = len(ledger.empty)
        for outcome in list(islice(self._space.reported.values(), self._told_points, None)):
            self._clock.require_time()
            if outcome.point not in region.outcomes:
                region.add(outcome)
            self._told_points += 1
