"""A finished hierarchy: its merges, its heights and its cuts."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._arguments import one_of, real_number, whole_number
from .._arrays import Counts, Flags, Frozen, Indices, Labels, Matrix, Vector, frozen
from .._display import html_table, number, plural
from .._warnings import warn
from ..partition.results import by_first_appearance
from .distances import Distances
from .fast import merging as fast
from .named import L_INDICES, TIE

HEIGHTS = ("index", "step", "inertia", "increase")


@dataclass(frozen=True, eq=False, repr=False)
class Hierarchy(Frozen):
    """The n − 1 merges that turn n points into one cluster. `agglomerate` returns it.

    Attributes
    ----------
    name : str
        The name of the index that chose the merges.
    power : float
        The index worked on distance ** power.

    Examples
    --------
    >>> import clusterlab as cl
    >>> tree = cl.agglomerate([0, 1, 5, 12], "average")
    >>> tree.heights().tolist()
    [1.0, 4.5, 10.0]
    >>> tree.cut(2).tolist(), tree.cut(height=3).tolist()
    ([0, 0, 0, 1], [0, 0, 1, 2])
    """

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

    @property
    def _row_names(self) -> tuple[str, ...] | None:
        return self._distances.names

    def cut(
        self, k: int | None = None, *, height: float | None = None, kind: str | None = None
    ) -> Labels:
        """Cut the tree into k clusters, or at a height.

        Parameters
        ----------
        k : int, optional
            The number of clusters. The last k − 1 merges are undone. This always gives k clusters,
            even if some merges have equal heights or the heights do not keep rising.
        height : float, optional
            Instead of k: undo the merges that are higher than this.
        kind : {"distance", "index", "step", "increase", "inertia"}, optional
            The scale that `height` is on. By default it is "distance": the heights of
            `to_scipy()`, which SciPy's dendrogram and `cw.plot_tree` draw. The other kinds are
            those of `heights`. For Ward's index, a distance is the square root of the index.

        Returns
        -------
        array of int
            A label for each point. The clusters are numbered in the order of their first points.

        Raises
        ------
        ValueError
            If a merge below the height contains a merge above it, so that the cut is not clear.

        Warns
        -----
        UserWarning
            If you give no `kind`, and the height misses the tree as a distance, but would cut it
            as an index.

        Examples
        --------
        >>> import clusterlab as cl
        >>> tree = cl.agglomerate([0, 1, 5, 12, 30], "ward")
        >>> tree.heights().round().tolist()
        [1.0, 27.0, 150.0, 1040.0]
        >>> tree.cut(height=100, kind="index").tolist(), tree.cut(height=10).tolist()
        ([0, 0, 0, 1, 2], [0, 0, 0, 1, 2])
        """
        if (k is None) == (height is None):
            raise TypeError("Give either k, as in tree.cut(3), or a height: tree.cut(height=2.5).")
        if k is not None:
            if kind is not None:
                raise TypeError("kind is the scale of a height, so leave it out when you give k.")
            done = self._pairs[: self.n - whole_number(k, "k", 1, self.n)]
        else:
            level = real_number(height, "height", -math.inf if kind == "index" else 0, math.inf)
            heights = self._heights_to_cut("distance" if kind is None else kind)
            done = self._pairs[self._up_to(level, heights)]
            if kind is None:
                self._warn_if_meant_as_index(level, heights)
        first = np.arange(self.n)
        for i, j in done[::-1].tolist():
            first[j] = first[i]
        return by_first_appearance(first)

    def _heights_to_cut(self, kind: str) -> Vector:
        if one_of(kind, "kind of height", ("distance", *HEIGHTS)) != "distance":
            return self.heights(kind)
        if self._first_negative(self._indices) is not None:
            raise ValueError(
                f"The index {self.name} is negative at some merges, so this tree has no heights "
                "to cut at. Give the number of clusters instead, as in tree.cut(3)."
            )
        return self.to_scipy()[:, 2]

    def _warn_if_meant_as_index(self, height: float, distances: Vector) -> None:
        # Merges of equal points are at 0 on both scales, so they cannot tell the scales apart.
        apart = distances > 0
        too_high = height > distances.max(initial=0) * (1 + TIE)
        too_low = not _below(distances[apart], height).any()
        as_index = _below(self._indices[apart], height)
        if (too_high or too_low) and as_index.any() and not as_index.all():
            warn(
                f"The height {number(height)} is {'above' if too_high else 'below'} all the "
                "merges, because cut measures heights as distances, as the dendrogram does. Those "
                f"run from {number(distances[apart].min())} to {number(distances.max())}. If you "
                "took your height from tree.heights(), which gives the index, use "
                f'tree.cut(height={height:.12g}, kind="index"). If you did mean a distance, add '
                'kind="distance".'
            )

    def _up_to(self, height: float, heights: Vector) -> Indices:
        """Return the merges that a cut at `height` keeps."""
        kept = np.concatenate([np.ones(self.n, bool), _below(heights, height)])
        if (unclear := kept[self.n :] & ~kept[self.merges].all(axis=1)).any():
            outer = int(unclear.argmax())
            inner = next(node for node in self.merges[outer] if not kept[node]) - self.n
            raise ValueError(
                f"A cut at the height {number(height)} is not clear, because the tree has an "
                f"inversion there. Merge {outer + 1} is below the cut, at "
                f"{number(heights[outer])}, but it contains merge {inner + 1}, which is above "
                f"the cut, at {number(heights[inner])}. Choose another height, or give the number "
                "of clusters, as in tree.cut(3)."
            )
        return np.flatnonzero(kept[self.n :])

    @staticmethod
    def _first_negative(values: Vector) -> int | None:
        negative = values < -1e-12 * np.abs(values).max(initial=0)
        return int(negative.argmax()) if negative.any() else None

    def heights(self, kind: str = "index") -> Vector:
        """Return one height for each merge.

        Parameters
        ----------
        kind : {"index", "step", "increase", "inertia"}, default "index"
            - "index": the index D between the two clusters that merge.
            - "step": 1, 2, 3 and so on.
            - "increase": the inertia that the merge adds.
            - "inertia": the within-cluster inertia after the merge.

            The last two come from the squared distances, whichever index built the tree.

        Returns
        -------
        array
            The n − 1 heights, in the order of the merges. To cut at one of them, give `cut` the
            same kind, as in ``tree.cut(height=100, kind="index")``.
        """
        if one_of(kind, "kind of height", HEIGHTS) == "index":
            return self._indices
        if kind == "step":
            return frozen(np.arange(1.0, self.n))
        return self._increases if kind == "increase" else frozen(self._increases.cumsum())

    @cached_property
    def _increases(self) -> Vector:
        ward = fast.Forest(self._distances.raised(2), self.n, L_INDICES["ward"])
        return frozen(np.array([ward.merge(i, j) for i, j in self._pairs.tolist()]) / 2)

    def to_scipy(self, heights: str | None = None) -> Matrix:
        """Return the linkage matrix that SciPy's `dendrogram` and `fcluster` take.

        Parameters
        ----------
        heights : str, optional
            A kind of height: see `heights`. By default they are SciPy's own, which are the index
            to the power 1/`power`. For Ward's index, that is its square root.

        Returns
        -------
        array
            A row for each merge: the two clusters, the height, and the size of their union.
        """
        values = self.heights(heights or "index")
        if (m := self._first_negative(values)) is not None:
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


def _below(heights: Vector, cut: float) -> Flags:
    """Say of each height whether it is at most `cut`, allowing for rounding."""
    return heights <= cut * (1 + math.copysign(TIE, cut))
