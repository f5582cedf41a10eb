"""Question 26: explicit cones with many apices, up to dimension five.

The vertices are the leaves of a binary tree of intersecting families, and some pairs of sibling
leaves are stretched to staircases. docs/proofs.md has the count.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import shown
from tropmono.arrays.values import as_integer
from tropmono.cones import MonomialCone
from tropmono.errors import InputError
from tropmono.explore.extremal.vertices import cone_of, without_rays
from tropmono.explore.families import ensure_room

HIGHEST_DIMENSION = 5
# Sets of coordinates as bit masks. A family holds all supersets of its members.
Family: TypeAlias = frozenset[int]


class _Tree(NamedTuple):
    """The first child is the higher one in the coordinates of ``subset``. A leaf has none."""

    leaves: int = 1
    staircases: int = 0
    subset: int = 0
    children: tuple["_Tree", ...] = ()


def turan_cone(n: int, d: int) -> MonomialCone:
    """An explicit generic cone with n generators and very many apices, for d from 2 to 5.

    Let t(m, c) count the pairs inside the parts when m things are split evenly into c parts. The
    cone has t(n - 4, 4) apices fewer than U(n + d, d) - 1 for d = 4, 2 t(n - 40, 36) fewer for
    d = 5, and none fewer for d <= 3. That is proved to be the maximum for d <= 4, and for d = 5
    and n <= 113. For larger n it is within a constant of the maximum. Each coordinate runs through
    1 to n.

    >>> turan_cone(12, 4).count_apices(), turan_cone(100, 5).count_apices()
    (99, 10253)
    """
    n, d = as_integer(n, "n", 0), as_integer(d, "d", 2)
    if d > HIGHEST_DIMENSION:
        raise InputError(
            f"the construction is for dimensions 2 to {HIGHEST_DIMENSION}, not {shown(d)}; "
            "most_apices searches in any dimension"
        )
    ensure_room(n, d)
    tree = _best_tree(frozenset({2**d - 1}), d)
    even, longer = divmod(max(n + d - tree.leaves, 0), tree.staircases)
    lengths = (2 + even + (i < longer) for i in range(tree.staircases))
    orders = _orders(tree, d, lengths)
    return cone_of(without_rays(orders[orders < n + d].reshape(d, n + d)))


@cache
def _best_tree(family: Family, d: int) -> _Tree:
    """Among the trees from a family to its maximal ones, the first with the most sibling leaves."""
    best, full = _Tree(), 2**d - 1
    for subset in range(2 ** (d - 1)):
        if subset in family or full - subset in family:
            continue
        first, second = (_best_tree(family | _supersets(s, d), d) for s in (subset, full - subset))
        leaves = first.leaves + second.leaves
        staircases = first.staircases + second.staircases + (leaves == 2)
        if staircases > best.staircases:
            best = _Tree(leaves, staircases, subset, (first, second))
    return best


@cache
def _supersets(subset: int, d: int) -> Family:
    return frozenset(s for s in range(2**d) if s & subset == subset)


def _orders(tree: _Tree, d: int, lengths: Iterator[int]) -> NDArray[np.int64]:
    """The orders of the vertices of a tree, whose staircases have these lengths in turn."""
    inside = (tree.subset >> np.arange(d)[:, None] & 1).astype(bool)
    if tree.leaves <= 2:
        steps = np.arange(next(lengths) if tree.children else 1)
        return np.where(inside, steps[::-1], steps)
    first, second = (_orders(child, d, lengths) for child in tree.children)
    second = second + first.shape[1]
    return np.where(inside, np.hstack([second, first]), np.hstack([first, second]))
