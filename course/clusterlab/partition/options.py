"""The choices that Lloyd's and Hartigan's algorithms leave open, such as when to stop early."""

from collections import Counter
from dataclasses import dataclass

from numpy.random import Generator

from .._arrays import Labels, Matrix
from .criterion import SQUARES, Norm
from .results import State


@dataclass(frozen=True)
class Options:
    """How to measure, treat an empty cluster, stop early, and tell a tie."""

    rng: Generator
    empty: str = "split"
    max_iter: int = 1000
    tol: float = 0.0
    tie_tolerance: float = 0.0  # how far a coordinate may be from the decimal it was written as
    norm: Norm = SQUARES
    stop_in_circles: bool = True  # false for a learner's code, where a circle is a mistake to show


class EarlyStopping:
    """Watches one run for the two reasons to stop while points are still moving."""

    def __init__(self, points: Matrix, start: State, options: Options) -> None:
        self._points, self._options = points, options
        self._seen: Counter[int] = Counter()
        self._inertia: float | None = None
        if start.labels is not None:
            self.gains_too_little(start.labels, start.centres)

    def gains_too_little(self, labels: Labels, centres: Matrix) -> bool:
        """Say whether the inertia has fallen by less than the share `tol` since the last call."""
        if self._options.tol == 0:
            return False
        before = self._inertia
        self._inertia = self._options.norm.within(self._points, labels, centres)
        return before is not None and before - self._inertia < self._options.tol * before

    def goes_in_circles(self, labels: Labels, centres: Matrix) -> bool:
        """Say whether this state has come back, which rounding can make it do for ever."""
        if not self._options.stop_in_circles:
            return False
        # A random repair may bring a state back by bad luck, and do better the next time. It also
        # picks any one of several equal points, so only the centres show that it has come back.
        random = self._options.empty == "reseed"
        key = hash((centres if random else labels).tobytes())
        self._seen[key] += 1
        return self._seen[key] > (30 if random else 1)
