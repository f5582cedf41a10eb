"""A laboratory for the most apices (Question 26) and for incidence graphs (Question 27)."""

from tropmono.explore.census import combinatorial_types
from tropmono.explore.exact import exact_maximum
from tropmono.explore.families import (
    generic_cone,
    maximal_ideal_power,
    permutohedron_ideal,
    random_cone,
    random_ideal,
    tree_ideal,
)
from tropmono.explore.isomorphism import is_isomorphic
from tropmono.explore.lattice import facet_graph, vertex_facet_lattice
from tropmono.explore.missing import missing_graphs
from tropmono.explore.realization import Realization, realize
from tropmono.explore.record import Record
from tropmono.explore.search import most_apices
from tropmono.explore.table import records
from tropmono.theorems.growth import growth_family

__all__ = [
    "Realization",
    "Record",
    "combinatorial_types",
    "exact_maximum",
    "facet_graph",
    "generic_cone",
    "growth_family",
    "is_isomorphic",
    "maximal_ideal_power",
    "missing_graphs",
    "most_apices",
    "permutohedron_ideal",
    "random_cone",
    "random_ideal",
    "realize",
    "records",
    "tree_ideal",
    "vertex_facet_lattice",
]
