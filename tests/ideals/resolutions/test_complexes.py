import itertools
import pickle
import random
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given, settings

from tests.ideals.resolutions.definitions import (
    PROJECTIVE_PLANE,
    divides,
    ideals,
    inexact_degrees,
    is_complex,
    label_counts,
    lcm,
    multiples,
    random_ideal,
    subsets,
)
from tropmono.errors import InputError, LimitError
from tropmono.ideals import MonomialIdeal
from tropmono.ideals import resolutions as res
from tropmono.ideals.resolutions.cells import simplicial_layers

COMPLEXES = [res.taylor_complex, res.scarf_complex, res.hull_complex, res.planar_resolution]
MAXIMAL = MonomialIdeal("x, y, z")
few = settings(max_examples=25)


def strictly_divided(ideal, degree):
    return any(
        all(a < b or a == b == 0 for a, b in zip(g, degree, strict=True)) for g in ideal.exponents
    )


@given(ideals(most=5))
def test_lcm_lattice(ideal):
    elements = [(0,) * len(ideal.variables), *multiples(ideal)]
    order = nx.DiGraph(pair for pair in itertools.permutations(elements, 2) if divides(*pair))
    lattice = res.lcm_lattice(ideal)
    assert list(lattice) == elements
    assert set(lattice.edges) == set(nx.transitive_reduction(order).edges)


@given(ideals(most=15))
def test_buchberger_graph_and_genericity(ideal):
    pairs = list(itertools.combinations(ideal.exponents, 2))
    edges = {(a, b, lcm([a, b])) for a, b in pairs if not strictly_divided(ideal, lcm([a, b]))}
    assert set(res.buchberger_graph(ideal).edges(data="label")) == edges
    tied = [(a, b) for a, b in pairs if any(x == y > 0 for x, y in zip(a, b, strict=True))]
    assert res.is_generic(ideal, strongly=True) == (not tied)
    assert res.is_generic(ideal) == all(strictly_divided(ideal, lcm(pair)) for pair in tied)


@given(ideals(most=12))
def test_a_deformation_keeps_order_and_zeros(ideal):
    deformed = res.generic_deformation(ideal)
    assert res.is_generic(deformed, strongly=True)
    assert deformed == MonomialIdeal(list(deformed.exponents)) == res.generic_deformation(deformed)
    for j in range(len(ideal.variables)):
        column = [(a[j], b[j]) for a, b in zip(ideal.exponents, deformed.exponents, strict=True)]
        assert all((old == 0) == (new == 0) for old, new in column)
        assert all(a[1] < b[1] for a, b in itertools.permutations(column, 2) if a[0] < b[0])


@given(ideals(most=5))
def test_scarf_faces_have_an_lcm_of_their_own(ideal):
    label = {s: lcm(ideal.exponents[k] for k in s) for s in subsets(len(ideal.exponents))}
    count = Counter(label.values())
    cells = {cell.vertices: cell.label for cell in res.scarf_complex(ideal).cells()}
    assert cells == {face: degree for face, degree in label.items() if count[degree] == 1}


@few
@given(ideals(widths=(3, 4), most=6, degrees=(2, 3, 4), artinian=False))
def test_exactness_is_that_of_the_matrices(ideal):
    scarf = res.scarf_complex(ideal)
    assert scarf.inexact_degree() == next(iter(inexact_degrees(scarf)), None)
    assert scarf.is_minimal()
    assert scarf.is_exact() == (label_counts(scarf) == ideal.betti_numbers())


@pytest.mark.parametrize("seed", range(25))
def test_a_damaged_taylor_complex_fails_where_its_matrices_do(seed):
    choice = random.Random(seed)
    ideal = random_ideal(choice, 4, 5, 4)
    faces = subsets(len(ideal.exponents))
    hole = set(choice.choice([face for face in faces if len(face) > 1]))
    layers = simplicial_layers(face for face in faces if not hole <= set(face))
    damaged = res.CellComplex(ideal, "damaged complex", layers)
    assert damaged.inexact_degree() == next(iter(inexact_degrees(damaged)), None)


def test_exactness_depends_on_the_characteristic():
    # Each vertex has a variable for each triangle that misses it, so every proper restriction of
    # the projective plane is one of its simplices.
    triples = {s for s in subsets(6) if len(s) == 3}
    triangles = sorted(
        s for s in triples if tuple(int(v in s) for v in range(6)) not in PROJECTIVE_PLANE.exponents
    )
    ideal = MonomialIdeal([[int(v not in s) for s in triangles] for v in range(6)])
    scarf = res.scarf_complex(ideal)
    assert scarf.f_vector == (6, 15, 10)
    assert scarf.is_exact() and scarf.is_exact(3)
    assert scarf.inexact_degree(2) == (1,) * 10


@few
@given(ideals(widths=(2, 3, 4), most=5, artinian=False))
def test_the_matrices_of_resolutions(ideal):
    deformed = res.scarf_complex(ideal, deformed=True)
    for complex in (res.taylor_complex(ideal), res.hull_complex(ideal), deformed):
        assert is_complex(complex)
        assert inexact_degrees(complex) == []
        units = [x for m in complex.differentials()[1:] for x in m.values() if x.is_number]
        assert complex.is_minimal() == (not units)
        assert complex.is_minimal() == (label_counts(complex) == ideal.betti_numbers())


@given(ideals(most=12))
def test_hull_complexes_are_exact_and_hold_the_scarf_complex(ideal):
    hull, scarf = res.hull_complex(ideal), res.scarf_complex(ideal)
    assert hull.is_exact() and hull.is_exact(2)
    assert set(scarf.cells()) <= set(hull.cells())
    assert hull == scarf or not res.is_generic(ideal)


