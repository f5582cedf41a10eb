"""The layers, labels and legend of a sketch in TikZ."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from tropmono.errors import LimitError
from tropmono.plot import placement
from tropmono.plot.latex import extent
from tropmono.plot.placement import PADDING, Array, Spot
from tropmono.plot.sketch import Area, Dots, Faces, Key, Label, Lattice, Layer, Lines, Path, Sketch
from tropmono.plot.style import FONT_SIZE, GREY, LEADER_WIDTH, SHEER, WHITE
from tropmono.plot.tex.paper import Paper, decimal
from tropmono.plot.tex.source import Source, font, points, side_words

_TRIANGLE = ("north", "south west", "south east")
_SHAPES = {"o": "circle", "s": "rectangle", "D": "rectangle, rotate=45"}
# In points: the width of a legend's symbol with its gap, the space after an entry, and a row.
_SYMBOL, _GAP, _ROW = 13, 12, 13
# A corner of a path takes about 45 words of pdfLaTeX's memory, and a marker ten times as many.
# TeX Live leaves a document with TikZ about 3 million words.
_MOST_LOAD, _DOT_LOAD = 45_000, 10
# Computer Modern is a light type, so lines are thinner and labels darker than in Matplotlib.
_THINNER, _INK_SHARE = 0.7, 75
_KEY = "right=8pt, inner sep=0pt, outer sep=0pt, text height=1.6ex, text depth=0.4ex"


def write_layers(source: Source, layers: Sequence[Layer], paper: Paper) -> None:
    """Write each layer as a part."""
    load = sum(
        len(layer.places) * _DOT_LOAD
        if isinstance(layer, Dots | Lattice)
        else sum(map(len, layer.paths))
        for layer in layers
    )
    if load > _MOST_LOAD:
        raise LimitError(
            "this picture has more parts than the memory of TeX is sure to hold; "
            "draw it with Matplotlib, and save that figure as PDF"
        )
    for layer in layers:
        if isinstance(layer, Dots | Lattice):
            _write_dots(source, layer, paper)
        elif layer.paths:
            source.part(layer.name)
            _write_shapes(source, layer, paper)


def _write_shapes(source: Source, layer: Area | Faces | Lines, paper: Paper) -> None:
    for color in dict.fromkeys(layer.colors):
        paths = [path for path, own in zip(layer.paths, layer.colors, strict=True) if own == color]
        start = rf"\path[{_shape_style(source, layer, color)}]"
        if isinstance(layer, Lines):
            words = [w for chain in _chains(paths) for w in _words(chain, paper)]
            source.wrapped([start, *words[:-1], f"{words[-1]};"])
        else:
            for path in paths:
                source.wrapped([start, *_words(path, paper), "-- cycle;"])


def _chains(segments: Sequence[Path]) -> list[Path]:
    """Segments, joined where one begins at the end of the last."""
    chains = [list(segments[0])]
    for start, *rest in segments[1:]:
        if start != chains[-1][-1]:
            chains.append([start])
        chains[-1] += rest
    return [*chains]


def _words(path: Path, paper: Paper) -> list[str]:
    """A long path may be broken at any corner, and a single segment stays together."""
    first, *rest = map(paper.coordinates, path)
    return [" -- ".join([first, *rest[:1]]), *(f"-- {corner}" for corner in rest[1:])]


def _shape_style(source: Source, layer: Area | Faces | Lines, color: str) -> str:
    name = f"{layer.name} {layer.variants.get(color, '')}"
    own, width = source.color(color), f"line width={points(_THINNER * layer.width)}"
    if isinstance(layer, Lines):
        return source.style(name, f"draw={own}", width, "dashed" * layer.dashed)
    if isinstance(layer, Faces) and layer.width:
        return source.style(name, f"fill={own}", f"draw={source.color(layer.rim or color)}", width)
    opacity = layer.opacity if isinstance(layer, Faces) else 1
    return source.style(name, f"fill={own}", f"fill opacity={opacity}" * (opacity < 1))


def _write_dots(source: Source, dots: Dots | Lattice, paper: Paper) -> None:
    if not dots.places:
        return
    source.part(dots.name.lstrip("⊆ "))
    flags = dots.hollow if isinstance(dots, Dots) else [False] * len(dots.places)
    for hollow in sorted(set(flags)):
        places = [place for place, flag in zip(dots.places, flags, strict=True) if flag == hollow]
        listed = f"{{{', '.join(map(paper.coordinates, places))}}}".split()
        node = rf"\node[{_dot_style(source, dots, hollow)}] at \point {{}};"
        source.wrapped([r"\foreach \point in", *listed, node])


def _dot_style(source: Source, dots: Dots | Lattice, hollow: bool) -> str:
    shape, color = ("o", dots.color) if isinstance(dots, Lattice) else dots.marker[:2]
    own, size = source.color(color), f"minimum size={points(round(0.8 * dots.diameter, 1))}"
    rim = f"line width={points(min(0.8, dots.diameter / 6))}"
    look = [_SHAPES.get(shape, ""), f"draw={own}", f"fill={own}", rim]
    if shape == "^":  # Without a library, TikZ has no triangular node.
        corners = (f"(path picture bounding box.{c})" for c in _TRIANGLE)
        look = [rf"path picture={{\fill[{own}] {' -- '.join(corners)} -- cycle;}}"]
    style = source.style(dots.name, *look, "inner sep=0pt", size)
    if hollow and isinstance(dots, Dots):
        return f"{style}, {source.style(dots.hollow_means, 'fill=white')}"
    return style


def write_labels(
    source: Source, sketch: Sketch, paper: Paper, frame: Array, blocked: Sequence[Array]
) -> None:
    """Write the labels that have room, and say how many have none."""
    labels = placement.thinned(sketch.labels)
    if not labels:
        return
    spots, size, missing = placement.arrange(
        labels,
        paper.project([label.place for label in labels]),
        lambda size: np.array([extent(label.text, size) for label in labels]),
        placement.room_in(sketch, paper.project, frame, blocked),
    )
    total = placement.wanted(sketch.labels)
    missing += total - placement.wanted(labels)
    source.part("labels" + f"; {missing} of {total} have no room and are left out" * bool(missing))
    if missing:
        placement.note_missing(missing, total, "pass a larger width")
    source.style("labels", font(size), f"inner sep={points(PADDING)}", "outer sep=0pt")
    for label, spot in zip(labels, spots, strict=True):
        if spot:
            source.line(_label_line(source, label, spot, paper, sketch))


def _label_line(source: Source, label: Label, spot: Spot, paper: Paper, sketch: Sketch) -> str:
    """No style has a parameter, since a # would break the picture inside a macro or a slide."""
    color, at = source.color(label.color), paper.coordinates(label.place)
    name = f"label of {label.kind or 'nodes'}"
    options = [source.style(name, "labels", f"text={color}!{_INK_SHARE}!black")]
    if spot.backing:
        sheer = f"fill opacity={SHEER}, text opacity=1" * sketch.backed
        options.append(source.style("backed", "fill=white", sheer, "rounded corners=2pt"))
        options += [f"fill={source.color(spot.backing)}"] * (spot.backing != WHITE)
    text, side, (x, y) = source.text(label.text), side_words(spot.side), spot.offset
    if not spot.leader:
        options += [f"{side}={decimal(max(abs(x), abs(y)), 1)}pt"] * bool(side)
        return rf"\node[{', '.join(options)}] at {at} {text};"
    width = f"line width={points(_THINNER * LEADER_WIDTH)}"
    if any(label.side):
        radius = max(layer.diameter for layer in sketch.layers if isinstance(layer, Dots)) / 2
        leader, dot = source.style("leader", width, f"shorten <={points(0.9 * radius)}"), ""
    else:
        leader, dot = source.style("leader to a cell", width), " circle[radius=0.4pt]"
    shift = f"+({round(math.degrees(math.atan2(y, x)))}:{round(math.hypot(x, y))}pt)"
    node = f"node[{', '.join([*options, side])}] {text}"
    return rf"\path[{leader}, draw={color}] {at}{dot} -- {shift} {node};"


