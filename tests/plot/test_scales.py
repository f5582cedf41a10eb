"""Exact values on an axis of floats, and their labels."""

import math
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tropmono import INF
from tropmono.plot.lettering import component_text, monomial_text, number_text
from tropmono.plot.scales import scale_for

small = st.integers(-9, 9) | st.fractions(-9, 9, max_denominator=7)
units = st.sampled_from([1, 1000, 10**13, 10**400, Fraction(1, 10**9), Fraction(1, 10**400)])
offsets = st.sampled_from([0, 0, 10**5, -(10**12), 10**400])


@given(st.lists(small), units, offsets, st.booleans())
def test_order_is_kept_and_everything_is_inside_the_frame(values, unit, offset, ranks):
    values = sorted({-INF, INF, *(offset + unit * x for x in values)})
    scale = scale_for(values, ranks=ranks)
    places = [scale.place(x) for x in values]
    assert all(map(math.isfinite, places))
    assert all(b - a > 1e-6 * (scale.high - scale.low) for a, b in pairwise(places))
    assert (scale.ticks()[0], scale.ticks()[-1]) == ((places[0], "−∞"), (places[-1], "∞"))
    assert len(scale.ticks()) > 2


@given(st.lists(small, min_size=1), st.integers(1, 12))
def test_round_ticks_say_where_they_are(values, most):
    ticks = scale_for(values).ticks(most)
    assert 1 <= len(ticks) <= most
    assert all(float(text.replace("−", "-")) == place for place, text in ticks)


def test_large_close_values_stay_to_scale():
    values = [10**30, 10**30 + 1, 10**30 + 4]
    scale = scale_for(values)
    assert [scale.place(x) for x in values] == [0, 0.5, 2] and scale.to_scale
    assert scale.ticks() == [(0, "10³⁰"), (0.5, "10³⁰ + 1"), (2, "10³⁰ + 4")]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (-1234567, "−1234567"),
        (Fraction(1299, 100), "12.99"),
        (Fraction(-22, 7), "−22/7"),
        (Fraction(333333333333, 10**12), "≈0.3333"),
        (Fraction(1, 10**50), "10⁻⁵⁰"),
        (-25 * 10**30, "−2.5·10³¹"),
        (10**12 - 1, "10¹² − 1"),
        (10**20 + Fraction(1, 3), "≈10²⁰"),
        pytest.param(7 * 10**5000 + 2, "7·10⁵⁰⁰⁰ + 2", id="5001 digits"),
    ],
)
def test_numbers(value, text):
    assert number_text(value) == text


def test_monomials():
    assert monomial_text((12, 0, 1), ["x1", "x2", "x_10"]) == "x₁¹²x₁₀"
    assert monomial_text((1, 2), ["alpha", "b"]) == "alpha·b²"
    assert monomial_text((10**30, 0), ["x", "y"]) == "x^(10³⁰)"
    assert monomial_text((0, 0), ["x", "y"]) == "1"
    assert component_text((INF, INF), ["x", "y"]) == "⟨0⟩"
