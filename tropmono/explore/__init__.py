"""A laboratory for the most apices (Question 26) and for incidence graphs (Question 27)."""

from tropmono.explore.extremal.bounds import apex_bounds
from tropmono.explore.extremal.construction import turan_cone
from tropmono.explore.extremal.exact import exact_maximum
from tropmono.explore.extremal.patterns import StaircasePattern, best_pattern, search_patterns
from tropmono.explore.extremal.records_table import Record, records
from tropmono.explore.extremal.search import most_apices
from tropmono.explore.families import (
    generic_cone,
    maximal_ideal_power,
    permutohedron_ideal,
    random_cone,
    random_ideal,
    tree_ideal,
)
from tropmono.explore.incidence.census import combinatorial_types, missing_graphs
from tropmono.explore.incidence.facets import is_isomorphic
from tropmono.explore.incidence.lattice import (
    FacetComplex,
    facet_complex,
    facet_graph,
    vertex_facet_lattice,
)
from tropmono.explore.incidence.posets import check_face_posets, face_poset
from tropmono.explore.incidence.realization import Realization, realize
from tropmono.theorems.growth import growth_family

__all__ = [
    "FacetComplex",
    "Realization",
    "Record",
    "StaircasePattern",
    "apex_bounds",
    "best_pattern",
    "check_face_posets",
    "combinatorial_types",
    "exact_maximum",
    "face_poset",
    "facet_complex",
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
    "search_patterns",
    "tree_ideal",
    "turan_cone",
    "vertex_facet_lattice",
]
