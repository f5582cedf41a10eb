"""Question 26: the search for n points with the most apices."""

import math
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, closing
from itertools import islice
from typing import Literal

from tropmono._runtime.messages import Progress, note
from tropmono._runtime.resources import Deadline, as_executor, as_seconds, worker_count
from tropmono.arrays.values import as_integer
from tropmono.cones import MonomialCone
from tropmono.cones.duality import apex_batches
from tropmono.errors import InputError, LimitError
from tropmono.explore.ceilings import at_most, polytope_bound
from tropmono.explore.extremal.annealing import (
    Configuration,
    Run,
    compile_kernel,
    next_leg,
    step_work,
)
from tropmono.explore.extremal.construction import HIGHEST_DIMENSION, turan_cone
from tropmono.explore.extremal.starts import (
    as_starts,
    first_cones,
    known_cones,
    load_counting,
    runs,
)
from tropmono.explore.extremal.vertices import cone_of
from tropmono.explore.families import generic_cone
from tropmono.explore.sizes import as_shape, size_text

# A step with this much work takes about a second, and a step cannot be interrupted.
_MOST_STEP_WORK = 2_000_000_000
_POLL_SECONDS = 0.1
_USUAL_SECONDS = 10


def most_apices(
    n: int,
    d: int,
    seed: int = 0,
    seconds: float | Literal["auto"] | None = "auto",
    *,
    start: MonomialCone | Sequence[MonomialCone] | None = None,
    steps: int | None = None,
    target: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
) -> MonomialCone:
    """The cone with the most apices that is found for n generators in dimension d.

    Simulated annealing starts from the best cones known: ``turan_cone`` for d = 4 and 5, and
    ``best_pattern`` or the nearest ``records()`` for d = 6 to 8. The search ends as soon as it
    reaches a proved upper bound or one of the limits. Ctrl-C ends it with the best cone so far.
    The result is generic, and each coordinate runs through 1 to n.

    The seed fixes a sequence of runs, and the result is the first best of them. So if the time
    limit does not end the search, the same arguments give the same cone on any machine, with any
    workers. If it does, the result depends on how far the runs got.

    Parameters
    ----------
    seconds : float, "auto" or None
        The time limit. The clock starts once the kernel is compiled, unless an executor does that.
        "auto" means ten seconds. But for d <= 5, where no search has beaten ``turan_cone``, that
        cone comes at once unless ``start``, ``steps`` or ``target`` asks for a search.
    start : MonomialCone or list of them, optional
        Cones of dimension d to start from. Points are copied or removed until there are n.
        An empty list starts from nothing that is known.
    steps : int, optional
        The most moves.
    target : int, optional
        A number of apices that is enough.
    workers : int, optional
        The runs that go on side by side, by default one for each core. For a cluster, give the
        number of its cores.
    executor : concurrent.futures.Executor, optional
        Takes the runs in short legs, in place of threads.

    Examples
    --------
    >>> most_apices(100, 5).count_apices()
    10253
    >>> most_apices(6, 6, start=[], steps=20_000, seconds=None).count_apices()
    107
    """
    n, d = as_shape(n, d)
    if isinstance(seconds, str) and seconds == "auto":
        is_asked = any(option is not None for option in (start, steps, target))
        seconds = _USUAL_SECONDS if is_asked or d > HIGHEST_DIMENSION else 0
    starts = None if start is None else as_starts(start, d)
    cone, interrupted = annealed(n, d, seed, seconds, steps, target, workers, executor, starts)
    if interrupted:
        note("the search was interrupted; this is the best cone so far")
    return cone


