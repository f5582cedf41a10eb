"""Random ideals, and their properties by brute force from the definitions."""

from itertools import product

from hypothesis import strategies as st

from tropmono import MonomialIdeal

TOP = 3


def names(width):
    return [f"x{j + 1}" for j in range(width)]


def ideals_in(width, top=TOP, most=6):
    exponent = st.one_of(st.just(0), st.integers(1, top), st.integers(1, top))
    rows = st.lists(st.tuples(*[exponent] * width), max_size=most)
    return rows.map(lambda rows: MonomialIdeal(rows, names(width)))


ideals = st.integers(0, 4).flatmap(ideals_in)
pairs = st.integers(0, 3).flatmap(lambda width: st.tuples(ideals_in(width), ideals_in(width)))


def box(ideal, top=TOP):
    """The monomials with exponents up to ``top``, which tell apart ideals generated among them."""
    return list(product(range(top + 1), repeat=len(ideal.variables)))


def holds(ideal, monomial):
    return any(all(a <= b for a, b in zip(g, monomial, strict=True)) for g in ideal.exponents)


def inside(ideal, top=TOP):
    return {monomial for monomial in box(ideal, top) if holds(ideal, monomial)}


def times(a, b):
    return tuple(x + y for x, y in zip(a, b, strict=True))


def scaled(ideal, factor):
    return MonomialIdeal([[factor * e for e in row] for row in ideal.exponents], ideal.variables)
