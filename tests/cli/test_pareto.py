import io
import json
import re
import signal
import subprocess
import sys
from fractions import Fraction

import pytest

import tropmono as tm
from tests.formats.models.examples import LP, MOF, MPS
from tropmono import SolverError, load
from tropmono.cli import main
from tropmono.pareto.oracles.cpsat import CpSatOracle

ROWS = ["21/5,-3", "36/5,-2", "101/10,0", "131/10,1", "16,5"]
LINE = "Min multi-objectives\n a:\n x\n b:\n -x\nBounds\n x <= {}\n{}End\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(text, *options):
        monkeypatch.setattr(sys, "stdin", io.StringIO(text))
        return main(["pareto", "-", *options]), *capsys.readouterr()

    return run


@pytest.mark.parametrize("text", [LP, MPS])
@pytest.mark.parametrize("strategy", ["auto", "tree", "pruned", "paper"])
def test_csv(run, text, strategy):
    status, out, err = run(text, "--strategy", strategy)
    assert (status, out.split()) == (0, ["gain,loss", *ROWS])
    assert "2 objectives (max, min)" in err and "5 points, complete" in err


def test_json_is_a_stored_front(run):
    status, out, err = run(MOF, "--format", "json", "--quiet")
    document = json.loads(out)
    assert (status, err, document["complete"]) == (0, "", True)
    assert (document["points"][0], document["solutions"][0]) == (["21/5", 3], [-1, 2, 0])
    assert (document["method"], len(document["points"])) == ("enumeration", 5)
    run(MOF, "-o", "front.json")
    assert load("front.json") == load(io.StringIO(out))


def test_a_stream_has_the_same_rows(run):
    streamed, whole = (run(LP, "--solutions", *flag)[1].split() for flag in (["--stream"], []))
    assert streamed[0] == "gain,loss,x,y,z" and sorted(streamed) == sorted(whole)


def test_a_table(run):
    table = "Offers\nname;=price;speed\nA;1,5;3\nB;2;2\nC;4;9\n"
    status, out, _ = run(table, "--sense", "min,max", "--solutions")
    assert (status, out) == (0, "'=price,speed,row\n3/2,3,1\n4,9,3\n")


def test_limits_give_status_3_and_a_checkpoint_resumes(run):
    status, out, err = run(LP, "--max-points", "2", "--checkpoint", "run.json")
    assert (status, len(out.split())) == (3, 3) and "incomplete (point limit)" in err
    assert run(LP, "--time-limit", "0", "--checkpoint", "run.json")[:2] == (3, out)
    assert run(LP, "--checkpoint", "run.json")[:2] == run(LP)[:2]
    status, out, err = run(MOF, "--checkpoint", "run.json")
    assert (status, out) == (2, "") and "another model" in err


def test_a_continuous_model_takes_a_tolerance(run):
    status, out, err = run(LINE.format(1, ""), "--eps", "0.5")
    assert (status, out.split()) == (0, ["a,b", "0,0", "1/2,-1/2", "1,-1"])
    assert "floating-point" in err


def test_infeasible_and_unbounded(run):
    status, out, err = run(LINE.format(-1, " x >= 0\nGeneral\n x\n"))
    assert (status, out) == (0, "a,b\n") and "infeasible" in err
    status, out, err = run(LINE.format("inf", "General\n x\n"))
    assert (status, out) == (2, "") and "unbounded" in err


def test_a_solver_that_fails_leaves_its_points(run, monkeypatch):
    minimize = CpSatOracle.minimize

    def once(self, apex, k, start):
        if start is not None:
            raise SolverError("out of luck")
        return minimize(self, apex, k, start)

    monkeypatch.setattr(CpSatOracle, "minimize", once)
    status, out, err = run(LP, "--strategy", "pruned")
    assert (status, out.split()) == (3, ["gain,loss", "16,5"]) and "out of luck" in err


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (LP[:100], [], "cut off"),
        ("", [], "neither a model nor a point|empty|no "),
        (LP, ["--sense", "max"], "for tables"),
        (LP, ["--time-limit", "soon"], "time_limit"),
        (LP, ["--stream", "--format", "json"], "--stream"),
        (LP, ["-o", "front.xlsx"], "not written"),
        (LP, ["-o", "nowhere/front.csv"], "cannot write"),
        (LP, ["-o", "run.json", "--checkpoint", "run.json"], "--output would overwrite"),
    ],
)
def test_bad_input(run, text, options, message):
    status, out, err = run(text, *options)
    assert (status, out) == (2, "") and re.search(message, err)


def test_sigterm_ends_a_run_with_its_points(tmp_path):
    (path := tmp_path / "long.lp").write_text(LINE.format(10**9, "General\n x\n"))
    command = [sys.executable, "-m", "tropmono", "pareto", path, "--stream"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as job:
        assert job.stdout.readline() == "a,b\n"
        a, b = map(Fraction, job.stdout.readline().split(","))
        job.send_signal(signal.SIGTERM)
        _, err = job.communicate()
    assert (job.returncode, a + b) == (3, 0) and "incomplete (interrupted)" in err


def test_rounded_numbers_have_nine_digits(run):
    status, out, _ = run(
        LINE.replace("Bounds", "Subject To\n 3 x <= 2\nBounds").format(1, ""),
        "--numbers",
        "rounded",
    )
    assert (status, out.split()[-1]) == (0, "vertex,0.666666667,-0.666666667")


def test_the_hypervolume_of_representatives_is_refused_as_in_python(tmp_path, capsys):
    tm.save(tm.nondominated_set([(0, 4), (1, 1), (4, 0)]).representatives(1), tmp_path / "few.json")
    assert main(["hypervolume", str(tmp_path / "few.json"), "-r", "5", "-q"]) == 2
    out, err = capsys.readouterr()
    assert not out and "more than its points" in err
