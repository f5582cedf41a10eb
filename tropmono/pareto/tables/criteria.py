"""From a table as someone holds it to the columns that count, each with its name and sense."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import shown
from tropmono.arrays.cells import drops_missing
from tropmono.arrays.frames import frame_columns, frame_index, is_frame
from tropmono.arrays.grids import Numbers, Selection, grid_of, select
from tropmono.arrays.labels import Labels, column_labels, entry_labels, listed, matching, permuted
from tropmono.arrays.ranks import Ranked, list_column
from tropmono.arrays.rows import Rows, as_rows, lazily_ranked, listing
from tropmono.arrays.values import Value
from tropmono.errors import InputError
from tropmono.pareto.front import Front
from tropmono.pareto.labels import in_column_order
from tropmono.pareto.parts import as_senses

_CHOICE = "choose the columns that count with a dictionary as sense="


@dataclass(frozen=True)
class Source:
    """A table. Its ``columns`` hold ranks if it has ``levels``; ``frame`` is it, if it is one."""

    length: int
    columns: Sequence[NDArray[Any]]
    labels: Labels = None
    levels: Sequence[NDArray[Any]] | None = None
    frame: Any = None

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.columns)

    def name(self, j: int) -> str:
        """The name of a column. pandas calls columns 0, 1, ... if they have none."""
        if not self.labels or self.labels == tuple(range(self.width)):
            return f"f{j + 1}"
        return str(self.labels[j])

    def widened(self, sense: Any) -> "Source":
        """A table without rows or columns, given a column for each sense."""
        width = max(1, len(sense)) if isinstance(sense, list | tuple | Mapping) else 1
        labels = tuple(sense) if isinstance(sense, Mapping) else None
        return Source(0, [np.arange(0)] * width, labels)

    def carried(self, places: NDArray[np.intp]) -> Any:
        """A copy of some rows with all their columns, as ``pandas.DataFrame`` takes it."""
        if not self.labels or self.levels is not None:
            return None
        if frame_index(self.frame) is not None:
            return self.frame.take(places)
        return {label: x[places] for label, x in zip(self.labels, self.columns, strict=True)}


@dataclass(frozen=True)
class Criteria:
    """The chosen columns of the rows that have a value in each of them.

    A column holds machine numbers, or ranks into its ``levels``. Row i is row ``places[i]`` of the
    ``source``, or row i if none was left out.
    """

    columns: list[NDArray[Any]]
    levels: list[NDArray[Any] | None]
    names: tuple[str, ...]
    senses: tuple[str, ...]
    places: NDArray[np.intp] | None
    source: Source

    def ranked(self, which: Any = slice(None)) -> Ranked:
        """The rows that a NumPy index selects."""
        columns = [column[which] for column in self.columns]
        ranks, found = Ranked.of_columns(columns, len(columns[0]))
        pairs = zip(found, self.levels, strict=True)
        return Ranked(ranks, [x if level is None else level[x.astype(int)] for x, level in pairs])

    def rows(self) -> Rows[Value]:
        """All rows, in their order."""
        return Rows(self.ranked())

    def in_source(self, which: NDArray[np.intp]) -> NDArray[np.intp]:
        """The places that some rows have in the source."""
        return which if self.places is None else self.places[which]


def as_criteria(table: Any, sense: Any = None, missing: str = "error") -> Criteria:
    """The criteria of a frame, an array, a front or a list of points. See ``is_nondominated``."""
    if isinstance(table, Criteria):
        return table
    dropping = drops_missing(missing)
    source = source_of(table)
    if sense is None:
        sense = table.senses if isinstance(table, Front) else "min"
    if not source.width:
        if source.length:
            raise InputError("a point needs at least one coordinate")
        source = source.widened(sense)
    wanted = _named(sense, source) if isinstance(sense, Mapping) else None
    found, places = _selection(source, wanted, dropping)
    if wanted:
        sense = list(sense.values())
    else:
        labels = source.labels and permuted(source.labels, list(found))
        sense = in_column_order(sense, labels, "sense")
    columns, levels = [x.entries for x in found.values()], [x.levels for x in found.values()]
    names = tuple(map(source.name, found))
    return Criteria(columns, levels, names, as_senses(sense, len(found)), places, source)


def listed_criteria(table: Any, sense: Any, missing: str) -> Criteria:
    """The same for a question about rows, which not every front consists of."""
    if isinstance(table, Front):
        table._require_points()
    return as_criteria(table, sense, missing)


def _selection(source: Source, wanted: list[int] | None, dropping: bool) -> Selection:
    if source.levels is None:
        grid = grid_of(source.labels, source.columns, source.frame, _CHOICE)
        return select(grid, wanted, dropping)
    chosen = wanted or range(source.width)
    return Selection({j: Numbers(source.columns[j], source.levels[j]) for j in chosen}, None)


def _named(sense: Mapping[Hashable, Any], source: Source) -> list[int]:
    """The column of each key. Columns without labels go by 0, 1, ... and by f1, f2, ..."""
    if not sense:
        raise InputError("sense must name at least one column")
    everything = range(source.width)
    labels = source.labels or everything
    chosen = []
    for key in sense:
        found = [j for j in everything if labels[j] == key]
        found = found or [j for j in everything if source.name(j) == str(key)]
        if not found:
            known = listing(labels, shown, most=30, room=600)
            raise InputError(f"there is no column {shown(key)}; the table has {known}")
        if len(found) > 1 or found[0] in chosen:
            raise InputError(f"the name {shown(key)} is used twice")
        chosen += found
    return chosen


def source_of(table: Any) -> Source:
    """The columns of anything that ``nondominated_set`` takes for a table."""
    if isinstance(table, str) or hasattr(table, "__fspath__"):
        raise InputError(f"{shown(table)} must be read first, with read_problem or read_points")
    if hasattr(table, "new_int_var"):
        raise InputError("a CP-SAT model needs its objectives: use Problem.from_cp_sat")
    if isinstance(table, Front):
        return _of_rows(table.points, table.names)
    if isinstance(table, Rows):
        return _of_rows(table, None)
    if is_frame(table):
        arrays = frame_columns(table)
        length = len(arrays[0]) if arrays else getattr(table, "shape", (0,))[0]
        return Source(length, arrays, column_labels(table), frame=table)
    if isinstance(table, np.ndarray) and table.ndim == (1 if table.dtype.names else 2):
        return _of_array(table)
    table = listed(table)
    if isinstance(table, list | tuple) and table and (rows := _aligned(table)):
        entries, keys = rows
        return Source(len(entries), list(map(list_column, zip(*entries, strict=True))), keys)
    return _of_rows(as_rows(table), column_labels(table))


def _of_rows(rows: Rows[Any], labels: Labels) -> Source:
    ranks, levels = lazily_ranked(rows)
    return Source(len(rows), list(ranks.T), labels, levels)


def _of_array(array: NDArray[Any]) -> Source:
    names = array.dtype.names
    columns = [array[name] for name in names] if names else array.T
    if not hasattr(array, "mask"):
        return Source(len(array), [np.asarray(x).ravel() for x in columns], names)
    return Source(len(array), list(map(_unmasked, columns)), names)


def _unmasked(column: Any) -> NDArray[Any]:
    """A plain array, with ``None`` for what is masked."""
    if not column.mask.any():
        return np.asarray(column)
    return np.fromiter((None if x is np.ma.masked else x for x in column), object, len(column))


def _aligned(rows: Sequence[Any]) -> tuple[Sequence[Sequence[Any]], Labels] | None:
    """Lists, tuples, arrays or dictionaries of one length, in the order of the first labels."""
    types = set(map(type, rows))
    if all(issubclass(kind, Mapping) for kind in types):
        keys = tuple(dict.fromkeys(key for row in rows for key in row))
        return [list(map(row.get, keys)) for row in rows], keys
    if types == {np.ndarray} and {row.shape for row in rows} == {(rows[0].size,)}:
        return rows, None
    if not all(issubclass(kind, list | tuple) for kind in types) or len(set(map(len, rows))) > 1:
        return None
    if types <= {list, tuple}:
        return rows, None
    labels = column_labels(rows)
    orders = (matching(entry_labels(row), labels, f"point {i}") for i, row in enumerate(rows, 1))
    return list(map(permuted, rows, orders)), labels
