"""The apices of integer points: counted, streamed or stored, each time by the best method at hand.

The shape of the points tells which walk suits them. A walk spends time on every apex and needs no
memory. The decision diagram is far faster where slices repeat, and outgrows any memory where they
do not, which is hard to see beforehand. So a small diagram is tried first, and a larger one as soon
as its cost is a small share of the steps that the walk is expected to take.
"""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import closing
from functools import cached_property
from math import prod

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import Progress
from tropmono._runtime.resources import worker_count
from tropmono.errors import LimitError
from tropmono.kernel.duals.cliques import CliqueWalk
from tropmono.kernel.duals.diagram import apex_diagram
from tropmono.kernel.duals.family import Family
from tropmono.kernel.duals.orders import Orders
from tropmono.kernel.duals.points import Batch, Points
from tropmono.kernel.duals.sharing import Leg, Walk, legs
from tropmono.kernel.duals.space import apices_in_space
from tropmono.kernel.duals.sweep import Sweep
from tropmono.kernel.duals.transversals import TransversalWalk
from tropmono.kernel.jit import run_stoppably
from tropmono.kernel.sorting import sparse_order

# Nodes of a diagram; each takes about 40 bytes.
_SMALLEST_DIAGRAM = 1 << 13
_LARGEST_DIAGRAM = 1 << 21
_BATCH_ENTRIES = 1 << 20
# An executor does not tell its size, so it is offered this many tasks unless told otherwise.
_EXECUTOR_TASKS = 32


def suitable_walk(points: Points) -> type[Walk]:
    """The walk that is quickest on most points of this shape."""
    if points.are_sets:
        is_graph = not (points.sizes - 1 >> 1).any()  # Each size is 1 or 2.
        return CliqueWalk if is_graph else TransversalWalk
    columns = np.count_nonzero(points.tops)
    values = points.tops.sum() / columns
    return TransversalWalk if values <= (80 if points.length <= 7 * columns else 5) else Sweep


def _weight(sets: Batch, weights: NDArray[np.object_]) -> int:
    """The sum over some sets of the product of the weights of their members."""
    truths, products = np.unpackbits(sets, axis=1, count=len(weights)), np.ones(len(sets), object)
    for weight in set(weights) - {1}:
        products *= weight ** truths[:, weights == weight].sum(axis=1).astype(object)
    return int(products.sum())


