"""The minimal natural solutions of A x >= b, for natural A and positive b.

The search halves boxes. In a box, x_j is at least what the other coordinates leave to it at their
largest. In a minimal solution it is at most what they leave to it at their smallest. These two
rules narrow each box, and decide one that is a point. So long edges cost only their logarithm.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from tropmono._runtime.messages import Progress
from tropmono.arrays.ordering import sorted_rows
from tropmono.arrays.ranks import Ranked
from tropmono.arrays.rows import Rows
from tropmono.ideals.integers import Integers, holding, magnitude
from tropmono.ideals.sizes import ensure_rows, fits, plain_budget, refuse

# NumPy handles so many pairs of a box and an entry of A in one step of plain Python; and at once.
_PAIRS_A_STEP, _PAIRS_AT_ONCE = 20, 1 << 17
_STEPS_A_ROUND = 100
_BATCH = 1 << 14
# After so many solutions, samples tell whether to go on.
_BEFORE_SAMPLING, _SAMPLES, _MARGIN = 50_000, 5, 4


class System:
    """At least one inequality, none with a zero row. ``what`` and ``way_out`` go into refusals.

    A box is its lowest and its highest point, in the variables that occur.
    """

    def __init__(self, A: Integers, b: Integers, what: str, way_out: str) -> None:
        self._what, self._way_out, self._width = what, way_out, A.shape[1]
        self._used = np.flatnonzero((A != 0).any(axis=0))
        ensure_rows(len(A), 2 * A.shape[1], "the polyhedron", way_out, "facets")
        A = A[:, self._used]
        self._columns, self._rows = A.T.nonzero()
        self._starts = np.searchsorted(self._columns, np.arange(A.shape[1]))
        bound = max(magnitude(A), magnitude(b))
        entries = holding(A[self._rows, self._columns], bound)
        tops = np.maximum.reduceat(-(-holding(b, bound)[self._rows] // entries), self._starts)
        bound = magnitude(A) * (sum(tops.tolist()) + 1) + magnitude(b)
        self._A, self._b, self._entries = (holding(x, bound) for x in (A, b, entries))
        self._whole = holding(np.stack([0 * tops, tops])[None], bound)

    def minimal_solutions(self) -> Rows[int]:
        """The sorted solutions with no other below them."""
        found: list[Integers] = []
        count = 0
        with Progress(self._what, "generators") as progress:
            for batch in self._batches():
                if count < _BEFORE_SAMPLING <= count + len(batch):
                    self.refuse_if_hopeless()
                found.append(batch)
                count += len(batch)
                ensure_rows(count, self._width, self._what, self._way_out)
                progress.advance(len(batch))
        table = Ranked.of_array(np.concatenate(found))
        return sorted_rows(Rows(table.spread(self._used.tolist(), self._width)))

    def refuse_if_hopeless(self) -> None:
        """Refuse if each of some estimates of the result is several times what fits.

        They are unbiased, so by Markov's inequality the odds that this stops a result that fits
        are at most one in ``_MARGIN ** _SAMPLES``.
        """
        random, estimates = np.random.default_rng(0), []
        for _ in range(_SAMPLES):
            estimates.append(self.estimate(random))
            if fits(estimates[-1] // _MARGIN, self._width):
                return
        refuse(sum(estimates) // _SAMPLES, self._what, self._way_out, estimated=True)

    def _batches(self) -> Iterator[Integers]:
        """The minimal solutions, some at a time: from NumPy at first, then from the kernel."""
        budget, stack = plain_budget("algebra.lattice_points"), [self._whole]
        most = max(1, _PAIRS_AT_ONCE // len(self._entries))
        while stack:
            size = min(most, len(stack[-1]))
            budget -= _STEPS_A_ROUND + size * len(self._entries) // _PAIRS_A_STEP
            if budget < 0 and self._A.dtype != object:
                yield from self._compiled(np.concatenate(stack))
                return
            boxes = stack.pop()
            points, halves = self._split(boxes[-size:])
            stack += [part for part in (boxes[:-size], halves) if len(part)]
            yield points

    def estimate(self, random: np.random.Generator) -> int:
        """The number of minimal solutions, judged from a search that keeps few boxes a round."""
        most = min(200, max(2, _PAIRS_AT_ONCE // len(self._entries)))
        boxes, weight, total = self._whole, Fraction(1), Fraction(0)
        while len(boxes):
            points, boxes = self._split(boxes)
            total += weight * len(points)
            if len(boxes) > most:
                weight *= Fraction(len(boxes), most)
                boxes = boxes[random.permutation(len(boxes))[:most]]
        return int(total)

    def _split(self, boxes: Integers) -> tuple[Integers, Integers]:
        """The boxes that are minimal solutions, and the halves of the others after narrowing."""
        low, high = boxes[:, 0], boxes[:, 1]
        slacks = (boxes @ self._A.T - self._b)[:, :, self._rows] // self._entries
        spare = np.minimum.reduceat(slacks, self._starts, axis=2)
        lowest = np.maximum(low, high - spare[:, 1])
        highest = np.minimum(high, np.maximum(low - spare[:, 0], 0))
        alive, is_point = (lowest <= highest).all(axis=1), (low == high).all(axis=1)
        lower = np.stack([lowest, highest], axis=1)[alive & ~is_point]
        lengths = lower[:, 1] - lower[:, 0]
        side = np.where(lengths > 0, lengths, lengths.max(initial=0) + 1).argmin(axis=1)
        each, upper = np.arange(len(lower)), lower.copy()
        lower[each, 1, side] = middle = lower[each, 0, side] + lengths[each, side] // 2
        upper[each, 0, side] = middle + 1
        return low[alive & is_point], np.concatenate([lower, upper[lengths[each, side] > 0]])

    def _compiled(self, boxes: Integers) -> Iterator[Integers]:
        from tropmono.kernel.algebra import lattice_points as kernel
        from tropmono.kernel.jit import run_stoppably

        count, width = self._A.shape
        rows, columns = np.ascontiguousarray(self._A.nonzero())
        starts = np.searchsorted(rows, np.arange(count + 1))
        system = kernel.System(starts, columns, self._A[rows, columns], self._b.copy())
        # Each halving on the way down leaves one box on the stack.
        depth = sum(top.bit_length() for top in self._whole[0, 1].tolist())
        stack = np.zeros((len(boxes) + depth + 2, 2 * width + 1), np.int64)
        stack[: len(boxes), :-1], stack[:, -1] = boxes.reshape(len(boxes), -1), count
        order, bounds = np.arange(count), np.zeros(2 * width, np.int64)
        state = np.array([len(boxes), 0])
        while state[kernel.DEPTH]:
            found = np.empty((_BATCH, width), np.int64)
            run_stoppably(kernel.search, system, stack, order, bounds, found, state)
            yield found[: state[kernel.FOUND]].copy()
