"""The options and exit statuses that several commands share."""

import argparse
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any, Final, TypeAlias

from tropmono._runtime.extras import require
from tropmono._runtime.files import errors_in, source_name, write_text
from tropmono._runtime.messages import logger, shown
from tropmono.arrays.display import decimal_text, rounded
from tropmono.arrays.values import value_text
from tropmono.errors import InputError
from tropmono.formats.registry import Kind, holding
from tropmono.formats.source import Options
from tropmono.ideals.notation import given_variables

DONE: Final = 0
CHECK_FAILED: Final = 1
BAD_INPUT: Final = 2
STOPPED_EARLY: Final = 3

# The work of a command. It returns the exit status, or nothing for ``DONE``.
Run: TypeAlias = Callable[[argparse.Namespace], int | None]

_CONNECT_SECONDS = 10


def natural_number(text: str) -> int:
    """The ``type`` of an option that is a whole number and may be 0."""
    if not (text.isascii() and text.isdigit() and len(text) < 100):
        raise argparse.ArgumentTypeError(f"expected a whole number, not {shown(text)}")
    return int(text)


def positive_integer(text: str) -> int:
    """The ``type`` of an option that counts something."""
    if (number := natural_number(text)) == 0:
        raise argparse.ArgumentTypeError("expected a positive integer, not 0")
    return number


def one_or_several(text: str | None) -> str | list[str] | None:
    """The value of an option that is one word for all, or a word for each with commas between."""
    return [word.strip() for word in text.split(",")] if text and "," in text else text


def add_parser(commands: Any, name: str, summary: str, run: Run) -> argparse.ArgumentParser:
    """Add a command, with no arguments yet."""
    description = f"{summary[0].upper()}{summary[1:]}."
    parser: argparse.ArgumentParser
    parser = commands.add_parser(name, help=summary, description=description)
    parser.set_defaults(run=run)
    return parser


def add_parallel_options(parser: argparse.ArgumentParser) -> None:
    """Add ``--workers`` and ``--scheduler``; ``executor_for`` serves the latter."""
    parser.add_argument(
        "--workers", type=positive_integer, metavar="N", help="workers to run (default: all cores)"
    )
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="send the work to this Dask scheduler"
    )


@contextmanager
def executor_for(arguments: argparse.Namespace) -> Iterator[Executor | None]:
    """The executor of the cluster at ``--scheduler``, or ``None`` without that option."""
    if arguments.scheduler is None:
        yield None
        return
    distributed = require("distributed", "cluster")
    try:
        client = distributed.Client(arguments.scheduler, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {arguments.scheduler}: {error}") from None
    with client:
        yield client.get_executor(pure=False)


def add_reading_options(parser: argparse.ArgumentParser, *kinds: Kind) -> None:
    """Add the options that settle what an input of these kinds leaves open."""
    add = parser.add_argument_group("how to read the input").add_argument
    formats = holding(*kinds)
    add(
        "--input-format",
        choices=formats,
        metavar="FORMAT",
        type=str.lower,
        help=f"one of {', '.join(formats)} (default: by a header line or the suffix)",
    )
    add("--encoding", metavar="NAME", help="of a text that is not Unicode, such as cp1252")
    if "ideals" in kinds:
        add("--variables", metavar="NAMES", help="the variables in order: x,y,z or x_1..x_5")
    add("--header", action=argparse.BooleanOptionalAction, help="the first row names the columns")
    add("--columns", metavar="C[,C...]", help="the columns to use, by name or by number from 1")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--odd-rows", choices=("keep", "drop"), help="rows that are hidden or may be totals")
    if "points" in kinds:
        add(
            "--missing",
            choices=("error", "drop"),
            default="error",
            help="drop leaves out the rows that lack a value (default: error)",
        )
        add(
            "--sets",
            choices=("each", "union"),
            help="take sets of points with empty lines between them one by one, or as one",
        )


def reading_options(arguments: argparse.Namespace) -> Options:
    """What the options of ``add_reading_options`` say."""
    given = {name: value for name, value in vars(arguments).items() if name in Options._fields}
    with errors_in("--variables"):
        variables = given_variables(given.get("variables"))
    return Options(**given)._replace(format=arguments.input_format, variables=variables)


def add_numbers_option(parser: argparse.ArgumentParser) -> None:
    """Add ``--numbers``, which ``number_text`` serves."""
    parser.add_argument(
        "--numbers",
        choices=("decimal", "fraction", "rounded"),
        help="write 21/2 as 10.5, as it is, or to nine digits (default: decimal on a terminal)",
    )


def number_text(arguments: argparse.Namespace) -> Callable[[Any], str]:
    """How numbers are to be written."""
    if arguments.numbers == "rounded":
        return lambda value: decimal_text(rounded(value))
    is_watched = arguments.output in (None, "-") and sys.stdout.isatty()
    is_decimal = is_watched if arguments.numbers is None else arguments.numbers == "decimal"
    return decimal_text if is_decimal else value_text


def add_output_option(parser: argparse.ArgumentParser) -> None:
    """Add ``--output``, which ``emit`` serves."""
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write to this file (default: standard output)"
    )


