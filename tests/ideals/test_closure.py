from fractions import Fraction
from itertools import combinations, combinations_with_replacement, product

import flint
import numpy as np
import pytest
from hypothesis import given, settings

from tests.ideals.definitions import box, holds, ideals, ideals_in
from tropmono import MonomialIdeal
from tropmono.errors import LimitError
from tropmono.ideals import lattice_points
from tropmono.ideals.closure import facets
from tropmono.ideals.packing import Packing, fit_whole


@settings(max_examples=40)
@given(ideals_in(2, top=5))
def test_a_power_of_a_member_lies_in_that_power_of_the_ideal(ideal):
    # A point of an edge needs no denominator above the length of the edge.
    closure, powers = ideal.integral_closure(), {k: ideal**k for k in range(1, 6)}
    for a, b in box(ideal, 5):
        expected = any(holds(power, (k * a, k * b)) for k, power in powers.items())
        assert holds(closure, (a, b)) == ideal.integral_closure_contains((a, b)) == expected


@settings(max_examples=60)
@given(ideals)
def test_facets_and_linear_programs_agree(ideal):
    closure = ideal.integral_closure()
    assert ideal <= closure == closure.integral_closure()
    assert closure == MonomialIdeal(closure.exponents, ideal.variables)
    assert ideal.integral_closure_contains(closure)
    for component in closure.irreducible_components().exponents:
        assert not ideal.integral_closure_contains([e - 1 if e else 99 for e in component])


@pytest.mark.parametrize("seed", range(12))
def test_facets_equal_enumeration(seed):
    random = np.random.default_rng(seed)
    rows = random.multinomial(4 + seed % 3, [0.25] * 4, 9) + random.integers(0, 2, (9, 4)) * (
        seed % 2
    )
    points = (np.array(MonomialIdeal(rows).exponents, object) * 10 ** (seed // 8 * 20)).tolist()
    constraints = [[*point, 1] for point in points] + np.eye(4, 5, dtype=int).tolist()
    expected = set()
    for chosen in combinations(constraints, 4):
        kernel, nullity = flint.fmpz_mat(list(chosen)).nullspace()
        ray = np.array([int(kernel[i, 0]) for i in range(5)], object)
        if nullity == 1 and ray[-1]:
            ray = ray * Fraction(-1, ray[-1])
            if (np.array(constraints, object) @ ray >= 0).all():
                expected.add(tuple(ray[:-1]))
    A, b = facets(np.array(points, object))
    found = [
        tuple(Fraction(c, d) for c in row) for row, d in zip(A.tolist(), b.tolist(), strict=True)
    ]
    assert sorted(found) == sorted(expected)


@pytest.mark.parametrize("seed", range(20))
def test_a_packing_and_its_prices_certify_each_other(seed):
    random = np.random.default_rng(seed)
    items = random.integers(0, 4, (150, 6)).astype(object) * 10 ** (seed % 2 * 19)
    items = items[items.any(axis=1).astype(bool)]
    gains, room = random.integers(1, 3, len(items)), random.integers(0, 9, 6).tolist()
    packing = Packing(room).offer(items[:5], gains[:5]).offer(items, gains)
    amounts, prices = (
        packing.amounts,
        packing.prices.astype(object) * Fraction(1, packing.denominator),
    )
    assert min([*amounts.values(), *prices]) >= 0
    assert np.all(sum(items[i] * x for i, x in amounts.items()) <= np.array(room))
    assert (items @ prices >= gains).all()
    assert sum(int(gains[i]) * x for i, x in amounts.items()) == prices @ room == packing.value


@pytest.mark.parametrize("seed", range(30))
def test_whole_packings_equal_enumeration(seed):
    random = np.random.default_rng(seed)
    items, room = random.multinomial(5, [0.25] * 4, 6), random.integers(3, 9, 4)
    for count in range(2, 7):
        choices = np.array(list(combinations_with_replacement(range(6), count)))
        expected = (items[choices].sum(axis=1) <= room).all(axis=1).any()
        assert fit_whole(items, room.tolist(), count) == expected


@pytest.mark.parametrize("budget", [0, 350, 10**9])
@pytest.mark.parametrize("seed", range(8))
def test_minimal_solutions_equal_enumeration(seed, budget, monkeypatch):
    monkeypatch.setattr(lattice_points, "plain_budget", lambda _: budget)
    random = np.random.default_rng(seed)
    A, b = random.multinomial(4, [0.3, 0.3, 0, 0.2, 0.2], 4), random.integers(1, 7, 4)
    grid = np.array(list(product(range(7), range(7), [0], range(7), range(7))))
    expected = MonomialIdeal(grid[(grid @ A.T >= b).all(axis=1)]).exponents
    assert lattice_points.System(A, b, "it", "").minimal_solutions() == expected


def test_the_size_of_the_exponents_costs_nothing():
    n = 10**30
    thin = MonomialIdeal([(n, 0, 0), (1, 1, 0), (0, n, 0)])
    assert thin.integral_closure() == thin
    assert MonomialIdeal([(n + 1, 0), (0, 2)]).integral_closure().exponents[1] == (n // 2 + 1, 1)
    powers = MonomialIdeal([(3 * n, 0), (0, 3 * n)])
    assert powers.integral_closure_contains((n, 2 * n))
    assert not powers.integral_closure_contains((n, 2 * n - 1))


def test_what_is_too_large_is_refused_with_its_size():
    with pytest.raises(LimitError, match="an estimated") as refusal:
        MonomialIdeal(10**7 * np.eye(3, dtype=int)).integral_closure()
    estimate = int(str(refusal.value).split("estimated ")[1].split()[0].replace(",", ""))
    assert 2 * 10**13 < estimate < 10**14
