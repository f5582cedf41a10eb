"""The text of a tikzpicture: its styles, its colours and its commented parts."""

import re
import textwrap
from collections.abc import Iterable

from tropmono.plot.geometry import Place
from tropmono.plot.latex import lacking
from tropmono.plot.lettering import latex_of
from tropmono.plot.style import BLUE, FAINT, GREEN, GREY, INK, PANE, RED, WHITE
from tropmono.plot.tex.paper import decimal

_LINE_LENGTH = 96
_COLOR_NAMES = {INK: "tmink", PANE: "tmpane", FAINT: "tmfaint"} | {
    color: f"tm{name}{tone}"
    for name, hue in {"green": GREEN, "red": RED, "grey": GREY, "blue": BLUE}.items()
    for tone, color in zip(("", "pale", *"123"), (hue.strong, hue.pale, *hue.shades), strict=True)
}
_VERTICAL: dict[float, str] = {1: "above", 0: "", -1: "below"}
_HORIZONTAL: dict[float, str] = {1: "right", 0: "", -1: "left"}


class Source:
    """A tikzpicture as it grows. It defines only the styles and colours that it uses."""

    def __init__(self) -> None:
        self._styles: dict[str, str] = {}
        self._colors: dict[str, str] = {}
        self._body: list[str] = []
        self.comments: list[str] = []
        self.lacking: set[str] = set()

    def style(self, name: str, *options: str) -> str:
        """Define a style, and return the name by which TikZ knows it."""
        key = " ".join(re.findall("[A-Za-z0-9]+", name))
        self._styles.setdefault(key, ", ".join(filter(None, options)))
        return key

    def color(self, code: str) -> str:
        """Define a colour, and return its name."""
        name = _COLOR_NAMES.get(code, f"tm{code[1:]}")
        return "white" if code == WHITE else self._colors.setdefault(code, name)

    def text(self, text: str) -> str:
        """The content of a node."""
        self.lacking |= lacking(text)
        return f"{{{latex_of(text)}}}"

    def part(self, comment: str) -> None:
        """Begin a part."""
        self._body += ["", f"% {comment}"]

    def line(self, line: str) -> None:
        """Add a line as it is."""
        self._body.append(line)

    def wrapped(self, words: Iterable[str]) -> None:
        """Add a command, broken into lines between the words."""
        lines: list[str] = []
        for word in words:
            if lines and len(lines[-1]) + 1 + len(word) <= _LINE_LENGTH:
                lines[-1] += f" {word}"
            else:
                lines.append("  " * bool(lines) + word)
        self._body += lines

    def finished(self, options: Iterable[str]) -> str:
        """The whole picture."""
        styles = [f"{name}/.style={{{options}}}" for name, options in self._styles.items()]
        codes = {name: code[1:].upper() for code, name in self._colors.items()}
        colors = [rf"\definecolor{{{name}}}{{HTML}}{{{code}}}" for name, code in codes.items()]
        inside = [*self.comments, *sorted(colors), *self._body]
        return "".join(
            [
                "\\begin{tikzpicture}[\n",
                *(f"    {option},\n" for option in [*options, *styles]),
                "  ]\n",
                textwrap.indent("\n".join(inside), "  "),
                "\n\\end{tikzpicture}\n",
            ]
        )


def font(size: float) -> str:
    """A size of its own keeps the labels apart in a document of any size."""
    return rf"font=\fontsize{{{size}}}{{{size + 2}}}\selectfont"


def points(length: float) -> str:
    """A length."""
    return f"{decimal(length, 2)}pt"


def side_words(side: Place) -> str:
    """The option that puts a node on a side of its point, such as ``above left``."""
    return f"{_VERTICAL[side[1]]} {_HORIZONTAL[side[0]]}".strip()
