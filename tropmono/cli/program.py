"""The parser of the command line, and the way from errors to exit statuses."""

import argparse
import atexit
import gc
import importlib
import io
import logging
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from tropmono import __version__
from tropmono._runtime.messages import logger
from tropmono.cli.options import BAD_INPUT, DONE, STOPPED_EARLY, require_safe_output
from tropmono.errors import TropmonoError

# Each registers some commands.
_MODULES = ("duality", "pareto", "verify", "algebra", "compiling")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status. ``argv`` defaults to the process's arguments.

    >>> main(["decompose", "--count", "x^2*y, y^3"])
    2
    0
    """
    if argv is None:
        _spare_the_collector()
        # A batch system ends a job with SIGTERM, which should keep what Ctrl-C keeps.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    if sys.stdout is None:
        return _fail("error: standard output is closed", BAD_INPUT)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        status = _run(argv)
        sys.stdout.flush()
    except BrokenPipeError:
        _drop_output()
        return DONE
    except KeyboardInterrupt:
        return _fail("interrupted", STOPPED_EARLY)
    except TropmonoError as error:
        return _fail(f"error: {error}", BAD_INPUT)
    except MemoryError:
        return _fail("error: there is not enough memory", BAD_INPUT)
    except OSError as error:
        _drop_output()
        return _fail(f"error: {error}", BAD_INPUT)
    return status


def _spare_the_collector() -> None:
    """A short command would spend a third of its time on searching modules for garbage."""
    gc.set_threshold(300_000)
    atexit.register(gc.freeze)


def _run(argv: Sequence[str] | None) -> int:
    try:
        arguments = _arguments(argv)
    except SystemExit as stop:  # After --help, or after argparse has explained a mistake.
        return int(stop.code or DONE)
    require_safe_output(arguments)
    with _notes_on_standard_error(arguments.quiet):
        return arguments.run(arguments) or DONE


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = _parser(next(iter(sys.argv[1:] if argv is None else argv), ""))
    arguments, rest = parser.parse_known_args(argv)
    if any(word.startswith("-") and word != "-" for word in rest):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if hasattr(arguments, "others"):  # argparse leaves over those that follow an option.
        arguments.others = [*arguments.others, *rest]
    elif rest:
        parser.error(f"too many arguments: {' '.join(rest)}; put a list of monomials in quotes")
    return arguments


def _parser(first: str = "") -> argparse.ArgumentParser:
    """The parser. If the ``first`` argument is a command, those after it are not set up."""
    parser = argparse.ArgumentParser(
        prog="tropmono",
        description="Exact work with monomial ideals, monomial tropical cones and Pareto fronts.",
        epilog="Exit status: 0 done, 1 a check failed, 2 bad input, 3 stopped early.",
    )
    parser.add_argument("--version", action="version", version=f"tropmono {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in _MODULES:
        if first not in commands.choices:
            importlib.import_module(f"tropmono.cli.{module}").register(commands)
    for command in dict.fromkeys(commands.choices.values()):
        command.allow_abbrev = False  # A later option would break what users had shortened.
        command.add_argument("-q", "--quiet", action="store_true", help="no notes, no progress")
    return parser


@contextmanager
def _notes_on_standard_error(quiet: bool) -> Iterator[None]:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(logging.Formatter("tropmono: %(message)s"))
    level, propagate = logger.level, logger.propagate
    logger.addHandler(handler)
    logger.setLevel(logging.ERROR if quiet else logging.INFO)
    logger.propagate = False
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
        logger.propagate = propagate


def _fail(message: str, status: int) -> int:
    if sys.stderr is not None:  # Or else print would put the message among the results.
        print(f"tropmono: {message}", file=sys.stderr)
    return status


def _drop_output() -> None:
    """Keep Python from failing on the same standard output again when it exits."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), sys.stdout.fileno())
