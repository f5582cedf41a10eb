"""The records for Question 26, their table, and its file."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from tropmono._runtime.files import replacing
from tropmono._runtime.messages import shown
from tropmono.cones import MonomialCone
from tropmono.errors import InputError
from tropmono.explore.ceilings import (
    AVERAGING_BOUND,
    EXACT_SEARCH,
    SHIPPED,
    lowest_bound,
    polytope_bound,
)

_FORMAT, _VERSION = "tropmono records", 1
_LEGEND = "apices / U(n+d,d)-1; * proved, otherwise best found"


@dataclass(frozen=True, repr=False)
class Record:
    """A ``cone`` with many ``apices``, and the ``proof`` that no cone has more, if there is one.

    The proof names a bound of docs/proofs.md, or is ``"exact search"`` or ``None``. It covers all
    cones with n generators in dimension d, also those with ties and with infinite coordinates.
    """

    cone: MonomialCone
    apices: int
    proof: str | None

    @classmethod
    def _of(cls, cone: MonomialCone, apices: int) -> "Record":
        """The record of a cone, proved if it meets a bound."""
        bound, name = lowest_bound(len(cone.generators), cone.dimension)
        return cls(cone, apices, name if apices == bound else None)

    @property
    def n(self) -> int:
        """The number of generators."""
        return len(self.cone.generators)

    @property
    def d(self) -> int:
        """The dimension."""
        return self.cone.dimension

    @property
    def bound(self) -> int:
        """U(n + d, d) - 1, the bound from polytopes."""
        return polytope_bound(self.n, self.d)

    @property
    def at_most(self) -> int:
        """The lowest bound from the theorems and the proved records; the maximum is no higher."""
        return self.apices if self.proof else lowest_bound(self.n, self.d)[0]

    @property
    def status(self) -> str:
        """``"proved"`` if ``apices`` is the maximum; ``"best found"`` if that is unknown."""
        return "proved" if self.proof else "best found"

    def __repr__(self) -> str:
        verdict = (
            f"proved by the {self.proof}"
            if self.proof
            else f"best found; maximum unknown, at most {self.at_most:,}"
        )
        noun = "apex" if self.apices == 1 else "apices"
        return f"<n={self.n}, d={self.d}: {self.apices:,} {noun}, {verdict}>"


class RecordTable(Mapping[tuple[int, int], Record]):
    """A read-only mapping from (n, d) to a ``Record``, which prints as a table."""

    def __init__(self, entries: Iterable[Record]) -> None:
        self._records = dict(sorted({(r.n, r.d): r for r in entries}.items()))

    def __getitem__(self, shape: tuple[int, int]) -> Record:
        return self._records[shape]

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return iter(self._records)

    def __len__(self) -> int:
        return len(self._records)

    def __hash__(self) -> int:
        return hash(tuple(self.values()))

    def _cells(self) -> list[list[str]]:
        def cell(record: Record | None) -> str:
            if record is None:
                return ""
            return f"{record.apices}{'*' if record.proof else ' '}/{record.bound}"

        sizes, dimensions = sorted({n for n, _ in self}), sorted({d for _, d in self})
        rows = [[str(n), *(cell(self.get((n, d))) for d in dimensions)] for n in sizes]
        return [["n", *(f"d={d}" for d in dimensions)], *rows]

    def __str__(self) -> str:
        rows = self._cells()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join(["  ".join(map(str.rjust, row, widths)) for row in rows] + [_LEGEND])

    def _repr_html_(self) -> str:
        rows = (
            "".join(f"<{tag}>{cell}</{tag}>" for cell in row)
            for place, row in enumerate(self._cells())
            for tag in ["td" if place else "th"]
        )
        body = "".join(f"<tr>{row}</tr>" for row in rows)
        return f"<table><caption>{_LEGEND}</caption>{body}</table>"

    def __repr__(self) -> str:
        return f"<{len(self)} records, {sum(bool(r.proof) for r in self.values())} of them proved>"


@cache
def records() -> RecordTable:
    """The best known cones for d = 4 to 8 and n up to 20, by (n, d).

    ``python -m tropmono.explore`` regenerates the table, and never lowers a record.

    >>> records()[9, 4]
    <n=9, d=4: 63 apices, proved by the clique bound>
    >>> records()[9, 4].cone.count_apices()
    63
    """
    return read_table(SHIPPED)


def read_table(path: Path) -> RecordTable:
    """The table in a file, with its counts as they are written there."""
    try:
        document = json.loads(path.read_bytes())
        if (document["format"], document["version"]) != (_FORMAT, _VERSION):
            raise ValueError(f"expected the format {_FORMAT!r} in version {_VERSION}")
        return RecordTable(map(_record, document["records"]))
    except (OSError, ValueError, LookupError, TypeError, RecursionError) as error:
        cause = f"the key {error} is missing" if isinstance(error, KeyError) else error
        raise InputError(f"cannot read records from {shown(str(path), 200)}: {cause}") from None


def _record(entry: Any) -> Record:
    record = Record._of(MonomialCone(entry["generators"]), entry["apices"])
    whole = all(type(x) is int for row in [[record.apices], *entry["generators"]] for x in row)
    if not whole or (record.n, record.d) != (entry["n"], entry["d"]):
        raise ValueError(f"the entry for {shown((entry['n'], entry['d']))} is damaged")
    if entry["proof"] == EXACT_SEARCH or (entry["proof"] == AVERAGING_BOUND and record.proof):
        return Record(record.cone, record.apices, entry["proof"])  # The count gives the others.
    return record


def write_table(table: RecordTable, path: Path) -> None:
    """Replace a file at one stroke, with a record on each line."""
    entries = (
        {
            "n": r.n,
            "d": r.d,
            "apices": r.apices,
            "proof": r.proof,
            "generators": [*r.cone.generators],
        }
        for r in table.values()
    )
    lines = ",\n".join(json.dumps(entry, separators=(",", ":")) for entry in entries)
    text = f'{{"format":"{_FORMAT}","version":{_VERSION},"records":[\n{lines}\n]}}\n'
    try:
        with replacing(path) as file:
            file.write(text.encode())
    except OSError as error:
        raise InputError(f"cannot write {shown(str(path), 200)}: {error.strerror}") from None
