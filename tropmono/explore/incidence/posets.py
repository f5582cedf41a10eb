"""The five face posets of a monomial cone, and the statements about them, checked on one cone.

Their elements are joins of vertices.
A point is a tuple of levels. In each coordinate the generators have the levels 1, 2, ..., with
-inf as the lowest of them if it occurs, and +inf comes last. A ray has level 0 where it is not
+inf. Sets of vertices and of apices are the bits of an integer; ray j follows the generators.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, reduce
from itertools import accumulate, islice, pairwise
from math import inf
from operator import and_, getitem, or_
from random import Random
from typing import TYPE_CHECKING, Final, Literal, TypeAlias

from tropmono._runtime.bitsets import members
from tropmono._runtime.messages import Progress, shown
from tropmono._runtime.resources import ensure_memory
from tropmono.arrays.values import INF, Point, is_finite, point_text
from tropmono.cones import MonomialCone
from tropmono.errors import InputError
from tropmono.explore.incidence.facets import Incidences
from tropmono.explore.incidence.lattice import Faces, FacetComplex, facet_complex
from tropmono.ideals import MonomialIdeal
from tropmono.ideals.resolutions import betti_numbers
from tropmono.ideals.resolutions.arguments import MOST_CELLS, Limit
from tropmono.theorems.report import Report, Reports
from tropmono.tropical.semiring import MAX, MIN

if TYPE_CHECKING:
    import networkx as nx

Levels: TypeAlias = tuple[int, ...]
Kind: TypeAlias = Literal["scarf", "cp", "max-min", "vertex-facet", "max-lattice"]

# Each poset lies in the next.
NAMES: Final[dict[Kind, str]] = {
    "scarf": "Scarf poset",
    "cp": "CP-order",
    "max-min": "max-min poset",
    "vertex-facet": "vertex-facet lattice",
    "max-lattice": "max-lattice",
}
_QUESTION = 27


class Order:
    """Points under the componentwise order, as tables of the sets up to each level."""

    def __init__(self, points: Sequence[Levels], top: Levels) -> None:
        size = (sum(top) + len(top)) * len(points) // 4
        ensure_memory(size, f"the order of {len(points):,} points", "take a smaller cone")
        self._all = (1 << len(points)) - 1
        self._up_to = []
        for j, highest in enumerate(top):
            at = [0] * (highest + 1)
            for k, point in enumerate(points):
                at[point[j]] |= 1 << k
            self._up_to.append([0, *accumulate(at, or_)])

    def below(self, p: Levels) -> int:
        """The points that are nowhere above p."""
        return reduce(and_, (sets[x + 1] for sets, x in zip(self._up_to, p, strict=True)))

    def above(self, p: Levels) -> int:
        """The points that are nowhere below p."""
        return self._all ^ reduce(or_, map(getitem, self._up_to, p))

    def ties(self, p: Levels) -> list[int]:
        """For each coordinate, the points that equal p in it."""
        return [sets[x + 1] ^ sets[x] for sets, x in zip(self._up_to, p, strict=True)]


class Joins:
    """The vertices and apices of a cone or ideal. Each test follows its own definition."""

    def __init__(self, cone: MonomialCone | MonomialIdeal, limit: int) -> None:
        if not isinstance(cone, MonomialCone | MonomialIdeal):
            raise InputError(f"expected a MonomialCone or a MonomialIdeal, not {shown(cone)}")
        rows = cone.exponents if isinstance(cone, MonomialIdeal) else cone.generators
        if not (d := rows.width):
            raise InputError("a face poset needs at least one coordinate")
        self._limit = Limit(limit, "the vertex-facet lattice", "elements")
        self._limit.check(len(rows))
        self.semiring = MAX if isinstance(cone, MonomialIdeal) else cone.semiring
        end = -INF if self.semiring is MIN else INF
        self._values = [
            [-end, *sorted({g[j] for g in rows}, reverse=end < 0), end] for j in range(d)
        ]
        level_of = [{x: level for level, x in enumerate(values)} for values in self._values]
        self.generators = [tuple(map(getitem, level_of, g)) for g in rows]
        self.top = tuple(len(values) - 1 for values in self._values)
        ensure_memory(8 * d * d, f"the {d:,} rays", "take fewer coordinates")
        rays = [(0,) * j + (self.top[j],) + (0,) * (d - 1 - j) for j in range(d)]
        self.vertices = self.generators + rays
        self._vertices = Order(self.vertices, self.top)

    def point(self, p: Levels) -> Point:
        """A point in the coordinates of the cone or ideal."""
        return tuple(map(getitem, self._values, p))

    def vertices_below(self, p: Levels) -> list[tuple[str, int]]:
        """The vertices below p, by their names in the incidence graph."""
        n = len(self.generators)
        return [("point", v) if v < n else ("ray", v - n) for v in members(self._vertices.below(p))]

    @cached_property
    def apices(self) -> list[Levels]:
        """The apices of the cone of the levels, which has a facet more wherever -inf occurs."""
        found = MonomialCone(self.generators, dimension=len(self.top)).iter_apices()
        some = islice(found, self._limit.most + 1)
        apices = [tuple(map(int, map(min, self.top, a))) for a in some]
        self._limit.check(len(apices))
        return apices

    @cached_property
    def _apices(self) -> Order:
        return Order(self.apices, self.top)

    @cached_property
    def _witnesses(self) -> list[list[int]]:
        """For each coordinate i and each vertex, the apices of which it is an i-witness."""
        witnesses: list[list[int]] = [[] for _ in self.top]
        for v in self.vertices:
            above, ties = self._apices.above(v), self._apices.ties(v)
            once = above & ~_in_several(ties)
            for row, tied in zip(witnesses, ties, strict=True):
                row.append(once & tied)
        return witnesses

    def max_lattice(self) -> set[Levels]:
        """All joins of vertices with a generator among them."""
        limit = Limit(self._limit.most, "the max-lattice", "elements")
        if not (n := len(self.generators)):
            return set()
        limit.check(2 ** len(self.top))
        found: set[Levels] = set()
        # Generators from all over the cone give the most joins, and so the earliest refusal.
        for v in Random(0).sample(self.generators, n) + self.vertices[n:]:
            found |= {tuple(map(max, p, v)) for p in found}
            if 0 not in v:
                found.add(v)
            limit.check(len(found))
        return found

    def vertex_facet(self) -> set[Levels]:
        """The joins of the intersections of facets that hold a generator."""
        if not (n := len(self.generators)):
            return set()
        facets = tuple(frozenset(members(self._vertices.below(a))) for a in self.apices)
        faces = Faces(Incidences(len(self.vertices), facets))
        found: set[Levels] = set()
        for face, _ in faces.downwards(faces.facets, meeting=(1 << n) - 1):
            found.add(_join(self.vertices[v] for v in members(face)))
            self._limit.check(len(found))
        return found

    def is_max_min(self, p: Levels) -> bool:
        """Whether p is the meet of the apices above it, and there are some."""
        above = self._apices.above(p)
        return all(above & tied for tied in self._apices.ties(p))

    def is_cp(self, p: Levels) -> bool:
        """Whether for each i, some apex above p has an i-witness below p."""
        above, below = self._apices.above(p), list(members(self._vertices.below(p)))
        return all(any(row[v] & above for v in below) for row in self._witnesses)

    def is_scarf(self, p: Levels) -> bool:
        """Whether each vertex below a join p is the only one to reach it in some coordinate."""
        below = self._vertices.below(p)
        reaching = (below & tied for tied in self._vertices.ties(p))
        return reduce(or_, (v for v in reaching if v.bit_count() == 1), 0) == below


def _join(points: Iterable[Levels]) -> Levels:
    return tuple(map(max, zip(*points, strict=True)))


def _in_several(sets: Iterable[int]) -> int:
    once = twice = 0
    for bits in sets:
        once, twice = once | bits, twice | once & bits
    return twice


def face_poset(
    cone: MonomialCone | MonomialIdeal, kind: Kind = "max-lattice", *, limit: int = MOST_CELLS
) -> "nx.DiGraph[Point]":
    """One of the five nested face posets of a cone, as a Hasse diagram.

    The vertices are the generators and the rays; ray j is +inf at j and below everything elsewhere.
    The elements are joins (componentwise maxima) of vertices, with a generator among them. An entry
    -inf of a generator counts as a number below all others. A min cone has the mirror image. An
    ideal's generators are its exponents. The ``kind`` tells which joins p to take, and each lies in
    the next:

    - "scarf": p is the join of just one set of vertices.
    - "cp": for each i, some apex above p has an i-witness below p, that is a vertex which equals
      the apex at i and is strictly below it elsewhere.
    - "max-min": p is a meet of one or more apices.
    - "vertex-facet": p is the join of the vertices that one or more facets have in common.
    - "max-lattice": all.

    A node is a point, and an edge leads to a point that covers it. Each node has the ``vertices``
    below it, named as in the incidence graph, the smallest ``kind`` that holds it, and as its
    ``rank`` the length of the longest chain below it. More than ``limit`` elements in the
    max-lattice, or for the other kinds in the vertex-facet lattice, raise a ``LimitError``.

    >>> poset = face_poset(MonomialCone([(0, 1), (1, 0)]), "scarf")
    >>> list(poset.successors((0, 1)))
    [(0, inf), (1, 1)]
    >>> triangle = MonomialIdeal("x*y, x*z, y*z")
    >>> len(face_poset(triangle)), face_poset(triangle).nodes[1, 1, 1]["kind"]
    (20, 'cp')
    """
    import networkx as nx

    if not isinstance(kind, str) or kind not in NAMES:
        raise InputError(f"kind must be one of {', '.join(map(repr, NAMES))}, not {shown(kind)}")
    joins = Joins(cone, limit)
    kinds: dict[Levels, Kind] = {}
    if kind == "max-lattice":
        kinds = dict.fromkeys(joins.max_lattice(), kind)
    kinds |= {p: _smallest_kind(joins, p) for p in joins.vertex_facet()}
    wanted = list(NAMES)[: list(NAMES).index(kind) + 1]
    elements = sorted(p for p in kinds if kinds[p] in wanted)
    points = list(map(joins.point, elements))
    poset = nx.DiGraph(kind=kind)
    with Progress(NAMES[kind], "elements", len(elements)) as progress:
        for p, point, covered in zip(elements, points, _covers(elements, joins.top), strict=True):
            rank = max((poset.nodes[points[k]]["rank"] + 1 for k in covered), default=0)
            poset.add_node(
                point, vertices=frozenset(joins.vertices_below(p)), kind=kinds[p], rank=rank
            )
            poset.add_edges_from((points[k], point) for k in covered)
            progress.advance()
    return poset


def _smallest_kind(joins: Joins, p: Levels) -> Kind:
    if joins.is_scarf(p):
        return "scarf"
    if not joins.is_max_min(p):
        return "vertex-facet"
    return "cp" if joins.is_cp(p) else "max-min"


def _covers(elements: Sequence[Levels], top: Levels) -> Iterator[list[int]]:
    """For each of the sorted elements, the places of those that it covers."""
    order = Order(elements, top)
    for place, p in enumerate(elements):
        covered, rest = [], order.below(p) ^ 1 << place
        while rest:  # The last of some sorted points is below none of the others.
            covered.append(rest.bit_length() - 1)
            rest &= ~order.below(elements[covered[-1]])
        yield covered


def check_face_posets(cone: MonomialCone | MonomialIdeal, *, limit: int = MOST_CELLS) -> Reports:
    """Check on one cone how its face posets nest, and the homology of its facet complex.

    Each poset is computed from its own definition, without the help of any inclusion. The six
    statements are proved in the manual, so a failure shows a fault in a proof or in the code.

    - Four say that each poset of ``face_poset`` lies in the next.
    - The degrees of the Betti numbers lie in the CP-order. The ideal of a cone has the ranks of
      the coordinates as its exponents, and characteristic 0.
    - The facet complex has the rational homology of a sphere. With infinite entries it has that
      of a suspension: of the sets of coordinates that hold no generator's finite ones.

    The reports are false in a test if a statement fails. Its ``witness`` is then a point that is
    missing from the larger poset, or for the homology the cone. More than ``limit`` elements in the
    max-lattice raise a ``LimitError``.

    >>> reports = check_face_posets(MonomialIdeal("x*y, x*z, y*z"))
    >>> reports
    <6 reports, 0 failed>
    >>> reports[0].quantities
    {'Scarf poset': 12, 'CP-order': 16}
    """
    joins = Joins(cone, limit)
    lattice = joins.max_lattice()
    posets: dict[Kind, set[Levels]] = {
        "scarf": set(filter(joins.is_scarf, lattice)),
        "cp": set(filter(joins.is_cp, lattice)),
        "max-min": set(filter(joins.is_max_min, lattice)),
        "vertex-facet": joins.vertex_facet(),
        "max-lattice": lattice,
    }
    sets = {NAMES[kind]: points for kind, points in posets.items()}
    pairs = [*pairwise(sets), ("set of Betti degrees", NAMES["cp"])]
    p = cone.characteristic if isinstance(cone, MonomialIdeal) else 0
    ideal = MonomialIdeal(joins.generators, [f"x{j}" for j in range(len(joins.top))])
    sets["set of Betti degrees"] = {degree for _, degree in betti_numbers(ideal, p)}
    reports = [_inclusion(joins, sets, *pair) for pair in pairs]
    return Reports([*reports, _homology(cone.cone() if isinstance(cone, MonomialIdeal) else cone)])


def _inclusion(joins: Joins, sets: Mapping[str, set[Levels]], small: str, large: str) -> Report:
    outside = sets[small] - sets[large]
    witness = reason = None
    if outside:
        witness = joins.point(min(outside))
        reason = f"{point_text(witness)} is in the {small} and not in the {large}."
    return Report(
        number=_QUESTION,
        name=f"{small} in {large}",
        statement=f"The {small} lies in the {large}.",
        holds=witness is None,
        witness=witness,
        reason=reason,
        _quantities=((small, len(sets[small])), (large, len(sets[large]))),
    )


def _homology(cone: MonomialCone) -> Report:
    found = facet_complex(cone).homology()
    if cone.generators and all(is_finite(x) for g in cone.generators for x in g):
        expected, shape = {cone.dimension - 1: 1}, f"the {cone.dimension - 1}-sphere"
    else:
        base = FacetComplex(frozenset(_free_sets(cone))).homology()
        expected = {degree + 1: size for degree, size in base.items()}
        shape = "the suspension of the complex of the sets that hold no generator's support"
    holds = found == expected
    return Report(
        number=_QUESTION,
        name="homology of the facet complex",
        statement=f"The facet complex has the rational homology of {shape}.",
        holds=holds,
        witness=None if holds else cone,
        reason=None if holds else f"the reduced homology is {found}, and not {expected}.",
        _quantities=tuple((f"dimension of H{k}", size) for k, size in found.items()),
    )


def _free_sets(cone: MonomialCone) -> Iterator[frozenset[int]]:
    """The largest sets of coordinates that hold the finite ones of no generator."""
    supports = [[0 if is_finite(x) else -inf for x in g] for g in cone.generators]
    for apex in MonomialCone(supports, MAX, cone.dimension).iter_apices():
        yield frozenset(j for j, x in enumerate(apex) if not is_finite(x))
