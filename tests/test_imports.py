"""Imports run one way. They are read from the source, so those inside functions count too."""

import ast
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FILES = {
    ".".join(file.relative_to(folder).with_suffix("").parts).removesuffix(".__init__"): file
    for folder in (ROOT / "course", ROOT / "widgets")
    for file in sorted(folder.glob("clusterlab*/**/*.py"))
    if ".ipynb_checkpoints" not in file.parts
}
ALGORITHMS, EXERCISES, CLASSROOM, PACKAGE, WIDGETS = range(5)
JUPYTER_AND_PLOTS = {
    *("matplotlib", "IPython", "ipykernel", "ipywidgets", "anywidget", "traitlets"),
    *("jupyterlab", "jupyter_server", "jupyter_client", "jupytext", "nbformat", "nbclient"),
}


def imports(source, package):
    """Yield the full name of each module that `source` imports."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                yield inner if (inner := f"{base}.{alias.name}") in FILES else base


def imports_of(module):
    file = FILES[module]
    package = module if file.stem == "__init__" else module.rpartition(".")[0]
    return set(imports(file.read_text("utf-8"), package))


GRAPH = {module: imports_of(module) & FILES.keys() for module in FILES}


def layer(module):
    top, part, *_ = [*module.split("."), ""]
    if top == "clusterlab_widgets":
        return WIDGETS
    named = {"": PACKAGE, "classroom": CLASSROOM, "__main__": CLASSROOM}
    return (named | {"exercises": EXERCISES, "authoring": EXERCISES}).get(part, ALGORITHMS)


def test_every_form_of_import_is_seen():
    source = """
import clusterlab as cl
from . import table
if TYPE_CHECKING:
    from ..exercises.help import hint
def later():
    from .. import classroom, lloyd
"""
    assert sorted(imports(source, "clusterlab.data")) == [
        "clusterlab",
        "clusterlab",
        "clusterlab.classroom",
        "clusterlab.data.table",
        "clusterlab.exercises.help",
    ]


def test_there_is_no_circle():
    try:
        TopologicalSorter(GRAPH).prepare()
    except CycleError as error:
        pytest.fail(" imports ".join(reversed(error.args[1])))


def test_no_import_runs_upward():
    assert not [(a, b) for a in GRAPH for b in GRAPH[a] if layer(b) > layer(a)]


def test_the_algorithms_need_neither_jupyter_nor_matplotlib():
    modules = [module for module in FILES if layer(module) == ALGORITHMS]
    written = {name.partition(".")[0] for module in modules for name in imports_of(module)}
    assert not written & JUPYTER_AND_PLOTS
    code = f"""
import sys, clusterlab as cl, {", ".join(modules)}
X = cl.whiten(cl.load("iris"))
cl.silhouette(X, cl.hartigan(X, 3).labels), cl.agglomerate(X).cut(3)
print(*{{name.partition(".")[0] for name in sys.modules}})
"""
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "scipy" in loaded
    assert not loaded & JUPYTER_AND_PLOTS


def test_importing_both_packages_imports_neither_scipy_nor_matplotlib():
    code = """
import sys, clusterlab, clusterlab_widgets as cw
print(*{name.partition(".")[0] for name in sys.modules})
assert "plot_tree" in dir(cw) and not hasattr(cw, "plot_nothing")
from clusterlab_widgets import *
print(plot_tree.__name__, *{name.partition(".")[0] for name in sys.modules})
"""
    lines = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    before, after = (set(line.split()) for line in lines)
    assert not before & {"scipy", "matplotlib"}
    assert after >= {"plot_tree", "matplotlib"}
