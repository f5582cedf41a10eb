"""Ideals, points, cones and models from an input of any format."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal

from tropmono._runtime.files import Source, as_text, errors_in
from tropmono._runtime.messages import counted, note
from tropmono.arrays import limits
from tropmono.arrays.cells import Missing
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import Value
from tropmono.errors import InputError
from tropmono.formats import registry
from tropmono.formats.source import Input, Options, Table, is_no_table
from tropmono.ideals import MonomialIdeal
from tropmono.ideals.construction import VariablesLike
from tropmono.ideals.generators import Generators, in_ring, only_ideal
from tropmono.ideals.notation import given_variables
from tropmono.ideals.ring import Variables, as_variables

if TYPE_CHECKING:  # Models bring in all of ``pareto``, for which a job on an ideal should not wait.
    from tropmono.pareto import Problem


def read_ideal(
    source: Source,
    *,
    variables: VariablesLike | None = None,
    format: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    columns: str | Iterable[str | int] | None = None,
    sheet: str | None = None,
    odd_rows: Literal["keep", "drop"] | None = None,
) -> MonomialIdeal:
    """The one ideal in a file. The time is linear in the size of the file.

    Parameters
    ----------
    source : path, open file, or "-" for standard input
    variables : VariablesLike, optional
        The variables of a file that declares none. Otherwise it may add to them and change
        their order.
    format : str, optional
        "m2", "singular", "cocoa4", "sage", "oscar", "4ti2", "monos", "newmonos", "csv", "json",
        "text", "hypergraph", "dimacs", "pace" or "graph6". By default a header line or the suffix
        tells it.
    encoding, decimal, header, columns, sheet, odd_rows
        As for ``read_points``.

    Returns
    -------
    MonomialIdeal
        It has the grading and the characteristic that the file declares.

    Raises
    ------
    InputError
        If the file is malformed or ambiguous, or holds no ideal or several.

    Examples
    --------
    >>> from io import StringIO
    >>> ideal = read_ideal(StringIO("ring r = 0, (x, y), dp; ideal i = x2y, y3;"))
    >>> ideal.variables, ideal.exponents
    (('x', 'y'), [(0, 3), (2, 1)])
    """
    names = given_variables(variables)
    options = Options(format, encoding, names, decimal, header, columns, sheet, odd_rows)
    opened = _opened(source, options, "ideals")
    with errors_in(opened.name):
        ring, rows = only_ideal(generators_in(opened))
        return MonomialIdeal(rows, _with_symbols(ring, variables))


def read_ideals(
    source: Source,
    *,
    variables: VariablesLike | None = None,
    format: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    columns: str | Iterable[str | int] | None = None,
    sheet: str | None = None,
    odd_rows: Literal["keep", "drop"] | None = None,
) -> list[MonomialIdeal]:
    """All ideals in a file, such as a decomposition.

    Parameters
    ----------
    source, variables, format, encoding, decimal, header, columns, sheet, odd_rows
        As for ``read_ideal``.

    Returns
    -------
    list of MonomialIdeal
        In the order of the file. A ring alone gives none.

    Examples
    --------
    >>> from io import StringIO
    >>> [ideal.exponents for ideal in read_ideals(StringIO("(x^2)\\n(x, y)"))]
    [[(2, 0)], [(0, 1), (1, 0)]]
    """
    names = given_variables(variables)
    options = Options(format, encoding, names, decimal, header, columns, sheet, odd_rows)
    opened = _opened(source, options, "ideals")
    with errors_in(opened.name):
        return [
            MonomialIdeal(found.rows, _with_symbols(found.ring, variables))
            for found in generators_in(opened)
            if found.rows is not None
        ]


def read_points(
    source: Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    columns: str | Iterable[str | int] | None = None,
    sheet: str | None = None,
    odd_rows: Literal["keep", "drop"] | None = None,
    missing: Missing = "error",
    sets: Literal["union"] | None = None,
) -> Rows[Value]:
    """The exact points in a file, in their order. A refusal names the option that it needs.

    Parameters
    ----------
    source
        A path, an open file, or ``"-"`` for standard input. An .xlsx workbook is a table too.
    format
        "csv" for a table with any delimiter, "json", "4ti2", or "text" for tuples.
    encoding
        That of a text which is not Unicode, such as "cp1252".
    decimal
        "." or ",", where a number such as 1,234 is ambiguous.
    header
        Whether the first row of a table names its columns.
    columns
        The columns of a table to read, in this order: names, or numbers counted from 1.
    sheet
        The name of a workbook's sheet.
    odd_rows
        Whether to "keep" or "drop" the rows that are hidden, or may be totals or comments.
    missing
        With "drop", a row of a table is left out if one of those columns has no value.
    sets
        With "union", sets of points with empty lines between them count as one.

    Returns
    -------
    Rows
        A tuple of exact numbers for each point.

    Examples
    --------
    >>> from io import StringIO
    >>> read_points(StringIO("time;cost\\n1,5;∞\\n−2;3\\n"))
    [(Fraction(3, 2), inf), (-2, 3)]
    """
    options = Options(
        format, encoding, None, decimal, header, columns, sheet, odd_rows, missing, sets
    )
    opened = _opened(source, options, "points")
    with errors_in(opened.name):
        return table_in(opened).rows


def read_problem(
    source: Source, *, encoding: str | None = None, literal: bool = False
) -> "Problem":
    """The problem in an LP, MPS, VLP or MathOptFormat file.

    Parameters
    ----------
    source : path or open file
        It may be gzipped. Its first words tell the format.
    encoding, literal
        As for ``read_points`` and for ``Problem``.

    Returns
    -------
    Problem
        A note says how many objectives were found, and by which convention.

    Raises
    ------
    InputError
        If the file is malformed, ambiguous or cut off, or holds more than a linear model.

    Examples
    --------
    >>> from io import StringIO
    >>> text = "Max multi-objectives\\n a:\\n x\\n b: Weight=-1\\n 0.1 x\\nBinary\\n x\\nEnd"
    >>> problem = read_problem(StringIO(text))
    >>> problem.senses, problem.evaluate([1])
    (('max', 'min'), (1, Fraction(1, 10)))
    """
    options = Options(encoding=encoding, literal=literal)
    return problem_in(registry.open_input(source, options, "model"))


def _opened(source: Source, options: Options, kind: Literal["ideals", "points"]) -> Input:
    if options.format is not None:
        registry.require_format(options.format, registry.holding(kind))
    return registry.open_input(source, options, kind)


def _with_symbols(ring: Variables, variables: VariablesLike | None) -> Variables:
    """The ring with the user's own SymPy symbols, which the ideal should keep."""
    return ring.joined(as_variables(variables)) if isinstance(variables, list | tuple) else ring


