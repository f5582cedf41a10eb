"""The covector decomposition of the tropical torus, and of a tropical cone."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from math import lcm
from operator import and_
from typing import TYPE_CHECKING, NamedTuple

from tropmono._runtime.bitsets import members
from tropmono._runtime.messages import Progress, note, shown
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import Point, Value, as_integer, is_finite, reduced
from tropmono.cones.sectors import Covector, Entries, covector_of, dimension_of, regions, split
from tropmono.errors import InputError, LimitError
from tropmono.tropical.matrix import MatrixLike, as_tropical_rows
from tropmono.tropical.semiring import MAX, MIN, Semiring, as_semiring

if TYPE_CHECKING:
    import networkx

MOST_ENTRIES = 1_000_000


class TorusCell(NamedTuple):
    """The points of the tropical torus that have one covector.

    The ``covector`` has for each coordinate the numbers of the generators that are listed at it.
    ``point`` is one of the cell, with first coordinate 0. ``dimension`` and ``is_bounded`` refer to
    the torus, where multiples of a point are the same point.
    """

    dimension: int
    covector: Covector
    point: Point
    is_bounded: bool

    @property
    def in_cone(self) -> bool:
        """Whether each coordinate lists a generator. With finite generators that means bounded."""
        return all(self.covector)


@dataclass(frozen=True, repr=False)
class CovectorDecomposition:
    """The cells of a tropical cone, or of the whole torus, by their covectors.

    The ``cells`` are sorted by dimension, and then by covector. A covector numbers the
    ``generators`` from 0. ``torus`` tells whether the cells fill the torus, or only the cone.
    """

    generators: Rows[Value]
    semiring: Semiring
    torus: bool
    cells: tuple[TorusCell, ...]

    @property
    def dimension(self) -> int:
        """The largest dimension of a cell; -1 if there is none."""
        return self.cells[-1].dimension if self.cells else -1

    @property
    def f_vector(self) -> tuple[int, ...]:
        """The number of cells of each dimension from 0 up, bounded or not."""
        counts = Counter(cell.dimension for cell in self.cells)
        return tuple(counts[k] for k in range(self.dimension + 1))

    @property
    def pseudovertices(self) -> Rows[Value]:
        """The cells of dimension 0, as sorted points."""
        points = sorted(cell.point for cell in self.cells if not cell.dimension)
        return Rows(points, self.generators.width)

    @property
    def maximal_cells(self) -> tuple[TorusCell, ...]:
        """The cells that lie in the boundary of no other."""
        covered = {face for face, _ in self._covers()}
        return tuple(cell for k, cell in enumerate(self.cells) if k not in covered)

    def face_poset(self) -> "networkx.DiGraph[TorusCell]":
        """The Hasse diagram of the cells, without a bottom or a top.

        An edge leads from a cell to each cell of the next dimension that has it in its boundary,
        and so has a part of its covector. The ``rank`` of a node is its dimension.
        """
        import networkx as nx

        poset = nx.DiGraph()
        poset.add_nodes_from((cell, {"rank": cell.dimension}) for cell in self.cells)
        poset.add_edges_from((self.cells[face], self.cells[k]) for face, k in self._covers())
        return poset

    def _covers(self) -> Iterator[tuple[int, int]]:
        """The places of the cells at the ends of each edge of the Hasse diagram."""
        # For a dimension, a coordinate and a generator, the cells that list it there.
        listing: defaultdict[tuple[int, int, int], int] = defaultdict(int)
        for place, (dimension, covector, _, _) in enumerate(self.cells):
            pairs = [(i, k) for i, sector in enumerate(covector) for k in sector]
            if pairs:
                faces = reduce(and_, (listing[dimension - 1, i, k] for i, k in pairs))
                yield from ((face, place) for face in members(faces))
            for i, k in pairs:
                listing[dimension, i, k] |= 1 << place

    def __repr__(self) -> str:
        space = "the torus" if self.torus else "a cone"
        return f"<covector decomposition of {space} with f-vector {self.f_vector}>"


def covector_decomposition(
    points: MatrixLike,
    semiring: Semiring | str = MIN,
    *,
    torus: bool = False,
    limit: int = MOST_ENTRIES,
) -> CovectorDecomposition:
    """The covector decomposition that some points induce, taken as they are given.

    Over MIN, the covector of x lists point g at coordinate i if g_i - x_i is the least of the
    g_j - x_j; over MAX, the greatest. A cell is the set of the finite x with one covector.
    Redundant points count, so they can make the cells finer than those of their ``TropicalCone``.

    The points have d + 1 coordinates, and may hold the tropical zero but not only that. The cells
    fill their cone, or with ``torus`` the whole tropical torus. A cell costs at least an entry for
    each point, and more than ``limit`` entries raise a ``LimitError``.

    >>> covector_decomposition([(0, 0), (0, 1), (0, 5)])
    <covector decomposition of a cone with f-vector (3, 2)>
    """
    semiring = as_semiring(semiring)
    rows = as_tropical_rows(points, semiring, "point")
    if not rows.width:
        raise InputError("there is no point with a coordinate to go by")
    for place, row in enumerate(rows, 1):
        if not any(map(is_finite, row)):
            raise InputError(f"point {place} has no finite entry, so it has no sectors")
    return decomposition(rows, semiring, torus, limit)


def decomposition(
    points: Rows[Value], semiring: Semiring, torus: bool, limit: int
) -> CovectorDecomposition:
    """The decomposition for points that each have a finite entry."""
    if not isinstance(torus, bool):
        raise InputError(f"torus must be True or False, not {shown(torus)}")
    limit, n, size = as_integer(limit, "limit", 1), len(points), points.width
    # The cone of the columns has the same cells as that of the rows, in a smaller torus.
    transposed = not torus and n < size
    unit = lcm(*(Fraction(x).denominator for g in points for x in g if is_finite(x)))
    unit *= (n if transposed else size) * (1 if semiring is MAX else -1)
    rows = [{i: int(x * unit) for i, x in enumerate(g) if is_finite(x)} for g in points]
    columns = [{k: g[i] for k, g in enumerate(rows) if i in g} for i in range(size)]
    if not torus and not all(columns):
        note(f"coordinate {columns.index({})} is infinite in the whole cone, so it has no cells")
        return CovectorDecomposition(points, semiring, torus, ())
    cells = []
    for cell in _cells(columns, n, limit) if transposed else _cells(rows, size, limit):
        if torus or all(cell.covector):
            covector, x = cell.covector, cell.point
            if transposed:
                covector = covector_of(enumerate(covector), size)
                x = tuple(max(e - x[k] for k, e in column.items()) for column in columns)
            point = tuple(reduced(Fraction(int(e - x[0]), unit)) for e in x)
            cells.append(cell._replace(covector=covector, point=point))
    return CovectorDecomposition(points, semiring, torus, tuple(sorted(cells)))


def _cells(points: Sequence[Entries], size: int, limit: int) -> Iterator[TorusCell]:
    """The cells of the whole torus, for points as ``sectors`` takes them."""
    entries = len(points) + size * size  # The types and the bounds of a cell.

    def check(cells: int) -> None:
        if cells * entries > limit:
            count = f"{cells:,}" if cells < 10**18 else f"2^{cells.bit_length() - 1}"
            raise LimitError(
                f"the covector decomposition runs through at least {count} cells with "
                f"{entries:,} entries each, more than the limit of {limit:,} entries; "
                "pass a larger limit= to go on"
            )

    check(2 ** max(map(len, points), default=1) - 1)  # The faces of the sectors of one point.
    shapes = {(tuple(g), tuple(e - max(g.values()) for e in g.values())) for g in points}
    # Distinct points with one support are the apices of distinct cells.
    check(max(Counter(support for support, _ in shapes).values(), default=1))
    # Each cell meets this box, and only the unbounded ones reach its boundary.
    far = size * (max((max(g.values()) - min(g.values()) for g in points), default=0) + size)
    box = [[far * (i != j) for j in range(size)] for i in range(size)]
    found = regions(box, len(points), lambda bounds, k: split(bounds, points[k], points[k]))
    with Progress("covectors", "cells") as progress:
        for count, (bounds, types) in enumerate(found, 1):
            check(count)
            covector, is_bounded = covector_of(enumerate(types), size), max(map(max, bounds)) < far
            yield TorusCell(dimension_of(types, size), covector, tuple(bounds[0]), is_bounded)
            progress.advance()
