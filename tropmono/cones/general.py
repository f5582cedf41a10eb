"""Finitely generated tropical cones."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from tropmono._runtime.messages import shown
from tropmono._runtime.resources import ensure_memory
from tropmono.arrays.grids import coordinates
from tropmono.arrays.labels import Labels, column_labels, entry_labels, kept, matching, permuted
from tropmono.arrays.rows import Rows, latex_listing
from tropmono.arrays.values import Point, Value, as_integer, is_finite, plus, point_latex
from tropmono.cones.base import Cone
from tropmono.cones.covectors import MOST_ENTRIES, CovectorDecomposition, decomposition
from tropmono.cones.double_description import extremals
from tropmono.cones.halfspace import Halfspace
from tropmono.cones.monomial import MonomialCone
from tropmono.cones.puiseux import lifted
from tropmono.errors import InputError
from tropmono.tropical.algorithms import residual
from tropmono.tropical.matrix import MatrixLike, as_tropical_rows, in_order
from tropmono.tropical.semiring import MIN, Semiring, as_semiring, require_same_semiring
from tropmono.tropical.vector import VectorLike, labelled, normalized

if TYPE_CHECKING:
    import sympy
    from matplotlib.axes import Axes


class TropicalCone(Cone):
    """The set of all tropical linear combinations of finitely many points.

    Points are homogeneous: in ``dimension`` d they have d + 1 coordinates, counted from 0. Repeated
    and redundant generators are dropped.

    Parameters
    ----------
    generators
        Points as sequences, an array, a SymPy matrix or a frame. They may hold the tropical zero,
        +inf over MIN and -inf over MAX. Labels are matched with those of points and other cones,
        and count in ``==``.
    semiring
        ``MIN``, ``MAX``, "min" or "max".
    dimension
        The number d. It is needed only if there is no generator.

    Examples
    --------
    >>> cone = TropicalCone([(0, 0, 2), (1, 3, 1), (0, 0, 0)])
    >>> cone.generators
    [(0, 0, 2), (0, 2, 0)]
    >>> (5, 6, 5) in cone, cone.combination((5, 6, 5))
    (True, (6, 5))
    """

    __slots__ = ()

    def __init__(
        self, generators: MatrixLike, semiring: Semiring | str = MIN, dimension: int | None = None
    ) -> None:
        generators, labels = coordinates(generators)
        self._semiring, self._column_labels = as_semiring(semiring), kept(labels)
        rows = _homogeneous_rows(generators, self._semiring, "generator", dimension)
        # A point is extremal in the cone if and only if it is so in one of the monomial cones.
        extremal = {
            normalized((*g[:i], 0, *g[i:]))
            for i in range(rows.width)
            for g in _monomial_cone(rows, i, self._semiring).generators
        }
        self._generators = Rows(sorted(extremal), rows.width)

    @classmethod
    def from_inequalities(
        cls,
        A: MatrixLike,
        B: MatrixLike,
        semiring: Semiring | str = MIN,
        dimension: int | None = None,
    ) -> "TropicalCone":
        """The cone of all x with A x <= B x, by the tropical double description method.

        The products are tropical, and <= is the usual order in both semirings. The cost grows with
        the number of generators on the way: about n^(d/2) at worst for n inequalities.

        A and B have a row for each inequality and d + 1 columns, and two frames are matched by
        their labels. The ``dimension`` d is needed only if there is no inequality.

        >>> TropicalCone.from_inequalities([(0, "inf", "inf")], [("inf", 1, 2)]).generators
        [(0, -1, inf), (0, inf, -2), (0, inf, inf)]
        """
        semiring = as_semiring(semiring)
        A, B = in_order(A, "A"), in_order(B, "B")
        left = _homogeneous_rows(A, semiring, "row of A", dimension)
        right = as_tropical_rows(B, semiring, "row of B", left.width, column_labels(A))
        if len(left) != len(right):
            raise InputError(f"A has {len(left)} rows, but B has {len(right)}")
        order = matching(entry_labels(B), entry_labels(A), "the index of B")
        generators = Rows(extremals(left, permuted(right, order), left.width, semiring), left.width)
        return cls._from_extremal(generators, semiring, kept(column_labels(A)) or column_labels(B))

    @classmethod
    def from_halfspaces(
        cls,
        halfspaces: Iterable[Halfspace] | Halfspace,
        semiring: Semiring | str | None = None,
        dimension: int | None = None,
    ) -> "TropicalCone":
        """The intersection of halfspaces, which bring their semiring and dimension with them.

        ``semiring`` and ``dimension`` serve if there is no halfspace. The semiring is then MIN by
        default.

        >>> TropicalCone.from_halfspaces([Halfspace((0, 3), [0], [1])])
        TropicalCone([(0, 3), (0, inf)], semiring=MIN)
        """
        given = list(halfspaces) if isinstance(halfspaces, Iterable) else [halfspaces]
        for halfspace in given:
            if not isinstance(halfspace, Halfspace):
                raise InputError(f"expected a Halfspace, not {shown(halfspace)}")
            semiring = halfspace.semiring if semiring is None else semiring
            require_same_semiring(halfspace.semiring, as_semiring(semiring))
        if len({len(halfspace.apex) for halfspace in given}) > 1:
            raise InputError("the halfspaces differ in their dimension")
        if not given and dimension is None:
            raise InputError("there is no halfspace to go by: pass dimension=d")
        labels = next(filter(None, (halfspace._labels for halfspace in given)), None)
        A, B = _sides(given, labels)
        cone = cls.from_inequalities(A, B, MIN if semiring is None else semiring, dimension)
        return cone._labelled(labels)

    @property
    def generators(self) -> Rows[Value]:
        """The extremal generators, sorted, each scaled so that its first finite entry is 0."""
        return self._generators

    @property
    def dimension(self) -> int:
        """The number d, one less than the number of coordinates."""
        return self._generators.width - 1

    def monomial_cones(self) -> tuple[MonomialCone, ...]:
        """The d + 1 monomial cones whose intersection is this cone (Remark 6).

        Cone i is generated by this cone and all unit vectors but the i-th. Its affine coordinates
        are the differences x_j - x_i for j other than i.

        >>> TropicalCone([(0, 0, 2), (0, 2, 0)]).monomial_cones()[1]
        MonomialCone([(0, 2)], semiring=MIN)
        """
        labels = kept(self._column_labels)
        cones = (
            _monomial_cone(self._generators, i, self._semiring) for i in range(self.dimension + 1)
        )
        return tuple(cone._labelled(labels[:i] + labels[i + 1 :]) for i, cone in enumerate(cones))

    def halfspaces(self) -> tuple[Halfspace, ...]:
        """Halfspaces whose intersection is the cone: the facets of its monomial cones in turn.

        This is the double description method on the polar, which splits into d + 1 monomial
        duals. The list depends on the cone alone. Some of its members may follow from the others:
        a general cone has no unique shortest description.

        >>> TropicalCone([(0, 3)]).halfspaces()
        (Halfspace((0, 3), (1,), (0,), MIN), Halfspace((0, 3), (0,), (1,), MIN))
        """
        halfspaces = []
        for i, cone in enumerate(self.monomial_cones()):
            for a in cone.dual().generators:
                apex = (*a[:i], 0, *a[i:])
                others = [j for j, entry in enumerate(apex) if j != i and is_finite(entry)]
                left, right = (others, [i]) if self._semiring is MIN else ([i], others)
                point = labelled(apex, self._semiring.dual, self._column_labels)
                halfspaces.append(Halfspace(point, left, right, self._semiring))
        return tuple(halfspaces)

    def inequalities(self) -> tuple[Rows[Value], Rows[Value]]:
        """Matrices A and B such that the cone is A x <= B x, with a row for each halfspace.

        >>> TropicalCone([(0, 3)]).inequalities()
        ([(inf, -3), (0, inf)], [(0, inf), (inf, -3)])
        """
        A, B = _sides(self.halfspaces())
        return Rows(A, self._generators.width), Rows(B, self._generators.width)

    def combination(self, point: VectorLike) -> Point | None:
        """A coefficient for each generator such that the tropical sum is ``point``, or ``None``.

        Of all such combinations, this has the least coefficients over MIN, the greatest over MAX.
        """
        x = self._as_point(point)
        coefficients = self._residuals(x)
        return coefficients if all(map(operator.eq, self._combined(coefficients), x)) else None

    def project(self, point: VectorLike) -> Point:
        """The least point of the cone above ``point`` over MIN, the greatest below it over MAX.

        No point of the cone is nearer in Hilbert's projective metric.

        >>> TropicalCone([(0, 0, 2), (0, 2, 0)]).project((0, 1, 1))
        (1, 1, 1)
        """
        return tuple(self._combined(self._residuals(self._as_point(point))))

    def _combined(self, coefficients: Point) -> Iterator[Value]:
        for i in range(self._generators.width):
            yield self._semiring.dot(coefficients, [g[i] for g in self._generators])

    def contains(self, point: VectorLike) -> bool:
        """Whether a point is a tropical linear combination of the generators."""
        return self.combination(point) is not None

    __contains__ = contains

    def covector(self, point: VectorLike) -> tuple[tuple[int, ...], ...]:
        """For each coordinate i, the numbers of the generators that meet the point there.

        Over MIN, generator g is listed at i if g_i - x_i is the least of the g_j - x_j; over MAX,
        the greatest. An infinite x_i lists all generators. A point lies in the cone if and only if
        each of its finite coordinates lists one.

        >>> TropicalCone([(0, 0, 2), (0, 2, 0)]).covector((0, 1, 0))
        ((1,), (0,), (1,))
        """
        x = self._as_point(point)
        scaled = list(enumerate(zip(self._residuals(x), self._generators, strict=True)))
        return tuple(
            tuple(k for k, (coefficient, g) in scaled if plus(coefficient, g[i]) == entry)
            for i, entry in enumerate(x)
        )

    def covector_decomposition(
        self, *, torus: bool = False, limit: int = MOST_ENTRIES
    ) -> CovectorDecomposition:
        """The cells into which ``covector`` divides the points with finite coordinates.

        This is ``tropmono.cones.covector_decomposition`` of the extremal ``generators``, with the
        same options. Call that to keep other points, or their order.

        >>> cone = TropicalCone([(0, 0, 2), (0, 2, 0)])
        >>> cone.covector_decomposition().pseudovertices
        [(0, 0, 0), (0, 0, 2), (0, 2, 0)]
        >>> cone.covector_decomposition(torus=True).f_vector
        (3, 8, 6)
        """
        return decomposition(self._generators, self._semiring, torus, limit)

    def _residuals(self, x: Point) -> Point:
        """For each generator, the multiple that touches x and adds nothing to it."""
        return residual(self._generators, x, self._semiring)

    def intersection(self, *others: "TropicalCone") -> "TropicalCone":
        """The points that lie in all the cones; the same as ``self & other``."""
        cones = [self, *map(self._compatible, others)]
        first = next((cone for cone in cones if cone._column_labels), self)
        halfspaces = [
            halfspace for cone in cones for halfspace in first._compatible(cone).halfspaces()
        ]
        common = TropicalCone.from_halfspaces(halfspaces, self._semiring, self.dimension)
        return common._labelled(first._column_labels)

    def issubset(self, other: "TropicalCone") -> bool:
        """Whether this cone lies in ``other``; the same as ``self <= other``."""
        return all(map(self._compatible(other).contains, self._generators))

    def lift(self, t: "sympy.Symbol | None" = None) -> "sympy.ImmutableMatrix":
        """A SymPy matrix of Puiseux monomials, with a row t^g for each generator g.

        The tropical zero becomes 0. ``valuation`` maps the nonnegative combinations of the rows
        onto the cone. The symbol ``t`` is by default a positive one named t.

        >>> TropicalCone([(0, "1/2", "inf")]).lift()
        Matrix([[1, sqrt(t), 0]])
        """
        return lifted(self._generators, t)

    def __and__(self, other: "TropicalCone") -> "TropicalCone":
        return self.intersection(other) if isinstance(other, TropicalCone) else NotImplemented

    def plot(
        self, ax: "Axes | None" = None, *, labels: bool | None = None, legend: bool = True
    ) -> "Axes":
        """Draw the cone and its cells for d = 2; see ``tropmono.plot.polygon``."""
        from tropmono import plot

        return plot.polygon(self, ax, labels=labels, legend=legend)

    def to_latex(self) -> str:
        """The cone in LaTeX; a long list of generators is cut short."""
        points = latex_listing(self._generators, point_latex)
        return rf"\mathrm{{tcone}}_{{\{self._semiring.value}}}\left\{{{points}\right\}}"


def _homogeneous_rows(
    rows: MatrixLike, semiring: Semiring, what: str, dimension: int | None
) -> Rows[Any]:
    length = None if dimension is None else as_integer(dimension, "the dimension", 0) + 1
    if length is not None:  # Each conversion handles as many vectors as there are coordinates.
        ensure_memory(8 * length**2, f"a cone of dimension {shown(dimension)}", "take a lower one")
    table = as_tropical_rows(rows, semiring, what, length)
    if not table.width:
        raise InputError(f"there is no {what} with a coordinate to go by: pass dimension=d")
    return table


def _monomial_cone(points: Rows[Any], i: int, semiring: Semiring) -> MonomialCone:
    affine = [
        tuple(plus(x, -g[i]) for x in (*g[:i], *g[i + 1 :])) for g in points if is_finite(g[i])
    ]
    return MonomialCone(Rows(affine, points.width - 1), semiring, points.width - 1)


def _sides(
    halfspaces: Sequence[Halfspace], labels: Labels = None
) -> tuple[list[Point], list[Point]]:
    A, B = [], []
    for halfspace in halfspaces:
        a, b = halfspace.inequality()
        order = matching(halfspace._labels, labels, "a halfspace")
        A.append(permuted(a, order))
        B.append(permuted(b, order))
    return A, B
