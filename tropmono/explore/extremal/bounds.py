"""Question 26 at any size: the best known count of apices, and the best proved bound."""

from functools import cache
from typing import NamedTuple

from tropmono.cones import upper_bound
from tropmono.errors import LimitError
from tropmono.explore.ceilings import (
    EXACT_SEARCH,
    UPPER_BOUND,
    lowest_bound,
    polytope_bound,
    searched_maxima,
    staircase_gaps,
    step,
)
from tropmono.explore.extremal.patterns import pattern_count
from tropmono.explore.extremal.records_table import records
from tropmono.explore.sizes import as_shape, size_text

_MOST_BITS = 10**6


class _Pair(NamedTuple):
    lower: int
    upper: int


class ApexBounds(_Pair):
    """Some cone has at least ``lower`` apices, and none has more than ``upper``."""

    lower_reason: str
    upper_reason: str

    def __repr__(self) -> str:
        lower, upper = map(size_text, self)
        return (
            f"<at least {lower}, by {self.lower_reason}; at most {upper}, by {self.upper_reason}>"
        )


def apex_bounds(n: int, d: int) -> ApexBounds:
    """The best known count and the best proved bound for n generators in dimension d.

    The result is a pair of exact integers, ``lower`` and ``upper``, with a ``lower_reason`` and an
    ``upper_reason``. No cone is built. Numbers of over a million bits raise a ``LimitError``.

    >>> apex_bounds(1000, 4)
    <at least 378,997, by turan_cone; at most 378,997, by the balanced-edge bound>
    """
    n, d = as_shape(n, d)
    if min(n, d // 2) * (n + d).bit_length() > _MOST_BITS:
        raise LimitError(f"the bounds may have over {_MOST_BITS:,} bits; take a smaller n or d")
    (lower, source), (upper, proof) = _best_known(n, d), lowest_bound(n, d)
    if (n, d) in searched_maxima():
        upper, proof = searched_maxima()[n, d], EXACT_SEARCH
    elif n and proof == UPPER_BOUND:  # In full, where the search's own bound is capped.
        upper = upper_bound(n + d, d) - 1
    bounds = ApexBounds(lower, upper)
    bounds.lower_reason, bounds.upper_reason = source, f"the {proof}"
    return bounds


@cache
def _best_known(n: int, d: int) -> tuple[int, str]:
    """More generators or coordinates lose no apex, and cones on disjoint coordinates multiply."""
    if n <= 1 or d <= 3:
        return upper_bound(n + d, d) - 1 if n else 1, "any generic cone"
    if d <= 5:
        return polytope_bound(n, d) - step(d) * staircase_gaps(n, d), "turan_cone"
    record = max((r for r in records().values() if r.n <= n and r.d <= d), key=lambda r: r.apices)
    known = {f"the record for ({record.n}, {record.d})": record.apices}
    known[f"the staircase pattern for d = {min(d, 8)}"] = pattern_count(n, min(d, 8)) or 0
    m, e = max(n * (d // 4) // (d // 2), 1), d // 4 * 2
    known["a product of smaller cones"] = _best_known(m, e)[0] * _best_known(n - m, d - e)[0]
    source = max(known, key=known.__getitem__)
    return known[source], source
