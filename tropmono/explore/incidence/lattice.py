"""What the facets of a cone generate: a lattice, a neighbour graph and a simplicial complex."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate, groupby
from operator import and_, or_
from typing import TYPE_CHECKING

from tropmono._runtime.bitsets import bitset, members, minimal_sets
from tropmono.cones import MonomialCone
from tropmono.errors import LimitError
from tropmono.explore.incidence.facets import Graph, Incidences, as_graph, read_graph
from tropmono.ideals import MonomialIdeal
from tropmono.ideals.resolutions.arguments import Limit
from tropmono.ideals.resolutions.homology import homology
from tropmono.ideals.ring import as_characteristic
from tropmono.theorems.trial import has_few_apices

if TYPE_CHECKING:
    import networkx as nx

_MOST_COVERS = 1_000_000
MOST_FACES = 500_000


def vertex_facet_lattice(cone: "MonomialCone | Graph") -> "nx.DiGraph[frozenset[Hashable]]":
    """The intersections of facets, ordered by inclusion, as a Hasse diagram.

    It takes a cone, with its rays and the far facet, or a bipartite incidence graph. A generic cone
    has the face lattice of a simplicial polytope; with ties, the lattice need not be graded.

    A node is a frozenset of vertices, named as in the incidence graph, and an edge leads to a set
    that covers it. The top is the set of all vertices. The ``rank`` of a node is the length of the
    longest chain below it.

    >>> lattice = vertex_facet_lattice(MonomialCone([(0, 0)]))
    >>> sorted(rank for _, rank in lattice.nodes(data="rank"))
    [0, 1, 1, 1, 2, 2, 2, 3]
    """
    import networkx as nx

    incidences, names, _ = read_graph(as_graph(cone))
    covered = Faces(incidences).all_covers()
    lattice = nx.DiGraph()
    nodes: dict[int, frozenset[Hashable]] = {}
    for face in sorted(covered, key=_size):
        nodes[face] = frozenset(names[v] for v in members(face))
        lower = [nodes[part] for part in covered[face]]
        rank = max((lattice.nodes[node]["rank"] + 1 for node in lower), default=0)
        lattice.add_node(nodes[face], rank=rank)
        lattice.add_edges_from((node, nodes[face]) for node in lower)
    return lattice


def facet_graph(cone: "MonomialCone | Graph", *, far_facet: bool = False) -> Graph:
    """The neighbour graph of the facets of a cone, or of a bipartite incidence graph.

    Two facets are neighbours if both cover their intersection in the vertex-facet lattice. In a
    generic cone that means d - 1 common vertices. The far facet of a cone is a node only with
    ``far_facet``. Nodes keep their names and attributes from the incidence graph, and an edge has
    the common vertices, rays included, as its ``ridge``.

    >>> list(facet_graph(MonomialCone([(0, 1), (1, 0)])).edges)
    [(('facet', 0), ('facet', 1)), (('facet', 1), ('facet', 2))]
    """
    import networkx as nx

    graph = as_graph(cone)
    incidences, names, facets = read_graph(graph)
    faces = Faces(incidences)
    sharing: dict[int, list[int]] = {}
    neighbours = nx.Graph()
    neighbours.add_nodes_from((facet, graph.nodes[facet]) for facet in facets)
    for k, facet in enumerate(faces.facets):
        for ridge in faces.covered_by(facet):
            others = sharing.setdefault(ridge, [])
            common = frozenset(names[v] for v in members(ridge))
            pairs = ((facets[i], facets[k]) for i in others if faces.facets[i] != facet)
            neighbours.add_edges_from(pairs, ridge=common)
            others.append(k)
    if isinstance(cone, MonomialCone) and not far_facet:
        neighbours.remove_node(("far", 0))
    return neighbours


class Faces:
    """Intersections of facets. Sets of vertices, and sets of facets, are the bits of an integer."""

    def __init__(self, incidences: Incidences) -> None:
        self.top = (1 << incidences.vertices) - 1
        self.facets = list(map(bitset, incidences.facets))
        self.stars = [0] * incidences.vertices
        for k, facet in enumerate(incidences.facets):
            for v in facet:
                self.stars[v] |= 1 << k

    def all_covers(self) -> dict[int, list[int]]:
        """Each face with those that it covers."""
        covered: dict[int, list[int]] = {}
        covers = 0
        for face, parts in self.downwards([self.top]):
            covered[face] = parts
            covers += len(parts)
            if covers > _MOST_COVERS or self._is_huge_simplex(face):
                raise LimitError(
                    f"the lattice of these {len(self.facets):,} facets has more than "
                    f"{_MOST_COVERS:,} cover relations; facet_graph gives its top layers"
                )
        return covered

    def downwards(
        self, start: Iterable[int], meeting: int | None = None
    ) -> Iterator[tuple[int, list[int]]]:
        """Each face inside the given ones, if it meets some vertices, with those that it covers."""
        waiting, seen = list(start), set()
        while waiting:
            if (face := waiting.pop()) not in seen and (meeting is None or face & meeting):
                seen.add(face)
                parts = self.covered_by(face)
                yield face, parts
                waiting += parts

    def covered_by(self, face: int) -> list[int]:
        """The largest faces strictly inside a face."""
        vertices = list(members(face))
        if self._is_simplex(vertices):
            return [face ^ 1 << v for v in vertices]
        largest: list[int] = []
        parts = sorted({face & facet for facet in self.facets} - {face}, key=_size, reverse=True)
        for _, of_one_size in groupby(parts, int.bit_count):
            largest += [part for part in of_one_size if all(part & ~other for other in largest)]
        return largest

    def _is_huge_simplex(self, face: int) -> bool:
        size = face.bit_count()
        return size * 2**size > 2 * _MOST_COVERS and self._is_simplex(list(members(face)))

    def _is_simplex(self, vertices: list[int]) -> bool:
        """Whether each vertex of a face is missing from some facet that holds all the others."""
        stars = [self.stars[v] for v in vertices]
        everything = (1 << len(self.facets)) - 1
        from_end = list(accumulate(reversed(stars), and_, initial=everything))
        before = accumulate(stars, and_, initial=everything)
        return all(
            head & tail & ~star
            for head, tail, star in zip(before, from_end[-2::-1], stars, strict=False)
        )


def _size(face: int) -> tuple[int, int]:
    return face.bit_count(), face


@dataclass(frozen=True, repr=False)
class FacetComplex:
    """A simplicial complex, by its largest faces: the ``facets``, as sets of vertices' names."""

    facets: frozenset[frozenset[Hashable]]

    @property
    def dimension(self) -> int:
        """One less than the most vertices in a facet."""
        return max(map(len, self.facets), default=0) - 1

    def f_vector(self, *, limit: int = MOST_FACES) -> tuple[int, ...]:
        """The f-vector, from the vertices up. More than ``limit`` faces are refused."""
        bound = Limit(limit, "the facet complex", "faces")
        bound.check(2 ** (self.dimension + 1))
        sizes = Counter(face.bit_count() for face in self._faces(bound, rooted=False))
        return tuple(sizes[k + 1] for k in range(self.dimension + 1))

    def homology(self, characteristic: int = 0, *, limit: int = MOST_FACES) -> dict[int, int]:
        """The reduced homology over the rationals, or over a field of prime characteristic.

        It is ``{degree: dimension}`` where that is not 0, so a k-sphere has ``{k: 1}``. ``limit``
        is the most faces of a smaller complex with the same homology, in which it is computed.
        """
        p = as_characteristic(characteristic)
        faces = self._faces(Limit(limit, "the facet complex", "faces"), rooted=True)
        boundaries = {f: {f ^ 1 << v: (-1) ** k for k, v in enumerate(members(f))} for f in faces}
        degrees = {face: face.bit_count() - 1 for face in boundaries}
        return dict(sorted(homology(boundaries, degrees, p).items()))

    def _faces(self, limit: Limit, rooted: bool) -> Iterator[int]:
        """All faces, or the rooted ones, each grown from its last vertex to its first.

        A face is rooted if each vertex is the first of those common to the facets that hold it
        and the later ones. Adding or removing that first vertex pairs off the other faces, as in
        Lyubeznik's resolution, so the homology stays. A large facet then has few faces.
        """
        names = sorted(frozenset().union(*self.facets), key=repr)
        number = {name: v for v, name in enumerate(names)}
        sets = tuple(frozenset(map(number.__getitem__, facet)) for facet in self.facets)
        faces = Faces(Incidences(len(names), sets))
        stack, count = [(0, (1 << len(sets)) - 1)] if sets else [], 0
        while stack:
            face, star = stack.pop()
            facets = [faces.facets[k] for k in members(star)]
            earlier = (face & -face) - 1
            if rooted and face and reduce(and_, facets) & earlier:
                continue
            limit.check(count := count + 1)
            yield face
            more = members(reduce(or_, facets) & earlier)
            stack += [(face | 1 << v, star & faces.stars[v]) for v in more]

    def __repr__(self) -> str:
        return f"<facet complex of dimension {self.dimension} with {len(self.facets):,} facets>"


