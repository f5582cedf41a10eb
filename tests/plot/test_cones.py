"""Complementary pairs in the plane, and staircase surfaces."""

import subprocess
import sys
from fractions import Fraction
from itertools import combinations, product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.plot import artists
from tropmono import INF, MAX, MIN, InputError, LimitError, MonomialCone, plot
from tropmono.plot.style import GREEN, RED

EXAMPLE_9 = MonomialCone([(1, -INF), (0, 0), (-3, 2)])
EXAMPLE_24 = MonomialCone([(3, 0, 0), (0, 3, 3), (1, 2, 2)])
NAMES = {(1, -INF): "f", (0, 0): "g", (-3, 2): "h", (1, 0): "a", (0, 2): "b", (-3, INF): "c"}

entries = st.sampled_from([-INF, -2, 0, Fraction(1, 2), 1, 3])


def test_figure_1():
    ax = EXAMPLE_9.plot(labels=NAMES, homogeneous=True)
    assert artists.points(ax, "generators") == [(-3, 2), (0, 0), (1, -INF)]
    assert artists.points(ax, "apices") == [(-3, INF), (0, 2), (1, 0)]
    labels = {t.get_text(): artists.with_infinities(ax, t.get_position()) for t in ax.texts}
    assert labels["f = (0, 1, −∞)"] == (1, -INF) and labels["c = (0, −3, ∞)"] == (-3, INF)
    assert labels["(−∞, 0, −∞)"] == (INF, 0) and labels["(−∞, −∞, 0)"] == (0, INF)
    assert labels["(∞, 0, ∞)"] == (-INF, 0) and labels["(∞, ∞, 0)"] == (0, -INF)
    ax.figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


@pytest.mark.parametrize(
    ("cone", "path"),
    [
        (EXAMPLE_9, [(1, -INF), (1, 0), (0, 0), (0, 2), (-3, 2), (-3, INF)]),
        (MonomialCone([(0, 0), (-3, 2)]), [(INF, 0), (0, 0), (0, 2), (-3, 2), (-3, INF)]),
    ],
    ids=["Figure 1", "Figure 2"],
)
def test_the_border_is_the_papers(cone, path):
    ax = plot.cone(cone)
    segments = artists.artist(ax, "border").get_segments()
    drawn = {frozenset(artists.with_infinities(ax, end) for end in ends) for ends in segments}
    assert drawn == {frozenset(path[k : k + 2]) for k in range(len(path) - 1)}


def test_points_at_infinity_are_hollow_and_have_a_tick():
    ax = plot.cone(EXAMPLE_9)
    white = (artists.artist(ax, "generators").get_facecolors() == 1).all(axis=1)
    assert white.tolist() == [False, False, True]
    ticks = artists.ticks(ax.yaxis)
    assert (ticks["−∞"], ticks["∞"]) == ax.get_ylim() and "∞" not in artists.ticks(ax.xaxis)


@settings(max_examples=20)
@given(st.lists(st.tuples(entries, entries), max_size=4), st.booleans())
def test_the_areas_are_the_two_cones(generators, mirrored):
    cone = MonomialCone(generators, dimension=2)
    cone = -cone if mirrored else cone
    ax = plot.cone(cone, labels=False, legend=False)
    assert artists.points(ax, "generators") == cone.generators
    assert artists.points(ax, "apices") == cone.dual().generators
    for place in product(*(np.linspace(*ends, 12)[1:-1] + 1e-4 for ends in artists.limits(ax))):
        for side in (cone, cone.dual()):
            assert artists.covers(ax, f"{side.semiring.value} cone", place) == (place in side)
    plt.close(ax.figure)


@pytest.mark.parametrize(
    "cone",
    [
        EXAMPLE_24,
        -EXAMPLE_24,
        MonomialCone([(3, -INF, 0), (0, 3, 3), (1, 2, -INF), (-INF, -INF, 4), (2, 0, 2)]),
    ],
)
def test_the_rendered_surface_shows_the_nearest_face(cone):
    """Every unit square between the two cones appears in the shade of its own axis."""
    ax = plot.cone(cone, labels=False)
    assert artists.points(ax, "generators") == cone.generators
    assert artists.points(ax, "apices") == cone.dual().generators
    assert (artists.towards_the_eye(ax) > 0).all()
    spots, shades = [], []
    for cell in product(*(np.arange(low, high) + 0.5 for low, high in artists.limits(ax))):
        for axis, step in enumerate(np.eye(3)):
            if (cell in cone) != (cell + step in cone):
                spots.append(cell + step / 2)
                shades.append((RED if cone.semiring is MAX else GREEN).shades[axis])
    assert len(spots) > 20
    assert artists.colors_at(ax, spots) == shades


@pytest.mark.parametrize("d", [2, 3])
@pytest.mark.parametrize("semiring", [MAX, MIN])
def test_the_empty_cone_and_the_whole_space(d, semiring):
    ax = plot.cone(MonomialCone([], semiring, d))
    assert artists.points(ax, "apices") == [(-semiring.zero,) * d]
    assert not artists.has(ax, "generators")
    ax = plot.cone(MonomialCone([(semiring.zero,) * d], semiring))
    assert artists.points(ax, "generators") == [(semiring.zero,) * d]
    assert not artists.has(ax, "apices")
    ax.figure.canvas.draw()


