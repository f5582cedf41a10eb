"""The numbered statements in our words, and the way from a number to its check."""

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from typing import Final

from tropmono._runtime.messages import Progress, shown
from tropmono.arrays.values import INF, ValueLike, as_integer, as_value
from tropmono.errors import InputError
from tropmono.theorems import duality, general, growth
from tropmono.theorems.examples import example_24
from tropmono.theorems.report import Report, Reports
from tropmono.theorems.subject import ExampleLike, Subject
from tropmono.theorems.trial import Refuted, Trial

# Each check is named after its statement.
_STATEMENTS: Final = {
    general.theorem_1: (
        "A tropical cone is finitely generated if and only if it is an intersection of finitely "
        "many closed tropical halfspaces."
    ),
    duality.lemma_5: (
        "The union of the orthants above the points of G is the max cone that G and the unit "
        "vectors 1 to d generate."
    ),
    duality.lemma_7: (
        "The interior of a monomial cone is the union of the open orthants above its generators."
    ),
    duality.lemma_8: "A max halfspace that contains a monomial max cone has type ({0}, J).",
    duality.theorem_10: (
        "The closure of the complement of a monomial max cone is a monomial min cone, generated "
        "by the apices of the halfspaces that cut out the max cone."
    ),
    duality.corollary_11: (
        "The min halfspaces with their apices at the generators cut out the complementary cone, "
        "and the open orthants below its generators fill up the complement."
    ),
    duality.lemma_13: (
        "An apex of a subset of G is either an apex of G or has a point of G strictly below it."
    ),
    duality.lemma_14: (
        "A point of the complementary cone is an apex if and only if, for each of its finite "
        "coordinates, some point of G equals it there and is less in all others."
    ),
    duality.proposition_15: (
        "From the apices of G and one more point h, Algorithm 1 finds the apices of G and h."
    ),
    duality.lemma_16: (
        "A generator of a monomial min cone is extremal if and only if no other lies above it."
    ),
    general.theorem_17: (
        "An intersection of n tropical halfspaces in d + 1 coordinates has at most U(n+d+1, d) "
        "extreme rays. A monomial cone with n >= 1 generators has at most U(n+d, d) - 1 apices."
    ),
    growth.corollary_18: (
        "For fixed d, the most extremal generators that n halfspaces can give grow like "
        "n^floor(d/2), also among monomial cones."
    ),
    duality.lemma_19: (
        "A set S has the same nondominated points as S plus the nonnegative orthant."
    ),
    duality.corollary_21: (
        "The nondominated points are the finite extremal generators of their monomial cone, and "
        "the open orthants below its apices fill up what they do not dominate."
    ),
    duality.theorem_22: (
        "Algorithm 2 returns the n nondominated points after n + m iterations, where m is the "
        "number of their apices. Each outcome must lie above one of these points, as in a finite "
        "set."
    ),
    growth.corollary_23: (
        "For fixed d, the most scalarizations that n nondominated points can take grow like "
        "n^floor(d/2)."
    ),
}
_AS_PRINTED: Final = {
    14: (
        "Any point is an apex if and only if, for each of its finite coordinates, some point of G "
        "equals it there and is less in all others."
    ),
    17: (
        "An intersection of n tropical halfspaces in d + 1 coordinates has at most U(n+d, d) "
        "extreme rays."
    ),
}
_CHECKS: Final = {int(run.__name__.split("_")[1]): run for run in _STATEMENTS}

NUMBERS: Final = tuple(_CHECKS)

_ON_GENERAL_CONES = (1, 17, 18)
ASYMPTOTIC: Final = (18, 23)


