"""Whole fronts: checked, timed, and compared with the last release and with pyaugmecon.

    python benchmarks/pareto.py [CASE ...]               a model, or one of the groups below
    python benchmarks/pareto.py knapsacks --release      beside the release, unpacked from git
    python benchmarks/pareto.py large --workers 2        also the ratio to one worker
    python benchmarks/pareto.py d4-n80 --guarded         also with a time limit and a checkpoint
    python benchmarks/pareto.py rows --spread 20         only so many points, and what they miss
    python benchmarks/pareto.py 2kp50 --peer PYTHON      beside pyaugmecon; also pack-50

The groups are knapsacks, generated, small, large, rows, networks and structured. Most models are
files of ../shared/data with a known front. The others are checked against the
release where it finishes, or else against CP-SAT. Times are those of a warm process, reading
included. PYTHON is an interpreter, 3.12 or later, with "pyaugmecon[highs]" installed.
The exit status is 1 if a front differs.
"""

import argparse
import itertools
import json
import logging
import os
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from instances import DATA, skip_absent
from peers import unpacked_release

import tropmono as tm

HERE = Path(__file__).resolve().parent
# The kind of rows, the objectives, the variables, the rows and the largest value of a variable.
GENERATED = {
    "pack-2": ("pack", 3, 40, 2, 1),
    "pack-3": ("pack", 3, 35, 3, 1),
    "cover-2": ("cover", 3, 40, 2, 1),
    "cover-3": ("cover", 4, 25, 3, 1),
    "integers-2": ("pack", 3, 14, 2, 5),
    "integers-cover": ("cover", 2, 40, 2, 9),
    "choose": ("choose", 3, 30, 2, 1),
    "assign4x10": ("assign", 4, 100, 20, 1),
    "assign4x12": ("assign", 4, 144, 24, 1),
    "pack-50": ("pack", 2, 50, 2, 1),  # Of the kind and size of 2kp50.
}
GROUPS = {
    "knapsacks": [
        *("3kp40", "KP_p-3_n-100_ins-1", "KP_p-4_n-40_ins-1", "KP_p-5_n-20_ins-1", "d3-n50"),
        *("d3-n40-conflicting", "d4-n40", "d5-n30", "d6-n30"),
    ],
    "generated": [name for name, (kind, *_) in GENERATED.items() if kind != "assign"],
    "small": [
        *("five", "2kp100", "d2-n200", "2kp50", "2KP50-11", "4kp50"),
        *("KP_p-3_n-10_ins-1", "KP_p-4_n-10_ins-1"),
    ],
    "large": ["d4-n80", "d3-n150"],
    "rows": ["AP_p-3_n-10_ins-1", "TSP3-10-1", "AP_p-3_n-30_ins-1"],
    "networks": ["route15", "assign2x50", "assign4x10", "assign4x12"],
    "structured": ["2spp100_300A", "sppnw06", "F53-56"],
}
PEER_NADIRS = {"pack-50": None, "2kp50": None, "2kp100": None, "3kp40": [1031, 1069]}


def five_objectives():
    """Profits, weights and capacity. An item's profits add up to its weight, so they conflict."""
    generator = np.random.default_rng(5)
    weights = generator.integers(300, 1000, 15)
    profits = (generator.dirichlet([1] * 5, 15).T * weights).astype(int)
    return profits, weights, int(weights.sum()) // 2


