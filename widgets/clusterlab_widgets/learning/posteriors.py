"""Posteriors as shading: from a partition, and then through the rounds of EM."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Labels
from clusterlab._display import number
from clusterlab.fitting.scale import Scale
from clusterlab.mixtures.gaussians import Mixture

from .. import clouds
from ..plane import Plane
from ..player.scene import INK, MUTED, Axis, Curve, Image, Layer, Markers, Panel, Reel, Scene
from ..wording import change, minus

MOST_ROUNDS = 40
SURE = 0.9
PIXELS = 110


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
            logs = np.logaddexp.reduce(mixtures[-1].log_joint(points), axis=1)
            scores.append(float(logs.mean() - np.log(self._scale.units).sum()))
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
        if plane.kind == "line":
            xs = np.linspace(plane.x.low, plane.x.high, 300)
            return [
                Curve(np.column_stack([xs, 0.5 * ys]), colour=c)
                for c, ys in enumerate(self.chances(position, xs[:, None]).T)
            ]
        middle = np.array([plane.x.low + plane.x.high, plane.y.low + plane.y.high]) / 2
        half = 0.95 * max(plane.x.high - plane.x.low, plane.y.high - plane.y.low)
        steps = (np.arange(PIXELS) + 0.5) / PIXELS * 2 * half - half
        places = middle + np.stack(np.meshgrid(steps, steps, indexing="ij"), axis=-1)
        chances = self.chances(position, places.reshape(-1, 2)).reshape(PIXELS, PIXELS, -1)
        return [
            Image.of(
                middle - half,
                middle + half,
                chances.argmax(axis=2),
                0.3 * np.clip(2 * chances.max(axis=2) - 1, 0, 1) ** 2,
            )
        ]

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
                f"{change(scores[position - 1], scores[position]).replace(' -', ' −')}."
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
