"""Tropical numbers with operators."""

import sys
from dataclasses import dataclass
from fractions import Fraction
from functools import total_ordering
from opcode import opname
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from tropmono.arrays.display import jupyter_latex
from tropmono.arrays.values import (
    Value,
    ValueLike,
    as_value,
    is_finite,
    reduced,
    value_latex,
    value_sympy,
    value_text,
)
from tropmono.errors import InputError
from tropmono.tropical.semiring import (
    Semiring,
    as_semiring,
    require_same_semiring,
)

if TYPE_CHECKING:
    import sympy


def _is_written() -> bool:
    """Whether an operator in Python code called the reflected method, and no built-in."""
    caller = sys._getframe(2)
    return opname[caller.f_code.co_code[caller.f_lasti]] == "BINARY_OP"


class Operand:
    """What numbers, vectors and matrices share, above all for an ordinary operand on their left.

    Python's ``sum`` begins with ``0 + x`` and ``math.prod`` with ``1 * x``. So these two are
    refused inside a built-in function, unless they leave x as it is.
    """

    semiring: Semiring

    # NumPy and pandas on the left defer to the reflected operators.
    __array_ufunc__, __pandas_priority__ = None, 5000

    def __radd__(self: Any, other: Any) -> Any:
        starts_sum = type(other) is int and other == 0 and not _is_written()
        if starts_sum and (not isinstance(self, TropicalNumber) or self + 0 != self):
            raise InputError(
                f"sum() begins with 0 + x, but the tropical zero is {self.semiring.zero}; use "
                f"{self.semiring}.sum(values)"
            )
        return self + other

    def __rmul__(self: Any, other: "ElementLike") -> Any:
        product = self * other
        if type(other) is int and other == 1 and not _is_written() and product != self:
            raise InputError(
                "math.prod() begins with 1 * x, but the tropical one is 0; use "
                f"{self.semiring}.prod(values)"
            )
        return product

    def _repr_latex_(self: Any) -> str:
        return jupyter_latex(self.to_latex())

    def __array_function__(self, function: Any, types: Any, args: Any, options: Any) -> Any:
        if function in (np.sum, np.prod, np.cumsum, np.cumprod, np.dot):
            raise InputError(
                f"numpy.{function.__name__} is not tropical; use {self.semiring}.sum, "
                f"{self.semiring}.prod or @"
            )
        return function._implementation(*args, **options)


@total_ordering
@dataclass(frozen=True, init=False, repr=False, eq=False)
class TropicalNumber(Operand):
    """An element of a tropical semiring: ``+`` is min or max, and ``*`` is the ordinary sum.

    Ordinary numbers in an operation join the semiring of the tropical one. ``-x`` is the
    isomorphism onto the other semiring, and ``<`` is the usual order of the values.

    Parameters
    ----------
    value
        A rational number, a text such as "7/2", or either infinity. A float means the decimal
        that it prints as.
    semiring
        ``MIN``, ``MAX``, "min" or "max".

    Examples
    --------
    >>> x = TropicalNumber("7/2", "min")
    >>> x + 2, x * 2, x**2, -x
    (TropicalNumber(2, MIN), TropicalNumber(11/2, MIN), TropicalNumber(7, MIN),
     TropicalNumber(-7/2, MAX))
    """

    value: Value
    semiring: Semiring

    def __init__(self, value: "ElementLike", semiring: Semiring | str) -> None:
        semiring = as_semiring(semiring)
        object.__setattr__(self, "value", as_element(value, semiring))
        object.__setattr__(self, "semiring", semiring)

    def __add__(self, other: "ElementLike") -> "TropicalNumber":
        value = self.semiring.add(self.value, as_element(other, self.semiring))
        return TropicalNumber(value, self.semiring)

    def __mul__(self, other: "ElementLike") -> "TropicalNumber":
        if hasattr(other, "semiring") and not isinstance(other, TropicalNumber):
            return NotImplemented  # Vectors and matrices scale themselves.
        return TropicalNumber(
            self.semiring.mul(self.value, as_element(other, self.semiring)), self.semiring
        )

    def __truediv__(self, other: "ElementLike") -> "TropicalNumber":
        return self * TropicalNumber(other, self.semiring) ** -1

    def __rtruediv__(self, other: "ElementLike") -> "TropicalNumber":
        return self**-1 * other

    def __pow__(self, exponent: ValueLike) -> "TropicalNumber":
        power = as_value(exponent)
        if not is_finite(power):
            raise InputError("the exponent of a tropical power must be finite")
        if is_finite(self.value):
            return TropicalNumber(reduced(Fraction(self.value) * power), self.semiring)
        if power < 0:
            raise InputError(f"{self.value:+} has no inverse")
        return self if power else TropicalNumber(0, self.semiring)

    def __neg__(self) -> "TropicalNumber":
        return TropicalNumber(-self.value, self.semiring.dual)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, TropicalNumber):
            return self.semiring is other.semiring and self.value == other.value
        try:
            return not isinstance(other, str) and self.value == as_value(other)
        except InputError:
            return NotImplemented

    def __lt__(self, other: "ElementLike") -> bool:
        if isinstance(other, TropicalNumber):
            return self.value < as_element(other, self.semiring)
        return self.value < as_value(other)

    def __hash__(self) -> int:
        return hash(self.value)

    def to_sympy(self) -> "sympy.Expr":
        """The value as a SymPy number."""
        return value_sympy(self.value)

    def to_latex(self) -> str:
        """The value in LaTeX."""
        return value_latex(self.value)

    def __str__(self) -> str:
        return value_text(self.value)

    def __repr__(self) -> str:
        return f"TropicalNumber({self}, {self.semiring})"


ElementLike: TypeAlias = ValueLike | TropicalNumber


def as_element(number: ElementLike, semiring: Semiring) -> Value:
    """The plain value of an ordinary or tropical number over ``semiring``."""
    if isinstance(number, TropicalNumber):
        require_same_semiring(number.semiring, semiring)
        return number.value
    return as_value(number)
