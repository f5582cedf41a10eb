"""An integer program, and the cone of its rays, as CP-SAT models."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from tropmono.arrays.values import INF, is_finite
from tropmono.pareto.models.arrays import Arrays, Integers
from tropmono.pareto.models.cpsat_model import add_row, new_model, sat
from tropmono.pareto.models.integer_program import LARGEST_SUM, IntegerProgram
from tropmono.pareto.parts import Constraint, Terms


def program_model(program: IntegerProgram) -> sat.CpModelProto:
    """The variables, rows and indicators of a program that is not contradictory."""
    model = new_model(program.lower, program.upper)
    for row, literals in _enforced_rows(program):
        least, most = program.span(row.terms)
        lower, upper = max(row.lower, least), min(row.upper, most)
        if lower > upper:
            add_row(model, (), 1, 1, literals)
        elif lower > least or upper < most:
            add_row(model, row.terms, lower, upper, literals)
    return model


def arrays_model(arrays: Arrays) -> sat.CpModelProto:
    """The variables and rows of arrays. CP-SAT is quicker with literals than with their sums."""
    model = new_model([0] * len(arrays.upper), arrays.upper.tolist())
    is_clique, literals = _as_literals(arrays)
    heads = arrays.by_rows(np.where(is_clique[arrays.rows], literals, arrays.columns))
    sides = arrays.least.tolist(), arrays.most.tolist()
    rows = zip(is_clique.tolist(), heads, arrays.by_rows(arrays.entries), *sides, strict=True)
    for has_literals, indices, entries, least, most in rows:
        row = model.constraints.add()
        if has_literals:
            (row.exactly_one if least == most else row.at_most_one).literals.extend(indices)
        else:
            row.linear.vars.extend(indices)
            row.linear.coeffs.extend(entries)
            row.linear.domain.extend([least, most])
    return model


def _as_literals(arrays: Arrays) -> tuple[NDArray[np.bool_], Integers]:
    """Which rows say just that at most one or exactly one literal holds, and each entry's one."""
    low, high = arrays.spans()
    is_other = (np.abs(arrays.entries) != 1) | (arrays.upper[arrays.columns] != 1)
    is_plain = arrays.row_sums(is_other.astype(np.int64)) == 0
    counts_ones, counts_zeros = arrays.most == low + 1, arrays.least == high - 1
    is_negated = (arrays.entries > 0) != counts_ones[arrays.rows]
    literals = np.where(is_negated, ~arrays.columns, arrays.columns)
    return is_plain & (counts_ones | counts_zeros), literals


def ray_model(
    program: IntegerProgram, starts: IntegerProgram, cost: Terms, box: int
) -> sat.CpModelProto:
    """The directions within a box that no row stops, and along which a cost falls.

    Which indicators stop a ray depends on where it starts, so with those the model has a solution
    of ``starts`` too, which is the program in finite bounds.
    """
    model = program_model(starts) if program.indicators else new_model((), ())
    places = {i: place for place, i in enumerate(program.open_variables(), len(model.variables))}
    for i in places:
        below, above = program.lower[i] == -INF, program.upper[i] == INF
        model.variables.add().domain.extend([-box * below, box * above])

    def along(terms: Terms) -> Terms:
        return tuple((places[i], c) for i, c in terms if i in places)

    add_row(model, along(cost), -LARGEST_SUM, -1)
    for (_, terms, lower, upper), literals in _enforced_rows(program):
        sides = 0 if is_finite(lower) else -LARGEST_SUM, 0 if is_finite(upper) else LARGEST_SUM
        add_row(model, along(terms), *sides, literals)
    return model


def _enforced_rows(program: IntegerProgram) -> list[tuple[Constraint, list[int]]]:
    """Each row with the literals that switch it on. The negation of the literal i is ~i."""
    switched = [(row, [i if value else ~i]) for i, value, row in program.indicators]
    return [(row, []) for row in program.rows] + switched
