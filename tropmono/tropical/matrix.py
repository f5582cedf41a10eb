"""Tropical matrices."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import shown
from tropmono.arrays.display import decimal_point_text
from tropmono.arrays.frames import refuse_ordinary_product
from tropmono.arrays.labels import (
    Labels,
    column_labels,
    entry_labels,
    kept,
    listed,
    matching,
    permuted,
    with_labels,
)
from tropmono.arrays.rows import Rows, as_rows, lazily_ranked, listing, may_hold
from tropmono.arrays.values import (
    Point,
    Shaped,
    Value,
    as_integer,
    is_finite,
    value_latex,
    value_sympy,
)
from tropmono.errors import InputError
from tropmono.tropical import algorithms
from tropmono.tropical.number import ElementLike, Operand, TropicalNumber, as_element
from tropmono.tropical.semiring import (
    Semiring,
    as_semiring,
    require_elements,
    require_same_semiring,
)
from tropmono.tropical.vector import (
    BadIndexError,
    TropicalVector,
    VectorLike,
    as_entries,
    labelled,
    labels_at,
    normalized,
    positions,
    unit_point,
    unwrapped,
)

if TYPE_CHECKING:
    import networkx
    import sympy

MatrixLike: TypeAlias = Iterable[VectorLike] | Shaped


@dataclass(frozen=True, init=False, repr=False, eq=False)
class TropicalMatrix(Operand):
    """A matrix over a tropical semiring, indexed as in NumPy. ``A[i, j]`` is a plain value.

    ``+`` is the entrywise min or max, ``*`` scales by a number, ``@`` and ``**`` are the tropical
    matrix product and power, and ``-A`` is the negated matrix over the other semiring.

    Parameters
    ----------
    rows
        Rows of one length: sequences, an array, a SymPy matrix or a frame. The labels of a frame
        are matched with those of operands, and count in ``==``.
    semiring
        ``MIN``, ``MAX``, "min" or "max".

    Examples
    --------
    >>> A = TropicalMatrix([[0, 1], ["inf", 2]], "min")
    >>> A**2
    TropicalMatrix([(0, 1), (inf, 4)], MIN)
    >>> A @ [5, 0]
    TropicalVector((1, 2), MIN)
    """

    rows: Rows[Value]
    semiring: Semiring
    _entry_labels: Labels = ()  # Those of the rows.
    _column_labels: Labels = ()

    def __init__(self, rows: MatrixLike, semiring: Semiring | str) -> None:
        semiring = as_semiring(semiring)
        rows = algorithms.packed(in_order(rows, "the matrix"))
        object.__setattr__(self, "rows", _as_rows(rows, semiring, "row"))
        object.__setattr__(self, "semiring", semiring)
        object.__setattr__(self, "_entry_labels", kept(entry_labels(rows)))
        object.__setattr__(self, "_column_labels", kept(column_labels(rows)))

    @classmethod
    def identity(cls, size: int, semiring: Semiring | str) -> "TropicalMatrix":
        """The matrix with 0 on the diagonal and the tropical zero elsewhere.

        >>> TropicalMatrix.identity(2, "min")
        TropicalMatrix([(0, inf), (inf, 0)], MIN)
        """
        size, semiring = as_integer(size, "the size", 0), as_semiring(semiring)
        return cls([unit_point(i, size, semiring) for i in range(size)], semiring)

    @classmethod
    def from_networkx(
        cls, graph: "networkx.Graph[Any]", semiring: Semiring | str, *, weight: Any = "weight"
    ) -> "TropicalMatrix":
        """The matrix whose entry (i, j) is the tropical sum of the weights of the arcs i -> j.

        The nodes are its labels, and an undirected edge goes both ways. ``weight`` names the
        attribute of the edges; with ``None``, each weighs 1.
        """
        import networkx as nx

        if not isinstance(graph, nx.Graph):
            raise InputError(f"expected a graph of networkx, not {shown(graph)}")
        semiring, n = as_semiring(semiring), len(graph)
        nodes = tuple(range(n) if set(graph) == set(range(n)) else graph)
        rows = {u: dict.fromkeys(nodes, semiring.zero) for u in nodes}
        for u, v, data in graph.to_directed(as_view=True).edges(data=True):
            if weight is not None and weight not in data:
                raise InputError(
                    f"the edge {shown((u, v))} has no {shown(weight)}; name the attribute with "
                    "weight=, or pass weight=None to count each edge as 1"
                )
            value = 1 if weight is None else as_element(data[weight], semiring)
            rows[u][v] = semiring.add(rows[u][v], value)
        return _matrix(Rows((tuple(r.values()) for r in rows.values()), n), semiring, nodes, nodes)

    def to_networkx(self, *, weight: str = "weight") -> "networkx.DiGraph[Any]":
        """The digraph with an arc i -> j for each entry other than the tropical zero."""
        import networkx as nx

        square = self._square("a digraph")
        nodes = self._entry_labels or self._column_labels or range(len(self))
        graph: nx.DiGraph[Any] = nx.empty_graph(nodes, nx.DiGraph)
        if len(graph) < len(self):
            raise InputError(f"the labels {shown(nodes)} repeat, so they cannot name the nodes")
        for u, row in zip(nodes, square, strict=True):
            graph.add_weighted_edges_from(((u, nodes[j], row[j]) for j in row.support), weight)
        return graph

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self.rows), self.rows.width

    @property
    def T(self) -> "TropicalMatrix":
        """The transpose."""
        columns = zip(*self.rows, strict=True) if self.rows else [()] * self.rows.width
        return _matrix(
            Rows(columns, len(self)), self.semiring, self._column_labels, self._entry_labels
        )

    def determinant(self) -> TropicalNumber:
        """The tropical sum over all permutations p of the product of the entries (i, p[i]).

        >>> A = TropicalMatrix([[4, 1], [2, 3]], "min")
        >>> A.determinant(), A.optimal_permutation(), A.is_singular()
        (TropicalNumber(3, MIN), (1, 0), False)
        """
        term = (row[j] for row, j in zip(self.rows, self.optimal_permutation(), strict=True))
        return TropicalNumber(self.semiring.prod(term), self.semiring)

    def optimal_permutation(self) -> tuple[int, ...]:
        """A permutation that attains the determinant, as the column of each row."""
        self._require_square("a determinant")
        return algorithms.optimal_permutation(self.rows, self.semiring)

    def is_singular(self) -> bool:
        """Whether the determinant is the tropical zero, or two permutations attain it."""
        self._require_square("a determinant")
        return algorithms.is_singular(self.rows, self.semiring)

    def kleene_star(self) -> "TropicalMatrix":
        """The sum of all powers from the 0th on: the best weight of a walk from i to j.

        It is the other infinity where a walk can meet a cycle that improves it without end.

        >>> TropicalMatrix([[5, 1], ["inf", -1]], "min").kleene_star()
        TropicalMatrix([(0, -inf), (inf, -inf)], MIN)
        """
        square = self._square("a Kleene star")
        walks = algorithms.closure(square.rows, self.semiring)
        add = self.semiring.add
        rows = ((*row[:i], add(row[i], 0), *row[i + 1 :]) for i, row in enumerate(walks))
        return square._with(rows, self.semiring)

    def eigenvalue(self) -> TropicalNumber:
        """The best mean weight of a cycle, or the tropical zero if there is no cycle.

        An irreducible matrix has no other eigenvalue. A reducible one may have more: this is the
        least over MIN and the greatest over MAX. Only eigenvectors without the other infinity count
        in these two claims.

        >>> A = TropicalMatrix([[4, 1], [2, 3]], "min")
        >>> A.eigenvalue(), A.eigenvectors()
        (TropicalNumber(3/2, MIN), (TropicalVector((0, 0.5), MIN),))
        """
        mean = algorithms.cycle_mean(self._square("an eigenvalue").rows, self.semiring)
        return TropicalNumber(mean, self.semiring)

    def eigenvectors(self) -> tuple[TropicalVector, ...]:
        """Normalized vectors x with ``A @ x == x * A.eigenvalue()``, none a multiple of another.

        Unless A holds the other infinity, they are the extremal generators of the cone of all such
        x. They are finite if A is irreducible, and else may hold the tropical zero.
        """
        square, semiring = self._square("eigenvectors"), self.semiring
        mean, n = square.eigenvalue().value, len(self)
        if mean == semiring.zero:
            found = [unit_point(j, n, semiring) for j, x in enumerate(square.T) if not x.support]
        else:
            shifted, critical = (square * -mean, 0) if is_finite(mean) else (square, mean)
            columns = algorithms.closure(shifted.T.rows, semiring)
            found = [normalized(x) for j, x in enumerate(columns) if x[j] == critical]
        labels = self._entry_labels or self._column_labels
        return tuple(labelled(x, semiring, labels) for x in sorted(set(found)))

    def principal_solution(self, b: VectorLike) -> TropicalVector:
        """The residual: over MAX the greatest x with A x <= b, over MIN the least with A x >= b.

        >>> A = TropicalMatrix([[0, 2], [1, 0]], "max")
        >>> A.principal_solution([0, 5]), A.solve([0, 5]), A.solve([2, 1])
        (TropicalVector((0, -2), MAX), None, TropicalVector((0, 0), MAX))
        """
        x = algorithms.residual(self.T.rows, self._right_side(b), self.semiring)
        return labelled(x, self.semiring, self._column_labels)

    def solve(self, b: VectorLike) -> TropicalVector | None:
        """The principal solution if it solves A x = b. Else ``None``, since then nothing does."""
        b = self._right_side(b)
        x = self.principal_solution(b)
        return x if (self @ x).entries == b else None

    def _right_side(self, b: VectorLike) -> Point:
        entries = as_entries(b, self.semiring, "b", self._entry_labels)
        if len(entries) != len(self):
            raise InputError(f"b has length {len(entries)}, but the matrix has {len(self)} rows")
        return entries

    def _require_square(self, what: str) -> None:
        if self.shape[0] != self.shape[1]:
            raise InputError(f"only a square matrix has {what}, not one of shape {self.shape}")

    def _square(self, what: str) -> "TropicalMatrix":
        """Rows and columns stand for the same things, so both get the order of the rows."""
        self._require_square(what)
        down, across = self._entry_labels, self._column_labels
        rows = _as_rows(self, self.semiring, "row", labels=down)
        return _matrix(rows, self.semiring, down, down if down and across else across)

    def _with(self, rows: Iterable[Point], semiring: Semiring) -> "TropicalMatrix":
        return _matrix(
            Rows(rows, self.rows.width), semiring, self._entry_labels, self._column_labels
        )

    def __add__(self, other: MatrixLike) -> "TropicalMatrix":
        other = TropicalMatrix(other, self.semiring)
        if self.shape != other.shape:
            raise InputError(f"cannot add matrices of the shapes {self.shape} and {other.shape}")
        down, across = self._entry_labels, self._column_labels
        rows = _as_rows(other, self.semiring, "row", labels=across)
        pairs = zip(
            self.rows, permuted(rows, matching(other._entry_labels, down, "the index")), strict=True
        )
        total = Rows([tuple(map(self.semiring.add, x, y)) for x, y in pairs], self.rows.width)
        return _matrix(
            total, self.semiring, down or other._entry_labels, across or other._column_labels
        )

    def __mul__(self, scalar: ElementLike) -> "TropicalMatrix":
        factor = as_element(scalar, self.semiring)
        scaled = [tuple(self.semiring.mul(factor, entry) for entry in row) for row in self.rows]
        return self._with(scaled, self.semiring)

    @overload
    def __matmul__(self, other: "TropicalMatrix") -> "TropicalMatrix": ...  # type: ignore[overload-overlap]
    @overload
    def __matmul__(self, other: VectorLike) -> TropicalVector: ...
    def __matmul__(self, other: VectorLike) -> "TropicalMatrix | TropicalVector":
        if not isinstance(other, TropicalMatrix):
            vector = as_entries(other, self.semiring, labels=self._column_labels)
            products = [self.semiring.dot(row, vector) for row in self.rows]
            return labelled(products, self.semiring, self._entry_labels)
        require_same_semiring(self.semiring, other.semiring)
        if self.shape[1] != other.shape[0]:
            raise InputError(f"cannot multiply the shapes {self.shape} and {other.shape}")
        order = matching(other._entry_labels, self._column_labels, "each column")
        right = other.rows if order is None else other[order].rows
        product = algorithms.product(self.rows, right, self.semiring)
        return _matrix(product, self.semiring, self._entry_labels, other._column_labels)

    def __rmatmul__(self, vector: VectorLike) -> TropicalVector:
        return self.T @ vector

    def __pow__(self, exponent: int) -> "TropicalMatrix":
        exponent = as_integer(exponent, "the exponent of a matrix power", 0)
        square = self._square("powers")
        base = TropicalMatrix(square.rows, self.semiring)
        power = self.identity(len(self), self.semiring)
        for bit in f"{exponent:b}":
            power = power @ power @ base if bit == "1" else power @ power
        return square._with(power.rows, self.semiring)

    def __neg__(self) -> "TropicalMatrix":
        return self._with([tuple(-entry for entry in row) for row in self.rows], self.semiring.dual)

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[TropicalVector]:
        return (labelled(row, self.semiring, self._column_labels) for row in self.rows)

    def __getitem__(self, index: Any) -> Any:
        first, second = _two_axes(index, self.shape)
        i = positions(first, len(self), self._entry_labels, "rows")
        j = positions(second, self.rows.width, self._column_labels, "columns")
        if i.ndim == j.ndim == 0:
            return self.rows[int(i)][int(j)]
        if i.ndim == j.ndim == 1 and slice in (type(first), type(second)):
            i, j = np.ix_(i, j)
        down, across = labels_at(self._entry_labels, i), labels_at(self._column_labels, j)
        if i.ndim == j.ndim == 2 and i.shape[1] == j.shape[0] == 1:
            rows = (permuted(self.rows[k], j[0].tolist()) for k in i.flat)
            return _matrix(Rows(rows, j.size), self.semiring, down, across)
        if max(i.ndim, j.ndim) > 1 or len({i.size, j.size} - {1}) > 1:
            raise BadIndexError(
                f"cannot pair the indices {shown(index)}; for a submatrix use numpy.ix_"
            )
        lines = {k: self.rows[k] for k in set(i.flat)}
        entries = [lines[k][m] for k, m in zip(*np.broadcast_arrays(i, j), strict=True)]
        return labelled(entries, self.semiring, across if not i.ndim else () if j.ndim else down)

    def _key(self) -> tuple[Any, ...]:
        return self.semiring, self.shape, self._entry_labels, self._column_labels, self.rows

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, TropicalMatrix) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        refuse_ordinary_product()
        return np.array(list(self.rows), dtype)

    def to_sympy(self) -> "sympy.ImmutableMatrix":
        """The entries as a SymPy matrix."""
        import sympy

        return sympy.ImmutableMatrix(*self.shape, [value_sympy(x) for r in self.rows for x in r])

    def to_latex(self) -> str:
        """The entries in LaTeX."""
        body = r" \\ ".join(" & ".join(map(value_latex, row)) for row in self.rows)
        layout = "c" * max(1, self.rows.width)
        return rf"\left(\begin{{array}}{{{layout}}} {body} \end{{array}}\right)"

    def __repr__(self) -> str:
        text = f"TropicalMatrix([{listing(self.rows, decimal_point_text)}], {self.semiring})"
        return with_labels(text, self._entry_labels, self._column_labels)


def _matrix(rows: Rows[Any], semiring: Semiring, down: Labels, across: Labels) -> TropicalMatrix:
    matrix = TropicalMatrix(rows, semiring)
    object.__setattr__(matrix, "_entry_labels", kept(down))
    object.__setattr__(matrix, "_column_labels", kept(across))
    return matrix


def _two_axes(index: Any, shape: tuple[int, int]) -> tuple[Any, Any]:
    """An index of a matrix as one for the rows and one for the columns."""
    if isinstance(index, np.ndarray) and index.dtype == bool and index.shape == shape:
        index = index.nonzero()
    parts = [slice(None) if x is ... else x for x in (index if type(index) is tuple else [index])]
    if len(parts) > 2 or any(x is None or isinstance(x, bool) for x in parts):
        raise BadIndexError(f"a matrix has two axes, which {shown(index)} does not fit")
    first, second, *_ = *parts, slice(None), slice(None)
    return first, second


def in_order(rows: Any, what: str) -> Any:
    """Rows whose order counts, in a form that can be read twice."""
    if isinstance(rows, set | frozenset) and len(rows) > 1:
        raise InputError(f"{what} cannot be a set, whose rows have no order; pass a list")
    return listed(rows)


def _as_rows(
    rows: Any, semiring: Semiring, what: str, width: int | None = None, labels: Labels = None
) -> Rows[Any]:
    """Rows of one length over ``semiring``; an error names the ``what``.

    Columns that have labels of their own are put in the order of ``labels``.
    """
    rows = listed(rows)
    order = matching(column_labels(rows), labels, f"each {what}") if labels is not None else None
    if isinstance(rows, TropicalMatrix):
        require_same_semiring(rows.semiring, semiring)
        rows = rows.rows
    elif isinstance(rows, list | tuple):
        rows = [unwrapped(row, semiring) for row in rows]
    table = as_rows(rows, what, width)
    return table if order is None else Rows(lazily_ranked(table).selected(columns=order))


def as_tropical_rows(
    rows: Any, semiring: Semiring, what: str, width: int | None = None, labels: Labels = None
) -> Rows[Any]:
    """The same as ``_as_rows``, for points whose only infinity is the tropical zero."""
    table = _as_rows(rows, semiring, what, width, labels)
    if may_hold(table, -semiring.zero):
        for place, row in enumerate(table, 1):
            require_elements(row, semiring, f"{what} {place}")
    return table
