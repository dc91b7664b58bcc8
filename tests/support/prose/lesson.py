"""What a file of claims uses to say what its lesson states."""

import json
import re
from functools import cache, cached_property

import numpy as np

from clusterlab_tools.notebooks.figures import drawing
from support import ROOT

from .guard import Audit
from .phrases import Text

FOLDER = ROOT / "course/lessons"
# By the name of the file of claims: ch03 for 03-lloyd.md, and primer for primer.md.
LESSONS = {
    f"ch{file.name[:2]}" if file.name[0].isdigit() else file.stem: file
    for file in sorted(FOLDER.glob("*.md"))
}
WORDS = "zero one two three four five six seven eight nine ten eleven twelve"


def word(number):
    return WORDS.split()[number]


class Lesson:
    """A lesson's prose. Call it with a phrase and with computed values, to claim that they agree.

        says = Lesson("ch03")
        says("The inertia is #, as in … The centres move to (#)", run.inertia, run.centres)

    Each `#` stands for one value: a number, or all the numbers of a list or an array, in order.
    `…` skips some words. Line breaks, and the marks `$ * { } \\` and backquotes, are ignored. The
    phrase must occur, and must be right wherever it occurs. A decimal or a percentage is compared
    to as many places as the lesson gives. A whole number must be exact, so `round` an estimate.
    Digits that are typed into the phrase only help to find the place: they cover nothing.
    """

    def __init__(self, name):
        self.name, self.file, self.claims, self.formulas = name, LESSONS[name], [], []
        self.source = self.file.read_text("utf-8")

    def __call__(self, phrase, *values):
        __tracebackhide__ = True
        if phrase.count("#") != len(values):
            raise TypeError(f"{phrase!r} has {phrase.count('#')} #, but got {len(values)} values.")
        claim = (phrase, [_flat(value) for value in values])
        self.claims.append(claim)
        if faults := self._prose.check_claim(*claim):
            raise AssertionError("\n".join(faults))

    def formula(self, opening, symbols, equals=None):
        """Claim that each formula whose LaTeX begins with `opening` holds, or has a given value.

        `symbols` gives a number, an array or a function for each piece of LaTeX that needs one.
        """
        __tracebackhide__ = True
        self.formulas.append((opening, symbols, equals))
        if faults := self._prose.check_formula(opening, symbols, equals):
            raise AssertionError("\n".join(faults))

    def audit(self, untied=(), source=None):
        """Check the claims made so far against the whole lesson, or against a changed `source`."""
        return Audit(self.file.name, source or self.source).of_everything(
            self.claims, self.formulas, untied
        )

    def in_code(self, phrase):
        """Return the numbers at each `#` in the lesson's code, or in what a solution prints."""
        return _read(phrase, "\n".join(re.findall(r"(?s)```.*?```", self.source)))

    def in_output(self, phrase):
        """Return the numbers at each `#` in the stored notebook's output, which nbval checks."""
        notebook = json.loads((ROOT / "notebooks" / f"{self.file.stem}.ipynb").read_text("utf-8"))
        outputs = [output for cell in notebook["cells"] for output in cell.get("outputs", [])]
        texts = [out.get("text") or out.get("data", {}).get("text/plain", "") for out in outputs]
        return _read(phrase, "\n".join(map("".join, texts)))

    def in_figure(self, name, phrase):
        """Return the numbers at each `#` in the titles and labels of a figure, in their order."""
        panels = self.figure(name).axes
        return _read(
            phrase,
            "\n".join(
                text
                for axes in panels
                for text in [axes.get_title(), *(label.get_text() for label in axes.texts)]
            ),
        )

    def figure(self, name):
        return _drawn(self.name, name)

    @cached_property
    def _prose(self):
        return Audit(self.file.name, self.source)


@cache
def _drawn(module, name):
    return drawing(FOLDER / "figures", module, name)()


def _flat(value):
    if isinstance(value, list | tuple | range):
        return [number for part in value for number in _flat(part)]
    return np.asarray(value, float).ravel().tolist()


def _read(phrase, source):
    places = Text(source).find(phrase, (1,) * phrase.count("#"))
    found = {tuple(number.value for number in place) for place in places}
    if len(found) != 1:
        raise LookupError(f"{phrase!r} should have one reading, but has {sorted(found)}.")
    values = [int(value) if value.is_integer() else value for value in found.pop()]
    return values if len(values) > 1 else values[0]
