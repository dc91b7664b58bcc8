"""The instructor's own marks and decisions. Each counts only for the work that it was made for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..assignment import Assignment
from ..identify.entries import REMINDER, Doubt
from ..points import amount
from ..report.adjustments import ACCEPT, FILE, Adjustment
from ..report.results import TOTAL, Result
from .page_marks import PageMarks
from .store import Binding


@dataclass(frozen=True)
class _HandMark:
    points: float
    comment: str
    is_current: bool
    is_row: bool


class HandMarks:
    """Applies to one student's result their rows of adjustments.csv, and the marking page's work.

    A row that is new, or has been changed, is bound here to the work that it meets. That is noted
    in `bindings`.
    """

    def __init__(
        self,
        assignment: Assignment,
        result: Result,
        rows: Sequence[Adjustment],
        page: PageMarks,
        bindings: dict[str, Binding],
    ) -> None:
        self._assignment, self._result, self._page = assignment, result, page
        self._penalties = [row for row in rows if row.is_penalty]
        self._rows = {row.exercise: row for row in rows if not row.is_penalty}
        self._bindings = bindings
        for id in bindings.keys() - {id for id, row in self._rows.items() if row.says_points}:
            del bindings[id]
        self._fresh = {
            id for id, row in self._rows.items() if row.says_points and self._is_fresh(row)
        }

    def _is_fresh(self, row: Adjustment) -> bool:
        """Say whether a row has not yet met the work that it is about."""
        binding = self._bindings.get(row.exercise)
        if binding is None or binding.row not in (row.cells, []):
            return True
        return not (row.accepts or binding.answer) and bool(self._result.digest(row.exercise))

    def apply(self, platform_doubts: Callable[[Result], list[Doubt]]) -> None:
        """Give the marks, then the total, then the penalties. Then close the decided doubts."""
        result = self._result
        for question in self._assignment.questions:
            self._mark(question.id, question.points)
        later = self._total()
        self._take_off()
        result.doubts += platform_doubts(result)
        self._settle(later)

    def _is_current(self, id: str) -> bool:
        """Say whether the row for `id` is about the present answer. Bind it if it has none."""
        row, digest = self._rows[id], self._result.digest(id)
        if id in self._fresh:
            self._bindings[id] = Binding(row.cells, digest)
        binding = self._bindings[id]
        binding.row = row.cells
        return binding.answer == digest

    def _mark(self, id: str, most: float) -> None:
        result, row, marks = self._result, self._rows.get(id), []
        if row and row.points is not None:
            marks.append(_HandMark(row.points, row.comment, self._is_current(id), is_row=True))
        comments = [row.comment] if row and row.points is None else []
        if own := self._page.marks.get(result.key, {}).get(id):
            comment = self._page.comment_of(id, own)
            is_current = own.answer == result.digest(id)
            if (points := self._page.points_of(id, own, most)) is not None:
                marks.append(_HandMark(points, comment, is_current, is_row=False))
            elif is_current:
                comments.append(comment)
        if marks:
            mark = max(marks, key=lambda mark: mark.is_current)
            comments.insert(0, mark.comment)
            result.points[id] = mark.points
            result.adjusted.add(id)
            result.unmarked = [other for other in result.unmarked if other != id]
            if mark.is_row and mark.is_current:
                result.from_rows.add(id)
            if mark.is_current:
                result.doubts = [doubt for doubt in result.doubts if doubt.about != id]
            else:
                result.outdated.add(id)
                result.doubts.append(Doubt(_changed(id, mark.points, mark.is_row), about=id))
        if comment := "\n".join(filter(None, comments)):
            result.comments[id] = comment

    def _total(self) -> list[Doubt]:
        """Set any total that was given. Return the doubts that its own row cannot close."""
        result, row = self._result, self._rows.get(TOTAL)
        decision = self._page.decisions.get(result.key)
        comments, totals = [row.comment] if row else [], []
        if row and row.says_points and row.points is None:
            self._is_current(TOTAL)
        elif row and row.points is not None:
            totals.append(_HandMark(row.points, "", self._is_current(TOTAL), is_row=True))
        if decision:
            is_current = decision.answer == result.digest(TOTAL)
            comments.append(decision.comment if is_current or decision.total is not None else "")
            if decision.total is not None:
                totals.append(_HandMark(decision.total, "", is_current, is_row=False))
        if comment := "\n".join(filter(None, comments)):
            result.comments[TOTAL] = comment
        if not totals:
            return []
        total, summed = max(totals, key=lambda mark: mark.is_current), result.total
        result.given_total, result.unmarked = total.points, []
        result.adjusted.add(TOTAL)
        if not total.is_current:
            result.doubts.append(Doubt(_changed(TOTAL, total.points, total.is_row), about=TOTAL))
        elif total.is_row:
            result.from_rows.add(TOTAL)
        return self._hidden_marks(total.points, summed)

    def _hidden_marks(self, total: float, summed: float) -> list[Doubt]:
        """Doubt each mark that the total hides. Return those that are newer than its row."""
        result, row, later = self._result, self._rows.get(TOTAL), []
        for id in sorted(result.adjusted - {TOTAL}) if total != summed else ():
            doubt = Doubt(
                f"Check: your mark for {id}, {amount(result.points[id])}, changes nothing, because "
                f"you have set the total to {amount(total)}. To let the mark count, remove that "
                "total. To keep the total, change the comment in its row.",
                about=id,
            )
            result.doubts.append(doubt)
            if row and id in self._fresh and self._rows[id].line > row.line:
                later.append(doubt)
        return later

    def _take_off(self) -> None:
        result, earned = self._result, self._result.total
        off = sum(row.taken_off(earned) for row in self._penalties)
        result.penalty = min(round(off, 4), earned)
        comments = [result.comments.get(TOTAL, ""), *(row.comment for row in self._penalties)]
        if comment := "\n".join(filter(None, comments)):
            result.comments[TOTAL] = comment
        if result.penalty:
            result.notes.append(f"Penalty: {amount(result.penalty)} off {amount(earned)}.")

    def _settle(self, later: list[Doubt]) -> None:
        """Close the doubts that a decision has met. It never covers one that arises later."""
        result, covered = self._result, set()
        if TOTAL in self._fresh:
            met = (doubt for doubt in result.doubts if doubt not in later)
            self._bindings[TOTAL].doubts = [result.mention(doubt) for doubt in met]
        if binding := self._bindings.get(TOTAL):
            covered.update(binding.doubts)
        if decision := self._page.decisions.get(result.key):
            covered.update(decision.doubts)
        closed = [doubt for doubt in result.doubts if result.mention(doubt) in covered]
        result.notes[:0] = [f"Decided: {doubt.text}" for doubt in closed]
        result.doubts = [doubt for doubt in result.doubts if doubt not in closed]
        result.outdated -= {doubt.about for doubt in closed}
        row = self._rows.get(TOTAL)
        if binding and row and any(d.about != TOTAL and d not in later for d in result.doubts):
            said = ACCEPT if row.points is None else "total"
            text = f"This is new since your {said}. To decide again, change that row's comment."
            result.doubts.append(Doubt(text, holds=False, about=REMINDER))


def _changed(id: str, points: float, is_row: bool) -> str:
    what = "The work" if id == TOTAL else f"{id}: the answer"
    how = f"change its row in {FILE}" if is_row else "use the marking page"
    return f"{what} has changed since you gave it {amount(points)}. To mark it again, {how}." + (
        " To keep the mark, change only that row's comment." if is_row else ""
    )
