"""The two strategies that ask an oracle: Algorithm 2 as it is written, and its pruned form.

Any order of the questions gives the same front. Floats only rank the gaps at which probes aim.
"""

import heapq
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from tropmono.arrays.values import INF, Point, plus
from tropmono.pareto.algorithm2 import Step, algorithm2
from tropmono.pareto.oracles.effort import ask_within
from tropmono.pareto.oracles.protocol import Oracle, Outcome, Query, is_at_most
from tropmono.pareto.search.jobs import Clock, Jobs, Submit
from tropmono.pareto.search.point_index import nearest_floats
from tropmono.pareto.search.region import SearchRegion, with_entry

# Under a time limit, so many points are spread out first. A probe settles no apex, so more would
# slow the run.
PROBES_FOR_AN_OBJECTIVE = 50
# A worker stays idle if so many of the most urgent apices wait for running questions.
_MOST_PASSED = 256
# Probing ends once the probes that found nothing new outnumber the others by this many.
_PATIENCE = 10
# A probe goes down this share of an apex's depth. So many ranges away stand for infinity.
_AIM, _FAR = 0.56, 1e6


class Questioning:
    """The region that the answers leave. A strategy yields the new outcome of a call, or ``None``.

    ``effort`` is what the calls have taken, if the oracle counts that. A pruned call that would
    take more than ``budget`` is given up, and asked again later.
    """

    def __init__(self, oracle: Oracle, workers: int, clock: Clock) -> None:
        self.region = SearchRegion(oracle.dimension, clock.require_time)
        self.calls = 0
        self.effort = 0.0
        self.budget = INF
        self.jobs: Jobs[Query] = Jobs(clock)
        self._oracle = oracle
        self._workers = workers
        self._clock = clock

    def pruned(self, submit: Submit, max_points: int | None) -> Iterator[Outcome | None]:
        """Keep the workers busy with the planner's questions. A limited run begins with probes."""
        region, running = self.region, self.jobs.running
        timed = PROBES_FOR_AN_OBJECTIVE * region.dimension if self._clock.deadline < INF else 0
        probes = timed if max_points is None else 2 * max_points
        planner = Planner(region, probes - len(region.points))
        # Calls that are still running at the end can only confirm what is known.
        while region.open:
            while len(running) < self._workers:
                if (query := planner.next_query(running.values())) is None:
                    break
                self.jobs.start(query, submit, ask_within, self._oracle, query, self.budget)
            if not region.open:  # The planner has split the last lazy apices into empty ones.
                return
            query, reply = self.jobs.next_result()
            self.calls += reply.is_decided
            self.effort += reply.effort
            yield reply.answer if reply.is_decided and region.record(query, reply.answer) else None

    def paper(self, submit: Submit) -> Iterator[Outcome | None]:
        """The outcomes of the steps of the paper."""
        for step in self.steps(submit):
            yield None if step.answer is None else self.region.outcomes[step.answer]
        self.region.close_all()

    def steps(self, submit: Submit) -> Iterator[Step]:
        """The n + m steps of the paper. After a resume, the known answers need no call."""

        def next_nondominated(apex: Point) -> Point | None:
            self._clock.require_time()
            answer = self.region.best_below(apex, 0)
            if answer is None and not self.region.is_empty(apex):
                query = Query(apex, 0)
                self.jobs.start(query, submit, ask_within, self._oracle, query, INF)
                answer = self.jobs.next_result()[1].answer
                self.calls += 1
                if answer is None:
                    self.region.clear(apex)
                else:
                    self.region.add(answer)
            return None if answer is None else answer.point

        return algorithm2(self.region.dimension, next_nondominated, self._clock.require_time)


