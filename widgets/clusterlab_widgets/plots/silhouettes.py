"""The picture of every point's silhouette."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arrays import Indices, Matrix, Vector
from clusterlab._display import plural

from ..core.wording import minus
from ..player.layers import MUTED, Segments
from ..player.still import Painter, tint_of
from . import legend
from .sheet import Sheet

MOST_NAMES = 32  # that fit beside the bars


class Block(NamedTuple):
    """One cluster's bars. That of `rows[i]` lies between the heights top − i and top − i − 1."""

    rows: Indices
    top: float
    outline: Matrix

    @property
    def bottom(self) -> float:
        return self.top - len(self.rows)


def blocks_of(values: Vector, clusters: Iterable[Indices]) -> list[Block]:
    """Stack the clusters downward from the height 0, each with its longest bar first.

    >>> first, second = blocks_of(np.array([0.2, 0.7, 0.5]), [np.array([0, 1]), np.array([2])])
    >>> first.rows.tolist(), second.outline[:, 0].tolist()
    ([1, 0], [0.0, 0.5, 0.5, 0.0])
    """
    members = list(clusters)
    gap = sum(map(len, members)) * min(0.025, 0.25 / len(members))
    blocks, top = [], 0.0
    for rows in members:
        rows = rows[np.argsort(-values[rows], kind="stable")]
        x = np.concatenate([[0], values[rows].repeat(2), [0]])
        y = top - np.arange(len(rows) + 1).repeat(2)
        blocks.append(Block(rows, top, np.column_stack([x, y])))
        top -= len(rows) + gap
    return blocks


def plot_silhouettes(
    X: ArrayLike | None = None,
    labels: ArrayLike | None = None,
    *,
    distances: ArrayLike | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Draw one bar for each point, as long as its silhouette, cluster by cluster.

    A long bar is a point that lies well inside its cluster. A bar to the left of 0 is a point
    that is nearer to another cluster. The dashed line is the mean, `clusterlab.silhouette`.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows, optional
        The points, one in each row. Give either `X` or `distances`.
    labels : list or array
        The cluster of each point, as a number or a name. Noise, with the label -1, has no bars.
    distances : Table, DataFrame, array or list, optional
        The distances between the points, as a square table or a condensed list.
    ax : matplotlib Axes, optional
        Where to draw. By default, a new figure is made. With axes from pyplot, end the line
        with a semicolon, or a notebook shows the figure twice.

    Returns
    -------
    matplotlib Figure
        The picture. It shows as the last line of a cell, and ``.savefig("name.png")`` saves it.

    Examples
    --------
    >>> figure = plot_silhouettes([0, 2, 10, 14], [0, 0, 1, 1])
    >>> figure.axes[0].get_legend().get_texts()[-1].get_text()
    'mean silhouette, 0.72'
    """
    values = cl.silhouettes(X, labels, distances=distances)
    assert labels is not None
    clusters = legend.clusters_of(labels, len(values))
    real = [cluster for cluster in clusters if cluster.colour != MUTED]
    blocks = blocks_of(values, [cluster.rows for cluster in real])
    mean = float(np.nanmean(values))
    entries = legend.entries(clusters)
    if len(real) < len(clusters):
        entries[-1] = entries[-1][0], f"{entries[-1][1]} (not drawn)"
    entries.append(legend.dashed(f"mean silhouette, {minus(f'{mean:z.2f}')}"))

    sheet = Sheet.of(ax, 7.2, max(4.4, legend.height_for(entries)))
    tints = [tint_of(cluster.colour) for cluster in real]
    outlines = [block.outline for block in blocks]
    # The thin edge keeps a cluster in sight when its bars are too few or too short to see.
    sheet.axes.add_collection(PolyCollection(outlines, color=tints, linewidth=0.5), autolim=False)
    depth = -blocks[-1].bottom
    low, high = -1.02 * depth, 0.02 * depth
    sheet.axes.set(xlim=(min(np.nanmin(values), 0) - 0.05, 1), ylim=(low, high))
    painter = Painter(sheet.axes)
    painter.draw(Segments([(0, low)], to=[(0, high)], colour=MUTED), -1)
    painter.draw(Segments([(mean, low)], to=[(mean, high)], dashed=True), 1)
    source = X if distances is None else distances
    title = source.name if isinstance(source, cl.Table) else ""
    drawn = plural(sum(len(block.rows) for block in blocks), "point")
    sheet.label(title, f"silhouette of each of the {drawn}")
    sheet.name_rows(*_names_that_fit(real, blocks))
    sheet.legend(entries)
    return sheet.finished()


def _names_that_fit(
    clusters: list[legend.Cluster], blocks: list[Block]
) -> tuple[list[float], list[str]]:
    places: list[float] = []
    names: list[str] = []
    for cluster, block in zip(clusters, blocks, strict=True):
        middle = (block.top + block.bottom) / 2
        if not places or places[-1] - middle >= -blocks[-1].bottom / MOST_NAMES:
            places.append(middle)
            names.append(cluster.name)
    return places, names
