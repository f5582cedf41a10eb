"""Search for records of Question 26 and add them to a table. No record is ever lowered."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path

from tropmono._runtime.resources import Deadline, as_seconds, worker_count
from tropmono.arrays.values import as_integer
from tropmono.cones import MonomialCone
from tropmono.errors import InputError, TropmonoError
from tropmono.explore.extremal.exact import improvements, refuse_if_large
from tropmono.explore.extremal.records_table import (
    SHIPPED,
    Record,
    RecordTable,
    read_table,
    write_table,
)
from tropmono.explore.extremal.search import annealed
from tropmono.explore.extremal.starts import known_cones, neighbours
from tropmono.explore.sizes import as_shape


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return 0, 2 for bad input, or 3 after Ctrl-C."""
    options = _parser().parse_args(arguments)
    try:
        _regenerate(options)
    except TropmonoError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("stopped; the records so far are saved", file=sys.stderr)
        return 3
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m tropmono.explore", description=__doc__)
    add = parser.add_argument
    add("table", nargs="?", type=Path, default=SHIPPED, help="JSON file (default: the package's)")
    add("-n", type=int, nargs="+", default=range(1, 21), help="numbers of points (default: 1-20)")
    add("-d", type=int, nargs="+", default=range(4, 9), help="dimensions (default: 4-8)")
    add("--seed", type=int, default=0, help="seed of the annealing (default: 0)")
    add("--seconds", default=5, help="annealing for each open case (default: 5)")
    add("--steps", type=int, help="a limit on its steps as well (default: none)")
    add("--rounds", type=int, default=1, help="passes over all cases (default: 1)")
    add("--fresh", action="store_true", help="start from no record and no construction")
    add("--prove", default=0, metavar="SECONDS", help="exact search for each (default: none)")
    add("--workers", type=int, help="workers to run (default: all cores)")
    return parser


def _regenerate(options: argparse.Namespace) -> None:
    path = options.table
    table = _recounted(read_table(path)) if path.exists() else RecordTable([])
    rounds = range(as_integer(options.rounds, "--rounds", 1))
    # A cone that equals its record is not saved, but is a new place to start from.
    latest = dict(table)
    for number, d, n in product(rounds, options.d, options.n):
        old = table.get(as_shape(as_integer(n, "n", 1), d))
        starts = [] if options.fresh else _starts(latest, n, d)
        lemma = table.get((n - 1, d))
        for record in _equal_or_better(n, d, old, lemma, starts, options.seed + number, options):
            latest[n, d] = record
            if old is None or record.apices > old.apices or record.proof:
                table = RecordTable([*table.values(), record])
                write_table(table, path)
        print("kept" if table[n, d] == old else "new ", table[n, d], flush=True)


def _starts(table: dict[tuple[int, int], Record], n: int, d: int) -> list[MonomialCone]:
    """The table's own nearest records, and what is known to be better."""
    own, cones = neighbours(table.values(), n, d), known_cones(n, d) if d > 3 else []
    known = [Record._of(cone, cone.count_apices()) for cone in cones]
    return own + [r.cone for r in known if r.apices > getattr(table.get((r.n, d)), "apices", 0)]


def _equal_or_better(
    n: int,
    d: int,
    record: Record | None,
    lemma: Record | None,
    starts: list[MonomialCone],
    seed: int,
    options: argparse.Namespace,
) -> Iterator[Record]:
    proving, workers = as_seconds(options.prove, "--prove"), worker_count(options.workers)
    if record is None or not record.proof:
        cone, interrupted = annealed(
            n, d, seed, options.seconds, options.steps, workers=workers, starts=starts
        )
        found = Record._of(cone, cone.count_apices())
        if record is None or found.apices >= record.apices:
            record = found
            yield record
        if interrupted:
            raise KeyboardInterrupt
    if proving and not record.proof:
        refuse_if_large(n, d)
        yield from improvements(record, Deadline(proving), workers, lemma)


def _recounted(table: RecordTable) -> RecordTable:
    for record in table.values():
        if (apices := record.cone.count_apices()) != record.apices:
            raise InputError(f"the table is damaged: the cone of {record} has {apices:,} apices")
    return table


if __name__ == "__main__":
    sys.exit(main())
