"""A student's work on one question, part by part."""

from collections.abc import Sequence

from clusterlab.exercises.drills.parts import Answer
from clusterlab.exercises.drills.question import Mark, Question
from clusterlab.exercises.drills.record import Try

from .typed import number


class Attempt:
    """A part may be answered again until it earns its points. Only the first answer counts."""

    def __init__(self, question: Question) -> None:
        self.question = question
        count = len(question.parts)
        self.typed: list[Sequence[str]] = [()] * count
        self.marks: list[Mark | None] = [None] * count
        self.first: list[bool] = []  # whether each part so far earned its points at once
        self.solved = False  # the solution is in sight
        self._answers: list[Answer | None] = [None] * count

    @property
    def earned(self) -> int:
        """The points that the first answers earned."""
        pairs = zip(self.question.parts, self.first, strict=False)
        return sum(part.points for part, earned in pairs if earned)

    def is_open(self, index: int) -> bool:
        """Say whether this part can be answered now."""
        if self.solved or not 0 <= index <= min(len(self.first), len(self.marks) - 1):
            return False
        mark = self.marks[index]
        return not (mark and mark.earns)

    def answer(self, index: int, typed: Sequence[str]) -> list[Try]:
        """Judge what was typed for one part, and return what to add to the record."""
        part, self.typed[index] = self.question.parts[index], typed
        try:
            if not part.options:
                numbers = [number(text, whole=part.whole) for text in typed]
                self._answers[index] = part.read(numbers if part.entries else numbers[0])
            elif typed:
                self._answers[index] = part.read(typed[0])
            else:
                raise ValueError("Choose one of the options first.")
        except ValueError as error:
            self.marks[index] = Mark("unreadable", str(error))
            return []
        mark = self.marks[index] = self.question.mark(index, self._answers)
        tries = [self._count(mark.earns)] if index == len(self.first) else []
        self.solved = all(mark and mark.earns for mark in self.marks) or (
            mark.earns and index == len(self.marks) - 1
        )
        return tries

    def give_up(self) -> list[Try]:
        """Show the solution. The parts that were never answered count as missed."""
        self.solved = True
        return [self._count(False) for _ in range(len(self.first), len(self.marks))]

    def _count(self, earned: bool) -> Try:
        self.first.append(earned)
        return Try(self.question.id, self.question.seed, len(self.first), earned)
