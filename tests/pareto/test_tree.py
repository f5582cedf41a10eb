"""The tree, the listing of tiny programs and their race with CP-SAT, against brute force."""

import _thread
import itertools
import json
import os
import random
import shutil
import subprocess
import sys
import threading
from fractions import Fraction
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest

from tests.pareto.reference import (
    assert_honest,
    assert_is_front,
    knapsack,
    market_split,
    pareto_filter,
    random_program,
    simplex,
)
from tests.shared_data import DATA, needs_shared_data
from tropmono import INF, MonomialCone, Problem, SolverError, load, nondominated_set, read_problem
from tropmono import save as save_front
from tropmono.kernel.fronts.archive import APICES, POINTS, new_archive, offer_all
from tropmono.kernel.fronts.simplex import relaxations
from tropmono.pareto import iter_nondominated, methods
from tropmono.pareto.methods.tree import boxes, driver, leg, relaxation
from tropmono.pareto.models.translation import Translation
from tropmono.pareto.oracles import cpsat
from tropmono.pareto.search import apices, race
from tropmono.pareto.search.sources import as_task
from tropmono.pareto.tables.counting import nondominated

ROOT = Path(__file__).parents[2]
SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture
def short_legs(monkeypatch):
    """Boxes of a few points, and legs that stop after a few nodes, at random places."""
    generator, run_leg = random.Random(0), leg.run_leg

    def short(arrays, relaxed, job):
        limits = {"budget": generator.choice([0, 300, 1000]), "most_found": generator.randint(1, 9)}
        return run_leg(arrays, relaxed, job._replace(**limits))

    monkeypatch.setattr("tropmono.pareto.methods.tree.driver.run_leg", short)
    monkeypatch.setattr(boxes, "_MOST_POINTS", 12)
    monkeypatch.setattr(boxes, "_FEW_POINTS", 6)
    monkeypatch.setattr(relaxation, "_WEIGHTINGS", 4)


@pytest.mark.parametrize("seed", range(100, 125))
def test_a_tree_that_stops_and_resumes_at_random_places_loses_nothing(seed, short_legs, tmp_path):
    problem, truth = random_program(seed, 40)
    generator, path = random.Random(seed), tmp_path / "run.json"
    for limit in sorted(generator.sample(range(len(truth)), min(3, len(truth)))):
        strategy = generator.choice(["tree"] * 4 + ["auto"] + ["pruned"] * (len(truth) < 20))
        front = nondominated_set(problem, strategy, 1 + seed % 3, max_points=limit, checkpoint=path)
        assert len(front) == limit
        assert_honest(front, truth)
    assert_is_front(nondominated_set(problem, "tree", 1, checkpoint=path), problem, truth)
    assert nondominated_set(problem, "pruned", checkpoint=path, time_limit=0).points == truth


@pytest.mark.parametrize("seed", range(200, 215))
def test_any_multipliers_give_the_same_front(seed, monkeypatch):
    generator = np.random.default_rng(seed)

    def nonsense(*arguments):
        multipliers, x, steps = relaxations(*arguments)
        noise = generator.choice([1, 1, 1, -1, 0, 30, 1e12, np.inf, np.nan], multipliers.shape)
        return (multipliers + generator.normal(size=noise.shape) / 9) * noise, x, steps

    monkeypatch.setattr(relaxation, "relaxations", nonsense)
    problem, truth = random_program(seed)
    assert_is_front(nondominated_set(problem, "tree", 1), problem, truth)


def test_apices_that_outgrow_their_table_only_cost_time(monkeypatch):
    monkeypatch.setattr(leg, "_MOST_APICES", 64)
    problem, truth = knapsack(11, 7)
    assert_is_front(nondominated_set(problem, "tree", 1), problem, truth)


@pytest.mark.parametrize("most_apices", [64, 1 << 14])
@pytest.mark.parametrize("seed", range(4))
def test_a_leg_calls_no_region_empty_that_holds_a_point(seed, most_apices, short_legs, monkeypatch):
    monkeypatch.setattr(leg, "_MOST_APICES", most_apices)
    problem, truth = knapsack(9, 7, seed)
    short, reports = driver.run_leg, []
    monkeypatch.setattr(driver, "run_leg", lambda *a: reports.append(short(*a)) or reports[-1])
    front = nondominated_set(problem, "tree", 1)
    assert_is_front(front, problem, truth)
    points = np.array(front.solutions) @ as_task(problem, None).translation().arrays.costs.T
    empty = np.vstack([report.empty for report in reports])
    assert len(empty) or most_apices == 64
    assert not (points[:, None] < empty).all(axis=2).any()


