"""Reading the formulas between dollar signs, and working them out."""

import math
import re
from itertools import combinations

import numpy as np

from .phrases import DECIMAL, FRACTION, Number

FORMULA = re.compile(r"(?s)(\$\$?)(.+?)\1")
_MARK = re.compile(r"\\[,;!]|\\[a-zA-Z]+|.", re.S)
_ENDS_AN_EQUATION = {",", "<", ">", r"\qquad", r"\le", r"\ge", r"\ne", r"\approx", r"\leftarrow"}
_ARITHMETIC = r"\\(?:[dt]?frac|times|cdot|sqrt|ln|[lr]Vert|ldots|dots|left|right)(?![a-zA-Z])"
_FUNCTIONS = {r"\sqrt": math.sqrt, r"\ln": math.log, r"\exp": math.exp}
_FRACTIONS = (r"\frac", r"\dfrac", r"\tfrac")
_OPENINGS = ("(", r"\lVert", *_FRACTIONS)


def equations(formula):
    """Split a formula into equations, each a list of the (start, end) of its sides."""
    boxed = re.fullmatch(r"(?s)\\boxed\{(.*)\}", formula)
    start, end = boxed.span(1) if boxed else (0, len(formula))
    found, depth = [[]], 0
    for mark in _MARK.finditer(formula, start, end):
        depth += (mark[0] in ("(", "{")) - (mark[0] in (")", "}"))
        if depth == 0 and (mark[0] == "=" or mark[0] in _ENDS_AN_EQUATION):
            found[-1].append((start, mark.start()))
            start = mark.end()
            if mark[0] != "=":
                found.append([])
    found[-1].append((start, end))
    return found


def has_letters(side):
    return bool(re.search("[a-zA-Z]", re.sub(_ARITHMETIC, "", side)))


def sides_agree(sides, symbols, equals=None):
    """Whether all the sides have one value. A side that is a single decimal may be rounded."""
    sides = [re.sub(r"\\[,;!]|\\left|\\right|\\big|\.\s*$", " ", side).strip() for side in sides]
    try:
        values = [(side, _Sum(side, symbols).value) for side in sides]
    except ZeroDivisionError:
        return False
    if equals is not None:
        values.insert(0, ("", equals))
    return all(
        Number(b, 0).states(x)
        if re.fullmatch(f"-?{DECIMAL}", b)
        else np.shape(x) == np.shape(y) and np.allclose(x, y, rtol=1e-9, atol=1e-12)
        for (_, x), (b, y) in combinations(values, 2)
    )


class _Sum:
    """Arithmetic on numbers and vectors, as LaTeX writes it."""

    def __init__(self, side, symbols):
        self.side, self.symbols = side, _FUNCTIONS | symbols
        names = map(re.escape, sorted(symbols, key=len, reverse=True))
        token = "|".join([*names, r"\d+(?:\.\d+)?|\\[a-zA-Z]+|\S"])
        self.tokens = [*re.findall(token, re.sub(FRACTION, r"\\frac{\1}{\2}", side)), "end"]
        self.value = self.terms("end")

    def take(self, *wanted):
        return self.tokens.pop(0) if self.tokens[0] in wanted else None

    def terms(self, closing=None):
        value = self.product()
        while sign := self.take("+", "-"):
            value = value + self.product() if sign == "+" else value - self.product()
        if closing and not self.take(closing):
            raise self.unreadable()
        return value

    def product(self):
        value = self.power()
        while True:
            if self.take("/"):
                value = value / self.power()
            elif self.take(r"\times", r"\cdot") or self.tokens[0] in (*_OPENINGS, *self.symbols):
                value = np.dot(value, self.power())
            else:
                return value

    def power(self):
        if self.take("-"):
            return -self.power()
        value = self.atom()
        if self.take("!"):
            value = math.factorial(int(value))
        return value ** self.atom() if self.take("^") else value

    def atom(self):
        if self.take("{"):
            return self.terms("}")
        if self.take("("):
            coordinates = [self.terms()]
            while self.take(","):
                coordinates.append(self.terms())
            if not self.take(")"):
                raise self.unreadable()
            return np.array(coordinates) if len(coordinates) > 1 else coordinates[0]
        if self.take(*_FRACTIONS):
            return self.atom() / self.atom()
        if name := self.take(*self.symbols):
            meaning = self.symbols[name]
            return meaning(*np.ravel(self.atom()).tolist()) if callable(meaning) else meaning
        if self.take(r"\lVert"):
            return np.linalg.norm(self.terms(r"\rVert"))
        if self.tokens[0][0].isdigit():
            return float(self.tokens.pop(0))
        raise self.unreadable()

    def unreadable(self):
        return ValueError(f"cannot work out ${self.side}$, because of {self.tokens[0]!r}")
