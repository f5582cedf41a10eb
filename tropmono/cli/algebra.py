"""The commands that make ideals from ideals or measure them, and ``convert``."""

import argparse
import operator
from collections.abc import Callable, Iterable
from functools import partial, reduce
from typing import Any

from tropmono._runtime.messages import shown
from tropmono.arrays.documents import header, json_text
from tropmono.arrays.ordering import mapped_rows
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import INF, Value, value_text
from tropmono.cli import commands
from tropmono.cli.commands import INPUT_HELP, add_command, all_ideals, given_input, output_format
from tropmono.cli.options import CHECK_FAILED, DONE, emit, natural_number
from tropmono.errors import InputError
from tropmono.formats.writing import Content, ideals_pieces, pieces, writer
from tropmono.ideals import MonomialIdeal
from tropmono.ideals.generators import Generators, in_ring, only_ideal
from tropmono.ideals.hilbert import polynomial_terms
from tropmono.ideals.notation import unclear_digits
from tropmono.ideals.ring import Variables

Operation = Callable[[MonomialIdeal, argparse.Namespace], MonomialIdeal | Iterable[MonomialIdeal]]
Measure = Callable[[MonomialIdeal, argparse.Namespace], Value]
# The text of a result, for an ideal, the arguments and a format.
Report = Callable[[MonomialIdeal, argparse.Namespace, str], Iterable[str]]

_MONOMIAL_FORMATS = ("text", "latex", "4ti2", "csv", "json")
_POLYNOMIAL_FORMATS = ("text", "m2", "singular", "cocoa4", "latex", "csv", "json")


def register(parsers: Any) -> None:
    """Add the commands."""
    _add_algebra(parsers)
    _add_invariants(parsers)


def _add_algebra(parsers: Any) -> None:
    def unary(name: str, summary: str, operation: Operation) -> argparse.ArgumentParser:
        return add_command(parsers, name, summary, partial(_apply, operation))

    commands.add_codimension_option(
        add_command(parsers, "primary", "a primary decomposition", _primary)
    )
    primes = unary("primes", "the associated primes", _primes)
    commands.add_codimension_option(primes)
    primes.add_argument("--minimal", action="store_true", help="only the minimal primes")
    unary("radical", "the radical", lambda ideal, _: ideal.radical())
    unary("polarize", "the polarization", lambda ideal, _: ideal.polarization())
    for name, noun, combine, neutral in (
        ("sum", "sum", partial(reduce, operator.add), 0),
        ("product", "product", partial(reduce, operator.mul), 1),
        ("intersect", "intersection", lambda ideals: MonomialIdeal.intersection(*ideals), 1),
    ):
        parser = add_command(
            parsers, name, f"the {noun} of ideals", partial(_fold, combine, neutral)
        )
        parser.add_argument("others", nargs="*", default=[], metavar="OTHER", help="further ideals")
    power = unary("power", "a power of an ideal", lambda ideal, given: ideal**given.exponent)
    power.add_argument("exponent", type=natural_number, metavar="K", help="the exponent")
    symbolic = unary("symbolic-power", "a symbolic power of an ideal", _symbolic_power)
    symbolic.add_argument("exponent", type=natural_number, metavar="K", help="the exponent")
    unary("integral-closure", "the integral closure", lambda ideal, _: ideal.integral_closure())
    colon = unary("colon", "the quotient IDEAL : OTHER", _colon)
    colon.add_argument("other", metavar="OTHER", help=INPUT_HELP)
    saturate = unary("saturate", "the saturation of IDEAL by OTHER", _saturation)
    saturate.add_argument("other", nargs="?", metavar="OTHER", help="default: all variables")
    contains = add_command(parsers, "contains", "whether IDEAL contains OTHER", _contains, ())
    contains.add_argument("other", metavar="OTHER", help=INPUT_HELP)
    larger = contains.add_mutually_exclusive_group()
    larger.add_argument(
        "--symbolic-power", type=natural_number, metavar="K", help="test this power of IDEAL"
    )
    larger.add_argument("--integral-closure", action="store_true", help="test the closure of IDEAL")
    _add_minimal_primes_option(symbolic)
    _add_minimal_primes_option(contains)
    add_command(parsers, "convert", "the minimal generators, in another format", _convert)


def _add_minimal_primes_option(parser: argparse.ArgumentParser) -> None:
    text = "take symbolic powers over the minimal primes (default: all associated primes)"
    parser.add_argument("--minimal-primes", action="store_true", help=text)


def _apply(operation: Operation, arguments: argparse.Namespace) -> None:
    source = given_input(arguments.input, arguments)
    ideal = commands.ideal_in(source, arguments)
    format = output_format(arguments, source.format, rings=[ideal._ring])
    emit(arguments, pieces(operation(ideal, arguments), format))


