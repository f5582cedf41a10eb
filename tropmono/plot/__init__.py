"""Pictures of cones, ideals, fronts and algorithms.

``tikz`` writes LaTeX and needs no other library. The others need the extra ``plot``: each draws
on the Matplotlib axes or the Plotly figure that it is given, or on new ones, and returns them.
"""

from tropmono.plot.complexes import cell_complex, covectors
from tropmono.plot.fronts import front
from tropmono.plot.graphs import hasse_diagram, incidence_graph
from tropmono.plot.iterations import step, steps
from tropmono.plot.polygons import polygon
from tropmono.plot.rotatable import interactive
from tropmono.plot.staircases import cone, ideal
from tropmono.plot.tex.pictures import tikz

__all__ = [
    "cell_complex",
    "cone",
    "covectors",
    "front",
    "hasse_diagram",
    "ideal",
    "incidence_graph",
    "interactive",
    "polygon",
    "step",
    "steps",
    "tikz",
]
