"""Matplotlib's figures and axes, and the frame of a scene on them.

Matplotlib has no depth buffer. A solid is therefore shown in parallel projection from the octant
that it faces, where none of its faces, edges and corners hides another.
"""

import math
import textwrap
from functools import partial
from typing import Any, Final

from tropmono._runtime.extras import require
from tropmono._runtime.messages import shown
from tropmono.errors import InputError
from tropmono.plot.lettering import mathtext_of
from tropmono.plot.scales import Scale
from tropmono.plot.scene import Scene
from tropmono.plot.style import AZIMUTH, ELEVATION, FONT_SIZE, GREY, PANE

# With these options a text is shown as it is, whatever it holds and whatever rcParams say.
VERBATIM: Final = {"parse_math": False, "usetex": False}
# The characters on one line of an axis's name, in the plane and in space.
_NAME_LINE = {2: 44, 3: 26}
_SMALL_INCHES = 3.5
_TRUETYPE = {"pdf.fonttype": 42, "ps.fonttype": 42}


def matplotlib(module: str) -> Any:
    """A module of Matplotlib, or an error that says what to install."""
    return require(f"matplotlib.{module}", "plot")


def spelled(text: str) -> tuple[str, dict[str, Any]]:
    """The string that Matplotlib gets for a text, and the options that go with it."""
    mathtext = mathtext_of(text)
    return mathtext or str(text), VERBATIM | {"parse_math": mathtext is not None}


def wrapped(text: str, width: int) -> str:
    """A text that is longer than ``width``, on lines of about equal length."""
    if len(text) <= width:
        return text
    even = len(text) // math.ceil(len(text) / width) + 4
    return textwrap.fill(text, min(width, even), break_long_words=False)


def new_axes(
    dimension: int, size: tuple[float, float], count: int = 1, columns: int = 1
) -> list[Any]:
    """The axes of a new figure, row by row; its size is in inches."""
    figure = matplotlib("pyplot").figure(figsize=size, layout="constrained")
    _embed_truetype(figure)
    figure.get_layout_engine().set(w_pad=0.1, h_pad=0.08)
    grid = figure.add_gridspec(math.ceil(count / columns), columns)
    projection = "3d" if dimension == 3 else None
    return [figure.add_subplot(grid[k], projection=projection) for k in range(count)]


def axes_for(
    ax: Any, dimension: int, size: tuple[float, float] | None = None, zoom: float = 1
) -> Any:
    """The given axes if they have this dimension, 2 or 3; for None, those of a new figure."""
    if ax is None:
        width, height = size or ((5.8, 5.6) if dimension == 3 else (5.6, 4.8))
        return new_axes(dimension, (zoom * width, zoom * height))[0]
    if not isinstance(ax, matplotlib("axes").Axes):
        raise InputError(f"ax must be one Matplotlib Axes or None, not {shown(ax)}")
    if dimension == 3 and ax.name != "3d":
        raise InputError('this picture needs axes made with projection="3d"')
    if dimension == 2 and ax.name == "3d":
        raise InputError('this picture is flat: it needs axes made without projection="3d"')
    _embed_truetype(ax.figure.figure)
    return ax


def _embed_truetype(figure: Any) -> None:
    """Make ``savefig`` of this one figure embed TrueType fonts, since journals refuse Type 3.

    Matplotlib reads the kind of font from its global settings while it saves, and a figure has no
    option for it. A ``partial`` of a module's function survives pickling and copying.
    """
    if "savefig" not in vars(figure):
        figure.savefig = partial(_savefig, figure)


def _savefig(figure: Any, fname: Any, **options: Any) -> None:
    # PdfPages writes its fonts later, when it is closed, and they must match the text of all pages.
    pages = hasattr(fname, "get_pagecount")
    with require("matplotlib", "plot").rc_context({} if pages else _TRUETYPE):
        type(figure).savefig(figure, fname, **options)


