"""The search for counterexamples, and the published strategies."""

from fractions import Fraction
from itertools import count

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tropmono import INF, MIN, InputError, LimitError, MonomialCone
from tropmono.theorems import check, find_counterexample
from tropmono.theorems.strategies import ideals, monomial_cones, numbers, tropical_cones


def test_a_false_conjecture_gets_its_smallest_counterexample():
    search = find_counterexample(lambda c: c.count_apices() <= len(c.generators) + 1, cases=50)
    assert search.found and search.counterexample == MonomialCone([(0, 0, 0)])
    assert repr(search).endswith("MonomialCone([(0, 0, 0)], semiring=MAX)>")


def test_a_conjecture_on_ideals():
    search = find_counterexample(lambda ideal: ideal == ideal.radical(), ideals(), cases=50)
    assert search.counterexample.exponents == [(2,)]


def test_a_report_serves_as_the_answer():
    search = find_counterexample(lambda cone: check(17, cone, as_printed=True), cases=30)
    assert search.found and len(search.counterexample.generators) <= 1


def test_a_true_conjecture_gets_the_number_of_distinct_cases():
    seen = []
    search = find_counterexample(lambda cone: not seen.append(cone), cases=40)
    assert not search.found and search.counterexample is None
    assert 10 < search.cases == len(set(seen)) <= 40


def test_a_counterexample_may_be_false_or_unhashable():
    assert find_counterexample(lambda x: x != [], st.lists(numbers())).found


def test_the_seed_decides_the_cases():
    def tried(seed):
        seen = []
        find_counterexample(lambda x: not seen.append(x), numbers(), cases=15, seed=seed)
        return seen

    assert tried(1) == tried(1) != tried(2)


def test_an_error_in_the_predicate_is_no_counterexample():
    with pytest.raises(ZeroDivisionError):
        find_counterexample(lambda x: 1 / x > -9, st.integers(0, 3))


@pytest.mark.parametrize(
    "kind", [lambda x: x == INF, lambda x: isinstance(x, Fraction), lambda x: 2**64 < x < INF]
)
def test_numbers_reach_the_corners(kind):
    assert find_counterexample(lambda x: not kind(x), numbers(MIN)).found


@given(
    monomial_cones(dimension=2, min_generators=2, max_generators=3, semiring="min"),
    tropical_cones(dimension=(2, 3), max_generators=2, entries=st.just(1)),
    ideals(variables=3, min_generators=1, max_exponent=1),
)
def test_strategies_keep_to_their_options(monomial, general, ideal):
    assert (monomial.dimension, monomial.semiring) == (2, MIN) and len(monomial.generators) in (
        2,
        3,
    )
    assert general.generators in ([], [(0, 0, 0)], [(0, 0, 0, 0)])
    assert len(ideal.variables) == 3 and ideal.exponents and ideal.is_squarefree()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: find_counterexample(lambda cone: None), "must return True or False"),
        (lambda: find_counterexample(bool, ideals), "expected a strategy"),
        (lambda: find_counterexample("x > 0"), "must be a function"),
        (lambda: find_counterexample(bool, cases=0), "at least 1"),
        (lambda: find_counterexample(lambda x: assume(False), st.booleans()), "nothing was tried"),
        (lambda: find_counterexample(lambda x, n=count(): next(n) > 0), "two answers"),  # noqa: B008
        (lambda: bool(find_counterexample(bool, st.just(1))), "attribute found"),
        (lambda: monomial_cones(dimension=(3, 2)), "greatest dimension"),
        (lambda: tropical_cones(entries=range(3)), "entries must be a strategy"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_examples_too_large_for_hypothesis_are_refused():
    with pytest.raises(LimitError, match="1000000 entries"):
        monomial_cones(dimension=10**6)
