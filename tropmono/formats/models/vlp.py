"""Bensolve's VLP: a line for the sizes, and then one for each entry of a matrix and each bound."""

import re
from collections.abc import Iterator
from typing import Any

from tropmono._runtime.files import errors_in
from tropmono._runtime.messages import shown
from tropmono.arrays import limits
from tropmono.arrays.scanner import COMMENT_LINE, deferred
from tropmono.arrays.values import INF, Point
from tropmono.errors import InputError
from tropmono.formats.models import draft as drafts
from tropmono.formats.models.draft import Draft, number, once
from tropmono.formats.source import Input
from tropmono.pareto.continuous.program import whole
from tropmono.pareto.parts import Constraint, Objective, as_terms
from tropmono.polyhedra.hull import Hull

_COMMENT = deferred(rf"\s*+(?:[cC](?!\S)|\Z)|{COMMENT_LINE}")
_SIZE = " ([0-9]{1,18})"
_SIZES = deferred(rf"p vlp (min|max){_SIZE * 5}(?: (cone|dualcone){_SIZE * 2})?")
_FORM = "p vlp min|max ROWS COLUMNS A-LINES OBJECTIVES O-LINES [cone|dualcone VECTORS K-LINES]"
_NUMBERS_AFTER = {"f": 0, "l": 1, "u": 1, "d": 2, "s": 1}


def model(source: Input) -> Draft:
    """The linear program. A row without bounds is free, and such a column is fixed at 0."""
    lines = _lines(source.text)
    first, words = next(lines, (1, []))
    with errors_in(f"line {first}"):
        reader = _Reader(" ".join(words), source)
    for line, words in lines:
        if words == ["e"]:
            break
        with errors_in(f"line {line}"):
            reader.take(*words)
    else:
        raise InputError("the last line, e, is missing; is the file cut off?")
    for line, _ in lines:
        raise InputError(f"line {line}: text follows the line e, which ends the model")
    with errors_in(f"line {first}"):
        return reader.finished()


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    for place, line in enumerate(text.split("\n"), 1):
        if not _COMMENT.match(line):
            yield place, line.lower().split()


class _Reader:
    """It holds only what the lines give, so a large size in the first one costs nothing."""

    def __init__(self, text: str, source: Input) -> None:
        if not (sizes := _SIZES.fullmatch(text)):
            raise InputError(f"expected {_FORM}, not {shown(text)}")
        self.sense, self.cone = sizes[1], sizes[7]
        m, self.n, a, self.d, o, g, k = (int(sizes[i] or 0) for i in (2, 3, 4, 5, 6, 8, 9))
        limits.require_at_most(self.d, drafts.MAX_OBJECTIVES, "objectives")
        if self.n > len(source.text):
            raise InputError(f"the file is too short for {self.n:,} columns; is it cut off?")
        self.draft = Draft("the lines o", source.options.literal)
        self.shapes = {"a": (m, self.n), "o": (self.d, self.n), "k": (self.d, g)}
        self.declared, self.counted = {"a": a, "o": o, "k": k}, dict.fromkeys("aok", 0)
        self.matrices: dict[str, dict[int, dict[int, Any]]] = {key: {} for key in "aok"}
        self.bounds: dict[str, dict[int, Any]] = {"i": {}, "j": {}}

    def take(self, key: str, *words: str) -> None:
        if key == "k" and not self.cone:
            raise InputError("a line k needs cone or dualcone in the line p")
        if key in self.matrices and len(words) == 3:
            self._entry(key, *words)
        elif key in self.bounds and words[1:] and len(words) - 2 == _NUMBERS_AFTER.get(words[1]):
            self._bound(key, *words)
        else:
            raise InputError(
                f"{shown(' '.join([key, *words]))} is neither a, o or k with a row, a column and "
                "a number, nor i or j with an index and f, l LOW, u HIGH, d LOW HIGH or s VALUE"
            )

    def _entry(self, key: str, row: str, column: str, text: str) -> None:
        height, width = self.shapes[key]
        i, value = _index(row, height), number(text, self.draft.numbers)
        if (key, column) != ("k", "0"):  # That is the duality parameter, which moves no point.
            entries, j = self.matrices[key].setdefault(i, {}), _index(column, width)
            entries[j] = once(entries.get(j), value, "value", f"{key} {row} {column}")
            self.counted[key] += 1

    def _bound(self, key: str, index: str, kind: str, *texts: str) -> None:
        i = _index(index, self.shapes["a"][key == "j"])
        huge = drafts.INFINITE_BOUND if key == "j" else drafts.INFINITE_SIDE
        values = [number(text, self.draft.numbers, huge) for text in texts]
        ends = values[0] if kind in "lds" else -INF, values[-1] if kind in "uds" else INF
        self.bounds[key][i] = once(self.bounds[key].get(i), ends, "range", f"{key} {index}")

    def finished(self) -> Draft:
        for key, count in self.declared.items():
            if count not in (0, self.counted[key]):
                raise InputError(
                    f"it declares {count:,} lines {key}, but there are {self.counted[key]:,}; "
                    "correct the count, unless lines were lost"
                )
        draft, (rows, goals, _) = self.draft, self.matrices.values()
        for j in range(self.n):
            draft.column(f"x{j + 1}").restrict(*self.bounds["j"].get(j, (0, 0)))
        for i, ends in sorted(self.bounds["i"].items()):
            terms = as_terms(rows.get(i, {}).items())
            draft.constraints.append(Constraint(f"r{i + 1}", terms, *ends))
        for i in range(self.d):
            terms = as_terms(goals.get(i, {}).items())
            draft.add_objective(Objective(f"f{i + 1}", terms, 0, self.sense))
        if self.cone:
            draft.ordering = tuple(self._ordering())
        return draft

    def _ordering(self) -> list[Point]:
        """The generators of the dual cone. Those of the file are the columns of the matrix k."""
        rows = [self.matrices["k"].get(i, {}) for i in range(self.d)]
        vectors = [tuple(row.get(j, 0) for row in rows) for j in sorted(set().union(*rows))]
        if not _dual(duals := _dual(vectors)):
            raise InputError("the cone of the lines k must have an interior, and hold no line")
        return sorted(duals) if self.cone == "cone" else vectors


def _dual(vectors: list[Point]) -> list[Point]:
    """The rays of the dual cone, or none if the vectors do not span the space."""
    hull = Hull.of(list(map(whole, vectors)), "give a simpler cone") if vectors else None
    return [facet.normal for facet in hull or ()]


def _index(text: str, size: int) -> int:
    if not (re.fullmatch("[0-9]{1,18}", text) and 1 <= int(text) <= size):
        raise InputError(f"the line p allows an index from 1 to {size:,}, not {shown(text)}")
    return int(text) - 1
