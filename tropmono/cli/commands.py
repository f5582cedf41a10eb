"""What the commands on ideals and cones share: their arguments, and what these stand for."""

import argparse
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from typing import Any

from tropmono._runtime.files import as_text, errors_in, source_name
from tropmono._runtime.messages import shown
from tropmono.arrays.rows import may_hold
from tropmono.cli import options
from tropmono.cones import MonomialCone
from tropmono.cones.base import Cone
from tropmono.errors import InputError
from tropmono.formats import reading
from tropmono.formats.ideals.text import holds_tuples
from tropmono.formats.registry import GRAPHS, WRITERS, Kind, format_to_write, open_input, text_input
from tropmono.formats.source import Input, Table
from tropmono.formats.writing import writer
from tropmono.ideals import MonomialIdeal
from tropmono.ideals.construction import restructured
from tropmono.ideals.generators import Generators, only_ideal
from tropmono.ideals.ring import Variables
from tropmono.tropical.semiring import as_semiring

INPUT_HELP = 'a file, - for standard input, or monomials such as "x^2*y, y^3"'
WRITTEN_FORMATS = tuple(WRITERS)

# Monomials have one of these, and the name of a file seldom has.
_TYPED = re.compile(
    r"[,^*·\n²³¹⁰⁴-⁹]|\A\s*+(?:[(\[{<⟨〈$]|\\l|[01]\s*+\Z|(?:monomial)?ideal ?\(\D)", re.I
)
_FILE_LIKE = re.compile(r"\.[A-Za-z0-9]{1,8}\Z|\A[.~]*/")
_POINTS_IN_JSON = r'\A\s*+\[\s*+\[|"points"\s*+:|"tropmono-(?:\w++-cone|front)"'


def add_command(
    commands: Any,
    name: str,
    summary: str,
    run: options.Run,
    formats: tuple[str, ...] = WRITTEN_FORMATS,
    takes_points: bool = False,
) -> argparse.ArgumentParser:
    """Add a command that takes an input, and writes its result in one of ``formats``, if any."""
    parser = options.add_parser(commands, name, summary, run)
    parser.add_argument("input", metavar="INPUT" if takes_points else "IDEAL", help=INPUT_HELP)
    if formats:
        parser.add_argument(
            "-f",
            "--format",
            choices=formats,
            metavar="FORMAT",
            type=str.lower,
            help=f"the format of the result: {', '.join(formats)}",
        )
    options.add_output_option(parser)
    if takes_points:
        add_kind_options(parser, "ideals", "points")
    else:
        options.add_reading_options(parser, "ideals")
    parser.add_argument(
        "--weights",
        type=lambda text: list(map(options.positive_integer, text.replace(",", " ").split())),
        metavar="W",
        help="the degrees of the variables in order, such as 1,2,3 (default: the ring's, or 1)",
    )
    parser.add_argument(
        "--characteristic",
        type=options.natural_number,
        metavar="P",
        help="default: the ring's, or 0",
    )
    return parser


def add_kind_options(parser: argparse.ArgumentParser, *kinds: Kind) -> None:
    """Add the options of a command that takes an ideal or a cone."""
    options.add_reading_options(parser, *kinds)
    parser.add_argument(
        "--as",
        dest="kind",
        choices=["ideal", "points"],
        help="what the input is (default: tables and tuples are points, all else an ideal)",
    )
    parser.add_argument(
        "--semiring",
        choices=["max", "min"],
        type=str.lower,
        help="the semiring of the cone that points generate (default: max)",
    )


def add_codimension_option(parser: argparse.ArgumentParser) -> None:
    """Add ``--max-codimension``."""
    parser.add_argument(
        "--max-codimension",
        "--max-size",
        type=options.natural_number,
        metavar="K",
        help="seek only those in at most K variables, such as small transversals",
    )


def output_format(
    arguments: argparse.Namespace,
    default: str,
    formats: tuple[str, ...] = WRITTEN_FORMATS,
    keeps_sets: bool = False,
    rings: Sequence[Variables] = (),
) -> str:
    """The format that ``--format`` names, or else the suffix of ``--output``, or ``default``.

    A hypergraph is the default only of a command that ``keeps_sets``, and so brings no exponents.
    Text is the default in the place of a format that is not written, or cannot hold the ``rings``.
    """
    if default in GRAPHS:
        default = "hypergraph"
    is_written = default in WRITERS and (keeps_sets or default != "hypergraph")
    if not is_written or writer(default).losses(*rings):
        default = "text"
    format = arguments.format or format_to_write(arguments.output or "") or default
    if format not in formats:
        raise InputError(f"this result has no format {format}; --format takes {', '.join(formats)}")
    writer(format, *rings)  # A refusal should not wait for the result.
    return str(format)


