"""The notebooks of an assignment: a student's handout, and its key."""

import inspect
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from clusterlab.exercises.catalogue import catalogue
from clusterlab.exercises.checker.definition import COURSE_SEED, Exercise, FunctionExercise, apply
from clusterlab.exercises.checker.written import WrittenQuestion
from clusterlab.exercises.handed_out import name_of
from clusterlab.exercises.instructors_file import EXAMPLES_SHOWN

from ...notebooks.cells import Node, code_cell, markdown_cell, marked, notebook_of
from ..assignment import Assignment
from ..drill_parts import PICTURE, DrillPart
from ..points import worth
from ..students import Student

IMPORTS = "import numpy as np\n\nimport clusterlab as cl"
_CHECKS = "from clusterlab.authoring import check_form, check_name"

_RULES = """\
This is worth {points}. Run the next cell, then replace the dots in each answer. Keep the names as
they are: your answers are found by name, when this notebook is run again from top to bottom. Hand
in this file.

{functions}The check of a value looks only at its form, and
cannot say whether the value is right.{own}{drills} {markdown}"""
_FUNCTIONS = """\
A function can be tried here on a few cases, and is graded on others. Write it yourself: do not hand
its work to clusterlab, scikit-learn or SciPy. """
_DRILLS = """
Work the questions that have several parts with pen and paper. A part that follows correctly from
your own earlier answers earns its points, even if one of those answers is wrong."""
_WRITTEN = """\
A written question is marked by a person. Double-click the cell under it, and write your answer
there. You may add more cells below that one."""
PLACEHOLDER = "*Double-click here, and replace this line with your answer.*"


def as_text(text: str) -> str:
    """Write `text` so that Markdown shows it as it is."""
    return re.sub(r"[!-/:-@\[-`{-~]", lambda mark: f"&#{ord(mark[0])};", text).replace(
        "&#36;", "<span>&#36;</span>"
    )


def heading(question: Exercise | WrittenQuestion, number: int) -> str:
    """Return the first line of a question."""
    return f"## {number}. {question.title} ({worth(question.points)})"


def written_prompt(question: WrittenQuestion, number: int) -> str:
    """Return the text of a written question."""
    return f"{heading(question, number)}\n\n{inspect.cleandoc(question.prompt)}"


def prompt(exercise: Exercise, number: int, seed: int) -> str:
    """Return an exercise's question, with what its chapter would have said."""
    parts = [heading(exercise, number), inspect.cleandoc(exercise.context), exercise.question(seed)]
    return "\n\n".join(filter(None, parts))


def visible_check(exercise: FunctionExercise) -> str:
    """Return code that tries a function on the cases that students may see."""
    if catalogue().get(exercise.id) is exercise:
        return f'cl.check("{exercise.id}", {exercise.answer_name})'
    examples = [
        f"    ({_literal(dict(case))}, {_literal(apply(exercise.solution, case))}),"
        for case in exercise.cases_for(COURSE_SEED)[:EXAMPLES_SHOWN]
    ]
    options = f'"{name_of(exercise.judge)}"'
    if exercise.keep_inputs:
        options += ", keep_inputs=True"
    return "\n".join(
        [
            "from clusterlab.authoring import check_examples\n",
            "examples = [  # the arguments, and what should come back",
            *examples,
            "]",
            f"check_examples({exercise.answer_name}, examples, {options})",
        ]
    )


def _literal(value: Any) -> str:
    """Return code that makes `value` again."""
    if isinstance(value, np.ndarray):
        kind = "" if value.dtype in (float, int, bool) else f", dtype={str(value.dtype)!r}"
        shape = f".reshape{value.shape}" if value.size == 0 else ""
        return f"np.array({_literal(value.tolist())}{kind}){shape}"
    if isinstance(value, np.generic):
        return _literal(value.item())
    if isinstance(value, dict):
        return f"{{{', '.join(f'{_literal(k)}: {_literal(v)}' for k, v in value.items())}}}"
    if isinstance(value, list | tuple):
        items = ", ".join(map(_literal, value))
        if isinstance(value, list):
            return f"[{items}]"
        return f"({items},)" if len(value) == 1 else f"({items})"
    if isinstance(value, float) and not np.isfinite(value):
        return f'float("{value}")'
    if value is None or isinstance(value, int | float | str):
        return repr(value)
    raise ValueError(
        f"A handout cannot show a case that holds a {type(value).__name__}. Use numbers, text, "
        "lists and arrays."
    )


