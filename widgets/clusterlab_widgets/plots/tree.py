"""The picture of a hierarchy."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from clusterlab import Hierarchy
from clusterlab._arrays import Vector
from clusterlab._display import plural
from clusterlab.data.table import as_names

from ..hierarchy.layout import Drawing, Layout
from ..player.layers import INK, Segments
from ..player.still import Painter
from . import legend
from .sheet import FONT, Sheet

MOST_LEAVES, FOLDED_LEAVES = 60, 30
LEAST_ROOM = 7  # points of height for a leaf whose name can be read


class _AsInSciPy(Drawing):
    """A drawing with the heights of `to_scipy`, so that one read from it can be cut at."""

    @cached_property
    def heights(self) -> Vector:
        tree = self.layout.tree
        return tree.heights("index") if _has_negative_index(tree) else tree.to_scipy()[:, 2]


def plot_tree(
    tree: Hierarchy,
    k: int | None = None,
    *,
    names: Iterable[object] | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Draw a hierarchy as a dendrogram, with its leaves on the left.

    The heights are those of ``tree.to_scipy()``. If some index is negative, the heights are the
    indices themselves. A tree of more than 60 points, or of more than fit in `ax`, is folded: each
    leaf is then a small cluster, drawn as a wedge.

    Parameters
    ----------
    tree : Hierarchy
        The result of `clusterlab.agglomerate`.
    k : int, optional
        Colour the clusters of ``tree.cut(k)``. A dashed line shows the cut, if a cut at one
        height gives these clusters.
    names : list, optional
        A name for each point. By default, the names of the table's rows, or else their numbers.
    ax : matplotlib Axes, optional
        Where to draw. By default, a new figure is made. With axes from pyplot, end the line
        with a semicolon, or a notebook shows the figure twice.

    Returns
    -------
    matplotlib Figure
        The picture. It shows as the last line of a cell, and ``.savefig("name.png")`` saves it.

    Examples
    --------
    >>> import clusterlab as cl
    >>> figure = plot_tree(cl.agglomerate([0, 9, 1]), k=2, names=["a", "b", "c"])
    >>> [text.get_text() for text in figure.axes[0].get_yticklabels()]
    ['a', 'c', 'b']
    """
    if not isinstance(tree, Hierarchy):
        raise TypeError(
            f"tree must be a Hierarchy, not {type(tree).__name__}. Make one with cl.agglomerate(X)."
        )
    if (n := tree.n) < 2:
        raise ValueError("A tree of one point has no merges to draw.")
    if names is None:
        names = tree._row_names
    known = None if names is None else as_names(names, n, "names")
    clusters = [] if k is None else legend.clusters_of(tree.cut(k), n)
    k, layout = len(clusters), Layout(tree)
    most = _leaf_count(n, k, ax)
    drawing = _AsInSciPy(layout, "index", lambda node: _name(layout, known, node), most)

    colours = np.full(2 * n - 1, INK)
    if clusters:
        colours[: 2 * n - k] = legend.colours_of(clusters)[layout.firsts[: 2 * n - k]]
    layers = [layer for layer in drawing.branches(n - 1, colours) if layer.key != "nodes"]
    entries = legend.entries(clusters)
    if k > 1:
        height, is_clean = drawing.cut_at(k)
        if is_clean:
            layers.append(Segments([(height, 1)], to=[(height, -most)], dashed=True))
            entries.append(legend.dashed(f"the cut into {k:,} clusters"))

    sheet = Sheet.of(ax, 7.2, max(1.2 + 0.16 * most, 2.4, legend.height_for(entries)))
    x, folded = drawing.x(n - 1), (f", folded into {most} leaves" if most < n else "")
    sheet.axes.set(xlim=(x.low, x.high), ylim=(0.3 - most, 0.7))
    sheet.label(f"{tree.name} on {plural(n, 'point')}{folded}", _height_label(tree))
    leaves = [drawing.name(leaf) for leaf in drawing.leaves.tolist()]
    sheet.name_rows(
        [-row for row in range(most)], leaves, min(FONT, 0.9 * _height_of(sheet.axes) / most)
    )
    painter = Painter(sheet.axes)
    for depth, layer in enumerate(layers):
        painter.draw(layer, depth)
    if entries:
        sheet.legend(entries)
    return sheet.finished()


def _height_of(ax: Axes) -> float:
    """Return the height of the axes, in points."""
    return 72 * ax.bbox.height / ax.figure.dpi


def _leaf_count(n: int, k: int, ax: Axes | None) -> int:
    """Return how many leaves to draw: all that fit, and if possible one for each cluster."""
    fit = MOST_LEAVES
    if isinstance(ax, Axes):
        fit = int(np.clip(_height_of(ax) / LEAST_ROOM, 2, MOST_LEAVES))
    return n if n <= fit else min(max(k, FOLDED_LEAVES), fit)


def _name(layout: Layout, names: tuple[str, ...] | None, node: int) -> str:
    first, size = int(layout.firsts[node]), int(layout.sizes[node])
    if names is None:
        return f"point {first}" if size == 1 else plural(size, "point")
    return legend.short(names[first]) + (f" and {size - 1:,} more" if size > 1 else "")


def _has_negative_index(tree: Hierarchy) -> bool:
    indices = tree.heights("index")
    return bool(indices.min() < -1e-12 * np.abs(indices).max())


def _height_label(tree: Hierarchy) -> str:
    if tree.power == 1 or _has_negative_index(tree):
        return "height: the index"
    if tree.power == 2:
        return "height: the square root of the index"
    return f"height: the index to the power 1/{tree.power:g}"
