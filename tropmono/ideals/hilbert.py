"""Hilbert series and what follows from their numerators."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from tropmono._runtime.resources import ensure_memory
from tropmono.ideals.expressions import polynomial
from tropmono.ideals.numerators import numerator_terms
from tropmono.tropical.rows import Rows


def numerator(rows: Rows[int], symbols: Sequence[Any] | None) -> Any:
    """The multigraded numerator in ``symbols``, or for ``None`` the graded one in t."""
    from sympy import Symbol

    terms = numerator_terms(rows, symbols is not None)
    return polynomial(*terms, [Symbol("t")] if symbols is None else symbols)


def series(rows: Rows[int], symbols: Sequence[Any] | None) -> Any:
    """The numerator over its denominator."""
    from sympy import Mul, Symbol

    variables = [Symbol("t")] * rows.width if symbols is None else symbols
    return numerator(rows, symbols) / Mul(*(1 - x for x in variables))


def term_table(rows: Rows[int], multigraded: bool) -> dict[Any, int]:
    """The coefficient of each degree or multidegree that occurs in the numerator."""
    if not multigraded:
        return dict(_graded_terms(rows))
    exponents, coefficients = numerator_terms(rows, True)
    size = len(exponents) * (40 * rows.width + 150)
    ensure_memory(size, f"a table of {len(exponents):,} terms", "try the graded numerator")
    return dict(zip(exponents, coefficients.tolist(), strict=True))


def _graded_terms(rows: Rows[int]) -> Iterator[tuple[int, int]]:
    exponents, coefficients = numerator_terms(rows, False)
    return zip((degree for (degree,) in exponents), coefficients.tolist(), strict=True)


def function(rows: Rows[int], degree: int) -> int:
    """The coefficient of t^degree in the series."""
    # Generators of a higher degree make no difference.
    low = Rows([row for row in rows if sum(row) <= degree], rows.width)
    return sum(c * _monomial_count(rows.width, degree - e) for e, c in _graded_terms(low))


def _monomial_count(width: int, degree: int) -> int:
    return math.comb(degree + width - 1, width - 1) if degree >= 0 < width else int(degree == 0)


def multiplicity(rows: Rows[int], codimension: int) -> int:
    """The value Q(1), where the numerator is (1 - t)^codimension Q(t)."""
    return (-1) ** codimension * sum(c * math.comb(e, codimension) for e, c in _graded_terms(rows))
