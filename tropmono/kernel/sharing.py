"""The walk, shared among threads or the workers of an executor."""

from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import Any

import numpy as np

from tropmono.kernel.jit import POLL_SECONDS, in_background
from tropmono.kernel.walk import arrange, walk

# A task's steps: some tenths of a second. The first ones are short, to have subtrees to hand out.
_LONGEST_TASK = 100_000_000
_SHORTEST_TASK = 200_000


def walk_in_tasks(
    points: Any, room: int, workers: int, executor: Executor | None
) -> Generator[tuple[int, Any, int], None, None]:
    """The number of leaves, the leaves and the steps of each task, until the tree is done.

    Tasks are independent and have no effects, so an executor may repeat or move them.
    """
    arranged: Any = arrange(points) if executor is None else None  # Others arrange their own.
    waiting = [np.full((1, points.shape[1]), np.iinfo(points.dtype).max, points.dtype)]
    running: dict[Future[Any], Any] = {}
    steps = 0
    try:
        while waiting or running:
            while waiting and len(running) < workers:
                roots, hurry = waiting.pop(), np.zeros(1, np.uint8)
                if len(roots) > 1 and len(running) + len(waiting) + 1 < workers:
                    waiting += [roots[::2].copy(), roots[1::2].copy()]
                    continue
                budget = min(_LONGEST_TASK, max(_SHORTEST_TASK, steps // workers))
                if executor is None:
                    running[in_background(walk, arranged, roots, budget, room, hurry)] = hurry
                else:
                    running[executor.submit(_walk_elsewhere, points, roots, budget, room)] = hurry
            if len(running) < workers:  # A thread is idle: have the others return and share.
                for hurry in running.values():
                    hurry[0] = 1
            for task in wait(running, POLL_SECONDS, FIRST_COMPLETED).done:
                del running[task]
                count, leaves, work, remaining = task.result()
                steps += work
                if len(remaining):
                    waiting.append(remaining)
                yield count, leaves, work
    finally:
        for task, hurry in running.items():
            hurry[0] = 1
            task.cancel()


def _walk_elsewhere(points: Any, roots: Any, budget: int, room: int) -> tuple[int, Any, int, Any]:
    # An array that has travelled may be read-only, for which Numba would compile anew.
    return walk(arrange(points), roots.copy(), budget, room, np.zeros(1, np.uint8))
