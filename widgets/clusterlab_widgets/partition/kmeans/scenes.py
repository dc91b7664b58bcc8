"""The stepper's picture of each step."""

from dataclasses import dataclass, replace

import numpy as np

from clusterlab._arrays import Indices, Matrix
from clusterlab._display import plural

from ...drawing.bars import blank
from ...drawing.clouds import CELLS, LINES, TRAILS, cell_layers, centre_markers, rings, spokes
from ...drawing.plane import Plane
from ...player.layers import ALERT, INK, MUTED, Curve, Layer, Markers, Segments
from ...player.scene import WHOLE, Panel, Reel, Scene
from . import captions, charts, predict
from .curve import inertia_curve
from .places import Places
from .prices import labels_of, prices
from .pseudocode import pseudocode
from .run import KMeansRun

GO_ON = "go on"


def placing(plane: Plane, centres: Matrix, k: int) -> Reel:
    """Return the one scene that is shown while the learner places centres."""
    colours = np.arange(len(centres))
    layers = [
        *cell_layers(plane, centres, colours),
        plane.dots(),
        centre_markers(plane, centres, colours, drag=False),
    ]
    scene = Scene(
        [plane.panel(Places.of(plane).cloud, layers, clickable=True)],
        f"Initialisation by hand: {len(centres)} of {plural(k, 'centre')} placed.",
        f"Click where centre {len(centres)} should start.",
        "question",
    )
    return Reel(1, lambda _: scene, switches(plane), Places.of(plane).height)


def switches(plane: Plane, by_medians: bool = False) -> dict[str, str]:
    """Return the tick boxes. Cells are drawn only for true distances in the plane."""
    cells = {} if by_medians or plane.kind == "projection" else {CELLS: "Cells"}
    return {**cells, LINES: "Lines", TRAILS: "Trails"}


@dataclass(frozen=True, eq=False)
class Scenes:
    """A run, and what the learner is doing with it."""

    run: KMeansRun
    editing: bool
    predicting: bool

    @property
    def plane(self) -> Plane:
        return self.run.plane

    def scene(self, position: int) -> Scene:
        scene, places = self._contents(position), Places.of(self.plane)
        code = pseudocode(self.run, position, places.code)
        return replace(scene, panels=places.arranged(scene.panels), code=code)

    def _contents(self, position: int) -> Scene:
        run, plane, last = self.run, self.plane, position == len(self.run.steps) - 1
        if run.seeding is not None and position < run.start:
            return run.seeding.scene(position, plane)
        asking = self.predicting and predict.settling_step(run, position) is not None
        cloud = plane.panel(WHOLE, self._cloud(position, asking), clickable=self.editing)
        waiting = self.predicting and not last
        curve = inertia_curve(run, position, so_far=waiting)
        return Scene(
            [cloud, curve, self._bars(position)],
            captions.caption(run, position, plane),
            "Predict is on. Press Next until a point could change cluster." if waiting else "",
            buttons={GO_ON: "Go on with Hartigan"} if run.can_go_on and last else {},
            invitation=self._invitation(position, asking),
        )

    def _invitation(self, position: int, asking: bool) -> str:
        if asking:
            return "Click a point in the picture, or press:"
        if self.editing:
            text = "Click to add a point, or drag one. The run starts again from these centres."
            if self.plane.kind == "projection":
                text += " A new point is average in what the picture does not show."
            return text
        fresh = position == self.run.start and self.run.steps[position].labels is None
        return "Drag a centre, or press Next." if fresh and not self.predicting else ""

    def _examined(self, position: int) -> int | None:
        """Return the point that a transfer is about. The last step, shown alone, is about none."""
        step = self.run.steps[position]
        return None if step.converged and not self.run.settings.show_stays else step.point

    def _cloud(self, position: int, asking: bool) -> list[Layer]:
        plane, step, colours = self.plane, self.run.steps[position], self.run.colours[position]
        centres = centre_markers(plane, step.centres, colours, drag=not asking)
        # The cells would give a prediction away; and city-block distances have other cells.
        layers = (
            []
            if asking or self.run.settings.by_medians
            else cell_layers(plane, step.centres, colours)
        )
        tints: Indices | int = MUTED
        if step.labels is not None:
            tints = colours[step.labels[plane.drawn]]
            layers.append(spokes(plane, step.labels, centres, colours))
        layers += self._trails(position)
        layers.append(plane.dots(tints, pick=asking, drag=self.editing))
        return [*layers, *self._highlights(position), centres]

    def _trails(self, position: int) -> list[Layer]:
        paths, lengths = self.run.paths
        layers: list[Layer] = []
        for c in self.run.colours[position]:
            if (upto := int(lengths[position, c])) > 1:
                layers.append(Curve(paths[c], upto=upto, alpha=0.6, width=1.4, switch=TRAILS))
                layers.append(Markers(paths[c], upto=upto - 1, size=1.8, alpha=0.7, switch=TRAILS))
        return layers

    def _highlights(self, position: int) -> list[Layer]:
        """Return what draws the eye: the points that moved, the point examined, a mistake."""
        plane, step = self.plane, self.run.steps[position]
        before = self.run.steps[max(position - 1, 0)]
        layers: list[Layer] = []
        if (point := self._examined(position)) is not None:
            price = prices(plane.table.values, before, point)
            ends = plane.flat(before.centres[[price.home, price.cheapest]], centres=True)
            here = plane.flat(plane.table.values[[point, point]])
            tints = self.run.colours[position][[price.home, price.cheapest]]
            layers.append(Segments(here, to=ends, colour=tints, width=2, dashed=True))
            layers.append(Markers(ends, colour=tints, style="ring", size=6))
            layers.append(rings(plane, [point], INK))
        elif before.labels is not None:
            layers.append(rings(plane, step.moved, INK))
        if (departure := self.run.departure) and self.run.code.departure == position:
            if step.phase == "assignment":
                layers.append(rings(plane, departure.wrong, ALERT))
            else:
                due = plane.flat(np.asarray(departure.right[departure.wrong], float), centres=True)
                theirs = plane.flat(step.centres[departure.wrong], centres=True)
                layers.append(Segments(theirs, to=due, colour=ALERT, dashed=True, width=1.5))
                layers.append(Markers(due, colour=ALERT, style="ring", size=9))
        return layers

    def _bars(self, position: int) -> Panel:
        step, colours = self.run.steps[position], self.run.colours[position]
        points, k = self.plane.table.values, len(colours)
        if (point := self._examined(position)) is not None:
            return charts.transfer_bars(
                prices(points, self.run.steps[position - 1], point), colours
            )
        cost = self.run.settings.criterion
        if step.labels is None:
            return blank(charts.bars_title(cost), "no clusters yet")
        labels = labels_of(step)
        inertias = np.bincount(
            labels, self.run.settings.norm.shares(points, labels, step.centres), k
        ).astype(float)
        return charts.cluster_bars(inertias, np.bincount(labels, minlength=k), colours, cost)
