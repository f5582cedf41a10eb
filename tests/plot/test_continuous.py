"""Linear and mixed fronts, and those under an ordering."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings

from tests.pareto.continuous_reference import dot, models
from tests.plot import artists
from tropmono import InputError, Problem, nondominated_set, plot
from tropmono.plot.fronts import front_scene

UNIT = np.eye(3, dtype=int)
CUBE = Problem(UNIT, [[-2, -1, -1], [-1, -1, -3]], [-4, -4], upper=3, integer=False)
FACES, EDGES = "nondominated faces", "nondominated edges"
each_sense = pytest.mark.parametrize("signs", list(product([1, -1], repeat=2)))


def senses(signs):
    return ["min" if sign > 0 else "max" for sign in signs]


def diet(signs=(1, 1), size=1, **options):
    goals = [[signs[0] * size, 0], [0, signs[1]]]
    rows = [[-2, -1], [-1, -3]]
    return Problem(goals, rows, [-4, -3], integer=False, sense=senses(signs), **options)


def switch(signs=(1, 1), **options):
    """The segment from (0, 4) to (4, 0), or else the point (1, 1)."""
    goals = np.array([[1, 1], [-1, -3]]) * np.array(signs)[:, None]
    options |= {"constants": [0, 4 * signs[1]], "upper": [4, 1], "integer": [False, True]}
    return Problem(goals, [[1, 4]], [4], sense=senses(signs), **options)


def notched():
    """The triangle with the sum 6, or else the point (1, 1, 1)."""
    goals, kinds = np.column_stack([UNIT, [1, 1, 1]]), [False] * 3 + [True]
    return Problem(goals, A_eq=[[1, 1, 1, 6]], b_eq=[6], upper=[6, 6, 6, 1], integer=kinds)


def layers(front):
    return {layer.name: layer for layer in front_scene(front, False).body.layers}


def shapes(front, name):
    found = layers(front)
    return {frozenset(path) for path in found[name].paths} if name in found else set()


@each_sense
@pytest.mark.parametrize("lower", [0, None])
def test_the_region_in_the_plane_is_that_of_the_facets(signs, lower):
    front = nondominated_set(diet(signs, lower=lower))
    ax = front.plot()
    for z in product(*(np.linspace(*ends, 13)[1:-1] + 0.0013 for ends in artists.limits(ax))):
        assert artists.covers(ax, "dominated", z) == all(dot(w, z) >= b for w, b in front.facets)
    assert artists.legend(ax) == ["dominated", EDGES, "vertices"]
    assert len(artists.artist(ax, EDGES).get_segments()) == 2


def test_unbounded_edges_end_at_the_frame():
    ax = nondominated_set(diet(lower=None)).plot()
    (_, right), (_, high) = artists.limits(ax)
    ends = sorted(map(tuple, np.vstack(artists.artist(ax, EDGES).get_segments())))
    expected = [((4 - high) / 2, high), (1.8, 0.4), (1.8, 0.4), (right, (3 - right) / 3)]
    assert np.allclose(ends, expected)


@settings(max_examples=60)
@given(models())
def test_faces_and_edges_are_those_of_the_definition(problem):
    front = nondominated_set(problem)
    if front.dimension != 3 or front.kind != "linear":
        return
    place = front_scene(front, False).place
    on = [(w, {z for z in front.points if dot(w, z) == b}) for w, b in front.facets]
    shared = [first & second for (_, first), (_, second) in combinations(on, 2)]
    assert shapes(front, FACES) == {frozenset(map(place, face)) for w, face in on if all(w)}
    assert shapes(front, EDGES) == {frozenset(map(place, e)) for e in shared if len(e) == 2}


def test_the_corners_of_a_face_follow_its_edges():
    front = nondominated_set(CUBE)
    faces = layers(front)[FACES].paths
    sides = {frozenset((path[k - 1], path[k])) for path in faces for k in range(len(path))}
    assert sorted(map(len, faces)) == [5, 5] and sides == shapes(front, EDGES)


def test_an_edge_on_no_nondominated_face():
    front = nondominated_set(Problem(UNIT, [[-1, -1, 0]], [-1], integer=False))
    assert shapes(front, EDGES) == {frozenset([(1, 0, 0), (0, 1, 0)])}
    assert FACES not in artists.legend(front.plot())


def test_unbounded_faces_stay_on_their_planes_and_in_the_frame():
    rows = [[-2, -1, -1], [-1, -3, -1], [-1, -1, -1]]
    front = nondominated_set(
        Problem(UNIT, rows, [-4, -4, -3], lower=[None, None, 0], integer=False)
    )
    low, high = np.transpose(artists.limits(front.plot()))
    faces = list(map(np.array, layers(front)[FACES].paths))
    planes = [(w, b) for face in faces for w, b in front.facets if np.allclose(face @ w, b)]
    assert front.directions and planes == [(w, b) for w, b in front.facets if all(w)]
    assert all((low <= face).all() and (face <= high).all() for face in faces)


@pytest.mark.parametrize("problem", [CUBE, diet()])
def test_a_partial_front_shows_only_what_is_proved(problem):
    whole = nondominated_set(problem)
    for count in range(1, len(whole)):
        front = nondominated_set(problem, max_points=count)
        assert front.plot().get_title() == "incomplete (point limit)"
        assert shapes(front, EDGES) <= shapes(whole, EDGES)
        assert all(any(f <= g for g in shapes(whole, FACES)) for f in shapes(front, FACES))
    assert layers(replace(whole, facets=(), status="time limit")) == {}


@each_sense
def test_pieces_in_the_plane(signs):
    front = nondominated_set(switch(signs))
    ax = front.plot()
    ends, point = (artists.artist(ax, x) for x in ("open ends of part 1", "points of part 2"))
    assert sorted(np.abs(ends.get_offsets()).tolist()) == [[1, 3], [3, 1]]
    assert (ends.get_facecolors() == 1).all()
    assert (ends.get_edgecolors()[0] != point.get_edgecolors()[0]).any()
    assert artists.legend(ax) == ["all zero", "x₂", "open end", "dominated"]
    for x, y in product(np.arange(-0.4, 4.4, 0.3), np.arange(-0.33, 4.4, 0.3)):
        dominated = min(x, y) > 1 or (min(x, y) > 0 and x + y > 4)
        assert artists.covers(ax, "dominated", (signs[0] * x, signs[1] * y)) == dominated


def test_open_edges_are_dashed_in_all_three_pictures():
    front = nondominated_set(notched())
    expected = set(map(frozenset, combinations([(4, 1, 1), (1, 4, 1), (1, 1, 4)], 2)))
    assert shapes(front, "open edges of part 1") == expected
    assert artists.artist(front.plot(), "open edges of part 1").get_linestyle()[0][1]
    figure = plot.interactive(front)
    assert next(figure.select_traces({"name": "open edges of part 1"})).line.dash == "dash"
    assert next(figure.select_traces({"name": "x₄"})).hovertext == ("(1, 1, 1)",)
    assert "dashed" in plot.tikz(front).split("open edges of part 1/.style")[1].split("\n")[0]


@pytest.mark.parametrize(("top", "keys"), [(2, ["all zero", "k = 1", "k = 2"]), (19, None)])
def test_each_integer_part_has_its_colour(top, keys):
    kinds = {"upper": [top, 1], "integer": [True, False], "variables": ["k", "x"]}
    front = nondominated_set(Problem([[2, 1], [-2, -1]], **kinds))
    colors = {layer.colors[0] for name, layer in layers(front).items() if "segments" in name}
    assert len(colors) == top + 1
    assert artists.legend(front.plot())[:-1] == (keys or ["20 integer parts, by colour"])


def test_names_stay_text():
    name = r"_$\bad{<b>%"
    front = nondominated_set(switch(variables=["x", name], names=[name, "y"]))
    ax = front.plot(labels={(1, 1): name})
    ax.figure.canvas.draw()
    assert name in artists.legend(ax) and artists.texts(ax)[1] == f"{name} = (1, 1)"
    assert r"\bad" not in plot.tikz(front)
    front = nondominated_set(notched())
    pieces = (replace(p, integers={name: p.integers["x4"]}) for p in front.pieces)
    assert "<b>" not in str(plot.interactive(replace(front, pieces=tuple(pieces))).data)


def test_a_long_integer_part_is_named_by_a_piece():
    front = nondominated_set(switch(variables=["x", "y"]))
    pieces = (
        replace(p, integers=dict.fromkeys("abcdefghijklmnopqrstuvw", p.integers["y"]))
        for p in front.pieces
    )
    assert artists.legend(replace(front, pieces=tuple(pieces)).plot())[1] == "as in pieces[1]"
    assert artists.texts(front.plot(labels="x")) == ["0", "0", "4"]


@pytest.mark.parametrize("size", [10**400, Fraction(1, 10**400)], ids=["huge", "tiny"])
def test_extreme_numbers_keep_the_shape(size):
    ax = nondominated_set(diet(size=size, literal=True)).plot()
    first, middle, last = (x for x, _ in artists.places(ax, "vertices"))
    assert (middle - first) / (last - first) == pytest.approx(0.6)


@pytest.mark.parametrize("d", [2, 3])
@pytest.mark.parametrize("integers", [0, 1])
@pytest.mark.parametrize("side", [-1, 1])
def test_no_point_and_one_point(d, integers, side):
    kinds = [j < integers for j in range(d)]
    front = nondominated_set(Problem(UNIT[:d, :d], [[1] * d], [side], upper=1, integer=kinds))
    ax = front.plot()
    assert (len(ax.texts), ax.get_title()) == ((1, "") if side > 0 else (0, "infeasible"))
    assert plot.tikz(front).count("label of") == 2 * len(front)


@pytest.mark.parametrize("draw", [plot.front, plot.tikz, plot.interactive])
def test_ranks_are_refused(draw):
    with pytest.raises(InputError, match="would bend the faces"):
        draw(nondominated_set(CUBE), ranks=True)


@each_sense
def test_the_region_under_an_ordering_is_that_of_its_cone(signs):
    front = nondominated_set(diet(signs), ordering=[[3, 1], [1, 5]])
    ax = front.plot()
    for z in product(*(np.linspace(*ends, 23)[1:-1] + 0.0013 for ends in artists.limits(ax))):
        assert artists.covers(ax, "dominated", z) == all(dot(w, z) >= b for w, b in front.facets)
    assert ax.get_title() == "under an ordering"


@pytest.mark.parametrize("d", [2, 3])
def test_points_under_an_ordering_have_no_staircase(d):
    front = nondominated_set(UNIT[:d, :d], ordering=UNIT[:d, :d] + 1)
    ax = front.plot()
    assert artists.legend(ax) == ["nondominated points"] and len(ax.collections) == 1
    assert not ax.patches and artists.points(ax, "nondominated points") == front.points


def test_representatives_leave_nothing_to_search():
    ax = nondominated_set(diet()).representatives(2).plot()
    assert artists.legend(ax) == ["enclosure of the true front", "dominated", "nondominated points"]
    assert artists.covers(ax, "enclosure of the true front", (0.9, 2.2))


def test_parallel_lines_are_called_vertices():
    front = nondominated_set(Problem(np.eye(4, dtype=int), [[-1] * 4], [-1], integer=False))
    assert front.plot().get_title() == "the lines are vertices"
