"""The notebooks of a project, and the lecturer's list of its tables."""

import inspect
from collections.abc import Iterator

from clusterlab.data.saving import csv_bytes
from clusterlab.exercises.checker.written import WrittenQuestion

from ...notebooks.cells import Node, code_cell, markdown_cell, marked
from ..assignment import Assignment
from ..points import worth
from ..project.brief import BRIEF, CONCLUDE, COUNT
from ..project.tables import DrawnTable, drawn_table
from ..project.truth import worked_code
from ..students import Student
from .handouts import PLACEHOLDER, exercise_cells, stamped, student_line, title_of, written_prompt

TABLES = "tables.csv"

_IMPORTS = """\
from pathlib import Path

import numpy as np
import pandas as pd

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab.authoring import check_form"""
# The notebook carries its table, since a platform gives a student one file and takes one back.
_TABLE = '''\
# Run this cell. It writes your table to {file}, and reads it as `frame`.
file = Path("{file}")
if not file.exists():
    file.write_text(
        """\\
{csv}""",
        encoding="utf-8",
    )
frame = pd.read_csv(file, index_col=0)
frame.head()'''


def _table_of(assignment: Assignment, student: Student) -> DrawnTable:
    draw = assignment.draws[student.stem][COUNT.id]
    if (table := drawn_table(draw["seed"])).digest != draw["digest"]:
        raise ValueError(
            f"A notebook of {student.name or 'this project'} is missing, and this release of "
            "clusterlab would draw another table for it. Restore the notebook, or use the release "
            "that made the assignment."
        )
    return table


def project_handout(assignment: Assignment, student: Student, *, solved: bool) -> Node:
    """Return a student's brief with their table, or if `solved` their key."""
    table = _table_of(assignment, student)
    brief = BRIEF.format(
        story=inspect.cleandoc(table.subject.story),
        thing=table.subject.thing,
        own=", and no other student has the same one" if assignment.has_roster else "",
        points=worth(assignment.points),
        file=table.file,
    )
    folded = code_cell(_TABLE.format(file=table.file, csv=table.csv))
    folded["metadata"]["jupyter"] = {"source_hidden": True}
    cells = [
        markdown_cell(f"# {title_of(assignment, student, solved=solved)}\n\n{brief}"),
        code_cell(f"{_IMPORTS}\n\n{student_line(student)}"),
        folded,
    ]
    code = worked_code(table) if solved else {}
    truth = assignment.truth_for(student.stem) if solved else {}
    for number, question in enumerate(assignment.written, 1):
        cells += _step(question, number, code.get(question.id, ""), truth.get(question.id, ""))
    cells += exercise_cells(assignment, student, COUNT, len(assignment.questions), solved=solved)
    return stamped(cells, assignment, student)


def _step(question: WrittenQuestion, number: int, code: str, truth: str) -> Iterator[Node]:
    yield marked(markdown_cell(written_prompt(question, number)), question, "prompt")
    if code or question.id != CONCLUDE.id:
        yield marked(code_cell(code), question, "code")
    answer = f"{question.solution}\n\nIn this table:\n\n{truth}" if truth else PLACEHOLDER
    yield marked(markdown_cell(answer), question, "answer")


def list_of_tables(assignment: Assignment) -> bytes:
    """Return a sheet with a line for each student's table."""
    rows: list[list[str | float]] = [["student", "file", "groups", "sizes"]]
    for student in assignment.students:
        draw = assignment.draws[student.stem][COUNT.id]
        sizes = " + ".join(map(str, draw["sizes"]))
        rows.append([student.name or "everyone", draw["file"], draw["value"], sizes])
    return csv_bytes(rows)
