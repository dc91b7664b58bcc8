"""A prediction that is made by pressing one of a few buttons."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..player.scene import Scene


@dataclass(frozen=True)
class Question:
    """What is asked about the next step, the choices that are right, and the reason."""

    text: str
    choices: Sequence[str]
    right: Sequence[str]
    why: str


@dataclass(frozen=True)
class Answer:
    """A judged prediction, shown at the step that settles it."""

    position: int
    right: bool
    why: str

    @classmethod
    def to(cls, question: Question, choice: str, asked_at: int) -> "Answer":
        right = choice in question.right
        return cls(asked_at + 1, right, f"{'Right.' if right else 'Not this time.'} {question.why}")


def quizzed(scene: Scene, position: int, question: Question | None, answer: Answer | None) -> Scene:
    """Add the verdict on the last prediction, and the next question, to a scene."""
    if question is not None:
        scene = replace(scene, note=question.text, tone="question", buttons=question.choices)
    if answer is not None and answer.position == position:
        note = f"{answer.why}\n{scene.note}".strip()
        scene = replace(scene, note=note, tone="right" if answer.right else "wrong")
    return scene
