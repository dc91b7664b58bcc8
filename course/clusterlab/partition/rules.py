"""The choices that Lloyd's and Hartigan's algorithms leave open."""

from dataclasses import dataclass

from numpy.random import Generator

from .criterion import SQUARES, Norm


@dataclass(frozen=True)
class Rules:
    """How to measure, treat an empty cluster, stop early, and tell a tie."""

    rng: Generator
    empty: str = "split"
    max_iter: int = 1000
    tol: float = 0.0
    blur: float = 0.0  # how far a coordinate may be from the decimal that it was written as
    norm: Norm = SQUARES

    def stalled(self, before: float | None, after: float) -> bool:
        """Say whether a whole round or pass lowered the inertia by less than the share `tol`."""
        return self.tol > 0 and before is not None and before - after < self.tol * before
