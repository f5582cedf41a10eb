import random
from itertools import product

import pytest
from flint import fmpz

from tests.polyhedra.brute_force import extreme_rays, rank
from tropmono import LimitError
from tropmono._runtime import resources
from tropmono.polyhedra.hull import Hull, dot, primitive


def check(hull, generators):
    width, kept = len(generators[0]), [tuple(map(int, g)) for g in hull.generators]
    assert sorted(facet.normal for facet in hull) == sorted(
        extreme_rays(frozenset(generators), width)
    )
    assert len(hull) == len(list(hull))
    for facet in hull:
        assert facet.tight == {i for i, g in enumerate(kept) if not dot(facet.normal, g)}
        shared = {other: [kept[i] for i in facet.tight & other.tight] for other in hull}
        ridges = {f for f, on in shared.items() if len(on) >= width - 2 and rank(on) == width - 2}
        assert set(hull.neighbours(facet)) == ridges
    for i in range(len(kept)):
        on = {facet for facet in hull if i in facet.tight}
        assert set(hull.at(i)) == on
        assert hull.is_extreme(i) == (rank([*map(int, f.normal)] for f in on) == width - 1)


@pytest.mark.parametrize("d", range(1, 7))
@pytest.mark.parametrize("top", [1, 2, 10**30])
def test_hulls_of_points_and_directions(d, top):
    choice, spanning = random.Random(d), 0
    for _ in range(12 if d < 4 else 7 - d + (top == 1)):
        generators = [
            (*(choice.randint(0, top) for _ in range(d)), choice.choice([0, 1, 1, 1, 2]))
            for _ in range(d + choice.randint(1, 3 if d > 4 else 6))
        ]
        generators = [primitive(g) for g in generators if any(g)] or [(0,) * d + (1,)]
        hull = Hull.of(generators, "")
        assert (hull is None) == (rank(generators) <= d)
        if hull is not None:
            check(hull, generators)
            spanning += 1
    assert spanning


@pytest.mark.parametrize("sides", [(5,), (4, 3), (3, 2, 2), (2, 2, 2, 2)])
def test_a_grid_has_points_inside_its_faces(sides):
    points = [(*point, 1) for point in product(*map(range, sides))]
    random.Random(1).shuffle(points)
    check(Hull.of(points, ""), points)


@pytest.mark.parametrize("number", [int, fmpz])
@pytest.mark.parametrize("d", range(1, 6))
def test_points_with_the_orthant(number, d):
    choice = random.Random(d)
    points = [(*(7 ** choice.choice([0, 1, 90]) for _ in range(d)), 3) for _ in range(10 - d)]
    hull = Hull.above(tuple(map(number, points[0])), "")
    axes = hull.generators[:d]
    for point in points:
        if beyond := [facet for facet in hull if dot(facet.normal, point) < 0]:
            before = set(hull)
            new = hull.insert(tuple(map(number, point)), choice.choice(beyond))
            assert set(new) == set(hull) - before
            assert {facet for facet in before if facet.place < 0} == set(beyond)
    check(hull, axes + points)


def test_a_hull_that_outgrows_the_memory_is_refused(monkeypatch):
    monkeypatch.setattr(resources, "_ALWAYS_FITS", 0)
    monkeypatch.setattr(resources, "available_memory", lambda: 20_000)
    with pytest.raises(LimitError, match=r"facets would not fit.*; take fewer"):
        Hull.of([(t, t**2, t**3, t**4, 1) for t in range(40)], "take fewer")