def given_input(argument: str, arguments: argparse.Namespace, ring_known: bool = False) -> Input:
    """A file if there is one of that name, standard input for ``-``, and else the text itself.

    A bare word such as ``xy`` is taken for a mistyped file name unless the variables are known.
    """
    given = options.reading_options(arguments)
    kind: Kind | None = "points" if _asks_for_points(arguments) else None
    if argument == "-" or os.path.lexists(argument):
        return open_input(argument, given, kind)
    known = ring_known or given.variables is not None
    if not (_TYPED.search(argument) or (known and not _FILE_LIKE.search(argument))):
        raise InputError(f"there is no such file: {source_name(argument)}{_as_monomial(argument)}")
    with errors_in(shown(argument)):
        return text_input(as_text(argument), given, kind)


def _as_monomial(word: str) -> str:
    """What to tell someone who did not mean a file."""
    if _FILE_LIKE.search(word):
        return ""
    if re.search("[-+−]", word):
        return "; nor is it a monomial, which has no sum and no sign"
    if word[:1].isdigit():
        return "; nor is it a monomial, which has no coefficient"
    return "; if it is a monomial, put it in brackets or give --variables"


def errors_of(source: Input) -> AbstractContextManager[None]:
    """Name a file, or show what was typed, in each refusal."""
    if source.name or not _FILE_LIKE.search(source.text):
        return errors_in(source.name or shown(source.text))
    return errors_in(f"{shown(source.text)} is no file, nor monomials")


def _generators_in(source: Input, arguments: argparse.Namespace) -> Iterator[Generators]:
    """The ideals of an input, with what the options say about their ring."""
    ring = vars(arguments).get("weights"), vars(arguments).get("characteristic")
    for found in reading.generators_in(source):
        if ring != (None, None):
            found = found._replace(structure=restructured(found.ring, *ring).structure)
        yield found


def all_ideals(source: Input, arguments: argparse.Namespace) -> list[Generators]:
    """All ideals of an input, or its ring alone."""
    with errors_of(source):
        return list(_generators_in(source, arguments))


def ideal_in(source: Input, arguments: argparse.Namespace) -> MonomialIdeal:
    """The one ideal of an input."""
    with errors_of(source):
        ring, rows = only_ideal(_generators_in(source, arguments))
        return MonomialIdeal(rows, ring)


def the_ideal(arguments: argparse.Namespace) -> MonomialIdeal:
    """The one ideal of a command's input, where its format does not matter."""
    return ideal_in(given_input(arguments.input, arguments), arguments)


def _asks_for_points(arguments: argparse.Namespace) -> bool:
    """Whether the options of ``add_kind_options``, if the command has them, speak of points."""
    given = vars(arguments)
    return bool(given["kind"] == "points" if given.get("kind") else given.get("semiring"))


def ideal_or_cone(source: Input, arguments: argparse.Namespace) -> tuple[Any, Table | None]:
    """What an input stands for, by ``--as`` or by its format, and the table of a cone."""
    if not (_asks_for_points(arguments) or (not arguments.kind and _holds_points(source))):
        return ideal_in(source, arguments), None
    with errors_of(source):
        table = reading.table_in(source)
        return _cone_of(table, arguments.semiring), table


def _holds_points(source: Input) -> bool:
    """Whether an input that could be either stands for a cone, and not for an ideal."""
    if source.format == "json":
        return re.search(_POINTS_IN_JSON, source.text) is not None
    return source.format in ("csv", "xlsx") or holds_tuples(source.text)


def _cone_of(table: Table, semiring: str | None) -> Cone:
    """A stored cone, or the one that points generate."""
    if table.stored is not None:
        cone: Cone = table.stored if isinstance(table.stored, Cone) else table.stored.cone()
        if semiring not in (None, cone.semiring.value):
            raise InputError(f"the stored cone is over {cone.semiring.value}, not over {semiring}")
        return cone
    over = as_semiring(semiring or "max")
    if may_hold(table.rows, -over.zero):
        raise InputError(
            f"a point holds {-over.zero:+}, which is not in the {over.value}-tropical "
            f"semiring; the other one is --semiring {over.dual.value}"
        )
    return MonomialCone(table.rows, over)._labelled(table.names)
