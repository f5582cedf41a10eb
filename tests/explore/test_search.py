from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from tests.explore.definitions import apices_of
from tropmono import InputError, LimitError, MonomialCone, explore, upper_bound
from tropmono.explore.__main__ import main
from tropmono.explore.extremal import annealing, exact, search
from tropmono.explore.extremal.records_table import read_table
from tropmono.explore.extremal.vertices import cone_of
from tropmono.kernel.anneal import PLACES, anneal

SIX = [explore.records()[n, 6].cone for n in (8, 10)]


@pytest.mark.parametrize(("n", "d"), [(2, 4), (7, 3), (9, 5), (6, 8), (61, 4), (62, 4), (130, 3)])
@pytest.mark.parametrize("odds", [0, 1 << PLACES - 1, 1 << PLACES])
def test_the_running_count_equals_a_recount(n, d, odds):
    generic = explore.generic_cone(n, d)
    start = annealing.Configuration.of(generic, generic.count_apices())
    draws = np.random.default_rng(n).integers(0, 1 << 62, (300, 2))
    last, count, best, most = anneal(start.orders, start.apices, 10**9, draws, np.full(300, odds))
    for orders, claimed in (last, count), (best, most):
        cone = cone_of(orders)
        assert (len(cone.generators), cone.count_apices()) == (n, claimed)
    assert most >= max(count, start.apices) and (odds or count == most)


@pytest.mark.parametrize(("n", "d"), [(1, 1), (1, 9), (6, 2), (40, 3), (5, 4), (8, 4), (7, 5)])
def test_the_search_ends_at_the_upper_bound(n, d):
    cone = explore.most_apices(n, d, seconds=3600, start=[])
    assert (len(cone.generators), cone.count_apices()) == (n, upper_bound(n + d, d) - 1)


def test_the_search_ends_at_the_clique_bound():
    assert len(apices_of(explore.most_apices(9, 4, seconds=3600, start=[]).generators, 4)) == 63


@pytest.mark.parametrize(("n", "d"), [(20, 4), (3000, 4), (113, 5), (200, 5)])
def test_the_construction_comes_without_a_search(n, d, monkeypatch):
    monkeypatch.setattr(search, "_improved", None)
    assert explore.most_apices(n, d) == explore.turan_cone(n, d)


def test_a_search_that_is_asked_for_starts_from_the_construction(caplog):
    built = explore.turan_cone(25, 4).count_apices()
    assert explore.most_apices(25, 4, steps=2000).count_apices() >= built
    assert explore.most_apices(113, 5, seconds=3600) == explore.turan_cone(113, 5)
    assert explore.most_apices(10**4, 4, seconds=3600) == explore.turan_cone(10**4, 4)
    assert "too many to search" in caplog.text


def test_the_result_is_no_worse_than_the_record_or_the_start():
    assert explore.most_apices(12, 8, steps=50).count_apices() >= explore.records()[12, 8].apices
    tied = explore.maximal_ideal_power(6, 2).cone()
    assert explore.most_apices(21, 6, start=tied, steps=0).count_apices() >= tied.count_apices()


@pytest.mark.parametrize("other", [18, 20, 25])
def test_a_neighbouring_record_is_a_better_start_than_none(other):
    start = explore.most_apices(other, 6, steps=0)
    warm, cold = (explore.most_apices(19, 6, 0, None, start=s, steps=1200) for s in (start, []))
    assert len(warm.generators) == 19 and warm.count_apices() > cold.count_apices()


def test_no_generator():
    assert explore.most_apices(0, 5) == MonomialCone([], dimension=5)


@pytest.mark.parametrize("seed", [0, 1, 2])
@pytest.mark.parametrize(("n", "d", "target"), [(12, 4, 98), (10, 5, 131), (9, 6, 243)])
def test_known_counts_are_reached(n, d, target, seed):
    cone = explore.most_apices(n, d, seed, None, start=[], steps=2_000_000, target=target)
    assert cone.count_apices() >= target


@pytest.mark.parametrize(
    "limit",
    [{"steps": 30_000, "start": []}, {"target": 243, "start": []}, {"steps": 9000, "start": SIX}],
)
def test_the_result_depends_on_the_seed_alone(limit, monkeypatch):
    alone = explore.most_apices(9, 6, 5, None, workers=1, **limit)
    assert explore.most_apices(9, 6, 6, None, workers=1, **limit) != alone
    assert explore.most_apices(9, 6, 5, None, workers=5, **limit) == alone
    monkeypatch.setattr(annealing, "_LONGEST_LEG", 333)
    assert explore.most_apices(9, 6, 5, None, workers=3, **limit) == alone


