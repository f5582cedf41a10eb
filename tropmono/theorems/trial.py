"""One run of a check: what it may spend, what it has left out, and what it has compared."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from itertools import islice
from math import prod
from typing import Final, SupportsInt, TypeVar

import numpy as np
from numpy.typing import NDArray

from tropmono.arrays.values import Point, is_finite, point_text
from tropmono.cones import MonomialCone
from tropmono.theorems.grid import Cells, Grid, Truths, are_among
from tropmono.theorems.report import Table, Witness
from tropmono.theorems.subject import Subject

T = TypeVar("T")

# The most generators, and the most apices, for checks that run on arrays and in plain Python.
LARGE: Final = 200_000
SMALL: Final = 100
# A cost counts comparisons of array entries. One step in plain Python is worth this many.
PYTHON: Final = 1000

_WORK = 10**9
_MOST_ENTRIES = 2_000_000
_LEAST_CELLS = 50
_RANDOM_APICES = 50


class Refuted(Exception):
    """Ends a check with a witness, and a sentence on what is wrong with it."""

    def __init__(self, witness: Witness, reason: str) -> None:
        text = point_text(witness) if isinstance(witness, tuple) else repr(witness)
        self.witness, self.reason = witness, f"{text} {reason}."


class Trial:
    """The state that a check fills in, and from which its report is made."""

    def __init__(self, subject: Subject, as_printed: bool, seed: int, effort: Fraction) -> None:
        self.subject, self.as_printed, self._effort = subject, as_printed, effort
        self.d = subject.dimension
        self.random = np.random.default_rng(seed)
        self.quantities: dict[str, int] = {}
        self.notes = list(subject.notes)
        self.table: Table = ()
        self.sampled = False

    def allowance(self, usual: int) -> int:
        """A limit, scaled by the effort that the user asked for."""
        return min(max(1, int(usual * self._effort)), sys.maxsize)

    @contextmanager
    def shared_among(self, parts: int) -> Iterator[None]:
        """Lower the limits for one of so many like comparisons."""
        whole = self._effort
        self._effort /= parts
        try:
            yield
        finally:
            self._effort = whole

    def left_out(self, note: str) -> None:
        """Record that the verdict rests on a sample."""
        self.sampled = True
        self.notes.append(note)

    def count(self, name: str, amount: SupportsInt) -> None:
        """Add to one of the quantities in the report."""
        self.quantities[name] = self.quantities.get(name, 0) + int(amount)

    def thinned(self, items: Sequence[T], what: str, fits: Callable[[list[T]], bool]) -> list[T]:
        """The items, or a random part of them that ``fits``, in the order given."""
        order, part = self.random.permutation(len(items)), list(items)
        while len(part) > 1 and not fits(part):
            part = [items[i] for i in sorted(order[: len(part) * 2 // 3].tolist())]
        if len(part) < len(items):
            self.left_out(f"Sampled {len(part):,} of the {len(items):,} {what}.")
        return part

    def points(self, size: int) -> list[Point]:
        """The subject's points, or a sample if they or their apices number more than ``size``."""
        if not self.subject.is_listed:
            self.left_out(
                "The problem has too many solutions to list. Sampled the outcomes of those that "
                "the solver finds, and of their neighbours."
            )
        return self.thinned(self.subject.points, "points", self.size_test(size))

    def size_test(self, size: int) -> Callable[[list[Point]], bool]:
        """Whether some points, and their apices too, number at most ``size``."""
        most = self.allowance(min(size, _MOST_ENTRIES // self.d))
        return lambda points: len(points) <= most and has_few_apices(self.cone_of(points), most)

    def cone_of(self, points: Sequence[Point]) -> MonomialCone:
        """The monomial cone over MAX of some points."""
        return MonomialCone(points, dimension=self.d)

    def cells(self, axes: list[Cells], near: Sequence[Cells], cost: int) -> Cells:
        """All cells with a coordinate from each axis, or a sample, mostly ``near`` some cells."""
        sizes = [len(axis) for axis in axes]
        total, most = prod(sizes), max(_LEAST_CELLS, self.allowance(_WORK) // (cost + 2 * PYTHON))
        if total <= most:
            strides = [prod(sizes[j + 1 :]) for j in range(len(sizes))]
            places = np.arange(total)[:, None] // strides % sizes
        else:
            places = np.unique(self._sample(axes, near, most), axis=0)
            self.left_out("The grid is too large to go through, so its cells were sampled.")
        self.count("cells tested", len(places))
        return np.stack([axis[places[:, j]] for j, axis in enumerate(axes)], axis=1)

    def real_cells(self, grid: Grid, cost: int, bottom: bool = False) -> Cells:
        """The cells of real points, with -inf too if ``bottom``, or a sample near the corners."""
        near = [grid.G, grid.A] if len(grid.A) else [grid.G]
        return self.cells(grid.real_axes(bottom), [*near, self.some_apices(grid)], cost)

    def _sample(self, axes: list[Cells], near: Sequence[Cells], count: int) -> NDArray[np.int64]:
        """Places on the axes: of cells in ``near``, just below or beside them, and anywhere."""
        sizes = np.array([len(axis) for axis in axes])
        share = count // (3 * len(near) + 1)
        parts = [self.random.integers(sizes, size=(count - 3 * len(near) * share, len(axes)))]
        for cells in near:
            chosen = cells[self.random.permutation(len(cells))[:share]]
            places = np.stack([axis.searchsorted(chosen[:, j]) for j, axis in enumerate(axes)], 1)
            around = np.resize(places, (share if len(places) else 0, len(axes)))
            parts += [places, places - 1, around + self.random.integers(-1, 2, around.shape)]
        return np.clip(np.concatenate(parts), 0, sizes - 1)

    def some_apices(self, grid: Grid) -> Cells:
        """Apices from the definition, which lead a sample to where a missing one would show."""
        count = min(self.allowance(_RANDOM_APICES), 2 * len(grid.G))
        return grid.random_apices(count, self.random)

    def compare(self, grid: Grid, cells: Cells, properties: dict[str, Truths]) -> None:
        """Require some properties, each with its name, to hold on the same cells."""
        for name, truths in properties.items():
            self.count(name, truths.sum())
        first, *others = properties.items()
        for name, truths in others:
            if len(differing := np.flatnonzero(first[1] != truths)):
                # A real point is the more telling witness.
                infinite = ((cells[differing] < 0) | (cells[differing] == grid.top)).sum(axis=1)
                place = differing[infinite.argmin()]
                true, false = (name, first[0]) if truths[place] else (first[0], name)
                raise Refuted(grid.point(cells[place]), f"is {true}, but not {false}")

    def compare_apices(self, points: Sequence[Point], apices: Sequence[Point], name: str) -> None:
        """Require ``apices`` to be those of ``points`` by the definition."""
        require_distinct(apices, name)
        grid = Grid(self.d, points, apices)
        G, A = grid.G, grid.A
        for cell in A[(A < 0).any(axis=1)]:  # No corner has such an entry.
            raise Refuted(grid.point(cell), f"is {name}, but holds -inf")
        near = [A, self.some_apices(grid)]
        cells = self.cells(grid.corner_axes(), near, G.size * (self.d + 1))
        expected = grid.are_apices(cells)
        self.compare(grid, cells, {"an apex by definition": expected, name: are_among(cells, A)})

    def outcomes(self, size: int) -> list[Point]:
        """The same as ``points``, with -inf replaced by a number below all others."""
        points = self.points(size)
        if all(is_finite(x) for point in points for x in point):
            return points
        low = min((x for point in points for x in point if is_finite(x)), default=1) - 1
        self.notes.append("Outcomes are finite, so -inf is replaced by a number below all others.")
        return [tuple(max(x, low) for x in point) for point in points]


def require_distinct(points: Iterable[Point], name: str) -> None:
    """Require each point to come once, which a comparison of sets would not show."""
    for point, times in Counter(points).items():
        if times > 1:
            raise Refuted(point, f"is {name} {times} times")


def has_few_apices(cone: MonomialCone, most: int) -> bool:
    """Whether a cone has at most so many apices. No more than that are computed."""
    return next(islice(cone.iter_apices(), most, None), None) is None
