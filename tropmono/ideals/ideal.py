"""The class of monomial ideals: a thin layer over the functions of this package."""

from collections.abc import Callable, Iterable, Iterator, Sequence, Set, ValuesView
from concurrent.futures import Executor
from operator import mul
from typing import TYPE_CHECKING, Any, Literal, TypedDict, TypeVar, Unpack, overload

from tropmono._runtime.messages import shown
from tropmono.arrays.ordering import mapped_rows, sorted_rows
from tropmono.arrays.rows import Rows, listing
from tropmono.arrays.values import INF, Value, as_integer, value_text
from tropmono.cones import MonomialCone, duality
from tropmono.errors import InputError
from tropmono.ideals import (
    arithmetic,
    closure,
    decomposition,
    dimension,
    habits,
    hilbert,
    printing,
    standard,
    symbolic,
    symbolic_powers,
)
from tropmono.ideals.construction import (
    IdealLike,
    MonomialLike,
    Symbolic,
    SymPyIdeal,
    VariablesLike,
    WeightsLike,
    as_monomial,
    as_monomials,
    as_terms,
    by_labels,
    declared,
    listed,
    moved,
    restructured,
)
from tropmono.ideals.exponents import fingerprint, lcm, minimized
from tropmono.ideals.operands import (
    common_variables,
    require_comparable,
    require_subring,
    with_common_structure,
)
from tropmono.ideals.ring import Variables
from tropmono.ideals.sequences import IrreducibleIdeals, Monomials, PrimaryIdeals, StandardPairs
from tropmono.tropical.semiring import MAX

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from sympy import Expr, Poly, Symbol
    from sympy.polys.agca.ideals import Ideal
    from sympy.polys.domains import Domain

    from tropmono.ideals.resolutions import BettiTable, Resolution

_T = TypeVar("_T")


class _Limit(TypedDict, total=False):
    limit: int


class _TableOptions(_Limit, total=False):
    quotient: bool