def test_values_beyond_floats_are_spaced_evenly_and_labelled_exactly():
    ax = plot.cone(MonomialCone([(0, 10**400 + 1), (1, 10**400), (10**500, Fraction(1, 3))]))
    assert artists.points(ax, "generators") == [(0, 2), (1, 1), (2, 0)]
    assert artists.ticks(ax.yaxis) == {"1/3": 0, "10⁴⁰⁰": 1, "10⁴⁰⁰ + 1": 2, "∞": ax.get_ylim()[1]}
    assert ax.get_xlabel() == "x₁, not to scale" and "(10⁵⁰⁰, 1/3)" in artists.texts(ax)


def test_long_ticks_stay_clear_of_the_solid():
    ax = plot.cone(MonomialCone([(0, 900000, 0), (900000, 0, 900000)]), labels=False)
    labels = ax.get_zticklabels()  # Asking for them after the drawing would move them.
    ax.figure.canvas.draw()
    left = min(
        path.get_extents(ax.transData).x0
        for path in artists.artist(ax, "cut at infinity").get_paths()
    )
    assert all(label.get_window_extent().x1 < left for label in labels)


def test_ranks():
    ax = plot.cone(MonomialCone([(0, 900), (1, 5), (700, 0)]), ranks=True)
    assert artists.points(ax, "generators") == [(0, 2), (1, 1), (2, 0)]
    assert artists.ticks(ax.xaxis)["700"] == 2


def test_many_points_have_no_labels_but_those_that_are_named():
    cone = MonomialCone([(k, 60 - k) for k in range(60)])
    assert artists.texts(plot.cone(cone)) == []
    assert artists.texts(plot.cone(cone, labels={("5", 55): "$p$"})) == ["$p$ = (5, 55)"]
    assert len(plot.cone(cone, labels=True).texts) == 121


def test_given_axes_are_used_and_nothing_else_is_touched():
    figure, (left, right) = plt.subplots(1, 2)
    settings = dict(plt.rcParams)
    right.set_title("mine")
    assert plot.cone(EXAMPLE_9, right, legend=False) is right
    assert right.get_title() == "mine" and right.get_legend() is None and not left.has_data()
    assert plt.get_fignums() == [figure.number] and dict(plt.rcParams) == settings


@pytest.mark.parametrize("ax", [None, "mine"])
def test_the_legend_is_inside_the_figure_and_under_the_axes(ax):
    ax = plot.cone(MonomialCone([(0, 2), (2, 0)]), ax and plt.figure().add_subplot())
    ax.figure.canvas.draw()
    legend = ax.get_legend().get_window_extent()
    assert legend.y0 > -1 and legend.y1 < ax.xaxis.label.get_window_extent().y0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plot.cone(MonomialCone([(1,)])), "has dimension 1"),
        (lambda: plot.cone(MonomialCone([(1, 2, 3, 4)])), "plot.incidence_graph"),
        (lambda: plot.cone([(1, 2)]), "draws a MonomialCone"),
        (lambda: plot.cone(EXAMPLE_9, "axes"), "ax must be"),
        (lambda: plot.cone(EXAMPLE_9, labels=["f"]), "labels must be"),
        (lambda: plot.cone(EXAMPLE_9, labels={(7, 7): "p"}), r"\(7, 7\), which is not in"),
    ],
)
def test_bad_arguments_leave_no_figure(call, message):
    with pytest.raises(InputError, match=message):
        call()
    assert plt.get_fignums() == []


def test_axes_of_the_wrong_dimension():
    with pytest.raises(InputError, match='made with projection="3d"'):
        plot.cone(EXAMPLE_24, plt.figure().add_subplot())
    with pytest.raises(InputError, match="is flat"):
        plot.cone(EXAMPLE_9, plt.figure().add_subplot(projection="3d"))


def test_too_many_points():
    with pytest.raises(LimitError, match="100,001 generators are too many to draw"):
        plot.cone(MonomialCone([(k, -k) for k in range(100_001)]))


def test_without_the_extra_a_call_says_what_to_install():
    script = """
import sys
sys.modules["matplotlib"] = sys.modules["plotly"] = None
import tropmono as tm
cone, steps = tm.MonomialCone([(1, 2, 3)]), list(tm.pareto.steps([(1, 2)]))
for name, subject in dict(
    cone=cone, interactive=cone, incidence_graph=cone, ideal=tm.MonomialIdeal([(1, 2)]),
    front=tm.nondominated_set([(1, 2, 3, 4)]), step=steps[0], steps=steps,
).items():
    try:
        getattr(tm.plot, name)(subject)
    except tm.TropmonoError as error:
        print(error)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout.count("the extra 'plot'") == 7, run.stderr


def test_axes_carry_the_columns_of_a_frame():
    frame = pd.DataFrame({"cost": [1, 3], "mass_kg": [4, 2], "$t$": [0, 5]})
    cone = MonomialCone(frame)
    for ax in (cone.plot(), cone.dual().plot()):
        assert [ax.get_xlabel(), ax.get_ylabel(), ax.get_zlabel()] == list(frame)
    assert plot.interactive(cone).layout.scene.yaxis.title.text == "mass_kg"
    assert "ray cost" in artists.texts(plot.incidence_graph(cone))
    assert r"{mass\_kg}" in plot.tikz(cone)
    assert MonomialCone(pd.DataFrame([(1, 2)])).plot().get_xlabel() == "x₁"
