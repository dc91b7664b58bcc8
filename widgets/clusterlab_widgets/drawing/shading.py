"""Posteriors at every place of a picture."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from clusterlab._arrays import Matrix

from ..player.layers import Curve, Image, Layer
from .plane import Plane

PIXELS = 110

Chances: TypeAlias = Callable[[Matrix], Matrix]  # the posteriors of any points


def posterior_curves(plane: Plane, chances: Chances, height: float = 1) -> list[Layer]:
    """Return each cluster's posterior along a line. A posterior of 1 is drawn at `height`."""
    xs = np.linspace(plane.x.low, plane.x.high, 300)
    return [
        Curve(np.column_stack([xs, height * ys]), colour=c)
        for c, ys in enumerate(chances(xs[:, None]).T)
    ]


def posterior_image(plane: Plane, chances: Chances) -> Image:
    """Return the likeliest cluster at each place of a plane, paler where it is less sure."""
    middle = np.array([plane.x.low + plane.x.high, plane.y.low + plane.y.high]) / 2
    half = 0.95 * max(plane.x.high - plane.x.low, plane.y.high - plane.y.low)
    steps = (np.arange(PIXELS) + 0.5) / PIXELS * 2 * half - half
    places = middle + np.stack(np.meshgrid(steps, steps, indexing="ij"), axis=-1)
    grid = chances(places.reshape(-1, 2)).reshape(PIXELS, PIXELS, -1)
    sureness = np.clip(2 * grid.max(axis=2) - 1, 0, 1)
    return Image.of(middle - half, middle + half, grid.argmax(axis=2), 0.3 * sureness**2)
