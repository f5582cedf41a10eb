"""The benchmarks in a copy that has no peer, no history and no published instance."""

import os
import runpy
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SKIPS = {
    "decomposition dense100": "it needs frobby",
    "dimension graph60": "it needs frobby",
    "hilbert graph20": "it needs frobby",
    "polymake_comparison cone-2x3": "it needs polymake",
    "release dense100": "it needs git",
    "release king9": "../shared/data does not hold it",
    "pareto 3kp40": "../shared/data does not hold it",
    "continuous diet3": "../shared/data does not hold it",
    "reading bench": "../shared/data does not hold it",
}
# One process for all, since each would spend its time on imports.
PROGRAM = """
import importlib, pathlib, sys
for path in pathlib.Path().glob("*.py"):
    if path.stem != "pareto_peer":  # That one runs under the peer's interpreter.
        importlib.import_module(path.stem)
for command in sys.argv[1:]:
    sys.argv = command.split()
    assert not sys.modules[sys.argv[0]].main(), command
"""


def test_all_scripts_load_and_what_is_missing_is_skipped_with_its_reason(tmp_path):
    folder = shutil.copytree(ROOT / "benchmarks", tmp_path / "clone" / "benchmarks")
    run = subprocess.run(
        [sys.executable, "-c", PROGRAM, *SKIPS],
        cwd=folder,
        env=os.environ | {"PATH": "", "PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    for line, reason in zip(run.stdout.splitlines(), SKIPS.values(), strict=True):
        assert f"skipped, since {reason}" in line


@pytest.fixture
def limited():
    return runpy.run_path(str(ROOT / "benchmarks" / "peers.py"))["limited"]


def test_a_peer_that_fails_does_not_pass_for_a_slow_one(limited):
    assert limited(["cat"], b"answer", 3600)[1] == "answer"
    with pytest.raises(SystemExit, match="sh failed: no licence"):
        limited(["sh", "-c", "echo no licence >&2; exit 3"], b"", 3600)


def test_a_killed_peer_is_slow_only_if_it_has_used_up_its_time(limited, monkeypatch):
    killed = subprocess.CompletedProcess([], -signal.SIGKILL, b"half an answer", b"")
    monkeypatch.setitem(limited.__globals__, "timed_process", lambda *_, **__: (10, killed))
    assert limited(["peer"], b"", 10) == (10, None)
    with pytest.raises(SystemExit, match="peer failed"):
        limited(["peer"], b"", 60)
