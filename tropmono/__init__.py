"""Exact work with monomial tropical cones, monomial ideals and nondominated sets.

The public interface is the names listed here and in the ``__all__`` of each subpackage.
"""

from importlib import import_module as _import_module
from typing import Any as _Any

from tropmono.cones import Halfspace, MonomialCone, upper_bound
from tropmono.errors import InputError, LimitError, SolverError, TropmonoError
from tropmono.ideals import MonomialIdeal
from tropmono.tropical import INF, MAX, MIN, TropicalMatrix, TropicalNumber, TropicalVector

__version__ = "0.1.0"

_SUBPACKAGES = ("explore", "formats", "pareto", "plot", "theorems")
_HOMES = {
    "TropicalCone": "cones",
    "Front": "pareto",
    "Problem": "pareto",
    "nondominated_set": "pareto",
    "load": "formats",
    "read_ideal": "formats",
    "read_points": "formats",
    "read_problem": "formats",
    "save": "formats",
}

__all__ = [
    "INF",
    "MAX",
    "MIN",
    "Halfspace",
    "InputError",
    "LimitError",
    "MonomialCone",
    "MonomialIdeal",
    "SolverError",
    "TropicalMatrix",
    "TropicalNumber",
    "TropicalVector",
    "TropmonoError",
    "upper_bound",
]


def __getattr__(name: str) -> _Any:
    if name in _SUBPACKAGES:
        return _import_module(f"{__name__}.{name}")
    if name in _HOMES:
        return getattr(_import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
