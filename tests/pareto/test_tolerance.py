"""Question 28: the guarantee of eps, on problems whose fronts are known in closed form."""

import itertools
import random
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.pareto.reference import dot, knapsack, pareto_filter
from tropmono import INF, InputError, LimitError, MonomialCone, Problem, nondominated_set
from tropmono.pareto import UnboundedError
from tropmono.pareto.models.highs_model import HighsModel, Settings
from tropmono.pareto.oracles.highs import HighsOracle
from tropmono.pareto.parts import Constraint, Variable

pytest.importorskip("highspy")

NOISE = Fraction(1, 10**6)
UNIT = [Fraction(i, 97) for i in range(98)]


def assert_covers(front, truth):
    """Each true point is within eps of one found, and the enclosure is right and thin."""
    signs = [1 if sense == "min" else -1 for sense in front.senses]

    def within(y, z, slack):
        return all(s * (a - b) <= e for s, a, b, e in zip(signs, y, z, slack, strict=True))

    assert front.complete and not front.exact
    for z in truth:
        assert any(within(y, z, [e * (1 + NOISE) for e in front.eps]) for y in front)
    inner, outer = front.enclosure()
    assert inner <= outer
    flips = signs if len(set(signs)) > 1 else [1] * len(signs)
    corners = [[f * x for f, x in zip(flips, g, strict=True)] for g in outer.generators]
    for z in truth:
        assert any(within(corner, z, [e * NOISE for e in front.eps]) for corner in corners)
    for corner in corners:
        assert any(within(y, corner, front.eps) for y in front)


def polygon(**options):
    """Its front is the path from (0, 3) over (4/5, 3/5) to (2, 0)."""
    return Problem([[1, 0], [0, 1]], [[-1, -2], [-3, -1]], [-2, -3], integer=False, **options)


def height(x):
    return max(3 - 3 * x, 1 - Fraction(x) / 2)


@pytest.mark.parametrize("eps", [5, 0.25, "1/7", [0.5, 0.03]])
@pytest.mark.parametrize("options", [{"workers": 1}, {"workers": 2}, {"strategy": "paper"}])
def test_a_polygon(eps, options):
    front = nondominated_set(polygon(), eps=eps, **options)
    assert_covers(front, [(2 * t, height(2 * t)) for t in UNIT])
    assert all(abs(y - height(x)) < NOISE for x, y in front)
    assert list(front.solutions) == front.points
    assert len(front) <= 2 / front.eps[0] + 2
    assert "floating-point" in repr(front)


@settings(max_examples=25)
@given(
    st.lists(st.integers(1, 6), min_size=3, max_size=3),
    st.lists(st.sampled_from([1, -1]), min_size=3, max_size=3),
    st.sampled_from([Fraction(1, 4), Fraction(3, 10), Fraction(1, 3)]),
    st.sampled_from([0, Fraction(-7, 3), 1000]),
)
def test_a_triangle_with_any_slopes_senses_and_offset(slopes, signs, eps, offset):
    costs = [[sign * (i == j) for j in range(3)] for i, sign in enumerate(signs)]
    senses = ["min" if sign > 0 else "max" for sign in signs]
    problem = Problem(
        costs, [[-a for a in slopes]], [-2], sense=senses, constants=offset, integer=False
    )
    front = nondominated_set(problem, eps=eps)
    shares = [t for t in itertools.product(range(6), repeat=3) if sum(t) == 5]
    corners = [[Fraction(2 * t, 5 * a) for t, a in zip(ts, slopes, strict=True)] for ts in shares]
    assert_covers(front, list(map(problem.evaluate, corners)))
    for x in front.solutions:
        assert abs(sum(a * value for a, value in zip(slopes, x, strict=True)) - 2) < NOISE


