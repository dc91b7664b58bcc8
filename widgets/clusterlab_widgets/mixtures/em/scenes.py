"""The EM stepper's picture of each step."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from clusterlab._display import number
from clusterlab.mixtures.gaussians import Mixture

from ...core.wording import minus
from ...drawing import clouds
from ...drawing.bars import value_bars
from ...drawing.plane import Plane
from ...drawing.shading import posterior_image
from ...player.layers import ALERT, INK, MUTED, Curve, Layer, Markers
from ...player.scene import Axis, Box, Panel, Pseudocode, Scene
from . import captions, line
from .run import EMRun

EM = (
    "Choose k starting Gaussians",
    "Repeat:",
    "  E step: find each point's posteriors",
    "  M step: refit each Gaussian, with",
    "      the posteriors as weights",
    "  If the log-likelihood barely rose, stop",
)
LIT = {"initialisation": 0, "E": 2, "M": 3}
SHADING = "shading"
HEIGHT = 430
CODE, CURVE, BARS = (0.6, 0, 0.4, 0.31), (0.6, 0.31, 0.4, 0.39), (0.6, 0.7, 0.4, 0.3)
OPACITIES = {0.0: 0.25, 0.6: 0.45, 0.75: 0.7, 0.9: 1.0}  # from each value of the top posterior


@dataclass(frozen=True, eq=False)
class Scenes:
    """A run, and whether the learner is predicting its steps."""

    run: EMRun
    predicting: bool

    @property
    def plane(self) -> Plane:
        return self.run.plane

    def scene(self, position: int) -> Scene:
        run, plane, step = self.run, self.plane, self.run.steps[position]
        last = len(run.steps) - 1
        points = self._points(position)
        if step.phase == "E" or (self.predicting and position < last):
            ringed = run.example(position + (step.phase != "E"))
            points.append(clouds.rings(plane, [ringed], INK))
        due = run.due if position == last else None
        if plane.kind == "line":
            panels = [
                line.bells(run, position, plane, (0, 0, 0.6, 0.66), points, due),
                line.shares(run, position, plane, (0, 0.66, 0.6, 0.34)),
            ]
        else:
            panels = [self._cloud(position, (0, 0, 0.6, 1), points, due)]
        priors = value_bars(step.priors.round(3), np.arange(len(step.priors)), "Priors", box=BARS)
        lit = len(EM) - 1 if step.converged else LIT[step.phase]
        status = f"round {step.iteration}" if position else "initialisation"
        fresh = position == 0 and not self.predicting
        return Scene(
            [*panels, self._curve(position), priors],
            captions.caption(run, position, plane),
            code=Pseudocode(CODE, "EM", EM, lit, status),
            invitation="Drag a mean to start from somewhere else." if fresh else "",
        )

    def _points(self, position: int) -> list[Layer]:
        """Return each point in the colour of its likeliest cluster, and paler if it is shared."""
        plane, posteriors = self.plane, self.run.steps[position].posteriors
        if posteriors is None:
            return [plane.dots()]
        labels, top = posteriors.round(9).argmax(axis=1), posteriors.max(axis=1)
        names = [f"{plane.name(i)}: {top[i]:.2f} for cluster {c}" for i, c in enumerate(labels)]
        bands = np.digitize(top, list(OPACITIES)) - 1
        layers: list[Layer] = [replace(plane.dots(labels), names=names, alpha=OPACITIES[0])]
        for band, alpha in list(enumerate(OPACITIES.values()))[1:]:
            rows = bands == band
            layers.append(
                Markers(plane.xy[rows], colour=labels[rows], size=plane.dot_size, alpha=alpha)
            )
        return layers

    def _cloud(self, position: int, box: Box, points: list[Layer], due: Mixture | None) -> Panel:
        run, plane, step = self.run, self.plane, self.run.steps[position]
        colours = np.arange(run.settings.k)
        layers: list[Layer] = []
        if position and plane.kind == "plane":
            image = posterior_image(plane, partial(run.chances, position))
            layers.append(replace(image, alpha=0.6, switch=SHADING))
        layers += points
        if step.phase == "M":  # where each Gaussian was, so that the eye sees the move
            before = run.steps[position - 1]
            old = clouds.ellipses(plane, before.centres, before.covariances, colours)
            layers += [replace(outline, alpha=0.25) for outline in old]
        layers += clouds.ellipses(plane, step.centres, step.covariances, colours)
        if due is not None:
            shapes = run.scale.restore(due.means), run.scale.restore_covariances(due.covariances)
            layers += [
                Curve(outline.xy, colour=ALERT, dashed=True)
                for outline in clouds.ellipses(plane, *shapes, colours)
            ]
        layers.append(clouds.centre_markers(plane, step.centres, colours, drag=True))
        return plane.panel(box, layers)

    def _curve(self, position: int) -> Panel:
        xy, shown = self.run.scores, position // 2 + 1
        scores, rounds = xy[:, 1], max(len(xy) - 1, 1)
        margin = 0.12 * max(np.ptp(scores), 1e-3 * np.abs(scores).max(), 1e-3)
        layers = [
            Curve(xy, upto=shown, colour=MUTED),
            Markers(xy, upto=shown, colour=MUTED, size=2.5 if rounds < 30 else 1.2),
            Markers(xy[[shown - 1]], size=4),
        ]
        return Panel(
            CURVE,
            Axis(-0.05 * rounds, 1.05 * rounds, "round", whole=True),
            Axis(scores.min() - margin, scores.max() + margin),
            layers,
            f"Log-likelihood: {minus(number(scores[shown - 1]))}",
        )
