"""Both strategies on lists of points, and the steps of the paper."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.pareto.reference import assert_honest, example_24, pareto_filter
from tropmono import INF, MAX, MIN, InputError, MonomialCone, nondominated_set
from tropmono.pareto import ListOracle, iter_nondominated, steps

FINITE = st.one_of(
    st.integers(0, 3),
    st.sampled_from([Fraction(1, 3), Fraction(1, 2), 10**400, 10**400 + 1, -(10**400), 2**53 + 1]),
)


@st.composite
def point_lists(draw, values=FINITE, least=0):
    d = draw(st.integers(1, 4))
    return draw(st.lists(st.tuples(*[values] * d), min_size=least, max_size=9)), d


@given(point_lists(FINITE | st.sampled_from([INF, -INF])), st.data())
def test_every_way_equals_a_plain_filter(case, data):
    points, d = case
    senses = data.draw(st.lists(st.sampled_from(["min", "max"]), min_size=d, max_size=d))
    for options in ({}, {"strategy": "paper"}, {"max_points": 99}):
        front = nondominated_set(points, sense=senses, **options)
        assert front.complete and front.points == pareto_filter(points, senses)
        assert list(front.solutions) == [points.index(z) for z in front.points]


@given(point_lists(least=1))
def test_the_paper_makes_n_plus_m_calls_and_the_default_at_most_as_many(case):
    points, _ = case
    truth = pareto_filter(points)
    calls = len(truth) + len(MonomialCone(truth).dual().generators)
    assert nondominated_set(points, "paper").oracle_calls == calls
    pruned = nondominated_set(ListOracle(points))
    assert pruned.points == truth and pruned.oracle_calls <= calls


@given(point_lists(least=1), st.integers(0, 4), st.sampled_from(["pruned", "paper"]))
def test_a_partial_front_is_honest_and_encloses_the_whole(case, limit, strategy):
    points, _ = case
    truth = pareto_filter(points)
    front = nondominated_set(points, strategy, max_points=limit)
    assert len(front) == min(limit, len(truth))
    assert_honest(front, truth)
    inner, outer = front.enclosure()
    assert inner <= MonomialCone(truth) <= outer


@given(point_lists(least=1))
def test_each_step_keeps_the_invariant_of_theorem_22(case):
    points, d = case
    final = MonomialCone(points).dual().generators
    for number, step in enumerate(steps(points), 1):
        assert step.number == number == len(step.G) + len(step.Omega)
        assert MonomialCone(step.G, MAX, d).dual().generators == step.A
        assert set(step.Omega) <= set(final)
        assert step.apex in step.Omega if step.answer is None else step.answer in step.G
    assert step.A == step.Omega == final


@pytest.mark.parametrize(
    "source", [example_24(), [(4, 4, 4), (3, 0, 0), (0, 3, 3), (1, 2, 2), (3, 2, 1)]]
)
def test_example_24(source):
    front = nondominated_set(source, strategy="paper")
    assert front.points == [(0, 3, 3), (1, 2, 2), (3, 0, 0)]
    assert len(front.cone().dual().generators) == 7
    assert front.oracle_calls == len(list(steps(source))) == 10


def test_steps_need_finite_points():
    with pytest.raises(InputError, match="point 2 holds an infinity"):
        steps([(0, 1), (INF, 0)])


def test_a_long_list_needs_no_oracle():
    array = np.random.default_rng(0).integers(0, 12, (400, 3))
    front = nondominated_set(array, sense="max")
    assert front.oracle_calls == 0
    assert front.points == pareto_filter(array.tolist(), ["max"] * 3)
    assert front.cone().semiring is MIN
    assert sorted(z for z, _ in iter_nondominated(array, sense="max")) == front.points


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([(1, 2), (1,)], "length"),
        ("model.lp", "read_problem"),
        ([()], "coordinate"),
        (3, "sequence"),
    ],
)
def test_bad_lists_are_refused(source, message):
    with pytest.raises(InputError, match=message):
        nondominated_set(source)
