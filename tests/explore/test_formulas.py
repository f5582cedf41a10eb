"""No cone escapes the formulas of the exact search, and no false one gets in."""

import shutil
from itertools import combinations, permutations
from math import inf
from threading import Event

import numpy as np
import pytest

from tests.explore.definitions import missing_sets, sample_cones, vertices_of
from tropmono import explore
from tropmono._runtime.resources import Deadline
from tropmono.explore.ceilings import at_most
from tropmono.explore.extremal.cases import cases
from tropmono.explore.extremal.encoding import Encoding
from tropmono.explore.sat import Formula, dimacs_lines, run_solver, solve

NEVER = Deadline(inf)


def admits(case, vertices):
    """Whether the formula of a case has a solution with the orders of these rows."""
    answers = set()
    for encoding in Encoding(case, NEVER), Encoding(case, NEVER, lean=True):
        for below, column in zip(encoding.orders, np.array(vertices).T, strict=True):
            for u, v in permutations(range(len(column)), 2):
                if column[u] < column[v]:
                    encoding.formula.require(below[u][v])
        answers.add(solve(encoding.formula, NEVER, 1) is not None)
    (answer,) = answers
    return answer


def sorted_orders(points):
    """The generators come sorted by the first coordinate; this sorts the other coordinates."""
    first, *others = zip(*points, strict=True)
    others.sort(key=lambda column: [a < b for a, b in combinations(column, 2)])
    return list(zip(first, *others, strict=True))


@pytest.mark.parametrize(("n", "d"), [(6, 5), (6, 6), (5, 7), (4, 8)])
def test_a_cone_satisfies_its_case_and_none_for_more_apices(n, d):
    for cone in sample_cones(n, d):
        vertices, apices = vertices_of(sorted_orders(cone.generators)), cone.count_apices()
        lower = tuple(len(missing_sets(cone.generators, size)) for size in range(2, d // 2))
        (case,) = (c for c in cases(n, d, apices, at_most(n - 1, d)) if c.lower == lower)
        assert admits(case, vertices)
        others = (c for c in cases(n, d, apices + 1, at_most(n - 1, d)) if c.lower <= lower)
        assert not any(admits(other, vertices) for other in list(others)[-1:])


def test_a_missing_edge_needs_a_large_deficit():
    """Macaulay's bound: D >= n + 2 in dimension 6."""
    top = explore.records()[8, 6].bound
    assert [case.lower for case in cases(8, 6, top - 9, top)] == [(0,)]
    assert [case.lower for case in cases(8, 6, top - 10, top)] == [(0,), (1,)]


@pytest.mark.skipif(not shutil.which("cadical"), reason="cadical is not installed")
@pytest.mark.parametrize("most", range(-1, 7))
def test_both_solvers_count_alike(most, tmp_path):
    for true in range(6):
        formula = Formula()
        literals = [formula.variable() ^ -(i % 2) for i in range(5)]
        formula.require_at_most(most, [*literals, formula.true, formula.false])
        for literal in literals[:true]:
            formula.require(literal)
        (file := tmp_path / "count.cnf").write_text("\n".join(dimacs_lines(formula, ["a"])) + "\n")
        for solution in solve(formula, NEVER, 1), run_solver("cadical", file, None, Event()):
            assert (solution is not None) == (true < most)
            assert solution is None or true <= sum(map(solution, literals)) < most
