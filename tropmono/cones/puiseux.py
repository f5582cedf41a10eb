"""Puiseux polynomials in SymPy, and the valuation that leads from them to tropical numbers."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, SupportsFloat, overload

from tropmono._runtime.messages import shown
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import Point, Shaped, Value, as_value, is_finite, plus, value_sympy
from tropmono.errors import InputError
from tropmono.tropical.semiring import MIN, Semiring, as_semiring

if TYPE_CHECKING:
    import sympy


def lifted(points: Rows[Any], t: "sympy.Symbol | None") -> "sympy.ImmutableMatrix":
    """The matrix with t^x for each finite entry x, and 0 for the tropical zero."""
    import sympy

    t = sympy.Symbol("t", positive=True) if t is None else t
    if not isinstance(t, sympy.Symbol):
        raise InputError(f"t must be a SymPy symbol, not {shown(t)}")
    entries = [t ** value_sympy(x) if is_finite(x) else 0 for point in points for x in point]
    return sympy.ImmutableMatrix(len(points), points.width, entries)


@overload
def valuation(series: SupportsFloat, semiring: Semiring | str = MIN) -> Value: ...
@overload
def valuation(series: Shaped, semiring: Semiring | str = MIN) -> Rows[Value]: ...
@overload
def valuation(series: Sequence[SupportsFloat], semiring: Semiring | str = MIN) -> Point: ...
@overload
def valuation(
    series: Sequence[Sequence[SupportsFloat]], semiring: Semiring | str = MIN
) -> tuple[Point, ...]: ...
def valuation(series: Any, semiring: Semiring | str = MIN) -> Any:
    """The lowest exponent of a Puiseux polynomial over MIN, and the highest over MAX.

    It takes a SymPy expression in one symbol with rational exponents and exact real coefficients,
    or a quotient of two. A list or tuple of such gives a tuple, and a SymPy matrix ``Rows``. Zero
    has the tropical zero as its valuation.

    >>> import sympy
    >>> t = sympy.Symbol("t")
    >>> valuation([3 * sympy.sqrt(t) + t**2, 0, 1 / (t - t**3)])
    (Fraction(1, 2), inf, -1)
    """
    import sympy

    semiring = as_semiring(semiring)
    if isinstance(series, sympy.MatrixBase):
        return Rows(valuation(series.tolist(), semiring), series.cols)
    if isinstance(series, list | tuple):
        return tuple(valuation(entry, semiring) for entry in series)
    if isinstance(series, str):
        raise InputError(f"expected a SymPy expression, not the text {shown(series)}")
    if isinstance(series, sympy.Poly):
        series = series.as_expr()
    if not isinstance(series, sympy.Expr):
        series = value_sympy(as_value(series))
    if len(series.free_symbols) > 1:
        raise InputError(f"{shown(series)} has more than one symbol")
    t = sympy.Dummy("t", positive=True)
    quotient = series.xreplace(dict.fromkeys(series.free_symbols, t)).as_numer_denom()
    above, below = (semiring.sum(_exponents(part, t, series)) for part in quotient)
    if not is_finite(below):
        raise InputError(f"{shown(series)} divides by zero")
    return plus(above, -below)


def _exponents(polynomial: Any, t: Any, series: Any) -> list[Value]:
    import sympy

    coefficients: dict[Value, Any] = defaultdict(int)
    for term in sympy.Add.make_args(sympy.expand(polynomial)):
        coefficient, exponent = term.as_coeff_exponent(t)
        exact = exponent.is_Rational and not coefficient.has(t, sympy.Float)
        if not (exact and coefficient.is_real):
            raise InputError(f"{shown(series)} is no Puiseux polynomial with exact real numbers")
        coefficients[as_value(exponent)] += coefficient
    if any(c.is_zero is None for c in coefficients.values()):
        raise InputError(f"SymPy cannot decide whether a coefficient of {shown(series)} is zero")
    return [exponent for exponent, c in coefficients.items() if not c.is_zero]
