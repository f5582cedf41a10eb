"""Tropical halfspaces, monomial cones and their duality."""

from tropmono.cones.algorithm1 import dual_by_insertion, new_extremals
from tropmono.cones.bounds import upper_bound
from tropmono.cones.halfspace import Halfspace
from tropmono.cones.monomial import MonomialCone

__all__ = ["Halfspace", "MonomialCone", "dual_by_insertion", "new_extremals", "upper_bound"]
