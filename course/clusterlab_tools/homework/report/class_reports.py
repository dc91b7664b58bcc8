"""For the instructor: the sheet of marks, the report on the class, and the answers to mark."""

import inspect
import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from html import escape
from itertools import product
from pathlib import Path
from urllib.parse import quote

from clusterlab._display import listing, plural
from clusterlab.data.saving import csv_bytes
from clusterlab.exercises.checker.definition import Exercise
from clusterlab.exercises.checker.ideas import Advice
from clusterlab.exercises.checker.written import WrittenQuestion

from ...student.terminal import as_typed
from ..assignment import Assignment
from ..points import amount, worth
from ..run.marking import Marks
from .adjustments import ACCEPT, FILE
from .html_pages import STATUSES, bullets, page
from .likeness import matches
from .results import TOTAL, Result

WRITTEN = "written"  # the folder of the pages of answers
NEEDS_DECISION = "Needs a decision."


def grades(assignment: Assignment, results: Sequence[Result]) -> bytes:
    """Return grades.csv. A written answer that is not marked yet has an empty cell."""
    ids = [question.id for question in assignment.questions]
    contacts = [f"student {title}" if title in ids else title for title in ("id", "email")]
    rows: list[list[str | float]] = [["student", *ids, "total", "notes", *contacts]]
    for result in results:
        notes = [*result.decisions, NEEDS_DECISION] if result.decisions else []
        notes += result.notes
        notes += [f"Adjusted: {id}." for id in sorted(result.adjusted - result.writings.keys())]
        # A French spreadsheet splits at semicolons, and would take what follows for a formula.
        texts = (result.student.name, " ".join(notes), result.student.id, result.student.email)
        name, *rest = (re.sub(r";(?=\s*[=+@-])", ",", " ".join(text.split())) for text in texts)
        rows.append([name, *(result.points.get(id, "") for id in ids), result.total, *rest])
    return csv_bytes(rows)


def differ_from(other: str, count: int) -> str:
    """Return the heading of a list of marks that differ from `other`."""
    return f"{plural(count, 'mark')} {'differs' if count == 1 else 'differ'} from {other}"


def report(
    assignment: Assignment, results: Sequence[Result], changes: Mapping[str, Sequence[str]]
) -> bytes:
    """Return the page on the whole class. It opens with the decisions and the changes."""
    graded = [result for result in results if result.work and not result.work.file.trouble]
    totals = [result.total for result in graded]
    summary = f"{plural(len(graded), 'notebook')} graded, of {plural(len(results), 'student')}."
    if totals:
        summary += (
            f" Out of {amount(assignment.points)}: mean {statistics.mean(totals):.1f}, "
            f"median {amount(statistics.median(totals))}, lowest {amount(min(totals))}, "
            f"highest {amount(max(totals))}."
        )
    if missing := [result.student.name for result in results if result.work is None]:
        summary += f" Missing: {escape(listing(missing))}."
    noted = [_student_row(result, bullets(result.notes)) for result in results if result.notes]
    return page(
        f"{assignment.title}: the class",
        _decisions(assignment, results),
        *(
            f"<h2>{escape(differ_from(other, len(lines)))}</h2>{bullets(lines)}"
            for other, lines in changes.items()
            if lines
        ),
        f"<h2>Marks</h2><p>{summary}</p>",
        _totals(results),
        _batches(results),
        _missing_modules(results),
        _exercises(assignment, [result.marks for result in graded]),
        _ideas(assignment, graded),
        _alike(assignment, graded),
        f"<h2>Other notes</h2><table>{''.join(noted)}</table>" if noted else "",
    )


def _totals(results: Sequence[Result]) -> str:
    def total(result: Result) -> str:
        if result.work is None and not result.adjusted:
            return "missing"
        return amount(result.total) + (" (held)" if result.is_held else "")

    rows = "".join(_student_row(result, total(result)) for result in results)
    title = "<summary>Each student's total and feedback</summary>"
    return f"<details>{title}<table>{rows}</table></details>"


