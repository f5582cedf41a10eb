"""Plain values: ``int``, ``Fraction`` and the two infinities, and the way in from other types.

The only floats that get past ``as_value`` are the infinities. They compare exactly with any
``int`` or ``Fraction``, but Python cannot add one to an integer beyond the range of floats, so
sums that may meet an infinity go through ``plus``.
"""

import math
import numbers
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, Final, Protocol, SupportsFloat, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import shown
from tropmono.arrays.frames import frame_columns, is_frame
from tropmono.arrays.labels import Labels, column_labels, entry_labels, matching, permuted
from tropmono.errors import InputError, LimitError

Value: TypeAlias = int | Fraction | float
Point: TypeAlias = tuple[Value, ...]

INF: Final = math.inf

# The most digits that a written number may have or, by its exponent, stand for.
MAX_DIGITS: Final = 100_000

_MASKED = "the value is masked; fill it in, or leave its row out"
_INFINITY = re.compile(r"([+-]?)\s*(?:inf|infinity|oo|∞)", re.IGNORECASE)
_RATIO = re.compile(r"([+-]?\d+)\s*/\s*(\d+)", re.ASCII)
_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d+))?", re.ASCII)


class Shaped(Protocol):
    """A NumPy array, a SymPy matrix or a pandas frame or series."""

    @property
    def shape(self) -> tuple[int, ...]: ...


# A number of Python, NumPy or SymPy, or a text such as "7/2". None of them passes through a float.
ValueLike: TypeAlias = SupportsFloat | str
PointLike: TypeAlias = Iterable[ValueLike] | Shaped
PointsLike: TypeAlias = Iterable[PointLike] | Shaped


def as_value(number: Any) -> Value:
    """The exact value of a number. A float means the decimal that it prints as.

    >>> as_value(0.1), as_value("7/2"), as_value(Decimal("2.0")), as_value("-inf")
    (Fraction(1, 10), Fraction(7, 2), 2, -inf)
    """
    if type(number) is int:
        return number
    if type(number) is Fraction and type(number.numerator) is type(number.denominator) is int:
        return reduced(number)  # A Fraction of NumPy integers could overflow, and is rebuilt below.
    if isinstance(number, float) and math.isinf(number):
        return float(number)
    if isinstance(number, str | float | Decimal | np.floating):
        return _from_literal(str(number))
    if isinstance(number, np.timedelta64):  # NumPy counts it among the integers.
        raise InputError(f"{shown(number)} is a duration; divide it by its unit to get a number")
    if isinstance(number, numbers.Integral | np.bool_):
        return int(number)
    if isinstance(number, numbers.Rational):
        return reduced(Fraction(int(number.numerator), int(number.denominator)))
    if getattr(type(number), "is_Number", False):  # A Float, an infinity or NaN of SymPy.
        return _from_literal(str(number))
    if "numpy.ma" in sys.modules and number is np.ma.masked:
        raise InputError(_MASKED)
    raise InputError(f"{shown(number)} is not a rational number or an infinity")


def _from_literal(literal: str) -> Value:
    text = literal.strip().replace("\N{MINUS SIGN}", "-")
    if len(text) > 2 * MAX_DIGITS + 2:
        raise _too_many_digits(text)
    if match := _DECIMAL.fullmatch(text):
        exponent = (match[1] or "0").lstrip("+-0") or "0"
        if len(text) > MAX_DIGITS or len(exponent) > 9 or int(exponent) > MAX_DIGITS:
            raise _too_many_digits(text)
        return reduced(Fraction(Decimal(text)))
    if match := _RATIO.fullmatch(text):
        numerator, denominator = (Fraction(_from_literal(part)) for part in match.groups())
        if denominator == 0:
            raise InputError(f"{shown(text)} divides by zero")
        return reduced(numerator / denominator)
    if match := _INFINITY.fullmatch(text):
        return -INF if match[1] == "-" else INF
    if text.lower().lstrip("+-") in ("nan", "snan"):
        raise InputError("NaN is not a number that can be compared")
    raise InputError(f"{shown(literal)} is not a number such as 3, -0.25, 7/2 or inf")


def _too_many_digits(text: str) -> LimitError:
    return LimitError(f"the number {shown(text)} has more than {MAX_DIGITS:,} digits")


def as_integer(number: Any, what: str, least: int | None = None) -> int:
    """An argument named ``what`` that must be a whole number, at least ``least``."""
    try:
        value = as_value(number)
    except InputError:
        value = INF
    if not isinstance(value, int) or (least is not None and value < least):
        bound = "" if least is None else f" of at least {least}"
        raise InputError(f"{what} must be an integer{bound}, not {shown(number)}")
    return value


