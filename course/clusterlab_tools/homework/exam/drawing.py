"""Drawing an exam's questions from its secret."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import astuple
from itertools import islice

import numpy as np

from clusterlab._display import plural
from clusterlab.exercises.drills.catalogue import find_drill
from clusterlab.exercises.drills.question import Question

from .record import Exam

MOST_SKIPPED = 200  # draws in a row, after which a drill is taken to have no new question left


def digest(question: Question) -> str:
    """Sum up what a paper prints, and the answers. A solution's wording may still be mended."""
    parts = [
        (part.ask, part.entries, list(part.options.items()), part.points, part.answer)
        for part in question.parts
    ]
    text = json.dumps(_rounded([question.setting, _picture(question), parts]))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _picture(question: Question) -> object:
    return question.picture and astuple(question.picture)


def _rounded(value: object) -> object:
    """Return nested lists whose numbers do not depend on a machine's last bits."""
    if isinstance(value, list | tuple | range | np.ndarray):
        return [_rounded(each) for each in value]
    if isinstance(value, int | float | np.number):
        return round(float(value), 6) + 0.0
    return value


def _identity(question: Question) -> str:
    """Return what tells questions apart. Other options, or their order, make no new question."""
    asked = [
        (part.ask, part.options[part.answer] if isinstance(part.answer, str) else None)
        for part in question.parts
    ]
    return json.dumps(_rounded([question.setting, _picture(question), asked]))


def _share_most_answers(one: Question, other: Question) -> bool:
    """Say whether copying from one would serve for the other. A letter agrees by luck alone."""
    pairs = zip(one.answers, other.answers, strict=True)
    shared = sum(not isinstance(a, str) and _rounded(a) == _rounded(b) for a, b in pairs)
    return shared > len(one.parts) / 2


def _different(exam: Exam, id: str, purpose: str, patience: int = 0) -> Iterator[Question]:
    """Yield different questions that have the same parts and points, until there are no more.

    For `patience` draws in a row, a question is also skipped if most of its answers are not new.
    """
    drill, found, attempt, skipped = find_drill(id), dict[str, Question](), 0, 0
    points: list[int] = []
    while skipped < MOST_SKIPPED:
        question = drill.question(exam.seed(purpose, id, attempt))
        attempt, skipped = attempt + 1, skipped + 1
        own_points = [part.points for part in question.parts]
        points = points or own_points
        if own_points != points or (identity := _identity(question)) in found:
            continue
        if skipped > patience or not any(_share_most_answers(question, q) for q in found.values()):
            found[identity], skipped = question, 0
            yield question


def for_papers(exam: Exam, id: str) -> list[Question]:
    """Return a drill's question for each version. More versions never change the first ones."""
    questions = list(islice(_different(exam, id, "paper", patience=50), exam.versions))
    if len(questions) < exam.versions:
        raise ValueError(
            f"The drill {id} has only {plural(len(questions), 'different question')}, and each "
            f"version needs its own. Give --versions {len(questions)}, or leave that drill out."
        )
    return questions


def for_bank(exam: Exam, id: str, printed: Sequence[Question], most: int) -> list[Question]:
    """Return up to `most` variants. None is on a paper, unless the drill has no other."""
    on_paper = set(map(_identity, printed))
    others = (q for q in _different(exam, id, "bank") if _identity(q) not in on_paper)
    return list(islice(others, most)) or list(islice(_different(exam, id, "bank"), most))
