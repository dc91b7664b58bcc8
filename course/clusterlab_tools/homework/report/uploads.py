"""The marks and the feedback, in the form that the roster's platform takes back."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from html import escape
from pathlib import PurePosixPath

from clusterlab._display import listing

from ...files.zipping import zipped
from ..assignment import FEEDBACK, HANDOUTS, MARKS, UPLOAD, Assignment
from ..platforms import canvas, moodle
from ..platforms.canvas import Gradebook
from ..platforms.moodle import Worksheet
from ..points import amount
from ..students import Directory, words
from .feedback import feedback, feedback_as
from .platform_state import Platform
from .results import TOTAL, Result

_ELSEWHERE = "Their pages are in the folder feedback."


@dataclass
class Uploads:
    """The files by name, and what to tell the instructor about them."""

    files: dict[str, bytes] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Comment:
    """The paragraphs `typed` in Moodle, then `ours`. It `is_new` unless Moodle has just these."""

    typed: list[str]
    ours: list[str]
    is_new: bool

    @property
    def html(self) -> str:
        return "".join(map(_paragraph, self.typed + self.ours))


def uploads(platform: Platform, results: Sequence[Result]) -> Uploads:
    """Return the files. They leave out work that is missing, and marks that are in doubt."""
    listed = [result for result in results if result.student.listed]
    ready = {result.student.id: result for result in listed if result.is_ready}
    marks = {id: platform.scaled(result) for id, result in ready.items() if platform.maximum}
    for id, mark in marks.items():
        platform.remember(id, f"{mark:.2f}")
    found, export = Uploads(), platform.export
    if isinstance(export, Gradebook):
        _marks_for_canvas(platform, export, marks, found)
        pages = _pages_for_canvas(platform.assignment, ready, found)
    else:
        _marks_for_moodle(platform, export, ready, marks, found)
        if export.may_be_for_groups:
            pages = _pages_for_groups(platform.assignment, listed, found)
        else:
            folders = export.folders()
            pages = {
                f"{folders[id]}/feedback.html": feedback(platform.assignment, result)
                for id, result in ready.items()
            }
    if pages:
        found.files[FEEDBACK] = zipped(pages)
    return found


def _marks_for_moodle(
    platform: Platform,
    worksheet: Worksheet,
    ready: dict[str, Result],
    marks: dict[str, float],
    found: Uploads,
) -> None:
    if worksheet.maximum is None:
        found.remarks.append(
            f"There is no {MARKS}, because the worksheet has no maximum grade. In the assignment's "
            "settings, choose the grade type Point. Then give the new worksheet with --roster."
        )
        return
    comments = {id: _comment(platform, worksheet, result) for id, result in ready.items()}
    if worksheet.takes_comments and any(comment.is_new for comment in comments.values()):
        typed = [id for id, comment in comments.items() if comment.typed]
        spared = {id for id in typed if not comments[id].is_new and platform.has(ready[id])}
        found.files[MARKS] = worksheet.filled(
            {id: mark for id, mark in marks.items() if id not in spared},
            {id: comment.html for id, comment in comments.items()},
        )
        if rewritten := [ready[id].student.name for id in typed if id not in spared]:
            found.remarks.append(
                f"You have typed a comment in Moodle for {listing(rewritten)}. {MARKS} keeps its "
                "words, but not its links, pictures or formatting, which the worksheet lacks. To "
                f"keep those, delete the last column of {MARKS}. Your comments here then go only "
                "into the feedback pages."
            )
    else:
        found.files[MARKS] = worksheet.filled(marks, None)
    again = "download the worksheet again, and give it with --roster"
    if (platform.assignment.folder / UPLOAD / HANDOUTS).exists() and not worksheet.has_dated_grades:
        found.remarks.append(
            f"If you have uploaded {HANDOUTS}, this worksheet is older than that, and Moodle will "
            f"skip every mark. So {again}."
        )
    else:
        saved = datetime.fromtimestamp(worksheet.saved).strftime("%Y-%m-%d at %H:%M")
        found.remarks.append(
            f"Upload {MARKS} before {FEEDBACK}. Moodle skips a student whose grade or feedback has "
            f"changed since you saved the worksheet, on {saved}. If any has, {again}."
        )


def _comment(platform: Platform, worksheet: Worksheet, result: Result) -> _Comment:
    id, questions = result.student.id, platform.assignment.questions
    titles = {question.id: f"{question.title}: " for question in questions} | {TOTAL: ""}
    ours = [
        " ".join((title + result.comments[key]).split())
        for key, title in titles.items()
        if key in result.comments
    ]
    for line in ours:
        platform.remember(id, _paragraph(line))
    earlier, present = platform.written.get(id, ()), worksheet.comment(platform.rows[id])
    typed = [line for line in present if _paragraph(line) not in earlier]
    return _Comment(typed, ours, is_new=ours != [line for line in present if line not in typed])


def _paragraph(text: str) -> str:
    return f"<p>{escape(text, quote=False)}</p>"


def _pages_for_groups(
    assignment: Assignment, results: Sequence[Result], found: Uploads
) -> dict[str, bytes]:
    """Every member reads a group's folder, and only the download knows that folder's number."""
    groups, pages, absent = defaultdict(list), {}, []
    for result in results:
        groups[result.student.group].append(result)
    for group, members in groups.items():
        folders = {_folder_of_group(member) for member in members}
        texts = {feedback(assignment, member, group) for member in members}
        if len(folders) == len(texts) == 1 and all(folders) and all(m.is_ready for m in members):
            pages[f"{folders.pop()}/feedback.html"] = texts.pop()
        else:
            absent += [member.student.name for member in members if member.is_ready]
    if absent:
        found.remarks.append(
            f"{FEEDBACK} lacks {listing(absent)}. Moodle gives one page to a whole group, so the "
            "members must all have the same feedback, for a file from the group's own folder. "
            f"{_ELSEWHERE}"
        )
    return pages


def _folder_of_group(result: Result) -> str:
    """Return the folder in which a student's own group handed in the graded file, or ""."""
    parcel, group = result.work.file.parcel if result.work else None, result.student.group
    if not (parcel and group and parcel.platform == moodle.NAME and parcel.senders[0].ids):
        return ""
    name = parcel.senders[0].name
    # Moodle drops apostrophes and slashes from the name, which joins the words around them.
    if "".join(words(name)) != "".join(words(group)) and not name.startswith(f"{group}-"):
        return ""
    plain = re.sub(r"[^\w .'-]", " ", name)[:60].strip(" .") or "group"
    return f"{plain}_{parcel.box.rpartition('_')[2]}_assignsubmission_file_"


