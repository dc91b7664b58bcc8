"""Telling a column of numbers that only label the rows from a column of measurements."""

import re
import unicodedata

import numpy as np

from ..._arrays import Vector

# What a column holds cannot tell years or scattered codes from measurements. Its title may.
_IDENTIFIER = re.compile(
    r"(.*[ _.-])?(id|identifier|identifiant)|id[ _.-].*|"
    r"years?|annees?|an|yr|index|rows?|row[ _.]?names?|obs|observation|individu|ind|"
    r"no\.?|n°|#|num|numero|code|key|sample|subject|sujet|date"
)
_LABEL = re.compile(
    r"(classe?|cluster|groupe?|label|target)( \d+)?|ran[kg]|zip ?(code)?|code postal"
)
_CODE = re.compile(
    r"(.*[ _.-])?(id|[ck]od|code|codigo|codice|postcode|zip|fips|insee|isbn|nr|key)([ _.-].*)?"
)


def counts_rows(values: Vector) -> bool:
    """Say whether a column counts the rows: 1, 2, 3, …, or in a long table with a few gaps.

    >>> counts_rows(np.array([1.0, 2, 3, 4])), counts_rows(np.array([20.0, 21, 22, 23]))
    (True, False)
    """
    if len(values) < 4 or not (np.isfinite(values).all() and (values == values.round()).all()):
        return False
    if len(values) < 10:
        return bool(values[0] in (0, 1) and (np.diff(values) == 1).all())
    steps = np.diff(np.sort(values))
    return bool(steps.all() and (steps == 1).mean() >= 0.9)


def counting_note(title: str) -> str:
    """Say that a column counts the rows, and how to leave it out."""
    return (
        f"Column {title!r} seems only to count the rows. If it is not a measurement, leave it "
        f"out with table.drop({title!r})."
    )


def is_identifier(title: str) -> bool:
    """Say whether a title is one that identifiers have, such as "id" or "year"."""
    return bool(_IDENTIFIER.fullmatch(_plain(title)))


def seems_a_label(title: str, values: Vector) -> bool:
    """Say whether a column of numbers is named like an identifier or a group, and is whole."""
    words = _plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title))
    named = is_identifier(title) or _LABEL.fullmatch(_plain(title)) or _CODE.fullmatch(words)
    return bool(named) and np.array_equal(values, values.round(), equal_nan=True)


def names_groups(title: str) -> bool:
    """Say whether a title announces the known groups, as "class" does."""
    return _plain(title) in ("class", "classe", "label", "target", "species")


def _plain(title: str) -> str:
    title = re.sub(r"(?<=[a-z])I[Dd]$", " id", title)
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", title)).lower()
