"""The dual on a local Dask cluster."""

import os
import signal

import pytest

from tests.kernel.test_apices import sphere
from tropmono import MonomialCone

distributed = pytest.importorskip("distributed")


def test_the_dual_survives_the_loss_of_a_worker():
    points = sphere(400, 7)
    expected = MonomialCone(points).dual()
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        victims = list(client.run(os.getpid).values())[:1]
        executor = client.get_executor()
        submit, tasks = executor.submit, []

        def submit_and_kill(*arguments):
            tasks.append(submit(*arguments))
            if len(tasks) == 4:
                os.kill(victims.pop(), signal.SIGKILL)
            return tasks[-1]

        executor.submit = submit_and_kill
        assert MonomialCone(points).dual(workers=4, executor=executor) == expected
        assert not victims
