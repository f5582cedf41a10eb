"""TikZ code, as text and as TeX sets it."""

import re
import shutil
import subprocess
import sys
from collections import defaultdict
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from tests.plot.examples import (
    EXAMPLE_9,
    EXAMPLE_24,
    MARKUP,
    PARABOLA,
    STAIRCASE,
    crowded_complex,
    crowded_ideal,
    named_front,
)
from tests.plot.test_continuous import CUBE, notched, switch
from tropmono import (
    InputError,
    LimitError,
    MonomialCone,
    MonomialIdeal,
    Problem,
    explore,
    nondominated_set,
    plot,
)
from tropmono.ideals import resolutions
from tropmono.plot import latex
from tropmono.plot.tex import layers

ALL_ASCII = "".join(map(chr, range(128)))
SPELLED = "".join(c for c in map(chr, range(128, 0x2800)) if not latex.lacking(c))

# Each node writes its picture, its first style and the corners of its box to the log.
PREAMBLE = r"""
\documentclass[12pt]{article}
\usepackage{tikz}
\newcounter{nodes}
\def\corner#1#2{\pgfpointanchor{n#1}{#2}\pgfgetlastxy\x\y\xdef\corners{\corners\space\x\space\y}}
\tikzset{
  every node/.append style={/utils/exec=\stepcounter{nodes}, alias=n\arabic{nodes}},
  every picture/.append style={execute at end picture={
    \ifnum\value{nodes}>0 \foreach \n in {1,...,\arabic{nodes}} {
      \gdef\corners{}\corner\n{south west}\corner\n{north east}\typeout{BOX \thepage\corners}}\fi
    \setcounter{nodes}{0}}}}
\newcommand\page[1]{\shipout\hbox{#1}\stepcounter{page}}
\begin{document}
"""


def text_graph(*texts):
    graph = nx.Graph()
    graph.add_nodes_from(texts, bipartite=0)
    return graph


def batch():
    """Pictures by name. Those with slanted names of axes have "space" in theirs."""
    tiny, huge = Fraction(1, 10**11), 10**14
    segment = Problem([[1, 0], [0, 1]], A_eq=[[1, 1]], b_eq=[1], integer=False)
    pieces = [text[k : k + 40] for text in (ALL_ASCII, SPELLED) for k in range(0, len(text), 40)]
    return {
        "pair": plot.tikz(EXAMPLE_9, homogeneous=True),
        "cone": plot.tikz(-EXAMPLE_24),
        "staircase": plot.tikz(STAIRCASE),
        "crowded cone": plot.tikz(PARABOLA, labels=True),
        "crowded ideal": plot.tikz(crowded_ideal(), labels=True, width=9),
        "complex": plot.tikz(crowded_complex(12), labels=True),
        "covectors": plot.tikz(resolutions.compare_with_hull(STAIRCASE)),
        "graph": plot.tikz(EXAMPLE_24.incidence_graph(far_facet=True)),
        "poset": plot.tikz(explore.face_poset(MonomialCone([(1, 2, 3), (2, 1, 3), (2, 2, 1)]))),
        "tolerance": plot.tikz(nondominated_set(segment, workers=1, eps=0.25)),
        "linear": plot.tikz(nondominated_set(CUBE)),
        "mixed": plot.tikz(nondominated_set(switch(variables=["x", MARKUP]))),
        "mixed in space": plot.tikz(nondominated_set(notched())),
        "markup": plot.tikz(named_front([(1, 2)], MARKUP, "价格 \n\n€"), labels={(1, 2): MARKUP}),
        "variables": plot.tikz(MonomialIdeal([(2, 1), (0, 10**400)], ["a$%", "é_1"])),
        "characters": plot.tikz(text_graph(*pieces, "W" * 5000)),
        "huge": plot.tikz(MonomialCone([(-huge, 3 * tiny), (huge, tiny)]), width=40),
        "far in space": plot.tikz(MonomialCone([(10**6, -40, 3.9), (10**6 + 3, -41, 3)]), width=40),
        "narrow": plot.tikz(MonomialCone([(10**400, 0), (10**400 + 1, -5000)]), width=2),
        "no generator": plot.tikz(MonomialCone([], dimension=3)),
        "unit ideal": plot.tikz(MonomialIdeal([(0, 0)])),
        "no cell": plot.tikz(resolutions.hull_complex(MonomialIdeal([], ["x", "y"]))),
        "no node": plot.tikz(nx.Graph()),
    }


@pytest.fixture(scope="module")
def typeset(tmp_path_factory):
    """For each picture of the batch its code and the boxes of its nodes; and the folder."""
    if not shutil.which("pdflatex") or subprocess.run(["kpsewhich", "tikz.sty"]).returncode:
        pytest.skip("needs pdflatex with TikZ")
    folder, codes = tmp_path_factory.mktemp("tikz"), batch()
    pages = "".join(f"\\page{{{code}}}\n" for code in codes.values())
    (folder / "batch.tex").write_text(f"{PREAMBLE}{pages}\\end{{document}}\n", "utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "batch.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-2000:]
    boxes = defaultdict(list)
    for page, corners in re.findall(r"^BOX (\d+) (.*)", run.stdout, re.M):
        boxes[list(codes)[int(page) - 1]].append(
            list(map(float, corners.replace("pt", "").split()))
        )
    return codes, {name: np.array(rows) for name, rows in boxes.items()}, folder


