"""The covector decomposition of the staircase surface beside the hull complex."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from tropmono._runtime.bitsets import bitset, minimal_sets
from tropmono._runtime.messages import shown
from tropmono.errors import InputError
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions.arguments import MOST_CELLS, MOST_ENTRIES
from tropmono.ideals.resolutions.cells import Cell, CellComplex, Face
from tropmono.ideals.resolutions.covectors import CovectorCell, covector_decomposition
from tropmono.ideals.resolutions.hull import hull_complex

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class HullComparison:
    """How the two decompositions relate; ``compare_with_hull`` explains the terms."""

    hull: CellComplex
    #: The covector decomposition of the whole surface.
    cells: tuple[CovectorCell, ...]
    #: Sectors 0 of visible covector cells that are not the vertices of a hull cell.
    extra_sectors: tuple[Face, ...]
    #: Hull cells whose vertices are the sector 0 of no visible covector cell.
    missing_sectors: tuple[Cell, ...]
    #: Visible, bounded covector cells that lie in the image of no hull cell.
    uncovered: tuple[CovectorCell, ...]
    #: Hull cells whose image has a smaller dimension.
    flattened: tuple[Cell, ...]
    #: Covector cells in the images of two hull cells, and not in that of a common face.
    overlaps: tuple[CovectorCell, ...]

    @property
    def same_cells(self) -> bool:
        """Whether the sectors 0 on the visible surface are the cells of the hull complex."""
        return not self.extra_sectors and not self.missing_sectors

    @property
    def subdivides(self) -> bool:
        """Whether the images cover the visible bounded cells, with no flattening or overlap."""
        return not self.uncovered and not self.flattened and not self.overlaps

    def image(self, cell: Cell) -> tuple[CovectorCell, ...]:
        """The covector cells that make up the tropical convex hull of a hull cell's vertices."""
        if cell not in self.hull.cells():
            raise InputError(f"{shown(cell, 80)} is not one of hull.cells()")
        vertices = set(cell.vertices)
        return tuple(c for c in self.cells if not any(map(vertices.isdisjoint, c.covector)))

    def plot(self, ax: "Axes | None" = None, **options: Any) -> "Axes":
        """Draw both on the surface, in three variables; see ``tropmono.plot.covectors``."""
        from tropmono.plot.complexes import covectors

        return covectors(self, ax, **options)

    def _lines(self) -> list[tuple[str, str]]:
        dimensions = [cell.dimension for cell in self.cells]
        f_vector = tuple(map(dimensions.count, range(max(dimensions, default=-1) + 1)))
        return [
            ("hull cells by dimension", str(self.hull.f_vector)),
            ("covector cells by dimension", str(f_vector)),
            (
                "sectors 0 are the hull cells",
                _verdict(extra=len(self.extra_sectors), missing=len(self.missing_sectors)),
            ),
            ("images cover the bounded cells", _verdict(uncovered=len(self.uncovered))),
            ("images keep their dimension", _verdict(flattened=len(self.flattened))),
            ("images meet in common faces", _verdict(overlapping=len(self.overlaps))),
        ]

    def __repr__(self) -> str:
        return "\n".join(f"{title:<32}{text}" for title, text in self._lines())

    def _repr_html_(self) -> str:
        rows = (f"<tr><th>{title}</th><td>{text}</td></tr>" for title, text in self._lines())
        return f"<table>{''.join(rows)}</table>"


def _verdict(**exceptions: int) -> str:
    found = ", ".join(f"{count} {kind}" for kind, count in exceptions.items() if count)
    return f"no: {found}" if found else "yes"


def compare_with_hull(ideal: MonomialIdeal, *, limit: int = MOST_ENTRIES) -> HullComparison:
    """Compute the covector decomposition and the hull complex apart, and compare them in two ways.

    A covector cell is *visible* if it lies in no coordinate hyperplane. First, sector 0 of a point
    is the set of generators below it. For a generic ideal, the sectors 0 of the visible cells are
    exactly the cells of the hull complex. Second, the *image* of a hull cell is the max-tropical
    convex hull of its vertices, a union of bounded covector cells. The images need not form a
    subdivision, and the result lists where they fail to.

    ``limit`` is as for ``covector_decomposition``.

    >>> compare_with_hull(MonomialIdeal([(1, 1, 0), (1, 0, 1), (0, 1, 1)]))
    hull cells by dimension         (3, 3, 1)
    covector cells by dimension     (4, 12, 9)
    sectors 0 are the hull cells    no: 3 missing
    images cover the bounded cells  yes
    images keep their dimension     no: 1 flattened
    images meet in common faces     no: 4 overlapping
    """
    cells = covector_decomposition(ideal, limit=limit)
    hull = hull_complex(ideal, limit=max(MOST_CELLS, len(cells)))
    by_vertices = {bitset(cell.vertices): cell for cell in hull.cells()}
    carriers = {cell: _carriers(cell, by_vertices) for cell in cells if cell.is_bounded}
    full = {
        v for c, sets in carriers.items() for v in sets if by_vertices[v].dimension <= c.dimension
    }
    visible = [cell for cell in cells if all(cell.point)]
    sectors = {cell.covector[0] for cell in visible}
    return HullComparison(
        hull=hull,
        cells=cells,
        extra_sectors=tuple(sorted(sectors - {cell.vertices for cell in hull.cells()})),
        missing_sectors=tuple(cell for cell in hull.cells() if cell.vertices not in sectors),
        uncovered=tuple(cell for cell in visible if cell.is_bounded and not carriers[cell]),
        flattened=tuple(cell for vertices, cell in by_vertices.items() if vertices not in full),
        overlaps=tuple(cell for cell, sets in carriers.items() if len(minimal_sets(sets)) > 1),
    )


def _carriers(cell: CovectorCell, vertex_sets: dict[int, Cell]) -> list[int]:
    """The vertex sets whose tropical hull holds a cell, which are those that meet each sector."""
    carriers = list(vertex_sets)
    for sector in map(bitset, cell.covector):
        carriers = [vertices for vertices in carriers if vertices & sector]
    return carriers
