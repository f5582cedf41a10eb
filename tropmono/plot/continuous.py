"""The faces of a linear front and the pieces of a mixed one, as the layers of a sketch."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import Any

import numpy as np

from tropmono.arrays.values import Point
from tropmono.pareto import Front, Piece
from tropmono.pareto.continuous.program import whole
from tropmono.pareto.continuous.run import cone_rays
from tropmono.pareto.parts import mirrored
from tropmono.plot.geometry import clipped
from tropmono.plot.lettering import joined, name_text, number_text
from tropmono.plot.scene import Scene
from tropmono.plot.sketch import Area, Dots, Faces, Key, Lines, Path, Sketch, lines
from tropmono.plot.style import FAINT, GREEN, GREY, INK, Marker, line_width, nth_color, tint
from tropmono.polyhedra.hull import incidences, unit_vectors

_FAR = 10**9  # In sides of the frame: where a point stands for a direction.
_MOST_KEYS, _LONGEST_KEY, _MOST_LETTERS = 12, 64, 400  # Of a legend.
_LIGHT, _LIGHT_STEP = (30, 55, 80), 4  # In percent of white, for a face across each axis.


def linear_sketch(front: Front, scene: Scene, ends: Sequence[Point]) -> Sketch:
    """The faces of a polyhedron that its known facets prove, within the ends of the axes."""
    order = list(map(whole, front.ordering or unit_vectors(front.dimension)))
    cone = [mirrored(ray[:-1], front.senses) for ray in cone_rays(order)]
    generators = [(*z, 1) for z in front.points] + [(*r, 0) for r in (*front.directions, *cone)]
    worse = set(range(len(generators) - len(cone), len(generators)))
    facets = list(incidences([(*w, -b) for w, b in front.facets], list(map(whole, generators))))

    def paths(faces: Sequence[Sequence[int]], size: int, dominated: bool) -> list[Path]:
        chosen = (f for f in faces if len(f) >= size and worse.isdisjoint(f) != dominated)
        outlines = (_outline([generators[k] for k in face], ends) for face in chosen)
        return [list(map(scene.place, outline)) for outline in outlines if len(outline) >= size]

    if front.dimension == 2:
        region = paths([range(len(generators))] * front.complete, 3, True)
        area = Area("dominated", region, [GREEN.pale] * len(region))
        steps = lines("nondominated edges", paths(facets, 2, False), GREEN.strong, 2)
        rest = lines("border", paths(facets, 2, True), INK, 0.7)
        return Sketch([x for x in (area, rest, steps) if x.paths], keys=_key(area) + _key(steps))
    edges, width = list(_edges(facets, len(front))), max(0.25, line_width(len(front)))
    faces = _shaded("nondominated faces", paths(facets, 3, False), GREEN.strong, scene)
    strong = lines("nondominated edges", paths(edges, 2, False), INK, width)
    if front.ordering:  # Only then can one face hide another, so no solid is drawn.
        faces, facets, edges = replace(faces, width=0, opacity=0.7), [], []
    walls = _shaded("dominated", paths(facets, 3, True), FAINT, scene)
    faint = lines("dominated edges", paths(edges, 2, True), FAINT, 0.6 * width, faint=True)
    keys = _key(faces) + _key(strong) + _key(walls)
    return Sketch([x for x in (walls, faces, faint, strong) if x.paths], keys=keys)


def _key(layer: Area | Faces | Lines | Dots, text: str = "") -> list[Key]:
    """The entry in the legend, unless the layer is empty."""
    colors = [""] if isinstance(layer, Dots) else sorted(layer.colors)
    return [Key(text or layer.name, layer, colors[len(colors) // 2])] if colors else []


def _edges(facets: Sequence[list[int]], vertices: int) -> Iterator[tuple[int, int]]:
    """In space, a vertex and a later generator that share two facets."""
    through = defaultdict(list)
    for facet in facets:
        for k in facet:
            through[k].append(facet)
    for i in range(vertices):
        yield from ((i, k) for k, n in Counter(chain(*through[i])).items() if k > i and n > 1)


def _outline(generators: Sequence[Any], ends: Sequence[Point]) -> list[Point]:
    """The corners, in cyclic order, of what the frame leaves of an edge or a polygon."""
    corners, sides = [g[:-1] for g in generators if g[-1]], [high - low for low, high in ends]
    rays = [g[:-1] for g in generators if not g[-1] and corners]
    for ray in rays:
        step = _FAR / max(abs(x) / side for x, side in zip(ray, sides, strict=True))
        corners.append(tuple(a + step * x for a, x in zip(corners[0], ray, strict=True)))
    if len(corners) > 2:
        moves = ((np.array(corners, object) - corners[0]) / sides).astype(float)
        near = moves / np.maximum(1, np.abs(moves).max(axis=1, keepdims=True))
        middle = near.mean(axis=0)
        plane = np.linalg.svd(near - middle, full_matrices=False)[2][:2]
        corners = [corners[k] for k in np.argsort(np.arctan2(*plane @ (moves - middle).T))]
    for j, (low, high) in enumerate(ends if rays else ()):
        corners = clipped(corners, [z[j] - low for z in corners])
        corners = clipped(corners, [high - z[j] for z in corners])
    return corners


def _shaded(name: str, paths: Sequence[Path], color: str, scene: Scene) -> Faces:
    """Polygons in space, each the lighter the more it faces upwards."""
    sides, percents = [scale.high - scale.low for scale in scene.scales], []
    for path in paths:
        spokes = np.subtract(path, path[0]) / sides
        normal = np.abs(np.cross(spokes[:-1], spokes[1:]).sum(axis=0)) + 1e-30
        percents.append(_LIGHT_STEP * round(normal @ _LIGHT / normal.sum() / _LIGHT_STEP))
    colors = [tint(color, percent / 100) for percent in percents]
    variants = {shade: f"tint {percent}" for shade, percent in zip(colors, percents, strict=True)}
    return Faces(name, paths, colors, 0.3, variants)


def mixed_sketch(front: Front, scene: Scene) -> Sketch:
    """The pieces in the colours of their integer parts, over what they dominate in the plane."""
    parts: dict[tuple[int, ...], list[Piece]] = {}
    for piece in front.pieces:
        parts.setdefault(tuple(piece.integers.values()), []).append(piece)
    groups = [_part(pieces, k, scene) for k, pieces in enumerate(parts.values())]
    layers = sorted(chain(*groups), key=lambda layer: (Faces, Lines, Dots).index(type(layer)))
    keys = _key(groups[0][0], f"{len(parts):,} integer parts, by colour")
    if len(parts) <= _MOST_KEYS:
        room = min(_LONGEST_KEY, _MOST_LETTERS // len(parts))
        names = [_part_name(pieces[0], front, room) for pieces in parts.values()]
        keys = [_key(group[0], name)[0] for group, name in zip(groups, names, strict=True)]
    if any(piece.open_corners for piece in front.pieces):
        keys.append(Key("open end", Dots("end", [], [], Marker("o", INK), 1, "open"), hollow=True))
    if any(piece.open_edges for piece in front.pieces):
        keys.append(Key("open edge", Lines("open edge", [], [], 1, dashed=True), INK))
    areas = [_dominated(front.pieces, scene)] if front.dimension == 2 and front.complete else []
    return Sketch([*areas, *layers], keys=[*keys, *chain(*map(_key, areas))])


def _part(pieces: Sequence[Piece], k: int, scene: Scene) -> list[Faces | Lines | Dots]:
    paths = [list(map(scene.place, piece.corners)) for piece in pieces]
    closed, dashed, ends = list[Path](), list[Path](), {}
    for piece, path in zip(pieces, paths, strict=True):
        ends.update({place: i in piece.open_corners for i, place in enumerate(path)})
        for i, edge in enumerate(pairwise([*path, path[0]]) if len(path) > 2 else ()):
            (dashed if i in piece.open_edges else closed).append(edge)
    name, color, count = f"of part {k + 1}", nth_color(k), scene.count()
    width, alone = max(0.4, line_width(count)), [path[0] for path in paths if len(path) == 1]
    layers: list[Faces | Lines | Dots] = [
        _shaded(f"polygons {name}", [path for path in paths if len(path) > 2], color, scene),
        lines(f"segments {name}", [path for path in paths if len(path) == 2], color, 2),
        lines(f"edges {name}", closed, color, width),
        replace(lines(f"open edges {name}", dashed, color, width), dashed=True),
        Dots(f"points {name}", alone, [False] * len(alone), Marker("o", color), min(count, 60)),
    ]
    for kind, hollow, size, most in ("corners", False, 0.6, count), ("open ends", True, 0.75, 100):
        places = [place for place, is_open in ends.items() if is_open == hollow]
        crowd, marker = min(count, most), Marker("o", color, size)
        layers.append(Dots(f"{kind} {name}", places, [hollow] * len(places), marker, crowd, "open"))
    return [x for x in layers if (x.places if isinstance(x, Dots) else x.paths)]


def _part_name(piece: Piece, front: Front, room: int) -> str:
    """The integers that are not zero, with their values unless all are binary."""
    binary = all(x in (0, 1) for other in front.pieces for x in other.integers.values())
    words = [(", ", name_text(x), " = ", number_text(n)) for x, n in piece.integers.items() if n]
    name = joined(*[t for word in words for t in word[: 2 if binary else 4]][1:]) or "all zero"
    return name if len(name) <= room else f"as in pieces[{front.pieces.index(piece)}]"


def _dominated(pieces: Sequence[Piece], scene: Scene) -> Area:
    """A step leads from each piece to the next."""
    (right, top), sign = scene.corner(scene.solid.signs), scene.solid.signs[0]
    outline, height = [scene.corner(scene.solid.signs)], top
    for piece in sorted(pieces, key=lambda piece: sorted(sign * z[0] for z in piece.corners)):
        path = list(map(scene.place, piece.corners[::sign]))
        outline += [(path[0][0], height), *path]
        height = path[-1][1]
    return Area("dominated", [[*outline, (right, height)]], [GREY.pale])
