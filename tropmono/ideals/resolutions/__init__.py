"""Free resolutions of monomial ideals, and their relation to tropical convexity."""

from tropmono.ideals.resolutions.betti import betti_numbers
from tropmono.ideals.resolutions.cells import Cell, CellComplex
from tropmono.ideals.resolutions.comparison import HullComparison, compare_with_hull
from tropmono.ideals.resolutions.covectors import CovectorCell, covector_decomposition
from tropmono.ideals.resolutions.graded import betti_table
from tropmono.ideals.resolutions.hull import hull_complex
from tropmono.ideals.resolutions.lattice import buchberger_graph, lcm_lattice
from tropmono.ideals.resolutions.minimal import Resolution
from tropmono.ideals.resolutions.planar import planar_resolution
from tropmono.ideals.resolutions.simplicial import (
    generic_deformation,
    is_generic,
    scarf_complex,
    taylor_complex,
)
from tropmono.ideals.resolutions.table import BettiTable

__all__ = [
    "BettiTable",
    "Cell",
    "CellComplex",
    "CovectorCell",
    "HullComparison",
    "Resolution",
    "betti_numbers",
    "betti_table",
    "buchberger_graph",
    "compare_with_hull",
    "covector_decomposition",
    "generic_deformation",
    "hull_complex",
    "is_generic",
    "lcm_lattice",
    "planar_resolution",
    "scarf_complex",
    "taylor_complex",
]
