"""The lift to Puiseux polynomials, and the valuation."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from tropmono import INF, MAX, MIN, InputError, TropicalCone
from tropmono.cones import valuation
from tropmono.theorems.strategies import numbers, tropical_cones

t, s = sympy.symbols("t s")


@settings(max_examples=20)
@given(st.sampled_from([MIN, MAX]), st.data())
def test_the_valuation_takes_positive_combinations_to_tropical_ones(semiring, data):
    cone = data.draw(tropical_cones(semiring=semiring, max_generators=3))
    lift = cone.lift(t)
    assert TropicalCone(valuation(lift, semiring), semiring) == cone
    factors = [data.draw(numbers()) for _ in cone.generators]
    weights = sympy.Matrix(1, len(factors), [3 * t ** sympy.Rational(x) for x in factors])
    columns = [[g[i] for g in cone.generators] for i in range(cone.dimension + 1)]
    expected = tuple(semiring.dot(factors, column) for column in columns)
    assert valuation(weights * lift, semiring) == [expected]


@pytest.mark.parametrize(
    ("series", "lowest", "highest"),
    [
        (0, INF, -INF),
        (Fraction(-2, 3), 0, 0),
        ((1 + t) ** 2 - 1 - t**2, 1, 1),
        ((t - 1) * (t + 1) - t**2 + 1, INF, -INF),
        (sympy.sqrt(2) / t + sympy.sqrt(t**3), -1, Fraction(3, 2)),
        (s**2 / (s + s**5), 1, -3),
    ],
)
def test_valuation(series, lowest, highest):
    assert (valuation(series), valuation(series, MAX)) == (lowest, highest)


@pytest.mark.parametrize(
    "series",
    [
        "t",
        t * s,
        sympy.sin(t),
        t**sympy.pi,
        2**t,
        sympy.I * t,
        sympy.oo,
        0.5 * t,
        sympy.sqrt(1 + t),
    ],
    ids=str,
)
def test_what_is_no_puiseux_polynomial(series):
    with pytest.raises(InputError):
        valuation(series)


def test_the_parameter_is_a_symbol():
    with pytest.raises(InputError, match="SymPy symbol"):
        TropicalCone([(0, 1)]).lift("t")


def test_the_valuation_of_a_poly():
    assert [valuation(sympy.Poly(t**5 + t**2), semiring) for semiring in (MIN, MAX)] == [2, 5]
