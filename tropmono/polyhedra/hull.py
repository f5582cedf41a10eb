"""Convex hulls by the double description method, in homogeneous integers.

A point y is a positive multiple of (y, 1), a direction r is (r, 0), and an inequality w y >= b is
(w, -b). The valid inequalities form a cone, with a constraint for each generator, and the facets
are its extreme rays. One of them may be the far facet (0, 1).
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import compress, count
from math import gcd
from operator import and_, itemgetter, mul
from typing import Any, Self, TypeAlias

import numpy as np

from tropmono._runtime.bitsets import members
from tropmono._runtime.resources import ensure_memory

Vector: TypeAlias = tuple[int, ...]


def dot(first: Iterable[Any], second: Iterable[Any]) -> Any:
    """The scalar product, as far as the shorter vector goes."""
    return sum(map(mul, first, second))


def primitive(vector: Sequence[int]) -> Vector:
    """The shortest positive multiple in integers."""
    divisor = gcd(*vector)
    return tuple(vector) if divisor <= 1 else tuple([x // divisor for x in vector])


def _long_primitive(vector: Sequence[Any]) -> Vector:
    """The same for FLINT's integers. The gcd is cheapest from the shortest entry up."""
    divisor = reduce(type(vector[0]).gcd, sorted(vector, key=abs))
    return tuple([x // divisor for x in vector])


def in_floats(vector: Sequence[int]) -> list[float]:
    """A positive multiple with no entry above 1 in size, each correctly rounded."""
    top = max(1, *map(abs, vector))
    return [x / top for x in vector]


def unit_vectors(width: int) -> list[Vector]:
    """The rows of the identity matrix."""
    return [(0,) * j + (1,) + (0,) * (width - j - 1) for j in range(width)]


def incidences(vectors: Iterable[Vector], others: Sequence[Vector]) -> Iterator[list[int]]:
    """For each vector, the indices of the others whose product with it is zero.

    Products modulo a prime rule out nearly all the rest, so few long numbers are multiplied.
    """
    prime = 2**24 - 3  # Sums of 65,536 products fit 64 bits.
    residues = np.array([[x % prime for x in other] for other in others], np.uint64)
    for vector in vectors:
        own = np.array([x % prime for x in vector], np.uint64)
        likely = np.flatnonzero(residues.reshape(-1, len(own)) @ own % prime == 0)
        yield [k for k in likely.tolist() if not dot(vector, others[k])]


class Facet:
    """An inequality, and the indices of the generators on it. Its place is -1 once it is cut."""

    __slots__ = ("normal", "place", "tight")

    def __init__(self, normal: Vector, tight: set[int]) -> None:
        self.normal, self.tight, self.place = normal, tight, -1


class Hull:
    """The facets of a cone of full dimension that grows by one generator at a time.

    It begins as a simplex, whose normal i is zero on all generators but the i-th. ``way_out`` ends
    the message for a hull that outgrows the memory. Generators with long entries are quicker as
    FLINT's integers. ``through`` has for each generator the places of its facets, as bits.
    """

    def __init__(
        self, generators: Sequence[Vector], normals: Sequence[Vector], way_out: str
    ) -> None:
        self.generators, self._way_out = list(generators), way_out
        self._width = len(generators)
        self._facets: list[Any] = []
        self._free: list[int] = []
        self.through, self._everyone = [0] * self._width, 0
        for i, normal in enumerate(normals):
            self._add(Facet(normal, set(range(self._width)) - {i}))

    @classmethod
    def above(cls, point: Sequence[int], way_out: str) -> Self:
        """A homogeneous point plus the orthant."""
        *axes, far = unit_vectors(len(point))
        walls = (
            primitive((*(point[-1] * e for e in axis[:-1]), -x))
            for axis, x in zip(axes, point, strict=False)
        )
        return cls([*axes, tuple(point)], [*walls, far], way_out)

    @classmethod
    def of(cls, generators: Sequence[Vector], way_out: str) -> Self | None:
        """The hull of generators, or ``None`` if they do not span the space."""
        from flint import fmpz_mat

        echelon, _, rank = fmpz_mat(list(generators)).transpose().rref()
        if rank < len(generators[0]):
            return None
        chosen = [generators[next(j for j, x in enumerate(row) if x)] for row in echelon.tolist()]
        matrix: Any = fmpz_mat(chosen)
        inverse = matrix.inv().numer_denom()[0].transpose().tolist()
        hull = cls(chosen, [primitive(list(map(int, row))) for row in inverse], way_out)
        for generator in generators:
            if beyond := next((f for f in hull if dot(f.normal, generator) < 0), None):
                hull.insert(generator, beyond)
        return hull

    def __iter__(self) -> Iterator[Facet]:
        return filter(None, self._facets)

    def __len__(self) -> int:
        return len(self._facets) - len(self._free)

    def insert(self, generator: Vector, beyond: Facet) -> list[Facet]:
        """Add a generator that violates a facet, and return the new facets.

        The facets that it violates are connected, so only they and their neighbours are visited.
        """
        index, values = len(self.generators), {beyond: dot(beyond.normal, generator)}
        cut, new = [beyond], []
        inside = self._everyone ^ 1 << beyond.place  # Those that may have the generator inside.
        # Products skip the zeros. The spare index makes a tuple of even one entry.
        entries, pick = [*filter(None, generator)], itemgetter(*compress(count(), generator), 0)
        shortened = primitive if type(generator[-1]) is int else _long_primitive
        for facet in cut:
            near, q = self._near(facet), values[facet]
            for place in members(near & inside):
                if (p := values.get(other := self._facets[place])) is None:
                    p = values[other] = sum(map(mul, entries, pick(other.normal)))
                    if p <= 0:
                        inside ^= 1 << place
                    if p < 0:
                        cut.append(other)
                if p > 0 and (ridge := self._ridge(facet, other, near)) is not None:
                    mixed = [p * x - q * y for x, y in zip(facet.normal, other.normal, strict=True)]
                    ridge.add(index)
                    new.append(Facet(shortened(mixed), ridge))
        self.generators.append(generator)
        self.through.append(0)
        for facet, value in values.items():
            if not value:
                facet.tight.add(index)
                self.through[index] |= 1 << facet.place
        for facet in cut:
            self._toggle(facet)
            self._free.append(facet.place)
            self._facets[facet.place], facet.place = None, -1
        for facet in new:
            self._add(facet)
        return new

    def neighbours(self, facet: Facet) -> list[Facet]:
        """The facets that share a ridge with one."""
        near = self._near(facet)
        others = map(self._facets.__getitem__, members(near))
        return [other for other in others if self._ridge(facet, other, near) is not None]

    def at(self, index: int) -> Iterator[Facet]:
        """The facets through a generator."""
        return map(self._facets.__getitem__, members(self.through[index]))

    def is_extreme(self, index: int) -> bool:
        """Whether a generator is needed, in a hull without a line."""
        on = [facet.tight for facet in self.at(index)]
        return len(reduce(and_, on) if on else self.generators) == 1

    def _near(self, facet: Facet) -> int:
        """The other facets that share enough generators with one to be its neighbours."""
        spare, others = len(facet.tight) - self._width + 2, self._everyone ^ 1 << facet.place
        if spare < self._width:
            missing = [others] * (spare + 1)  # Entry m has those that miss at most m generators.
            downwards = range(spare, 0, -1)
            for k in facet.tight:
                through = self.through[k]
                for m in downwards:
                    missing[m] = missing[m] & through | missing[m - 1]
                missing[0] &= through
            return missing[-1]
        sharing = [others] + [0] * (self._width - 2)  # Entry m has those that share at least m.
        for k in facet.tight:
            through = self.through[k]
            for m in range(self._width - 2, 0, -1):
                sharing[m] |= sharing[m - 1] & through
        return sharing[-1]

    def _ridge(self, facet: Facet, other: Facet, near: int) -> set[int] | None:
        """The common generators of two near facets, unless a third facet has them too."""
        common = facet.tight & other.tight
        if len(facet.tight) < self._width or len(other.tight) < self._width:
            return common  # The generators of a simplex are independent.
        alone = 1 << other.place
        for k in common:
            if (near := near & self.through[k]) == alone:
                break
        return common if near == alone else None

    def _add(self, facet: Facet) -> None:
        if not self._free:
            size = len(self._facets)
            more = size // 4 + 1
            each = (80 + max(facet.normal).bit_length() // 7) * self._width
            ensure_memory(
                more * (400 + each + len(self.generators) // 4),
                f"a convex hull with more than {size:,} facets",
                self._way_out,
            )
            self._facets += [None] * more
            self._free += range(size + more - 1, size - 1, -1)
        facet.place = self._free.pop()
        self._facets[facet.place] = facet
        self._toggle(facet)

    def _toggle(self, facet: Facet) -> None:
        bit = 1 << facet.place
        self._everyone ^= bit
        for k in facet.tight:
            self.through[k] ^= bit
