"""Square systems of linear equations, exactly: sparse elimination first, and FLINT for the rest."""

from collections.abc import Collection, Sequence
from itertools import repeat
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mat, fmpz_mat

# The coefficients that are not zero, by variable.
_Equation: TypeAlias = dict[int, Any]
_Side: TypeAlias = list[Any]

# FLINT solves so few equations sooner than Python would eliminate one of them.
_FEW = 40
# In each pass, how many new entries one pivot may make.
_FILLS = (0, 0, 1, 2, 4, 8, 16, 32, 64)


def solved(
    forms: Sequence[_Equation], unknowns: Collection[int], sides: list[_Side]
) -> tuple[list[tuple[int, ...]], int]:
    """For each unknown its numerators, one for each right side, and their positive denominator.

    Other variables of the forms count as 0. ``ZeroDivisionError`` says that they are singular.
    """
    if len(unknowns) <= _FEW:
        numerators, denominator = _dense(fmpz_mat(_table(forms, unknowns, sides)))
    else:
        equations = [{u: c for u, c in form.items() if u in unknowns} for form in forms]
        values = _sparse(equations, unknowns, sides.copy())
        matrix, denominator = fmpq_mat([values[u] for u in unknowns]).numer_denom()
        numerators = matrix.tolist()
    return [tuple(map(int, row)) for row in numerators], int(denominator)


def _table(forms: Sequence[_Equation], unknowns: Collection[int], sides: list[_Side]) -> list[Any]:
    pairs = zip(forms, sides, strict=True)
    return [[*map(form.get, unknowns, repeat(0)), *side] for form, side in pairs]


def _dense(matrix: Any) -> tuple[list[list[Any]], Any]:
    if not (size := matrix.nrows()):
        return [], 1
    echelon, denominator, _ = matrix.rref()
    if not echelon[size - 1, size - 1]:
        raise ZeroDivisionError
    if denominator < 0:
        echelon, denominator = -echelon, -denominator
    sides = range(size, matrix.ncols())
    return [[echelon[i, g] for g in sides] for i in range(size)], denominator


def _sparse(
    equations: list[_Equation], unknowns: Collection[int], sides: list[_Side]
) -> dict[int, _Side]:
    places: dict[int, set[int]] = {u: set() for u in unknowns}
    for i, equation in enumerate(equations):
        for u in equation:
            places[u].add(i)
    left, pivots = dict(enumerate(equations)), []
    for fill in _FILLS:
        for i, equation in list(left.items()):
            if not equation:
                raise ZeroDivisionError
            height, u = min([(len(places[u]), u) for u in equation])
            if (height - 1) * (len(equation) - 1) <= fill:
                pivots.append((i, u, _eliminate(u, i, left, sides, places)))
    core = fmpq_mat(_table([*left.values()], places, [sides[i] for i in left]))
    numerators, denominator = _dense(core.numer_denom()[0])
    pairs = zip(places, numerators, strict=True)
    values: dict[int, _Side] = {u: [fmpq(x, denominator) for x in row] for u, row in pairs}
    for i, u, pivot in reversed(pivots):
        side = sides[i]
        for v, c in equations[i].items():
            side = _less(side, c, values[v])
        values[u] = side if pivot == 1 else [x / pivot if x else 0 for x in side]
    return values


def _less(side: _Side, factor: Any, other: _Side) -> _Side:
    return [x - factor * y for x, y in zip(side, other, strict=True)] if any(other) else side


def _eliminate(
    u: int, i: int, left: dict[int, _Equation], sides: list[_Side], places: dict[int, set[int]]
) -> Any:
    """Remove an unknown from all equations by means of one, and return its coefficient there."""
    equation = left.pop(i)
    for v in equation:
        places[v].remove(i)
    pivot = fmpq(equation.pop(u))
    for k in places.pop(u):
        other = left[k]
        factor = other.pop(u) / pivot
        sides[k] = _less(sides[k], factor, sides[i])
        for v, c in equation.items():
            other[v] = other.get(v, 0) - factor * c
            places[v].add(k)
            if not other[v]:
                del other[v]
                places[v].remove(k)
    return pivot