def _primes(ideal: MonomialIdeal, arguments: argparse.Namespace) -> Iterable[MonomialIdeal]:
    primes = ideal.minimal_primes if arguments.minimal else ideal.associated_primes
    return primes(max_codimension=arguments.max_codimension)


def _symbolic_power(ideal: MonomialIdeal, arguments: argparse.Namespace) -> MonomialIdeal:
    return ideal.symbolic_power(arguments.exponent, arguments.minimal_primes)


def _operands(argument: str, arguments: argparse.Namespace, first: Variables) -> list[Generators]:
    """The ideals of a further argument. Those with no ring of their own share the ``first``'s."""
    source = given_input(argument, arguments, ring_known=True)
    if source.name:
        return all_ideals(source, arguments)

    def read_in(names: tuple[str, ...]) -> list[Generators]:
        options = source.options._replace(variables=names)
        return all_ideals(source._replace(options=options), arguments)

    try:
        found = read_in(first.names)
    except InputError:
        found = all_ideals(given_input(argument, arguments), arguments)
        names = first.joined(found[0].ring).names
        word = unclear_digits(names, explicit=True)
        alone = [in_ring(J, names).rows for J in found]
        if (word and word not in first.names) or alone != [J.rows for J in read_in(names)]:
            raise InputError(
                f"{shown(argument)} is ambiguous beside the variables of the first ideal; "
                "name all with --variables"
            ) from None
    return [J._replace(structure=J.structure or first.structure) for J in found]


def _other(ideal: MonomialIdeal, arguments: argparse.Namespace) -> MonomialIdeal:
    ring, rows = only_ideal(iter(_operands(arguments.other, arguments, ideal._ring)))
    return MonomialIdeal(rows, ring)


def _colon(ideal: MonomialIdeal, arguments: argparse.Namespace) -> MonomialIdeal:
    return ideal.colon(_other(ideal, arguments))


def _saturation(ideal: MonomialIdeal, arguments: argparse.Namespace) -> MonomialIdeal:
    return ideal.saturation(None if arguments.other is None else _other(ideal, arguments))


def _contains(arguments: argparse.Namespace) -> int:
    if arguments.minimal_primes and arguments.symbolic_power is None:
        raise InputError("--minimal-primes needs --symbolic-power")
    ideal = commands.the_ideal(arguments)
    other = _other(ideal, arguments)
    if (k := arguments.symbolic_power) is not None:
        holds = ideal.symbolic_power_contains(other, k, arguments.minimal_primes)
    elif arguments.integral_closure:
        holds = ideal.integral_closure_contains(other)
    else:
        holds = ideal.contains(other)
    return _verdict(arguments, holds)


def _verdict(arguments: argparse.Namespace, holds: bool) -> int:
    emit(arguments, "true\n" if holds else "false\n")
    return DONE if holds else CHECK_FAILED


def _primary(arguments: argparse.Namespace) -> None:
    source = given_input(arguments.input, arguments)
    ideal = commands.ideal_in(source, arguments)
    default = "text" if source.format == "csv" else source.format
    format = output_format(arguments, default, rings=[ideal._ring])
    ring = Generators(ideal.variables, None, ideal._ring.structure)
    primary = ideal.primary_decomposition(max_codimension=arguments.max_codimension)
    components = [ring._replace(rows=q.exponents) for q in primary]
    emit(arguments, ideals_pieces(components or [ring], format))


def _fold(
    combine: Callable[..., MonomialIdeal], neutral: int, arguments: argparse.Namespace
) -> None:
    """Combine all ideals of all inputs, so that a decomposition can be intersected again."""
    source = given_input(arguments.input, arguments)
    found = all_ideals(source, arguments)
    for other in arguments.others:
        more = _operands(other, arguments, found[0].ring)
        if found[0].rows is None or more[0].rows is None:
            raise InputError("one input has a ring but no ideal; is it cut off?")
        found += more
    format = output_format(arguments, source.format, rings=[J.ring for J in found])
    ideals = [MonomialIdeal(neutral if J.rows is None else J.rows, J.ring) for J in found]
    emit(arguments, pieces(combine(ideals), format))


def _convert(arguments: argparse.Namespace) -> None:
    source = given_input(arguments.input, arguments)
    found = all_ideals(source, arguments)
    format = output_format(arguments, source.format, rings=[J.ring for J in found])
    ideals = [MonomialIdeal(J.rows, J.ring) for J in found if J.rows is not None]
    result = ideals[0] if len(ideals) == 1 else ideals
    emit(arguments, pieces(result, format) if ideals else ideals_pieces(found, format))


