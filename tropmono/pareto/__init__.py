"""Nondominated sets of multicriteria problems, by Algorithm 2 or by one search tree."""

from tropmono.pareto.algorithm2 import Step
from tropmono.pareto.front import Front, Piece
from tropmono.pareto.oracles.protocol import ListOracle, Oracle, Outcome
from tropmono.pareto.oracles.stoppable import UnboundedError
from tropmono.pareto.problem import Problem
from tropmono.pareto.solve import iter_nondominated, nondominated_set, steps, supported
from tropmono.pareto.tables.filtering import is_nondominated, ranks
from tropmono.pareto.tables.hypervolume import hypervolume, hypervolume_contributions

__all__ = [
    "Front",
    "ListOracle",
    "Oracle",
    "Outcome",
    "Piece",
    "Problem",
    "Step",
    "UnboundedError",
    "hypervolume",
    "hypervolume_contributions",
    "is_nondominated",
    "iter_nondominated",
    "nondominated_set",
    "ranks",
    "steps",
    "supported",
]
