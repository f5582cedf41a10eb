"""What the apices of an ideal's cone say about it: components, primes and the Alexander dual."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import shown
from tropmono._runtime.resources import ensure_memory
from tropmono.arrays.ordering import mapped_rows, minimal_rows, sorted_rows
from tropmono.arrays.rows import Rows, compact, ranked
from tropmono.arrays.sets import WIDE, Sets
from tropmono.arrays.values import as_integer
from tropmono.cones import duality
from tropmono.errors import InputError
from tropmono.ideals.exponents import lcm, selected, squarefree_rows, supports


def as_bound(bound: int | None, what: str = "max_codimension") -> int | None:
    """A bound on the number of variables of a component, or ``None`` for none."""
    return None if bound is None else as_integer(bound, what, 0)


def components(
    rows: Rows[int],
    workers: int | None = None,
    executor: Executor | None = None,
    most: int | None = None,
) -> Rows[int]:
    """A sorted row for each irreducible component of at most ``most`` variables; 0 is absence."""
    return duality.apices(rows, bottom=0, top=0, most=most, workers=workers, executor=executor)


def heights(rows: Rows[int], enough: float = math.inf) -> Iterator[int]:
    """The heights of the components, with repetitions, until ``enough`` of those are seen."""
    for batch in duality.apex_batches(rows, bottom=0, top=0):
        yield from np.unique(supports(batch).sum(axis=1)).tolist()
        if (enough := enough - len(batch)) < 0:
            return


def pure_powers(component: Sequence[int]) -> Rows[int]:
    """The sorted generators of the irreducible ideal that a row stands for."""
    if len(component) >= WIDE and max(component) == 1:
        return variables_at(np.flatnonzero(component), len(component))
    zeros = (0,) * len(component)
    powers = [(*zeros[:j], e, *zeros[j + 1 :]) for j, e in enumerate(component) if e]
    return Rows(reversed(powers), len(component))


def variables_at(places: NDArray[np.int64], width: int) -> Rows[int]:
    """The sorted generators of the prime of the variables at some increasing places."""
    return Rows(Sets(np.arange(len(places) + 1), places[::-1].copy(), width))


def reflected(rows: Rows[int], bound: Sequence[int]) -> Rows[int]:
    """Each positive exponent e replaced by bound + 1 - e, sorted.

    This turns the components of an ideal into the generators of its Alexander dual, and back.
    """
    if compact(rows) is not None and max(bound) <= 1:  # Such components are sorted.
        return rows
    # Only an unused level can exceed the bound.
    return sorted_rows(mapped_rows(rows, lambda j, e: e and max(bound[j] + 1 - e, 0)))


def require_multiple(bound: Sequence[int], rows: Rows[int], names: Sequence[str]) -> None:
    """Refuse a bound for the Alexander dual that some generator does not divide."""
    for name, given, needed in zip(names, bound, lcm(rows), strict=True):
        if given < needed:
            raise InputError(
                f"the bound must be a multiple of every generator, but its exponent of "
                f"{shown(name)} is {shown(given)} and not at least {shown(needed)}"
            )


def intersection_of_components(rows: Rows[int]) -> Rows[int]:
    """The minimal generators of the ideal with these irreducible components, some maybe spare."""
    if len(rows) <= 1:
        return pure_powers(rows[0]) if rows else Rows([(0,) * rows.width], rows.width)
    rows = Rows(ranked(rows).compacted())
    bound = lcm(rows)
    return reflected(components(minimal_rows(reflected(rows, bound))), bound)


def _support_keys(rows: Rows[int]) -> NDArray[Any]:
    """For each row, bytes that stand for its support and sort as rows of 0 and 1 do."""
    packed = np.zeros((len(rows), rows.width // 8 + 1), np.uint8)
    packed[:, : (rows.width + 7) // 8] = np.packbits(supports(rows), axis=1)
    return packed.view(f"V{packed.shape[1]}").ravel()


def associated_primes(rows: Rows[int], most: int | None = None) -> Rows[int]:
    """The distinct supports of the components, sorted. The components are never all held."""
    if max(lcm(rows), default=0) <= 1:
        return components(rows, most=most)
    found = [_support_keys(rows[:0])]
    waiting = 0
    for batch in duality.apex_batches(rows, bottom=0, top=0, most=most):
        found.append(np.unique(_support_keys(batch)))
        waiting += len(found[-1])
        if waiting > len(found[0]):
            size = 4 * waiting * (rows.width + 8)
            ensure_memory(size, "the associated primes", "use iter_irreducible_components()")
            found, waiting = [np.unique(np.concatenate(found))], 0
    keys = np.unique(np.concatenate(found))
    packed = keys.view(np.uint8).reshape(len(keys), keys.itemsize)
    return squarefree_rows(np.unpackbits(packed, axis=1, count=rows.width).view(bool))


def grouped_by_support(rows: Rows[int]) -> tuple[Rows[int], NDArray[Any]]:
    """The rows in the order of their supports, and for each support its start and its end."""
    size = len(rows) * (rows.width * (1 + ranked(rows).ranks.itemsize) + 32)
    ensure_memory(size, "the primary components", "use associated_primes()")
    keys = _support_keys(rows)
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    changes = np.ones(len(rows) + 1, bool)
    changes[1:-1] = keys[1:] != keys[:-1]
    cuts = np.flatnonzero(changes)
    return selected(rows, order), np.column_stack([cuts[:-1], cuts[1:]])
