"""Other ordering cones and the supported points, against their definitions."""

import pickle
import random
from fractions import Fraction
from itertools import product

import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from ortools.sat.python import cp_model

import tropmono as tm
from tests.pareto.continuous_reference import (
    Upper,
    dot,
    extreme_rays,
    generators,
    models,
    null_space,
    whole,
)
from tests.shared_data import DATA, needs_shared_data
from tropmono import Problem, nondominated_set
from tropmono.errors import InputError
from tropmono.pareto import ListOracle, UnboundedError, iter_nondominated, steps, supported
from tropmono.pareto.parts import Constraint, Indicator, mirrored

WIDE, NARROW = [[2, 1], [1, 2]], [[2, -1], [-1, 2]]
POINTS = [(0, 9), (1, 4), (2, 2), (3, 2), (5, 1), (9, 9)]
seeds = st.integers(0, 10**6)


def some_ordering(rng, d):
    """A pointed cone around the diagonal: wider than the orthant, narrower, or neither."""
    while True:
        low = rng.choice([0, -1, -2])
        rows = [[rng.randint(low, 3) for _ in range(d)] for _ in range(d + rng.randint(0, 2))]
        if all(sum(row) > 0 for row in rows) and not null_space(rows, d):
            return rows


def best(points, senses, ordering):
    sums = {z: [dot(row, mirrored(z, senses)) for row in ordering] for z in points}
    pairs = product(sums, sums)
    beaten = {
        z for y, z in pairs if y != z and all(map(Fraction.__le__, map(Fraction, sums[y]), sums[z]))
    }
    return sorted(set(sums) - beaten)


def knapsack(seed, scale=1):
    rng = random.Random(seed)
    d, n = rng.choice([2, 3]), 5
    costs = [
        [Fraction(rng.randint(-2 * scale, 6 * scale), j + 1) for _ in range(n)] for j in range(d)
    ]
    senses = [rng.choice(["min", "max", "max"]) for _ in range(d)]
    row = [rng.randint(1, 5) for _ in range(n)]
    problem = Problem(costs, [row], [7], sense=senses, upper=1, constants=range(d))
    points = [problem.evaluate(x) for x in product((0, 1), repeat=n) if problem.is_feasible(x)]
    return problem, points, some_ordering(rng, d)


def carrying(problem, ordering):
    return Problem._from_parts(*problem._parts()[:4], ordering=tuple(map(tuple, ordering)))


def assert_attained(front, problem):
    assert all(map(problem.is_feasible, front.solutions))
    assert list(map(problem.evaluate, front.solutions)) == front.points


def assert_is_hull(front, outcomes, cone=None):
    upper = Upper(set(outcomes), front.senses, cone)
    assert (front.kind, front.status) == ("linear", "complete")
    assert (list(front.points), list(front.facets)) == (upper.vertices, upper.facets)
    assert list(front.directions) == upper.directions
    for z, w in zip(front.points, front.weights, strict=True):
        w = mirrored(w, front.senses)
        assert all(dot(w, y) > dot(w, z) for y in front.points if y != z)
        assert all(dot(w, ray[:-1]) > 0 for ray in upper.cone)
        assert all(dot(w, ray) > 0 for ray in upper.directions)


@pytest.mark.parametrize("strategy", ["auto", "tree", "pruned", "paper"])
@pytest.mark.parametrize("seed", range(8))
def test_discrete_fronts_meet_the_definition(seed, strategy):
    problem, points, ordering = knapsack(seed)
    seen, expected = {}, best(points, problem.senses, ordering)
    front = nondominated_set(problem, strategy, ordering=ordering, on_point=seen.__setitem__)
    assert list(front.points) == expected == sorted(seen)
    assert (front.senses, front.names[0]) == (problem.senses, "f1")
    assert front.ordering == tuple(map(tuple, ordering))
    assert_attained(front, problem)
    assert sorted(z for z, _ in iter_nondominated(problem, ordering=ordering)) == expected
    listed = nondominated_set(points, strategy, sense=problem.senses, ordering=ordering)
    assert listed == front == nondominated_set(front)
    assert list(listed.solutions) == list(map(points.index, expected))


@settings(max_examples=40)
@given(models(bounded=False), seeds, st.sampled_from(["auto", "paper"]))
def test_linear_fronts_meet_the_definition(problem, seed, strategy):
    assume(problem.dimension > 1 and (outcomes := generators(problem)))
    ordering = some_ordering(random.Random(seed), problem.dimension)
    cone = list(extreme_rays(ordering))
    if not Upper(outcomes, problem.senses, cone).is_pointed:
        with pytest.raises(UnboundedError):
            nondominated_set(problem, strategy, ordering=ordering)
        return
    front = nondominated_set(problem, strategy, ordering=ordering)
    assert_is_hull(front, outcomes, cone)
    assert_attained(front, problem)
    if all(g[-1] for g in outcomes):
        assert front.oracle_calls == len(front) + len(front.facets)


