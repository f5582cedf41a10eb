"""The statements on a monomial cone, its complement, and the two algorithms that compute it.

Numbers 5 to 11 are on the complement, 13 to 16 on extremal generators and Algorithm 1, and
19 to 22 on nondominated sets and Algorithm 2.
"""

from collections.abc import Sequence
from itertools import compress, pairwise
from typing import Any

import numpy as np

from tropmono import pareto
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import INF, Point, is_finite
from tropmono.cones import Halfspace, MonomialCone, TropicalCone, algorithm1
from tropmono.theorems.grid import (
    Cells,
    Grid,
    are_above,
    are_among,
    are_below,
    is_extremal,
    is_strictly_below,
    just_below,
    nondominated,
    with_unit_vectors,
)
from tropmono.theorems.trial import LARGE, PYTHON, SMALL, Refuted, Trial, require_distinct
from tropmono.tropical.semiring import MAX, MIN
from tropmono.tropical.vector import unit_point

_MOST_SUBSETS = 1024
_MOST_PAIRED_ENTRIES = 200_000


def lemma_5(trial: Trial) -> None:
    """Compare the union of the orthants with the tropical combinations, -inf included."""
    points = trial.points(10 * SMALL)
    generated = TropicalCone(with_unit_vectors(points, trial.d), MAX)
    grid = Grid(trial.d, points)
    cost = 3 * PYTHON * len(generated.generators) * (trial.d + 1)
    cells = trial.real_cells(grid, cost, bottom=True)
    sides = {
        "in the orthant of a generator": are_above(cells, grid.G),
        "a tropical combination": grid.at_points(cells, lambda x: (0, *x) in generated),
        "in the MonomialCone": grid.at_points(cells, trial.cone_of(points).contains),
    }
    trial.compare(grid, cells, sides)


def lemma_7(trial: Trial) -> None:
    """Compare the topological interior with the union of the open orthants."""
    points = trial.points(10 * SMALL)
    cone, grid = trial.cone_of(points), Grid(trial.d, points)
    cells = trial.real_cells(grid, PYTHON * (2 * len(cone.generators) + 2 * trial.d))
    # The cone is closed upwards, so it holds all cells around x if it holds the lowest.
    inner = are_above(just_below(cells), grid.G)
    claimed = grid.at_points(cells, cone.interior_contains)
    trial.compare(grid, cells, {"surrounded by the cone": inner, "in an open orthant": claimed})


def lemma_8(trial: Trial) -> None:
    """Try halfspaces of all types with an apex on the grid, and those that the cone reports."""
    points = trial.points(10 * SMALL)
    generators = with_unit_vectors(points, trial.d)
    facets = trial.cone_of(points).halfspaces()
    trial.compare_apices(points, [facet.apex[1:] for facet in facets], "the apex of a facet")
    for halfspace in facets:
        if halfspace.left != (0,) or not all(g in halfspace for g in generators):
            raise Refuted(halfspace, "is given as a facet, but cuts the cone or has another type")
    for halfspace in _halfspaces_on_grid(trial, points):
        contains = all(g in halfspace for g in generators)
        apex = halfspace.apex[1:]
        expected = halfspace.left == (0,) and not any(is_strictly_below(g, apex) for g in points)
        trial.count("halfspaces that contain the cone", contains)
        trial.count("of type ({0}, J) with no generator below the apex", expected)
        if contains and halfspace.left != (0,):
            raise Refuted(halfspace, "contains the cone, but is not of type ({0}, J)")
        if contains != expected:
            raise Refuted(halfspace, "and the generators below its apex disagree on the cone")


