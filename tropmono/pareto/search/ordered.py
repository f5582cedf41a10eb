"""Another cone in the place of the orthant, K = {y : A y >= 0} for the minimized objectives y.

A is injective, so a point is nondominated under K exactly if A y is under the orthant. A discrete
problem or a table is therefore solved with one objective for each row of A.
"""

import copy
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono.arrays.ranks import Ranked, level_array
from tropmono.arrays.rows import Rows, ranked
from tropmono.arrays.values import Point, point_text, reduced
from tropmono.errors import InputError
from tropmono.pareto.arguments import as_matrix, finite
from tropmono.pareto.continuous.linear import hull_of
from tropmono.pareto.continuous.program import whole
from tropmono.pareto.front import Front
from tropmono.pareto.labels import Axis, arranged_rows
from tropmono.pareto.oracles.protocol import Outcome
from tropmono.pareto.parts import Objective, as_terms, everywhere, mirrored
from tropmono.pareto.problem import Problem
from tropmono.pareto.rounding import Numbers
from tropmono.pareto.search.run import Options, Run
from tropmono.pareto.search.sources import as_task
from tropmono.pareto.tables.criteria import Criteria
from tropmono.pareto.tables.dominance import unbeaten
from tropmono.pareto.tables.filtering import table_details
from tropmono.polyhedra.hull import dot, unit_vectors


def as_ordering(given: Any, source: Any, names: Sequence[str]) -> tuple[Point, ...] | None:
    """The checked rows for a problem, a front or a table, or ``None`` for the identity."""
    from flint import fmpz_mat

    d, is_problem = len(names), isinstance(source, Problem)
    axis = copy.deepcopy(source._axes[1]) if is_problem else Axis("objectives", "f", names)
    axis.has_places = True
    if isinstance(given, Mapping) and set(given) == set(names):
        raise InputError("ordering has the objectives as its keys; give a list of such dicts")
    matrix = arranged_rows(given, Axis("weightings"), axis, "ordering")
    rows = tuple(as_matrix(matrix, "ordering, row", d, Numbers().read))
    if (rank := fmpz_mat(list(map(whole, rows))).rank()) < d:
        raise InputError(
            f"the cone of ordering is not pointed: its rows have rank {rank}, but {d} is needed, "
            "or different points would dominate each other; add a row"
        )
    if is_problem and source.ordering and _rays(source.ordering) != _rays(rows):
        raise InputError("the problem has another ordering; leave out --ordering (ordering=)")
    if isinstance(source, Front):
        rays = _rays(source.ordering or unit_vectors(d))
        if any(dot(row, ray) < 0 for row in rows for ray in rays):
            raise InputError(
                "a front lacks points that count under this ordering, whose cone does not hold "
                "its own; give its model or table, or else front.points"
            )
    return None if list(rows) == unit_vectors(d) else rows


def _rays(rows: Sequence[Point]) -> set[tuple[int, ...]]:
    return {facet.normal for facet in hull_of(list(map(whole, rows)))}


class Weighted:
    """A problem or a table with the weightings as its objectives, and the way back."""

    def __init__(self, source: Problem | Criteria, ordering: tuple[Point, ...]) -> None:
        self.ordering = ordering
        # The names are part of a checkpoint's identity.
        names = tuple(f"weighting {point_text(row)}" for row in ordering)
        if isinstance(source, Problem):
            goals = [_weighted(source, *pair) for pair in zip(names, ordering, strict=True)]
            variables, rows, _, cp_sat, indicators = source._parts()
            self.source: Any = Problem._from_parts(variables, rows, goals, cp_sat, None, indicators)
        else:
            kept = np.arange(len(source.columns[0]))
            if min(map(min, ordering)) >= 0:  # The plain filter is far quicker than exact sums.
                kept = unbeaten(source.columns, source.senses)
            self._rows, places = Rows(source.ranked(kept)), source.in_source(kept)
            table = summable(self._rows, source.senses)
            sums = [level_array((table @ np.array(whole(w), object)).tolist()) for w in ordering]
            ranks, levels = Ranked.of_columns(sums, len(kept))
            senses = ("min",) * len(names)
            self.source = Criteria(list(ranks.T), [*levels], names, senses, places, source.source)
        self._original = source

    def outcome(self, solution: Any) -> Outcome:
        """A solution with its point in the original objectives."""
        if isinstance(self._original, Problem):
            return Outcome(self._original._outcome(solution), solution)
        return Outcome(self._rows[int(self.source.places.searchsorted(solution))], solution)

    def front(self, front: Front) -> Front:
        """The front in the original objectives, where an open region is no box."""
        found = sorted(map(self.outcome, front.solutions))
        source, senses, d = self._original, self._original.senses, len(self.ordering[0])
        solutions = tuple(outcome.solution for outcome in found)
        if isinstance(source, Problem):
            details = {"names": tuple(f.name for f in source.objectives), "solutions": solutions}
        else:
            details = table_details(source, np.array(solutions, np.intp))
        return replace(
            front,
            points=Rows([outcome.point for outcome in found], d),
            senses=senses,
            open_regions=Rows([everywhere(senses)] * (not front.complete), d),
            ordering=self.ordering,
            **details,  # type: ignore[arg-type]
        )


def _weighted(problem: Problem, name: str, row: Point) -> Objective:
    pairs: list[Any] = list(zip(mirrored(row, problem.senses), problem.objectives, strict=True))
    terms = as_terms((i, w * c) for w, f in pairs for i, c in f.terms)
    return Objective(name, terms, reduced(sum(w * f.constant for w, f in pairs)))


def summable(rows: Rows[Any], senses: Sequence[str]) -> NDArray[Any]:
    """The minimized rows as objects, times a number that makes decimals whole and so quick."""
    ranks, levels = ranked(rows).compacted()
    values: list[Any] = [finite(level.tolist(), "a point that is weighted") for level in levels]
    unit = math.lcm(*{math.gcd(x.denominator, 10**400) for level in values for x in level})
    scaled = zip(mirrored([unit] * len(senses), senses), values, ranks.T, strict=True)
    return np.stack([np.array([reduced(s * x) for x in xs], object)[r] for s, xs, r in scaled], 1)


class OrderedRun(Run):
    """The search of the weighted problem, which reports in the original objectives."""

    def __init__(self, weighted: Weighted, options: Options) -> None:
        super().__init__(as_task(weighted.source, None), options)
        self._weighted = weighted

    def _reported(self, outcome: Outcome) -> Outcome:
        return self._weighted.outcome(super()._reported(outcome).solution)

    def _front(self, status: str) -> Front:
        return self._weighted.front(super()._front(status))
