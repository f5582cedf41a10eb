"""The result of a multicriteria optimization."""

import math
import operator
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Final, TypedDict, Unpack

from tropmono._runtime.messages import counted, note
from tropmono.arrays.display import short_text
from tropmono.arrays.labels import objective_names
from tropmono.arrays.ranks import value_at
from tropmono.arrays.rows import Rows, lazily_ranked, listing
from tropmono.arrays.values import INF, Point, Value, as_integer, point_text
from tropmono.cones.monomial import MonomialCone
from tropmono.errors import InputError
from tropmono.pareto.accepted import ModelLike, ObjectivesLike, ValuesLike
from tropmono.pareto.models.libraries import load_values
from tropmono.pareto.parts import mirrored
from tropmono.pareto.showing import front_frame, front_html, pieces_frame, without_noise
from tropmono.tropical.semiring import MAX, MIN

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

_STOPS = ("time limit", "point limit", "interrupted", "failed")
STATUSES: Final = ("complete", "infeasible", *_STOPS, "representatives")


class _PlotOptions(TypedDict, total=False):
    labels: bool | Mapping[Any, str] | str | None
    legend: bool
    ranks: bool
    parallel: bool | None


@dataclass(frozen=True, repr=False, kw_only=True)
class Piece:
    """A convex piece of the front of a mixed-integer program: a point, a segment or a polygon.

    Attributes
    ----------
    corners : tuple
        Its corners, in their order around it. The least is first.
    open_corners : tuple of int
        The indices of those that are dominated, and so do not belong to the front. In an incomplete
        front, all that touches the unknown part counts as open.
    open_edges : tuple of int
        The same for the edges of a polygon, of which edge i leads from corner i to the next.
    integers : dict
        The values that the integer variables have on the whole piece, by name.
    solutions : tuple
        ``solutions[i]`` attains ``corners[i]``, and their averages attain the rest.
    """

    corners: tuple[Point, ...]
    open_corners: tuple[int, ...] = ()
    open_edges: tuple[int, ...] = ()
    integers: Mapping[str, int] = field(compare=False)
    solutions: tuple[Point, ...] = field(compare=False)

    def __repr__(self) -> str:
        texts = (
            point_text(corner, short_text) + " open" * (i in self.open_corners)
            for i, corner in enumerate(self.corners[:6])
        )
        return f"<Piece: {', '.join(texts)}{', ...' * (len(self.corners) > 6)}>"


