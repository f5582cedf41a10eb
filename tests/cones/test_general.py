"""General cones, against the definitions and against polymake's answers."""

import json
import pickle
import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tropmono as tm
from tests.shared_data import DATA, needs_shared_data
from tropmono import INF, MAX, MIN, Halfspace, InputError, TropicalCone
from tropmono._runtime import resources
from tropmono.arrays.values import as_points, plus
from tropmono.cones import double_description
from tropmono.theorems.grid import is_combination, is_extremal
from tropmono.theorems.strategies import numbers, tropical_cones

semirings = st.sampled_from([MIN, MAX])
cones = semirings.flatmap(lambda semiring: tropical_cones(semiring=semiring))


def rows(semiring, length, **sizes):
    return st.lists(st.tuples(*[numbers(semiring)] * length), **sizes)


@st.composite
def cones_and_points(draw):
    """Points that are combinations of the generators, and some that need not be."""
    cone = draw(cones)
    factors = draw(rows(cone.semiring, len(cone.generators), min_size=2, max_size=2))
    others = draw(rows(cone.semiring, cone.dimension + 1, min_size=3, max_size=3))
    return cone, [combined(cone, row) for row in factors] + others


def combined(cone, factors):
    columns = ([g[i] for g in cone.generators] for i in range(cone.dimension + 1))
    return tuple(cone.semiring.dot(factors, column) for column in columns)


def satisfies(x, A, B, semiring):
    return all(semiring.dot(a, x) <= semiring.dot(b, x) for a, b in zip(A, B, strict=True))


def random_system(n, length, seed, largest):
    source = random.Random(seed)
    A = [[source.randint(-largest, largest) for _ in range(length)] for _ in range(n)]
    B = [[INF] * length for _ in range(n)]
    for a, b in zip(A, B, strict=True):
        for j in source.sample(range(length), 2):
            a[j], b[j] = INF, a[j]
    return A, B


@needs_shared_data
def test_reference_cones():
    for case in json.loads((DATA / "reference" / "cones.json").read_text()):
        expected = sorted(as_points(case["generators"]))
        assert TropicalCone.from_inequalities(case["A"], case["B"], MIN).generators == expected


@given(semirings, st.integers(1, 4), st.integers(0, 4), st.data())
def test_double_description_against_all_small_points(semiring, length, n, data):
    """Coefficients in {0, 1} keep the entries of the generators within the box."""
    row = st.tuples(*[st.sampled_from([0, 1, semiring.zero])] * length)
    A, B = (data.draw(st.lists(row, min_size=n, max_size=n)) for _ in "AB")
    generators = TropicalCone.from_inequalities(A, B, semiring, length - 1).generators
    assert all(satisfies(g, A, B, semiring) for g in generators)
    assert all(is_extremal(g, generators, semiring) for g in generators)
    for x in product([*range(length), semiring.zero], repeat=length):
        assert not satisfies(x, A, B, semiring) or is_combination(x, generators, semiring)


@given(cones)
def test_generators_to_inequalities_and_back(cone):
    A, B = cone.inequalities()
    assert TropicalCone.from_inequalities(A, B, cone.semiring) == cone
    assert TropicalCone.from_halfspaces(cone.halfspaces(), cone.semiring, cone.dimension) == cone


@given(semirings, st.data())
def test_generators_are_extremal_and_generate(semiring, data):
    points = data.draw(rows(semiring, 3, max_size=6))
    generators = TropicalCone(points, semiring, 2).generators
    assert all(is_combination(x, generators, semiring) for x in points)
    assert all(is_combination(g, points, semiring) for g in generators if points)
    assert all(is_extremal(g, generators, semiring) for g in generators)
    assert generators == sorted(generators)


@given(cones_and_points())
def test_four_ways_to_membership(drawn):
    cone, points = drawn
    assert points[0] in cone and points[1] in cone
    for x in points:
        inside = all(x in halfspace for halfspace in cone.halfspaces())
        factors = cone.combination(x)
        assert (factors is not None) == (x in cone) == inside
        assert factors is None or combined(cone, factors) == x
        finite = [i for i, entry in enumerate(x) if entry != cone.semiring.zero]
        assert all(cone.covector(x)[i] for i in finite) == inside
        assert inside == all(
            monomial.contains((x[i], *x[:i], *x[i + 1 :]), homogeneous=True)
            for i, monomial in enumerate(cone.monomial_cones())
        )


@given(cones, st.data())
def test_covector_of_a_real_point(cone, data):
    x = data.draw(st.tuples(*[numbers()] * (cone.dimension + 1)))
    for k, g in enumerate(cone.generators):
        differences = [plus(a, -b) for a, b in zip(g, x, strict=True)]
        best = cone.semiring.sum(differences)
        assert [k in listed for listed in cone.covector(x)] == [v == best for v in differences]


@given(*[tropical_cones(dimension=2, entries=st.sampled_from([0, 1, 2, INF]))] * 2)
def test_intersection(first, second):
    both = first & second
    assert both <= first and both <= second
    assert (both < first) == (not first.issubset(second))
    for x in product([*range(5), INF], repeat=3):
        assert (x in both) == (x in first and x in second)


@given(cones)
def test_negation_and_pickling(cone):
    negated = [[-x for x in g] for g in cone.generators]
    assert -cone == TropicalCone(negated, cone.semiring.dual, cone.dimension) != cone
    assert {pickle.loads(pickle.dumps(cone))} == {cone}


