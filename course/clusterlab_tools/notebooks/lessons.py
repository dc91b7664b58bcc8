"""Turning a lesson's Markdown into a notebook that has not been run."""

import re
from collections.abc import Iterator
from pathlib import Path

import jupytext
from nbformat import NotebookNode, from_dict

from clusterlab.exercises.catalogue import find
from clusterlab.exercises.checker.definition import Exercise

from .cells import Node, code_cell, markdown_cell, marked, notebook_of

_EXERCISE = re.compile(r"^<!-- *exercise: *(\S+) *-->$", re.MULTILINE)


def read_lesson(path: Path, *, solved: bool = False) -> NotebookNode:
    """Return the chapter, with a prompt, an answer cell and a check for each exercise it names."""
    cells: list[Node] = []
    for cell in jupytext.reads(path.read_text("utf-8"), fmt="md").cells:
        if cell.cell_type == "code":
            cells.append(code_cell(cell.source))
            continue
        for i, part in enumerate(_EXERCISE.split(cell.source)):
            if i % 2:
                cells.extend(exercise_cells(find(part), solved))
            else:
                cells.extend(map(markdown_cell, _sections(part)))
    return from_dict(notebook_of(cells))


def exercise_cells(exercise: Exercise, solved: bool) -> Iterator[Node]:
    """Yield the three cells of an exercise."""
    cells = {
        "prompt": markdown_cell(f"### ✎ Exercise: {exercise.title}\n\n{exercise.question()}"),
        "answer": code_cell(exercise.solution_code() if solved else exercise.stub()),
        "check": code_cell(f'cl.check("{exercise.id}", {exercise.answer_name})'),
    }
    for role, cell in cells.items():
        yield marked(cell, exercise, role)


def _sections(text: str) -> list[str]:
    """Split at headings, so that Shift+Enter never scrolls past more than one section."""
    # And after a folded passage, which JupyterLab would run into the next paragraph.
    parts = re.split(r"^(?=## )|(?<=</details>)$", text, flags=re.MULTILINE)
    return [part.strip() for part in parts if part.strip()]
