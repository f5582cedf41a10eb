"""Monomial tropical cones."""

from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

import numpy as np

from tropmono._runtime.resources import ensure_memory
from tropmono.arrays.grids import coordinates
from tropmono.arrays.labels import kept
from tropmono.arrays.ordering import minimal_rows, negated_rows
from tropmono.arrays.rows import Rows, latex_listing, lazily_ranked, ranked
from tropmono.arrays.values import (
    Point,
    PointLike,
    Value,
    as_integer,
    as_point,
    is_finite,
    point_latex,
)
from tropmono.cones import duality
from tropmono.cones.base import Cone
from tropmono.cones.boxes import Boxes, boxes_below
from tropmono.cones.halfspace import Halfspace
from tropmono.errors import InputError
from tropmono.tropical.matrix import MatrixLike, as_tropical_rows
from tropmono.tropical.semiring import MAX, MIN, Semiring, as_semiring
from tropmono.tropical.vector import VectorLike, normalized, unit_point

if TYPE_CHECKING:
    import networkx
    from matplotlib.axes import Axes

_BYTES_PER_GRAPH_ITEM = 400


class _PlotOptions(TypedDict, total=False):
    labels: bool | Mapping[Any, str] | None
    legend: bool
    ranks: bool
    homogeneous: bool


