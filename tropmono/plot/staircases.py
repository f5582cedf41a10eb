"""The staircase between a monomial cone and its complement, and that of an ideal."""

from dataclasses import replace
from functools import partial
from statistics import median_low
from typing import TYPE_CHECKING

from tropmono.arrays.values import INF, Point, is_finite
from tropmono.cones import MonomialCone
from tropmono.errors import InputError
from tropmono.ideals import MonomialIdeal
from tropmono.plot.lettering import (
    component_text,
    coordinate_names,
    coordinates_text,
    monomial_text,
    variable_text,
)
from tropmono.plot.painting import draw_scene
from tropmono.plot.scene import (
    Labels,
    Marks,
    Region,
    Scene,
    require_drawable,
    require_kind,
    scales_for,
)
from tropmono.plot.style import APEX, GENERATOR, GREEN, RED, TRIVIAL
from tropmono.tropical.semiring import MAX
from tropmono.tropical.vector import unit_point

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def cone(
    cone: MonomialCone,
    ax: "Axes | None" = None,
    *,
    labels: Labels = None,
    legend: bool = True,
    ranks: bool = False,
    homogeneous: bool = False,
) -> "Axes":
    """Draw a cone and its complement: for d = 2 in the plane, for d = 3 as a staircase surface.

    The cone and its generators are green, the complement and the apices red, over either semiring.
    The frame stands for infinity, and points on it are hollow. In space the lower of the two cones
    is the solid. The axes of a cone that was made from a frame have the names of its columns.

    Parameters
    ----------
    cone : MonomialCone
        Of dimension 2 or 3.
    ax : matplotlib Axes, optional
        Where to draw; by default on a new figure. For d = 3 they need ``projection="3d"``.
    labels : bool or dict, optional
        By default a few points are labelled and many are not. A truth value decides it for all, and
        a dict gives names to some. Labels never overlap: a note counts those that have no room.
    legend : bool
        Whether to add a legend.
    ranks : bool
        Space the values on each axis evenly, which keeps the combinatorics.
    homogeneous : bool
        Write d + 1 coordinates and, in the plane, add the trivial generators of both cones, as
        Figure 1 of the paper does.

    Examples
    --------
    >>> ax = cone(MonomialCone([(1, -INF), (0, 0)]))
    >>> [text.get_text() for text in ax.texts]
    ['(0, 0)', '(1, −∞)', '(0, ∞)', '(1, 0)']
    """
    require_kind(cone, MonomialCone, "cone")
    return draw_scene(cone_scene(cone, ranks, homogeneous), ax, labels, legend)


def cone_scene(cone: MonomialCone, ranks: bool, homogeneous: bool = False) -> Scene:
    """The complementary pair of a cone of dimension 2 or 3."""
    if cone.dimension not in (2, 3):
        raise InputError(
            f"a cone can be drawn in dimension 2 or 3, and this one has dimension "
            f"{cone.dimension}; plot.incidence_graph works in any dimension"
        )
    require_drawable(len(cone.generators), "generators")
    d, up = cone.dimension, 1 if cone.semiring is MAX else -1
    generators, apices = list(cone.generators), list(cone.dual().generators)
    inside = Region(generators, (up,) * d, GREEN, f"{cone.semiring.value} cone", outlined=True)
    outside = Region(apices, (-up,) * d, RED, f"{cone.semiring.dual.value} cone")
    scene = Scene(
        names=coordinate_names(cone, d),
        scales=scales_for(generators + apices, d, ranks, roomy=homogeneous and d == 2),
        regions=[inside, outside],
        solid=outside if cone.semiring is MAX else inside,
        marks=[Marks(generators, GENERATOR, "generators"), Marks(apices, APEX, "apices")],
    )
    return _homogeneous(scene) if homogeneous else scene


def _homogeneous(scene: Scene) -> Scene:
    marks = [replace(m, text=lambda point: coordinates_text((0, *point))) for m in scene.marks]
    if len(scene.scales) == 2:
        # A trivial generator is the end of an axis direction; any parallel line leads there.
        corners = [point for m in marks for point in m.points]
        x, y = (median_low({p[j] for p in corners if is_finite(p[j])} or {0}) for j in (0, 1))
        ends = [(INF, y), (x, INF), (-INF, y), (x, -INF)]
        marks.append(Marks(ends, TRIVIAL, "trivial generators", _unit_vector_text))
    return replace(scene, marks=marks)


def _unit_vector_text(end: Point) -> str:
    axis = int(is_finite(end[0]))
    return coordinates_text(unit_point(axis + 1, 3, MAX if end[axis] > 0 else MAX.dual))


def ideal(
    ideal: MonomialIdeal,
    ax: "Axes | None" = None,
    *,
    labels: Labels = None,
    legend: bool = True,
    ranks: bool = False,
) -> "Axes":
    """Draw the staircase of an ideal, with its minimal generators and irreducible components.

    A generator lies at its exponents. A component lies at its apex: the exponents of its
    generators, and infinity for a variable that it lacks. A standard monomial is a dot in two
    variables and a unit cube in three.

    Parameters
    ----------
    ideal : MonomialIdeal
        In two or three variables.
    ax, labels, legend, ranks
        As for ``plot.cone``.

    Examples
    --------
    >>> ax = ideal(MonomialIdeal([(2, 1), (0, 3)], variables=["x", "y"]))
    >>> [text.get_text() for text in ax.texts][:2]
    ['$y^{3}$', '$x^{2} y$']
    """
    require_kind(ideal, MonomialIdeal, "ideal")
    return draw_scene(ideal_scene(ideal, ranks), ax, labels, legend)


def ideal_scene(ideal: MonomialIdeal, ranks: bool) -> Scene:
    """The staircase of an ideal in two or three variables."""
    if len(ideal.variables) not in (2, 3):
        raise InputError(
            f"an ideal can be drawn in 2 or 3 variables, and this one has {len(ideal.variables)}; "
            f"plot.incidence_graph(ideal.cone()) works for any number"
        )
    require_drawable(len(ideal.exponents), "generators")
    variables, d = ideal.variables, len(ideal.variables)
    generators: list[Point] = list(ideal.exponents)
    apices = list(ideal.cone().dual().generators)
    outside = Region(apices, (-1,) * d, RED, "outside the ideal")
    return Scene(
        names=[variable_text(name) for name in variables],
        scales=scales_for(generators + apices, d, ranks, from_zero=True),
        regions=[Region(generators, (1,) * d, GREEN, "ideal", outlined=True), outside],
        solid=outside,
        marks=[
            Marks(generators, GENERATOR, "generators", partial(monomial_text, variables=variables)),
            Marks(apices, APEX, "components", partial(component_text, variables=variables)),
        ],
        monomials=True,
    )
