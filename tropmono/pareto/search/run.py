"""The life of a search: its workers, its checkpoint and its progress, and the ways it can end."""

from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from functools import partial
from os import PathLike
from typing import Any

from tropmono._runtime.messages import Progress, counted, note
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import INF, Point
from tropmono.errors import SolverError
from tropmono.pareto.algorithm2 import Step
from tropmono.pareto.front import Front
from tropmono.pareto.methods.interface import Workspace
from tropmono.pareto.methods.questioning import Questioning
from tropmono.pareto.models.translation import Translation, obstacle
from tropmono.pareto.oracles.protocol import Outcome
from tropmono.pareto.oracles.stoppable import SolverOracle
from tropmono.pareto.search.checkpoint import CheckpointFile, State, proved_again
from tropmono.pareto.search.jobs import Clock, Submit, TimeIsUp, at_once, uninterrupted
from tropmono.pareto.search.ledger import Ledger
from tropmono.pareto.search.race import Race, entrants
from tropmono.pareto.search.region import Contradiction
from tropmono.pareto.search.sources import ProblemTask, Task


@dataclass(frozen=True)
class Options:
    """The checked arguments of ``nondominated_set``."""

    strategy: str
    workers: int
    executor: Executor | None
    deadline: float
    max_points: int | None
    checkpoint: str | PathLike[str] | None


