"""Question 26: cones that are made of a few long staircases, and the search for their patterns."""

import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from importlib.resources import files
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import Progress, note, shown
from tropmono._runtime.resources import Deadline, as_seconds
from tropmono.arrays.values import as_integer
from tropmono.cones import MonomialCone
from tropmono.errors import InputError, LimitError
from tropmono.explore.extremal.vertices import cone_of
from tropmono.explore.families import ensure_room

_DIMENSIONS = range(4, 10)
_MOST_CLASSES = 60  # The kernel holds a set of classes in one word.
_TOTAL_WEIGHT = 10_000
_PRICE = 0.0003  # The density that a class must add for its pattern to be tried more often.
_STEPS_OF_A_LEG = 100
_WARMTHS = (1, 0.8, 0.6, 0.4, 0.25, 0.15, 0.08, 0.04, 0.01, 0.001)

Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]


@dataclass(frozen=True, init=False, repr=False)
class StaircasePattern:
    """A plan for cones of any size, whose generators lie on m staircases, the *classes*.

    A set of d // 2 classes is *good* if every other class is above all of it in some order, and
    each member is its top both in an order where it rises and in one where it falls.

    Parameters
    ----------
    orders : list of lists
        For each of 4 to 9 coordinates, the classes 0 to m - 1 from the lowest up; m is at most 60.
    sets : list of sets
        For each class, the coordinates in which its staircase rises. It falls in the others.
    weights : list of int
        For each class, its share of the generators, in any unit.

    Examples
    --------
    >>> pattern = StaircasePattern([[0, 1], [0, 1], [1, 0], [1, 0]], [{2}, {0}], [1, 1])
    >>> pattern.good_sets, pattern.density, pattern.count_apices(10)
    (((0, 1),), Fraction(1, 2), 56)
    """

    orders: tuple[tuple[int, ...], ...]
    sets: tuple[frozenset[int], ...]
    weights: tuple[int, ...]

    def __init__(
        self, orders: Iterable[Iterable[int]], sets: Iterable[Iterable[int]], weights: Iterable[int]
    ) -> None:
        try:
            vars(self).update(
                orders=tuple(tuple(as_integer(i, "a class", 0) for i in row) for row in orders),
                sets=tuple(frozenset(as_integer(j, "a coordinate", 0) for j in b) for b in sets),
                weights=tuple(as_integer(weight, "a weight", 1) for weight in weights),
            )
        except TypeError:
            raise InputError("orders and sets are lists of lists, and weights is a list") from None
        d, m = _as_dimension(self.d), len(self.weights)
        if m > _MOST_CLASSES:
            raise LimitError(f"a pattern has at most {_MOST_CLASSES} classes, not {m:,}")
        if not m or any(sorted(order) != [*range(m)] for order in self.orders):
            raise InputError(f"with {m} weights, each order must list 0 to {m - 1} once each")
        if len(self.sets) != m or not all(set() < rising < {*range(d)} for rising in self.sets):
            raise InputError(f"give {m} sets, each with some but not all of 0 to {d - 1}")
        for high, low in np.argwhere((self._places.T[:, None] > self._places.T).all(axis=2)):
            raise InputError(f"class {high} is above class {low} in every order; leave it out")

    @property
    def d(self) -> int:
        """The dimension."""
        return len(self.orders)

    @property
    def _places(self) -> Integers:
        return np.argsort(self.orders)

    @property
    def _rises(self) -> Flags:
        return np.array([[j in rising for rising in self.sets] for j in range(self.d)])

    @cached_property
    def good_sets(self) -> tuple[tuple[int, ...], ...]:
        """The good pairs for d = 4 and 5, triples for d = 6 and 7, and quadruples beyond."""
        return tuple(map(tuple, _good_sets(self._places, self._rises).tolist()))

    @cached_property
    def density(self) -> Fraction:
        """The limit of ``count_apices(n)`` / U(n + d, d): the chance that d // 2 draws are good."""
        k = self.d // 2
        total = sum(math.prod(self.weights[i] for i in good) for good in self.good_sets)
        return Fraction(math.factorial(k) * total, sum(self.weights) ** k)

    def sizes(self, n: int) -> list[int]:
        """The generators of each class: its share of n + d vertices, less those that are rays."""
        vertices, total = as_integer(n, "n", 0) + self.d, sum(self.weights)
        sizes = [vertices * weight // total for weight in self.weights]
        by_rest = sorted(range(len(sizes)), key=lambda i: -(vertices * self.weights[i] % total))
        for i in by_rest[: vertices - sum(sizes)]:
            sizes[i] += 1
        for order in self.orders:
            sizes[next(i for i in reversed(order) if sizes[i])] -= 1
        return sizes

    def cone(self, n: int) -> MonomialCone:
        """The generic cone with n generators, in which each coordinate runs through 1 to n."""
        sizes = self.sizes(n)
        ensure_room(sum(sizes), self.d)
        stairs = np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1])
        rows = [
            np.concatenate([stairs[i][:: 1 if j in self.sets[i] else -1] for i in order])
            for j, order in enumerate(self.orders)
        ]
        return cone_of(np.array(rows))

    def count_apices(self, n: int) -> int:
        """The number of apices of ``cone(n)``, without building it, at once for any n.

        The faces with up to d // 2 vertices give the h-vector, and its sum counts the facets.
        """
        d, k, sizes = self.d, self.d // 2, np.array(self.sizes(n), object)
        rays, used = np.eye(d, dtype=bool), sizes > 0
        places = np.hstack([self._places[:, used], np.where(rays, len(sizes), -1)])
        rises, sizes = np.hstack([self._rises[:, used], rays]), np.append(sizes[used], [1] * d)
        f = [1] + [0] * k
        for size in range(1, k + 1):
            faces, is_free = _faces(places, rises, size)
            # A free class gives a face any one vertex, or two neighbours. Another gives one end.
            lengths = np.where(is_free, sizes[faces], 1)
            for doubled in range(min(size, k - size) + 1):
                for twice in combinations(range(size), doubled):
                    f[size + doubled] += (lengths - np.isin(range(size), twice)).prod(axis=1).sum()
        h = [
            sum((-1) ** (i - j) * math.comb(d - j, i - j) * f[j] for j in range(i + 1))
            for i in range(k + 1)
        ]
        return int(sum(h) + sum(h[: d - k]) - 1)

    def __repr__(self) -> str:
        density = math.floor(self.density * 10**4) / 10**4
        return f"<pattern for d={self.d}: {len(self.weights)} classes, density {density:.4f}>"


