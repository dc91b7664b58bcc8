"""The widget in which too many centres draw together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from clusterlab._arguments import whole_number
from clusterlab._arrays import Labels, Seed
from clusterlab._display import number, plural
from clusterlab.adaptive.kothari import Stage, plateau_of, stages
from clusterlab.data.points import cluster_count, count_distinct

from ..core import inputs
from ..core.widget import CourseWidget
from ..drawing import clouds
from ..drawing.plane import MOST_DRAWN, Plane, checked_table, plane_of
from ..drawing.plateau import count_panel
from ..player.layers import Curve, Layer, Markers, Segments
from ..player.scene import Event, Reel, Scene

MOST_CENTRES = 30
REACH = "reach"


class KothariExplorer(CourseWidget):
    """Watch the centres of `clusterlab.kothari` merge as α grows.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows
        The points, one in each row: up to 5,000.
    k : int
        The number of centres to start with, up to 30.
    seed : int, numpy.random.Generator or None
        Decides the random draws. The same number gives the same run.
    controls : list of str, optional
        The controls to keep in view, among "data", "k", "seed" and "layers". The others fold under
        "More". By default, all are in view.

    Attributes
    ----------
    steps : sequence
        The labels at the start, and at each value of α.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> explorer = KothariExplorer([0, 1, 2, 20, 21, 22, 40, 41, 42], k=6)
    >>> explorer.step = -1
    >>> "longest plateau has 3 clusters" in explorer.caption
    True
    """

    def __init__(
        self, data: ArrayLike, k: int = 12, *, seed: Seed = 0, controls: Sequence[str] | None = None
    ) -> None:
        table = checked_table(data, MOST_DRAWN)
        k, seed = (
            whole_number(cluster_count(k, table.values), "k", 1, MOST_CENTRES),
            inputs.whole_seed(seed),
        )
        super().__init__()
        self._data, self._seed = inputs.DataMenu(table), inputs.seed_box(seed)
        self._k = inputs.counter("Centres", k, 1, MOST_CENTRES)
        for control in (self._data.control, self._k, self._seed):
            self._when(control, self._refresh)
        self._lay_out(controls, {"data": self._data.control, "k": self._k, "seed": self._seed})
        self._refresh()

    @property
    def steps(self) -> Sequence[Labels]:
        """The labels at the start, and at each value of α."""
        return [stage.labels for stage in self._run.stages]

    def _refresh(self) -> None:
        table = self._data.table()
        with self._quietly():
            self._k.value = count_distinct(table.values, self._k.value)
        self._run = run = _Run(
            plane_of(table), list(stages(table.values, self._k.value, self._seed.value))
        )
        switches = {REACH: "Reach"} if run.plane.kind == "plane" else {}
        self._show(Reel(len(run.stages), run.scene, switches))

    def _preview_step(self) -> int:
        counts = self._run.counts
        return next((i for i, count in enumerate(counts) if count < counts[0]), 0)

    def _react(self, event: Event) -> None:
        self.step = event.index

    def _title(self) -> str:
        table, counts = self._run.plane.table, self._run.counts
        chosen = counts[plateau_of(self._run.stages)[0]]
        return (
            f"{plural(counts[0], 'centre')} on {table.name or plural(len(table), 'point')}, "
            f"longest at {chosen}"
        )


@dataclass(frozen=True, eq=False)
class _Run:
    plane: Plane
    stages: list[Stage]

    @cached_property
    def counts(self) -> list[int]:
        return [len(stage.centres) for stage in self.stages]

    def scene(self, position: int) -> Scene:
        plane, stage, last = self.plane, self.stages[position], position == len(self.stages) - 1
        layers: list[Layer] = [plane.dots(stage.ids[stage.labels])]
        if plane.kind == "plane":  # two of these circles touch when their centres are α apart
            discs = (clouds.ellipse(centre, np.eye(2), stage.alpha / 2) for centre in stage.centres)
            layers += [
                Curve(disc, colour=int(c), switch=REACH)
                for disc, c in zip(discs, stage.ids, strict=True)
            ]
        if len(stage.pulled) > len(stage.centres):
            old = plane.flat(stage.pulled, centres=True)
            nearest = np.linalg.norm(stage.pulled[:, None] - stage.centres, axis=2).argmin(axis=1)
            layers += [
                Segments(old, to=plane.flat(stage.centres[nearest], centres=True), width=2),
                Markers(old, style="ring", size=5),
            ]
        layers.append(clouds.centre_markers(plane, stage.centres, stage.ids, labels=stage.ids))
        alphas, flat = [each.alpha for each in self.stages], plateau_of(self.stages)
        plateau = alphas[flat[0]], alphas[flat[-1]], self.counts[flat[0]]
        curve = count_panel(
            alphas,
            self.counts,
            "α",
            (stage.alpha, len(stage.centres)),
            plateau if last else None,
            upto=position + 1,
        )
        note = (
            f"The longest plateau has {plural(plateau[2], 'cluster')}, from α = "
            f"{number(plateau[0], 3)} to {number(plateau[1], 3)}."
        )
        return Scene(
            [plane.panel((0, 0, 0.6, 1), layers), curve],
            self._caption(position),
            note if last else "",
            "right",
            invitation="Click on the plateau to go back there." if last else "",
        )

    def _caption(self, position: int) -> str:
        count, alpha = self.counts[position], number(self.stages[position].alpha, 3)
        if position == 0:
            return (
                f"α = 0: {plural(count, 'centre')}, drawn by k-means++. As α grows, "
                "centres nearer than α to each other will be pulled together and merged."
            )
        if count < self.counts[position - 1]:
            return (
                f"α = {alpha}: centres that were nearer than that (small black circles) merge, "
                f"and {self.counts[position - 1]} become {count}."
            )
        held = position - self.counts.index(count) + 1
        return (
            f"α = {alpha}: no two centres are that near. "
            f"The count has been {count} for {plural(held, 'step')}."
        )
