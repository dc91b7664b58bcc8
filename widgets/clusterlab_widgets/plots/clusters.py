"""The picture of points in their clusters."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from clusterlab._arrays import Indices, Matrix
from clusterlab.data.points import points_to_cluster
from clusterlab.data.table import as_table

from ..drawing.plane import MOST_DRAWN, Plane, plane_of
from ..player.layers import MUTED, Markers
from ..player.still import Painter
from . import legend
from .legend import Cluster
from .sheet import Sheet

MOST_POINTS = 20_000  # drawn, roughly
LEAST_SAMPLE = 50  # from each cluster, so that a small one does not vanish
MOST_STRETCH = 4  # with equal scales, a longer and thinner cloud would be drawn as a line


def plot_clusters(X: ArrayLike, labels: ArrayLike, *, ax: Axes | None = None) -> Figure:
    """Draw the points, with a colour and a shape for each cluster.

    Two columns are drawn as they are. More columns are drawn on their first two principal axes,
    so standardise them first if their units differ. With one column, each cluster gets a line of
    its own. Of more than 20,000 points, a sample is drawn.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The points, one in each row. Up to 60 rows have their names written beside them.
    labels : list or array
        The cluster of each point, as a number or a name. Noise, with the label -1, is grey.
    ax : matplotlib Axes, optional
        Where to draw. By default, a new figure is made. With axes from pyplot, end the line
        with a semicolon, or a notebook shows the figure twice.

    Returns
    -------
    matplotlib Figure
        The picture. It shows as the last line of a cell, and ``.savefig("name.png")`` saves it.

    Examples
    --------
    >>> figure = plot_clusters([[0, 0], [1, 0], [5, 4]], [0, 0, 1])
    >>> [text.get_text() for text in figure.axes[0].get_legend().get_texts()]
    ['cluster 0, 2 points', 'cluster 1, 1 point']
    """
    n = len(points_to_cluster(X))
    plane, clusters = plane_of(as_table(X)), legend.clusters_of(labels, n)
    entries, rows = legend.entries(clusters), _sample(clusters, n)
    xy = plane.flat(plane.table.values)
    if plane.kind == "line":
        sheet = Sheet.of(ax, 7.2, max(legend.height_for(entries), min(1 + len(clusters) / 2, 4.6)))
        _one_line_each(sheet, plane, clusters, xy)
    else:
        sheet = _in_the_plane(ax, plane, legend.height_for(entries))
    sample = f"a sample of {len(rows):,} of the {n:,} points" if len(rows) < n else ""
    title = ": ".join(filter(None, [plane.table.name, sample]))
    y = plane.y.label.replace(" (", "\n(") if plane.kind == "projection" else plane.y.label
    sheet.label(title, plane.x.label, y)
    sheet.legend(entries)
    _paint(sheet, plane, xy, rows, legend.colours_of(clusters))
    return sheet.finished()


def _sample(clusters: list[Cluster], n: int) -> Indices:
    """Return the rows to draw, in order."""
    if n <= MOST_POINTS:
        return np.arange(n)
    rng, least = np.random.default_rng(0), min(LEAST_SAMPLE, MOST_POINTS // len(clusters))
    chosen = [
        rng.permutation(cluster.rows)[: max(len(cluster.rows) * MOST_POINTS // n, least, 1)]
        for cluster in clusters
    ]
    return np.sort(np.concatenate(chosen))


def _in_the_plane(ax: Axes | None, plane: Plane, least_height: float) -> Sheet:
    """Return a sheet in the shape of the cloud, with equal scales if the cloud allows them."""
    filled = plane.filled()
    wide, high = filled.x.high - filled.x.low, filled.y.high - filled.y.low
    equal = wide <= MOST_STRETCH * high and high <= MOST_STRETCH * wide
    shape = high / wide if equal else 0.75
    height = min(5 * shape, 4.4)
    sheet = Sheet.of(ax, max(height / shape, 2) + 2.5, max(height + 0.8, least_height, 2.4))
    sheet.axes.set(xlim=(filled.x.low, filled.x.high), ylim=(filled.y.low, filled.y.high))
    if equal:
        sheet.axes.set_box_aspect(shape)  # set_aspect fails on tiny units
    return sheet


def _one_line_each(sheet: Sheet, plane: Plane, clusters: list[Cluster], xy: Matrix) -> None:
    """Move each cluster's points in `xy` to a line of their own, where no others hide them."""
    for line, cluster in enumerate(clusters):
        xy[cluster.rows, 1] = -line
    named = clusters if len(clusters) <= legend.MOST_LISTED + 1 else []
    sheet.name_rows([-line for line in range(len(named))], [cluster.name for cluster in named])
    sheet.axes.set(xlim=(plane.x.low, plane.x.high), ylim=(0.3 - len(clusters), 0.7))


def _paint(sheet: Sheet, plane: Plane, xy: Matrix, rows: Indices, colours: Indices) -> None:
    names = plane.dots().texts if plane.table.named else None
    if names is not None:
        sheet.settle()
    painter, earlier = Painter(sheet.axes), len(sheet.axes.collections)
    for depth, noise in enumerate([True, False]):
        part = rows[(colours[rows] == MUTED) == noise]
        dots = Markers(xy[part], colour=colours[part], size=min(plane.dot_size, 4.5), alpha=0.9)
        if noise:
            dots = replace(dots, size=0.8 * dots.size, alpha=legend.NOISE_ALPHA)
        texts = None if names is None else [names[row] for row in part]
        painter.draw(replace(dots, texts=texts), depth)
    painter.write_names()
    for drawn in sheet.axes.collections[earlier:]:
        drawn.set_rasterized(len(rows) > MOST_DRAWN)  # or a PDF would be slow to open
