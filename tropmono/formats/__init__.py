"""Reading and writing ideals, points, cones, models and fronts."""

from tropmono.formats.models import read_problem
from tropmono.formats.points import read_points
from tropmono.formats.reading import read_ideal, read_ideals
from tropmono.formats.storage import load, save
from tropmono.formats.writing import format_ideal, write_ideal

__all__ = [
    "format_ideal",
    "load",
    "read_ideal",
    "read_ideals",
    "read_points",
    "read_problem",
    "save",
    "write_ideal",
]
