"""Monomial ideals, and the squarefree ideals of graphs, hypergraphs and simplicial complexes."""

from importlib import import_module as _import_module
from typing import Any as _Any

from tropmono.ideals.combinatorics import (
    alexander_dual_complex,
    cover_ideal,
    edge_ideal,
    minimal_transversals,
    stanley_reisner_complex,
    stanley_reisner_ideal,
)
from tropmono.ideals.ideal import MonomialIdeal

__all__ = [
    "MonomialIdeal",
    "alexander_dual_complex",
    "cover_ideal",
    "edge_ideal",
    "minimal_transversals",
    "stanley_reisner_complex",
    "stanley_reisner_ideal",
]


def __getattr__(name: str) -> _Any:
    if name == "resolutions":
        return _import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
