"""An assignment as a source notebook for nbgrader."""

import ast
import inspect
import textwrap
from collections.abc import Iterator

from clusterlab.exercises.catalogue import catalogue
from clusterlab.exercises.checker.definition import Exercise, FunctionExercise

from ...notebooks.cells import Node, code_cell, markdown_cell, notebook_of
from ..assignment import Assignment
from ..points import worth
from .handouts import IMPORTS, as_text, prompt, visible_check, written_prompt


def source_notebook(assignment: Assignment) -> Node:
    """Return the notebook. nbgrader gives everyone the same one, so all have the same data."""
    opening = (
        f"# {as_text(assignment.title)}\n\nThis is worth {worth(assignment.points)}. Run "
        "the next cell, then write each answer in place of its `raise NotImplementedError()`."
    )
    cells = [markdown_cell(opening), _graded(code_cell(IMPORTS), "imports")]
    for number, exercise in enumerate(assignment.exercises, 1):
        # Not the seed of `clusterlab grade`, since nbgrader's feedback shows the hidden tests.
        seed = assignment.shared_seed(exercise, "nbgrader")
        cells += _cells(exercise, number, seed, assignment.own_source)
    for number, question in enumerate(assignment.written, len(assignment.exercises) + 1):
        id, answer = question.id.replace(".", "-"), inspect.cleandoc(question.solution)
        cells.append(_graded(markdown_cell(written_prompt(question, number)), f"{id}-prompt"))
        cells.append(_graded(markdown_cell(answer), id, solution=True, points=question.points))
    return notebook_of(cells)


def _cells(exercise: Exercise, number: int, seed: int, source: str | None) -> Iterator[Node]:
    id = exercise.id
    yield _graded(markdown_cell(prompt(exercise, number, seed)), f"{id}-prompt")
    yield _graded(code_cell(_answer(exercise, seed)), f"{id}-answer", solution=True)
    if isinstance(exercise, FunctionExercise):
        yield _graded(code_cell(visible_check(exercise)), f"{id}-check")
    own = "" if catalogue().get(id) is exercise else f", source={source!r}"
    test = [
        "# Your answer is graded here, by a test that is hidden.",
        "### BEGIN HIDDEN TESTS",
        "from clusterlab.authoring import require",
        # nbgrader takes its own marks for delimiters wherever they are, so none may be quoted.
        f'require("{id}", {exercise.answer_name}, seed={seed}{own.replace("#", chr(92) + "x23")})',
        "### END HIDDEN TESTS",
    ]
    yield _graded(code_cell("\n".join(test)), id, points=exercise.points)


def _answer(exercise: Exercise, seed: int) -> str:
    code = exercise.solution_code(seed)
    if not isinstance(exercise, FunctionExercise):
        return f"# {exercise.answer_name} = ...\n### BEGIN SOLUTION\n{code}\n### END SOLUTION"
    function = ast.parse(code).body[-1]
    assert isinstance(function, ast.FunctionDef)
    start = function.body[0].end_lineno if ast.get_docstring(function) else function.lineno
    opening = exercise.stub().splitlines()[:-1]
    body = textwrap.indent(
        textwrap.dedent("\n".join(code.splitlines()[start:])), "    "
    ).splitlines()
    return "\n".join([*opening, "    ### BEGIN SOLUTION", *body, "    ### END SOLUTION"])


def _graded(cell: Node, id: str, *, solution: bool = False, points: float | None = None) -> Node:
    cell["metadata"]["nbgrader"] = {
        "schema_version": 3,
        "grade_id": id,
        "grade": points is not None,
        "solution": solution,
        "locked": not solution,
        "task": False,
        **({} if points is None else {"points": points}),
    }
    return cell
