"""Tables as text: their delimiter, their comments, and their cells."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import islice, repeat
from operator import add

from tropmono._runtime.messages import note, shown
from tropmono.arrays import bulk, roles
from tropmono.arrays.cells import ERROR_VALUE, Column, is_number, is_word
from tropmono.arrays.grids import ODD_ROWS
from tropmono.arrays.scanner import COMMENT_LINE, deferred, holds
from tropmono.errors import InputError
from tropmono.formats.source import Input, Options, Table
from tropmono.formats.tables import sheets, workbooks
from tropmono.formats.tables.sheets import HEAD_ROWS, HEADER_OR_NOT, Body, Record, Sheet
from tropmono.ideals.generators import Generators

_BLANKS = " "
_QUOTED = deferred(r'"[^"]*+"')
# A cell that is only #### or % or --, or an error value such as #N/A, begins no comment. The rule
# below the header of a Markdown table counts as one. A cell in quotes may hold any line.
_NO_COMMENT = rf"[\#%][,;\t]|(?:\#++|-++)[,;\t]++[-−]?[0-9]|{ERROR_VALUE}[!?,;\t]"
_MARKED = rf"\n(?=[\s#%/|-])(?P<line>(?!{_NO_COMMENT}){COMMENT_LINE}|\|[-|: ]++(?![^\n]))"
_IN_QUOTES = r'"(?<![^\n,;\t|]")(?:[^"]++|"")*+"(?![^\n,;\t| ])'
_MARK = deferred(r"\A\s*+(?:[#%]++|--|//)[ \t]*+")
_MARKED_LABEL = deferred(r"\s*+(?:\# ?[0-9]|--[^\W\d])")
_REMARK = deferred(r"(?:(?<=[0-9∞])|(?<=inf))[ \t]++\# (?!of )[^\n,;\t\"]*+$", re.MULTILINE)
_SEPARATOR_LINE = deferred(r'\s*+"?sep=([,;|\t ])"?[,;]*+$', re.IGNORECASE | re.MULTILINE)
_ALIGNED = deferred(r"(?=[-+0-9./ \t]++$).*?[0-9] (?![0-9]{3}\b) *+[-+]?[0-9]")
_DIGIT = deferred(r"[0-9∞]|\binf", re.IGNORECASE)
_LINE = deferred("^.*+", re.MULTILINE)
# numpy.savetxt writes its numbers so, and puts "# " before the header.
_SAVETXT = deferred(r"-?[0-9]\.[0-9]{18}e[-+][0-9]++")
# R puts the names of rows in quotes even if they are numbers, and the entries never.
_ROW_NAME = deferred(r'"[0-9]++"[ ,;\t] *+[^"]')
_CONTINUOUS = deferred(r"part([,;\t])[^\n]*+\n(?:vertex|facet)\1|piece([,;\t])corner\2")


def ideals(source: Input) -> Iterator[Generators]:
    """The ideal that has the rows for exponents."""
    found = workbooks.sheet(source) if source.format == "xlsx" else _sheet(source, exponents=True)
    yield sheets.ideal_of(found, source.options)


def points(source: Input) -> Table:
    """The numbers of a table."""
    return sheets.points_of(sheet(source), source.options)


def sheet(source: Input) -> Sheet:
    """The numbers of a text or a workbook, with the way back to its cells."""
    if source.format == "xlsx":
        return workbooks.sheet(source)
    if source.options.columns is None and _CONTINUOUS.match(source.text):
        raise InputError(
            "this describes a continuous front, which is more than a table of points; to take "
            "its rows for points, choose the objectives with --columns (columns=)"
        )
    found = _sheet(source, exponents=False)
    is_csv = re.search(r"\.[ct]sv(?:\.gz)?$", source.name, re.IGNORECASE)
    if not (source.options.sets or is_csv) and _may_hold_sets(found):
        runs = found.sets()
        if 1 < len(runs) < len(found.table.rows):
            line = found.body.records()[found.place(runs[1].start)].line
            raise InputError(
                f"line {line}: another set of points may begin here; give --sets each to take "
                'them one by one, or --sets union (sets="union") to take all as one'
            )
    return found


def _may_hold_sets(found: Sheet) -> bool:
    """Whether a table is bare numbers with gaps, as optimizers write the sets of their runs."""
    body = found.body
    if body.header or body.delimiter not in (_BLANKS, "\t"):
        return False
    return body.text.strip().count("\n") >= len(body.columns[0])


def _sheet(source: Input, exponents: bool) -> Sheet:
    options = source.options
    text, comments = _without_comments(source.text)
    text, delimiter = _with_delimiter(text, comments, options.decimal)
    if comments:
        text = _with_marked_rows(text, comments, delimiter, options)
    titles, rows = sheets.split_head(_head(text, delimiter), options)
    header = None
    if titles and options.header is not False and sheets.is_header(titles[-1], rows):
        header = titles.pop()
    elif rows and (header := _marked_header(comments, rows[0], delimiter, options, exponents)):
        note(f"line {header.line} begins like a comment, but is read as the header")
    elif rows and sheets.has_numbers_for_names(rows, options, delimiter == _BLANKS):
        header = rows.pop(0)
    if not rows and (not header or titles or '"' not in text):
        # Only a header in quotes, as we write it, stands for a table that is meant to be empty.
        raise InputError(
            f"line {(header or titles[-1]).line}: no row of numbers follows; is it cut off?"
        )
    return sheets.sheet_of(_body(text, delimiter, header, rows, options), options, titles)


def _body(
    text: str, delimiter: str, header: Record | None, rows: list[Record], options: Options
) -> Body:
    names = header and header.cells[: header.width]
    if not rows:
        return Body(header, names, [[] for _ in names or ()], list, delimiter, text)
    top = rows[0]
    line = top.line - "".join(top.cells).count("\n")
    start = next(islice(_LINE.finditer(text), line - 1, None)).start()
    width = max(row.width for row in rows if len(row.cells) == len(top.cells))
    has_row_names = _ROW_NAME.match(text, start) is not None
    if header is None:
        names = ["", *(f"f{j}" for j in range(1, width))] if has_row_names else None
    else:
        is_aligned = delimiter == "\t" or _line(text, header.line).startswith(" ")
        names = _names(header, rows, width, has_row_names or bool(options.header), is_aligned)
        header, width = Record(header.line, names), len(names)
    records = cache(lambda: list(_records(text[start:].split("\n"), delimiter, line)))
    columns = _in_bulk(text, start, width, delimiter) or _split(
        text[start:], line, width, delimiter
    )
    return Body(header, names, columns, records, delimiter, text)


def _names(
    header: Record, rows: list[Record], width: int, indexed: bool, aligned: bool
) -> list[str]:
    """A name for each column. R writes none above the names of rows, and pandas prints none."""
    if header.width == width - 1 and header.cells[0]:
        labels = [row.cells[0] for row in rows]
        counts = aligned and all(map(str.isdecimal, labels)) and len(set(labels)) == len(labels)
        if len(header.cells) < width and (indexed or counts or is_word(labels[0])):
            return ["", *header.cells]
    if max(width, header.width) <= min(len(header.cells), len(rows[0].cells)):
        return header.cells[: max(width, header.width)]
    raise InputError(
        f"line {header.line}: the header has {header.width} names, but the rows have {width} "
        "cells; give --no-header (header=False) if it is a title"
        + ", or --header if the first column names the rows"
        * (header.width == width - 1)
    )


def _line(text: str, number: int) -> str:
    return next(islice(_LINE.finditer(text), number - 1, None))[0]


def _in_bulk(text: str, start: int, width: int, delimiter: str) -> Sequence[Column]:
    """The columns of a long table of plain numbers, or else none."""
    if len(text) < bulk.WORTHWHILE:
        return []
    mark = None if delimiter == _BLANKS else delimiter
    array = bulk.integer_table(text, width, mark, start)
    if array is None:
        array = bulk.decimal_cells(text, width, mark, start)
        if array is None or not all(is_number(cell.decode()) for cell in array[0]):
            return []
    return list(array.T)


def _split(text: str, line: int, width: int, delimiter: str) -> Sequence[Column]:
    lines = text.rstrip("\n").split("\n")
    is_plain = delimiter != _BLANKS and '"' not in text
    if is_plain and set(map(str.count, lines, repeat(delimiter))) == {width - 1}:
        cells = delimiter.join(lines).split(delimiter)
        columns = [list(map(str.strip, cells[j::width])) for j in range(width)]
        if any(map(all, columns)):  # So no row is empty.
            return columns
    columns = sheets.columns_of(_raw_records(lines, delimiter, line), width)
    return [list(map(str.strip, column)) for column in columns]


def _raw_records(lines: Iterable[str], delimiter: str, top: int) -> Iterator[tuple[int, list[str]]]:
    if delimiter == _BLANKS:
        lines = (line.replace("\t", " ").strip() for line in lines)
    ended = map(add, map(str.rstrip, lines, repeat(" ")), repeat("\n"))
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            if cells and (cells[0].strip() or "".join(cells).strip()):
                yield top - 1 + reader.line_num, cells
    except csv.Error as error:
        line = top - 1 + reader.line_num
        raise InputError(
            f"line {line}: a cell is too long or its quotes are wrong ({error})"
        ) from None


def _records(lines: Iterable[str], delimiter: str, top: int = 1) -> Iterator[Record]:
    for line, cells in _raw_records(lines, delimiter, top):
        yield Record(line, [cell.strip() for cell in cells])


def _head(text: str, delimiter: str) -> list[Record]:
    return list(islice(_records((line[0] for line in _LINE.finditer(text)), delimiter), HEAD_ROWS))


def _with_delimiter(text: str, comments: dict[int, str], decimal: str | None) -> tuple[str, str]:
    """The text less a line ``sep=;``, and the delimiter that this or the first rows show."""
    if line := _SEPARATOR_LINE.match(text):
        return "\n" * line[0].count("\n") + text[line.end() :], line[1]
    filled = (line[0] for line in _LINE.finditer(text) if line[0].strip(' \t,;|"'))
    head = "\n".join(islice(filled, HEAD_ROWS))
    if not _DIGIT.search(head):
        head = "\n".join([head, *islice(comments.values(), HEAD_ROWS)]).strip("\n")
    lines = _QUOTED.sub(lambda m: "0" if _DIGIT.search(m[0]) else "a", head).split("\n")
    rows = [line for line in lines if _DIGIT.search(line)] or lines[-1:]
    for mark in ";|\t":
        if 2 * sum(mark in row for row in rows) + (mark in rows[-1]) > len(rows):
            return text, _BLANKS if mark == "\t" and any(map(_ALIGNED.match, rows)) else mark
    if decimal == "," and '"' not in head:  # Without quotes, a comma cannot separate and mark.
        return text, _BLANKS if len(rows[-1].split()) > 1 else ";"
    if not decimal and '"' not in head and _may_be_one_column(lines):
        raise InputError(
            f"{shown(rows[-1])} is ambiguous: does it end in one number or two? give the decimal "
            "mark with --decimal (decimal=)"
        )
    lower = rows[len(rows) // 2 :]  # A title may hold anything.
    return text, _BLANKS if 2 * sum(map(_has_blanks_between, lower)) > len(lower) else ","


def _may_be_one_column(lines: list[str]) -> bool:
    """Whether the commas may be the decimal marks of one column, below a header that has none."""
    top = lines[0]
    pattern = r"(?:[^\s,]++ ++)" * (len(top.split()) - 1) + r"[-+−]?[0-9]++,[0-9]++"
    is_header = len(lines) > 1 and "," not in top and len(top.split()) < 10
    return is_header and all(re.fullmatch(pattern, row) for row in lines[1:])


def _has_blanks_between(row: str) -> bool:
    """Whether a row has several words, and commas only as the decimal marks of several numbers."""
    words = row.split()
    if "," not in row:
        return len(words) > 1
    return sum(map(is_number, words)) > 1 and all(
        x[0] != "," and is_number(x) for x in words if "," in x
    )


def _without_comments(text: str) -> tuple[str, dict[int, str]]:
    """The text with the lines blanked that begin like comments, and those by their numbers."""
    if not any(holds(text, start) for start in ("#", "%", "--", "//")):
        return text, {}
    text = "\n" + text
    comments, kept, line, position = {}, [], 0, 0
    for match in re.finditer(f"{_MARKED}|{_IN_QUOTES}" if '"' in text else _MARKED, text):
        if match["line"]:
            kept.append(text[position : match.start("line")])
            line, position = line + kept[-1].count("\n"), match.end()
            comments[line] = match["line"]
    text = "".join([*kept, text[position:]])[1:]
    return _REMARK.sub("", text) if holds(text, "# ") else text, comments


def _cells(comment: str, delimiter: str) -> list[str]:
    with suppress(InputError):
        for record in _records([_REMARK.sub("", comment)], delimiter):
            return record.cells
    return []


def _with_marked_rows(text: str, comments: dict[int, str], delimiter: str, options: Options) -> str:
    """The text with the rows put back whose labels begin like a comment, as ``#1`` does."""
    head = _head(text, delimiter)
    above, rows = sheets.split_head(head, options) if head else ([], [])
    header = above[-1] if above and sheets.is_header(above[-1], rows) else None
    is_named = header and roles.is_label(header.cells[0], False) and header.cells[0].lower() != "id"
    if rows and not is_named and all(is_number(row.cells[0]) for row in rows):
        return text
    model, lines = rows[0] if rows else header, text.split("\n")
    for line, comment in comments.items():
        cells = _cells(comment, delimiter)
        if not any(map(is_number, cells[1:])) or (header and line < header.line):
            continue
        if model and not model.width <= len(cells) <= len(model.cells):
            continue
        if delimiter == _BLANKS and _MARK.fullmatch(cells[0]):
            continue
        if rows and not _MARKED_LABEL.match(comment) and options.odd_rows != "keep":
            if options.odd_rows == "drop":
                continue
            raise InputError(f"line {line} may be a comment or a row; {ODD_ROWS}")
        lines[line - 1] = _REMARK.sub("", comment)
    return "\n".join(lines)


def _marked_header(
    comments: dict[int, str], top: Record, delimiter: str, options: Options, exponents: bool
) -> Record | None:
    """The last comment above the rows that has a name for each column."""
    if options.header is False or top.width < 2:
        return None
    by_numpy = any(map(_SAVETXT.fullmatch, top.cells))
    for line in reversed([line for line in comments if line < top.line]):
        comment, bare = comments[line].strip(), _MARK.sub("", comments[line])
        is_apart = comment[: -len(bare.strip()) or None][-1:].isspace()
        is_prose = is_apart and delimiter == _BLANKS
        is_mark = is_prose or by_numpy or exponents or re.match(r"\#\s(?!of )", comment)
        names = _cells(bare if is_mark else comment, delimiter)
        if len(names) != top.width or not all(map(is_word, names)) or comment.startswith("|"):
            continue
        if options.header or options.columns or by_numpy:
            return Record(line, names)
        # Any sentence may have as many words as there are columns.
        if is_prose and any(map(roles.may_number_rows, names)):
            raise InputError(f"line {line} may be a comment or the header; {HEADER_OR_NOT}")
        is_header = not is_prose and (not exponents or all(map(str.isidentifier, names)))
        return Record(line, names) if is_header else None
    return None
