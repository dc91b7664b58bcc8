"""The pictures of the drills, as data. Each also says in words all that it shows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

from .sums import Point, every, place, shown


@dataclass(frozen=True)
class Grid:
    """A few named points on squared paper. A label of -1 means no cluster."""

    points: Sequence[Point]
    names: Sequence[str]
    labels: Sequence[int] | None = None

    @property
    def description(self) -> str:
        pairs = zip(self.names, self.points, strict=True)
        return f"On a grid, {every([f'{name} is at {place(point)}' for name, point in pairs])}."


@dataclass(frozen=True)
class Cloud:
    """Many points without names or colours, whose shape is the question."""

    points: Sequence[Point]
    description: str


@dataclass(frozen=True)
class Tree:
    """A dendrogram. The leaves are numbered from the top, and each merge takes the next number."""

    names: Sequence[str]
    merges: Sequence[tuple[int, int, int]]  # two clusters, and the height at which they merge

    @property
    def description(self) -> str:
        members, merges = [[name] for name in self.names], []
        for a, b, height in self.merges:
            first, second = (f"{{{', '.join(members[i])}}}" for i in (a, b))
            merges.append(f"{first} and {second} merge at {height}.")
            members.append(members[a] + members[b])
        return f"A dendrogram with {len(self.names)} leaves. {' '.join(merges)}"


@dataclass(frozen=True)
class Silhouettes:
    """A silhouette plot: for each cluster, its points' silhouettes from the highest down."""

    clusters: Sequence[Sequence[float]]

    @property
    def description(self) -> str:
        bars = [
            f"The bars of cluster {label} end at {every(values)}."
            for label, values in enumerate(self.clusters)
        ]
        return f"A silhouette plot. {' '.join(bars)}"


@dataclass(frozen=True)
class GapCurve:
    """The gap statistic for k = 1, 2 and so on, with its error bars."""

    gaps: Sequence[float]
    errors: Sequence[float]

    @property
    def description(self) -> str:
        pairs = zip(self.gaps, self.errors, strict=True)
        values = [f"{shown(gap)} ± {shown(error)}" for gap, error in pairs]
        return f"A gap curve with error bars. From k = 1 upwards, the gaps are {every(values)}."


@dataclass(frozen=True)
class Histogram:
    """How many points have their place between each edge and the next."""

    edges: Sequence[float]
    counts: Sequence[int]

    @property
    def description(self) -> str:
        bars = [
            f"{count} from {shown(low)} to {shown(high)}"
            for count, (low, high) in zip(self.counts, pairwise(self.edges), strict=True)
        ]
        return f"A histogram of the places. Its bars count {every(bars)}."


Picture: TypeAlias = Grid | Cloud | Tree | Silhouettes | GapCurve | Histogram