def test_wide_ranges_and_sums_at_the_limit_are_exact(caplog):
    wide = Problem([[-1, 0], [0, -1]], [[99_991, 7]], [10**6], upper=[10**3, 10**6])
    truth = [(-x, -((10**6 - 99_991 * x) // 7)) for x in range(10, -1, -1)]
    assert_is_front(nondominated_set(wide, "tree"), wide, truth)
    for big, method in ((2**46, "tree"), (2**50, "pruned")):
        costs = [[big + 1, big, -big, 1], [-big, 1 - big, big + 1, -1]]
        vectors = np.array(list(itertools.product((0, 1), repeat=4)))
        row = [big - 1, big, 3, -big]
        outcomes = vectors[vectors @ row <= big - 1] @ np.transpose(costs)
        front = nondominated_set(Problem(costs, [row], [big - 1], upper=1), "tree")
        assert (front.points, front.method) == (pareto_filter(outcomes.tolist()), method)
        assert ("can reach 2^49" in caplog.text) == (method == "pruned")


@pytest.mark.parametrize(
    ("problem", "options", "reason"),
    [
        (Problem([[1, -1]], [[-1, 1]], [0], lower=-INF), {}, "'x1' has no bound"),
        (Problem([[1]], upper=1, integer=False), {"eps": 1}, "it has a tolerance"),
    ],
)
def test_what_the_tree_cannot_take_goes_on_with_a_note(problem, options, reason, caplog):
    front = nondominated_set(problem, "tree", **options)
    assert (front.points, front.method) == ([(0,)], "pruned") and reason in caplog.text


def test_equal_items_and_idle_variables_do_not_multiply_the_tree():
    gains, sizes = np.array([[9, 2, 6, 0], [1, 8, 5, 0]]), np.array([7, 5, 6, 0])
    apart = Problem(gains.repeat(60, 1), [sizes.repeat(60)], [500], sense="max", upper=1)
    together = nondominated_set(
        Problem(gains[:, :3], [sizes[:3]], [500], sense="max", upper=60), "pruned"
    )
    assert_is_front(nondominated_set(apart, "tree"), apart, together.points)
    idle = Problem([[1, 0], [-1, 0]], upper=[500, 10**12])
    assert len(nondominated_set(idle, "tree")) == 501


def test_an_infeasible_solution_of_the_kernel_is_not_believed(monkeypatch):
    def wrong(*arguments):
        return leg.run_leg(*arguments)._replace(solutions=np.ones((1, 10), np.int64), place=None)

    monkeypatch.setattr("tropmono.pareto.methods.tree.driver.run_leg", wrong)
    with pytest.raises(SolverError, match="fails the exact check"):
        nondominated_set(knapsack()[0], "tree")


TEN_OBJECTIVES = """
import itertools, random, sys, tropmono as tm
random.seed(1)
*gains, sizes = [[random.randint(50, 99) for _ in range(10)] for _ in range(11)]
problem = tm.Problem(gains, [sizes], [sum(sizes) // 2], sense="max", upper=1)
front, part = tm.nondominated_set(problem), tm.nondominated_set(problem, max_points=30)
assert "numba" not in sys.modules and front.method == "enumeration"
from tests.pareto.reference import assert_honest, pareto_filter
feasible = filter(problem.is_feasible, itertools.product((0, 1), repeat=10))
assert front.points == pareto_filter(map(problem.evaluate, feasible), problem.senses)
assert_honest(part, front.points)
"""


def test_ten_items_with_ten_objectives_need_no_compiled_code():
    subprocess.run([sys.executable, "-c", TEN_OBJECTIVES], check=True, cwd=ROOT)


INTERPRETED = """
from tests.pareto.test_tree import *
boxes._MOST_POINTS, boxes._FEW_POINTS, relaxation._WEIGHTINGS = 20, 8, 4
for problem, truth in (random_program(47, 150), random_program(7, 60), knapsack(8, 3)):
    assert_is_front(nondominated_set(problem, "tree", 1), problem, truth)
"""


def test_the_kernels_stay_within_their_arrays_when_interpreted():
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1", "PYTHONWARNINGS": "ignore"}
    subprocess.run([sys.executable, "-c", INTERPRETED], check=True, cwd=ROOT, env=environment)


def test_a_knapsack_goes_to_the_tree_and_many_rows_go_to_cp_sat():
    problem, _ = knapsack_of(24, 3)
    front = nondominated_set(problem, workers=1)
    assert (front.method, front.oracle_calls) == ("tree", 0)
    pairs = [[int(k in pair) for k in range(20)] for pair in itertools.combinations(range(20), 2)]
    packing = Problem([range(20), range(20, 0, -1)], pairs, 1, sense="max", upper=1)
    front = nondominated_set(packing, workers=1)
    assert front.method == "pruned" and nondominated_set(packing, "tree") == front


def knapsack_of(items, d):
    """A knapsack too large to list, and its front by dynamic programming over the weights."""
    generator = np.random.default_rng(items)
    gains, sizes = generator.integers(1, 99, (d, items)), generator.integers(1, 6, items)
    capacity, states = int(sizes.sum()) // 2, np.zeros((1, d + 1), np.int64)
    for item in np.vstack([sizes, -gains]).T:
        states = np.vstack([states, states[states[:, 0] + item[0] <= capacity] + item])
        states = states[nondominated(states)]
    best = -states[nondominated(states[:, 1:]), 1:]
    problem = Problem(gains, [sizes], [capacity], sense="max", upper=1)
    return problem, sorted(map(tuple, best.tolist()))


def test_cp_sat_takes_over_from_a_tree_that_slows_down(short_legs, monkeypatch):
    problem, truth = knapsack_of(18, 3)
    slow_leg, seen = sys.modules["tropmono.pareto.methods.tree.driver"].run_leg, []

    def slowing(*arguments):
        report = slow_leg(*arguments)
        return report._replace(work=10**12 if len(seen) > len(truth) // 2 else 0)

    monkeypatch.setattr("tropmono.pareto.methods.tree.driver.run_leg", slowing)
    front = nondominated_set(problem, workers=1, on_point=lambda z, _: seen.append(z))
    assert_is_front(front, problem, truth)
    assert front.method == "pruned" and sorted(seen) == truth
    assert front.oracle_calls < nondominated_set(problem, "pruned", workers=1).oracle_calls


def test_the_tree_takes_over_from_a_solver_that_runs_out_of_its_budget(monkeypatch):
    generator = random.Random(2)
    rows = [[generator.randint(0, 99) for _ in range(24)] for _ in range(6)]
    hidden = [generator.randint(0, 1) for _ in range(24)]
    problem = Problem(rows[:2], A_eq=rows[2:], b_eq=np.dot(rows[2:], hidden), upper=1)
    monkeypatch.setattr(methods, "_FAVOURED", methods.Odds(0.5, 0, 3e-4))
    monkeypatch.setattr(race, "_EFFORT_A_VARIABLE", 0)
    monkeypatch.setattr(cpsat, "give_up", spy := Mock(side_effect=cpsat.give_up))
    front = nondominated_set(problem, workers=1)
    assert spy.called and (front.method, front.solutions) == ("tree", (tuple(hidden),))


def test_one_worker_without_a_time_limit_always_takes_the_same_course():
    problem, _ = knapsack_of(24, 3)
    first, second = (list(iter_nondominated(problem, workers=1)) for _ in range(2))
    assert first == second


def test_ctrl_c_ends_a_tree_that_would_take_hours(monkeypatch):
    def interrupting(*arguments):
        threading.Timer(0.01, _thread.interrupt_main).start()
        monkeypatch.undo()
        return leg.run_leg(*arguments)

    monkeypatch.setattr("tropmono.pareto.methods.tree.driver.run_leg", interrupting)
    front = nondominated_set(market_split(), "tree", 1)
    assert (front.status, list(front.open_regions)) == ("interrupted", [(INF, INF)])


@pytest.mark.parametrize("strategy", ["auto", "tree"])
@pytest.mark.parametrize("count", [1, 70, 400])
def test_a_partial_front_has_apices_for_its_open_regions_and_encloses_the_rest(strategy, count):
    problem, truth = simplex(30)
    seen = []

    def stop_at_count(point, _):
        seen.append(point)
        if len(seen) == count:
            raise KeyboardInterrupt

    front = nondominated_set(problem, strategy, 1, on_point=stop_at_count)
    assert front.status == "interrupted" and front.points == sorted(seen)
    assert_honest(front, truth)
    inner, outer = front.enclosure()
    assert set(front.open_regions) <= set(inner.dual().generators)
    assert count < 400 or len(front.open_regions) < inner.count_apices() / 2
    assert inner <= MonomialCone(truth) <= outer


def test_a_limited_run_gives_values_to_few_of_the_points_that_it_has_proved(monkeypatch):
    thirds = [Fraction(2**i, 3) for i in range(12)]
    problem, counts = Problem([thirds, [-c for c in thirds]], upper=1), []
    outcomes = Translation.outcomes
    monkeypatch.setattr(
        Translation, "outcomes", lambda self, x: counts.append(len(x)) or outcomes(self, x)
    )
    front = nondominated_set(problem, max_points=5)
    assert len(front) == 5 and 0 < sum(counts) < 500
    assert_honest(front, [(Fraction(k, 3), Fraction(-k, 3)) for k in range(2**12)])


@pytest.mark.parametrize("kinds", [1, 5, 10**6])
def test_the_simplex_method_takes_a_long_row_in_few_passes(kinds):
    gains = np.random.default_rng(kinds).integers(1, kinds + 1, 20_000) / kinds
    ones, side = np.ones((1, len(gains))), np.array([7000.5])
    _, x, steps = relaxations(-gains[None], ones, np.zeros(1), side, 10**9)
    best = np.sort(gains)[::-1]
    assert x[0] @ gains == pytest.approx(best[:7000].sum() + best[7000] / 2, rel=1e-9)
    assert steps < 1000 * len(gains)


def test_too_many_apices_give_way_to_larger_regions(monkeypatch):
    monkeypatch.setattr(apices, "_MOST_ENTRIES", 192)
    problem, truth = simplex(20)
    front = nondominated_set(problem, "tree", 1, max_points=150)
    assert_honest(front, truth)
    inner, outer = front.enclosure()
    assert not set(front.open_regions) <= set(inner.dual().generators)
    assert MonomialCone(truth) <= outer


def test_the_stored_samples_of_version_2_open(tmp_path):
    problem, truth = simplex(4)
    front = load(SAMPLES / "front-2.json")
    assert (front.method, front.points) == ("tree", truth)
    save_front(front, tmp_path / "again.json")
    assert (tmp_path / "again.json").read_bytes() == (SAMPLES / "front-2.json").read_bytes()
    for strategy in ("auto", "tree", "pruned", "paper"):
        path = shutil.copy(SAMPLES / "checkpoint-2.json", tmp_path)
        assert json.loads(Path(path).read_text())["boxes"]
        assert len(nondominated_set(problem, strategy, checkpoint=path, time_limit=0)) == 9
        assert_is_front(nondominated_set(problem, strategy, checkpoint=path), problem, truth)


@pytest.mark.parametrize("seed", range(12))
def test_the_archive_holds_the_front_and_its_apices_above_the_floor(seed):
    generator = np.random.default_rng(seed)
    d, top = 2 + seed % 5, (4, 1000)[seed % 2]
    points = generator.integers(0, top, (150, d))
    points[:, 0] += top * d - points[:, 1:].sum(axis=1)
    floor = np.quantile(points, seed % 3 / 8, axis=0).astype(np.int64)
    archive = new_archive(floor, np.full((1, d), 10**6), len(points), 10**5)
    offer_all(archive, points, 0, len(points))
    kept = points[archive.tags[: archive.counts[POINTS]]]
    assert sorted(map(tuple, kept.tolist())) == pareto_filter(points.tolist())
    assert sorted(points[nondominated(points)].tolist()) == sorted(kept.tolist())
    dual = [[min(x, 10**6) for x in apex] for apex in MonomialCone(points).dual().generators]
    expected = [apex for apex in dual if (apex >= floor).all()]
    assert sorted(archive.apices[:, : archive.counts[APICES]].T.tolist()) == expected


@pytest.mark.parametrize("seed", range(10))
def test_the_simplex_method_closes_the_gap_between_solution_and_multipliers(seed):
    generator = np.random.default_rng(seed)
    rows, costs = generator.normal(size=(1 + seed, 14)), generator.normal(size=(5, 14))
    middle = rows @ generator.random(14)
    lower, upper = middle - generator.choice([0, 1], len(rows)), middle
    multipliers, x, _ = relaxations(costs, rows, lower, upper, 10**9)
    assert (x @ rows.T <= upper + 1e-7).all() and (x @ rows.T >= lower - 1e-7).all()
    sides = np.maximum(multipliers, 0) @ upper + np.minimum(multipliers, 0) @ lower
    bounds = np.minimum(costs + multipliers @ rows, 0).sum(axis=1) - sides
    assert bounds == pytest.approx((costs * x).sum(axis=1))


@needs_shared_data
@pytest.mark.parametrize(
    "name", ["models/3kp40.mop", "knapsacks/d2-n200.lp", "knapsacks/d6-n30.lp"]
)
def test_published_fronts_come_from_the_tree(name):
    lines = (DATA / name).with_suffix(".front").read_text().splitlines()
    front = nondominated_set(read_problem(DATA / name))
    assert front.points == sorted(tuple(map(int, line.split())) for line in lines)
    assert front.method == "tree"
