"""The commands ``pareto`` and ``hypervolume``."""

import argparse
import re
from concurrent.futures import Executor
from contextlib import nullcontext
from dataclasses import replace
from decimal import MAX_EMAX, MIN_EMIN, Context
from typing import Any, NamedTuple

from tropmono._runtime.messages import logger, note, shown
from tropmono.arrays.display import rounded
from tropmono.arrays.values import Point, Value, as_point, is_finite, value_text
from tropmono.cli import continuous, options, tables
from tropmono.errors import InputError, SolverError
from tropmono.formats.fronts import front_json_text
from tropmono.formats.reading import problem_in
from tropmono.formats.registry import format_to_write, holding, open_input
from tropmono.formats.source import is_no_table
from tropmono.formats.tables.sheets import Sheet, column_words
from tropmono.formats.tables.writing import csv_header, csv_row
from tropmono.pareto import Front, hypervolume, hypervolume_contributions, nondominated_set
from tropmono.pareto.search.jobs import uninterrupted
from tropmono.pareto.showing import without_noise
from tropmono.pareto.solve import STRATEGIES, supported

# With any other status, the run was cut short by something that the user did not ask for.
_AS_ASKED = ("complete", "infeasible", "time limit", "point limit")
_OF_A_SEARCH = ("stream", "eps", "max_points", "checkpoint", "ordering")
_OF_A_FRONT = (*_OF_A_SEARCH, "facets", "supported", "representatives")
_CLASHES = {
    "facets": ("stream", "solutions", "representatives"),
    "representatives": ("stream",),
    "supported": _OF_A_SEARCH,
}


class _Input(NamedTuple):
    problem_or_points: Any
    names: tuple[str, ...]
    variables: tuple[str, ...]
    points: tables.Points | None = None
    is_linear: bool = False


def register(commands: Any) -> None:
    """Add the commands."""
    _add_pareto(commands)
    _add_hypervolume(commands)


def _add_pareto(commands: Any) -> None:
    summary = "the nondominated set of a model or of a table of points"
    parser = options.add_parser(commands, "pareto", summary, _pareto)
    add = parser.add_argument
    add("input", metavar="MODEL", help="LP, MPS, VLP or MathOptFormat, a table, or -")
    add("-f", "--format", choices=("csv", "json"), help="default: csv, or by the name of --output")
    options.add_output_option(parser)
    add("--solutions", action="store_true", help="add a solution to each row; JSON always has them")
    add("--stream", action="store_true", help="write CSV rows as they are found, unsorted")
    add("--facets", action="store_true", help="write a linear front's facets, not its vertices")
    add("--ordering", metavar="ROWS", help="compare these weightings, such as '2,1;1,2'")
    add("--supported", action="store_true", help="the front of the convex hull, with weights")
    add("--representatives", type=options.positive_integer, metavar="K", help="choose K points")
    add("--strategy", choices=STRATEGIES, default="auto", help="default: auto")
    add("--eps", metavar="E[,E...]", help="a tolerance: a grid in place of an exact front")
    add("--digits", type=options.natural_number, metavar="N", help="round a model's numbers")
    add("--literal", action="store_true", help="read no long decimal as a simpler fraction")
    add("--time-limit", metavar="S", help="stop after S seconds with the points so far")
    add("--max-points", type=options.natural_number, metavar="N", help="stop after N points")
    add("--checkpoint", metavar="FILE", help="save to FILE as it goes, and resume if FILE exists")
    options.add_parallel_options(parser)
    options.add_numbers_option(parser)
    tables.add_sense_option(parser)
    whole = parser.add_mutually_exclusive_group().add_argument
    whole("--rows", action="store_true", help="for a table: the best rows as written, with ties")
    whole("--ranks", action="store_true", help="for a table: all rows, each with its rank from 0")
    options.add_reading_options(parser, "model", "points")


