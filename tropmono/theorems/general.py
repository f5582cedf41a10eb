"""Theorems 1 and 17: generators and halfspaces of general cones, and how many there can be."""

from collections.abc import Sequence
from itertools import product

from tropmono.arrays.values import Point, is_finite, plus
from tropmono.cones import Halfspace, TropicalCone, upper_bound
from tropmono.theorems.grid import Grid, are_above, are_below, is_combination, is_extremal
from tropmono.theorems.report import Witness
from tropmono.theorems.trial import LARGE, SMALL, Refuted, Trial, has_few_apices, require_distinct
from tropmono.tropical.semiring import MAX
from tropmono.tropical.vector import normalized, unit_point

_MOST_TREE_POINTS = 5000


def theorem_1(trial: Trial) -> None:
    """Convert in both directions, and compare each result with the definition."""
    if trial.subject.halfspaces:
        cone = _intersection(trial, _given_halfspaces(trial))
        _described(trial, _small_cone(trial, cone))
    else:
        _there_and_back(trial)


def theorem_17(trial: Trial) -> None:
    """Count the extreme rays, make sure of the count, and compare it with the bound."""
    d = trial.d
    if trial.subject.is_monomial:
        cone = trial.cone_of(trial.points(LARGE))
        apices = list(cone.dual().generators)
        trial.notes.append("The cone in question is the dual, with a halfspace for each generator.")
        trial.compare_apices(cone.generators, apices, "a generator of the dual")
        witness: Witness = cone.dual()
        if (count := cone.count_apices()) != len(apices):
            raise Refuted(witness, f"has {len(apices)} nontrivial generators, but counts {count}")
        n, rays = len(cone.generators), len(apices) + d
    elif trial.subject.halfspaces:
        halfspaces = _given_halfspaces(trial)
        witness = general = _intersection(trial, halfspaces)
        n, rays = len(halfspaces), len(general.generators)
    else:
        general, halfspaces = _there_and_back(trial)
        witness, n, rays = general, len(halfspaces), len(general.generators)
    m = n + d if trial.as_printed else n + d + 1
    bound = upper_bound(m, d)
    trial.quantities = {"halfspaces n": n, "extreme rays": rays, f"U({m}, {d})": bound}
    if rays > bound:
        raise Refuted(witness, f"has {rays} extreme rays, more than {bound}")
    if trial.subject.is_monomial and n and not trial.as_printed:
        bound = upper_bound(n + d, d) - 1
        trial.quantities |= {"apices": rays - d, f"U({n + d}, {d}) - 1": bound}
        if rays - d > bound:
            raise Refuted(witness, f"has {rays - d} nontrivial generators, more than {bound}")


def _given_halfspaces(trial: Trial) -> Sequence[Halfspace]:
    most = trial.allowance(10 * SMALL)
    return trial.thinned(
        trial.subject.halfspaces,
        "halfspaces",
        lambda part: upper_bound(len(part) + trial.d + 1, trial.d) <= most,
    )


def _small_cone(trial: Trial, cone: TropicalCone) -> TropicalCone:
    most = trial.allowance(SMALL)

    def fits(part: list[Point]) -> bool:
        return len(part) <= 2 * most and all(
            has_few_apices(monomial, most)
            for monomial in TropicalCone(part, cone.semiring, trial.d).monomial_cones()
        )

    return TropicalCone(trial.thinned(cone.generators, "generators", fits), cone.semiring, trial.d)


def _there_and_back(trial: Trial) -> tuple[TropicalCone, Sequence[Halfspace]]:
    cone = trial.subject.cone
    if cone is None:
        cone = TropicalCone(trial.cone_of(trial.points(SMALL)).homogeneous_generators(), MAX)
    else:
        cone = _small_cone(trial, cone)
    halfspaces = _described(trial, cone)
    back = TropicalCone.from_halfspaces(halfspaces, cone.semiring, trial.d)
    trial.count("generators from the halfspaces", len(back.generators))
    for g in sorted(set(cone.generators) ^ set(back.generators)):
        raise Refuted(g, "is gained or lost on the way to halfspaces and back")
    _require_extremal(cone)
    return cone, halfspaces