class Search:
    """One search among at least one point for the apices with at most ``most`` finite entries."""

    def __init__(
        self, points: Points, most: int, workers: int | None, executor: Executor | None
    ) -> None:
        self._points, self._most, self._executor = points, most, executor
        self._workers = worker_count(workers if executor is None else workers or _EXECUTOR_TASKS)
        self._batch_rows = max(256, _BATCH_ENTRIES // points.width)
        self._family: Family | None = None
        # The diagram holds all apices, so it cannot gain from a bound.
        self._capacity = _SMALLEST_DIAGRAM if most >= points.width > 3 else 0
        if self._capacity and self._may_repeat():
            self._try_diagram()

    def count(self, weights: NDArray[np.object_] | None = None) -> int:
        """The number of apices. Of sets, each may count as the product of its members' weights."""
        points = self._points
        # After a diagram has failed, blocks of variables that no point connects are counted apart.
        has_failed = self._family is None and self._capacity > _SMALLEST_DIAGRAM
        if has_failed and len(blocks := self._orders.blocks) > 1 and points.sizes.all():
            parts = (
                Search(p, p.width, self._workers, self._executor) for p in points.parts(blocks)
            )
            return prod(
                part.count(None if weights is None else weights[block])
                for part, block in zip(parts, blocks, strict=True)
            )
        if weights is not None and (weights != 1).any():
            walked = sum(_weight(batch, weights) for batch in self.start())
            return walked if self._family is None else self._family.weight(weights)
        walked = sum(leg.found for leg in self._walk(0, race=True))
        return walked if self._family is None else self._family.size()

    def stream(self) -> Iterator[Batch]:
        """The apices in batches, each once."""
        yield from (leg.leaves for leg in self._walk(self._batch_rows, race=False))
        yield from self.restart()

    def start(self) -> Iterator[Batch]:
        """Batches of apices. If ``known_size`` is a number afterwards, they are to be dropped."""
        return (leg.leaves for leg in self._walk(self._batch_rows, race=True))

    def known_size(self) -> int | None:
        """The number of apices, if a diagram has been found."""
        return None if self._family is None else self._family.size()

    def restart(self) -> Iterator[Batch]:
        """All apices in batches if a diagram has been found, and else none."""
        if self._family is not None:
            with Progress("listing", "apices") as progress:
                for vectors in self._family.batches(self._batch_rows):
                    progress.advance(len(vectors))
                    yield self._points.batch(vectors)

    @cached_property
    def _kind(self) -> type[Walk]:
        return suitable_walk(self._points)

    @cached_property
    def _orders(self) -> Orders:
        return Orders(self._points)

    @cached_property
    def _is_sparse(self) -> bool:
        """Whether a coordinate has few neighbours, which often means a vast tree."""
        sizes, most = self._points.sizes, 8 * self._points.width
        return len(self._points.entries.columns) <= most and bool(sizes @ (sizes - 1) <= most)

    def _may_repeat(self) -> bool:
        """Whether a small diagram has a chance: generic points and dense graphs give it none."""
        if self._kind is Sweep:
            return bool(self._points.tops.sum() <= 32 * self._points.width)
        return self._kind is TransversalWalk or self._is_sparse

    def _walk(self, room: int, race: bool) -> Iterator[Leg]:
        """The results of the walk until it ends or, in a race, a diagram is found."""
        if self._points.width <= 3:
            batch = apices_in_space(self._points, self._most)
            for start in range(0, len(batch), self._batch_rows):
                part = batch[start : start + self._batch_rows]
                yield Leg(part, len(part), 0, part[:0])
            return
        if self._family is not None:
            return
        try:
            yield from self._legs(self._kind(self._points, self._most), room, race)
        except MemoryError:  # Each thread has asked for its memory, but not for that of the others.
            raise LimitError("the search ran out of memory; use fewer workers") from None

    def _legs(self, walk: Walk, room: int, race: bool) -> Iterator[Leg]:
        steps, forecast, asked_at = 0, 0.0, 0
        tasks = legs(walk, room, self._workers, self._executor)
        with closing(tasks), Progress("searching", "apices") as progress:
            for leg in tasks:
                progress.advance(leg.found)
                yield leg
                steps += leg.steps
                if not (race and self._capacity and len(leg.remaining)):
                    continue
                if steps > 8 * asked_at:
                    forecast, asked_at = walk.forecast(steps // 8), steps
                while self._capacity and self._price() < max(steps, forecast):
                    if self._try_diagram():
                        return

    def _price(self) -> float:
        """The steps of a walk that make it worth trying the next diagram, on one thread."""
        cost = self._cost() + 20 * len(self._points.entries.columns)
        return (5 if self._is_sparse else 10) * min(self._workers, 4) * cost

    def _cost(self) -> int:
        """The steps that a diagram takes to fail. Larger ones miss the cache more often."""
        return int(2 * self._capacity ** (4 / 3))

    def _try_diagram(self) -> bool:
        if self._capacity > _SMALLEST_DIAGRAM:
            self._orders.improve(self._cost() // 8)
        order = np.concatenate([np.empty(0, np.int64), *self._orders.blocks])
        points = self._points.renumbered(order)
        rows = sparse_order(*points.entries)
        nodes, root, read = run_stoppably(apex_diagram, points, rows, self._capacity)
        if root >= 0:
            self._family = Family(nodes, root, order, self._points.width)
            return True
        # If not even the input fitted, four times the size hardly ever does; skip ahead.
        shortfall = 1 << (len(rows) // max(read, 1)).bit_length() - 1
        growth = 4 if read == len(rows) else max(16, shortfall)
        is_last = self._capacity == _LARGEST_DIAGRAM
        self._capacity = 0 if is_last else min(self._capacity * growth, _LARGEST_DIAGRAM)
        return False