def typed_ideal(text: str, variables: tuple[str, ...] | None) -> tuple[Variables, Rows[int]]:
    """The ring and the exponents of the one ideal that a string holds, in any format.

    >>> typed_ideal("⟨x²y, xz²⟩", ("x", "y", "z"))[1]
    [(2, 1, 0), (1, 0, 2)]
    """
    options = Options(variables=variables)
    return only_ideal(generators_in(registry.text_input(as_text(text), options, "ideals")))


def generators_in(source: Input) -> Iterator[Generators]:
    """The ideals of an input, as they are reached; a ring alone has no rows."""
    read = registry.reader(source, "ideals")
    if source.options.missing != "error" or source.options.sets is not None:
        raise InputError("--missing and --sets are for points, but the input is read as an ideal")
    entries, is_sparse = 0, source.format in registry.GRAPHS
    for generators in read(source):
        generators = in_ring(generators, source.options.variables)
        entries += 0 if is_sparse else max(1, len(generators.rows or ())) * len(generators.names)
        limits.require_entries(entries)
        yield generators


def table_in(source: Input, keeps_front: bool = False) -> Table:
    """The points of an input. A front that is more than its points needs ``keeps_front``."""
    table: Table = registry.reader(source, "points")(source)
    if is_no_table(table.stored) and not keeps_front:
        raise InputError(
            f"this front ({table.stored._summary()}) is no table of points, since it is "
            "continuous or has an ordering; tropmono pareto lists it, and load opens it"
        )
    return table


def problem_in(source: Input) -> "Problem":
    """The problem of an input."""
    with errors_in(source.name):
        draft = registry.reader(source, "model")(source)
        problem: Problem = draft.problem()
    found = counted(problem.dimension, "objective")
    note(f"{source.name}: {found} ({', '.join(problem.senses)}) from {draft.origin}")
    return problem
