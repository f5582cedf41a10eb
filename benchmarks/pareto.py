"""The fronts of ../shared/data/models: checked, timed, and compared with pyaugmecon.

    python benchmarks/pareto.py                          the short models, one worker
    python benchmarks/pareto.py long                     the others, or give names, or "all"
    python benchmarks/pareto.py 3kp40 --workers 2        also the ratio to one worker
    python benchmarks/pareto.py 2kp50 2kp100 3kp40 --peer PYTHON

PYTHON is an interpreter, 3.12 or later, with "pyaugmecon[highs]" installed. Each run has a process
of its own. Times leave out the imports on both sides; ours include reading the file. "search" is
the share of the CPU time spent outside the oracle, on the search region and the next question.
The exit status is 1 if one of our fronts differs from the published one.
"""

import argparse
import json
import logging
import multiprocessing
import resource
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tropmono.formats import read_problem
from tropmono.pareto import nondominated_set

HERE = Path(__file__).resolve().parent
MODELS = HERE.parents[1] / "shared" / "data" / "models"
SHORT = [
    "KP_p-3_n-10_ins-1",
    "KP_p-4_n-10_ins-1",
    "2KP50-11",
    "2kp50",
    "2kp100",
    "AP_p-3_n-10_ins-1",
    "KP_p-5_n-20_ins-1",
]
LONG = [
    "3kp40",
    "TSP3-10-1",
    "4kp50",
    "KP_p-4_n-40_ins-1",
    "KP_p-3_n-100_ins-1",
    "AP_p-3_n-30_ins-1",
]
PEER_NADIRS = {"2kp50": None, "2kp100": None, "3kp40": [1031, 1069]}


def read_model(name):
    logging.getLogger("tropmono").setLevel(logging.ERROR)
    return read_problem(next(p for p in MODELS.glob(f"{name}.*") if p.suffix != ".front"))


def published_front(name):
    lines = (MODELS / f"{name}.front").read_text().splitlines()
    return sorted(tuple(map(int, line.split())) for line in lines)


def measure(name, workers):
    """Solve in this process, and count the calls of CP-SAT itself."""
    from tropmono.pareto.cpsat import CpSatOracle

    solves, solve = [], CpSatOracle._solve
    CpSatOracle._solve = lambda *arguments: solves.append(None) or solve(*arguments)
    wall, cpu, own = time.perf_counter(), time.process_time(), time.thread_time()
    front = nondominated_set(read_model(name), workers=workers)
    return {
        "wall": time.perf_counter() - wall,
        "cpu": time.process_time() - cpu,
        "search": time.thread_time() - own,
        "calls": len(solves),
        "points": list(front.points),
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10,
    }


def run_ours(name, workers):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, name, workers).result()


def run_peer(name, python):
    problem = read_model(name)
    task = {
        "variables": len(problem.variables),
        "rows": [(row.terms, float(row.upper)) for row in problem.constraints],
        "profits": [objective.terms for objective in problem.objectives],
        "nadir": PEER_NADIRS[name],
    }
    command = [python, str(HERE / "pareto_peer.py")]
    output = subprocess.check_output(command, input=json.dumps(task), text=True)
    return json.loads(output.splitlines()[-1])


def report(name, label, result, remark):
    right = sorted(map(tuple, result["points"])) == published_front(name)
    count = len(result["points"])
    print(
        f"{name:20} {label:11} {'right' if right else 'WRONG'} {count:6} points "
        f"{result['calls']:6} calls ({result['calls'] / count:5.2f} a point) "
        f"{result['wall']:8.2f} s {result['cpu']:8.2f} s CPU  {remark}",
        flush=True,
    )
    return right


def compare(name, options):
    one = run_ours(name, 1)
    remark = f"search {one['search'] / one['cpu']:4.1%}  {one['megabytes']} MB"
    right = report(name, "1 worker", one, remark)
    if options.workers > 1:
        many = run_ours(name, options.workers)
        remark = f"{one['wall'] / many['wall']:.2f} times as fast as one"
        right &= report(name, f"{options.workers} workers", many, remark)
    if options.peer and name in PEER_NADIRS:
        peer = run_peer(name, options.peer)
        ratios = peer["wall"] / one["wall"], peer["cpu"] / one["cpu"]
        report(name, "pyaugmecon", peer, "{:.1f} times our time, {:.1f} in CPU".format(*ratios))
    return right


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("names", nargs="*", default=["short"])
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--peer", metavar="PYTHON")
    options = parser.parse_args()
    groups = {"short": SHORT, "long": LONG, "all": SHORT + LONG}
    names = [name for word in options.names for name in groups.get(word, [word])]
    if missing := [name for name in names if not (MODELS / f"{name}.front").exists()]:
        parser.error(f"not in {MODELS}: {', '.join(missing)}")
    results = [compare(name, options) for name in names]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
