"""Every answer of Frobby's test data. Its answers sort the variables, so all is by name."""

import re
from collections import defaultdict
from functools import reduce
from itertools import compress

import pytest
import sympy

from tests.shared_data import DATA, needs_shared_data
from tropmono import MonomialIdeal, read_ideal
from tropmono.formats import read_ideals

pytestmark = needs_shared_data

ANSWERS = sorted(path for path in (DATA / "ideals" / "suite").glob("*.*") if path.suffix != ".test")
IDEALS = {
    ".minimize": lambda ideal: [ideal],
    ".radical": lambda ideal: [ideal.radical()],
    ".alexdual": lambda ideal: [ideal.alexander_dual()],
    ".irrdecom": MonomialIdeal.irreducible_components,
    ".primdecom": MonomialIdeal.primary_decomposition,
}
MONOMIALS = {
    ".assoprimes": MonomialIdeal.associated_primes,
    ".maxstandard": MonomialIdeal.maximal_standard_monomials,
}


def answers(*suffixes):
    paths = [path for path in ANSWERS if path.suffix in suffixes]
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


def question(path):
    return read_ideal(path.with_suffix(".test"))


def terms(text):
    """Each term of a list or sum as (coefficient, {name: exponent}), with no minimization."""
    for term in re.findall(r"[-\w^*]+", text.replace("_R", "")):
        coefficient, powers = -1 if term[0] == "-" else 1, {}
        for base, exponent in re.findall(r"(\w+)(?:\^(\d+))?", term):
            if base.isdigit():
                coefficient *= int(base)
            else:
                powers[base] = int(exponent or 1)
        if coefficient:
            yield coefficient, powers


def test_no_kind_of_answer_is_left_out():
    assert {path.suffix for path in ANSWERS} == {*IDEALS, *MONOMIALS, ".dim", ".uni", ".multi"}


def by_name(ideal):
    rows = ideal.exponents
    return sorted(sorted(compress(zip(ideal.variables, row, strict=True), row)) for row in rows)


def merged_by_radical(parts):
    """Frobby can list several primary components for one prime, as in t4, t14 and t16."""
    groups = defaultdict(list)
    for part in parts:
        groups[frozenset(name for row in by_name(part) for name, _ in row)].append(part)
    return [reduce(MonomialIdeal.intersection, group) for group in groups.values()]


@answers(*IDEALS)
def test_ideals(path):
    expected = read_ideals(path)
    if path.suffix == ".primdecom":
        expected = merged_by_radical(expected)
    found = IDEALS[path.suffix](question(path))
    assert sorted(map(by_name, found)) == sorted(map(by_name, expected))


@answers(*MONOMIALS)
def test_monomials(path):
    ideal = question(path)
    listed = terms(path.read_text().partition(";")[2].split("monomialIdeal")[-1])
    expected = [tuple(powers.get(name, 0) for name in ideal.variables) for _, powers in listed]
    assert MONOMIALS[path.suffix](ideal).exponents == sorted(expected)


@answers(".dim")
def test_dimension(path):
    assert question(path).dimension() == int(path.read_text())


@answers(".uni", ".multi")
def test_hilbert_numerator(path):
    expected = sympy.Add(
        *(
            coefficient * sympy.Mul(*(sympy.Symbol(name) ** e for name, e in powers.items()))
            for coefficient, powers in terms(path.read_text().partition("p =")[2])
        )
    )
    assert question(path).hilbert_numerator(multigraded=path.suffix == ".multi") == expected
