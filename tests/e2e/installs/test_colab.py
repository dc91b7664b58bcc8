"""The course among the versions that Google Colab has. This is not Colab's own web page."""

import os
import sys
from pathlib import Path

import nbformat
import pytest

from clusterlab_tools.notebooks.cells import code_cell, notebook_of
from support.handing_in import grades
from support.installing import ROOT, python_in, run, uv

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or sys.version_info >= (3, 13),
    reason="Colab's versions are for Linux, and for Python 3.12 or earlier",
)
PINS = Path(__file__).with_name("colab.txt")
EVERY_WIDGET = """import runpy
for make in runpy.run_path({contract!r})["EXAMPLES"].values():
    display(make())"""


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """Install as a Colab user does: with pip, which is free to replace what is there."""
    environment = tmp_path_factory.mktemp("colab")
    uv("venv", "--python", sys.executable, environment)
    python = python_in(environment)
    uv("pip", "install", "--python", python, "--requirement", PINS, "pytest")
    run(python, "-m", "pip", "install", "--no-compile", f"{ROOT}[colab]")
    return python


def test_installing_replaces_none_of_colabs_packages(python):
    pins = {line for line in PINS.read_text("utf-8").splitlines() if not line.startswith("#")}
    installed = uv("pip", "freeze", "--python", python).split()
    assert pins - set(installed) == set()


def test_every_widget_shows_a_view_and_a_picture_in_a_real_kernel(python, tmp_path):
    contract = str(ROOT / "tests/widgets/core/test_contract.py")
    cells = [
        code_cell(EVERY_WIDGET.format(contract=contract)),
        code_cell("import clusterlab_widgets as cw\ncw.StirlingExplorer()"),
    ]
    path = tmp_path / "widgets.ipynb"
    nbformat.write(nbformat.from_dict(notebook_of(cells)), path)
    search = f"{python.parent}{os.pathsep}{os.environ['PATH']}"
    run(
        python.with_name("jupyter-execute"),
        "--inplace",
        path,
        PATH=search,
        PYTHONPATH=str(ROOT / "tests"),
    )
    notebook = nbformat.read(path, 4)
    (models,) = notebook.metadata.widgets.values()
    assert "1.5.0" in {model["model_module_version"] for model in models["state"].values()}
    every, last = (cell.outputs for cell in notebook.cells)
    assert len(every) > 10
    assert len(last) == 1
    for output in every + last:
        view = output.data["application/vnd.jupyter.widget-view+json"]
        assert view["model_id"] in models["state"]
        assert "image/png" in output.data


def test_the_grader_works_with_colabs_ipython(python, tmp_path):
    run(python, "-m", "clusterlab", "assign", "hw", "--chapters", "0", cwd=tmp_path)
    run(python, "-m", "clusterlab", "grade", "hw", "hw/key", cwd=tmp_path)
    assert grades(tmp_path / "hw")["assignment"]["total"] == "1"
