"""Which format a text is in."""

import re
from pathlib import PurePath

from tropmono._runtime.messages import shown
from tropmono.errors import InputError
from tropmono.formats.cells import is_number, is_row
from tropmono.formats.scanner import COMMENT_LINE
from tropmono.formats.systems import cocoa, macaulay2, monos

INPUT_FORMATS = ("m2", "singular", "cocoa4", "4ti2", "monos", "newmonos", "csv", "json", "text")
SUFFIXES = {
    ".m2": "m2",
    ".sing": "singular",
    ".singular": "singular",
    ".coc": "cocoa4",
    ".cocoa": "cocoa4",
    ".cocoa4": "cocoa4",
    ".4ti2": "4ti2",
    ".mat": "4ti2",
    ".monos": "monos",
    ".newmonos": "newmonos",
    ".csv": "csv",
    ".tsv": "csv",
    ".json": "json",
    ".tex": "latex",
    ".txt": "text",
}

_HEAD = 4_000
_PREAMBLE = re.compile(rf"(?:\s++|{COMMENT_LINE}|/\*.*?\*/|-\*.*?\*-)*+", re.DOTALL)
_STATEMENT = r"(?:.*?[;\n])??[^\S\n]*+"
_SIGNATURES = {
    "json": r'\{\s*+["}]|\[\s*+[\[{"\]]',
    "newmonos": f"{monos.IDEAL_WITH_ORDER}|{monos.ORDER}",
    "monos": r"vars(?:\s*+;|\s++[^\W\d])",
    "cocoa4": f"{_STATEMENT}(?:{cocoa.RING})",
    "singular": rf"{_STATEMENT}(?:ring\s++\w++\s*+(?:=|;.*?\bideal\s)|ideal\s++\w++\s*+=)",
    "m2": f"{_STATEMENT}(?:{macaulay2.RING})",
    "csv": r'"|sep=',
    "4ti2": r"42\s++ring\b",
}
_PATTERNS = {
    name: re.compile(sign, re.IGNORECASE | re.DOTALL) for name, sign in _SIGNATURES.items()
}
_TWO_INTEGERS = re.compile(r"[0-9]++[ \t]++[0-9]++[ \t]*+(?:\#[^\n]*+)?(?:\n|\Z)")
_SIGN = re.compile(r"[\^*]")
_COMMENT = re.compile(COMMENT_LINE)


def suffix_format(name: str) -> str | None:
    """The format that the name of a file suggests."""
    return SUFFIXES.get(PurePath(name.lower().removesuffix(".gz")).suffix)


def require_format(name: object, known: tuple[str, ...]) -> str:
    """The name of one of the ``known`` formats, in lower case."""
    if not isinstance(name, str) or name.lower() not in known:
        raise InputError(f"the format must be one of {', '.join(known)}, not {shown(name)}")
    return name.lower()


def content_start(text: str) -> int:
    """The position after the comments and blank lines with which a text begins."""
    preamble = _PREAMBLE.match(text)
    return preamble.end() if preamble else 0


def detect(text: str, name: str = "") -> str:
    """The format of a text. The ``name`` of its file decides only what the content leaves open.

    >>> detect("R = QQ[x]; ideal(x^2)"), detect("1 1\\n2\\n"), detect("x;y\\n1;2"), detect("x^2")
    ('m2', '4ti2', 'csv', 'text')
    """
    start = content_start(text)
    head = text[start : start + _HEAD]
    if not head:
        raise InputError("it is empty (an ideal without generators is written 0)")
    hint = suffix_format(name)
    if _TWO_INTEGERS.match(head):
        return "csv" if hint == "csv" else "4ti2"
    for found, pattern in _PATTERNS.items():
        if pattern.match(head):
            return found
    if hint == "4ti2" and head[0].isdigit():
        return hint
    lines = [line for line in head.split("\n") if line.strip() and not _COMMENT.match(line)]
    if hint == "csv" and not _SIGN.search(lines[-1]):
        return hint
    if hint in _SIGNATURES and hint != "csv" and not re.search(r"[\^*,]", head):
        return hint  # What is left of a file that was cut off must not pass for a monomial.
    if len(head) == _HEAD and len(lines) == 1:  # A long header hides the rows below it.
        lines.append(text[text.find("\n", start) + 1 or len(text) :][:_HEAD].partition("\n")[0])
    rows = [line for line in lines[:40] if is_row(line, len(lines) > 1) and not _SIGN.search(line)]
    if any(map(_SIGN.search, lines)):  # Among monomials, a number on its own line is a mistake.
        rows = [line for line in rows if not is_number(line.strip())]
    return "csv" if rows else "text"
