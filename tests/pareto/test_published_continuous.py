"""Continuous fronts that others have computed. The largest are left to the benchmarks."""

from fractions import Fraction
from functools import cache

import numpy as np
import pytest

import tropmono as tm
from tests.shared_data import DATA, needs_shared_data

pytestmark = needs_shared_data
HERE = DATA / "continuous"


@cache
def front_of(name):
    path = HERE / (name if name.endswith(".vlp") else f"{name}.lp")
    front = tm.nondominated_set(tm.read_problem(path, literal=name == "energy24"))
    assert front.complete and front.exact
    return front


def words(name):
    lines = (HERE / name).read_text().splitlines()
    return [line.split() for line in lines if line.strip() and line[0] != "#"]


def rows(lines):
    return sorted(tuple(map(Fraction, line)) for line in lines)


@pytest.mark.parametrize("name", ["diet3", "diet3mid"])
def test_vertices(name):
    assert front_of(name).points == rows(words(f"{name}.vertices"))


def test_facets():
    assert [(*w, b) for w, b in front_of("diet3").facets] == rows(words("diet3.facets"))


@pytest.mark.parametrize("name", ["10-12-844-a", "10-12-857-a"])
def test_ten_objectives(name):
    front, lines = front_of(f"{name}.vlp"), words(f"{name}.res")
    vertices, facets = (rows(line[1:] for line in lines if line[0] == key) for key in "VF")
    assert front.points == vertices
    # Some of the published facets are rounded to 14 digits.
    ours, theirs = np.array([(*w, -b) for w, b in front.facets], float), np.array(facets, float)
    ours, theirs = (x / x[:, :-1].sum(axis=1, keepdims=True) for x in (ours, theirs))
    matches = np.array([abs(ours - facet).max(axis=1) < 1e-11 for facet in theirs])
    assert {*matches.sum(axis=0), *matches.sum(axis=1)} == {1}


def test_the_examples_of_bensolve():
    front = front_of("ex01.vlp")
    assert (front.points, front.directions) == ([(-6, 6), (0, 4)], ((-1, 1),))
    assert front_of("ex02.vlp").status == "infeasible"
    with pytest.raises(tm.pareto.UnboundedError, match="no vertex"):
        front_of("ex03.vlp")
    with pytest.raises(tm.pareto.UnboundedError, match="no outcome is nondominated"):
        front_of("ex04.vlp")
    assert len(front_of("ex10.vlp")) == 1368


@pytest.mark.parametrize("name", ["bomip1", "bomip2", "bomip6", "bomip11", "energy24"])
def test_segments(name):
    ends = [(*piece.corners[0], *piece.corners[-1]) for piece in front_of(name).pieces]
    assert sorted(ends) == rows(words(f"{name}.exact"))


@pytest.mark.parametrize("name", ["bomip1", "bomip2", "bomip6", "bomip11", "energy24", "facility3"])
def test_probes(name):
    front = front_of(name)
    for *caps, least in words(f"{name}.probes"):
        if least == "inf":
            assert not front.covers([*caps, 10**9])
        else:  # The probes come from a solver in floats.
            margin = (1 + abs(Fraction(least))) / 10**6
            assert front.covers([*caps, Fraction(least) + margin])
            assert not front.covers([*caps, Fraction(least) - margin])


def test_ties_and_lone_points():
    corners = [piece.corners for piece in front_of("ties").pieces]
    assert corners == [((k, -k), (k + 1, -k - 1)) for k in range(13)]
    corners = [piece.corners for piece in front_of("points").pieces]
    assert corners == [((0, 0),), ((3, -2), (4, -5)), ((9, -6),), ((12, -8),)]
    assert not any(p.open_corners for name in ("ties", "points") for p in front_of(name).pieces)


def test_supported_points():
    front = tm.pareto.supported(tm.read_problem(DATA / "models" / "AP_p-3_n-30_ins-1.lp"))
    assert front.points == rows(words("assignment30.supported"))
