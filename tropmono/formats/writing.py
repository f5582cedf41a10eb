"""Ideals as text and as files, and the classes from which each format derives its writer."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib import import_module
from itertools import chain, count, groupby
from operator import attrgetter
from typing import Any, ClassVar, NamedTuple, TypeAlias

from tropmono._runtime.files import Target, source_name, write_text
from tropmono._runtime.messages import note, shown
from tropmono.arrays.lines import Line, all_lines, lines, separated
from tropmono.arrays.rows import Rows, listing
from tropmono.arrays.scanner import deferred
from tropmono.arrays.values import Value, value_text
from tropmono.errors import InputError
from tropmono.ideals import MonomialIdeal
from tropmono.ideals.exponents import lcm
from tropmono.ideals.generators import Generators
from tropmono.ideals.notation import in_ascii
from tropmono.ideals.ring import PLAIN, Structure, Variables
from tropmono.ideals.sequences import IrreducibleIdeals, VertexSets

Written: TypeAlias = MonomialIdeal | Iterable[MonomialIdeal] | VertexSets
Batches: TypeAlias = Iterable[Rows[Any]]
Spelling: TypeAlias = Callable[[Value], str]

_IDENTIFIER = deferred(r"[A-Za-z][A-Za-z0-9_]*")


def format_ideal(ideal: Written, format: str) -> str:
    """An ideal, or several, as the text of a file.

    A name that the format cannot hold is replaced by an unused one such as x3, with a note. A
    format that would lose the grading or the field is refused, except for "latex", a display. To
    drop them, write ``MonomialIdeal(ideal, weights=..., characteristic=0)``.

    Parameters
    ----------
    ideal : MonomialIdeal, or an iterable of them such as a decomposition, or VertexSets
    format : str
        "m2", "singular", "cocoa4", "4ti2", "monos", "newmonos", "csv", "json", "text" or "latex".
        "hypergraph" takes a squarefree ideal, a sequence of primes, or sets such as transversals.

    Returns
    -------
    str

    Examples
    --------
    >>> ideal = MonomialIdeal("x^2*y, y^3")
    >>> print(format_ideal(ideal.irreducible_components(), "m2"))
    R = QQ[x, y];
    I = monomialIdeal(y);
    I = monomialIdeal(x^2, y^3);
    """
    return "".join(pieces(ideal, format))


def write_ideal(ideal: Written, path: Target, *, format: str | None = None) -> None:
    """Write what ``format_ideal`` gives to a file, atomically.

    Parameters
    ----------
    ideal : MonomialIdeal, or an iterable of them such as a decomposition, or VertexSets
    path : str or os.PathLike
        A name that ends in ``.gz`` is gzipped.
    format : str, optional
        As for ``format_ideal``; by default the suffix tells it, as in ``ideal.m2``.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from tropmono import read_ideal
    >>> with TemporaryDirectory() as folder:
    ...     write_ideal(MonomialIdeal("x^2*y, y^3"), f"{folder}/ideal.m2")
    ...     print(read_ideal(f"{folder}/ideal.m2"))
    <x^2*y, y^3>
    """
    from tropmono.formats.registry import format_to_write

    format = format or format_to_write(source_name(path))
    if isinstance(ideal, VertexSets) and format in (None, "text"):
        format = "hypergraph"
    if format is None:
        raise InputError(f"the name {source_name(path)} tells no format; pass format=")
    write_text(path, pieces(ideal, format))


def pieces(ideal: Written, format: str) -> Iterator[str]:
    """The text of an ideal or of a sequence of them, in pieces."""
    if isinstance(ideal, VertexSets):
        return writer(format).sets(ideal.vertices, [ideal._rows])
    if isinstance(ideal, MonomialIdeal):
        ring, rows = ideal._ring, ideal.exponents
        return writer(format, ring)(Content(ring.names, lcm(rows), ring.structure)).ideal(rows)
    if isinstance(ideal, IrreducibleIdeals):
        largest = max(lcm(ideal.exponents), default=0)
        return components_pieces(ideal._context._ring, [ideal.exponents], largest, format)
    ideals = list(ideal) if isinstance(ideal, Iterable) else [ideal]
    if not all(isinstance(member, MonomialIdeal) for member in ideals):
        raise InputError(f"expected a MonomialIdeal or a sequence of them, not {shown(ideal)}")
    listed = [Generators(J.variables, J.exponents, J._ring.structure) for J in ideals]
    return ideals_pieces(listed or [Generators((), None)], format)


def ideals_pieces(ideals: Sequence[Generators], format: str) -> Iterator[str]:
    """Any number of ideals. None at all are given as one member without rows, for their ring."""
    runs, rings = [], []
    for _, (first, *others) in groupby(ideals, attrgetter("names", "structure")):
        run = [J.rows for J in (first, *others) if J.rows is not None]
        tops = tuple(map(max, zip(*map(lcm, run), strict=True)))
        rings.append(first.ring)
        runs.append((Content(first.names, tops, rings[-1].structure, several=True), run))
    return writer(format, *rings).runs(runs)


def components_pieces(
    ring: Variables, batches: Iterable[Rows[int]], largest: int, format: str
) -> Iterator[str]:
    """Irreducible ideals, each given by a row with 0 for an absent variable.

    The batches are written as they come. No exponent in them is above ``largest``.
    """
    kind, batches = writer(format, ring), filter(None, batches)
    first = next(batches, None)  # Whatever can fail early does so before anything is written.
    tops = tuple(top and largest for top in lcm(first)) if first else ()
    opened = kind(Content(ring.names, tops, ring.structure, several=True))
    yield from opened.components(chain([first], batches) if first else [])


def writer(format: str, *rings: Variables) -> type["Writer"]:
    """The writer of a format, unless it would lose something of these rings."""
    from tropmono.formats.registry import WRITERS, require_format  # It imports the formats.

    module, _, name = WRITERS[require_format(format, tuple(WRITERS))].rpartition(".")
    kind: type[Writer] = getattr(import_module(f"tropmono.formats.{module}"), name)
    if lost := kind.losses(*rings):
        others = (f for f in WRITERS if f != "latex" and not writer(f).losses(*rings))
        raise InputError(f"the format {format} would lose {lost}; {', '.join(others)} can hold it")
    return kind


class Content(NamedTuple):
    """What the declaration of a ring depends on. ``tops`` bounds each variable's exponents."""

    names: tuple[str, ...]
    tops: tuple[int, ...] = ()
    structure: Structure = PLAIN
    several: bool = False

    @property
    def degrees(self) -> str:
        """The degrees with commas between them and braces round a vector; empty if all are 1."""
        known = self.structure.heavy or self.structure.grading
        degrees = (known and self.structure.degrees(self.names)) or []
        texts = (", ".join(map(value_text, degree)) for degree in degrees)
        return ", ".join(f"{{{text}}}" if "," in text else text for text in texts)


