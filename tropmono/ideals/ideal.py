"""Monomial ideals."""

from typing import Any

from tropmono.cones import duality
from tropmono.cones.ordering import minimal_rows
from tropmono.tropical.rows import Rows, as_rows


class MonomialIdeal:
    """The ideal that finitely many monomials generate."""

    def __init__(self, generators: Any, variables: Any = None) -> None:
        rows = as_rows(generators, "generator", None if variables is None else len(variables))
        self.exponents: Rows[int] = minimal_rows(rows)
        names = (f"x{j + 1}" for j in range(rows.width)) if variables is None else variables
        self.variables = tuple(map(str, names))

    def count_irreducible_components(self, workers: int | None = None) -> int:
        """The number of irreducible components."""
        return duality.count_apices(self.exponents, bottom=0, workers=workers)
