import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy

from tests.pareto.reference import example_24
from tropmono import INF, InputError, Problem, nondominated_set


def test_numbers_of_every_kind_give_the_same_problem():
    plain = Problem([[Fraction(1, 10), 2]], [[1, 1]], [Fraction(7, 2)], upper=[1, INF])
    others = [
        Problem(np.array([[0.1, 2]]), np.ones((1, 2), int), np.array([3.5]), upper=[1, None]),
        Problem(sympy.Matrix([["1/10", 2]]), [[1, 1]], "7/2", upper=(True, "inf"), sense="MIN"),
        pickle.loads(pickle.dumps(plain)),
    ]
    assert all(other == plain and hash(other) == hash(plain) for other in others)


def test_evaluation_and_feasibility_are_exact():
    problem = Problem([[0.1, 0.2]], A_eq=[[0.1, 0.2]], b_eq=[0.3], constants=[1])
    assert problem.evaluate([1, 1]) == (Fraction(13, 10),)
    assert problem.is_feasible([1, 1])
    assert not any(map(problem.is_feasible, [(1, 2), (2, 0.5), (-1, 2)]))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"objectives": []}, "at least one objective"),
        ({"objectives": [[1, 2], [1]]}, "objective 2 has length 1"),
        ({"objectives": [[1, float("nan")]]}, "NaN"),
        ({"objectives": [[1, INF]]}, "infinity"),
        ({"A": [[1, 2]]}, "together"),
        ({"A": [[1]], "b": [1]}, "A, row 1 has length 1"),
        ({"A": [[1, 1]], "b": [1, 2]}, "b has length 2"),
        ({"A_eq": [[1, 1]], "b_eq": [INF]}, "wrong side"),
        ({"sense": "up"}, "'min' or 'max'"),
        ({"sense": ["min", "max"]}, "1 objectives, but 2 senses"),
        ({"lower": INF}, "wrong side"),
        ({"integer": 2}, "True or False"),
        ({"variables": ["x", "x"]}, "twice"),
        ({"names": "ab"}, "list of 1 names"),
    ],
)
def test_bad_problems_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Problem(**{"objectives": [[1, 2]], **arguments})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"strategy": "fast"}, "strategy"),
        ({"workers": 0}, "workers"),
        ({"sense": "max"}, "list of points"),
        ({"time_limit": -1}, "at least 0"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"max_points": 1.5}, "max_points"),
        ({"executor": 2}, "Executor"),
        ({"checkpoint": True}, "path"),
        ({"on_point": []}, "function"),
        ({"eps": 0}, "positive"),
        ({"eps": [1, 1]}, "length 2"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        nondominated_set(example_24(), **options)


def test_a_front_is_a_value_and_shows_names_as_text():
    problem = Problem([[1], [-1]], upper=20, names=["<b>", "g"], variables=["n"])
    front = nondominated_set(problem)
    assert pickle.loads(pickle.dumps(front)) == front
    assert len({front, nondominated_set(problem, "paper")}) == 1
    assert front.assignment(3) == {"n": 3}
    assert "&lt;b&gt; (min)" in front._repr_html_()
    assert len(repr(front)) < 120
