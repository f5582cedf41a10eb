from itertools import product
from math import comb, factorial

import pytest

from tropmono import InputError, LimitError, explore


@pytest.mark.parametrize(("n", "d"), [(0, 3), (1, 1), (1, 4), (9, 2), (30, 3), (12, 7)])
def test_random_families_have_exactly_n_generators(n, d):
    for cone in explore.random_cone(n, d, seed=3), explore.random_ideal(n, d).cone():
        assert (len(cone.generators), cone.dimension) == (n, d)
    cone = explore.generic_cone(n, d, seed=3)
    for j in range(d):
        assert sorted(g[j] for g in cone.generators) == list(range(1, n + 1))


@pytest.mark.parametrize("family", [explore.random_cone, explore.generic_cone])
def test_the_seed_decides(family):
    assert family(8, 4, seed=1) == family(8, 4, seed=1) != family(8, 4, seed=2)


@pytest.mark.parametrize("d", [1, 2, 3, 4])
def test_tree_and_permutohedron_ideals_are_dual(d):
    tree, permutohedron = explore.tree_ideal(d), explore.permutohedron_ideal(d)
    assert tree.alexander_dual() == permutohedron
    assert len(permutohedron.exponents) == factorial(d)
    outside = [e for e in product(range(d), repeat=d) if e not in tree.cone()]
    assert len(outside) == (d + 1) ** (d - 1)


@pytest.mark.parametrize(("d", "degree"), [(1, 5), (2, 1), (3, 4), (5, 2)])
def test_powers_of_the_maximal_ideal(d, degree):
    ideal = explore.maximal_ideal_power(d, degree)
    assert ideal.exponents == [e for e in product(range(6), repeat=d) if sum(e) == degree]
    assert ideal.count_irreducible_components() == comb(degree + d - 2, d - 1)
    assert explore.random_ideal(len(ideal.exponents), d, degree=degree) == ideal


@pytest.mark.parametrize(
    ("family", "arguments", "size"),
    [
        (explore.permutohedron_ideal, (13,), "6,227,020,800 generators"),
        (explore.permutohedron_ideal, (10**30,), r"over 10\^99"),
        (explore.tree_ideal, (60,), "about 1.2e"),
        (explore.tree_ideal, (10**5000,), r"over 10\^99"),
        (explore.maximal_ideal_power, (10**9, 10**9), r"over 10\^99"),
        (explore.random_cone, (10**12, 2), "1,000,000,000,000 generators"),
        (explore.generic_cone, (0, 10**12), "1,000,000,000,000 coordinates"),
    ],
    ids=range(7),
)
def test_a_huge_family_is_refused_with_its_size(family, arguments, size):
    with pytest.raises(LimitError, match=size):
        family(*arguments)


def test_impossible_requests():
    with pytest.raises(InputError, match="only 6 vectors"):
        explore.random_cone(7, 3, degree=2)
    with pytest.raises(InputError, match="at most one generator"):
        explore.generic_cone(2, 1)
    with pytest.raises(InputError, match="seed"):
        explore.random_ideal(2, 2, seed="abc")
