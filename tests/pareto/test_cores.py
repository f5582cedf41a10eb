"""Reduced costs and cores leave every answer of CP-SAT as it is."""

import itertools
import random
from unittest.mock import Mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.pareto.reference import pareto_filter
from tropmono import INF, Problem, SolverError, nondominated_set
from tropmono.pareto.models.integer_program import IntegerProgram
from tropmono.pareto.models.translation import Translation
from tropmono.pareto.oracles import cpsat, narrowing, questions
from tropmono.pareto.oracles.effort import ask_within
from tropmono.pareto.oracles.protocol import Query
from tropmono.pareto.oracles.reduced_costs import LinearRelaxation, certificate


def incidences(sets, n):
    return np.array([[int(i in chosen) for i in range(n)] for chosen in sets])


def packing(draw, n=10):
    """Some rows are of negated literals, and some ask for all but one."""
    rows = incidences([draw.sample(range(n), draw.randint(2, 3)) for _ in range(n + 4)], n)
    rows *= [draw.choice([1, 1, -1]) for _ in range(n)]
    return n, {"A": rows, "b": 1 - (rows < 0).sum(axis=1), "upper": 1, "sense": "max"}


def partitioning(draw, n=12, m=5):
    columns = [[i] for i in range(m)]
    columns += [draw.sample(range(m), draw.randint(2, 3)) for _ in range(n - m)]
    return n, {"A_eq": incidences(columns, m).T, "b_eq": 1, "upper": 1}


def location(_, clients=3, sites=3):
    n = (clients + 1) * sites
    served = incidences([range(i * sites, (i + 1) * sites) for i in range(clients)], n)
    links = [
        np.eye(n, dtype=int)[j] - np.eye(n, dtype=int)[j % sites - sites] for j in range(n - sites)
    ]
    return n, {"A": links, "b": 0, "A_eq": served, "b_eq": 1, "upper": 1}


def general(draw, n=5):
    rows = [[draw.randint(-5, 5) for _ in range(n)] for _ in range(draw.randint(1, 3))]
    lower = [draw.randint(-2, 1) for _ in range(n)]
    upper = [low + draw.randint(0, 4) for low in lower]
    return n, {"A": rows, "b": draw.randint(-2, 6), "lower": lower, "upper": upper}


FAMILIES = [packing, partitioning, location, general]


def generated(family, seed, d, largest=20, **sizes):
    draw = random.Random(seed)
    n, arguments = family(draw, **sizes)
    costs = [[draw.randint(-largest // 4, largest) for _ in range(n)] for _ in range(d)]
    return Problem(costs, **arguments)


def box(lower, upper):
    ranges = [range(low, high + 1) for low, high in zip(lower, upper, strict=True)]
    return np.array(list(itertools.product(*ranges)))


def front_by_definition(problem):
    vectors = box(*zip(*(x[1:3] for x in problem.variables), strict=True))
    for _, terms, lower, upper in problem.constraints:
        values = vectors[:, [i for i, _ in terms]] @ np.array([c for _, c in terms], int)
        vectors = vectors[(lower <= values) & (values <= upper)]
    return pareto_filter(map(problem._outcome, vectors.tolist()), problem.senses)


@pytest.fixture(scope="module", autouse=True)
def small_programs_get_cores_too():
    with pytest.MonkeyPatch.context() as patch:
        for module in (questions, cpsat):
            patch.setattr(module, "FEWEST_TO_NARROW", 1)
        patch.setattr(narrowing, "_FEWEST_SAVED", 0)
        yield


@pytest.mark.parametrize("family", FAMILIES)
@settings(max_examples=12)
@given(
    st.integers(0, 10**6),
    st.integers(1, 3),
    st.sampled_from([0, 2, 20, 1000, 10**11]),
    st.sampled_from(["pruned", "paper"]),
)
def test_fronts_are_those_of_the_definition(family, seed, d, largest, strategy):
    problem = generated(family, seed, d, largest)
    assert nondominated_set(problem, strategy, workers=1).points == front_by_definition(problem)


@pytest.mark.parametrize("noise", [0.5, 1e30, np.nan])
def test_wrong_multipliers_cost_no_point(noise, monkeypatch):
    true, draw = LinearRelaxation.multipliers, np.random.default_rng(0)

    def spoiled(*arguments):
        y = true(*arguments)
        return None if y is None else y + noise * draw.normal(size=len(y))

    monkeypatch.setattr(LinearRelaxation, "multipliers", spoiled)
    for family in FAMILIES:
        problem = generated(family, 1, 2)
        assert nondominated_set(problem, "pruned").points == front_by_definition(problem)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(5))
def test_a_certificate_holds_for_every_solution(family, seed):
    arrays = Translation(IntegerProgram(generated(family, seed, 1))).arrays
    vectors = box(0 * arrays.upper, arrays.upper)
    solutions = vectors[arrays.are_feasible(vectors)]
    proof = certificate(arrays, 0, np.random.default_rng(seed).normal(0, 3, len(arrays.least)))
    for x in solutions:
        lower, upper = proof.box(cost := int(arrays.costs[0] @ x))
        assert proof.least <= cost and (lower <= x).all() and (x <= upper).all()


@pytest.mark.parametrize(
    ("family", "sizes"),
    [(partitioning, {"n": 200, "m": 8}), (location, {"clients": 8, "sites": 20})],
)
def test_the_solver_sees_a_part_of_a_large_program(family, sizes, monkeypatch):
    problem = generated(family, 0, 2, 100, **sizes)
    monkeypatch.setattr(questions, "arrays_model", spy := Mock(side_effect=questions.arrays_model))
    front = nondominated_set(problem, "pruned", workers=1, max_points=5)
    whole, *cores = (len(call.args[0].upper) for call in spy.call_args_list)
    assert len(front) == 5 and np.median(cores) < whole / 2


def test_preparation_waits_for_a_call_and_can_be_stopped():
    oracle = cpsat.CpSatOracle(generated(packing, 0, 2))
    oracle.stop()
    with pytest.raises(SolverError, match="stopped"):
        ask_within(oracle, Query((INF, INF), 0), INF)
    assert oracle._questions is None
