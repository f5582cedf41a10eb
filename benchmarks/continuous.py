"""Exact continuous fronts: linear programs beside Bensolve, and mixed-integer ones alone.

    python benchmarks/continuous.py [CASE ...]     a model, or the group linear or mixed

Bensolve runs through benpy, in floats, and the quicker of its two methods counts. Both sides start
after the model is read, and only we give solutions. A linear front must equal
the published one where there is one, and meet Bensolve's vertices. A mixed one must equal the
published segments, or meet the published probes. The exit status is 1 if it does not.
"""

import argparse
import importlib
import logging
import statistics
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

import numpy as np
from instances import DATA
from peers import has, limited, skip

import tropmono as tm

FOLDER = DATA / "continuous"
GROUPS = {
    "linear": ["diet3mid", "diet3big", "ex10", "10-12-844-a", "10-12-857-a", "10-338-3725-a"],
    "mixed": ["bomip6", "bomip11", "energy24", "facility3"],
}
# It prints its seconds and its vertices. benpy would first write the file that it is given here.
BENSOLVE = """
import benpy, shutil, sys, time
class Ready(benpy.vlpProblem):
    def to_vlp_file(self, filename=None): shutil.copy(sys.argv[1], filename)
problem = Ready()
choices = {"message_level": 0, "alg_phase2": sys.argv[2], "bounded": True}
problem.options = problem.default_options | choices
start = time.process_time()
image = benpy.solve(problem).Primal
seconds = time.process_time() - start
vertices = [list(map(float, z)) for kind, z in zip(image.vertex_type, image.vertex_value) if kind]
print("result", seconds, *(x for z in vertices for x in z))
"""


def vlp_text(problem):
    def ends(lower, upper):
        kind = "s" if lower == upper else "flud"[(lower > -tm.INF) + 2 * (upper < tm.INF)]
        finite = [x for x in dict.fromkeys([lower, upper]) if abs(x) < tm.INF]
        return " ".join([kind, *(repr(float(x)) for x in finite)])

    def entries(letter, forms):
        return [
            f"{letter} {i} {j + 1} {float(c)}" for i, f in enumerate(forms, 1) for j, c in f.terms
        ]

    rows, variables = problem.constraints, problem.variables
    a, o = entries("a", rows), entries("o", problem.objectives)
    lines = [
        f"p vlp min {len(rows)} {len(variables)} {len(a)} {problem.dimension} {len(o)}",
        *a,
        *o,
    ]
    for letter, parts in ("i", rows), ("j", variables):
        lines += [f"{letter} {i} {ends(x.lower, x.upper)}" for i, x in enumerate(parts, 1)]
    return "\n".join([*lines, "e", ""])


def bensolve(problem, most_seconds):
    """The seconds, the method and the vertices of the quicker method."""
    best = None
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "model.vlp").write_text(vlp_text(problem))
        for method in "dual", "primal":
            limit = most_seconds if best is None else int(best[0]) + 3
            output = limited([sys.executable, "-c", BENSOLVE, path, method], b"", limit)[1]
            if output is not None:
                seconds, *numbers = map(float, output.rpartition("result")[2].split())
                if best is None or seconds < best[0]:
                    best = seconds, method, np.reshape(numbers, (-1, problem.dimension))
    return best


def published(name, suffix, mark=""):
    if not (path := FOLDER / f"{name}.{suffix}").exists():
        return None
    lines = (line for line in path.read_text().splitlines() if line.startswith(mark))
    rows = (line[len(mark) :].split() for line in lines if line.strip() and line[0] != "#")
    return sorted(tuple(tm.INF if x == "inf" else Fraction(x) for x in row) for row in rows)


def is_as_published(name, front):
    if segments := published(name, "exact"):
        return segments == sorted((*p.corners[0], *p.corners[-1]) for p in front.pieces)
    if probes := published(name, "probes"):
        near, far = Fraction(1, 10**4), 10**12
        return all(
            not front.covers([*caps, far])
            if least == tm.INF
            else front.covers([*caps, least + near]) and not front.covers([*caps, least - near])
            for *caps, least in probes
        )
    vertices = published(name, "vertices") or published(name, "res", "V")
    return vertices is None or vertices == list(front.points)


def meets(front, vertices):
    """Whether each of the peer's vertices lies on the boundary, as far as its floats go."""
    table = np.array([[Fraction(x, sum(w)) for x in (*w, b)] for w, b in front.facets], float)
    gaps = [(table[:, :-1] @ z - table[:, -1]).min() for z in vertices]
    return np.abs(gaps).max() < 1e-4


def timed(problem):
    times = []
    while len(times) < 3 and sum(times) < 3:
        start = time.process_time()
        front = tm.nondominated_set(problem)
        times.append(time.process_time() - start)
    return min(times), front


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="*", default=list(GROUPS))
    parser.add_argument("--most-seconds", type=int, default=120, help="for Bensolve")
    arguments = parser.parse_args()
    logging.getLogger("tropmono").setLevel(logging.ERROR)
    ratios, status = [], 0
    for name in (name for case in arguments.cases for name in GROUPS.get(case, [case])):
        paths = [path for x in ("lp", "vlp") if (path := FOLDER / f"{name}.{x}").exists()]
        if not paths:
            skip(name, "../shared/data does not hold it")
            continue
        importlib.import_module("tropmono.kernel.fronts.revised")
        tm.nondominated_set(tm.Problem([[1, 1], [-1, -2]], upper=1, integer=[False, True]))
        problem = tm.read_problem(paths[0], literal=True)
        seconds, front = timed(problem)
        is_right = is_as_published(name, front)
        line = f"{name:14} {front._summary():44} {seconds:7.3f} s"
        if front.kind == "linear" and has("benpy", "Bensolve"):
            if (peer := bensolve(problem, arguments.most_seconds)) is None:
                line += f"  Bensolve over {arguments.most_seconds} s"
            else:
                ratios.append(peer[0] / seconds)
                is_right &= meets(front, peer[2])
                line += f"  Bensolve {peer[0]:7.3f} s, {peer[1]}, {len(peer[2]):,} vertices"
                line += f", ratio {ratios[-1]:.2f}"
        print(line + "  DIFFERS" * (not is_right), flush=True)
        status |= not is_right
    if ratios:
        print(f"geometric mean of the ratios: {statistics.geometric_mean(ratios):.2f}")
    return status


if __name__ == "__main__":
    sys.exit(main())