def test_a_frame_keeps_its_rows_and_goes_by_labels():
    table = pd.DataFrame(POINTS, list("abcdef"), ["cost", "gain"]).assign(
        gain=lambda t: -t.gain / 3
    )
    table.loc["a", "cost"], senses = None, {"cost": "min", "gain": "max"}
    rows = [{"gain": -3, "cost": 2}, {"cost": -1 / 3, "gain": 2}]
    for ordering in rows, pd.DataFrame(rows):
        front = nondominated_set(table, sense=senses, missing="drop", ordering=ordering)
        assert front.ordering == ((2, -3), (Fraction(-1, 3), 2))
        assert front.to_frame().equals(table.loc[["b", "c", "d", "e"]])


def test_models_whose_objectives_need_care():
    endless = Problem([[1], [-3]], constants=[0, 1], sense=["min", "min"])
    with pytest.raises(UnboundedError):
        nondominated_set(endless)
    assert nondominated_set(endless, ordering=[[4, 1], [1, 0]]).points == [(0, 1)]
    with pytest.raises(UnboundedError, match=r"weighting \(1, 2\)"):
        nondominated_set(endless, ordering=[[4, 1], [1, 2]])
    tied = Problem([[1, 0], [0, 1]], A_eq=[[1, 3]], b_eq=[2], integer=[True, False])
    front = nondominated_set(tied, ordering=[[1, 0], [1, 4]])
    assert front.points == [(0, Fraction(2, 3)), (1, Fraction(1, 3)), (2, 0)]
    assert nondominated_set(tied, ordering=WIDE).points == front.points[:1]
    assert_attained(supported(tied), tied)


def test_a_cp_sat_model():
    model = cp_model.CpModel()
    x, y = (model.new_int_var(0, 9, name) for name in "xy")
    model.add_allowed_assignments([x, y], POINTS)
    front = nondominated_set(model, objectives=[x, y], ordering=NARROW)
    assert list(front.points) == best(POINTS, ["min"] * 2, NARROW)
    for a, b in (1, 0), (10**15 + 1, 1):  # The second weights are beyond CP-SAT's range.
        front = supported(model, objectives=[a * x + b * y, a * y + b * x])
        assert_is_hull(front, [(a * u + b * v, a * v + b * u, 1) for u, v in POINTS])


def test_a_checkpoint_belongs_to_its_ordering(tmp_path):
    problem = Problem([[1], [-1]], upper=5)
    for source in problem, POINTS:
        options = {"checkpoint": tmp_path / str(type(source).__name__), "ordering": NARROW}
        part = nondominated_set(source, max_points=2, **options)
        assert (len(part), part.open_regions) == (2, [(float("inf"),) * 2])
        for other in WIDE, None:
            with pytest.raises(InputError, match="another model"):
                nondominated_set(source, **options | {"ordering": other})
        assert nondominated_set(source, **options) == nondominated_set(source, ordering=NARROW)


def test_a_problem_and_a_front_carry_their_ordering():
    plain, _, ordering = knapsack(1)
    problem, front = carrying(plain, ordering), nondominated_set(plain, ordering=ordering)
    assert plain != problem == pickle.loads(pickle.dumps(problem)) == problem.rounded(9)
    assert "ordered by" in repr(problem) and "ordered by" in repr(front)
    assert nondominated_set(problem) == front
    assert nondominated_set(problem, ordering=ordering[::-1]).points == front.points
    assert len(list(steps(problem))) == nondominated_set(problem, "paper").oracle_calls
    wide = nondominated_set(POINTS, ordering=WIDE)
    assert nondominated_set(nondominated_set(POINTS), ordering=WIDE) == wide
    assert nondominated_set(nondominated_set(POINTS, ordering=NARROW), ordering=WIDE) == wide
    assert nondominated_set(POINTS, ordering=[[1, 0], [0, 1]]) == nondominated_set(POINTS)
    assert nondominated_set([], sense=["min"] * 2, ordering=NARROW).status == "infeasible"