def test_the_batch_compiles_without_a_missing_character(typeset):
    codes, _, folder = typeset
    log = (folder / "batch.log").read_text("latin-1")
    assert f"({len(codes)} pages" in log.replace("\n", "")
    assert "Missing character" not in log and "Warning" not in log


def test_no_two_texts_overlap_as_tex_sets_them(typeset):
    _, boxes, _ = typeset
    for name, rows in boxes.items():
        sizes = rows[:, 2:] - rows[:, :2]
        markers = np.isclose(sizes[:, 0], sizes[:, 1], atol=0.01) & (sizes[:, 0] < 7)
        texts = rows[~markers & (sizes > 0).all(axis=1)] + np.array([0.9, 0.9, -0.9, -0.9])
        if "space" not in name:
            clashes = [
                (a, b)
                for a, b in combinations(texts.tolist(), 2)
                if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
            ]
            assert clashes == [], name
    assert len(boxes["crowded cone"]) > 120


def test_tex_puts_the_points_where_their_values_say(typeset):
    rows = typeset[1]["crowded cone"]
    sizes = rows[:, 2:] - rows[:, :2]
    centres = (rows[:, :2] + sizes / 2)[np.isclose(*sizes.T, atol=0.01)][:30]
    values = np.array(PARABOLA.generators, float)
    unit = np.ptp(centres[:, 0]) / np.ptp(values[:, 0])
    assert np.abs(centres - unit * values).max() < 0.05


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext (Poppler)")
def test_a_users_text_reaches_the_page_as_text(typeset):
    codes, _, folder = typeset
    page = str(list(codes).index("markup") + 1)
    command = ["pdftotext", "-f", page, "-l", page, "-raw", "batch.pdf", "-"]
    text = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8").stdout
    assert r"5%$x$\input{#}&" in "".join(text.split()) and "[U+4EF7][U+683C]" in text


def drawn(code, style):
    """The coordinates of the nodes in a style."""
    lists = re.findall(rf"\\point in\s+\{{([^}}]*)\}}\s+\\node\[{style}\]", code)
    return [tuple(map(Fraction, x.split(","))) for x in re.findall(r"\((.*?)\)", "".join(lists))]


def test_points_have_their_own_coordinates():
    code = plot.tikz(STAIRCASE)
    assert drawn(code, "generators") == STAIRCASE.exponents
    assert drawn(code, "components") == STAIRCASE.cone().dual().generators
    assert "at (3,2,1) {$x^{3} y^{2} z$};" in code
    assert code.startswith(r"\begin{tikzpicture}") and code.isascii()


def test_a_change_of_scale_is_stated_and_true():
    points = [(5_000_000, Fraction(3, 1000)), (5_000_020, Fraction(-1, 1000))]
    code = plot.tikz(MonomialCone(points))
    origin = int(re.search(r"% x is \(value - (\d+)\)\n", code)[1])
    power = int(re.search(r"% y is value / 10\^(-\d+)\n", code)[1])
    assert [(x + origin, y * Fraction(10) ** power) for x, y in drawn(code, "generators")] == points
    assert "% x is a rank" in plot.tikz(EXAMPLE_9, ranks=True)


def test_labels_and_characters_that_are_left_out_are_reported(caplog):
    code = plot.tikz(PARABOLA, labels=True, width=5)
    missing = 61 - len(re.findall(r"node\[label of", code))
    assert missing and f"{missing} of 61 have no room" in code
    assert (
        f"{missing} of 61 labels have no room" in caplog.text and "code points" not in caplog.text
    )
    plot.tikz(text_graph("ж"))
    assert "u0436' as code points" in caplog.text


def test_a_column_labels_a_front_and_names_its_axes():
    front = nondominated_set([{"boat": "R&D", "cost_1": 1, "v": 4}])
    code = plot.tikz(front, labels="boat", legend=False)
    assert r"{R\&D};" in code and r"{cost\_1 (min)}" in code and "{$v$ (min)}" in code
    assert "legend" not in code


@pytest.mark.parametrize(
    ("thing", "options", "message"),
    [
        ([(1, 2)], {}, "draws a MonomialIdeal"),
        (MonomialCone([(1, 2, 3, 4)]), {}, r"there are 4; plot.tikz\(thing.incidence_graph"),
        (EXAMPLE_9, {"width": "5cm"}, "width must be"),
        (EXAMPLE_9, {"width": float("nan")}, "width must be"),
        (EXAMPLE_9, {"labels": "name"}, "labels must be"),
        (STAIRCASE, {"homogeneous": True}, "picture of a cone"),
        (nx.Graph(), {"ranks": True}, "ranks=True is for"),
    ],
)
def test_bad_arguments(thing, options, message):
    with pytest.raises(InputError, match=message):
        plot.tikz(thing, **options)


def test_more_than_tex_can_hold(monkeypatch):
    monkeypatch.setattr(layers, "_MOST_LOAD", 100)
    with pytest.raises(LimitError, match="memory of TeX"):
        plot.tikz(STAIRCASE)


def test_matplotlib_is_not_needed():
    script = """
import sys
sys.modules["matplotlib"] = sys.modules["plotly"] = None
import tropmono as tm
from tropmono.ideals.resolutions import planar_resolution
I = tm.MonomialIdeal("x*y, z^2")
for thing in (I, I.cone().incidence_graph(), planar_resolution(I), tm.nondominated_set([(1, 2)])):
    print(tm.plot.tikz(thing))
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout.count(r"\end{tikzpicture}") == 4, run.stderr
