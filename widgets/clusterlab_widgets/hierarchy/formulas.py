"""Reading a formula that a learner has typed, as arithmetic and never as code."""

import ast
from collections.abc import Callable
from typing import Any

import numpy as np

LONGEST = 200
_OPERATIONS: dict[type, Any] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
_FUNCTIONS: dict[str, Any] = {
    "sqrt": np.sqrt,
    "log": np.log,
    "exp": np.exp,
    "abs": np.abs,
    "min": np.minimum,
    "max": np.maximum,
}


def formula(text: str, symbol: str) -> Callable[[Any, Any], Any]:
    """Return the function of ni and nj that `text` stands for.

    >>> float(formula("−1 / (2 × ni^2)", "α")(2, 5))
    -0.125
    """
    advice = (
        f"Write {symbol} with ni, nj, their sum n, numbers, + - * / ^, brackets, "
        f"and {', '.join(_FUNCTIONS)}."
    )
    if len(text) > LONGEST:
        raise ValueError(f"The formula for {symbol} is longer than {LONGEST} characters.")
    try:
        tree = ast.parse(
            text.strip().replace("^", "**").replace("×", "*").replace("−", "-"), mode="eval"
        )
    except (SyntaxError, ValueError):
        raise ValueError(
            f"{text!r} cannot be read. {advice} Is a * or a bracket missing?"
        ) from None

    def value(node: ast.expr, sizes: dict[str, Any]) -> Any:
        match node:
            case ast.Constant(int() | float() as constant):
                return np.float64(constant)
            case ast.Name(name) if name in sizes:
                return np.asarray(sizes[name], float)
            case ast.UnaryOp(sign, operand) if type(sign) in _OPERATIONS:
                return _OPERATIONS[type(sign)](value(operand, sizes))
            case ast.BinOp(left, sign, right) if type(sign) in _OPERATIONS:
                return _OPERATIONS[type(sign)](value(left, sizes), value(right, sizes))
            case ast.Call(ast.Name(name), arguments, []) if (
                name in _FUNCTIONS and len(arguments) == _FUNCTIONS[name].nin
            ):
                return _FUNCTIONS[name](*(value(argument, sizes) for argument in arguments))
        raise ValueError(f"{ast.unparse(node)!r} has no meaning here. {advice}")

    with np.errstate(all="ignore"):
        value(tree.body, {"ni": 1, "nj": 1, "n": 2})  # so that a mistake shows now, and is named
    return lambda ni, nj: value(tree.body, {"ni": ni, "nj": nj, "n": ni + nj})