def generated(kind, d, n, m, upper):
    """An assignment, or random rows at half their range; "choose" fixes the number of items."""
    generator = np.random.default_rng(1)
    costs, rows = generator.integers(1, 100, (d, n)), generator.integers(1, 100, (m, n))
    if kind == "assign":
        one, each = np.eye(m // 2, dtype=int), np.ones(m // 2, int)
        lines = np.vstack([np.kron(one, each), np.kron(each, one)])
        return tm.Problem(costs, A_eq=lines, b_eq=[1] * m, upper=upper)
    sides = rows.sum(axis=1) * upper // 2
    if kind == "cover":
        return tm.Problem(costs, -rows, -sides, upper=upper)
    count = {"A_eq": [[1] * n], "b_eq": [n // 2]} if kind == "choose" else {}
    return tm.Problem(costs, rows, sides, sense="max", upper=upper, **count)


def files(name):
    return sorted(DATA.glob(f"*/{name}.*"), key=lambda path: path.suffix == ".front")


def read_model(name):
    if name == "five":
        profits, weights, capacity = five_objectives()
        return tm.Problem(profits, [weights], [capacity], sense="max", upper=1)
    return generated(*GENERATED[name]) if name in GENERATED else tm.read_problem(files(name)[0])


def known_front(name):
    if name == "five":
        profits, weights, capacity = five_objectives()
        choices = np.array(list(itertools.product((0, 1), repeat=len(weights))))
        outcomes = choices[choices @ weights <= capacity] @ profits.T
        return list(tm.nondominated_set(outcomes, sense="max").points)
    if name in GENERATED:
        return list(tm.nondominated_set(read_model(name), "pruned").points)
    lines = files(name)[-1].read_text().splitlines()
    return sorted(tuple(map(int, line.split())) for line in lines)


def measure(name, seconds, options):
    """Solve in this process, which ends after ``seconds``. A short run is repeated."""
    tm.nondominated_set(generated("pack", 2, 20, 1, 1))
    signal.setitimer(signal.ITIMER_REAL, seconds)  # A CPU timer would coarsen the CPU clock.
    runs = []
    while len(runs) < 3 and sum(cpu for cpu, _ in runs) < 3:
        with tempfile.TemporaryDirectory() as folder:
            guards = {"checkpoint": Path(folder, "run.json")} if "time_limit" in options else {}
            cpu, wall = time.process_time(), time.perf_counter()
            front = tm.nondominated_set(read_model(name), **options, **guards)
            runs.append((time.process_time() - cpu, time.perf_counter() - wall))
    return {
        "cpu": min(cpu for cpu, _ in runs),
        "wall": min(wall for _, wall in runs),
        "points": list(front.points),
        "method": getattr(front, "method", "pruned"),
        "calls": front.oracle_calls,
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10,
    }


def run(name, package=None, seconds=0, **options):
    """The measurement from a process of its own, or ``None`` if that ran out of time."""
    environment = os.environ | ({"PYTHONPATH": str(package)} if package else {})
    command = [sys.executable, __file__, "measure", json.dumps([name, seconds, options])]
    done = subprocess.run(command, env=environment, stdout=subprocess.PIPE)
    return None if done.returncode == -signal.SIGALRM else json.loads(done.stdout)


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


def compare(name, options, release):
    """Print a line. Return whether all fronts agree, and the ratio to the release."""
    ours = run(name, workers=1, strategy=options.strategy)
    line = "{:20}{:7,} points {method:12}{calls:6} calls {megabytes:4} MB {cpu:8.3f} s CPU"
    line, others, ratio = line.format(name, len(ours["points"]), **ours), [], None
    if release:
        others.append(before := run(name, release, options.most_seconds, workers=1))
        seconds, over = (before["cpu"], "") if before else (options.most_seconds, "over ")
        ratio = seconds / ours["cpu"]
        line += f"; release {over}{seconds:.3f} s, {over}{ratio:.1f} times"
    if options.workers > 1:
        others.append(many := run(name, workers=options.workers, strategy=options.strategy))
        line += f"; {options.workers} workers {ours['wall'] / many['wall']:.2f} times as fast"
    if options.guarded:
        others.append(guarded := run(name, workers=1, strategy=options.strategy, time_limit=1e6))
        line += f"; guarded {guarded['cpu'] / ours['cpu']:.2f} times as long"
    if options.peer and name in PEER_NADIRS:
        others.append(peer := run_peer(name, options.peer))
        line += f"; pyaugmecon {peer['cpu']:.1f} s, {peer['cpu'] / ours['cpu']:.0f} times"
    fronts = [sorted(map(tuple, result["points"])) for result in (ours, *others) if result]
    if not (name in GENERATED and release and before):
        fronts.append(known_front(name))
    agree = all(front == fronts[0] for front in fronts)
    print(line + ("" if agree else "; DIFFERENT"), flush=True)
    return agree, ratio


def compare_spread(name, options, release):
    """As ``compare``, for the share of the range by which ``max_points`` misses a point."""
    senses, limit = read_model(name).senses, {"workers": 1, "max_points": options.spread}
    whole, signs = tm.nondominated_set(known_front(name), sense=senses), np.array(senses) == "min"
    table, runs = np.array(whole.points), {"max_points": run(name, **limit)}
    if release:
        runs["release"] = run(name, release, **limit)
    line = f"{name:20} representatives {float(whole.representatives(options.spread).error):6.1%}"
    for label, result in runs.items():
        gaps = (np.array(result["points"])[:, None] - table) * (2 * signs - 1)
        missed = (gaps / np.maximum(1, np.ptp(table, axis=0))).max(axis=2).min(axis=0).max()
        line += f"; {label} {missed:6.1%} in {result['cpu']:.3f} s"
    agree = set(map(tuple, runs["max_points"]["points"])) <= set(whole)
    print(line + ("" if agree else "; DIFFERENT"), flush=True)
    return agree, runs["release"]["cpu"] / runs["max_points"]["cpu"] if release else None


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("cases", nargs="*", metavar="CASE", default=["generated"])
    parser.add_argument("--strategy", default="auto")
    parser.add_argument("--release", nargs="?", const=True, metavar="FOLDER")
    parser.add_argument("--most-seconds", type=float, default=120, help="for the release")
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--guarded", action="store_true")
    parser.add_argument("--spread", type=int, metavar="POINTS")
    parser.add_argument("--peer", metavar="PYTHON")
    options = parser.parse_args()
    names = [name for case in options.cases for name in GROUPS.get(case, [case])]
    absent = [name for name in names if name not in ("five", *GENERATED) and not files(name)]
    if absent:
        skip_absent(", ".join(absent))
    if not (names := [name for name in names if name not in absent]):
        return 0
    with tempfile.TemporaryDirectory() as folder:
        release = unpacked_release(Path(folder)) if options.release is True else options.release
        judge = compare_spread if options.spread else compare
        agree, ratios = zip(*(judge(name, options, release) for name in names), strict=True)
    if release:
        print(f"geometric mean of the ratios: {statistics.geometric_mean(ratios):.1f}")
    return 0 if all(agree) else 1


if __name__ == "__main__":
    logging.getLogger("tropmono").setLevel(logging.ERROR)
    if sys.argv[1:2] == ["measure"]:
        print(json.dumps(measure(*json.loads(sys.argv[2]))))
    else:
        sys.exit(main())