def _batches(results: Sequence[Result]) -> str:
    """Say which batch each result is from, unless they are all from the last one."""
    if not any(result.is_earlier for result in results):
        return ""
    names = defaultdict(list)
    for result in sorted(results, key=lambda result: result.is_earlier):
        if result.batch:
            names[result.batch].append(result.student.name)
    rows = (
        f"<tr><td>{escape(batch)}</td><td>{escape('; '.join(own))}</td></tr>"
        for batch, own in names.items()
    )
    return f"<h2>Which batch each result is from</h2><table>{''.join(rows)}</table>"


def _student_row(result: Result, content: str) -> str:
    return (
        f'<tr><td><a href="feedback/{quote(result.student.stem)}.html">'
        f"{escape(result.student.name)}</a></td><td>{content}</td></tr>"
    )


def _decisions(assignment: Assignment, results: Sequence[Result]) -> str:
    rows = [
        _student_row(
            result,
            bullets([doubt.text for doubt in result.doubts])
            + f"<small>The total is {amount(result.total)} of {amount(assignment.points)}. "
            + (
                "It is not uploaded until you decide."
                if result.is_held
                else "It is uploaded as it is."
            )
            + "</small>",
        )
        for result in sorted(results, key=lambda result: not result.is_held)
        if result.doubts
    ]
    waiting = Counter(id for result in results for id in result.unmarked)
    pages = [
        f'<li><a href="{WRITTEN}/{quote(question.id)}.html">{escape(question.title)}</a>: '
        f"{plural(waiting[question.id], 'answer')} to mark</li>"
        for question in assignment.written
        if waiting[question.id]
    ]
    if not (rows or pages):
        return "<p>Nothing needs a decision.</p>"
    how = (
        f"<p>To decide, run <code>clusterlab mark {escape(as_typed(Path(assignment.title)))}</code>"
        f". Or fill in or add the student's row in {FILE}, with <code>{TOTAL}</code> as its "
        "exercise. As its points, write "
        f"<code>{ACCEPT}</code> to accept the total, or write another total. Then grade again.</p>"
    )
    text = "<h2>Needs a decision</h2>"
    if pages:
        text += f"<ul>{''.join(pages)}</ul>"
    if rows:
        text += f"{how}<table>{''.join(rows)}</table>"
    return text


def _missing_modules(results: Sequence[Result]) -> str:
    counts = Counter(name for result in results for name in result.marks.missing_modules)
    if not counts:
        return ""
    lines = [f"{name}: {plural(count, 'student')}" for name, count in counts.most_common(30)]
    return (
        "<h2>Modules that this machine lacks</h2><p>Students import these. If an answer needs one, "
        f"and you trust it, install it and grade again.</p>{bullets(lines)}"
    )


def _exercises(assignment: Assignment, graded: list[Marks]) -> str:
    if not assignment.exercises:
        return ""
    key = "".join(
        f'<span class="key" style="background: {colour}"></span>{status}'
        for status, colour in STATUSES.items()
    )
    order = sorted(
        assignment.exercises, key=lambda e: sum(m.answers[e.id].status == "right" for m in graded)
    )
    return (
        f"<h2>Exercises, the most missed first</h2><p><small>{key}</small></p>"
        "<table><tr><th>Exercise</th><th>Right</th><th>Commonest mistakes</th></tr>"
        f"{''.join(_exercise_row(exercise, graded) for exercise in order)}</table>"
    )


def _exercise_row(exercise: Exercise, graded: list[Marks]) -> str:
    marks = [each.answers[exercise.id] for each in graded]
    counts = Counter(mark.status for mark in marks)
    bar = "".join(
        f'<span title="{counts[status]} {status}" '
        f'style="flex: {counts[status]}; background: {colour}"></span>'
        for status, colour in STATUSES.items()
    )
    mistakes = Counter(_mistake(m.message) for m in marks if m.status in ("wrong", "crashed"))
    lines = [f"{count} × {text}" for text, count in mistakes.most_common(3)]
    if counts["not attempted"]:
        lines.append(f"{counts['not attempted']} × Not attempted.")
    return (
        f"<tr><td>{escape(exercise.title)}<br><small>{escape(exercise.id)}</small></td>"
        f'<td>{counts["right"]} of {len(marks)}<div class="bar">{bar}</div></td>'
        f"<td>{bullets(lines)}</td></tr>"
    )


