"""Whole processes beside Frobby: start-up, peak memory, growth in d = 3, and the wait after Ctrl-C.

    python benchmarks/processes.py [startup] [memory] [growth] [interrupt]

Times are seconds on the clock. "Cold" is the first run after installation, which compiles the
kernel; "warm" is every later one. The exit status is 1 if an answer is wrong.
"""

import logging
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import instances as make
from decomposition import best_of, count, frobby_count

COUNT = "print(ideal.count_irreducible_components())"
STORE = "print(len(ideal.irreducible_components().exponents))"
STREAM = "print(sum(1 for _ in ideal.cone().iter_apices()))"
PEAK = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"


def command_count(path, cache):
    command = [sys.executable, "-m", "tropmono", "decompose", "--count", "--workers", "1", path]
    environment = os.environ | {"NUMBA_CACHE_DIR": cache}
    return int(subprocess.run(command, env=environment, capture_output=True, check=True).stdout)


def program(path, *lines):
    start = "import sys, tropmono as tm; ideal = tm.read_ideal(sys.argv[1])"
    return [sys.executable, "-c", "\n".join([start, *lines]), path]


def startup(folder):
    print(f"{'case':18}{'Frobby':>8}{'cold':>8}{'warm':>8}{'ratio':>7}")
    small = make.write_4ti2(make.maximal_power(3, 4), folder / "small")
    for name, path in {"maximal3^4": small, **make.bench_files()}.items():
        cache = str(folder / f"cache-{name}")
        peer, expected = best_of(3, frobby_count, path)
        cold, first = best_of(1, command_count, path, cache)
        warm, later = best_of(3, command_count, path, cache)
        print(f"{name:18}{peer:8.3f}{cold:8.2f}{warm:8.2f}{peer / warm:7.2f}", flush=True)
        yield first == later == expected


def memory(folder):
    cases = [(make.write_4ti2(make.on_sphere(500, 10), folder / "sphere10"), [COUNT, STORE])]
    cases += [(path, [COUNT, STREAM, STORE]) for path in make.BENCH.glob("nearGeneric*")]
    names = {COUNT: "count", STREAM: "stream", STORE: "store"}
    for path, jobs in cases:
        answers = set()
        for job in jobs:
            run = program(path, job, PEAK)
            seconds, output = best_of(2, subprocess.check_output, run)
            answer, peak = map(int, output.split())
            print(f"{path.stem:18}{names[job]:7}{answer:13,}{seconds:7.1f} s{peak >> 10:7} MB")
            answers.add(answer)
        yield len(answers) == 1


def growth(folder):
    times = []
    for n in (100_000, 1_000_000):
        path = make.write_4ti2(make.on_sphere(n, 3), folder / "sphere3")
        count(path, 1)
        seconds, answer = best_of(5, count, path, 1)
        times.append(seconds)
        print(f"{n:10,} generators{answer:11,} components{seconds:7.3f} s")
        # Without ties there are exactly 2n + 1, and the few ties take away a few.
        yield 2 * n - n // 1000 <= answer <= 2 * n + 1
    print(f"ten times the generators take {times[1] / times[0]:.1f} times as long")


def interrupt(folder):
    path = make.write_4ti2(make.on_sphere(1000, 12), folder / "sphere12")
    for name, job in {"count": COUNT, "stream": STREAM, "store": STORE}.items():
        run = program(
            path,
            "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)",
            f"try: {job}",
            "except KeyboardInterrupt: print('stopped', flush=True)",
        )
        with subprocess.Popen(run, stdout=subprocess.PIPE, text=True) as process:
            time.sleep(4)
            process.send_signal(signal.SIGINT)
            seconds, (output, _) = best_of(1, process.communicate)
        print(f"{name:7}ends {seconds:.2f} s after Ctrl-C")
        yield output == "stopped\n"


def main():
    logging.getLogger("tropmono").setLevel(logging.ERROR)
    parts = {part.__name__: part for part in (startup, memory, growth, interrupt)}
    with tempfile.TemporaryDirectory() as folder:
        checks = [ok for name in sys.argv[1:] or parts for ok in parts[name](Path(folder))]
    print("all answers are right" if all(checks) else "an answer is WRONG")
    return 0 if all(checks) else 1


if __name__ == "__main__":
    sys.exit(main())