def _pareto(arguments: argparse.Namespace) -> int:
    for name, others in _CLASHES.items():
        if getattr(arguments, name) and (option := _first_given(arguments, *others)):
            raise InputError(f"--{name} does not go with {option}")
    wants_json = _wants_json(arguments)
    source = _read(arguments)
    if source.points and (arguments.rows or arguments.ranks or arguments.sets == "each"):
        options.emit(arguments, _table_text(source.points, arguments, wants_json))
        return options.status_of(source.points.front)
    if arguments.facets and not (source.is_linear or arguments.supported):
        raise InputError("--facets needs --supported, or an exact front without integer variables")
    variables = source.variables if arguments.solutions else None
    heading = "part," * source.is_linear + csv_header(source.names, variables)
    number = options.number_text(arguments)

    def row(point: Point, solution: Any) -> str:
        solution = source.points.place(solution) if source.points else solution
        if number is not value_text and arguments.eps is not None:
            eps = as_point(arguments.eps.split(","))
            point = without_noise(point, eps * (len(point) // len(eps)))
            solution = tuple(map(rounded, solution))
        return csv_row(point, solution if arguments.solutions else (), number)

    def stream(point: Point, solution: Any) -> None:
        nonlocal heading
        options.emit(arguments, heading + "vertex," * source.is_linear + row(point, solution))
        heading = ""

    with options.executor_for(arguments) as executor:
        front = _solve(source, arguments, executor, stream if arguments.stream else None)
    partial = front.status not in _AS_ASKED and not isinstance(source.problem_or_points, Front)
    status = options.status_of(front)
    if arguments.representatives and front.points:
        if front.directions:
            raise InputError("the front has no end, so no points stand for it; bound the model")
        front = front.representatives(arguments.representatives)
    with uninterrupted() if status else nullcontext():
        if wants_json:
            options.emit(arguments, front_json_text(_as_in_file(front, source)), partial)
        elif front.kind != "discrete":
            lines = continuous.csv_lines(_as_in_file(front, source), arguments)
            options.emit(arguments, "".join(lines), partial)
        elif not arguments.stream or not front.points:
            heading = csv_header(source.names, variables, front.points)
            options.emit(
                arguments, heading + "".join(map(row, front.points, front.solutions)), partial
            )
    _say_what_it_is(front)
    if source.points and front.complete and not (arguments.quiet or is_no_table(front)):
        tables.mention_ties(source.points, len(front))
    return status


def _as_in_file(front: Front, source: _Input) -> Front:
    """The front with the names of a table's columns, and the places of its rows."""
    if source.points is None:
        return front
    places = tuple(map(source.points.place, front.solutions))
    return replace(front, names=source.names, solutions=places)


def _table_text(points: tables.Points, arguments: argparse.Namespace, wants_json: bool) -> str:
    """The text for ``--rows``, ``--ranks`` or ``--sets each``."""
    whole = _first_given(arguments, "rows", "ranks")
    mode = whole or "--sets each"
    if wants_json:
        raise InputError(f"{mode} writes CSV, not JSON")
    clashing = ("solutions", *_OF_A_FRONT) if whole else _OF_A_FRONT
    if option := _first_given(arguments, *clashing):
        raise InputError(f"{mode} does not go with {option}")
    return (tables.whole_rows if whole else tables.fronts_text)(points, arguments)


def _first_given(arguments: argparse.Namespace, *names: str) -> str | None:
    for name in names:
        if (value := getattr(arguments, name)) is not None and value is not False:
            return f"--{name.replace('_', '-')}"
    return None


def _solve(
    source: _Input, arguments: argparse.Namespace, executor: Executor | None, on_point: Any
) -> Front:
    given = source.problem_or_points
    sense = source.points.sense if source.points and arguments.sense else None
    if arguments.supported:
        return supported(given, sense=sense, time_limit=arguments.time_limit)
    if isinstance(given, Front) and source.points is None:
        return given
    rows = None if arguments.ordering is None else arguments.ordering.split(";")
    try:
        return nondominated_set(
            given,
            arguments.strategy,
            arguments.workers or _cluster_threads(arguments),
            sense=sense,
            ordering=rows and [row.split(",") for row in rows],
            eps=options.one_or_several(arguments.eps),
            time_limit=arguments.time_limit,
            max_points=arguments.max_points,
            checkpoint=arguments.checkpoint,
            executor=executor,
            on_point=on_point,
        )
    except SolverError as error:
        partial: Front | None = getattr(error, "front", None)
        if not partial:
            raise
        logger.error("%s", error)
        return partial


def _cluster_threads(arguments: argparse.Namespace) -> int | None:
    if arguments.scheduler is None:
        return None
    from distributed import default_client

    return sum(default_client().nthreads().values()) or None


def _wants_json(arguments: argparse.Namespace) -> bool:
    wants_json = (arguments.format or format_to_write(arguments.output or "")) == "json"
    if arguments.stream and (wants_json or arguments.output not in (None, "-")):
        raise InputError("--stream writes CSV to standard output")
    return wants_json


def _read(arguments: argparse.Namespace) -> _Input:
    reading = options.reading_options(arguments)._replace(literal=arguments.literal)
    source = open_input(arguments.input, reading, "points")
    if source.format in holding("model"):
        if option := _first_given(arguments, "sense", "rows", "ranks"):
            raise InputError(f"{option} is for tables, but the input is a model")
        problem = problem_in(source)
        if arguments.digits is not None:
            problem = problem.rounded(arguments.digits)
        objectives = tuple(objective.name for objective in problem.objectives)
        variables = tuple(variable.name for variable in problem.variables)
        is_linear = bool(variables) and not any(x.integer for x in problem.variables)
        is_exact = not _first_given(arguments, "eps", "checkpoint")
        return _Input(problem, objectives, variables, None, is_linear and is_exact)
    if arguments.digits is not None:
        raise InputError("--digits is for models, but the input is a table")
    points = tables.points_in(source, arguments, not _first_given(arguments, "rows", "ranks"))
    if points.front is not None and is_no_table(front := points.front):
        if option := _first_given(arguments, "sense", *_OF_A_SEARCH):
            raise InputError(f"{option} does not apply to this front ({front._summary()})")
        return _Input(front, front.names, front.variables, None, front.kind == "linear")
    return _Input(points.rows if points.front is None else points.front, points.names, (), points)


def _say_what_it_is(front: Front) -> None:
    if front.status == "infeasible":
        within = " within the assumed bounds" if front.assumed_bounds else ""
        note(f"the problem is infeasible{within}, so there is no nondominated point")
    else:
        summary = front._summary()
        logger.info("%s; method %s, %d oracle calls", summary, front.method, front.oracle_calls)


def _add_hypervolume(commands: Any) -> None:
    summary = "the exact volume that points dominate, up to a reference point"
    parser = options.add_parser(commands, "hypervolume", summary, _hypervolume)
    add = parser.add_argument
    add("input", metavar="TABLE", help="a table of points, a stored front, or -")
    add(
        "-r",
        "--reference",
        required=True,
        metavar="R[,R...]",
        help="one number, one a column, or by name: cost=9,speed=0; write --reference=-1,-2",
    )
    add("--contributions", action="store_true", help="all rows, each with its own volume")
    add(
        "--digits", type=options.positive_integer, metavar="N", help="round to N significant digits"
    )
    options.add_output_option(parser)
    options.add_numbers_option(parser)
    tables.add_sense_option(parser)
    options.add_reading_options(parser, "points")


def _hypervolume(arguments: argparse.Namespace) -> int:
    source = open_input(arguments.input, options.reading_options(arguments), "points")
    if source.format in holding("model"):
        raise InputError(
            f"{source.name} is a model; pipe in its front: tropmono pareto MODEL -f json"
        )
    points = tables.points_in(source, arguments)
    if points.front is not None:
        points.front._require_points()
    reference = _reference(arguments.reference, points.names)

    def written(value: Value) -> str:
        if arguments.digits is not None:
            return _significant(value, arguments.digits)
        return options.number_text(arguments)(value)

    parts = points.sets(arguments)
    if arguments.contributions:
        shares = [s for x in parts for s in hypervolume_contributions(x.rows, reference, x.sense)]
        mark = "," if _has_decimal_commas(points.sheet) else "."
        extra = "contribution", [written(share).replace(".", mark) for share in shares]
        options.emit(arguments, tables.rows_text(points, arguments, [True] * len(shares), extra))
        return options.status_of(points.front)
    totals = [hypervolume(x.rows, reference, x.sense) for x in parts]
    if not any(totals):
        logger.info("no point is better than the reference in every criterion")
    elif len(totals) == 1 and len(written(totals[0])) > 20:
        logger.info("that is about %s; --digits rounds it", _significant(totals[0], 12))
    options.emit(arguments, "".join(written(total) + "\n" for total in totals))
    return options.status_of(points.front)


def _has_decimal_commas(sheet: Sheet | None) -> bool:
    if sheet is None or sheet.body.delimiter not in (";", "\t"):
        return False
    return set(re.findall(r"[0-9]([.,])[0-9]", sheet.body.text)) == {","}


def _reference(text: str, names: tuple[str, ...]) -> Any:
    if "=" not in text:
        return options.one_or_several(text)
    pairs = [word.rpartition("=") for word in column_words(text)]
    # As in the choice of columns, case counts only where it tells two names apart.
    spelled = str.casefold if len(set(map(str.casefold, names))) == len(names) else str
    values = {spelled(name.strip()): value for name, _, value in pairs}
    if not len(values) == len(pairs) == len(names) or values.keys() != set(map(spelled, names)):
        raise InputError(f"--reference must name each of {shown(names, 80)} once, as NAME=VALUE")
    return [values[spelled(name)] for name in names]


def _significant(value: Any, digits: int) -> str:
    if not is_finite(value):
        return value_text(value)
    context = Context(min(digits, 10**6), Emin=MIN_EMIN, Emax=MAX_EMAX)
    return str(context.divide(value.numerator, value.denominator)).lower()
