"""What the reader of a format is given, and what a reader of points gives back."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from tropmono.arrays.rows import Rows


class Options(NamedTuple):
    """The answers to what an input leaves open. ``None`` says that none was given."""

    format: str | None = None
    encoding: str | None = None
    variables: tuple[str, ...] | None = None
    decimal: str | None = None
    header: bool | None = None
    columns: str | Iterable[str | int] | None = None
    sheet: str | None = None
    odd_rows: str | None = None
    missing: str = "error"
    sets: str | None = None
    literal: bool = False


class Input(NamedTuple):
    """A file or a typed string. ``name`` is what messages call it, and is empty for a string.

    A workbook has its ``data`` and no text.
    """

    name: str
    format: str
    text: str
    options: Options = Options()
    data: bytes = b""


class Table(NamedTuple):
    """Points, with the names of their coordinates if the input has them.

    ``stored`` is the cone or the front that they come from, if any.
    """

    names: tuple[str, ...] | None
    rows: Rows[Any]
    stored: Any = None


def is_no_table(stored: Any) -> bool:
    """Whether something is a front that its points, under the usual order, would misstate."""
    return hasattr(stored, "kind") and (stored.kind != "discrete" or stored.ordering is not None)
