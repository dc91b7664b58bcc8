"""The sheet of marks, each student's feedback, and the report on the class."""

import re
from collections import Counter
from collections.abc import Sequence
from html import escape
from urllib.parse import quote

from ..._display import plural
from ...data.saving import csv_bytes
from ...exercises.definition import Exercise
from ..assigning.assignment import Assignment
from .marking import Marks
from .owners import Entry

Sheet = Sequence[tuple[Entry, Marks]]
STATUSES = {"right": "#009e73", "wrong": "#e68a00", "crashed": "#d5402b", "not attempted": "#999"}
MOST_CELL_NOTES = 4

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark; }}
body {{ max-width: 900px; margin: 24px auto; padding: 0 14px; }}
body {{ font: 15px/1.5 system-ui, sans-serif; }}
h1, p, li, td, pre {{ overflow-wrap: anywhere; }}
h1 {{ font-size: 22px; }} h2 {{ font-size: 17px; margin-top: 28px; }}
h3 {{ font-size: 15px; margin: 0; }}
section {{ margin: 12px 0; padding: 4px 12px; border-left: 4px solid; }}
section p {{ margin: 2px 0; }}
pre {{ margin: 6px 0; padding: 6px 8px; background: #8882; white-space: pre-wrap; }}
table {{ width: 100%; border-collapse: collapse; }}
th, td {{ padding: 6px 10px 6px 0; border-bottom: 1px solid #8884; }}
th, td {{ text-align: left; vertical-align: top; }}
td:first-child {{ width: 26%; }} td ul {{ margin: 0; padding: 0; list-style: none; }}
small {{ opacity: 0.75; }}
.bar {{ display: flex; width: 150px; height: 12px; margin-top: 5px; }}
.key {{ display: inline-block; width: 10px; height: 10px; margin: 0 4px 0 10px; }}
</style>
<h1>{title}</h1>
{body}
</html>
"""


def _page(title: str, *parts: str) -> bytes:
    return _PAGE.format(title=escape(title), body="\n".join(parts)).encode(errors="replace")


def _list(items: Sequence[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(item)}</li>' for item in items)}</ul>" if items else ""


def _total(assignment: Assignment, marks: Marks) -> int:
    return sum(map(marks.points, assignment.exercises))


def notes(entry: Entry, marks: Marks) -> list[str]:
    """Return all that the instructor should know of one student."""
    cells = marks.notes[:MOST_CELL_NOTES]
    if more := len(marks.notes) - len(cells):
        cells.append(f"{plural(more, 'more cell')} failed.")
    return [*entry.notes, *filter(None, (mark.note for mark in marks.answers.values())), *cells]


def grades(assignment: Assignment, sheet: Sheet) -> bytes:
    """Return grades.csv."""
    rows: list[list[str | float]] = [
        ["student", *(exercise.id for exercise in assignment.exercises), "total", "notes"]
    ]
    for entry, marks in sheet:
        points = [*map(marks.points, assignment.exercises), _total(assignment, marks)]
        # A French spreadsheet splits at semicolons, and would take what follows for a formula.
        remarks = re.sub(r";(?=\s*[=+@-])", ",", " ".join(notes(entry, marks)))
        rows.append([entry.student.name, *points, " ".join(remarks.split())])
    return csv_bytes(rows)


def feedback(assignment: Assignment, entry: Entry, marks: Marks) -> bytes:
    """Return a student's page. It names no other student, and gives away no value."""
    parts = [f"<p><b>{_total(assignment, marks)} of {plural(assignment.points, 'point')}.</b></p>"]
    if entry.submission is None:
        parts.append("<p>No notebook was received.</p>")
    elif entry.submission.trouble:
        parts.append(f"<p>Your file {escape(entry.submission.trouble)}, so it was not run.</p>")
    for number, exercise in enumerate(assignment.exercises, 1):
        if mark := marks.answers.get(exercise.id):
            sentence, _, details = mark.message.partition("\n")
            parts.append(
                f'<section style="border-color: {STATUSES[mark.status]}"><h3>{number}. '
                f"{escape(exercise.title)}: {marks.points(exercise)} of {exercise.points}</h3>"
                f"<p><b>{mark.status.capitalize()}.</b> {escape(sentence)}</p>"
                f"{details and f'<pre>{escape(details)}</pre>'}</section>"
            )
    if marks.notes:
        parts.append(f"<h2>Cells that did not run to their end</h2>{_list(marks.notes[:30])}")
    return _page(f"{assignment.title}: {entry.student.name}", *parts)


def report(assignment: Assignment, sheet: Sheet) -> bytes:
    """Return the page on the whole class, with the most missed exercise first."""
    graded = [marks for _, marks in sheet if marks.answers]
    totals = sorted(_total(assignment, marks) for marks in graded)
    summary = f"{plural(len(graded), 'notebook')} graded, of {plural(len(sheet), 'student')}."
    if totals:
        median = (totals[len(totals) // 2] + totals[(len(totals) - 1) // 2]) / 2
        summary += (
            f" Out of {assignment.points}: mean {sum(totals) / len(totals):.1f}, "
            f"median {median:g}, lowest {totals[0]}, highest {totals[-1]}."
        )
    key = "".join(
        f'<span class="key" style="background: {colour}"></span>{status}'
        for status, colour in STATUSES.items()
    )
    order = sorted(
        assignment.exercises, key=lambda e: sum(m.answers[e.id].status == "right" for m in graded)
    )
    flagged = [
        f'<tr><td><a href="feedback/{quote(entry.student.stem)}.html">{escape(entry.student.name)}'
        f"</a></td><td>{_list(found)}</td></tr>"
        for entry, marks in sheet
        if (found := notes(entry, marks))
    ]
    return _page(
        f"{assignment.title}: the class",
        f"<p>{summary}</p><h2>Exercises, the most missed first</h2><p><small>{key}</small></p>",
        "<table><tr><th>Exercise</th><th>Right</th><th>Commonest mistakes</th></tr>",
        *(_exercise_row(exercise, graded) for exercise in order),
        "</table>",
        f"<h2>To look at</h2><table>{''.join(flagged)}</table>" if flagged else "",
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
        f"<td>{_list(lines)}</td></tr>"
    )


def _mistake(message: str) -> str:
    """Return what is common to the messages for one mistake."""
    sentence = message.partition("\n")[0].partition("The smallest input")[0]
    return (
        re.sub(r"(raised \w+):.*", r"\1.", sentence).strip() or "A wrong result, of no known kind."
    )
