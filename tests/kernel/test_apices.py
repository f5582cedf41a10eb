"""Each compiled method on its own against the definition or plain Python, and then together."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, islice, permutations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.definitions import apices_by_definition, minimal_by_definition
from tropmono import INF, LimitError, MonomialCone
from tropmono._runtime import resources
from tropmono.cones import duality
from tropmono.cones.small import small_apices, small_minimal
from tropmono.kernel.diagram import apex_diagram
from tropmono.kernel.family import Family
from tropmono.kernel.minimal import minimal
from tropmono.kernel.orders import swept
from tropmono.kernel.sharing import walk_in_tasks
from tropmono.kernel.sorting import sort_rows
from tropmono.tropical.rows import as_rows

small_arrays = st.integers(1, 4).flatmap(
    lambda d: st.lists(st.tuples(*[st.integers(0, 4)] * d), min_size=1, max_size=8)
)


def listed(batches):
    rows = np.concatenate(list(batches) or [np.empty((0, 1), np.int16)])
    top = np.iinfo(rows.dtype).max
    return sorted(tuple(INF if x == top else x for x in row) for row in rows.tolist())


def by_walk(points, dtype=np.int16, room=1000, workers=1, executor=None):
    tasks = walk_in_tasks(np.array(points, dtype), room, workers, executor)
    return listed(leaves for _, leaves, _ in tasks)


def by_diagram(points, capacity=1 << 18):
    order = list(range(len(points[0])))[::-1]
    table = swept(np.array(points, np.int32), order)
    nodes, root, _ = apex_diagram(table, capacity, np.zeros(1, np.uint8))
    return None if root < 0 else listed(Family(nodes, root, order).batches(7, np.int16))


def by_python(points):
    return sorted(small_apices(as_rows(points), 0, INF, 10**12))


def sphere(n, d, seed=0, radius=10_000):
    points = np.abs(np.random.default_rng(seed).normal(size=(n, d)))
    return (radius * points / np.linalg.norm(points, axis=1, keepdims=True)).astype(int)


def edge_rows(edges, d):
    return np.array([[j in edge for j in range(d)] for edge in edges], int)


@given(small_arrays)
def test_each_method_equals_the_definition(points):
    with_bottom = [tuple(x or -INF for x in point) for point in points]
    expected = apices_by_definition(with_bottom, len(points[0]))
    assert by_walk(points, room=2) == by_diagram(points, 1 << 10) == expected
    assert list(map(tuple, minimal(np.array(points, np.uint8)))) == minimal_by_definition(points)


LARGER = {
    "generic": sphere(700, 3),
    "ties": sphere(900, 5, radius=9),
    "redundant": np.random.default_rng(1).integers(0, 9, (500, 6)),
    "wide": edge_rows(nx.gnp_random_graph(70, 0.93, seed=2).edges, 70),
    "hypergraph": np.random.default_rng(3).random((200, 13)) < 0.45,
    "chain": np.array([(i, 700 - i) for i in range(700)]),
}


@pytest.mark.parametrize("name", LARGER)
def test_each_method_equals_plain_python_on_many_words(name):
    points = LARGER[name].astype(int)
    expected = by_python(points)
    assert by_walk(points) == by_walk(points[::-1], np.int32, room=50, workers=3) == expected
    assert by_diagram(points) == expected
    assert by_diagram(points, 16) is None


@pytest.mark.parametrize(("n", "d", "radius"), [(5000, 3, 60), (4500, 2, 9999), (300, 70, 9)])
def test_minimal_rows(n, d, radius):
    points = sphere(n, d, radius=radius).astype(np.uint16)
    points[::7] += np.random.default_rng(0).integers(0, 2, d, np.uint16)
    points[::5] = points[1] + 1
    assert list(map(tuple, minimal(points).tolist())) == small_minimal(as_rows(points))


@pytest.mark.parametrize(("dtype", "most"), [(np.uint8, 2), (np.int16, 700), (np.uint32, 10**6)])
def test_sorting(dtype, most):
    table = np.random.default_rng(0).integers(0, most, (5000, 9)).astype(dtype)
    table[::3, :4] = 1
    expected = sorted(table.tolist())
    sort_rows(table)
    assert table.tolist() == expected


def test_threads_and_executors_give_the_same_dual():
    points = sphere(400, 6) + 1
    alone = MonomialCone(points).dual(workers=1)
    assert alone.generators == by_python(points)
    assert MonomialCone(points).dual(workers=4) == alone
    with ThreadPoolExecutor(2) as executor:
        assert MonomialCone(points).dual(executor=executor) == alone
    assert MonomialCone(points).count_apices(workers=2) == len(alone.generators)
    assert sorted(MonomialCone(points).iter_apices()) == alone.generators
    assert alone.dual() == MonomialCone(points)


def test_a_diagram_that_overtakes_the_walk_replaces_its_results():
    graph = nx.random_regular_graph(3, 44, seed=1)
    rows = as_rows(edge_rows(graph.edges, 44))
    search = duality._search(rows, 0, 1, None)
    assert search.known_size() is None
    assert sum(map(len, search.start())) < search.known_size()
    covers = np.array(duality.apices(rows, 0, 0))
    independent_sets = edge_rows(map(set, nx.find_cliques(nx.complement(graph))), 44)
    assert covers.tolist() == sorted((1 - independent_sets).tolist())


def test_independent_blocks_multiply():
    block = sphere(200, 5) + 1
    points = np.pad(np.kron(np.eye(2, dtype=int), block), [(0, 0), (0, 1)])
    assert duality.count_apices(as_rows(points), 0) == len(by_python(block)) ** 2


def test_symmetric_points():
    assert MonomialCone(list(permutations(range(7)))).count_apices() == 2**7 - 1
    subsets = as_rows(edge_rows(combinations(range(14), 5), 14))
    assert duality.count_apices(subsets, 0) == len(list(combinations(range(14), 4)))


def test_a_huge_result_is_counted_and_streamed_but_not_stored():
    matching = as_rows(np.kron(np.eye(100, dtype=int), [1, 1]))
    assert duality.count_apices(matching, 0) == 2**100
    first = [row for batch in islice(duality.apex_batches(matching, 0, 0), 2) for row in batch[:50]]
    assert len(set(first)) == 100
    assert all(a + b == 1 for row in first for a, b in zip(row[::2], row[1::2], strict=True))
    with pytest.raises(LimitError, match=r"over 10\^30 results would not fit.*iter_apices"):
        duality.apices(matching, 0, 0)


def test_a_walk_that_outgrows_the_memory_is_refused(monkeypatch):
    monkeypatch.setattr(resources, "available_memory", lambda: 1 << 20)
    with pytest.raises(LimitError, match=r"more than [\d,]+ results would not fit"):
        MonomialCone(sphere(500, 10)).dual()


def python(program, **environment):
    return subprocess.Popen(
        [sys.executable, "-c", f"from tests.kernel.test_apices import *\n{program}"],
        cwd=Path(__file__).parents[2],
        env=os.environ | environment,
        stdout=subprocess.PIPE,
        text=True,
    )


def test_the_kernels_also_run_interpreted():
    """Here NumPy checks every index, which the compiled code does not."""
    program = (
        "points = sphere(300, 4, radius=7)\n"
        "print(by_walk(points) == by_diagram(points) == by_python(points))\n"
        "print(list(map(tuple, minimal(points))) == small_minimal(as_rows(points)))"
    )
    with python(program, NUMBA_DISABLE_JIT="1", PYTHONWARNINGS="ignore") as process:
        assert process.stdout.read().split() == ["True", "True"]


def test_ctrl_c_ends_a_search_that_would_take_days():
    program = (
        "import threading\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "MonomialCone(sphere(300, 6)).count_apices()\n"
        "threading.Timer(0.5, print, ['running'], {'flush': True}).start()\n"
        "try: MonomialCone(sphere(2000, 16)).count_apices(workers=2)\n"
        "except KeyboardInterrupt:\n"
        "    [t.join() for t in threading.enumerate() if t is not threading.main_thread()]\n"
        "    print('stopped')"
    )
    with python(program) as process:
        try:
            assert process.stdout.readline() == "running\n"
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60)[0] == "stopped\n"
        finally:
            process.kill()
