"""JSON: what tropmono stores, and the plain lists that people write."""

from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any, TypeAlias

from tropmono._runtime.files import Source, Target, errors_in, read_text, source_name, write_text
from tropmono._runtime.messages import shown
from tropmono.arrays.documents import (
    header,
    json_table,
    json_text,
    kind_text,
    member,
    number_rows,
    parse_json,
    require_header,
    stored_kind,
)
from tropmono.arrays.lines import separated
from tropmono.arrays.rows import Rows
from tropmono.arrays.scanner import deferred
from tropmono.cones import MonomialCone, TropicalCone
from tropmono.cones.stored import CONE_KINDS, cone_members, stored_cone
from tropmono.errors import InputError
from tropmono.formats.source import Input, Table, is_no_table
from tropmono.formats.writing import Batches, Content, Spelling, Writer, pieces
from tropmono.ideals import MonomialIdeal, typed
from tropmono.ideals.generators import (
    Generators,
    from_powers,
    from_table,
    only_ideal,
    require_exponents,
)
from tropmono.ideals.notation import checked
from tropmono.ideals.ring import PLAIN, Grading, Structure, as_variables, unknown_field

if TYPE_CHECKING:  # Fronts are imported when one comes, so that other work starts sooner.
    from tropmono.pareto import Front

Stored: TypeAlias = "MonomialCone | TropicalCone | MonomialIdeal | Front"

_IDEAL_KINDS = ("ideal", "ideals", "components", "monomials")
_VERSION = 2
_ROW_KEYS = ("ideals", "components", "monomials", "exponents", "generators")
_IDEAL_KEYS = ("format", "version", "variables", "weights", "characteristic", *_ROW_KEYS)
# What people write in the place of a member that we read, or of the option --sense.
_OF_RINGS = "variables vars names weights characteristic char field coefficients ring"
_OF_SENSES = "sense senses direction maximize minimize max min semiring"
_DESCRIPTIVE = deferred(r"(?i)\A(?:_|id\Z|n\Z|author|comment|count|date|label|note|num|seed|tag)")


def ideals(source: Input) -> Iterator[Generators]:
    """The ideals of a document."""
    return _generators(parse_json(source.text), source.options.variables)


def points(source: Input) -> Table:
    """The points of a list, of an object with "points", or of a stored cone or front."""
    document = parse_json(source.text)
    if (kind := stored_kind(document)) in _IDEAL_KINDS:
        raise InputError("expected points, but this is a stored ideal")
    if kind is not None:
        stored = _from_document(document)
        if kind == "front":
            if not is_no_table(stored):
                stored._note_what_it_lacks()
            return Table(stored.names, stored.points, stored)
        return Table(tuple(map(str, stored._column_labels)) or None, stored.generators, stored)
    if isinstance(document, dict):
        advice = "remove it, and give --sense or --semiring (sense=, semiring=)"
        _refuse_near(document.keys() - {"points"}, _OF_SENSES, advice)
        document = member(document, "points", list)
    if not isinstance(document, list):
        raise InputError(f"expected a list of points, not {shown(document)}")
    return Table(None, number_rows(document, "point", None))


def _generators(document: Any, variables: tuple[str, ...] | None) -> Iterator[Generators]:
    if isinstance(document, list):
        document = {"generators": document}
    if not isinstance(document, dict):
        raise InputError(f"expected a JSON object or list, not {shown(document)}")
    if kind := stored_kind(document):
        require_header(document, kind if kind in _IDEAL_KINDS else "ideal", _VERSION)
    if _rows_key(document) != "ideals":
        yield from _ideals(document, variables)
        return
    if not member(document, "ideals", list):
        names = _names(document) or ()
        yield Generators(names, None, _structure(document, names))
    shared = {key: value for key, value in document.items() if key != "ideals"}
    for place, ideal in enumerate(document["ideals"], 1):
        with errors_in(f"ideal {place}"):
            if not isinstance(ideal, dict) or "ideals" in ideal:
                raise InputError(f"expected a JSON object with generators, not {shown(ideal)}")
            own = ideal.get("variables") not in (None, shared.get("variables"))
            if own and "weights" in shared:
                raise InputError("it has variables of its own, so the common weights do not apply")
            yield from _ideals(shared | ideal, variables)


def _refuse_near(keys: Iterable[str], words: str, advice: str) -> None:
    """Refuse a member that we would pass over, though it looks like one that matters."""
    for key in sorted(keys):
        if key != "name" and get_close_matches(key[:40].lower(), words.split(), cutoff=0.8):
            raise InputError(f"the JSON member {shown(key)} is not read; {advice}")


def _rows_key(document: dict[str, Any]) -> str:
    advice = 'a ring is given by "variables", "weights" and "characteristic"'
    _refuse_near(document.keys() - _IDEAL_KEYS, _OF_RINGS, advice)
    first, *others = [key for key in _ROW_KEYS if key in document] or ["generators"]
    if others:
        raise InputError(f'the JSON members "{first}" and "{others[0]}" both list rows; keep one')
    return first


def _ideals(document: dict[str, Any], variables: tuple[str, ...] | None) -> Iterator[Generators]:
    names = _names(document)
    key = _rows_key(document)
    items = member(document, key, list)
    ring = variables if names is None else names
    if key != "components" and items and all(isinstance(item, str) for item in items):
        for ideal in typed.parse(",\n".join(items), ring):
            yield ideal._replace(structure=_structure(document, ideal.names) or ideal.structure)
        return
    rows = number_rows(items, key.removesuffix("s"), None if ring is None else len(ring))
    require_exponents(rows)
    names = from_table(names, rows, variables).names
    structure = _structure(document, names)
    if key != "components":
        yield Generators(names, rows, structure)
    elif not rows:
        yield Generators(names, None, structure)
    else:
        for row in rows:
            powers = [{x: e} for x, e in zip(names, row, strict=True) if e]
            yield from_powers(names, powers)._replace(structure=structure)