class Run:
    """A search with all that surrounds it. Each object serves for one call of a public method."""

    def __init__(self, task: Task, options: Options) -> None:
        self._task = task
        self._options = options
        self._clock = Clock(options.deadline, self._heartbeat)
        self._solver = Questioning(task.oracle, options.workers, self._clock)
        self._prover: Race | None = None  # What may prove points without the oracle.
        self._found: dict[Point, Outcome] = {}
        self._ends: list[Outcome] = []  # They are no answers, so no checkpoint has them.
        self._lacks_ends = type(task).ends is not Task.ends
        self._empty: dict[Point, None] = {}  # The empty regions that a checkpoint has.
        self._stored_boxes: list[tuple[Point, Point]] | None = None
        self._progress = Progress("nondominated set", "points")
        self._file: CheckpointFile | None = None

    def finish(self, on_point: Callable[[Point, Any], object] | None) -> Front:
        """Run to the end, to a limit or to Ctrl-C."""
        status = "point limit"
        try:
            with closing(self._outcomes()) as outcomes:
                for outcome in outcomes:
                    if on_point is not None:
                        on_point(*self._reported(outcome))
        except TimeIsUp:
            status = "time limit"
        except KeyboardInterrupt:
            status = "interrupted"
        except SolverError as error:
            so_far = None if isinstance(error, Contradiction) else self._front("failed")
            error.front = so_far  # type: ignore[attr-defined]
            raise
        return self._front(status)

    def outcomes(self) -> Generator[Outcome, None, None]:
        """The outcomes as the user sees them, first those of the checkpoint."""
        with closing(self._outcomes()) as outcomes:
            yield from map(self._reported, outcomes)

    def _reported(self, outcome: Outcome) -> Outcome:
        return self._task.reported(outcome)

    def steps(self) -> Iterator[Step]:
        """The steps of the paper's strategy."""
        with self._working() as submit:
            yield from self._solver.steps(submit)

    def _outcomes(self) -> Generator[Outcome, None, None]:
        found, limit = self._found, self._options.max_points
        self._prepare()
        with self._progress, self._working() as submit:
            self._progress.advance(len(found))
            yield from list(found.values())
            if limit is not None and len(found) >= limit:
                return
            with closing(self._search(submit)) as search:
                for outcome in search:
                    if outcome is not None and outcome.point not in found:
                        found[outcome.point] = outcome
                        self._progress.advance()
                        yield outcome
                        if len(found) == limit:
                            return
            for outcome in self._task.ends(found.values(), partial(self._clock.result_of, submit)):
                if len(found) + len(self._ends) == limit:
                    return
                self._ends.append(outcome)
                yield outcome
            self._lacks_ends = False

    def _search(self, submit: Submit) -> Generator[Outcome | None, None, None]:
        options = self._options
        if self._stored_boxes == []:
            return
        if options.strategy == "auto" and self._prover is None:
            self._prover = self._prover_in_proved_box(submit)
        if self._prover is not None:
            yield from self._prover.outcomes(submit)
        elif options.strategy == "paper":
            yield from self._solver.paper(submit)
        else:
            yield from self._solver.pruned(submit, options.max_points)

    def _prepare(self) -> None:
        """Choose the methods, and take up the checkpoint."""
        options, solver, state, file = self._options, self._solver, None, None
        translation = self._translation()
        if options.checkpoint is not None:
            file = CheckpointFile(options.checkpoint, self._task)
            state = file.load()
        if state is not None and state.is_doubtful:
            with self._working() as submit:  # The file stays as it is until all are proved.
                for outcome in proved_again(self._task, state.outcomes, submit, self._clock):
                    self._found.setdefault(outcome.point, outcome)
            state = state._replace(outcomes=list(self._found.values()))
        if state is not None:
            self._found |= {outcome.point: outcome for outcome in state.outcomes}
            solver.calls, self._stored_boxes = state.calls, state.boxes
        if translation is not None:
            self._prover = self._prover_for(translation)
        if file is not None and state is not None:
            # The race hands over a method's points when CP-SAT needs them, which may be never.
            by_tree = state.boxes == [] or bool(state.boxes and self._prover)
            file.restore(solver.region, state._replace(outcomes=[]) if by_tree else state)
            note(f"resuming with {counted(len(self._found), 'point')}")
        elif file is not None:
            file.save(self._state())  # A wrong path is refused before any work.
        self._file = file

    def _prover_for(self, translation: Translation, is_late: bool = False) -> Race | None:
        options, solver = self._options, self._solver
        if not (chosen := entrants(translation.arrays, options.strategy, options.max_points)):
            return None
        if is_late:
            chosen = [(choice, odds.delayed()) for choice, odds in chosen]
        submit = None if options.executor is None else options.executor.submit
        ledger = Ledger(translation, self._stored_boxes)
        space = Workspace(ledger, solver.region, self._found, options.workers, submit, self._clock)
        return Race(space, chosen, solver, options.max_points)

    def _prover_in_proved_box(self, submit: Submit) -> Race | None:
        """Bounds that the model lacks are proved by a job, which a limit can stop.

        That loads CP-SAT, which finishes a small model sooner than Numba would load.
        """
        task = self._task  # Not its subclass with a tolerance, whose points are cells.
        if type(task) is not ProblemTask or not task.oracle.program.open_variables():
            return None
        program = self._clock.result_of(submit, task.oracle.in_box)
        if program.is_wide or obstacle(program):
            return None
        return self._prover_for(Translation(program), is_late=True)

    def _translation(self) -> Translation | None:
        strategy = self._options.strategy
        if strategy in ("pruned", "paper"):
            return None
        translation = self._task.translation()
        if isinstance(translation, Translation):
            return translation
        if strategy == "tree":
            note(
                f"the tree cannot take this problem, since {translation}; the strategy is 'pruned'"
            )
        return None

    def _state(self) -> State:
        region, ledger = self._solver.region, self._prover and self._prover.ledger
        for point, outcome in region.outcomes.items():  # Ctrl-C may have come before a report.
            self._found.setdefault(point, outcome)
        boxes = ledger.boxes(self._found) if ledger else self._stored_boxes
        self._empty |= dict.fromkeys(region.empty)
        while self._file and boxes and ledger and ledger.unboxed:
            self._empty |= dict.fromkeys(map(ledger.translation.point, ledger.unboxed[-1]))
            ledger.unboxed.pop()
        return State(
            self._found.values(), self._empty, self._solver.calls, boxes if region.open else None
        )

    @uninterrupted()
    def _front(self, status: str) -> Front:
        region, prover = self._solver.region, self._prover
        region.repair()
        state = self._state()
        method: str | None = "paper" if self._options.strategy == "paper" else "pruned"
        if prover is not None:
            method = prover.method
        elif state.boxes == []:
            method = None
        if state.boxes == []:
            apices: Rows[Any] = Rows([], region.dimension)
        elif prover is not None and state.boxes and region.open:
            apices = prover.ledger.open_regions(self._found, region.empty)
        else:
            apices = region.open_rows()
        if self._lacks_ends and state.outcomes and not apices:
            apices = Rows([(INF,) * region.dimension], region.dimension)
        facts = {"status": status, "oracle_calls": state.calls, "method": method}
        return self._task.front([*state.outcomes, *self._ends], apices, region, **facts)

    @contextmanager
    def _working(self) -> Iterator[Submit]:
        """How calls start. Our own solvers always get a thread, so that this one can stop them."""
        oracle, executor = self._task.oracle, self._options.executor
        with ExitStack() as stack:
            if self._file is not None:
                stack.callback(uninterrupted()(self._file.save_at_end), self._state)
            stoppable = isinstance(oracle, SolverOracle)
            if executor is None and (stoppable or self._options.workers > 1):
                executor = ThreadPoolExecutor(self._options.workers, "tropmono")
                stack.callback(executor.shutdown, wait=stoppable)
            if isinstance(oracle, SolverOracle):
                oracle.deadline = self._options.deadline
                stack.callback(oracle.stop)
            stack.callback(self._solver.jobs.cancel)
            yield at_once if executor is None else executor.submit

    def _heartbeat(self) -> None:
        solver, prover = self._solver, self._prover
        status = f"{solver.calls} calls, {len(solver.region.open)} regions open"
        if prover is not None and prover.method == "tree":
            status = f"{len(prover.ledger.open)} boxes open"
        elif prover is not None and prover.method == "slabs":
            status = f"{sum(map(len, prover.ledger.empty))} regions closed"
        self._progress.advance(0, status)
        if self._file is not None:
            self._file.save_if_due(self._state)
