"""Accounting for every number in a lesson's prose."""

import re
from collections import Counter

from .formulas import FORMULA, equations, has_letters, sides_agree
from .phrases import Number, Text

_SERIES = r"[P\d.]*\d(?:(?:,|\s+and|\s+to)\s+[P\d.]*\d)*"
_NAMED = "cluster|centre|row|step|item|family|partition|tree|rule|guarantee|fact|paint"
_YEAR = r"(?:19|20)\d\d"
NOT_RESULTS = {
    "reference": rf"(?i)\b(?:chapter|section|figure|exercise|problem)s?\s+{_SERIES}",
    "name": rf"(?i)\b(?:{_NAMED})\s+\d(?![.,]?\d)|\bsteps \d and \d\b",
    "citation": rf"[a-z*](?:\s\(|,\s){_YEAR}\)",
    "code": r"`[^`]*`",
}
_SCRIPT = re.compile(r"[_^](?:\d|\{[^{}]*\})")
_PROSE_ONLY = re.compile(r"(?s)```.*?```|<!--.*?-->|(?<=\])\([^)]*\)")


def prose_of(source):
    """Blank out the code, the comments and the links' targets. Everything else keeps its place."""
    return _PROSE_ONLY.sub(lambda found: re.sub(".", " ", found[0]), source)


def nudged(number):
    """Return the number's text with its last digit changed."""
    digits = list(re.finditer(r"\d", number.text))
    if not digits:
        return number.text.replace(number.text[-1], "¾" if number.text[-1] != "¾" else "½")
    last = digits[-1]
    return f"{number.text[: last.start()]}{(int(last[0]) + 1) % 10}{number.text[last.end() :]}"


class Audit:
    """What a lesson gets wrong (`faults`), and what accounts for each of its numbers (`kinds`).

    A number is held by a claim, by a formula or a sum that is worked out, or by its place in a
    numbering. Otherwise it must be excused: by `NOT_RESULTS`, as a year under Sources, as an
    exponent or an index, as a 0, ½, 1 or 2 in a formula with letters, or as untied.
    """

    def __init__(self, name, source):
        self.name, self.source, self.prose = name, source, prose_of(source)
        self.text = Text(self.prose)
        self.faults, self.kinds = [], {}

    def of_everything(self, claims=(), formulas=(), untied=()):
        for phrase, values in claims:
            self.check_claim(phrase, values)
        for formula in formulas:
            self.check_formula(*formula)
        self._check_sums()
        self._check_numbering()
        self._excuse_by_rule()
        for phrase in untied:
            self._excuse_as_untied(phrase)
        for number in self.text.numbers:
            if number not in self.kinds:
                self._fault(number.start, f"no claim covers {number.text}")
        return self

    def check_claim(self, phrase, values):
        """Return the faults that this claim finds."""
        known = len(self.faults)
        places = self.text.find(phrase, tuple(map(len, values)))
        if not places:
            self.faults.append(f"{self.name} does not say {phrase!r}, with {values}")
        for numbers in places:
            for number, value in zip(numbers, (x for run in values for x in run), strict=True):
                self.kinds[number] = "claim"
                if not number.states(value):
                    self._fault(
                        number.start, f"says {number.text}, but {phrase!r} has {value:.10g}"
                    )
        return self.faults[known:]

    def check_formula(self, opening, symbols, equals):
        """Work out the formulas that begin with `opening`. Return the faults that this finds."""
        known = len(self.faults)
        found = [
            sides for sides in self._equations(opening) if len(sides) > 1 or equals is not None
        ]
        if not found:
            self.faults.append(f"{self.name} has no equation that begins with {opening}")
        for sides in found:
            self._work_out(sides, "formula", symbols, equals)
        return self.faults[known:]

    def _work_out(self, sides, kind, symbols, equals=None):
        def fault_in(prose):
            try:
                holds = sides_agree([prose[a:b] for a, b in sides], symbols, equals)
            except ValueError as error:
                return str(error)
            return None if holds else f"the {kind} is wrong"

        if fault := fault_in(self.prose):
            self._fault(sides[0][0], fault)
        # A number that makes no difference, such as one that is multiplied by 0, is not covered.
        for number in self._within(sides[0][0], sides[-1][1]):
            if fault_in(self.prose[: number.start] + nudged(number) + self.prose[number.end :]):
                self._mark([number], kind)

    def _fault(self, at, message):
        line = self.source.count("\n", 0, at) + 1
        around = " ".join(self.prose[max(0, at - 40) : at + 30].split())
        self.faults.append(f"{self.name}:{line}: {message}, in «{around}»")

    def _within(self, start, end):
        return [number for number in self.text.numbers if start <= number.start < end]

    def _mark(self, numbers, kind):
        for number in numbers:
            self.kinds.setdefault(number, kind)

    def _equations(self, opening=""):
        for formula in FORMULA.finditer(self.prose):
            if formula[2].startswith(opening):
                at = formula.start(2)
                for sides in equations(formula[2]):
                    yield [(at + start, at + end) for start, end in sides]

    def _check_sums(self):
        for sides in self._equations():
            spans = [
                (a, b)
                for a, b in sides
                if re.search(r"\d", self.prose[a:b]) and not has_letters(self.prose[a:b])
            ]
            if len(spans) < 2:
                continue
            self._work_out(spans, "sum", {})
            for script in _SCRIPT.finditer(self.prose, spans[0][0], spans[-1][1]):
                self._mark(self._within(*script.span()), "exponent or index")

    def _check_numbering(self):
        """Accept the numbers of items that count up from 1, and of links that name their target."""
        last = Counter()
        for item in re.finditer(r"(?m)^(##+ |\*\*|)(\d+)\. ", self.prose):
            opens = item[2] == "1" and self.prose.endswith("\n\n", 0, item.start())
            if opens or (last[item[1]] and int(item[2]) == last[item[1]] + 1):
                last[item[1]] = int(item[2])
                self._mark([Number(item[2], item.start(2))], "numbering")
        links = re.finditer(r"\[(\d+)[^\]]*\]\((\d+)-", self.source)
        named = [link for link in links if int(link[1]) == int(link[2])]
        title = re.match(r"# (\d+)\. ", self.source)
        if title and self.name.startswith(title[1].zfill(2)):
            named.append(title)
        self._mark([Number(found[1], found.start(1)) for found in named], "numbering")

    def _excuse_by_rule(self):
        for kind, pattern in NOT_RESULTS.items():
            for found in re.finditer(pattern, self.prose):
                self._mark(self._within(*found.span()), kind)
        for sources in re.finditer(r"(?ms)^#+ Sources$.*?(?=^#|\Z)", self.prose):
            years = [n for n in self._within(*sources.span()) if re.fullmatch(_YEAR, n.text)]
            self._mark(years, "citation")
        for start, end in (side for sides in self._equations() for side in sides):
            if has_letters(self.prose[start:end]):
                for script in _SCRIPT.finditer(self.prose, start, end):
                    self._mark(self._within(*script.span()), "exponent or index")
                small = [
                    n
                    for n in self._within(start, end)
                    if abs(n.value) in (0, 1, 2) or n.text.endswith("frac12")
                ]
                self._mark(small, "constant in algebra")

    def _excuse_as_untied(self, phrase):
        places = self.text.find(phrase)
        if not places:
            self.faults.append(f"{self.name} does not say {phrase!r}, which is listed as untied")
        for numbers in places:
            self._mark(numbers, "listed as untied")
