"""The marks and the feedback, in the form that the roster's platform takes back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from ...files.zipping import zipped
from ..assignment import Assignment
from ..platforms import canvas
from ..platforms.canvas import Gradebook
from ..platforms.moodle import Worksheet
from .feedback import feedback, feedback_as
from .results import TOTAL, Result

MARKS, FEEDBACK = "marks.csv", "feedback.zip"


@dataclass
class Uploads:
    """The files by name, and what to tell the instructor about them."""

    files: dict[str, bytes] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)


def uploads(
    assignment: Assignment,
    export: Worksheet | Gradebook,
    results: Sequence[Result],
    column: int | None,
) -> Uploads:
    """Return the files. They leave out work that is missing, and marks that are in doubt."""
    ready = {r.student.id: r for r in results if r.is_ready and r.student.listed}
    shares = {id: result.total / (assignment.points or 1) for id, result in ready.items()}
    if isinstance(export, Worksheet):
        return _for_moodle(assignment, export, ready, shares)
    return _for_canvas(assignment, export, ready, shares, column)


def _for_moodle(
    assignment: Assignment, worksheet: Worksheet, ready: dict[str, Result], shares: dict[str, float]
) -> Uploads:
    folders = worksheet.folders()
    pages = {f"{folders[id]}/feedback.html": feedback(assignment, r) for id, r in ready.items()}
    found = Uploads({FEEDBACK: zipped(pages)})
    if worksheet.maximum is None:
        found.remarks.append(
            f"There is no {MARKS}, because the worksheet has no maximum grade. In the assignment's "
            "settings, choose the grade type Point. Then give the new worksheet with --roster."
        )
        return found
    titles = {question.id: f"{question.title}: " for question in assignment.questions} | {TOTAL: ""}
    comments = {
        id: [
            title + result.comments[key].replace("\n", " ")
            for key, title in titles.items()
            if key in result.comments
        ]
        for id, result in ready.items()
    }
    found.files[MARKS] = worksheet.filled(shares, comments)
    return found


def _for_canvas(
    assignment: Assignment,
    gradebook: Gradebook,
    ready: dict[str, Result],
    shares: dict[str, float],
    column: int | None,
) -> Uploads:
    pages = {}
    for id, result in ready.items():
        parcel = result.work.file.parcel if result.work else None
        if parcel and parcel.platform == canvas.NAME and parcel.senders[0].ids == (id,):
            # Canvas shows a comment under the name of the student's own upload, so it must be of
            # the same kind.
            suffix = PurePosixPath(parcel.inner.partition("/")[0]).suffix.lower()
            pages[canvas.comment_name(parcel, suffix)] = feedback_as(suffix, assignment, result)
    marks = gradebook.filled(shares, column, assignment.title, assignment.points)
    found = Uploads({MARKS: marks, FEEDBACK: zipped(pages)})
    found.remarks.append(
        f"The gradebook has no column called {assignment.title}, so {MARKS} has a new one. To fill "
        "a column that exists, name it with --column."
        if column is None
        else f"{MARKS} fills the column {gradebook.header[column]}."
    )
    if absent := len(ready) - len(pages):
        found.remarks.append(
            f"{FEEDBACK} lacks {absent} of the students, because Canvas attaches a comment only to "
            "a file that the student has uploaded. Their pages are in the folder feedback."
        )
    return found
