"""What the apices of an ideal's cone say about it: components, primes and the Alexander dual."""

from collections.abc import Sequence
from concurrent.futures import Executor

from tropmono.cones import duality
from tropmono.cones.ordering import mapped_rows, sorted_rows
from tropmono.tropical.rows import Rows


def components(
    rows: Rows[int], workers: int | None = None, executor: Executor | None = None
) -> Rows[int]:
    """A sorted row for each irreducible component, with 0 for a variable that it lacks."""
    return duality.apices(rows, bottom=0, top=0, workers=workers, executor=executor)


def pure_powers(component: Sequence[int]) -> Rows[int]:
    """The sorted generators of the irreducible ideal that a row stands for."""
    zeros = (0,) * len(component)
    powers = [(*zeros[:j], e, *zeros[j + 1 :]) for j, e in enumerate(component) if e]
    return Rows(reversed(powers), len(component))


def reflected(rows: Rows[int], bound: Sequence[int]) -> Rows[int]:
    """Each positive exponent e replaced by bound + 1 - e, sorted.

    This turns the components of an ideal into the generators of its Alexander dual, and back.
    """
    # Only an unused level can exceed the bound.
    return sorted_rows(mapped_rows(rows, lambda j, e: e and max(bound[j] + 1 - e, 0)))
