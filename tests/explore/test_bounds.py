"""The lemmas of docs/proofs.md, on examples."""

import pickle
import random
from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.explore.definitions import apices_of, missing_sets, sample_cones
from tropmono import MIN, LimitError, MonomialCone, explore, upper_bound
from tropmono.explore.ceilings import averaged, ceiling, lowest_bound
from tropmono.explore.extremal.vertices import cone_of, resized, with_rays, without_rays


def deficit(cone):
    n, d = len(cone.generators), cone.dimension
    return upper_bound(n + d, d) - 1 - cone.count_apices()


def without(cone, vertex):
    orders = with_rays(cone)
    rest = orders[orders != vertex].reshape(len(orders), -1)
    return cone_of(without_rays(rest - (rest > vertex)))


@given(st.lists(st.tuples(*[st.sampled_from([-inf, 0, 1, 2])] * 4), min_size=1, max_size=6))
def test_breaking_ties_loses_no_apex_and_no_generator(points):
    cone = MonomialCone(points)
    generic = cone_of(without_rays(with_rays(cone)))
    assert len(generic.generators) == len(cone.generators)
    assert generic.count_apices() >= len(apices_of(cone.generators, 4))


def test_a_min_cone_keeps_its_count_as_orders():
    cone = explore.records()[7, 6].cone
    mirrored = MonomialCone(-np.array(cone.generators), semiring=MIN)
    assert cone_of(without_rays(with_rays(mirrored))) == cone


@pytest.mark.parametrize("d", range(4, 9))
def test_missing_sets_count_the_apices(d):
    weights = {4: [1], 5: [2], 6: [-2, 1], 7: [-8, 2], 8: [5, -3, 1]}[d]
    for cone in sample_cones(6, d):
        counts = [len(missing_sets(cone.generators, size)) for size in range(2, d // 2 + 1)]
        assert deficit(cone) == np.dot(weights, counts) <= (1 + d % 2) * counts[-1]


@pytest.mark.parametrize("d", range(4, 9))
@pytest.mark.parametrize("n", [2, 5, 11])
def test_the_averaging_bound(n, d):
    for cone in sample_cones(n, d):
        smaller = [without(cone, vertex) for vertex in range(n + d)]
        assert {len(other.generators) for other in smaller} == {n - 1}
        assert (n + d - d // 2) * deficit(cone) >= sum(map(deficit, smaller))
        best = max(other.count_apices() for other in smaller)
        assert cone.count_apices() <= averaged(n, d, n - 1, best)


def test_bounds_by_name():
    assert [ceiling(n, 4)[0] for n in (8, 9, 10, 11, 12)] == [53, 63, 74, 86, 99]
    assert lowest_bound(76, 5) == (upper_bound(81, 5) - 1, "upper bound")
    assert lowest_bound(77, 5) == (upper_bound(82, 5) - 3, "clique bound")
    assert lowest_bound(113, 5) == (upper_bound(118, 5) - 77, "flip bound")
    assert lowest_bound(13, 4) == (112, "flip bound")
    assert lowest_bound(8, 6) == (197, "averaging bound")
    assert explore.records()[6, 8].at_most == 279
    assert lowest_bound(14, 4) == (126, "balanced-edge bound")
    assert ceiling(1000, 5)[1] == "counting bound"


@pytest.mark.parametrize("d", [2, 3, 4, 5, 6, 7, 8, 9, 50])
def test_apex_bounds_at_any_size(d):
    for n in [*range(1, 25), 113, 114, 999, 1000, 1001, 10**9, 10**60]:
        lower, upper = bounds = explore.apex_bounds(n, d)
        assert 0 < lower <= upper <= upper_bound(n + d, d) - 1
        assert lower == upper or d > 5 or (d == 5 and n > 113)
        assert repr(pickle.loads(pickle.dumps(bounds))) == repr(bounds)
        if record := explore.records().get((n, d)):
            assert (bounds.lower, bounds.upper) == (record.apices, record.at_most)
        if d == 4 and n >= 4:
            assert upper == 3 * n * n // 8 + 4 * n - 3


def test_apex_bounds_count_real_cones():
    assert explore.apex_bounds(0, 7) == explore.apex_bounds(1, 1) == (1, 1)
    assert explore.apex_bounds(1, 10**200) == (10**200, 10**200)
    assert explore.apex_bounds(150, 5).lower == explore.turan_cone(150, 5).count_apices()
    assert explore.apex_bounds(60, 6).lower == explore.best_pattern(6).cone(60).count_apices()
    half = explore.records()[2, 8].cone.generators
    both = MonomialCone([p for g in half for p in ((*g, *[-inf] * 8), (*[-inf] * 8, *g))])
    assert explore.apex_bounds(4, 16).lower == both.count_apices()
    with pytest.raises(LimitError, match="bits"):
        explore.apex_bounds(10**9, 10**9)


@pytest.mark.parametrize("n", [0, 1, 6, 8, 30])
def test_resizing_leaves_an_antichain(n):
    orders = resized(with_rays(explore.records()[7, 6].cone), n + 6, random.Random(n))
    assert len(cone_of(without_rays(orders)).generators) == n