class Writer:
    """How a format writes the results of one ring. What it does not override, it cannot hold."""

    title: ClassVar[str]
    # Of a field: prime, ZZ, ZZ/n. Of a grading: weights, degrees, order. Of both: other.
    keeps: ClassVar[tuple[str, ...]] = ()

    def __init__(self, content: Content) -> None:
        self.content, self.names = content, content.names

    @classmethod
    def losses(cls, *rings: Variables) -> str:
        """What of the rings the format cannot hold, with the options that drop it."""
        lost = set()
        for heavy, p, coefficients, grading in (ring.structure for ring in rings):
            field = re.sub("/.*", "/n", coefficients) if coefficients[:2] == "ZZ" else "other"
            if (p or coefficients) and (field if coefficients else "prime") not in cls.keeps:
                what = "coefficients" if coefficients else "characteristic"
                lost.add(f"the {what} (to drop it: --characteristic 0, characteristic=0)")
            kind = "weights"
            if grading:
                kind = "order" if grading.of_order else "degrees"
                kind = kind if grading.degrees else "other"
            if (heavy or grading) and kind not in cls.keeps:
                lost.add("the grading (to drop it: --weights 1,1,..., weights=[1, 1, ...])")
        return " and ".join(sorted(lost))

    @classmethod
    def runs(cls, runs: Sequence[tuple[Content, list[Rows[int]]]]) -> Iterator[str]:
        """Lists of ideals, each in its ring. An empty list stands for the ring alone."""
        for content, run in runs:
            yield from cls(content).ideals(run)

    def ideal(self, rows: Rows[int]) -> Iterator[str]:
        """One ideal."""
        raise NotImplementedError

    def ideals(self, run: list[Rows[int]]) -> Iterator[str]:
        """Any number of ideals."""
        raise InputError(f"{self.title} holds one ideal, not a list of them; choose another format")

    def components(self, batches: Iterable[Rows[int]]) -> Iterator[str]:
        """Irreducible ideals as rows. If there are none, ``batches`` is an empty list."""
        raise NotImplementedError

    def monomials(self, rows: Rows[int]) -> Iterator[str]:
        """Monomials that need not be minimal generators."""
        return self.ideal(rows)

    def pairs(self, rows: Rows[Any]) -> Iterator[str]:
        """Standard pairs, as exponents with inf for a free variable."""
        return self.ideal(rows)

    def polynomial(self, terms: Rows[Any], kind: str) -> Iterator[str]:
        """Each row is a coefficient and its exponents. A stored file calls it a ``kind``."""
        raise NotImplementedError

    def points(self, batches: Batches, members: dict[str, Any], number: Spelling) -> Iterator[str]:
        """The generators of a cone, of which a stored file has the other ``members`` too."""
        raise NotImplementedError

    @classmethod
    def sets(cls, vertices: Sequence[object], batches: Iterable[Rows[int]]) -> Iterator[str]:
        """Sets of vertices, as rows of zeros and ones."""
        raise InputError(f"sets of vertices have only the format hypergraph, not {cls.title}")

    def spelling(self, name: str) -> str | None:
        """A name in the notation of the format, if it can be a variable there."""
        plain = in_ascii(name, lambda stem, indices: "_".join([stem, *indices]))
        return plain if _IDENTIFIER.fullmatch(plain) else None

    def spelled(self, indexed: bool = False) -> tuple[str, ...]:
        """The names, each kept or respelled if it can be, so that none is ever taken for code.

        Where names are ``indexed``, the stem x of x_1 cannot be a variable itself.
        """
        names = self.content.names
        wanted = list(map(self.spelling, names))
        kept = {name for name, new in zip(names, wanted, strict=True) if name == new}
        taken = {_stem(new) for new in wanted if indexed and new and _stem(new) != new}
        in_use, fresh = {*names, *filter(None, wanted), *taken}, count(len(names) + 1)
        spelled, changes = [], []
        for place, (name, new) in enumerate(zip(names, wanted, strict=True), 1):
            if new is None or new in taken or (new != name and new in kept):
                new = next(x for k in chain([place], fresh) if (x := f"x{k}") not in in_use)
                changes.append(f"{shown(name)} as {new}")
            taken.add(new)
            spelled.append(new)
        if changes:
            note(f"{self.title} cannot hold every name; wrote {listing(changes, str)}")
        return tuple(spelled)


