"""The steps of Algorithm 2."""

from collections.abc import Iterable, Sequence
from itertools import islice
from math import ceil, sqrt
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import shown
from tropmono.errors import InputError, LimitError
from tropmono.pareto import Step
from tropmono.plot import canvas
from tropmono.plot.lettering import coordinates_text, name_text
from tropmono.plot.painting import add_figure_legend, draw_scene, draw_sketch
from tropmono.plot.scales import Scale
from tropmono.plot.scene import Labels, Marks, Region, Scene, require_kind, scales_for, scene_sketch
from tropmono.plot.style import APEX, BLUE, GENERATOR, GREEN, GREY, RED, SETTLED, Marker

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ASKED = Marker("o", BLUE.strong, 2.0, ring=True)
_ANSWER = Marker("*", BLUE.strong, 1.9)
_MOST_PANELS = 36
_LONGEST_TITLE = 30
_PANEL_INCHES = {2: 2.6, 3: 3.0}


def step(
    step: Step,
    ax: "Axes | None" = None,
    *,
    labels: Labels = None,
    legend: bool = True,
    ranks: bool = False,
) -> "Axes":
    """Draw the state after one step of Algorithm 2, for two or three objectives.

    It shows G, the open apices and those in Omega. A ring marks the apex that the oracle was asked
    about, and a star its answer.

    Parameters
    ----------
    step : Step
        One of ``pareto.steps``.
    ax, labels, legend, ranks
        As for ``plot.cone``.
    """
    return draw_scene(_step_scene(step, _shared_scales([step], ranks)), ax, labels, legend)


def steps(
    steps: Iterable[Step],
    axes: "Iterable[Axes] | None" = None,
    *,
    labels: bool = False,
    legend: bool = True,
    ranks: bool = False,
) -> NDArray[np.object_]:
    """Draw up to 36 steps of Algorithm 2 as ``plot.step`` does, side by side on common scales.

    The result is a flat array of the axes used.

    Parameters
    ----------
    steps : iterable of Step
        From ``pareto.steps``.
    axes : matplotlib Axes in a list or array, optional
        At least one for each step; by default those of a new figure.
    labels, legend, ranks
        As for ``plot.cone``.

    Examples
    --------
    >>> from tropmono import pareto
    >>> len(steps(pareto.steps([(0, 0)])))
    3
    """
    run = _as_run(steps)
    scales = _shared_scales(run, ranks)
    panels = _panels(axes, len(run), len(scales))
    scenes = [_step_scene(one, scales) for one in run]
    sketches = [scene_sketch(scene, labels) for scene in scenes]
    for scene, sketch, ax in zip(scenes, sketches, panels, strict=True):
        draw_sketch(scene, sketch, ax, legend=False)
    if legend:
        add_figure_legend(panels[0].figure, [key for sketch in sketches for key in sketch.keys])
    return np.array(panels, object)


def _as_run(steps: Iterable[Step]) -> list[Step]:
    if not isinstance(steps, Iterable):
        raise InputError(f"plot.steps draws a sequence of steps, not {shown(steps)}")
    run = list(islice(steps, _MOST_PANELS + 1))
    if not run:
        raise InputError("there is no step to draw; an iterator of steps can be used only once")
    if len(run) > _MOST_PANELS:
        raise LimitError(f"more than {_MOST_PANELS} steps do not fit in a figure; pass a slice")
    return run


def _shared_scales(run: Sequence[Step], ranks: bool) -> list[Scale]:
    for one in run:
        require_kind(one, Step, "step")
        if len(one.apex) not in (2, 3):
            raise InputError(f"steps can be drawn for 2 or 3 objectives, not {len(one.apex)}")
        if len(one.apex) != len(run[0].apex):
            raise InputError("the steps differ in their number of objectives")
    points = [point for one in run for point in (one.apex, *one.G, *one.A)]
    return scales_for(points, len(run[0].apex), ranks)


def _panels(axes: Any, count: int, dimension: int) -> list[Any]:
    if axes is None:
        columns = count if count <= 3 else ceil(sqrt(count))
        inches = _PANEL_INCHES[dimension]
        size = (max(2, columns) * inches, ceil(count / columns) * inches * 0.95 + 0.7)
        return canvas.new_axes(dimension, size, count, columns)
    given = list(np.ravel(axes))
    if len(given) < count:
        raise InputError(f"{count} steps need as many axes, and there are {len(given)}")
    return [canvas.axes_for(ax, dimension) for ax in given[:count]]


def _step_scene(step: Step, scales: Sequence[Scale]) -> Scene:
    d, settled = len(scales), set(step.Omega)
    G, Omega, unsettled = list(step.G), list(step.Omega), [a for a in step.A if a not in settled]
    answers = [] if step.answer is None else [step.answer]
    answer = "none" if step.answer is None else coordinates_text(step.answer)
    asked = f"{step.number}:  {coordinates_text(step.apex)}"
    space = " " if len(asked + answer) <= _LONGEST_TITLE else "\n"
    return Scene(
        names=[name_text(name) for name in step._labels or (f"z{j + 1}" for j in range(d))],
        scales=scales,
        regions=[
            Region(unsettled, (-1,) * d, RED, "still to search"),
            Region(Omega, (-1,) * d, GREY, "known to be empty"),
            Region(G, (1,) * d, GREEN, "dominated", outlined=True),
        ],
        solid=Region(list(step.A), (-1,) * d, RED, "not dominated"),
        marks=[
            Marks(G, GENERATOR, "G"),
            Marks(unsettled, APEX, "A ∖ Ω"),
            Marks(Omega, SETTLED, "Ω"),
            Marks([step.apex], _ASKED, "apex asked", None),
            Marks(answers, _ANSWER, "answer", None),
        ],
        arrow=None if step.answer is None else (step.apex, step.answer),
        one_unit=False,
        title=f"{asked}{space}→ {answer}",
    )
