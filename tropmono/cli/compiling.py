"""The command ``compile``, and the small jobs that reach every compiled entry point.

A new kernel gets a line in ``JOBS``. A job may import what it needs, and must reach its kernel with
each type of argument that users' work gives it.
"""

import argparse
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import logger
from tropmono.arrays.ordering import minimal_rows
from tropmono.arrays.rows import as_rows
from tropmono.cli.options import add_parser
from tropmono.cones.duality import kernel_apices
from tropmono.errors import InputError
from tropmono.ideals import MonomialIdeal, edge_ideal


def register(commands: Any) -> None:
    """Add the command."""
    add_parser(commands, "compile", "compile all kernels in advance", _compile)


def _compile(_: argparse.Namespace) -> None:
    from tropmono.kernel.cache import failures

    for name, job in JOBS.items():
        start = time.monotonic()
        job()
        if failures:
            raise InputError(f"compiled code cannot be cached ({failures[0]})")
        logger.info("%s: %.1f s", name, time.monotonic() - start)


def _table(rows: int, columns: int, top: int) -> NDArray[np.int64]:
    return np.random.default_rng(0).integers(0, top + 1, (rows, columns))


def _minimal_generators() -> None:
    minimal_rows(as_rows(_table(8000, 4, 50)))
    edge_ideal([range(i, i + 2 + i % 3) for i in range(200)])


def _duals() -> None:
    dense_graph = edge_ideal((i, j) for i in range(20) for j in range(i - 1)).exponents
    space, generic, few = _table(9, 3, 9), _table(60, 4, 999), np.eye(5, dtype=int)
    for rows in dense_graph, as_rows(space), as_rows(generic), as_rows(few):
        kernel_apices(rows, 0, 0, 1, None)
    kernel_apices(as_rows(1 + _table(9, 5, 2)), 0, 0, 1, None, most=2)  # No diagram is tried.


def _dimensions() -> None:
    from tropmono.ideals.covers import compiled_cover_number

    compiled_cover_number(np.eye(3, dtype=bool))


def _hilbert_series() -> None:
    from tropmono.kernel.algebra import hilbert  # noqa: F401  Once loaded, small ideals use it.

    MonomialIdeal(np.diff(np.sort(_table(100, 5, 20)), prepend=0, append=20)).hilbert_terms()


def _betti_numbers() -> None:
    from tropmono.kernel.algebra import morse  # noqa: F401

    edge_ideal((i, (i + step) % 11) for i in range(11) for step in (1, 3)).betti_numbers()


def _closures() -> None:
    from tropmono.kernel.algebra import lattice_points  # noqa: F401

    MonomialIdeal(np.diag([50, 60, 70])).integral_closure()


def _general_cones() -> None:
    from tropmono.cones.double_description import compiled_extremal_sums

    list(compiled_extremal_sums([(0, 1)], [(1, 0)], [], 9))


def _extremal_search() -> None:
    from tropmono.explore.extremal.annealing import compile_kernel
    from tropmono.explore.extremal.patterns import search_patterns

    compile_kernel(4, 4)
    compile_kernel(100, 4)
    search_patterns(4, rounds=0)


def _tables() -> None:
    from tropmono.kernel.fronts import dominance, layers

    table = np.unique(_table(9, 3, 9), axis=0).astype(np.uint8)
    dominance.plane_layers(table[:, 1])
    dominance.space_covered(table[:, 1], table[:, 2])
    layers.layers(table)


def _hypervolumes() -> None:
    from tropmono.kernel.duals import boxes, residues  # noqa: F401
    from tropmono.pareto import hypervolume

    for d in 3, 4:
        points = np.random.default_rng(0).dirichlet([1] * d, 300)
        hypervolume(points, [1] * d)


def _fronts() -> None:
    from tropmono.pareto.methods.slabs import Slabs
    from tropmono.pareto.methods.tree.driver import Tree
    from tropmono.pareto.methods.warm_tree import WarmTree

    Tree.warm_up()
    WarmTree.warm_up()
    Slabs.warm_up()


def _continuous_fronts() -> None:
    from tropmono.kernel.fronts import revised  # noqa: F401
    from tropmono.pareto import Problem, nondominated_set

    nondominated_set(Problem([[1, 1], [-1, -2]], upper=1, integer=[False, True]))


JOBS: dict[str, Callable[[], object]] = {
    "minimal generators": _minimal_generators,
    "duals": _duals,
    "dimensions": _dimensions,
    "Hilbert series": _hilbert_series,
    "Betti numbers": _betti_numbers,
    "closures": _closures,
    "general cones": _general_cones,
    "tables": _tables,
    "hypervolumes": _hypervolumes,
    "fronts": _fronts,
    "continuous fronts": _continuous_fronts,
    "extremal search": _extremal_search,
}
