import os
import shutil
import subprocess
import sys

import pytest

from tests.cli.drat import refutes
from tropmono.cli import main
from tropmono.explore.ceilings import searched_maxima
from tropmono.explore.extremal import certificate

needs_cadical = pytest.mark.skipif(not shutil.which("cadical"), reason="cadical is not installed")


def prove(capsys, *words):
    status = main(["prove", *map(str, words)])
    return status, *capsys.readouterr()


def solver_that(tmp_path, script):
    path = tmp_path / "solver"
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


@needs_cadical
@pytest.mark.parametrize(("n", "d"), [(6, 6), (4, 8)])
def test_the_quick_proofs_with_their_lemmas_and_controls(capsys, n, d):
    status, out, _ = prove(capsys, n, d)
    maxima = {(m, e): a for (m, e), a in searched_maxima().items() if e == d and m <= n}
    assert status == 0 and (n, d) in maxima
    for (m, _), apices in maxima.items():
        assert f"n{m}-d{d}-control: satisfiable, by a cone with {apices} apices" in out
        assert f"n{m}-d{d}-case1: unsatisfiable" in out
        assert f"proved: {m} generators in dimension {d} have at most {apices} apices" in out


@pytest.mark.parametrize(("n", "most"), [(3, 13), (17, 173), (20, 227), (1000, 378997)])
def test_dimension_four_needs_no_solver(capsys, n, most):
    status, out, _ = prove(capsys, n, 4, "--solver", "none")
    assert status == 0 and f"at most {most} apices" in out and "no formula" in out
    status, out, _ = prove(capsys, n, 4, "--apices", most - 1)
    assert status == 1 and "refuted" in out and "proved" not in out


@needs_cadical
def test_a_drat_proof_checks_against_its_formula_alone(capsys, tmp_path):
    tmp_path = tmp_path / "new" / "folder"
    prove(capsys, 5, 6, "--folder", tmp_path, "--drat")
    proof = (tmp_path / "n5-d6-case1.drat").read_bytes()
    assert refutes(proof, (tmp_path / "n5-d6-case1.cnf").read_text())
    assert not refutes(proof, (tmp_path / "n5-d6-control.cnf").read_text())
    assert not refutes(b"", (tmp_path / "n5-d6-case1.cnf").read_text())


@needs_cadical
def test_a_false_claim_is_refuted(capsys):
    status, out, _ = prove(capsys, 6, 6, "--apices", 106, "--trust-lemmas")
    assert status == 1 and "refuted by the generators" in out and "proved" not in out


@needs_cadical
def test_a_trusted_lemma_is_named(capsys):
    status, out, _ = prove(capsys, 6, 6, "--trust-lemmas")
    assert status == 0 and "n5-" not in out and "given that 5 generators" in out


def test_the_files_alone(capsys, tmp_path):
    status, out, _ = prove(capsys, 5, 8, "--write-only", "--folder", tmp_path, "--solver", "none")
    assert status == 0 and {*out.split(), "n5-d8.txt"} == {p.name for p in tmp_path.iterdir()}
    summary = (tmp_path / "n5-d8.txt").read_text()
    assert all(f"{name} must be" in summary for name in out.split())
    assert "at most 100 apices, by the exact search" in summary
    lines = (tmp_path / "n5-d8-case2.cnf").read_text().splitlines()
    header, *clauses = (line.split() for line in lines if line[0] != "c")
    assert lines[0] == "c tropmono formula, version 1" and int(header[3]) == len(clauses)
    assert max(abs(int(x)) for clause in clauses for x in clause) == int(header[2])


@pytest.mark.parametrize(
    ("script", "status", "words"),
    [
        ("echo s UNSATISFIABLE; exit 20", 1, "the control must be satisfiable"),
        ("echo s SATISFIABLE; echo v 1 0; exit 10", 2, "fails the recount"),
        ("echo s UNSATISFIABLE; exit 0", 2, "no verdict on n3-d8-control.cnf"),
        ("echo out of memory >&2; exit 20", 2, "out of memory"),
    ],
)
def test_a_faulty_solver_proves_nothing(capsys, tmp_path, script, status, words):
    got, out, err = prove(capsys, 3, 8, "--solver", solver_that(tmp_path, script))
    assert got == status and words in out + err and "proved:" not in out.replace("not proved", "")


def test_a_failure_ends_the_other_solvers(capsys, tmp_path):
    script = 'case "$1" in *control*) echo s UNSATISFIABLE; exit 20;; esac; exec sleep 3600'
    assert prove(capsys, 3, 8, "--workers", 2, "--solver", solver_that(tmp_path, script))[0] == 1


@needs_cadical
def test_a_closed_pipe_is_no_proof():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "tropmono", "prove", "5", "6", "--apices", "73"]
    run = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert run.returncode == 2 and "closed before the proof ended" in run.stderr


@needs_cadical
def test_the_control_notices_a_formula_that_demands_too_much(capsys, monkeypatch):
    class Strict(certificate.Encoding):
        def __init__(self, case, deadline, lean):
            super().__init__(case._replace(budget=case.budget - 1), deadline, lean)

    monkeypatch.setattr(certificate, "Encoding", Strict)
    status, out, _ = prove(capsys, 5, 6)
    assert status == 1 and "not proved" in out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("5 3", "d >= 4"),
        ("21 6", "no record for n = 21"),
        ("100 8", "the limit is"),
        ("16 8", "claim more --apices"),
        ("5 6 --drat", "need a --folder"),
        ("5 6 --drat --write-only --folder x", "runs none"),
        ("5 6 --solver no-such-solver", "no program 'no-such-solver'"),
    ],
)
def test_bad_requests(capsys, words, cause):
    status, _, err = prove(capsys, "--solver", "true", *words.split())
    assert status == 2 and cause in err
