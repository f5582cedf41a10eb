"""Covering, representatives and compromises, against their definitions."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tropmono as tm
from tests.pareto.continuous_reference import dot, models, uppers
from tropmono import INF, InputError, Problem, nondominated_set
from tropmono.pareto.parts import mirrored

ENTRIES = st.sampled_from([*range(6), Fraction(1, 3), 0.1, 10**400, 2**60, 2**60 + 1, INF, -INF])
SEGMENTS = Problem([[1, 0], [0, 1]], [[-2, -1], [-1, -3]], [-4, -3], integer=False)
SWITCH = Problem(
    [[1, 1], [-1, -3]], [[1, 4]], [4], constants=[0, 4], upper=[4, 1], integer=[False, True]
)


@st.composite
def listed_fronts(draw):
    d = draw(st.integers(1, 4))
    rows = draw(st.lists(st.tuples(*[ENTRIES] * d), min_size=1, max_size=25))
    senses = draw(st.tuples(*[st.sampled_from(["min", "max"])] * d))
    return nondominated_set(rows, sense=senses)


def minimized(front, points=None):
    return [mirrored(z, front.senses) for z in (front.points if points is None else points)]


def extent(points):
    columns = [[x for x in c if x not in (INF, -INF)] or [0] for c in zip(*points, strict=True)]
    return [min(c) for c in columns], [max(c) - min(c) for c in columns]


def missed(chosen, points, spans):
    def share(x, y, span):
        return 0 if x <= y else INF if INF in (x, -y) else Fraction(x - y, span)

    return max(min(max(map(share, r, z, spans)) for r in chosen) for z in points)


def verdict(front, z):
    try:
        return front.covers(z)
    except InputError as error:
        assert "not known" in str(error)


def assignment(n, d, seed):
    costs = np.random.default_rng(seed).integers(1, 21, (d, n * n))
    lines = np.vstack([np.kron(np.eye(n, dtype=int), [1] * n), np.tile(np.eye(n, dtype=int), n)])
    return Problem(costs, A_eq=lines, b_eq=[1] * (2 * n), upper=1)


@given(listed_fronts(), st.integers(1, 4), st.tuples(*[ENTRIES] * 4))
@settings(max_examples=60)
def test_a_list_and_its_representatives(front, k, z):
    points, z, few = minimized(front), z[: front.dimension], front.representatives(k)
    aim = mirrored(map(tm.arrays.values.as_value, z), front.senses)
    truth = any(all(x <= y for x, y in zip(p, aim, strict=True)) for p in points)
    assert front.covers(z) is truth and verdict(few, z) in (truth, None)
    assert len(few) <= k and few.complete == (len(front) <= k)
    assert {*zip(few, few.solutions, strict=True)} <= {*zip(front, front.solutions, strict=True)}
    assert few.error == missed(minimized(few), points, extent(points)[1])


@given(listed_fronts(), st.data())
def test_the_compromise_has_the_least_shortfalls(front, data):
    points, d = minimized(front), front.dimension
    aim, spans = extent(points)
    reference = data.draw(st.none() | st.tuples(*[st.integers(-3, 8)] * d))
    weights = data.draw(st.none() | st.tuples(*[st.integers(0, 3)] * d).filter(any))
    aim = aim if reference is None else mirrored(reference, front.senses)
    factors = weights or [1 / Fraction(span or 1) for span in spans]

    def key(i):
        terms = zip(points[i], aim, factors, strict=True)
        return sorted(x if x in (INF, -INF) else w * (x - y) for x, y, w in terms if w)[::-1]

    assert front.compromise(reference, weights) == min(range(len(points)), key=key)


@given(models() | models(integers=2), st.randoms(use_true_random=True))
@settings(max_examples=60)
def test_a_continuous_front_and_its_representatives(problem, rng):
    front, parts = nondominated_set(problem), uppers(problem)
    if not front.points:
        assert not front.covers(INF if problem.senses[0] == "min" else -INF)
        return
    corners = [*front, *(z for piece in front.pieces for z in piece.corners)]
    few, spans = front.representatives(2), extent(corners)[1]
    partial = nondominated_set(problem, max_points=2) if front.kind == "linear" else few
    for _ in range(8):
        a, b = rng.choices(corners, k=2)
        z = [
            Fraction(x + y, 2) + Fraction(rng.choice([-1, 0, 0, 1]), 9) * span
            for x, y, span in zip(a, b, spans, strict=True)
        ]
        truth = any(part.holds(z) for part in parts)
        assert front.covers(z) is truth
        assert {verdict(few, z), verdict(partial, z)} <= {truth, None}
    # Each choice of an objective for each representative says how a point may escape them all.
    error, far = 0, 100 * (1 + sum(spans))
    for ways in product([j for j, span in enumerate(spans) if span], repeat=len(few)):
        top = [x + far for x in minimized(front, [front.nadir_point])[0]]
        for r, j in zip(minimized(few), ways, strict=True):
            top[j] = min(top[j], r[j])
        step = mirrored([span * (j in ways) for j, span in enumerate(spans)], front.senses)
        for part in parts:
            slacks = [(w, b) for w, b in part.facets if not any(np.delete(w, ways))]
            z = mirrored(top, front.senses)
            error = max(error, min(Fraction(dot(w, z) - b) / dot(w, step) for w, b in slacks))
    assert few.error == error and few.kind == "discrete"


def test_the_error_counts_what_lies_between_the_vertices():
    few = nondominated_set(Problem([[1], [-1]], upper=1, integer=False)).representatives(5)
    assert (len(few), few.error, few.status) == (2, Fraction(1, 2), "representatives")
    assert not few.complete and "within 50%" in repr(few)
    assert [verdict(few, z) for z in [(1, -1), (0.5, -0.5), (0, -0.6)]] == [True, None, False]
    with pytest.raises(InputError, match="already"):
        few.representatives(1)
    endless = nondominated_set(Problem([[1], [-1]], integer=False))
    assert endless.representatives(1).error == INF
    assert [endless.covers(z) for z in [(9, -9), (INF, -99), (INF, -INF)]] == [True, True, False]


def test_partial_fronts_answer_what_they_know():
    linear = nondominated_set(SEGMENTS, max_points=2)
    assert [verdict(linear, z) for z in [(1, 2), (2.4, 0.2), (0, 3)]] == [True, None, False]
    mixed = nondominated_set(SWITCH)
    mixed = replace(mixed, status="time limit", pieces=mixed.pieces[:1], points=mixed.points[:1])
    assert [verdict(mixed, z) for z in [(0.5, 3.5), (1, 2), (0.5, 3.4)]] == [True, None, False]
    grid = nondominated_set(Problem([[1], [-1]], upper=1, integer=False), eps=0.25)
    assert [verdict(grid, (0.4, y)) for y in (0, -0.4, -0.9)] == [True, None, False]
    rng = random.Random(0)
    rows = [(x, y, 20 - x - y + rng.randrange(3)) for x in range(9) for y in range(9)]
    whole, some = (nondominated_set(rows, sense="max", max_points=k) for k in (None, 12))
    answers = {(verdict(some, z), whole.covers(z)) for z in product(range(0, 24, 3), repeat=3)}
    assert answers == {(True, True), (False, False), (None, True), (None, False)}


def test_an_ordering_says_what_is_as_good():
    ordering = [[2, 1], [1, 2]]
    front = nondominated_set([(0, 0), (3, 3), (5, 4), (9, 0)], sense=["min", "max"])
    front = nondominated_set(front, ordering=ordering)
    assert front.covers((-1, -2)) and not front.covers((-1, -1))
    linear = nondominated_set(SEGMENTS, ordering=[[3, 1], [1, 4]])
    assert linear.covers((-1, 7)) and not linear.covers((-1, 6.9))
    assert linear.representatives(1).error == Fraction(9, 25)
    with pytest.raises(InputError, match="infinity"):
        linear.covers((INF, 0))


def test_labels_and_the_rows_of_a_frame():
    pd = pytest.importorskip("pandas")
    table = pd.DataFrame({"cost": [1, 2, 9], "gain": [1, 8, 9], "who": [*"abc"]}, index=[*"xyz"])
    front = nondominated_set(table, sense={"cost": "min", "gain": "max"})
    assert front.covers(pd.Series({"gain": 8, "cost": 2}))
    assert not front.covers({"gain": 2, "cost": 1})
    assert front.compromise(weights={"gain": 0, "cost": 1}) == 0
    assert front.representatives(1).to_frame().equals(table.loc[["y"]])
    for wrong in {"weights": (0, 0)}, {"weights": -1}, {"reference": (INF, 0)}, {"weights": [1]}:
        with pytest.raises(InputError):
            front.compromise(**wrong)
    with pytest.raises(InputError, match="price"):
        front.covers({"gain": 2, "price": 1})


def test_what_takes_points_refuses_a_front_that_is_more():
    rows, pareto = [(0, 4), (1, 1), (4, 0)], tm.pareto
    few = nondominated_set(rows).representatives(2)
    ordered = nondominated_set(rows, ordering=[[9, 1], [1, 9]])
    volumes = pareto.hypervolume, pareto.hypervolume_contributions
    calls = [tm.Front.cone, pareto.ranks, pareto.is_nondominated, tm.theorems.check_all]
    calls += [lambda front, f=f: f(front, (9, 9)) for f in volumes]
    for front in few, ordered, nondominated_set(SEGMENTS), nondominated_set(SWITCH):
        assert nondominated_set(front) == front
        for call in calls + [tm.Front.enclosure] * (front is not few):
            with pytest.raises(InputError, match=r"front\.points"):
                call(front)
    assert all(z in few.enclosure()[1] for z in rows)


def test_a_mixed_front_shows_its_pieces():
    pytest.importorskip("pandas")
    front = nondominated_set(SWITCH)
    rows = front.to_frame().reset_index()[["piece", "open", "f1", "f2"]].to_numpy().tolist()
    assert rows == [[0, 0, 0, 4], [0, 1, 1, 3], [1, 0, 1, 1], [2, 1, 3, 1], [2, 0, 4, 0]]
    assert "<td>2</td><td>True</td><td>3</td><td>1</td>" in front._repr_html_()


@pytest.mark.parametrize("strategy", ["auto", "pruned"])
def test_a_few_points_reach_the_middle_of_a_convex_front(strategy, tmp_path):
    problem, path = assignment(9, 3, 2), tmp_path / "run.json"
    whole = nondominated_set(problem)
    nondominated_set(problem, strategy, 1, max_points=8, checkpoint=path)
    few = nondominated_set(problem, strategy, 1, max_points=20, checkpoint=path)
    assert len(few) == 20 and set(few) <= set(whole)
    assert missed(few, whole, extent(whole)[1]) <= 0.15
    assert whole.representatives(20).error <= 0.09


def test_the_first_vertices_are_spread():
    rng = np.random.default_rng(0)
    C, A = rng.integers(1, 99, (3, 30)), rng.integers(1, 99, (6, 30))
    problem = Problem(-C, A, [600] * 6, upper=1, integer=False)
    whole, few = nondominated_set(problem), nondominated_set(problem, max_points=20)
    assert set(few) <= set(whole) and missed(few, whole, extent(whole)[1]) <= 0.15
    assert nondominated_set(problem, max_points=1000) == whole


@pytest.mark.parametrize("factor", [1, 10**7])
def test_a_tolerance_keeps_the_lexicographic_ends(factor, tmp_path):
    """The factor sends the problem to CP-SAT. The only minimal cell holds (2, 2), and no end."""
    rows = np.array([[50, 1], [1, 50]]) * -factor
    problem = Problem([[1, 0], [0, 1]], rows, [-51 * factor] * 2, constants=1, upper=99)
    whole, seen, options = nondominated_set(problem), [], {"checkpoint": tmp_path / "run.json"}
    for _ in range(2):
        front = nondominated_set(problem, eps=10, on_point=lambda z, _: seen.append(z), **options)
        assert front.complete and front.ideal_point == whole.ideal_point
    assert sorted(seen) == sorted(2 * list(front)) and set(front) <= set(whole)
    short = nondominated_set(problem, eps=10, max_points=len(front) - 1, **options)
    assert (len(short), short.status) == (len(front) - 1, "point limit")


def test_covers_reads_a_float_as_the_model_did():
    front = nondominated_set(Problem([[1, 0], [0, 1]], lower=[1 / 3, 0], integer=False))
    assert front.covers((1 / 3, 1e-17)) and not front.covers((0.3333, 0))
    assert nondominated_set([(5 / 6, 0)]).covers((5 / 6, 0))