def _halfspaces_on_grid(trial: Trial, points: Sequence[Point]) -> list[Halfspace]:
    """Coordinate 0 is in I, J or neither; each other has a side and a value, or is absent."""
    grid = Grid(trial.d, points)
    # An odd number 2r + 1 puts the value of rank r in J, and the even one after it in I.
    axes = [np.arange(3, dtype=np.int32), *(np.arange(1, t + 1, dtype=np.int32) for t in grid.top)]
    near = np.pad(trial.some_apices(grid), ((0, 0), (1, 0)))
    halfspaces = []
    for cell in trial.cells(axes, [near], PYTHON * (len(points) + 10) * (trial.d + 1)):
        apex = (INF if cell[0] == 2 else 0, *grid.point(cell[1:] - 1 | 1))
        support = {i for i, entry in enumerate(apex) if is_finite(entry)}
        left = {i for i in support if cell[i] % 2 == 0}
        if left and left != support:
            halfspaces.append(Halfspace(apex, left, support - left, MAX))
    return halfspaces


def theorem_10(trial: Trial) -> None:
    """Compare the closure of the complement with the cone that the computed apices generate."""
    points, apices = _complementary_pair(trial)
    grid, cells = _real_cells(trial, points, apices)
    inside, in_all = are_above(cells, grid.G), ~are_below(cells, grid.A - 1)
    trial.compare(grid, cells, {"in the cone": inside, "in the halfspace of every apex": in_all})
    sides = {
        "in the closure of the complement": ~are_above(just_below(cells), grid.G),
        "in the min cone of the apices": are_below(cells, grid.A),
    }
    trial.compare(grid, cells, sides)
    trial.compare_apices(points, apices, "a generator of the dual")


def corollary_11(trial: Trial) -> None:
    """Compare the dual with the halfspaces at the generators, and its interior with the rest."""
    points, apices = _complementary_pair(trial)
    grid, cells = _real_cells(trial, points, apices)
    sides = {
        "in the min halfspace of every generator": ~are_above(cells, grid.G + 1),
        "in the dual cone": are_below(cells, grid.A),
    }
    trial.compare(grid, cells, sides)
    _compare_outside(trial, grid, cells)
    # The dual of a dual can take far longer than the dual.
    if len(points) + len(apices) <= trial.allowance(3 * SMALL):
        facets = MonomialCone(apices, MIN, trial.d).halfspaces()
        for g in sorted({facet.apex[1:] for facet in facets} ^ set(nondominated(points))):
            raise Refuted(g, "is a generator or the apex of a facet of the dual, but not both")


def _compare_outside(trial: Trial, grid: Grid, cells: Cells) -> None:
    """Require the open orthants below the apices to fill up what the points do not dominate."""
    outside, below = ~are_above(cells, grid.G), are_below(cells, grid.A - 1)
    trial.compare(grid, cells, {"outside the cone": outside, "strictly below an apex": below})


def _complementary_pair(trial: Trial) -> tuple[Sequence[Point], Sequence[Point]]:
    points = trial.points(LARGE)
    cone = trial.cone_of(points)
    trial.count("generators", len(cone.generators))
    trial.count("apices", len(cone.dual().generators))
    return points, list(cone.dual().generators)


def _real_cells(
    trial: Trial, points: Sequence[Point], apices: Sequence[Point]
) -> tuple[Grid, Cells]:
    grid = Grid(trial.d, points, apices)
    return grid, trial.real_cells(grid, 2 * (grid.G.size + grid.A.size))


def lemma_13(trial: Trial) -> None:
    """Follow each apex of each subset of the points to the whole set."""
    points = trial.points(10 * SMALL)
    final = set(trial.cone_of(points).dual().generators)
    trial.compare_apices(points, sorted(final), "an apex of the whole set")
    met: set[Point] = set()
    for subset in _subsets(trial, points, trial.allowance(_MOST_SUBSETS), len(final)):
        trial.count("subsets", 1)
        met.update(trial.cone_of(subset).dual().generators)
    for a in sorted(met):
        stays, is_cut = a in final, any(is_strictly_below(g, a) for g in points)
        trial.count("apices of subsets", 1)
        trial.count("of these, apices of the whole set", stays)
        trial.count("of these, with a point strictly below", is_cut)
        if stays and is_cut:
            raise Refuted(a, "is an apex of the whole set, but has a point strictly below it")
        if not stays and not is_cut:
            raise Refuted(a, "is an apex of a subset only, but has no point strictly below it")


