"""A student's result: the best of their files, and what the instructor has to know of it."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from clusterlab._display import listing, plural

from ..assignment import Assignment
from ..identify.entries import Doubt, Entry, Work
from ..identify.submissions import Submission
from ..identify.written_answers import Writing, answer_texts, answered, has_loose_text, writings
from ..platforms.blackboard import RECEIPT
from ..points import amount
from ..run.batch import Job
from ..run.marking import Marks
from ..students import Student

TOTAL = "total"  # in the place of a question's id, for the whole work
MOST_WORKS = 10  # files that are run for one student
MOST_CELL_NOTES = 4


@dataclass(eq=False)
class Result:
    """`points` lacks a written question until it is marked. `comments` are the instructor's.

    `unread` names the files that were handed in too, and in which no answer was found. `answers`
    has the text of each exercise's answer. `key` is the student's in the record. The result came
    from `batch`, which `is_earlier` than the last one or not. Of the ids that are `adjusted`, those
    `from_rows` are decided in adjustments.csv, and the `outdated` were marked for another answer.
    In a project, `table` is the stem of the handout whose table they worked on, if that is known.
    """

    student: Student
    work: Work | None = None
    marks: Marks = field(default_factory=Marks)
    points: dict[str, float] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)
    writings: dict[str, list[Writing]] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unmarked: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    comments: dict[str, str] = field(default_factory=dict)
    adjusted: set[str] = field(default_factory=set)
    from_rows: set[str] = field(default_factory=set)
    outdated: set[str] = field(default_factory=set)
    given_total: float | None = None
    penalty: float = 0
    key: str = ""
    table: str = ""
    batch: str = ""
    is_earlier: bool = False
    is_unseen: bool = False  # it was graded before the record began, so its answers are not known

    @property
    def total(self) -> float:
        earned = sum(self.points.values()) if self.given_total is None else self.given_total
        return round(earned - self.penalty, 6)

    def digest(self, id: str) -> str:
        """Return what changes whenever the answer to `id` does, or for any other id the whole work.

        It is empty if no answer has been seen.
        """
        if self.work is None or self.is_unseen:
            return ""
        if id in self.answers:  # a helper elsewhere may have changed, and then the verdict shows it
            mark = self.marks.answers.get(id)
            content: object = [self.answers[id].split(), mark and mark.status]
        elif id in self.writings:
            content = sorted(map(_content, self.writings[id])) or self.unread
        else:
            content = list(map(self.digest, [*self.answers, *self.writings]))
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16]

    def mention(self, doubt: Doubt) -> str:
        """Return how a decision names a doubt. One about an answer is new if the answer is."""
        if doubt.about in (*self.answers, *self.writings, TOTAL):
            return f"{doubt.text} {self.digest(doubt.about)}"
        return doubt.text

    @property
    def decisions(self) -> list[str]:
        """What the instructor has still to decide."""
        waiting = [f"Not marked yet: {listing(self.unmarked, 20)}."] if self.unmarked else []
        return [*(doubt.text for doubt in self.doubts), *waiting]

    @property
    def is_held(self) -> bool:
        """Whether the mark may be wrong, so that it must not be uploaded yet."""
        return bool(self.unmarked) or any(doubt.holds for doubt in self.doubts)

    @property
    def is_ready(self) -> bool:
        """Whether there is a mark to upload."""
        return not self.is_held and bool(self.work or self.adjusted)


def _content(writing: Writing) -> str:
    """Return what a marker sees. An output counts by its kind, since each run draws it anew."""
    extras = [
        (list(each["attachments"].values()), [kind for kind, _ in each["outputs"]])
        for each in writing.extras
    ]
    return json.dumps([[cell.source.split() for cell in writing.cells], extras])


def _candidates(assignment: Assignment, entry: Entry) -> list[Work]:
    """Return the files worth running, the likeliest first. Failing that, return any notebook."""
    counts = {work: answered(assignment, work.file) for work in entry.works}
    works = [work for work in entry.works if counts[work]]
    others = [work for work in entry.works if work.file.kind == "notebook"]
    return sorted(works or others, key=lambda work: _rank(work, counts[work]), reverse=True)


def _rank(work: Work, count: int) -> tuple[object, ...]:
    """Among equal totals, prefer work that raises no doubt, then the fullest, then the latest."""
    file = work.file
    return (
        (not file.trouble, not work.doubts, not _is_late(work), count, bool(file.stamp)),
        (file.kind == "notebook", file.parcel.attempt if file.parcel else "", file.time, file.path),
    )


def _is_late(work: Work) -> bool:
    return bool(work.file.parcel and work.file.parcel.late)


def _to_run(assignment: Assignment, entry: Entry) -> list[Work]:
    works = _candidates(assignment, entry)
    return works[: MOST_WORKS if works and answered(assignment, works[0].file) else 1]


def jobs_of(assignment: Assignment, entry: Entry) -> Iterator[Job]:
    """Yield what must be run for one student."""
    for work in _to_run(assignment, entry):
        if not work.file.trouble:
            yield work.file, work.data
            if work.lender:
                yield work.file, work.lender


def result_of(assignment: Assignment, entry: Entry, found: Mapping[Job, Marks]) -> Result:
    """Choose the student's best file, and say what is doubtful."""

    def total(work: Work, data: Student | None) -> float:
        marks = found.get((work.file, data), Marks())
        return round(sum(map(marks.points, assignment.exercises)), 6)

    result = Result(entry.student, doubts=list(entry.doubts))
    result.points = {question.id: 0 for question in assignment.questions}
    works = _to_run(assignment, entry)
    if not works:
        result.notes = list(entry.notes)
        if paths := listing([work.file.path for work in entry.works]):
            result.doubts.insert(0, Doubt(f"Missing: no notebook, only {paths}."))
        else:
            result.notes.insert(0, "Missing.")
        return result
    result.work = work = max(works, key=lambda work: total(work, work.data))
    result.marks = marks = found.get((work.file, work.data), Marks())
    result.points |= {e.id: round(marks.points(e), 4) for e in assignment.exercises}
    if assignment.is_project and (owner := work.lender or work.data):
        result.table = owner.stem
    result.answers = answer_texts(assignment, work.file)
    others = [w.file for w in entry.works if w not in works and _has_content(w.file)]
    result.unread = [file.path for file in others if file.stamp.get("id") != assignment.id]
    if result.unread and not (answered(assignment, work.file) or work.file.trouble):
        text = f"Check: {work.file.path} holds no answer. Are they in {listing(result.unread)}?"
        result.doubts.append(Doubt(text))
    result.doubts[:0] = [*work.doubts, *_doubts(assignment, entry, work, marks)]
    if work.lender and total(work, work.lender) != total(work, work.data):
        other = amount(total(work, work.lender))
        result.doubts.append(Doubt(f"On the values in that handout, it would earn {other}."))
    if _is_late(work):
        prompt = [total(other, other.data) for other in works if not _is_late(other)]
        earlier = (
            f" Their best file that was on time earns {amount(max(prompt))}." if prompt else ""
        )
        result.doubts.append(Doubt(f"Late: {work.file.path}.{earlier}", holds=False))
    result.notes = [*entry.notes, *work.notes, *_others(entry, work, works), *_on_cells(marks)]
    _add_writings(assignment, result, [work, *works])
    return result


