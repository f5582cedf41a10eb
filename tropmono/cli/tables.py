"""What the commands on tables of criteria share: their options, and whole rows as output."""

import argparse
from bisect import bisect_left
from collections.abc import Sequence
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from tropmono._runtime.files import errors_in
from tropmono._runtime.messages import logger, shown
from tropmono.arrays.display import decimal_text
from tropmono.arrays.labels import objective_names
from tropmono.arrays.rows import Rows
from tropmono.cli import options
from tropmono.errors import InputError
from tropmono.formats.reading import table_in
from tropmono.formats.registry import require_use
from tropmono.formats.source import Input, is_no_table
from tropmono.formats.tables import delimited
from tropmono.formats.tables.sheets import Sheet, column_words
from tropmono.formats.tables.writing import csv_header, csv_row, written_rows
from tropmono.pareto import Front, is_nondominated, nondominated_set, ranks


class Points(NamedTuple):
    """The criteria of a file. ``sheet`` or ``front`` is there if they come from one."""

    rows: Rows[Any]
    names: tuple[str, ...]
    sense: str | Sequence[str]
    sheet: Sheet | None
    front: Front | None = None

    def place(self, index: int) -> int:
        """The place of a row in the file, among those left out too."""
        return self.sheet.place(index) if self.sheet else index

    def sets(self, arguments: argparse.Namespace) -> list["Points"]:
        """Each set of points with ``--sets each``, and else all as one."""
        if arguments.sets != "each" or self.sheet is None:
            return [self]
        sheet, places = self.sheet, list(map(self.place, range(len(self.rows))))
        return [
            self._replace(rows=self.rows[run], sheet=sheet._replace(places=places[run]))
            for run in sheet.sets()
        ]


def add_sense_option(parser: argparse.ArgumentParser) -> None:
    """Add ``--sense``, which ``points_in`` serves."""
    text = "for a table: min (default) or max, one a column, or by name: cost=min,speed=max"
    parser.add_argument("--sense", metavar="S[,S...]", help=text)


def points_in(source: Input, arguments: argparse.Namespace, keeps_front: bool = False) -> Points:
    """The points of an input that is no model. ``keeps_front`` is as for ``table_in``."""
    columns, sense = _columns_and_senses(arguments)
    name, source = source.name, source._replace(options=source.options._replace(columns=columns))
    with errors_in(name):
        require_use(source)
        sheet = delimited.sheet(source) if source.format in ("csv", "xlsx") else None
        names, rows, stored = sheet.table if sheet else table_in(source, keeps_front)
        if not rows.width:
            raise InputError("there is neither a model nor a point")
    front = stored if isinstance(stored, Front) else None
    sense = sense or ("min" if front is None else front.senses)
    spelled = sense if isinstance(sense, str) else ",".join(sense)
    if not is_no_table(front):
        logger.info("%s: read as %d points, with the sense %s", name, len(rows), spelled)
    return Points(rows, names or objective_names(rows.width), sense, sheet, front)


def _columns_and_senses(arguments: argparse.Namespace) -> tuple[Any, str | Sequence[str] | None]:
    if "=" not in (arguments.sense or ""):
        return arguments.columns, options.one_or_several(arguments.sense)
    if arguments.columns is not None:
        raise InputError("--sense with names chooses the columns; leave out --columns")
    pairs = [word.rpartition("=") for word in column_words(arguments.sense)]
    for name, _, sense in pairs:
        if not name:
            raise InputError(f"--sense: {shown(sense)} needs the form NAME=min or NAME=max")
    return [name.strip() for name, _, _ in pairs], [sense.strip() for _, _, sense in pairs]


def mention_ties(points: Points, shown_points: int) -> None:
    """Say so if a complete front has fewer points than the table has optimal rows."""
    if (count := np.count_nonzero(is_nondominated(points.rows, points.sense))) > shown_points:
        logger.info("%d rows are nondominated, but some tie; --rows writes them all", count)


def fronts_text(points: Points, arguments: argparse.Namespace) -> str:
    """The front of each set below one header, with empty lines between them."""
    number, texts = options.number_text(arguments), []
    for part in points.sets(arguments):
        front = nondominated_set(part.rows, sense=part.sense)
        if not front.complete:
            raise KeyboardInterrupt
        rows = [part.place(i) if arguments.solutions else () for i in front.solutions]
        texts.append("".join(map(csv_row, front.points, rows, repeat(number))))
    return csv_header(points.names, () if arguments.solutions else None) + "\n".join(texts)


def whole_rows(points: Points, arguments: argparse.Namespace) -> str:
    """The text for ``--rows`` or ``--ranks``."""
    parts = points.sets(arguments)
    if arguments.ranks:
        found = [rank for x in parts for rank in ranks(x.rows, x.sense).tolist()]
        return rows_text(points, arguments, [True] * len(found), ("rank", found))
    best = np.concatenate([is_nondominated(x.rows, x.sense) for x in parts])
    logger.info("%d of %d rows are nondominated", best.sum(), len(best))
    return rows_text(points, arguments, best, None)


def rows_text(
    points: Points,
    arguments: argparse.Namespace,
    kept: Any,
    extra: tuple[str, Sequence[object]] | None,
) -> str:
    """The ``kept`` rows as they were written, perhaps with one more column and its name."""
    chosen = np.flatnonzero(kept).tolist()
    if points.sheet is None:
        lines = [csv_header(points.names, extra and extra[:1])]
        for i in chosen:
            line = csv_row(points.rows[i], text=decimal_text)
            lines.append(f"{line[:-1]},{extra[1][i]}\n" if extra else line)
        return "".join(lines)
    lines = list(written_rows(points.sheet, chosen, extra))
    for run in points.sheet.sets()[1:] if arguments.sets == "each" else ():
        place = bisect_left(chosen, run.start) - len(chosen)
        lines[place] = "\n" + lines[place]
    return "".join(lines)
