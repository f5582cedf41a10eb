"""What is written reads back, here and in the program that it is meant for."""

import csv
import json
import random
import shutil
import subprocess

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formats.support import as_file, ideals
from tropmono import InputError, MonomialIdeal
from tropmono.arrays.lines import Line, lines
from tropmono.arrays.rows import as_rows
from tropmono.formats import format_ideal, read_ideal, read_ideals, write_ideal
from tropmono.formats.writing import Content, writer

FROBBY = ["m2", "singular", "cocoa4", "4ti2", "monos", "newmonos"]
HOSTILE = ["=1+1", '"];run "ls', r"\input{x}", "a b", "@x", "7", "inf", "id", "'q", "#"]
EXAMPLES = [
    MonomialIdeal("x^2*y, y^3*z, z^2"),
    MonomialIdeal("0", "b, a"),
    MonomialIdeal("1", "a"),
    MonomialIdeal([()], []),
    MonomialIdeal([], []),
]
AWKWARD = [
    MonomialIdeal([(1, 0, 2), (0, 3, 1)], names)
    for names in (
        ["R", "I", "p"],
        ["x(1)", "x[2]", "x_{3}"],
        ["x_(1,2)", "x_(2,1)", "α"],
        ["x", "x_1", "y"],
        ["pi", "size", "ring"],
        HOSTILE[:3],
    )
] + [MonomialIdeal([(70_000,) * 12])]


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def run(command, text):
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout


def exactly(found):
    return [(ideal.variables, ideal.exponents) for ideal in found]


@pytest.mark.parametrize("format", [*FROBBY, "json", "text"])
@settings(max_examples=40)
@given(ideal=ideals())
def test_ideals_and_components_read_back(format, ideal):
    assert exactly(read_ideals(as_file(format_ideal(ideal, format)))) == exactly([ideal])
    components = ideal.irreducible_components()
    for several in (components, list(components)):
        assert exactly(read_ideals(as_file(format_ideal(several, format)))) == exactly(components)


@given(ideals(names=["x", "y", *HOSTILE], least=1))
def test_csv_and_json_keep_any_name(ideal):
    for format in ("csv", "json"):
        assert exactly([read_ideal(as_file(format_ideal(ideal, format)))]) == exactly([ideal])


def test_names_stay_text():
    ideal = MonomialIdeal([(1,) * len(HOSTILE)], HOSTILE)
    header = next(csv.reader(format_ideal(ideal, "csv").splitlines()))
    assert [cell for cell in header if cell[0] in "=+-@"] == []
    assert json.loads(format_ideal(ideal, "json"))["variables"] == HOSTILE
    assert r"\input" not in format_ideal(ideal, "latex")


@pytest.mark.parametrize("format", [*FROBBY, "text"])
def test_names_that_a_format_cannot_hold_are_replaced(format, caplog):
    written = format_ideal(MonomialIdeal([(1, 2)], ["y", HOSTILE[1]]), format)
    assert exactly(read_ideals(as_file(written))) == [(("y", "x2"), [(1, 2)])]
    assert "as x2" in caplog.text


@pytest.mark.parametrize(
    ("names", "written"),
    [
        (["x3", "x1", "res"], "x3, x1, x4"),
        (["ideal", "x1_0", "x4"], "x5, x1_0, x4"),
        (["y(1)", "y_1", "z"], "x1, y_1, z"),
        (["y", "y_1", "z(2)"], "x1, y_1, z_2"),
    ],
)
def test_only_the_offending_name_is_replaced_and_by_none_in_use(names, written):
    assert format_ideal(MonomialIdeal([(1, 2, 3)], names), "m2").startswith(f"R = QQ[{written}];")


