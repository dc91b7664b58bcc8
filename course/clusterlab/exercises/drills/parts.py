"""One part of a drill: what it asks, its answer, and how an answer to it is judged."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from string import ascii_lowercase
from typing import Any, TypeAlias

import numpy as np
from numpy.random import Generator

from ..._display import listing
from ..checker.judges import close_to, plain, same_word, shaped_like, to_decimals, wrong_form
from .sums import SLACK, shown

Answer: TypeAlias = float | list[float] | str  # a number, a list of numbers, or a letter

DECIMALS = 2
TOLERANCE = 0.01  # for a platform, which knows no other rule than "within so much"


class Unsuitable(Exception):
    """The numbers that were drawn would make a poor question, so others must be drawn."""


def require(condition: object) -> None:
    """Draw other numbers unless `condition` holds."""
    if not condition:
        raise Unsuitable


@dataclass(frozen=True, kw_only=True)
class Part:
    """One part of a question. Its text is Markdown, with no TeX.

    `ask` needs only the question's setting and picture, and never names another part, since a
    quiz may ask this part alone.
    """

    ask: str
    answer: Answer
    working: str
    mistakes: Sequence[tuple[str, Answer]]  # each piece of advice, with the answer that earns it
    points: int = 1
    whole: bool = False  # the answer is made of whole numbers, and must be exact
    entries: Sequence[str] = ()  # the name of each number, if the answer is a list
    options: Mapping[str, str] = field(default_factory=dict)  # by letter, if it is a choice
    meanings: Mapping[str, Any] = field(default_factory=dict)  # what each letter stands for
    # Computes this answer from all the earlier ones. It takes and gives meanings, not letters.
    follows: Callable[..., Any] | None = None

    def read(self, answer: object) -> Answer:
        """Return `answer` in this part's own form, or raise a ValueError that says what to give."""
        try:
            value = plain(answer)
        except TypeError as error:
            raise ValueError(f"The answer holds {error}.") from None
        if self.options:
            for letter in self.options:
                if same_word(value, letter, {}) is None:
                    return letter
            raise ValueError(f'Answer with one letter from "a" to "{max(self.options)}".')
        value = shaped_like(value, self.answer)
        try:
            if complaint := wrong_form(value, np.shape(self.answer)):
                raise ValueError(complaint)
            return np.array(value, float).reshape(np.shape(self.answer)).tolist()
        except OverflowError:
            raise ValueError("That number is far too large.") from None

    def complaint(self, answer: Answer, due: Answer) -> str | None:
        """Say how an answer that has been read differs from `due`, without giving `due` away."""
        if self.options:
            return same_word(answer, due, {}) and "That option is not the right one."
        judge = close_to if self.whole and np.all(np.mod(due, 1) == 0) else to_decimals(DECIMALS)
        if not self.entries:
            return judge(answer, due, {})
        pairs = zip(self.entries, np.ravel(answer).tolist(), np.ravel(due).tolist(), strict=True)
        wrong = [name for name, mine, right in pairs if judge(mine, right, {})]
        if not wrong:
            return None
        if len(wrong) == len(self.entries):
            return "None of these numbers is right yet."
        return f"Look again at {listing(wrong, most=len(wrong))}. The rest is right."

    def advice(self, answer: Answer) -> str:
        """Return the advice for the listed mistake that gives this answer, or ""."""
        return next((why for why, wrong in self.mistakes if not self.complaint(answer, wrong)), "")

    def is_a_slip(self, answer: Answer) -> bool:
        """Say whether later parts may follow from this wrong answer.

        Made-up numbers, such as all ones, would lead to the same later answers in every question.
        """
        if self.options or self.advice(answer):
            return True
        size = np.abs(self.answer).max()
        if not 0 < np.abs(answer).max() <= 1000 * (size + 1):
            return False
        errors = np.abs(np.subtract(answer, self.answer))
        mostly_right = np.mean(errors <= TOLERANCE) >= 0.5
        return bool(not self.entries or mostly_right or errors.max() <= size / 4)

    def answer_in_words(self) -> str:
        """Return the answer as a key prints it."""
        if isinstance(self.answer, str):
            return f"({self.answer}) {self.options[self.answer]}"
        if isinstance(self.answer, list):
            pairs = zip(self.entries, self.answer, strict=True)
            return "; ".join(f"{name}: {_rounded(value)}" for name, value in pairs)
        return _rounded(self.answer)


def _rounded(value: float) -> str:
    """Round to two decimals, unless the third is the last: 2.125 has no one rounded value."""
    return shown(value, 3 if abs(value - round(value, 3)) < SLACK else DECIMALS)


def numeric(
    ask: str,
    answer: Any,
    working: str | Iterable[str],
    mistakes: Mapping[str, Any],
    *,
    entries: Iterable[str] = (),
    whole: bool = False,
    points: int = 1,
    follows: Callable[..., Any] | None = None,
) -> Part:
    """Make a part whose answer is a number, or one number for each of `entries`.

    A mistake whose value is None does not arise with these numbers. Every other one must give a
    clearly wrong answer, and one that no other mistake gives.
    """
    listed = [(advice, plain(wrong)) for advice, wrong in mistakes.items() if wrong is not None]
    for a, b in combinations([answer, *(wrong for _, wrong in listed)], 2):
        require(_differ(a, b))
    return Part(
        ask=tidy(ask),
        answer=np.round(answer).astype(int).tolist() if whole else plain(answer),
        working=tidy(working),
        mistakes=listed,
        points=points,
        whole=whole,
        entries=tuple(entries),
        follows=follows,
    )


def unless_right(wrong: Any, answer: Any) -> Any:
    """Return a mistake's value, or None if it gives the right answer on these numbers."""
    return wrong if _differ(wrong, answer) else None


def _differ(a: Any, b: Any) -> bool:
    return bool(np.abs(np.subtract(a, b)).max() > 2.5 * TOLERANCE + SLACK)


def choice(
    rng: Generator | None,
    ask: str,
    options: Mapping[Any, str],
    right: Any,
    working: str | Iterable[str],
    why_not: Callable[[Any], str],
    *,
    points: int = 1,
    follows: Callable[..., Any] | None = None,
) -> Part:
    """Make a multiple-choice part. `options` maps each meaning to its text.

    `rng` shuffles them. Give None to keep a natural order, if each option is right equally often.
    """
    order = list(options)
    if rng:
        order = [order[i] for i in rng.permutation(len(order))]
    meanings = dict(zip(ascii_lowercase, order, strict=False))
    return Part(
        ask=tidy(ask),
        answer=ascii_lowercase[order.index(right)],
        working=tidy(working),
        mistakes=[(why_not(each), letter) for letter, each in meanings.items() if each != right],
        points=points,
        options={letter: options[each] for letter, each in meanings.items()},
        meanings=meanings,
        follows=follows,
    )


def tidy(text: str | Iterable[str]) -> str:
    """Join paragraphs. One that was typed over several indented lines becomes one line."""
    paragraphs = [text] if isinstance(text, str) else list(text)
    return "\n\n".join(
        each if each.startswith(("|", "- ")) else " ".join(inspect.cleandoc(each).split())
        for each in paragraphs
        if each
    )
