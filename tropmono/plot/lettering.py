"""Numbers, points, names and monomials in words for a picture.

A plain ``str`` is text, and nothing reads it as markup. A ``Typeset`` is short Unicode text that
also knows its spelling as mathematics.
"""

import json
import re
from collections.abc import Iterable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any, Self

from tropmono.arrays.labels import column_labels
from tropmono.arrays.values import Point, Value, is_finite, reduced, value_text
from tropmono.ideals.printing import name_latex
from tropmono.plot.latex import GREEK, LOWERED, RAISED, escaped, formula

_INDEXED_LETTER = re.compile(rf"([A-Za-z{''.join(GREEK)}])(?:_?([0-9]+))?")
_MOST_CHARACTERS, _LONGEST_NAME = 10, 48
# Beside a formula Matplotlib has only one font, and a backslash could escape the dollar sign.
_UNMIXABLE = re.compile(r"[^ -~\xa0-\u04ff−∞≈…₀-₉]|\\")


class Typeset(str):
    """Text with its ``latex``, and its ``mathtext`` if Matplotlib should not show it as it is."""

    latex: str
    mathtext: str | None

    def __new__(cls, plain: str, latex: str = "", mathtext: str | None = None) -> Self:
        text = super().__new__(cls, plain)
        text.latex, text.mathtext = latex, mathtext
        return text


def latex_of(text: str) -> str:
    """Any text for LaTeX's text mode."""
    return text.latex if isinstance(text, Typeset) else escaped(text)


def mathtext_of(text: str) -> str | None:
    """The text for Matplotlib's parser of mathematics, or None if it is to be shown as it is."""
    return text.mathtext if isinstance(text, Typeset) else None


def joined(*parts: str) -> Typeset:
    """Texts in a row, each of which stays text or mathematics.

    >>> joined("$ per ", variable_text("x1")).mathtext
    '\\\\$ per $x_{1}$'
    """
    words = "".join(part for part in parts if not mathtext_of(part))
    mixable = not _UNMIXABLE.search(words)
    mathtext = "".join(mathtext_of(part) or part.replace("$", r"\$") for part in parts)
    needed = mixable and any(map(mathtext_of, parts))
    return Typeset("".join(parts), "".join(map(latex_of, parts)), mathtext if needed else None)


def _numeric(plain: str) -> Typeset:
    return Typeset(plain, f"${formula(plain)}$")


def number_text(value: Value) -> Typeset:
    """A number in a few characters. It is exact unless it begins with ≈.

    >>> [number_text(x) for x in (Fraction(-7, 2), Fraction(1, 3), 10**400 + 1, 3**100)]
    ['−3.5', '1/3', '10⁴⁰⁰ + 1', '≈5.154·10⁴⁷']
    """
    return _numeric(_number(value))


def _number(value: Value) -> str:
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


def decimal_text(number: Decimal) -> Typeset:
    """A decimal with all its digits, and a power of ten if it is very large or very small."""
    sign, digits, _ = number.as_tuple()
    if number and not -5 < number.adjusted() < 7:
        head, tail = digits[0], "".join(map(str, digits[1:])).rstrip("0")
        factor = f"{head}.{tail}·" if tail else "" if head == 1 else f"{head}·"
        return _numeric(f"{'−' * sign}{factor}10{str(number.adjusted()).translate(RAISED)}")
    text = f"{number:f}".replace("-", "−")
    return _numeric(text.rstrip("0").rstrip(".") if "." in text else text)


def coordinates_text(point: Point) -> Typeset:
    """A point as ``(1, −∞)``."""
    return _numeric(f"({', '.join(map(_number, point))})")


def covector_text(covector: Iterable[Iterable[int]]) -> str:
    """A covector as ``0,2|–|1``."""
    return "|".join(",".join(map(str, sector)) or "–" for sector in covector)


def shortened(text: str) -> str:
    """A user's text, without its middle if it would be wider than a picture."""
    half = _LONGEST_NAME // 2
    return text if len(text) <= _LONGEST_NAME else f"{text[:half]}…{text[1 - half :]}"


def name_text(name: str) -> str:
    """A user's name as text, except that a single letter has its index lowered, as in LaTeX.

    >>> name_text("x_12"), name_text("cost in $")
    ('x₁₂', 'cost in $')
    """
    match = _INDEXED_LETTER.fullmatch(name := shortened(name))
    if match is None:
        return name
    letter, index = match.groups("")
    latex = f"${GREEK.get(letter, letter)}{f'_{{{index}}}' if index else ''}$"
    return Typeset(letter + index.translate(LOWERED), latex)


def variable_text(name: str) -> str:
    """A variable of a ring, which is mathematics wherever ``to_latex`` reads a word in it."""
    text = name_text(name)
    if isinstance(text, Typeset):
        return Typeset(text, text.latex, text.latex)
    if not text.isascii() or name_latex(name).startswith("{"):
        return text
    return Typeset(text, *[f"${name_latex(name)}$"] * 2)


def coordinate_names(cone: object, count: int) -> list[str]:
    """The columns of the frame that a cone was made from, or else x₁, x₂, ..."""
    columns = column_labels(cone) or [f"x{j + 1}" for j in range(count)]
    return [name_text(str(column)) for column in columns]


def monomial_text(exponents: Point, variables: Sequence[str]) -> Typeset:
    """A monomial as ``x²y``; names of several letters are kept apart by a dot.

    >>> monomial_text((2, 1), ["x", "y"]).latex
    '$x^{2} y$'
    """
    plain, latex = _powers(exponents, variables)
    short = all(len(name) == 1 or _INDEXED_LETTER.fullmatch(name) for name in variables)
    times, latex_times = ("", " ") if short else ("·", r" \cdot ")
    return _algebraic(times.join(plain) or "1", latex_times.join(latex) or "1", variables)


def node_variables(graph: Any) -> list[str] | None:
    """The variables of an lcm lattice or a Buchberger graph, if its nodes are still exponents."""
    try:
        names = list(map(str, json.loads(graph.graph["variables"])))
        fits = all(len(v) == len(names) and all(type(e) is int for e in v) for v in graph)
    except (AttributeError, KeyError, TypeError, ValueError):
        return None
    return names if fits else None


def component_text(apex: Point, variables: Sequence[str]) -> Typeset:
    """The irreducible ideal of an apex, as ``⟨x², y⟩``."""
    plain, latex = (", ".join(powers) or "0" for powers in _powers(apex, variables))
    return _algebraic(f"⟨{plain}⟩", rf"\langle {latex} \rangle", variables)


def _algebraic(plain: str, latex: str, variables: Iterable[str]) -> Typeset:
    """Matplotlib cannot put arbitrary text into a formula, so odd names keep it all as text."""
    is_formula = all(mathtext_of(variable_text(name)) for name in variables)
    return Typeset(plain, f"${latex}$", f"${latex}$" if is_formula else None)


def _powers(exponents: Point, variables: Sequence[str]) -> tuple[list[str], list[str]]:
    """The powers that occur, in Unicode and in LaTeX."""
    plain, latex = [], []
    for name, exponent in zip(map(variable_text, variables), exponents, strict=True):
        if is_finite(exponent) and exponent:
            text = "" if exponent == 1 else _number(exponent)
            raised = text.translate(RAISED) if text.isdecimal() or not text else f"^({text})"
            base = name.latex[1:-1] if isinstance(name, Typeset) else rf"\mbox{{{escaped(name)}}}"
            plain.append(name + raised)
            latex.append(f"{base}^{{{formula(text)}}}" if text else base)
    return plain, latex
