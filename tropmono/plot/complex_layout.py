"""Places in the plane for the vertices of a labelled cell complex."""

import math

import numpy as np
from numpy.typing import NDArray

from tropmono.ideals import MonomialIdeal
from tropmono.ideals.resolutions import Cell, CellComplex, planar_resolution
from tropmono.plot.placement import cross
from tropmono.plot.scene import require_drawable

# Where the three axes point when one looks along (1, 1, 1).
AXES = np.array([(-math.sqrt(3) / 2, -0.5), (math.sqrt(3) / 2, -0.5), (0, 1)])
_ROUNDS = 4
_MOST_VERTICES = 400
# A graph with more edges has crossings from any start, so one start will do.
_STARTS, _MOST_EDGES_TO_UNTANGLE = 12, 60


def layout(complex: CellComplex) -> NDArray[np.float64]:
    """A place for each vertex; in three variables, with no crossing in a planar map."""
    columns = [c for c in zip(*complex.ideal.exponents, strict=True) if min(c) < max(c)]
    count = len(complex.ideal.exponents)
    require_drawable(count, "vertices", _MOST_VERTICES)
    if count < 2:
        return np.zeros((count, 2))
    if len(columns) > 3:
        return _spring_layout(count, [edge.vertices for edge in complex.cells(1)])
    ranks = np.zeros((count, 3), int)
    for j, column in enumerate(columns):
        ranks[:, j] = np.unique(np.array(column, object), return_inverse=True)[1]
    is_map = complex.dimension < 3 and complex.is_exact()
    return _tutte_layout(complex if is_map else planar_resolution(complex.ideal), ranks)


def graph_layout(ideal: MonomialIdeal, edges: list[tuple[int, ...]]) -> NDArray[np.float64]:
    """The places in the planar map if that has all these edges, and else places on a circle.

    Either way no edge runs through a third generator.
    """
    if len(ideal.variables) <= 3:
        planar = planar_resolution(ideal)
        if {edge.vertices for edge in planar.cells(1)} >= set(edges):
            return layout(planar)
    angles = np.linspace(0, 2 * np.pi, len(ideal.exponents), endpoint=False)
    return np.column_stack([np.sin(angles), np.cos(angles)])


def cycle(complex: CellComplex, polygon: Cell) -> list[int]:
    """The vertices of a polygon in the order of its boundary."""
    arrows = (edge.vertices[::sign] for edge, sign in complex.boundary(polygon).items())
    following = {arrow[0]: arrow[1] for arrow in arrows}
    vertices = [polygon.vertices[0]]
    while len(vertices) < len(following):
        vertices.append(following[vertices[-1]])
    return vertices


def _spring_layout(count: int, edges: list[tuple[int, ...]]) -> NDArray[np.float64]:
    """A balance of springs. One start can leave even a square twisted, so the best is taken."""
    import networkx as nx

    graph = nx.empty_graph(count)
    graph.add_edges_from(edges)
    layouts = (np.array(list(nx.spring_layout(graph, seed=k).values())) for k in range(_STARTS))
    if not 1 < len(edges) <= _MOST_EDGES_TO_UNTANGLE:
        return next(layouts)

    def crossings(places: NDArray[np.float64]) -> int:
        segments = places[np.array(edges)].reshape(-1, 4)
        return int(cross(segments[:, None], segments).sum())

    return min(layouts, key=crossings)


def _tutte_layout(complex: CellComplex, ranks: NDArray[np.int64]) -> NDArray[np.float64]:
    """The balance of springs in a triangle. Any positive strengths give a planar drawing."""
    pins, ties = _pins(ranks), _corner_ties(ranks)
    cells = [list(edge.vertices) for edge in complex.cells(1)]
    cells += [cycle(complex, polygon) for polygon in complex.cells(2)]
    strengths = np.ones(len(cells))
    for _ in range(_ROUNDS):
        springs, pull = np.diag(ties.sum(axis=1)), ties @ AXES
        for vertices, strength in zip(cells, strengths, strict=True):
            springs[np.ix_(vertices, vertices)] -= strength / len(vertices)
            springs[vertices, vertices] += strength
        for k, place in pins.items():
            springs[k], pull[k] = np.arange(len(ranks)) == k, place
        places = np.linalg.solve(springs, pull)
        # Large cells pull harder in the next round, which makes room for the small ones.
        sizes = np.array([_size(places[vertices]) for vertices in cells])
        strengths *= np.clip(sizes / sizes.mean(), 0.5, 2) ** 0.7
    return places


def _size(corners: NDArray[np.float64]) -> float:
    """The root of a polygon's area, or a comparable share of an edge's length."""
    if len(corners) == 2:
        return math.dist(*corners) / 3
    x, y = corners.T
    return math.sqrt(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2)


def _corner_ties(ranks: NDArray[np.int64]) -> NDArray[np.float64]:
    """The edges that high powers of the variables would have: 1 at (generator, variable)."""
    ties = np.zeros(ranks.shape)
    for j in range(3):
        others = np.delete(ranks, j, axis=1)
        ties[:, j] = [(others <= row).all(axis=1).sum() == 1 for row in others]
    return ties


def _pins(ranks: NDArray[np.int64]) -> dict[int, NDArray[np.float64]]:
    """The generators that are lowest in a variable, spread along the side opposite its corner."""
    pins = {}
    for j in range(3):
        start, end = (j + 1) % 3, (j + 2) % 3
        side = sorted(np.flatnonzero(ranks[:, j] == 0).tolist(), key=lambda k: ranks[k, end])
        free_start, free_end = int(ranks[side[0], end] > 0), int(ranks[side[-1], start] > 0)
        for step, k in enumerate(side, free_start):
            share = step / (len(side) - 1 + free_start + free_end)
            pins[k] = AXES[start] * (1 - share) + AXES[end] * share
    return pins
