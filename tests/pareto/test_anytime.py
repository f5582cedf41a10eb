"""Limits, Ctrl-C, streams, and oracles that fail or lie."""

import _thread
import itertools
import math
import operator
import random
import threading

import pytest
from ortools.sat.python import cp_model

from tests.pareto.reference import assert_honest, knapsack, market_split, pareto_filter, simplex
from tropmono import MonomialCone, Problem, SolverError, nondominated_set
from tropmono.pareto import ListOracle, Outcome, iter_nondominated
from tropmono.pareto.search.region import SearchRegion
from tropmono.pareto.solve import STRATEGIES

SUMS = simplex(4)[1]
DOMINATED = [(a + 1, b, c) for a, b, c in SUMS]


class Faulty:
    """An honest oracle for some calls, and then one that answers by ``fault``."""

    def __init__(self, points, calls, fault):
        self.honest, self.calls, self.fault = ListOracle(points), calls, fault
        self.dimension = self.honest.dimension

    def minimize(self, apex, k, start):
        self.calls -= 1
        return (self.honest.minimize if self.calls >= 0 else self.fault)(apex, k, start)


def raising(error):
    def fault(*_):
        raise error

    return fault


@pytest.mark.parametrize("strategy", ["pruned", "paper"])
@pytest.mark.parametrize("calls", [0, 1, 5, 12])
def test_a_failure_is_an_error_that_keeps_the_points(calls, strategy):
    with pytest.raises(SolverError, match="TimeoutError: no licence") as failure:
        nondominated_set(Faulty(SUMS, calls, raising(TimeoutError("no licence"))), strategy)
    front = failure.value.front
    assert (front.status, front.complete, front.oracle_calls) == ("failed", False, calls)
    assert_honest(front, SUMS)


@pytest.mark.parametrize("points", [SUMS, [(i, -i) for i in range(6)]])
def test_a_false_none_is_caught_after_any_number_of_calls(points):
    for calls in range(1, nondominated_set(ListOracle(points)).oracle_calls):
        with pytest.raises(SolverError, match="denies") as failure:
            nondominated_set(Faulty(points, calls, lambda *_: None))
        assert failure.value.front is None


@pytest.mark.parametrize(
    ("lie", "message"),
    [
        (ListOracle(DOMINATED).minimize, "contradicts itself"),
        (lambda *_: ((-1, -1, -1), None), "contradicts itself"),
        (lambda *_: ((9, 9, 9), None), "not below|contradicts itself"),
        (lambda *_: ((0, 0), None), "not 3 numbers"),
        (lambda *_: ((0, 0, -math.inf), None), "not 3 numbers"),
        (lambda *_: (0, 0, 4), "must return"),
    ],
)
@pytest.mark.parametrize("calls", [1, 4, 9])
def test_false_points_are_caught(lie, message, calls):
    with pytest.raises(SolverError, match=message):
        nondominated_set(Faulty(SUMS, calls, lie))


@pytest.mark.parametrize("calls", [0, 3, 10])
def test_ctrl_c_in_an_oracle_returns_the_points_so_far(calls):
    front = nondominated_set(Faulty(SUMS, calls, raising(KeyboardInterrupt())))
    assert front.status == "interrupted"
    assert_honest(front, SUMS)


@pytest.mark.parametrize("method", ["_open", "_close"])
@pytest.mark.parametrize("times", [1, 2, 7, 11])
def test_ctrl_c_in_the_middle_of_an_update_loses_no_region(monkeypatch, method, times):
    original, counter = getattr(SearchRegion, method), itertools.count()

    def interrupted(*arguments):
        if next(counter) == times:
            raise KeyboardInterrupt
        original(*arguments)

    monkeypatch.setattr(SearchRegion, method, interrupted)
    front = nondominated_set(ListOracle(SUMS))
    assert front.status == "interrupted"
    assert_honest(front, SUMS)
    assert set(front.open_regions) <= set(front.cone().dual().generators)


