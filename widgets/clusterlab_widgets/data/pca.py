"""The widget in which a learner turns an axis, and watches the inertia that it keeps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arrays import Matrix, Vector
from clusterlab._display import number, plural

from ..core import inputs
from ..core.own_code import OwnCode
from ..core.stepper import Stepper
from ..drawing.plane import Plane, checked_table, plane_of
from ..player.layers import GOOD, INK, MUTED, Curve, Layer, Markers, Segments
from ..player.scene import Axis, Event, Panel, Scene

TURN = 5  # degrees in one step
SHADOWS, MOST_SHADOWS = 1, 400  # their colour, and how many are drawn


@dataclass(frozen=True)
class Settings:
    plane: Plane
    best: bool


@dataclass(frozen=True)
class Turn:
    """An axis through the barycentre, at `angle` degrees, and the inertia along it and off it."""

    angle: int
    kept: float
    lost: float

    @property
    def share(self) -> float:
        return self.kept / (self.kept + self.lost)


def _direction(degrees: float) -> Vector:
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


class PCAExplorer(Stepper):
    """Turn an axis through a cloud, and see how much of the inertia the points' shadows keep.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows
        Up to 100,000 points, with at least two columns.
    columns : list of two str, optional
        The columns to draw. By default, the first two.
    best : bool
        Whether to show the first principal axis from the start.
    controls : list of str, optional
        The controls to keep in view, among "data", "best", "predict" and "reset". The others fold
        under "More". By default, all are in view.

    Attributes
    ----------
    steps : sequence
        One for each 5 degrees, with the `.angle`, the inertia `.kept` and `.lost`, and the
        `.share` that is kept.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> explorer = PCAExplorer([[0, 0], [2, 4], [4, 2], [6, 6]])
    >>> explorer.step = 9
    >>> explorer.caption[:55]
    'At 45°, the shadows keep 36 of the total inertia of 40.'
    """

    def __init__(
        self,
        data: ArrayLike,
        *,
        columns: Sequence[str] | None = None,
        best: bool = False,
        controls: Sequence[str] | None = None,
    ) -> None:
        table = checked_table(data)
        if len(table.columns) < 2:
            raise ValueError("An axis needs a plane to turn in, and the data has only one column.")
        if columns is not None or len(table.columns) > 2:
            chosen = plane_of(table, table.columns[:2] if columns is None else columns)
            table = table.select(chosen.x.label, chosen.y.label)
        cl.pca(table, 1)  # which refuses a cloud that is a single point
        super().__init__(Settings(_round_plane(table), bool(best)), controls=controls)

    def inputs(self, settings: Settings) -> dict[str, object]:
        self._data = inputs.DataMenu(settings.plane.table, flat=True)
        best = inputs.toggle("Show the best axis", "Draw the first principal axis", settings.best)
        return {"data": self._data.control, "best": best}

    def _changed(self, name: str) -> None:
        if name == "data":
            self.restart(plane=_round_plane(self._data.table()))
        else:
            self._start(replace(self.settings, best=self._inputs["best"].value))
            self._show_run(self.step)

    def run(self, settings: Settings, code: OwnCode) -> Iterator[Turn]:
        centred = _centred(settings.plane)
        for angle in range(0, 180, TURN):
            along, across = (centred @ _direction(angle + quarter) for quarter in (0, 90))
            yield Turn(angle, float(along @ along), float(across @ across))

    def scene(self, run: Sequence[Turn], position: int, predicting: bool) -> Scene:
        plane, turn = self.settings.plane, run[position]
        centre, direction = plane.table.values.mean(axis=0), _direction(turn.angle)
        reach = 0.93 * (plane.x.high - plane.x.low) / 2
        some = plane.xy[:: -(-len(plane.xy) // MOST_SHADOWS)]
        shadows = centre + np.outer((some - centre) @ direction, direction)
        ends = centre + reach * np.array([direction, -direction])
        cloud: list[Layer] = [
            Segments(some, to=shadows, colour=MUTED, alpha=0.6 if len(some) < 50 else 0.25),
            Curve(ends, colour=INK),
            plane.dots(0),
            Markers(shadows, colour=SHADOWS, size=0.8 * plane.dot_size),
            Markers(ends, style="ring", size=8, key="handles", drag=True, glide=False),
        ]
        curve = np.array([(each.angle, 100 * each.share) for each in run])
        chart: list[Layer] = [
            Curve(curve, colour=SHADOWS, upto=None if self.settings.best else position + 1),
            Markers(curve[[position]], colour=SHADOWS, size=5),
        ]
        total, note = turn.kept + turn.lost, ""
        if self.settings.best:
            result = cl.pca(plane.table, 1)
            axis = result.loadings[:, 0]
            angle = np.degrees(np.arctan2(axis[1], axis[0])) % 180
            cloud.insert(
                0, Curve(centre + reach * np.array([axis, -axis]), colour=GOOD, dashed=True)
            )
            chart.append(Segments([(angle, 0)], to=[(angle, 100)], colour=GOOD, dashed=True))
            note = (
                f"The dashed line is the first principal axis. It lies at {angle:.0f}°, and keeps "
                f"{result.shares[0]:.0%} of the inertia."
            )
        degrees = Axis(-5, 180, "angle of the axis", [(a, f"{a}°") for a in range(0, 181, 45)])
        shares = Axis(0, 105, ticks=[(share, f"{share}%") for share in range(0, 101, 25)])
        kept, lost = (number(x if x > 1e-12 * total else 0) for x in (turn.kept, turn.lost))
        return Scene(
            [
                plane.panel((0, 0, 0.58, 1), cloud),
                Panel((0.58, 0, 0.42, 1), degrees, shares, chart, "Inertia that is kept"),
            ],
            f"At {turn.angle}°, the shadows keep {kept} of the total inertia of {number(total)}. "
            f"That is {turn.share:.0%}. The grey lines show what is lost: their squares add up to "
            f"{lost}.",
            note,
            invitation="Drag a ring to turn the axis.",
        )

    def react(self, event: Event) -> None:
        x, y = np.array([event.x, event.y]) - self.settings.plane.table.values.mean(axis=0)
        self._draw(round(np.degrees(np.arctan2(y, x)) / TURN) % len(self.steps), hurried=event.held)

    def title(self, run: Sequence[Turn]) -> str:
        table = self.settings.plane.table
        return f"an axis through {table.name or plural(len(table), 'point')}"

    def _preview_step(self) -> int:
        return 2


def _centred(plane: Plane) -> Matrix:
    return plane.table.values - plane.table.values.mean(axis=0)


def _round_plane(table: cl.Table) -> Plane:
    """Return a square round the barycentre, which holds the shadows at every angle."""
    plane = plane_of(table)
    reach = 1.2 * np.linalg.norm(_centred(plane), axis=1).max()
    ends = zip((plane.x, plane.y), table.values.mean(axis=0), strict=True)
    x, y = (replace(axis, low=middle - reach, high=middle + reach) for axis, middle in ends)
    return replace(plane, x=x, y=y)
