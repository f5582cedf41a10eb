"""Indicator constraints as plain rows, for the methods that know nothing else."""

from collections.abc import Iterator, Sequence

from tropmono._runtime.messages import shown
from tropmono.arrays.values import INF, is_finite, reduced
from tropmono.errors import InputError
from tropmono.pareto.parts import Constraint, Indicator, Variable, as_terms


def plain_rows(indicator: Indicator, variables: Sequence[Variable]) -> list[Constraint] | None:
    """Rows with the same solutions, or ``None`` if the bounds do not limit the activity.

    While the row is off, each side gives way as far as the bounds of the variables reach.
    """
    switch, value, (name, terms, lower, upper) = indicator
    rows = []
    for sign, side in ((1, upper), (-1, -lower)):
        if not is_finite(side):
            continue
        signed = [(i, sign * c) for i, c in terms]
        ends = [(c, variables[i].upper if c > 0 else variables[i].lower) for i, c in signed]
        if not all(is_finite(end) for _, end in ends):
            return None
        if (excess := sum(c * end for c, end in ends) - side) > 0:
            signed.append((switch, excess if value else -excess))
            rows.append(Constraint(name, as_terms(signed), -INF, reduced(side + value * excess)))
    return rows


def all_plain_rows(
    indicators: Sequence[Indicator], variables: Sequence[Variable]
) -> Iterator[Constraint]:
    """The rows of all indicators, for a solver of linear programs."""
    for indicator in indicators:
        if (rows := plain_rows(indicator, variables)) is None:
            raise InputError(
                f"with --eps (eps=) or a continuous front, the variables of the indicator "
                f"constraint {shown(indicator.row.name)} need finite bounds"
            )
        yield from rows
