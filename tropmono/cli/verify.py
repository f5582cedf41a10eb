"""``verify`` checks the paper on examples, and ``prove`` a maximum of Question 26 by SAT."""

import argparse
import re
import shutil
import tempfile
import textwrap
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from itertools import islice
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Any

from tropmono._runtime.messages import shown
from tropmono._runtime.resources import worker_count
from tropmono.cli import options
from tropmono.cli.commands import add_kind_options, given_input, ideal_or_cone
from tropmono.cli.options import CHECK_FAILED, DONE, natural_number, positive_integer
from tropmono.errors import InputError, SolverError
from tropmono.formats.reading import problem_in
from tropmono.formats.registry import holding
from tropmono.formats.source import Options

# Checks and searches are imported when they run, so that the other commands start without them.
if TYPE_CHECKING:
    from tropmono.cones import MonomialCone
    from tropmono.explore.extremal.certificate import Task
    from tropmono.theorems import Report, Reports
    from tropmono.theorems.subject import ExampleLike

_NUMBERS = re.compile(r"\d{1,9}(?: *[, ] *\d{1,9})*", re.ASCII)


def register(subparsers: Any) -> None:
    """Add the commands."""
    _add_verify(subparsers)
    _add_prove(subparsers)


def _add_verify(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "verify",
        help="check the statements of the paper on examples",
        description="Check each theorem, lemma, proposition and corollary on the paper's examples "
        "and some with ties, on INPUT or on random ones. Lemma 14 and Theorem 17 are also checked "
        "as printed; that they fail then is known, and does not change the exit status.",
    )
    add, source = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    source("input", nargs="?", metavar="INPUT", help="an ideal, points, a cone or a model")
    source("--random", type=positive_integer, metavar="N", help="N random examples")
    add("--seed", type=int, default=0, help="the seed of random examples and samples (default: 0)")
    add("--only", type=_numbers, metavar="NUMBERS", help="the statements to check, such as 10,17")
    add("--effort", default="1", metavar="FACTOR", help="scale the sizes past which checks sample")
    add("-v", "--verbose", action="store_true", help="print each report in full")
    add_kind_options(parser, "ideals", "points", "model")
    parser.set_defaults(run=_verify)


def _numbers(text: str) -> list[int]:
    if not _NUMBERS.fullmatch(text.strip()):
        raise argparse.ArgumentTypeError(f"expected numbers such as 10,17, not {text!r}")
    return [int(word) for word in text.replace(",", " ").split()]


def _verify(arguments: argparse.Namespace) -> int:
    from tropmono.theorems import Reports, check_all

    everything: list[Report] = []
    for title, example, numbers in _examples(arguments):
        if not numbers:
            continue
        reports = check_all(example, numbers=numbers, seed=arguments.seed, effort=arguments.effort)
        text = textwrap.indent(_text(reports, arguments.verbose), "  ")
        print(f"{title}\n{text}\n", flush=True)
        everything += reports
    if not everything:
        raise InputError("--only applies to none of these examples")
    passed = [report for report in everything if report.holds]
    known = sum(report.as_printed and not report for report in everything)
    failed = len(Reports(everything).failures)
    print(
        f"{len(passed)} passed ({sum(report.sampled for report in passed)} on a sample), "
        f"{known} failed as printed, {failed} failed"
    )
    return CHECK_FAILED if failed else DONE


def _examples(arguments: argparse.Namespace) -> Iterator[tuple[str, "ExampleLike", list[int]]]:
    """Each example with its title and the statements to check on it."""
    from tropmono.theorems.checks import ASYMPTOTIC, NUMBERS, as_number, numbers_for
    from tropmono.theorems.examples import paper_examples, random_examples

    def decidable(example: "ExampleLike") -> list[int]:
        return [n for n in numbers_for(example) if n in wanted and n not in ASYMPTOTIC]

    wanted = list(map(as_number, arguments.only or NUMBERS))
    if arguments.input is not None:
        source = given_input(arguments.input, arguments)
        is_model = source.format in holding("model")
        example = problem_in(source) if is_model else ideal_or_cone(source, arguments)[0]
        yield repr(example), example, wanted if arguments.only else list(numbers_for(example))
        return
    if options.reading_options(arguments) != Options() or arguments.kind or arguments.semiring:
        raise InputError("the options that say how to read INPUT need an INPUT")
    if arguments.random is None:
        for title, example, numbers in paper_examples():
            yield title, example, [n for n in numbers or decidable(example) if n in wanted]
        return
    for place, example in enumerate(islice(random_examples(arguments.seed), arguments.random), 1):
        yield f"{place}: {example!r}", example, decidable(example)


