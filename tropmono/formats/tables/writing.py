"""Rows of numbers as CSV."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

from tropmono.arrays import roles
from tropmono.arrays.cells import is_number, is_word
from tropmono.arrays.lines import Line, all_lines
from tropmono.arrays.rows import Rows, column_of
from tropmono.arrays.scanner import deferred
from tropmono.arrays.values import Point, Value, value_text
from tropmono.errors import InputError
from tropmono.formats.tables.sheets import Record, Sheet
from tropmono.formats.writing import Batches, Spelling, Writer
from tropmono.ideals.vertices import names_edges

# A spreadsheet may also split a cell at another delimiter than ours, and find a formula behind it.
_FORMULA = deferred(
    r'\A(?=[-=+@\s])|([,;\t\n][\s"]*+)(?=[=@]|[-+](?![0-9.,]++\s*+(?:[,;\t\n]|\Z)))'
)
_NEEDS_QUOTES = deferred(r'[;|"\t\r\n]|\A(?:[#]|//)| \#')


def csv_cell(text: str, delimiter: str = ",") -> str:
    """A cell of CSV that no spreadsheet takes for a formula. All CSV output passes through this.

    >>> print(csv_cell("cost"), csv_cell("=1+1"), csv_cell("a,b"), csv_cell("-2"))
    cost '=1+1 "a,b" -2
    """
    if not is_number(text):
        text = _FORMULA.sub(r"\1'", text)
    if delimiter in text or _NEEDS_QUOTES.search(text):
        return '"' + text.replace('"', '""') + '"'
    return text


def _name_cell(name: str, misleads: bool = False) -> str:
    """A name, with an apostrophe if it would be read as a number or as that of row numbers."""
    is_plain = is_word(name) and not (re.match(r"['0-9]", name) or roles.may_number_rows(name))
    return csv_cell(name if is_plain and not misleads else "'" + name)


def csv_table(
    names: Sequence[str], batches: Iterable[Rows[Any]], number: Callable[[Value], str] | None = None
) -> Iterator[str]:
    """A header and a line for each row. Without ``number``, which spells them, it is an ideal."""
    if not names:
        raise InputError("CSV cannot hold a table without columns; choose another format")
    batches = iter(batches)
    first = next(batches, Rows([], len(names)))
    cells = list(map(_name_cell, names, _misleading(names, first)))
    # Without a quote, a header alone or one column could pass for monomials, and u,v for edges.
    is_open = len(names) == 1 or not first or names_edges(tuple(names), number is None)
    if is_open and not cells[0].startswith('"'):
        cells[0] = f'"{cells[0]}"'
    yield ",".join(cells) + "\n"
    spelled = number or value_text
    yield from all_lines(chain([first], batches), Line(lambda _, x: spelled(x), "", ",", "\n"))


def _misleading(names: Sequence[str], rows: Rows[Any]) -> list[bool]:
    """Which names would read as monomials in a header alone, or as that of a running number."""
    if not rows:
        return [any(sign in name for sign in ",*^") for name in names]
    if not any(roles.may_be_counter(names, j) for j in range(len(names))):
        return [False] * len(names)
    columns = [column_of(rows, j) for j in range(len(names))]
    return [roles.seems_to_count(names, columns, j) for j in range(len(names))]


def written_rows(
    sheet: Sheet, rows: Iterable[int], extra: tuple[str, Sequence[object]] | None = None
) -> Iterator[str]:
    """The header and some rows as they were written, perhaps with an ``extra`` column.

    The delimiter stays if it is a comma, a semicolon or a tab, and else becomes a comma.
    """
    body = sheet.body
    source, records = body.text.split("\n"), body.records()
    delimiter = body.delimiter if body.delimiter in ",;\t" else ","

    def line(record: Record, more: object) -> str:
        cells = [str(cell).removesuffix(" 00:00:00") for cell in record.cells]
        if extra is not None:
            cells = [*cells[: len(body.columns)], str(more)]
        elif body.text and delimiter == body.delimiter:
            text = source[record.line - 1]
            if text.count(delimiter) >= len(cells) - 1 and text and all(map(_is_inert, cells)):
                return text + "\n"
        return delimiter.join(csv_cell(cell, delimiter) for cell in cells) + "\n"

    if body.header is not None:
        yield line(body.header, extra and extra[0])
    elif body.names:  # Without its quotes, R's column of names would count.
        yield delimiter.join([*body.names, *(extra[:1] if extra else ())]) + "\n"
    for i in rows:
        yield line(records[sheet.place(i)], extra and extra[1][i])


def _is_inert(cell: str) -> bool:
    return is_number(cell) or not ("\n" in cell or _FORMULA.search(cell))


class CSV(Writer):
    """A column for each variable or coordinate."""

    title = "CSV"

    def ideal(self, rows: Rows[int]) -> Iterator[str]:
        return csv_table(self.names, [rows])

    def components(self, batches: Iterable[Rows[int]]) -> Iterator[str]:
        return csv_table(self.names, batches)

    def polynomial(self, terms: Rows[Any], kind: str) -> Iterator[str]:
        return csv_table(("coefficient", *self.names), [terms])

    def points(self, batches: Batches, members: dict[str, Any], number: Spelling) -> Iterator[str]:
        return csv_table(self.names, batches, number)


def csv_header(names: Sequence[str], variables: Sequence[str] | None, points: Any = None) -> str:
    """The objectives, and then the variables if solutions are wanted: "row" for a table's."""
    cells = map(_name_cell, names, _misleading(names, points) if points else [False] * len(names))
    others = () if variables is None else list(map(_name_cell, variables)) or ["row"]
    return ",".join([*cells, *others]) + "\n"


def csv_row(point: Point, solution: Any = (), text: Callable[[Any], str] = value_text) -> str:
    """A point, and the values of the variables or its row in a table, counted from 1."""
    cells = [*point, *([solution + 1] if isinstance(solution, int) else solution)]
    return ",".join(map(text, cells)) + "\n"
