"""Complexes of multigraded free modules, and their reduction to a minimal one.

An entry of a differential is a scalar times the quotient of the degrees of its column and its row,
so only the scalars are kept. A scalar between equal degrees is a unit.
"""

import math
import operator
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import TYPE_CHECKING, Any, TypeAlias

from tropmono._runtime.bitsets import members
from tropmono._runtime.messages import Progress
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions.arguments import MOST_SYZYGIES, Limit
from tropmono.ideals.resolutions.divisibility import Degree, Generators
from tropmono.ideals.resolutions.homology import homology
from tropmono.ideals.resolutions.mapping_cones import mapping_cone_levels
from tropmono.ideals.symbolic import to_expression

if TYPE_CHECKING:
    from sympy import Matrix

# The nonzero scalars by row: integers, or fractions in characteristic 0.
Column: TypeAlias = dict[int, Any]
# For each module, the columns of the map that leaves it. F_0 maps to the ring, which is row 0.
Maps: TypeAlias = Sequence[Sequence[Column]]

_SIGNS = frozenset((1, -1))


def sympy_matrix(
    ideal: MonomialIdeal, rows: Sequence[Degree], degrees: Sequence[Degree], map_: Sequence[Column]
) -> "Matrix":
    """The matrix of a map from a module with some ``degrees`` to one with the degrees ``rows``."""
    from sympy import Matrix

    terms = {
        (r, c): (scalar, tuple(map(operator.sub, degrees[c], rows[r])))
        for c, column in enumerate(map_)
        for r, scalar in column.items()
    }
    symbols = ideal.symbols
    entry = {term: term[0] * to_expression(term[1], symbols) for term in set(terms.values())}
    return Matrix.from_dok(len(rows), len(degrees), {at: entry[term] for at, term in terms.items()})


def latex_outline(name: str, ranks: Sequence[int]) -> str:
    """The modules of a complex, for Jupyter."""
    modules = "".join(rf"\leftarrow S^{{{rank}}} " for rank in ranks)
    return rf"$\text{{{name}: }} 0 \leftarrow I {modules}\leftarrow 0$"


def first_inexact_degree(
    ideal: MonomialIdeal, degrees: Sequence[Sequence[Degree]], maps: Maps, p: int
) -> Degree | None:
    """The lexicographically first degree where a complex fails to resolve the ideal."""
    generators = Generators(ideal)
    grades = {0: -1}
    by_first_divisor: list[list[tuple[int, int, Column]]] = [[] for _ in generators.masks]
    for place, (i, degree, column) in enumerate(_numbered(degrees, maps), 1):
        grades[place], own = i, generators.dividing(degree)
        by_first_divisor[next(members(own))].append((place, own, column))
    # A minimal degree with homology shows in Tor of the mapping cone of F -> I, so it is that of
    # a basis element or of a syzygy. The rest of the lcm lattice need not be looked at.
    limit = Limit(MOST_SYZYGIES, "the resolution that exactness is tested against", "elements")
    syzygies = {mask for level in mapping_cone_levels(generators, limit) for mask in level.masks}
    candidates = sorted(set(generators.decoded(list(syzygies))).union(*degrees))
    with Progress("exactness", "degrees", len(candidates)) as progress:
        for degree in candidates:
            divisors = generators.dividing(degree)
            near = (element for k in members(divisors) for element in by_first_divisor[k])
            strand = {place: dict(column) for place, own, column in near if own & divisors == own}
            if homology({0: {}} | strand, grades, p):
                return degree
            progress.advance()
    return None


def _numbered(
    degrees: Sequence[Sequence[Degree]], maps: Maps
) -> Iterator[tuple[int, Degree, Column]]:
    """Each basis element with its module and an integer column. The ring is row 0 of them all."""
    first_rows = accumulate([0, 1, *map(len, maps)])
    for i, (own, map_, first) in enumerate(zip(degrees, maps, first_rows, strict=False)):
        for degree, column in zip(own, map_, strict=True):
            scale = math.lcm(*(scalar.denominator for scalar in column.values()))
            yield i, degree, {first + r: int(scalar * scale) for r, scalar in column.items()}


def cancel_units(
    degrees: Sequence[Sequence[Any]], maps: Maps, p: int
) -> tuple[list[list[int]], Maps, list[tuple[int, int, int]]]:
    """Split off all the trivial summands of a complex. This uses up ``maps``.

    The degrees may take any form that sorts divisors first. The result has the places that stay in
    each module, sorted by degree; their maps; and (i, column, row) for each unit that cancelled.
    """
    kept: list[dict[int, Column]] = [{} for _ in maps]
    pairs: list[tuple[int, int, int]] = []
    pivots: dict[int, Column] = {}
    with Progress("cancelling units", "columns", sum(map(len, maps))) as progress:
        for i in reversed(range(len(maps))):
            gone, pivots = pivots, {}
            own, lower = degrees[i], degrees[i - 1] if i else []
            shared = set(lower)
            # In this order no column that stays holds the row of a later pivot.
            for c in sorted(range(len(own)), key=own.__getitem__):
                progress.advance()
                if c in gone:
                    continue
                column, degree = _eliminated(maps[i][c], pivots, p), own[c]
                if degree in shared and (units := [r for r in column if lower[r] == degree]):
                    row = max(units, key=lambda r: (column[r] in _SIGNS, r))
                    pivots[row] = _divided(column, column[row], p)
                    pairs.append((i, c, row))
                else:
                    kept[i][c] = column
    while kept and not kept[-1]:
        kept.pop()
    minimal, number = [], {0: 0}
    for columns in kept:
        minimal.append(
            [
                {number[r]: s for r, s in column.items() if r in number}
                for column in columns.values()
            ]
        )
        number = {c: place for place, c in enumerate(columns)}
    return [list(columns) for columns in kept], minimal, sorted(pairs)


def subtract(column: Column, factor: Any, other: Column) -> None:
    """Subtract a nonzero multiple of another column, in place."""
    for row, scalar in other.items():
        if rest := column.pop(row, 0) - factor * scalar:
            column[row] = rest


def residues(column: Column, p: int) -> Column:
    """A column in characteristic p, with the residues that are nearest to 0."""
    if not p or (p > 2 and _SIGNS.issuperset(column.values())):
        return column
    half = (p - 1) // 2
    return {row: (scalar + half) % p - half for row, scalar in column.items() if scalar % p}


def _eliminated(column: Column, pivots: Mapping[int, Column], p: int) -> Column:
    """A column without the rows of the pivots. A pivot holds only the rows of later ones."""
    column = residues(column, p)
    while rows := [row for row in column if row in pivots]:
        for row in rows:
            if row in column:
                subtract(column, column[row], pivots[row])
        column = residues(column, p)
    return column


def _divided(column: Column, unit: Any, p: int) -> Column:
    if unit == 1:
        return column
    inverse = -1 if unit == -1 else pow(unit, -1, p) if p else 1 / Fraction(unit)
    return residues({row: scalar * inverse for row, scalar in column.items()}, p)
