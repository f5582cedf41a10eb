import json
import pickle
import random
from collections import Counter
from itertools import combinations
from math import comb, inf

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.ideals.definitions import ideals, ideals_in
from tests.shared_data import DATA, needs_shared_data
from tropmono import MonomialIdeal
from tropmono.errors import InputError, LimitError
from tropmono.ideals import edge_ideal
from tropmono.ideals.resolutions import betti, graded
from tropmono.ideals.resolutions.linear_quotients import linear_quotients


@given(st.one_of(ideals, ideals_in(6, top=1, most=9), ideals_in(3, top=2, most=12)), st.data())
def test_all_is_read_from_the_multigraded_numbers(ideal, data):
    width = len(ideal.variables)
    ideal = MonomialIdeal(ideal, weights=data.draw(st.tuples(*[st.integers(1, 3)] * width)))
    expected = Counter()
    for (i, degree), number in ideal.betti_numbers().items():
        expected[i, int(np.dot(degree, ideal.weights))] += number
    assert dict(ideal.betti_table()) == expected
    for quotient in (False, True):
        table = ideal.betti_table(quotient=quotient)
        assert ideal.regularity(quotient) == table.regularity
        assert ideal.projective_dimension(quotient) == table.projective_dimension
    assert ideal.depth() == (width - table.projective_dimension if table else inf)
    assert ideal.is_cohen_macaulay() == (ideal.depth() >= ideal.dimension())


@pytest.mark.parametrize("seed", range(25))
def test_a_graph_has_linear_quotients_if_its_complement_is_chordal(seed):
    graph = nx.gnp_random_graph(8, 0.75, seed=seed)
    ideal = edge_ideal(graph)
    steps = linear_quotients(ideal.exponents)
    assert (steps is not None) == nx.is_chordal(nx.complement(graph)) == (ideal.regularity() == 2)
    for k, (generator, variables) in enumerate(steps or []):
        earlier = MonomialIdeal([g for g, _ in steps[:k]], ideal.variables)
        assert earlier.colon(generator) == MonomialIdeal(
            np.eye(8, dtype=int)[variables], ideal.variables
        )


def test_tables_with_too_many_multidegrees_to_list():
    star, complete = edge_ideal(nx.star_graph(40)), edge_ideal(nx.complete_graph(30))
    assert star.betti_table().totals == tuple(comb(40, i + 1) for i in range(40))
    assert complete.betti_table().totals == tuple((i + 1) * comb(30, i + 2) for i in range(29))
    assert (complete.depth(), complete.is_cohen_macaulay(), star.is_cohen_macaulay()) == (
        1,
        True,
        False,
    )
    pentagons = edge_ideal(nx.disjoint_union_all([nx.cycle_graph(5)] * 20))
    assert (pentagons.regularity(True), pentagons.depth()) == (40, 40)
    assert sum(pentagons.betti_table(quotient=True).totals) == 12**20
    powers = MonomialIdeal([[(i == j) << i for i in range(40)] for j in range(40)])
    assert powers.regularity(True) == 2**40 - 41
    with pytest.raises(LimitError, match="entries, more than the limit of 1,000"):
        powers.betti_table(limit=1000)


def test_the_characteristic_is_the_argument_or_that_of_the_ring():
    plane = MonomialIdeal("a*b*c, a*b*d, a*c*e, a*d*f, a*e*f, b*c*f, b*d*e, b*e*f, c*d*e, c*d*f")
    even = MonomialIdeal(plane, characteristic=2)
    assert (plane.depth(), even.depth(), plane.depth(2), even.depth(0)) == (3, 2, 2, 3)
    assert (plane.is_cohen_macaulay(), even.is_cohen_macaulay()) == (True, False)
    assert (plane.regularity(), even.regularity(), plane.regularity(characteristic=2)) == (3, 4, 4)
    with pytest.raises(InputError, match="characteristic"):
        MonomialIdeal("x").depth(4)
    with pytest.raises(InputError, match="quotient is True or False"):
        plane.regularity(2)
    with pytest.raises(LimitError, match="limit of 5;"):
        MonomialIdeal(plane).regularity(limit=5)


def agrees_with_its_numbers(ideal, choice):
    width = len(ideal.variables)
    for p in (0, 2):
        numbers = MonomialIdeal(ideal).betti_numbers(p, quotient=True)
        for weights in ([1] * width, choice.choices([1, 2, 5], k=width)):
            fresh = MonomialIdeal(ideal, weights=weights, characteristic=p)
            assert fresh.regularity(True) == max(np.dot(b, weights) - i for i, b in numbers)
            assert fresh.depth() == width - max(i for i, _ in numbers)
            assert fresh.is_cohen_macaulay() == (fresh.depth() == fresh.dimension())


