"""The variables, constraints and objectives that a problem is made of."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from tropmono._runtime.messages import shown
from tropmono.arrays.values import INF, Point, Value, is_finite, reduced
from tropmono.errors import InputError

# A linear form: pairs of a variable's index and its nonzero finite coefficient, by index.
Terms: TypeAlias = tuple[tuple[int, Any], ...]

_SENSES = {
    **dict.fromkeys(("min", "minimize", "minimise"), "min"),
    **dict.fromkeys(("max", "maximize", "maximise"), "max"),
}


class Variable(NamedTuple):
    """A variable with ``lower <= x <= upper``."""

    name: str
    lower: Value = 0
    upper: Value = INF
    integer: bool = True


class Constraint(NamedTuple):
    """``lower <= sum(c * x[i] for i, c in terms) <= upper``."""

    name: str
    terms: Terms
    lower: Value
    upper: Value


class Indicator(NamedTuple):
    """``row`` has to hold if the binary variable with the index ``switch`` has this ``value``."""

    switch: int
    value: int
    row: Constraint


class Objective(NamedTuple):
    """``constant + sum(c * x[i] for i, c in terms)``, with the sense ``"min"`` or ``"max"``."""

    name: str
    terms: Terms
    constant: Value = 0
    sense: str = "min"


def as_terms(pairs: Iterable[tuple[int, Any]]) -> Terms:
    """A linear form from pairs in any order, in which a variable may come more than once."""
    sums: dict[int, Any] = {}
    for index, coefficient in pairs:
        sums[index] = sums.get(index, 0) + coefficient
    return tuple([(index, reduced(c)) for index in sorted(sums) if (c := sums[index])])


def activity(terms: Terms, solution: Sequence[Any]) -> Any:
    """The value of a linear form."""
    return sum([c * solution[index] for index, c in terms])


def coprime(terms: Terms) -> tuple[Terms, Any]:
    """Coprime integer terms, and the positive unit that turns them into the given ones."""
    if all(type(c) is int for _, c in terms) and math.gcd(*[c for _, c in terms]) == 1:
        return terms, 1
    denominator = math.lcm(*(c.denominator for _, c in terms))
    numerators = [c.numerator * (denominator // c.denominator) for _, c in terms]
    divisor = math.gcd(*numerators) or 1
    whole = tuple((i, c // divisor) for (i, _), c in zip(terms, numerators, strict=True))
    return whole, divisor if denominator == 1 else Fraction(divisor, denominator)


def whole_row(row: Constraint) -> Constraint:
    """The row in coprime integers that has the same integer solutions."""
    terms, unit = coprime(row.terms)
    return Constraint(row.name, terms, steps_above(row.lower, unit), steps_below(row.upper, unit))


def negated(terms: Terms) -> Terms:
    """The form with the opposite signs."""
    return tuple((i, -c) for i, c in terms)


def inequalities(rows: Sequence[Constraint]) -> list[tuple[Terms, Any]]:
    """The rows as ``activity <= side``."""
    sides = [(row.terms, row.upper) for row in rows]
    sides += [(negated(row.terms), -row.lower) for row in rows]
    return [(terms, side) for terms, side in sides if is_finite(side)]


def steps_below(value: Value, unit: Any = 1) -> Any:
    """The floor of ``value / unit``. An infinity stays."""
    return value // unit if is_finite(value) else value


def steps_above(value: Value, unit: Any = 1) -> Any:
    """The ceiling of ``value / unit``. An infinity stays."""
    return -steps_below(-value, unit)


def as_senses(sense: object, count: int) -> tuple[str, ...]:
    """``"min"`` or ``"max"`` for each objective, from one word for all or a word for each."""
    if isinstance(sense, set | frozenset) and len(sense) > 1:
        raise InputError("each sense needs its place, so they cannot come as a set")
    words = [sense] * count if isinstance(sense, str) or not isinstance(sense, Iterable) else sense
    senses = []
    for word in words:
        if not isinstance(word, str) or word.lower() not in _SENSES:
            raise InputError(f"a sense must be 'min' or 'max', not {shown(word)}")
        senses.append(_SENSES[word.lower()])
    if len(senses) != count:
        raise InputError(f"there are {count} objectives, but {len(senses)} senses")
    return tuple(senses)


def told_apart(names: Sequence[str]) -> Sequence[str]:
    """The names, with its index added to each that occurs several times."""
    while len(times := Counter(names)) < len(names):
        names = [f"{name}#{i}" if times[name] > 1 else name for i, name in enumerate(names)]
    return names


def everywhere(senses: Sequence[str]) -> Point:
    """The apex whose region holds every outcome."""
    return mirrored((INF,) * len(senses), senses)


def mirrored(point: Iterable[Value], senses: Sequence[str]) -> Point:
    """The point with its maximized coordinates negated: to minimization, and back again."""
    return tuple(-x if sense == "max" else x for x, sense in zip(point, senses, strict=True))