def facet_complex(
    cone: "MonomialCone | MonomialIdeal | Graph", *, limit: int = MOST_FACES
) -> FacetComplex:
    """The simplicial complex of the sets of vertices that lie on a common facet.

    It takes a cone, with its rays and the far facet, an ideal for its ``cone()``, or a bipartite
    incidence graph, and keeps the graph's names. A cone with more than ``limit`` apices raises a
    ``LimitError``. With a generator and only finite entries, the complex has the homotopy type of
    the sphere of dimension d - 1.

    >>> octahedron = facet_complex(MonomialCone([(1, 2, 3), (2, 3, 1), (3, 1, 2)]))
    >>> octahedron.f_vector(), octahedron.homology()
    ((6, 12, 8), {2: 1})
    """
    bound = Limit(limit, "the cone", "apices")
    thing = cone.cone() if isinstance(cone, MonomialIdeal) else cone
    if isinstance(thing, MonomialCone) and not has_few_apices(thing, bound.most):
        bound.check(bound.most + 1)
    incidences, names, _ = read_graph(as_graph(thing))
    facets = incidences.facets
    if len(set(map(len, facets))) > 1:
        everything = (1 << len(names)) - 1
        rests = minimal_sets(everything ^ bitset(facet) for facet in facets)
        facets = tuple(frozenset(members(everything ^ rest)) for rest in rests)
    return FacetComplex(frozenset(frozenset(names[v] for v in facet) for facet in facets))
