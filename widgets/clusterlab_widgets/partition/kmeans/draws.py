"""The draws of k-means++ and k-means||, as steps before the start of a run."""

from dataclasses import dataclass, replace

import numpy as np

from clusterlab import Step
from clusterlab._arguments import generator
from clusterlab._arrays import Counts, Matrix, Vector
from clusterlab._display import number, plural
from clusterlab.partition import seeding
from clusterlab.partition.criterion import assign, squared_distances
from clusterlab.partition.seeding import OVERSAMPLING, Draw

from ...drawing import clouds
from ...drawing.bars import value_bars
from ...drawing.plane import Plane
from ...player.layers import INK, MUTED, Curve, Layer, Markers
from ...player.scene import WHOLE, Axis, Panel, Scene

METHODS = ("k-means++", "k-means||")


@dataclass(frozen=True, eq=False)
class Seeding:
    """The draws that a run's start came from. For k-means||, a last step weighs them."""

    points: Matrix
    k: int
    parallel: bool
    draws: list[Draw]
    steps: list[Step]  # each with the centres, or the candidates, so far

    def last_words(self, plane: Plane) -> str:
        """Say how the start follows from the last step here."""
        if self.parallel:
            return (
                "Initialisation: k-means on the "
                f"{plural(len(self.steps[-1].centres), 'weighted candidate')} gives "
                f"{plural(self.k, 'centre')}."
            )
        return f"{self._drawn(self.k - 1, plane)} That completes the initialisation."

    def scene(self, position: int, plane: Plane) -> Scene:
        centres = self.steps[position].centres
        chances = self.draws[position + 1].chances if position + 1 < len(self.draws) else None
        dots = plane.dots() if chances is None else _sized(plane, chances)
        weighing = position == len(self.draws)
        if not self.parallel:
            assert chances is not None
            colours = np.arange(len(centres))
            layers = [
                *clouds.cell_layers(plane, centres, colours),
                dots,
                clouds.centre_markers(plane, centres, colours),
            ]
            by_cell = np.bincount(assign(self.points, centres), chances, len(centres)).astype(float)
            bars = value_bars(100 * by_cell, colours, "Next draw: % in each region")
        else:
            weights = seeding.followers(self.points, centres)
            layers = [dots, self._candidates(plane, centres, weights if weighing else None)]
            layers += [] if weighing else [clouds.rings(plane, self.draws[position].drawn, INK, 5)]
            drawn = [len(draw.drawn) for draw in self.draws[: position + 1]]
            bars = value_bars(
                np.array(drawn, float),
                np.zeros(len(drawn), np.intp),
                "Candidates drawn in each round",
            )
        panels = [plane.panel(WHOLE, layers), self._curve(position), bars]
        return Scene(panels, self._caption(position, plane, chances))

    def _candidates(self, plane: Plane, centres: Matrix, weights: Counts | None) -> Layer:
        xy = plane.flat(centres, centres=True)
        if weights is None:
            return Markers(xy, colour=0, size=4, key="candidates")
        names = [f"nearest to {plural(weight, 'point')}" for weight in weights]
        return Markers(
            xy, colour=0, size=1.5 + 10 * np.sqrt(weights / weights.max()), alpha=0.7, names=names
        )

    def _curve(self, position: int) -> Panel:
        sums = [
            squared_distances(self.points, step.centres).min(axis=1).sum()
            for step in self.steps[: position + 1]
        ]
        xy = np.column_stack([np.arange(position + 1), sums])
        x = Axis(-0.5, len(self.steps) - 0.5, "step", whole=True)
        layers = [
            Curve(xy, colour=MUTED),
            Markers(xy, colour=MUTED, size=2.5),
            Markers(xy[-1:], size=4),
        ]
        return Panel(
            WHOLE,
            x,
            Axis(0, 1.12 * sums[0] or 1),
            layers,
            f"Sum of D²: {number(sums[-1])}",
        )

    def _drawn(self, i: int, plane: Plane) -> str:
        chances, (point,) = self.draws[i]
        if i == 0:
            return f"The first draw is uniform, and falls on {plane.name(point)}."
        times = number(chances[point] * len(chances), 2)
        return (
            f"Draw {i + 1} falls on {plane.name(point)}, "
            f"whose chance was {number(100 * chances[point], 2)}%, or {times} times the average."
        )

    def _caption(self, position: int, plane: Plane, chances: Vector | None) -> str:
        if position == len(self.draws):
            return (
                "Each candidate now gets a weight, shown by its size: "
                "the number of points that are nearest to it."
            )
        if not self.parallel or position == 0:
            happened = self._drawn(position, plane)
        else:
            draw = self.draws[position]
            happened = (
                f"Round {position} draws {plural(len(draw.drawn), 'candidate')} at once (ringed), "
                f"where {number(draw.chances.sum(), 2)} were expected."
            )
        if chances is None:
            return f"{happened} That was the last round."
        if self.parallel:
            return (
                f"{happened} In the next round each point gets its own draw, with the chance "
                f"{OVERSAMPLING * self.k} × D²/ΣD², shown by its area. "
                "D is its distance to the nearest candidate."
            )
        likeliest = int(chances.argmax())
        return (
            f"{happened} A point's area now shows its chance in the next draw, D²/ΣD², where D is "
            f"its distance to the nearest centre. The likeliest is {plane.name(likeliest)}, "
            f"at {number(100 * chances[likeliest], 2)}%."
        )


def _sized(plane: Plane, chances: Vector) -> Markers:
    """Return the points with areas in proportion to their chances, but never too small to see."""
    dots, shown = plane.dots(), chances[plane.drawn]
    radii = np.maximum(2.2 * plane.dot_size * np.sqrt(shown / (shown.max() or 1)), 0.8)
    names = [f"{plane.name(i)}: {number(100 * chances[i], 2)}%" for i in plane.drawn.tolist()]
    return replace(dots, size=radii, names=names, alpha=0.8)


def seeding_of(points: Matrix, measured: Matrix, k: int, method: str, seed: int) -> Seeding:
    """Repeat the draws of a run. `measured` is `points` from the origin that the run uses."""
    parallel = method == "k-means||"
    draw = seeding.parallel_draws if parallel else seeding.plus_plus_draws
    draws = list(draw(measured, k, generator(seed)))
    so_far = [np.concatenate([each.drawn for each in draws[: i + 1]]) for i in range(len(draws))]
    steps = [Step("initialisation", None, points[rows], None) for rows in so_far]
    return Seeding(points, k, parallel, draws, [*steps, steps[-1]] if parallel else steps[:-1])
