"""Finding a phrase in a text, and reading the numbers in it."""

import math
import re
from dataclasses import dataclass
from functools import cache

GLYPHS = {"½": 1 / 2, "⅓": 1 / 3, "⅔": 2 / 3, "¼": 1 / 4, "¾": 3 / 4, "⅛": 1 / 8}
FRACTION = r"\\[dt]?frac(\d|\{\d+\})(\d|\{\d+\})"
DECIMAL = r"\d+(?:,\d{3}(?!\d))*(?:\.\d+)?"
NUMBER = rf"(?:(?<![\w)}}])[−-])?(?:{FRACTION}|{DECIMAL}%?|[{''.join(GLYPHS)}])"
# The marks of Markdown and LaTeX are not tokens, so a phrase need not repeat them.
TOKEN = re.compile(
    rf"(?P<number>{NUMBER})|\\[,;!]|(?P<other>(?<=\\)[a-zA-Z]+|[^\W\d_][^\W_]*|[^\s$*`{{}}\\])"
)
ANY_NUMBER = r"⟨(\d+):\S+ "
BETWEEN_NUMBERS = r"(?:(?:[^\w\s]|and|or|to|then|times) )*"
SKIPPED = r"(?:\S+ ){0,100}?"


@dataclass(frozen=True)
class Number:
    """A number as it is written, and where it starts."""

    text: str
    start: int

    @property
    def end(self):
        return self.start + len(self.text)

    @property
    def value(self):
        size = self.text.lstrip("−-")
        sign = 1 if size == self.text else -1
        if fraction := re.fullmatch(FRACTION, size):
            top, bottom = (int(part.strip("{}")) for part in fraction.groups())
            return sign * top / bottom if bottom else math.nan
        if size in GLYPHS:
            return sign * GLYPHS[size]
        return sign * float(size.replace(",", "").rstrip("%")) / (100 if "%" in size else 1)

    def states(self, value):
        """A decimal or a percentage may be rounded. A whole number or a fraction must be exact."""
        places = len(self.text.rstrip("%").partition(".")[2]) + 2 * ("%" in self.text)
        rounding = 0.5 * 10.0**-places if places else 0
        return abs(self.value - value) <= rounding + 1e-9 * max(1, abs(value))


class Text:
    """A text in which phrases can be found, however its lines are broken."""

    def __init__(self, source):
        self.numbers, tokens = [], []
        for token in TOKEN.finditer(source):
            if token["number"]:
                tokens.append(f"⟨{len(self.numbers)}:{token[0]}⟩")
                self.numbers.append(Number(token[0], token.start()))
            elif token["other"]:
                tokens.append(token[0])
        self._tokens = f" {' '.join(tokens)} "

    def find(self, phrase, counts=None):
        """Return the numbers of each place that has the phrase.

        Each `#` stands for a run of numbers, whose length is in `counts`. With no `counts`, the
        numbers returned are those that the phrase spells out.
        """
        places = _pattern(phrase, counts).finditer(self._tokens)
        return [[self.numbers[int(i)] for i in place.groups()] for place in places]


@cache
def _pattern(phrase, counts):
    parts, lengths = [" "], iter(counts or ())
    for token in TOKEN.finditer(phrase):
        if token[0] == "#":
            parts.append(BETWEEN_NUMBERS.join([ANY_NUMBER] * next(lengths)))
        elif token[0] == "…":
            parts.append(SKIPPED)
        elif token["number"]:
            position = r"(\d+)" if counts is None else r"\d+"
            parts.append(f"⟨{position}:{re.escape(token[0])}⟩ ")
        elif token["other"]:
            parts.append(f"{re.escape(token[0])} ")
    return re.compile("".join(parts))
