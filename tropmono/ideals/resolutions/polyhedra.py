"""Exact facets of a polyhedron, from the Parma Polyhedra Library."""

import signal
import sys
import threading
from collections.abc import Sequence
from typing import Any

import numpy as np

from tropmono._runtime.bitsets import bitset
from tropmono._runtime.messages import Progress
from tropmono.errors import MissingExtraError, TropmonoError
from tropmono.ideals.resolutions.arguments import Limit

# A nonzero residue proves that a point is off a facet, which saves most products of long numbers.
_PRIME = 1_048_573
_CLAIMED_SIGNALS = ("SIGINT", "SIGALRM", "SIGHUP", "SIGQUIT")


def facet_incidences(points: Sequence[Sequence[int]], limit: Limit) -> tuple[list[int], list[int]]:
    """For conv(points) + orthant, the set of facets through each point and along each axis."""
    facets = _facets(points, limit)
    residues = np.array([[c % _PRIME for c in facet] for facet in facets], np.int64)
    through = []
    for point in points:
        row = (1, *point)
        values = residues @ np.array([x % _PRIME for x in row], np.int64) % _PRIME
        suspects = np.flatnonzero(values == 0).tolist()
        through.append(bitset(f for f in suspects if not sum(map(int.__mul__, facets[f], row))))
    axes = range(1, len(points[0]) + 1)
    return through, [bitset(f for f, facet in enumerate(facets) if not facet[j]) for j in axes]


def _facets(points: Sequence[Sequence[int]], limit: Limit) -> list[tuple[int, ...]]:
    """The inequalities c_0 + c_1 x_1 + ... + c_d x_d >= 0 of the facets."""
    ppl = _library()
    first, *others = (ppl.point(ppl.Linear_Expression(list(point), 0)) for point in points)
    polyhedron = ppl.C_Polyhedron(first)
    for j in range(len(points[0])):
        polyhedron.add_generator(ppl.ray(ppl.Variable(j)))
    with Progress("convex hull", "points", len(others)) as progress:
        # One point at a time, so that the limit and Ctrl-C get their turn.
        for point in others:
            polyhedron.add_generator(point)
            limit.check(len(polyhedron.minimized_constraints()))
            progress.advance()
    inequalities = polyhedron.minimized_constraints()
    return [(int(c.inhomogeneous_term()), *map(int, c.coefficients())) for c in inequalities]


def _library() -> Any:
    """Import ``ppl``, and undo the claim of its dependency cysignals on Ctrl-C and the like."""
    is_first = "cysignals.signals" not in sys.modules
    if is_first and threading.current_thread() is not threading.main_thread():
        raise TropmonoError(
            "the library for convex hulls can be loaded in the main thread only; "
            "compute one hull_complex with two or more generators there first"
        )
    claimed = [s for s in signal.Signals if is_first and s.name in _CLAIMED_SIGNALS]
    handlers = {s: handler for s in claimed if (handler := signal.getsignal(s)) is not None}
    try:
        import ppl
    except ImportError as error:
        raise MissingExtraError(
            "the hull complex needs the Parma Polyhedra Library, which has wheels for Linux and "
            f"macOS: run pip install passagemath-ppl ({error})"
        ) from error
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
    return ppl