class Dialect(Writer):
    """A format that writes a ``declaration``, and an ideal as ``opening``, a list, ``closing``."""

    declaration = opening = closing = ""
    comma, times = ",", "*"
    one, zero = "1", "0"
    indented = True  # Whether a long list has a line for each member.
    statement = "{}\n"  # That of a polynomial.
    number = staticmethod(value_text)

    def power(self, column: int, exponent: int) -> str:
        """A power of a variable, or nothing for the exponent 0."""
        if exponent < 2:
            return self.names[column] if exponent else ""
        return f"{self.names[column]}^{value_text(exponent)}"

    def lone_ring(self) -> str:
        """The text for a ring without an ideal."""
        return self.declaration

    def unused(self, name: str) -> str:
        """``name``, or that with a number, whichever is not the stem of a variable."""
        stems = set(map(_stem, self.names))
        return next(new for k in count() if (new := f"{name}{k or ''}") not in stems)

    def ideal(self, rows: Rows[int]) -> Iterator[str]:
        return chain([self.declaration], self._list(rows[::-1]))

    def ideals(self, run: list[Rows[int]]) -> Iterator[str]:
        yield self.declaration if run else self.lone_ring()
        yield from ("".join(self._list(rows[::-1])) for rows in run)

    def components(self, batches: Iterable[Rows[int]]) -> Iterator[str]:
        yield self.declaration if batches else self.lone_ring()
        form = Line(self.power, self.opening, self.comma + " ", self.closing, self.zero)
        yield from all_lines(batches, form)

    def monomials(self, rows: Rows[int]) -> Iterator[str]:
        return lines(rows, Line(self.power, "", self.times, "\n", self.one))

    def polynomial(self, terms: Rows[Any], kind: str) -> Iterator[str]:
        parts = []
        for coefficient, *row in terms:
            factors = [self.power(j, exponent) for j, exponent in enumerate(row) if exponent]
            if abs(coefficient) != 1:
                factors.insert(0, self.number(max(coefficient, -coefficient)))
            parts += ["-" if coefficient < 0 else "+", self.times.join(factors) or self.one]
        yield self.declaration
        yield self.statement.format(" ".join(parts).removeprefix("+ ") or self.zero or "0")

    def _list(self, rows: Rows[int]) -> Iterator[str]:
        if not rows:
            yield self.opening + self.zero + self.closing
            return
        gap = "\n " if self.indented else " "
        form = Line(self.power, self.comma + gap, self.times, "", self.one)
        yield self.opening.rstrip(" ") if self.indented else self.opening
        yield from separated(lines(rows, form), self.comma if self.indented else form.opening)
        yield self.closing


def _stem(name: str) -> str:
    return re.sub(r"_[0-9]+$|_?\(.*", "", name)
