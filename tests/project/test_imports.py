"""Imports run one way. They are read from the source, so those inside functions count too."""

import ast
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name

from support import ROOT

FILES = {
    ".".join(file.relative_to(folder).with_suffix("").parts).removesuffix(".__init__"): file
    for folder in (ROOT / "course", ROOT / "widgets")
    for file in sorted(folder.glob("clusterlab*/**/*.py"))
    if ".ipynb_checkpoints" not in file.parts
}
ALGORITHMS, CHECKER, EXERCISES, PACKAGE, WIDGETS, TOOLS = range(6)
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
    top, part, inner, *_ = [*module.split("."), "", ""]
    if top != "clusterlab":
        return {"clusterlab_widgets": WIDGETS, "clusterlab_tools": TOOLS}[top]
    if inner == "checker":
        return CHECKER
    named = {"": PACKAGE, "__main__": TOOLS, "exercises": EXERCISES, "authoring": EXERCISES}
    return named.get(part, ALGORITHMS)


def folders_between(one, other):
    """Return the two folders, side by side in one parent, that hold these modules; or None."""
    a, b = (FILES[module].parent.relative_to(ROOT).parts[1:] for module in (one, other))
    depth = next((i for i, (x, y) in enumerate(zip(a, b, strict=False), 1) if x != y), 0)
    return (".".join(a[:depth]), ".".join(b[:depth])) if depth else None


def circle_in(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return " imports ".join(reversed(error.args[1]))


def test_every_form_of_import_is_seen():
    source = """
import clusterlab as cl
from . import table
if TYPE_CHECKING:
    from ..exercises.checks_and_hints import hint
def later():
    from .. import density, lloyd
"""
    assert sorted(imports(source, "clusterlab.data")) == [
        "clusterlab",
        "clusterlab",
        "clusterlab.data.table",
        "clusterlab.density",
        "clusterlab.exercises.checks_and_hints",
    ]


def test_there_is_no_circle_of_modules():
    assert circle_in({"a": ["b"], "b": ["a"]})
    assert not circle_in(GRAPH)


def test_there_is_no_circle_of_folders():
    graph = {}
    for module in GRAPH.keys() - {"clusterlab.__main__"}:
        for one, other in filter(None, (folders_between(module, b) for b in GRAPH[module])):
            graph.setdefault(one, set()).add(other)
    assert "clusterlab.data" in graph["clusterlab.partition"]
    assert not circle_in(graph)


def test_importing_the_library_or_the_widgets_loads_no_tool():
    code = (
        "import sys, clusterlab as cl, clusterlab_widgets; cl.hint('m-step'); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "clusterlab.exercises.catalogue" in loaded
    assert not [name for name in loaded if name.startswith(("clusterlab_tools", "nbformat"))]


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
