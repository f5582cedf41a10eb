"""What is asked of the Stanley-Reisner complex of a squarefree ideal. Sets of vertices are bits."""

from itertools import accumulate
from math import comb

from tropmono._runtime.bitsets import members, of_truths
from tropmono.errors import LimitError
from tropmono.ideals import decomposition, hilbert
from tropmono.ideals.combinatorics import as_squarefree
from tropmono.ideals.exponents import supports
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.properties import require_standard_grading
from tropmono.ideals.resolutions.arguments import MOST_SYZYGIES, Limit, as_ideal, characteristic_for
from tropmono.ideals.resolutions.graded import parts_of
from tropmono.ideals.resolutions.koszul import TopBetti
from tropmono.ideals.sizes import ensure_rows

_MOST_STEPS = 10**8
_TOO_DEEP = "the complex has too many vertices to be taken apart one by one"


def f_vector(ideal: MonomialIdeal) -> tuple[int, ...]:
    """The numbers of faces of the complex with 0, 1, ... vertices, from the Hilbert numerator.

    >>> f_vector(MonomialIdeal("x*y, y*z"))
    (1, 3, 1)
    """
    n = len(as_squarefree(ideal).variables)
    terms = hilbert.graded_terms(ideal.exponents, [1] * n).items()
    sizes = range(n - ideal.codimension() + 1)
    return tuple(sum(c * comb(n - j, i - j) for j, c in terms if j <= i) for i in sizes)


def h_vector(ideal: MonomialIdeal) -> tuple[int, ...]:
    """The coefficients of the numerator of the reduced Hilbert series, with no trailing zero.

    The ideal need not be squarefree. Weights are refused.

    >>> h_vector(MonomialIdeal("x*y, y*z")), h_vector(MonomialIdeal("x^2, y^3"))
    ((1, 1, -1), (1, 2, 2, 1))
    """
    require_standard_grading(as_ideal(ideal), "the h-vector")
    terms = ideal.hilbert_terms()
    length = max(terms, default=-1) + 1
    ensure_rows(length, 16, "the dense Hilbert numerator", "use hilbert_terms()", "entries")
    vector = [terms.get(degree, 0) for degree in range(length)]
    while vector and sum(vector) == 0:  # Divide by 1 - t.
        vector = list(accumulate(vector[:-1]))
    return tuple(vector)


def reduced_homology(
    ideal: MonomialIdeal, *, characteristic: int | None = None, limit: int = MOST_SYZYGIES
) -> tuple[int, ...]:
    """The ranks of the reduced homology of the complex over the field, from dimension -1 up.

    Where links and deletions do not settle them, at most ``limit`` faces are listed.

    >>> reduced_homology(MonomialIdeal("x*y*z"))
    (0, 0, 1)
    """
    p, n = characteristic_for(as_squarefree(ideal), characteristic), len(ideal.variables)
    top_betti = TopBetti(p, Limit(limit, "the complex", "faces"))
    try:
        numbers = top_betti(map(of_truths, supports(ideal.exponents)), (1 << n) - 1)
    except RecursionError:
        raise LimitError(_TOO_DEEP) from None
    return tuple(numbers.get(n - size - 1, 0) for size in range(n - ideal.codimension() + 1))


def is_vertex_decomposable(ideal: MonomialIdeal, *, limit: int = _MOST_STEPS) -> bool:
    """Whether the complex, pure or not, has at most one facet or can shed a vertex.

    That vertex has a vertex decomposable link and deletion, which share no facet. The search is
    refused after ``limit`` comparisons of facets.

    >>> is_vertex_decomposable(MonomialIdeal("x*y, y*z, z*w, w*x"))
    False
    """
    search = _Shedding(Limit(limit, "the search for a vertex decomposition", "steps"))
    parts = (decomposition.components(part.exponents) for part in parts_of(as_squarefree(ideal)))
    try:
        return all(search.decomposes(frozenset(map(of_truths, ~supports(c)))) for c in parts)
    except RecursionError:
        raise LimitError(_TOO_DEEP) from None


class _Shedding:
    def __init__(self, limit: Limit) -> None:
        self._limit, self._steps = limit, 0
        self._known: dict[frozenset[int], bool] = {}

    def decomposes(self, facets: frozenset[int]) -> bool:
        if facets not in self._known:
            self._known[facets] = len(facets) <= 1 or self._sheds(facets)
        return self._known[facets]

    def _sheds(self, facets: frozenset[int]) -> bool:
        for v in sorted({v for facet in facets for v in members(facet)}):
            link = frozenset(facet ^ 1 << v for facet in facets if facet >> v & 1)
            deletion = frozenset(facet for facet in facets if not facet >> v & 1)
            if all(self._is_face(face, deletion) for face in link):
                if not self.decomposes(link):  # All links of a decomposable complex are so.
                    return False
                if self.decomposes(deletion):
                    return True
        return False

    def _is_face(self, face: int, facets: frozenset[int]) -> bool:
        self._steps += len(facets)
        self._limit.check(self._steps)
        return any(face & facet == face for facet in facets)
