"""The lcm lattice and the Buchberger graph."""

import json
from random import Random
from typing import TYPE_CHECKING

from tropmono._runtime.bitsets import members, minimal_sets
from tropmono._runtime.messages import Progress
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions.arguments import MOST_CELLS, Limit, as_ideal
from tropmono.ideals.resolutions.divisibility import Generators, lcm_of

if TYPE_CHECKING:
    from networkx import DiGraph, Graph


def lcm_lattice(ideal: MonomialIdeal, *, limit: int = MOST_CELLS) -> "DiGraph[tuple[int, ...]]":
    """The least common multiples of all sets of generators, as a Hasse diagram.

    The ``networkx.DiGraph`` is on exponent tuples, from that of 1 up, and an edge leads to each
    element that covers its start. ``plot.hasse_diagram`` and ``plot.tikz`` draw it, with monomials
    as labels. More than ``limit`` elements raise a ``LimitError``.

    >>> list(lcm_lattice(MonomialIdeal([(2, 0), (0, 1)])).edges)
    [((0, 0), (0, 1)), ((0, 0), (2, 0)), ((0, 1), (2, 1)), ((2, 0), (2, 1))]
    """
    import networkx as nx

    generators = Generators(as_ideal(ideal))
    bound = Limit(limit, "the lcm lattice", "elements")
    multiples = {0}
    # Generators from all over the ideal give the most multiples, and so the earliest refusal.
    for mask in Random(0).sample(generators.masks, len(generators.masks)):
        multiples |= {mask | other for other in multiples}
        bound.check(len(multiples))
    masks = sorted(multiples)
    degree = dict(zip(masks, generators.decoded(masks), strict=True))
    lattice = nx.DiGraph(variables=_names(ideal))
    lattice.add_nodes_from(degree.values())
    with Progress("lcm lattice", "elements", len(masks)) as progress:
        for mask in masks:
            covers = minimal_sets({mask | other for other in generators.masks} - {mask})
            lattice.add_edges_from((degree[mask], degree[cover]) for cover in covers)
            progress.advance()
    return lattice


def buchberger_graph(
    ideal: MonomialIdeal, *, limit: int = 10 * MOST_CELLS
) -> "Graph[tuple[int, ...]]":
    """The generators, with an edge where no generator strictly divides the lcm of the two.

    A strict divisor has a smaller exponent in each variable that occurs in the lcm. The edges give
    a generating set of the first syzygies, and more than ``limit`` raise a ``LimitError``.

    The ``networkx.Graph`` is on exponent tuples, and an edge has its lcm as ``label``.
    ``plot.cell_complex`` and ``plot.tikz`` draw it, with monomials as labels.

    >>> list(buchberger_graph(MonomialIdeal([(2, 0), (1, 1), (0, 2)])).edges(data="label"))
    [((0, 2), (1, 1), (1, 2)), ((1, 1), (2, 0), (2, 1))]
    """
    import networkx as nx

    generators = Generators(as_ideal(ideal))
    bound = Limit(limit, "the Buchberger graph", "edges")
    later, edges = [], 0
    with Progress("Buchberger graph", "generators", len(generators.masks)) as progress:
        for k in range(len(generators.masks)):
            later.append(generators.neighbours(k) >> k << k)
            edges += later[-1].bit_count()
            bound.check(edges)
            progress.advance()
    graph = nx.Graph(variables=_names(ideal))
    graph.add_nodes_from(generators.degrees)
    for a, neighbours in zip(generators.degrees, later, strict=True):
        for b in map(generators.degrees.__getitem__, members(neighbours)):
            graph.add_edge(a, b, label=lcm_of((a, b)))
    return graph


def _names(ideal: MonomialIdeal) -> str:
    """The variables for a picture's labels. They are one text, since GraphML takes no list."""
    return json.dumps(as_ideal(ideal).variables)
