"""Reading and writing ideals, points, cones, models and fronts."""

from tropmono.formats.reading import read_ideal, read_ideals

__all__ = ["read_ideal", "read_ideals"]
