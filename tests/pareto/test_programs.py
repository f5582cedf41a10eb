"""Integer programs, above all on CP-SAT, against enumeration."""

import itertools
import random
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ortools.sat.python import cp_model, cp_model_helper

from tests.pareto.reference import dot, example_24, knapsack, pareto_filter
from tests.shared_data import DATA, needs_shared_data
from tropmono import (
    INF,
    InputError,
    LimitError,
    Problem,
    SolverError,
    nondominated_set,
    read_problem,
)
from tropmono.pareto import UnboundedError
from tropmono.pareto.models.integer_program import IntegerProgram
from tropmono.pareto.oracles import cpsat

SMALL = st.integers(-4, 4)
KINDS = [
    SMALL,
    st.builds(Fraction, SMALL, st.sampled_from([1, 2, 3, 10])),
    st.builds(lambda a, b: a * 10**12 + b, st.integers(-1, 1), st.integers(-1, 1)),
    st.builds(lambda a, b: a * 10**17 + b, st.integers(-1, 1), st.integers(-1, 1)),
    st.just(0),
]
# "auto" lists the vectors of a tiny program, so only "pruned" brings one to CP-SAT.
listed_and_solved = pytest.mark.parametrize("strategy", ["auto", "pruned"])


@st.composite
def programs(draw):
    """The arguments of a problem, and its feasible points."""
    n = draw(st.integers(1, 4))
    row = st.sampled_from(KINDS).flatmap(lambda kind: st.lists(kind, min_size=n, max_size=n))
    costs = draw(st.lists(row, min_size=1, max_size=3))
    costs += costs[: draw(st.integers(0, 1))]
    lower = draw(st.lists(st.integers(-2, 1), min_size=n, max_size=n))
    upper = [low + draw(st.integers(0, 2)) for low in lower]
    box = list(itertools.product(*map(range, lower, [high + 1 for high in upper])))
    A, A_eq = draw(st.lists(row, max_size=2)), draw(st.lists(row, max_size=1))
    b = [
        dot(a, draw(st.sampled_from(box))) + draw(st.sampled_from([0, Fraction(1, 2), -1]))
        for a in A
    ]
    b_eq = [dot(a, draw(st.sampled_from(box))) for a in A_eq]
    feasible = [
        x
        for x in box
        if all(dot(a, x) <= side for a, side in zip(A, b, strict=True))
        and [dot(a, x) for a in A_eq] == b_eq
    ]
    each = {"min_size": len(costs), "max_size": len(costs)}
    return feasible, {
        "objectives": costs,
        "A": A,
        "b": b,
        "A_eq": A_eq,
        "b_eq": b_eq,
        "lower": lower,
        "upper": upper,
        "sense": draw(st.lists(st.sampled_from(["min", "max"]), **each)),
        "constants": draw(st.lists(st.sampled_from([0, Fraction(1, 7), -(10**30)]), **each)),
    }


def assert_solves(feasible, arguments, **options):
    def outcome(x):
        pairs = zip(arguments["objectives"], arguments["constants"], strict=True)
        return tuple(dot(row, x) + constant for row, constant in pairs)

    front = nondominated_set(Problem(**arguments), **options)
    assert front.points == pareto_filter(map(outcome, feasible), arguments["sense"])
    assert front.status == ("complete" if feasible else "infeasible")
    assert set(front.solutions) <= set(feasible)
    assert list(map(outcome, front.solutions)) == front.points
    return front


@settings(max_examples=150)
@given(programs(), st.sampled_from([("paper", 1), ("pruned", 1), ("pruned", 3)]))
def test_fronts_equal_enumeration(program, way):
    for strategy, workers in (way, ("auto", 1), ("tree", way[1])):
        assert_solves(*program, strategy=strategy, workers=workers)


@given(programs())
def test_bounds_given_as_rows_are_derived(program):
    feasible, arguments = program
    n = len(arguments["lower"])
    units = [[sign * (i == j) for j in range(n)] for sign in (1, -1) for i in range(n)]
    arguments["A"] = arguments["A"] + units
    arguments["b"] = arguments["b"] + arguments["upper"] + [-x for x in arguments["lower"]]
    for strategy in ("auto", "pruned"):
        assert_solves(feasible, arguments | {"lower": -INF, "upper": INF}, strategy=strategy)


@given(st.data())
def test_covering_problems_need_no_box(data):
    rows = st.lists(st.lists(st.integers(0, 3), min_size=3, max_size=3), min_size=2, max_size=2)
    costs, covers = data.draw(rows), data.draw(rows)
    box = itertools.product(range(6), repeat=3)
    feasible = [x for x in box if all(dot(row, x) >= 5 for row in covers)]
    problem = Problem(costs, [[-c for c in row] for row in covers], -5)
    front = nondominated_set(problem, "pruned")
    assert nondominated_set(problem).points == front.points
    assert front.points == pareto_filter([dot(row, x) for row in costs] for x in feasible)
    assert not IntegerProgram(problem).open_variables()


