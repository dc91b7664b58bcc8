"""Reading a question as a student does: numbers, tables and options, from its text alone."""

import re
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import numpy as np

NUMBER = r"−?[0-9]+(?:\.[0-9]+)?"


class Asked(NamedTuple):
    ask: str
    entries: tuple
    options: dict


class Sheet(NamedTuple):
    """All that is printed for the student, and nothing else."""

    setting: str
    parts: list
    picture: Any

    @classmethod
    def of(cls, question):
        parts = [Asked(p.ask, tuple(p.entries), dict(p.options)) for p in question.parts]
        return cls(question.setting, parts, question.picture)


@cache
def number(text):
    return Fraction(text.replace("−", "-"))


def numbers(text):
    return [number(each) for each in re.findall(NUMBER, text)]


def exact(values):
    """Return an array of Fractions. A float counts as the simple fraction that it stands for."""
    return np.vectorize(lambda value: Fraction(value).limit_denominator(), otypes=[object])(values)


def find(pattern, text):
    """Return the groups of the first match. In the pattern, # stands for a number."""
    match = re.search(pattern.replace("#", f"({NUMBER})"), text)
    assert match, f"{pattern!r} is not in {text!r}"
    groups = [number(g) if re.fullmatch(NUMBER, g) else g for g in match.groups()]
    return groups[0] if len(groups) == 1 else groups


def names(text):
    """Return the names of the points in a text, such as P and Q."""
    return re.findall(r"\b[A-Z]\b", text)


def braces(text):
    return re.findall(r"\{(.*?)\}", text)


def clusters_named(text):
    """Read "{P, Q} and R" as a set of two clusters."""
    return {frozenset(names(each)) for each in re.findall(r"\{.*?\}|\b[A-Z]\b", text)}


def pairs(text):
    return [np.array(numbers(each)) for each in re.findall(rf"\({NUMBER}, {NUMBER}\)", text)]


def table(text):
    """Return the headings of a table's columns, and its rows by their headings."""
    lines = [line.strip("|").split("|") for line in text.splitlines() if line.startswith("|")]
    (_, *headings), _, *rows = [[cell.strip() for cell in line] for line in lines]
    return headings, {
        name: np.array([number(c) if re.fullmatch(NUMBER, c) else c for c in cells], object)
        for name, *cells in rows
    }


def points_of(sheet):
    """Return the points of the table by their names. The picture must show the same ones."""
    headings, rows = table(sheet.setting)
    points = dict(zip(headings, np.column_stack([rows["x"], rows["y"]]), strict=True))
    assert_pictured(points, sheet.picture)
    return points


def assert_pictured(points, grid):
    pictured = dict(zip(grid.names, map(tuple, grid.points), strict=True))
    assert all(pictured[name] == tuple(point) for name, point in points.items())


def distances_of(sheet):
    """Return a table of distances by pairs of names. It must be a metric."""
    headings, rows = table(sheet.setting)
    d = {(a, b): value for a in rows for b, value in zip(headings, rows[a], strict=True)}
    assert all(d[a, b] == d[b, a] and (d[a, b] == 0) == (a == b) for a, b in d)
    assert all(d[a, b] <= d[a, c] + d[c, b] for a, b in d for c in headings)
    return headings, d


def option(part, suits):
    """Return the letter of the only option whose text suits."""
    letters = [letter for letter, text in part.options.items() if suits(text)]
    assert len(letters) == 1, f"{len(letters)} of these options suit: {part.options}"
    return letters[0]


def option_with(part, pattern):
    return option(part, lambda text: re.search(pattern, text))


def look_up(meanings, text):
    """Return the meaning of the only pattern that is in the text."""
    found = [meaning for pattern, meaning in meanings.items() if re.search(pattern, text)]
    assert len(found) == 1, f"{len(found)} patterns are in {text!r}"
    return found[0]
