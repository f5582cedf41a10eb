"""The hypervolume of a table, and what each row contributes to it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import shown
from tropmono.arrays.cells import Missing
from tropmono.arrays.frames import is_frame
from tropmono.arrays.labels import entry_labels
from tropmono.arrays.ranks import Ranked
from tropmono.arrays.values import Point, Value, as_point
from tropmono.cones.boxes import Grid, grid_below
from tropmono.cones.volumes import own_volumes, volume
from tropmono.errors import InputError
from tropmono.pareto.accepted import SensesLike, TableLike, ValuesLike
from tropmono.pareto.front import Front
from tropmono.pareto.parts import mirrored
from tropmono.pareto.tables.criteria import Criteria, as_criteria
from tropmono.pareto.tables.dominance import distinct_rows, unbeaten
from tropmono.pareto.tables.sieve import sieved

# Up to so many rows, the sweep passes over dominated ones sooner than a filter removes them.
_UNFILTERED = 4096


def hypervolume(
    points: TableLike,
    reference: ValuesLike,
    sense: SensesLike | None = None,
    *,
    missing: Missing = "error",
) -> Value:
    """The exact volume of all that some point dominates and that dominates the reference.

    A point counts only if it is strictly better than the reference in every criterion. The time
    grows with the number of apices, which is at most about n^(d/2).

    Parameters
    ----------
    points
        A front, a frame, an array or a list of points. A float means the decimal that it prints as.
    reference
        One number for all criteria, or one for each. A dictionary or a series is matched by name.
    sense, missing
        As for ``is_nondominated``. A front has its own senses.

    Returns
    -------
    int or Fraction
        Or ``inf`` if the region is unbounded. ``float`` rounds it correctly.

    Examples
    --------
    >>> hypervolume([(1, 3), (2, 1), (3, 2)], (4, 4))
    7
    >>> hypervolume([(0.1, 0.3), (0.2, 0.1)], 0, sense="max")
    Fraction(1, 25)
    """
    criteria = _as_measured(points, sense, missing)
    corner = _as_reference(reference, criteria)
    rows: Any = None
    if len(criteria.columns[0]) > _UNFILTERED:
        if len(corner) in (2, 3):
            rows = sieved(criteria.columns, criteria.senses)[0]
        else:
            rows = unbeaten(criteria.columns, criteria.senses)
    return volume(_on_grid(criteria, slice(None) if rows is None else rows, corner)[0])


def hypervolume_contributions(
    points: TableLike,
    reference: ValuesLike,
    sense: SensesLike | None = None,
    *,
    missing: Missing = "error",
) -> list[Value]:
    """For each row, the exact volume that it dominates and no other row does.

    That is what the hypervolume loses without the row. So it is 0 for a row that is dominated or
    repeated, and a dominated row lessens the share of a row that alone dominates it.

    Parameters
    ----------
    points, reference, sense, missing
        As for ``hypervolume``. A row that is left out gets 0.

    Returns
    -------
    list
        An ``int``, a ``Fraction`` or ``inf`` for each row, in their order.

    Examples
    --------
    >>> hypervolume_contributions([(1, 3), (2, 1), (3, 2)], (4, 4))
    [1, 3, 0]
    """
    criteria = _as_measured(points, sense, missing)
    corner = _as_reference(reference, criteria)
    best = unbeaten(criteria.columns, criteria.senses)
    # Without one row of the front, only the front of the other rows can take over.
    rest = np.delete(np.arange(len(criteria.columns[0])), best)
    second = rest[unbeaten([column[rest] for column in criteria.columns], criteria.senses)]
    grid, row_of = _on_grid(criteria, np.concatenate([best, second]), corner)
    best, row_of = best[row_of[: len(best)] >= 0], row_of[: len(best)][row_of[: len(best)] >= 0]
    alone = np.bincount(row_of)[row_of] == 1
    shares: list[Value] = [0] * criteria.source.length
    found = own_volumes(grid, row_of[alone].astype(np.int32))
    for place, share in zip(criteria.in_source(best[alone]).tolist(), found, strict=True):
        shares[place] = share
    return shares


def _as_measured(points: TableLike, sense: SensesLike | None, missing: Missing) -> Criteria:
    if isinstance(points, Front):
        points._require_points()
        points._note_what_it_lacks()
    return as_criteria(points, sense, missing)


def _on_grid(criteria: Criteria, which: Any, corner: Point) -> tuple[Grid, NDArray[np.intp]]:
    """Some rows, minimized and distinct; and the place of each on the grid, or -1 beyond it."""
    table = criteria.ranked(which)
    if "max" in criteria.senses:
        table = table.negated(j for j, sense in enumerate(criteria.senses) if sense == "max")
    ranks, row_of = distinct_rows(table.ranks) if len(table.ranks) else (table.ranks, np.arange(0))
    grid, inside = grid_below(Ranked(ranks, table.levels), mirrored(corner, criteria.senses))
    if len(inside) < len(ranks):
        places = np.full(len(ranks), -1)
        places[inside] = np.arange(len(inside))
        row_of = places[row_of]
    return grid, row_of


def _as_reference(reference: Any, criteria: Criteria) -> Point:
    """A value for each criterion. Labels may also name columns that are no criteria."""
    names, source = criteria.names, criteria.source
    if isinstance(reference, np.ndarray) and not reference.ndim:
        reference = reference[()]
    if isinstance(reference, str) or not np.iterable(reference):
        return as_point([reference], "the reference") * len(names)
    labels = tuple(reference) if isinstance(reference, Mapping) else entry_labels(reference)
    columns = [source.name(j) for j in range(source.width)]
    # pandas' default index stands for no labels.
    labelled = source.labels and labels and labels != tuple(range(len(labels)))
    if is_named := isinstance(reference, Mapping) or (labelled and not is_frame(reference)):
        reference = _by_name(reference, labels, names, columns)
    corner = as_point(reference, "the reference")
    is_reordered = len(set(names)) == len(names) and [*names] != [x for x in columns if x in names]
    if is_reordered and not is_named and len(corner) == len(names) and len(set(corner)) > 1:
        raise InputError(
            f"the reference may follow the table or the order of sense, {shown(names, 80)}; "
            "give it as a dictionary"
        )
    if not source.length and not source.labels and len(names) == 1 and corner:
        return corner[:1]  # An empty list has no width to check.
    if len(corner) != len(names):
        raise InputError(
            f"the reference has length {len(corner)}, but there are {len(names)} criteria"
        )
    return corner


def _by_name(reference: Any, labels: Any, names: tuple[str, ...], columns: list[str]) -> Any:
    """The entries for these criteria. Columns without labels go by 0, 1, ... and f1, f2, ..."""
    values = reference.to_numpy() if hasattr(reference, "iloc") else reference
    values = reference.values() if isinstance(reference, Mapping) else values
    keys = list(map(str, labels))
    if not set(keys) <= set(columns) and columns == [f"f{j + 1}" for j in range(len(columns))]:
        keys = [f"f{key + 1}" if isinstance(key, int) else str(key) for key in labels]
    entries = dict(zip(keys, values, strict=True))
    if len(entries) < len(keys) or len(set(names)) < len(names):
        raise InputError("the reference cannot be matched by name, since a name is used twice")
    if strange := [key for key in keys if key not in columns]:
        raise InputError(
            f"the reference names {shown(strange[0])}, which is none of {shown(columns, 80)}"
        )
    if absent := [name for name in names if name not in entries]:
        raise InputError(f"the reference has no value for {shown(absent[0])}")
    return [entries[name] for name in names]
