"""The exercises of the primer on vectors and NumPy, which belongs to no chapter."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Labels, Matrix, Vector
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise
from ..checker.judges import Case, to_decimals


def _written(vector: np.ndarray) -> str:
    return f"({', '.join(map(str, vector))})".replace("-", "−")


def _two_vectors(u: np.ndarray, v: np.ndarray) -> dict[str, Any]:
    return {"u": u, "v": v, "u_text": _written(u), "v_text": _written(v)}


def _in_the_plane(rng: Generator) -> Case:
    a, b, c, d = rng.choice(np.arange(1, 8), size=4, replace=False)
    u, v = np.array([a, b]), np.array([c, -d])
    return _two_vectors(u, v) | {"twice": _written(2 * v), "total": _written(u + 2 * v)}


VECTOR = ValueExercise(
    id="vector-by-hand",
    title="Add and multiply vectors",
    name="u_plus_2v",
    prompt="""
        Let u = <<u_text>> and v = <<v_text>>. Work out the vector u + 2v. Give its two coordinates
        as a list, such as `[3, -1]`.
        """,
    given=_in_the_plane,
    solution=lambda u, v: u + 2 * v,
    judge=to_decimals(2),
    working="""
        First multiply each coordinate of v by 2, which gives 2v = <<twice>>. Then add u, one
        coordinate at a time: <<u_text>> + <<twice>> = <<total>>.
        """,
    hints=[
        "Find 2v first: multiply both coordinates of v by 2.",
        "Add the first coordinate of u to the first coordinate of 2v. Do the same for the second.",
    ],
    mistakes={
        "That is u + v. Multiply v by 2 before you add it.": lambda u, v: u + v,
        "You doubled both vectors. Multiply only v by 2.": lambda u, v: 2 * (u + v),
        "That is 2u + v. The vector to multiply by 2 is v.": lambda u, v: 2 * u + v,
    },
)


def _in_space(rng: Generator) -> Case:
    v = rng.integers(1, 6, size=3)
    gaps = rng.choice(np.arange(2, 8), size=3, replace=False) * [1, -1, 1]
    return _two_vectors(v + gaps, v) | {"gaps": gaps, "gap": _written(gaps), "squares": gaps**2}


NORM = ValueExercise(
    id="norm-by-hand",
    context="The squared norm ‖w‖² of a vector w is the sum of the squares of its coordinates.",
    title="A squared norm by hand",
    name="squared_norm",
    prompt="Let u = <<u_text>> and v = <<v_text>>. Work out ‖u − v‖², the squared norm of u − v.",
    given=_in_space,
    solution=lambda squares: squares.sum(),
    judge=to_decimals(2),
    working="""
        First subtract: u − v = <<gap>>. The squares of these three coordinates are <<squares>>.
        They add up to <<answer>>.
        """,
    hints=[
        "Find the vector u − v first, one coordinate at a time.",
        "Square each of its three coordinates, then add the squares. A square is never negative.",
    ],
    mistakes={
        ideas.SQUARES(
            "That is the norm. The question asks for its square, so take no square root."
        ): (lambda squares: squares.sum() ** 0.5),
        ideas.SQUARES("You added the coordinates and then squared. Square each one first."): (
            lambda gaps: gaps.sum() ** 2
        ),
        "The square of a negative number is positive: (−3)² = 9.": lambda gaps: gaps @ np.abs(gaps),
        "That is ‖u‖² − ‖v‖². Subtract the vectors first, and then square.": (
            lambda u, v: u @ u - v @ v
        ),
    },
)


def _to_multiply(rng: Generator) -> Case:
    u, v = rng.choice(np.arange(1, 9), size=(2, 3), replace=False)
    v = v * [1, -1, 1]
    return _two_vectors(u, v) | {"products": u * v}


DOT = ValueExercise(
    id="dot-by-hand",
    title="A dot product by hand",
    name="dot_product",
    prompt="Let u = <<u_text>> and v = <<v_text>>. Work out their dot product, u · v.",
    given=_to_multiply,
    solution=lambda products: products.sum(),
    judge=to_decimals(2),
    working="""
        Multiply the first coordinates together, then the second ones, then the third ones. The
        three products are <<products>>. They add up to <<answer>>.
        """,
    hints=[
        "Multiply the first coordinate of u by the first coordinate of v. Do the same for the "
        "second and the third.",
        "Add the three products. The result is one number, not a vector.",
    ],
    mistakes={
        "Those are the three products. Add them up: a dot product is one number.": (
            lambda products: products
        ),
        "One of the products is negative. Keep its minus sign when you add.": (
            lambda products: np.abs(products).sum()
        ),
        "You added the coordinates. Multiply them in pairs first.": lambda u, v: (u + v).sum(),
    },
)


def _four_numbers(rng: Generator) -> Case:
    x = rng.choice(np.arange(2, 10), size=4, replace=False)
    return {"x": x, "squares": x**2} | {f"x{i}": value for i, value in enumerate(x, start=1)}


SIGMA = ValueExercise(
    id="sigma-by-hand",
    title="Read a Σ",
    name="sum_of_squares",
    prompt=r"""
        Let $x_1 = <<x1>>$, $x_2 = <<x2>>$, $x_3 = <<x3>>$ and $x_4 = <<x4>>$. Work out
        $\sum_{i=1}^{4} x_i^2$.
        """,
    given=_four_numbers,
    solution=lambda squares: squares.sum(),
    judge=to_decimals(2),
    working="""
        The sum has one term for each i from 1 to 4. The four terms are the squares <<squares>>.
        They add up to <<answer>>.
        """,
    hints=[
        "Σ means: write the term once for each value of i, and add the terms.",
        "Written in full, the sum is x₁² + x₂² + x₃² + x₄².",
    ],
    mistakes={
        ideas.SQUARES("You added the numbers and then squared. Square each one first."): lambda x: (
            x.sum() ** 2
        ),
        ideas.SQUARES("You added the numbers themselves. Add their squares."): lambda x: x.sum(),
        "The last term is missing. The sum includes i = 4.": lambda squares: squares[:3].sum(),
    },
)


def column_means(X: Matrix) -> Vector:
    """Return the mean of each column of X."""
    return X.mean(axis=0)


def _tables(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        [[1, 10], [2, 30]],
        [[1, 10], [2, 20], [6, 60]],
        [[4, 5, 9, 1, 7]],
        [[-3, 3750], [-4, 5200], [0, 4100]],
    ]
    drawn = [rng.normal(size=size).round(1) for size in [(7, 1), (7, 3), (13, 5)]]
    return [(np.array(X, dtype=float),) for X in (*fixed, *drawn)]


MEANS = FunctionExercise(
    id="column-means",
    title="The mean of each column",
    prompt="""
        Write `column_means(X)`. `X` is an array with one row for each point, and any number of
        columns. Return the mean of each column. For the rows (1, 10) and (2, 30), the result is
        (1.5, 20).
        """,
    solution=column_means,
    cases=_tables,
    hints=[
        "`X.mean()` gives one mean for the whole table. It needs the argument `axis=`.",
        "`axis=0` goes down the rows, and leaves one number for each column.",
    ],
    mistakes={
        ideas.AXES(
            "That is one mean for the whole table. Give mean the argument axis=0."
        ): lambda X: X.mean(),
        ideas.AXES("Those are the means of the rows. Use axis=0 for the columns."): lambda X: (
            X.mean(axis=1)
        ),
        ideas.SUM_OR_MEAN(
            "Those are the sums of the columns. Divide by the number of rows."
        ): lambda X: X.sum(axis=0),
    },
    points=1,
)


def rows_of(X: Matrix, labels: Labels, c: int) -> Matrix:
    """Return the rows of X whose label is c."""
    in_cluster = labels == c  # True or False for each row
    return X[in_cluster]


def _labelled(rng: Generator) -> list[tuple[Any, ...]]:
    X = np.array([[5.0, 6], [3, 4], [1, 2]])
    fixed = [(X, np.array([0, 1, 0]), 0), (X, np.array([2, 0, 1]), 1)]
    fixed.append((np.array([[0.123456, 3750], [1, 2], [-3, 4], [5, 6]]), np.array([1, 0, 1, 0]), 1))
    return fixed + [
        (rng.normal(size=(n, p)).round(1), rng.permutation(np.arange(n) % k), c)
        for n, p, k, c in [(7, 1, 2, 1), (9, 3, 3, 2), (14, 4, 5, 3)]
    ]


ROWS = FunctionExercise(
    id="rows-of-cluster",
    title="The rows of one cluster",
    prompt="""
        Write `rows_of(X, labels, c)`. `X` is an array with one row for each point. `labels` is an
        array that gives the number of each point's cluster. Return the rows of `X` whose label is
        `c`, in the order in which they stand in `X`. At least one row has that label.
        """,
    solution=rows_of,
    cases=_labelled,
    hints=[
        "`labels == c` is an array that holds True for each row of cluster `c`, and False for "
        "the other rows. Such an array is called a mask.",
        "Put the mask between square brackets after `X`, to keep the rows where it is True.",
    ],
    mistakes={
        "That is the mask. Put it between square brackets after X, to get the rows.": (
            lambda labels, c: labels == c
        ),
        "Those are the rows of the other clusters. Compare with ==.": (
            lambda X, labels, c: X[labels != c]
        ),
        "That is row number c. Keep every row whose label is c.": lambda X, c: X[c],
    },
    points=1,
)


def squared_distances_to(X: Matrix, point: Vector) -> Vector:
    """Return the squared distance from each row of X to the point."""
    differences = X - point  # NumPy subtracts the point from every row
    squares = differences**2
    return squares.sum(axis=1)  # one sum for each row


def _rows_and_a_point(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        ([[4, 6], [1, 3]], [1, 2]),
        ([[5, 0], [9, 9], [3, 3]], [0, 0]),  # the nearest by squares is not the nearest by sums
        ([[9, 9], [3, 1], [1, 3], [-8, 0]], [2, 2]),  # a tie
        ([[4000, 0, 1], [900, 0, 5], [900, 0, 2]], [0, 0, 0]),  # far from every row
        ([[0, 0], [7000, 9000], [9000, 0]], [9000, 6000]),  # and farther
        ([[2, 4], [2, 3], [7, 1]], [2, 3]),  # the point is one of the rows
        ([[0.123, 0.4], [0.5, 0.678], [1, 1], [2, 0]], [0.2, 0.1]),
    ]
    drawn = [
        (rng.integers(-20, 20, (n, p)) / 4, rng.integers(-20, 20, p) / 4)
        for n, p in [(12, 1), (8, 3), (20, 5)]
    ]
    return [(np.array(X, dtype=float), np.array(x, dtype=float)) for X, x in (*fixed, *drawn)]


DISTANCES = FunctionExercise(
    id="distances-to-point",
    title="From every row to one point",
    prompt="""
        Write `squared_distances_to(X, point)`. `X` is an array with one row for each point, and
        `point` is an array with one number for each column of `X`. Return the squared distance
        from each row to `point`: one number for each row. With broadcasting you need no loop.
        """,
    solution=squared_distances_to,
    cases=_rows_and_a_point,
    hints=[
        "`X - point` subtracts the point from every row. That is broadcasting.",
        "Square the differences with `** 2`. Then `.sum(axis=1)` adds up each row.",
    ],
    mistakes={
        ideas.SQUARES("Those are the distances. Return their squares: take no square root."): (
            lambda X, point: np.linalg.norm(X - point, axis=1)
        ),
        ideas.AXES("You add up each column. Add up each row, with axis=1."): (
            lambda X, point: ((X - point) ** 2).sum(axis=0)
        ),
        ideas.AXES("You add up the whole table. Add up each row, with axis=1."): (
            lambda X, point: ((X - point) ** 2).sum()
        ),
        "You have the squares. Now add up each row.": lambda X, point: (X - point) ** 2,
    },
    points=1,
)


def nearest_row(X: Matrix, point: Vector) -> int:
    """Return the number of the row of X that is nearest to the point."""
    squares = (X - point) ** 2
    squared_distances = squares.sum(axis=1)
    return int(squared_distances.argmin())  # the position of the smallest entry


NEAREST = FunctionExercise(
    id="nearest-row",
    title="Which row is nearest?",
    prompt="""
        Write `nearest_row(X, point)`. `X` is an array with one row for each point, and `point` is
        an array with one number for each column. Return the number of the row that is nearest to
        `point`. The first row is number 0. If several rows are equally near, return the lowest
        number. You may call your own `squared_distances_to`, if you have written it.
        """,
    solution=nearest_row,
    cases=_rows_and_a_point,
    hints=[
        "First find the squared distance from each row to the point.",
        "`.min()` gives the smallest entry of an array, and `.argmin()` gives its position.",
    ],
    mistakes={
        ideas.NEAREST("That is the smallest squared distance. Return its position, with argmin."): (
            lambda X, point: squared_distances_to(X, point).min()
        ),
        ideas.NEAREST("That is the farthest row. Use argmin, not argmax."): (
            lambda X, point: squared_distances_to(X, point).argmax()
        ),
        ideas.NEAREST("That is the row itself. Return its number."): lambda X, point: X[
            nearest_row(X, point)
        ],
        "The first row is number 0, not number 1.": lambda X, point: nearest_row(X, point) + 1,
        "A row that equals the point is the nearest of all. Do not skip a distance of 0.": (
            lambda X, point: np.where(
                (point == X).all(axis=1), np.inf, squared_distances_to(X, point)
            ).argmin()
        ),
    },
    points=1,
)

EXERCISES = [VECTOR, NORM, DOT, SIGMA, MEANS, ROWS, DISTANCES, NEAREST]
