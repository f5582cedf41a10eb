"""Monomial ideals, and the squarefree ideals of graphs, hypergraphs and simplicial complexes."""

from tropmono.ideals.combinatorics import (
    alexander_dual_complex,
    cover_ideal,
    edge_ideal,
    minimal_transversals,
    stanley_reisner_complex,
    stanley_reisner_ideal,
)
from tropmono.ideals.ideal import MonomialIdeal

__all__ = [
    "MonomialIdeal",
    "alexander_dual_complex",
    "cover_ideal",
    "edge_ideal",
    "minimal_transversals",
    "stanley_reisner_complex",
    "stanley_reisner_ideal",
]
