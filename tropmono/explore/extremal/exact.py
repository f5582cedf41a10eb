"""Question 26, exactly: CP-SAT finds n points with more apices, or proves that there are none.

Breaking ties loses no apex, so it is enough to search d linear orders of the vertices.
"""

from collections.abc import Iterator
from contextlib import suppress

from tropmono._runtime.messages import note
from tropmono._runtime.resources import Deadline, as_seconds, worker_count
from tropmono.cones import MonomialCone
from tropmono.errors import LimitError, SolverError
from tropmono.explore.ceilings import EXACT_SEARCH, at_most
from tropmono.explore.extremal.cases import cases
from tropmono.explore.extremal.construction import turan_cone
from tropmono.explore.extremal.encoding import Encoding
from tropmono.explore.extremal.records_table import Record
from tropmono.explore.extremal.search import annealed
from tropmono.explore.sat import solve
from tropmono.explore.sizes import as_shape, capped_binomial, size_text

_MOST_CONDITIONS = 300_000
_OPENING_STEPS_PER_ENTRY = 3000


def exact_maximum(n: int, d: int, *, seconds: float | None = 60, workers: int | None = 1) -> Record:
    """The most apices of a cone with n generators in dimension d, with a proof if time allows.

    A short annealing finds a good cone. Unless that meets a bound, CP-SAT searches all orders of
    the coordinates for a better one until it proves that there is none. The maxima of
    ``records()`` for fewer generators serve as lemmas; that for n itself is proved anew. For
    d = 4 a theorem gives the answer, with no search.

    After ``seconds``, or at Ctrl-C, the record has the best cone so far and no proof. ``workers``
    counts the threads, and ``None`` is one for each core. Too large a formula raises a
    ``LimitError``.

    >>> exact_maximum(3, 8)
    <n=3, d=8: 53 apices, proved by the exact search>
    """
    n, d = as_shape(n, d)
    limit, workers = as_seconds(seconds), worker_count(workers)
    if d == 4:
        return Record._of(turan_cone(n, d), at_most(n, d))
    refuse_if_large(n, d)
    steps = _OPENING_STEPS_PER_ENTRY * n * d
    cone, interrupted = annealed(n, d, 0, limit / 4, steps, workers=workers)
    known = [Record._of(cone, cone.count_apices())]
    try:
        if not interrupted:
            known.extend(improvements(known[0], Deadline(0.75 * limit), workers))
    except KeyboardInterrupt:
        interrupted = True
    if interrupted:
        note("the search was interrupted; this is the best record so far")
    return known[-1]


def refuse_if_large(n: int, d: int) -> None:
    """Raise a ``LimitError`` if a formula is needed and would be too large."""
    conditions = n * capped_binomial(n + d, d // 2) + n**3
    if d > 3 and n > 1 and conditions > _MOST_CONDITIONS:
        raise LimitError(
            f"an exact search for {size_text(n)} points in dimension {size_text(d)} needs "
            f"{size_text(conditions)} conditions, and the limit is {_MOST_CONDITIONS:,}; "
            "most_apices gives a lower bound"
        )


def improvements(
    record: Record, deadline: Deadline, workers: int, lemma: Record | None = None
) -> Iterator[Record]:
    """Ever higher records, and at last a proved one if the time allows.

    The ``lemma`` is a record for one generator fewer, which may say more than the shipped one.
    """
    n, d = record.n, record.d
    fewer = min([at_most(n - 1, d), *([lemma.at_most] if lemma else [])])
    with suppress(TimeoutError):
        while not record.proof and deadline.left:
            cone = cone_with_more(n, d, record.apices, fewer, deadline, workers)
            if cone is None:
                record = Record(record.cone, record.apices, EXACT_SEARCH)
            elif (apices := cone.count_apices()) > record.apices and len(cone.generators) == n:
                record = Record._of(cone, apices)
            else:
                raise SolverError(f"the solution of CP-SAT fails the recount: {cone}")
            yield record


def cone_with_more(
    n: int, d: int, apices: int, fewer: int, deadline: Deadline, workers: int
) -> MonomialCone | None:
    """A generic cone with more than so many apices, or ``None`` if there is none; d >= 4.

    It is taken as proved that n - 1 generators have at most ``fewer`` apices.
    """
    for case in cases(n, d, apices + 1, fewer):
        encoding = Encoding(case, deadline)
        if solution := solve(encoding.formula, deadline, workers):
            return encoding.cone(solution)
    return None
