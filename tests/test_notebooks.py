"""Every notebook runs, and is stored as one clean run from top to bottom."""

import json
import re
import shutil
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).resolve().parents[1] / "notebooks"
PICTURES = {"image/png", "image/svg+xml", "application/vnd.plotly.v1+json"}
MACHINE_PATH = re.compile(
    r"(?<![\w.])/(?:home|Users|root|tmp|var|opt|usr|work|mnt)/|site-packages|\b[A-Z]:\\\\Users"
)
MOST_BYTES = 1_500_000

each_notebook = pytest.mark.parametrize(
    "path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem
)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def pictures(cell):
    return sum(not PICTURES.isdisjoint(output.get("data", ())) for output in cell.outputs)


def faults(notebook):
    """What is wrong with the stored state of a notebook."""
    cells = code_cells(notebook)
    outputs = [output for cell in cells for output in cell.outputs]
    text = re.sub(r'"(image/png|bdata)": "[^"]*"', "", json.dumps(notebook))
    found = {
        "no outputs": not outputs,
        "not one run": [cell.execution_count for cell in cells] != [*range(1, len(cells) + 1)],
        "an error": any(output.output_type == "error" for output in outputs),
        "a warning": any("Warning" in output.get("text", "") for output in outputs),
        "a note on compiling": any("compiling a" in output.get("text", "") for output in outputs),
        "a progress bar": "jupyter.widget" in text,
        "a path": MACHINE_PATH.search(text.replace(r"\n", " ")),
        "another kernel": notebook.metadata.get("kernelspec", {}).get("name") != "python3",
    }
    return [fault for fault, present in found.items() if present]


def test_the_introductions_are_there():
    assert {"tour", "paper", "ideals"} <= {path.stem for path in FOLDER.glob("*.ipynb")}


@each_notebook
def test_stored_state(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    assert faults(notebook) == []
    assert path.stat().st_size < MOST_BYTES


def test_faults_are_noticed():
    new = nbformat.v4
    outputs = [
        new.new_output("error", ename="E", evalue="", traceback=[]),
        new.new_output("stream", name="stderr", text="\n/home/me/a.py:1: UserWarning"),
    ]
    notebook = new.new_notebook(cells=[new.new_code_cell(outputs=outputs, execution_count=2)])
    assert faults(notebook) == ["not one run", "an error", "a warning", "a path", "another kernel"]


@each_notebook
def test_runs_and_draws_its_pictures(path, tmp_path, monkeypatch):
    folder = shutil.copytree(FOLDER, tmp_path / "notebooks")
    monkeypatch.delenv("MPLBACKEND", raising=False)  # The kernel then draws into the notebook.
    # Without the user's own kernels and settings, "python3" is the interpreter of these tests.
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    notebook = nbformat.read(path, as_version=4)
    stored = list(map(pictures, code_cells(notebook)))
    NotebookClient(notebook, timeout=900, resources={"metadata": {"path": folder}}).execute()
    assert list(map(pictures, code_cells(notebook))) == stored
