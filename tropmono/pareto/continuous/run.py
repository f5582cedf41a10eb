"""A run on a problem with a continuous front: its limits, its progress and its ``Front``."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from tropmono._runtime.messages import Progress, counted
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import Point
from tropmono.errors import InputError
from tropmono.pareto.continuous import linear, mixed
from tropmono.pareto.continuous.pieces import Part, nondominated_parts
from tropmono.pareto.continuous.program import Program, Scales, whole
from tropmono.pareto.continuous.tiling import edges
from tropmono.pareto.front import Front, Piece
from tropmono.pareto.oracles.protocol import Outcome
from tropmono.pareto.oracles.stoppable import unbounded
from tropmono.pareto.parts import everywhere
from tropmono.pareto.problem import Problem
from tropmono.pareto.search.jobs import Clock, TimeIsUp, uninterrupted
from tropmono.pareto.search.race import is_small
from tropmono.pareto.search.run import Options
from tropmono.polyhedra.hull import Hull, Vector, unit_vectors

_EPS = "give a tolerance with --eps (eps=)"


class LinearRun:
    """Each object serves for one call. ``solver`` makes what takes the place of the simplex."""

    def __init__(
        self,
        problem: Problem,
        options: Options,
        ordering: Sequence[Point] | None = None,
        solver: Callable[[Program], Any] | None = None,
    ) -> None:
        self._options, self._ordering = options, ordering
        self._program = program = _program(problem, options)
        self._sums = linear.WeightedSums(
            solver(program)
            if solver
            else program.simplex(program.goals, options.strategy != "paper")
        )
        self._order = unit_vectors(problem.dimension)
        if ordering is not None:
            sizes = list(map(abs, program.scales.scales))
            self._order = [whole([a * s for a, s in zip(w, sizes, strict=True)]) for w in ordering]
        self._cone = cone_rays(self._order)
        self._rays: list[Vector] = []  # Those of the outcomes.
        self._found: dict[Point, Point] = {}
        self._facets: list[Vector] = []

    def finish(self, on_point: Callable[[Point, Any], object] | None) -> Front:
        """Run to the end, to a limit or to Ctrl-C."""
        status = "complete"
        try:
            for point, solution in self.outcomes():
                if len(self._found) == self._options.max_points:
                    status = "point limit"
                    break
                self._found[point] = solution
                if on_point is not None:
                    on_point(point, solution)
        except (TimeIsUp, KeyboardInterrupt) as stop:
            status = _status(stop)
        with uninterrupted():
            scales = self._program.scales
            return _front(
                self._program.problem,
                self._found,
                status,
                kind="linear",
                method="paper" if self._options.strategy == "paper" else "facets",
                oracle_calls=self._sums.calls,
                facets=tuple(sorted(map(scales.facet, self._facets))),
                directions=tuple(sorted(map(scales.direction, self._extreme_rays()))),
                ordering=self._ordering,
            )

    def outcomes(self) -> Iterator[Outcome]:
        """The vertices as they are found."""
        program, sums = self._program, self._sums
        fast = linear.Spreading if is_small(self._options.max_points) else linear.Polyhedron
        form = linear.short_form if self._options.strategy == "paper" else fast
        try:
            if not program.has_room or (start := sums.first(self._cone)) is None:
                return
            self._rays = start[1][len(self._cone) :]
            with Progress("nondominated set", "vertices") as progress:
                for news in form(*start, sums):
                    if not isinstance(news, linear.Answer):
                        self._facets.append(news)
                    elif not news.generator[-1]:
                        self._rays.append(news.generator)
                    else:
                        progress.advance(status=counted(len(self._facets), "facet"))
                        point = program.scales.point(news.generator)
                        yield Outcome(point, news.solution.point(program.n))
        except linear.NoVertex as line:
            raise linear.without_vertex(program, line.args[0], self._order) from None

    def _extreme_rays(self) -> list[Vector]:
        if not self._rays:
            return []
        hull = linear.hull_of([ray[:-1] for ray in (*self._cone, *self._rays)])
        rays = ((*ray, 0) for i, ray in enumerate(hull.generators) if hull.is_extreme(i))
        return [ray for ray in rays if ray not in self._cone]


def cone_rays(order: Sequence[Vector]) -> list[Vector]:
    """The homogeneous rays of the pointed cone with these inequalities."""
    rays = [facet.normal for facet in linear.hull_of(order)]
    if not rays or Hull.of(rays, linear.WAY_OUT) is None:
        raise InputError("the cone of ordering has no interior, which a linear program needs")
    return [(*ray, 0) for ray in rays]


class MixedRun:
    """Its points are known only at the end, when the ends of the pieces are."""

    def __init__(self, problem: Problem, options: Options) -> None:
        if problem.dimension > mixed.MOST_OBJECTIVES:
            raise InputError(
                f"the front has continuous pieces, which are exact for up to "
                f"{mixed.MOST_OBJECTIVES} objectives and not for {problem.dimension}; {_EPS}"
            )
        if options.max_points is not None:
            raise InputError(
                "the front has continuous pieces, so --max-points (max_points=) has no meaning; "
                f"take representatives() of the whole front, or {_EPS}"
            )
        self._search = mixed.Search(_program(problem, options))

    def finish(self, on_point: Callable[[Point, Any], object] | None) -> Front:
        """Run to the end, to the time limit or to Ctrl-C."""
        if on_point is not None:
            self.outcomes()
        search, status = self._search, "complete"
        try:
            self._work()
        except (TimeIsUp, KeyboardInterrupt) as stop:
            status = _status(stop)
        with uninterrupted():
            parts = nondominated_parts(*search.cells())
            pieces = [_piece(part, search.program, search.scales) for part in parts]
            pieces.sort(key=lambda piece: list(map(_key, piece.corners)))
            found = {
                point: piece.solutions[i]
                for piece in pieces
                for i, point in enumerate(piece.corners)
                if i not in piece.open_corners
            }
            facts = {"kind": "mixed", "method": "cells", "oracle_calls": search.calls}
            return _front(search.program.problem, found, status, pieces=tuple(pieces), **facts)

    def outcomes(self) -> Iterator[Outcome]:
        """A stream would give the corners alone."""
        raise InputError(
            "the front has continuous pieces, which a stream of points cannot hold; call "
            f"nondominated_set without --stream (on_point=), or {_EPS}"
        )

    def _work(self) -> None:
        search, program = self._search, self._search.program
        try:
            with Progress("nondominated set", "nodes") as progress:
                for _ in search:
                    progress.advance(status=f"{counted(len(search.finished), 'window')} proved")
        except mixed.Unbounded as ray:  # The integers are bounded, so any solution has this ray.
            program.goals, program.scales = [{}], Scales([0], [1])
            plain = mixed.Search(program)
            if any(plain.cells()[0] for _ in plain):
                raise unbounded(program.problem, ray.args[0]) from None


def _piece(part: Part, program: Program, scales: Scales) -> Piece:
    cell, corners, lacking = part
    points = [scales.point(cell.point(u)) for u in corners]
    first = points.index(min(points))
    corners, points = ([*x[first:], *x[:first]] for x in (corners, points))
    names = (program.problem.variables[j].name for j in program.integers)
    return Piece(
        corners=tuple(points),
        open_corners=tuple(i for i, u in enumerate(corners) if frozenset([u]) in lacking),
        open_edges=tuple(i for i, edge in enumerate(edges(corners)) if frozenset(edge) in lacking),
        integers=dict(zip(names, cell.owner.integers, strict=True)),
        solutions=tuple(cell.owner.solution(cell.point(u), program.n) for u in corners),
    )


def _program(problem: Problem, options: Options) -> Program:
    if options.checkpoint is not None:
        raise InputError(
            "an exact continuous front has no checkpoint; leave out --checkpoint (checkpoint=), "
            f"or {_EPS}"
        )
    return Program(problem, Clock(options.deadline, lambda: None).require_time)


def _status(stop: BaseException) -> str:
    return "time limit" if isinstance(stop, TimeIsUp) else "interrupted"


def _key(point: Point) -> tuple[Any, ...]:
    """It sorts as the point does, and seldom has to compare fractions."""
    first: Any = point[0]
    return (first.numerator << 64) // first.denominator, point


def _front(problem: Problem, found: dict[Point, Point], status: str, **facts: Any) -> Front:
    pairs, d = sorted(found.items(), key=lambda pair: _key(pair[0])), problem.dimension
    return Front(
        points=Rows([point for point, _ in pairs], d),
        solutions=tuple(solution for _, solution in pairs),
        senses=problem.senses,
        names=tuple(objective.name for objective in problem.objectives),
        variables=problem._solution_names(),
        status="infeasible" if status == "complete" and not found else status,
        open_regions=Rows([everywhere(problem.senses)] * (status != "complete"), d),
        **facts,
    )