def _text(reports: "Reports", verbose: bool) -> str:
    """A line for each report, and then in full those that have more to say than a verdict."""
    if verbose:
        return "\n\n".join(map(str, reports))
    telling = [r for r in reports if r.holds is None or r in reports.failures]
    if len(telling) == len(reports):
        return _text(reports, verbose=True)
    return "\n\n".join(map(str, [reports, *telling]))


def _add_prove(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "prove",
        help="prove the most apices of N generators in dimension D with a SAT solver",
        description="Write the DIMACS formulas behind a maximum of Question 26 and its lemmas, and "
        "have a solver refute them. As a control, the formula of the record must be satisfiable.",
    )
    add = parser.add_argument
    add("n", type=positive_integer, metavar="N", help="the number of generators")
    add("d", type=positive_integer, metavar="D", help="the dimension, at least 4")
    add("--apices", type=natural_number, metavar="A", help="the bound (default: the record)")
    add("--folder", type=Path, help="keep the formulas and a summary in this folder")
    add("--write-only", action="store_true", help="only write to the folder, and run no solver")
    add("--drat", action="store_true", help="have the solver write DRAT proofs to the folder")
    add("--trust-lemmas", action="store_true", help="do not prove the maxima for smaller N again")
    add("--solver", default="cadical", metavar="PROGRAM", help="the solver (default: cadical)")
    add(
        "--workers", type=positive_integer, metavar="K", help="solvers at once (default: all cores)"
    )
    parser.set_defaults(run=_prove)


def _prove(arguments: argparse.Namespace) -> int:
    from tropmono.explore.extremal import certificate

    if arguments.d == 4:
        return _by_theorem(arguments.n, arguments.apices)
    _check(arguments)
    claims = certificate.claims(
        arguments.n, arguments.d, arguments.apices, not arguments.trust_lemmas
    )
    plan = {claim: certificate.tasks(claim) for claim in claims}
    with ExitStack() as stack:
        folder = arguments.folder or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        folder.mkdir(parents=True, exist_ok=True)
        certificate.write_summary(plan, folder)
        if arguments.write_only:
            for task in (task for tasks in plan.values() for task in tasks):
                certificate.write_formula(task, folder)
                print(f"{task.name}.cnf")
            return DONE
        pool, stop = ThreadPoolExecutor(worker_count(arguments.workers)), Event()
        stack.callback(pool.shutdown, cancel_futures=True)
        stack.callback(stop.set)
        settings = {"solver": arguments.solver, "drat": arguments.drat, "stop": stop}
        solved = partial(certificate.solved, folder=folder, **settings)
        try:
            for claim, tasks in plan.items():
                if not all(map(_report, tasks, pool.map(solved, tasks))):
                    return CHECK_FAILED
                print(f"proved: {claim}\n  given that {claim.lemma.with_reason()}", flush=True)
        except BrokenPipeError:  # Other commands count that as done; here it would mean proved.
            raise OSError("the output was closed before the proof ended") from None
    return DONE


def _by_theorem(n: int, claimed: int | None) -> int:
    from tropmono.explore.ceilings import ceiling

    most, name = ceiling(n, 4)
    if claimed is not None and claimed < most:
        print(f"refuted by explore.turan_cone({n}, 4), which has {most} apices")
        return CHECK_FAILED
    print(f"proved: {n} generators in dimension 4 have at most {claimed or most} apices")
    print(f"  by the {name} of docs/proofs.md; no formula is needed, and none is written")
    return DONE


def _check(arguments: argparse.Namespace) -> None:
    if arguments.folder is None and (arguments.write_only or arguments.drat):
        raise InputError("--write-only and --drat need a --folder for their files")
    if arguments.write_only and arguments.drat:
        raise InputError("--drat needs a solver, and --write-only runs none")
    if not (arguments.write_only or shutil.which(arguments.solver)):
        raise InputError(
            f"there is no program {shown(arguments.solver, 200)}; install Debian's cadical, "
            "name another --solver, or take the files with --write-only"
        )


def _report(task: "Task", cone: "MonomialCone | None") -> bool:
    """Print the outcome of a task, and return whether it is the one that the claim needs."""
    if cone is None:
        print(f"{task.name}: unsatisfiable", flush=True)
        if task.is_control:
            print("not proved: the control must be satisfiable")
        return not task.is_control
    apices = cone.count_apices()
    if len(cone.generators) != task.claim.n or apices < task.claim.apices + (not task.is_control):
        raise SolverError(f"the solution of {task.name} fails the recount: {cone}")
    print(f"{task.name}: satisfiable, by a cone with {apices} apices", flush=True)
    if apices > task.claim.apices:
        print(f"refuted by the generators {list(cone.generators)}")
    return apices == task.claim.apices