def _described(trial: Trial, cone: TropicalCone) -> Sequence[Halfspace]:
    """The cone's halfspaces, shown to have it as their intersection.

    A point x is a combination if and only if, at each finite x_i, a multiple of some generator
    meets it. That depends on the cell of the differences x_j - x_i alone, and so do the
    halfspaces with coordinate i alone on the side that the cone's other points lead away from.
    """
    halfspaces = cone.halfspaces()
    trial.count("generators", len(cone.generators))
    trial.count("halfspaces from the generators", len(halfspaces))
    _require_inside(cone, halfspaces)
    generators = cone.generators if cone.semiring is MAX else (-cone).generators
    over_max = halfspaces if cone.semiring is MAX else [-h for h in halfspaces]
    for i in range(trial.d + 1):
        points = [_differences(g, i) for g in generators if is_finite(g[i])]
        apices = [_differences(h.apex, i) for h in over_max if h.left == (i,)]
        grid = Grid(trial.d, points, apices)
        with trial.shared_among(trial.d + 1):
            cells = trial.real_cells(grid, grid.G.size + grid.A.size)
        for cell in cells[~are_below(cells, grid.A - 1) & ~are_above(cells, grid.G)][:1]:
            x = grid.point(cell)
            sign = 1 if cone.semiring is MAX else -1
            witness = tuple(sign * entry for entry in (*x[:i], 0, *x[i:]))
            raise Refuted(witness, f"is no combination at {i}, but meets all halfspaces for {i}")
    return halfspaces


def _differences(point: Point, i: int) -> Point:
    return tuple(plus(x, -point[i]) for j, x in enumerate(point) if j != i)


def _intersection(trial: Trial, halfspaces: Sequence[Halfspace]) -> TropicalCone:
    """The result of the double description method, shown to be right."""
    cone = TropicalCone.from_halfspaces(halfspaces)
    trial.count("halfspaces given", len(halfspaces))
    trial.count("generators from the halfspaces", len(cone.generators))
    _require_inside(cone, halfspaces)
    _require_extremal(cone)
    for x in sorted(_tree_points(trial, halfspaces)):
        trial.count("candidates for a generator", 1)
        inside = all(x in halfspace for halfspace in halfspaces)
        if inside and not is_combination(x, cone.generators, cone.semiring):
            raise Refuted(x, "lies in all halfspaces, but is no combination of the generators")
    return cone


def _tree_points(trial: Trial, halfspaces: Sequence[Halfspace]) -> set[Point]:
    """The points whose finite coordinates are all linked by ties between two sides of a halfspace.

    Every extremal generator is one: else it is the sum of two points, in each of which one linked
    group of its coordinates has moved a little.
    """
    ties = {
        (*pair, plus(h.apex[pair[1]], -h.apex[pair[0]]))
        for h in halfspaces
        for pair in (*product(h.left, h.right), *product(h.right, h.left))
    }
    most = trial.allowance(_MOST_TREE_POINTS) // (trial.d + 1) + 1
    layer = [unit_point(i, trial.d + 1, halfspaces[0].semiring) for i in range(trial.d + 1)]
    found = set(layer)
    while layer:
        grown = {
            normalized((*x[:j], plus(x[i], step), *x[j + 1 :]))
            for x, (i, j, step) in product(layer, ties)
            if is_finite(x[i]) and not is_finite(x[j])
        }
        layer = sorted(grown)
        if len(layer) > most:
            trial.left_out("There are too many candidates for a generator, so they were sampled.")
            layer = [layer[k] for k in trial.random.permutation(len(layer))[:most]]
        found.update(layer)
    return found


def _require_inside(cone: TropicalCone, halfspaces: Sequence[Halfspace]) -> None:
    for g, halfspace in product(cone.generators, halfspaces):
        if g not in halfspace:
            raise Refuted(g, f"is a generator, but is not in {halfspace!r}")


def _require_extremal(cone: TropicalCone) -> None:
    require_distinct(cone.generators, "an extremal generator")
    for g in cone.generators:
        if not is_extremal(g, cone.generators, cone.semiring):
            raise Refuted(g, "is given as extremal, but is a combination of the other generators")
