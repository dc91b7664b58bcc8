"""What a student is told. It names no other student, and gives away no value."""

import re
from html import escape, unescape

from clusterlab.exercises.checker.definition import Exercise
from clusterlab.exercises.checker.written import WrittenQuestion

from ...files.zipping import zipped
from ...notebooks.cells import markdown_cell, notebook_of, stored
from ..assignment import Assignment
from ..points import amount, worth
from .html_pages import STATUSES, bullets, page
from .results import TOTAL, Result


def _parts(assignment: Assignment, result: Result) -> list[str]:
    so_far = ", so far" if result.unmarked else ""
    parts = [f"<p><b>{amount(result.total)} of {worth(assignment.points)}{so_far}.</b></p>"]
    if result.given_total is not None:
        parts.append("<p>Your instructor has set this total.</p>")
    if result.penalty:
        earned = amount(result.total + result.penalty)
        parts.append(
            f"<p>You earned {earned}. Your instructor took off {amount(result.penalty)}.</p>"
        )
    parts.append(_comment(result, TOTAL))
    if result.work is None:
        parts.append("<p>No notebook was received.</p>")
    elif result.work.file.trouble:
        file = result.work.file
        parts.append(
            f"<p>Your file {escape(f'{file.own_name} {file.trouble}')}, so it was not run.</p>"
        )
    else:
        parts.append(f"<p>The file that was graded is {escape(result.work.file.own_name)}.</p>")
    parts += [_section(q, number, result) for number, q in enumerate(assignment.questions, 1)]
    if result.marks.notes:
        parts.append(f"<h2>Cells that had an error</h2>{bullets(result.marks.notes[:30])}")
    return list(filter(None, parts))


def _comment(result: Result, id: str) -> str:
    lines = "<br>".join(map(escape, result.comments.get(id, "").splitlines()))
    return f"<p><b>Your instructor writes:</b> {lines}</p>" if lines else ""


def _section(question: Exercise | WrittenQuestion, number: int, result: Result) -> str:
    id, mark = question.id, result.marks.answers.get(question.id)
    points = result.points.get(id)
    if not (
        mark
        or id in result.adjusted | result.comments.keys()
        or (isinstance(question, WrittenQuestion) and result.work)
    ):
        return ""
    body, status = "", "not attempted"
    if id in result.adjusted:
        status = "right" if points == question.points else "wrong"
        body = "<p>Your instructor gave this mark.</p>"
    elif isinstance(question, WrittenQuestion):
        body = (
            "<p>This has no mark of its own yet.</p>"
            if points is None
            else "<p>No answer was written.</p>"
        )
    if mark:
        sentence, _, details = mark.message.partition("\n")
        verdict = "The automatic check said: " if body else ""
        status = status if body else mark.status
        body += (
            f"<p>{verdict}<b>{mark.status.capitalize()}.</b> {escape(sentence)}</p>"
            f"{details and f'<pre>{escape(details)}</pre>'}"
        )
    score = "" if points is None else f": {amount(points)} of {amount(question.points)}"
    return (
        f'<section style="border-color: {STATUSES[status]}"><h3>{number}. {escape(question.title)}'
        f"{score}</h3>{_comment(result, id)}{body}</section>"
    )


def feedback(assignment: Assignment, result: Result, reader: str = "") -> bytes:
    """Return a student's page. Its title names them, or another `reader`, such as their group."""
    return page(f"{assignment.title}: {reader or result.student.name}", *_parts(assignment, result))


def feedback_as(suffix: str, assignment: Assignment, result: Result) -> bytes:
    """Return the feedback as a file that opens under this ending, such as ".ipynb"."""
    html = "".join(_parts(assignment, result))
    if suffix == ".zip":
        return zipped({"feedback.html": feedback(assignment, result)})
    if suffix == ".ipynb":
        # On one line, all of it is one block of HTML, in which Markdown and $ have no meaning.
        html = re.sub(r"\r\n|[\r\n]", "&#10;", html).replace("$", "<span>&#36;</span>")
        return stored(notebook_of([markdown_cell(f"<div><h1>Feedback</h1>{html}</div>")]))
    if suffix == ".html":
        return feedback(assignment, result)
    text = unescape(re.sub(r"<[^>]*>", "", re.sub(r"</(p|h\d|li|pre|section)>", "\n", html)))
    return "".join(f"# {line}".rstrip() + "\n" for line in text.splitlines()).encode(
        errors="replace"
    )