class Planner:
    """Questions that settle an open apex, after up to ``probes`` that spread the points.

    To settle an apex, its first finite coordinate k is set free and minimized. The witness of k
    then lies in the region, so every question but the first has a known answer to beat, and the
    optimum v proves empty the region with v in place k. In the order of ``_urgency`` that is
    nearly always an apex of the final front, so a run takes about m calls instead of n + m.
    """

    def __init__(self, region: SearchRegion, probes: int) -> None:
        self._region = region
        self._fresh = region.watch()
        self._probes = probes
        self._prober = Prober(region)
        self._queue: list[tuple[Any, ...]] = []

    def next_query(self, running: Collection[Query]) -> Query | None:
        """A question that the running ones are unlikely to answer too, if there is one."""
        region, queue = self._region, self._queue
        fresh = self._enqueue()
        while queue and queue[0][-1] not in region.open:
            heapq.heappop(queue)
        # With two objectives the open regions form one chain, which only a probe cuts in two.
        is_chain = region.dimension == 2
        if (self._probes > 0 or is_chain) and not region.is_lazy:
            self._prober.consider(fresh)
        if not queue:
            return None
        has_extremes = queue[0][0]
        if self._probes > 0 and has_extremes:
            probe = self._prober.probe(running)
            self._probes = 0 if probe is None else self._probes - 1
            if probe is not None:
                return probe
        query = self._settling(running)
        is_idle = query is None and is_chain and has_extremes
        return self._prober.probe(running) if is_idle else query

    def _enqueue(self) -> list[Point]:
        fresh, self._fresh[:] = self._fresh.copy(), []
        for count, apex in enumerate(fresh, 1):
            if count % 4096 == 0:
                self._region.pulse()
            heapq.heappush(self._queue, (*_urgency(apex), apex))
        return fresh

    def _settling(self, running: Collection[Query]) -> Query | None:
        region, reaches = self._region, list(map(_reach, running))
        passed: list[tuple[Any, ...]] = []
        query = None
        while self._queue and query is None and len(passed) < _MOST_PASSED:
            entry = heapq.heappop(self._queue)
            if (apex := entry[-1]) not in region.open:
                continue
            if any(is_at_most(apex, reach) for reach in reaches):
                passed.append(entry)
            elif region.refine(apex):
                self._enqueue()
            else:
                passed.append(entry)
                k = _first_finite(apex)
                query = Query(with_entry(apex, k, INF), k, region.witness(apex, k))
        for entry in passed:
            heapq.heappush(self._queue, entry)
        return query


def _first_finite(apex: Point) -> int:
    return next((j for j, x in enumerate(apex) if x != INF), 0)


def _urgency(apex: Point) -> tuple[Any, ...]:
    """First the extreme points, then the fronts of the last objectives, each as a sweep in k."""
    k = _first_finite(apex)
    return apex.count(INF) < len(apex) - 1, -k, apex[k], tuple(-x for x in apex)


def _reach(query: Query) -> Point:
    """The apices up to this one may be split or settled by the answer."""
    apex, k, start = query
    return with_entry(apex, k, start.point[k]) if start and len(apex) == 2 else apex


class Prober:
    """A probe looks for a point deep below an open apex, where the known ones serve worst.

    The depth of an apex is how far it can move down, along the ranges, before it is known to be
    empty. No point below it is missed by more. A probe settles no apex, but lessens its depth.
    """

    def __init__(self, region: SearchRegion) -> None:
        self._region = region
        self._gaps: list[tuple[float, Point]] = []  # By an old depth, which can only have fallen.
        self._asked: set[Point] = set()
        self._patience = _PATIENCE
        self._known = 0

    def consider(self, apices: Iterable[Point]) -> None:
        """Take note of new apices."""
        for apex in apices:
            heapq.heappush(self._gaps, (-np.inf, apex))

    def probe(self, running: Collection[Query]) -> Query | None:
        """A question about the deepest apex, while that still pays."""
        region, gaps = self._region, self._gaps
        self._patience = min(self._patience + 2 * (len(region.points) - self._known), _PATIENCE)
        self._known = len(region.points)
        if self._patience <= 0:
            return None
        # Halves, since the difference of two large floats may overflow.
        low, ranges = region.points.floats.min(axis=1) / 2, np.ptp(region.points.floats / 2, axis=1)
        ranges[ranges == 0] = 1
        pending = [nearest_floats(query.apex) for query in running if query.apex in self._asked]
        floors = np.vstack([region.points.floats.T, region.empty.floats.T, *pending]).T
        floors = ((floors / 2 - low[:, None]) / ranges[:, None]).clip(max=_FAR).copy()
        while gaps:
            if (apex := heapq.heappop(gaps)[1]) not in region.open:
                continue
            region.pulse()
            top = ((np.array(nearest_floats(apex)) / 2 - low) / ranges).clip(max=_FAR)
            if (depth := float(min(top.min(), (top[:, None] - floors).max(axis=0).min()))) > 0:
                heapq.heappush(gaps, (-depth, apex))
                if gaps[0][0] == -depth:
                    self._patience -= 1
                    return self._aimed_at(apex, top, depth * ranges)
        return None

    def _aimed_at(self, apex: Point, top: Any, half_depths: Any) -> Query:
        """The worst objective is minimized, under tighter bounds on the others."""
        finite = [j for j, x in enumerate(apex) if x != INF]
        k, aim = max(finite, key=top.__getitem__), _AIM if len(finite) > 2 else 0.5
        # Short decimals, since an oracle in floats cannot tell 8 from 8 + 1e-16.
        steps = (2 * Fraction(f"{aim * half:.3g}") for half in half_depths)
        moved = tuple(plus(x, -step) for x, step in zip(apex, steps, strict=True))
        bounds = with_entry(moved, k, apex[k])
        self._asked.add(bounds)
        return Query(bounds, k, self._region.best_below(bounds, k))
