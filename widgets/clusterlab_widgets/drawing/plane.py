"""Drawing a table of any number of columns on a flat panel, and reading clicks back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from clusterlab import Table
from clusterlab._arrays import Indices, Matrix, Vector
from clusterlab._display import number
from clusterlab.data.coercion import row_count
from clusterlab.data.pca import principal_axes
from clusterlab.data.points import as_points
from clusterlab.data.table import as_table

from ..player.layers import MUTED, Colour, Curve, Layer, Markers
from ..player.scene import Axis, Box, Panel

MOST_POINTS, MOST_COLUMNS = 100_000, 1000
MOST_DRAWN = 5000
MOST_LABELLED = 60
CENTRES_HEIGHT = 0.55  # points on a line lie at height 0, and their centres above, clear of them


@dataclass(frozen=True, eq=False)
class Plane:
    """A table, and the plane through `origin` along the rows of `axes` that it is drawn on."""

    table: Table
    kind: Literal["line", "plane", "projection"]
    origin: Vector
    axes: Matrix
    x: Axis
    y: Axis

    def flat(self, points: Matrix, *, centres: bool = False) -> Matrix:
        """Return where `points` are drawn."""
        xy = (points - self.origin) @ self.axes.T
        if self.kind == "line" and centres:
            xy[:, 1] = CENTRES_HEIGHT
        return xy

    def lift(self, x: float, y: float, like: Vector | None = None) -> Vector:
        """Return a point that is drawn at (x, y). What is unseen is as in `like`, or average."""
        point = self.table.values.mean(axis=0) if like is None else like
        return point + ((x, y) - self.flat(point[None])[0]) @ self.axes

    def holding(self, points: Matrix) -> "Plane":
        """Return this plane, widened if need be to show `points` too."""
        xy = self.flat(points)
        y = self.y if self.kind == "line" else _widened(self.y, xy[:, 1])
        return replace(self, x=_widened(self.x, xy[:, 0]), y=y)

    def filled(self) -> "Plane":
        """Return this plane with each axis fitted to its own column, for unequal scales."""
        if self.kind == "line":
            return self
        low, high = self.xy.min(axis=0), self.xy.max(axis=0)
        margin = 0.08 * np.where(high > low, high - low, np.maximum(np.abs(high), 1))
        ends = zip((self.x, self.y), low - margin, high + margin, strict=True)
        x, y = (replace(axis, low=a, high=b) for axis, a, b in ends)
        return replace(self, x=x, y=y)

    @cached_property
    def drawn(self) -> Indices:
        """The rows that are drawn: all of them, or a fixed sample."""
        n = len(self.table)
        if n <= MOST_DRAWN:
            return np.arange(n)
        return np.sort(np.random.default_rng(0).choice(n, MOST_DRAWN, replace=False))

    @cached_property
    def xy(self) -> Matrix:
        """Where the drawn rows are."""
        return self.flat(self.table.values[self.drawn])

    @property
    def dot_size(self) -> float:
        """The radius of a point, in pixels: smaller in a crowd."""
        return float(np.interp(np.log10(len(self.drawn)), [1, 2.5, 3.7], [5.5, 3.2, 1.6]))

    def name(self, row: int) -> str:
        """Return what a sentence calls a row."""
        if self.table.named:
            return self.table.rows[row]
        if self.kind == "line":
            return f"the point at {number(self.table.values[row, 0])}"
        return f"point {self.table.rows[row]}"

    @cached_property
    def _hover_names(self) -> list[str]:
        groups = self.table.groups
        known = groups is not None and not all(group.isdigit() for group in groups[self.drawn])
        return [
            self.name(i) + (f" ({groups[i]})" if known and groups is not None and groups[i] else "")
            for i in self.drawn.tolist()
        ]

    @cached_property
    def _labels(self) -> list[str] | None:
        if len(self.table) > MOST_LABELLED:
            return None
        if self.table.named:
            return [row if len(row) <= 20 else f"{row[:19]}…" for row in self.table.rows]
        return [number(x) for x in self.table.values[:, 0]] if self.kind == "line" else None

    def dots(self, colour: Colour = MUTED, *, pick: bool = False, drag: bool = False) -> Markers:
        """Return the drawn rows as a layer, with their names. `colour` is for those rows."""
        return Markers(
            self.xy,
            colour=colour,
            key="points",
            size=self.dot_size,
            names=self._hover_names,
            texts=self._labels,
            below=self.kind == "line",
            pick=pick,
            drag=drag,
        )

    def panel(
        self,
        box: Box,
        layers: Sequence[Layer],
        *,
        clickable: bool = False,
    ) -> Panel:
        """Return a panel of this plane, whose title owns up to a projection or a sample."""
        n, p = self.table.shape
        remarks = [self.table.name] if self.table.name else []
        if self.kind == "projection":
            remarks.append(f"{p} columns, drawn flat")
        if n > MOST_DRAWN:
            remarks.append(f"a sample of {MOST_DRAWN:,} of the {n:,} points")
        equal = self.kind != "line"
        if not equal:
            layers = [Curve([(self.x.low, 0), (self.x.high, 0)], colour=MUTED, width=1), *layers]
        return Panel(box, self.x, self.y, layers, ": ".join(remarks), equal, clickable=clickable)


def checked_table(data: ArrayLike, most: int = MOST_POINTS, columns: int = MOST_COLUMNS) -> Table:
    """Return a widget's own copy of `data`, or say why it cannot be shown."""
    if (n := row_count(data)) > most:
        raise ValueError(
            f"This widget takes up to {most:,} points, and the data has {n:,}. "
            "Take a sample of the rows."
        )
    if (p := as_points(data).shape[1]) > columns:
        which = "A" if columns == MOST_COLUMNS else "This"
        raise ValueError(f"{which} widget takes up to {columns:,} columns, and the data has {p:,}.")
    return as_table(data)


