"""A count of clusters against a setting, with its longest plateau."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..player.layers import GOOD, MUTED, Curve, Layer, Markers
from ..player.scene import Axis, Panel

BOX = (0.6, 0.0, 0.4, 1.0)


def count_panel(
    settings: ArrayLike,
    counts: Sequence[int],
    label: str,
    now: tuple[float, int],
    plateau: tuple[float, float, int] | None,
    *,
    upto: int | None = None,
) -> Panel:
    """Return the panel. `plateau` is its first setting, its last, and its count."""
    xy = np.column_stack([settings, counts])
    layers: list[Layer] = []
    if plateau is not None:
        first, last, count = plateau
        layers.append(Curve([(first, count), (last, count)], colour=GOOD, width=9, alpha=0.45))
    names = [f"{count} at {setting:.3g}" for setting, count in zip(xy[:, 0], counts, strict=True)]
    layers += [
        Curve(xy, colour=MUTED, upto=upto),
        Markers(xy, colour=MUTED, size=2, upto=upto, key="counts", names=names, pick=True),
        Markers([now], size=4.5),
    ]
    end = max(xy[:, 0].max(), now[0]) or 1.0
    return Panel(
        BOX,
        Axis(-0.04 * end, 1.04 * end, label),
        Axis(0, max(*counts, now[1], 3) + 0.7, whole=True),
        layers,
        "Number of clusters",
    )
