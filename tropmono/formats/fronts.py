"""Fronts in versioned JSON."""

import hashlib
from typing import Any

from tropmono._runtime.files import errors_in
from tropmono._runtime.messages import shown
from tropmono.arrays.documents import (
    header,
    json_text,
    list_member,
    member,
    require_header,
    solution_from_json,
    solution_to_json,
    stored_numbers,
    stored_points,
)
from tropmono.arrays.ordering import minimal_rows
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import INF, Point, is_finite
from tropmono.errors import InputError
from tropmono.pareto.front import STATUSES, Front, Piece
from tropmono.pareto.parts import as_senses, mirrored

_LISTED = ("points", "solutions", "open_regions", "outer", "facets", "directions", "pieces")
_OF_PIECES = ("corners", "open_corners", "open_edges", "integers", "solutions")


def front_to_json(front: Front) -> dict[str, Any]:
    """The members of a stored front, as ``json_text`` takes them."""
    plain = bool(front.variables)
    document = {
        **header("front", 1 if front.method is None else 2),
        "complete": front.complete,
        "status": front.status,
        "exact": front.exact,
        **({} if front.method is None else {"method": front.method}),
        "oracle_calls": front.oracle_calls,
        "names": front.names,
        "senses": front.senses,
        "variables": front.variables,
        "assumed_bounds": front.assumed_bounds,
        "points": list(front.points),
        "solutions": list(front.solutions if plain else map(solution_to_json, front.solutions)),
        "open_regions": list(front.open_regions),
    }
    if front._outer is not None:
        document |= {"eps": front.eps, "outer": list(front._outer)}
    if (front.kind, front.ordering, front.error) != ("discrete", None, None):
        document |= {
            **header("front", 3),
            "method": front.method,
            "kind": front.kind,
            "ordering": front.ordering,
            "error": front.error,
            "facets": [(*w, b) for w, b in front.facets],
            "directions": front.directions,
            "pieces": [{key: getattr(x, key) for key in _OF_PIECES} for x in front.pieces],
            "checksum": _checksum(front),
        }
    return document


def _checksum(front: Front) -> str:
    """Of all that it says about outcomes. To check facets against vertices would take a hull."""
    pieces = [(piece.corners, piece.open_corners, piece.open_edges) for piece in front.pieces]
    facts: list[Any] = [front.kind, front.status, front.senses, front.ordering, list(front.points)]
    facts += [front.facets, front.directions, pieces, list(front.open_regions), front.eps]
    facts += [front.error, list(front._outer or ()), front.assumed_bounds]
    return hashlib.sha256(json_text(facts).encode()).hexdigest()


def front_json_text(front: Front) -> str:
    """The JSON text of a front, with a line for each point."""
    members = []
    for key, value in front_to_json(front).items():
        if key in _LISTED and value:
            members.append(f'"{key}": [\n  ' + ",\n  ".join(map(json_text, value)) + "\n]")
        else:
            members.append(f'"{key}": {json_text(value)}')
    return "{" + ",\n".join(members) + "}\n"


def front_from_json(document: Any) -> Front:
    """The front that a parsed document stores, if its members agree with each other."""
    require_header(document, "front", 3)
    is_third = document["version"] == 3 or "checksum" in document
    names, variables = (tuple(list_member(document, key, str)) for key in ("names", "variables"))
    if not (d := len(names)):
        raise InputError("a front needs at least one objective")
    senses = as_senses(list_member(document, "senses", str), d)
    points, open_regions = (
        Rows(stored_points(document, key, d), d) for key in ("points", "open_regions")
    )
    if variables:
        solutions: list[Any] = stored_points(document, "solutions", len(variables))
    else:
        solutions = list(map(solution_from_json, member(document, "solutions", list)))
    has_method = document.get("method") is not None if is_third else document["version"] > 1
    front = Front(
        points=points,
        solutions=tuple(solutions),
        senses=senses,
        names=names,
        variables=variables,
        status=member(document, "status", str),
        method=member(document, "method", str) if has_method else None,
        oracle_calls=member(document, "oracle_calls", int),
        open_regions=open_regions,
        assumed_bounds=tuple(map(_assumed_bound, member(document, "assumed_bounds", list))),
        **({} if member(document, "exact", bool) else _tolerance(document, d)),
        **(_shape(document, d, len(variables)) if is_third else {}),
    )
    _require_consistent(front, member(document, "complete", bool))
    _require_its_kind(front)
    if is_third and member(document, "checksum", str) != _checksum(front):
        raise InputError("the checksum does not match, so the front was changed after it was saved")
    return front


