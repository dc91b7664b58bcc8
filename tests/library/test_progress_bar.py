"""Long work shows a bar to a person, and none to a program that compares outputs."""

import os
import subprocess
import sys

import nbformat
import pytest
from jupyter_client.manager import run_kernel

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab import _progress
from clusterlab_tools.notebooks.cells import code_cell, notebook_of

CLOUD = cl.generate("uniform", 2000)
SLOW = """import clusterlab as cl
cl._progress.PATIENCE = -1
result = cl.lloyd(cl.load("iris"), 3, restarts=5)"""


@pytest.fixture(autouse=True)
def slow_machine(monkeypatch):
    monkeypatch.delenv("CLUSTERLAB_STRICT")
    monkeypatch.setattr(_progress, "PATIENCE", -1)


@pytest.mark.parametrize(
    ("work", "words"),
    [
        (lambda: cl.exact_partition(cl.load("ruspini"), 2), "points taken on"),
        (lambda: cl.hartigan(CLOUD, 5, seed=0), "pass 2, points"),
        (lambda: cl.hartigan(CLOUD, 50, seed=0), "pass 2, points"),
        (lambda: cl.hartigan(CLOUD, 5, restarts=2, seed=0), "pass 2, restarts: 1 of 2"),
        (lambda: cl.lloyd(CLOUD, 50, seed=0), "round 2"),
        (lambda: cl.kmedians(CLOUD, 5, seed=0), "round 2"),
        (lambda: cw.KMeansStepper(CLOUD[:100], 3, "hartigan"), "pass 2, points"),
        (lambda: cl.agglomerate(CLOUD[:100]), "merges"),
    ],
)
def test_long_work_shows_one_bar(capsys, work, words):
    work()
    shown = capsys.readouterr().err
    assert words in shown
    assert "\n" not in shown


def test_a_kernel_that_a_person_drives_shows_the_bar():
    messages = []
    with run_kernel() as client:
        client.execute_interactive(SLOW, allow_stdin=True, output_hook=messages.append, timeout=60)
    assert "restarts" in "".join(message["content"].get("text", "") for message in messages)


@pytest.mark.slow
def test_nbval_passes_on_a_slow_machine_with_nothing_set(tmp_path):
    cell = code_cell(SLOW) | {"execution_count": 1}
    nbformat.write(nbformat.from_dict(notebook_of([cell])), tmp_path / "copy.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env"]
    result = subprocess.run(command, cwd=tmp_path, env=os.environ, capture_output=True, text=True)
    assert "1 passed" in result.stdout
