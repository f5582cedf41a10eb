"""Closed tropical halfspaces."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from tropmono._runtime.messages import shown
from tropmono.arrays.display import decimal_point_text, jupyter_latex
from tropmono.arrays.labels import Labels, entry_labels, kept, with_labels
from tropmono.arrays.values import (
    Point,
    as_integer,
    is_finite,
    plus,
    point_text,
    value_latex,
)
from tropmono.errors import InputError
from tropmono.tropical.semiring import MIN, Semiring, as_semiring, require_same_length
from tropmono.tropical.vector import VectorLike, as_vector, labelled, normalized


@dataclass(frozen=True, init=False, repr=False)
class Halfspace:
    """The closed halfspace of type (I, J) = (``left``, ``right``) with a given apex p.

    Over MIN it is the set of x with min(x_i - p_i for i in I) <= min(x_j - p_j for j in J), and
    over MAX the same with max. Coordinates are homogeneous and counted from 0.

    Parameters
    ----------
    apex
        A point of the other semiring. It is stored with its first finite entry 0, and infinite
        outside I and J. The labels of a series are matched with those of points, and count in
        ``==``.
    left, right
        Disjoint lists of indices at which the apex is finite. A side may be empty, and is then the
        tropical zero.
    semiring
        ``MIN``, ``MAX``, "min" or "max".

    Examples
    --------
    >>> H = Halfspace((0, 1, 0), left=[0], right=[1, 2], semiring="max")
    >>> (0, 1, -5) in H, (0, 0, -5) in H
    (True, False)
    """

    apex: Point
    left: tuple[int, ...]
    right: tuple[int, ...]
    semiring: Semiring
    _labels: Labels

    def __init__(
        self,
        apex: VectorLike,
        left: Iterable[int],
        right: Iterable[int],
        semiring: Semiring | str = MIN,
    ) -> None:
        semiring = as_semiring(semiring)
        point = as_vector(apex, semiring.dual, "the apex")
        sides = [_indices(side, point) for side in (left, right)]
        if common := sides[0] & sides[1]:
            raise InputError(f"index {min(common)} is on both sides of the halfspace")
        used = sides[0] | sides[1]
        point = tuple(x if i in used else -semiring.zero for i, x in enumerate(point))
        object.__setattr__(self, "apex", normalized(point))
        object.__setattr__(self, "left", tuple(sorted(sides[0])))
        object.__setattr__(self, "right", tuple(sorted(sides[1])))
        object.__setattr__(self, "semiring", semiring)
        object.__setattr__(self, "_labels", kept(entry_labels(apex)))

    @classmethod
    def from_inequality(
        cls, a: VectorLike, b: VectorLike, semiring: Semiring | str = MIN
    ) -> "Halfspace":
        """The set of x with a x <= b x, in tropical scalar products.

        Of two terms in the same variable, one never matters and is dropped. Two series are matched
        by their labels.

        >>> Halfspace.from_inequality((0, 5, "inf"), ("inf", 1, 2))
        Halfspace((0, -1, -2), (0,), (1, 2), MIN)
        """
        semiring = as_semiring(semiring)
        labels = kept(entry_labels(a)) or kept(entry_labels(b))
        a = as_vector(a, semiring, "the left side", labels)
        b = as_vector(b, semiring, "the right side", labels)
        require_same_length(a, b)
        terms = tuple(map(semiring.add, a, b))
        support = {i for i, term in enumerate(terms) if is_finite(term)}
        left = {i for i in support if (a[i] <= b[i]) == (semiring is MIN)}
        apex = labelled([-term for term in terms], semiring.dual, labels)
        return cls(apex, left, support - left, semiring)

    def inequality(self) -> tuple[Point, Point]:
        """Vectors a and b with disjoint supports such that the halfspace is a x <= b x.

        >>> Halfspace((0, -1, -2), [0], [1, 2]).inequality()
        ((0, inf, inf), (inf, 1, 2))
        """
        a, b = (
            tuple(-p if i in side else self.semiring.zero for i, p in enumerate(self.apex))
            for side in self.type
        )
        return a, b

    @property
    def type(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """The pair (I, J)."""
        return self.left, self.right

    def __contains__(self, point: VectorLike) -> bool:
        x = as_vector(point, self.semiring, "the point", self._labels)
        require_same_length(x, self.apex)
        left, right = (
            self.semiring.sum(plus(x[i], -self.apex[i]) for i in side) for side in self.type
        )
        return left <= right

    def __neg__(self) -> "Halfspace":
        """The mirror image, over the other semiring."""
        apex = labelled([-p for p in self.apex], self.semiring, self._labels)
        return Halfspace(apex, self.right, self.left, self.semiring.dual)

    def to_latex(self) -> str:
        """The inequality in LaTeX."""
        return r" \leq ".join(map(self._side_latex, self.type))

    def _side_latex(self, side: tuple[int, ...]) -> str:
        terms = []
        for i in side:
            shift = f"{' + ' if self.apex[i] < 0 else ' '}{value_latex(-self.apex[i])}"
            terms.append(f"x_{{{i}}}{shift if self.apex[i] else ''}")
        if len(terms) > 1:
            return rf"\{self.semiring.value}({', '.join(terms)})"
        return terms[0] if terms else value_latex(self.semiring.zero)

    def _repr_latex_(self) -> str:
        return jupyter_latex(self.to_latex())

    def __repr__(self) -> str:
        apex = decimal_point_text(self.apex)
        text = f"Halfspace({apex}, {self.left}, {self.right}, {self.semiring})"
        return with_labels(text, self._labels)


def _indices(side: Iterable[int], apex: Point) -> set[int]:
    if not isinstance(side, Iterable) or isinstance(side, str | bytes | Mapping):
        raise InputError(f"a side of a halfspace is a list of indices, not {shown(side)}")
    side = list(side)
    if any(isinstance(i, bool | np.bool_) for i in side):
        raise InputError("a side of a halfspace is a list of indices, not of truth values")
    indices = {as_integer(i, "an index", 0) for i in side}
    for i in sorted(indices):
        if i >= len(apex) or not is_finite(apex[i]):
            raise InputError(
                f"index {shown(i)} is not in the support of the apex {point_text(apex)}"
            )
    return indices
