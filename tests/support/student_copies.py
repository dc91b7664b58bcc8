"""A released chapter, a rewrite of it, and the things that a student does to a copy."""

import json
import re
from contextlib import contextmanager
from unittest.mock import patch

from clusterlab.exercises.checker.examining import Verdict
from clusterlab_tools.notebooks import fingerprints
from clusterlab_tools.notebooks.cells import code_cell, markdown_cell, notebook_of, stored
from clusterlab_tools.notebooks.reading import read
from clusterlab_tools.student import shipped_chapters
from support import ROOT

NAME = "03-lloyd.ipynb"
RELEASED = ROOT / "tests/tools/student/format-1-chapter/03-lloyd.json"
PICTURE = {"a.png": {"image/png": "iVBORw0KGgo="}}


def released():
    return read(RELEASED)


def exercise(id, name):
    cells = {
        "prompt": markdown_cell(f"### ✎ Exercise: Title of {id}\n\nA new question."),
        "answer": code_cell(f"{name} = ...  # write here"),
        "check": show(code_cell(f'cl.check("{id}", {name})'), "not attempted", 50),
    }
    for role, cell in cells.items():
        cell["metadata"]["clusterlab"] = {"exercise": id, "role": role}
    return list(cells.values())


def rewritten(*more):
    """Chapter 3 with new prose, exercises in another order, one new, and `trap-lloyd` gone."""
    return notebook_of(
        [
            markdown_cell("# 3. The k-means algorithm\n\nA new opening."),
            code_cell("import numpy as np\n\nimport clusterlab as cl"),
            markdown_cell("## A figure\n\n![A figure](attachment:a.png)")
            | {"attachments": PICTURE},
            code_cell("cw.KMeansStepper([0, 2, 4, 10, 12], k=2, init=[0, 2], controls=[])"),
            *exercise("barycentres", "barycentres"),
            *exercise("assign-points", "assign"),
            markdown_cell("## Why the algorithm stops\n\nA new proof."),
            *exercise("brand-new", "novelty"),
            *exercise("lloyd-by-hand", "final_centres"),
            *exercise("lloyd-loop", "my_lloyd"),
            code_cell("cl.dispersion(scaled, best.labels)"),
            *exercise("read-the-centres", "signature_item"),
            *more,
            markdown_cell("## Problems\n\nSome problems."),
        ]
    )


def shipping(root, notebooks):
    make_release(root, notebooks)
    return shipped_from(root)


def make_release(root, notebooks):
    """Make a release of these notebooks, after chapter 3's release and any earlier call."""
    record = root / fingerprints.IN_CHECKOUT
    if not record.exists():
        record.parent.mkdir(parents=True)
        record.touch()
        save(root / "notebooks" / NAME, released())
        fingerprints.remember(root)
    for path in (root / "notebooks").iterdir():
        path.unlink()
    for name, notebook in notebooks.items():
        save(root / "notebooks" / name, notebook)
    fingerprints.remember(root)


@contextmanager
def shipped_from(root):
    with (
        patch.object(shipped_chapters, "shipped_notebooks", lambda: root / "notebooks"),
        patch.object(fingerprints, "RECORD", root / fingerprints.IN_CHECKOUT),
    ):
        yield


def save(path, notebook):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(stored(notebook))
    return path


def cell(notebook, id):
    (found,) = (cell for cell in notebook["cells"] if cell["id"] == id)
    return found


def starting(notebook, text):
    return next(cell for cell in notebook["cells"] if cell["source"].startswith(text))


def show(check, status, turn):
    """Give a cell the output that `cl.check` leaves."""
    data = {"text/plain": repr(Verdict(status, "A message."))}
    result = {"output_type": "execute_result", "data": data, "metadata": {}}
    check.update(execution_count=turn, outputs=[result | {"execution_count": turn}])
    return check


def answer(notebook, id, source, status=None, turn=1):
    cell(notebook, f"{id}-answer").update(source=source, execution_count=turn)
    if status:
        show(cell(notebook, f"{id}-check"), status, turn + 1)


def add(notebook, after, new):
    cells = notebook["cells"]
    cells.insert(cells.index(after) + 1, new | {"id": f"student-{len(cells)}"})


def duplicate(notebook, original):
    add(notebook, original, json.loads(json.dumps(original)))
    return notebook["cells"][notebook["cells"].index(original) + 1]


def drop(notebook, what):
    """Save as a front end does that keeps no "ids", no "metadata", or neither."""
    for node in [notebook, *notebook["cells"]]:
        if "ids" in what:
            node.pop("id", None)
        if "metadata" in what:
            node["metadata"] = {}
    return notebook


def standing(text, id="lloyd-by-hand"):
    """Return the word that the report of `progress` has for an exercise."""
    line = re.search(rf"^    (\w.*?) +Title of {id}", text, re.MULTILINE)
    return line[1] if line else "not tried"


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}
