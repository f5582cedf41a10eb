"""Tropical vectors."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import shown
from tropmono.arrays.display import decimal_point_text
from tropmono.arrays.frames import refuse_ordinary_product
from tropmono.arrays.labels import Labels, entry_labels, kept, matching, permuted, with_labels
from tropmono.arrays.values import (
    Point,
    Shaped,
    Value,
    as_integer,
    as_point,
    is_finite,
    plus,
    point_latex,
    value_sympy,
)
from tropmono.errors import InputError
from tropmono.tropical.number import ElementLike, Operand, TropicalNumber, as_element
from tropmono.tropical.semiring import (
    Semiring,
    as_semiring,
    require_elements,
    require_same_length,
    require_same_semiring,
)

if TYPE_CHECKING:
    import sympy

    from tropmono.tropical.matrix import TropicalMatrix

VectorLike: TypeAlias = Iterable[ElementLike] | Shaped


class BadIndexError(InputError, IndexError):
    """An index that does not fit a vector or matrix."""


@dataclass(frozen=True, init=False, repr=False)
class TropicalVector(Operand):
    """A vector over a tropical semiring. Its entries are plain values, indexed as in NumPy.

    ``+`` is the entrywise min or max, ``*`` scales by a number, ``@`` is the scalar product, and
    ``-v`` is the negated vector over the other semiring.

    Parameters
    ----------
    entries
        Ordinary or tropical numbers. The labels of a series are matched with those of operands,
        and count in ``==``.
    semiring
        ``MIN``, ``MAX``, "min" or "max".

    Examples
    --------
    >>> v = TropicalVector([2, "inf", 5], "min")
    >>> v + 1 * TropicalVector.unit(1, 3, "min")
    TropicalVector((2, 1, 5), MIN)
    >>> v.support, v.normalized()
    ((0, 2), TropicalVector((0, inf, 3), MIN))
    """

    entries: Point
    semiring: Semiring
    _entry_labels: Labels

    def __init__(self, entries: VectorLike, semiring: Semiring | str) -> None:
        semiring = as_semiring(semiring)
        object.__setattr__(self, "entries", as_entries(entries, semiring))
        object.__setattr__(self, "semiring", semiring)
        object.__setattr__(self, "_entry_labels", kept(entry_labels(entries)))

    @classmethod
    def unit(cls, index: int, length: int, semiring: Semiring | str) -> "TropicalVector":
        """The unit vector with 0 at ``index``, counted from 0, and the tropical zero elsewhere.

        >>> TropicalVector.unit(1, 3, "max")
        TropicalVector((-inf, 0, -inf), MAX)
        """
        index, length = as_integer(index, "the index", 0), as_integer(length, "the length", 1)
        if index >= length:
            raise InputError(f"a vector of length {length} has no index {index}")
        return cls(unit_point(index, length, as_semiring(semiring)), semiring)

    @property
    def support(self) -> tuple[int, ...]:
        """The indices of the entries other than the tropical zero."""
        return tuple(i for i, entry in enumerate(self.entries) if entry != self.semiring.zero)

    def normalized(self) -> "TropicalVector":
        """The multiple whose first finite entry is 0. The zero vector stays as it is."""
        return labelled(normalized(self.entries), self.semiring, self._entry_labels)

    def __add__(self, other: VectorLike) -> "TropicalVector":
        entries = as_entries(other, self.semiring, labels=self._entry_labels)
        require_same_length(self.entries, entries)
        total = map(self.semiring.add, self.entries, entries)
        return labelled(total, self.semiring, self._entry_labels or entry_labels(other))

    def __mul__(self, scalar: ElementLike) -> "TropicalVector":
        factor = as_element(scalar, self.semiring)
        scaled = [self.semiring.mul(factor, x) for x in self.entries]
        return labelled(scaled, self.semiring, self._entry_labels)

    @overload
    def __matmul__(self, other: "TropicalMatrix") -> "TropicalVector": ...  # type: ignore[overload-overlap]
    @overload
    def __matmul__(self, other: VectorLike) -> TropicalNumber: ...
    def __matmul__(self, other: VectorLike) -> "TropicalVector | TropicalNumber":
        if hasattr(other, "semiring") and not isinstance(other, TropicalVector):
            return NotImplemented  # A matrix multiplies from the right itself.
        product = self.semiring.dot(
            self.entries, as_entries(other, self.semiring, labels=self._entry_labels)
        )
        return TropicalNumber(product, self.semiring)

    __rmatmul__ = __matmul__

    def __neg__(self) -> "TropicalVector":
        return labelled([-entry for entry in self.entries], self.semiring.dual, self._entry_labels)

    def __len__(self) -> int:
        return len(self.entries)

    def __iter__(self) -> Iterator[Value]:
        return iter(self.entries)

    def __getitem__(self, index: Any) -> Any:
        if type(index) is int and -len(self) <= index < len(self):
            return self.entries[index]
        places = positions(index, len(self), self._entry_labels, "entries")
        if places.ndim > 1:
            raise BadIndexError(f"a vector has one axis, which {shown(index)} does not fit")
        if not places.ndim:
            return self.entries[int(places)]
        entries = permuted(self.entries, places.tolist())
        return labelled(entries, self.semiring, labels_at(self._entry_labels, places))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        refuse_ordinary_product()
        return np.array(self.entries, dtype)

    def to_sympy(self) -> "sympy.ImmutableMatrix":
        """The entries as a SymPy column matrix."""
        import sympy

        return sympy.ImmutableMatrix([value_sympy(entry) for entry in self.entries])

    def to_latex(self) -> str:
        """The entries in LaTeX."""
        return point_latex(self.entries)

    def __repr__(self) -> str:
        text = f"TropicalVector({decimal_point_text(self.entries)}, {self.semiring})"
        return with_labels(text, self._entry_labels)


def labelled(entries: Iterable[Value], semiring: Semiring, labels: Labels) -> TropicalVector:
    """A vector whose entries keep the labels of the operand that they come from."""
    vector = TropicalVector(entries, semiring)
    object.__setattr__(vector, "_entry_labels", kept(labels))
    return vector


def positions(index: Any, size: int, labels: Labels, what: str) -> NDArray[Any]:
    """The places that a NumPy index selects along one axis. A mask is matched by its labels."""
    if hasattr(index, "iloc") and index.to_numpy().dtype == bool:
        index = list(permuted(index.to_numpy(), matching(entry_labels(index), labels, "the mask")))
    try:
        return np.asarray(np.arange(size)[index])
    except (IndexError, TypeError, ValueError):
        raise BadIndexError(
            f"{shown(index)} is no index for {size} {what}; give integers in range, counted from "
            "0, a slice, or a mask of that length"
        ) from None


def labels_at(labels: Labels, places: NDArray[Any]) -> Labels:
    """The labels of some places along an axis."""
    return labels and permuted(labels, places.ravel().tolist())


def as_entries(
    entries: VectorLike, semiring: Semiring, what: str = "the vector", labels: Labels = None
) -> Point:
    """The plain values of a sequence of ordinary numbers, or of tropical ones over ``semiring``.

    Entries that have labels of their own are put in the order of ``labels``.
    """
    return as_point(unwrapped(entries, semiring), what, labels)


def as_vector(entries: VectorLike, semiring: Semiring, what: str, labels: Labels = None) -> Point:
    """The same as ``as_entries``, for a point whose only infinity is the tropical zero."""
    point = as_entries(entries, semiring, what, labels)
    require_elements(point, semiring, what)
    return point


def unwrapped(entries: Any, semiring: Semiring) -> Any:
    """A row with plain values in place of tropical numbers, which must be over ``semiring``."""
    if isinstance(entries, TropicalVector):
        require_same_semiring(entries.semiring, semiring)
    elif isinstance(entries, list | tuple | Iterator):
        plain = [as_element(x, semiring) if isinstance(x, TropicalNumber) else x for x in entries]
        return entries._make(plain) if hasattr(entries, "_make") else plain
    return entries


def unit_point(index: int, length: int, semiring: Semiring) -> Point:
    """The entries of a tropical unit vector."""
    return tuple(0 if i == index else semiring.zero for i in range(length))


def normalized(point: Point) -> Point:
    """The tropical multiple of ``point`` whose first finite entry is 0."""
    first = next(filter(is_finite, point), 0)
    return tuple(plus(entry, -first) for entry in point)
