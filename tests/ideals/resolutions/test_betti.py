import itertools
import json
import math
import pickle
import random
import subprocess
import sys
from collections import Counter

import networkx as nx
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from tests.ideals.resolutions.definitions import (
    PROJECTIVE_PLANE,
    ideals,
    random_ideal,
    taylor_betti,
)
from tests.shared_data import DATA, needs_shared_data
from tropmono import INF
from tropmono.errors import InputError, LimitError
from tropmono.ideals import MonomialIdeal, edge_ideal
from tropmono.ideals.resolutions import betti, betti_numbers, betti_table, koszul, mapping_cones
from tropmono.ideals.resolutions.divisibility import Generators


@pytest.fixture(autouse=True)
def plain_python(monkeypatch):
    """Whether an earlier test has loaded the kernel must not decide which code is tested."""
    monkeypatch.setattr(betti, "_WORTH_THE_KERNEL", betti._WORTH_LOADING_IT)


@needs_shared_data
def test_the_answers_of_macaulay2():
    cases = json.loads((DATA / "reference" / "betti.json").read_text())
    assert {case["characteristic"] for case in cases} == {0, 2}
    for case in cases:
        expected = Counter((i, tuple(b)) for i, bs in enumerate(case["degrees"]) for b in bs)
        assert MonomialIdeal(case["generators"]).betti_numbers(case["characteristic"]) == expected


@given(ideals(widths=(2, 3, 4, 6, 9), most=8, artinian=False), st.sampled_from([0, 2, 3]))
def test_equals_the_homology_of_the_taylor_complex(ideal, p):
    numbers = betti_numbers(ideal, p)
    assert numbers == taylor_betti(ideal, p)
    assert list(numbers) == sorted(numbers)


@pytest.mark.parametrize("seed", range(6))
def test_splitting_and_linear_algebra_agree(seed, monkeypatch):
    sets = random.Random(seed).sample(list(itertools.combinations(range(9), 2 + seed % 3)), 20)
    ideal = MonomialIdeal([[int(v in edge) for v in range(9)] for edge in sets])
    numbers = betti_numbers(ideal)
    monkeypatch.setattr(koszul, "_SPLITS_TRIED", 0)
    assert betti_numbers(MonomialIdeal(ideal)) == numbers


@pytest.mark.parametrize("p", [0, 2, 3, 2**31 - 1, 2**127 - 1])
def test_the_projective_plane_has_torsion_at_two_alone(p):
    assert betti_table(PROJECTIVE_PLANE, p).totals == ((10, 15, 7, 1) if p == 2 else (10, 15, 6))


def test_the_kernel_agrees_with_plain_python(monkeypatch):
    choice = random.Random(0)
    cases = [random_ideal(choice, w, 40, s) for w, s in ((3, 6), (5, 4), (7, 4), (9, 3), (11, 3))]
    cases += [edge_ideal(nx.gnp_random_graph(11, 0.5, seed=0)), PROJECTIVE_PLANE]
    # Four copies of each variable are more than the kernel takes.
    cases.append(MonomialIdeal([g * 4 for g in PROJECTIVE_PLANE.exponents]))
    expected = [betti_numbers(ideal, p) for ideal in cases for p in (0, 2)]
    monkeypatch.setattr(betti, "_WORTH_THE_KERNEL", 0)
    monkeypatch.setattr(betti, "_WORTH_LOADING_IT", 0)
    assert [betti_numbers(MonomialIdeal(ideal), p) for ideal in cases for p in (0, 2)] == expected


def test_torsion_at_three():
    # A disc whose rim of nine edges runs three times round the triangle 0, 1, 2.
    triangles = []
    for k in range(9):
        a, b, c, d = k % 3, (k + 1) % 3, 3 + k, 3 + (k + 1) % 9
        triangles += [(a, b, c), (b, c, d), (c, d, 12)]
    dual = MonomialIdeal([[int(v not in face) for v in range(13)] for face in triangles])
    assert betti_numbers(dual, 2) == betti_numbers(dual)
    top = (1,) * 13
    assert betti_numbers(dual, 3) == betti_numbers(dual) | {(2, top): 1, (3, top): 1}


def test_a_power_of_the_maximal_ideal_with_hundreds_of_generators():
    d, s = 4, 12
    power = MonomialIdeal("a, b, c, d") ** s
    linear = {(i, s + i): math.comb(s + d - 1, s + i) * math.comb(s + i - 1, i) for i in range(d)}
    assert betti_table(power) == linear


def test_the_complete_graph_on_twelve_vertices():
    expected = {(i, i + 2): (i + 1) * math.comb(12, i + 2) for i in range(11)}
    assert betti_table(edge_ideal(nx.complete_graph(12))) == expected