@few
@given(ideals(widths=(3, 4), most=9))
def test_a_generic_hull_complex_is_the_scarf_complex(ideal):
    generic = res.generic_deformation(ideal)
    assert res.hull_complex(generic).differentials() == res.scarf_complex(generic).differentials()


def test_the_hull_complex_of_the_permutations_is_the_permutohedron():
    hull = res.hull_complex(MonomialIdeal(list(itertools.permutations((1, 2, 3, 4)))))
    assert hull.f_vector == (24, 36, 14, 1)
    assert Counter(len(cell.vertices) for cell in hull.cells(2)) == {4: 6, 6: 8}
    assert is_complex(hull) and hull.is_exact() and hull.is_minimal()


def test_a_hull_complex_survives_shifts_and_scalings_of_any_size():
    cube = MAXIMAL**3
    huge = MonomialIdeal([[10**40 + 10**30 * e for e in g] for g in cube.exponents])
    faces = [[cell.vertices for cell in res.hull_complex(I).cells()] for I in (cube, huge)]
    assert faces[0] == faces[1]


@given(ideals(widths=(2, 3, 3, 3), most=30, degrees=(2, 3, 4, 6, 9, 10**20)))
@settings(max_examples=150)
def test_planar_resolutions_are_minimal_planar_maps(ideal):
    planar = res.planar_resolution(ideal)
    assert planar.is_exact() and planar.is_minimal()
    assert label_counts(planar) == ideal.betti_numbers()
    assert nx.is_planar(planar.face_poset().to_undirected())
    if len(ideal.variables) == 3 and ideal.dimension() == 0:
        assert sorted(cell.label for cell in planar.cells(2)) == ideal.cone().dual().generators
    for polygon in planar.cells(2):
        rim = nx.DiGraph(edge.vertices[::sign] for edge, sign in planar.boundary(polygon).items())
        assert nx.is_strongly_connected(rim) and len(rim.edges) == len(polygon.vertices)


@few
@given(ideals(widths=(3,), most=9, degrees=(3, 4)))
def test_the_matrices_of_planar_resolutions(ideal):
    planar = res.planar_resolution(ideal)
    assert is_complex(planar)
    assert inexact_degrees(planar) == []


def test_a_planar_resolution_counts_the_variables_that_vary():
    assert res.planar_resolution(MonomialIdeal("w*x, w*y, w*z")).f_vector == (3, 3, 1)
    with pytest.raises(InputError, match="this one has 4"):
        res.planar_resolution(MonomialIdeal("w, x, y, z"))


@pytest.mark.parametrize("build", COMPLEXES)
@pytest.mark.parametrize("names", [[], ["x", "y"]])
def test_the_zero_ideal_and_the_unit_ideal(build, names):
    for rows, f_vector in (([], ()), ([(0,) * len(names)], (1,))):
        ideal = MonomialIdeal(rows, names)
        complex = build(ideal)
        assert (complex.f_vector, complex.is_exact(), complex.is_minimal()) == (
            f_vector,
            True,
            True,
        )
        assert list(complex.differential(0)) == [1] * len(rows)
        assert res.is_generic(ideal) and res.generic_deformation(ideal) == ideal
        assert (len(res.lcm_lattice(ideal)), len(res.buchberger_graph(ideal))) == (1, len(rows))


def test_complexes_are_values():
    complexes = [build(MAXIMAL) for build in COMPLEXES]
    assert {*complexes, pickle.loads(pickle.dumps(complexes[0]))} == {complexes[0]}
    koszul = complexes[0]
    assert [koszul.differential(i).shape for i in range(5)] == [
        (1, 3),
        (3, 3),
        (3, 1),
        (1, 0),
        (0, 0),
    ]
    koszul.boundary(koszul.cells(2)[0]).clear()
    assert koszul.is_exact()
    with pytest.raises(InputError, match="cells"):
        koszul.boundary((0, 1))


@pytest.mark.parametrize("name", [name for name in res.__all__ if name.islower()])
def test_the_argument_must_be_an_ideal(name):
    with pytest.raises(InputError, match="expected a MonomialIdeal"):
        getattr(res, name)([(1, 0)])


@pytest.mark.parametrize(
    "build", [*COMPLEXES[:3], res.lcm_lattice, res.covector_decomposition, res.compare_with_hull]
)
def test_a_hopeless_request_is_refused_with_its_size(build):
    variables = MonomialIdeal([[int(i == j) for i in range(40)] for j in range(40)])
    with pytest.raises(LimitError, match=r"has at least [\d,]{7,} "):
        build(variables)


def test_limits_are_sharp():
    for build, size in ((res.hull_complex, 19), (res.taylor_complex, 63)):
        assert sum(build(MAXIMAL**2, limit=size).f_vector) == size
        with pytest.raises(LimitError, match=f"at least {size} cells"):
            build(MAXIMAL**2, limit=size - 1)
    with pytest.raises(LimitError, match="edges"):
        res.buchberger_graph(MAXIMAL, limit=2)
    with pytest.raises(LimitError, match=r"integers of \d+ bits"):
        res.hull_complex(MonomialIdeal([(10**9, 0), (1, 1), (0, 2)]))


def test_a_high_prime_refuses_the_hull_before_it_is_begun():
    edges = [[int(v in e) for v in range(40)] for e in itertools.combinations(range(40), 2)]
    with pytest.raises(LimitError, match=f"at least {2**39 - 1:,} cells"):
        res.hull_complex(MonomialIdeal(edges))
