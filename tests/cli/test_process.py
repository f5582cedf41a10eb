"""The command as a process: what it loads, a closed pipe, and a cluster."""

import subprocess
import sys

import pytest

from tropmono.cli import main

COMMAND = [sys.executable, "-m", "tropmono"]


def test_a_small_example_loads_no_heavy_library():
    heavy = {"sympy", "networkx", "numba", "ortools", "matplotlib", "flint", "distributed"}
    script = (
        "import sys; from tropmono.cli import main; main(['--help']); main(['dual', 'x^2*y']); "
        f"sys.exit(' '.join({heavy} & set(sys.modules)) or 0)"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert "decompose" in result.stdout
    assert result.stdout.endswith("\nx, y\n")


def test_a_closed_pipe_ends_quietly():
    command = [*COMMAND, "standard", "x^200, y^200", "--quiet"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"1\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_scheduler_is_reached(capsys):
    distributed = pytest.importorskip("distributed")
    options = {"processes": False, "n_workers": 1, "dashboard_address": None}
    with distributed.LocalCluster(host="127.0.0.1", protocol="tcp://", **options) as cluster:
        address = cluster.scheduler_address
        assert main(["decompose", "x*y, y*z", "--count", "--scheduler", address]) == 0
        assert cluster.scheduler.get_events("all")
    assert capsys.readouterr().out == "2\n"
