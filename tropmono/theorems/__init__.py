"""The statements of the paper as checks on finite examples."""

from tropmono.theorems.growth import growth_family

__all__ = ["growth_family"]