@dataclass(frozen=True, repr=False, kw_only=True)
class Front:
    """Nondominated points, each with a solution. ``nondominated_set`` and ``load`` make these.

    Two fronts are equal if they say the same about outcomes of the same names. Their solutions,
    among which a run may choose, are not compared.

    Attributes
    ----------
    points : Rows
        Sorted, and in the problem's own ``senses``. ``names`` names their coordinates.
    kind : str
        "discrete" if the points are the whole front. "linear" if they are the vertices of a
        polyhedron, and "mixed" if they are the nondominated corners of the ``pieces``.
    facets : tuple
        Of a linear front, the pairs ``(w, b)`` of coprime integers with ``w @ z >= b`` for all
        that its outcomes dominate.
    directions : tuple
        Of a linear front, those in which its edges go on for ever.
    pieces : tuple of Piece
        Of a mixed front, convex pieces that meet only at their borders.
    ordering : tuple or None
        The weightings of the objectives that were compared, if not the objectives themselves.
    solutions : tuple
        ``solutions[i]`` attains ``points[i]``. For a ``Problem`` it has a value for each of
        ``variables``, and for a list of points it is an index into that list.
    status : str
        "complete" or "infeasible" if nothing is missing, and else why the run stopped:
        "time limit", "point limit", "interrupted" or "failed". It is "representatives" for
        those of a complete front.
    method : str or None
        What proved the front: "enumeration", "tree", "warm tree", "slabs", "sums", "pruned",
        "paper", "facets", "cells" or "filter". It is ``None`` if a file of the front does not say.
    oracle_calls : int
        The answered calls of CP-SAT, HiGHS, the simplex method or your own oracle.
    open_regions : Rows
        Every missing point is strictly better in every objective than one of these apices.
    assumed_bounds : tuple
        Empty, unless the front was stored by a release that put variables into a box. It then has
        ``(name, lower, upper)`` for each, and all that the front says holds only within that box.
    eps : tuple or None
        The tolerance in each objective, if the result rests on floating-point solves.
    error : Fraction or None
        Of ``representatives``, the share of the range by which they fall short of their front.
    """

    points: Rows[Any]
    solutions: tuple[Any, ...] = field(compare=False)
    senses: tuple[str, ...]
    names: tuple[str, ...]
    variables: tuple[str, ...] = field(default=(), compare=False)
    status: str = field(default="complete", compare=False)
    method: str | None = field(default=None, compare=False)
    oracle_calls: int = field(default=0, compare=False)
    open_regions: Rows[Any]
    assumed_bounds: tuple[tuple[str, Value, Value], ...] = ()
    eps: Point | None = None
    kind: str = "discrete"
    facets: tuple[tuple[tuple[int, ...], int], ...] = ()
    directions: tuple[tuple[int, ...], ...] = ()
    pieces: tuple[Piece, ...] = ()
    ordering: tuple[Point, ...] | None = None
    error: Value | None = None
    # With eps or an error: points such that every outcome is at best as good as one of them.
    _outer: Rows[Any] | None = None
    # For a table with named columns: the row of each point, as ``pandas.DataFrame`` takes them.
    _carried: Any = field(default=None, compare=False)

    @property
    def complete(self) -> bool:
        """Whether the search came to its end, so that no point is missing."""
        return self.status in ("complete", "infeasible")

    @property
    def exact(self) -> bool:
        """Whether no floating-point solve had a part in the result."""
        return self.eps is None

    @property
    def _is_whole(self) -> bool:
        """Whether the points are all there is to say about the true front."""
        return self.complete and self.exact and not self.assumed_bounds and self.kind == "discrete"

    def _require_points(self, unless_chosen: bool = False) -> None:
        """Refuse to be taken for a list of points under the usual order."""
        is_chosen = self.error is not None and not self.complete and not unless_chosen
        if self.kind != "discrete" or self.ordering is not None or is_chosen:
            cause = "has an ordering" if self.ordering else "is more than its points"
            raise InputError(f"this front ({self._summary()}) {cause}; pass front.points instead")

    def _note_what_it_lacks(self) -> None:
        if not self._is_whole:
            note(f"this takes the points of a front as they are: {self._summary()}")

    @property
    def dimension(self) -> int:
        """The number d of objectives."""
        return len(self.senses)

    @property
    def ideal_point(self) -> Point:
        """The best value of each objective among the points.

        >>> from tropmono import nondominated_set
        >>> front = nondominated_set([(1, 4), (3, 9), (5, 2)], sense=["min", "max"])
        >>> front.ideal_point, front.nadir_point
        ((1, 9), (3, 4))
        """
        return self._extreme("ideal", least="min")

    @property
    def nadir_point(self) -> Point:
        """The worst value of each objective on the front, open ends and directions included."""
        return self._extreme("nadir", least="max")

    def _extreme(self, name: str, least: str) -> Point:
        if not self.points:
            raise InputError(f"a front without points has no {name} point")
        if not self.complete:
            note(f"the front is incomplete, so this is the {name} point of the points found")
        ranks, levels = lazily_ranked(self.points)
        ends: list[Value] = []
        for j, sense in enumerate(self.senses):
            rank, extreme = (ranks[:, j].min(), min) if sense == least else (ranks[:, j].max(), max)
            others = [corner[j] for piece in self.pieces for corner in piece.corners]
            others += [INF if ray[j] > 0 else -INF for ray in self.directions if ray[j]]
            ends.append(extreme([value_at(levels[j], int(rank)), *others]))
        return tuple(ends)

    def covers(self, z: ValuesLike) -> bool:
        """Whether some outcome is at least as good as ``z``, by the ``ordering`` if there is one.

        A front that is partial or has a tolerance raises ``InputError`` where it cannot tell.
        For the exact front of a model, a float means what it does in ``Problem``: 1/3 is a third.

        >>> from tropmono import nondominated_set
        >>> front = nondominated_set([(1, 4), (3, 2)])
        >>> front.covers((2, 4)), front.covers({"f2": 3, "f1": 2})
        (True, False)
        """
        from tropmono.pareto.choosing import covers

        return covers(self, z)

    def representatives(self, k: int) -> "Front":
        """At most ``k`` points, the best found by a local search, with their exact ``error``.

        That is the maximum over all z on the front of the minimum over the chosen r of the most by
        which r is worse than z in an objective, as a share of its range.

        >>> from tropmono import nondominated_set
        >>> nondominated_set([(0, 4), (1, 1), (4, 0)]).representatives(1)
        <Front of 1 point, representatives within 25% of the range: (1, 1)>
        """
        from tropmono.pareto.choosing import representatives

        return representatives(self, as_integer(k, "k", 1))

    def compromise(
        self, reference: ValuesLike | None = None, weights: ValuesLike | None = None
    ) -> int:
        """The index of the point whose largest weighted shortfall from ``reference`` is least.

        The defaults are the ideal point and 1/range, both of the finite values. To beat the
        reference is a negative shortfall. Ties go by the next largest, and at last by the index.
        Of a continuous front only the corners compete.

        >>> from tropmono import nondominated_set
        >>> front = nondominated_set([(0, 4), (1, 1), (4, 0)])
        >>> front.compromise(), front.compromise(weights=(9, 1))
        (1, 0)
        """
        from tropmono.pareto.choosing import compromise

        return compromise(self, reference, weights)

    @cached_property
    def weights(self) -> tuple[tuple[int, ...] | None, ...]:
        """For each vertex of a linear front, small integer weights for which it alone is best.

        They weigh the objectives with the maximized ones negated, and are positive unless there is
        an ``ordering``. An incomplete front has ``None`` where too few facets are known.
        """
        from tropmono.pareto.continuous.linear import vertex_weights

        if self.kind != "linear":
            raise InputError("only a linear front has weights; take pareto.supported of this one")
        return tuple(vertex_weights(self.points, self.facets, self.senses))

    def to_frame(self) -> "pandas.DataFrame":
        """A pandas frame with a row for each point, in the order of ``points``.

        For a table with named columns these are its rows, with all columns; a pandas frame keeps
        its index too. Else the columns are the objectives, and then the variables of a model. A
        column holds fractions only where floats would change a value of an exact result.
        A mixed front has a row for each corner of each piece, which says whether it is open.

        >>> from tropmono import Problem, nondominated_set
        >>> nondominated_set(Problem([[3, 1], [1, 4.5]], [[1, 1]], [1], sense="max")).to_frame()
           f1   f2  x1  x2
        0   1  4.5   0   1
        1   3  1.0   1   0
        """
        return pieces_frame(self) if self.kind == "mixed" else front_frame(self)

    def cone(self) -> MonomialCone:
        """The monomial cone of all that the points dominate (Corollary 21).

        It lies over MAX if all objectives are minimized, and over MIN if all are maximized. With
        mixed senses it lies over MAX, and the maximized coordinates are negated. Its labels
        are the ``names``, unless those are f1, f2, ...

        >>> from tropmono import nondominated_set
        >>> nondominated_set([(0, 0), (-3, 2), (1, 1)]).cone().dual().generators
        [(-3, inf), (0, 2), (inf, 0)]
        """
        self._require_points()
        return self._cone_of(self.points)

    def enclosure(self) -> tuple[MonomialCone, MonomialCone]:
        """Two cones, ``inner <= outer``, between which lies all that the true front dominates.

        The inner one is that of the points. The outer one lies within it moved by ``eps``, or by
        the ``error`` of representatives, if the search came to its end. For a complete exact front
        they are equal.
        """
        self._require_points(unless_chosen=True)
        inner = self._cone_of(self.points)
        if self._outer is not None:
            return inner, self._cone_of([*self._outer, *self.points])
        # No outcome lies beyond a nondominated point, or in the region of an apex that is not open.
        unsettled = set(map(self._cone_point, self.open_regions))
        apices = inner.dual().generators
        empty = [apex for apex in apices if apex not in unsettled]
        within = operator.le if inner.semiring is MAX else operator.ge
        for region in unsettled.difference(apices):  # A coarse region stands for all within it.
            empty = [apex for apex in empty if not all(map(within, apex, region))]
        empty += inner.generators
        outer = MonomialCone(empty, inner.semiring.dual, self.dimension).dual()
        return inner, outer._labelled(inner._column_labels)

    def _cone_point(self, point: Point) -> Point:
        return mirrored(point, self.senses) if "min" in self.senses else point

    def _cone_of(self, points: Any) -> MonomialCone:
        semiring = MIN if set(self.senses) == {"max"} else MAX
        rows = points if isinstance(points, Rows) else Rows(points, self.dimension)
        maximized = [j for j, sense in enumerate(self.senses) if sense == "max" and semiring is MAX]
        cone = MonomialCone(Rows(lazily_ranked(rows).negated(maximized)), semiring, self.dimension)
        return cone if self.names == objective_names(self.dimension) else cone._labelled(self.names)

    def assignment(self, index: int) -> dict[str, Value]:
        """The solution of ``points[index]``, by the names of the variables.

        >>> from tropmono import Problem, nondominated_set
        >>> problem = Problem([[1, -1]], upper=2, variables=["x", "y"])
        >>> nondominated_set(problem).assignment(0)
        {'x': 0, 'y': 2}
        """
        if not self.variables:
            raise InputError("this front does not come from a problem with variables")
        return dict(zip(self.variables, self.solutions[index], strict=True))

    def load_solution(self, index: int, model: ModelLike, objectives: ObjectivesLike = ()) -> None:
        """Give the variables of a Pyomo, PuLP or CP-SAT model their values in one solution.

        Parameters
        ----------
        index : int
            The place of the point in ``points``.
        model : ConcreteModel, LpProblem or CpModel
            Its variables are matched by name. A fraction becomes a float. A ``CpModel`` holds no
            values, so the solution replaces its hints.
        objectives : list or dict of PuLP expressions, optional
            Needed if a variable occurs in them alone, since PuLP 3 does not know it then.

        Raises
        ------
        InputError
            If a variable is missing, or fixed at another value. The model is then unchanged.
        """
        load_values(self.assignment(index), model, objectives)

    def plot(self, *arguments: "Axes | None", **options: Unpack[_PlotOptions]) -> "Axes":
        """Draw the points; see ``tropmono.plot.front``."""
        from tropmono import plot

        return plot.front(self, *arguments, **options)

    def __len__(self) -> int:
        return len(self.points)

    def __iter__(self) -> Iterator[Point]:
        return iter(self.points)

    def _summary(self) -> str:
        parts = [counted(len(self), "point"), self.status]
        if self.kind == "linear":
            vertices = "1 vertex" if len(self) == 1 else f"{len(self):,} vertices"
            rays = f", {counted(len(self.directions), 'direction')}" * bool(self.directions)
            parts[0] = f"{vertices}{rays} and {counted(len(self.facets), 'facet')}"
        elif self.kind == "mixed":
            parts[0] = counted(len(self.pieces), "piece")
        if not self.complete:
            parts[1] = f"incomplete ({self.status})"
            if self.kind == "discrete":
                parts.append(f"{counted(len(self.open_regions), 'region')} open")
        if self.error is not None and not self.complete:
            share = "inf%" if self.error == INF else f"{math.ceil(self.error * 1000) / 10:g}%"
            parts[1:] = [f"representatives within {share} of the range"]
            if self.status != "representatives":
                parts[1] += f" of an incomplete front ({self.status})"

        if self.ordering is not None:
            parts.append(f"ordered by {counted(len(self.ordering), 'weighting')}")
        if self.eps is not None:
            parts.append(
                f"within eps = {point_text(self.eps, short_text)} by floating-point solves"
            )
        if self.assumed_bounds:
            parts.append(f"assuming bounds on {counted(len(self.assumed_bounds), 'variable')}")
        return ", ".join(parts)

    def __repr__(self) -> str:
        def text(point: Point) -> str:
            return point_text(without_noise(point, self.eps), short_text)

        points = f": {listing(self.points, text, 6, 160)}" if self.points else ""
        return f"<Front of {self._summary()}{points}>"

    def _repr_html_(self) -> str:
        return front_html(self)