@pytest.mark.parametrize(("seed", "largest"), list(product(range(3), [1, 3, 1000])))
def test_kernel_equals_plain_python(seed, largest, monkeypatch):
    A, B = random_system(9, 7, seed, largest)
    plain = TropicalCone.from_inequalities(A, B)
    monkeypatch.setattr(double_description, "_PAIRS_IN_PYTHON", 0)
    monkeypatch.delattr(double_description, "extremal_sums")
    assert TropicalCone.from_inequalities(A, B) == plain


@pytest.mark.parametrize(
    "factor", [2**k for k in range(53, 60)] + [10**5000, Fraction(10**400, 7)], ids=lambda _: ""
)
def test_scaling_commutes_up_to_and_beyond_the_range_of_the_kernel(factor, monkeypatch):
    def scaled(matrix):
        return [tuple(x if x == INF else x * factor for x in row) for row in matrix]

    A, B = random_system(6, 6, 0, 3)
    expected = scaled(TropicalCone.from_inequalities(A, B).generators)
    monkeypatch.setattr(double_description, "_PAIRS_IN_PYTHON", 0)
    assert TropicalCone.from_inequalities(scaled(A), scaled(B)).generators == expected


def test_more_coordinates_than_the_kernel_has_bits(monkeypatch):
    monkeypatch.setattr(double_description, "_PAIRS_IN_PYTHON", 0)
    monkeypatch.delattr(double_description, "compiled_extremal_sums")
    chain = [Halfspace([0] * 70, [i], [i + 1]) for i in range(69)]
    expected = [(0,) * k + (INF,) * (70 - k) for k in range(70, 0, -1)]
    assert TropicalCone.from_halfspaces(chain).generators == expected


def test_too_many_generators_are_refused(monkeypatch):
    monkeypatch.setattr(resources, "_ALWAYS_FITS", 0)
    monkeypatch.setattr(resources, "available_memory", lambda: 1000)
    with pytest.raises(tm.LimitError, match="fewer inequalities"):
        TropicalCone.from_inequalities(*random_system(6, 6, 0, 3))


def test_the_whole_space_and_the_zero_cone():
    whole = TropicalCone.from_halfspaces([], dimension=1)
    assert whole.generators == [(0, INF), (INF, 0)] and whole.halfspaces() == ()
    assert whole == TropicalCone.from_inequalities(np.empty((0, 2), int), np.empty((0, 2), int))
    zero = TropicalCone.from_inequalities([(1, 1)], [(0, 0)])
    assert repr(zero) == "TropicalCone([], semiring=MIN, dimension=1)"
    assert zero.combination((INF, INF)) == () and (0, 0) not in zero


def test_latex():
    cone = TropicalCone([(0, "1/2")], MAX)
    assert r"\max" in cone._repr_latex_() and r"\left(0, \frac{1}{2}\right)" in cone.to_latex()


@given(semirings, st.data())
def test_a_halfspace_is_its_inequality(semiring, data):
    a, b, x = data.draw(rows(semiring, 3, min_size=3, max_size=3))
    halfspace = Halfspace.from_inequality(a, b, semiring)
    assert (x in halfspace) == satisfies(x, [a], [b], semiring) == ([-v for v in x] in -halfspace)
    assert Halfspace.from_inequality(*halfspace.inequality(), semiring) == halfspace


LINE = TropicalCone([(0, 1)])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: TropicalCone([]), "pass dimension"),
        (lambda: TropicalCone([(0, 1)], dimension=2), "length 2, but 3"),
        (lambda: TropicalCone([(0, -INF)]), "generator 1 holds -inf"),
        (lambda: TropicalCone.from_inequalities([(0, 1)], []), "A has 1 rows, but B has 0"),
        (lambda: TropicalCone.from_inequalities([(0, 1)], [(0,)]), "row of B 1 has length 1"),
        (lambda: TropicalCone.from_halfspaces([(0, 1)]), "expected a Halfspace"),
        (lambda: TropicalCone.from_halfspaces([]), "pass dimension"),
        (lambda: TropicalCone.from_halfspaces(LINE.halfspaces(), MAX), "cannot mix"),
        (lambda: LINE.combination((0, 1, 2)), "length 3, but 2"),
        (lambda: LINE & -LINE, "cannot mix"),
        (lambda: LINE.issubset(TropicalCone([(0, 1, 2)])), "dimensions 1 and 2"),
        (lambda: LINE.intersection([(0, 1)]), "expected a TropicalCone"),
        (lambda: Halfspace((0, 1), [0], [0]), "both sides"),
        (lambda: Halfspace((0, -INF), [0], [1]), "not in the support"),
        (lambda: Halfspace.from_inequality((0, 1), (0,)), "lengths 2 and 1"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Halfspace((0, 1), 0, 1), "list of indices"),
        (lambda: Halfspace((0, 1), "0", "1"), "list of indices"),
        (lambda: Halfspace((0, 1), [10**5000], [1]), "not in the support"),
        (lambda: TropicalCone.from_halfspaces([]), "no halfspace"),
        (
            lambda: TropicalCone.from_halfspaces([Halfspace([0] * k, [0], [1]) for k in (2, 3)]),
            "halfspaces differ",
        ),
    ],
)
def test_a_fault_in_halfspaces_is_named(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


def test_a_huge_dimension_is_refused():
    with pytest.raises(tm.LimitError, match="dimension 10000000 "):
        TropicalCone.from_inequalities([], [], dimension=10**7)
