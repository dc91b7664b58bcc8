"""The DBSCAN stepper's picture of each step."""

from dataclasses import dataclass, replace

import numpy as np

from clusterlab._display import number
from clusterlab.fitting.fit import NOISE

from ...drawing import clouds
from ...drawing.bars import blank
from ...drawing.plane import MOST_LABELLED, Plane
from ...player.layers import INK, MUTED, Curve, Layer, Markers, Polygon, Segments, Texts
from ...player.scene import Axis, Box, Panel, Pseudocode, Scene
from .run import DBSCAN, DBSCANRun

CODE_HEIGHT, KEY_HEIGHT = 166, 50  # pixels
PALE = 0.45
LARGE, SMALL = 1.2, 0.7  # times the usual size of a point
MOST_LINES = 60
FLAT = "Distances count every column, so a point drawn in the circle may be too far."


def height_of(plane: Plane) -> int:
    """Return the height of the picture, in pixels."""
    return 340 if plane.kind == "line" else 410


@dataclass(frozen=True, eq=False)
class Scenes:
    """A run, and whether the learner is predicting its steps."""

    run: DBSCANRun
    predicting: bool

    @property
    def _plane(self) -> Plane:
        return self.run.roomy_plane

    def scene(self, position: int) -> Scene:
        run, plane, step = self.run, self._plane, self.run.steps[position]
        following = run.steps[min(position + 1, len(run.steps) - 1)].point
        layers: list[Layer] = []
        if step.point is not None:
            layers += self._reach(position, step.point)
        if self.predicting and following is not None:
            layers.append(Curve(self._outline(following), colour=INK, dashed=True))
            if not plane.table.named or len(plane.table) > MOST_LABELLED:
                layers.append(clouds.rings(plane, [following], MUTED))
        layers += self._points(position)
        code, key = CODE_HEIGHT / height_of(plane), KEY_HEIGHT / height_of(plane)
        panels = [
            plane.panel((0, 0, 0.6, 1 - key), layers),
            self._sorted_distances((0.6, code, 0.4, 1 - code), step.point),
            _key((0, 1 - key, 0.6, key)),
        ]
        status = f"{int(step.examined.sum()):,} of {len(step.examined):,} examined"
        flat = plane.kind == "projection" and step.point is not None
        return Scene(
            panels,
            run.caption(position),
            FLAT if flat else "",
            code=Pseudocode((0.6, 0, 0.4, code), "DBSCAN", DBSCAN, run.lit(position), status),
        )

    def _outline(self, point: int) -> np.ndarray:
        """Return the edge of what lies within eps: a circle, or on a line a box."""
        plane = self._plane
        size = (plane.x.high - plane.x.low) + (plane.y.high - plane.y.low)
        centre, eps = plane.xy[point], min(self.run.eps, 2 * size)
        if plane.kind == "line":
            return centre + [(-eps, -0.2), (eps, -0.2), (eps, 0.2), (-eps, 0.2), (-eps, -0.2)]
        return clouds.ellipse(centre, np.eye(2), eps)

    def _reach(self, position: int, point: int) -> list[Layer]:
        plane, step, outline = self._plane, self.run.steps[position], self._outline(point)
        near = plane.xy[step.neighbours[:MOST_LINES]]
        return [
            Polygon(outline, colour=int(step.labels[point]), alpha=0.14),
            Curve(outline, colour=INK, width=1.2),
            Segments(near, to=plane.xy[[point] * len(near)], colour=INK, alpha=0.4),
            clouds.rings(plane, [point], INK),
        ]

    def _points(self, position: int) -> list[Layer]:
        """Return every point, pale until it is examined. Noise has the colour of the text."""
        plane, step = self._plane, self.run.steps[position]
        seen, free = step.examined, step.labels == NOISE
        sizes = plane.dot_size * np.select([step.core, seen], [LARGE, SMALL], 0.9)
        colours = np.where(seen & free, INK, step.labels)
        return [
            replace(plane.dots(step.labels), size=sizes, alpha=PALE),
            Markers(plane.xy[seen], colour=colours[seen], size=sizes[seen]),
        ]

    def _sorted_distances(self, box: Box, point: int | None) -> Panel:
        eps, n = self.run.eps, len(self.run.distances)
        title = "eps needed to be a core point"
        if self.run.min_points > n:
            return replace(blank(title, "there are too few points"), box=box)
        xy, places = self.run.sorted_distances
        x = Axis(1 - 0.05 * n, 1.05 * n, "the points, sorted", whole=True)
        top = 1.15 * max(xy[-1, 1], eps)
        layers: list[Layer] = [
            Curve(xy, colour=MUTED),
            Segments([(x.low, eps)], to=[(x.high, eps)], colour=INK, dashed=True),
            Texts([(x.low + 0.2 * n, eps)], texts=[f"eps = {number(eps)}"], side="above"),
        ]
        if n <= MOST_LINES:
            layers.append(Markers(xy, colour=MUTED, size=2.5))
        if point is not None:
            layers.append(Markers(xy[[places[point]]], size=4))
        return Panel(box, x, Axis(0, top), layers, title)


def _key(box: Box) -> Panel:
    """Return what each kind of marker means."""
    xy = np.column_stack([[0.6, 2.1, 4.0, 5.7, 7.7], np.zeros(5)])
    colours, sizes = (
        np.array([0, 0, INK, 0, MUTED]),
        4.5 * np.array([LARGE, SMALL, SMALL, 0.9, 0.9]),
    )
    words = ["core", "border", "noise", "waiting", "not reached"]
    layers = [
        Markers(xy[:3], colour=colours[:3], size=sizes[:3]),
        Markers(xy[3:], colour=colours[3:], size=sizes[3:], alpha=PALE),
        Texts(xy + (0.12, 0), texts=words, side="right"),
    ]
    return Panel(box, Axis(0, 10.3, ticks=()), Axis(-1, 1, ticks=()), layers, framed=False)
