"""A continuous front as CSV. The first columns say what each row is, since none is just a point."""

import argparse
from collections.abc import Callable, Iterator
from typing import Any

from tropmono.cli.options import number_text
from tropmono.formats.tables.writing import csv_header, csv_row
from tropmono.pareto import Front


def csv_lines(front: Front, arguments: argparse.Namespace) -> Iterator[str]:
    """The header and the rows, less those that a stream has written."""
    if front.kind == "mixed":
        yield from _pieces(front, arguments.solutions, number_text(arguments))
    elif arguments.facets:
        yield "part," + csv_header(front.names, ["at_least"])
        yield from ("facet," + csv_row((*w, b)) for w, b in front.facets)
    else:
        yield from _vertices(front, arguments)


def _vertices(front: Front, arguments: argparse.Namespace) -> Iterator[str]:
    """The directions come last, and have neither weights nor solutions."""
    text, solutions = number_text(arguments), arguments.solutions
    weighted = [f"weight of {name}" for name in front.names] * arguments.supported
    if not (arguments.stream and front.points):
        yield "part," + csv_header(
            [*front.names, *weighted], front.variables if solutions else None
        )
        for i, point in enumerate(front.points):
            weights = (front.weights[i] or ()) if weighted else ()
            line = csv_row(point, weights, text)[:-1] + "," * (len(weighted) - len(weights))
            rest = "," + csv_row((), front.solutions[i], text) if solutions else "\n"
            yield f"vertex,{line}{rest}"
    blanks = "," * (len(weighted) + len(front.variables) * solutions)
    yield from (f"direction,{csv_row(ray)[:-1]}{blanks}\n" for ray in front.directions)


def _pieces(front: Front, solutions: bool, text: Callable[[Any], str]) -> Iterator[str]:
    """Each corner of each piece, with the edge of a polygon that leads on from it."""
    has_edges = front.dimension > 2
    integers = list(front.pieces[0].integers) if front.pieces else []
    others = front.variables if solutions else integers
    yield "piece,corner," + "edge," * has_edges + csv_header(front.names, others or None)
    for place, piece in enumerate(front.pieces, 1):
        for i, corner in enumerate(piece.corners):
            cells = [str(place), "open" if i in piece.open_corners else "closed"]
            if has_edges:
                edge = "open" if i in piece.open_edges else "closed"
                cells.append(edge if len(piece.corners) > 2 else "")
            values = piece.solutions[i] if solutions else map(piece.integers.get, integers)
            yield ",".join([*cells, csv_row(corner, values, text)])
