"""The minimal free resolution of a monomial ideal, with its maps.

The iterated mapping cones form a tree: the children of a basis element are the generators of its
colon ideal. By Schreyer's theorem their images are a Groebner basis of the syzygies, each with its
parent as the leading term. So division gives the maps over the integers. Then the units cancel.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise, starmap
from typing import TYPE_CHECKING, Any

from tropmono._runtime.bitsets import members
from tropmono._runtime.messages import Progress
from tropmono.arrays.values import as_integer
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions import free
from tropmono.ideals.resolutions.arguments import MOST_ENTRIES, Limit, as_ideal, characteristic_for
from tropmono.ideals.resolutions.divisibility import Degree, Generators
from tropmono.ideals.resolutions.free import Column, Maps
from tropmono.ideals.resolutions.mapping_cones import Level, mapping_cone_levels

if TYPE_CHECKING:
    from sympy import Matrix

    from tropmono.ideals.resolutions.cells import Cell

_BYTES_WITH_A_COLUMN = 2000


@dataclass(frozen=True, eq=False, repr=False)
class Resolution:
    """A minimal multigraded free resolution 0 <- I <- F_0 <- F_1 <- ... over a prime field.

    ``I.resolution()`` and ``CellComplex.minimize()`` create these objects; the constructor serves
    the package alone. The degrees are unique, but the maps depend on a choice of bases, and equal
    resolutions have the same maps.

    >>> F = MonomialIdeal("x^2, x*y, y^3").resolution()
    >>> F
    <minimal resolution with ranks (3, 2)>
    >>> F.degrees(1)
    ((1, 3), (2, 1))
    >>> F.differential(1)
    Matrix([
    [  -x,  0],
    [y**2, -x],
    [   0,  y]])
    """

    #: The ideal that is resolved.
    ideal: MonomialIdeal
    #: That of the field. In characteristic p the maps hold integers, to be read modulo p.
    characteristic: int
    _degrees: tuple[tuple[Degree, ...], ...]
    _maps: Maps
    #: The pairs that ``minimize()`` removed: a cell, and one below it with the same label.
    cancelled: tuple[tuple["Cell", "Cell"], ...] = ()

    @property
    def ranks(self) -> tuple[int, ...]:
        """The rank of each free module, which is a total Betti number of the ideal."""
        return tuple(map(len, self._degrees))

    def degrees(self, i: int) -> tuple[Degree, ...]:
        """The multidegree of each basis element of F_i, sorted."""
        i = as_integer(i, "i", 0)
        return self._degrees[i] if i < len(self._degrees) else ()

    def differential(self, i: int) -> "Matrix":
        """The SymPy matrix of F_i -> F_(i-1), with a column for each of ``degrees(i)``.

        For i = 0 it is the row of the generators, which maps F_0 to the polynomial ring.
        """
        i = as_integer(i, "i", 0)
        degrees = self.degrees(i)
        rows = self.degrees(i - 1) if i else [(0,) * len(self.ideal.variables)]
        return free.sympy_matrix(self.ideal, rows, degrees, self._maps[i] if degrees else [])

    def differentials(self) -> tuple["Matrix", ...]:
        """All the matrices, from ``differential(0)`` on."""
        return tuple(map(self.differential, range(len(self._maps))))

    def is_exact(self) -> bool:
        """Check that the maps compose to zero and leave no homology in any multidegree.

        The cost is about the square of the sum of the ranks.
        """
        p = self.characteristic
        for lower, upper in pairwise(self._maps):
            for column in upper:
                image: Column = {}
                for row, scalar in column.items():
                    free.subtract(image, scalar, lower[row])
                if free.residues(image, p):
                    return False
        return free.first_inexact_degree(self.ideal, self._degrees, self._maps, p) is None

    def to_latex(self, *, limit: int = MOST_ENTRIES) -> str:
        """The modules with the matrices on the arrows, up to ``limit`` entries; needs amsmath."""
        from sympy import latex

        entries = sum(a * b for a, b in pairwise((1, *self.ranks)))
        Limit(limit, "the LaTeX of the resolution", "matrix entries").check(entries)
        steps = (rf"\xleftarrow{{{latex(d)}}} S^{{{d.cols}}} " for d in self.differentials())
        return rf"0 \leftarrow I {''.join(steps)}\leftarrow 0"

    def _latex(self, printer: object) -> str:
        return self.to_latex()

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Resolution) else NotImplemented

    def _key(self) -> tuple[Any, ...]:
        ring = self.ideal.variables, self.characteristic
        return self.ideal, ring, self._degrees, self._maps, self.cancelled

    def __hash__(self) -> int:
        return hash(self._degrees)

    def __repr__(self) -> str:
        field = f" in characteristic {self.characteristic}" if self.characteristic else ""
        return f"<minimal resolution{field} with ranks {self.ranks}>"

    def _repr_latex_(self) -> str:
        return free.latex_outline("minimal resolution", self.ranks)


def minimal_resolution(
    ideal: MonomialIdeal, characteristic: int | None = None, *, limit: int = MOST_ENTRIES
) -> Resolution:
    """What ``MonomialIdeal.resolution`` returns."""
    p = characteristic_for(as_ideal(ideal), characteristic)
    generators = Generators(ideal)
    bound = Limit(limit, "the resolution by mapping cones", "basis elements")
    levels = list(mapping_cone_levels(generators, bound, _BYTES_WITH_A_COLUMN))
    masks = [level.masks for level in levels]
    kept, maps, _ = free.cancel_units(masks, _cone_maps(generators, levels), p)
    degrees = [
        tuple(generators.decoded([own[c] for c in places]))
        for own, places in zip(masks, kept, strict=False)
    ]
    return Resolution(ideal, p, tuple(degrees), maps)


def _cone_maps(generators: Generators, levels: list[Level]) -> Maps:
    """The maps of the mapping cones. The last row of a column is its parent, with the scalar 1."""
    maps: list[list[Column]] = [[{0: 1} for _ in generators.masks]] if levels else []
    with Progress("syzygies", "columns", sum(len(level.masks) for level in levels[1:])) as progress:
        for lower, level in pairwise(levels):
            if lower is levels[0]:
                columns = _first_syzygies(generators, level)
            else:
                columns = _syzygies(level, lower, maps[-1])
            maps.append([])
            for column in columns:
                maps[-1].append(column)
                progress.advance()
    return maps


def _first_syzygies(generators: Generators, level: Level) -> Iterator[Column]:
    """Each relates a generator to the first one that divides its degree."""
    parents = (k for k, count in enumerate(level.children) for _ in range(count))
    for parent, degree in zip(parents, generators.decoded(level.masks), strict=True):
        yield {parent: 1, next(members(generators.dividing(degree))): -1}


def _children(level: Level) -> list[range]:
    return list(starmap(range, pairwise(accumulate(level.children, initial=0))))


def _syzygies(level: Level, lower: Level, images: list[Column]) -> Iterator[Column]:
    """Each comes from dividing the image of its parent by earlier images, in its own degree."""
    masks, divisors = lower.masks, _children(lower)
    # A row without children is never the leading one of a syzygy, so the division can ignore it.
    terms = [[term for term in image.items() if divisors[term[0]]] for image in images]
    for parent, children in enumerate(_children(level)):
        for child in children:
            mask, column, rest = level.masks[child], {parent: 1}, dict(terms[parent])
            while rest:
                lead = max(rest)
                for divisor in divisors[lead]:
                    if masks[divisor] | mask == mask:
                        break
                factor = column[divisor] = -rest[lead]
                for row, scalar in terms[divisor]:
                    if total := rest.pop(row, 0) + factor * scalar:
                        rest[row] = total
            yield column
