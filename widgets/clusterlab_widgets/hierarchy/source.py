"""What a tree widget works on: points or distances, and the plane that they are drawn on."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._display import number
from clusterlab.data.table import as_table
from clusterlab.hierarchy.distances import Distances, distances_of

from ..core import inputs
from ..drawing.plane import Plane, checked_table, plane_of
from .layout import Layout

MOST_POINTS = 2000
METRICS = ("euclidean", "cityblock", "chebyshev", "cosine")
EURODIST = "eurodist (distances)"


@dataclass(frozen=True, eq=False)
class Source:
    """Points to be measured by any metric; or distances, and a map drawn from them."""

    plane: Plane
    given: Distances | None = None

    def distances(self, metric: str | Callable[..., float]) -> Distances:
        table = self.plane.table
        names = table.rows if table.named else None
        return self.given or Distances(len(table), table.values, metric, names=names)

    def name(self, row: int) -> str:
        """Return a name short enough for a leaf."""
        table = self.plane.table
        on_a_line = self.plane.kind == "line" and not table.named
        return number(table.values[row, 0]) if on_a_line else table.rows[row]

    def cluster_name(self, layout: Layout, node: int) -> str:
        """Name a cluster by its points if they are few and short, or else by its first point."""
        first, size = self.name(int(layout.firsts[node])), layout.sizes[node]
        if size in (2, 3):
            whole = f"{{{', '.join(map(self.name, layout.members(node).tolist()))}}}"
            if len(whole) <= 18:
                return whole
        return first if size == 1 else f"{{{first} and {size - 1:,} more}}"

    def leaf_name(self, layout: Layout, node: int) -> str:
        """Name a leaf of a tree. A row's number would say nothing of a cluster of many points."""
        size = int(layout.sizes[node])
        if not self.plane.table.named and self.plane.kind != "line":
            return f"{size:,} points" if size > 1 else f"point {self.name(node)}"
        name = self.cluster_name(layout, node)
        return name[1:-1] if size > 1 and name.endswith(" more}") else name


def source_of(
    data: ArrayLike | None, distances: ArrayLike | None, metric: Any = "euclidean"
) -> Source:
    """Check a tree widget's data."""
    table = None if data is None else checked_table(data, MOST_POINTS)
    checked = distances_of(table, distances, metric)
    if not 2 <= checked.n <= MOST_POINTS:
        raise ValueError(
            f"A tree widget takes from 2 to {MOST_POINTS:,} points, and the data has {checked.n:,}."
        )
    return (
        Source(plane_of(table)) if table is not None else Source(_map(checked, distances), checked)
    )


def _map(distances: Distances, original: Any) -> Plane:
    """Place the points so that their distances are nearly right (Torgerson's classical scaling)."""
    from scipy.linalg import eigh
    from scipy.spatial.distance import squareform

    products = -squareform(distances.raised(2)) / 2
    products -= products.mean(axis=0)
    products -= products.mean(axis=1, keepdims=True)
    values, vectors = eigh(products, subset_by_index=(distances.n - 2, distances.n - 1))
    xy = (vectors * np.sqrt(np.maximum(values, 0)))[:, ::-1]
    xy *= np.where(xy[0] < 0, -1, 1) * (1, -1)  # an axis has no sign of its own
    named = as_table(original) if hasattr(original, "columns") else cl.Table(xy)
    rows = named.rows if named.named else None
    plane = plane_of(cl.Table(xy, rows=rows, name=named.name or "your distances"))
    x = replace(plane.x, label="a map fitted to the distances", ticks=())
    return replace(plane, x=x, y=replace(plane.y, label="", ticks=()))


class SourceMenu:
    """The controls that choose the data and the metric."""

    def __init__(self, own: Source, metric: Any) -> None:
        self._own = own
        self._tables = inputs.DataMenu(own.plane.table)
        self.data = self._tables.control
        if own.given is None or own.plane.table.name != "eurodist":
            self.data.options = [*self.data.options, EURODIST]
        others = (
            []
            if metric in METRICS
            else [(metric if isinstance(metric, str) else "your own", metric)]
        )
        self.metric = inputs.menu("Metric", [*((name, name) for name in METRICS), *others], metric)
        inputs.reveal(self.metric, own.given is None)

    def source(self) -> Source:
        """Return what is chosen."""
        if self.data.index == 0:
            source = self._own
        elif self.data.value == EURODIST:
            source = source_of(None, cl.load("eurodist"))
        else:
            source = source_of(self._tables.table(), None)
        inputs.reveal(self.metric, source.given is None)
        return source
