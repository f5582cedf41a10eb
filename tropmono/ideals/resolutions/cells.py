"""Labelled cell complexes and their complexes of free modules."""

from collections.abc import Iterable
from itertools import groupby
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from tropmono._runtime.messages import shown
from tropmono.arrays.values import as_integer
from tropmono.errors import InputError
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions import free
from tropmono.ideals.resolutions.arguments import characteristic_for
from tropmono.ideals.resolutions.divisibility import Degree, lcm_of
from tropmono.ideals.resolutions.minimal import Resolution

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from networkx import DiGraph
    from sympy import Matrix

Face: TypeAlias = tuple[int, ...]
# The cells of one dimension by their vertices, each with the signs of its facets.
Layer: TypeAlias = dict[Face, dict[Face, int]]
Layers: TypeAlias = list[Layer]


class Cell(NamedTuple):
    """A cell: its dimension, its vertices as places in ``ideal.exponents``, and their lcm."""

    dimension: int
    vertices: Face
    label: Degree


class CellComplex:
    """A regular cell complex on the generators of an ideal; a cell's label is their lcm.

    It carries a complex of free modules F_i, with a basis element for each cell of dimension i,
    in the degree of its label. ``taylor_complex``, ``scarf_complex``, ``hull_complex`` and
    ``planar_resolution`` create these objects; the constructor serves the package alone.

    >>> from tropmono.ideals.resolutions import scarf_complex
    >>> path = scarf_complex(MonomialIdeal([(2, 0), (1, 1), (0, 2)], ["x", "y"]))
    >>> path.cells(1)[0]
    Cell(dimension=1, vertices=(0, 1), label=(1, 2))
    >>> path.differentials()
    (Matrix([[y**2, x*y, x**2]]), Matrix([
    [-x,  0],
    [ y, -x],
    [ 0,  y]]))
    >>> path.is_exact(), path.is_minimal()
    (True, True)
    """

    __slots__ = ("_boundaries", "_ideal", "_name")

    def __init__(self, ideal: MonomialIdeal, name: str, layers: Layers) -> None:
        self._ideal, self._name = ideal, name
        self._boundaries: dict[Cell, dict[Cell, int]] = {}
        degrees = list(ideal.exponents)
        lower: dict[Face, Cell] = {}
        for i, layer in enumerate(layers):
            cells = {
                face: Cell(i, face, lcm_of(degrees[k] for k in face)) for face in sorted(layer)
            }
            for face, cell in cells.items():
                sides = sorted(layer[face].items())
                self._boundaries[cell] = {lower[side]: sign for side, sign in sides}
            lower = cells

    @property
    def ideal(self) -> MonomialIdeal:
        """The ideal whose minimal generators are the vertices."""
        return self._ideal

    @property
    def dimension(self) -> int:
        """The largest dimension of a cell; -1 if there is none."""
        return len(self.f_vector) - 1

    @property
    def f_vector(self) -> tuple[int, ...]:
        """The number of cells of each dimension, which is the rank of each free module."""
        layers = groupby(cell.dimension for cell in self._boundaries)
        return tuple(sum(1 for _ in layer) for _, layer in layers)

    def cells(self, dimension: int | None = None) -> tuple[Cell, ...]:
        """The cells of one dimension or of all, sorted."""
        if dimension is None:
            return tuple(self._boundaries)
        dimension = as_integer(dimension, "the dimension")
        return tuple(cell for cell in self._boundaries if cell.dimension == dimension)

    def boundary(self, cell: Cell) -> dict[Cell, int]:
        """The facets of a cell, each with its incidence sign 1 or -1."""
        if not isinstance(cell, Cell) or cell not in self._boundaries:
            raise InputError(f"{shown(cell, 80)} is not one of the complex's cells()")
        return dict(self._boundaries[cell])

    def differential(self, i: int) -> "Matrix":
        """The SymPy matrix of F_i -> F_(i-1), with a column for each of ``cells(i)``.

        An entry is the incidence sign times the quotient of the labels. For i = 0 it is the row
        of the generators, which maps F_0 to the polynomial ring.
        """
        i = as_integer(i, "i", 0)
        rows = self._labels(i - 1) if i else [(0,) * len(self._ideal.variables)]
        return free.sympy_matrix(self._ideal, rows, self._labels(i), self._map(i))

    def _labels(self, i: int) -> list[Degree]:
        return [cell.label for cell in self.cells(i)]

    def _map(self, i: int) -> list[free.Column]:
        row = {cell: r for r, cell in enumerate(self.cells(i - 1))}
        sides = (self._boundaries[cell].items() for cell in self.cells(i))
        return [{row[side]: sign for side, sign in signs} or {0: 1} for signs in sides]

    def differentials(self) -> tuple["Matrix", ...]:
        """All the matrices, from ``differential(0)`` on. The product of two neighbours is 0."""
        return tuple(map(self.differential, range(self.dimension + 1)))

    def is_minimal(self) -> bool:
        """Whether no cell has the label of a facet, so that no differential holds a unit.

        This does not test exactness: a minimal free resolution passes ``is_exact`` too.
        """
        pairs = self._boundaries.items()
        return all(side.label != cell.label for cell, sides in pairs for side in sides)

    def is_exact(self, characteristic: int | None = None) -> bool:
        """Whether the free modules resolve the ideal, by default in its own characteristic."""
        return self.inexact_degree(characteristic) is None

    def inexact_degree(self, characteristic: int | None = None) -> Degree | None:
        """The lexicographically first degree b where exactness fails, or ``None``.

        It fails at b if the cells whose labels divide b form a complex with reduced homology.
        The cost is about the square of the number of cells.
        """
        p = characteristic_for(self._ideal, characteristic)
        steps = range(self.dimension + 1)
        labels, maps = list(map(self._labels, steps)), list(map(self._map, steps))
        return free.first_inexact_degree(self._ideal, labels, maps, p)

    def minimize(self, characteristic: int | None = None) -> Resolution:
        """The minimal free resolution that is left when all the units cancel.

        Its ``cancelled`` has the pairs of cells that went; the other cells are its basis, in the
        order of their labels. A complex that is not exact raises ``InputError``.

        >>> from tropmono.ideals.resolutions import taylor_complex
        >>> F = taylor_complex(MonomialIdeal("x^2, x*y, y^2")).minimize()
        >>> F.ranks, [(cell.vertices, side.vertices) for cell, side in F.cancelled]
        ((3, 2), [((0, 1, 2), (0, 2))])
        """
        p = characteristic_for(self._ideal, characteristic)
        steps = range(self.dimension + 1)
        cells, labels = list(map(self.cells, steps)), list(map(self._labels, steps))
        kept, maps, pairs = free.cancel_units(labels, list(map(self._map, steps)), p)
        degrees = tuple(tuple(labels[i][c] for c in places) for i, places in enumerate(kept))
        # Cancelling keeps the homology, and the smaller complex is quicker to test.
        if (degree := free.first_inexact_degree(self._ideal, degrees, maps, p)) is not None:
            raise InputError(
                f"the {self._name} is not exact in degree {shown(degree, 80)} in characteristic "
                f"{p}, so it reduces to no resolution; use the ideal's resolution()"
            )
        cancelled = tuple((cells[i][c], cells[i - 1][r]) for i, c, r in pairs)
        return Resolution(self._ideal, p, degrees, maps, cancelled)

    def face_poset(self) -> "DiGraph[Cell]":
        """The cells as a ``networkx.DiGraph``, with an edge and its ``sign`` from facet to cell."""
        import networkx as nx

        poset = nx.DiGraph()
        poset.add_nodes_from(self._boundaries)
        for cell, sides in self._boundaries.items():
            poset.add_edges_from((side, cell, {"sign": sign}) for side, sign in sides.items())
        return poset

    def plot(self, ax: "Axes | None" = None, **options: Any) -> "Axes":
        """Draw the cells up to dimension 2; see ``tropmono.plot.cell_complex``."""
        from tropmono.plot.complexes import cell_complex

        return cell_complex(self, ax, **options)

    def __eq__(self, other: object) -> bool:
        """Equal complexes have the same ideal and cells, however these are oriented."""
        if not isinstance(other, CellComplex):
            return NotImplemented
        same = self._ideal == other._ideal and self._ideal.variables == other._ideal.variables
        return same and self.cells() == other.cells()

    def __hash__(self) -> int:
        return hash(self.cells())

    def __repr__(self) -> str:
        return f"<{self._name} with f-vector {self.f_vector}>"

    def _repr_latex_(self) -> str:
        return free.latex_outline(self._name, self.f_vector)


def simplicial_layers(faces: Iterable[Face]) -> Layers:
    """The usual boundaries of all the nonempty faces of a simplicial complex."""
    return [
        {face: _simplex_boundary(face) for face in layer}
        for _, layer in groupby(sorted(faces, key=len), len)
    ]


def _simplex_boundary(face: Face) -> dict[Face, int]:
    if len(face) == 1:
        return {}
    return {face[:k] + face[k + 1 :]: -1 if k & 1 else 1 for k in range(len(face))}
