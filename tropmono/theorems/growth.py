"""Corollaries 18 and 23: a family whose number of apices grows like n^floor(d/2)."""

from tropmono._runtime.resources import ensure_memory
from tropmono.cones import MonomialCone
from tropmono.tropical.values import as_integer

_BYTES_PER_ENTRY = 64


def growth_family(n: int, d: int) -> MonomialCone:
    """A cone with n generators in dimension d >= 2 and more than (n/k)^k apices, k = floor(d/2).

    The points are shared evenly among k coordinate planes. Those of one plane form a staircase
    there and are 0 elsewhere, so each choice of one corner in every staircase is an apex.

    >>> growth_family(4, 4).generators
    [(0, 0, 1, 2), (0, 0, 2, 1), (1, 2, 0, 0), (2, 1, 0, 0)]
    >>> [growth_family(n, 4).count_apices() for n in (4, 8, 16)]
    [13, 29, 85]
    """
    n, d = as_integer(n, "n", 0), as_integer(d, "d", 2)
    ensure_memory(_BYTES_PER_ENTRY * n * d, "the generators", "take a smaller n or d")
    planes = d // 2
    points = []
    for plane in range(min(planes, n)):
        size = len(range(plane, n, planes))
        before, after = (0,) * (2 * plane), (0,) * (d - 2 * plane - 2)
        points += [(*before, i + 1, size - i, *after) for i in range(size)]
    return MonomialCone(points, dimension=d)
