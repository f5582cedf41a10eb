"""Optimization models in the LP, MPS and MathOptFormat formats."""

from tropmono.formats.models.reading import read_problem

__all__ = ["read_problem"]
