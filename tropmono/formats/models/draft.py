"""A model while it is being read, and the conventions that the formats share."""

from dataclasses import dataclass
from typing import Any, Final

from tropmono._runtime.messages import shown
from tropmono.arrays import limits
from tropmono.arrays.scanner import deferred
from tropmono.arrays.values import INF, Point, Value, is_finite
from tropmono.errors import InputError, LimitError
from tropmono.pareto.parts import Constraint, Indicator, Objective, Variable
from tropmono.pareto.problem import Problem
from tropmono.pareto.rounding import Numbers

MAX_MODEL_VARIABLES: Final = 10_000_000
MAX_MODEL_DIGITS: Final = 1_000
MAX_OBJECTIVES: Final = 1_000

# Programs that write LP and MPS files use such numbers for "no bound".
INFINITE_BOUND: Final = 10**20
INFINITE_SIDE: Final = 10**30

_EXPONENT = deferred(r"[eE][+-]?0*+(\d++)")


@dataclass(slots=True)
class Column:
    """A variable. A bound of ``None`` has not been given, and stands for 0 or for infinity."""

    index: int
    line: int
    lower: Value | None = None
    upper: Value | None = None
    integer: bool = False

    def restrict(self, lower: Value, upper: Value) -> None:
        """Keep the tighter of each pair of bounds."""
        self.lower = lower if self.lower is None else max(self.lower, lower)
        self.upper = upper if self.upper is None else min(self.upper, upper)


class Draft:
    """The parts read so far, and where in the file the objectives stand."""

    def __init__(self, origin: str, literal: bool) -> None:
        self.origin = origin
        self.numbers = Numbers(literal)
        self.columns: dict[str, Column] = {}
        self.constraints: list[Constraint] = []
        self.indicators: list[Indicator] = []
        self.objectives: list[Objective] = []
        self.ordering: tuple[Point, ...] | None = None
        self.bound_lines: dict[str, int] = {}
        self._switches: dict[int, str] = {}

    def column(self, name: str, line: int = 0) -> Column:
        """The variable of this name, which is declared by its first use."""
        if name not in self.columns:
            limits.require_at_most(len(name), limits.MAX_NAME_LENGTH, "characters in a name")
            limits.require_at_most(len(self.columns) + 1, MAX_MODEL_VARIABLES, "variables")
            self.columns[name] = Column(len(self.columns), line)
        return self.columns[name]

    def add_indicator(self, switch: int, value: int, place: str, row: Constraint) -> None:
        """Add a row that has to hold only if a variable has this value."""
        self.indicators.append(Indicator(switch, value, row))
        self._switches.setdefault(switch, place)

    def add_objective(self, objective: Objective, weight: Value = 1) -> None:
        """A negative weight reverses the sense, and the weight 0 switches the objective off."""
        if weight < 0:
            objective = objective._replace(sense="max" if objective.sense == "min" else "min")
        if weight:
            self.objectives.append(objective)

    def set_bounds(self, name: str, lower: Value | None, upper: Value | None, line: int) -> None:
        """Set those bounds of a variable that are not ``None``."""
        column = self.columns[name]
        column.lower = once(column.lower, lower, "lower bound", name)
        column.upper = once(column.upper, upper, "upper bound", name)
        self.bound_lines[name] = line

    def problem(self) -> Problem:
        """The finished problem."""
        if not self.objectives:
            raise InputError("the model has no objective, or only those of weight 0")
        limits.require_at_most(len(self.objectives), MAX_OBJECTIVES, "objectives")
        variables = []
        for name, x in self.columns.items():
            lower, upper = x.lower or 0, INF if x.upper is None else x.upper
            if x.lower is None and upper < 0:
                raise InputError(
                    f"line {self.bound_lines[name]}: {shown(name)} has a negative upper bound "
                    "alone; give its lower bound too (for none, -inf in LP and MI in MPS)"
                )
            if x.index in self._switches and not (x.integer and lower >= 0 and upper <= 1):
                raise InputError(
                    f"{self._switches[x.index]}: {shown(name)} switches an indicator constraint, "
                    "but is not binary; declare it so"
                )
            variables.append(Variable(name, lower, upper, x.integer))
        parts = variables, self.constraints, self.objectives
        return Problem._from_parts(*parts, indicators=self.indicators, ordering=self.ordering)


def once(old: Any, new: Any, what: str, name: str) -> Any:
    """The one value that was given. Of two, some solvers keep the first and others the last."""
    if old is not None and new is not None and old != new:
        raise InputError(f"the {what} of {shown(name)} is given twice and differs; keep one")
    return old if new is None else new


def number(text: str, numbers: Numbers, infinite_from: int | None = None) -> Any:
    """An exact number. It must be finite, unless those from ``infinite_from`` on mean infinity."""
    if len(text) < 19 and text.isascii() and text.isdigit():
        return int(text)
    exponent = _EXPONENT.search(text)
    if len(text) > MAX_MODEL_DIGITS or (exponent and int(exponent[1]) > MAX_MODEL_DIGITS):
        raise LimitError(f"the number {shown(text)} has more than {MAX_MODEL_DIGITS:,} digits")
    if "/" in text:
        raise InputError(f"{shown(text)} is not a decimal number")
    value: Any = numbers.read(text)
    if infinite_from is not None and abs(value) >= infinite_from:
        return INF if value > 0 else -INF
    if not is_finite(value):
        raise InputError(f"{shown(text)} stands where a finite number is needed")
    return value