@pytest.mark.parametrize("seed", range(30))
def test_edges_squares_and_covers_agree_with_the_numbers(seed, monkeypatch):
    monkeypatch.setattr(graded, "_FEW_COVERS", 0)
    choice = random.Random(seed)
    edges = edge_ideal(nx.gnm_random_graph(9, choice.randint(7, 22), seed=seed))
    squares = [f"{name}^2" for name in choice.sample(edges.variables, 2)]
    covers = edges.alexander_dual()
    some_covers = MonomialIdeal(list(covers.exponents)[1:])
    for ideal in (edges, edges + squares, covers, some_covers):
        agrees_with_its_numbers(ideal, choice)


@pytest.mark.parametrize("seed", range(30))
def test_the_dual_agrees_with_the_numbers(seed, monkeypatch):
    monkeypatch.setattr(
        graded, "_cheaper_dual", lambda part, *_: part.polarization().alexander_dual()
    )
    choice = random.Random(seed)
    rows = [choice.choices([0, 0, 0, 1, 1, 1 + seed % 2], k=7) for _ in range(8)]
    agrees_with_its_numbers(MonomialIdeal([row for row in rows if any(row)]), choice)


def test_a_graph_whose_complex_is_the_projective_plane():
    triangles = ["abc", "abd", "ace", "adf", "aef", "bcf", "bde", "bef", "cde", "cdf"]
    faces = sorted({frozenset(t) - {v} for t in triangles for v in "abcdef"}, key=sorted)
    faces += map(frozenset, "abcdef")
    apart = nx.Graph(
        (i, j) for i, f in enumerate(faces) for j, g in enumerate(faces) if f - g and g - f
    )
    ideal = edge_ideal(apart)
    assert [(ideal.regularity(characteristic=p), ideal.depth(p)) for p in (0, 2)] == [
        (3, 3),
        (4, 2),
    ]


def test_the_dual_answers_where_the_ideal_is_past_the_limit():
    triples = random.Random(0).sample(list(combinations(range(14), 3)), 200)
    ideal = MonomialIdeal([[int(j in s) for j in range(14)] for s in triples])
    table = MonomialIdeal(ideal).betti_table()
    assert ideal.regularity(limit=4000) == table.regularity
    assert ideal.projective_dimension(limit=4000) == table.projective_dimension
    with pytest.raises(LimitError):
        ideal.betti_numbers(limit=4000)


@pytest.mark.parametrize("n", [30, 40, 41])
def test_long_paths_and_cycles(n):
    path, cycle = edge_ideal(nx.path_graph(n)), edge_ideal(nx.cycle_graph(n))
    assert (path.regularity(True), path.depth()) == ((n + 1) // 3, (n + 2) // 3)
    assert (cycle.regularity(True), cycle.depth()) == ((n + 1) // 3, (n + 1) // 3)
    with pytest.raises(LimitError, match="steps, more than the limit of 50;"):
        cycle.depth(limit=50)


@needs_shared_data
def test_the_large_reference_ideals():
    for case in json.loads((DATA / "reference" / "structure.json").read_text())["large_regularity"]:
        ideal = MonomialIdeal(case["ideal"])
        assert {"regularity": ideal.regularity(), "depth": ideal.depth()} == case["values"]


def test_the_numbers_are_computed_once_and_kept_apart(monkeypatch):
    ideal, twin = MonomialIdeal("x^2*y, y^2*z, z^2*x"), MonomialIdeal("x^2*y, y^2*z, z^2*x")
    expected = twin.betti_numbers(), twin.betti_table(), twin.regularity()
    stored = pickle.dumps(ideal)
    ideal.betti_numbers().clear()
    monkeypatch.delattr(betti, "mapping_cone_levels")
    assert (ideal.betti_numbers(), ideal.betti_table(), ideal.regularity()) == expected
    assert pickle.dumps(ideal) == stored
    assert {ideal, pickle.loads(stored)} == {twin}


def test_the_numbers_of_the_quotient():
    assert MonomialIdeal("x*y").betti_numbers(quotient=True) == {(0, (0, 0)): 1, (1, (1, 1)): 1}
    assert MonomialIdeal([], "x").betti_numbers(quotient=True) == {(0, (0,)): 1}
    assert MonomialIdeal([(0,)]).betti_numbers(quotient=True) == {}
