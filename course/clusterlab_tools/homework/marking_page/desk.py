"""What the marking page shows, and what it can change."""

import hashlib
import inspect
import math
from functools import cache
from pathlib import Path
from typing import Any

from clusterlab.exercises.checker.written import WrittenQuestion

from ..assignment import Assignment
from ..points import amount
from ..record.page_marks import Decision, Item, PageMark, PageMarks
from ..record.people import People, class_list
from ..record.store import Record
from ..report import adjustments
from ..report.differences import standing
from ..report.results import TOTAL, Result
from ..roster import Roster
from ..standings import platform_of, standings
from .rendering import markdown, shown_cells

MOST_ITEMS, MOST_COMMENT = 40, 5000
Json = dict[str, Any]


class Desk:
    """One assignment. Its files are read again for each request, since `grade` may have run."""

    def __init__(self, folder: Path) -> None:
        self._folder, self.has_changed = folder, False
        self.load()

    def load(self) -> None:
        """Read the files, and work out every result."""
        folder = self._folder
        self._assignment = assignment = Assignment.load(folder)
        if (record := Record.load(folder)) is None:
            raise ValueError(
                f"There is nothing to mark yet. First run: clusterlab grade {folder} SUBMISSIONS"
            )
        roster, self._page, self._listed = (
            Roster.kept(folder),
            PageMarks.load(folder),
            record.listed,
        )
        people = People(assignment, record, class_list(assignment, roster))
        rows = adjustments.read(assignment, people.everyone)
        platform = platform_of(assignment, record, roster)
        found = standings(assignment, record, people, platform, rows, self._page).results
        # Not in the order of the names, which would tell whose an answer is.
        self._results = {r.key: r for r in sorted(found, key=lambda r: self._alias(r.key))}

    def _alias(self, key: str) -> str:
        return hashlib.sha256(f"{self._assignment.id} {key}".encode()).hexdigest()

    def overview(self) -> Json:
        """Return every question with the state of its answers, and the decisions."""
        results = self._results.values()
        return {
            "title": self._assignment.title,
            "points": self._assignment.points,
            "questions": [self._question(question) for question in self._assignment.written],
            "decisions": [
                self._decision(r)
                for r in results
                if self._to_decide(r) or r.key in self._page.decisions
            ],
            "unwritten": self.has_changed
            or any(standing(r) != self._listed.get(r.key) for r in results),
        }

    def _question(self, question: WrittenQuestion) -> Json:
        id = question.id
        wanted = (
            r
            for r in self._results.values()
            if r.writings.get(id) or id in (*r.unmarked, *r.adjusted)
        )
        return {
            "id": id,
            "title": question.title,
            "points": question.points,
            "prompt": _typeset(question.prompt),
            "solution": _typeset(question.solution),
            "rubric": [vars(item) for item in self._rubric(question)],
            "answers": [self._state(result, id) for result in wanted],
        }

    def _rubric(self, question: WrittenQuestion) -> list[Item]:
        usual = [("Right.", question.points), ("This does not answer the question.", 0)]
        items = self._assignment.rubrics.get(question.id, usual)
        first = [Item(id, text, points) for id, (text, points) in enumerate(items, 1)]
        return self._page.rubrics.get(question.id, first)

    def _state(self, result: Result, id: str) -> Json:
        own = self._page.marks.get(result.key, {}).get(id) or PageMark("")
        return {
            "key": result.key,
            "name": result.student.name,
            "digest": result.digest(id),
            "points": result.points[id] if id in result.adjusted else None,
            "isOutdated": id in result.outdated,
            "isInFile": id in result.from_rows,
            "items": own.items,
            "ownPoints": own.points,
            "comment": own.comment,
            "allComments": result.comments.get(id, ""),
        }

    def _to_decide(self, result: Result) -> bool:
        """An answer that has changed is marked again under its question."""
        return any(
            doubt.about not in result.outdated & result.writings.keys() for doubt in result.doubts
        )

    def _decision(self, result: Result) -> Json:
        made = self._page.decisions.get(result.key)
        ids = {question.id: question for question in self._assignment.questions}
        return {
            "key": result.key,
            "name": result.student.name,
            "digest": result.digest(TOTAL),
            "file": result.work.file.path if result.work else "",
            "total": result.total,
            "penalty": result.penalty,
            "isWaiting": self._to_decide(result),
            "isHeld": result.is_held,
            "isInFile": TOTAL in result.from_rows,
            "doubts": [{"text": d.text, "mention": result.mention(d)} for d in result.doubts],
            "notes": result.notes,
            "ownTotal": made and made.total,
            "comment": made.comment if made else "",
            "isMade": made is not None,
            "exercises": [
                {
                    "id": id,
                    "title": ids[id].title,
                    "most": ids[id].points,
                    "points": result.points[id],
                    "digest": result.digest(id),
                    "code": text[:20_000],
                    "verdict": mark.message if (mark := result.marks.answers.get(id)) else "",
                    "isInFile": id in result.from_rows,
                    "isDoubted": any(doubt.about == id for doubt in result.doubts),
                }
                for id, text in result.answers.items()
            ],
        }

    def answer(self, request: Json) -> Json:
        """Return one written answer as HTML, in each version that was handed in."""
        result = self._result(request)
        versions = result.writings.get(request["question"], [])
        paths = [result.work.file.path, *result.unread] if result.work else []
        return {
            "digest": result.digest(request["question"]),
            "isUnseen": result.is_unseen,
            "files": paths,
            "truth": self._truth(result, request["question"]),
            "versions": [
                {"file": w.path, "parts": list(shown_cells(self._folder, w))} for w in versions
            ],
        }

    def _truth(self, result: Result, id: str) -> str:
        """Return what is in the table that this student worked on, if this is a project."""
        if not self._assignment.is_project:
            return ""
        unknown = "It is not known which table this student had. Look for its file in tables.csv."
        return _typeset(self._assignment.truth_for(result.table).get(id, unknown))

    def mark(self, request: Json) -> None:
        """Give one answer its items, its comment and any points of its own."""
        result, id = self._result(request), request["question"]
        question = next((q for q in self._assignment.questions if q.id == id), None)
        if question is None:
            raise ValueError(f"There is no question {id}.")
        self._check_is_open(result, id, request)
        if isinstance(question, WrittenQuestion):
            self._page.rubrics[id] = self._rubric(question)
        items = [item.id for item in self._page.rubrics.get(id, ()) if item.id in request["items"]]
        points = _points(request["points"], 0, question.points)
        own = PageMark(result.digest(id), items, _comment(request["comment"]), points)
        self._page.marks.setdefault(result.key, {})[id] = own
        self._save()

    def edit_rubric(self, request: Json) -> None:
        """Add, change or remove an item. Every answer that has it changes with it."""
        question = next((q for q in self._assignment.written if q.id == request["question"]), None)
        if question is None:
            raise ValueError(f"There is no written question {request['question']}.")
        items = self._page.rubrics[question.id] = self._rubric(question)
        place = next((i for i, item in enumerate(items) if item.id == request["item"]), len(items))
        if request.get("remove"):
            del items[place : place + 1]
            for own in self._page.marks.values():
                if question.id in own:
                    own[question.id].items = [
                        i for i in own[question.id].items if i != request["item"]
                    ]
        else:
            text, points = (
                _comment(request["text"]),
                _points(request["points"], -question.points, question.points),
            )
            if not text or points is None:
                raise ValueError("An item needs both its words and its points.")
            if place == MOST_ITEMS:
                raise ValueError(f"A rubric has at most {MOST_ITEMS} items.")
            id = (
                items[place].id if place < len(items) else 1 + max((i.id for i in items), default=0)
            )
            items[place : place + 1] = [Item(id, text, points)]
        self._save()

    def decide(self, request: Json) -> None:
        """Close the doubts that were shown, and perhaps set the total. Or undo that."""
        result = self._result(request)
        earlier = self._page.decisions.pop(result.key, Decision("", []))
        if not request.get("undo"):
            total = _points(request["total"], 0, self._assignment.points)
            if total is not None or request["digest"] != result.digest(TOTAL):
                self._check_is_open(result, TOTAL, request)
            doubts = list(dict.fromkeys([*earlier.doubts, *map(str, request["doubts"])]))
            made = Decision(result.digest(TOTAL), doubts, total, _comment(request["comment"]))
            self._page.decisions[result.key] = made
        self._save()

    def _result(self, request: Json) -> Result:
        if request["key"] not in self._results:
            raise ValueError("This student is no longer in the results. Load the page again.")
        return self._results[request["key"]]

    def _check_is_open(self, result: Result, id: str, request: Json) -> None:
        if request["digest"] != result.digest(id):
            raise ValueError(
                "A new batch has changed this work. Nothing was saved: look at it again."
            )
        if id in result.from_rows:
            raise ValueError(
                f"{adjustments.FILE} gives this mark. Change it there, or remove its row."
            )

    def _save(self) -> None:
        self._page.save(self._folder)
        self.has_changed = True
        self.load()


@cache
def _typeset(text: str) -> str:
    return markdown(inspect.cleandoc(text))


def _comment(text: object) -> str:
    if not isinstance(text, str) or len(text) > MOST_COMMENT:
        raise ValueError(f"A comment has at most {MOST_COMMENT:,} characters.")
    return text.strip()


def _points(typed: object, low: float, high: float) -> float | None:
    """Read a number as the instructor typed it. An empty box gives None."""
    if not (text := "" if typed is None else str(typed).strip()):
        return None
    try:
        number = float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        number = math.nan
    if not low <= number <= high:
        raise ValueError(f"The points must be a number from {amount(low)} to {amount(high)}.")
    return round(number, 4)
