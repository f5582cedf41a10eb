"""The Taylor and the Scarf complex, and the generic ideals that the latter resolves."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations

from tropmono._runtime.bitsets import members
from tropmono.arrays.rows import Rows
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions.arguments import MOST_CELLS, Limit, as_ideal
from tropmono.ideals.resolutions.cells import CellComplex, Face, simplicial_layers
from tropmono.ideals.resolutions.divisibility import Degree, Generators, lcm_of


def taylor_complex(ideal: MonomialIdeal, *, limit: int = MOST_CELLS) -> CellComplex:
    """The full simplex on the n generators: always a resolution, and seldom a minimal one.

    It has 2^n - 1 cells. More than ``limit`` raise a ``LimitError``.

    >>> taylor_complex(MonomialIdeal([(2, 0), (1, 1), (0, 2)]))
    <Taylor complex with f-vector (3, 3, 1)>
    """
    n = len(as_ideal(ideal).exponents)
    Limit(limit, f"the Taylor complex of {n:,} generators", "cells").check(2**n - 1)
    faces = (face for size in range(1, n + 1) for face in combinations(range(n), size))
    return CellComplex(ideal, "Taylor complex", simplicial_layers(faces))


def scarf_complex(
    ideal: MonomialIdeal, *, deformed: bool = False, limit: int = MOST_CELLS
) -> CellComplex:
    """The sets of generators whose lcm is that of no other set.

    It lies in every free resolution, and is the minimal one if the ideal is generic. ``deformed``
    takes the cells of ``generic_deformation(ideal)`` with the labels of the ideal, which is always
    a resolution but need not be minimal. More than ``limit`` cells raise a ``LimitError``.

    >>> triangle = MonomialIdeal([(1, 1, 0), (1, 0, 1), (0, 1, 1)])
    >>> scarf_complex(triangle), scarf_complex(triangle).is_exact()
    (<Scarf complex with f-vector (3,)>, False)
    >>> scarf_complex(triangle, deformed=True).is_exact()
    True
    """
    name = "deformed Scarf complex" if deformed else "Scarf complex"
    source = generic_deformation(ideal) if deformed else as_ideal(ideal)
    faces = scarf_faces(source, Limit(limit, f"the {name}", "cells"))
    return CellComplex(ideal, name, simplicial_layers(faces))


def scarf_faces(ideal: MonomialIdeal, limit: Limit) -> list[Face]:
    """The nonempty faces of the Scarf complex."""
    generators = Generators(ideal)
    faces: list[Face] = []
    for k, degree in enumerate(generators.degrees):
        for face in _scarf_faces_from(generators, (k,), degree, generators.neighbours(k) >> k << k):
            faces.append(face)
            # Depth first, a large face turns up early, and all its subsets are faces too.
            limit.check(max(len(faces), 2 ** len(face) - 1))
    return faces


def _scarf_faces_from(
    generators: Generators, face: Face, label: Degree, candidates: int
) -> Iterator[Face]:
    """A Scarf face with a given lcm, and those that add some of the later ``candidates``."""
    yield face
    labels = {k: lcm_of((label, generators.degrees[k])) for k in members(candidates)}
    fitting = [k for k, degree in labels.items() if _is_scarf(generators, (*face, k), degree)]
    later = sum(1 << k for k in fitting)
    for k in fitting:
        later ^= 1 << k
        yield from _scarf_faces_from(generators, (*face, k), labels[k], later)


def _is_scarf(generators: Generators, face: Face, label: Degree) -> bool:
    """Whether no generator can join or leave a set without changing its lcm."""
    if generators.dividing(label).bit_count() != len(face):
        return False
    masks = [generators.masks[k] for k in face]
    once = twice = 0
    for mask in masks:
        twice |= once & mask
        once |= mask
    return all(mask & ~twice for mask in masks)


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
