"""Optimization problems with several linear objectives."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, Any, TypeAlias

from tropmono._runtime.messages import counted, shown
from tropmono.arrays.values import (
    INF,
    Point,
    Shaped,
    Value,
    ValueLike,
    as_integer,
    as_point,
    reduced,
)
from tropmono.errors import InputError
from tropmono.pareto.accepted import (
    BoundsLike,
    CoefficientsLike,
    EntriesLike,
    NamesLike,
    ObjectivesLike,
    PulpProblem,
    PyomoModel,
    SensesLike,
    ValuesLike,
)
from tropmono.pareto.arguments import as_matrix, finite, named_rows, one_each, sparse
from tropmono.pareto.labels import Axis, arranged_rows
from tropmono.pareto.models.assembly import Assembly
from tropmono.pareto.models.indicators import all_plain_rows
from tropmono.pareto.models.libraries import is_pulp, is_pyomo
from tropmono.pareto.parts import (
    Constraint,
    Indicator,
    Objective,
    Terms,
    Variable,
    activity,
    as_senses,
    told_apart,
)
from tropmono.pareto.rounding import Numbers, rounded

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, LinearExpr

    _Expression: TypeAlias = LinearExpr | ValueLike


class Problem:
    """Optimize ``objectives @ x + constants`` subject to ``A @ x <= b`` and ``A_eq @ x == b_eq``.

    All numbers are kept exactly. A float means the far simpler fraction that has its digits, such
    as 1/3, or else the decimal that it prints as. Frames, series and dictionaries are matched by
    their labels.

    Parameters
    ----------
    objectives : matrix
        A row for each objective and a column for each variable.
    A, b, A_eq, b_eq : matrix and vector, optional
        The constraints. Negate a row for ``>=``.
    sense : {"min", "max"}, or one for each objective
    lower, upper : number, or one for each variable
        The bounds, by default 0 and infinity. ``None`` is no bound.
    integer : bool, or one for each variable
        With ``upper=1`` an integer variable is binary.
    constants : number, or one for each objective
    variables, names : list of str, optional
        The names of the variables and of the objectives. The default is their labels, or else
        x1, x2, ... and f1, f2, ...
    literal : bool
        Whether every float and decimal string means just its digits.

    Raises
    ------
    InputError
        If the shapes or the labels do not fit together.

    Examples
    --------
    >>> knapsack = Problem([[3, 1, 2], [1, 4, 2]], [[2, 2, 1]], [3], sense="max", upper=1)
    >>> knapsack
    <Problem: 2 objectives (max), 3 integer variables, 1 constraint>
    >>> knapsack.evaluate((1, 0, 1)), knapsack.is_feasible((1, 1, 0))
    ((5, 3), False)
    """

    __slots__ = (
        "_axes", "_constraints", "_cp_sat", "_indicators", "_objectives", "_ordering", "_variables"
    )  # fmt: skip

    def __init__(
        self,
        objectives: CoefficientsLike,
        A: CoefficientsLike | None = None,
        b: ValuesLike | None = None,
        *,
        sense: SensesLike = "min",
        A_eq: CoefficientsLike | None = None,
        b_eq: ValuesLike | None = None,
        lower: BoundsLike = 0,
        upper: BoundsLike = INF,
        integer: ValuesLike = True,
        constants: ValuesLike = 0,
        variables: NamesLike | None = None,
        names: NamesLike | None = None,
        literal: bool = False,
    ) -> None:
        across, down = Axis("variables", "x", variables), Axis("objectives", "f", names)
        read = Numbers(literal).read
        matrix = arranged_rows(objectives, down, across, "objectives")
        costs = as_matrix(matrix, "objective", None, read)
        if not costs:
            raise InputError("a problem needs at least one objective")
        d, n = len(costs), len(costs[0])
        below = named_rows(A, b, across, n, "", read)
        equal = named_rows(A_eq, b_eq, across, n, "_eq", read)
        rows = [Constraint(name, terms, -INF, side) for name, terms, side in below]
        rows += [Constraint(name, terms, side, side) for name, terms, side in equal]
        senses = as_senses(down.arranged(sense, "sense"), d)
        offsets = finite(one_each(constants, down, d, "constants", read), "constants")
        lowers = one_each(lower, across, n, "lower", read, absent=-INF)
        uppers = one_each(upper, across, n, "upper", read, absent=INF)
        kinds = one_each(integer, across, n, "integer")
        if not set(kinds) <= {0, 1}:
            raise InputError(f"integer must hold True or False, not {shown(integer)}")
        columns = map(Variable, across.names(n), lowers, uppers, map(bool, kinds))
        goals = map(Objective, down.names(d), map(sparse, costs), offsets, senses)
        self._set(columns, rows, goals, None, (across, down))

    def _set(
        self,
        variables: Iterable[Variable],
        constraints: Iterable[Constraint],
        objectives: Iterable[Objective],
        cp_sat: str | None,
        axes: tuple[Axis, Axis] | None,
        indicators: Iterable[Indicator] = (),
        ordering: tuple[Point, ...] | None = None,
    ) -> None:
        self._variables = tuple(variables)
        self._constraints = tuple(constraints)
        self._indicators = tuple(indicators)
        self._objectives = tuple(objectives)
        self._cp_sat, self._ordering = cp_sat, ordering
        self._axes = axes or (
            Axis("variables", "x", self._solution_names()),
            Axis("objectives", "f", [objective.name for objective in self._objectives]),
        )
        for part in self._variables + self._all_rows():
            if part.lower == INF or part.upper == -INF:
                raise InputError(f"{shown(part.name)} has an infinite bound on the wrong side")

    @classmethod
    def _from_parts(
        cls,
        variables: Iterable[Variable],
        constraints: Iterable[Constraint],
        objectives: Iterable[Objective],
        cp_sat: str | None = None,
        axes: tuple[Axis, Axis] | None = None,
        indicators: Iterable[Indicator] = (),
        ordering: tuple[Point, ...] | None = None,
    ) -> "Problem":
        """``cp_sat`` is a CP-SAT model as text, which then holds all the constraints."""
        problem = cls.__new__(cls)
        problem._set(variables, constraints, objectives, cp_sat, axes, indicators, ordering)
        return problem

    @classmethod
    def from_cp_sat(
        cls,
        model: "CpModel",
        objectives: "Sequence[_Expression] | Mapping[Any, _Expression] | Shaped",
        *,
        sense: SensesLike | None = None,
        names: NamesLike | None = None,
        literal: bool = False,
    ) -> "Problem":
        """A copy of a ``CpModel``, with any of its constraints, and several objectives.

        Parameters
        ----------
        model : CpModel
            It is left unchanged. Its assumptions hold, but its own objective is not used.
        objectives : list or dict of linear expressions
        sense : {"min", "max"}, or one for each objective, optional
            The default is the sense of the model's own objective, or else ``"min"``.
        names : list of str, optional
            The names of the objectives.
        literal : bool
            As for ``Problem``.

        Returns
        -------
        Problem
            A solution has the value of the variable ``x`` at ``x.index``.

        Examples
        --------
        >>> from ortools.sat.python import cp_model
        >>> model = cp_model.CpModel()
        >>> x, y = model.new_int_var(0, 2, "x"), model.new_int_var(0, 2, "y")
        >>> _ = model.add_all_different(x, y)
        >>> Problem.from_cp_sat(model, [x, 2 * y + 1]).evaluate((0, 1))
        (0, 3)
        """
        from tropmono.pareto.models.cpsat_model import cp_sense, read_cp_model

        down = Axis("objectives", "f", names)
        expressions = down.arranged(objectives, "objectives", first=True)
        variables, forms, text = read_cp_model(model, expressions, Numbers(literal))
        sense = cp_sense(model) if sense is None else sense
        senses = as_senses(down.arranged(sense, "sense"), len(forms))
        labelled = zip(down.names(len(forms)), forms, senses, strict=True)
        goals = [Objective(name, *form, word) for name, form, word in labelled]
        problem = cls._from_parts(variables, (), goals, text)
        problem._axes = problem._axes[0], down
        return problem

    @classmethod
    def from_pyomo(
        cls, model: PyomoModel, objectives: ObjectivesLike | None = None, *, literal: bool = False
    ) -> "Problem":
        """A copy of a linear Pyomo model, with the present values of its parameters.

        Parameters
        ----------
        model : ConcreteModel
            It is left unchanged. Deactivated constraints and blocks do not count.
        objectives : list of Objective components or their names, optional
            The default is all of them, active or not. Each has its own sense.
        literal : bool
            As for ``Problem``.

        Returns
        -------
        Problem
            Its variables and objectives have the model's names, such as ``x[3]``.

        Raises
        ------
        InputError
            If a component is not linear. The message names it.

        Examples
        --------
        >>> import pyomo.environ as pyo
        >>> model = pyo.ConcreteModel()
        >>> model.x = pyo.Var([1, 2], within=pyo.Binary)
        >>> model.gain = pyo.Objective(expr=3 * model.x[1] + model.x[2], sense=pyo.maximize)
        >>> model.cost = pyo.Objective(expr=(model.x[1] + model.x[2]) / 3)
        >>> Problem.from_pyomo(model).evaluate({"x[1]": 1, "x[2]": 0})
        (3, Fraction(1, 3))
        """
        if not is_pyomo(model):
            raise InputError(f"expected a ConcreteModel of Pyomo, not {shown(model)}")
        from tropmono.pareto.models.pyomo_model import read_pyomo_model

        return cls._assembled(*read_pyomo_model(model, objectives, literal))

    @classmethod
    def from_pulp(
        cls,
        problem: PulpProblem,
        objectives: ObjectivesLike,
        sense: SensesLike | None = None,
        *,
        names: NamesLike | None = None,
        literal: bool = False,
    ) -> "Problem":
        """A copy of a PuLP problem, with several objectives.

        Parameters
        ----------
        problem : LpProblem
            Its own objective counts only if it is among the objectives.
        objectives : list or dict of linear expressions
        sense : {"min", "max"}, or one for each objective, optional
            The default is the sense of the problem.
        names : list of str, optional
            The names of the objectives. The default is their keys, or else their own names.
        literal : bool
            As for ``Problem``.

        Returns
        -------
        Problem
            Its variables have PuLP's names, in sorted order.

        Examples
        --------
        >>> import pulp
        >>> plan = pulp.LpProblem("plan")
        >>> x, y = (plan.add_variable(name, 0, 2, "Integer") for name in "xy")
        >>> plan += x + y <= 3
        >>> Problem.from_pulp(plan, {"gain": 2 * x + y, "risk": x}, ["max", "min"])
        <Problem: 2 objectives (mixed senses), 2 integer variables, 1 constraint>
        """
        if not is_pulp(problem):
            raise InputError(f"expected an LpProblem of PuLP, not {shown(problem)}")
        from tropmono.pareto.models.pulp_model import objective_list, pulp_sense, read_pulp_problem

        down = Axis("objectives", "f", names)
        expressions = objective_list(objectives, down)
        sense = pulp_sense(problem) if sense is None else sense
        senses = as_senses(down.arranged(sense, "sense"), len(expressions))
        parts, forms = read_pulp_problem(problem, expressions, literal)
        labelled = zip(down.names(len(forms)), forms, senses, strict=True)
        return cls._assembled(parts, [Objective(name, *f, word) for name, f, word in labelled])

    @classmethod
    def _assembled(cls, parts: Assembly, objectives: Iterable[Objective]) -> "Problem":
        parts.finish()
        return cls._from_parts(
            parts.variables, parts.constraints, objectives, indicators=parts.indicators
        )

    @property
    def variables(self) -> tuple[Variable, ...]:
        """Named tuples ``(name, lower, upper, integer)``, in the order of a solution."""
        return self._variables

    @property
    def constraints(self) -> tuple[Constraint, ...]:
        """Named tuples ``(name, terms, lower, upper)``; a term is ``(index, coefficient)``.

        The constraints of a CP-SAT model are not listed, nor are the ``indicators``.
        """
        return self._constraints

    @property
    def indicators(self) -> tuple[Indicator, ...]:
        """Named tuples ``(switch, value, row)``, which come from a file.

        The constraint ``row`` has to hold in a solution ``x`` only if ``x[switch] == value``.
        """
        return self._indicators

    @property
    def objectives(self) -> tuple[Objective, ...]:
        """Named tuples ``(name, terms, constant, sense)``."""
        return self._objectives

    @property
    def senses(self) -> tuple[str, ...]:
        """``"min"`` or ``"max"`` for each objective."""
        return tuple(objective.sense for objective in self._objectives)

    @property
    def ordering(self) -> tuple[Point, ...] | None:
        """The ``ordering`` of ``nondominated_set`` that came with it from a file, or ``None``."""
        return self._ordering

    @property
    def dimension(self) -> int:
        """The number d of objectives."""
        return len(self._objectives)

    def evaluate(self, solution: EntriesLike) -> Point:
        """The exact values of the objectives, for a value of each variable.

        >>> Problem([[1, 2], [3, -1]], constants=[0, "1/2"]).evaluate([1, 1])
        (3, Fraction(5, 2))
        """
        return self._outcome(self._as_solution(solution))

    def is_feasible(self, solution: EntriesLike) -> bool:
        """Whether a value of each variable meets every bound and constraint exactly.

        >>> problem = Problem([[1, 2]], A=[[1, 1]], b=[1])
        >>> problem.is_feasible([0, 1]), problem.is_feasible([1, 1]), problem.is_feasible([0, 0.5])
        (True, False, False)
        """
        return self._violation(self._as_solution(solution)) is None

    def rounded(self, digits: int) -> "Problem":
        """The problem with shorter numbers, for data of which few digits can be trusted.

        Parameters
        ----------
        digits : int
            How many significant digits can be trusted.

        Returns
        -------
        Problem
            Each coefficient, side, bound and constant is a simple fraction if one agrees with it
            in those digits, and is otherwise rounded to them. Whole numbers up to 2^53 stay.

        Examples
        --------
        >>> Problem([[1 / 3, 0.1 + 0.2, 2**0.5]]).rounded(6).objectives[0].terms
        ((0, Fraction(1, 3)), (1, Fraction(3, 10)), (2, Fraction(141421, 100000)))
        """
        near = cache(partial(rounded, digits=as_integer(digits, "digits", 1)))

        def form(terms: Terms) -> Terms:
            return tuple((i, near(c)) for i, c in terms)

        def near_row(row: Constraint) -> Constraint:
            return Constraint(row.name, form(row.terms), near(row.lower), near(row.upper))

        variables = (x._replace(lower=near(x.lower), upper=near(x.upper)) for x in self._variables)
        return self._from_parts(
            variables if self._cp_sat is None else self._variables,
            map(near_row, self._constraints),
            (Objective(name, form(f), near(c), sense) for name, f, c, sense in self._objectives),
            self._cp_sat,
            self._axes,
            (indicator._replace(row=near_row(indicator.row)) for indicator in self._indicators),
            self._ordering and tuple(tuple(map(near, row)) for row in self._ordering),
        )

    def _without_indicators(self) -> "Problem":
        """The linear problem with the same solutions."""
        rows = (*self._constraints, *all_plain_rows(self._indicators, self._variables))
        return self._from_parts(
            self._variables, rows, self._objectives, None, self._axes, (), self._ordering
        )

    def _all_rows(self) -> tuple[Constraint, ...]:
        return (*self._constraints, *(indicator.row for indicator in self._indicators))

    def _solution_names(self) -> tuple[str, ...]:
        """The names of the variables, told apart by their indices where CP-SAT lets them repeat."""
        names = [variable.name for variable in self._variables]
        return tuple(names if self._cp_sat is None else told_apart(names))

    def _for_each_objective(self, given: ValuesLike, what: str) -> Point:
        arranged = self._axes[1].arranged(given, what, learn=False)
        return one_each(arranged, self._axes[1], self.dimension, what)

    def _as_solution(self, solution: EntriesLike) -> Point:
        arranged = self._axes[0].arranged(solution, "the solution", learn=False)
        values = finite(as_point(arranged, "the solution"), "the solution")
        if len(values) != (n := len(self._variables)):
            raise InputError(f"the solution has length {len(values)}, but {n} was expected")
        return values

    def _outcome(self, x: Sequence[Value]) -> Point:
        return tuple(reduced(f.constant + activity(f.terms, x)) for f in self._objectives)

    def _violation(self, x: Sequence[Value]) -> str | None:
        """The first thing that ``x`` violates, in words."""
        for value, (name, lower, upper, integer) in zip(x, self._variables, strict=True):
            if not lower <= value <= upper or (integer and not isinstance(value, int)):
                return f"the domain of {shown(name)}"
        active = (row for switch, value, row in self._indicators if x[switch] == value)
        for name, terms, lower, upper in (*self._constraints, *active):
            if not lower <= activity(terms, x) <= upper:
                return f"the constraint {shown(name)}"
        if self._cp_sat is not None:
            from tropmono.pareto.models.cpsat_model import satisfies

            return None if satisfies(self._cp_sat, x) else "the CP-SAT model"
        return None

    def _parts(self) -> tuple[Any, ...]:
        return self._variables, self._constraints, self._objectives, self._cp_sat, self._indicators

    def _key(self) -> tuple[Any, ...]:
        """What a checkpoint belongs to. Its format knows no names that come from labels."""
        variables, objectives = map(_unlabelled, (self._variables, self._objectives), self._axes)
        return variables, self._constraints, objectives, self._cp_sat, *self._indicators

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Problem):
            return NotImplemented
        own, others = ([axis.other_labels for axis in x._axes] for x in (self, other))
        return (own, self._ordering, self._parts()) == (others, other._ordering, other._parts())

    def __hash__(self) -> int:
        return hash(self._parts())

    def __reduce__(self) -> tuple[Any, ...]:
        *parts, indicators = self._parts()
        return Problem._from_parts, (*parts, self._axes, indicators, self._ordering)

    def __repr__(self) -> str:
        senses = self.senses[0] if len(set(self.senses)) == 1 else "mixed senses"
        integers = sum(variable.integer for variable in self._variables)
        parts = [f"{counted(self.dimension, 'objective')} ({senses})"]
        if self._ordering:
            parts[0] += f" ordered by {counted(len(self._ordering), 'weighting')}"
        if integers:
            parts.append(counted(integers, "integer variable"))
        if continuous := len(self._variables) - integers:
            parts.append(counted(continuous, "continuous variable"))
        rows = counted(len(self._constraints), "constraint")
        if self._indicators:
            rows += f", {counted(len(self._indicators), 'indicator constraint')}"
        return f"<Problem: {', '.join(parts)}, {'a CP-SAT model' if self._cp_sat else rows}>"


def _unlabelled(parts: Any, axis: Axis) -> tuple[Any, ...]:
    if not axis.is_named_by_labels:
        return tuple(parts)
    pairs = zip(parts, axis.default_names(len(parts)), strict=True)
    return tuple(part._replace(name=name) for part, name in pairs)
