"""Plain text: monomials as people type or paste them, or rows as in ``(1, 2), (3, 4)``."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from tropmono.arrays import limits
from tropmono.arrays.cells import cell_value
from tropmono.arrays.lines import Line, all_lines
from tropmono.arrays.rows import Rows
from tropmono.arrays.scanner import (
    COMMA,
    END,
    Scanner,
    content_start,
    deferred,
    token,
    without_comments,
)
from tropmono.arrays.values import INF, Point, value_latex, value_text
from tropmono.errors import InputError
from tropmono.formats.source import Input, Table
from tropmono.formats.writing import Batches, Content, Dialect, Spelling
from tropmono.ideals import notation, typed
from tropmono.ideals.generators import Generators, from_table, require_exponents
from tropmono.ideals.printing import name_latex
from tropmono.ideals.ring import natural_key

_NUMERAL = r"\s*+[-+−]?(?:[0-9.][0-9./e+-]*+|inf(?:inity)?|oo|∞)\s*+"
# One entry alone makes a point unless it is 0 or 1, which are ideals too.
_BEGINNING = deferred(
    rf"(?:(?:[(\[{{]\s*+)?\(|\{{\s*+\{{)(?![01]\)){_NUMERAL}(?:,{_NUMERAL})*+,?\s*+[)}}]",
    re.IGNORECASE,
)
_TUPLE = token(r"\([^()]*+\)|\[[^\[\]]*+\]|\{[^{}]*+\}")
_OUTER = token(r"([(\[{])(?=\s*+[(\[{])")
_CLOSING = {"(": r"\)", "[": r"\]", "{": r"\}"}


def ideals(source: Input) -> Iterator[Generators]:
    """One list of monomials, several in brackets, or the tuples of exponents of one ideal."""
    if not (holds_tuples(source.text) and "," in source.text):
        return typed.parse(source.text, source.options.variables)
    require_exponents(rows := _tuples(source.text))
    return iter([from_table(None, rows, source.options.variables)])


def points(source: Input) -> Table:
    """The points of a list of tuples."""
    return Table(None, _tuples(source.text))


def holds_tuples(text: str) -> bool:
    """Whether a text begins like ``(1, 2), (3, 4)``, as no list of monomials does."""
    return _BEGINNING.match(text, content_start(text)) is not None


def _tuples(text: str) -> Rows[Any]:
    """The exact rows of a list of tuples, which may itself stand in brackets."""
    scanner = Scanner(without_comments(text, "#"))
    points: list[Point] = []
    with scanner.naming_lines():
        outer = scanner.take(_OUTER)
        end = token(_CLOSING[outer[1]] + r"\s*+\Z") if outer else END
        while not scanner.take(end):
            if points:
                scanner.take(COMMA)
            match = scanner.expect(_TUPLE, "a point such as (1, 2)")
            cells = match[0].strip()[1:-1].strip().removesuffix(",").split(",")
            if points and len(cells) != len(points[0]):
                raise InputError(f"the point has {len(cells)} entries, the first {len(points[0])}")
            limits.require_shape(len(points), len(cells))
            points.append(tuple(cell_value(cell.strip()) for cell in cells))
    return Rows(points, len(points[0]) if points else 0)


class Text(Dialect):
    """The writer. It declares the ring unless a reader would infer it, and it holds any ring."""

    title, keeps = "text", ("prime", "ZZ", "ZZ/n", "weights", "degrees", "order", "other")
    indented = False
    spelling = staticmethod(notation.as_word)

    def __init__(self, content: Content) -> None:
        super().__init__(content)
        self.names = names = self.spelled()
        self.opening, self.closing = ("(", ")\n") if content.several else ("", "\n")
        in_order = all(content.tops) and list(names) == sorted(names, key=natural_key)
        if content.structure or not (in_order and notation.speak_for_themselves(names)):
            self.declaration = self.lone_ring()

    def lone_ring(self) -> str:
        _, p, other, grading = self.content.structure
        weights = self.content.degrees
        if grading:
            is_plain = weights and not (grading.of_order or grading.heft)
            weights = f"{{{weights}}}" if is_plain else "unknown"
        field = {"coefficients": other.partition(" ")[0]} if other else {"characteristic": p}
        lines = (
            f"{key}: {value}\n" for key, value in {"weights": weights, **field}.items() if value
        )
        return f"variables: {', '.join(self.names)}\n{''.join(lines)}"

    @classmethod
    def runs(cls, runs: Sequence[tuple[Content, list[Rows[int]]]]) -> Iterator[str]:
        if len(runs) > 1:
            raise InputError("text holds the ideals of one ring only; choose another format")
        return super().runs(runs)

    def pairs(self, rows: Rows[Any]) -> Iterator[str]:
        def line(row: tuple[Any, ...]) -> str:
            monomial = "*".join(self.power(j, e) for j, e in enumerate(row) if 0 < e < INF)
            free = ", ".join(x for x, e in zip(self.names, row, strict=True) if e == INF)
            return f"({monomial or 1}, {{{free}}})\n"

        for start in range(0, len(rows), 4096):
            yield "".join(map(line, rows[start : start + 4096]))

    def polynomial(self, terms: Rows[Any], kind: str) -> Iterator[str]:
        self.declaration = ""
        return super().polynomial(terms, kind)

    def points(self, batches: Batches, members: dict[str, Any], number: Spelling) -> Iterator[str]:
        return all_lines(batches, Line(lambda _, x: number(x), "(", ", ", ")\n"))


class LaTeX(Dialect):
    """The writer of a display, which shows no ring and so refuses none."""

    title, keeps = "LaTeX", Text.keeps
    opening, closing = r"\left\langle ", " \\right\\rangle\n"
    times, indented = " ", False
    number = staticmethod(value_latex)

    def __init__(self, content: Content) -> None:
        super().__init__(content)
        self.names = tuple(map(name_latex, content.names))

    def power(self, column: int, exponent: int) -> str:
        if exponent < 2:
            return super().power(column, exponent)
        return f"{self.names[column]}^{{{value_text(exponent)}}}"

    def points(self, batches: Batches, members: dict[str, Any], number: Spelling) -> Iterator[str]:
        return all_lines(batches, Line(lambda _, x: value_latex(x), r"\left(", ", ", "\\right)\n"))
