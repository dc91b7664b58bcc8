"""The exercise of chapter 0."""

from typing import Any

import numpy as np
from numpy.random import Generator

from .._arrays import Vector
from .definition import FunctionExercise


def squared_distance(x: Vector, y: Vector) -> float:
    """Return the squared distance between the points x and y."""
    return ((x - y) ** 2).sum()


def _pairs_of_points(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [([1, 2], [4, 6]), ([5, 1], [2, 3]), ([2, 2], [2, 2])]
    drawn = [rng.normal(size=(2, p)).round(1) for p in (3, 4, 11)]
    return [tuple(np.array(pair, dtype=float)) for pair in (*fixed, *drawn)]


EXERCISES = [
    FunctionExercise(
        id="squared-distance",
        title="How far apart are two points?",
        prompt="""
            Write `squared_distance(x, y)`. Its arguments are NumPy arrays of the same length,
            which may be 2, 11 or anything else. Subtract them coordinate by coordinate, square
            each difference, and add up. From (1, 2) to (4, 6) that gives 3² + 4² = 25.
            """,
        solution=squared_distance,
        cases=_pairs_of_points,
        hints=[
            "NumPy works on whole arrays: `x - y` is the array of differences.",
            "`** 2` squares every entry of an array, and `.sum()` adds the entries up.",
        ],
        mistakes={
            "That is the distance itself. Leave out the square root.": (
                lambda x, y: np.linalg.norm(x - y)
            ),
            "You added the differences and then squared. Square each one first.": (
                lambda x, y: (x - y).sum() ** 2
            ),
            "You added the sizes of the differences. Square each one instead.": (
                lambda x, y: np.abs(x - y).sum()
            ),
            "You have the squares, one for each coordinate. Now add them up.": (
                lambda x, y: (x - y) ** 2
            ),
            "You use only two coordinates, and a point may have more.": (
                lambda x, y: ((x - y)[:2] ** 2).sum()
            ),
        },
        points=1,
    )
]
