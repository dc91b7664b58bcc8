"""What to change, for the Python errors that beginners meet most often."""

import ast
import dis
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from types import CodeType

POWER = "In Python, ^ is not a power. Write x ** 2 for the square of x."

IMPORTS = {
    "np": "import numpy as np",
    "cl": "import clusterlab as cl",
    "cw": "import clusterlab_widgets as cw",
    "pd": "import pandas as pd",
    "plt": "import matplotlib.pyplot as plt",
    **{
        module: f"import {module}"
        for module in ("math", "numpy", "scipy", "itertools", "functools", "statistics", "copy")
    },
    **{
        name: f"from {module} import {name}"
        for module, names in {
            "numpy": "array zeros mean argmin sqrt exp log pi inf",
            "math": "comb factorial ceil floor dist",
            "itertools": "combinations product",
            "functools": "cache lru_cache",
            "scipy.spatial.distance": "cdist pdist",
        }.items()
        for name in names.split()
    },
}

# Python's and NumPy's words, and the advice for them.
_ADVICE = {
    r"bitwise_xor|unsupported operand type\(s\) for \^|'r?xor_?'": POWER,
    r"'(tuple|list)' object has no attribute '(sum|mean|min|max|argmin|shape|size|astype)'": (
        "That works only on a NumPy array. np.array(...) makes an array from a list or a tuple."
    ),
    r"unsupported operand type\(s\) for (-|/|\*\* or pow\(\)): '(tuple|list)'": (
        "Python cannot do this arithmetic on a list or a tuple. Make it an array: np.array(...)."
    ),
    r"truth value of an array": (
        "An if or a while needs one True or False, but comparing arrays gives one for each entry. "
        "To ask whether two arrays are equal, use np.array_equal(a, b)."
    ),
    r"indices must be (of )?integer|only integers, slices|Cannot cast array data from "
    r"dtype\('float64'\) to dtype\('int|float64' object cannot be interpreted as an integer": (
        "Labels and row numbers must be integers. For an array, .astype(int) converts them."
    ),
    r"could not be broadcast together": (
        "The two arrays have shapes that do not fit together. Print the .shape of each one."
    ),
    r"'ellipsis'": "Some dots (...) are still there, here or in a function that this one calls.",
}


def advice_for(error: BaseException) -> str:
    """Return a sentence that says what to change, or "" if the error is of no known kind."""
    if isinstance(error, NameError) and not isinstance(error, UnboundLocalError) and error.name:
        if error.name in IMPORTS:
            return f"Add this line at the top of the cell, and run it again: {IMPORTS[error.name]}"
        return f"Check the spelling of {error.name}, and run the cell that defines it."
    return next((text for words, text in _ADVICE.items() if re.search(words, str(error))), "")


def code_of(function: object) -> Iterator[CodeType]:
    """Yield a function's compiled code, with that of the functions and loops inside it."""
    code = getattr(function, "__code__", None)
    pending = [code] if isinstance(code, CodeType) else []
    while pending:
        yield (code := pending.pop())
        pending += [part for part in code.co_consts if isinstance(part, CodeType)]


def uses_caret(function: object) -> bool:
    """Say whether a function holds a ^, which on integers gives a wrong number and no error."""
    return any(map(_holds_caret, code_of(function)))


@lru_cache(256)  # a check asks once for each case, and a widget once for each step
def _holds_caret(code: CodeType) -> bool:
    steps = dis.get_instructions(code)
    return any(step.opname == "BINARY_OP" and step.argrepr in ("^", "^=") for step in steps)


def set_with_caret(name: str, cells: Sequence[object]) -> bool:
    """Say whether there is a ^ in the code of the last of these cells that sets `name`."""
    for cell in reversed(cells):
        if isinstance(cell, str) and re.search(rf"(?m)^{re.escape(name)} *=(?!=)", cell):
            try:
                return any(isinstance(node, ast.BitXor) for node in ast.walk(ast.parse(cell)))
            except (SyntaxError, ValueError, RecursionError):
                return False
    return False
