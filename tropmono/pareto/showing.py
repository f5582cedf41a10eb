"""A front for the eye: its numbers, its table in Jupyter, and its pandas frame."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.extras import require
from tropmono.arrays.display import rounded, short_text
from tropmono.arrays.ranks import exact_array, list_column
from tropmono.arrays.rows import Rows, lazily_ranked
from tropmono.arrays.values import Point, as_value

if TYPE_CHECKING:
    import pandas

    from tropmono.pareto.front import Front

_ROWS_SHOWN = 12
_CARRIED_SHOWN = 4


def without_noise(point: Point, eps: Point | None) -> Point:
    """A point of a front, rounded as its tolerance allows if it has one."""
    return point if eps is None else tuple(map(rounded, point, eps))


def front_html(front: "Front") -> str:
    """The first points, after the first few columns that their table brought along."""
    front, carried = _corners(front) if front.kind == "mixed" else (front, _carried_columns(front))
    labels = [f"{name} ({sense})" for name, sense in zip(front.names, front.senses, strict=True)]
    # The classes keep MathJax from reading a name as mathematics.
    lines = ['<table class="tex2jax_ignore mathjax_ignore">']
    lines.append(f'<caption style="white-space: nowrap">{escape(front._summary())}</caption>')
    lines.append(_row("th", [*carried, *labels]))
    for i, point in enumerate(front.points[:_ROWS_SHOWN]):
        numbers = map(short_text, without_noise(point, front.eps))
        lines.append(_row("td", [*(str(column[i]) for column in carried.values()), *numbers]))
    if len(front) > _ROWS_SHOWN:
        lines.append(_row("td", ["..."] * (len(carried) + front.dimension)))
    return "\n".join([*lines, "</table>"])


def _corners(front: "Front") -> tuple["Front", dict[str, list[Any]]]:
    """A mixed front with the corners of all pieces for its points, and two columns about them."""
    places = [(k, x, i) for k, x in enumerate(front.pieces) for i in range(len(x.corners))]
    points = Rows([piece.corners[i] for _, piece, i in places], front.dimension)
    solutions = tuple(piece.solutions[i] for _, piece, i in places)
    marks: dict[str, list[Any]] = {
        "piece": [k for k, _, _ in places],
        "open": [i in piece.open_corners for _, piece, i in places],
    }
    return replace(front, points=points, solutions=solutions), marks


def pieces_frame(front: "Front") -> "pandas.DataFrame":
    """The corners of a mixed front, indexed by their piece and by whether they are open."""
    front, marks = _corners(front)
    index = require("pandas", "frames").MultiIndex.from_arrays([*marks.values()], names=[*marks])
    return front_frame(front).set_axis(index)


def _carried_columns(front: "Front") -> dict[str, list[str]]:
    if (table := front._carried) is None:
        return {}
    columns = [(str(name), column) for name, column in table.items()]
    if hasattr(table, "iloc") and table.index.dtype.kind not in "iu":
        columns.insert(0, (str(table.index.name or ""), table.index))
    named = {*front.names, *(str(j) for j in range(len(columns)) if f"f{j + 1}" in front.names)}
    others = [(name, column) for name, column in columns if name not in named][:_CARRIED_SHOWN]
    return {
        name: [str(x)[:60] for x in column.take(range(min(len(front), _ROWS_SHOWN)))]
        for name, column in others
    }


def _row(tag: str, cells: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"


def front_frame(front: "Front") -> "pandas.DataFrame":
    """The frame that ``Front.to_frame`` describes."""
    pd = require("pandas", "frames")
    if hasattr(front._carried, "iloc"):
        return front._carried.copy()
    are_places = not front.variables and all(type(x) is int for x in front.solutions)
    index = pd.Index(front.solutions, name="solution") if are_places else None
    if front._carried is not None:
        return pd.DataFrame(front._carried, index)
    ranks, levels = lazily_ranked(front.points)
    names: list[Hashable] = list(front.names)
    columns = [_plain(level[ranks[:, j]], front.exact) for j, level in enumerate(levels)]
    if front.variables:
        names += [f"{x} (variable)" if x in front.names else x for x in front.variables]
        values: Sequence[Any] = list(zip(*front.solutions, strict=True))
        columns += [
            _plain(list_column(x), front.exact) for x in values or [()] * len(front.variables)
        ]
    elif not are_places:
        names.append("solution")
        columns.append(np.fromiter(front.solutions, object, len(front)))
    return pd.DataFrame(dict(enumerate(columns)), index).set_axis(names, axis=1)


def _plain(column: NDArray[Any], exact: bool) -> NDArray[Any]:
    """The column as machine numbers, unless that would change a value of an exact result."""
    column = exact_array(column) if column.dtype.kind == "S" else column
    if column.dtype != object:
        return column
    values = column.tolist()
    if all(type(x) is int for x in values):
        return list_column(values)
    try:
        floats = column.astype(np.float64)
    except OverflowError:
        return column
    return floats if not exact or list(map(as_value, floats.tolist())) == values else column
