"""Finding the sums that are written in a text, and working them out exactly."""

import ast
import operator
import re
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from sympy.functions.combinatorial.numbers import stirling

from .reading import NUMBER

ARITHMETIC = re.compile(r"(?:[0-9]+\.[0-9]+|[0-9 +−×/()²³√=≈])+")
# What is left of a side that has letters in it, such as "k − 1", "2 × a" or "D(U, P)".
HAS_LETTERS = re.compile(r"^[^0-9]*$|^([+×/²)]|− )|[+−×/(]$")
OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


class Step(NamedTuple):
    left: str
    sign: str
    right: str

    def is_true(self):
        """= must be exact, and ≈ must be right to the decimals that are shown."""
        error = abs(value_of(self.left) - value_of(self.right))
        if self.sign == "=":
            return error == 0
        decimals = max(len(each.partition(".")[2]) for each in re.findall(NUMBER, self.right))
        return error <= Fraction(1, 2 * 10**decimals)


def steps(text):
    """Yield each = or ≈ that has only numbers on both sides. S(7, 3) counts as a number."""
    text = re.sub(r"S\((\d+), (\d+)\)", lambda m: str(stirling(int(m[1]), int(m[2]))), text)
    for run in ARITHMETIC.findall(text):
        pieces = [piece.strip() for piece in re.split("([=≈])", run)]
        for sign, (left, right) in zip(pieces[1::2], pairwise(pieces[::2]), strict=True):
            if not HAS_LETTERS.search(left) and not HAS_LETTERS.search(right):
                yield Step(left, sign, right)


@cache
def value_of(written):
    """Return a Fraction. Anything but well-formed arithmetic raises an error."""
    code = re.sub(r"√([0-9.]+)", r"√(\1)", written)
    code = re.sub(r"[0-9.]+", r"'\g<0>'", code)
    spelling = {"−": "-", "×": "*", "²": "**'2'", "³": "**'3'", "√": "root"}
    return _value(ast.parse(code.translate(str.maketrans(spelling)), mode="eval").body)


def _value(node):
    match node:
        case ast.Constant(digits):
            return Fraction(digits)
        case ast.UnaryOp(ast.USub(), operand):
            return -_value(operand)
        case ast.BinOp(left, sign, right):
            return OPERATORS[type(sign)](_value(left), _value(right))
        case ast.Call(ast.Name("root"), [square]):
            return Fraction(f"{float(_value(square)) ** 0.5:.12f}")
    raise SyntaxError(f"{ast.unparse(node)} is not arithmetic.")