def _subsets(trial: Trial, points: list[Point], most: int, apices: int) -> list[list[Point]]:
    n = len(points)
    if 2**n <= most:
        return [[g for i, g in enumerate(points) if bits >> i & 1] for bits in range(2**n)]
    count = max(2, most * 20 // (n + apices + 20))
    trial.left_out(f"Sampled {count:,} of the 2^{n} subsets.")
    draws = (trial.random.random(n) < share for share in np.linspace(1, 0, count, endpoint=False))
    return [list(compress(points, chosen)) for chosen in draws]


def lemma_14(trial: Trial) -> None:
    """Compare the criterion with the definition of an apex, on all corners of the grid."""
    points = trial.points(10 * SMALL)
    homogeneous = [(0, *g) for g in points]

    def criterion(a: Point) -> bool:
        if trial.as_printed:
            return _is_touched_in_each_coordinate(a, points)
        return algorithm1.is_extremal_by_lemma14((0, *a), homogeneous)

    grid = Grid(trial.d, points)
    near = [trial.some_apices(grid), grid.top[None]]
    cells = trial.cells(grid.corner_axes(), near, PYTHON * (len(points) + 1) * (trial.d + 1))
    met, apex = grid.at_points(cells, criterion), grid.are_apices(cells)
    trial.compare(grid, cells, {"accepted by the criterion": met, "an apex by definition": apex})


def _is_touched_in_each_coordinate(a: Point, points: Sequence[Point]) -> bool:
    """The criterion as printed."""
    return all(
        any(g[j] == a[j] and all(g[k] < a[k] for k in range(len(a)) if k != j) for g in points)
        for j in range(len(a))
        if is_finite(a[j])
    )


def proposition_15(trial: Trial) -> None:
    """Insert the points one by one, with each extremality test, and check each result."""
    points = trial.points(SMALL)
    A = sorted(unit_point(i, trial.d + 1, MIN) for i in range(trial.d + 1))
    trivial = set(A[1:])
    for count, h in enumerate(points):
        G = [(0, *g) for g in points[:count]]
        A, other = (algorithm1.new_extremals(G, A, (0, *h), t) for t in ("lemma14", "lemma16"))
        trial.count("insertions", 1)
        for a in sorted(set(A) ^ set(other)):
            raise Refuted(a, "is returned with one extremality test, but not with the other")
        for a in sorted(trivial ^ {a for a in A if a[0] != 0}):
            raise Refuted(a, "is a lost trivial generator, or is returned as one and is none")
        apices = [a[1:] for a in A if a[0] == 0]
        with trial.shared_among(len(points)):
            trial.compare_apices(points[: count + 1], apices, "returned by Algorithm 1")


def lemma_16(trial: Trial) -> None:
    """Apply the criterion to the apices together with points that they make redundant."""
    apices = list(trial.cone_of(trial.points(SMALL)).dual().generators)
    lower = [tuple(map(min, a, b)) for a, b in pairwise(apices)]
    lower += [tuple(x - 1 if is_finite(x) else 0 for x in a) for a in apices[:1]]
    A = sorted({(0, *a) for a in apices + lower})
    generators = A + [unit_point(i, trial.d + 1, MIN) for i in range(1, trial.d + 1)]
    kept = set(MonomialCone([a[1:] for a in A], MIN, trial.d).generators)
    trial.count("generators", len(A))
    for b in A:
        accepted = algorithm1.is_extremal_by_lemma16(b, A)
        extremal = is_extremal(b, generators, MIN)
        trial.count("accepted by the criterion", accepted)
        trial.count("no combination of the others", extremal)
        if not accepted == extremal == (b[1:] in kept):
            state = "no combination" if extremal else "a combination"
            raise Refuted(b[1:], f"is {state} of the other generators, but is not judged so")


def lemma_19(trial: Trial) -> None:
    """Compare the computed nondominated points with the minimal cells of S + the orthant."""
    outcomes = trial.outcomes(400 * SMALL)
    found = pareto.nondominated_set(Rows(outcomes, trial.d))
    if not found.complete:
        raise KeyboardInterrupt
    front = found.points
    require_distinct(front, "nondominated in S")
    grid = Grid(trial.d, outcomes, front)
    S, N = grid.G, grid.A
    trial.count("points of S", len(outcomes))
    cells = trial.cells(grid.real_axes(), [S, N], S.size * (trial.d + 1))
    # Within an open interval a point can always move down.
    minimal = are_above(cells, S) & (cells % 2 == 1).all(axis=1)
    for step in np.eye(trial.d, dtype=np.int32):
        minimal[minimal] = ~are_above(cells[minimal] - step, S)
    sides = {"nondominated in S": are_among(cells, N), "minimal in S plus the orthant": minimal}
    trial.compare(grid, cells, sides)


def corollary_21(trial: Trial) -> None:
    """Compare the nondominated points with the generators, and the rest with the apices."""
    outcomes = trial.outcomes(100 * SMALL)
    cone = trial.cone_of(outcomes)
    _compare_front(trial, nondominated(outcomes), cone.generators, "a generator of the cone")
    _compare_extremals(trial, outcomes)
    _compare_outside(trial, *_real_cells(trial, outcomes, list(cone.dual().generators)))


def _compare_extremals(trial: Trial, outcomes: Sequence[Point]) -> None:
    """Require the nondominated points to be those that are no tropical combination of others."""
    most = trial.allowance(_MOST_PAIRED_ENTRIES) // (trial.d + 1)
    outcomes = trial.thinned(
        outcomes,
        "outcomes for the tropical combinations",
        lambda part: len(part) * (len(trial.cone_of(part).generators) + trial.d) <= most,
    )
    front = nondominated(outcomes)
    # The front is enough to combine from: the test itself shows that it generates the rest.
    generators = with_unit_vectors(front, trial.d)
    extremal = [z for z in set(outcomes) if is_extremal((0, *z), generators, MAX)]
    _compare_sets(front, extremal, "tropically extremal")
    trial.count("tropically extremal", len(extremal))
    general = TropicalCone(with_unit_vectors(outcomes, trial.d), MAX).generators
    _compare_sets(front, [g[1:] for g in general if g[0] == 0], "extremal in the TropicalCone")


def theorem_22(trial: Trial) -> None:
    """Run Algorithm 2, on the problem's own oracle if there is one, and count its iterations."""
    outcomes = trial.outcomes(400 * SMALL)
    front = nondominated(outcomes)
    part = trial.thinned(front, "nondominated points", trial.size_test(3 * SMALL))
    source: Any = Rows(outcomes if part == front else part, trial.d)
    subject = trial.subject
    is_whole = part == front and outcomes == subject.points and subject.has_whole_front
    if subject.problem is not None and is_whole:
        source = subject.problem
    answers, empty = [], []
    for step in pareto.steps(source):
        if step.answer is None:
            empty.append(step.apex)
        else:
            answers.append(step.answer)
    _compare_front(trial, part, answers, "returned by Algorithm 2")
    trial.compare_apices(part, empty, "certified by Algorithm 2")
    n, m = len(part), len(trial.cone_of(part).dual().generators)
    iterations = len(answers) + len(empty)
    trial.quantities = {"nondominated points n": n, "apices m": m, "iterations": iterations}
    if iterations != n + m:
        raise Refuted(trial.cone_of(part), f"took {iterations} iterations, but n + m is {n + m}")


def _compare_front(trial: Trial, front: Sequence[Point], found: Sequence[Point], name: str) -> None:
    trial.count("nondominated by definition", len(front))
    trial.count(name, len(found))
    _compare_sets(front, found, name)


def _compare_sets(front: Sequence[Point], found: Sequence[Point], name: str) -> None:
    require_distinct(found, name)
    expected, given = set(front), set(found)
    for z in sorted(expected - given):
        raise Refuted(z, f"is nondominated, but not {name}")
    for z in sorted(given - expected):
        raise Refuted(z, f"is {name}, but not a nondominated outcome")
