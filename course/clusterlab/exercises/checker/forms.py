"""The form of a value, such as "a list of 2 numbers", which says nothing of whether it is right."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from types import FunctionType
from typing import Any

from .definition import Exercise, apply
from .judges import as_numbers, plain, shape_in_words, shape_of, shaped_like, wrong_form

NUMBERS, LETTER, TEXT, ANY = "numbers", "a letter", "text", "any value"
_DRAWS = 8


def form_of(exercise: Exercise, due: Iterable[Any] = ()) -> str:
    """Return what the values `due` and a few other draws share. A length that varies is a hint."""
    drawn = (apply(exercise.solution, exercise.cases_for(seed)[0]) for seed in range(_DRAWS))
    forms = set(map(_form, [*due, *drawn]))
    if len(forms) == 1:
        return forms.pop()
    if forms <= {LETTER, TEXT}:
        return TEXT
    return ANY if forms & {LETTER, TEXT, ANY} else NUMBERS


def _form(value: Any) -> str:
    if isinstance(value, str):
        return LETTER if re.fullmatch("[A-Za-z]", value) else TEXT
    numbers = None if isinstance(value, bool) else as_numbers(value)
    if numbers is None or numbers.ndim > 2 or numbers.size == 0:
        return ANY
    return shape_in_words(numbers.shape)


def complaint_about(value: object, form: str) -> str | None:
    """Say what to change, if `value` lacks this form."""
    try:
        value = plain(value)
    except TypeError as error:
        return f"The answer holds {error}. Give a number, a list or a NumPy array."
    if form == ANY:
        return None
    if form in (LETTER, TEXT):
        if not isinstance(value, str):
            return f"The answer should be {form}, in quotes."
        is_letter = re.fullmatch("[A-Za-z]", value.strip(" .()"))
        return (
            "The answer should be one letter alone." if form == LETTER and not is_letter else None
        )
    if form == NUMBERS:
        is_typed = as_numbers(value) is not None
        return None if is_typed else wrong_form(value, shape_of(value) or ())
    shape = tuple(map(int, re.findall(r"\d+", form)))
    due: Any = 0.0
    for size in reversed(shape):
        due = [due] * size
    return wrong_form(shaped_like(value, due), shape)


def is_stub(value: object) -> bool:
    """Say whether an answer is still the dots, or a function that only returns them."""
    if type(value) is FunctionType:
        return Ellipsis in value.__code__.co_consts and len(value.__code__.co_code) <= 8
    return value is Ellipsis


def spelling_key(name: str) -> str:
    """Return a name without what is easy to mistype: capitals and underscores."""
    return name.casefold().replace("_", "")


def misspelt(name: str, names: Mapping[str, object]) -> str:
    """Return the advice for a notebook that has `name` in another spelling, or ""."""
    others = (n for n in names if n != name and spelling_key(n) == spelling_key(name))
    if other := next((n for n in others if not n.startswith("_")), ""):
        return f"You have called it {other}. Call it exactly {name}, and run its cell again."
    return ""
