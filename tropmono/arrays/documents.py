"""Exact reading of JSON, and the header that every stored file carries."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np

from tropmono._runtime.files import errors_in
from tropmono._runtime.messages import shown
from tropmono.arrays import limits
from tropmono.arrays.lines import Line, all_lines, separated
from tropmono.arrays.rows import Rows, as_rows
from tropmono.arrays.scanner import deferred
from tropmono.arrays.values import Point, Value, as_point, as_value, value_text
from tropmono.errors import InputError

_STRING = deferred(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_LONG_NUMBER = deferred(r"(?<![0-9])[0-9]{600}")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_BRACKET_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")


def parse_json(text: str) -> Any:
    """The content of a JSON text, with every number exact and within the limits.

    >>> parse_json('{"a": [1, 0.1, "7/2"]}')
    {'a': [1, Fraction(1, 10), '7/2']}
    """
    bare = _STRING.sub("", text).encode("ascii", "ignore")
    steps = np.frombuffer(bare.translate(_BRACKET_STEPS, _NOT_BRACKETS), np.int8)
    limits.require_nesting(int(steps.cumsum(dtype=np.int32).max(initial=0)))
    try:
        return json.loads(
            text,
            parse_int=as_value if _LONG_NUMBER.search(text) else None,
            parse_float=as_value,
            parse_constant=as_value,
            object_pairs_hook=_without_repeats,
        )
    except json.JSONDecodeError as error:
        cut_off = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "is cut off" if cut_off else f"is malformed at column {error.colno} ({error.msg})"
        raise InputError(f"line {error.lineno}: the JSON {cause}") from None


def _without_repeats(members: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for key, value in members:
        if key in content:
            raise InputError(f"the JSON key {shown(key)} occurs twice")
        content[key] = value
    return content


def header(kind: str, version: int = 1) -> dict[str, Any]:
    """The first members of a stored file, for a ``kind`` such as "ideal" or "front"."""
    return {"format": f"tropmono-{kind}", "version": version}


def stored_kind(document: Any) -> str | None:
    """The kind that the header of a JSON document names, if it has one of ours."""
    name = document.get("format") if isinstance(document, dict) else None
    if isinstance(name, str) and name.startswith("tropmono-"):
        return name.removeprefix("tropmono-")
    return None


def kind_text(kind: str | None) -> str:
    """What a message calls a document for which ``stored_kind`` gave ``kind``."""
    return "no file that tropmono saved" if kind is None else f"a stored {shown(kind)}"


def list_member(document: dict[str, Any], key: str, kind: type[str | dict[str, Any]]) -> list[Any]:
    """A member that must be a list of strings, or of objects."""
    entries: list[Any] = member(document, key, list)
    if not all(isinstance(entry, kind) for entry in entries):
        noun = "strings" if kind is str else "objects"
        raise InputError(f'the JSON member "{key}" must be a list of {noun}')
    return entries


def require_header(document: Any, kind: str, version: int = 1) -> None:
    """Refuse a document of another kind, or of a version that this tropmono does not know."""
    if (found := stored_kind(document)) != kind:
        raise InputError(f"expected a stored {kind}, but this is {kind_text(found)}")
    found_version = document.get("version")
    if type(found_version) is not int or not 1 <= found_version <= version:
        raise InputError(
            f"the format version is {shown(found_version)}, but this tropmono reads up to "
            f"version {version}; a newer tropmono may read the file"
        )


def member(document: dict[str, Any], key: str, kind: type) -> Any:
    """The member ``key`` of a JSON object, which must be there and be of type ``kind``."""
    if key not in document:
        raise InputError(f'the JSON member "{key}" is missing')
    if type(document[key]) is not kind:
        raise InputError(f'the JSON member "{key}" cannot be {shown(document[key])}')
    return document[key]


def json_number(value: Value) -> str:
    """The JSON text of a plain value: an integer as it is, and any other as a string."""
    return value_text(value) if isinstance(value, int) else f'"{value_text(value)}"'


def json_text(thing: Any) -> str:
    """The JSON text of mappings, sequences, strings, booleans, ``None`` and plain values.

    >>> print(json_text({"points": [(1, Fraction(7, 2), float("inf"))], "complete": True}))
    {"points": [[1, "7/2", "inf"]], "complete": true}
    """
    if thing is None or isinstance(thing, str | bool):
        return json.dumps(thing)
    if isinstance(thing, int | Fraction | float):
        return json_number(thing)
    if isinstance(thing, Mapping):
        members = (f"{json.dumps(str(key))}: {json_text(item)}" for key, item in thing.items())
        return "{" + ", ".join(members) + "}"
    if isinstance(thing, Sequence):
        if set(map(type, thing)) == {int}:
            with suppress(ValueError):  # Python refuses to print integers of very many digits.
                return str(list(thing))
        return "[" + ", ".join(map(json_text, thing)) + "]"
    raise InputError(f"{shown(thing)} cannot be written as JSON")


def stored_points(document: dict[str, Any], key: str, width: int) -> list[Point]:
    """The member ``key``, which must be a list of lists of ``width`` numbers."""
    with errors_in(f'the JSON member "{key}"'):
        rows = enumerate(member(document, key, list), 1)
        return [stored_numbers(row, width, f"row {place}") for place, row in rows]


def stored_numbers(row: Any, width: int, what: str) -> Point:
    """The row named ``what``, which must be a list of ``width`` numbers."""
    if not isinstance(row, list) or len(row) != width or bool in (kinds := set(map(type, row))):
        raise InputError(f"{what} must be a list of {width} numbers, not {shown(row)}")
    return tuple(row) if kinds <= {int} else as_point(row, what)


def solution_to_json(solution: Any, depth: int = 0) -> Any:
    """The solution of any oracle, with tags on what JSON would not give back as it was."""
    limits.require_nesting(3 * depth + 3)
    if isinstance(solution, np.ndarray | np.generic):
        solution = solution.tolist()
    if solution is None or isinstance(solution, str | int):
        return solution
    if isinstance(solution, Mapping):
        return {"items": [solution_to_json(item, depth + 1) for item in solution.items()]}
    if isinstance(solution, Sequence):
        return [x if type(x) is int else solution_to_json(x, depth + 1) for x in solution]
    try:
        return {"number": as_value(solution)}
    except InputError:
        raise InputError(
            f"the solution {shown(solution)} cannot be stored; build solutions from numbers, "
            "strings, sequences and dictionaries"
        ) from None


def solution_from_json(stored: Any) -> Any:
    """The inverse of ``solution_to_json``. Every sequence comes back as a tuple."""
    if isinstance(stored, list):
        return tuple(x if type(x) is int else solution_from_json(x) for x in stored)
    if not isinstance(stored, dict):
        return stored
    if "number" in stored:
        return as_value(stored["number"])
    items = solution_from_json(member(stored, "items", list))
    try:
        return dict(items)
    except (TypeError, ValueError):
        raise InputError(f"{shown(stored)} is no stored dictionary") from None


def labels_to_json(labels: tuple[Any, ...], depth: int = 2) -> list[Any]:
    """Labels as JSON, with a list for a tuple. What would not come back equal is refused."""
    limits.require_nesting(depth)
    stored: list[Any] = []
    for label in labels:
        if isinstance(label, tuple):
            stored.append(labels_to_json(label, depth + 1))
        elif isinstance(label, str | int | np.integer) and not isinstance(label, bool):
            stored.append(label if isinstance(label, str) else int(label))
        else:
            raise InputError(
                f"the label {shown(label)} cannot be stored; rename the columns to strings, "
                "integers or tuples of them"
            )
    return stored


def labels_from_json(stored: list[Any]) -> tuple[Any, ...]:
    """The inverse of ``labels_to_json``."""
    for label in stored:
        if type(label) not in (str, int, list):
            raise InputError(f"a label is a string, an integer or a list, not {shown(label)}")
    return tuple(labels_from_json(x) if isinstance(x, list) else x for x in stored)


def number_rows(items: list[Any], what: str, width: int | None) -> Rows[Any]:
    """Exact rows from JSON lists of numbers and of strings such as "7/2"."""
    if any(type(item) is not list for item in items):
        raise InputError(f"each {what} must be a list of numbers")
    limits.require_shape(len(items), len(items[0]) if items else width or 0)
    kinds = {type(entry) for item in items for entry in item}
    if bool in kinds:
        raise InputError(f"a {what} holds true or false in place of a number")
    if kinds == {int} and len(items) > 100 and set(map(len, items)) == {width or len(items[0])}:
        try:
            return as_rows(np.array(items, np.int64), what, width)
        except OverflowError:
            pass
    return as_rows(items, what, width)


def json_table(members: Mapping[str, Any], key: str, batches: Iterable[Rows[Any]]) -> Iterator[str]:
    """An object with ``members``, and then the rows under ``key``, each on its own line."""
    yield f'{json_text(members)[:-1]}, "{key}": ['
    form = Line(lambda _, value: json_number(value), ",\n  [", ", ", "]")
    yield from separated(all_lines(batches, form), ",")
    yield "\n]}\n"
