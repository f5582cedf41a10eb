"""Examples that the tests of the checks share."""

import random

from tropmono.theorems import NUMBERS

KNAPSACK = [(3, 0, 0), (0, 3, 3), (1, 2, 2)]
DECIDABLE = [number for number in NUMBERS if number not in (18, 23)]


def scattered(n, d):
    source = random.Random(0)
    rows = [source.sample(range(1000), d - 1) for _ in range(n)]
    return [(*row, -sum(row)) for row in rows]
