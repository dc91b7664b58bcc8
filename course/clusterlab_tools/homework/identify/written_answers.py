"""Finding a student's answers in a file, without running it."""

import re
from dataclasses import dataclass, field
from typing import Any

from clusterlab.exercises.checker.written import WrittenQuestion

from ...notebooks.cells import cell_id
from ..assign.handouts import PLACEHOLDER, heading, written_prompt
from ..assignment import Assignment
from .submissions import Cell, Submission


@dataclass(frozen=True)
class Writing:
    """The cells with which a student answers a written question. None means that they did not.

    `extras` has the attachments and the saved outputs of each cell, once they are in the record.
    """

    cells: tuple[Cell, ...]
    path: str
    extras: list[dict[str, Any]] = field(default_factory=list)


def answered(assignment: Assignment, file: Submission) -> int:
    """Count the questions that a file may answer. Too many is better than too few."""
    if file.trouble or file.kind == "other":
        return 0
    code, count = "\n".join(file.code), 0
    for exercise in assignment.exercises:
        name = exercise.answer_name
        if name in code:
            own = code.replace(exercise.stub(), "")
            own = re.sub(rf"(?m)^(cl\.check\(.*|check_examples\({name},.*)$", "", own)
            # A common word, such as `reading`, is an answer only where it is given a value.
            verb = rf"\b(def|import)\b.*\b{name}\b|"
            count += bool(re.search(rf"(?m){verb}\b{name}\b[\w ,:.\[\]()]*=(?!=)", own))
    return count + sum(bool(found.cells) for found in writings(assignment, file).values())


def answer_texts(assignment: Assignment, file: Submission) -> dict[str, str]:
    """Return, for each exercise, its answer's cell and any other cell that gives it a value."""
    found = {}
    for exercise in assignment.exercises:
        name, own = exercise.answer_name, cell_id(exercise.id, "answer")
        sets = re.compile(rf"(?mi)^\W*(def +{name}\b|{name}\b[\w ,]*=(?!=))")
        cells = (cell for cell in file.cells if cell.mark == own or sets.search(cell.source))
        found[exercise.id] = "\n\n".join(cell.source.strip() for cell in cells)
    return found


def writings(assignment: Assignment, file: Submission) -> dict[str, Writing]:
    """Return the written answers by id. A question that is gone from the file is left out.

    An answer is all that stands between its question and the next, since students add cells.
    """
    if not assignment.written or file.kind != "notebook":
        return {}
    numbered = list(enumerate(assignment.questions, 1))
    by_mark = {cell_id(q.id, role): q.id for _, q in numbered for role in ("prompt", "answer")}
    by_heading = {heading(question, number): question.id for number, question in numbered}
    prompts = {q.id: written_prompt(q, n) for n, q in numbered if isinstance(q, WrittenQuestion)}
    found: dict[str, list[Cell]] = {}
    current = ""
    for cell in file.cells:
        current = by_heading.get(cell.source.partition("\n")[0]) or by_mark.get(cell.mark, current)
        if current in prompts:
            text = cell.source.replace(prompts[current], "").replace(PLACEHOLDER, "").strip()
            found.setdefault(current, [])
            if text or cell.has_picture:
                found[current].append(
                    Cell(cell.kind, text, has_picture=cell.has_picture, place=cell.place)
                )
    return {id: Writing(tuple(cells), file.path) for id, cells in found.items()}


def has_loose_text(assignment: Assignment, file: Submission) -> bool:
    """Say whether the student has added a text cell above the first written question."""
    numbered = list(enumerate(assignment.questions, 1))
    headings = [heading(question, number) for number, question in numbered]
    written = [heading(q, number) for number, q in numbered if isinstance(q, WrittenQuestion)]
    for cell in file.cells[1:]:
        first = cell.source.partition("\n")[0]
        if first in written:
            break
        if cell.kind != "code" and cell.source.strip() and first not in headings:
            return True
    return False