def check(
    number: int,
    example: ExampleLike | None = None,
    *,
    as_printed: bool = False,
    seed: int = 0,
    effort: ValueLike = 1,
) -> Report:
    """Check a statement of the paper on an example.

    One side of the statement comes from tropmono's algorithms and the other from the definition.
    A check takes seconds at most, solving a problem aside. What is too large for that is sampled,
    and the report says so.

    Parameters
    ----------
    number : int
        The number of the statement in the paper, one of ``NUMBERS``.
    example : MonomialCone, MonomialIdeal, Problem, Front or points, optional
        By default Example 24. For 1, 17 and 18 it may also be a ``TropicalCone`` or a list of
        halfspaces. Corollaries 18 and 23 use only its dimension.
    as_printed : bool
        Take Lemma 14 or Theorem 17 without its correction.
    seed : int
        Chooses the sample.
    effort : positive number
        Multiplies the sizes beyond which a check samples.

    Examples
    --------
    >>> check(10, [(1, "-inf"), (0, 0), (-3, 2)])
    <Theorem 10: holds>
    >>> check(14, [(0, 2), (1, 1), (2, 0)], as_printed=True).witness
    (2, 2)
    """
    number = as_number(number)
    if as_printed and number not in _AS_PRINTED:
        raise InputError(f"as_printed is for 14 and 17; no finite example refutes {_name(number)}")
    return _run(number, _as_subject(example), bool(as_printed), seed, effort)


def check_all(
    example: ExampleLike | None = None,
    *,
    numbers: Iterable[int] | None = None,
    seed: int = 0,
    effort: ValueLike = 1,
) -> Reports:
    """Check several statements of the paper on one example.

    Lemma 14 and Theorem 17 come twice, corrected and as printed.

    Parameters
    ----------
    example, seed, effort
        As for ``check``.
    numbers : iterable of int, optional
        The statements; by default all that apply to the example.

    Examples
    --------
    >>> print(check_all([(3, 0, 0), (0, 3, 3), (1, 2, 2)], numbers=[10, 17]))
    Theorem 10             holds
    Theorem 17             holds
    Theorem 17 as printed  fails, as is known
    """
    subject = _as_subject(example)
    if numbers is None:
        numbers = numbers_for(subject)
    elif not isinstance(numbers, Iterable) or isinstance(numbers, str):
        raise InputError(f"numbers must be a list such as [10, 17], not {shown(numbers)}")
    chosen, reports = sorted(set(map(as_number, numbers))), []
    with Progress("checking", "statements", len(chosen)) as progress:
        for number in chosen:
            versions = (False, True) if number in _AS_PRINTED else (False,)
            reports += [_run(number, subject, printed, seed, effort) for printed in versions]
            progress.advance()
    return Reports(reports)


def numbers_for(example: ExampleLike | Subject | None) -> tuple[int, ...]:
    """The numbers of the statements that apply to an example."""
    return NUMBERS if _as_subject(example).is_monomial else _ON_GENERAL_CONES


def _as_subject(example: ExampleLike | Subject | None) -> Subject:
    if isinstance(example, Subject):
        return example
    return Subject(example_24() if example is None else example)


def as_number(given: int) -> int:
    """The number of a statement that has a check."""
    number = as_integer(given, "the number of a statement")
    if number not in _CHECKS:
        known = ", ".join(map(str, NUMBERS))
        raise InputError(f"there is no check number {shown(number)}; the checks are {known}")
    return number


def _name(number: int) -> str:
    return _CHECKS[number].__name__.replace("_", " ").capitalize()


def _as_effort(effort: ValueLike) -> Fraction:
    with suppress(InputError):
        if 0 < (factor := as_value(effort)) < INF:
            return Fraction(factor)
    raise InputError(f"effort must be a positive number, not {shown(effort)}")


def _run(number: int, subject: Subject, as_printed: bool, seed: int, effort: ValueLike) -> Report:
    if number not in numbers_for(subject):
        raise InputError(
            f"{_name(number)} is about monomial cones; check one of a TropicalCone's "
            "monomial_cones(), or one of the statements 1, 17 and 18"
        )
    run, failure = _CHECKS[number], None
    trial = Trial(subject, as_printed, as_integer(seed, "the seed", 0), _as_effort(effort))
    try:
        run(trial)
    except Refuted as refuted:
        failure = refuted
    return Report(
        number=number,
        name=_name(number) + " as printed" * as_printed,
        statement=_AS_PRINTED[number] if as_printed else _STATEMENTS[run],
        holds=None if number in ASYMPTOTIC and failure is None else failure is None,
        as_printed=as_printed,
        sampled=trial.sampled,
        witness=None if failure is None else failure.witness,
        reason=None if failure is None else failure.reason,
        notes=tuple(dict.fromkeys(trial.notes)),
        table=trial.table,
        _quantities=tuple(trial.quantities.items()),
    )
