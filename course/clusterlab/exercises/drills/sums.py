"""Small sums on a few points, and how a teacher would write each of them on the board.

A drill may reject a thousand draws before one suits pen and paper. So these work on tuples, which
is many times quicker than NumPy at this size.
"""

from collections.abc import Iterable, Sequence
from math import copysign
from typing import Any, TypeAlias

from ..._display import listing

Point: TypeAlias = tuple[float, ...]

NAMES = "PQRSTUVWXY"
# The last bits of a sum differ between versions of Python, and a seed must draw the same question
# in all of them. So no comparison may lie exactly on a value that a sum can take.
SLACK = 1e-9


def squared(a: Sequence[float], b: Sequence[float]) -> float:
    """Return the squared distance between two points."""
    return sum((x - y) ** 2 for x, y in zip(a, b, strict=True))


def barycentre(points: Sequence[Point]) -> Point:
    """Return the mean of some points."""
    if not points:
        raise ValueError("An empty cluster has no barycentre.")
    return tuple(sum(column) / len(points) for column in zip(*points, strict=True))


def inertia_of(points: Sequence[Point]) -> float:
    """Return the inertia of one cluster."""
    centre = barycentre(points)
    return sum(squared(point, centre) for point in points)


def split(points: Sequence[Point], labels: Sequence[float]) -> list[list[Point]]:
    """Return the points of cluster 0, and those of cluster 1."""
    if not set(labels) <= {0, 1}:
        raise ValueError("A label must be 0 or 1.")
    return [[p for p, label in zip(points, labels, strict=True) if label == k] for k in (0, 1)]


def are_multiples(values: Iterable[float], step: float) -> bool:
    """Say whether every value is a whole number of steps."""
    return all(abs(value / step - round(value / step)) < SLACK for value in values)


def shown(value: float, decimals: int = 3) -> str:
    """Write a number with a true minus sign, and with no zeros at the end.

    >>> shown(-2.50), shown(2 / 3), shown(1200)
    ('−2.5', '0.667', '1200')
    """
    return (
        f"{round(value + copysign(SLACK, value), decimals) + 0.0:.{decimals}f}".rstrip("0")
        .rstrip(".")
        .replace("-", "−")
    )


def term(value: float) -> str:
    """Write a number inside a sum, where a negative one needs brackets."""
    return f"({shown(value)})" if round(value, 3) < 0 else shown(value)


def equals(value: float) -> str:
    """Write the end of a sum, and show whether its result is rounded.

    >>> equals(0.25), equals(1 / 3), equals(5 / 11)
    ('= 0.25', '≈ 0.333', '≈ 0.4545')
    """
    if are_multiples([value], 0.001):
        return f"= {shown(value)}"
    # A last 5 would leave the reader in doubt about the answer to two decimals.
    decimals = 4 if round(abs(value) * 1000 + SLACK) % 10 == 5 else 3
    return f"{'=' if are_multiples([value], 10**-decimals) else '≈'} {shown(value, decimals)}"


def added(values: Iterable[float]) -> str:
    """Write a sum with its result.

    >>> added([1, -2.5, 4])
    '1 + (−2.5) + 4 = 2.5'
    """
    first, *rest = values = list(values)
    terms = " + ".join([shown(first), *map(term, rest)])
    return f"{terms} {equals(sum(values))}" if rest else terms


def averaged(values: Sequence[float]) -> str:
    """Write a mean with its result."""
    terms = " + ".join([shown(values[0]), *map(term, values[1:])])
    return f"({terms})/{len(values)} {equals(sum(values) / len(values))}"


def place(point: Sequence[float]) -> str:
    """Write a point: (1, 2) in the plane, or a bare number on a line."""
    return f"({', '.join(map(shown, point))})" if len(point) > 1 else shown(point[0])


def squares(a: Sequence[float], b: Sequence[float]) -> str:
    """Write a squared distance with its result.

    >>> squares((3, 1), (1, 2))
    '(3 − 1)² + (1 − 2)² = 5'
    """
    terms = " + ".join(f"({shown(x)} − {term(y)})²" for x, y in zip(a, b, strict=True))
    return f"{terms} {equals(squared(a, b))}"


def mean_of(points: Sequence[Point]) -> str:
    """Write how a barycentre in the plane is found."""
    xs, ys = zip(*points, strict=True)
    return f"x = {averaged(xs)} and y = {averaged(ys)}"


def named(rows: Iterable[int]) -> str:
    """Write a cluster as a set of names, or a single point as its name."""
    names = [NAMES[row] for row in sorted(rows)]
    return f"{{{', '.join(names)}}}" if len(names) > 1 else names[0]


def table(*rows: Iterable[Any]) -> str:
    """Write a table in Markdown. The first row is its header."""
    header, *body = [[c if isinstance(c, str) else shown(c) for c in row] for row in rows]
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *body])


def coordinates(points: Sequence[Point], names: Sequence[str] = NAMES) -> str:
    """Write points in the plane as a table, with a column for each point."""
    xs, ys = zip(*points, strict=True)
    return table(["Point", *names[: len(points)]], ["x", *xs], ["y", *ys])


def set_of(values: Iterable[float]) -> str:
    """Write a cluster of points on a line."""
    return f"{{{', '.join(map(shown, sorted(values)))}}}"


def every(items: Iterable[Any]) -> str:
    """Write "a, b and c", however many items there are."""
    texts = [item if isinstance(item, str) else shown(item) for item in items]
    return listing(texts, most=len(texts))


def square_table(names: Sequence[str], entries: Sequence[Sequence[float]]) -> str:
    """Write a table that has a row and a column for each name."""
    return table([" ", *names], *([name, *row] for name, row in zip(names, entries, strict=True)))


def bullets(lines: Iterable[str]) -> str:
    """Write a list in Markdown."""
    return "\n".join(f"- {' '.join(line.split())}" for line in lines)