def test_the_noise_of_floats_gives_the_outer_cone_no_apices_of_its_own():
    """Each order of the variables has other noise."""
    generator = np.random.default_rng(0)
    C, A = generator.integers(0, 10, size=(3, 6)), generator.integers(1, 10, size=(2, 6))
    for order in [range(6), *(generator.permutation(6) for _ in range(3))]:
        options = {"sense": "max", "upper": 2, "integer": False}
        problem = Problem(C[:, order], A[:, order], A.sum(axis=1) // 2, **options)
        front = nondominated_set(problem, "paper", eps=2)
        # By Theorem 22, the calls count the minimal cells and their apices.
        assert (front.enclosure()[1].count_apices(), front.oracle_calls) == (23, 23 + 15)
        assert_covers(front, front.points)


def test_a_mixed_integer_front_with_a_gap():
    """Without the switch the outcomes are (t, 4 - t), and with it (3 + t, 1/2 - t / 2)."""
    costs = [[1, 0, 3, 1], [-1, 0, -3.5, -0.5]]
    rows = [[1, 0, 1, 0], [0, 0, -1, 1]]
    problem = Problem(costs, rows, [1, 0], constants=[0, 4], upper=1, integer=[0, 1, 1, 0])
    front = nondominated_set(problem, eps=0.1)
    assert_covers(front, [(t, 4 - t) for t in UNIT] + [(3 + t, (1 - t) / 2) for t in UNIT])
    assert not any(1 < x < 3 for x, _ in front)


def test_a_fine_grid_finds_an_integer_front_and_a_coarse_one_covers_it():
    problem, truth = knapsack(8, 2)
    assert nondominated_set(problem, eps=0.5).points == truth
    assert_covers(nondominated_set(problem, eps=40), truth)


def badly_scaled(seed, continuous):
    """A problem with one row of long coefficients, and its front by enumeration."""
    generator = random.Random(seed)
    costs = [[generator.randint(-9, 9) for _ in range(4)] for _ in range(2)]
    unit = Fraction(generator.randint(10**6, 10 ** generator.choice([8, 11])), 10)
    row = generator.choice(
        [
            [generator.randint(10**5, 10**8) for _ in range(4)],
            [unit * generator.randint(1, 3) for _ in range(4)],
            [unit * generator.randint(1, 3) + generator.randint(-1, 1) for _ in range(4)],
        ]
    )
    box = list(itertools.product(range(4), repeat=4))
    side, is_equation = dot(row, generator.choice(box)), seed % 3
    feasible = [x for x in box if dot(row, x) == side or (dot(row, x) < side and not is_equation)]
    truth = pareto_filter([dot(cost, x) for cost in costs] for x in feasible)
    # A continuous variable that only does harm leaves the front as it is.
    rows = dict(zip(("A_eq", "b_eq") if is_equation else "Ab", ([[*row, 0]], [side]), strict=True))
    integer = [True] * 4 + [not continuous]
    return Problem([[*cost, 1] for cost in costs], **rows, upper=3, integer=integer), truth


@pytest.mark.parametrize(("continuous", "count"), [(False, 30), (True, 12)])
def test_a_small_eps_gives_the_exact_front_of_a_badly_scaled_model(continuous, count):
    for seed in range(count):
        problem, truth = badly_scaled(seed, continuous)
        front = nondominated_set(problem, eps=(0.5, 0.01)[seed % 2], workers=1)
        assert front.complete and front.points == truth
        assert all(map(problem.is_feasible, front.solutions))


def test_a_coarse_eps_covers_the_front_of_a_model_with_long_costs():
    problem, truth = knapsack(8, 2)
    costs = [[10**7 * c + 1 for _, c in f.terms] for f in problem.objectives]
    (row,) = problem.constraints
    large = Problem(costs, [[c for _, c in row.terms]], [row.upper], sense="max", upper=1)
    exact = nondominated_set(large)
    assert len(exact) >= len(truth) and nondominated_set(large, eps=1).points == exact.points
    wide = Problem(
        costs, [[10**6 * c + 1 for _, c in row.terms]], 10**6 * row.upper, upper=1, sense="max"
    )
    assert_covers(nondominated_set(wide, eps=4 * 10**8), nondominated_set(wide).points)


def test_a_long_equation_beside_a_continuous_variable_is_not_infeasible():
    row, known = [8421377, 41250019, 17000003, 93117841, 0], [2, 1, 3, 2, 0]
    costs = [[3, 7, 5, 9, 1], [8, 2, 6, 1, -1]]
    problem = Problem(costs, A_eq=[row], b_eq=dot(row, known), upper=3, integer=[1, 1, 1, 1, 0])
    assert_covers(nondominated_set(problem, eps=1), [problem.evaluate(known)])


def test_one_answer_of_infeasible_is_not_believed(monkeypatch):
    run = HighsOracle._run

    def first_way_fails(oracle, model, weights, caps):
        is_first = model.highs.getOptionValue("mip_feasibility_tolerance")[1] == 1e-9
        return None if is_first else run(oracle, model, weights, caps)

    monkeypatch.setattr(HighsOracle, "_run", first_way_fails)
    assert len(nondominated_set(polygon(), eps=0.5, max_points=1)) == 1


@pytest.mark.parametrize("sides", [(-INF, 0), (0, INF), (0, 0), (-1, 1), (1, 1), (2, 10**10)])
def test_a_row_split_into_digits_has_the_same_solutions(sides):
    terms = ((0, 10**10 + 1), (1, -(10**10)), (2, -1))
    for x in itertools.product(range(2), repeat=3):
        variables = [Variable("x", value, value) for value in x]
        problem = Problem._from_parts(variables, [Constraint("r", terms, *sides)], [])
        highs = HighsModel(problem, [], Settings(True, True, False, 1e-6)).highs
        highs.run()
        assert (highs.getModelStatus().name == "kOptimal") == problem.is_feasible(x)


def test_a_partial_front_still_encloses_the_true_one_and_resumes(tmp_path):
    options = {"eps": 0.1, "checkpoint": tmp_path / "run.json"}
    truth = [(2 * t, height(2 * t)) for t in UNIT]
    front = nondominated_set(polygon(), max_points=5, **options)
    assert not front.complete and MonomialCone(truth) <= front.enclosure()[1]
    assert_covers(nondominated_set(polygon(), **options), truth)


@pytest.mark.parametrize("integer", [False, [True, False]])
def test_infeasible_and_unbounded(integer):
    costs = [[1, 0], [0, 1]]
    assert nondominated_set(Problem(costs, [[1, 1]], [-1], integer=integer), eps=1).status == (
        "infeasible"
    )
    with pytest.raises(UnboundedError, match="'f2'"):
        nondominated_set(Problem(costs, lower=[0, -INF], integer=integer), eps=1)


def test_requests_that_are_too_large_are_refused():
    with pytest.raises(LimitError, match="about 20,000,001 points"):
        nondominated_set(polygon(), eps=1e-7)
    assert len(nondominated_set(polygon(), eps=1e-7, max_points=4)) == 4
    with pytest.raises(LimitError, match="cannot resolve"):
        nondominated_set(polygon(), eps=1e-12)
    with pytest.raises(LimitError, match="range of HiGHS"):
        nondominated_set(polygon(upper=10**400), eps=1)
    with pytest.raises(InputError, match="linear Problem"):
        nondominated_set([(1, 2)], eps=1)


SOLVERS = ["highspy", "ortools.sat.python.cp_model"]
BOTH_SOLVERS = """
import {}, {}, tropmono as tm
problem = tm.Problem([[1], [-1]], upper=2)
print(len(tm.nondominated_set(problem)), len(tm.nondominated_set(problem, eps=0.5)))
"""


@pytest.mark.parametrize("order", [SOLVERS, SOLVERS[::-1]])
def test_both_solvers_work_in_one_process(order):
    command = [sys.executable, "-c", BOTH_SOLVERS.format(*order)]
    assert subprocess.check_output(command, text=True) == "3 3\n"
