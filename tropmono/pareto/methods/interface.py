"""What a method for bounded integer programs is given, and what it must do.

A method sees only integers: the ``Arrays`` of a program, and points ``costs @ x``. The region of an
apex holds the points strictly below it. Limits, checkpoints, Ctrl-C and progress are the run's.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import Final, NamedTuple

from tropmono.arrays.values import INF, Point
from tropmono.pareto.models.arrays import Arrays, Integers
from tropmono.pareto.oracles.protocol import Outcome
from tropmono.pareto.search.jobs import Clock, Jobs, Submit
from tropmono.pareto.search.ledger import Ledger
from tropmono.pareto.search.region import SearchRegion


@dataclass(frozen=True)
class Workspace:
    """A run as its methods see it. They hand what they prove to ``ledger``, and only read the rest.

    ``submit`` is that of the user's executor, if there is one.
    """

    ledger: Ledger
    region: SearchRegion
    reported: dict[Point, Outcome]
    workers: int
    submit: Submit | None
    clock: Clock

    @property
    def arrays(self) -> Arrays:
        """The program."""
        return self.ledger.translation.arrays

    def points(self, start: int = 0) -> Integers:
        """The nondominated points that are known, in the order of their reports."""
        return self.ledger.translation.integers(list(islice(self.reported, start, None)))


class Method:
    """A way to prove points. One that cannot take a program steps aside in its first turn.

    ``effort`` is its work so far, counted and not timed, in seconds of a typical machine.
    ``candidates`` estimates the size of the front, and ``answers`` counts the questions that it has
    settled in the place of CP-SAT. The run cancels ``jobs`` at its end. One that ``reads_region``
    finds it up to date, and is done once no apex is open. Any other closes the ledger's boxes.
    """

    effort = 0.0
    candidates = answers = 0
    reads_region = False

    def __init__(self, space: Workspace) -> None:
        self.space = space
        self.jobs: Jobs = Jobs(space.clock)  # type: ignore[type-arg]

    @staticmethod
    def warm_up() -> None:
        """Compile the kernels. A run with a time limit calls this in the background."""

    def advance(self, budget: float) -> bool:
        """Take a turn, and call ``ledger.take`` with what it proves. ``False`` steps aside.

        A turn adds about ``budget`` at most to the effort, and lasts a fraction of a second even if
        that is infinite. Compiled code runs through ``jobs``, so that the run can end meanwhile.
        """
        raise NotImplementedError


class Odds(NamedTuple):
    """A method's terms in the race with CP-SAT.

    It may spend ``share`` of what CP-SAT alone would take, once that is more than ``threshold``.
    A call of CP-SAT gets at least ``budget``.
    """

    share: float
    threshold: float
    budget: float

    def delayed(self) -> "Odds":
        """The terms that leave to CP-SAT what it would finish within a second."""
        return self if self is ALONE else self._replace(threshold=max(self.threshold, self.share))


# CP-SAT has no part, not even to spread points or to bridge the compiler's time.
ALONE: Final = Odds(INF, 0, INF)


class Choice(NamedTuple):
    """A method in the list. ``path`` names its class, which is imported only for its first turn.

    ``odds`` is ``None`` where it does not pay. One that works ``by_apices`` cannot spread points.
    """

    name: str
    path: str
    odds: Callable[[Arrays], Odds | None]
    by_apices: bool = True
