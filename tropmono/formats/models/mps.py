"""The MPS format, free and fixed. Every row of type N is an objective."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from tropmono._runtime.messages import shown
from tropmono.errors import InputError, LimitError
from tropmono.formats.models.draft import INFINITE_BOUND, INFINITE_SIDE, Draft, number, unsupported
from tropmono.pareto.parts import Constraint, Objective, as_senses, as_terms
from tropmono.tropical.values import INF, Value, is_finite, plus

_SECTIONS = ("NAME", "OBJSENSE", "ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_UNSUPPORTED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "SOS constraints"),
    **dict.fromkeys(("PWLOBJ", "PWLNAM", "PWLCON"), "piecewise-linear functions"),
    "CSECTION": "cone constraints",
    "GENCONS": "general constraints",
    "INDICATORS": "indicator constraints",
    "OBJNAME": "objectives chosen by name",
    "SCENARIOS": "scenarios",
    "USERCUTS": "user cuts",
}
_BOUNDS_WITH_VALUE = ("UP", "LO", "FX", "UI", "LI")
_BOUNDS_WITHOUT_VALUE = ("FR", "MI", "PL", "BV")
# The six fields begin in the columns 2, 5, 15, 25, 40 and 50.
_FIXED_LINE = re.compile(r" (.{2}) (.{8})  (.{8})  (.{12})   (.{8})  (.{12})")


@dataclass(slots=True)
class _Row:
    kind: str
    weight: Value | None = None
    entries: dict[int, Value] = field(default_factory=dict)
    numbers: dict[str, Any] = field(default_factory=dict)  # By section: RHS and RANGES.


def parse_mps(text: str) -> Draft:
    """The model in an MPS text. Fixed columns are tried if blanks do not separate the fields."""
    try:
        return _Reader(str.split).read(text)
    except InputError as error:
        try:
            return _Reader(_fixed_fields).read(text)
        except InputError:
            raise error from None


def _fixed_fields(line: str) -> list[str]:
    match = _FIXED_LINE.fullmatch(line.rstrip().ljust(61))
    if match is None:
        raise InputError("the fields are not in their columns")
    return [part.strip() for part in match.groups() if part.strip()]


class _Reader:
    def __init__(self, split: Callable[[str], list[str]]) -> None:
        self.split = split
        self.draft = Draft()
        self.section = ""
        self.sense = "min"
        self.rows: dict[str, _Row] = {}
        self.in_markers = False
        self.vectors: dict[str, str] = {}

    def read(self, text: str) -> Draft:
        lines = text.split("\n")
        for place, line in enumerate(lines, 1):
            if line.strip() and not line.lstrip().startswith(("*", "#")):
                try:
                    self._read_line(line)
                except (InputError, LimitError) as error:
                    cut_off = place == len(lines) and self.section != "ENDATA"
                    cause = f"the file is cut off: {error}" if cut_off else error
                    raise type(error)(f"line {place}: {cause}") from None
        if self.section != "ENDATA":
            raise InputError("the file is cut off: it does not close with ENDATA")
        self._apply_default_bounds()
        self._take_rows()
        return self.draft

    def _read_line(self, line: str) -> None:
        first, *rest = line.split()
        word = first.upper()
        if self.section == "ENDATA":
            raise InputError(f"expected nothing after ENDATA, but found {shown(first)}")
        if word in _UNSUPPORTED and (not rest or (len(rest) == 1 and line.startswith(first))):
            raise unsupported(f"{_UNSUPPORTED[word]} (section {word})")
        opening = self.section in ("", "NAME", "OBJSENSE")
        if word in _SECTIONS and (not rest or (opening and word in ("NAME", "OBJSENSE"))):
            self.section = word
        elif self.section == "OBJSENSE":
            rest = [first, *rest]
        elif self.section in ("", "NAME") or (not rest and line.startswith(first)):
            raise InputError(f"the section {shown(first)} is not known")
        else:
            self._read_record(_without_comment(self.split(line)))
        if self.section == "OBJSENSE" and rest:
            (self.sense,) = as_senses(" ".join(rest), 1)

    def _read_record(self, fields: list[str]) -> None:
        if self.section in ("ROWS", "LAZYCONS"):
            self._read_row(fields)
        elif self.section == "COLUMNS":
            self._read_column(fields)
        elif self.section == "BOUNDS":
            self._read_bound(fields)
        else:
            self._read_sides(fields)

    def _read_row(self, fields: list[str]) -> None:
        kind = fields[0].upper()
        if kind not in ("N", "L", "G", "E") or len(fields) not in (2, 6 if kind == "N" else 2):
            raise InputError(
                "a row is N, L, G or E and a name; an N row may add its priority, weight and two "
                "tolerances"
            )
        if fields[1] in self.rows:
            raise InputError(f"the row {shown(fields[1])} is declared twice")
        attributes = [number(text, INFINITE_SIDE) for text in fields[2:]]
        self.rows[fields[1]] = _Row(kind, attributes[1] if attributes else None)

    def _read_column(self, fields: list[str]) -> None:
        words = [text.strip("'\"").upper() for text in fields[-2:]]
        if words[0] == "MARKER" and fields[-2] not in self.rows:
            if words[-1] not in ("INTORG", "INTEND"):
                raise unsupported(f"markers of the kind {shown(words[-1])}")
            self.in_markers = words[-1] == "INTORG"
            return
        column = self.draft.column(fields[0])
        column.integer |= self.in_markers
        for name, row, text in self._pairs(fields[1:]):
            if column.index in row.entries:
                raise InputError(f"{shown(fields[0])} has two entries in the row {shown(name)}")
            row.entries[column.index] = number(text)

    def _read_sides(self, fields: list[str]) -> None:
        if len(fields) % 2:
            self._require_one_vector(fields.pop(0))
        for name, row, text in self._pairs(fields):
            if self.section in row.numbers:
                raise InputError(f"the row {shown(name)} occurs twice in {self.section}")
            if row.kind == "N" and self.section == "RANGES":
                raise InputError(f"the objective {shown(name)} cannot have a range")
            row.numbers[self.section] = number(text, None if row.kind == "N" else INFINITE_SIDE)

    def _pairs(self, fields: list[str]) -> Iterator[tuple[str, _Row, str]]:
        if not fields or len(fields) % 2:
            raise InputError("expected a name, and then pairs of a row and a number")
        for name, text in zip(fields[::2], fields[1::2], strict=True):
            if name not in self.rows:
                raise InputError(f"the row {shown(name)} is not declared in ROWS")
            yield name, self.rows[name], text

    def _require_one_vector(self, name: str) -> None:
        if (first := self.vectors.setdefault(self.section, name)) != name:
            raise unsupported(f"several {self.section} vectors ({shown(first)}, {shown(name)})")

    def _read_bound(self, fields: list[str]) -> None:
        kind, names = fields[0].upper(), fields[1:]
        if kind in ("SC", "SI"):
            raise unsupported(f"semi-continuous variables (bound {kind})")
        if kind not in _BOUNDS_WITH_VALUE + _BOUNDS_WITHOUT_VALUE:
            raise InputError(f"the bound type {shown(fields[0])} is not known")
        has_value = len(names) == 3 or (len(names) == 2 and kind in _BOUNDS_WITH_VALUE)
        value = number(names.pop(), INFINITE_BOUND) if has_value else None
        if len(names) not in (1, 2) or (value is None and kind in _BOUNDS_WITH_VALUE):
            raise InputError("a bound is a type, a name, a column and, for most types, a number")
        if len(names) == 2:
            self._require_one_vector(names[0])
        if names[-1] not in self.draft.columns:
            raise InputError(f"the column {shown(names[-1])} is not declared in COLUMNS")
        column = self.draft.columns[names[-1]]
        lower = {"LO": value, "LI": value, "FX": value, "FR": -INF, "MI": -INF, "BV": 0}
        upper = {"UP": value, "UI": value, "FX": value, "FR": INF, "PL": INF, "BV": 1}
        column.lower, column.upper = lower.get(kind, column.lower), upper.get(kind, column.upper)
        column.integer |= kind in ("LI", "UI", "BV")

    def _apply_default_bounds(self) -> None:
        binary, negative = [], []
        for name, column in self.draft.columns.items():
            if column.lower is None and column.upper is None and column.integer:
                column.upper = 1
                binary.append(name)
            elif column.lower is None and (column.upper or 0) < 0:
                column.lower = -INF
                negative.append(name)
        self.draft.remark_on(
            binary, "an integer with no bound is binary in MPS; a PL bound frees it"
        )
        self.draft.remark_on(negative, "a negative upper bound alone makes the lower bound -inf")

    def _take_rows(self) -> None:
        objectives, weights = [], []
        for name, row in self.rows.items():
            terms, side = as_terms(row.entries.items()), row.numbers.get("RHS", 0)
            if row.kind == "N":
                objectives.append(Objective(name, terms, -side, self.sense))
                weights.append(1 if row.weight is None else row.weight)
            else:
                sides = _interval(row.kind, side, row.numbers.get("RANGES"))
                self.draft.constraints.append(Constraint(name, terms, *sides))
        self.draft.set_objectives(objectives, "the N rows", weights)


def _without_comment(fields: list[str]) -> list[str]:
    """A dollar sign after the first two fields begins a comment."""
    starts = (place for place, text in enumerate(fields) if place > 1 and text == "$")
    return fields[: next(starts, None)]


def _interval(kind: str, side: Value, width: Any) -> tuple[Value, Value]:
    """The bounds of a row. The sign of a range matters for an equation alone."""
    if width is None or not is_finite(side):
        return -INF if kind == "L" else side, INF if kind == "G" else side
    if kind == "L" or (kind == "E" and width < 0):
        return plus(side, -abs(width)), side
    return side, plus(side, abs(width))