def _tolerance(document: dict[str, Any], d: int) -> dict[str, Any]:
    eps = stored_numbers(member(document, "eps", list), d, "eps")
    if not all(0 < step < INF for step in eps):
        raise InputError("eps must be positive and finite")
    return {"eps": eps, "_outer": Rows(stored_points(document, "outer", d), d)}


def _shape(document: dict[str, Any], d: int, n: int) -> dict[str, Any]:
    """The members that version 3 adds."""
    with errors_in("a piece"):
        pieces = tuple(_piece(entry, d, n) for entry in list_member(document, "pieces", dict))
    error, has_outer = document.get("error"), "outer" in document and document["exact"]
    return {
        **({"_outer": Rows(stored_points(document, "outer", d), d)} if has_outer else {}),
        "error": None if error is None else stored_numbers([error], 1, "error")[0],
        "kind": member(document, "kind", str),
        "ordering": None if document.get("ordering") is None else _finite(document, "ordering", d),
        "facets": tuple((row[:-1], row[-1]) for row in _finite(document, "facets", d + 1)),
        "directions": _finite(document, "directions", d),
        "pieces": pieces,
    }


def _finite(document: dict[str, Any], key: str, width: int) -> tuple[Point, ...]:
    rows = tuple(stored_points(document, key, width))
    if not all(is_finite(x) for row in rows for x in row):
        raise InputError(f'the JSON member "{key}" must hold finite numbers')
    return rows


def _piece(entry: dict[str, Any], d: int, n: int) -> Piece:
    corners, solutions = _finite(entry, "corners", d), _finite(entry, "solutions", n)
    marks = {key: tuple(member(entry, key, list)) for key in ("open_corners", "open_edges")}
    integers = member(entry, "integers", dict)
    if not 0 < len(corners) == len(solutions):
        raise InputError("it needs corners, and a solution for each")
    if not all(type(i) is int and 0 <= i < len(corners) for x in marks.values() for i in x):
        raise InputError("an open corner or edge is none of its own")
    if not all(type(x) is int for x in integers.values()):
        raise InputError("an integer variable has another value")
    return Piece(corners=corners, integers=integers, solutions=solutions, **marks)


def _require_its_kind(front: Front) -> None:
    if front.kind not in ("discrete", "linear", "mixed"):
        raise InputError(f"the kind {shown(front.kind)} is not known")
    if (front.facets or front.directions) and front.kind != "linear":
        raise InputError("only a linear front has facets and directions")
    closed = {x for p in front.pieces for i, x in enumerate(p.corners) if i not in p.open_corners}
    if (front.pieces or front.kind == "mixed") and (front.kind, closed) != ("mixed", {*front}):
        raise InputError("the points are not the closed corners of the pieces of a mixed front")


def _require_consistent(front: Front, complete: bool) -> None:
    if front.status not in STATUSES or (front.status, front.error) == ("representatives", None):
        raise InputError(f"the status {shown(front.status)} is not known")
    if not front.complete == complete == (not front.open_regions):
        raise InputError('the members "status", "complete" and "open_regions" disagree')
    if complete and (front.status == "infeasible") != (not front.points):
        raise InputError('a complete front has no points exactly if its status is "infeasible"')
    if len(front.solutions) != len(front.points):
        raise InputError(f"there are {len(front)} points, but {len(front.solutions)} solutions")
    if sorted(front.points) != list(front.points):
        raise InputError("the points are not sorted")
    minimized = Rows([mirrored(point, front.senses) for point in front.points], front.dimension)
    if front.exact and front.ordering is None and len(minimal_rows(minimized)) < len(front):
        raise InputError("one of the points dominates or repeats another")


def _assumed_bound(entry: Any) -> tuple[Any, ...]:
    if not isinstance(entry, list) or not entry or not isinstance(entry[0], str):
        raise InputError(f"an assumed bound is a name and two numbers, not {shown(entry)}")
    return entry[0], *stored_numbers(entry[1:], 2, "an assumed bound")