def as_point(
    entries: Any,
    what: str = "the point",
    labels: Labels = None,
    read: Callable[[Any], Value] = as_value,
) -> Point:
    """The exact values of a sequence of numbers; an error names ``what`` and the entry.

    Entries that have labels of their own are put in the order of ``labels``.
    """
    if isinstance(entries, str | bytes | Set | Mapping) or not _is_iterable(entries):
        raise InputError(f"{what} must be a sequence of numbers, not {shown(entries)}")
    if type(entries) not in (tuple, list) and _is_table(entries):
        raise InputError(f"{what} must be a sequence of numbers, not a table")
    order = matching(entry_labels(entries), labels, what) if labels is not None else None
    if hasattr(entries, "iloc"):
        entries = entries.to_numpy()  # Iterating a series would widen its floats.
    point = []
    for place, entry in enumerate(entries, 1):
        try:
            point.append(read(entry))
        except (InputError, LimitError) as error:
            raise type(error)(f"{what}, entry {place}: {error}") from None
    return permuted(point, order)


def is_plain(row: Any) -> bool:
    """Whether a row is a list or tuple of integers and infinities, which need no conversion."""
    return type(row) in (tuple, list) and all(
        type(x) is int or (type(x) is float and abs(x) == INF) for x in row
    )


def _is_table(thing: Any) -> bool:
    return is_frame(thing) or sum(size > 1 for size in getattr(thing, "shape", ())) > 1


def _is_iterable(thing: Any) -> bool:
    try:
        iter(thing)
    except TypeError:
        return False
    return True


def as_points(
    rows: Any,
    what: str = "point",
    width: int | None = None,
    read: Callable[[Any], Value] = as_value,
) -> list[Point]:
    """Rows of one length, from sequences, a NumPy array, a SymPy matrix or a frame.

    Rows with labels are put in the order of the first of them.
    """
    labels = None
    if is_frame(rows):
        labels, rows = column_labels(rows), zip(*frame_columns(rows), strict=True)
    elif getattr(rows, "is_Matrix", False):
        rows = rows.tolist()
    elif isinstance(rows, np.ndarray):
        rows = _unmasked(rows, what)
    if isinstance(rows, str | bytes | Mapping) or not _is_iterable(rows):
        raise InputError(f"expected a sequence with one {what} after another, not {shown(rows)}")
    points = []
    for place, row in enumerate(rows, 1):
        if is_plain(row):
            point = tuple(row)
        else:
            point = as_point(row, f"{what} {place}", labels, read)
            labels = labels or entry_labels(row)
        width = len(point) if width is None else width
        if len(point) != width:
            raise InputError(f"{what} {place} has length {len(point)}, but {width} was expected")
        points.append(point)
    return points


def _unmasked(array: NDArray[Any], what: str) -> NDArray[Any]:
    """The plain array of a matrix, or of a masked array in which nothing is masked."""
    if array.ndim and "numpy.ma" in sys.modules and isinstance(array, np.ma.MaskedArray):
        mask = np.ascontiguousarray(np.ma.getmaskarray(array)).view(bool)
        if mask.any():
            row, entry = np.argwhere(mask.reshape(len(array), -1))[0] + 1
            raise InputError(f"{what} {row}, entry {entry}: {_MASKED}")
    return np.asarray(array)


def reduced(value: Value) -> Value:
    """The same value, as an ``int`` if it is whole."""
    if type(value) is int:  # The test for a fraction is slow, since it asks an abstract base class.
        return value
    return value.numerator if isinstance(value, Fraction) and value.denominator == 1 else value


def is_finite(value: Value) -> bool:
    """Whether a plain value is neither infinity."""
    return not isinstance(value, float)


def plus(a: Value, b: Value) -> Value:
    """The ordinary sum of two plain values. Opposite infinities have none."""
    if isinstance(a, float):
        if b == -a:
            raise InputError("inf - inf is undefined")
        return a
    return b if isinstance(b, float) else reduced(a + b)


def value_text(value: Value) -> str:
    """A plain value as ``3``, ``7/2`` or ``-inf``, however many digits it has."""
    if isinstance(value, Fraction):
        return f"{value_text(value.numerator)}/{value_text(value.denominator)}"
    if isinstance(value, int) and value.bit_length() > 2000:
        return str(Decimal(value))  # str() of an int has a limit on digits.
    return str(value)


def value_latex(value: Value) -> str:
    """A plain value in LaTeX."""
    if value < 0:
        return "-" + value_latex(-value)
    if isinstance(value, Fraction):
        return rf"\frac{{{value_text(value.numerator)}}}{{{value_text(value.denominator)}}}"
    return value_text(value) if is_finite(value) else r"\infty"


def value_sympy(value: Value) -> Any:
    """A plain value as a SymPy number."""
    import sympy

    if isinstance(value, float):
        return sympy.oo if value > 0 else -sympy.oo
    return sympy.Rational(value.numerator, value.denominator)


def point_text(point: Iterable[Value], text: Callable[[Value], str] = value_text) -> str:
    """A point as ``(1, 7/2, -inf)``, or as ``(1,)``."""
    entries = list(map(text, point))
    return f"({', '.join(entries)}{',' * (len(entries) == 1)})"


def point_latex(point: Iterable[Value]) -> str:
    """A point in LaTeX."""
    return r"\left(" + ", ".join(map(value_latex, point)) + r"\right)"
