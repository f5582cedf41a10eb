"""The exact fronts of linear programs."""

import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings

import tropmono as tm
from tests.pareto.continuous_reference import Upper, generators, models
from tropmono.pareto import UnboundedError
from tropmono.polyhedra import equations, simplex
from tropmono.polyhedra.guide import Guide


@pytest.fixture(params=["floats", "glop", "pivots", "noise"])
def solver(request, monkeypatch):
    """Bases come from either guide, from exact pivots alone, or from a guide that guesses."""
    if request.param == "glop":
        monkeypatch.setattr("tropmono.polyhedra.guide._MOST_DENSE_ROWS", 0)
    elif request.param == "pivots":
        monkeypatch.setattr(simplex.Simplex, "guide", None)
    elif request.param == "noise":
        solve, rng = Guide.solve, np.random.default_rng(0)

        def guess(guide, levels):
            verdict = solve(guide, rng.normal(size=levels.shape))
            guide._state.y[:] += rng.normal(size=len(guide._state.y)) * rng.choice([0, 1e-9, 1])
            return verdict

        monkeypatch.setattr(Guide, "solve", guess)


def diet(foods, needs, d=3, seed=0):
    rng = np.random.default_rng(seed)
    contents = rng.integers(0, 100, (needs, foods))
    costs = rng.integers(1, 100, (d, foods))
    return tm.Problem(costs, -contents, -contents.sum(axis=1) // 3, upper=4, integer=False)


def assert_solved(problem, front):
    for point, solution in zip(front.points, front.solutions, strict=True):
        assert problem.is_feasible(solution)
        assert problem.evaluate(solution) == point


def assert_as_by_brute_force(problem, strategy="auto"):
    outcomes = generators(problem)
    if not outcomes:
        assert tm.nondominated_set(problem, strategy).status == "infeasible"
    elif not (upper := Upper(outcomes, problem.senses)).is_pointed:
        with pytest.raises(UnboundedError, match=r"no vertex|no outcome is nondominated"):
            tm.nondominated_set(problem, strategy)
    else:
        front = tm.nondominated_set(problem, strategy)
        assert (front.kind, front.status, front.exact) == ("linear", "complete", True)
        assert list(front.points) == upper.vertices
        assert list(front.facets) == upper.facets
        assert list(front.directions) == upper.directions
        assert_solved(problem, front)
        if not front.directions:
            assert front.oracle_calls == len(front.points) + len(front.facets)


def test_small_models_equal_brute_force(solver):
    given(models(bounded=False))(lambda problem: assert_as_by_brute_force(problem))()


@settings(max_examples=30)
@given(models(bounded=False))
def test_the_short_form_equals_brute_force(problem):
    assert_as_by_brute_force(problem, "paper")


@pytest.mark.parametrize("d", [2, 3, 4, 5])
def test_both_forms_take_a_call_for_each_vertex_and_each_facet(d, monkeypatch):
    calls, minimize = [], simplex.Simplex.minimize

    def counted(program, *arguments):
        calls.extend(arguments[1:] if calls else [None])  # A tie may make it call itself.
        return minimize(program, *arguments)

    monkeypatch.setattr(simplex.Simplex, "minimize", counted)
    problem, fronts = diet(10 - d, 3, d), []
    for strategy in "auto", "paper":
        calls.clear()
        fronts.append(front := tm.nondominated_set(problem, strategy))
        assert len(calls) == front.oracle_calls == len(front.points) + len(front.facets)
    assert fronts[0] == fronts[1] and len(fronts[0]) > 2


def test_a_larger_model_has_one_front_however_its_bases_come(solver):
    problem = diet(16, 6)
    front = tm.nondominated_set(problem)
    assert_solved(problem, front)
    assert all(sum(np.dot(w, z) == b for z in front.points) >= 1 for w, b in front.facets)
    assert all(np.dot(w, z) >= b for w, b in front.facets for z in front.points)
    assert len(front.points) == len(tm.nondominated_set(problem, "paper").points) > 10


def test_a_large_sparse_basis():
    """A chain of 120 equations with a few links across, whose nucleus elimination must find."""
    rng, n = random.Random(1), 124
    rows = [[0] * n for _ in range(120)]
    for i, row in enumerate(rows):
        for j in i, i + 1, rng.randrange(n), rng.randrange(n):
            row[j] += rng.randint(1, 3)
    costs = [[rng.randint(-5, 5) for _ in range(n)] for _ in range(2)]
    problem = tm.Problem(costs, A_eq=rows, b_eq=list(map(sum, rows)), upper=2, integer=False)
    front = tm.nondominated_set(problem)
    assert_solved(problem, front)
    assert all(np.dot(w, problem.evaluate([1] * n)) >= b for w, b in front.facets)
    assert len(front.facets) == len(front) + 1 > 2


def test_an_unbounded_objective_gives_a_direction():
    problem = tm.Problem([[1, -1], [1, 1]], [[-2, -1], [-1, -2]], [-6, -6], integer=False)
    front = tm.nondominated_set(problem)
    assert (front.points, front.directions) == ([(-6, 6), (0, 4)], ((-1, 1),))
    assert (front.ideal_point, front.nadir_point) == ((-np.inf, 4), (0, np.inf))


@pytest.mark.parametrize(
    ("rows", "cause"), [([[-1, -1]], r"lines along \(.*no vertex"), ([[1, -1]], "no outcome is")]
)
def test_a_front_without_a_vertex_is_refused_with_its_cause(rows, cause):
    with pytest.raises(UnboundedError, match=cause):
        tm.nondominated_set(tm.Problem(np.eye(2), rows, [1], lower=None, integer=False))


@pytest.mark.parametrize("stop", ["point limit", "interrupted", "time limit"])
def test_a_stop_leaves_true_vertices_and_facets(stop, monkeypatch):
    problem, seen = diet(30, 8), []
    whole = tm.nondominated_set(problem)

    def on_point(point, _):
        seen.append(point)
        if len(seen) == 40 and stop == "interrupted":
            raise KeyboardInterrupt
        if len(seen) == 40 and stop == "time limit":
            monkeypatch.setattr("time.monotonic", lambda: np.inf)

    limits = {"max_points": 40} if stop == "point limit" else {"time_limit": 1000}
    part = tm.nondominated_set(problem, on_point=on_point, **limits)
    monkeypatch.undo()
    assert (part.status, part.complete, list(part.points)) == (stop, False, sorted(seen))
    assert len(seen) == 40 and set(seen) < set(whole.points)
    assert set() < set(part.facets) < set(whole.facets)


def test_a_limit_that_is_just_met_leaves_the_front_complete():
    problem = diet(6, 2)
    whole = tm.nondominated_set(problem)
    assert tm.nondominated_set(problem, max_points=len(whole)).complete
    assert sorted(z for z, _ in tm.pareto.iter_nondominated(problem)) == list(whole.points)


def test_floats_cannot_tell_these_vertices_apart():
    tiny = Fraction(1, 10**30)
    corners = [[0, 1 - tiny, 2], [2, 1 - tiny, 0]]
    problem = tm.Problem(corners, A_eq=[[1, 1, 1]], b_eq=[1], integer=False)
    assert tm.nondominated_set(problem).points == [(0, 2), (1 - tiny, 1 - tiny), (2, 0)]


def test_what_a_linear_front_cannot_do_is_refused(tmp_path, monkeypatch):
    with pytest.raises(tm.InputError, match=r"no checkpoint.*eps="):
        tm.nondominated_set(diet(6, 2), checkpoint=tmp_path / "run.json")
    monkeypatch.setattr("tropmono.pareto.continuous.program.MOST_ROWS", 3)
    with pytest.raises(tm.LimitError, match=r"at most 3 constraints.*has 4.*eps="):
        tm.nondominated_set(diet(6, 4))


def test_the_time_limit_is_seen_after_each_solved_system(monkeypatch):
    calls, solved = [], equations.solved

    def slow(*arguments):
        calls.append(monkeypatch.setattr("time.monotonic", lambda: tm.INF))
        return solved(*arguments)

    monkeypatch.setattr(equations, "solved", slow)
    problem = tm.Problem([[1, 0], [0, 1]], [[1, 1]], [1], integer=False)
    assert tm.nondominated_set(problem, time_limit=1000).status == "time limit"
    assert len(calls) == 1
