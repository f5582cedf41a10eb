"""McMullen's upper bound."""

from math import comb

from tropmono.arrays.values import as_integer


def upper_bound(m: int, k: int) -> int:
    """U(m, k), the number of facets of a cyclic k-polytope with m > k vertices.

    That is the most facets of any such polytope. A monomial cone with n >= 1 generators in
    dimension d has at most U(n + d, d) - 1 apices. For m = k the result is the value of the paper's
    formula, which counts no polytope.

    >>> upper_bound(6, 3), upper_bound(7, 3)
    (8, 10)
    """
    k = as_integer(k, "k", 1)
    m = as_integer(m, "m", k)
    down, up = k // 2, (k + 1) // 2
    return comb(m - up, down) + comb(m - down - 1, up - 1)
