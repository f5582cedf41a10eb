"""Hilbert series and what follows from their numerators.

The terms of a numerator come from plain Python if it is small or narrow, and else from the kernel.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import shown
from tropmono._runtime.resources import ensure_memory
from tropmono.arrays.ordering import mapped_rows
from tropmono.arrays.ranks import Ranked, level_array, rank_type
from tropmono.arrays.rows import Rows, ranked
from tropmono.arrays.values import Value, reduced
from tropmono.errors import InputError
from tropmono.ideals import transfer
from tropmono.ideals.covers import blocks
from tropmono.ideals.exponents import as_array, lcm, selected, stacked, supports
from tropmono.ideals.integers import products
from tropmono.ideals.ring import Variables, is_symbol
from tropmono.ideals.sizes import plain_budget, run_growing
from tropmono.ideals.symbolic import polynomial

if TYPE_CHECKING:
    from sympy import Expr, Symbol

    from tropmono.kernel.algebra.hilbert import Code

# A degree beyond 63 bits is added up in limbs of this many bits, which leaves room for the carries.
_LIMB = 40
# In fewer variables the kernel is quick on any sparse ideal.
_MANY_VARIABLES = 64
_WHAT = "the Hilbert numerator"


def is_multigraded(argument: object) -> bool:
    """The argument ``multigraded``, which must be a truth value and not merely have one."""
    if argument is None or (
        isinstance(argument, int | np.integer | np.bool_) and argument in (0, 1)
    ):
        return bool(argument)
    raise InputError(
        f"multigraded is True or False, not {shown(argument)}; hilbert_series and "
        "hilbert_numerator also take a SymPy symbol there, in place of t"
    )


def _graded_symbol(argument: object) -> "Symbol | None":
    """The symbol of a graded series; ``None`` if ``argument`` asks for the multigraded one."""
    from sympy import Symbol

    if is_symbol(argument):
        return argument
    return None if is_multigraded(argument) else Symbol("t")


def numerator(rows: Rows[int], ring: Variables, multigraded: object) -> "Expr":
    """The numerator in the variables of the ring, in t, or in the symbol ``multigraded``."""
    ring.require_field()
    if (t := _graded_symbol(multigraded)) is None:
        return polynomial(*numerator_terms(rows, True), ring.symbols())
    return polynomial(*numerator_terms(_weighted(rows, ring.weights), False), [t])


def series(rows: Rows[int], ring: Variables, multigraded: object) -> "Expr":
    """The numerator over its denominator."""
    from sympy import Mul

    t = _graded_symbol(multigraded)
    variables = ring.symbols() if t is None else [t**weight for weight in ring.weights]
    return numerator(rows, ring, multigraded) / Mul(*(1 - x for x in variables))


def multigraded_terms(rows: Rows[int]) -> dict[tuple[int, ...], int]:
    """The coefficient of each multidegree that occurs in the numerator."""
    exponents, coefficients = numerator_terms(rows, True)
    size = len(exponents) * (40 * rows.width + 150)
    ensure_memory(size, f"a table of {len(exponents):,} terms", "try the graded numerator")
    return dict(zip(exponents, coefficients.tolist(), strict=True))


def graded_terms(
    rows: Rows[int], weights: Sequence[int], ceiling: int | None = None
) -> dict[int, int]:
    """The coefficient of each degree that occurs in the numerator, or of those up to a ceiling."""
    exponents, coefficients = numerator_terms(_weighted(rows, weights), False, ceiling)
    pairs = zip(exponents, coefficients.tolist(), strict=True)
    return {degree: c for (degree,), c in pairs if ceiling is None or degree <= ceiling}


def _weighted(rows: Rows[int], weights: Sequence[int]) -> Rows[int]:
    """Each x replaced by x^w. That keeps divisibility, and makes weighted degrees plain ones."""
    return rows if set(weights) <= {1} else mapped_rows(rows, lambda j, e: e * weights[j])


def function(rows: Rows[int], weights: Sequence[int], degree: int) -> int:
    """The coefficient of t^degree in the series."""
    if degree < 0:
        return 0
    # Generators of a higher degree make no difference.
    low = selected(rows, products(as_array(rows), np.array(weights, object)) <= degree)
    return _coefficient(graded_terms(low, weights, degree), weights, degree)


def _coefficient(terms: dict[int, int], weights: Sequence[int], degree: int) -> int:
    """The coefficient of t^degree in a polynomial over the product of all 1 - t^w.

    Expanding the fraction by 1 + t^w for each odd w leaves a denominator in t^2. Then only the
    terms with the parity of the degree count, and all degrees are halved.
    """
    while weights := [w for w in weights if w <= degree]:
        if max(weights) == 1:
            free = len(weights) - 1
            return sum(c * math.comb(degree - e + free, free) for e, c in terms.items())
        product = Counter(terms)
        for w in (w for w in weights if w % 2):
            ensure_memory(400 * len(product), "the Hilbert function", "try smaller weights")
            product.update({e + w: c for e, c in product.items() if e + w <= degree})
        terms = {e // 2: c for e, c in product.items() if c and (degree - e) % 2 == 0}
        weights, degree = [w if w % 2 else w // 2 for w in weights], degree // 2
    return terms.get(degree, 0)


def polynomial_terms(rows: Rows[int], ring: Variables) -> dict[int, Value]:
    """The nonzero coefficients of the Hilbert polynomial, by degree.

    The series is a polynomial plus a sum of terms a / (1 - t)^m. The coefficients of such a term
    are a (k + 1) ... (k + m - 1) / (m - 1)!, and these products are nested.
    """
    ring.require_field()
    if ring.structure.heavy:
        raise InputError(
            f"with the weights {shown(list(ring.weights))} the Hilbert function is in general no "
            "polynomial; use hilbert_series(), or give each variable the weight 1"
        )
    terms, width = graded_terms(rows, ring.weights), rows.width
    degrees, moments = np.array(list(terms), object), np.array(list(terms.values()), object)
    scaled, denominator = np.zeros(width, object), 1
    for m in range(width, 0, -1):
        denominator *= m if scaled.any() else 1
        scaled = m * scaled + np.roll(scaled, 1)
        scaled[0] += moments.sum() * denominator
        moments = moments * (width - m - degrees) // (width - m + 1)
    return {e: reduced(Fraction(c, denominator)) for e, c in enumerate(scaled.tolist()) if c}


def polynomial_in(symbol: object, rows: Rows[int], ring: Variables) -> "Expr":
    """The Hilbert polynomial in a symbol, or else in t."""
    from sympy import Add, Rational, Symbol

    t: Symbol = Symbol("t") if symbol is None else symbol
    if not is_symbol(t):
        raise InputError(
            f"expected a SymPy symbol, not {shown(symbol)}; for a value, use hilbert_function()"
        )
    terms = polynomial_terms(rows, ring).items()
    return Add(*(Rational(c) * t**e for e, c in terms))


def multiplicity(rows: Rows[int], weights: Sequence[int], codimension: int) -> int:
    """The value Q(1), where the numerator is (1 - t)^codimension Q(t)."""
    terms = graded_terms(rows, weights)
    return (-1) ** codimension * sum(c * math.comb(e, codimension) for e, c in terms.items())


class Terms(NamedTuple):
    """A polynomial: distinct sorted rows of exponents, and a nonzero coefficient for each."""

    exponents: Rows[int]
    coefficients: NDArray[Any]


def numerator_terms(rows: Rows[int], multigraded: bool, ceiling: int | None = None) -> Terms:
    """The numerator, with one column for the total degree unless it is ``multigraded``.

    With a ``ceiling`` on that degree, the terms above it mean nothing.
    """
    terms = plain_terms(rows, multigraded, plain_budget("algebra.hilbert"))
    if terms is None and not multigraded and rows.width >= _MANY_VARIABLES:
        terms = transferred_terms(rows, ceiling, transfer.BRIEF * (1 + rows.width // 16))
    return compiled_terms(rows, multigraded, ceiling) if terms is None else terms


def transferred_terms(rows: Rows[int], ceiling: int | None, budget: int) -> Terms | None:
    """The graded numerator by ``transfer``; ``None`` if that takes too many steps."""
    top = sum(lcm(rows))
    found = transfer.Transfer(rows).numerator(top, top if ceiling is None else ceiling, budget)
    return None if found is None else _collected((((e,), c) for e, c in enumerate(found)), 1)


def plain_terms(rows: Rows[int], multigraded: bool, budget: int) -> Terms | None:
    """Inclusion and exclusion that cancels as it goes; ``None`` if it takes too many steps."""
    if len(rows) ** 2 > budget:
        return None
    terms = {(0,) * rows.width: 1}
    for row in rows:
        budget -= len(terms) * (1 + rows.width // 8)
        if budget < 0:
            return None
        for degree, coefficient in list(terms.items()):
            multiple = tuple(map(max, degree, row))
            terms[multiple] = terms.get(multiple, 0) - coefficient
        terms = {degree: coefficient for degree, coefficient in terms.items() if coefficient}
    if multigraded:
        return _collected(terms.items(), rows.width)
    return _collected((((sum(degree),), c) for degree, c in terms.items()), 1)


def _collected(pairs: Iterable[tuple[tuple[int, ...], int]], width: int) -> Terms:
    sums: Counter[tuple[int, ...]] = Counter()
    for degree, coefficient in pairs:
        sums[degree] += coefficient
    degrees = sorted(degree for degree, coefficient in sums.items() if coefficient)
    return Terms(Rows(degrees, width), level_array([sums[degree] for degree in degrees]))


class _Packing:
    """The layout of ``kernel.algebra.hilbert``: ranks in fields, the first variable highest."""

    def __init__(self, rows: Rows[int]) -> None:
        # With the monomial 1 among the rows, rank 0 is exponent 0.
        ranks, self.levels = ranked(
            stacked([rows, Rows([(0,) * rows.width], rows.width)])
        ).compacted()
        self.bits = (max([2, *map(len, self.levels)]) - 1).bit_length() + 1
        fields = 63 // self.bits
        self.guards = sum(1 << (self.bits * k + self.bits - 1) for k in range(fields))
        self.words = max(1, -(-rows.width // fields))
        self.spots = [
            (j // fields, self.bits * (fields - 1 - j % fields)) for j in range(rows.width)
        ]
        self.rows = np.zeros((len(rows), self.words), np.int64)
        for j, (word, shift) in enumerate(self.spots):
            self.rows[:, word] |= ranks[:-1, j].astype(np.int64) << shift

    def code(self, weights: list[NDArray[Any]], keys: int) -> "Code":
        """What the kernel needs to know, given a table of weights for each variable."""
        from tropmono.kernel.algebra.hilbert import Code

        offsets, start = np.zeros(64 * self.words, np.int64), 0
        for (word, shift), level in zip(self.spots, self.levels, strict=True):
            offsets[64 * word + shift + self.bits - 1] = start
            start += len(level)
        table = np.concatenate([np.empty((0, keys), np.int64), *weights])
        return Code(self.bits, self.guards, offsets, table)

    def field_weights(self) -> list[NDArray[Any]]:
        """The weights with which the key of a monomial is its packed row."""
        weights = [np.zeros((len(level), self.words), np.int64) for level in self.levels]
        for table, (word, shift) in zip(weights, self.spots, strict=True):
            table[:, word] = np.arange(len(table)) << shift
        return weights

    def unpacked(self, keys: NDArray[Any]) -> Rows[int]:
        """The monomials with these packed rows."""
        ranks = np.empty((len(keys), len(self.spots)), rank_type(1 << (self.bits - 1)))
        for j, (word, shift) in enumerate(self.spots):
            ranks[:, j] = (keys[:, word] >> shift) & ((1 << self.bits) - 1)
        return Rows(Ranked(ranks, self.levels))


def compiled_terms(rows: Rows[int], multigraded: bool, ceiling: int | None = None) -> Terms:
    """The numerator by the pivot algorithm of ``kernel.algebra.hilbert``."""
    packing = _Packing(rows)
    top = sum(lcm(rows))
    if multigraded:
        _ensure_least_terms(rows)
        keys, coefficients = _solved(packing, packing.code(packing.field_weights(), packing.words))
        order = np.lexsort(keys.T[::-1])
        return Terms(packing.unpacked(keys[order]), coefficients[order])
    if top < 2**63:
        ceiling = None if ceiling is None or ceiling >= top else ceiling
        weights = [level[:, None] for level in packing.levels]
        keys, coefficients = _solved(packing, packing.code(weights, 1), ceiling)
        order = np.argsort(keys[:, 0])
        degrees = Rows(Ranked(np.arange(len(order))[:, None], [keys[order, 0]]))
        return Terms(degrees, coefficients[order])
    shifts = np.array(range(0, top.bit_length(), _LIMB), object)
    limbs = [(level.astype(object)[:, None] >> shifts) % (1 << _LIMB) for level in packing.levels]
    code = packing.code([table.astype(np.int64) for table in limbs], len(shifts))
    keys, coefficients = _solved(packing, code)
    totals = (keys.astype(object) << shifts).sum(axis=1)
    return _collected(zip(zip(totals), coefficients.tolist(), strict=True), 1)


def _ensure_least_terms(rows: Rows[int]) -> None:
    """Parts with no common variable multiply, and each has a term for 1 and for each generator."""
    if len(rows) > 1:
        least = math.prod(len(generators) + 1 for generators, _ in blocks(supports(rows)))
        ensure_memory(least * (64 + rows.width), _WHAT, "try the graded one")


def _solved(
    packing: _Packing, code: "Code", ceiling: int | None = None
) -> tuple[NDArray[Any], NDArray[Any]]:
    """The keys and the coefficients: in 64 bits if that works, and else by Chinese remainders."""
    terms = _run(packing, code, [0], ceiling)
    if terms is not None:
        return terms[:, :-1], terms[:, -1]
    # The sum of all absolute values is at most 2^n, by inclusion and exclusion. It is also at most
    # 2^d for each multidegree, whose coefficient is the Euler characteristic of a complex.
    by_degrees = math.prod(2 * len(level) for level in packing.levels)
    moduli = _coprime_moduli(2 * min(1 << len(packing.rows), by_degrees))
    terms = _run(packing, code, moduli, ceiling)
    assert terms is not None  # Residues do not overflow.
    product = math.prod(moduli)
    units = np.array([product // m * pow(product // m, -1, m) for m in moduli], object)
    shifted = terms[:, -len(moduli) :].astype(object) @ units + product // 2
    return terms[:, : -len(moduli)], shifted % product - product // 2


def _coprime_moduli(bound: int) -> list[int]:
    """Pairwise coprime numbers below 2^31 whose product exceeds ``bound``."""
    moduli, product, candidate = [], 1, 2**31 - 1
    while product <= bound:
        if math.gcd(candidate, product) == 1:
            moduli.append(candidate)
            product *= candidate
        candidate -= 2
    return moduli


def _run(
    packing: _Packing, code: "Code", moduli: list[int], ceiling: int | None
) -> NDArray[Any] | None:
    """The kernel's terms, or ``None`` if a coefficient overflows."""
    from tropmono.kernel.algebra import hilbert as kernel

    count, keys = len(packing.rows), code.weights.shape[1]
    rows = np.empty((4 * count + 1024, packing.words), np.int64)
    rows[:count] = packing.rows
    tasks = np.zeros((256, kernel.KEY + keys + packing.words), np.int64)
    tasks[0, kernel.KIND] = kernel.OPEN  # Opening one more segment merges the result.
    tasks[1, [kernel.KIND, kernel.COUNT, kernel.SIGN]] = kernel.SOLVE, count, 1
    terms = np.empty(((1 << 18) // (keys + len(moduli)) + 1, keys + len(moduli)), np.int64)
    arrays = [rows, tasks, np.zeros((256, 2), np.int64), terms, np.empty(1 << 17, np.int64)]
    state = np.zeros(5, np.int64)
    if ceiling is not None:
        state[kernel.HAS_CEILING], tasks[1, kernel.ROOM] = 1, ceiling
    state[kernel.DEPTH] = 2
    others = [code, np.array(moduli), np.zeros(64 * packing.words, np.int64), state]
    if run_growing(kernel.run, arrays, others, _WHAT) == kernel.OVERFLOW:
        return None
    size = int(state[kernel.END]) * (16 * (keys + len(moduli)) + 4 * len(packing.levels) + 16)
    ensure_memory(size, _WHAT, "try a smaller ideal")
    return arrays[kernel.TERMS][: state[kernel.END]]
