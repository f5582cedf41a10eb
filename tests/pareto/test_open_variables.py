"""Integers without bounds: no result rests on a box that is not proved."""

import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pytest

from tests.formats.models.examples import read
from tests.pareto.reference import dot, pareto_filter
from tropmono import INF, LimitError, Problem, nondominated_set
from tropmono.pareto import UnboundedError
from tropmono.pareto.models import integer_program
from tropmono.pareto.models.exact_relaxation import Budget, ExactRelaxation
from tropmono.pareto.oracles import proved_box
from tropmono.pareto.oracles.protocol import Outcome, fingerprint
from tropmono.pareto.oracles.proved_box import reaches
from tropmono.pareto.parts import Constraint, as_terms
from tropmono.pareto.search.checkpoint import CheckpointFile, State
from tropmono.pareto.search.sources import as_task


def congruences(moduli, rests):
    rows = [[1, *(-m * (m == other) for other in moduli)] for m in moduli]
    return Problem([[1] + [0] * len(moduli)], A_eq=rows, b_eq=rests)


def detour():
    """With the switch x4 on, x1 is 1 modulo 1201 and 0 modulo 1213, and x5 is 1201 times x1."""
    rows = [[1, -1201, 0, -1, 0], [1, 0, -1213, 0, 0], [1201, 0, 0, 0, -1]]
    costs = [[0, 0, 0, -1, 0], [1, 0, 0, 0, 0]]
    return Problem(costs, A_eq=rows, b_eq=0, upper=[INF, INF, INF, 1, INF])


DETOUR = [(-1, 1213 * pow(1213, -1, 1201)), (0, 0)]


@pytest.mark.parametrize("strategy", ["auto", "paper"])
def test_solutions_far_beyond_the_numbers_of_the_model(strategy, caplog):
    moduli, least = (241, 269, 271), 12_345_678
    front = nondominated_set(congruences(moduli, [least % m for m in moduli]), strategy)
    assert front.complete and front.points == [(least,)]
    assert nondominated_set(detour(), strategy).points == DETOUR
    assert not front.assumed_bounds and not caplog.text


def test_bounds_are_asked_for_where_no_box_is_proved():
    problem = congruences((1_000_003, 1_000_033, 1_000_037), [1, 2, 5])
    with pytest.raises(LimitError, match=r"without bounds on 'x1', 'x2'.*upper="):
        nondominated_set(problem)


@pytest.mark.parametrize("length", [4, 9])
def test_a_ray_with_huge_entries_is_found(length):
    rows = [[10**4 * (j == i) - (j == i + 1) for j in range(length)] for i in range(length - 1)]
    first = [1] + [0] * (length - 1)
    with pytest.raises(UnboundedError, match="'f2' can rise"):
        nondominated_set(Problem([first, first], rows, 0, sense=["min", "max"]))


def test_a_ray_behind_a_switch_counts_only_if_the_switch_can_be_set():
    rows = "c: s = 0 -> x <= 3\n y - 2000 x >= 0\n z - 2000 y >= 0\n 3 u - 3 v + s = {}"
    text = "max\n x\nst\n" + rows + "\nbinary\n s\ngenerals\n x y z u v\nend"
    assert nondominated_set(read(text.format(0))).points == [(3,)]
    with pytest.raises(UnboundedError):
        nondominated_set(read(text.format(1)))


@pytest.mark.parametrize("integer", [True, False])
def test_a_ray_with_a_slope_below_the_tolerance_of_highs(integer):
    pytest.importorskip("highspy")
    problem = Problem([[1, 0], [-1, "0.999999998"]], [[1, -1]], 0, integer=integer)
    with pytest.raises(UnboundedError, match="'f2'"):
        nondominated_set(problem, eps=1)


def front_in_box(costs, rows, sides, lower, size):
    axes = (np.arange(max(low, -size), size + 1) for low in lower)
    box = np.stack(np.meshgrid(*axes), -1).reshape(-1, len(lower))
    outcomes = box[(box @ np.transpose(rows) <= sides).all(axis=1)] @ np.transpose(costs)
    front = []
    for first, second in outcomes[np.lexsort(outcomes.T[::-1])].tolist():
        if not front or second < front[-1][1]:
            front.append((first, second))
    return front