@pytest.mark.parametrize("format", [*FROBBY, "json", "text", "csv"])
@settings(max_examples=40)
@given(data=st.data())
def test_all_that_is_written_comes_back_through_a_pipe(format, data):
    pool = data.draw(
        st.sampled_from(["x1 x2 x3 x4", "p c min max", "x2 y3 ab e", "vars ring N end"])
    )
    names = pool.split()[: data.draw(st.integers(1, 4))]
    row = st.lists(st.integers(0, 5), min_size=len(names), max_size=len(names))
    ideal = MonomialIdeal(data.draw(st.lists(row | row.map(sorted), max_size=4)), names)
    lists = [ideal.irreducible_components(), [ideal, ideal.radical()]] if format != "csv" else []
    for thing in (ideal, *lists):
        found = read_ideals(as_file(format_ideal(thing, format)))
        expected = [thing] if thing is ideal else thing
        assert [J.exponents for J in found] == [J.exponents for J in expected]


def test_latex():
    assert format_ideal(MonomialIdeal("x1^12*alpha, x1^13"), "latex") == (
        "\\left\\langle \\alpha x_{1}^{12}, x_{1}^{13} \\right\\rangle\n"
    )


@pytest.mark.parametrize(
    ("height", "width", "values"), [(3000, 100, 2), (900, 5, 4), (200, 2, 10**6)]
)
def test_many_rows_are_written_as_one_by_one(height, width, values):
    array = np.random.default_rng(0).integers(0, values, (height, width))
    array[random.Random(0).sample(range(height), 5)] = 0
    form = Line(lambda j, e: f"{j}^{e}" if e else "", "<", "*", ">\n", "1")
    expected = [
        f"<{'*'.join(f'{j}^{e}' for j, e in enumerate(row) if e) or 1}>" for row in array.tolist()
    ]
    assert "".join(lines(as_rows(array), form)).splitlines() == expected


@pytest.mark.parametrize("format", [*FROBBY, "json", "text", "csv"])
@pytest.mark.parametrize("ring", [{"weights": [3, 1, 2]}, {"characteristic": 3}])
def test_the_ring_is_kept_or_the_format_is_refused(format, ring):
    ideal = MonomialIdeal(EXAMPLES[0], **ring)
    assert format_ideal(ideal, "latex") == format_ideal(EXAMPLES[0], "latex")
    for thing in (ideal, ideal.irreducible_components(), [ideal, ideal.radical()]):
        if format in ("m2", "singular", "cocoa4", "json", "text"):
            found = read_ideals(as_file(format_ideal(thing, format)))
            kept = {(J.weights, J.characteristic) for J in found}
            assert kept == {(ideal.weights, ideal.characteristic)}
        else:
            with pytest.raises(InputError, match=f"--{next(iter(ring))}.*m2, singular, cocoa4"):
                format_ideal(thing, format)


def test_the_suffix_tells_the_format(tmp_path):
    write_ideal(EXAMPLES[0], tmp_path / "ideal.sing.gz")
    assert read_ideal(tmp_path / "ideal.sing.gz", format="singular") == EXAMPLES[0]
    with pytest.raises(InputError, match="tells no format"):
        write_ideal(EXAMPLES[0], tmp_path / "ideal")
    with pytest.raises(InputError, match="CSV holds one ideal"):
        write_ideal(EXAMPLES, tmp_path / "ideals.csv")
    assert [path.name for path in tmp_path.iterdir()] == ["ideal.sing.gz"]


@needs("frobby")
@pytest.mark.parametrize("format", FROBBY)
def test_frobby_reads_what_is_written(format):
    components = [ideal.irreducible_components() for ideal in EXAMPLES]
    for thing in [*EXAMPLES, *components, EXAMPLES]:
        echoed = run(["frobby", "transform", "-iformat", format], format_ideal(thing, format))
        expected = [thing] if isinstance(thing, MonomialIdeal) else thing
        assert exactly(read_ideals(as_file(echoed))) == exactly(expected)


def expected_rows(ideal):
    """The exponents that the scripts below print, one ideal a line."""
    return sorted(map(list, ideal.exponents))


