"""Running a chapter in a kernel, to record the frames of its widgets."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import nbformat

from clusterlab.exercises.catalogue import find

from ...notebooks.cells import Node, code_cell, notebook_of
from ...notebooks.kernel import run_cells

_IMPORT = "from clusterlab_widgets.core.recording import record_widgets, write_player"


@dataclass(frozen=True)
class Recording:
    """What the kernel says of a widget that it has recorded."""

    name: str  # of its two files: the frames in .js, and a still in .png
    height: int  # of its picture, in pixels
    steps: int
    kept: int  # how many of the steps were recorded
    still: str  # the step that the still shows, such as "Step 2"
    buttons: Sequence[str]  # those that work in the book, besides Back, Next and Play
    hidden: bool  # whether it opens with its answer hidden
    labels: Sequence[str]  # of its controls, none of which the book has
    code: str  # the Python that it shows under its picture


def shows_widget(cell: Node) -> bool:
    """Say whether a stored cell has a widget's still, which comes with the widget's class name."""
    bundles = [output.get("data", {}) for output in cell.get("outputs", ())]
    return any(
        "image/png" in data and re.match(r"[A-Z]\w+: ", data.get("text/plain", ""))
        for data in bundles
    )


def _solved(cell: Node) -> str:
    """Return the code to run for `cell`. An answer is our solution, and needs no check."""
    mark = cell["metadata"].get("clusterlab")
    if cell["cell_type"] != "code" or (mark and mark["role"] == "check"):
        return ""
    return find(mark["exercise"]).solution_code() if mark else cell["source"]


def record(notebook: Path, folder: Path, *, with_player: bool) -> dict[int, Recording]:
    """Record a chapter's widgets in `folder`, and return them by the position of their cell."""
    cells = nbformat.read(notebook, 4).cells
    wanted = [i for i, cell in enumerate(cells) if shows_widget(cell)]
    if not wanted and not with_player:
        return {}
    setup = [_IMPORT, f"record_widgets({str(folder)!r}, {notebook.stem!r})"]
    if with_player:
        setup.append(f"write_player({str(folder)!r})")
    sources = ["\n".join(setup), *map(_solved, cells[: max(wanted, default=-1) + 1])]
    ran = nbformat.from_dict(notebook_of([*map(code_cell, sources)]))
    try:
        run_cells(ran)
    except ValueError as error:
        raise ValueError(f"{notebook.name} does not run.\n{error}") from None
    return {i: _recording(notebook, ran.cells[i + 1]) for i in wanted}


def _recording(notebook: Path, cell: Node) -> Recording:
    for output in cell["outputs"]:
        if description := output.get("data", {}).get("application/json"):
            return Recording(**description)
    trace = [line for output in cell["outputs"] for line in output.get("traceback", ())]
    raise ValueError("\n".join([f"A widget of {notebook.name} could not be recorded.", *trace]))
