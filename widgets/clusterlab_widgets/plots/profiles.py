"""The picture of what marks each cluster."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab.data.coercion import row_count
from clusterlab.data.mixed import as_mixed
from clusterlab.validity.describing import places_among

from ..player.layers import MUTED
from ..player.still import marker_of, tint_of
from . import legend
from .sheet import Sheet

MOST_ROWS, MOST_CLUSTERS = 16, 12


def plot_profiles(table: ArrayLike, labels: ArrayLike, *, ax: Axes | None = None) -> Figure:
    """Draw where each cluster stands in each column, with the most telling columns at the top.

    For a column of numbers, a marker shows where the cluster's median stands among all the rows,
    from the lowest at 0% to the highest at 100%. A line covers the middle half of the cluster.
    Units and logarithms change nothing in this. For a column of text, the most telling category
    is drawn, and a marker shows the share of the cluster's rows that have it.

    Parameters
    ----------
    table : Table, DataFrame, array or list of rows
        The data. It may have gaps and columns of text. Up to 16 columns are drawn.
    labels : list or array
        The cluster of each row, as a number or a name: up to 12 clusters. Noise is not drawn.
    ax : matplotlib Axes, optional
        Where to draw. By default, a new figure is made. With axes from pyplot, end the line
        with a semicolon, or a notebook shows the figure twice.

    Returns
    -------
    matplotlib Figure
        The picture. It shows as the last line of a cell, and ``.savefig("name.png")`` saves it.

    Examples
    --------
    >>> iris = cl.load("iris").drop("species")
    >>> figure = plot_profiles(iris, iris.groups)
    >>> figure.axes[0].get_yticklabels()[0].get_text()
    'petal_length'
    """
    row_count(table)
    data = as_mixed(table)
    clusters = [c for c in legend.clusters_of(labels, len(data)) if c.colour != MUTED]
    if not 1 <= len(clusters) <= MOST_CLUSTERS:
        raise ValueError(
            f"plot_profiles draws from 1 to {MOST_CLUSTERS} clusters, and the labels make "
            f"{len(clusters):,}. cl.describe takes more."
        )
    codes = np.full(len(data), -1)
    for c, cluster in enumerate(clusters):
        codes[cluster.rows] = c
    description, p = cl.describe(data, codes), len(data.columns)
    # A squared test value, times the share of the other rows, is a between inertia.
    others = 1 - description.sizes / description.sizes.sum()
    strengths = (others @ description.test_values.values**2).round(6)
    sources = [*range(p), *(column for column, _ in description._categories)]
    best: dict[object, int] = {}
    for j in np.argsort(-strengths, kind="stable").tolist():
        best.setdefault(sources[j], j)
    shown = list(best.values())[:MOST_ROWS]

    entries = legend.entries(clusters)
    height = 1.2 + len(shown) * max(0.3, 0.11 * len(clusters))
    sheet = Sheet.of(ax, 7.6, max(height, legend.height_for(entries)))
    for row, j in enumerate(shown):
        if row % 2 == 0:
            sheet.axes.axhspan(row - 0.5, row + 0.5, color=tint_of(MUTED), alpha=0.12, linewidth=0)
        places = places_among(data.values[:, j]) if j < p else None
        for c, cluster in enumerate(clusters):
            y, tint = row + 0.8 * ((c + 0.5) / len(clusters) - 0.5), tint_of(cluster.colour)
            if places is None:
                middle = 100 * description.shares.values[c, j - p]
            elif len(own := places[cluster.rows][~np.isnan(places[cluster.rows])]):
                low, middle, high = np.percentile(own, [25, 50, 75])
                sheet.axes.plot([low, high], [y, y], color=tint, linewidth=2)
            else:
                continue
            sheet.axes.plot(middle, y, marker=marker_of(cluster.colour), color=tint, markersize=6)
    sheet.axes.set(xlim=(-3, 103), ylim=(len(shown) - 0.5, -0.5))
    sheet.axes.set_xticks(range(0, 101, 25), [f"{x}%" for x in range(0, 101, 25)])
    meanings = []
    if min(shown) < p:
        meanings.append("place among all the rows: the median, and the middle half")
    if max(shown) >= p:
        meanings.append("for a category: share of the cluster's rows that have it")
    title = data.name if len(shown) == len(best) else f"The {len(shown)} most telling columns"
    sheet.label(title, "\n".join(meanings))
    names = [
        legend.short(data.columns[j])
        if j < p
        else " = ".join(map(legend.short, description._categories[j - p]))
        for j in shown
    ]
    sheet.name_rows(list(range(len(shown))), names)
    sheet.legend(entries)
    return sheet.finished()