def require_safe_output(arguments: argparse.Namespace) -> None:
    """Refuse now an output that would replace an input, or lose the result of a long run."""
    given = vars(arguments)
    if (output := given.get("output", "-")) not in (None, "-"):
        path = os.path.realpath(output)
        is_writable = _is_device(output) or os.access(os.path.dirname(path), os.W_OK)
        if os.path.isdir(path) or not is_writable:
            raise InputError(f"cannot write {source_name(output)}: check its folder")
    inputs = [given.get("input"), given.get("other"), *given.get("others", ())]
    for option, others in (("checkpoint", inputs), ("output", [*inputs, given.get("checkpoint")])):
        for other in () if given.get(option) in (None, "-") else filter(None, others):
            if _is_same_file(given[option], other):
                raise InputError(f"--{option} would overwrite {source_name(other)}; rename it")


def _is_device(path: str) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


def _is_same_file(path: str, other: str) -> bool:
    try:
        found = os.stat(path)
        theirs = os.fstat(sys.stdin.fileno()) if other == "-" else os.stat(other)
    except (OSError, ValueError, AttributeError):
        return "\0" not in other and os.path.realpath(path) == os.path.realpath(other)
    return stat.S_ISREG(found.st_mode) and os.path.samestat(found, theirs)


def _partial_path(path: Path) -> Path:
    """A free name beside an ``--output`` file for the result of a run that was cut short."""
    ending = "".join(path.suffixes[-2 if path.suffix.lower() == ".gz" else -1 :])
    stem = path.name.removesuffix(ending)
    names = (f"{stem}.partial{f'-{k}' * (k > 1)}{ending}" for k in count(1))
    return next(free for free in map(path.with_name, names) if not os.path.lexists(free))


def emit(arguments: argparse.Namespace, text: str | Iterable[str], partial: bool = False) -> None:
    """Write a result, or its pieces as they come, to ``--output`` or to standard output.

    A ``partial`` result, and a stream that is interrupted, go into a file beside ``--output``.
    """
    if arguments.output in (None, "-"):
        for piece in [text] if isinstance(text, str) else text:
            sys.stdout.write(piece)
            sys.stdout.flush()
        return
    may_be_partial = (partial or vars(arguments).get("stream")) and not _is_device(arguments.output)
    beside = _partial_path(Path(arguments.output)) if may_be_partial else None
    try:
        write_text(beside if partial and beside else arguments.output, text, beside)
    finally:
        if beside and beside.exists():
            logger.error("the partial result is in %s; %s is untouched", beside, arguments.output)


def status_of(stored: object) -> int:
    """The exit status of a front, which all that is made from it inherits; else that of success."""
    return DONE if getattr(stored, "complete", True) else STOPPED_EARLY
