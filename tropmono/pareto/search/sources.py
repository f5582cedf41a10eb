"""One shape for all that ``nondominated_set`` takes: a problem, an oracle or a list of points."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from tropmono.arrays.cells import drops_missing
from tropmono.arrays.ordering import mapped_rows
from tropmono.arrays.ranks import Ranked, value_at
from tropmono.arrays.rows import Rows, lazily_ranked, ranked
from tropmono.arrays.values import INF, Point, Value, as_integer, is_finite
from tropmono.errors import InputError
from tropmono.pareto.front import Front
from tropmono.pareto.models.translation import Translation, obstacle
from tropmono.pareto.oracles.protocol import Oracle, Outcome, fingerprint
from tropmono.pareto.oracles.stoppable import SolverOracle
from tropmono.pareto.parts import mirrored
from tropmono.pareto.problem import Problem
from tropmono.pareto.search.region import SearchRegion
from tropmono.pareto.tables.criteria import Criteria, as_criteria
from tropmono.pareto.tables.filtering import table_details


@dataclass(frozen=True)
class Task:
    """An oracle, which minimizes, and the way back from its answers to the user's terms."""

    oracle: Oracle
    senses: tuple[str, ...]

    def identity(self) -> str:
        """What a checkpoint must have been made for."""
        if not isinstance(text := getattr(self.oracle, "fingerprint", None), str):
            raise InputError(
                "a checkpoint must be told from that of another problem, so the oracle needs an "
                "attribute fingerprint: a string that changes whenever its problem does"
            )
        return fingerprint(len(self.senses), text)

    def doubts(self, identity: str) -> bool:
        """Whether a checkpoint with this identity is of this task, but its proofs may be wrong."""
        return False

    def just_above(self, point: Point) -> Point:
        """The apex of the points that equal or beat one, for a task that has doubts."""
        raise NotImplementedError

    def confirms(self, outcome: Outcome) -> bool:
        """Whether a stored solution attains its point, as far as that can be told."""
        return True

    def translation(self) -> Translation | str:
        """The task as the tree takes it, or the reason why it does not."""
        return "it is no linear model"

    def reported(self, outcome: Outcome) -> Outcome:
        """An answer of the oracle as the user sees it."""
        return Outcome(mirrored(outcome.point, self.senses), outcome.solution)

    def ends(self, found: Collection[Outcome], solve: Callable[..., Any]) -> Iterator[Outcome]:
        """What a complete search still lacks. ``solve(function, *arguments)`` runs a job."""
        return iter(())

    def front(
        self, outcomes: Iterable[Outcome], apices: Rows[Value], region: SearchRegion, **facts: Any
    ) -> Front:
        """What a search has found. It is complete if no apex is open, whatever stopped it."""
        found = sorted(map(self.reported, outcomes), key=lambda z: z.point)
        if not apices:
            facts["status"] = "complete" if found else "infeasible"
        regions = in_order(mapped_rows(apices, self._in_own_terms))
        return _front(found, self.senses, regions, **facts, **self._details(region))

    def _in_own_terms(self, j: int, value: Value) -> Value:
        return -value if self.senses[j] == "max" else value

    def _details(self, region: SearchRegion) -> dict[str, Any]:
        return {}


@dataclass(frozen=True)
class ProblemTask(Task):
    """A ``Problem``, solved exactly."""

    oracle: Any

    def identity(self) -> str:
        return fingerprint(self.oracle.problem._key(), ())

    def doubts(self, identity: str) -> bool:
        box = self.oracle.program.trial_bounds()
        return bool(box) and identity == fingerprint(self.oracle.problem._key(), box)

    def just_above(self, point: Point) -> Point:
        return tuple(
            x + cost.unit for x, cost in zip(point, self.oracle.program.costs, strict=True)
        )

    def confirms(self, outcome: Outcome) -> bool:
        problem, (point, solution) = self.oracle.problem, self.reported(outcome)
        return bool(problem.is_feasible(solution) and problem.evaluate(solution) == point)

    def translation(self) -> Translation | str:
        if self.oracle.problem._cp_sat is not None:
            return super().translation()
        return obstacle(self.oracle.program) or Translation(self.oracle.program)

    def _details(self, region: SearchRegion) -> dict[str, Any]:
        oracle: SolverOracle = self.oracle
        return {
            "names": tuple(objective.name for objective in oracle.problem.objectives),
            "variables": oracle.problem._solution_names(),
        }


