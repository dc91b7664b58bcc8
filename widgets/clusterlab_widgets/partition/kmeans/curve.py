"""The stepper's curve of the inertia."""

import numpy as np

from clusterlab._display import number

from ...drawing.bars import blank
from ...player.scene import ALERT, MUTED, WHOLE, Axis, Curve, Layer, Markers, Panel, Segments, Texts
from .run import KMeansRun


class InertiaCurve:
    """The inertia after every step so far."""

    def __init__(self, run: KMeansRun) -> None:
        self.run = run
        known = [(i, step) for i, step in enumerate(run.steps) if step.inertia is not None]
        self.first = known[0][0] if known else len(run.steps)
        self.xy = np.reshape([(i, step.inertia) for i, step in known], (-1, 2))
        self.names = [
            f"step {i}, {step.phase}: {number(step.inertia or 0, 6)}" for i, step in known
        ]
        self.x = Axis(-0.04 * len(run.steps), 1.04 * max(len(run.steps) - 1, 1), "step", whole=True)
        self.size = 2.5 if len(known) < 60 else 1.2

    def _y(self, position: int) -> Axis:
        """Return a range that, once Hartigan goes on from Lloyd, closes in on its small gains."""
        handover = self.run.handover
        since = handover - self.first if handover is not None and position > handover else 0
        values = self.xy[since:, 1]
        span = np.ptp(values) if np.ptp(values) > 1e-9 * values.max() else values.max() or 1.0
        return Axis(values.min() - 0.12 * span, values.max() + 0.12 * span)

    def panel(self, position: int) -> Panel:
        shown = max(position + 1 - self.first, 0)
        if shown == 0:
            return blank(
                self.run.settings.criterion.capitalize(),
                "Σ city-block distance"
                if self.run.settings.by_medians
                else "Σ (distance to centre)²",
                "step",
            )
        y = self._y(position)
        layers: list[Layer] = [
            Curve(self.xy, upto=shown, colour=MUTED),
            Markers(self.xy, upto=shown, colour=MUTED, size=self.size, names=self.names),
            Markers(self.xy[max(shown - 1, 0) : shown], size=4),
        ]
        departure = self.run.watched and self.run.watched.departure
        if departure:
            layers += _upright(departure.position, y, "departs", ALERT, self.x)
        if self.run.handover is not None and position > self.run.handover:
            layers += _upright(self.run.handover, y, "Lloyd stopped", MUTED, self.x)
        title = f"{self.run.settings.criterion.capitalize()}: {number(self.xy[shown - 1, 1])}"
        return Panel(WHOLE, self.x, y, layers, title)


def _upright(at: int, y: Axis, text: str, colour: int, x: Axis) -> list[Layer]:
    height = y.low + (0.9 if colour == ALERT else 0.1) * (y.high - y.low)
    late = at > (x.low + x.high) / 2
    return [
        Segments([(at, y.low)], to=[(at, y.high)], colour=colour, dashed=True),
        Texts([(at, height)], texts=[text], colour=colour, side="left" if late else "right"),
    ]