def set_frame(ax: Any, scene: Scene) -> None:
    """Give each axis its range, its name and its ticks, and the picture its title."""
    for letter, name, scale in zip("xyz", scene.axis_names(), scene.scales, strict=False):
        axis = getattr(ax, f"{letter}axis")
        ticks = scale.ticks(_room_for_ticks(ax, letter, scale))
        places, texts = [place for place, _ in ticks], [str(text) for _, text in ticks]
        axis.set_ticks(places, texts, fontsize=FONT_SIZE, **VERBATIM)
        upright = {"rotation": 0, "ha": "right"} if letter == "y" and len(name) < 4 else {}
        text, options = spelled(name)
        if not options["parse_math"]:
            text = wrapped(text, _NAME_LINE[len(scene.scales)])
        options |= {} if ax.name == "3d" else upright
        axis.set_label_text(text, fontsize=FONT_SIZE + 2, **options)
    set_title(ax, scene.title)
    (_frame_plane if len(scene.scales) == 2 else _frame_space)(ax, scene)


def _room_for_ticks(ax: Any, letter: str, scale: Scale) -> int:
    """How many tick labels fit along an axis."""
    width, height = ax.bbox.size * 72 / ax.figure.dpi / FONT_SIZE
    share = 0.5 if ax.name == "3d" else 1
    if letter == ("z" if ax.name == "3d" else "y"):
        return int(share * height / 2)
    longest = max((len(text) for _, text in scale.finite_ticks), default=1)
    return int(share * width / (0.6 * longest + 1.2))


def set_title(ax: Any, title: str) -> None:
    """Set a title, if there is one; otherwise the user's own stays."""
    if title:
        ax.set_title(str(title), fontsize=FONT_SIZE + 1, pad=10, **VERBATIM)


def _frame_plane(ax: Any, scene: Scene) -> None:
    horizontal, vertical = scene.scales
    ax.set(xlim=(horizontal.low, horizontal.high), ylim=(vertical.low, vertical.high))
    if scene.proportions():
        ax.set_aspect("equal")
    for spine in ax.spines.values():  # Dashed as in the paper, since the frame lies at infinity.
        spine.set(color=GREY.strong, linestyle=(0, (4, 3)), linewidth=0.7)
    ax.tick_params(color=GREY.strong)


def _frame_space(ax: Any, scene: Scene) -> None:
    ax.computed_zorder = False
    ax.set_proj_type("ortho")
    ax.view_init(ELEVATION, AZIMUTH)
    ax.mouse_init(rotate_btn=[])
    ax.grid(False)
    # Matplotlib's layout leaves no room for the names of axes in space, so the box has to.
    lines = max(axis.get_label_text().count("\n") for axis in (ax.xaxis, ax.yaxis, ax.zaxis))
    zoom = 0.92 - 0.022 * max(0, _longest_tick(ax.zaxis) - 4) - 0.07 * lines
    ax.set_box_aspect(scene.proportions() or (1, 1, 1), zoom=max(0.5, zoom))
    pad = -3 if ax.bbox.width < _SMALL_INCHES * ax.figure.dpi else 0
    axes = zip("xyz", scene.axis_names(), scene.scales, scene.solid.signs, strict=True)
    for letter, name, scale, sign in axes:
        # Each axis runs from the inside of the solid towards the viewer.
        getattr(ax, f"set_{letter}lim")(scale.end(sign), scale.end(-sign))
        axis = getattr(ax, f"{letter}axis")
        axis.set_pane_color(PANE)
        axis.pane.set_edgecolor(GREY.shades[0])
        axis.line.set(color=GREY.strong, linewidth=0.7)
        axis.set_rotate_label(len(name) > 4)
        # Tick labels are centred, so long ones on the upright axis would reach behind the solid.
        shift = 2.2 * max(0, _longest_tick(axis) - 2) if letter == "z" else 0
        axis.set_tick_params(pad=pad + shift, color=GREY.strong)
        axis.labelpad = 2 * pad + 1.3 * shift + 2 * _longest_tick(axis) - 2
        axis.labelpad += 6 * axis.get_label_text().count("\n")


def _longest_tick(axis: Any) -> int:
    return max((len(label.get_text()) for label in axis.get_ticklabels()), default=0)