@dataclass(frozen=True)
class ListTask(Task):
    """A list of points. The oracle sees a finite number beyond all others for each infinity."""

    points: Rows[Any] = field(repr=False)
    criteria: Criteria = field(repr=False)

    def identity(self) -> str:
        return fingerprint(tuple(self.points), self.senses)

    def confirms(self, outcome: Outcome) -> bool:
        return type(outcome.solution) is int and 0 <= outcome.solution < len(self.points)

    def reported(self, outcome: Outcome) -> Outcome:
        places, index = self.criteria.places, outcome.solution
        return Outcome(self.points[index], index if places is None else int(places[index]))

    def front(
        self, outcomes: Iterable[Outcome], apices: Rows[Value], region: SearchRegion, **facts: Any
    ) -> Front:
        front = super().front(outcomes, apices, region, **facts)
        return replace(front, **table_details(self.criteria, np.array(front.solutions, np.intp)))


def is_list(source: Any) -> bool:
    """Whether something can only be meant as a list of points."""
    return not isinstance(source, Problem | Oracle)


def require_no_table_options(sense: Any, missing: str) -> None:
    """Refuse what a problem or an oracle has no use for."""
    if sense is not None:
        raise InputError(
            "sense= is for a list of points: a problem has its own, an oracle minimizes"
        )
    if drops_missing(missing):
        raise InputError("missing= is for a table, and not for a problem or an oracle")


def as_task(
    source: Any, sense: Any, eps: Any = None, limited: bool = False, missing: str = "error"
) -> Task:
    """The task of a problem, an oracle or a list of points."""
    if not is_list(source):
        require_no_table_options(sense, missing)
    if eps is not None:
        from tropmono.pareto.search.eps_grid import grid_task

        return grid_task(source, eps, limited)
    if isinstance(source, Problem):
        from tropmono.pareto.oracles.cpsat import CpSatOracle

        return ProblemTask(CpSatOracle(source), source.senses)
    if isinstance(source, Oracle):
        return Task(source, ("min",) * as_integer(source.dimension, "the oracle's dimension", 1))
    criteria = as_criteria(source, sense, missing)
    points, senses = criteria.rows(), criteria.senses
    return ListTask(TableOracle(lazily_ranked(points), senses), senses, points, criteria)


def in_order(rows: Rows[Value]) -> Rows[Value]:
    """The rows, sorted."""
    ranks, levels = ranked(rows)
    return Rows(Ranked(ranks[np.lexsort(ranks.T[::-1])], levels))


def _front(
    found: list[Outcome], senses: tuple[str, ...], apices: Rows[Value], **details: Any
) -> Front:
    d = len(senses)
    details.setdefault("names", tuple(f"f{j}" for j in range(1, d + 1)))
    return Front(
        points=Rows([outcome.point for outcome in found], d),
        solutions=tuple(outcome.solution for outcome in found),
        senses=senses,
        open_regions=apices,
        **details,
    )


class TableOracle:
    """As ``ListOracle`` of the minimized rows, with a number beyond all others for infinity.

    It works on ranks, so that a long table costs no step of Python a row.
    """

    def __init__(self, table: Ranked, senses: Sequence[str]) -> None:
        self.dimension = len(senses)
        self._levels = table.levels
        self._signs = [-1 if sense == "max" else 1 for sense in senses]
        self._columns = np.array(table.ranks.T, np.int32, order="C")
        ends: list[Value] = []
        for column, level, sign in zip(self._columns, self._levels, self._signs, strict=True):
            used = np.flatnonzero(np.bincount(column))
            ends += [value_at(level, int(rank)) for rank in (*used[:2], *used[-2:])]
            column *= sign
        self._beyond = 1 + max([0, *(max(x, -x) for x in ends if is_finite(x))])

    def minimize(self, apex: Point, k: int, start: Outcome | None = None) -> Outcome | None:
        """See ``Oracle.minimize``. The solution of a point is its first row."""
        rows = np.arange(self._columns.shape[1])
        for j, bound in enumerate(apex):
            if bound != INF:
                count = len(self._levels[j])
                ranks = range(count) if self._signs[j] > 0 else range(1 - count, 1)
                end = ranks.start + bisect_left(ranks, bound, key=partial(self._value, j))
                rows = rows[self._columns[j, rows] < end]
        if not len(rows):
            return None
        for column in (self._columns[k], *self._columns):
            rows = rows[column[rows] == column[rows].min()]
        best = self._columns[:, rows[0]].tolist()
        return Outcome(tuple(map(self._value, range(self.dimension), best)), int(rows[0]))

    def _value(self, j: int, signed_rank: int) -> Value:
        value = self._signs[j] * value_at(self._levels[j], abs(signed_rank))
        return value if is_finite(value) else self._beyond if value > 0 else -self._beyond
