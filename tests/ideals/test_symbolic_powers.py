from fractions import Fraction
from functools import reduce
from itertools import product
from operator import and_

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.abc import x, y, z

from tests.ideals.definitions import holds, ideals, ideals_in, scaled
from tropmono import MonomialIdeal
from tropmono.errors import InputError, LimitError
from tropmono.ideals import cover_ideal, edge_ideal, symbolic_powers, transfer

mixed = st.one_of(ideals, ideals_in(6, top=1, most=8), ideals_in(5, top=2))
TRIANGLE = MonomialIdeal("x*y, y*z, x*z")


def by_definition(ideal, k, minimal):
    """The intersection of the contractions of I^k from the localizations."""
    primes = ideal.minimal_primes() if minimal else ideal.associated_primes()
    power = np.array((ideal**k).exponents)
    contracted = (MonomialIdeal(power * prime, ideal.variables) for prime in primes.exponents)
    return reduce(and_, contracted, ideal**0)


@given(mixed, st.integers(0, 3), st.booleans())
def test_powers_and_membership_equal_the_definition(ideal, k, minimal):
    power = ideal.symbolic_power(k, minimal)
    assert power == by_definition(ideal, k, minimal)
    assert ideal.symbolic_power_contains(power, k, minimal)
    for row, j in product(power.exponents[:3], range(len(ideal.variables))):
        moved = np.roll(row, j).tolist()
        assert ideal.symbolic_power_contains(moved, k, minimal) == holds(power, moved)
        if row[j]:
            lower = (*row[:j], row[j] - 1, *row[j + 1 :])
            assert not ideal.symbolic_power_contains(lower, k, minimal)


@pytest.mark.parametrize("limit", ["_MOST_COMPONENTS", "_FEW_GENERATORS"])
def test_each_way_to_powers_of_primes(limit, monkeypatch):
    ideal = edge_ideal(nx.wheel_graph(6))
    monkeypatch.setattr(symbolic_powers, limit, 1)
    assert ideal.symbolic_power(3) == by_definition(ideal, 3, False)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_the_powers_of_an_odd_cycle_part_at_half_its_length(n):
    ideal = edge_ideal(nx.cycle_graph(2 * n + 1))
    assert ideal.symbolic_power(n) == ideal**n
    assert ideal.symbolic_power(n + 1) == ideal ** (n + 1) + (1,) * (2 * n + 1)
    assert ideal.waldschmidt_constant() == Fraction(2 * n + 1, n + 1)


@settings(max_examples=40)
@given(st.one_of(ideals_in(3, top=2, most=4), ideals_in(5, top=1)), st.booleans(), st.data())
def test_the_waldschmidt_constant_is_the_least_ratio(ideal, minimal, data):
    weights = data.draw(st.tuples(*[st.integers(1, 3)] * len(ideal.variables)))
    ideal = MonomialIdeal(ideal, weights=weights)
    constant = ideal.waldschmidt_constant(minimal)
    if not ideal.exponents:
        assert constant == float("inf")
        return
    for k in range(1, 13):
        least = int((np.array(ideal.symbolic_power(k, minimal).exponents) @ weights).min())
        assert least >= k * constant
        if least == k * constant:
            break
    assert least == k * constant
    large = MonomialIdeal(scaled(ideal, 10**20), weights=weights)
    assert large.waldschmidt_constant(minimal) == 10**20 * constant


def test_membership_needs_no_power(monkeypatch):
    k = 10**30
    assert TRIANGLE.symbolic_power_contains((k, k, k), 2 * k)
    assert not TRIANGLE.symbolic_power_contains((k, k, k - 1), 2 * k)
    assert TRIANGLE.symbolic_power_contains(x * y * z + 3 * x**2 * y**2, 2)
    assert not TRIANGLE.symbolic_power_contains(x * y * z + x**2 * y, 2)
    squares = MonomialIdeal("x^2, y^2")
    assert squares.symbolic_power_contains((k + 1, k + 1), k)
    assert not squares.symbolic_power_contains((k + 1, k + 1), k + 1)
    cycle = edge_ideal(nx.cycle_graph(201))
    assert [cycle.symbolic_power_contains([1] * 201, k) for k in (101, 102)] == [True, False]
    monkeypatch.setattr(transfer, "_DENSEST", 0)
    graph, weights = edge_ideal(nx.petersen_graph()), np.arange(10) % 3 + 1
    for exponents in (weights, 0 * weights + 2):
        least = int((np.array(graph.minimal_primes().exponents) @ exponents).min())
        assert graph.symbolic_power_contains(exponents, least)
        assert not graph.symbolic_power_contains(exponents, least + 1)


def test_what_is_too_large_is_refused_with_its_size():
    with pytest.raises(LimitError, match="at least 1,000,000,000,000,001 generators"):
        TRIANGLE.symbolic_power(10**15)
    with pytest.raises(LimitError, match=r"symbolic power has at least [\d,]+ generators"):
        MonomialIdeal("x^2, y^3, z").symbolic_power(10**8)
    with pytest.raises(LimitError, match=r"an estimated [\d,]+ generators"):
        cover_ideal(nx.cycle_graph(9)).symbolic_power(1000)


def test_the_ring_is_kept_and_bad_powers_are_refused():
    power = MonomialIdeal(TRIANGLE, weights=[1, 2, 3], characteristic=5).symbolic_power(2)
    assert (power.weights, power.characteristic) == ((1, 2, 3), 5)
    for k in (-1, 1.5, "two"):
        with pytest.raises(InputError, match="the power must be an integer"):
            TRIANGLE.symbolic_power(k)
