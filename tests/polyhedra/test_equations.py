import copy
import random

import pytest
from flint import fmpz_mat

from tests.polyhedra.brute_force import rank
from tropmono.polyhedra.equations import solved


def system(choice, size, each, top):
    """The unknowns are the even variables."""
    unknowns = choice.sample(range(0, 2 * size, 2), size)
    forms = [
        {
            j: choice.choice([-1, 1]) * choice.randint(1, top)
            for j in (u, *choice.choices(range(2 * size), k=each))
        }
        for u in choice.sample(unknowns, size)
    ]
    return forms, dict.fromkeys(unknowns), [[choice.randint(-top, top), 0, 1] for _ in forms]


@pytest.mark.parametrize("size", [0, 1, 2, 5, 40, 41, 70])
@pytest.mark.parametrize(("each", "top"), [(1, 1), (4, 1), (3, 2**450), (9, 3), (100, 9)])
def test_a_solution_meets_the_equations_and_only_singular_ones_have_none(size, each, top):
    choice = random.Random(size)
    for _ in range(2 if size > 5 else 30):
        forms, unknowns, sides = arguments = system(choice, size, each, top)
        before, table = copy.deepcopy(arguments), [[f.get(u, 0) for u in unknowns] for f in forms]
        if (fmpz_mat(table).rank() if size > 5 else rank(table)) < size:
            with pytest.raises(ZeroDivisionError):
                solved(*arguments)
            continue
        numerators, denominator = solved(*arguments)
        assert denominator > 0 and arguments == before
        for row, side in zip(table, sides, strict=True):
            sums = [sum(a * x[g] for a, x in zip(row, numerators, strict=True)) for g in range(3)]
            assert sums == [denominator * b for b in side]


@pytest.mark.parametrize("size", [3, 60])
@pytest.mark.parametrize("each", [2, 100])
def test_a_dependent_equation_or_an_absent_unknown_is_singular(size, each):
    forms, unknowns, sides = system(random.Random(0), size, each, 5)
    total = {j: c for j in range(2 * size) if (c := forms[0].get(j, 0) + forms[1].get(j, 0))}
    without = [{j: c for j, c in form.items() if j} for form in forms]
    for singular in ([*forms[:-1], total], without):
        for right in (sides, [[0]] * size):
            with pytest.raises(ZeroDivisionError):
                solved(singular, unknowns, right)
