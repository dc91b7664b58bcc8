"""The stepper's curve of the inertia."""

import numpy as np

from clusterlab._display import number

from ...drawing.bars import blank
from ...player.layers import ALERT, MUTED, Curve, Layer, Markers, Segments, Texts
from ...player.scene import WHOLE, Axis, Panel
from .run import KMeansRun


def inertia_curve(run: KMeansRun, position: int, *, so_far: bool) -> Panel:
    """Return the inertia up to this step. If `so_far`, the axes tell nothing of later steps."""
    (xy, names), title = run.inertias, run.settings.criterion.capitalize()
    first = int(xy[0, 0]) if len(xy) else len(run.steps)
    shown = position + 1 - first
    if shown <= 0:
        by_medians = run.settings.by_medians
        return blank(
            title, "Σ city-block distance" if by_medians else "Σ (distance to centre)²", "step"
        )
    count = 5 * (position // 5 + 2) if so_far else len(run.steps)
    x = Axis(-0.04 * count, 1.04 * max(count - 1, 1), "step", whole=True)
    # Once Hartigan goes on from Lloyd, the range closes in on its small gains.
    handover = run.handover if run.handover is not None and position > run.handover else None
    y = _range(xy[0 if handover is None else handover - first : shown if so_far else None, 1])
    layers: list[Layer] = [
        Curve(xy, upto=shown, colour=MUTED),
        Markers(xy, upto=shown, colour=MUTED, size=2.5 if count < 60 else 1.2, names=names),
        Markers(xy[shown - 1 : shown], size=4),
    ]
    if run.code.departure is not None:
        layers += _upright(run.code.departure, y, "departs", ALERT, x)
    if handover is not None:
        layers += _upright(handover, y, "Lloyd stopped", MUTED, x)
    return Panel(WHOLE, x, y, layers, f"{title}: {number(xy[shown - 1, 1])}")


def _range(values: np.ndarray) -> Axis:
    span = np.ptp(values) if np.ptp(values) > 1e-9 * values.max() else values.max() or 1.0
    return Axis(values.min() - 0.12 * span, values.max() + 0.12 * span)


def _upright(at: int, y: Axis, text: str, colour: int, x: Axis) -> list[Layer]:
    height = y.low + (0.9 if colour == ALERT else 0.1) * (y.high - y.low)
    late = at > (x.low + x.high) / 2
    return [
        Segments([(at, y.low)], to=[(at, y.high)], colour=colour, dashed=True),
        Texts([(at, height)], texts=[text], colour=colour, side="left" if late else "right"),
    ]