def solver_threads():
    return [thread for thread in threading.enumerate() if thread.name.startswith("tropmono")]


@pytest.mark.parametrize("options", [{"eps": 1}, *({"strategy": name} for name in STRATEGIES)])
def test_a_time_limit_ends_a_hard_solve_and_proves_nothing(options):
    front = nondominated_set(market_split(), time_limit=0.2, **options)
    assert (front.status, len(front), len(front.open_regions)) == ("time limit", 0, 1)
    assert not solver_threads()


def test_a_time_limit_ends_bounds_that_creep_through_a_large_box():
    cycle = Problem([[1, 0, 0]], [[2, -3, 0], [0, 3, -5], [-2, 0, 5]], [10**9, -1, -(10**9)])
    assert nondominated_set(cycle, time_limit=0.3).status in ("time limit", "infeasible")


@pytest.mark.parametrize("options", [{"strategy": "pruned"}, {"eps": 1}])
def test_ctrl_c_ends_a_hard_solve(options):
    def interrupt_once_solving():
        while not solver_threads():
            threading.Event().wait(0.05)
        threading.Timer(0.2, _thread.interrupt_main).start()

    threading.Thread(target=interrupt_once_solving, daemon=True).start()
    front = nondominated_set(market_split(), **options)
    assert (front.status, len(front.open_regions)) == ("interrupted", 1)
    assert not solver_threads()


def test_an_iterator_solves_only_as_far_as_it_is_read():
    problem, truth = knapsack()
    assert sorted(z for z, _ in iter_nondominated(problem)) == truth
    endless = iter_nondominated(Problem([[1], [-1]], upper=10**9))
    points = [z for z, _ in itertools.islice(endless, 4)]
    endless.close()
    assert len(pareto_filter(points)) == 4 and not solver_threads()


def test_closing_an_iterator_ends_the_threads_of_cp_sat():
    model = cp_model.CpModel()
    x = model.new_int_var(0, 10**9, "x")
    endless = iter_nondominated(Problem.from_cp_sat(model, [x, -x]))
    assert len(pareto_filter(z for z, _ in itertools.islice(endless, 4))) == 4
    assert solver_threads()
    endless.close()
    assert not solver_threads()


@pytest.mark.parametrize("strategy", ["auto", "pruned"])
def test_a_limited_run_spreads_its_points(strategy):
    line = nondominated_set(Problem([[1], [-1]], upper=1000), strategy, workers=1, max_points=9)
    assert max(b[0] - a[0] for a, b in itertools.pairwise([(0,), *line, (1000,)])) <= 130
    problem, sums = simplex(60)
    triangle = nondominated_set(problem, strategy, workers=1, max_points=30)
    assert max(min(max(map(operator.sub, y, z)) for y in triangle) for z in sums) <= 9


@pytest.mark.parametrize("strategy", ["auto", "pruned"])
def test_a_run_with_a_time_limit_begins_spread_out_too(strategy):
    points = []

    def keep_nine(point, _):
        points.append(point[0])
        if len(points) == 9:
            raise KeyboardInterrupt

    nondominated_set(
        Problem([[1], [-1]], upper=1000), strategy, time_limit=1e6, workers=1, on_point=keep_nine
    )
    assert max(b - a for a, b in itertools.pairwise([0, *sorted(points), 1000])) <= 130


def test_a_point_that_splits_many_apices_can_be_given_up_half_way():
    def give_up():
        raise KeyboardInterrupt

    generator = random.Random(1)
    rows = ([generator.randrange(100) for _ in range(9)] for _ in range(40))
    region = SearchRegion(10, give_up)
    with pytest.raises(KeyboardInterrupt):
        for row in rows:
            region.add(Outcome((*row, -sum(row))))
    region.repair()
    apices = MonomialCone(list(region.outcomes)).dual().generators
    assert len(apices) > 64 and sorted(region.open_rows()) == apices
