"""The silhouette plot of one partition."""

import numpy as np

from clusterlab._arrays import Labels, Vector

from ..core.wording import minus
from ..player.layers import MUTED, Layer, Polygon, Segments, Texts
from ..player.scene import Axis, Box, Panel


def silhouette_panel(box: Box, values: Vector | None, labels: Labels) -> Panel:
    """Return a bar for each point, cluster by cluster and longest first. None means one cluster."""
    x = Axis(-0.25, 1.02, "silhouette of each point")
    if values is None:
        words = Texts([(0.4, 0)], texts=["needs two clusters or more"], colour=MUTED)
        return Panel(box, x, Axis(-1, 1, ticks=[(2, "")]), [words], "Silhouette plot")
    layers: list[Layer] = []
    ticks, top, gap = [], 0.0, 0.03 * len(values)
    for cluster in range(labels.max() + 1):
        lengths = np.sort(values[labels == cluster])[::-1]
        edges = top - np.arange(len(lengths) + 1)
        outline = np.column_stack([[0, *lengths.repeat(2), 0], edges.repeat(2)])
        layers.append(Polygon(outline, colour=cluster, alpha=0.85))
        ticks.append((float(edges.mean()), str(cluster)))
        top = edges[-1] - gap
    mean = float(values.mean())
    layers.append(Segments([(mean, gap)], to=[(mean, top)], dashed=True))
    x = Axis(min(x.low, values.min() - 0.05), x.high, x.label)
    title = f"Silhouette plot: the mean is {minus(f'{mean:z.2f}')}"
    return Panel(box, x, Axis(top, gap, "cluster", ticks, room=23), layers, title)
