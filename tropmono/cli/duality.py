"""The commands ``decompose`` and ``dual``."""

import argparse
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from tropmono._runtime.files import errors_in
from tropmono._runtime.messages import logger
from tropmono.arrays.ordering import negated_rows
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import as_integer, value_text
from tropmono.cli import commands, options
from tropmono.cli.commands import output_format
from tropmono.cli.options import emit
from tropmono.cones import MonomialCone, duality
from tropmono.cones.stored import cone_members
from tropmono.errors import InputError, LimitError
from tropmono.formats.source import Input
from tropmono.formats.writing import Content, components_pieces, pieces, writer
from tropmono.ideals import MonomialIdeal
from tropmono.ideals.construction import as_monomial
from tropmono.ideals.decomposition import require_multiple
from tropmono.ideals.exponents import lcm
from tropmono.ideals.ring import Variables, as_variables
from tropmono.tropical.semiring import MAX

POINT_FORMATS = ("csv", "json", "text", "latex")


def register(parsers: Any) -> None:
    """Add the two commands."""
    summary = "the irreducible components of an ideal"
    decompose = commands.add_command(parsers, "decompose", summary, _decompose)
    commands.add_codimension_option(decompose)
    summary = "the Alexander dual of an ideal, or the dual cone of points"
    dual = commands.add_command(parsers, "dual", summary, _dual, takes_points=True)
    dual.add_argument(
        "--bound",
        metavar="MONOMIAL",
        help="for an ideal: x^4*y^4, or the exponents 4,4 (default: the lcm of the generators)",
    )
    options.add_numbers_option(dual)
    for parser in (decompose, dual):
        mode = parser.add_mutually_exclusive_group()
        mode.add_argument("--count", action="store_true", help="write only how many there are")
        mode.add_argument(
            "--stream", action="store_true", help="write them unsorted, in bounded memory"
        )
        options.add_parallel_options(parser)


def _shared(arguments: argparse.Namespace, work: Callable[..., Any], **keywords: Any) -> Any:
    """The result of a call whose work is shared out as the options say."""
    with options.executor_for(arguments) as executor:
        try:
            return work(workers=arguments.workers, executor=executor, **keywords)
        except LimitError as error:
            raise LimitError(f"{error} (on the command line: --count or --stream)") from None


def _count(arguments: argparse.Namespace, count: Callable[..., int], **keywords: Any) -> None:
    as_json = output_format(arguments, "text") == "json"
    number = value_text(_shared(arguments, count, **keywords))
    emit(arguments, f'{{"count": {number}}}\n' if as_json else f"{number}\n")


def _batches(arguments: argparse.Namespace, rows: Rows[Any], **kind: Any) -> Iterator[Rows[Any]]:
    if arguments.scheduler is not None:
        raise InputError("--stream runs in this process; leave out --scheduler")
    return duality.apex_batches(rows, **kind)


def _decompose(arguments: argparse.Namespace) -> None:
    source = commands.given_input(arguments.input, arguments)
    ideal, most = commands.ideal_in(source, arguments), arguments.max_codimension
    if arguments.count:
        _count(arguments, ideal.count_irreducible_components, max_codimension=most)
        return
    format = output_format(arguments, source.format, keeps_sets=True, rings=[ideal._ring])
    if arguments.stream:
        batches = _batches(arguments, ideal.exponents, bottom=0, top=0, most=most)
        largest = max(lcm(ideal.exponents), default=0)
        emit(arguments, components_pieces(ideal._ring, batches, largest, format))
    else:
        components = _shared(arguments, ideal.irreducible_components, max_codimension=most)
        emit(arguments, pieces(components, format))


def _dual(arguments: argparse.Namespace) -> int:
    source = commands.given_input(arguments.input, arguments)
    primal, table = commands.ideal_or_cone(source, arguments)
    if table is None:
        _alexander_dual(primal, source, arguments)
    else:
        _dual_cone(primal, table.names, source, arguments)
    return options.status_of(table and table.stored)


def _alexander_dual(ideal: MonomialIdeal, source: Input, arguments: argparse.Namespace) -> None:
    if arguments.semiring is not None:
        raise InputError("--semiring is for points, but the input is an ideal")
    if arguments.stream:
        raise InputError("an Alexander dual is not streamed; stream its components with decompose")
    bound = None if arguments.bound is None else _bound(arguments.bound, ideal)
    if arguments.count:
        _count(arguments, ideal.count_irreducible_components)
        return
    format = output_format(
        arguments, source.format, keeps_sets=not arguments.bound, rings=[ideal._ring]
    )
    emit(arguments, pieces(_shared(arguments, partial(ideal.alexander_dual, bound)), format))


def _bound(text: str, ideal: MonomialIdeal) -> tuple[int, ...]:
    cells = text.strip("()[] ").replace(",", " ").split()
    is_row = all(cell.lstrip("-").isdigit() for cell in cells)
    with errors_in("--bound"):
        row = [as_integer(cell, "an exponent", 0) for cell in cells] if is_row else text
        bound = as_monomial(row, as_variables(ideal.variables), "the bound")
        require_multiple(bound, ideal.exponents, ideal.variables)
    return bound


def _dual_cone(
    cone: object, names: tuple[str, ...] | None, source: Input, arguments: argparse.Namespace
) -> None:
    for option in ("bound", "variables", "weights", "characteristic"):
        if getattr(arguments, option) is not None:
            raise InputError(f"--{option} is for ideals; for exponents give --as ideal")
    if not isinstance(cone, MonomialCone):
        raise InputError(
            f"{source.name} is a general tropical cone; only monomial ones have a dual"
        )
    logger.info("read as points over %s; for exponents give --as ideal", cone.semiring.value)
    default = source.format if source.format in POINT_FORMATS else "csv"
    format = output_format(arguments, default, POINT_FORMATS)
    if arguments.count:
        _count(arguments, cone.count_apices)
        return
    if arguments.stream:
        batches = _batches(arguments, cone._over_max())
        batches = batches if cone.semiring is MAX else map(negated_rows, batches)
    else:
        batches = iter([_shared(arguments, cone.dual).generators])
    content = Content(names or Variables.numbered(cone.dimension).names)
    members = cone_members(cone, cone.semiring.dual)
    number = options.number_text(arguments)
    emit(arguments, writer(format)(content).points(batches, members, number))