SEGMENT = Problem([[1, 0], [0, 1]], [[-1, -1]], [-1], integer=False)


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (POINTS, {"ordering": [[1, 2, 3]]}, "ordering"),
        (POINTS, {"ordering": [1, 2]}, "ordering"),
        (POINTS, {"ordering": []}, "rank 0"),
        (POINTS, {"ordering": [[1, 1], [2, 2]]}, "not pointed"),
        (POINTS, {"ordering": [[1, 0], [0, "inf"]]}, "infinity"),
        (POINTS, {"ordering": [{"f1": 1, "g": 2}]}, "'g' is not among"),
        (POINTS, {"ordering": {"f1": [1, 0], "f2": [1, 1]}}, "keys"),
        ([(0, "inf"), (1, 1)], {}, "infinity"),
        (ListOracle(POINTS), {}, "oracle"),
        (SEGMENT, {"eps": 1}, "eps="),
        (SEGMENT, {"sense": "max"}, "sense="),
        (SEGMENT, {"ordering": [[1, 0], [-1, 0], [0, 1]]}, "no interior"),
        (carrying(SEGMENT, NARROW), {}, "another ordering"),
        (Problem([[1, 1], [-1, -2]], upper=1, integer=[False, True]), {}, "pieces"),
        (nondominated_set(POINTS), {"ordering": NARROW}, "lacks points"),
        (nondominated_set(POINTS, max_points=1), {}, "must be complete"),
    ],
)
def test_refusals(source, options, words):
    with pytest.raises(InputError, match=words):
        nondominated_set(source, **{"ordering": WIDE, **options})


@pytest.mark.parametrize("scale", [1, 10**9, 10**30])
@pytest.mark.parametrize("seed", range(8))
def test_supported_points_of_discrete_problems(seed, scale):
    problem, points, ordering = knapsack(seed, scale)
    outcomes = [whole((*z, 1)) for z in best(points, problem.senses, _identity(problem))]
    front, listed = supported(problem), supported(points, sense=problem.senses)
    assert_is_hull(front, outcomes)
    assert_attained(front, problem)
    assert listed == front == supported(front)
    assert list(listed.solutions) == list(map(points.index, front))
    if scale == 1:
        assert_attained(again := supported(nondominated_set(problem)), problem)
        assert again == front
        ordered = supported(carrying(problem, ordering))
        assert ordered == supported(nondominated_set(problem, ordering=ordering))


def _identity(problem):
    return [[int(i == j) for j in range(problem.dimension)] for i in range(problem.dimension)]


@settings(max_examples=40)
@given(models(integers=2, most_objectives=2, bounded=False))
def test_supported_points_of_mixed_problems(problem):
    spans = {j: range(x.lower, x.upper + 1) for j, x in enumerate(problem.variables) if x.integer}
    choices = (zip(spans, values, strict=True) for values in product(*spans.values()))
    outcomes = set().union(*(generators(problem, choice) for choice in choices))
    if not outcomes:
        assert supported(problem).status == "infeasible"
    elif not Upper(outcomes, problem.senses).is_pointed:
        with pytest.raises(UnboundedError):
            supported(problem)
    else:
        assert_is_hull(front := supported(problem), outcomes)
        assert_attained(front, problem)


def test_a_stopped_hull_is_a_true_part(monkeypatch):
    problem, _, _ = knapsack(0)
    assert supported(problem, time_limit=0).status == "time limit"
    assert supported(POINTS, time_limit=0).status == "time limit"
    front, calls = supported(problem), iter(range(5))

    def advance(*_, **__):
        if next(calls) == len(front) // 2:
            raise KeyboardInterrupt

    monkeypatch.setattr("tropmono._runtime.messages.Progress.advance", advance)
    part = supported(problem)
    assert part.status == "interrupted"
    assert set() < set(part) < set(front) and set(part.facets) <= set(front.facets)
    assert len(part.weights) == len(part)
    for source in part, ListOracle(POINTS):
        with pytest.raises(InputError, match="give"):
            supported(source)


@needs_shared_data
def test_the_supported_points_of_an_assignment():
    front = supported(tm.read_problem(DATA / "models" / "AP_p-3_n-30_ins-1.lp"))
    assert list(front.points) == sorted(
        tm.read_points(DATA / "continuous" / "assignment30.supported")
    )


def test_a_ray_of_the_relaxation_is_none_of_an_infeasible_problem():
    costs, kinds = [[-1, 0, 0], [-1, 1, 0]], [False, True, True]
    options = {"A_eq": [[0, 2, 2]], "upper": [None, 1, 1], "integer": kinds}
    assert supported(Problem(costs, b_eq=[1], **options)).status == "infeasible"
    with pytest.raises(UnboundedError):
        supported(Problem(costs, b_eq=[2], **options))


def test_an_indicator_counts_in_the_hull_and_under_an_ordering():
    plain = Problem([[1, 0], [-1, 3]], upper=[4, 1])
    switch = Indicator(1, 0, Constraint("low", ((0, 1),), 0, 0))
    problem = Problem._from_parts(*plain._parts()[:4], indicators=[switch])
    assert supported(problem).points == [(0, 0), (4, -1)]
    assert nondominated_set(problem, ordering=[[1, 0], [1, 2]]).points == [(0, 0)]
