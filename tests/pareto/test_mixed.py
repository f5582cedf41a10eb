"""The exact fronts of mixed-integer programs."""

from fractions import Fraction
from importlib import import_module
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tropmono as tm
from tests.pareto.continuous_reference import dot, models, null_space, uppers
from tests.pareto.test_linear import assert_solved, solver  # noqa: F401
from tropmono.pareto import UnboundedError
from tropmono.pareto.continuous import mixed
from tropmono.pareto.continuous.run import MixedRun
from tropmono.pareto.search.run import Options


def mean(points, weights):
    weights = weights[: len(points)]
    return tuple(Fraction(dot(weights, x), sum(weights)) for x in zip(*points, strict=True))


def faces(piece):
    """Open simplices that tile a piece, each with whether the piece says that it is dominated."""
    first, *others = corners = piece.corners
    yield from (((corner,), i in piece.open_corners) for i, corner in enumerate(corners))
    if len(corners) == 2:
        yield corners, False
    if len(corners) > 2:
        sides = pairwise([*corners, first])
        yield from ((side, i in piece.open_edges) for i, side in enumerate(sides))
        for pair in combinations(corners, 2):  # The diagonals, and the triangles between them.
            rest = (z for z in corners if z not in pair)
            is_side = corners.index(pair[1]) - corners.index(pair[0]) in (1, len(others))
            if not is_side and not any(is_flat((*pair, z)) for z in rest):
                yield pair, False
        yield from (
            ((first, *side), False) for side in pairwise(others) if not is_flat((first, *side))
        )


def is_flat(simplex):
    return bool(null_space(zip(*((*z, 1) for z in simplex), strict=True), len(simplex)))


def within(z, simplex):
    """Whether a point lies in the relative interior of a simplex."""
    space = null_space(zip(*((*x, 1) for x in (*simplex, z)), strict=True), len(simplex) + 1)
    return len(space) == 1 and all(share * space[0][-1] < 0 for share in space[0][:-1])


def claimed(front):
    return [simplex for piece in front.pieces for simplex, is_open in faces(piece) if not is_open]


def assert_attained(problem, front):
    assert_solved(problem, front)
    names = [x.name for x in problem.variables if x.integer]
    for piece in front.pieces:
        for corner, solution in zip(piece.corners, piece.solutions, strict=True):
            assert problem.is_feasible(solution) and problem.evaluate(solution) == corner
            values = dict(zip(front.variables, solution, strict=True))
            assert piece.integers == {name: values[name] for name in names}


def assert_as_by_brute_force(problem):
    """It goes past the elimination, which would make some of these models discrete."""
    front = MixedRun(problem, Options("auto", 1, None, tm.INF, None, None)).finish(None)
    parts = uppers(problem)

    def is_nondominated(z):
        return any(part.holds(z) for part in parts) and not any(part.beats(z) for part in parts)

    assert front.status == ("complete" if parts else "infeasible")
    assert_attained(problem, front)
    for piece in front.pieces:
        for simplex, is_open in faces(piece):
            for weights in (1, 1, 1), (1000, 1, 7), (1, 1000, 7):
                assert is_nondominated(mean(simplex, weights)) != is_open
    simplices = claimed(front)
    for part in parts:
        for size in 1, 2, 3:
            for corners in combinations(part.vertices, size):
                for z in {mean(corners, weights) for weights in [(1, 1, 1), (9, 1, 2), (1, 9, 2)]}:
                    assert not is_nondominated(z) or any(within(z, s) for s in simplices)


def test_small_models_equal_brute_force(solver):  # noqa: F811
    examples = st.integers(1, 3).flatmap(lambda integers: models(integers))
    settings(max_examples=25)(given(examples)(lambda problem: assert_as_by_brute_force(problem)))()


def test_tiny_windows_and_depth_first_change_nothing(monkeypatch):
    monkeypatch.setattr(mixed, "_MOST_CELLS", {1: 1, 2: 2, 3: 3})
    monkeypatch.setattr(mixed, "_MOST_NODES", 2)
    settings(max_examples=25)(given(models(3))(lambda problem: assert_as_by_brute_force(problem)))()


def test_an_end_behind_another_piece_is_open():
    """With the switch the segment from (0, 4) to (4, 0) shrinks to the point (1, 1)."""
    rows = [[1, 4], [-1, 0]]
    problem = tm.Problem(
        [[1, 1], [-1, -3]], rows, [4, 0], constants=[0, 4], upper=[4, 1], integer=[False, True]
    )
    front = tm.nondominated_set(problem)
    assert [(p.corners, p.open_corners, p.integers) for p in front.pieces] == [
        (((0, 4), (1, 3)), (1,), {"x2": 0}),
        (((1, 1),), (), {"x2": 1}),
        (((3, 1), (4, 0)), (0,), {"x2": 0}),
    ]
    assert front.points == [(0, 4), (1, 1), (4, 0)]
    assert repr(front.pieces[0]) == "<Piece: (0, 4), (1, 3) open>"


def test_a_single_dominated_point_within_an_edge_is_open():
    goals = [[-1, -2, 0, 2, 2], [0, 2, 2, -1, 1], [0, 1, -1, 0, -2]]
    options = {"upper": [1, 1, 1, 1, 2], "integer": [1, 1, 0, 0, 0]}
    front = tm.nondominated_set(tm.Problem(goals, [[3, 0, 2, -1, 1]], [2], **options))
    assert (0, 2, -1) in front.points
    assert not any(within((0, 3, -1), simplex) for simplex in claimed(front))


