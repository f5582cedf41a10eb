"""Faces and edges against those of a heap of unit cubes."""

from collections import Counter
from itertools import product

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.path import Path

from tropmono.plot import geometry

SIZE = 5
UNIT = np.eye(3, dtype=int)


def corner_lists(d):
    return st.lists(st.tuples(*[st.integers(0, SIZE)] * d), max_size=9)


def directions(d):
    return st.tuples(*[st.sampled_from((1, -1))] * d)


def cubes(corners, d):
    cells = product(range(SIZE), repeat=d)
    return {c for c in cells if any(all(map(int.__lt__, c, corner)) for corner in corners)}


def outer_squares(corners):
    """Each as its axis and its lowest corner."""
    heap = cubes(corners, 3)
    neighbours = ((k, tuple((cube + UNIT[k]).tolist())) for cube in heap for k in range(3))
    return [(k, cell) for k, cell in neighbours if cell not in heap]


def unit_pieces(start, stop):
    return product(
        *(range(min(a, b), max(a, b) + (a == b)) for a, b in zip(start, stop, strict=True))
    )


def unit_segments(segments):
    return {
        (int(np.flatnonzero(np.subtract(*ends))[0]), piece)
        for ends in segments
        for piece in unit_pieces(*ends)
    }


def sides(axis, corner):
    u, v = {0, 1, 2} - {axis}
    shifted = [tuple((corner + UNIT[j]).tolist()) for j in (u, v)]
    return [(u, corner), (v, corner), (v, shifted[0]), (u, shifted[1])]


def turned(point, signs):
    return tuple(map(int.__mul__, point, signs))


@given(corner_lists(3), directions(3))
def test_faces_cover_each_outer_square_once(corners, signs):
    faces = geometry.faces([turned(c, signs) for c in corners], (0, 0, 0), signs)
    squares = [
        (axis, piece)
        for axis, start, stop in faces
        for piece in unit_pieces(turned(start, signs), turned(stop, signs))
    ]
    assert sorted(squares) == sorted(outer_squares(corners))
    assert len(faces) <= 6 * len(corners)


@given(corner_lists(3))
def test_creases_are_where_a_flat_piece_ends(corners):
    faces = geometry.faces(corners, (0, 0, 0), (1, 1, 1))
    counts = Counter((k, side) for k, corner in outer_squares(corners) for side in sides(k, corner))
    assert unit_segments(geometry.creases(faces)) == {s for (_, s), n in counts.items() if n == 1}
    assert unit_segments(geometry.lattice_lines(faces)) == {side for _, side in counts}


@given(corner_lists(2), directions(2))
def test_staircase_encloses_the_squares(corners, signs):
    steps = geometry.staircase([turned(c, signs) for c in corners], (0, 0))
    outline = Path([(0, 0), *steps])
    cells = product(range(SIZE), repeat=2)
    inside = {c for c in cells if outline.contains_point(np.add(c, 0.5) * signs)}
    assert inside == cubes(corners, 2)
