"""Arrays of integers that are machine words while that is safe, and Python's own beyond."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono.ideals.exponents import slices

Integers = NDArray[Any]


def magnitude(array: Integers) -> int:
    """The largest absolute value."""
    return max(int(array.max(initial=0)), -int(array.min(initial=0)))


def holding(array: Integers, bound: int) -> Integers:
    """The array in a type in which two numbers up to ``bound`` can be added."""
    return array.astype(np.int64 if bound < 2**62 else object, copy=False)


def products(table: Integers, vector: Integers) -> Integers:
    """The product of each row with a vector."""
    bound = (magnitude(table) + 1) * (magnitude(vector) + 1) * (len(vector) + 1)
    vector = holding(vector, bound)
    parts = [holding(table[part], bound) @ vector for part in slices(len(table), len(vector))]
    return parts[0] if len(parts) == 1 else np.concatenate([vector[:0], *parts])
