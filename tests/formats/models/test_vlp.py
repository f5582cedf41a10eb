import random
from contextlib import suppress
from fractions import Fraction
from io import StringIO

import pytest

import tropmono as tm

BODY = """a 1 1 2
a 1 2 1
a 2 1 1
a 2 2 3
o 1 1 1
o 2 2 1
i 1 l 4
i 2 l 3
j 1 l 0
j 2 l 0
"""
DIET = f"c two foods\np vlp min 2 2 4 2 2\n{BODY}e\n"


def read(text, **options):
    return tm.read_problem(StringIO(text), **options)


def with_cone(word, vectors, sense="min", more=""):
    lines = [f"k {i} {j} {x}\n" for j, v in enumerate(vectors, 1) for i, x in enumerate(v, 1) if x]
    sizes = f"p vlp {sense} 2 2 4 2 2 {word} {len(vectors)} {len(lines)}\n"
    body = (
        BODY if sense == "min" else BODY.replace("o 1 1 ", "o 1 1 -").replace("o 2 2 ", "o 2 2 -")
    )
    return read(f"{sizes}{body}{''.join(lines)}{more}e")


def test_a_file_gives_its_front():
    front = tm.nondominated_set(read(DIET))
    assert front.points == [(0, 4), (Fraction(9, 5), Fraction(2, 5)), (3, 0)]
    assert (front.names, front.variables, front.ordering) == (("f1", "f2"), ("x1", "x2"), None)


def test_every_kind_of_bound_and_the_defaults():
    bounds = ["f", "l -1", "u -2", "d 1 2.5", "s 7", "d -1e30 1e30"]
    lines = [f"{key} {i} {text}\n" for key in "ij" for i, text in enumerate(bounds, 1)]
    problem = read(f"p vlp max 7 7 1 1 0\na 7 1 1\n{''.join(lines)}e")
    free = (-tm.INF, tm.INF)
    ends = [free, (-1, tm.INF), (-tm.INF, -2), (1, Fraction(5, 2)), (7, 7), free]
    assert [(x.lower, x.upper) for x in problem.variables] == [*ends, (0, 0)]
    assert [(row.lower, row.upper) for row in problem.constraints] == ends
    assert problem.senses == ("max",) and not any(x.integer for x in problem.variables)


@pytest.mark.parametrize(
    "text",
    [
        DIET.upper(),
        DIET.replace(" ", " \t").replace("\n", " \r\n\r\n"),
        "# a title\n" + DIET + "c the end\n",
        DIET.replace("2 2 4 2 2", "2 2 0 2 0"),
        DIET.replace("2 2 4 2 2", f"{10**17} 2 4 2 2"),
        DIET.replace("i 1 l 4", "i 1 l 4\ni 1 l 4.0"),
    ],
)
def test_other_spellings(text):
    assert read(text) == read(DIET)


def test_long_decimals_are_read_as_in_other_models():
    text = DIET.replace("o 1 1 1", "o 1 1 0.333333333333333")
    assert read(text).evaluate([1, 0])[0] == Fraction(1, 3)
    assert read(text, literal=True).evaluate([1, 0])[0] == Fraction("0.333333333333333")


@pytest.mark.parametrize(("sense", "sign"), [("min", 1), ("max", -1)])
def test_a_cone_becomes_the_ordering(sense, sign):
    primal = with_cone("cone", [(0, 1), (2, -1), (1, 1)], sense, "k 1 0 1\nk 2 0 1\n")
    dual = with_cone("dualcone", [(1, 0), (1, 2)], sense)
    assert primal.ordering == dual.ordering == ((1, 0), (1, 2))
    points = [(0, 4), (Fraction(9, 5), Fraction(2, 5))]
    assert tm.nondominated_set(primal).points == sorted((sign * x, sign * y) for x, y in points)


@pytest.mark.parametrize("word", ["cone", "dualcone"])
@pytest.mark.parametrize(
    "vectors", [[], [(1, 1)], [(1, 0), (-1, 0), (0, 1)], [(1, 0), (0, 1), (-1, -1)]]
)
def test_a_cone_that_is_flat_or_holds_a_line_is_refused(word, vectors):
    with pytest.raises(tm.InputError, match=r"cone|ordering"):
        tm.nondominated_set(with_cone(word, vectors))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("min 2 2 4", "min 2 2 5", "line 2: it declares 5 lines a, but there are 4"),
        ("4 2 2\n", "4 2 1\n", "1 lines o, but there are 2"),
        ("4 2 2\n", "4 2\n", "line 2: expected p vlp"),
        ("min 2 2", f"min 2 {10**12}", "too short"),
        ("4 2 2\n", f"4 {10**12} 2\n", "limit of 1,000"),
        ("a 2 2 3", "a 3 2 3", "line 6: .* from 1 to 2, not '3'"),
        ("a 2 2 3", "a 2 0 3", "not '0'"),
        ("a 2 2 3", "a 2 1 3", "'a 2 1' is given twice"),
        ("a 2 2 3", "a 2 2 3,5", "line 6"),
        ("a 2 2 3", "a 2 2 inf", "finite"),
        ("a 2 2 3", "k 2 2 3", "needs cone"),
        ("j 2 l 0", "j 1 u 0", "'j 1' is given twice"),
        ("j 2 l 0", "j 2 d 0", "line 12: .* d LOW HIGH"),
        ("j 2 l 0", "j 2 l 1e20", "wrong side"),
        ("\ne\n", "\n", "cut off"),
        ("\ne\n", "\ne\n" + DIET, "line 15: text follows"),
    ],
)
def test_a_refusal_names_the_cause(old, new, message):
    with pytest.raises((tm.InputError, tm.LimitError), match=message):
        read(DIET.replace(old, new))


def test_any_word_gives_a_problem_or_our_error():
    generator, accepted = random.Random(0), 0
    words = DIET.replace("4 2 2\n", "4 2 2 cone 2 2\nk 1 1 1\nk 2 2 1\n").split(" ")
    others = ["", "0", "1", "-1", "\n", "e", "f", "nan", "1e9999", "9" * 5000, "²", "1/2"]
    for _ in range(500):
        changed = words.copy()
        changed[generator.randrange(len(words))] = generator.choice(others)
        with suppress(tm.TropmonoError):
            accepted += bool(repr(read(" ".join(changed))))
    assert 0 < accepted < 500
