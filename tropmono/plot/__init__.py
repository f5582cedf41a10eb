"""Pictures of cones, ideals, fronts and algorithms. They need the extra ``plot``.

Each function draws on the Matplotlib axes that it is given, or on new ones, and returns them.
"""

from tropmono.plot.complexes import cell_complex, covectors
from tropmono.plot.cones import cone
from tropmono.plot.fronts import front
from tropmono.plot.graphs import incidence_graph
from tropmono.plot.ideals import ideal
from tropmono.plot.iterations import step, steps
from tropmono.plot.rotatable import interactive

__all__ = [
    "cell_complex",
    "cone",
    "covectors",
    "front",
    "ideal",
    "incidence_graph",
    "interactive",
    "step",
    "steps",
]