def test_the_work_limit_is_kept():
    class Counting(ThreadPoolExecutor):
        steps = 0

        def submit(self, function, run):
            future = super().submit(function, run)
            self.steps += future.result().done - run.done
            return future

    with Counting(1) as executor:
        explore.most_apices(9, 6, seconds=None, steps=12_345, executor=executor)
    assert executor.steps == 12_345


@pytest.mark.parametrize("limit", [{"seconds": 0}, {"seconds": 0.05}, {"steps": 0}])
def test_a_search_that_is_cut_short_returns_a_cone(limit):
    cone = explore.most_apices(30, 6, **limit)
    assert len(cone.generators) == 30
    assert cone.count_apices() >= explore.growth_family(30, 6).count_apices()


def test_a_dask_cluster_that_loses_a_worker_finds_the_same_cone():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        distributed.LocalCluster(
            n_workers=2, processes=False, protocol="tcp://", **options
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        executor = client.get_executor()
        submit, legs = executor.submit, []

        def submit_and_lose_a_worker(*arguments):
            legs.append(submit(*arguments))
            if len(legs) == 3:
                client.sync(cluster.workers[0].close)
            return legs[-1]

        executor.submit = submit_and_lose_a_worker
        cone = explore.most_apices(8, 6, seconds=None, steps=20_000, workers=4, executor=executor)
    assert len(legs) > 3 and cone == explore.most_apices(8, 6, seconds=None, steps=20_000)


@pytest.mark.parametrize(
    ("n", "d", "size"),
    [
        (10**4, 6, "166,816,700,001 apices"),
        (1000, 20, "about 2.9e"),
        (10**9, 10**9, r"over 10\^99"),
    ],
)
def test_a_huge_search_is_refused_with_its_size(n, d, size):
    with pytest.raises(LimitError, match=size):
        explore.most_apices(n, d)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"seconds": None}, "may never"),
        ({"seconds": -1}, "seconds"),
        ({"seconds": float("nan")}, "seconds"),
        ({"seed": -1}, "seed"),
        ({"steps": 2.5}, "steps"),
        ({"workers": 0}, "workers"),
        ({"start": "x*y"}, "start must be a MonomialCone"),
        ({"start": [MonomialCone([(1, 2)])]}, "dimension 2, not 6"),
        ({"executor": "tcp://somewhere"}, "get_executor"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(InputError, match=cause):
        explore.most_apices(6, 6, **options)


@pytest.fixture
def ctrl_c(monkeypatch):
    """Ctrl-C comes after ten legs. The list has the best count after each."""
    counts, leaders = [], search._leaders

    def cut_short(*arguments):
        for leader in leaders(*arguments):
            counts.append(leader.best.apices)
            yield leader
            if len(counts) == 10:
                raise KeyboardInterrupt

    monkeypatch.setattr(search, "_leaders", cut_short)
    return counts


def test_ctrl_c_keeps_the_best_cone(ctrl_c, caplog):
    cone = explore.most_apices(9, 6, seconds=3600, start=[], workers=1)
    assert cone.count_apices() == ctrl_c[-1] > ctrl_c[0]
    assert "interrupted" in caplog.text


def test_ctrl_c_ends_the_exact_search_too(ctrl_c):
    record = explore.exact_maximum(9, 6, seconds=None)
    assert len(ctrl_c) == 10 and record.apices >= ctrl_c[-1] and record.proof is None


def test_ctrl_c_in_the_solver_keeps_its_best_record(monkeypatch):
    answers = [explore.records()[9, 6].cone]

    def solver(*_):
        if not answers:
            raise KeyboardInterrupt
        return answers.pop()

    monkeypatch.setattr(exact, "annealed", lambda *_, **__: (explore.generic_cone(9, 6), False))
    monkeypatch.setattr(exact, "cone_with_more", solver)
    assert explore.exact_maximum(9, 6, seconds=None) == explore.records()[9, 6]


def test_ctrl_c_saves_the_record_and_ends_the_command(ctrl_c, tmp_path):
    path = tmp_path / "records.json"
    assert (
        main(
            [
                str(path),
                "-n",
                "9",
                "10",
                "-d",
                "6",
                "--seconds",
                "3600",
                "--fresh",
                "--workers",
                "1",
            ]
        )
        == 3
    )
    assert {shape: r.apices for shape, r in read_table(path).items()} == {(9, 6): ctrl_c[-1]}


def test_the_time_limit_covers_the_count_of_the_first_cone(monkeypatch):
    batches = iter([[()]] * 5)
    monkeypatch.setattr(search, "apex_batches", lambda _: batches)
    assert len(explore.most_apices(30, 6, seconds=0).generators) == 30
    assert len(list(batches)) == 3


def test_no_size_is_refused_where_nothing_is_searched(monkeypatch):
    monkeypatch.setattr(search, "_MOST_STEP_WORK", 0)
    assert explore.most_apices(50, 3).count_apices() == 101
