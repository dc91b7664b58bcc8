"""The exercise of chapter 0."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Vector
from ..checker import ideas
from ..checker.definition import FunctionExercise


def squared_distance(x: Vector, y: Vector) -> float:
    """Return the squared distance between the points x and y."""
    return ((x - y) ** 2).sum()


def _pairs_of_points(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [([1, 2], [4, 6]), ([5, 1], [2, 3]), ([2, 2], [2, 2])]
    awkward = [([39, 181, 3750], [46, 211, 4500]), ([0.123, 0.4, 0.9], [0.2, 0.1, 0.5])]
    drawn = [rng.normal(size=(2, p)).round(1) for p in (3, 4, 11)]
    return [tuple(np.array(pair, dtype=float)) for pair in (*fixed, *awkward, *drawn)]


EXERCISES = [
    FunctionExercise(
        id="squared-distance",
        title="How far apart are two points?",
        prompt="""
        Write `squared_distance(x, y)`. The points `x` and `y` are NumPy arrays of the same length.
        That length may be 2, 11 or any other number. Subtract the points coordinate by coordinate,
        square each difference, and add up the squares.

        For the points (1, 2) and (4, 6), the differences are 3 and 4, so the result is 3² + 4² =
        25. In Python, 3² is written `3 ** 2`.
        """,
        solution=squared_distance,
        cases=_pairs_of_points,
        hints=[
            "NumPy works on whole arrays: `x - y` is the array of differences.",
            "`** 2` squares every entry of an array, and `.sum()` adds the entries up.",
        ],
        mistakes={
            ideas.SQUARES(
                "That is the distance. We want the squared distance, so leave out the square root."
            ): (lambda x, y: np.linalg.norm(x - y)),
            ideas.SQUARES("You added the differences and then squared. Square each one first."): (
                lambda x, y: (x - y).sum() ** 2
            ),
            ideas.SQUARES(
                "You added the absolute values of the differences. Add their squares instead."
            ): (lambda x, y: np.abs(x - y).sum()),
            "You have the squares, one for each coordinate. Now add them up.": (
                lambda x, y: (x - y) ** 2
            ),
            "You use only two coordinates. A point may have more, so use them all.": (
                lambda x, y: ((x - y)[:2] ** 2).sum()
            ),
        },
        points=1,
    )
]