def _has_content(file: Submission) -> bool:
    if file.kind == "other":
        return file.size > 0 and not (file.parcel and file.parcel.inner == RECEIPT)
    return any(cell.source.strip() for cell in file.cells)


def _doubts(assignment: Assignment, entry: Entry, work: Work, marks: Marks) -> Iterator[Doubt]:
    """Yield the reasons why the total may be lower than the student deserves."""
    file, answers = work.file, marks.answers.values()
    perfect = all(mark.status == "right" for mark in answers) and not file.trouble
    if file.trouble:
        yield Doubt(f"Not run: {file.path} {file.trouble}.")
    elif not (answered(assignment, file) or file.stamp.get("id") == assignment.id):
        yield Doubt(f"Check: {file.path} holds no answer to this assignment.")
    for other in entry.works:
        if (
            other.file.trouble
            and other.file.kind == "notebook"
            and other is not work
            and not perfect
        ):
            yield Doubt(f"Not run: {other.file.path} {other.file.trouble}.")
    if (count := len(_candidates(assignment, entry))) > MOST_WORKS and not perfect:
        yield Doubt(f"Check: only {MOST_WORKS} of their {count} files were run.")
    if work.data is None and entry.student.listed and not perfect:
        yield Doubt("Check: they were given no handout, so only their functions are judged.")
    lost = any(m.status == "crashed" or m.message.startswith("Nothing is called") for m in answers)
    told = [*marks.notes, *(mark.note for mark in answers)]
    if lost and any("FileNotFoundError" in note for note in told):
        yield Doubt("Check: an answer is lost, and their code looks for a file that is not there.")
    if lost and marks.missing_modules:
        modules = listing(marks.missing_modules)
        yield Doubt(
            f"Check: an answer is lost, and this machine lacks {modules}, which they import."
        )
    for id, mark in marks.answers.items():
        if mark.doubt:
            yield Doubt(mark.doubt, about=id)


def _others(entry: Entry, chosen: Work, run: list[Work]) -> list[str]:
    others = [
        work.file.path
        for work in entry.works
        if work is not chosen
        and work.file.kind == chosen.file.kind
        and (work in run or (work.file.kind == "notebook" and _has_content(work.file)))
    ]
    return [f"Doubled: graded {chosen.file.path}, and not {listing(others)}."] if others else []


def _on_cells(marks: Marks) -> list[str]:
    cells = marks.notes[:MOST_CELL_NOTES]
    if more := len(marks.notes) - len(cells):
        cells.append(f"{plural(more, 'more cell')} failed.")
    return [*(mark.note for mark in marks.answers.values() if mark.note), *cells]


def _add_writings(assignment: Assignment, result: Result, works: list[Work]) -> None:
    """Leave to a person each answer that is written, or may be elsewhere. The others earn 0."""
    found = [writings(assignment, work.file) for work in works]
    elsewhere = result.unread or has_loose_text(assignment, works[0].file)
    for question in assignment.written:
        versions = [each[question.id] for each in found if question.id in each]
        distinct = {version.cells: version for version in reversed(versions) if version.cells}
        result.writings[question.id] = list(distinct.values())
        if distinct or elsewhere or not versions:
            del result.points[question.id]
            result.unmarked.append(question.id)
