"""Brute force from the definitions, and Hypothesis strategies with many ties and odd values."""

from fractions import Fraction
from itertools import product

from hypothesis import strategies as st

from tropmono import INF

finite_values = st.one_of(
    st.integers(-2, 2),
    st.fractions(-2, 2, max_denominator=3),
    st.sampled_from([10**400, 10**400 + 1, -(10**30), 2**63, 2**63 - 1, Fraction(1, 10**400)]),
)


@st.composite
def point_sets(draw, most_points=7, most_dimension=4):
    """A dimension and a list of points over the max semiring, perhaps empty or redundant."""
    d = draw(st.integers(1, most_dimension))
    values = st.sampled_from([*draw(st.lists(finite_values, min_size=1, max_size=5)), -INF])
    return d, draw(st.lists(st.tuples(*[values] * d), max_size=most_points))


def is_below(x, y):
    return all(a <= b for a, b in zip(x, y, strict=True))


def minimal_by_definition(points):
    return sorted({p for p in points if not any(q != p and is_below(q, p) for q in points)})


def apices_by_definition(points, d):
    """The maximal points of the grid with no point strictly below them."""
    axes = [sorted({p[j] for p in points} - {-INF} | {INF}) for j in range(d)]
    free = {
        a
        for a in product(*axes)
        if not any(all(x < y for x, y in zip(p, a, strict=True)) for p in points)
    }

    def raised(a, j):
        return (*a[:j], axes[j][axes[j].index(a[j]) + 1], *a[j + 1 :])

    return sorted(a for a in free if not any(raised(a, j) in free for j in range(d) if a[j] != INF))
