"""Random ideals, and the definitions by brute force that the resolutions are tested against."""

import itertools
import operator
from collections import Counter

from hypothesis import strategies as st
from sympy import GF, QQ
from sympy.polys.matrices import DomainMatrix

from tropmono.ideals import MonomialIdeal

# The Stanley-Reisner ideal of the real projective plane on six vertices.
PROJECTIVE_PLANE = MonomialIdeal(
    [
        [int(str(v) in triple) for v in range(6)]
        for triple in ["012", "013", "024", "035", "045", "125", "134", "145", "234", "235"]
    ]
)


def random_ideal(random, width, count, degree, artinian=False):
    """Monomials of about one degree, so that most are minimal; a low degree gives many ties."""
    rows = []
    for _ in range(count):
        cuts = [0, *sorted(random.randint(0, degree) for _ in range(width - 1)), degree]
        rows.append([b - a + (random.random() < 0.2) for a, b in itertools.pairwise(cuts)])
    if artinian:
        rows += [[(degree + 1) * (i == j) for i in range(width)] for j in range(width)]
    return MonomialIdeal(rows)


def ideals(widths=(2, 3, 4, 5), most=7, degrees=(2, 3, 5, 20), artinian=None):
    return st.builds(
        random_ideal,
        st.randoms(use_true_random=True),
        st.sampled_from(widths),
        st.sampled_from(range(most, 0, -1)),
        st.sampled_from(degrees),
        st.booleans() if artinian is None else st.just(artinian),
    )


def divides(a, b):
    return all(map(operator.le, a, b))


def lcm(rows):
    return tuple(map(max, zip(*rows, strict=True)))


def subsets(count):
    return [s for size in range(1, count + 1) for s in itertools.combinations(range(count), size)]


def multiples(ideal):
    found = set()
    for g in ideal.exponents:
        found |= {g, *(lcm([g, b]) for b in found)}
    return sorted(found)


def rank(rows, p=0):
    return DomainMatrix.from_list(rows, GF(p) if p else QQ).rank() if rows and rows[0] else 0


def taylor_betti(ideal, p=0):
    """The homology of the Taylor complex tensored with the field, degree by degree."""
    strands = {}
    for face in subsets(len(ideal.exponents)):
        degree = lcm(ideal.exponents[k] for k in face)
        strands.setdefault((len(face) - 1, degree), []).append(face)

    def rank_at(i, degree):
        rows = []
        for face in strands.get((i, degree), []):
            signs = {face[:k] + face[k + 1 :]: (-1) ** k for k in range(len(face))}
            rows.append([signs.get(side, 0) for side in strands.get((i - 1, degree), [])])
        return rank(rows, p)

    numbers = {(i, b): len(s) - rank_at(i, b) - rank_at(i + 1, b) for (i, b), s in strands.items()}
    return {key: number for key, number in numbers.items() if number}


def inexact_degrees(complex):
    """Where in the whole lcm lattice the SymPy matrices fail to be exact."""
    ones = dict.fromkeys(complex.ideal.symbols, 1)
    matrices = [
        {place: int(entry.xreplace(ones)) for place, entry in matrix.todok().items()}
        for matrix in complex.differentials()
    ]
    layers = [complex.cells(i) for i in range(len(matrices))]
    failures = []
    for degree in multiples(complex.ideal):
        bases = [[0]]
        bases += [[k for k, c in enumerate(cells) if divides(c.label, degree)] for cells in layers]
        ranks = [
            rank([[matrix.get((r, c), 0) for c in columns] for r in rows])
            for matrix, (rows, columns) in zip(matrices, itertools.pairwise(bases), strict=True)
        ]
        if list(map(len, bases)) != list(map(operator.add, [0, *ranks], [*ranks, 0])):
            failures.append(degree)
    return failures


def is_complex(complex):
    pairs = itertools.pairwise(complex.differentials())
    return all((a * b).expand().is_zero_matrix for a, b in pairs)


def label_counts(complex):
    return Counter((cell.dimension, cell.label) for cell in complex.cells())
