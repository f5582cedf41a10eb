"""Monomials as people type or paste them: plain text, Unicode and LaTeX."""

import re
from collections.abc import Iterator

from tropmono._runtime.messages import logger, note, shown
from tropmono.errors import InputError
from tropmono.formats.generators import Generators, in_ring
from tropmono.formats.notation.names import WORD, given_variables, in_ascii_notation
from tropmono.formats.notation.products import NOT_EVALUATED, take_generators
from tropmono.formats.notation.vocabulary import WAY_OUT, Inferred, Juxtaposed, Vocabulary
from tropmono.formats.scanner import END, Scanner, token, without_comments
from tropmono.tropical.rows import listing

_BRACKETS = {"(": ")", "[": "]", "{": "}", "<": ">", "⟨": "⟩", "〈": "〉", "‹": "›"}
_LATEX = {
    r"\\\\|\\[,;:! ]|\\q?quad\b|[~&]": " ",
    r"\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])|\\[()\[\]]|\$|\\(?:begin|end)\{\w+\*?\}": "",
    r"\\langle(?![A-Za-z])": "⟨",
    r"\\rangle(?![A-Za-z])": "⟩",
    r"\\(?=[{}])": "",
    r"\\(?:cdot|times)(?![A-Za-z])": "·",
    r"\\subset(?:eq)?(?![A-Za-z])": "⊂",
}
_SIGNS = str.maketrans("⋅×∙∗⊆", "···*⊂")
# LaTeX lets the exponent come before the index.
_POWER_THEN_INDEX = re.compile(r"(\^(?:[0-9]++|\{[0-9]++\}))(_(?:[0-9]++|\{[\w, ]++\}))")
_PRODUCT_SIGN = re.compile(r"(?<!\*)\*(?!\*)")

_VARIABLES_LINE = token(r"variables[^\S\n]*+[:=]([^\n]*+)")
_RING = re.compile(r"(?:⊂|(?<=[)\]}>⟩] )in\b)[^\[\n⊂]{0,40}\[([^\[\]]*+)\]\s*+[.;]?\s*+\Z")
_LABEL = token(rf"{WORD}\s*+:?=")
_KEYWORD = token(r"(?:monomial ?)?ideal\s*+(?=[(\[{])")
_OPENING = token(f"([{re.escape(''.join(_BRACKETS))}])")
_FIRST_FACTOR = token(r"\((?:[^(),]++|\([^()]*+\))*+\)(?:\s*+[\^*·,]|[\w(])")
_INNER_LIST = token(r"([\[{])")
_INDEX_COMMA = re.compile(r"[(\[{][0-9]++(?:, ?[0-9]++)++[)\]}]")
_IDEAL_END = re.compile(r"[^\S\n]*+(?:[.;]|\n|\Z)")
_OPERATION = token(r"[-+*^·:∩]|\\cap")


def parse(text: str, variables: tuple[str, ...] | None) -> Iterator[Generators]:
    """The ideals of a text: one list of monomials, or several in brackets."""
    scanner = Scanner(_plain(text))
    with scanner.naming_lines():
        declared = _take_declaration(scanner)
        vocabulary = _vocabulary(scanner.text, variables if declared is None else declared)
        ideals = []
        while not scanner.take(END):
            ideals.append(_take_ideal(scanner, vocabulary))
        if isinstance(vocabulary, Inferred):
            _refuse_doubt(scanner, vocabulary)
        names = vocabulary.ring(name for ideal in ideals for name in ideal.names)
    _say_what_was_assumed(vocabulary, names)
    for ideal in ideals or [Generators(names, None)]:
        yield in_ring(ideal, names)


def _plain(text: str) -> str:
    text = without_comments(text, "#", r"(?<=\s)(?:%|--|//)")
    if not text.isascii():
        text = in_ascii_notation(text).translate(_SIGNS)
    if "\\" in text or "$" in text:
        for pattern, replacement in _LATEX.items():
            text = re.sub(pattern, replacement, text)
    return _POWER_THEN_INDEX.sub(r"\2\1", text) if "_" in text else text


def _take_declaration(scanner: Scanner) -> tuple[str, ...] | None:
    """The variables of a first line ``variables: x, y``, or of a closing ``⊂ k[x, y]``."""
    if line := scanner.take(_VARIABLES_LINE):
        return given_variables(line[1])
    if "]" in scanner.text[-80:] and (ring := _RING.search(scanner.text)):
        scanner.text = scanner.text[: ring.start()]
        return given_variables(ring[1])
    return None


def _vocabulary(text: str, names: tuple[str, ...] | None) -> Vocabulary:
    has_stars = "*" in text and bool(_PRODUCT_SIGN.search(text))
    if names is None:
        return Inferred(whole=has_stars)
    return Juxtaposed(names, spaced=not has_stars, short="*" not in text and "^" not in text)


def _take_ideal(scanner: Scanner, vocabulary: Vocabulary) -> Generators:
    scanner.take(_LABEL)
    keyword = scanner.take(_KEYWORD)
    opening = scanner.take(_OPENING) if keyword or not scanner.sees(_FIRST_FACTOR) else None
    if opening is None:
        if scanner.sees(END):
            raise scanner.unexpected("a monomial")
        scanner.text = re.sub(r"(?<=[\w})\]])[.;]\Z", "", scanner.text.rstrip())
        return take_generators(scanner, vocabulary, "", by_lines=True)
    inner = scanner.take(_INNER_LIST) if keyword else None
    closing = _BRACKETS[(inner or opening)[1]]
    # Where commas separate, a line end may as well have broken one monomial in two.
    inside = scanner.text[scanner.position : scanner.text.find(closing, scanner.position) + 1]
    by_lines = "," not in _INDEX_COMMA.sub("", inside)
    generators = take_generators(scanner, vocabulary, closing, by_lines)
    if inner:
        scanner.expect(token(re.escape(_BRACKETS[opening[1]])), _BRACKETS[opening[1]])
    if scanner.sees(_OPERATION):
        raise InputError(NOT_EVALUATED)
    scanner.expect(_IDEAL_END, "the end of the line")
    return generators


def _refuse_doubt(scanner: Scanner, vocabulary: Inferred) -> None:
    if word := vocabulary.doubtful_word():
        places = (match.start() for match in re.finditer(WORD, scanner.text) if match[0] == word)
        scanner.position = next(places, 0)
        raise InputError(
            f"{shown(word)} is ambiguous: the text uses *, which makes it one variable, but it "
            f"looks like a product; {WAY_OUT}"
        )


def _say_what_was_assumed(vocabulary: Vocabulary, names: tuple[str, ...]) -> None:
    meanings = vocabulary.meanings
    if not isinstance(vocabulary, Inferred):
        for word, powers in meanings.items():
            if any(exponent != 1 for _, exponent in powers):
                note(f"digits are read as exponents, as in Singular: {shown(word)}")
                break
    elif names:
        message = f"inferred the variables {listing(names, str, most=40, room=400)}"
        letters = set() if vocabulary.whole else set(names)
        if any(name[1:].isdigit() and name[0] in letters for name in names):
            note(f"{message}; if the digits are exponents, name the variables")
        elif any(len(powers) > 1 for powers in meanings.values()):
            note(message)
        else:
            logger.info("%s", message)
