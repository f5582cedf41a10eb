"""From the cells of a file or a frame to the numbers that count, or to a question."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import note, shown
from tropmono.arrays import cells, roles
from tropmono.arrays.cells import Column, Notation, is_missing_text, rows_text
from tropmono.arrays.frames import frame_columns, frame_index, is_frame
from tropmono.arrays.labels import Labels, column_labels, listed, permuted
from tropmono.arrays.ranks import Ranked, level_array, list_column
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import Value
from tropmono.errors import InputError, LimitError

ODD_ROWS = "give --odd-rows keep or --odd-rows drop (odd_rows=)"

# A shorter column is as quickly read cell by cell.
_LONG = 100
_FIRST_NAMES = ("Max", "Min")


@dataclass(frozen=True)
class Grid:
    """The cells below a header, and the words in which a message speaks of them.

    Row i is called ``noun`` and ``row_name(i)``. ``choice`` says how columns are chosen. ``index``
    holds labels of the rows that are no column. A ``bare`` grid is a list of points or an array,
    of which everything counts. ``usual_point`` is as for ``cells.notation_of``. Columns with
    ``known`` names are no labels. ``hidden`` lists the rows that a workbook does not show.
    ``odd_rows`` settles those and summary rows: "keep", "drop", or "ask" to name that option.
    """

    names: Sequence[str] | None
    columns: Sequence[Column]
    noun: str
    row_name: Callable[[int], str]
    choice: str
    index: Sequence[Column] = ()
    bare: bool = False
    decimal: str | None = None
    usual_point: bool = True
    known: frozenset[str] = frozenset()
    hidden: Sequence[int] = ()
    odd_rows: str | None = None

    def heading(self, j: int) -> str:
        """The name that tells the role of a column. With an apostrophe in front, it counts."""
        name = self.names[j] if self.names else ""
        return "'" + name if name in self.known else name

    def column_text(self, j: int) -> str:
        """What a message calls a column."""
        if self.names and self.names[j]:
            return f"column {shown(self.names[j])}"
        return f"{'entry' if self.bare else 'column'} {j + 1}"

    def cell_text(self, i: int, j: int) -> str:
        """What a message calls a cell."""
        column = f"column {j + 1}" if self.noun == "line" else self.column_text(j)
        return f"{self.noun} {self.row_name(i)}, {column}"

    def question(self, j: int, doubt: str) -> InputError:
        """The refusal of a column that may count or not."""
        return InputError(f"{self.column_text(j)} {doubt}; {self.choice}")


class Numbers(NamedTuple):
    """A column as machine numbers, or as ranks into ``levels``. ``gaps`` marks missing values."""

    entries: NDArray[Any]
    levels: NDArray[Any] | None = None
    gaps: NDArray[np.bool_] | None = None

    def values(self) -> NDArray[Any]:
        """The entries themselves, which may be lazy."""
        return self.entries if self.levels is None else self.levels[self.entries]

    def ranked(self) -> Ranked:
        """The column as a table."""
        if self.levels is None:
            return Ranked.of_columns([self.entries], len(self.entries))
        return Ranked(self.entries[:, None], [self.levels])


class Selection(NamedTuple):
    """The columns that count, by their places. ``places`` are those of the rows, if some lack."""

    columns: dict[int, Numbers]
    places: NDArray[np.intp] | None

    def rows(self) -> Rows[Any]:
        """All numbers."""
        columns = self.columns.values()
        if all(x.levels is None and x.entries.dtype.kind == "i" for x in columns):
            return Rows(Ranked.of_array(np.array([x.entries for x in columns]).T))
        ranks, levels = zip(*(x.ranked() for x in columns), strict=True)
        return Rows(Ranked(np.hstack(ranks), list(chain(*levels))))


def select(grid: Grid, chosen: Sequence[int] | None = None, dropping: bool = False) -> Selection:
    """The numbers in the ``chosen`` columns, or else in all that are no labels.

    With ``dropping``, a row that lacks one of them is left out.
    """
    if grid.bare:
        return _complete(grid, _numbers(grid, chosen or range(len(grid.columns))), dropping)
    contents = [] if chosen else list(map(cells.content, grid.columns))
    numbers = _numbers(grid, chosen or _candidates(grid, contents))
    values = {j: x.values() for j, x in numbers.items()}
    for j in () if chosen else _row_numbers(grid, numbers, list(values.values())):
        del numbers[j], values[j]
    others = [j for j in range(len(grid.columns)) if j not in numbers]
    labels = [*grid.index, *(grid.columns[j] for j in others)]
    selection = _complete(grid, numbers, dropping, _odd_rows(grid, labels, values))
    for j in () if chosen else others:
        if contents[j] != cells.NOTHING:
            note(f"{grid.column_text(j)} is taken for labels")
        elif grid.names and grid.names[j]:
            note(f"{grid.column_text(j)} is empty, and is left out")
    return selection


def _candidates(grid: Grid, contents: list[str]) -> list[int]:
    """The columns that are not labels by their words or their names."""
    filled = [j for j, content in enumerate(contents) if content != cells.NOTHING]
    if not filled or set(contents) == {cells.TRUTHS}:
        return list(range(len(contents)))
    found = []
    for j in filled:
        is_label = grid.names is not None and roles.is_label(grid.heading(j), j == filled[0])
        if is_label and len(filled) > 1 and not _holds_fractions(grid.columns[j], contents[j]):
            continue
        if contents[j] == cells.NUMBERS:
            found.append(j)
        elif contents[j] != cells.WORDS:
            raise grid.question(j, f"holds {contents[j]}, which may count but are no plain numbers")
    for j in (j for j, content in enumerate(contents) if grid.names and content == cells.NOTHING):
        if roles.is_coordinate(grid.heading(j)):
            raise grid.question(j, "has no values")
        if found and found[0] < j < found[-1] and roles.is_unnamed(grid.heading(j)):
            raise grid.question(j, "is empty, so two tables may stand side by side")
    return found or filled


def _holds_fractions(column: Column, content: str) -> bool:
    """Whether a column has numbers alone, and not only whole ones."""
    if content != cells.NUMBERS:
        return False
    if not isinstance(column, list) and column.dtype.kind != "S":
        return column.dtype.kind == "f" and roles.whole_numbers(column[column == column]) is None
    if not isinstance(column, list) and not column.tobytes().translate(None, b"0123456789\0"):
        return False
    texts = [x.decode() if isinstance(x, bytes) else str(x) for x in column]
    odd = [x for x in texts if x and not x.lstrip("-").removesuffix(".0").isdigit()]
    return any(map(cells.is_number, odd)) and not any(map(cells.is_word, odd))


def _row_numbers(grid: Grid, numbers: dict[int, Numbers], values: list[NDArray[Any]]) -> list[int]:
    """The columns that number the rows beyond doubt."""
    names = grid.names and [grid.heading(j) for j in numbers]
    found: list[int] = []
    for k, (j, column) in enumerate(numbers.items() if len(numbers) > 1 else ()):
        name = names[k] if names else ""
        if names and roles.is_unnamed(name):
            raise grid.question(j, "has no name")
        if names and roles.may_number_rows(name):
            whole = roles.whole_numbers(
                values[k] if column.gaps is None else values[k][~column.gaps]
            )
            is_index = roles.is_index(name) and len(found) + 1 < len(names)
            if is_index and whole is not None and roles.are_row_numbers(name, whole, k, len(names)):
                found.append(j)
            elif whole is not None or roles.is_index(name) or roles.is_label(name, False):
                raise grid.question(j, "may number the rows, or count like the others")
        elif roles.seems_to_count(names, values, k):
            raise grid.question(j, "looks like a running number, but may count like the others")
    return found


def _odd_rows(grid: Grid, others: list[Column], values: dict[int, NDArray[Any]]) -> list[int]:
    """The rows to leave out, of those that are hidden or may sum up the others."""
    if grid.odd_rows == "keep":
        return []
    found = []
    hidden = ((i, "this row is hidden or filtered out") for i in grid.hidden)
    for i, doubt in chain(hidden, _summaries(others, values)):
        if grid.odd_rows != "drop":
            way_out = ODD_ROWS if grid.odd_rows else "remove it, or pass a plain array to keep it"
            raise InputError(f"{grid.noun} {grid.row_name(i)}: {doubt}; {way_out}")
        found.append(i)
    return found


def _summaries(others: list[Column], values: dict[int, NDArray[Any]]) -> Iterator[tuple[int, str]]:
    columns = list(values.values())
    last = len(columns[0]) - 1
    for k, column in enumerate(others):
        if not isinstance(column, list):
            continue
        labels = list(map(str, column))
        for i in roles.summary_rows(labels):
            if labels[i] not in _FIRST_NAMES or roles.is_extreme(columns, i):
                yield i, f"{shown(labels[i])} may sum up the other rows"
        if not k and 0 not in values and last > 1 and not labels[last] and all(labels[:last]):
            yield last, "only this row has no label, so it may sum up the others"
    if roles.ends_in_total(columns):
        yield last, "this is the sum of the other rows"


def _numbers(grid: Grid, chosen: Sequence[int]) -> dict[int, Numbers]:
    used = (grid.columns[j] for j in chosen)
    notation = Notation(grid.decimal) if grid.decimal else cells.notation_of(used, grid.usual_point)
    return {j: _column_numbers(grid, j, notation) for j in chosen}


def _column_numbers(grid: Grid, j: int, notation: Notation) -> Numbers:
    column = grid.columns[j]
    if isinstance(column, list) and set(map(type, column)) <= {int, float}:
        column = list_column(column)
    if not isinstance(column, list) and column.dtype.kind in "iubf":
        gaps = np.isnan(column) if column.dtype.kind == "f" else None
        return Numbers(column, None, gaps)
    if not isinstance(column, list) and column.dtype.kind != "S":
        column = column.tolist()
    table = cells.plain_decimals(column, notation) if len(column) >= _LONG else None
    gaps = None
    if table is None:
        entries = column if isinstance(column, list) else column.astype(str).tolist()
        values = _values(grid, j, entries, notation)
        gaps = np.array([value is None for value in values], bool)
        table = Ranked.of_columns([level_array([value or 0 for value in values])], len(values))
    return Numbers(table.ranks[:, 0], table.levels[0], gaps)


def _values(grid: Grid, j: int, column: list[Any], notation: Notation) -> list[Value | None]:
    known: dict[str, Value | None] = {}
    if cells.content(column) == cells.TRUTHS:  # Among numbers, "no" is a word and not 0.
        column = [cells.BOOLEANS.get(str(cell).lower(), cell) for cell in column]
    values: list[Value | None] = []
    try:
        for cell in column:
            if not isinstance(cell, str):
                values.append(cells.cell_value(cell))
                continue
            if cell not in known:
                known[cell] = None if is_missing_text(cell) else cells.cell_value(cell, notation)
            values.append(known[cell])
    except (InputError, LimitError) as error:
        way_out = "" if grid.bare or cells.is_number(cell) else f"; mend it, or {grid.choice}"
        raise type(error)(f"{grid.cell_text(len(values), j)}: {error}{way_out}") from None
    return values


def _complete(
    grid: Grid, numbers: dict[int, Numbers], dropping: bool, odd: Sequence[int] = ()
) -> Selection:
    """The selection less the ``odd`` rows, and with ``dropping`` less those that lack a value."""
    holes = {j: x.gaps for j, x in numbers.items() if x.gaps is not None and x.gaps.any()}
    if not holes and not odd:
        return Selection(numbers, None)
    kept = np.ones(len(grid.columns[0]), bool)
    kept[list(odd)] = False
    if lacking := np.flatnonzero(kept & np.logical_or.reduce(list(holes.values()))).tolist():
        rows = rows_text(grid.noun, lacking, grid.row_name)
        if not dropping:
            first = next(j for j, gaps in holes.items() if gaps[lacking[0]])
            raise InputError(
                f"{grid.cell_text(lacking[0], first)}: the value is masked, missing or NaN; fill "
                f'in {rows}, or leave such rows of points out with --missing drop (missing="drop")'
            )
        note(f"left out for a missing value: {rows}")
        kept[lacking] = False
    places = np.flatnonzero(kept)
    return Selection({j: Numbers(x.entries[places], x.levels) for j, x in numbers.items()}, places)


def grid_of(labels: Labels, arrays: Sequence[NDArray[Any]], frame: Any, choice: str) -> Grid:
    """The grid of columns that someone holds in Python, in a ``frame`` or else in none."""
    # pandas calls columns 0, 1, ... if they have no names.
    named = labels and labels != tuple(range(len(arrays)))
    parts = (label if isinstance(label, tuple) else (label,) for label in labels or ())
    names = [" ".join(map(str, words)).strip() for words in parts] if named else None
    columns, index = list(map(cells.as_column, arrays)), frame_index(frame)
    if index is None:
        return Grid(names, columns, "point", lambda i: str(i + 1), choice, bare=not labels)
    levels = map(index.get_level_values, range(index.nlevels))
    texts = [cells.as_column(x.to_numpy()) for x in levels if x.dtype.kind == "O"]
    return Grid(names, columns, "row", lambda i: shown(index[i : i + 1].tolist()[0]), choice, texts)


def coordinates(points: Any, known: Sequence[str] = ()) -> tuple[Any, Labels]:
    """Points for ``as_rows``, and their labels. Of a table, only the columns that count are left.

    Columns with ``known`` names count in any case.
    """
    points = listed(points)
    labels = column_labels(points)
    if labels is None:
        return points, None
    if is_frame(points):
        arrays = frame_columns(points)
    elif isinstance(points, np.ndarray) and not hasattr(points, "mask"):
        arrays = [points[str(label)] for label in labels]
    elif isinstance(points, list | tuple) and _are_records(points):
        arrays = list(map(list_column, zip(*points, strict=True)))
    else:
        return points, labels
    if not arrays:
        return points, labels
    choice = "pass only the columns that count, or a plain array"
    found = select(replace(grid_of(labels, arrays, points, choice), known=frozenset(known)))
    return found.rows(), permuted(labels, list(found.columns))


def _are_records(rows: Sequence[Any]) -> bool:
    return isinstance(rows[0], tuple) and len(set(map(type, rows))) == 1