def _marks_for_canvas(
    platform: Platform, gradebook: Gradebook, marks: dict[str, float], found: Uploads
) -> None:
    assignment, column = platform.assignment, platform.column
    found.files[MARKS] = gradebook.filled(marks, column, assignment.title, assignment.points)
    found.remarks.append(
        f"The gradebook has no column called {assignment.title}, so {MARKS} has a new one. To fill "
        "a column that exists, name it with --column."
        if column is None
        else f"{MARKS} fills the column {gradebook.header[column]}. If you have typed a grade "
        "there since this export, export it again, and give it with --roster."
    )
    if column is not None and not gradebook.points[column]:
        found.remarks.append(
            "The gradebook does not give that column's Points Possible, so the marks are out of "
            f"{amount(assignment.points)}. To scale them, give the file exactly as Canvas wrote it."
        )


def _pages_for_canvas(
    assignment: Assignment, ready: dict[str, Result], found: Uploads
) -> dict[str, bytes]:
    pages, groups = {}, []
    for id, result in ready.items():
        parcel = result.work.file.parcel if result.work else None
        if parcel and parcel.platform == canvas.NAME and parcel.senders[0].ids == (id,):
            (sender,) = parcel.senders
            if canvas.is_group(sender) and not Directory([result.student]).named(sender.name):
                groups.append(sender.name)  # every member would read this one's page
                continue
            # Canvas shows a comment under the name of the student's own upload, so it must be of
            # the same kind.
            suffix = PurePosixPath(parcel.inner.partition("/")[0]).suffix.lower()
            pages[canvas.comment_name(parcel, suffix)] = feedback_as(suffix, assignment, result)
    if groups:
        found.remarks.append(
            f"Groups handed in: {listing(groups)}. Canvas names only one member of each, so give "
            "the other members their marks in adjustments.csv."
        )
    if any(r.work and canvas.is_anonymous(r.work.file.path) for r in ready.values()):
        found.remarks.append(
            "These files have anonymous names, so only each notebook says whose it is, and no "
            "feedback can be addressed. Canvas also refuses imported marks while it hides the "
            "names. Post the assignment's grades, download the submissions again, and grade those."
        )
    elif absent := len(ready) - len(pages):
        found.remarks.append(
            f"{FEEDBACK} lacks {absent} of the students, because Canvas attaches a comment only to "
            f"a file that the student has uploaded alone. {_ELSEWHERE}"
        )
    return pages