def _add_invariants(parsers: Any) -> None:
    def number(name: str, summary: str, measure: Measure) -> argparse.ArgumentParser:
        return add_command(parsers, name, summary, partial(_number, measure), ())

    def report(name: str, summary: str, text: Report, formats: tuple[str, ...]) -> Any:
        return add_command(parsers, name, summary, partial(_report, text, formats), formats)

    number("dimension", "the Krull dimension of the quotient", lambda J, _: J.dimension())
    number("codimension", "the codimension of the quotient", lambda J, _: J.codimension())
    number("degree", "the degree of the quotient", lambda J, _: J.degree())
    number("arithmetic-degree", "the number of standard pairs", lambda J, _: J.arithmetic_degree())
    waldschmidt = number(
        "waldschmidt",
        "the Waldschmidt constant",
        lambda J, given: J.waldschmidt_constant(given.minimal_primes),
    )
    _add_minimal_primes_option(waldschmidt)
    report("standard-pairs", "the standard pairs", _pairs, ("text", "csv", "json"))
    standard = report("standard", "the monomials outside an ideal", _standard, _MONOMIAL_FORMATS)
    which = standard.add_mutually_exclusive_group()
    which.add_argument("--maximal", action="store_true", help="only the maximal ones")
    which.add_argument("--degree", type=natural_number, metavar="D", help="those of degree D")
    which.add_argument("--max-degree", type=natural_number, metavar="D", help="up to degree D")
    hilbert = report(
        "hilbert", "the numerator of the Hilbert series", _hilbert, _POLYNOMIAL_FORMATS
    )
    hilbert.add_argument("--multigraded", action="store_true", help="in the variables, not in t")
    summary = "the Hilbert polynomial of the quotient"
    report("hilbert-polynomial", summary, _polynomial, _POLYNOMIAL_FORMATS)
    report("betti", "the Betti numbers", _betti, ("text", "json"))
    regularity = number(
        "regularity", "the regularity of an ideal", lambda J, given: J.regularity(given.quotient)
    )
    length = number(
        "projective-dimension",
        "the projective dimension of an ideal",
        lambda J, given: J.projective_dimension(given.quotient),
    )
    for parser in (regularity, length):
        parser.add_argument("--quotient", action="store_true", help="that of the quotient")
    number("depth", "the depth of the quotient", lambda J, _: J.depth())
    summary = "whether the quotient is Cohen-Macaulay"
    add_command(parsers, "cohen-macaulay", summary, _cohen_macaulay, ())


def _number(measure: Measure, arguments: argparse.Namespace) -> None:
    emit(arguments, value_text(measure(commands.the_ideal(arguments), arguments)) + "\n")


def _cohen_macaulay(arguments: argparse.Namespace) -> int:
    return _verdict(arguments, commands.the_ideal(arguments).is_cohen_macaulay())


def _report(text: Report, formats: tuple[str, ...], arguments: argparse.Namespace) -> None:
    format = output_format(arguments, "text", formats)
    emit(arguments, text(commands.the_ideal(arguments), arguments, format))


def _pairs(ideal: MonomialIdeal, _: argparse.Namespace, format: str) -> Iterable[str]:
    rows = mapped_rows(ideal.standard_pairs()._rows, lambda _, e: INF if e < 0 else e)
    return writer(format)(Content(ideal.variables)).pairs(rows)


def _standard(ideal: MonomialIdeal, arguments: argparse.Namespace, format: str) -> Iterable[str]:
    if arguments.maximal:
        monomials = ideal.maximal_standard_monomials()
    else:
        monomials = ideal.standard_monomials(arguments.degree, max_degree=arguments.max_degree)
    return writer(format)(Content(ideal.variables)).monomials(monomials.exponents)


def _polynomial(ideal: MonomialIdeal, _: argparse.Namespace, format: str) -> Iterable[str]:
    terms = {(e,): c for e, c in polynomial_terms(ideal.exponents, ideal._ring).items()}
    return _terms_text(("t",), terms, "hilbert-polynomial", format)


def _hilbert(ideal: MonomialIdeal, arguments: argparse.Namespace, format: str) -> Iterable[str]:
    if arguments.multigraded:
        names, terms = ideal.variables, ideal.hilbert_terms(multigraded=True)
    else:
        names, terms = ("t",), {(degree,): c for degree, c in ideal.hilbert_terms().items()}
    return _terms_text(names, terms, "polynomial", format)


def _terms_text(names: tuple[str, ...], terms: Any, kind: str, format: str) -> Iterable[str]:
    tops = tuple(map(max, zip(*terms, strict=True)))
    rows = Rows(((coefficient, *row) for row, coefficient in terms.items()), len(names) + 1)
    return writer(format)(Content(names, tops)).polynomial(rows, kind)


def _betti(ideal: MonomialIdeal, _: argparse.Namespace, format: str) -> str:
    if format == "text":
        return f"{ideal.betti_table()}\n"
    ring = {"variables": ideal.variables, "characteristic": ideal.characteristic}
    numbers = [[i, degree, count] for (i, degree), count in sorted(ideal.betti_numbers().items())]
    return json_text(header("betti") | ring | {"betti": numbers}) + "\n"
