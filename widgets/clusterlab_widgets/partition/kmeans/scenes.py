"""The stepper's picture of each step."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from clusterlab._arrays import Indices, Matrix
from clusterlab._display import plural

from ...drawing.bars import blank
from ...drawing.clouds import CELLS, LINES, cell_layers, centre_markers, rings, spokes
from ...drawing.plane import Plane
from ...player.scene import (
    ALERT,
    GOOD,
    INK,
    MUTED,
    WHOLE,
    Curve,
    Layer,
    Markers,
    Panel,
    Reel,
    Scene,
    Segments,
    Tone,
)
from . import captions, charts, predict
from .curve import InertiaCurve
from .places import Places
from .prices import labels_of, prices
from .pseudocode import pseudocode
from .run import KMeansRun

TRAILS = "Trails"
GO_ON = "Go on with Hartigan"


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
    return Reel(1, lambda _: scene, _switches(plane), Places.of(plane).height)


def _switches(plane: Plane) -> list[str]:
    return [LINES, TRAILS] if plane.kind == "projection" else [CELLS, LINES, TRAILS]


@dataclass(frozen=True, eq=False)
class Scenes:
    """A run on a plane, and what the learner is doing with it."""

    run: KMeansRun
    plane: Plane
    editing: bool = False
    predicting: bool = False
    answer: predict.Answer | None = None

    def reel(self) -> Reel:
        switches = [LINES, TRAILS] if self.run.settings.by_medians else _switches(self.plane)
        return Reel(len(self.run.steps), self.scene, switches, Places.of(self.plane).height)

    def scene(self, position: int) -> Scene:
        scene, places = self._contents(position), Places.of(self.plane)
        code = pseudocode(self.run, position, places.code)
        return replace(scene, panels=places.arranged(scene.panels), code=code)

    def _contents(self, position: int) -> Scene:
        run, plane = self.run, self.plane
        if run.seeding is not None and position < run.start:
            return run.seeding.scene(position, plane)
        asking = self.predicting and predict.settling_step(run, position) is not None
        cloud = plane.panel(WHOLE, self._cloud(position, asking), clickable=self.editing)
        panels = [cloud, self._curve.panel(position), self._bars(position)]
        buttons = [predict.NOBODY] if asking else []
        if run.can_go_on and position == len(run.steps) - 1:
            buttons.append(GO_ON)
        note, tone = self._note(position, asking)
        return Scene(panels, captions.caption(run, position, plane), note, tone, buttons)

    def _note(self, position: int, asking: bool) -> tuple[str, Tone]:
        if self.editing:
            unseen = " A new point is average in what the picture does not show." * (
                self.plane.kind == "projection"
            )
            return (
                "Click to add a point, or drag one. "
                f"The run starts again from these centres.{unseen}",
                "info",
            )
        question = predict.question(self.run, position) if asking else ""
        if self.answer is not None and self.answer.position == position:
            return (
                f"{self.answer.why}\n{question}".strip(),
                "right" if self.answer.right else "wrong",
            )
        if asking:
            return question, "question"
        if self.run.watched is not None:
            return captions.own_code_note(self.run, position, self.plane)
        if self.predicting and position < len(self.run.steps) - 1:
            return "Predict is on. Press Next until a point could change cluster.", "info"
        return "", "info"

    def _examined(self, position: int) -> int | None:
        """Return the point that a transfer is about. The last step, shown alone, is about none."""
        step = self.run.steps[position]
        return None if step.converged and not self.run.settings.stays else step.point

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

    @cached_property
    def _paths(self) -> tuple[list[Matrix], Indices]:
        """Return where each centre has been, and how many places it has had by each step."""
        k = self.run.settings.k
        places = np.zeros((len(self.run.steps), k, 2))
        for i, (step, colours) in enumerate(zip(self.run.steps, self.run.colours, strict=True)):
            step = step if i >= self.run.start else self.run.steps[self.run.start]
            places[i] = places[i - 1]
            places[i, colours] = self.plane.flat(step.centres, centres=True)
        new = np.vstack([np.ones(k, bool), (places[1:] != places[:-1]).any(axis=2)])
        return [places[new[:, c], c] for c in range(k)], new.cumsum(axis=0)

    def _trails(self, position: int) -> list[Layer]:
        paths, lengths = self._paths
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
        departure = self.run.watched and self.run.watched.departure
        if departure and departure.position == position:
            if step.phase == "assignment":
                layers.append(rings(plane, departure.wrong, ALERT))
            else:
                due = plane.flat(np.asarray(departure.right[departure.wrong], float), centres=True)
                theirs = plane.flat(step.centres[departure.wrong], centres=True)
                layers.append(Segments(theirs, to=due, colour=ALERT, dashed=True, width=1.5))
                layers.append(Markers(due, colour=ALERT, style="ring", size=9))
        answer = self.answer
        if answer is not None and answer.position == position and answer.point is not None:
            layers.append(rings(plane, [answer.point], GOOD if answer.right else ALERT, gap=7))
        return layers

    @cached_property
    def _curve(self) -> InertiaCurve:
        return InertiaCurve(self.run)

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