def _as_dimension(d: int) -> int:
    if (d := as_integer(d, "d", 0)) not in _DIMENSIONS:
        raise InputError(f"patterns have 4 to 9 coordinates, not {shown(d)}")
    return d


def _faces(places: Integers, rises: Flags, size: int) -> tuple[Integers, Flags]:
    """The faces with so many classes, and which members are *free*: on top rising and falling."""
    subsets = np.fromiter(combinations(range(places.shape[1]), size), (np.int64, (size,)))
    escapes = np.zeros((len(subsets), places.shape[1]), bool)
    ways = np.zeros(subsets.shape, np.int64)
    for place, rising in zip(places, rises, strict=True):
        top = place[subsets].max(axis=1, keepdims=True)
        escapes |= place >= top
        ways |= (place[subsets] == top) * (1 + rising[subsets])
    is_face = escapes.all(axis=1)
    return subsets[is_face], ways[is_face] == 3


def _good_sets(places: Integers, rises: Flags) -> Integers:
    faces, is_free = _faces(places, rises, len(places) // 2)
    return faces[is_free.all(axis=1)]


def _from_arrays(places: Integers, rises: Flags, weights: Iterable[int]) -> StaircasePattern:
    return StaircasePattern(np.argsort(places), map(np.flatnonzero, rises.T), weights)


@cache
def _stored() -> dict[int, StaircasePattern]:
    """A row of the file is a class: its weight, and its places from 1 up, negative if it falls."""
    document = json.loads(files("tropmono.explore").joinpath("patterns.json").read_text())
    tables = [np.array(rows).T for rows in document["patterns"]]
    return {len(t) - 1: _from_arrays(abs(t[1:]), t[1:] > 0, t[0]) for t in tables}


def best_pattern(d: int) -> StaircasePattern:
    """The densest staircase pattern that was found for d = 6, 7 or 8.

    >>> best_pattern(6).count_apices(100) == best_pattern(6).cone(100).count_apices()
    True
    """
    if as_integer(d, "d", 0) not in _stored():
        raise InputError(f"patterns are stored for d = 6, 7 and 8, not {shown(d)}")
    return _stored()[d]


def pattern_count(n: int, d: int) -> int | None:
    """The number of apices of ``best_pattern(d).cone(n)``, or None if d has no pattern."""
    return _stored()[d].count_apices(n) if d in _stored() else None


def search_patterns(
    d: int,
    seed: int = 0,
    seconds: float | None = 10,
    *,
    start: StaircasePattern | None = None,
    rounds: int | None = None,
) -> StaircasePattern:
    """The densest staircase pattern that is found in dimension d. Ctrl-C keeps the best so far.

    The search keeps the best pattern for each number of classes. A round takes one of them, adds
    or removes a few classes, and anneals the orders and sets while it fits the weights. It uses
    one core. Floats guide it; exact densities choose the result.

    The dimension is 4 to 9. The search begins with ``start``, such as ``best_pattern(d)``, or else
    with a single good set. It ends after ``rounds``, or ``seconds`` after the kernel is compiled.
    On one installation, the same seed and rounds give the same pattern.

    >>> search_patterns(4, rounds=30, seconds=None).density
    Fraction(3, 4)
    """
    d, limit = _as_dimension(d), as_seconds(seconds)
    source = np.random.default_rng(as_integer(seed, "the seed", 0))
    if rounds is None and limit == math.inf:
        raise InputError("the search would never end: give seconds or rounds")
    most_rounds = math.inf if rounds is None else as_integer(rounds, "rounds", 0)
    best = _one_good_set(d) if start is None else start
    if not isinstance(best, StaircasePattern) or best.d != d:
        raise InputError(f"start must be a StaircasePattern for d={d}, not {shown(start, 60)}")
    kept, done = {len(best.weights): best}, 0
    try:
        next(_round(best, np.random.default_rng(0)))  # This loads the kernel.
        deadline = Deadline(limit)
        with Progress("patterns", "rounds", rounds) as progress:
            while done < most_rounds and deadline.left:
                ranking = sorted(kept.values(), key=lambda p: len(p.weights) * _PRICE - p.density)
                for new in _round(ranking[(source.geometric(0.3) - 1) % len(kept)], source):
                    if new is not None:
                        m = len(new.weights)
                        kept[m] = max(new, kept.get(m, new), key=lambda pattern: pattern.density)
                        best = max(best, new, key=lambda p: (p.density, -len(p.weights)))
                    if not deadline.left:
                        break
                done += 1
                progress.advance(1, repr(best))
    except KeyboardInterrupt:
        note("the search was interrupted; this is the best pattern so far")
    return best


def _one_good_set(d: int) -> StaircasePattern:
    classes = range(d // 2)
    orders = [np.roll(classes, -1 - j // 2) for j in range(d)]
    return StaircasePattern(orders, [{2 * i} for i in classes], [1] * len(classes))


def _round(
    parent: StaircasePattern, source: np.random.Generator
) -> Iterator[StaircasePattern | None]:
    """None after each short leg of annealing, and at last a new pattern, if it has a good set."""
    from tropmono.kernel.patterns import anneal_pattern

    places, rises, shares = _varied(parent, source)
    (d, m), k = places.shape, parent.d // 2
    # Patterns melt at about 0.3 times the root of the number of good sets that hold one class.
    sets_of_a_class = max(1.0, float(parent.density) * m ** (k - 1) / math.factorial(k - 1))
    heat = 0.35 * source.random() ** 1.5 * math.sqrt(sets_of_a_class) / m**k
    steps, evenness = d * m * source.choice([2, 3, 6]), source.random()
    for warmth in _WARMTHS:
        shares += warmth * evenness * (1 / m - shares)  # Gives the light classes a chance.
        for _ in range(1 + steps // _STEPS_OF_A_LEG):
            noise = source.gumbel(0, warmth * heat, (_STEPS_OF_A_LEG, 2, m))
            picks = source.integers(d * m, size=_STEPS_OF_A_LEG)
            places, rises = anneal_pattern(places, rises, shares, picks, noise)
            yield None
        if not len(good := _good_sets(places, rises)):
            return
        shares = _fitted(good, shares, 6)
    weights = np.rint(_fitted(good, shares, 300) * _TOTAL_WEIGHT).astype(np.int64)
    used = weights > _TOTAL_WEIGHT // 1000
    yield _from_arrays(places[:, used], rises[:, used], weights[used])


def _varied(
    pattern: StaircasePattern, source: np.random.Generator
) -> tuple[Integers, Flags, Floats]:
    """The places, directions and shares, after a few classes have gone and a few have come.

    A new class is half of an old staircase, moved to a random place in some of the orders.
    """
    d, m = pattern.d, len(pattern.weights)
    old = source.permutation(m)[: max(d // 2, m - int(source.integers(3)))]
    classes = np.append(old, source.choice(old, source.integers(4)))[:_MOST_CLASSES]
    rises, numbers = pattern._rises[:, classes], np.arange(len(classes))
    places = 2 * len(classes) * pattern._places[:, classes] + np.where(rises, numbers, -numbers)
    moved = (numbers >= len(old)) & (source.random(places.shape) < source.random())
    places = np.where(moved, source.integers(places.max(), size=places.shape), places)
    total = sum(pattern.weights[i] for i in old)
    shares = np.array([pattern.weights[i] / total for i in classes])
    return places, rises ^ moved, shares / np.bincount(classes)[classes]


def _fitted(good: Integers, shares: Floats, times: int) -> Floats:
    """Better weights: so many times, each class gets its share in the weight of the good sets."""
    for _ in range(times):
        products = np.repeat(shares[good].prod(axis=1), good.shape[1])
        shares = np.bincount(good.ravel(), products, len(shares)) / products.sum()
    return shares