@pytest.mark.parametrize("strategy", ["pruned", "paper"])
@pytest.mark.parametrize(
    "problem",
    [
        Problem([[1]], sense="max"),
        Problem([[1], [1]], sense=["min", "max"]),
        Problem([[1, 0], [0, 1]], A_eq=[[7, 3]], b_eq=[1], lower=-INF),
        Problem([[1, 0], [0, -1]], [[-1, 1]], [0]),
        Problem([[-1, 0, 0]], [[50_000, -1, 0], [0, 50_000, -1]], [0, 0]),
    ],
)
def test_unbounded_problems_are_reported(problem, strategy):
    with pytest.raises(UnboundedError, match="unbounded: the objective 'f"):
        nondominated_set(problem, strategy)


@pytest.mark.parametrize(
    "problem",
    [
        Problem([[1]], lower=0.2, upper=0.8),
        Problem([[1, 1]], A_eq=[[2, -2]], b_eq=[1], sense="max"),
        Problem([[0, 0, -1]], A_eq=[[3, 5, 0]], b_eq=[7]),
        Problem([[1]], [[0]], [-1]),
        Problem([[1, 0, 0]], [[2, -3, 0], [0, 3, -5], [-2, 0, 5]], [1, -1, -1]),
    ],
)
@listed_and_solved
def test_infeasible_problems_are_reported_even_with_an_improving_ray(problem, strategy):
    front = nondominated_set(problem, strategy)
    assert (front.status, front.complete, len(front)) == ("infeasible", True, 0)


@listed_and_solved
def test_a_problem_without_variables_has_its_constants(strategy):
    assert nondominated_set(Problem([[], []], constants=[1, 2]), strategy).points == [(1, 2)]


@pytest.mark.parametrize(
    "arguments",
    [
        {"objectives": [[10**19, 1]]},
        {"objectives": [[1, 1]], "A": [[1, Fraction(1, 10**30)]], "b": [1]},
        {"objectives": [[1, 1]], "upper": 10**400},
    ],
)
def test_numbers_beyond_the_solver_are_refused(arguments):
    with pytest.raises(LimitError, match=r"beyond the range of CP-SAT.*--digits"):
        nondominated_set(Problem(**{"upper": 1, **arguments}))


def test_a_sum_just_past_the_limit_reads_as_past_it():
    with pytest.raises(LimitError, match=r"about 4\.6e18, and the limit is 2\^61 = 2\.3e18"):
        nondominated_set(Problem([[2**62, 1]], upper=1))


@listed_and_solved
def test_a_common_factor_of_any_size_is_no_obstacle(strategy):
    unit = 10**5000
    front = nondominated_set(Problem([[unit, 2 * unit], [-1, -3]], upper=1), strategy)
    assert front.points == [(0, 0), (unit, -1), (2 * unit, -3), (3 * unit, -4)]


@listed_and_solved
def test_a_loose_bound_that_the_rows_tighten_is_no_obstacle(strategy):
    problem = Problem([[7, 5]], [[1, 1]], [2], sense="max", upper=10**19)
    assert nondominated_set(problem, strategy).points == [(14,)]


@listed_and_solved
def test_a_continuous_variable_is_a_constant_or_makes_the_front_mixed(strategy):
    constant = Problem([[5, 1]], lower=[1, 0], upper=1, integer=[False, True])
    assert nondominated_set(constant, strategy).points == [(5,)]
    mixed = nondominated_set(Problem([[1, 1]], upper=1, integer=[True, False]), strategy)
    assert (mixed.kind, mixed.points) == ("mixed", [(0,)])


@pytest.mark.parametrize("seed", [17, 130])
def test_large_costs_survive_the_presolve_that_a_cp_sat_model_gets(seed):
    """On these, the default settings of OR-Tools 9.15 call a worse solution optimal."""
    generator, model = random.Random(seed), cp_model.CpModel()
    *costs, weights = [
        [generator.choice([1, 2, -1]) * 10**12 + generator.randint(-5, 5) for _ in range(6)]
        for _ in range(4)
    ]
    x = [model.new_bool_var("") for _ in weights]
    model.add(dot(weights, x) <= sum(weights[:3]))
    choices = [
        y for y in itertools.product((0, 1), repeat=6) if dot(weights, y) <= sum(weights[:3])
    ]
    front = nondominated_set(Problem.from_cp_sat(model, [dot(row, x) for row in costs]), workers=1)
    assert front.points == pareto_filter([dot(row, y) for row in costs] for y in choices)