@needs("M2")
def test_macaulay2_loads_what_is_written(tmp_path):
    found = [ideal for ideal in EXAMPLES + AWKWARD if ideal.variables]
    forget = "".join(f"{name} = symbol {name};\n" for name in "RIpxyz")
    script = "".join(
        f"{format_ideal(ideal, 'm2')}print toString flatten apply(I_*, exponents);\n{forget}"
        for ideal in found
    )
    script += format_ideal(found[0].irreducible_components(), "m2") + "print {{numgens I}}\n"
    script += (
        "".join(writer("m2")(Content(("t",))).polynomial([(1, 0), (-3, 2)], ""))
        + "print {{sub(p, t => 2)}}"
    )
    (tmp_path / "script.m2").write_text(script)
    output = run(["M2", "--script", tmp_path / "script.m2"], "")
    *rows, last, value = map(json.loads, output.replace("{", "[").replace("}", "]").splitlines())
    assert list(map(sorted, rows)) == list(map(expected_rows, found))
    assert (last, value) == ([[3]], [[-11]])


@needs("M2")
def test_macaulay2_agrees_in_graded_rings_and_its_output_reads_back(tmp_path):
    draw, script, found = random.Random(1), "", []
    for names in ["a..d", "x_1..y_2", "z_(1,1)..z_(2,2)", "u, v1, v2, w"] * 3:
        rows = [draw.choices(range(4), k=4) for _ in range(draw.randint(1, 5))]
        weights, p = draw.choices(range(1, 5), k=4), draw.choice([0, 2, 101])
        found.append(MonomialIdeal(rows, names, weights, characteristic=p))
        script += format_ideal(found[-1], "m2") + (
            'print("R = " | toExternalString R | "; I = " | toExternalString I);\n'
            "print toString irreducibleDecomposition I;\n"
            "print toString {degree I, apply(20, k -> hilbertFunction(k, I)), "
            "sort apply(listForm poincare I, m -> {m#0#0, m#1}), "
            "sort apply(pairs betti res I, m -> {m#0#0, m#0#2, m#1})};\n"
        )
    (tmp_path / "script.m2").write_text(script)
    output = run(["M2", "--script", tmp_path / "script.m2"], "").splitlines()
    for k, ideal in enumerate(found):
        external, components, numbers = output[3 * k : 3 * k + 3]
        assert repr(MonomialIdeal(external)) == repr(ideal)
        listed = read_ideals(as_file(components), variables=ideal.variables)
        assert set(map(str, listed)) == set(map(str, ideal.irreducible_components()))
        assert json.loads(numbers.replace("{", "[").replace("}", "]")) == [
            ideal.degree(),
            [ideal.hilbert_function(degree) for degree in range(20)],
            list(map(list, ideal.hilbert_terms().items())),
            [[*place, number] for place, number in ideal.betti_table(quotient=True).items()],
        ]


@needs("Singular")
def test_singular_loads_a_graded_ring_and_its_output_reads_back():
    ideal = MonomialIdeal(EXAMPLES[0], weights=[3, 1, 2], characteristic=7)
    script = format_ideal(ideal, "singular") + "deg(I[1]); R; I; quit;"
    degree, printed = run(["Singular", "-q"], script).split("\n", 1)
    found = MonomialIdeal(printed)
    assert (degree, MonomialIdeal(found, weights=ideal.weights)) == ("7", ideal)


@needs("Singular")
@pytest.mark.parametrize(
    "ideal", [EXAMPLES[0], EXAMPLES[2], *AWKWARD], ids=lambda i: i.variables[0]
)
def test_singular_loads_what_is_written(ideal):
    name = "I1" if "I" in ideal.variables else "I"
    loop = f"for (int k = 1; k <= size({name}); k++) {{ leadexp({name}[k]); }} quit;"
    output = run(["Singular", "-q"], format_ideal(ideal, "singular") + loop)
    rows = [json.loads(f"[{line}]") for line in output.splitlines() if not line.startswith("//")]
    assert sorted(rows) == expected_rows(ideal)
