"""Monomial ideals."""

from collections.abc import Iterator
from concurrent.futures import Executor
from typing import Any

from tropmono._runtime.messages import shown
from tropmono.cones import MonomialCone, duality
from tropmono.cones.ordering import mapped_rows, minimal_rows, sorted_rows
from tropmono.errors import InputError
from tropmono.ideals import decomposition, printing, symbolic
from tropmono.ideals.construction import as_monomial, as_monomials
from tropmono.ideals.exponents import lcm, rearranged
from tropmono.ideals.sequences import IrreducibleIdeals
from tropmono.ideals.variables import Variables, as_variables
from tropmono.tropical.rows import Rows, listing
from tropmono.tropical.semiring import MAX
from tropmono.tropical.values import INF


class MonomialIdeal:
    """The ideal that finitely many monomials generate."""

    __slots__ = ("_exponents", "_ring")
    _exponents: Rows[int]
    _ring: Variables

    def __init__(self, generators: Any, variables: Any = None) -> None:
        ring = None if variables is None else as_variables(variables)
        if isinstance(generators, MonomialIdeal):
            self._ring = ring or generators._ring
            rows = rearranged(generators._exponents, generators._ring, self._ring)
            self._exponents = sorted_rows(rows)
        else:
            self._ring, rows = as_monomials(generators, ring)
            self._exponents = minimal_rows(rows)

    @classmethod
    def _from_minimal(cls, exponents: Rows[int], ring: Variables) -> "MonomialIdeal":
        """The ideal of generators that are known to be minimal and sorted."""
        ideal = cls.__new__(cls)
        ideal._exponents, ideal._ring = exponents, ring
        return ideal

    def _with(self, exponents: Rows[int]) -> "MonomialIdeal":
        """The ideal of this ring with these sorted minimal generators."""
        return MonomialIdeal._from_minimal(exponents, self._ring)

    @property
    def exponents(self) -> Rows[int]:
        """The minimal generators, as sorted tuples of exponents."""
        return self._exponents

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables."""
        return self._ring.names

    @property
    def symbols(self) -> tuple[Any, ...]:
        """The variables as SymPy symbols: your own, if you gave any."""
        return self._ring.symbols()

    @property
    def generators(self) -> tuple[Any, ...]:
        """The minimal generators as SymPy monomials, in the order of ``exponents``."""
        return symbolic.to_expressions(self._exponents, self.symbols)

    def cone(self) -> MonomialCone:
        """The max cone of the exponents, with -inf for 0. Its apices are the components."""
        points = mapped_rows(self._exponents, lambda _, e: e or -INF)
        return MonomialCone._from_extremal(points, MAX)

    @classmethod
    def from_cone(cls, cone: MonomialCone, variables: Any = None) -> "MonomialIdeal":
        """The ideal of a max cone whose generators hold natural numbers and -inf, read as 0."""
        if not isinstance(cone, MonomialCone):
            raise InputError(f"expected a MonomialCone, not {shown(cone)}")
        if cone.semiring is not MAX:
            raise InputError("an ideal is a cone over MAX; for a cone of apices, pass cone.dual()")
        return cls(mapped_rows(cone.generators, lambda _, e: 0 if e == -INF else e), variables)

    def irreducible_components(
        self, *, workers: int | None = None, executor: Executor | None = None
    ) -> IrreducibleIdeals:
        """The components."""
        return IrreducibleIdeals(self, decomposition.components(self._exponents, workers, executor))

    def iter_irreducible_components(self) -> Iterator["MonomialIdeal"]:
        """The irreducible components as they are found, unsorted and in bounded memory."""
        for batch in duality.apex_batches(self._exponents, bottom=0, top=0):
            yield from IrreducibleIdeals(self, batch)

    def count_irreducible_components(
        self, workers: int | None = None, *, executor: Executor | None = None
    ) -> int:
        """The number of irreducible components, without storing any."""
        return duality.count_apices(self._exponents, bottom=0, workers=workers, executor=executor)

    def alexander_dual(
        self, bound: Any = None, *, workers: int | None = None, executor: Executor | None = None
    ) -> "MonomialIdeal":
        """The dual."""
        least = lcm(self._exponents)
        bound = least if bound is None else as_monomial(bound, self._ring, "the bound")
        for name, given, needed in zip(self.variables, bound, least, strict=True):
            if given < needed:
                raise InputError(
                    f"the bound must be a multiple of every generator, but its exponent of "
                    f"{shown(name)} is {shown(given)} and not at least {shown(needed)}"
                )
        components = decomposition.components(self._exponents, workers, executor)
        return self._with(decomposition.reflected(components, bound))

    def betti_numbers(self, characteristic: int = 0) -> Any:
        """The multigraded Betti numbers ``{(i, multidegree): number}``, generators at i = 0."""
        from tropmono.ideals import resolutions

        return resolutions.betti_numbers(self, characteristic=characteristic)

    def betti_table(self, characteristic: int = 0) -> Any:
        """The graded Betti numbers as the usual table; see ``resolutions.betti_table``."""
        from tropmono.ideals import resolutions

        return resolutions.betti_table(self, characteristic=characteristic)

    def plot(self, *arguments: Any, **options: Any) -> Any:
        """Draw the staircase in two or three variables; see ``tropmono.plot.ideal``."""
        from tropmono import plot

        return plot.ideal(self, *arguments, **options)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MonomialIdeal):
            return NotImplemented
        if self.variables == other.variables:
            return self._exponents == other._exponents
        same_ring = set(self.variables) == set(other.variables)
        return same_ring and self == MonomialIdeal(other, self._ring)

    def __hash__(self) -> int:
        # The column sums do not depend on the order of the variables, as the order of rows does.
        sums = map(sum, zip(*self._exponents, strict=True))
        return hash(frozenset(zip(self.variables, sums, strict=False)))

    def __reduce__(self) -> tuple[Any, ...]:
        return MonomialIdeal._from_minimal, (self._exponents, self._ring)

    def to_latex(self) -> str:
        """The ideal in LaTeX, with all its generators."""
        return printing.ideal_latex(self._exponents, self.variables)

    def _repr_latex_(self) -> str:
        return f"${printing.ideal_latex(self._exponents, self.variables, 24)}$"

    def __str__(self) -> str:
        return f"<{printing.generators_text(self._exponents, self.variables)}>"

    def __repr__(self) -> str:
        generators = printing.generators_text(self._exponents, self.variables)
        return f"MonomialIdeal({generators!a}, variables={listing(self.variables, str, 16)!a})"
