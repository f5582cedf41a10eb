"""Continuous variables that leave the front finite."""

import itertools
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formats.models.examples import read
from tests.pareto.reference import dot, pareto_filter
from tropmono import INF, Problem, nondominated_set

NUMBERS = st.builds(Fraction, st.integers(-4, 4), st.sampled_from([1, 2, 3]))


def solved(problem, **options):
    front = nondominated_set(problem, workers=1, **options)
    assert nondominated_set(problem, "pruned", workers=1, **options).points == front.points
    assert front.exact and all(map(problem.is_feasible, front.solutions))
    assert list(map(problem.evaluate, front.solutions)) == front.points
    return front


def model(first, second, rows, bounds="", integers="p q"):
    objectives = f"max multi-objectives\n one:\n {first}\n two:\n {second}\n"
    return read(f"{objectives}st\n{rows}\nbounds\n{bounds}\ngenerals\n{integers}\nend")


@settings(max_examples=30)
@given(st.data())
def test_variables_that_a_system_of_equations_determines(data):
    def numbers(count):
        return data.draw(st.lists(NUMBERS, min_size=count, max_size=count))

    # Three integers, and three affine functions of them, stated by an invertible mix of rows.
    forms, mix = [numbers(4) for _ in range(3)], data.draw(st.integers(-2, 2))
    plain = [[*form[:3], *(-(i == j) for j in range(3)), -form[3]] for i, form in enumerate(forms)]
    weights = [[1, mix, 1], [1, mix + 1, 1], [0, 2, Fraction(1, 3)]]
    rows = [[dot(w, column) for column in zip(*plain, strict=True)] for w in weights]
    costs, limit, lower = [numbers(6), numbers(6)], numbers(6), [0, 0, 0, -3, -INF, Fraction(-7, 2)]
    problem = Problem(
        costs,
        [limit],
        2,
        A_eq=[row[:6] for row in rows],
        b_eq=[row[6] for row in rows],
        lower=lower,
        upper=[2, 2, 2, INF, Fraction(5, 2), 4],
        integer=[1, 1, 1, 0, 0, 0],
    )
    box = itertools.product(range(3), repeat=3)
    candidates = [(*x, *(dot(form, (*x, 1)) for form in forms)) for x in box]
    outcomes = map(problem.evaluate, filter(problem.is_feasible, candidates))
    assert solved(problem).points == pareto_filter(outcomes)


@settings(max_examples=40)
@given(st.lists(st.lists(NUMBERS, min_size=4, max_size=4), min_size=1, max_size=4))
def test_a_variable_in_no_objective_only_has_to_exist(rows):
    A, b = [row[:3] for row in rows], [row[3] for row in rows]
    problem = Problem([[1, 3, 0], [-1, -3, 0]], A, b, upper=[2, 2, 5], integer=[1, 1, 0])
    outcomes = set()
    for x in itertools.product(range(3), repeat=2):
        ends = [0, *((side - dot((p, q), x)) / c for p, q, c, side in rows if c)]
        outcomes.update(problem.evaluate((*x, y)) for y in ends if problem.is_feasible((*x, y)))
    assert solved(problem).points == sorted(outcomes)


def test_the_slack_of_a_range():
    problem = model("p", "q", "load: p + q + Rgload = 4", "Rgload <= 1")
    assert solved(problem).points == [(n, 4 - n) for n in range(5)]
    halves = model("p", "- p", "0.5 p - 0.3 s = 0.25", "s <= 4", "p")
    assert solved(halves).solutions == ((1, Fraction(5, 6)), (2, Fraction(5, 2)))


def test_a_variable_fixed_by_its_bounds_by_a_row_or_by_two_inequalities():
    rows = "p + q + u <= 3.5\n 2 v = 1\n w - 0.25 p >= 0\n 4 w - p <= 0"
    front = solved(model("p + u + v", "q + w", rows, "u = 2.5"))
    assert front.points == [(3, 1), (4, Fraction(1, 4))]


def test_products_with_a_binary_variable():
    """y is p q / 2, and z is y r."""
    rows = "y - 0.5 p <= 0\n y - 50 q <= 0\n y - 0.5 p - 50 q >= -50\n y + z <= 3.5\n"
    rows += "z - y <= 0\n z - 50 r <= 0\n z - y - 50 r >= -50"
    problem = model("y + z - q", "- p - r", rows, "p <= 100\n q <= 1\n r <= 1", "p q r")
    box = itertools.product(range(101), (0, 1), (0, 1))
    sums = [(Fraction(p * q * (1 + r), 2), p, q, r) for p, q, r in box]
    outcomes = [(both - q, -p - r) for both, p, q, r in sums if both <= 3.5]
    assert solved(problem).points == pareto_filter(outcomes, ["max", "max"])


def test_contradictory_equations_are_infeasible():
    assert solved(model("p + s", "q", "s - p = 0.5\n s - p = 1", "p <= 1")).status == "infeasible"


@pytest.mark.parametrize("rows", ["y + s + p = 3", "y - p <= 0\n y - q <= 0\n y - p - q >= -1.5"])
def test_a_variable_with_room_to_move_stays(rows):
    assert nondominated_set(model("y", "- y + q", rows, "p <= 1\n q <= 1")).kind == "mixed"


def test_a_checkpoint_keeps_the_fractions(tmp_path):
    problem = model("y", "- p", "3 y - p = 0", "p <= 4", "p")
    solved(problem, max_points=2, checkpoint=tmp_path / "run.json")
    assert solved(problem, checkpoint=tmp_path / "run.json") == solved(problem)


def test_hundreds_of_slacks_in_one_long_row_are_no_obstacle():
    rows = "\n".join(f"p + {i} s{i} = {i}" for i in range(1, 901))
    total = " + ".join(f"{i} s{i}" for i in range(1, 901))
    front = solved(model("p", total, f"{rows}\n {total} >= 1", integers="p"))
    assert front.points == [(0, 405450), (1, 404550)]
