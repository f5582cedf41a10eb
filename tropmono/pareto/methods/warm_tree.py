"""A tree for each apex, whose root starts from the basis of the apex before.

It answers the questions that CP-SAT would be asked, and pays where the linear relaxation is tight:
then the reduced costs fix most variables at the root, and the rest of the tree is small.
"""

import numpy as np

from tropmono.arrays.values import INF
from tropmono.kernel.fronts.tableau import MOST_ENTRIES, Matrix, Node, search
from tropmono.kernel.jit import in_background
from tropmono.pareto.methods.interface import Method, Workspace
from tropmono.pareto.methods.questioning import PROBES_FOR_AN_OBJECTIVE, Planner
from tropmono.pareto.models.arrays import Arrays, Integers
from tropmono.pareto.oracles.protocol import Query
from tropmono.pareto.search.region import with_entry

# The units of work of the kernel that make a second of effort, and the most for one question.
_WORK_A_SECOND = 1.5e9
_MOST_WORK = 1.5e9
# The effort of a question outside the kernel.
_EFFORT_A_QUESTION = 5e-4
# After so many trees the tableau is made anew, since its floats drift.
_TREES_A_TABLEAU = 200
# Each cost stays below 2^49, so the sum of so many leaves room in 64 bits.
_MOST_COSTS = 1000


class WarmTree(Method):
    """A turn lasts until one question is answered. Each worker has a tableau of its own."""

    reads_region = True

    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        region, is_timed = space.region, space.clock.deadline < INF
        probes = PROBES_FOR_AN_OBJECTIVE * region.dimension * is_timed
        self._planner = Planner(region, probes - len(region.points))
        self._idle: list[Tableau] = []

    @staticmethod
    def warm_up() -> None:
        one, none = np.ones(1, np.int64), np.zeros(0, np.int64)
        Tableau(Arrays(one[None], one, none, none, none, none, none)).answer(one, 0, 1)

    def advance(self, budget: float) -> bool:
        (d, n), m = self.space.arrays.costs.shape, len(self.space.arrays.least)
        if d > _MOST_COSTS or 8 * (m + d + 1) * n > MOST_ENTRIES:
            return False
        self._start_questions(int(min(budget * _WORK_A_SECOND, _MOST_WORK)))
        if not self.jobs.running:  # The planner has split the last lazy apices into empty ones.
            return True
        (query, apex, allowed), tableau = self.jobs.next_result()
        self._idle.append(tableau)
        self.effort += tableau.work / _WORK_A_SECOND + _EFFORT_A_QUESTION
        if not tableau.is_decided:  # Only the race's budget may be larger next time.
            return bool(allowed < min(tableau.work, _MOST_WORK))
        self.answers += 1
        for solution in tableau.solutions:
            apex[query.k] = self.space.arrays.costs[query.k] @ solution
        self.space.ledger.take(tableau.solutions, apex[None])
        return True

    def _start_questions(self, work: int) -> None:
        space, running = self.space, self.jobs.running
        while len(running) < space.workers:
            if (query := self._planner.next_query([key[0] for key in running.values()])) is None:
                return
            apex = self._apex_to_search(query)
            tableau = self._idle.pop() if self._idle else Tableau(space.arrays)
            call = tableau.answer, apex - 1, query.k, work
            self.jobs.start((query, apex, work), space.submit or in_background, *call)

    def _apex_to_search(self, query: Query) -> Integers:
        """With a start, only what beats it in z[k] is searched."""
        apex, k, start = query
        apex = apex if start is None else with_entry(apex, k, start.point[k])
        return np.array(self.space.ledger.translation.integers([apex])[0])


class Tableau:
    """The root of the trees of some arrays, and what came of its last question."""

    def __init__(self, arrays: Arrays) -> None:
        (self._d, self._n), m = arrays.costs.shape, len(arrays.least)
        forms = np.vstack([arrays.dense(), arrays.costs, arrays.costs.sum(axis=0)])
        columns, rows = np.nonzero(forms.T)
        low, high = arrays.box()
        sizes = (np.abs(forms) @ arrays.upper + 1).astype(np.float64)
        sizes[-1] = sizes[m:-1].sum()
        self._most = np.concatenate([arrays.upper, arrays.most, high - 1, [(high - 1).sum()]])
        self._matrix = Matrix(
            np.searchsorted(columns, np.arange(self._n + 1)),
            rows.copy(),
            forms[rows, columns],
            sizes,
            np.concatenate([np.ones(self._n), 1 / np.abs(forms).max(axis=1, initial=1)]),
            np.concatenate([0 * arrays.upper, arrays.least, low, [low.sum()]]),
            self._most.copy(),
        )
        self._gaps = [1.0] * self._d
        self._goal = self._age = -1

    def answer(self, caps: Integers, k: int, budget: int) -> "Tableau":
        """Look for a nondominated solution within the caps that has the least cost k.

        If that ``is_decided``, ``solutions`` has one or none. Another process returns a copy.
        """
        most, costs = self._matrix.most, slice(-self._d - 1, -1)
        goal, best, gap = len(most) - 1 - self._d + k, np.zeros_like(most), int(self._gaps[k])
        self.solutions, self.work = best[None, : self._n][:0], 0
        # A low cap on the goal fixes most variables at the root, so it rises only as it must.
        while True:
            most[:] = self._most
            most[costs] = np.minimum(caps, most[costs])
            cap = most[goal]
            is_found = self._search(goal, gap, 0, best, budget)
            if is_found or not self.is_decided or most[goal] == cap:
                break
            gap, self._gaps[k] = 2 * gap, 1.5 * self._gaps[k]
        if is_found and self.is_decided:
            self._gaps[k] = max(1, 0.9 * self._gaps[k])
            most[costs], most[-1] = best[costs], best[-1] - 1
            self._search(goal, -1, self._d, best, budget)
            self.solutions = best[None, : self._n]
        return self

    def _search(self, goal: int, gap: int, ties: int, best: Integers, budget: int) -> bool:
        if goal != self._goal or self._age >= _TREES_A_TABLEAU:
            self._root, self._goal, self._age = self._fresh_root(), goal, 0
        call = self._matrix, self._root, goal, gap, ties, best, budget - self.work
        self.is_decided, is_found, work = search(*call)
        self.work += work
        self._age += 1
        return bool(is_found)

    def _fresh_root(self) -> Node:
        starts, rows, entries, sizes, units, *_ = self._matrix
        table, count = np.zeros((len(sizes), self._n)), len(units)
        table[rows, np.repeat(np.arange(self._n), np.diff(starts))] = entries
        table *= units[self._n :, None]
        low, high, fixed = (np.zeros(k, np.int64) for k in (count, count, len(sizes)))
        return Node(table, np.arange(count), low, high, np.zeros(count), fixed)
