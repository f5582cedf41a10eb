"""One suite of problems and faults for each method of the list, and for the calls of CP-SAT."""

import _thread
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from tests.pareto.reference import assert_honest, assert_is_front, knapsack, random_program
from tropmono import Problem, nondominated_set
from tropmono.pareto import methods, solve
from tropmono.pareto.methods.interface import ALONE, Choice, Method
from tropmono.pareto.search import region
from tropmono.pareto.tables.counting import nondominated

NAMES = [*(choice.name for choice in methods.METHODS), "pruned"]


@pytest.fixture(params=NAMES)
def method(request, monkeypatch):
    """A strategy that forces one method. If that steps aside, CP-SAT goes on."""
    monkeypatch.setattr(solve, "STRATEGIES", NAMES)
    monkeypatch.setattr("tropmono.pareto.methods.slabs._MOST_WORDS", 1 << 21)  # Give up soon.
    return request.param


def binary_program(seed):
    """Equalities, negative coefficients and ties, and the front from all vectors."""
    generator, n = np.random.default_rng(seed), 10
    box = np.arange(2**n)[:, None] >> np.arange(n) & 1
    top, inside = (2, 30)[seed % 2], generator.choice(box)
    costs = generator.integers(-top, top + 1, (2 + seed % 3, n))
    A, A_eq = generator.integers(-3, 6, (2, n)), generator.integers(-1, 2, (seed // 2 % 3, n))
    b, b_eq = A @ inside + 3, A_eq @ inside
    points = box[(box @ A.T <= b).all(axis=1) & (box @ A_eq.T == b_eq).all(axis=1)] @ costs.T
    truth = {tuple(z.tolist()) for z in points if (points[(points <= z).all(axis=1)] == z).all()}
    return Problem(costs, A, b, A_eq=A_eq.tolist(), b_eq=b_eq.tolist(), upper=1), sorted(truth)


@pytest.mark.parametrize("seed", range(18))
def test_a_method_proves_the_front_of_a_binary_program_by_itself(method, seed):
    problem, truth = binary_program(seed)
    front = nondominated_set(problem, method, 1 + seed % 2)
    assert_is_front(front, problem, truth)
    last = "pruned" if method == "sums" else method  # Weighted sums close no region.
    assert front.method == last and bool(front.oracle_calls) == (last == "pruned")


@pytest.mark.parametrize("seed", range(30))
def test_wide_variables_and_large_numbers_give_the_front_too(method, seed):
    problem, truth = random_program(seed, 60 if method == "pruned" else 300)
    front = nondominated_set(problem, method, 1 + seed % 2)
    assert_is_front(front, problem, truth)
    if truth and method in ("tree", "enumeration"):
        assert (front.method, front.oracle_calls) == (method, 0)


def test_a_program_without_a_solution_or_without_a_choice(method):
    odd = Problem([[1, 2, 3], [3, 2, 1]], A_eq=[[3, 5, 7]], b_eq=[9], upper=1)
    assert nondominated_set(odd, method).status == "infeasible"
    fixed = Problem([[2, 1], [0, -1]], [[1, 1]], [9], lower=[3, 4], upper=[3, 4])
    assert nondominated_set(fixed, method).solutions == ((3, 4),)


@pytest.mark.parametrize("workers", [1, 3])
def test_a_point_limit_is_met_exactly_and_points_stream_out(method, workers):
    (problem, truth), seen = knapsack(), []
    front = nondominated_set(
        problem, method, workers, max_points=5, on_point=lambda *pair: seen.append(pair)
    )
    assert (front.status, len(front)) == ("point limit", 5)
    assert sorted(seen) == list(zip(front.points, front.solutions, strict=True))
    assert_honest(front, truth)


@pytest.mark.parametrize("status", ["interrupted", "time limit"])
def test_a_stopped_run_is_honest_and_resumes(method, status, expire, monkeypatch, tmp_path):
    (problem, truth), seen, path = knapsack(10, 4), [], tmp_path / "run.json"

    def stop(point, _):
        seen.append(point)
        if len(seen) == len(truth) // 2:
            _thread.interrupt_main() if status == "interrupted" else expire()

    front = nondominated_set(problem, method, 1, time_limit=1e6, checkpoint=path, on_point=stop)
    assert (front.status, front.points) == (status, sorted(seen))
    assert_honest(front, truth)
    monkeypatch.undo()
    monkeypatch.setattr(solve, "STRATEGIES", NAMES)
    assert nondominated_set(problem, method, checkpoint=path, time_limit=0).points == front.points
    assert_is_front(nondominated_set(problem, method, checkpoint=path), problem, truth)


@pytest.mark.parametrize("seed", [1, 5, 7, 13])
def test_a_method_takes_up_the_checkpoint_of_any_other(method, seed, tmp_path):
    (problem, truth), path = binary_program(seed), tmp_path / "run.json"
    generator = random.Random(seed)
    for limit in sorted(generator.sample(range(len(truth)), 3)):
        other = generator.choice(NAMES)
        assert_honest(nondominated_set(problem, other, max_points=limit, checkpoint=path), truth)
    assert_is_front(nondominated_set(problem, method, checkpoint=path), problem, truth)
    assert nondominated_set(problem, "pruned", checkpoint=path, time_limit=0).complete


def test_an_executor_and_a_lazy_region_give_the_same_front(method, monkeypatch):
    monkeypatch.setattr(region, "_MOST_NEW_ENTRIES", 0)
    problem, truth = knapsack(9, 4)
    with ThreadPoolExecutor(2) as pool:
        assert_is_front(nondominated_set(problem, method, executor=pool), problem, truth)


def test_the_first_points_of_a_large_program_need_no_call_of_cp_sat(monkeypatch):
    monkeypatch.setattr(methods, "_VERY_MANY_ROWS", 10)
    rows = np.vstack([np.eye(5, dtype=int).repeat(5, axis=1), np.tile(np.eye(5, dtype=int), 5)])
    costs = np.random.default_rng(0).integers(1, 99, (2, 25))
    problem = Problem(costs, A_eq=rows, b_eq=1, upper=1)
    front = nondominated_set(problem, max_points=3)
    assert (len(front), front.method, front.oracle_calls) == (3, "sums", 0)
    assert_honest(front, nondominated_set(problem, "pruned").points)


class Planes(Method):
    """By brute force, three more points in each turn, in the order of their sums."""

    turns = 0

    def advance(self, budget):
        arrays, self.turns = self.space.arrays, self.turns - 1
        box = np.indices(arrays.upper + 1).reshape(len(arrays.upper), -1).T
        box = box[arrays.are_feasible(box)]
        best = box[nondominated(box @ arrays.costs.T)]
        best = best[np.argsort((best @ arrays.costs.T).sum(axis=1), kind="stable")]
        count = len(self.space.points()) + 3
        self.space.ledger.take(best[:count], is_last=count >= len(best))
        return self.turns > 0


@pytest.mark.parametrize("entries", [0, 40_000])
@pytest.mark.parametrize(
    ("turns", "following", "last"), [(999, 1, "planes"), (2, 1, "tree"), (2, 0, "pruned")]
)
def test_the_next_method_follows_one_that_steps_aside(turns, following, last, entries, monkeypatch):
    tree = next(choice for choice in methods.METHODS if choice.name == "tree")
    listed = [Choice("planes", "interface:Planes", lambda _: ALONE), *[tree] * following]
    monkeypatch.setattr(methods, "METHODS", listed)
    monkeypatch.setattr(methods.interface, "Planes", Planes, raising=False)
    monkeypatch.setattr(Planes, "turns", turns)
    monkeypatch.setattr(region, "_MOST_NEW_ENTRIES", entries)
    problem, truth = knapsack(10, 4)
    front = nondominated_set(problem, workers=1)
    assert_is_front(front, problem, truth)
    assert front.method == last