def title_of(assignment: Assignment, student: Student, *, solved: bool) -> str:
    """Return a notebook's title, in Markdown."""
    title = as_text(assignment.title) + (f": {as_text(student.name)}" if student.name else "")
    return f"{title} (key)" if solved else title


def student_line(student: Student) -> str:
    """Return the line of code that says whose a notebook is."""
    return f"student = {student.name!r}" if student.name else 'student = ""  # your name'


def stamped(cells: list[Node], assignment: Assignment, student: Student) -> Node:
    """Return a notebook whose metadata says whose it is."""
    stamp = {"format": assignment.format, "id": assignment.id, "student": student.name}
    return notebook_of(cells, assignment=stamp)


def _rules(assignment: Assignment) -> str:
    markdown = f"\n\n{_WRITTEN}" if assignment.written else "Markdown cells are not graded."
    if not assignment.exercises:
        return f"This is worth {worth(assignment.points)}. Hand in this file.{markdown}"
    has_functions = any(isinstance(each, FunctionExercise) for each in assignment.exercises)
    own = " The data is your own, so a neighbour's value will not do."
    return _RULES.format(
        points=worth(assignment.points),
        functions=_FUNCTIONS if has_functions else "",
        own=own if assignment.has_roster else "",
        drills=_DRILLS if assignment.drills else "",
        markdown=markdown,
    )


def handout(assignment: Assignment, student: Student, *, solved: bool) -> Node:
    """Return a student's questions, or if `solved` their key."""
    cells = [
        markdown_cell(f"# {title_of(assignment, student, solved=solved)}\n\n{_rules(assignment)}"),
        code_cell(f"{IMPORTS}\n{_CHECKS}\n\n{student_line(student)}"),
    ]
    for number, exercise in enumerate(assignment.exercises, 1):
        cells += exercise_cells(assignment, student, exercise, number, solved=solved)
    for number, question in enumerate(assignment.written, len(assignment.exercises) + 1):
        answer = inspect.cleandoc(question.solution) if solved else ""
        cells.append(marked(markdown_cell(written_prompt(question, number)), question, "prompt"))
        cells.append(marked(markdown_cell(answer or PLACEHOLDER), question, "answer"))
    return stamped(cells, assignment, student)


def _check(assignment: Assignment, exercise: Exercise, seed: int) -> str:
    if isinstance(exercise, FunctionExercise):
        return f'check_name("{exercise.answer_name}")\n{visible_check(exercise)}'
    form = exercise.form(seed) if isinstance(exercise, DrillPart) else assignment.forms[exercise.id]
    return f'check_form("{exercise.answer_name}", "{form}")'


def exercise_cells(
    assignment: Assignment, student: Student, exercise: Exercise, number: int, *, solved: bool
) -> Iterator[Node]:
    """Yield the question, the answer and its check, and in a key the working."""
    seed = assignment.seed(student, exercise)
    asked = marked(markdown_cell(prompt(exercise, number, seed)), exercise, "prompt")
    if isinstance(exercise, DrillPart) and (png := exercise.picture(seed)):
        asked["attachments"] = {PICTURE: {"image/png": png}}
    yield asked
    code = exercise.solution_code(seed) if solved else exercise.stub()
    yield marked(code_cell(code), exercise, "answer")
    yield marked(code_cell(_check(assignment, exercise, seed)), exercise, "check")
    if solved and (working := exercise.explanation(seed)):
        yield marked(markdown_cell(working), exercise, "working")
