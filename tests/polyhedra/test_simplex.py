import random
from fractions import Fraction

import pytest

from tests.polyhedra.brute_force import echelon, extreme_rays
from tropmono import INF
from tropmono.polyhedra import simplex
from tropmono.polyhedra.guide import Guide
from tropmono.polyhedra.hull import dot, unit_vectors
from tropmono.polyhedra.simplex import Simplex, Values


@pytest.fixture(params=["exact", "floats", "glop", "noise"])
def build(request, monkeypatch):
    """Programs with no guide, with each true one, and with one that proposes anything."""
    choice = random.Random(0)

    def propose(guide, _):
        m, ends = len(guide._state.basis), list(zip(guide.lower, guide.upper, strict=True))
        sides = [[1] * int(a > -INF) + [255] * int(b < INF) or [2] for a, b in ends]
        if choice.random() < 0.3:  # Also at bounds that are not there.
            sides = [[*own, 1, 255, 2] for own in sides]
        basic = choice.sample(range(len(ends)), m - (m and choice.random() < 0.1))
        guide.start_from(bytes(0 if j in basic else choice.choice(s) for j, s in enumerate(sides)))

    if request.param == "glop":
        monkeypatch.setattr("tropmono.polyhedra.guide._MOST_DENSE_ROWS", 0)
    if request.param == "noise":
        monkeypatch.setattr(Guide, "solve", propose)
    monkeypatch.setattr(simplex, "_WORK_WITHOUT_FLOATS", -1)

    def built(rows, goals, lower, upper):
        pulses = iter(range(2000))  # A cycle runs out of them.
        floats = request.param != "exact"
        return Simplex(forms(rows), forms(goals), lower, upper, pulses.__next__, floats=floats)

    return built


def forms(matrix):
    return [{j: c for j, c in enumerate(row) if c} for row in matrix]


def truth(rows, cost, lower, upper):
    """The minimum, from the rays of the homogeneous cone after its lines are cut."""
    n = len(cost)
    sides = [
        (*(sign * a for a in row), -sign * end)
        for row, *ends in zip([*unit_vectors(n), *rows], lower, upper, strict=True)
        for sign, end in zip((1, -1), ends, strict=True)
        if abs(end) < INF
    ]
    pivots = echelon(side[:-1] for side in sides)
    *axes, far = unit_vectors(n + 1)
    cuts = [tuple(s * x for x in axes[j]) for j in range(n) if j not in pivots for s in (1, -1)]
    rays = extreme_rays(frozenset([*sides, *cuts, far]), n + 1)
    values = [Fraction(dot(cost, ray), ray[-1]) for ray in rays if ray[-1]]
    falls = any(dot(cost, ray) < 0 for ray in rays if not ray[-1])
    if values and (falls or len(echelon([*pivots.values(), cost])) > len(pivots)):
        return -INF
    return min(values, default=INF)


def least(program, rows, cost, weights):
    """The minimum that the program finds, once its solution or its ray is checked."""
    if (found := program.minimize(weights)) is None:
        return INF
    is_ray = isinstance(found, Values)
    x = (Values(found.numerators, 1) if is_ray else found.values).point(len(cost))
    values = [*x, *(dot(row, x) for row in rows)]
    for value, *ends in zip(values, program.lower, program.upper, strict=True):
        low, high = (0 if is_ray and abs(end) < INF else end for end in ends)
        assert low <= value <= high
    assert not is_ray or dot(cost, x) < 0
    return -INF if is_ray else dot(cost, x)


def numbers(choice, count, n, scale):
    return [
        [choice.randint(-2, 2) * scale + choice.choice([-1, 0, 0, 1]) for _ in range(n)]
        for _ in range(count)
    ]


@pytest.mark.parametrize("scale", [1, 10**17, 2**390, 2**1100], ids=int.bit_length)
def test_minima_equal_enumeration_as_bounds_and_goals_change(build, scale):
    choice, kinds = random.Random(scale), set()
    for _ in range(60 if scale == 1 else 20):
        n, m = choice.randint(1, 3), choice.randint(0, 3)
        rows, goals = numbers(choice, m, n, scale), numbers(choice, 2, n, scale)
        ends = [(-INF, INF), (0, INF), (-INF, 2), (1, 1), (-2, Fraction(7, 3)), (-scale, 0)]
        program = build(rows, goals, *zip(*choice.choices(ends, k=n + m), strict=True))
        for _ in range(3):
            weights = choice.randint(-1, 3), choice.randint(0, 3)
            cost = [dot(weights, column) for column in zip(*goals, strict=True)]
            expected = truth(rows, cost, program.lower, program.upper)
            assert least(program, rows, cost, weights) == expected
            kinds.add(expected if abs(expected) == INF else 0)
            j, shift = choice.randrange(n + m), Fraction(choice.randint(-4, 4), 3)
            moved = (
                x if abs(x) == INF else x + shift for x in (program.lower[j], program.upper[j])
            )
            program.bound(j, *moved)
            if choice.random() < 0.3:
                program.aim(forms(goals := numbers(choice, 2, n, scale)))
    assert kinds == {-INF, 0, INF}


def test_ties_are_broken_in_turn(build):
    choice = random.Random(1)
    for _ in range(30):
        rows, goals = numbers(choice, 2, 3, 0), numbers(choice, 3, 3, 0)
        lower, upper = [-1, -1, -1, -INF, -1], [1, 1, 1, 0, 1]
        program = build(rows, goals, lower, upper)
        program.ties = unit_vectors(3)[1:]
        cost = [dot((10**6, 10**3, 1), column) for column in zip(*goals, strict=True)]
        assert least(program, rows, cost, (1, 0, 0)) == truth(rows, cost, lower, upper)


@pytest.mark.parametrize(
    ("rows", "sides", "cost"),
    [
        ([[1, -32, -4, 36], [1, -24, -1, 6], [0, 0, 1, 0]], [0, 0, 1], [-3, 80, -2, 24]),
        ([[1, -11, -5, 18], [1, -3, -1, 2], [1, 0, 0, 0]], [0, 0, 1], [-10, 57, 9, 24]),
        ([[-2, -9, 1, 9], [1, 3, -1, -6], [2, 3, -1, -12]], [0, 0, 2], [-2, -3, 1, 12]),
    ],
    ids=["Beale", "Chvatal", "Kuhn"],
)
def test_degenerate_vertices_end_in_no_cycle(build, rows, sides, cost):
    lower, upper = [0] * 4 + [-INF] * 3, [INF] * 4 + sides
    program = build(rows, [cost], lower, upper)
    assert least(program, rows, cost, (1,)) == truth(rows, cost, lower, upper)


def test_a_bound_past_the_range_of_floats_comes_late(build):
    program = build([[3, -1]], [[0, -1]], [0, 0, 0], [1, INF, 0])
    for top in (2**2000, 1, 2**3000, 5):
        program.bound(0, 0, top)
        assert program.minimize((1,)).image == (-3 * top, 1)
