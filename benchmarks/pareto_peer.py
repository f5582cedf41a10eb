"""Run pyaugmecon on HiGHS with one worker. ``pareto.py`` starts this under another interpreter.

Standard input has the model as JSON. The last line of standard output has the points, the number
of solves, and the seconds from building the model to the result.
"""

import json
import sys
import tempfile
import time

import pyomo.environ as pyo
from pyaugmecon import PyAugmecon, PyAugmeconConfig


def knapsack_model(task):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(task["variables"]), within=pyo.Binary)
    model.rows = pyo.ConstraintList()
    for terms, capacity in task["rows"]:
        model.rows.add(sum(c * model.x[i] for i, c in terms) <= capacity)
    model.obj_list = pyo.ObjectiveList()
    for terms in task["profits"]:
        model.obj_list.add(expr=sum(c * model.x[i] for i, c in terms), sense=pyo.maximize)
    return model


def main():
    task = json.load(sys.stdin)
    with tempfile.TemporaryDirectory() as folder:
        config = PyAugmeconConfig(
            mode="exact",
            solver_name="highs",
            nadir_points=task["nadir"],
            workers=1,
            write_csv=False,
            artifact_folder=folder,
            progress_bar=False,
            log_to_console=False,
        )
        wall, cpu = time.perf_counter(), time.process_time()
        result = PyAugmecon(knapsack_model(task), config).solve()
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    points = [[round(value) for value in point] for point in result.points]
    print(json.dumps({"points": points, "calls": result.models_solved, "wall": wall, "cpu": cpu}))


if __name__ == "__main__":
    main()
