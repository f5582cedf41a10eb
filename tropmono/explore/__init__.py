"""A laboratory for the most apices (Question 26) and for incidence graphs (Question 27)."""

from tropmono.explore.families import (
    generic_cone,
    maximal_ideal_power,
    permutohedron_ideal,
    random_cone,
    random_ideal,
    tree_ideal,
)
from tropmono.theorems.growth import growth_family

__all__ = [
    "generic_cone",
    "growth_family",
    "maximal_ideal_power",
    "permutohedron_ideal",
    "random_cone",
    "random_ideal",
    "tree_ideal",
]
