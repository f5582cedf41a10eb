"""The colours and markers that all pictures share."""

from colorsys import hls_to_rgb
from typing import NamedTuple


class Hue(NamedTuple):
    """A strong colour for points, a pale one for areas, and a shade for the faces of each axis."""

    strong: str
    pale: str
    shades: tuple[str, str, str]


class Marker(NamedTuple):
    """A shape, by its Matplotlib code, and a colour. A ``ring`` lets another marker show."""

    shape: str
    color: str
    size: float = 1.0
    ring: bool = False


# The paper's green and red, moved to a bluish green and a vermilion, and always paired with
# different shapes, so that they stay apart in grey and for colour-blind readers.
GREEN = Hue("#00835f", "#d3eee2", ("#7dc4a8", "#aadbc6", "#dcf2e8"))
RED = Hue("#d1500a", "#fce5d6", ("#eba57c", "#f6c7a8", "#fde9db"))
GREY = Hue("#6b7280", "#eceef1", ("#d5d9df", "#e4e7eb", "#f4f5f7"))
BLUE = Hue("#1f63b5", "#c6dcf5", ("#8fb6e4", "#b3cff0", "#dbe9f9"))
INK = "#20242a"
_OTHERS = ("#c99700", "#8e44ad", "#17a8c4", "#d6408b", "#7a4a21", "#86b300", "#1a1a70", "#555555")
_SERIES = (GREEN.strong, RED.strong, BLUE.strong, *_OTHERS)

GENERATOR = Marker("o", GREEN.strong)
APEX = Marker("s", RED.strong, 0.9)
SETTLED = Marker("s", GREY.strong, 0.9)
TRIVIAL = Marker("D", INK, 0.75)

WHITE, PANE, FAINT = "#ffffff", "#fafbfc", "#a8aeb8"

FONT_SIZE, SMALL_FONT_SIZE = 9, 7
LEADER_WIDTH = 0.5
# The opacity of the white behind a label on a solid, which lets its edges be guessed.
SHEER = 0.88
# In degrees, and off the diagonal, on which the corners of a symmetric staircase would line up.
ELEVATION, AZIMUTH = 27, 38


def nth_color(k: int) -> str:
    """Colours for any number of kinds. After the first few, the hue turns by the golden angle."""
    if k < len(_SERIES):
        return _SERIES[k]
    return "#" + bytes(int(255 * x) for x in hls_to_rgb(0.382 * k, 0.3 + k % 3 / 10, 0.6)).hex()


def tint(color: str, white: float) -> str:
    """A colour mixed with a share of white."""
    return "#" + bytes(round(x + white * (255 - x)) for x in bytes.fromhex(color[1:])).hex()


def marker_diameter(count: int) -> float:
    """The size of a marker in points, smaller the more of them there are."""
    return max(0.4, min(7.0, 38 / max(count, 1) ** 0.45))


def line_width(count: int) -> float:
    """The width of an edge in points, thinner the more corners there are."""
    return max(0.08, min(1.0, 6 / max(count, 1) ** 0.5))