def test_alternating_sums_are_the_hilbert_numerator():
    t = sympy.Symbol("t")
    graph = nx.gnp_random_graph(13, 0.4, seed=1)
    for ideal in (edge_ideal(graph), random_ideal(random.Random(1), 5, 150, 9)):
        table = betti_table(ideal, quotient=True)
        total = sum((-1) ** i * number * t**j for (i, j), number in table.items())
        assert sympy.expand(ideal.hilbert_numerator() - total) == 0


@given(ideals())
def test_only_the_order_of_the_exponents_counts(ideal):
    def stretched(row):
        return tuple(e and 10**30 + e**20 for e in row)

    expected = {(i, stretched(b)): number for (i, b), number in betti_numbers(ideal).items()}
    assert betti_numbers(MonomialIdeal(list(map(stretched, ideal.exponents)))) == expected


@pytest.mark.parametrize("names", [[], ["x", "y"]])
def test_the_zero_ideal_and_the_unit_ideal(names):
    one = (0,) * len(names)
    zero, unit = MonomialIdeal([], names), MonomialIdeal([one], names)
    assert (betti_numbers(zero), betti_numbers(unit)) == ({}, {(0, one): 1})
    assert betti_table(zero, quotient=True) == betti_table(unit) == {(0, 0): 1}
    empty = betti_table(unit, quotient=True)
    assert (empty.totals, empty.regularity, str(empty).split()) == ((), -INF, ["total:"])


def test_the_table_as_text_html_and_latex():
    table = MonomialIdeal("x^2, y^3").betti_table()
    assert str(table).splitlines() == [
        "       0 1",
        "total: 2 1",
        "    2: 1 .",
        "    3: 1 .",
        "    4: . 1",
    ]
    assert "<tr><th>4:</th><td>.</td><td>1</td></tr>" in table._repr_html_()
    assert r"\textrm{total} & 2 & 1 \\ \hline 2 & 1 & \cdot \\" in table.to_latex()
    assert {pickle.loads(pickle.dumps(table))} == {table}
    assert (table[1, 5], table[1, 4], (1, 4) in table) == (1, 0, False)


def test_long_tables_are_printed_short():
    table = betti_table(MonomialIdeal([(10**5000, 0), (0, 1)]))
    assert table.regularity == 10**5000
    assert [line.split()[0][:3] for line in str(table).splitlines()[2:]] == ["1:", "...", "100"]
    tall = betti_table(MonomialIdeal([(k, 200 - 2 * k) for k in range(101)]))
    assert len(repr(tall).splitlines()) < 70 < len(str(tall).splitlines())


@pytest.mark.parametrize("p", [1, 4, -2, 2.5, "two"])
def test_a_characteristic_is_zero_or_prime(p):
    with pytest.raises(InputError, match="characteristic"):
        betti_numbers(PROJECTIVE_PLANE, p)


def test_refusals_name_the_size():
    with pytest.raises(LimitError, match="at least 1,125,899,906,842,623 basis elements"):
        betti_numbers(MonomialIdeal([[int(i == j) for i in range(50)] for j in range(50)]))
    with pytest.raises(LimitError, match="more than the limit of 20;"):
        betti_table(MonomialIdeal(PROJECTIVE_PLANE), limit=20)
    with pytest.raises(LimitError, match="bits"):
        betti_numbers(PROJECTIVE_PLANE, 2**9689 - 1)


def test_no_slow_library_is_loaded():
    program = (
        "import sys; from tropmono.ideals import MonomialIdeal\n"
        f"MonomialIdeal({list(PROJECTIVE_PLANE.exponents)}).betti_table(2)\n"
        "print(sorted({'numba', 'sympy', 'networkx'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"


@given(ideals(widths=(1, 2, 3, 4, 6, 9), most=8, artinian=False))
def test_the_quick_bound_is_that_of_a_minimal_prime(ideal):
    least = Generators(ideal).least_rank()
    assert least <= sum(betti_numbers(ideal).values())
    assert least in ({2 ** len(p.exponents) - 1 for p in ideal.minimal_primes()} or {0})


def test_a_sample_refuses_only_what_is_far_past_the_limit(monkeypatch):
    monkeypatch.setattr(mapping_cones, "_COLONS_BEFORE_SAMPLING", 1)
    power = MonomialIdeal("w, x, y, z") ** 8
    total = sum(betti_numbers(power).values())  # Mapping cones resolve this ideal minimally.
    assert betti_table(power, limit=total).totals[0] == 165
    with pytest.raises(LimitError, match="an estimated") as refusal:
        betti_numbers(MonomialIdeal(power), limit=total // 20)
    estimate = int(str(refusal.value).split("estimated ")[1].split()[0].replace(",", ""))
    assert total // 2 < estimate < 2 * total


def test_a_table_needs_two_indices():
    with pytest.raises(InputError, match=r"table\[i, j\]"):
        betti_table(PROJECTIVE_PLANE)[1]
