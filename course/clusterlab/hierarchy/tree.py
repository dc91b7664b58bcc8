"""A finished hierarchy: its merges, its heights and its cuts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._arguments import one_of, whole_number
from .._arrays import Counts, Indices, Labels, Matrix, Vector, frozen
from .._display import html_table, number, plural
from ..partition.results import by_first_appearance
from .distances import Distances
from .forest import Forest
from .named import L_INDICES

HEIGHTS = ("index", "step", "inertia", "increase")


@dataclass(frozen=True, eq=False, repr=False)
class Hierarchy:
    """The n − 1 merges that turn n points into one cluster. `name` and `power` give the index."""

    name: str
    power: float
    _pairs: Indices  # the first points of the two clusters of each merge
    _indices: Vector
    _distances: Distances

    @property
    def n(self) -> int:
        """The number of points."""
        return self._distances.n

    @cached_property
    def merges(self) -> Indices:
        """The two clusters of each merge, as SciPy numbers them: merge m makes cluster n + m."""
        ids, merges = list(range(self.n)), []
        for m, (i, j) in enumerate(self._pairs.tolist()):
            merges.append(sorted([ids[i], ids[j]]))
            ids[i] = self.n + m
        return frozen(np.array(merges, dtype=np.intp).reshape(-1, 2))

    @cached_property
    def sizes(self) -> Counts:
        """The number of points in the cluster that each merge makes."""
        sizes = [1] * self.n
        for a, b in self.merges.tolist():
            sizes.append(sizes[a] + sizes[b])
        return frozen(np.array(sizes[self.n :], dtype=np.intp))

    def cut(self, k: int) -> Labels:
        """Return the labels after the first n − k merges, numbered by first appearance.

        Cutting by order, not by height, gives k clusters whatever the ties and inversions.
        """
        done = self._pairs[: self.n - whole_number(k, "k", 1, self.n)]
        first = np.arange(self.n)
        for i, j in done[::-1].tolist():
            first[j] = first[i]
        return by_first_appearance(first)

    def heights(self, kind: str = "index") -> Vector:
        """Return one height for each merge.

        "index": D between the two clusters. "step": 1, 2, 3, … "increase": the inertia that the
        merge adds. "inertia": the within-cluster inertia after it. The last two come from the
        squared distances, whatever the index.
        """
        if one_of(kind, "kind of height", HEIGHTS) == "index":
            return self._indices
        if kind == "step":
            return frozen(np.arange(1.0, self.n))
        return self._increases if kind == "increase" else frozen(self._increases.cumsum())

    @cached_property
    def _increases(self) -> Vector:
        ward = Forest(self._distances.raised(2), self.n, L_INDICES["ward"])
        return frozen(np.array([ward.merge(i, j) for i, j in self._pairs.tolist()]) / 2)

    def to_scipy(self, heights: str | None = None) -> Matrix:
        """Return the linkage matrix that SciPy's `dendrogram` and `fcluster` take.

        Its heights are SciPy's own, the index to the power 1/`power`, unless a kind is named.
        """
        values = self.heights(heights or "index")
        if (negative := values < -1e-12 * np.abs(values).max(initial=0)).any():
            m = int(negative.argmax())
            raise ValueError(
                f"Merge {m + 1} is at the height {number(values[m])}, and SciPy takes no negative "
                "heights, since it treats them as distances. Use to_scipy(heights='step')."
            )
        values = np.maximum(values, 0) ** (1 / self.power if heights is None else 1)
        return np.column_stack([self.merges, values, self.sizes])

    def __repr__(self) -> str:
        last = f", last index {number(self._indices[-1], 6)}" if self.n > 1 else ""
        return f"Hierarchy({self.name} on {plural(self.n, 'point')}, power {self.power:g}{last})"

    def _repr_html_(self) -> str:
        rows = [
            [str(m + 1), str(self.n - m - 1), str(self.sizes[m]), number(self._indices[m], 6)]
            for m in range(self.n - 1)[-5:]
        ]
        footer = (
            f"The last merges of {plural(self.n, 'point')}, "
            f"by {self.name} with power {self.power:g}"
        )
        return html_table(["merge", "clusters left", "size", "index"], rows, footer)
