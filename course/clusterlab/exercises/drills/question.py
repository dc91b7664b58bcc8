"""A drill, and the question that it draws from a seed."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.random import Generator

from ..._display import plural
from ..checker.examining import Verdict
from ..checker.judges import plain
from .parts import DECIMALS, TOLERANCE, Answer, Part, Unsuitable, require, tidy
from .pictures import Picture
from .sums import SLACK

MOST_DRAWS = 500_000
ROUNDING = "If an answer has more than two decimals, you may round it to two."


class Mark(NamedTuple):
    """How one part went. "carried" means wrong, but right given the student's earlier answers."""

    status: Literal["right", "carried", "wrong", "unreadable", "not attempted"]
    message: str = ""

    @property
    def earns(self) -> bool:
        return self.status in ("right", "carried")


@dataclass(frozen=True, repr=False)
class Question:
    """A question in several parts. `drill` describes its public attributes."""

    setting: str  # what all the parts share, in Markdown
    parts: Sequence[Part]
    picture: Picture | None = None
    data: Mapping[str, Any] = field(default_factory=dict)  # the numbers that were drawn
    id: str = ""
    title: str = ""
    chapter: int = 0
    seed: int = 0

    @property
    def answers(self) -> list[Answer]:
        """The right answer to each part."""
        return [plain(part.answer) for part in self.parts]

    @property
    def points(self) -> int:
        return sum(part.points for part in self.parts)

    @property
    def needs_rounding(self) -> bool:
        """Whether to print `ROUNDING`. It never depends on the numbers that were drawn."""
        return any(not part.whole and not part.options for part in self.parts)

    @property
    def prompt(self) -> str:
        """The whole question, in Markdown."""
        picture = [f"*The picture.* {self.picture.description}"] if self.picture else []
        return "\n\n".join([self.setting, *picture, self._tasks(in_a_list=True)])

    @property
    def tasks(self) -> str:
        """What the parts ask, in Markdown, for a reader who answers on paper."""
        return self._tasks(in_a_list=False)

    def _tasks(self, *, in_a_list: bool) -> str:
        blocks = [ROUNDING * self.needs_rounding]
        for number, part in enumerate(self.parts, start=1):
            blocks.append(f"**Part {number}.** {part.ask}")
            blocks.append("\n".join(f"- ({key}) {text}" for key, text in part.options.items()))
            if part.entries and in_a_list:
                blocks.append(f"Give a list in this order: {'; '.join(part.entries)}.")
        return "\n\n".join(filter(None, blocks))

    @property
    def solution(self) -> str:
        """The worked solution, in Markdown."""
        return "\n\n".join(
            f"**Part {number}.** {part.working}\n\n**Answer:** {part.answer_in_words()}"
            for number, part in enumerate(self.parts, start=1)
        )

    def check(self, answers: object) -> Verdict:
        """Judge a list that holds one answer for each part."""
        if answers is Ellipsis or answers is None:
            return Verdict("not attempted", self._form())
        if hasattr(answers, "tolist"):
            answers = answers.tolist()
        if not isinstance(answers, list | tuple) or len(answers) != len(self.parts):
            return Verdict("wrong", self._form())
        marks = [self.mark(i, answers) for i in range(len(self.parts))]
        if all(mark.status == "right" for mark in marks):
            return Verdict("right", f"All {len(marks)} parts are right.")
        if all(mark.status == "not attempted" for mark in marks):
            return Verdict("not attempted", self._form())
        lines = [f"Part {number}: {mark.message}" for number, mark in enumerate(marks, start=1)]
        earned = sum(p.points for p, mark in zip(self.parts, marks, strict=True) if mark.earns)
        heading = f"Your answers earn {earned} of {plural(self.points, 'point')}."
        return Verdict("wrong", "\n".join([heading, *lines]))

    def _form(self) -> str:
        return f"Give a list of {len(self.parts)} answers, one for each part, in their order."

    def mark(self, index: int, answers: Sequence[object]) -> Mark:
        """Judge `answers[index]`. One mistake costs once: it may follow from the earlier ones."""
        part = self.parts[index]
        if answers[index] is Ellipsis or answers[index] is None:
            return Mark("not attempted", "You have not answered this part.")
        try:
            answer = part.read(answers[index])
        except ValueError as error:
            return Mark("unreadable", str(error))
        complaint = part.complaint(answer, part.answer)
        if complaint is None:
            return Mark("right", "Right.")
        own, from_right_ones = self._carried(index, answers)
        if own is not None and part.complaint(answer, own) is None:
            if from_right_ones:  # they were only rounded
                return Mark("right", "Right.")
            return Mark(
                "carried",
                "This follows correctly from your earlier answers, so it earns its points. It "
                "differs from the solution because of the earlier mistake.",
            )
        if own is not None and not from_right_ones and part.complaint(own, part.answer):
            where = "" if part.options else part.complaint(answer, own)
            complaint = f"That does not follow from your earlier answers. {where}"
        return Mark("wrong", part.advice(answer) or complaint.rstrip())

    def _carried(self, index: int, answers: Sequence[object]) -> tuple[Answer | None, bool]:
        """Return what the earlier answers lead to, if anything, and whether they are all right."""
        part, earlier, all_right = self.parts[index], [], True
        if part.follows is None:
            return None, False
        for place, (before, given) in enumerate(zip(self.parts[:index], answers, strict=False)):
            try:
                value = before.read(given)
            except ValueError:  # left out, so the right answer stands in for it
                value = before.answer
            if before.complaint(value, before.answer):
                all_right = False
                if not (before.is_a_slip(value) or self.mark(place, answers).earns):
                    return None, False
            earlier.append(before.meanings[value] if isinstance(value, str) else value)
        with suppress(ArithmeticError, LookupError, ValueError, Unsuitable):  # they lead nowhere
            due = part.follows(*earlier)
            letters = {meaning: letter for letter, meaning in part.meanings.items()}
            return part.read(letters[due] if letters else due), all_right
        return None, False

    def __repr__(self) -> str:
        return self.prompt

    def _repr_markdown_(self) -> str:
        return self.prompt


