"""Squarefree ideals of graphs, hypergraphs and simplicial complexes.

A hypergraph is a networkx graph or an iterable of edges, and a complex is an iterable of faces
that includes its facets. Each edge or face is an iterable of hashable vertices. ``vertices`` fixes
their order and may add isolated ones; without it, a graph keeps its order and others are sorted.
A frame has an edge in each row. What may be a matrix, a weight or a missing cell is refused.
"""

from concurrent.futures import Executor

import numpy as np

from tropmono._runtime.messages import shown
from tropmono.arrays.ordering import minimal_rows
from tropmono.arrays.rows import Rows, compact
from tropmono.arrays.sets import Bits
from tropmono.errors import InputError
from tropmono.ideals.construction import VariablesLike
from tropmono.ideals.decomposition import as_bound, components
from tropmono.ideals.exponents import squarefree_rows, supports
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.sequences import VertexSets
from tropmono.ideals.vertices import SetsLike, VerticesLike, is_graph, numbered, variables_of


def edge_ideal(
    graph: SetsLike, *, vertices: VerticesLike | None = None, variables: VariablesLike | None = None
) -> MonomialIdeal:
    """The ideal with the product of the vertices of each edge of a graph or hypergraph.

    ``graph`` is a networkx graph, a frame or an iterable of edges. A loop of a networkx graph gives
    a square. Directions and repeated edges do not count.

    ``vertices`` fixes the order, and may add isolated ones. Unless ``variables`` names them, a name
    or a SymPy symbol becomes that variable, 3 becomes x3, and (1, 2) becomes x_1_2. If that fails
    for any vertex, all are numbered from x1.

    >>> import networkx as nx
    >>> edge_ideal(nx.path_graph(3))
    MonomialIdeal('x0*x1, x1*x2', variables='x0, x1, x2')
    """
    order, edges = numbered(graph, vertices, "edge")
    ring = variables_of(order) if variables is None else variables
    if len(edges.members) < 2 * len(edges) and is_graph(graph):
        table = edges.incidences().view(np.uint8)
        table[edges.sizes == 1] *= 2
        return MonomialIdeal(table, ring)
    return MonomialIdeal(Rows(edges), ring)


def cover_ideal(
    graph: SetsLike, *, vertices: VerticesLike | None = None, variables: VariablesLike | None = None
) -> MonomialIdeal:
    """The ideal with the product of each minimal vertex cover. Arguments are as in ``edge_ideal``.

    >>> print(cover_ideal(["ab", "bc"]))
    <a*c, b>
    """
    order, edges = numbered(graph, vertices, "edge")
    ring = variables_of(order) if variables is None else variables
    return MonomialIdeal(Rows(edges), ring).alexander_dual()


def minimal_transversals(
    hypergraph: SetsLike,
    max_size: int | None = None,
    *,
    vertices: VerticesLike | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
) -> VertexSets:
    """The minimal sets of vertices that meet every edge, as a sorted lazy sequence of tuples.

    ``max_size`` seeks only those with at most so many vertices, which prunes the search. The
    hypergraph and ``vertices`` are as for ``edge_ideal``, and ``workers`` and ``executor`` as for
    ``MonomialIdeal.irreducible_components``.

    >>> minimal_transversals([{1, 2}, {2, 3}, {3, 4}])
    [(1, 3), (2, 3), (2, 4)]
    >>> minimal_transversals(["ab", "ac", "ad"], max_size=2)
    [('a',)]
    """
    most = as_bound(max_size, "max_size")
    order, edges = numbered(hypergraph, vertices, "edge")
    return VertexSets(order, components(minimal_rows(Rows(edges)), workers, executor, most)[::-1])


def stanley_reisner_ideal(
    faces: SetsLike, *, vertices: VerticesLike | None = None, variables: VariablesLike | None = None
) -> MonomialIdeal:
    """The ideal of the minimal nonfaces of a simplicial complex.

    ``faces`` is a networkx graph, or faces that include the facets. The void complex ``[]`` has the
    unit ideal, and ``[()]`` the ideal of all variables. The options are as for ``edge_ideal``.

    >>> print(stanley_reisner_ideal([(1, 2), (2, 3), (3, 4), (1, 4)]))
    <x1*x3, x2*x4>
    """
    order, sets = numbered(faces, vertices, "face")
    ring = variables_of(order) if variables is None else variables
    return MonomialIdeal(_complements(Rows(sets)), ring).alexander_dual()


def stanley_reisner_complex(ideal: MonomialIdeal) -> VertexSets:
    """The facets of the complex of a squarefree ideal. Its vertices are the variables' names.

    For an edge ideal these are the maximal independent sets.

    >>> stanley_reisner_complex(MonomialIdeal([(1, 1, 0), (0, 1, 1)], "a, b, c"))
    [('a', 'c'), ('b',)]
    """
    rows = as_squarefree(ideal).exponents
    return VertexSets(ideal.variables, _complements(components(rows)))


def as_squarefree(ideal: object) -> MonomialIdeal:
    """An argument that must be a squarefree ideal."""
    if not isinstance(ideal, MonomialIdeal):
        raise InputError(f"expected a MonomialIdeal, not {shown(ideal)}")
    if not ideal.is_squarefree():
        raise InputError("the ideal is not squarefree; take its radical() or its polarization()")
    return ideal


def alexander_dual_complex(faces: SetsLike, *, vertices: VerticesLike | None = None) -> VertexSets:
    """The facets of the complex of the complements of the nonfaces.

    The arguments are as for ``stanley_reisner_ideal``. The result remembers its ``vertices``, so
    the dual of the dual is the complex.

    >>> alexander_dual_complex([(1, 2), (2, 3), (3, 4), (1, 4)])
    [(1, 3), (2, 4)]
    """
    order, sets = numbered(faces, vertices, "face")
    return VertexSets(order, _complements(components(minimal_rows(_complements(Rows(sets))))))


def _complements(sets: Rows[int]) -> Rows[int]:
    bits = compact(sets)
    return Rows(~bits) if isinstance(bits, Bits) else squarefree_rows(~supports(sets))
