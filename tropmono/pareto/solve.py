"""The nondominated set of a problem, a list of points or an oracle."""

from collections.abc import Iterator
from typing import Any

from tropmono.pareto.algorithm2 import Step, algorithm2
from tropmono.pareto.front import Front
from tropmono.pareto.oracle import ListOracle, Oracle, Query, ask
from tropmono.pareto.parts import as_senses, mirrored
from tropmono.pareto.problem import Problem
from tropmono.pareto.region import SearchRegion, lowered
from tropmono.tropical.rows import Rows, as_rows
from tropmono.tropical.values import INF


def _oracle(source: Any, sense: Any) -> Any:
    if isinstance(source, Problem):
        from tropmono.pareto.cpsat import CpSatOracle

        return CpSatOracle(source), source.senses
    if isinstance(source, Oracle):
        return source, ("min",) * source.dimension
    rows = as_rows(source)
    senses = as_senses(sense or "min", rows.width)
    return ListOracle([mirrored(z, senses) for z in rows]), senses


def steps(source: Any, *, sense: Any = None) -> Iterator[Step]:
    """The n + m steps of Algorithm 2 as the paper writes it."""
    oracle, _ = _oracle(source, sense)
    return algorithm2(oracle.dimension, lambda a: (g := ask(oracle, Query(a, 0))) and g.point)


def nondominated_set(
    source: Any, strategy: str = "pruned", *, sense: Any = None, workers: int | None = None
) -> Front:
    """The nondominated points of a ``Problem``, a list of points or an ``Oracle``."""
    oracle, senses = _oracle(source, sense)
    d, calls = oracle.dimension, 0
    region = SearchRegion(d)
    while region.open:
        apex = min(region.open)
        query = Query(apex if strategy == "paper" else lowered(apex, 0, (INF,)), 0)
        answer, calls = ask(oracle, query), calls + 1
        if strategy == "paper" and answer:
            region.add(answer)
        else:
            region.record(query, answer)
    found = sorted((mirrored(z, senses), x) for z, x in region.outcomes.values())
    return Front(
        points=Rows([z for z, _ in found], d),
        solutions=tuple(x for _, x in found),
        senses=senses,
        names=tuple(f"f{j + 1}" for j in range(d)),
        oracle_calls=calls,
        open_regions=Rows([], d),
    )
