"""The two kernels whose floats are proofs, against exact sums. Interpreted, they check indices."""

import random
from fractions import Fraction

import numpy as np
import pytest

from tropmono import INF
from tropmono.kernel.fronts import error_bounds
from tropmono.polyhedra.guide import Guide
from tropmono.polyhedra.hull import dot, in_floats
from tropmono.polyhedra.simplex import Prices


def spread(choice, bits):
    """A number of any length, often beside a power of two."""
    length = choice.randint(1, bits)
    size = choice.choice([choice.getrandbits(length), 2**length + choice.randint(-1, 1)])
    return choice.choice([-1, 1]) * max(size, 1)


def guide_for(rows, goals):
    size = len(rows[0]) + len(rows)
    rows, goals = ([{j: c for j, c in enumerate(r) if c} for r in m] for m in (rows, goals))
    return Guide(rows, goals, [0] * size, [1] * size, lambda: None)


def nearly_cancelled(choice, y, n, bits):
    """Rows whose sum with the multipliers y is as near to zero as the heaviest row can make it."""
    rows = [[spread(choice, bits) for _ in range(n)] for _ in y]
    i = max(range(len(y)), key=lambda i: abs(y[i]))
    for j in choice.sample(range(n), n - 1):
        rows[i][j] -= dot(y, (row[j] for row in rows)) // y[i] + choice.randint(-1, 1)
    return rows


@pytest.mark.parametrize(
    ("bits", "exact_bits"), [(3, 3), (55, 8), (70, 70), (390, 60), (390, 1500)]
)
def test_a_variable_that_is_not_doubtful_has_a_reduced_cost_of_the_right_sign(bits, exact_bits):
    choice, cleared, n = random.Random(bits), 0, 6
    for _ in range(150):
        m = choice.choice([1, 2, 5, 30])
        weights = [spread(choice, exact_bits) for _ in range(2)]
        numerators = [[spread(choice, exact_bits) for _ in weights] for _ in range(m)]
        if choice.random() < 0.3:  # The weights cancel too.
            numerators[0] = [weights[1] + choice.randint(-1, 1), -weights[0]]
        denominator = abs(spread(choice, exact_bits))
        y = [-dot(weights, row) for row in numerators] + [denominator * w for w in weights]
        whole = nearly_cancelled(choice, y, n, bits)
        guide = guide_for(whole[:m], whole[m:])
        prices = guide.prices(Prices([], list(range(m)), numerators, denominator))
        slopes = [dot(y, column) for column in zip(*whole, strict=True)] + [-x for x in y[:m]]
        for byte, sign in ((1, 1), (255, -1), (2, 0)):
            found = guide.doubtful(bytes([byte] * (n + m)), prices, np.array(in_floats(weights)))
            proved = [slopes[j] for j in range(n + m) if j not in found]
            assert all(sign * slope > 0 for slope in proved)
            cleared += len(proved)
    assert cleared > 150


@pytest.mark.parametrize(("bits", "depth"), [(3, 3), (55, 1), (70, 60), (390, 60), (390, 890)])
def test_the_least_value_on_a_box_is_a_lower_bound(bits, depth):
    choice, sharp = random.Random(bits), 0
    for _ in range(200):
        m, n = choice.choice([1, 2, 5, 30]), choice.randint(1, 5)
        y = [choice.choice([-1, 1]) * choice.uniform(0.5, 1) for _ in range(m)]
        y = [x * 2.0 ** -choice.randrange(depth) for x in y]
        exact = list(map(Fraction, y))
        rows = nearly_cancelled(choice, exact, n, bits)
        slopes = [dot(exact, column) for column in zip(*rows, strict=True)] + [-x for x in exact]
        box = []
        for _ in slopes:
            unit = Fraction(1, choice.choice([1, 3, 2**1070]))
            low, high = sorted(spread(choice, bits) * unit for _ in range(2))
            ends = [(low, high), (low, low), (0, abs(high)), (0, 0), (low, INF), (-INF, high)]
            box += choice.choices(ends, [2 * m, m, m, m, 1, 1])
        corners = [ends[slope < 0] if slope else 0 for slope, ends in zip(slopes, box, strict=True)]
        expected = -INF if INF in map(abs, corners) else dot(slopes, corners)
        guide, (low, high) = guide_for(rows, [[0] * n]), np.array(box, float).T.copy()
        bound = error_bounds.least(guide._whole, np.array(y), low, high, guide._sums)
        assert bound <= expected
        sharp += expected > -INF and bound >= expected - abs(expected) / 10**6
    assert sharp > 20
