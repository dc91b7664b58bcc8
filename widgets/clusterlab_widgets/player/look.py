"""The colours, shapes and margins that the browser and matplotlib share."""

from typing import Any

import numpy as np

# After Okabe and Ito's colour-blind-safe set, adjusted to show on both white and near-black.
PALETTE = (
    *("#2b7fd0", "#e69500", "#00a276", "#cc6fa6", "#c8501e"),
    *("#4fb3e0", "#9a9220", "#8a6be0", "#a6764a", "#6f8794"),
)
SPECIAL = {-1: "#8c8c8c", -2: "#1f1f1f", -3: "#e0303a", -4: "#00a276"}  # MUTED, INK, ALERT, GOOD
MARGINS = {"top": 24, "right": 10, "edge": 6, "label": 17, "x_ticks": 17, "y_ticks": 40}

CODE = {"top": 24, "line": 17, "bottom": 4}  # the pixels of a box of pseudocode


def _star(corners: int, outer: float, inner: float | None = None, turn: float = 0) -> list[Any]:
    radii = np.tile([outer] if inner is None else [outer, inner], corners)
    angles = 2 * np.pi * (np.arange(len(radii)) / len(radii) + turn)
    return np.column_stack([radii * np.sin(angles), radii * np.cos(angles)]).round(3).tolist()


# Outlines of about equal area. With 7 shapes and 10 colours, 70 clusters all look different.
SHAPES = (
    _star(16, 1.0),
    _star(4, 1.25, turn=1 / 8),
    _star(3, 1.45),
    _star(4, 1.3),
    _star(3, 1.45, turn=1 / 2),
    _star(5, 1.5, 0.75),
    _star(4, 1.55, 0.7, turn=1 / 8),
)

# Where a marker's name may go, in order of preference; y grows downward.
SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, 1), (-1, -1), (1, 1))

LOOK = {
    "palette": PALETTE,
    "special": SPECIAL,
    "shapes": SHAPES,
    "margins": MARGINS,
    "sides": SIDES,
}
