"""The gap statistic against k, with its error bars."""

import numpy as np

from clusterlab._display import number
from clusterlab.validity.gap import Gap

from ..core.wording import minus
from ..player.layers import GOOD, MUTED, Curve, Markers, Segments
from ..player.scene import Axis, Box, Panel

GAP = "Gap"


def gap_panel(box: Box, gap: Gap, k: int, x: Axis) -> Panel:
    """Return the gaps, with a bar of one error on each side. The gap for `k` is marked."""
    ks = np.arange(1, len(gap.gaps) + 1)
    xy, low, high = (np.column_stack([ks, gap.gaps + side * gap.errors]) for side in (0, -1, 1))
    ends, cap = np.vstack([low, high]), (0.06, 0)
    names = [f"k = {each}: {_with_error(gap, each)}" for each in ks.tolist()]
    layers = [
        Curve(xy, colour=MUTED),
        Segments(np.vstack([low, ends - cap]), to=np.vstack([high, ends + cap]), alpha=0.7),
        Markers(xy, colour=MUTED, size=2.5, names=names, key=GAP, pick=True),
        Markers(xy[ks == k], size=3.5),
        Markers(xy[ks == gap.k], style="ring", colour=GOOD, size=7.5, key="choice"),
    ]
    margin = 0.14 * (np.ptp(ends[:, 1]) or 1)
    y = Axis(low[:, 1].min() - margin, high[:, 1].max() + margin)
    return Panel(
        box,
        x,
        y,
        layers,
        "Gap statistic: go on while the gap rises by more than the next error",
    )


def gap_sentence(gap: Gap, k: int) -> str:
    """Give the gap for `k`, and the two numbers that the rule compares."""
    if k > len(gap.gaps):
        return "There is no gap for this k, because an inertia of 0 has no logarithm."
    text = f"The gap is {_with_error(gap, k)}."
    if k == len(gap.gaps):
        return text
    change = gap.gaps[k] - gap.gaps[k - 1]
    verb = "rises" if change >= 0 else "falls"
    return (
        f"{text} At k = {k + 1}, it {verb} by {number(abs(change), 2)}, "
        f"and the error is {number(gap.errors[k], 2)}."
    )


def _with_error(gap: Gap, k: int) -> str:
    return f"{minus(number(gap.gaps[k - 1], 3))} ± {number(gap.errors[k - 1], 2)}"
