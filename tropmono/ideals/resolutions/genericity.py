"""Generic ideals and generic deformations."""

from collections import Counter
from collections.abc import Sequence

from tropmono._runtime.bitsets import members
from tropmono.arrays.rows import Rows
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions.arguments import as_ideal
from tropmono.ideals.resolutions.divisibility import Generators


def is_generic(ideal: MonomialIdeal, *, strongly: bool = False) -> bool:
    """Whether generators that share a positive exponent of a variable are never close.

    An ideal is generic if for two such generators a third strictly divides their lcm; then its
    Scarf complex is its minimal free resolution. It is ``strongly`` generic if there are no such
    two.

    >>> ideal = MonomialIdeal([(2, 0, 1), (0, 2, 1), (1, 1, 0)])
    >>> is_generic(ideal), is_generic(ideal, strongly=True)
    (True, False)
    """
    exponents = as_ideal(ideal).exponents
    if strongly:
        return all(_most_ties(column) == 1 for column in zip(*exponents, strict=True))
    generators = Generators(ideal)
    return not any(
        a == b > 0
        for k, degree in enumerate(generators.degrees)
        for h in members(generators.neighbours(k))
        for a, b in zip(degree, generators.degrees[h], strict=True)
    )


def generic_deformation(ideal: MonomialIdeal) -> MonomialIdeal:
    """A strongly generic ideal in which the exponents keep their strict order and their zeros.

    Where at most s generators share a positive exponent of a variable, the exponents e of that
    variable become s * e, s * e + 1, ... in the order of the generators. The k-th generator of the
    result comes from the k-th of the ideal, and a strongly generic ideal stays as it is.

    >>> generic_deformation(MonomialIdeal([(1, 1, 0), (1, 0, 1), (0, 1, 1)])).exponents
    [(0, 2, 2), (2, 0, 3), (3, 3, 0)]
    """
    exponents = as_ideal(ideal).exponents
    columns = [_without_ties(column) for column in zip(*exponents, strict=True)]
    if not columns:
        return ideal
    return ideal._with(Rows(zip(*columns, strict=True), exponents.width))


def _most_ties(column: Sequence[int]) -> int:
    return max(Counter(filter(None, column)).values(), default=1)


def _without_ties(column: Sequence[int]) -> list[int]:
    scale = _most_ties(column)
    seen: Counter[int] = Counter()
    deformed = []
    for exponent in column:
        deformed.append(exponent and scale * exponent + seen[exponent])
        seen[exponent] += 1
    return deformed
