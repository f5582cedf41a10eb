"""The formulas behind a maximum of Question 26, as files that any SAT solver can check."""

import math
import textwrap
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from threading import Event
from typing import NamedTuple

import numpy as np

from tropmono._runtime.files import write_text
from tropmono._runtime.resources import Deadline
from tropmono.cones import MonomialCone
from tropmono.errors import InputError, LimitError
from tropmono.explore.ceilings import (
    EXACT_SEARCH,
    at_most,
    lowest_bound,
    polytope_bound,
    searched_maxima,
)
from tropmono.explore.extremal.cases import Case, cases
from tropmono.explore.extremal.encoding import Encoding
from tropmono.explore.extremal.exact import refuse_if_large
from tropmono.explore.extremal.records_table import records
from tropmono.explore.extremal.vertices import with_rays
from tropmono.explore.sat import dimacs_lines, literal_text, run_solver

_MOST_CLAUSES = 10_000_000
_FORMAT = "tropmono formula, version 1"
_ARGUMENT = (
    "Breaking ties loses no apex, so a cone is d linear orders of its n points and d rays. A set "
    "of these vertices is missing if some vertex is below its maximum in every order. The numbers "
    "of missing sets with up to d/2 vertices determine the apices (Dehn-Sommerville), and "
    "Macaulay's bound leaves a few cases for them. Deleting a vertex keeps all other faces, so the "
    "bound for n - 1 generators limits the missing sets at one vertex. The page docs/proofs.md of "
    "tropmono proves these lemmas and lists the clauses."
)


class Claim(NamedTuple):
    """That n generators in dimension d have at most so many apices."""

    n: int
    d: int
    apices: int

    def __str__(self) -> str:
        return f"{self.n} generators in dimension {self.d} have at most {self.apices} apices"

    @property
    def lemma(self) -> "Claim":
        """What is proved for one generator fewer."""
        return Claim(self.n - 1, self.d, at_most(self.n - 1, self.d))

    def with_reason(self) -> str:
        """The words of a lemma, and the name of its proof."""
        is_searched = (self.n, self.d) in searched_maxima()
        return f"{self}, by the {EXACT_SEARCH if is_searched else lowest_bound(self.n, self.d)[1]}"


class Task(NamedTuple):
    """One file. That of a case must be unsatisfiable, and that of a control satisfiable."""

    name: str
    claim: Claim
    case: Case
    is_control: bool = False


def claims(n: int, d: int, apices: int | None, with_lemmas: bool) -> list[Claim]:
    """The searched maxima on which a claim builds, and the claim, by default that of the record."""
    if d < 4 or n < 1:
        raise InputError("there are formulas for n >= 1 and d >= 4; below, the bound is attained")
    refuse_if_large(n, d)
    if apices is None:
        if (n, d) not in records():
            raise InputError(f"there is no record for n = {n} and d = {d}; give the most --apices")
        apices = records()[n, d].apices
    earlier = [Claim(m, d, a) for (m, e), a in searched_maxima().items() if e == d and m < n]
    return [*(sorted(earlier) if with_lemmas else []), Claim(n, d, apices)]


def tasks(claim: Claim) -> list[Task]:
    """The cases of a counterexample, after a control if the claim is that of a record."""
    n, d, apices = claim
    found = [
        Task(f"n{n}-d{d}-case{number}", claim, _checked(case))
        for number, case in enumerate(cases(n, d, apices + 1, claim.lemma.apices), 1)
    ]
    if (record := records().get((n, d))) is None or record.apices != apices:
        return found
    lower = tuple(missing_count(record.cone, size) for size in range(2, d // 2))
    case = next(case for case in cases(n, d, apices, claim.lemma.apices) if case.lower == lower)
    return [Task(f"n{n}-d{d}-control", claim, case, is_control=True), *found]


def _checked(case: Case) -> Case:
    """A case whose sums of missing sets, which take most clauses, fit into memory."""
    k = case.d // 2
    clauses = math.comb(case.n + case.d, k) * (case.budget + k * min(case.degree, case.budget))
    if clauses > _MOST_CLAUSES:
        raise LimitError(
            f"a formula with up to {case.budget:,} missing sets needs about {clauses:,} clauses, "
            f"and the limit is {_MOST_CLAUSES:,}; claim more --apices"
        )
    return case


def missing_count(cone: MonomialCone, size: int) -> int:
    """The sets of so many vertices that are no faces, once the ties of a cone are broken."""
    places = np.argsort(with_rays(cone), axis=1).T
    return sum(
        bool((places < places[list(face)].max(axis=0)).all(axis=1).any())
        for face in combinations(range(len(places)), size)
    )


def write_formula(task: Task, folder: Path) -> Encoding:
    """Write the DIMACS file of a task."""
    encoding, claim = Encoding(task.case, Deadline(math.inf), lean=True), task.claim
    role = (
        f"Control: this formula is satisfiable, since {claim.apices} apices are attained."
        if task.is_control
        else "A solution of this formula is a counterexample."
    )
    comments = [
        _FORMAT,
        f"Claim: {claim}.",
        role,
        f"Case: {task.case}.",
        f"Lemma: {claim.lemma.with_reason()}.",
        "Variable 1 is true. 'order j u v x' says: literal x means that u is below v in order j.",
        *(
            f"order {j} {u} {v} {literal_text(below[u][v])}"
            for j, below in enumerate(encoding.orders)
            for u, v in combinations(range(len(below)), 2)
        ),
    ]
    _write(folder / f"{task.name}.cnf", dimacs_lines(encoding.formula, comments))
    return encoding


def write_summary(plan: dict[Claim, list[Task]], folder: Path) -> None:
    """Write what the files prove together, and on which lemmas."""
    n, d, _ = list(plan)[-1]
    _write(folder / f"n{n}-d{d}.txt", _summary(plan))


def _summary(plan: dict[Claim, list[Task]]) -> Iterator[str]:
    yield from (_FORMAT, "", *textwrap.wrap(_ARGUMENT, 100))
    for claim, its_tasks in plan.items():
        bound = polytope_bound(claim.n, claim.d)
        yield from ("", f"Claim: {claim}; U(n+d, d) - 1 is {bound}.")
        yield f"Lemma: {claim.lemma.with_reason()}."
        for task in its_tasks:
            verdict = "satisfiable" if task.is_control else "unsatisfiable"
            yield f"  {task.name}.cnf must be {verdict}: {task.case}"


def _write(path: Path, lines: Iterator[str]) -> None:
    write_text(path, (f"{line}\n" for line in lines))


def solved(task: Task, folder: Path, solver: str, drat: bool, stop: Event) -> MonomialCone | None:
    """Write the file of a task, and return the cone that a solver finds in it, if any."""
    encoding = write_formula(task, folder)
    proof = folder / f"{task.name}.drat" if drat and not task.is_control else None
    solution = run_solver(solver, folder / f"{task.name}.cnf", proof, stop)
    return None if solution is None else encoding.cone(solution)