def question(
    setting: str | Iterable[str], *parts: Part, picture: Picture | None = None, **data: Any
) -> Question:
    """Put a question together. Rounding an answer must not spoil a later one."""
    made = Question(tidy(setting), parts, picture, data)
    rounded = [
        a if isinstance(a, str) else np.round(np.add(a, SLACK), DECIMALS) for a in made.answers
    ]
    for index, part in enumerate(parts):
        if part.follows and not part.options:
            own, _ = made._carried(index, rounded)
            require(
                own is not None
                and np.abs(np.subtract(own, part.answer)).max() < TOLERANCE / 2 - SLACK
            )
    return made


@dataclass(frozen=True)
class Drill:
    """A kind of question.

    `draw` takes a random generator and an outcome, and raises `Unsuitable` until its numbers suit.
    The outcome is a number below `outcomes`, such as 0 for "the point stays" and 1 for "it
    moves". It is drawn first and kept, so that a rare outcome is asked as often as a common one.
    """

    id: str
    title: str
    chapter: int
    draw: Callable[[Generator, int], Question]
    outcomes: int = 1

    def question(self, seed: int) -> Question:
        """Return the question of this seed."""
        rng = np.random.default_rng([seed, zlib.crc32(self.id.encode())])
        outcome = int(rng.integers(self.outcomes))
        for _ in range(MOST_DRAWS):
            try:
                drawn = self.draw(rng, outcome)
            except Unsuitable:
                continue
            return replace(drawn, id=self.id, title=self.title, chapter=self.chapter, seed=seed)
        raise RuntimeError(f'The drill "{self.id}" found no suitable numbers for the seed {seed}.')
