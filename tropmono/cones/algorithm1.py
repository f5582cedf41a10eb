"""Algorithm 1 and its two extremality tests, line by line as in the paper.

This is the reference that the fast dual is tested against. Points are homogeneous: those of G
and h lie in the max semiring, those of A in the min semiring.
"""

from collections.abc import Callable, Collection

from tropmono._runtime.messages import shown
from tropmono.arrays.labels import column_labels, entry_labels, listed
from tropmono.arrays.values import INF, Point, Value, is_finite, plus
from tropmono.cones.monomial import MonomialCone
from tropmono.errors import InputError
from tropmono.tropical.matrix import MatrixLike, as_tropical_rows
from tropmono.tropical.semiring import MAX, MIN
from tropmono.tropical.vector import VectorLike, as_vector, normalized, unit_point

_TESTS = ("lemma14", "lemma16")


def new_extremals(
    G: MatrixLike, A: MatrixLike, h: VectorLike, test: str = "lemma14"
) -> list[Point]:
    """Algorithm 1: from the extremal generators A of the complement of G, those for G and h.

    The points of G, and h, are homogeneous over MAX with a finite 0th coordinate. A includes the
    trivial generators, and so does the sorted result. The ``test`` is "lemma14", which looks at G,
    or "lemma16", which compares the candidates with each other.

    >>> A = [(0, INF, INF), (INF, 0, INF), (INF, INF, 0)]
    >>> new_extremals([], A, (0, 3, 1))
    [(0, 3, inf), (0, inf, 1), (inf, 0, inf), (inf, inf, 0)]
    """
    _require_test(test)
    G, A = listed(G), listed(A)
    labels = column_labels(G) or column_labels(A) or entry_labels(h)
    h = as_vector(h, MAX, "h", labels)
    points = [*as_tropical_rows(G, MAX, "point of G", len(h)), h]
    if not all(g and is_finite(g[0]) for g in points):
        raise InputError("h and each point of G need a finite 0th coordinate")
    extremals = {normalized(a) for a in as_tropical_rows(A, MIN, "point of A", len(h), labels)}
    return sorted(extremals_with(points[:-1], extremals, normalized(h), test))


def extremals_with(
    G: list[Point], A: set[Point], h: Point, test: str, pulse: Callable[[], None] = lambda: None
) -> set[Point]:
    """Algorithm 1 on checked input. It calls ``pulse`` often, which may raise to end it."""
    kept = {a for a in A if a[0] >= _least_difference(a, h)}
    candidates = set()
    for b in kept:
        pulse()
        scalar = -_least_difference(b, h)
        # The scalar is -inf for the unit vector of a coordinate where h is -inf. That ray never
        # leaves the halfspace of h, so it yields no candidate.
        if is_finite(scalar):
            scaled = [plus(scalar, entry) for entry in b]
            candidates |= {normalized(tuple(map(min, scaled, c))) for c in A - kept}
    generators, points = kept | candidates, [*G, h]
    for a in candidates:
        pulse()
        if (
            is_extremal_by_lemma14(a, points)
            if test == "lemma14"
            else is_extremal_by_lemma16(a, generators)
        ):
            kept.add(a)
    return kept


def _least_difference(a: Point, g: Point) -> Value:
    return min((plus(a[i], -g[i]) for i in range(1, len(a))), default=INF)


def is_extremal_by_lemma14(a: Point, G: Collection[Point]) -> bool:
    """Whether ``a`` lies in the complement of G, and G touches it in each finite coordinate alone.

    The paper leaves out the first condition, which all candidates of Algorithm 1 meet.
    """
    touched = set()
    for g in G:
        differences = [plus(x, -y) for x, y in zip(a, g, strict=True)]
        least = min(differences[1:], default=INF)
        if differences[0] < least:
            return False
        if differences[0] == least and differences[1:].count(least) == 1:
            touched.add(differences.index(least, 1))
    return all(j in touched for j in range(1, len(a)) if is_finite(a[j]))


def is_extremal_by_lemma16(b: Point, A: Collection[Point]) -> bool:
    """Whether no other generator in A, scaled to agree with ``b`` at 0, is above ``b``."""
    others = (a for a in A if a != b and is_finite(a[0]))
    return not any(
        all(plus(x, -a[0]) >= plus(y, -b[0]) for x, y in zip(a, b, strict=True)) for a in others
    )


def dual_by_insertion(cone: MonomialCone, test: str = "lemma14") -> MonomialCone:
    """The same as ``cone.dual()``, by one call of Algorithm 1 for each generator. It is slow.

    The ``test`` is as for ``new_extremals``.

    >>> dual_by_insertion(MonomialCone([(1, -INF), (0, 0), (-3, 2)]), test="lemma16")
    MonomialCone([(-3, inf), (0, 2), (1, 0)], semiring=MIN)
    """
    _require_test(test)
    if cone.semiring is MIN:
        return -dual_by_insertion(-cone, test)
    length = cone.dimension + 1
    G: list[Point] = []
    A = {unit_point(i, length, MIN) for i in range(length)}
    for g in cone.generators:
        A = extremals_with(G, A, (0, *g), test)
        G.append((0, *g))
    return MonomialCone([a[1:] for a in A if a[0] == 0], MIN, cone.dimension)._labelled(
        cone._column_labels
    )


def _require_test(test: str) -> None:
    if test not in _TESTS:
        raise InputError(f"test must be 'lemma14' or 'lemma16', not {shown(test)}")