def plane_of(
    table: Table, columns: Sequence[str] | None = None, axes_of: Table | None = None
) -> Plane:
    """Return the plane of two chosen columns; or else the table's own, or its principal plane.

    `axes_of` is another table of the same columns, whose principal axes are to be used.
    """
    points, p = table.values, len(table.columns)
    kind: Literal["line", "plane", "projection"] = "plane" if p == 2 else "projection"
    origin = np.zeros(p)
    if columns is not None:
        if isinstance(columns, str) or len(columns) != 2 or columns[0] == columns[1]:
            raise ValueError(f"columns must name two different columns, not {columns!r}.")
        labels = list(table.select(*columns).columns)
        axes = np.eye(p)[[table.columns.index(label) for label in labels]]
    elif p == 1:
        kind, axes, labels = "line", np.array([[1.0], [0.0]]), [table.columns[0], ""]
    elif p == 2:
        axes, labels = np.eye(2), list(table.columns)
    else:
        origin = points.mean(axis=0)
        source = points if axes_of is None else axes_of.values
        axes, labels = _principal_axes(source - source.mean(axis=0))
        if axes_of is not None:
            labels = [f"principal axis {i}, before whitening" for i in (1, 2)]
    xy = (points - origin) @ axes.T
    margin = 0.09 * (np.ptp(xy, axis=0).max() or max(np.abs(xy).max(), 1.0))
    x, y = (
        Axis(at.min() - margin, at.max() + margin, label)
        for at, label in zip(xy.T, labels, strict=True)
    )
    return Plane(table, kind, origin, axes, x, Axis(-0.3, 0.85, ticks=()) if kind == "line" else y)


def _principal_axes(centred: Matrix) -> tuple[Matrix, list[str]]:
    padded = np.vstack(
        [centred, np.zeros_like(centred[:1])]
    )  # so that one row still gives two axes
    directions, lengths = principal_axes(padded)
    kept = lengths[:2] ** 2 / ((lengths**2).sum() or 1)
    return directions[:2], [
        f"principal axis {i + 1} ({share:.0%} of the inertia)" for i, share in enumerate(kept)
    ]


def _widened(axis: Axis, values: Vector) -> Axis:
    if axis.low <= values.min() and values.max() <= axis.high:
        return axis
    margin = 0.05 * (max(axis.high, values.max()) - min(axis.low, values.min()))
    return replace(
        axis, low=min(axis.low, values.min() - margin), high=max(axis.high, values.max() + margin)
    )
