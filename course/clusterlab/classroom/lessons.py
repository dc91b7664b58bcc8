"""Turning a lesson's Markdown into a notebook that has not been run."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import jupytext
from nbformat import NotebookNode, v4

from ..exercises.catalogue import find
from ..exercises.definition import Exercise

FORMAT = 1  # of the "clusterlab" metadata: see docs/formats.md
KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}

_EXERCISE = re.compile(r"^<!-- *exercise: *(\S+) *-->$", re.MULTILINE)


def read_lesson(path: Path, *, solved: bool = False) -> NotebookNode:
    """Return the chapter, with a prompt, an answer cell and a check for each exercise it names."""
    cells: list[NotebookNode] = []
    for cell in jupytext.reads(path.read_text("utf-8"), fmt="md").cells:
        if cell.cell_type == "code":
            cells.append(v4.new_code_cell(cell.source))
            continue
        for i, part in enumerate(_EXERCISE.split(cell.source)):
            if i % 2:
                cells.extend(exercise_cells(find(part), solved))
            else:
                cells.extend(map(v4.new_markdown_cell, _sections(part)))
    _name(cells)
    metadata = {"clusterlab": {"format": FORMAT}, "kernelspec": KERNEL}
    return v4.new_notebook(cells=cells, metadata=metadata | {"language_info": {"name": "python"}})


def exercise_cells(exercise: Exercise, solved: bool) -> Iterator[NotebookNode]:
    """Yield the three cells of an exercise."""
    cells = {
        "prompt": v4.new_markdown_cell(
            f"### ✎ Exercise: {exercise.title}\n\n{exercise.question()}"
        ),
        "answer": v4.new_code_cell(exercise.solution_code() if solved else exercise.stub()),
        "check": v4.new_code_cell(f'cl.check("{exercise.id}", {exercise.answer_name})'),
    }
    for role, cell in cells.items():
        cell.metadata["clusterlab"] = {"exercise": exercise.id, "role": role}
        yield cell


def _sections(text: str) -> list[str]:
    """Split at headings, so that Shift+Enter never scrolls past more than one section."""
    # And after a folded passage, which JupyterLab would run into the next paragraph.
    parts = re.split(r"^(?=## )|(?<=</details>)$", text, flags=re.MULTILINE)
    return [part.strip() for part in parts if part.strip()]


def _name(cells: list[NotebookNode]) -> None:
    """Give each cell an id that does not change when other cells do."""
    seen: Counter[str] = Counter()
    for cell in cells:
        if mark := cell.metadata.get("clusterlab"):
            name = f"{mark['exercise']}-{mark['role']}"
        else:
            name = hashlib.sha256(cell.source.encode()).hexdigest()[:8]
        seen[name] += 1
        cell.id = name if seen[name] == 1 else f"{name}-{seen[name]}"
