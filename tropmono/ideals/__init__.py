"""Monomial ideals."""

from tropmono.ideals.ideal import MonomialIdeal

__all__ = ["MonomialIdeal"]
