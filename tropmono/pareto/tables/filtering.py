"""The best rows of a table: as a mask, as ranks, and as a front."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono.arrays.cells import Missing
from tropmono.arrays.ranks import Ranked
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import INF
from tropmono.errors import InputError
from tropmono.pareto.accepted import SensesLike, TableLike
from tropmono.pareto.front import Front
from tropmono.pareto.parts import everywhere
from tropmono.pareto.search.jobs import Clock, TimeIsUp, uninterrupted
from tropmono.pareto.tables.criteria import Criteria, listed_criteria
from tropmono.pareto.tables.dominance import depths, distinct_rows, first_unbeaten, unbeaten

# A filter that is stopped returns the front of so many rows, which takes no time to speak of.
_ROWS_AT_A_STOP = 2048


def is_nondominated(
    table: TableLike, sense: SensesLike | None = None, *, missing: Missing = "error"
) -> NDArray[np.bool_]:
    """For each row, whether no other is as good in every criterion and better in one.

    Rows that tie are all true or all false. Every comparison is exact.

    Parameters
    ----------
    table
        A frame of pandas, Polars or Arrow, an array, or a list of points or of dictionaries.
    sense
        "min" (the default) or "max" for all columns, or a list with one for each. A dictionary
        from names to senses chooses the columns. Without one, a named column that holds no number
        is left out, with a note.
    missing
        With "drop", a row with a missing value in a criterion takes no part, and is false.

    Returns
    -------
    numpy.ndarray
        A truth value for each row, so that ``frame[mask]`` is the best rows.

    Raises
    ------
    InputError
        If a criterion holds something that is no number, or lacks a value. It names the rows.

    Examples
    --------
    >>> is_nondominated([(1, 5), (1, 5), (2, 1), (3, 1.5)])
    array([ True,  True,  True, False])
    """
    criteria = listed_criteria(table, sense, missing)
    mask = np.zeros(criteria.source.length, bool)
    mask[criteria.in_source(unbeaten(criteria.columns, criteria.senses))] = True
    return mask


def ranks(
    table: TableLike, sense: SensesLike | None = None, *, missing: Missing = "error"
) -> NDArray[np.int64]:
    """Nondominated sorting: 0 for the front, 1 for the front of the other rows, and so on.

    Parameters
    ----------
    table, sense
        As for ``is_nondominated``.
    missing
        With "drop", a row with a missing value takes no part. Its rank is the number of rows,
        which is worse than any true one.

    Returns
    -------
    numpy.ndarray
        The rank of each row. Rows that tie share theirs.

    Examples
    --------
    >>> ranks([(1, 5), (1, 5), (2, 1), (3, 1.5), (4, 9)])
    array([0, 0, 0, 1, 2])
    """
    criteria = listed_criteria(table, sense, missing)
    found = np.full(criteria.source.length, criteria.source.length, np.int64)
    places = slice(None) if criteria.places is None else criteria.places
    found[places] = depths(criteria.columns, criteria.senses)
    return found


def filtered(criteria: Criteria, deadline: float = INF) -> Front:
    """The front of a table, without an oracle. A solution is the first row with its point."""
    columns, senses = criteria.columns, criteria.senses
    is_long = len(columns[0]) > _ROWS_AT_A_STOP
    clock = Clock(deadline if is_long else INF, lambda: None)
    try:
        best = unbeaten(columns, senses, clock.require_time)
    except (TimeIsUp, KeyboardInterrupt) as stop:
        with uninterrupted():
            front = _front_of(criteria, first_unbeaten(columns, senses, _ROWS_AT_A_STOP))
            everything = Rows([everywhere(senses)], len(senses))
            status = "time limit" if isinstance(stop, TimeIsUp) else "interrupted"
            return replace(front, status=status, open_regions=everything)
    return _front_of(criteria, best)


@uninterrupted()
def _front_of(criteria: Criteria, best: NDArray[np.intp]) -> Front:
    table, levels = criteria.ranked(best)
    if len(best):
        table, row_of = distinct_rows(table)
        first = np.full(len(table), best[-1])
        np.minimum.at(first, row_of, best)
        best = first
    return Front(
        points=Rows(Ranked(table, levels)),
        senses=criteria.senses,
        open_regions=Rows([], len(levels)),
        status="complete" if len(best) else "infeasible",
        method="filter",
        **table_details(criteria, criteria.in_source(best)),
    )


def refiltered(front: Front, criteria: Criteria) -> Front:
    """The front of the points of a front, with all that limits what those say."""
    if (criteria.names, criteria.senses) != (front.names, front.senses):
        raise InputError(
            f"this front ({front._summary()}) says nothing about other columns or senses; leave "
            "out --sense (sense=), or give its points alone: front.points, or the CSV that "
            "tropmono pareto writes"
        )
    if front.kind != "discrete":  # Its solutions and pieces are no rows of a table.
        return front
    details = table_details(criteria, np.arange(len(front)))
    return replace(front, method="filter", variables=(), oracle_calls=0, **details)


def table_details(criteria: Criteria, places: NDArray[np.intp]) -> dict[str, Any]:
    """What a front takes from its table, given the row there of each point."""
    return {
        "names": criteria.names,
        "solutions": tuple(places.tolist()),
        "_carried": criteria.source.carried(places),
    }
