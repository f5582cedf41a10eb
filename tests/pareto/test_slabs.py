"""Slabs: the kernel against all vectors, any multipliers, and the models that "auto" gives them."""

import itertools
import json

import numpy as np
import pytest

from tests.pareto.reference import assert_honest, assert_is_front, pareto_filter, random_program
from tests.pareto.test_methods import binary_program
from tropmono import Problem, nondominated_set
from tropmono.kernel.fronts.slabs import slab
from tropmono.pareto import solve
from tropmono.pareto.methods import slabs


def assignment(n, d):
    """A random assignment, and its front from all permutations."""
    costs, eye = np.random.default_rng(n).integers(1, 20, (d, n, n)), np.eye(n, dtype=int)
    rows = np.vstack([np.repeat(eye, n, axis=1), np.tile(eye, n)])
    points = costs[:, range(n), list(itertools.permutations(range(n)))].sum(axis=2).T
    problem = Problem(costs.reshape(d, -1), A_eq=rows, b_eq=[1] * (2 * n), upper=1)
    return problem, list(nondominated_set(points).points)


@pytest.mark.parametrize("seed", range(40))
def test_the_kernel_lists_the_best_solutions_within_a_gap_or_says_that_space_is_short(seed):
    generator, n, d = np.random.default_rng(seed), 9, 1 + seed % 5
    box = np.arange(2**n)[:, None] >> np.arange(n) & 1
    A = generator.integers(-2, 3, (seed % 4, n)) * (generator.random((seed % 4, n)) < 0.6)
    A *= (1, 2**20, 2**40)[seed % 3]  # A state then takes several words.
    b, costs = A @ generator.choice(box), generator.integers(-4, 5, (n, d))
    penalties, gap = generator.integers(0, 5, n), int(generator.integers(0, 25))
    within = box[(box @ A.T == b).all(axis=1) & (box @ penalties <= gap)]
    triples = np.stack([*np.nonzero(A), A[A != 0]])
    for words in (1, 30, 300, 1000, 10**6):
        found, _ = slab(triples, b, costs, penalties, gap, words)
        if found is not None or words == 10**6:
            assert (found @ A.T == b).all() and (found @ penalties <= gap).all()
            assert pareto_filter(found @ costs) == pareto_filter(within @ costs)


@pytest.mark.parametrize("seed", range(24))
def test_noise_in_place_of_the_multipliers_gives_the_same_front(seed, monkeypatch):
    generator = np.random.default_rng(seed)

    def noise(self, apex):
        values = generator.normal(0.5, 1, len(apex) + len(self.space.arrays.least))
        if generator.random() < 0.2:
            values[generator.integers(len(values))] = generator.choice([np.nan, np.inf, -1e300, 0])
        return values[: len(apex)], values[len(apex) :]

    monkeypatch.setattr(slabs.Slabs, "_multipliers", noise)
    monkeypatch.setattr(slabs, "_MOST_WORDS", 1 << 21)
    monkeypatch.setattr(solve, "STRATEGIES", ["slabs"])
    problem, truth = (binary_program if seed < 16 else random_program)(seed)
    front = nondominated_set(problem, "slabs", 1 + seed % 2)
    assert_is_front(front, problem, truth)
    assert seed >= 16 or (front.method, front.oracle_calls) == ("slabs", 0)


@pytest.mark.parametrize("workers", [1, 3])
def test_auto_gives_an_assignment_to_the_slabs(workers):
    problem, truth = assignment(8, 4)
    front = nondominated_set(problem, workers=workers)
    assert_is_front(front, problem, truth)
    assert front.method == "slabs"


def test_slabs_that_lack_space_step_aside(monkeypatch):
    monkeypatch.setattr(slabs, "_LEAST_WORDS", 150)
    monkeypatch.setattr(slabs, "_MOST_WORDS", 150)
    monkeypatch.setattr(solve, "STRATEGIES", ["auto", "slabs"])
    problem, truth = assignment(6, 3)
    front = nondominated_set(problem, "slabs", 1)
    assert_is_front(front, problem, truth)
    assert front.method == "pruned" and front.oracle_calls


@pytest.mark.parametrize("entries", [0, 2000])
def test_points_with_too_many_apices_leave_no_false_claim(entries, monkeypatch, tmp_path):
    monkeypatch.setattr(slabs, "_MOST_ENTRIES", entries)
    monkeypatch.setattr(solve, "STRATEGIES", ["auto", "slabs", "pruned"])
    (problem, truth), path = assignment(6, 5), tmp_path / "run.json"
    front = nondominated_set(problem, "slabs", 1, max_points=len(truth) - 1, checkpoint=path)
    assert_honest(front, truth)
    assert_honest(nondominated_set(problem, "pruned", checkpoint=path, time_limit=0), truth)
    assert_is_front(nondominated_set(problem, "slabs", 1), problem, truth)


def test_a_checkpoint_keeps_the_regions_that_slabs_have_closed(monkeypatch, tmp_path):
    monkeypatch.setattr(slabs, "_EASY_WORK", 0)
    monkeypatch.setattr(solve, "STRATEGIES", ["auto", "slabs", "pruned"])
    (problem, truth), path = assignment(7, 3), tmp_path / "run.json"
    front = nondominated_set(problem, "slabs", 1, max_points=len(truth) - 5, checkpoint=path)
    assert_honest(front, truth)
    empty = json.loads(path.read_text())["empty"]
    assert len(empty) > len(truth) / 2 and len(front.open_regions) < len(truth)
    assert_is_front(nondominated_set(problem, "slabs", 1, checkpoint=path), problem, truth)