def write_legend(source: Source, keys: Sequence[Key], width: float) -> None:
    """Write centred rows, each of at most a width in points, under all that is there."""
    if not keys:
        return
    source.part("the legend")
    source.line(r"\begin{scope}[shift={(current bounding box.south)}, x=1pt, y=1pt]")
    for number, row in enumerate(_rows(keys, width)):
        x, y = round((_GAP - sum(map(_length, row))) / 2) + _SYMBOL // 2, -_ROW * (number + 1)
        for key in row:
            text = f"node[{source.style('key', _KEY)}]"
            symbol = f"node[{_symbol_style(source, key)}] {{}}"
            source.line(rf"  \path ({x},{y}) {symbol} {text} {source.text(key.text)};")
            x += _length(key)
    source.line(r"\end{scope}")


def _length(key: Key) -> int:
    return _SYMBOL + math.ceil(0.92 * extent(key.text, FONT_SIZE)[0]) + _GAP


def _rows(keys: Sequence[Key], width: float) -> Iterator[Sequence[Key]]:
    """The fewest rows that fit, with about as many entries in each."""
    for each in (math.ceil(len(keys) / count) for count in range(1, len(keys) + 1)):
        rows = [keys[k : k + each] for k in range(0, len(keys), each)]
        if each == 1 or all(sum(map(_length, row)) - _GAP <= width for row in rows):
            yield from rows
            return


def _symbol_style(source: Source, key: Key) -> str:
    layer: Layer = key.layer
    if isinstance(layer, Dots):
        return f"{_dot_style(source, layer, key.hollow)}, minimum size=5pt"
    if isinstance(layer, Lattice):
        return _dot_style(source, layer, False)
    flat = ("inner sep=0pt", "minimum width=10pt")
    if isinstance(layer, Lines):
        symbol = source.style("key line", *flat)
    else:
        rim = f"draw={source.color(GREY.strong)}"
        symbol = source.style("key area", *flat, "minimum height=6pt", rim, "line width=0.3pt")
    return f"{_shape_style(source, layer, key.color)}, {symbol}"