class MonomialIdeal:
    """The ideal I that finitely many monomials generate in a polynomial ring S over a field.

    Variables are matched by name. Ideals are equal if they have the same variables, in any order,
    and the same weights, field and generators. An operation on two ideals works in the ring of all
    their variables, and is refused if they differ in the field or in the weight of a variable.

    A text may declare what we cannot compute with, such as a multigrading or the coefficients ZZ.
    Then the results that depend on it are refused until ``weights`` or ``characteristic`` is given.

    ``I + J``, ``I * J``, ``I & J`` and ``I**k`` are the sum, the product, the intersection and a
    power. ``I <= J`` tests inclusion, and ``f in I`` membership.

    Parameters
    ----------
    generators : IdealLike
        Text, a list of strings or of SymPy monomials, a SymPy ideal, a table of exponents (rows, a
        NumPy array, a pandas frame), or another ideal to move into the ring of ``variables``.
        Redundant generators are dropped.
    variables : VariablesLike, optional
        Names or SymPy symbols, whose order is kept. Inferred ones sort naturally, and a table
        without names has x1, x2, ...
    weights : WeightsLike, optional
        A positive integer as the degree of each variable, in their order or by name. By default
        they are those that ``generators`` declares, or 1.
    characteristic : int, optional
        0 or a prime. By default it is the one that ``generators`` declares, or 0.

    Examples
    --------
    >>> I = MonomialIdeal("x^2*y, y^3, x^5*y")
    >>> I
    MonomialIdeal('x^2*y, y^3', variables='x, y')
    >>> I.exponents
    [(0, 3), (2, 1)]
    >>> print(I + "x^4", I * "x", I**2, I & "x^3")
    <x^4, x^2*y, y^3> <x^3*y, x*y^3> <x^4*y^2, x^2*y^4, y^6> <x^3*y>
    """

    __slots__ = ("_exponents", "_known", "_ring")
    _exponents: Rows[int]
    _known: dict[object, Any]
    _ring: Variables

    def __init__(
        self,
        generators: IdealLike,
        variables: VariablesLike | None = None,
        weights: WeightsLike | None = None,
        *,
        characteristic: int | None = None,
    ) -> None:
        if isinstance(generators, MonomialIdeal):
            ring, rows = moved(generators._exponents, generators._ring, declared(variables))
            self._exponents = rows if rows is generators._exponents else sorted_rows(rows)
        else:
            ring, rows = as_monomials(generators, declared(variables), characteristic, alone=True)
            self._exponents = minimized(rows)
        self._ring, self._known = restructured(ring, weights, characteristic), {}

    @classmethod
    def _from_minimal(cls, exponents: Rows[int], ring: Variables) -> "MonomialIdeal":
        """The ideal of generators that are known to be minimal and sorted."""
        ideal = cls.__new__(cls)
        ideal._exponents, ideal._ring, ideal._known = exponents, ring, {}
        return ideal

    def _once(self, key: object, compute: Callable[[], _T]) -> _T:
        """A result that is kept with the ideal. It must not be changed, or handed to a user."""
        if key not in self._known:
            self._known[key] = compute()
        result: _T = self._known[key]
        return result

    def _with(self, exponents: Rows[int]) -> "MonomialIdeal":
        """The ideal of this ring with these sorted minimal generators."""
        return MonomialIdeal._from_minimal(exponents, self._ring)

    def _in(self, ring: Variables) -> Rows[int]:
        """The sorted generators in a ring with these variables and maybe more."""
        return (self if self.variables == ring.names else MonomialIdeal(self, ring))._exponents

    def _tested(self, element: "MonomialLike | MonomialIdeal") -> tuple[Rows[int], Rows[int]]:
        """In one ring: the generators, and the monomials on which a membership depends."""
        if not isinstance(element, MonomialIdeal):
            own, terms = as_terms(element, self._ring)
            require_comparable(self._ring, own)
            return self._exponents, terms
        require_comparable(self._ring, element._ring)
        ring = common_variables([self._ring, element._ring])
        return self._in(ring), element._in(ring)

    def _operands(self, others: Iterable[IdealLike]) -> tuple[Variables, list["MonomialIdeal"]]:
        """The variables of this ideal and others, and all as ideals. Bare monomials join them."""
        given = [MonomialIdeal(J) if symbolic.is_sympy_ideal(J) else J for J in (self, *others)]
        rings = [J._ring for J in given if isinstance(J, MonomialIdeal)]
        ring = common_variables(rings)
        if len(rings) < len(given):
            ring = with_common_structure(ring, rings)
        return ring, [J if isinstance(J, MonomialIdeal) else _generated(J, ring) for J in given]

    def _combined(self, operation: Callable[..., Rows[int]], *others: IdealLike) -> "MonomialIdeal":
        ring, ideals = self._operands(others)
        ring = with_common_structure(ring, [J._ring for J in ideals])
        operands = (J._in(ring) for J in ideals)
        return MonomialIdeal._from_minimal(operation(*operands), ring)

    # Views and conversions

    @property
    def exponents(self) -> Rows[int]:
        """The minimal generators, as sorted tuples of exponents."""
        return self._exponents

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables."""
        return self._ring.names

    @property
    def weights(self) -> tuple[int, ...]:
        """The degree of each variable."""
        return self._ring.weights

    @property
    def degrees(self) -> tuple[int, ...]:
        """The weighted degree of each minimal generator, in the order of ``exponents``."""
        weights = self.weights
        return tuple(sum(map(mul, row, weights)) for row in self._exponents)

    @property
    def lcm(self) -> tuple[int, ...]:
        """The exponents of the least common multiple of the minimal generators."""
        return lcm(self._exponents)

    @property
    def support(self) -> tuple[str, ...]:
        """The names of the variables that occur in a minimal generator."""
        return tuple(name for name, e in zip(self.variables, self.lcm, strict=True) if e)

    @property
    def characteristic(self) -> int:
        """The characteristic of the field, which matters only for what resolutions tell."""
        return self._ring.require_field()

    @property
    def symbols(self) -> tuple["Symbol", ...]:
        """The variables as SymPy symbols: your own, if you gave any."""
        return self._ring.symbols()

    @property
    def generators(self) -> tuple["Expr", ...]:
        """The minimal generators as SymPy monomials, in the order of ``exponents``."""
        symbols = self.symbols
        return tuple(symbolic.to_expression(row, symbols) for row in self._exponents)

    def to_polys(self, *, domain: "Domain | None" = None) -> tuple["Poly", ...]:
        """The minimal generators as ``Poly`` in all variables, by default over QQ or GF(p).

        >>> MonomialIdeal("x^2*y").to_polys()
        (Poly(x**2*y, x, y, domain='QQ'),)
        """
        return symbolic.to_polys(self._exponents, self._ring, domain)

    def to_sympy(self, *, domain: "Domain | None" = None) -> "Ideal":
        """The same ideal in ``domain.old_poly_ring(*symbols)``, by default over QQ or GF(p)."""
        return symbolic.to_ideal(self._exponents, self._ring, domain)

    def cone(self) -> MonomialCone:
        """The max cone of the exponents, with -inf for 0. Its apices are the components.

        >>> MonomialIdeal("x^2*y, y^3").cone()
        MonomialCone([(-inf, 3), (2, 1)], semiring=MAX)
        """
        points = mapped_rows(self._exponents, lambda _, e: e or -INF)
        return MonomialCone._from_extremal(points, MAX)

    @classmethod
    def from_cone(
        cls, cone: MonomialCone, variables: VariablesLike | None = None
    ) -> "MonomialIdeal":
        """The ideal of a max cone whose generators hold natural numbers and -inf, read as 0.

        The variables are by default the cone's labels, or x1, x2, ... Labels are matched by name.

        >>> print(MonomialIdeal.from_cone(MonomialCone([(2, 1), ("-inf", 3)]), "x, y"))
        <x^2*y, y^3>
        """
        if not isinstance(cone, MonomialCone):
            raise InputError(f"expected a MonomialCone, not {shown(cone)}")
        if cone.semiring is not MAX:
            raise InputError("an ideal is a cone over MAX; for a cone of apices, pass cone.dual()")
        table = mapped_rows(cone.generators, lambda _, e: 0 if e == -INF else e)
        ring, rows = by_labels(table, cone._column_labels, declared(variables))
        return cls(rows, ring)

    @classmethod
    def from_groebner(cls, basis: SymPyIdeal) -> "MonomialIdeal":
        """The initial ideal of a ``sympy.groebner`` basis, in its order, variables and modulus.

        >>> from sympy import groebner
        >>> from sympy.abc import x, y
        >>> print(MonomialIdeal.from_groebner(groebner([x - y**2, y**3], x, y, order="grevlex")))
        <x^2, x*y, y^2>
        """
        ring, rows = symbolic.leading_monomials(basis)
        return cls(rows, ring)

    # Membership and arithmetic

    def contains(self, element: "MonomialLike | MonomialIdeal") -> bool:
        """Whether a monomial, or every term of a SymPy polynomial, lies in the ideal.

        >>> I = MonomialIdeal("x^2*y, y^3")
        >>> I.contains("x^5*y"), "x*y^2" in I
        (True, False)
        """
        own, terms = self._tested(element)
        if isinstance(element, MonomialIdeal):
            return arithmetic.total(terms, own) == own
        return bool(arithmetic.members(terms, own).all())

    __contains__ = contains

    def issubset(self, other: IdealLike) -> bool:
        """Whether this ideal lies in ``other``; the same as ``self <= other``.

        Inclusion both ways means equality, so the same generators in another ring may be refused.
        """
        ring, (_, J) = self._operands([other])
        require_comparable(self._ring, J._ring)
        small, large = self._in(ring), J._in(ring)
        if small == large:
            require_subring(self._ring, J._ring)
        return arithmetic.total(small, large) == large

    def __le__(self, other: "MonomialIdeal") -> bool:
        return self.issubset(other) if isinstance(other, MonomialIdeal) else NotImplemented

    def __lt__(self, other: "MonomialIdeal") -> bool:
        return self <= other and not other <= self

    def is_squarefree(self) -> bool:
        """Whether no minimal generator has an exponent above 1."""
        return max(lcm(self._exponents), default=0) <= 1

    def __add__(self, other: IdealLike) -> "MonomialIdeal":
        return self._combined(arithmetic.total, other)

    def __mul__(self, other: IdealLike) -> "MonomialIdeal":
        return self._combined(arithmetic.product, other)

    def __and__(self, other: IdealLike) -> "MonomialIdeal":
        return self._combined(arithmetic.intersection, other)

    __radd__, __rmul__, __rand__ = __add__, __mul__, __and__

    def __pow__(self, exponent: int) -> "MonomialIdeal":
        return self._with(arithmetic.power(self._exponents, as_integer(exponent, "the power", 0)))

    def intersection(self, *others: IdealLike | Iterable[IdealLike]) -> "MonomialIdeal":
        """The intersection with any number of ideals, or lists of them. With none it is I.

        A list that holds no ideal and is not empty stands for the ideal that it generates.

        >>> I = MonomialIdeal("x^2*y, y^3")
        >>> print(I.intersection("x^3"), (I**0).intersection(I.irreducible_components()))
        <x^3*y> <x^2*y, y^3>
        """
        operands = [J for other in others for J in _one_or_several(other)]
        return self._combined(arithmetic.intersection, *operands)

    def colon(self, other: IdealLike) -> "MonomialIdeal":
        """The quotient I : J of all f with f J in I, for an ideal or a monomial J.

        >>> print(MonomialIdeal("x^2*y, y^3").colon("x*y"))
        <x, y^2>
        """
        return self._combined(arithmetic.colon, other)

    def saturation(self, other: IdealLike | None = None) -> "MonomialIdeal":
        """The union of all I : J^k, by default for the ideal J of all variables.

        >>> print(MonomialIdeal("x^2*y, y^3").saturation())
        <y>
        """
        if other is None:
            other = self._with(arithmetic.maximal(len(self.variables)))
        return self._combined(arithmetic.saturation, other)

    def radical(self) -> "MonomialIdeal":
        """The ideal of all f with a power in I."""
        self._ring.require_field(or_domain=True)
        return self._with(arithmetic.radical(self._exponents))

    def polarization(self) -> "MonomialIdeal":
        """The squarefree ideal with ``x_1*...*x_e`` for each x^e; an unused x becomes x_1.

        >>> print(MonomialIdeal("x^2*y, y^3").polarization())
        <x_1*x_2*y_1, y_1*y_2*y_3>
        """
        return MonomialIdeal._from_minimal(*arithmetic.polarized(self._exponents, self._ring))

    # Symbolic powers and the integral closure

    def symbolic_power(self, k: int, minimal_primes: bool = False) -> "MonomialIdeal":
        """The intersection of the k-th powers of the localizations at the associated primes.

        ``minimal_primes`` leaves the embedded primes out. The power 0 is the unit ideal.
        Generators that would not fit in memory raise a ``LimitError``.

        >>> print(MonomialIdeal("x*y, y*z, x*z").symbolic_power(2))
        <x^2*y^2, x^2*z^2, x*y*z, y^2*z^2>
        """
        k = as_integer(k, "the power", 0)
        return self._with(symbolic_powers.power(self._exponents, k, minimal_primes))

    def symbolic_power_contains(
        self, element: "MonomialLike | MonomialIdeal", k: int, minimal_primes: bool = False
    ) -> bool:
        """Whether ``element in I.symbolic_power(k, minimal_primes)``, without that ideal.

        The element is a monomial, a SymPy polynomial or an ideal.

        >>> MonomialIdeal("x*y, y*z, x*z").symbolic_power_contains("x^500*y^500*z^500", 1000)
        True
        """
        k = as_integer(k, "the power", 0)
        return symbolic_powers.contains(*self._tested(element), k, minimal_primes)

    def waldschmidt_constant(self, minimal_primes: bool = False) -> Value:
        """The limit of the least weighted degree in the k-th ``symbolic_power``, over k.

        It is the optimum of an exact linear program: 0 for the unit ideal, inf for the zero ideal.

        >>> MonomialIdeal("x*y, y*z, x*z").waldschmidt_constant()
        Fraction(3, 2)
        """
        return symbolic_powers.waldschmidt_constant(self._exponents, self.weights, minimal_primes)

    def integral_closure(self) -> "MonomialIdeal":
        """The ideal of all f with f^k in I^k for some k: the points of the Newton polyhedron.

        >>> print(MonomialIdeal("x^2, y^4").integral_closure())
        <x^2, x*y^2, y^4>
        """
        self._ring.require_field(or_domain=True)
        return self._with(closure.closure(self._exponents))

    def integral_closure_contains(self, element: "MonomialLike | MonomialIdeal") -> bool:
        """Whether ``element in I.integral_closure()``, by an exact linear program for each term.

        >>> MonomialIdeal("x^1000, y^1000").integral_closure_contains("x^400*y^600")
        True
        """
        self._ring.require_field(or_domain=True)
        return closure.contains(*self._tested(element))

    # Decompositions

    def irreducible_components(
        self,
        *,
        max_codimension: int | None = None,
        workers: int | None = None,
        executor: Executor | None = None,
    ) -> IrreducibleIdeals:
        """The fewest ideals of powers of variables whose intersection is I, as a lazy sequence.

        The zero ideal is its own component, and the unit ideal has none. For n generators in d
        variables there can be about n^(d/2). The result's ``exponents`` has a sorted row for each.

        ``max_codimension`` seeks only those in at most so many variables, which prunes the search.
        Large work is shared by ``workers`` threads, by default one for each core, or is sent to an
        ``executor`` of ``concurrent.futures``.

        >>> components = MonomialIdeal("x^2*y, y^3").irreducible_components()
        >>> components, components.exponents
        ([<y>, <x^2, y^3>], [(0, 1), (2, 3)])
        """
        most = decomposition.as_bound(max_codimension)
        rows = decomposition.components(self._exponents, workers, executor, most)
        return IrreducibleIdeals(self, rows)

    def iter_irreducible_components(
        self, *, max_codimension: int | None = None
    ) -> Iterator["MonomialIdeal"]:
        """The ``irreducible_components`` as they are found, unsorted and in bounded memory.

        >>> sorted(map(str, MonomialIdeal("x^2*y, y^3").iter_irreducible_components()))
        ['<x^2, y^3>', '<y>']
        """
        batches = duality.apex_batches(
            self._exponents, 0, 0, decomposition.as_bound(max_codimension)
        )
        return (component for batch in batches for component in IrreducibleIdeals(self, batch))

    def count_irreducible_components(
        self,
        workers: int | None = None,
        *,
        max_codimension: int | None = None,
        executor: Executor | None = None,
    ) -> int:
        """The number of ``irreducible_components`` for the same options, without storing any.

        >>> I = MonomialIdeal("x^2*y, y^3")
        >>> I.count_irreducible_components(), I.count_irreducible_components(max_codimension=1)
        (2, 1)
        """
        most = decomposition.as_bound(max_codimension)
        return duality.count_apices(
            self._exponents, 0, most=most, workers=workers, executor=executor
        )

    def alexander_dual(
        self,
        bound: MonomialLike | None = None,
        *,
        workers: int | None = None,
        executor: Executor | None = None,
    ) -> "MonomialIdeal":
        """The ideal with a generator for each component, where x^e becomes x^(b + 1 - e).

        The exponents b are those of ``bound``, a monomial that every generator divides; by default
        their lcm. The dual of the dual with the same bound is the ideal. ``workers`` and
        ``executor`` are as for ``irreducible_components``.

        >>> I = MonomialIdeal("x^2*y, y^3")
        >>> print(I.alexander_dual(), I.alexander_dual((4, 4)))
        <x*y, y^3> <x^3*y^2, y^4>
        """
        top = lcm(self._exponents)
        if bound is not None:
            top = as_monomial(bound, self._ring, "the bound")
            decomposition.require_multiple(top, self._exponents, self.variables)
        components = decomposition.components(self._exponents, workers, executor)
        return self._with(decomposition.reflected(components, top))

    def primary_decomposition(self, *, max_codimension: int | None = None) -> PrimaryIdeals:
        """A primary component for each of the ``associated_primes``, in their order.

        Each is the intersection of the irreducible components with that radical, and is computed
        when it is read. Embedded components are not unique, so other programs may choose others.

        >>> MonomialIdeal("x^3, x^2*y, x*y^2").primary_decomposition()
        [<x>, <x^3, x^2*y, y^2>]
        """
        self._ring.require_field(or_domain=True)
        irreducible = self.irreducible_components(max_codimension=max_codimension)
        components, runs = decomposition.grouped_by_support(irreducible.exponents)
        return PrimaryIdeals((self, components), runs)

    def associated_primes(self, *, max_codimension: int | None = None) -> IrreducibleIdeals:
        """The radicals of the ``irreducible_components``, as a sorted lazy sequence.

        >>> I = MonomialIdeal("x^2*y, y^3")
        >>> I.associated_primes(), I.associated_primes(max_codimension=1)
        ([<y>, <x, y>], [<y>])
        """
        most = decomposition.as_bound(max_codimension)
        self._ring.require_field(or_domain=True)
        return IrreducibleIdeals(self, decomposition.associated_primes(self._exponents, most))

    def minimal_primes(self, *, max_codimension: int | None = None) -> IrreducibleIdeals:
        """The ``irreducible_components`` of the radical: the minimal primes over the ideal.

        >>> MonomialIdeal("x^2*y, y^3*z").minimal_primes()
        [<y>, <x, z>]
        """
        return self.radical().irreducible_components(max_codimension=max_codimension)

    # Invariants of S/I

    def dimension(self) -> int:
        """The Krull dimension of S/I, which is -1 for the unit ideal.

        The problem is NP-hard. A branch and bound solves it without listing components.

        >>> I = MonomialIdeal("x^2*y, y^3*z")
        >>> I.dimension(), I.codimension(), I.degree()
        (2, 1, 1)
        """
        self._ring.require_field()
        return len(self.variables) - self.codimension()

    def codimension(self) -> int:
        """The number of variables less the dimension: the height of any ideal but the unit one."""
        return dimension.codimension(self._exponents)

    def degree(self) -> int:
        """The multiplicity of S/I; in dimension 0 or less, the number of standard monomials.

        With weights, each component counts with the product of the weights of its variables.
        """
        self._ring.require_field()
        return dimension.degree(self._exponents, self.weights)

    def standard_pairs(self) -> StandardPairs:
        """The maximal sets "a monomial times any in some free variables" that lie outside I.

        They come as a sorted lazy sequence of pairs (exponents, names of the free variables).

        >>> MonomialIdeal("x^2, x*y").standard_pairs()
        [((0, 0), ('y',)), ((1, 0), ())]
        """
        pairs = dimension.standard_pairs(self._exponents, self.variables)
        return StandardPairs(self.variables, pairs)

    def arithmetic_degree(self) -> int:
        """The number of ``standard_pairs``, not listed, and weighted as in ``degree``."""
        self._ring.require_field()
        return dimension.arithmetic_degree(self._exponents, self.weights)

    def standard_monomials(
        self, degree: int | None = None, *, max_degree: int | None = None
    ) -> Monomials:
        """The monomials outside the ideal, as a sorted lazy sequence of SymPy monomials.

        Either ``degree`` or ``max_degree`` keeps those of a weighted degree, or up to it. With
        neither, there must be finitely many.

        >>> MonomialIdeal("x^2, x*y, y^3").standard_monomials()
        [1, y, y^2, x]
        """
        if degree is not None and max_degree is not None:
            raise InputError("pass degree or max_degree, not both")
        if (most := max_degree if degree is None else degree) is None:
            standard.require_finitely_many(self._exponents, self.variables)
            weights = (1,) * len(self.variables)
        else:
            most, weights = as_integer(most, "the degree", 0), self.weights
        rows = standard.standard(self._exponents, weights, most, degree is not None)
        return Monomials(self, rows)

    def maximal_standard_monomials(self) -> Monomials:
        """The monomials outside the ideal that every variable takes inside: the socle of S/I.

        >>> MonomialIdeal("x^2, x*y, y^3").maximal_standard_monomials().exponents
        [(0, 2), (1, 0)]
        """
        return Monomials(self, standard.socle_among(decomposition.components(self._exponents)))

    def hilbert_numerator(self, multigraded: bool | Symbolic = False) -> "Expr":
        """The numerator of the Hilbert series of S/I, over 1 - t^w for each variable's weight w.

        If ``multigraded`` is true, it is in the ideal's own variables, over the product of all
        1 - x. A SymPy symbol there stands in place of t. The result is expanded and sparse, so
        exponents of any size cost nothing.

        >>> I = MonomialIdeal("x^2*y, y^3")
        >>> I.hilbert_numerator(), I.hilbert_numerator(multigraded=True)
        (t**5 - 2*t**3 + 1, x**2*y**3 - x**2*y - y**3 + 1)
        """
        return hilbert.numerator(self._exponents, self._ring, multigraded)

    @overload
    def hilbert_terms(self, multigraded: Literal[False] = False) -> dict[int, int]: ...
    @overload
    def hilbert_terms(self, multigraded: Literal[True]) -> dict[tuple[int, ...], int]: ...
    @overload
    def hilbert_terms(self, multigraded: bool) -> dict[int, int] | dict[tuple[int, ...], int]: ...
    def hilbert_terms(
        self, multigraded: bool = False
    ) -> dict[int, int] | dict[tuple[int, ...], int]:
        """The terms of ``hilbert_numerator`` without SymPy: ``{degree: coefficient}``, sorted.

        >>> MonomialIdeal("x^2*y, y^3").hilbert_terms()
        {0: 1, 3: -2, 5: 1}
        """
        self._ring.require_field()
        if hilbert.is_multigraded(multigraded):
            return hilbert.multigraded_terms(self._exponents)
        return hilbert.graded_terms(self._exponents, self.weights)

    def hilbert_series(self, multigraded: bool | Symbolic = False) -> "Expr":
        """The sum of t^degree over the standard monomials, with their weighted degrees.

        The fraction is not reduced. ``multigraded`` is as for ``hilbert_numerator``.

        >>> MonomialIdeal("x^2*y, y^3").hilbert_series()
        (t**5 - 2*t**3 + 1)/(1 - t)**2
        """
        return hilbert.series(self._exponents, self._ring, multigraded)

    def hilbert_function(self, degree: int) -> int:
        """The number of standard monomials of a weighted degree, from the numerator.

        >>> [MonomialIdeal("x^2*y, y^3").hilbert_function(k) for k in range(6)]
        [1, 2, 3, 2, 1, 1]
        """
        self._ring.require_field()
        return hilbert.function(self._exponents, self.weights, as_integer(degree, "the degree"))

    def hilbert_polynomial(self, symbol: Symbolic | None = None) -> "Expr":
        """The polynomial, in t or ``symbol``, that is the ``hilbert_function`` in high degrees.

        An ideal with weights other than 1 is refused.

        >>> MonomialIdeal("x^2*y", "x, y, z").hilbert_polynomial()
        3*t
        """
        return hilbert.polynomial_in(symbol, self._exponents, self._ring)

    # Resolutions

    def resolution(
        self, characteristic: int | None = None, **options: Unpack[_Limit]
    ) -> "Resolution":
        """The minimal multigraded free resolution with its maps; see ``resolutions.Resolution``.

        The field is the rationals or a prime field, by default of the ideal's characteristic.
        ``limit=`` bounds the total rank of the mapping cones that it is reduced from.

        >>> MonomialIdeal("x*y, y*z, x*z").resolution().degrees(1)
        ((1, 1, 1), (1, 1, 1))
        """
        from tropmono.ideals.resolutions.minimal import minimal_resolution

        return minimal_resolution(self, characteristic, **options)

    def betti_numbers(
        self, characteristic: int | None = None, **options: Unpack[_TableOptions]
    ) -> dict[tuple[int, tuple[int, ...]], int]:
        """The numbers ``{(i, multidegree): number}``; see ``resolutions.betti_numbers``.

        >>> MonomialIdeal("x^2*y, y^3").betti_numbers()
        {(0, (0, 3)): 1, (0, (2, 1)): 1, (1, (2, 3)): 1}
        """
        from tropmono.ideals import resolutions

        return resolutions.betti_numbers(self, characteristic=characteristic, **options)

    def betti_table(
        self, characteristic: int | None = None, **options: Unpack[_TableOptions]
    ) -> "BettiTable":
        """The graded Betti numbers as the usual table; see ``resolutions.betti_table``.

        >>> MonomialIdeal("x*y, y*z, x*z").betti_table().totals
        (3, 2)
        """
        from tropmono.ideals import resolutions

        return resolutions.betti_table(self, characteristic=characteristic, **options)

    def regularity(
        self,
        quotient: bool = False,
        *,
        characteristic: int | None = None,
        **options: Unpack[_Limit],
    ) -> Value:
        """The Castelnuovo-Mumford regularity of I or S/I: the last row of that ``betti_table``.

        With ``quotient`` it is that of S/I. The zero module has -inf. ``characteristic`` and
        ``limit=`` are as for ``resolutions.betti_table``.

        >>> I = MonomialIdeal("x*y, z^3")
        >>> I.regularity(), I.projective_dimension(), I.depth(), I.is_cohen_macaulay()
        (4, 1, 1, True)
        """
        from tropmono.ideals.resolutions import graded

        return graded.regularity(self, quotient, characteristic, **options)

    def projective_dimension(
        self,
        quotient: bool = False,
        *,
        characteristic: int | None = None,
        **options: Unpack[_Limit],
    ) -> int:
        """The length of a minimal resolution of I or S/I: the last column of ``betti_table``.

        The arguments are as for ``regularity``.

        >>> I = MonomialIdeal("x*y, y*z, x*z")
        >>> I.projective_dimension(), I.projective_dimension(quotient=True)
        (1, 2)
        """
        from tropmono.ideals.resolutions import graded

        return graded.projective_dimension(self, quotient, characteristic, **options)

    def depth(self, characteristic: int | None = None, **options: Unpack[_Limit]) -> Value:
        """The depth of S/I, which is inf for the unit ideal. The options are as for ``regularity``.

        >>> MonomialIdeal("x^2, x*y").depth()
        0
        """
        length = self.projective_dimension(True, characteristic=characteristic, **options)
        return INF if length < 0 else len(self.variables) - length  # Auslander and Buchsbaum

    def is_cohen_macaulay(
        self, characteristic: int | None = None, **options: Unpack[_Limit]
    ) -> bool:
        """Whether the ``depth`` of S/I reaches its dimension, as it does for the unit ideal.

        The options are as for ``regularity``.

        >>> MonomialIdeal("x*y, y*z, x*z").is_cohen_macaulay()
        True
        """
        from tropmono.ideals.resolutions import graded

        return graded.is_cohen_macaulay(self, characteristic, **options)

    # Comparison and display

    if not TYPE_CHECKING:  # A type checker would take any name for an attribute.
        __getattr__ = habits.missing_attribute

    def plot(self, *arguments: "Axes | None", **options: Any) -> "Axes":
        """Draw the staircase in two or three variables; see ``tropmono.plot.ideal``."""
        from tropmono import plot

        return plot.ideal(self, *arguments, **options)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MonomialIdeal):
            return NotImplemented
        return self._ring.key == other._ring.key and self._exponents == other._in(self._ring)

    def __hash__(self) -> int:
        sums = frozenset(zip(self.variables, fingerprint(self._exponents), strict=True))
        return hash((sums, self._ring.key))

    def __reduce__(self) -> tuple[Any, ...]:
        return MonomialIdeal._from_minimal, (self._exponents, self._ring)

    def to_latex(self) -> str:
        """The ideal in LaTeX, with all its generators."""
        return printing.ideal_latex(self._exponents, self.variables)

    def _latex(self, printer: object) -> str:
        return self.to_latex()

    def _repr_latex_(self) -> str:
        return f"${printing.ideal_latex(self._exponents, self.variables, 24)}$"

    def __str__(self) -> str:
        return f"<{printing.generators_text(self._exponents, self.variables)}>"

    def __repr__(self) -> str:
        generators = printing.generators_text(self._exponents, self.variables)
        text = f"MonomialIdeal({generators!a}, variables={listing(self.variables, str, 16)!a}"
        if self._ring.structure.heavy:
            text += f", weights=[{listing(self.weights, value_text, 16)}]"
        p = self._ring.structure.characteristic
        text += f", characteristic={p})" if p else ")"
        unkept = f" over {self._ring.structure.field}" * bool(self._ring.structure.coefficients)
        unkept += " with another grading" * bool(self._ring.structure.grading)
        return f"<{text}{unkept}>" if unkept else text


def _generated(monomials: Any, ring: Variables) -> MonomialIdeal:
    """The ideal of an operand that is text, SymPy monomials or rows, in the ring of the others."""
    own, rows = as_monomials(listed(monomials), ring)
    return MonomialIdeal._from_minimal(minimized(rows), own)


def _one_or_several(operand: Any) -> Sequence[Any]:
    """The members of a collection that is empty or holds ideals; anything else is one operand."""
    if isinstance(operand, Iterator):
        operand = list(operand)
    if isinstance(operand, IrreducibleIdeals) and len(operand):
        return [operand._context._with(decomposition.intersection_of_components(operand.exponents))]
    if not isinstance(operand, list | tuple | Set | ValuesView | IrreducibleIdeals | PrimaryIdeals):
        return [operand]
    members = list(operand)
    ideals = (isinstance(J, MonomialIdeal) or symbolic.is_sympy_ideal(J) for J in members)
    return members if not members or any(ideals) else [operand]
