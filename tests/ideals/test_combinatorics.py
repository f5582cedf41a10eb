from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy.abc import x, y

from tropmono import InputError, MonomialIdeal
from tropmono.ideals import (
    alexander_dual_complex,
    cover_ideal,
    edge_ideal,
    minimal_transversals,
    stanley_reisner_complex,
    stanley_reisner_ideal,
)

VERTICES = range(5)
SUBSETS = [frozenset(s) for size in range(6) for s in combinations(VERTICES, size)]
families = st.lists(st.sampled_from(SUBSETS), max_size=6)


def minimal(sets):
    return sorted(tuple(sorted(s)) for s in sets if not any(other < s for other in sets))


def maximal(sets):
    return sorted(tuple(sorted(s)) for s in sets if not any(other > s for other in sets))


def supports(ideal):
    return sorted(tuple(j for j, e in enumerate(row) if e) for row in ideal.exponents)


@given(families)
def test_hypergraphs(edges):
    expected = minimal([s for s in SUBSETS if all(s & edge for edge in edges)])
    assert minimal_transversals(edges) == expected
    assert supports(cover_ideal(edges, vertices=VERTICES)) == expected
    assert supports(edge_ideal(edges, vertices=VERTICES)) == minimal(set(edges))


@given(families)
def test_complexes(faces):
    nonfaces = [s for s in SUBSETS if not any(s <= face for face in faces)]
    ideal = stanley_reisner_ideal(faces, vertices=VERTICES)
    assert supports(ideal) == minimal(nonfaces)
    named = [tuple(f"x{v}" for v in facet) for facet in maximal(set(faces))]
    assert stanley_reisner_complex(ideal) == named
    dual = alexander_dual_complex(faces, vertices=VERTICES)
    assert dual == maximal([frozenset(VERTICES) - s for s in nonfaces])
    assert alexander_dual_complex(dual) == maximal(set(faces))
    assert stanley_reisner_ideal(dual) == ideal.alexander_dual()


def test_graphs():
    graph = nx.MultiDiGraph([("b", "a"), ("a", "b"), ("c", "c")])
    graph.add_node("z")
    assert edge_ideal(graph) == MonomialIdeal("a*b, c^2", "a b c z")
    assert edge_ideal(graph).variables == ("b", "a", "c", "z")
    assert cover_ideal(graph) == MonomialIdeal("a*c, b*c", "a b c z")
    assert stanley_reisner_ideal(nx.empty_graph(2)) == MonomialIdeal("x0*x1")
    assert edge_ideal(nx.Graph()) == MonomialIdeal([])


def test_names_of_vertices():
    assert edge_ideal([(10, 2)]).variables == ("x2", "x10")
    assert edge_ideal(nx.grid_2d_graph(1, 2)).variables == ("x_0_0", "x_0_1")
    assert edge_ideal([(x, y)]).generators == (x * y,)
    assert edge_ideal([("New York", "Rome")]).variables == ("x1", "x2")
    assert edge_ideal([(7, "x7")]).variables == ("x1", "x2")
    assert edge_ideal([(1, 2)], variables="u v").variables == ("u", "v")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: edge_ideal([1, 2]), "edge 1"),
        (lambda: edge_ideal({1: [2]}), "one edge after another"),
        (lambda: edge_ideal([[[1], 2]]), "hashable"),
        (lambda: edge_ideal([(1, 2)], vertices=[1]), "2, which is no vertex"),
        (lambda: edge_ideal([(1, 2)], vertices=[1, 2, 1]), "not distinct"),
        (lambda: stanley_reisner_complex(MonomialIdeal([x**2])), "not squarefree"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
