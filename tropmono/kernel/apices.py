"""The apices of integer points: counted, streamed or stored.

Points are the rows of an array from ``point_type``; 0 stands for -inf and the type's largest number
for +inf. Two methods complement each other. The tree walk spends time on every apex and needs no
memory. The decision diagram is far faster where slices repeat, and outgrows any memory where they
do not. Which case is at hand is hard to see beforehand, so a small diagram is tried first, and
larger ones as the walk takes long enough to make their cost a small share of the whole.
"""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import closing
from math import prod
from typing import Any

import numpy as np

from tropmono._runtime.messages import Progress
from tropmono._runtime.resources import worker_count
from tropmono.kernel.diagram import apex_diagram
from tropmono.kernel.family import Family
from tropmono.kernel.jit import run_stoppably
from tropmono.kernel.orders import coordinate_blocks, insertion_order, swept
from tropmono.kernel.sharing import walk_in_tasks

# Nodes of a diagram; each takes about 40 bytes.
_SMALLEST_DIAGRAM = 1 << 13
_LARGEST_DIAGRAM = 1 << 21
_BATCH_ENTRIES = 1 << 21
# An executor does not tell its size, so it is offered this many tasks unless told otherwise.
_EXECUTOR_TASKS = 32


def point_type(largest: int) -> Any:
    """The narrowest type for entries up to ``largest``. Each type is compiled on its own."""
    return np.int16 if largest + 1 < np.iinfo(np.int16).max else np.int32


class Search:
    """One search for the apices of at least one point with at least one coordinate."""

    def __init__(self, points: Any, workers: int | None, executor: Executor | None) -> None:
        self._points, self._executor = points, executor
        self._workers = worker_count(workers if executor is None else workers or _EXECUTOR_TASKS)
        self._batch_rows = max(256, _BATCH_ENTRIES // points.shape[1])
        self._blocks = coordinate_blocks(points)
        self._order = [j for block in self._blocks for j in block]
        self._capacity = _SMALLEST_DIAGRAM
        # Sparse points often have a small diagram and a vast tree. The diagram takes one thread.
        is_sparse = 4 * np.count_nonzero(points) < points.size
        self._patience = (1.5 if is_sparse else 10) * min(self._workers, 4)
        # The diagram is built from its last coordinate up, so it takes the order in reverse.
        self._swept = swept(points, self._order[::-1]).astype(np.int32)
        self._family = self._try_diagram()

    def count(self) -> int:
        """The number of apices."""
        if self._family is None and len(self._blocks) > 1 and self._points.any(axis=1).all():
            parts = (self._points[:, block] for block in self._blocks)
            used = (part[part.any(axis=1)] for part in parts if part.any())
            return prod(Search(part, self._workers, self._executor).count() for part in used)
        walked = sum(count for count, _ in self._walk(0, race=True))
        return walked if self._family is None else self._family.size()

    def stream(self) -> Iterator[Any]:
        """The apices in batches, each once."""
        for _, batch in self._walk(self._batch_rows, race=False):
            yield batch
        yield from self.restart()

    def start(self) -> Iterator[Any]:
        """Batches of apices. If ``known_size`` is a number afterwards, they are to be dropped."""
        return (batch for _, batch in self._walk(self._batch_rows, race=True))

    def known_size(self) -> int | None:
        """The number of apices, if a diagram has been found."""
        return None if self._family is None else self._family.size()

    def restart(self) -> Iterator[Any]:
        """All apices in batches if a diagram has been found, and else none."""
        if self._family is not None:
            with Progress("listing", "apices") as progress:
                for batch in self._family.batches(self._batch_rows, self._points.dtype):
                    progress.advance(len(batch))
                    yield batch

    def _walk(self, room: int, race: bool) -> Iterator[tuple[int, Any]]:
        """The results of the walk until it ends or, in a race, a diagram is found."""
        if self._family is not None:
            return
        ordered = insertion_order(self._points, self._order)
        places = np.argsort(self._order)
        steps = 0
        tasks = walk_in_tasks(ordered, room, self._workers, self._executor)
        with closing(tasks), Progress("searching", "apices") as progress:
            for count, leaves, work in tasks:
                progress.advance(count)
                yield count, leaves.take(places, axis=1)
                steps += work
                if race and steps > self._steps_before_diagram():
                    self._family = self._try_diagram()
                    if self._family is not None:
                        return

    def _steps_before_diagram(self) -> float:
        """Larger diagrams succeed less often and miss the cache more, so they wait longer."""
        if self._capacity > _LARGEST_DIAGRAM:
            return float("inf")
        return self._patience * self._capacity ** (4 / 3)

    def _try_diagram(self) -> Family | None:
        nodes, root, read = run_stoppably(apex_diagram, self._swept, self._capacity)
        if root >= 0:
            return Family(nodes, root, self._order[::-1])
        # If not even the input fitted, four times the size hardly ever does; skip ahead.
        shortfall = 1 << (len(self._points) // max(read, 1)).bit_length() - 1
        growth = 4 if read == len(self._points) else max(16, shortfall)
        is_last = self._capacity == _LARGEST_DIAGRAM
        self._capacity *= growth
        if not is_last:
            self._capacity = min(self._capacity, _LARGEST_DIAGRAM)
        return None
