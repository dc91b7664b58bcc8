"""Posteriors as shading: from a partition, and then through the rounds of EM."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Labels
from clusterlab._display import number
from clusterlab.fitting.scale import Scale
from clusterlab.mixtures.gaussians import Mixture

from ...core.wording import change, minus
from ...drawing import clouds
from ...drawing.plane import Plane
from ...drawing.shading import posterior_curves, posterior_image
from ...player.layers import INK, MUTED, Curve, Layer, Markers
from ...player.scene import Axis, Panel, Reel, Scene

MOST_ROUNDS = 40
SURE = 0.9


@dataclass(frozen=True, eq=False)
class Rounds:
    """The Gaussians of k-means' clusters, and those of each round of EM after them."""

    plane: Plane
    k: int
    seed: int

    @cached_property
    def _scale(self) -> Scale:
        return Scale.of(self.plane.table.values, by_column=True)

    @cached_property
    def _run(self) -> tuple[list[Mixture], list[float]]:
        points = self._scale.shrink(self.plane.table.values)
        memberships = np.eye(self.k)[
            cl.hartigan(self.plane.table, self.k, restarts=5, seed=self.seed).labels
        ]
        mixtures: list[Mixture] = []
        scores: list[float] = []
        while len(scores) < 2 or (scores[-1] - scores[-2] > 1e-4 and len(scores) <= MOST_ROUNDS):
            mixtures.append(Mixture.fitted(points, memberships))
            memberships = mixtures[-1].posteriors(points)
            mean = mixtures[-1].log_likelihood(points) / len(points)
            scores.append(float(mean - np.log(self._scale.units).sum()))
        return mixtures, scores

    def chances(self, position: int, points: np.ndarray) -> np.ndarray:
        return self._run[0][position].posteriors(self._scale.shrink(points))

    @property
    def labels(self) -> list[Labels]:
        return [
            self.chances(i, self.plane.table.values).argmax(axis=1)
            for i in range(len(self._run[0]))
        ]

    def reel(self) -> Reel:
        return Reel(len(self._run[0]), self._scene, unit="Round")

    def _shading(self, position: int) -> list[Layer]:
        """Return the likeliest cluster at each place, paler if unsure; nothing on a projection."""
        plane = self.plane
        if plane.kind == "projection":
            return []
        chances = partial(self.chances, position)
        if plane.kind == "line":
            return posterior_curves(plane, chances, 0.5)
        return [posterior_image(plane, chances)]

    def _scene(self, position: int) -> Scene:
        plane, (mixtures, scores), colours = self.plane, self._run, np.arange(self.k)
        chances = self.chances(position, plane.table.values)
        labels, unsure = chances.argmax(axis=1), np.flatnonzero(chances.max(axis=1) < SURE)
        names = [
            f"{plane.name(i)}: {row.max():.0%} cluster {row.argmax()}"
            for i, row in enumerate(chances)
        ]
        means, covariances = (
            self._scale.restore(mixtures[position].means),
            self._scale.restore_covariances(mixtures[position].covariances),
        )
        layers = [
            *self._shading(position),
            replace(plane.dots(labels), names=names),
            clouds.rings(plane, unsure, INK, 1.5),
            *clouds.ellipses(plane, means, covariances, colours),
            clouds.centre_markers(plane, means, colours),
        ]
        xy = np.column_stack([np.arange(len(scores)), scores])
        margin = 0.1 * np.ptp(scores) + 1e-3
        curve = [Curve(xy, upto=position + 1, colour=MUTED), Markers(xy[[position]], size=4)]
        x, y = (
            Axis(-0.5, len(scores) - 0.5, "round", whole=True),
            Axis(min(scores) - margin, max(scores) + margin),
        )
        if position == 0:
            story = (
                "Each cluster of k-means gives a Gaussian, drawn at two standard deviations. "
                f"The mean log-likelihood is {minus(number(scores[0]))}."
            )
        else:
            story = (
                f"Round {position} of EM: each Gaussian is fitted again, with the posteriors as "
                "weights. The mean log-likelihood "
                f"{change(scores[position - 1], scores[position])}."
            )
        caption = (
            f"{story} Points that are less than {SURE:.0%} sure of their cluster (ringed): "
            f"{len(unsure):,}."
        )
        return Scene(
            [
                plane.panel((0, 0, 0.64, 1), layers),
                Panel((0.64, 0, 0.36, 1), x, y, curve, "Mean log-likelihood"),
            ],
            caption,
        )