def test_the_two_settings_take_turns_when_a_budget_runs_out(monkeypatch):
    monkeypatch.setattr(cpsat, "_FIRST_BUDGET", 1e-6)
    problem, truth = knapsack(9, 2)
    assert nondominated_set(problem, "pruned").points == truth


@pytest.mark.parametrize(
    ("status", "solution", "message"),
    [
        (cp_model_helper.UNKNOWN, [], "gave up"),
        (cp_model_helper.FEASIBLE, [0, 0, 0, 0], "gave up"),
        (cp_model_helper.OPTIMAL, [1, 1, 1, 1], "violates the constraint 'A, row 1'"),
    ],
)
def test_a_failing_or_wrong_solver_is_not_believed(monkeypatch, status, solution, message):
    class Solver(cp_model_helper.SolveWrapper):
        def solve(self, model):
            response = cp_model_helper.CpSolverResponse()
            response.status = status
            response.solution.extend(solution)
            return response

    monkeypatch.setattr(cp_model_helper, "SolveWrapper", Solver)
    with pytest.raises(SolverError, match=message):
        nondominated_set(example_24(), "pruned")


def test_a_cp_sat_model_is_solved_and_left_unchanged():
    model = cp_model.CpModel()
    x, y, z = (model.new_int_var(1, 4, name) for name in "xyz")
    product, small = model.new_int_var(0, 16, ""), model.new_bool_var("small")
    model.add_all_different(x, y, z)
    model.add_multiplication_equality(product, [x, y])
    model.add(z <= 2).only_enforce_if(small)
    model.maximize(x)
    model.add_hint(x, 1)
    before, senses = str(model.proto), ["max", "min", "min", "min"]
    problem = Problem.from_cp_sat(model, [product + z, 0.5 * x + y, ~small, 7], sense=senses)
    outcomes = [
        (a * b + c, Fraction(a, 2) + b, int(c > 2), 7)
        for a, b, c in itertools.permutations(range(1, 5), 3)
    ]
    front = nondominated_set(problem)
    assert front.points == pareto_filter(outcomes, senses)
    assert all(s[product.index] == s[x.index] * s[y.index] for s in front.solutions)
    assert str(model.proto) == before
    assert problem.is_feasible([1, 2, 3, 2, 0]) and not problem.is_feasible([1, 2, 2, 2, 0])


def test_bad_cp_sat_input_is_refused():
    model, other = cp_model.CpModel(), cp_model.CpModel()
    x, stranger = model.new_bool_var("x"), other.new_bool_var("x")
    for objectives, message in [
        ([stranger], "another model"),
        (x, "list"),
        ([x >= 1], "objective 1"),
    ]:
        with pytest.raises(InputError, match=message):
            Problem.from_cp_sat(model, objectives)
    with pytest.raises(InputError, match="from_cp_sat"):
        nondominated_set(model)


@needs_shared_data
@pytest.mark.parametrize(
    ("name", "most_calls"),
    [
        ("KP_p-3_n-10_ins-1.lp", 15),
        ("KP_p-4_n-10_ins-1.lp", 40),
        ("AP_p-3_n-10_ins-1.lp", 2 * 161),
        ("2kp50.lp", 36),
        ("4kp50.lp", 160),
        ("2KP50-11.mof.json", 44),
    ],
)
def test_published_fronts(name, most_calls):
    lines = (DATA / "models" / f"{name.split('.')[0]}.front").read_text().splitlines()
    problem = read_problem(DATA / "models" / name)
    front = nondominated_set(problem, "pruned", workers=1)
    assert front.points == sorted(tuple(map(int, line.split())) for line in lines)
    assert nondominated_set(problem, "tree") == front
    assert front.oracle_calls <= most_calls


def test_the_assumptions_of_a_cp_sat_model_hold_and_its_objective_is_noted(caplog):
    model = cp_model.CpModel()
    x, low = model.new_int_var(0, 4, "x"), model.new_bool_var("low")
    model.add(x <= 2).only_enforce_if(low)
    model.add_assumption(low)
    model.minimize(x)
    model.proto.objective.domain.extend([1, 4])
    problem = Problem.from_cp_sat(model, {"up": x, "down": x}, sense={"down": "min", "up": "max"})
    assert nondominated_set(problem).points == [(1, 1), (2, 2)]
    assert problem.senses == ("max", "min") and not problem.is_feasible([3, 0])
    assert "own objective is left out" in caplog.text


def test_cp_sat_variables_of_one_name_all_appear_in_an_assignment():
    model = cp_model.CpModel()
    first, second = model.new_int_var(1, 2, "n"), model.new_int_var(3, 4, "n")
    front = nondominated_set(Problem.from_cp_sat(model, [first + second]))
    assert front.assignment(0) == {"n#0": 1, "n#1": 3}