def test_interchangeable_integers_are_not_enumerated():
    n = 16
    problem = tm.Problem([[1] * (n + 1), [-1] * (n + 1)], upper=1, integer=[False] + [True] * n)
    front = tm.nondominated_set(problem)
    assert (front.ideal_point, front.nadir_point) == ((0, -n - 1), (n + 1, 0))
    assert front.oracle_calls < 2**10


def facilities(d, sites=5, customers=4):
    rng = np.random.default_rng(d)
    costs = np.hstack(
        [rng.integers(1, 12, (d, sites * customers)), rng.integers(9, 70, (d, sites))]
    )
    served = np.hstack([np.tile(np.eye(customers, dtype=int), sites), np.zeros((customers, sites))])
    loads = np.hstack([np.kron(np.eye(sites), np.ones(customers)), -20 * np.eye(sites)])
    kinds = [False] * (sites * customers) + [True] * sites
    upper = [1 if kind else None for kind in kinds]
    demands = rng.integers(7, 15, customers)
    return tm.Problem(
        costs, loads, [0] * sites, A_eq=served, b_eq=demands, upper=upper, integer=kinds
    )


@pytest.mark.parametrize("d", [2, 3])
@pytest.mark.parametrize("error", [KeyboardInterrupt, None])
def test_a_stop_leaves_only_what_is_nondominated(d, error, monkeypatch):
    monkeypatch.setattr(mixed, "_MOST_CELLS", {2: 4, 3: 30})
    problem, calls, lower = facilities(d), [], mixed.Prospect.cut
    monkeypatch.setattr(mixed.Prospect, "cut", lambda *both: calls.append(lower(*both)))
    whole = tm.nondominated_set(problem)
    assert_attained(problem, whole)

    def stopping(*both, left=iter(range(len(calls) * 5 // 6))):  # noqa: B008
        if next(left, None) is None:
            if error:
                raise error
            monkeypatch.setattr("time.monotonic", lambda: np.inf)
        lower(*both)

    monkeypatch.setattr(mixed.Prospect, "cut", stopping)
    part = tm.nondominated_set(problem, time_limit=1000)
    monkeypatch.undo()
    assert part.status == ("interrupted" if error else "time limit") and part.pieces
    assert_attained(problem, part)
    true = claimed(whole)
    for simplex in claimed(part)[:40]:
        assert any(within(mean(simplex, (7, 11, 13)), other) for other in true)


def test_rows_may_bound_the_integers():
    problem = tm.Problem([[1, 2], [-1, -3]], [[1, 1], [2, 0]], [3, 1], integer=[False, True])
    assert tm.nondominated_set(problem).nadir_point == (6, 0)


@pytest.mark.parametrize(("row", "side"), [([1, -3], 0), ([-2, -5], -23), ([1, 0], 9)])
def test_an_integer_that_only_costs_needs_no_bound(row, side):
    free, bounded = (
        tm.Problem([[1, 1], [-1, 2]], [row], [side], upper=[10, most], integer=[0, 1])
        for most in (None, 50)
    )
    assert tm.nondominated_set(free) == tm.nondominated_set(bounded)


@pytest.mark.parametrize(("side", "status"), [(2, None), (1, "infeasible")])
def test_an_unbounded_relaxation_is_refused_only_if_there_is_a_solution(side, status):
    problem = tm.Problem(
        [[-1, 0, 0], [1, 1, 0]],
        A_eq=[[0, 2, 2]],
        b_eq=[side],
        upper=[None, 1, 1],
        integer=[0, 1, 1],
    )
    if status is None:
        with pytest.raises(UnboundedError, match="'f1' can fall without end"):
            tm.nondominated_set(problem)
    else:
        assert tm.nondominated_set(problem).status == status


def test_what_a_mixed_front_cannot_do_names_eps():
    with pytest.raises(tm.InputError, match=r"up to 3 objectives and not for 4.*eps="):
        tm.nondominated_set(facilities(4))
    with pytest.raises(tm.InputError, match=r"'x2' has no finite bounds.*eps="):
        tm.nondominated_set(tm.Problem([[1, 1], [-1, -1]], upper=[1, None], integer=[0, 1]))
    with pytest.raises(tm.InputError, match=r"max_points.*eps="):
        tm.nondominated_set(facilities(2), max_points=3)
    with pytest.raises(tm.InputError, match=r"stream.*eps="):
        tm.pareto.iter_nondominated(facilities(2))


def test_bounds_that_the_rows_imply_may_pass_the_range_of_floats(solver):  # noqa: F811
    """Each of five idle variables may be 10^100 times the one before."""
    import_module("tropmono.kernel.fronts.revised")  # Once it is loaded, floats guide.
    chain = [[0, *(1 if j == i + 1 else -(10**100) * (j == i) for j in range(6))] for i in range(5)]
    costs, upper = [[1, 1, *[0] * 5], [-2, -1, *[0] * 5]], [1, 1, *[None] * 5]
    problem = tm.Problem(costs, chain, [0] * 5, upper=upper, integer=[True] + [False] * 6)
    front = MixedRun(problem, Options("auto", 1, None, tm.INF, None, None)).finish(None)
    assert [piece.corners for piece in front.pieces] == [((0, 0), (1, -1)), ((1, -2), (2, -3))]
