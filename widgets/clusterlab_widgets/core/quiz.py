"""A prediction: the question, and the verdict on the reader's answer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ..player.layers import Layer
from ..player.scene import Scene


@dataclass(frozen=True)
class Question:
    """What a `Stepper` asks about its next step while Predict is on.

    Parameters
    ----------
    text : str
        The question.
    choices : dict
        The label of each button, by its id.
    right : list of str
        The id of each choice that is right. There may be several, as in a tie.
    why : str
        The reason, which is shown after the reader has answered.

    Examples
    --------
    >>> choices = {"yes": "It will move", "no": "It will stay"}
    >>> Question("Will the centre move?", choices, ["no"], "It is on the mean already.").right
    ['no']
    """

    text: str
    choices: Mapping[str, str]
    right: Sequence[str]
    why: str

    def __post_init__(self) -> None:
        if isinstance(self.right, str) or not set(self.right) <= set(self.choices):
            raise ValueError(
                f"right must be a list of ids from {list(self.choices)}, not {self.right!r}."
            )


@dataclass(frozen=True)
class Answer:
    """A judged prediction, shown at the step that settles it."""

    position: int
    right: bool
    why: str
    marks: Sequence[Layer] = ()  # drawn over the first panel


def with_question(scene: Scene, question: Question) -> Scene:
    """Add a question to a scene, with a button for each choice."""
    buttons = {**question.choices, **scene.buttons}
    return replace(scene, note=question.text, tone="question", buttons=buttons)


def with_answer(scene: Scene, answer: Answer) -> Scene:
    """Add the verdict on the last prediction to a scene, before any new question."""
    note = f"{'Right.' if answer.right else 'Not this time.'} {answer.why}"
    if scene.tone == "question":
        note += f"\n{scene.note}"
    panels = list(scene.panels)
    if answer.marks:
        panels[0] = replace(panels[0], layers=[*panels[0].layers, *answer.marks])
    return replace(scene, panels=panels, note=note, tone="right" if answer.right else "wrong")