def annealed(
    n: int,
    d: int,
    seed: int,
    seconds: float | None,
    steps: int | None,
    target: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    starts: Sequence[MonomialCone] | None = None,
) -> tuple[MonomialCone, bool]:
    """The cone of ``most_apices``, and whether Ctrl-C ended the search."""
    n, d = as_shape(n, d)
    seed, limit, width = as_integer(seed, "the seed", 0), as_seconds(seconds), worker_count(workers)
    budget = math.inf if steps is None else as_integer(steps, "steps", 0)
    enough = math.inf if target is None else as_integer(target, "the target", 0)
    if limit == budget == enough == math.inf:
        raise InputError("the search may never reach the bound: give seconds, steps or a target")
    executor = as_executor(executor)
    if d <= 3 or n <= 1:
        return generic_cone(n, d, seed=seed), False  # Here every generic cone reaches the bound.
    is_large = step_work(n, d) > _MOST_STEP_WORK
    if d <= HIGHEST_DIMENSION and starts is None and (is_large or not limit):
        if limit:
            note(f"{size_text(n)} points are too many to search; this is turan_cone(n, {d})")
        return turan_cone(n, d), False
    if is_large:
        raise LimitError(
            f"{size_text(n)} points in dimension {size_text(d)} can have "
            f"{size_text(polytope_bound(n, d))} apices, too many to search; take a smaller n or d"
        )
    starts = known_cones(n, d) if starts is None else starts
    goal = int(min(at_most(n, d), enough))
    return _improved(
        first_cones(starts, n, d, seed), starts, seed, goal, budget, limit, width, executor
    )


def _improved(
    firsts: Sequence[MonomialCone],
    starts: Sequence[MonomialCone],
    seed: int,
    goal: int,
    budget: float,
    seconds: float,
    width: int,
    executor: Executor | None,
) -> tuple[MonomialCone, bool]:
    """The best of some generic cones and of the runs, before a limit or Ctrl-C ends them."""
    best, interrupted = None, False
    try:
        first, seconds = _counted(firsts, seconds)
        best = first
        if first is not None and first.apices < goal and seconds and budget:
            d, n = first.orders.shape
            with ExitStack() as stack:
                if executor is None:
                    compile_kernel(n, d)
                    executor = ThreadPoolExecutor(width)
                    stack.callback(executor.shutdown, wait=False)  # No one needs a late leg.
                if starts:
                    load_counting(firsts[0])
                planned = runs(first, starts, seed, goal, budget)
                leaders = _leaders(planned, executor, width, Deadline(seconds))
                for leader in stack.enter_context(closing(leaders)):
                    if leader.best.apices >= first.apices:
                        best = leader.best
    except KeyboardInterrupt:
        interrupted = True
    return firsts[0] if best is None else cone_of(best.orders), interrupted


def _counted(cones: Sequence[MonomialCone], seconds: float) -> tuple[Configuration | None, float]:
    """The best of the generic cones that can be counted in time, and the seconds that remain.

    The clock starts at the first batch of apices, which may have to wait for the compiler.
    """
    best, deadline = None, None
    for cone in cones:
        batches = apex_batches(cone.generators)
        apices, deadline = len(next(batches)), deadline or Deadline(seconds)
        for batch in batches:
            if not deadline.left:
                return best, 0
            apices += len(batch)
        if best is None or apices > best.apices:
            best = Configuration.of(cone, apices)
    return best, deadline.left if deadline else seconds


def _leaders(
    runs: Iterator[Run], executor: Executor, width: int, deadline: Deadline
) -> Generator[Run, None, None]:
    """After each leg, the first of the runs that have found the most apices, up to the goal.

    Once a run has reached the goal, only earlier runs can change the result. They are no longer
    than that run, so little is lost by finishing them.
    """
    leader: Run | None = None
    legs: dict[Future[Run], Run] = {}

    def matters(run: Run) -> bool:
        return leader is None or leader.best.apices < leader.goal or run.number < leader.number

    with ExitStack() as stack, Progress("most apices", "steps") as progress:
        stack.callback(lambda: [leg.cancel() for leg in legs])
        while deadline.left:
            for run in filter(matters, islice(runs, width - len(legs))):
                legs[executor.submit(next_leg, run)] = run
            if not any(map(matters, legs.values())):
                break
            for leg in wait(legs, min(deadline.left, _POLL_SECONDS), FIRST_COMPLETED).done:
                before, run = legs.pop(leg), leg.result()
                leader = max(leader or run, run, key=_merit)
                yield leader
                progress.advance(run.done - before.done, f"best {leader.best.apices}")
                if not run.finished and matters(run):
                    legs[executor.submit(next_leg, run)] = run


def _merit(run: Run) -> tuple[int, int]:
    return min(run.best.apices, run.goal), -run.number
