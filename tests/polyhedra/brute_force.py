"""Linear algebra in fractions, by Gauss and by trying all subsets."""

from fractions import Fraction
from functools import cache
from itertools import combinations
from math import lcm

from tropmono.polyhedra.hull import dot, primitive


def echelon(matrix):
    """The nonzero rows of the reduced form, by the column of their pivot."""
    rows = {}
    for row in matrix:
        for j, other in rows.items():
            row = [x - row[j] * y for x, y in zip(row, other, strict=True)]
        if any(row):
            j = next(j for j, x in enumerate(row) if x)
            row = [Fraction(x) / row[j] for x in row]
            for k, other in rows.items():
                rows[k] = [x - other[j] * y for x, y in zip(other, row, strict=True)]
            rows[j] = row
    return rows


def rank(matrix):
    return len(echelon(matrix))


@cache
def extreme_rays(constraints, width):
    """Those of the cone on which a set of constraints is nonnegative. It must hold no line."""
    found = set()
    for subset in combinations(constraints, width - 1):
        if len(rows := echelon(subset)) == width - 1:
            (free,) = set(range(width)) - set(rows)
            line = [-rows[j][free] if j in rows else 1 for j in range(width)]
            unit = lcm(*(x.denominator for x in line))
            for sign in (unit, -unit):
                ray = primitive([int(sign * x) for x in line])
                if all(dot(ray, constraint) >= 0 for constraint in constraints):
                    found.add(ray)
    return found