@pytest.mark.parametrize("trial", [1, 10**6])
def test_fronts_equal_enumeration_in_a_far_larger_box(trial, monkeypatch):
    """A trial box of 1 holds next to nothing, so each argument has to do its part."""
    monkeypatch.setattr(proved_box, "SMALLEST_BOX", trial)
    if trial == 1:
        monkeypatch.setattr(integer_program.IntegerProgram, "widest_box", lambda _: 2)
    generator, kinds = random.Random(trial), set()

    def numbers(count, low, high):
        return [generator.randint(low, high) for _ in range(count)]

    for _ in range(150):
        rows, costs = [numbers(2, -5, 5) for _ in range(3)], [numbers(2, -1, 3) for _ in range(2)]
        sides, lower = numbers(3, -9, 6), generator.choices([0, -2, -INF], k=2)
        near, far = (front_in_box(costs, rows, sides, lower, size) for size in (100, 150))
        try:
            found = nondominated_set(Problem(costs, rows, sides, lower=lower), workers=1).points
        except UnboundedError:
            assert near != far
            kinds.add("unbounded")
        else:
            assert found == near == far
            kinds.add(min(len(found), 2))
    assert kinds == {"unbounded", 0, 1, 2}


def test_the_methods_take_a_model_in_its_proved_box(tmp_path):
    """Tours, in which Miller, Tucker and Zemlin's places of the towns have no upper bound."""
    k, path = 9, tmp_path / "run.json"
    arcs = np.array(list(itertools.permutations(range(k), 2)))
    leaves, enters = np.eye(k, dtype=int)[arcs.T]
    costs = np.random.default_rng(2).integers(1, 100, (3, k, k))
    problem = Problem(
        np.pad(costs[:, arcs[:, 0], arcs[:, 1]], [(0, 0), (0, k)]),
        np.hstack([k * np.eye(len(arcs), dtype=int), leaves - enters])[arcs.all(axis=1)],
        k - 1,
        A_eq=np.pad(np.hstack([leaves, enters]).T, [(0, 0), (0, k)]),
        b_eq=1,
        upper=[1] * len(arcs) + [INF] * k,
    )
    tours = np.array([(0, *rest) for rest in itertools.permutations(range(1, k))])
    truth = nondominated_set(costs[:, tours, np.roll(tours, -1, axis=1)].sum(axis=2).T).points
    front = nondominated_set(problem, workers=1)
    assert front.points == truth and front.oracle_calls < 1.5 * len(truth)
    for limit in (20, None):
        front = nondominated_set(problem, max_points=limit, checkpoint=path)
    assert front.complete and front.points == truth


def test_the_reach_holds_a_best_solution_of_a_system_of_congruences():
    generator = random.Random(3)
    for _ in range(200):
        moduli = generator.sample([2, 3, 5, 7, 11, 13, 17], 3)
        least = generator.randrange(math.prod(moduli))
        program = integer_program.IntegerProgram(congruences(moduli, [least % m for m in moduli]))
        assert least <= reaches(program)[0]


def test_a_large_polytope_is_bounded_by_a_sum_of_its_rows():
    generator = random.Random(0)
    rows = [[generator.randint(-2, 9) for _ in range(60)] for _ in range(50)]
    costs = [[generator.randint(1, 9) for _ in range(60)]]
    free, boxed = (Problem(costs, rows, 9, sense="max", upper=upper) for upper in (INF, 500))
    assert nondominated_set(free).points == nondominated_set(boxed, "pruned").points