class MonomialCone(Cone):
    """The monomial tropical cone that finitely many points generate.

    Over MAX it is the set of points above some generator in every coordinate; over MIN, below.
    Points have their d affine coordinates: the leading 0 and the d trivial generators of the paper
    are implied. Repeated and redundant generators are dropped. ``x in cone`` tests membership, and
    ``cone <= other`` inclusion.

    Parameters
    ----------
    generators
        Points as sequences, an array, a SymPy matrix or a frame. They may hold the tropical zero,
        -inf over MAX and +inf over MIN. Labels are matched with those of points and other cones,
        and count in ``==``.
    semiring
        ``MIN``, ``MAX``, "min" or "max".
    dimension
        The number d. It is needed only if there is no generator.

    Examples
    --------
    >>> cone = MonomialCone([(1, "-inf"), (0, 0), (-3, 2), (5, 5)])
    >>> cone.generators
    [(-3, 2), (0, 0), (1, -inf)]
    >>> cone.dual()
    MonomialCone([(-3, inf), (0, 2), (1, 0)], semiring=MIN)
    >>> (0, 7) in cone, cone.interior_contains((0, 1))
    (True, False)
    """

    __slots__ = ("_dual",)
    _dual: "MonomialCone"  # Set by the first call of dual().

    def __init__(
        self, generators: MatrixLike, semiring: Semiring | str = MAX, dimension: int | None = None
    ) -> None:
        semiring = as_semiring(semiring)
        if dimension is not None:
            dimension = as_integer(dimension, "the dimension", 0)
            ensure_memory(64 * dimension, "a cone of this dimension", "check the argument")
        generators, labels = coordinates(generators)
        rows = as_tropical_rows(generators, semiring, "generator", dimension)
        if dimension is None and not rows.width and not rows:
            raise InputError("a cone without generators needs its dimension: pass dimension=d")
        if semiring is MAX:
            self._generators = minimal_rows(rows)
        else:
            self._generators = negated_rows(minimal_rows(negated_rows(rows)))
        self._semiring, self._column_labels = semiring, kept(labels)

    @property
    def generators(self) -> Rows[Value]:
        """The nontrivial extremal generators, as sorted affine tuples."""
        return self._generators

    @property
    def dimension(self) -> int:
        """The number d of affine coordinates."""
        return self._generators.width

    def homogeneous_generators(self, trivial: bool = True) -> Rows[Value]:
        """The extremal generators with d + 1 coordinates, sorted; the unit vectors if ``trivial``.

        >>> MonomialCone([(3, 1)]).homogeneous_generators()
        [(-inf, -inf, 0), (-inf, 0, -inf), (0, 3, 1)]
        """
        length = self.dimension + 1
        units = [unit_point(i, length, self._semiring) for i in range(1, length) if trivial]
        return Rows(sorted([(0, *g) for g in self._generators] + units), length)

    def dual(
        self, *, workers: int | None = None, executor: Executor | None = None
    ) -> "MonomialCone":
        """The complementary cone over the other semiring (Theorem 10); its dual is this cone.

        Its generators are the apices: over MAX, the maximal points with no generator of this cone
        below them in every coordinate. There can be about n^(d/2) of them. They are computed once.
        If they do not fit in memory, a ``LimitError`` is raised; ``count_apices`` and
        ``iter_apices`` store none.

        Large work is shared by ``workers`` threads, by default one for each core, or sent to an
        ``executor``.

        >>> MonomialCone([(1, 3), (2, 1)]).dual()
        MonomialCone([(1, inf), (2, 3), (inf, 1)], semiring=MIN)
        """
        if not hasattr(self, "_dual"):
            apices = duality.apices(self._over_max(), workers=workers, executor=executor)
            dual = MonomialCone._from_extremal(apices, MIN, self._column_labels)
            self._dual = dual if self._semiring is MAX else -dual
        return self._dual

    def count_apices(self, *, workers: int | None = None, executor: Executor | None = None) -> int:
        """The number of generators of ``dual()``, with its options and without storing any.

        >>> MonomialCone([(1, 3), (2, 1)]).count_apices()
        3
        """
        return duality.count_apices(self._over_max(), workers=workers, executor=executor)

    def iter_apices(self) -> Iterator[Point]:
        """The generators of ``dual()`` as they are found, unsorted and in bounded memory."""
        for batch in duality.apex_batches(self._over_max()):
            yield from batch if self._semiring is MAX else negated_rows(batch)

    def _over_max(self) -> Rows[Any]:
        return self._generators if self._semiring is MAX else negated_rows(self._generators)

    def boxes(self, reference: PointLike, *, complement: bool = False) -> Boxes:
        """Boxes that fill the cone up to a reference point, and meet only in their boundaries.

        Over MAX they lie below the reference, and over MIN above it; it may hold either infinity.
        With ``complement`` they fill what the cone leaves free on that side, down to -inf over MAX
        and up to +inf over MIN. For generic points there are no more boxes than apices. Too many
        for the memory raise a ``LimitError``.

        The result is the pair ``(lower, upper)`` of the corners, sorted by ``lower``, with
        ``lower[i] < upper[i]`` in every coordinate. ``numpy.array(lower, float)`` gives an array.

        >>> cone = MonomialCone([(1, 3), (2, 1)])
        >>> cone.boxes((4, 4))
        Boxes(lower=[(1, 3), (2, 1)], upper=[(4, 4), (4, 3)])
        >>> cone.boxes((4, 4), complement=True).upper
        [(4, 1), (2, 3), (1, 4)]
        """
        corner = as_point(reference, "the reference", self._column_labels)
        if len(corner) != (d := self.dimension):
            raise InputError(f"the reference has length {len(corner)}, but {d} was expected")
        if not d:
            raise InputError("a box needs at least one coordinate")
        table = lazily_ranked(self._over_max())
        if self._semiring is MAX:
            return boxes_below(table, corner, complement, 0)
        lower, upper = boxes_below(table, tuple(-x for x in corner), complement, 1)
        return Boxes(negated_rows(upper), negated_rows(lower))

    def halfspaces(self) -> tuple[Halfspace, ...]:
        """The fewest halfspaces whose intersection is the cone: one for each apex, in their order.

        >>> MonomialCone([(3, 1)]).halfspaces()
        (Halfspace((0, 3, inf), (0,), (1,), MAX), Halfspace((0, inf, 1), (0,), (2,), MAX))
        """
        halfspaces = []
        for apex in self.dual().generators:
            support = [j for j, entry in enumerate(apex, 1) if is_finite(entry)]
            left, right = ([0], support) if self._semiring is MAX else (support, [0])
            halfspaces.append(Halfspace((0, *apex), left, right, self._semiring))
        return tuple(halfspaces)

    def incidence_graph(self, rays: bool = True, far_facet: bool = False) -> "networkx.Graph":
        """The vertex-facet incidences, as a bipartite ``networkx.Graph``.

        The vertices (``bipartite=0``) are ``("point", i)`` for ``generators[i]`` and, with
        ``rays``, ``("ray", j)`` for coordinate j. The facets (``bipartite=1``) are ``("facet", k)``
        for ``dual().generators[k]`` and, with ``far_facet``, ``("far", 0)``, which holds all rays
        and no point. Over MAX, a point g lies on the facet with apex a if g <= a with equality in a
        finite coordinate, and ray j does if a_j is infinite.

        Each node has its ``kind`` and its affine ``coordinates``: a tropical unit vector for a ray,
        ``None`` for the far facet.

        >>> graph = MonomialCone([(3, 1)]).incidence_graph()
        >>> graph.nodes["facet", 0]["coordinates"], list(graph["facet", 0])
        ((3, inf), [('point', 0), ('ray', 1)])
        """
        import networkx as nx

        apices, d = self.dual().generators, self.dimension
        ensure_memory(
            _BYTES_PER_GRAPH_ITEM * len(apices) * (d + 1),
            f"a graph with {len(apices):,} facets",
            "work with dual().generators instead",
        )
        graph = nx.Graph(dimension=d, semiring=self._semiring.value)

        def add(kind: str, index: int, coordinates: Point | None) -> None:
            side = int(kind in ("facet", "far"))
            graph.add_node((kind, index), kind=kind, bipartite=side, coordinates=coordinates)

        for i, g in enumerate(self._generators):
            add("point", i, g)
        directions = range(d if rays else 0)
        for j in directions:
            add("ray", j, unit_point(j, d, self._semiring))
        ranks, levels = ranked(self._generators)
        rank_of = [{value: r for r, value in enumerate(level.tolist())} for level in levels]
        inside = np.less_equal if self._semiring is MAX else np.greater_equal
        for k, a in enumerate(apices):
            add("facet", k, a)
            finite = [j for j in range(d) if is_finite(a[j])]
            # Each finite coordinate of an apex is that of some generator, so it has a rank.
            part, corner = ranks[:, finite], np.array([rank_of[j][a[j]] for j in finite], np.int64)
            incident = inside(part, corner).all(axis=1) & (part == corner).any(axis=1)
            graph.add_edges_from(
                (("point", int(i)), ("facet", k)) for i in np.flatnonzero(incident)
            )
            graph.add_edges_from((("ray", j), ("facet", k)) for j in directions if j not in finite)
        if far_facet:
            add("far", 0, None)
            graph.add_edges_from((("ray", j), ("far", 0)) for j in directions)
        return graph

    def contains(self, point: VectorLike, homogeneous: bool = False) -> bool:
        """Whether the closed cone holds a point; the same as ``point in cone``.

        The point may hold the tropical zero. It has d coordinates, or the paper's d + 1 if
        ``homogeneous``.

        >>> cone = MonomialCone([(1, 3), (2, 1)])
        >>> cone.contains((2, 2)), cone.contains((1, 2, 2), homogeneous=True)
        (True, False)
        """
        x = self._as_point(point, homogeneous)
        if homogeneous:
            if not is_finite(x[0]):
                return True  # The trivial generators span these points.
            x = normalized(x)[1:]
        return self._reaches(x, strictly=False)

    __contains__ = contains

    def interior_contains(self, point: VectorLike) -> bool:
        """Whether a point is strictly beyond some generator wherever that is finite (Lemma 7)."""
        return self._reaches(self._as_point(point), strictly=True)

    def boundary_contains(self, point: VectorLike) -> bool:
        """Whether a point is in the cone and not in its interior.

        >>> cone = MonomialCone([(1, 3), (2, 1)])
        >>> cone.boundary_contains((2, 2)), cone.boundary_contains((3, 2))
        (True, False)
        """
        x = self._as_point(point)
        return self._reaches(x, strictly=False) and not self._reaches(x, strictly=True)

    def _reaches(self, x: Point, strictly: bool) -> bool:
        add = self._semiring.add
        return any(
            all(
                add(a, b) == b and not (strictly and a == b and is_finite(a))
                for a, b in zip(g, x, strict=True)
            )
            for g in self._generators
        )

    def issubset(self, other: "MonomialCone") -> bool:
        """Whether this cone lies in ``other``; the same as ``self <= other``."""
        other = self._compatible(other)
        both = self._generators + other._generators
        union = MonomialCone(Rows(both, self.dimension), self._semiring, self.dimension)
        return union._generators == other._generators

    def plot(self, *arguments: "Axes | None", **options: Unpack[_PlotOptions]) -> "Axes":
        """Draw the cone for d = 2 or 3; see ``tropmono.plot.cone``."""
        from tropmono import plot

        return plot.cone(self, *arguments, **options)

    def to_latex(self) -> str:
        """The cone in LaTeX; a long list of generators is cut short."""
        points = latex_listing(self._generators, point_latex)
        return rf"\mathsf{{M}}_{{\{self._semiring.value}}}\left\{{{points}\right\}}"
