"""The nondominated set of a problem, a list of points or an oracle."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Any, Final, TypeAlias

from tropmono._runtime.messages import shown
from tropmono._runtime.resources import as_executor, as_seconds, worker_count
from tropmono.arrays.cells import Missing
from tropmono.arrays.labels import objective_names
from tropmono.arrays.values import Point, as_integer
from tropmono.errors import InputError
from tropmono.pareto.accepted import (
    CoefficientsLike,
    ModelLike,
    ObjectivesLike,
    SensesLike,
    TableLike,
    ValuesLike,
)
from tropmono.pareto.algorithm2 import Step
from tropmono.pareto.front import Front
from tropmono.pareto.models.integer_program import NotDiscrete
from tropmono.pareto.models.libraries import is_cp_sat, is_pulp, is_pyomo
from tropmono.pareto.oracles.protocol import Oracle, Outcome, require_finite
from tropmono.pareto.problem import Problem
from tropmono.pareto.search.ordered import OrderedRun, Weighted, as_ordering
from tropmono.pareto.search.run import Options, Run
from tropmono.pareto.search.sources import ListTask, as_task, is_list, require_no_table_options
from tropmono.pareto.tables.criteria import Criteria, as_criteria
from tropmono.pareto.tables.filtering import filtered, refiltered

if TYPE_CHECKING:
    from tropmono.pareto.continuous.run import LinearRun, MixedRun

ProblemLike: TypeAlias = Problem | Oracle | Front | TableLike | ModelLike

STRATEGIES: Final = ("auto", "tree", "pruned", "paper")


def nondominated_set(
    problem_or_points: ProblemLike,
    strategy: str = "auto",
    workers: int | None = None,
    *,
    objectives: ObjectivesLike | None = None,
    sense: SensesLike | None = None,
    missing: Missing = "error",
    ordering: CoefficientsLike | None = None,
    eps: ValuesLike | None = None,
    time_limit: float | None = None,
    max_points: int | None = None,
    checkpoint: str | PathLike[str] | None = None,
    executor: Executor | None = None,
    on_point: Callable[[Point, Any], object] | None = None,
) -> Front:
    """The outcomes that no other outcome equals or beats in every objective, each with a solution.

    Parameters
    ----------
    problem_or_points : Problem, model of Pyomo, PuLP or CP-SAT, Oracle or points
        What to optimize. A list, array or frame of points is filtered, and the solution of a point
        is its first index; see also ``pareto.is_nondominated``, which keeps ties. A front
        keeps its status and its tolerance.
    strategy : {"auto", "tree", "pruned", "paper"}
        ``"auto"`` chooses. ``"tree"`` is one branch and bound for the whole front of a linear model
        with bounded integers. For n points with m apices, ``"paper"`` is Algorithm 2 with its n + m
        calls of an oracle, and ``"pruned"`` needs about m.
    workers : int, optional
        How many jobs run side by side. The default is one for each core, but a single one for an
        oracle of your own.
    objectives : list, optional
        Those of a PuLP or CP-SAT model, or a choice among those of a Pyomo model.
    sense : str or one str for each objective, optional
        ``"min"`` or ``"max"``. The default is ``"min"`` for points, and its own sense for a PuLP or
        CP-SAT model. A dictionary chooses the columns of a table.
    missing : {"error", "drop"}
        For points: whether a row that lacks a value is refused or left out.
    ordering : matrix, optional
        Each row weighs the objectives, with the maximized ones negated, and a point dominates
        another if it is as good under every row. The default is the identity, unless a problem or
        a front has its own. It is for discrete fronts and linear programs.
    eps : number or one for each objective, optional
        A tolerance, in place of an exact continuous front. The points then come within ``eps`` of
        every outcome, by floating-point solves.
    time_limit : float, optional
        Seconds after which the run ends with an incomplete front, as it does at Ctrl-C.
    max_points : int, optional
        The number of points at which it ends.
    checkpoint : str or os.PathLike, optional
        A file that is saved as the run goes, and resumed if it exists.
    executor : concurrent.futures.Executor, optional
        Runs the jobs, in place of threads.
    on_point : callable, optional
        Called as ``on_point(point, solution)`` once a point is proved nondominated.

    Returns
    -------
    Front
        For an infeasible problem it is empty, with the status "infeasible".

    Raises
    ------
    UnboundedError
        If an objective can be improved without end.
    SolverError
        If an oracle fails. Its attribute ``front`` has the points so far.

    Examples
    --------
    >>> nondominated_set([(3, 1), (1, 2), (2, 2), (0, 5)])
    <Front of 3 points, complete: (0, 5), (1, 2), (3, 1)>
    >>> front = nondominated_set(Problem([[3, 1], [1, 4]], [[1, 1]], [1], sense="max"))
    >>> front.points, front.solutions
    ([(1, 4), (3, 1)], ((0, 1), (1, 0)))
    """
    source, sense = _with_model_read(problem_or_points, objectives, sense)
    options = _options(source, strategy, workers, executor, time_limit, max_points, checkpoint)
    if on_point is not None and not callable(on_point):
        raise InputError(f"on_point must be a function, not {shown(on_point)}")
    source, sense, missing, ordering = _ordered(source, sense, missing, ordering, eps)
    if isinstance(source, Front) and not source._is_whole:
        if any(option is not None for option in (eps, max_points, checkpoint)):
            raise InputError(
                f"a front ({source._summary()}) cannot be searched further; give its model, or "
                "leave out --eps, --max-points and --checkpoint (eps=, max_points=, checkpoint=)"
            )
        front = refiltered(source, as_criteria(source, sense, missing))
    elif _is_filtered(source, options, eps):
        front = _filtered(as_criteria(source, sense, missing), ordering, options.deadline)
    else:
        limited = time_limit is not None or max_points is not None
        return _run(source, options, sense, eps, limited, missing, ordering).finish(on_point)
    if on_point is not None:
        for point, solution in zip(front.points, front.solutions, strict=True):
            on_point(point, solution)
    return front


def iter_nondominated(
    problem_or_points: ProblemLike,
    *,
    workers: int | None = None,
    sense: SensesLike | None = None,
    missing: Missing = "error",
    ordering: CoefficientsLike | None = None,
    eps: ValuesLike | None = None,
    executor: Executor | None = None,
) -> Iterator[Outcome]:
    """The pairs ``(point, solution)`` of ``nondominated_set``, unsorted, as they are found.

    The search pauses while you hold a pair, and ends when you close or drop the iterator.

    Parameters
    ----------
    problem_or_points, workers, sense, missing, ordering, eps, executor
        As for ``nondominated_set``.

    Returns
    -------
    iterator of Outcome

    Examples
    --------
    >>> min(iter_nondominated(Problem([[3, 1], [1, 4]], [[1, 1]], [1], sense="max")))
    Outcome(point=(1, 4), solution=(0, 1))
    """
    source, sense = _with_model_read(problem_or_points, None, sense)
    if isinstance(source, Front) and not source._is_whole:
        source._require_points()
    options = _options(source, "auto", workers, executor, None, None, None)
    if isinstance(source, Front) and source.ordering:
        front = nondominated_set(source, sense=sense, ordering=ordering, eps=eps)
        return map(Outcome, front.points, front.solutions)
    source, sense, missing, ordering = _ordered(source, sense, missing, ordering, eps)
    if _is_filtered(source, options, eps):
        front = _filtered(as_criteria(source, sense, missing), ordering, options.deadline)
        if not front.complete:  # An iterator has no status that could tell of Ctrl-C.
            raise KeyboardInterrupt
        return map(Outcome, front.points, front.solutions)
    return _run(source, options, sense, eps, True, missing, ordering).outcomes()


def supported(
    problem_or_points: ProblemLike,
    *,
    objectives: ObjectivesLike | None = None,
    sense: SensesLike | None = None,
    missing: Missing = "error",
    time_limit: float | None = None,
) -> Front:
    """The front of the convex hull of the outcomes, whose vertices weighted sums can single out.

    Parameters
    ----------
    problem_or_points, objectives, sense, missing, time_limit
        As for ``nondominated_set``, but no oracle, and only a complete and exact front.

    Returns
    -------
    Front
        It is of the kind "linear", so ``covers`` speaks of the hull, and not of the outcomes.
        ``points[i]`` is the only optimum for ``weights[i]``.

    Examples
    --------
    >>> front = supported([(0, 4), (1, 1), (2, 0.9), (3, 0)])
    >>> front.points, front.weights
    ([(0, 4), (1, 1), (3, 0)], ((4, 1), (1, 1), (1, 3)))
    """
    from tropmono.pareto.continuous.supported import of_problem, of_table

    source, sense = _with_model_read(problem_or_points, objectives, sense)
    options = _options(source, "auto", None, None, time_limit, None, None)
    if isinstance(source, Oracle):
        raise InputError("an oracle has no weighted sums; give its nondominated_set")
    if isinstance(source, Front):
        corners = replace(source, kind="discrete")  # Those of pieces span their hull.
        if not corners._is_whole or sense is not None:
            raise InputError(
                "a front must be complete and exact, and keep its senses; give front.points"
            )
        if source.kind == "linear":
            return source
        source = corners
    table, sense, missing, ordering = _ordered(source, sense, missing, None, None)
    if not isinstance(source, Problem):
        criteria = as_criteria(table, sense, missing)
        hull = of_table(criteria, options, _filtered(criteria, ordering, options.deadline))
        if isinstance(source, Front) and source.variables:
            solutions = tuple(source.solutions[i] for i in hull.solutions)
            return replace(hull, solutions=solutions, variables=source.variables)
        return hull

    def front() -> Front:
        return _run(source, options, sense, None, False, missing, ordering).finish(None)

    require_no_table_options(sense, missing)
    has_integers = any(variable.integer for variable in source.variables)
    return of_problem(source, ordering, options, front) if has_integers else front()


def steps(problem_or_points: ProblemLike, *, sense: SensesLike | None = None) -> Iterator[Step]:
    """The n + m steps of Algorithm 2, one call of the oracle each, with G, A and Omega.

    Parameters
    ----------
    problem_or_points, sense
        As for ``nondominated_set``.

    Returns
    -------
    iterator of Step

    Examples
    --------
    >>> for step in steps([(0, 0), (1, 1)]):
    ...     print(step)
    <Step 1: (inf, inf) -> (0, 0); |G| = 1, |A| = 2, |Omega| = 0>
    <Step 2: (0, inf) -> None; |G| = 1, |A| = 2, |Omega| = 1>
    <Step 3: (inf, 0) -> None; |G| = 1, |A| = 2, |Omega| = 2>
    """
    source, sense = _with_model_read(problem_or_points, None, sense)
    if isinstance(source, Front) and not source._is_whole:
        source._require_points()
    options = _options(source, "paper", 1, None, None, None, None)
    source, sense, _, ordering = _ordered(source, sense, "error", None, None)
    if ordering is not None:
        source = Weighted(source, ordering).source
    task = as_task(source, sense)
    if isinstance(task, ListTask):
        require_finite(task.points)
    labels = _labels_of(task, source)
    return (replace(step, _labels=labels) for step in Run(task, options).steps())


def _ordered(source: Any, sense: Any, missing: Any, given: Any, eps: Any) -> tuple[Any, ...]:
    """The source, sense, missing and ordering. A table with an ordering becomes its criteria."""
    is_whole = not isinstance(source, Front) or source._is_whole
    if given is None and is_whole and isinstance(source, Problem | Front):
        given = source.ordering
    if given is None:
        return source, sense, missing, None
    if isinstance(source, Oracle):
        raise InputError("an oracle cannot take ordering=; let it minimize the weightings")
    if isinstance(source, Problem):
        require_no_table_options(sense, missing)
        ordering = as_ordering(given, source, [f.name for f in source.objectives])
    else:
        criteria = as_criteria(source, sense, missing)
        own = criteria.names, criteria.senses
        if isinstance(source, Front) and not (is_whole and own == (source.names, source.senses)):
            raise InputError(
                "with an ordering, a front must be complete, exact and discrete, and keep its "
                "senses; give its model or table, or else front.points"
            )
        ordering = as_ordering(given, source, criteria.names)
        source, sense, missing = criteria, None, "error"
    if ordering is not None and eps is not None:
        raise InputError("a front with an ordering is exact; leave out --eps (eps=)")
    return source, sense, missing, ordering


def _filtered(criteria: Criteria, ordering: Any, deadline: float) -> Front:
    if ordering is None:
        return filtered(criteria, deadline)
    weighted = Weighted(criteria, ordering)
    return weighted.front(filtered(weighted.source, deadline))


def _run(
    source: Any, options: Options, sense: Any, eps: Any, limited: bool, missing: str, ordering: Any
) -> "Run | LinearRun | MixedRun":
    """The search of a discrete front, unless continuous variables remain and there is no eps."""
    is_linear = isinstance(source, Problem) and bool(source.variables)
    is_linear = is_linear and not any(variable.integer for variable in source.variables)
    is_plain = missing == "error" and all(x is None for x in (sense, eps, options.checkpoint))
    if not (is_linear and is_plain):
        with suppress(NotDiscrete):
            if ordering is not None:
                return OrderedRun(Weighted(source, ordering), options)
            return Run(as_task(source, sense, eps, limited, missing), options)
    from tropmono.pareto.continuous.run import LinearRun, MixedRun

    if ordering is not None and not is_linear:
        raise InputError("the front has continuous pieces, for which there is no ordering=")
    return LinearRun(source, options, ordering) if is_linear else MixedRun(source, options)


def _labels_of(task: Any, source: Any) -> tuple[str, ...]:
    """The names of the objectives as Algorithm 2 minimizes them, unless they are f1, f2, ..."""
    names = task.criteria.names if isinstance(task, ListTask) else ()
    if isinstance(source, Problem):
        names = tuple(objective.name for objective in source.objectives)
    if names == objective_names(len(names)):
        return ()
    return tuple("−" * (sense == "max") + x for x, sense in zip(names, task.senses, strict=True))


def _with_model_read(source: Any, objectives: Any, sense: Any) -> tuple[Any, Any]:
    """A model of another library as a ``Problem``, and the sense unless that has used it."""
    if is_pyomo(source):
        return Problem.from_pyomo(source, objectives), sense
    if is_pulp(source):
        if objectives is None:
            raise InputError("a PuLP problem needs objectives=[...], or Problem.from_pulp")
        return Problem.from_pulp(source, objectives, sense), None
    if is_cp_sat(source):
        if objectives is None:
            raise InputError("a CP-SAT model needs objectives=[...], or Problem.from_cp_sat")
        return Problem.from_cp_sat(source, objectives, sense=sense), None
    if objectives is not None:
        raise InputError("objectives= is for a model of Pyomo, PuLP or CP-SAT")
    return source, sense


def _is_filtered(source: Any, options: Options, eps: Any) -> bool:
    plain = eps is None and options.max_points is None and options.checkpoint is None
    return plain and options.strategy != "paper" and is_list(source)


def _options(
    source: Any,
    strategy: Any,
    workers: Any,
    executor: Any,
    time_limit: Any,
    max_points: Any,
    checkpoint: Any,
) -> Options:
    if strategy not in STRATEGIES:
        raise InputError(
            f"strategy must be 'auto', 'tree', 'pruned' or 'paper', not {shown(strategy)}"
        )
    executor = as_executor(executor)
    if workers is None and executor is None and not isinstance(source, Problem):
        workers = 1
    deadline = time.monotonic() + as_seconds(time_limit, "time_limit")
    if max_points is not None:
        max_points = as_integer(max_points, "max_points", 0)
    if checkpoint is not None and not isinstance(checkpoint, str | PathLike):
        raise InputError(f"checkpoint must be the path of a file, not {shown(checkpoint)}")
    return Options(strategy, worker_count(workers), executor, deadline, max_points, checkpoint)