def test_dense_rows_are_bounded_by_the_objectives_or_by_the_relaxation():
    generator, n = random.Random(2), 14
    rows = [[generator.randint(-30, 30) for _ in range(n)] for _ in range(n)]
    sides = [dot(row, [i % 2 for i in range(n)]) + 40 for row in rows]
    costs = [[generator.randint(1, 9) for _ in range(n)] for _ in range(2)]
    boxed = nondominated_set(Problem(costs, rows, sides, upper=200), "pruned", 1)
    assert nondominated_set(Problem(costs, rows, sides), workers=1).points == boxed.points
    both = rows + [[-c for c in row] for row in rows]
    free = Problem(costs, both, 20, lower=-INF)
    boxed = nondominated_set(Problem(costs, both, 20, lower=-1000, upper=1000), "pruned", 1)
    assert nondominated_set(free, workers=1).points == boxed.points


def test_a_long_schedule_needs_no_horizon():
    n = 60
    rows = [[(j == i) - (j == i + k) for j in range(n)] for k in (1, 2) for i in range(n - k)]
    last = [0] * (n - 1) + [1]
    assert nondominated_set(Problem([last], rows, -7)).points == [(7 * (n - 1),)]


def test_the_relaxation_finds_the_best_vertex():
    generator = random.Random(5)
    for _ in range(200):
        lines = [[generator.randint(-4, 4) for _ in range(3)] for _ in range(4)]
        rows = [Constraint("", as_terms(enumerate(line[:2])), -INF, line[2]) for line in lines]
        rows += [Constraint("", ((i, 1),), -9, 9) for i in range(2)]
        lines += [[1, 0, 9], [-1, 0, 9], [0, 1, 5], [0, -1, 9]]
        vertices = [
            (Fraction(e * d - b * f, det), Fraction(a * f - e * c, det))
            for (a, b, e), (c, d, f) in itertools.combinations(lines, 2)
            if (det := a * d - b * c)
        ]
        vertices = [x for x in vertices if all(dot(line[:2], x) <= line[2] for line in lines)]
        relaxation = ExactRelaxation(rows, [-INF, -INF], [INF, 5], Budget(10**6, lambda: None))
        assert relaxation.is_feasible == bool(vertices)
        for cost in [(1, 2), (-3, 1), (0, -1)] if vertices else []:
            assert relaxation.least(as_terms(enumerate(cost))) == min(
                dot(cost, x) for x in vertices
            )


def store(path, task, identity, outcomes, empty):
    """A checkpoint under the digest that releases gave it."""
    file = CheckpointFile(path, task)
    file._identity = fingerprint(task.oracle.problem._key(), *identity)
    file.save(State(outcomes, empty, 2, None))


def test_a_checkpoint_that_rested_on_a_box_is_proved_again(tmp_path, caplog):
    path, task = tmp_path / "run.json", as_task(detour(), None)
    beaten = (1201 * 1213, 1213, 1201, 0, 1201**2 * 1213)
    outcomes = [Outcome(detour().evaluate(beaten), beaten)]
    store(path, task, [task.oracle.program.trial_bounds()], outcomes, [(INF, INF)])
    assert nondominated_set(detour(), checkpoint=path).points == DETOUR
    assert "proved again" in caplog.text
    caplog.clear()
    assert nondominated_set(detour(), checkpoint=path, time_limit=0).complete
    assert "proved again" not in caplog.text


@pytest.mark.parametrize("integer", [True, False])
def test_a_checkpoint_of_a_badly_scaled_model_is_proved_again(integer, tmp_path, caplog):
    pytest.importorskip("highspy")
    row, costs = [3_000_001, 3_000_001, 0], [[1, 0, 1], [0, 1, 1]]
    problem = Problem(costs, A_eq=[row], b_eq=3 * row[0], upper=3, integer=[1, 1, integer])
    path, task = tmp_path / "run.json", as_task(problem, None, 1)
    stored = [((0, 3), (0, 3, 0)), ((3, 2), (2, 1, 1)), ((0, 0), (0, 0, 0))]
    store(path, task, ["eps", (1,) * 2], [Outcome(*z) for z in stored], [(INF, 2), (3, 3)])
    front = nondominated_set(problem, eps=1, checkpoint=path)
    assert front.complete and front.points == pareto_filter((i, 3 - i) for i in range(4))
    caplog.clear()
    assert nondominated_set(problem, eps=1, checkpoint=path) == front
    assert "proved again" not in caplog.text
