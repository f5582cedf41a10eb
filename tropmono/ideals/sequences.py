"""Sequences of ideals that stay integer arrays until an element is looked at."""

import operator
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from tropmono.ideals import printing
from tropmono.ideals.decomposition import pure_powers
from tropmono.tropical.rows import Rows, listing

if TYPE_CHECKING:
    from tropmono.ideals.ideal import MonomialIdeal


class _LazyIdeals(Sequence["MonomialIdeal"]):
    """A read-only sequence of ideals that equals any list or tuple of the same ideals."""

    __slots__ = ("_ideal",)
    _ideal: "MonomialIdeal"

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables."""
        return self._ideal.variables

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _LazyIdeals | list | tuple):
            return NotImplemented
        return len(self) == len(other) and all(map(operator.eq, self, other))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return f"[{listing(self, str, 12, 600)}]".encode("ascii", "backslashreplace").decode()

    def to_latex(self) -> str:
        """The whole list in LaTeX."""
        return rf"\left[{', '.join(ideal.to_latex() for ideal in self)}\right]"

    def _repr_latex_(self) -> str:
        items = printing.latex_listing(self, lambda ideal: ideal._repr_latex_()[1:-1], 12)
        return rf"$\left[{items}\right]$"


class IrreducibleIdeals(_LazyIdeals):
    """A sorted sequence of ideals that powers of variables generate: components, or primes.

    Methods of ``MonomialIdeal`` return it; the constructor serves the package alone.
    """

    __slots__ = ("_exponents",)

    def __init__(self, ideal: "MonomialIdeal", exponents: Rows[int]) -> None:
        self._ideal, self._exponents = ideal, exponents

    @property
    def exponents(self) -> Rows[int]:
        """A row for each ideal: (2, 0, 1) is <x^2, z>, with 0 for a variable that is absent."""
        return self._exponents

    def __len__(self) -> int:
        return len(self._exponents)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return IrreducibleIdeals(self._ideal, self._exponents[index])
        return self._ideal._with(pure_powers(self._exponents[index]))

    def __iter__(self) -> Iterator["MonomialIdeal"]:
        return (self._ideal._with(pure_powers(row)) for row in self._exponents)
