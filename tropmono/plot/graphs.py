"""Graphs in layers: Hasse diagrams, and the vertex-facet incidence graph in two columns."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from statistics import fmean
from typing import TYPE_CHECKING, Any, TypeAlias

from tropmono._runtime.messages import shown
from tropmono.arrays.values import is_finite, is_plain
from tropmono.cones import MonomialCone, TorusCell
from tropmono.errors import InputError, LimitError
from tropmono.explore.incidence.posets import NAMES, face_poset
from tropmono.ideals import MonomialIdeal
from tropmono.plot import canvas
from tropmono.plot.geometry import Place
from tropmono.plot.lettering import (
    coordinate_names,
    coordinates_text,
    covector_text,
    joined,
    monomial_text,
    name_text,
    node_variables,
    number_text,
    shortened,
)
from tropmono.plot.painting import paint
from tropmono.plot.scene import MOST_POINTS, is_labelled, require_drawable
from tropmono.plot.sketch import Dots, Key, Label, Sketch, lines
from tropmono.plot.style import (
    APEX,
    BLUE,
    FAINT,
    FONT_SIZE,
    GENERATOR,
    GREEN,
    GREY,
    INK,
    RED,
    TRIVIAL,
    Marker,
    line_width,
)
from tropmono.theorems.trial import has_few_apices

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.axes import Axes

    from tropmono.explore.incidence.facets import Graph

Poset: TypeAlias = "nx.DiGraph[Any]"

_MARKERS = {
    "scarf": Marker("o", GREEN.strong),
    "cp": Marker("s", BLUE.strong),
    "max-min": Marker("^", RED.strong, 1.25),
    "vertex-facet": Marker("D", INK),
    "max-lattice": Marker("o", FAINT, 0.7),
}
_KINDS = {
    "point": (GENERATOR, "generators"),
    "ray": (TRIVIAL, "rays"),
    "facet": (APEX, "facets, by apex"),
    "far": (Marker("s", GREY.strong, APEX.size), "far facet"),
}
_MOST_LABELLED_ROWS, _MOST_SPACED_ROWS = 40, 100
_MOST_ELEMENTS = 5000
# In inches: the largest figure, and the width of a character.
_WIDEST, _TALLEST, _LETTER = 14, 10, 0.62 * FONT_SIZE / 72
_SWEEPS = 6


def hasse_diagram(
    poset: "MonomialCone | MonomialIdeal | Poset",
    ax: "Axes | None" = None,
    *,
    labels: bool | None = None,
    legend: bool = True,
) -> "Axes":
    """Draw a poset with each element above those that it covers.

    An element of a face poset has the marker of the smallest of the five that holds it. The key
    gives their sizes, and each is made of its own markers and those before it.

    Parameters
    ----------
    poset : MonomialCone, MonomialIdeal or networkx.DiGraph
        A cone or an ideal stands for its ``explore.face_poset``. A graph has an edge from each
        element to those that cover it, and a node may bring its own text as ``label``.
    ax, legend
        As for ``plot.cone``.
    labels : bool, optional
        By default the elements are labelled if the widest row has room for that. If all
        coordinates have one character, (1, 2, ∞) is written 12∞. An lcm lattice has monomials.

    Examples
    --------
    >>> ax = hasse_diagram(MonomialCone([(3, 1)]))
    >>> sorted(text.get_text() for text in ax.texts)
    ['31', '3∞', '∞1', '∞∞']
    """
    sketch, count, size = poset_sketch(poset, labels)
    ax = canvas.axes_for(ax, 2, size)
    ax.set(xlim=(0, 1), ylim=(-0.4, count - 0.6))
    ax.set_axis_off()
    return paint(ax, sketch, legend)


def poset_sketch(
    poset: "MonomialCone | MonomialIdeal | Poset", labels: bool | None
) -> tuple[Sketch, int, tuple[float, float]]:
    """Rows at y = 0, 1, ... with x from 0 to 1; their number; and a size in inches for them."""
    if isinstance(poset, MonomialCone | MonomialIdeal):
        try:
            poset = face_poset(poset, limit=_MOST_ELEMENTS)
        except LimitError:
            raise LimitError(
                f"the max-lattice has over {_MOST_ELEMENTS:,} elements, which are too many to "
                'draw; explore.face_poset(cone, "vertex-facet") is smaller'
            ) from None
    rows = _rows(poset)
    texts = _texts(poset)
    letters = max((len(row) * (4 + max(len(texts[v]) for v in row)) for row in rows), default=0)
    labelled = is_labelled(labels, letters, int(_WIDEST / _LETTER))
    needed = letters * _LETTER if labelled else 0.2 * max(map(len, rows), default=0)
    width = min(_WIDEST, max(5.4, needed + 0.5))
    height = min(_TALLEST, 1 + len(rows) * max(0.6, width / 14))
    places, segments = _layout(rows, poset.edges(), 0.3)
    dots = list(_dots(poset, places))
    covers = lines("covers", segments, FAINT, 0.7 * line_width(len(poset) // 4), faint=True)
    tags = [Label(places[v], texts[v], INK, (1, 0)) for v in poset if labelled]
    keys = [Key(one.name, one) for one in dots if one.name != "elements"]
    return Sketch([covers, *dots], tags, keys, backed=True), max(1, len(rows)), (width, height)


def _rows(poset: Poset) -> list[list[Hashable]]:
    """The elements by the length of the longest chain below them."""
    import networkx as nx

    if not isinstance(poset, nx.DiGraph):
        raise InputError(
            f"expected a MonomialCone, a MonomialIdeal or a networkx.DiGraph, not {shown(poset)}"
        )
    require_drawable(len(poset), "elements", _MOST_ELEMENTS)
    if not nx.is_directed_acyclic_graph(poset):
        raise InputError(f"this is no poset: {shown(nx.find_cycle(poset)[0][0])} is on a cycle")
    return list(nx.topological_generations(poset))


def _layout(
    elements: Sequence[Sequence[Hashable]], edges: Iterable[Any], margin: float
) -> tuple[dict[Hashable, Place], list[tuple[Place, Place]]]:
    """The places, and the edges in pieces. Rows are sorted by the mean place of the neighbours.

    An edge that skips a row has a place of its own there, so that it passes through no element.
    """
    rows = [list(row) for row in elements]
    height = {v: y for y, row in enumerate(rows) for v in row}
    pieces: list[tuple[Hashable, Hashable]] = []
    for u, v in edges:
        bends = [object() for _ in range(height[u] + 1, height[v])]
        for y, bend in enumerate(bends, height[u] + 1):
            rows[y].append(bend)
        pieces += pairwise([u, *bends, v])
    below, above = defaultdict(list), defaultdict(list)
    for u, v in pieces:
        above[u].append(v)
        below[v].append(u)
    across = {v: x for row in rows for v, x in _spread(row, height, margin).items()}
    for sweep, neighbours in [(rows[::-1], above), (rows, below)] * _SWEEPS:
        for row in sweep:
            row.sort(key=lambda v: fmean([across[u] for u in neighbours[v] or [v]]))
            across.update(_spread(row, height, margin))
    places: dict[Hashable, Place] = {v: (across[v], y) for y, row in enumerate(rows) for v in row}
    return places, [(places[u], places[v]) for u, v in pieces]


def _spread(
    row: Sequence[Hashable], elements: Container[Hashable], margin: float
) -> dict[Hashable, float]:
    """Places from 0 to 1. The bend of an edge takes less room than an element."""
    widths = [1 if v in elements else 0.3 for v in row]
    total = sum(widths) + 2 * margin
    ends = zip(row, widths, accumulate(widths), strict=True)
    return {v: (margin + end - width / 2) / total for v, width, end in ends}


def _dots(poset: Poset, places: Mapping[Hashable, Place]) -> Iterator[Dots]:
    """The markers of each face poset up to the one that is drawn; of another poset, one kind."""

    def dots(name: str, nodes: Sequence[Hashable], marker: Marker) -> Dots:
        return Dots(name, [places[v] for v in nodes], [False] * len(nodes), marker, len(poset) // 3)

    kinds = dict(poset.nodes(data="kind"))
    if not kinds or not all(isinstance(kind, str) and kind in NAMES for kind in kinds.values()):
        yield dots("elements", list(poset), _MARKERS["scarf"])
        return
    size = 0
    for kind, name in NAMES.items():
        nodes = [v for v in poset if kinds[v] == kind]
        size += len(nodes)
        yield dots(f"{'⊆ ' * (kind != 'scarf')}{name} ({size:,})", nodes, _MARKERS[kind])
        if size == len(poset) and kind == poset.graph.get("kind", kind):
            return


def _texts(poset: Poset) -> dict[Hashable, str]:
    points = [v for v in poset if _is_point(v)]
    is_short = all(len(number_text(x)) == 1 for point in points for x in point)
    names = node_variables(poset)
    return {
        v: _text(v, is_short, names) if own is None else shortened(str(own))
        for v, own in poset.nodes(data="label")
    }


def _text(node: Any, is_short: bool, variables: Sequence[str] | None) -> str:
    if variables is not None:
        return monomial_text(node, variables)
    if isinstance(node, TorusCell):
        return covector_text(node.covector)
    if _is_point(node):
        return joined(*map(number_text, node)) if is_short else coordinates_text(node)
    if isinstance(node, frozenset):
        return shortened(" ".join(sorted(map(_vertex_text, node)))) or "∅"
    return shortened(str(node))


def _is_point(node: Hashable) -> bool:
    if type(node) is not tuple or not node:
        return False
    return is_plain([x for x in node if not isinstance(x, Fraction)])


def _vertex_text(vertex: Hashable) -> str:
    match vertex:
        case ("point" | "ray" as kind, int(number)):
            return f"{kind[0]}{number}"
    return str(vertex)


def incidence_graph(
    graph: "MonomialCone | Graph",
    ax: "Axes | None" = None,
    *,
    labels: bool | None = None,
    legend: bool = True,
) -> "Axes":
    """Draw vertices on the left, facets on the right, and a line for each incidence.

    The columns are ordered so that few lines cross.

    Parameters
    ----------
    graph : MonomialCone or networkx.Graph
        A cone of any dimension, or a graph whose nodes have ``bipartite=0`` (vertices) or
        ``bipartite=1`` (facets), such as that of ``incidence_graph()``.
    ax, legend
        As for ``plot.cone``.
    labels : bool, optional
        By default, up to 40 rows are labelled.

    Examples
    --------
    >>> ax = incidence_graph(MonomialCone([(3, 1)]))
    >>> sorted(text.get_text() for text in ax.texts)
    ['(3, 1)', '(3, ∞)', '(∞, 1)', 'ray x₁', 'ray x₂']
    """
    sketch, rows = graph_sketch(graph, labels)
    spaced = min(rows, _MOST_SPACED_ROWS if sketch.labels else _MOST_LABELLED_ROWS)
    height = 0.9 + 0.27 * min(spaced, 25) + 0.18 * max(0, spaced - 25)
    # The room for the labels of each column, in inches.
    lengths = ([len(x.text) for x in sketch.labels if x.place[0] == side] for side in (0, 1))
    left, right = (0.15 + _LETTER * max(column, default=0) for column in lengths)
    ax = canvas.axes_for(ax, 2, (max(5.4, min(12, 3 + left + right)), max(2.4, height)))
    between = max(ax.bbox.width / ax.figure.dpi - left - right, (left + right) / 4)
    ax.set(xlim=(-left / between, 1 + right / between), ylim=(1, 0))
    ax.set_axis_off()
    return paint(ax, sketch, legend)


def graph_sketch(graph: "MonomialCone | Graph", labels: bool | None) -> tuple[Sketch, int]:
    """The two columns at x = 0 and 1, with y from 0 at the top to 1, and their number of rows."""
    names = None
    if isinstance(graph, MonomialCone):
        if not has_few_apices(graph, MOST_POINTS):
            raise LimitError(
                f"the cone has over {MOST_POINTS:,} apices, which are too many to draw"
            )
        names, graph = coordinate_names(graph, graph.dimension), graph.incidence_graph()
    columns = _columns(graph)
    rows = max(map(len, columns))
    labelled = is_labelled(labels, rows, _MOST_LABELLED_ROWS)
    places = _column_places(graph, columns)
    edges = [(places[u], places[v]) for u, v in graph.edges()]
    dots = list(_node_dots(graph, places))
    texts = [
        Label((x, y), _node_text(node, graph.nodes[node], names), INK, (2 * x - 1, 0), fixed=True)
        for node, (x, y) in sorted(places.items(), key=lambda item: item[1])
        if labelled
    ]
    incidences = lines("incidences", edges, GREY.strong, 0.9 * line_width(len(graph)), faint=True)
    keys = [Key(one.name, one, hollow=all(one.hollow)) for one in dots]
    return Sketch([incidences, *dots], texts, keys), rows


def _columns(graph: "Graph") -> list[list[Hashable]]:
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(f"expected a MonomialCone or a networkx graph, not {shown(graph)}")
    require_drawable(len(graph), "nodes")
    sides = dict(graph.nodes(data="bipartite"))
    for node, side in sides.items():
        if side not in (0, 1):
            raise InputError(f"node {shown(node)} needs bipartite=0 (vertex) or 1 (facet)")
    for u, v in graph.edges():
        if sides[u] == sides[v]:
            raise InputError(f"the edge from {shown(u)} to {shown(v)} stays on one side")
    return [[node for node in graph if sides[node] == side] for side in (0, 1)]


def _column_places(graph: "Graph", columns: Sequence[list[Hashable]]) -> dict[Hashable, Place]:
    import networkx as nx

    # A breadth-first order from one end is a start that leaves no path folded over.
    # It breaks ties by hashes, and only those of numbers are the same in every process.
    nodes, numbered = list(graph), nx.convert_node_labels_to_integers(graph).to_undirected()
    start = {nodes[v]: k for k, v in enumerate(nx.utils.cuthill_mckee_ordering(numbered))}
    left, right = (sorted(column, key=start.__getitem__) for column in columns)
    edges = [(u, v) if graph.nodes[u]["bipartite"] else (v, u) for u, v in graph.edges()]
    return {v: (1 - row, x) for v, (x, row) in _layout([right, left], edges, 0)[0].items()}


def _kind(attributes: Mapping[str, Any]) -> str:
    default = "facet" if attributes["bipartite"] else "point"
    return attributes["kind"] if attributes.get("kind") in ("ray", "far") else default


def _node_dots(graph: "Graph", places: Mapping[Hashable, Place]) -> Iterator[Dots]:
    for kind, (marker, name) in _KINDS.items():
        if nodes := [node for node in graph if _kind(graph.nodes[node]) == kind]:
            points = [graph.nodes[node].get("coordinates") for node in nodes]
            hollow = [point is not None and not all(map(is_finite, point)) for point in points]
            if kind in ("point", "facet") and points[0] is None:
                name = "vertices" if kind == "point" else "facets"
            yield Dots(name, [places[node] for node in nodes], hollow, marker, len(graph))


def _node_text(node: Hashable, attributes: Mapping[str, Any], names: Sequence[str] | None) -> str:
    point = attributes.get("coordinates")
    if _kind(attributes) == "far":
        return "far facet"
    if point is None:
        return shortened(str(node))
    if _kind(attributes) == "ray":
        axis = point.index(0)
        return joined("ray ", names[axis] if names else name_text(f"x{axis + 1}"))
    return coordinates_text(point)
