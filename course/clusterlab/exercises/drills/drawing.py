"""Drawing numbers that suit pen and paper."""

from collections.abc import Sequence
from typing import TypeVar

from numpy.random import Generator

from .parts import require
from .sums import SLACK, Point

T = TypeVar("T")


def whole_numbers(rng: Generator, count: int, low: int, high: int) -> list[int]:
    """Draw whole numbers from `low` to `high`, both included."""
    return [low + int(share * (high - low + 1)) for share in rng.random(count).tolist()]


def different(rng: Generator, count: int, low: int, high: int) -> list[int]:
    """Draw different whole numbers from `low` to `high`, both included."""
    return (low + rng.permutation(high - low + 1)[:count]).tolist()


def on_a_grid(rng: Generator, count: int, width: int = 9, height: int = 7) -> list[Point]:
    """Draw different points with whole coordinates, from (0, 0) to (width, height)."""
    cells = different(rng, count, 0, (width + 1) * (height + 1) - 1)
    return [divmod(cell, height + 1) for cell in cells]


def about(rng: Generator, centre: Point, count: int, given: Sequence[Point] = ()) -> list[Point]:
    """Draw `count` points on the grid, which with the `given` ones have this barycentre."""
    moves = whole_numbers(rng, 2 * count - 2, -2, 2)
    drawn = [
        (centre[0] + dx, centre[1] + dy) for dx, dy in zip(moves[::2], moves[1::2], strict=True)
    ]
    xs, ys = zip(*given, *drawn, strict=True)
    size = len(xs) + 1
    return [*drawn, (size * centre[0] - sum(xs), size * centre[1] - sum(ys))]


def require_on_the_grid(points: Sequence[Point]) -> None:
    """Draw again unless the points are all different, and lie from (0, 0) to (9, 7)."""
    require(len(set(points)) == len(points) and all(0 <= x <= 9 and 0 <= y <= 7 for x, y in points))


def inner_places(rng: Generator, count: int) -> list[Point]:
    """Draw different places that are not on the grid's edge."""
    return [(x + 1, y + 1) for x, y in on_a_grid(rng, count, 7, 5)]


def pick(rng: Generator, items: Sequence[T]) -> T:
    """Draw one of `items`."""
    return items[int(rng.random() * len(items))]


def shuffled(rng: Generator, items: Sequence[T]) -> list[T]:
    """Return `items` in a random order."""
    return [items[i] for i in rng.permutation(len(items))]


def lowest(values: Sequence[float], margin: float = 0.05) -> int:
    """Return the position of the lowest value. A tie, or nearly a tie, is unsuitable."""
    first, second = sorted(values)[:2]
    require(second - first >= margin - SLACK)
    return values.index(first)
