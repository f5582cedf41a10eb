"""Numbers, points and monomials as short Unicode text, which no library reads as markup."""

import re
from collections.abc import Iterable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from tropmono.tropical.values import Point, Value, is_finite, reduced, value_text

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_INDEXED_LETTER = re.compile(r"([A-Za-z])_?([0-9]+)")
_MOST_CHARACTERS = 10


def number_text(value: Value) -> str:
    """A number in a few characters. It is exact unless it begins with ≈.

    >>> [number_text(x) for x in (Fraction(-7, 2), Fraction(1, 3), 10**400 + 1, 3**100)]
    ['−3.5', '1/3', '10⁴⁰⁰ + 1', '≈5.154·10⁴⁷']
    """
    if not is_finite(value):
        return "∞" if value > 0 else "−∞"
    exact = Fraction(value)
    fraction, decimal = value_text(reduced(exact)).replace("-", "−"), _rounded(exact, 9)
    if len(fraction) <= _MOST_CHARACTERS and (exact.denominator == 1 or decimal != exact):
        return fraction
    if decimal == exact:
        return decimal_text(decimal)
    rounded = _rounded(exact, 4)
    rest = exact - Fraction(rounded)
    if rest.denominator == 1 and abs(rest) < 10**5:
        return f"{decimal_text(rounded)} {'+' if rest > 0 else '−'} {abs(rest)}"
    return f"≈{decimal_text(rounded)}"


def _rounded(number: Fraction, digits: int) -> Decimal:
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)
    return context.divide(Decimal(number.numerator), Decimal(number.denominator))


def decimal_text(number: Decimal) -> str:
    """A decimal with all its digits, and a power of ten if it is very large or very small."""
    sign, digits, _ = number.as_tuple()
    if number and not -5 < number.adjusted() < 7:
        head, tail = digits[0], "".join(map(str, digits[1:])).rstrip("0")
        factor = f"{head}.{tail}·" if tail else "" if head == 1 else f"{head}·"
        return f"{'−' * sign}{factor}10{str(number.adjusted()).translate(_RAISED)}"
    text = f"{number:f}".replace("-", "−")
    return text.rstrip("0").rstrip(".") if "." in text else text


def coordinates_text(point: Point) -> str:
    """A point as ``(1, −∞)``."""
    return f"({', '.join(map(number_text, point))})"


def name_text(name: str) -> str:
    """A user's name as it is, except that the index of a single letter is lowered.

    >>> name_text("x_12"), name_text("cost in $")
    ('x₁₂', 'cost in $')
    """
    match = _INDEXED_LETTER.fullmatch(name)
    return match[1] + match[2].translate(_LOWERED) if match else name


def indexed_names(letter: str, count: int) -> list[str]:
    """The names x₁, x₂, ... for the letter x."""
    return [name_text(f"{letter}{j + 1}") for j in range(count)]


def monomial_text(exponents: Point, variables: Sequence[str]) -> str:
    """A monomial as ``x²y``; names of several letters are kept apart by a dot."""
    short = all(len(name) == 1 or _INDEXED_LETTER.fullmatch(name) for name in variables)
    return ("" if short else "·").join(_powers(exponents, variables)) or "1"


def component_text(apex: Point, variables: Sequence[str]) -> str:
    """The irreducible ideal of an apex, as ``⟨x², y⟩``."""
    return f"⟨{', '.join(_powers(apex, variables)) or '0'}⟩"


def _powers(exponents: Point, variables: Sequence[str]) -> Iterable[str]:
    for name, exponent in zip(variables, exponents, strict=True):
        if is_finite(exponent) and exponent:
            text = "" if exponent == 1 else number_text(exponent)
            raised = text.translate(_RAISED) if text.isdecimal() or not text else f"^({text})"
            yield name_text(name) + raised