def _ideas(assignment: Assignment, results: Sequence[Result]) -> str:
    """List who has made a named mistake about each idea, in one exercise or in several."""
    students: dict[str, dict[str, None]] = defaultdict(dict)
    places: dict[str, dict[str, None]] = defaultdict(dict)
    for result, exercise in product(results, assignment.exercises):
        mark = result.marks.answers[exercise.id]
        named = (advice for advice in exercise.mistakes if advice in mark.message)
        advice = max(named, key=len, default="")
        idea = mark.idea or (advice.idea if isinstance(advice, Advice) else advice)
        if mark.status != "right" and idea:
            students[idea][result.student.name] = places[idea][exercise.title] = None
    rows = [
        f"<tr><td>{escape(idea)}<br><small>{escape('; '.join(places[idea]))}</small></td>"
        f"<td><b>{plural(len(names), 'student')}:</b> {escape('; '.join(names))}</td></tr>"
        for idea, names in sorted(students.items(), key=lambda item: -len(item[1]))
    ]
    return f"<h2>Ideas to go over again</h2><table>{''.join(rows)}</table>" if rows else ""


def _alike(assignment: Assignment, results: Sequence[Result]) -> str:
    rows = [
        f"<tr><td>{escape(match.question)}<br><small>{match.kind}</small></td>"
        f"<td>{escape('; '.join(match.students))}</td></tr>"
        for match in matches(assignment, results)
    ]
    if not rows:
        return ""
    return (
        "<h2>Answers that are alike</h2><p>This list changes no mark, and proves nothing: two "
        "students can make the same mistake. Functions are compared without their comments and "
        f"their own names. Short right answers are left out.</p><table>{''.join(rows)}</table>"
    )


def _mistake(message: str) -> str:
    """Return what is common to the messages for one mistake."""
    sentence = message.partition("\n")[0].partition("The smallest input")[0]
    return (
        re.sub(r"(raised \w+):.*", r"\1.", sentence).strip() or "A wrong result, of no known kind."
    )


def answers_page(question: WrittenQuestion, results: Sequence[Result]) -> bytes:
    """Return every answer to one question, as the students typed them."""
    model = escape(inspect.cleandoc(question.solution))
    parts = [
        f"<pre>{escape(inspect.cleandoc(question.prompt))}</pre>",
        f"<details><summary>A model answer</summary><pre>{model}</pre></details>" if model else "",
        "<p>To mark, with the mathematics typeset, run <code>clusterlab mark</code>. "
        f"Or fill in or add each student's row in {FILE}: their name, "
        f"<code>{escape(question.id)}</code>, the points from 0 to {amount(question.points)},  "
        "and any comment. Then grade again.</p>",
    ]
    blank = []
    for result in (result for result in results if result.work):
        versions = result.writings[question.id]
        if not (versions or question.id in result.unmarked or question.id in result.adjusted):
            blank.append(result.student.name)
            continue
        points = result.points.get(question.id)
        state = "not marked yet" if points is None else worth(points)
        colour = STATUSES["wrong" if points is None else "right"]
        name = escape(result.student.name)
        parts.append(f'<section style="border-color: {colour}"><h3>{name}: {state}</h3>')
        if not versions and result.work:
            places = escape(listing([result.work.file.path, *result.unread]))
            parts.append(
                f"<p>No answer is under the question. It may be elsewhere in {places}.</p>"
            )
        for writing in versions:
            path = escape(writing.path)
            if len(versions) > 1:
                parts.append(f"<p><small>In {path}:</small></p>")
            for cell in writing.cells:
                if cell.kind == "code":
                    parts.append("<p><small>Code, without output:</small></p>")
                parts.append(f"<pre>{escape(cell.source)}</pre>")
                if cell.has_picture:
                    parts.append(f"<p>This has a picture. To see it, open {path}.</p>")
        parts.append("</section>")
    if blank:
        parts.append(f"<h2>Not attempted, so 0 points</h2>{bullets(blank)}")
    return page(f"{question.title} ({worth(question.points)})", *filter(None, parts))