def _structure(document: dict[str, Any], names: tuple[str, ...]) -> Structure:
    """An unknown member with numbers may give the field or, if it has several, the grading."""
    structure = PLAIN
    for key, value in document.items():
        if key in _IDEAL_KEYS or _DESCRIPTIVE.search(key) or isinstance(value, str | bool | None):
            continue
        cause = f"the JSON member {shown(key)} is not understood"
        if not isinstance(value, list):
            structure = structure._replace(coefficients=unknown_field(cause).coefficients)
        if isinstance(value, list | dict):
            structure = structure.ungraded(Grading(cause))
    if "characteristic" in document:
        structure = structure.over(document["characteristic"])
    if "weights" in document:
        structure = structure.graded(names, member(document, "weights", list))
    return structure


def _names(document: dict[str, Any]) -> tuple[str, ...] | None:
    if "variables" not in document:
        return None
    return checked(as_variables(member(document, "variables", list)).names)


class JSON(Writer):
    """Version 2 adds weights and a characteristic. A file without them stays in version 1."""

    title, keeps = "JSON", ("prime", "weights")

    def _ring(self) -> dict[str, object]:
        if not (structure := self.content.structure):
            return {"variables": self.names}
        weights, p = structure.weights(self.names), structure.characteristic
        return {"variables": self.names, "weights": weights, "characteristic": p}

    def _header(self, kind: str) -> dict[str, object]:
        return header(kind, 2 if self.content.structure else 1) | self._ring()

    def _table(self, kind: str, key: str, batches: Iterable[Rows[Any]]) -> Iterator[str]:
        return json_table(self._header(kind), key, batches)

    @classmethod
    def runs(cls, runs: Sequence[tuple[Content, list[Rows[int]]]]) -> Iterator[str]:
        if not runs[0][1]:
            yield json_text(cls(runs[0][0])._header("ideals") | {"ideals": []}) + "\n"
            return
        version = 2 if any(content.structure for content, _ in runs) else 1
        yield f'{json_text(header("ideals", version))[:-1]}, "ideals": ['
        rings = ((cls(content)._ring(), run) for content, run in runs)
        members = (ring | {"generators": rows} for ring, run in rings for rows in run)
        yield from separated((f",\n  {json_text(ideal)}" for ideal in members), ",")
        yield "\n]}\n"

    def ideal(self, rows: Rows[int]) -> Iterator[str]:
        return self._table("ideal", "generators", [rows])

    def components(self, batches: Iterable[Rows[int]]) -> Iterator[str]:
        return self._table("components", "components", batches)

    def monomials(self, rows: Rows[int]) -> Iterator[str]:
        return self._table("monomials", "monomials", [rows])

    def pairs(self, rows: Rows[Any]) -> Iterator[str]:
        return self._table("standard-pairs", "pairs", [rows])

    def polynomial(self, terms: Rows[Any], kind: str) -> Iterator[str]:
        return self._table(kind, "terms", [terms])

    def points(self, batches: Batches, members: dict[str, Any], number: Spelling) -> Iterator[str]:
        return json_table(members, "generators", batches)


def save(thing: Stored, path: Target) -> None:
    """Store an object as exact JSON, atomically. ``load`` gives an equal object back.

    Parameters
    ----------
    thing : MonomialCone, TropicalCone, MonomialIdeal or Front
    path : str or os.PathLike
        A name that ends in ``.gz`` is gzipped.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     save(MonomialCone([("1/3", "-inf")]), f"{folder}/cone.json")
    ...     load(f"{folder}/cone.json")
    MonomialCone([(1/3, -inf)], semiring=MAX)
    """
    if isinstance(thing, MonomialIdeal):
        return write_text(path, pieces(thing, "json"))
    if isinstance(thing, MonomialCone | TropicalCone):
        members = cone_members(thing, thing.semiring)
        return write_text(path, json_table(members, "generators", [thing.generators]))
    from tropmono.formats.fronts import front_json_text
    from tropmono.pareto import Front

    if isinstance(thing, Front):
        return write_text(path, front_json_text(thing))
    raise InputError(f"save(thing, path) stores a cone, an ideal or a front, not {shown(thing)}")


def load(source: Source) -> Stored:
    """The cone, ideal or front that ``save`` stored. Nothing in the file is run or trusted.

    Parameters
    ----------
    source : str, os.PathLike or an open file
        It may be gzipped, and may come from any earlier release.

    Returns
    -------
    MonomialCone, TropicalCone, MonomialIdeal or Front
        See ``save`` for an example.

    Raises
    ------
    InputError
        If the file is damaged, or is none that ``save`` writes.
    """
    text = read_text(source)
    with errors_in(source_name(source)):
        if not text.lstrip().startswith("{"):
            raise InputError(f"this is {kind_text(None)}; try read_ideal or read_points")
        return _from_document(parse_json(text))


def _from_document(document: Any) -> Any:
    kind = stored_kind(document)
    if kind in CONE_KINDS:
        return stored_cone(document, kind)
    if kind == "ideal":
        ring, rows = only_ideal(_generators(document, None))
        return MonomialIdeal(rows, ring)
    if kind == "front":
        from tropmono.formats.fronts import front_from_json

        return front_from_json(document)
    raise InputError(f"this is {kind_text(kind)}; load takes a cone, an ideal or a front")
