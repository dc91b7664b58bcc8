"""A question that a person marks."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class WrittenQuestion:
    """A question that the student answers in a Markdown cell, and that you mark yourself.

    Parameters
    ----------
    id : str
        Names the question in grades.csv and adjustments.csv.
    title : str
        The heading in the handout.
    prompt : str
        The question, in Markdown.
    solution : str
        A model answer, in Markdown. It is shown in the key, and above the answers to mark.
    points : float
        What a perfect answer earns.

    Examples
    --------
    >>> WrittenQuestion(id="why", title="Why restart?", prompt="Explain in two sentences.").points
    2
    """

    id: str
    title: str
    prompt: str
    solution: str = ""
    points: float = 2
