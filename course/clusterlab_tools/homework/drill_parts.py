"""A drill in an assignment: each part is an exercise, and the parts share one seed."""

import base64
import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np

from clusterlab.exercises.checker.definition import COURSE_SEED, Exercise
from clusterlab.exercises.checker.examining import Verdict
from clusterlab.exercises.checker.forms import LETTER
from clusterlab.exercises.checker.ideas import Advice
from clusterlab.exercises.checker.judges import Case, plain, shape_in_words
from clusterlab.exercises.drills.catalogue import find_drill
from clusterlab.exercises.drills.parts import Part
from clusterlab.exercises.drills.question import ROUNDING, Drill, Question

PICTURE = "picture.png"  # the name of a cell's attachment


@cache
def _question(drill: Drill, seed: int) -> Question:
    return drill.question(seed)


@lru_cache(maxsize=100)  # a key is made just after its handout
def _png(drill: Drill, seed: int) -> str:
    from clusterlab_widgets.practice.pictures import png_of  # here, since grading draws nothing

    picture = _question(drill, seed).picture
    return base64.b64encode(png_of(picture)).decode() if picture else ""


@dataclass(frozen=True, kw_only=True)
class DrillPart(Exercise):
    """The part at `index`, from 0. The first part's question holds the setting and the picture."""

    drill: str
    index: int

    @property
    def answer_name(self) -> str:
        return self.answer_names[-1]

    @property
    def answer_names(self) -> list[str]:
        """The names of the answers to the earlier parts, and to this one."""
        return [f"{self.drill.replace('-', '_')}_{i + 1}" for i in range(self.index + 1)]

    def drawn(self, seed: int) -> Question:
        """Return the whole question."""
        return _question(find_drill(self.drill), seed)

    def _part(self, seed: int) -> Part:
        return self.drawn(seed).parts[self.index]

    def cases_for(self, seed: int) -> list[Case]:
        return [{"part": self._part(seed)}]

    def stub(self) -> str:
        return f"{self.answer_name} = ...  # replace the dots"

    def solution_code(self, seed: int = COURSE_SEED) -> str:
        answer = self._part(seed).answer
        short = answer if isinstance(answer, str) else np.round(answer, 4).tolist()
        return f"{self.answer_name} = {short!r}"

    def form(self, seed: int) -> str:
        """Return the form of the answer, as `check_form` takes it."""
        part = self._part(seed)
        return LETTER if part.options else shape_in_words(np.shape(part.answer))

    def question(self, seed: int = COURSE_SEED) -> str:
        whole, part = self.drawn(seed), self._part(seed)
        blocks = [whole.setting] if self.index == 0 else []
        if self.index == 0 and whole.picture:
            words = whole.picture.description.replace("[", r"\[").replace("]", r"\]")
            blocks.append(f"![{words}](attachment:{PICTURE})")
        blocks.append(part.ask)
        if part.options:
            blocks.append("\n".join(f"- **{key}.** {text}" for key, text in part.options.items()))
            blocks.append("Answer with the letter, in quotes.")
        if part.entries:
            order = "; ".join(part.entries)
            blocks.append(f"Give a list, with square brackets and commas, in this order: {order}.")
        if not (part.whole or part.options):
            blocks.append(ROUNDING)
        return "\n\n".join(blocks)

    def picture(self, seed: int) -> str:
        """Return the PNG that `question` shows, in base 64, or "" if it shows none."""
        return _png(find_drill(self.drill), seed) if self.index == 0 else ""

    def explanation(self, seed: int = COURSE_SEED) -> str:
        part = self._part(seed)
        return f"{part.working}\n\n**Answer:** {part.answer_in_words()}"

    def judged(self, answers: Sequence[object], seed: int) -> tuple[Verdict, str]:
        """Judge the values of `answer_names`. Also return the idea behind a listed mistake."""
        mark = self.drawn(seed).mark(self.index, answers)
        if mark.earns:
            return Verdict("right", mark.message if mark.status == "carried" else ""), ""
        listed = (advice for advice, _ in self._part(seed).mistakes if advice == mark.message)
        advice = next(listed, "")
        return Verdict("wrong", mark.message), advice.idea if isinstance(advice, Advice) else advice


def drill_part(drill: str, index: int, title: str, points: float) -> DrillPart:
    """Make a part without drawing a question, so that it opens even if its drill has changed."""
    return DrillPart(
        id=f"{drill}.{index + 1}",  # no exercise of the course or of a lecturer has a dot in its id
        title=title,
        prompt="",
        solution=lambda part: part.answer,
        judge=_judge,
        points=points,
        drill=drill,
        index=index,
    )


def _judge(answer: Any, expected: Any, case: Case) -> str | None:
    try:
        return case["part"].complaint(case["part"].read(answer), expected)
    except ValueError as error:
        return str(error)


def parts_of(id: str) -> list[DrillPart]:
    """Return the parts of a drill, as it is today."""
    question = _question(find_drill(id), COURSE_SEED)
    title = f"{question.title} Part" if question.title.endswith("?") else f"{question.title}, part"
    return [
        drill_part(id, index, f"{title} {index + 1}", part.points)
        for index, part in enumerate(question.parts)
    ]


def numbers_digest(question: Question) -> str:
    """Return what changes with the numbers that a question shows, or the order of its options.

    The other words and the answers play no part, since a later release may correct either.
    """
    shown = " ".join([question.setting, *(part.ask for part in question.parts)])
    numbers = re.findall(r"−?\d+(?:\.\d+)?", shown)
    options = [list(part.meanings.values()) for part in question.parts]
    content = _comparable([numbers, question.picture, options])
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


def _comparable(value: Any) -> Any:
    """Return plain data that is the same on every machine."""
    if is_dataclass(value):
        names = (field.name for field in fields(value) if field.name != "description")
        return [_comparable(getattr(value, name)) for name in names]
    if isinstance(value, Mapping):
        return sorted((_comparable(pair) for pair in value.items()), key=repr)
    if isinstance(value, set | frozenset):
        return sorted(map(_comparable, value), key=repr)
    if isinstance(value, list | tuple | range) or np.ndim(value):
        return list(map(_comparable, value))
    value = plain(value)
    return f"{value:z.6f}" if isinstance(value, int | float) else value
