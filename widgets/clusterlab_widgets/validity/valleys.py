"""The widget that counts the points between two clusters, to see whether a valley parts them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arguments import whole_number
from clusterlab._display import plural
from clusterlab.validity.valleys import (
    DEEP_ENOUGH,
    LEVEL,
    WINDOWS,
    Split,
    Valleys,
    three_counts,
)

from ..core import inputs
from ..core.own_code import OwnCode
from ..core.quiz import Question
from ..core.stepper import Stepper
from ..drawing import bars, clouds
from ..drawing.plane import Plane, checked_table, plane_of
from ..player.layers import GOOD, MUTED, Boxes, Layer, Markers, Segments, Texts
from ..player.scene import Axis, Panel, Scene

MOST_CLUSTERS, MOST_POINTS, MOST_TESTED_DRAWN = 8, 20_000, 2500
CLOUD, CHART = (0, 0, 0.55, 1), (0.55, 0, 0.45, 1)
TITLE, ALONG = "Points along the line", "place on the line"

Pair = tuple[int, int]


@dataclass(frozen=True)
class Settings:
    plane: Plane
    k: int
    seed: int


@dataclass(frozen=True)
class Counting:
    """The result, and the pair that each step looks at: none at the first step and the last."""

    result: Valleys
    steps: Sequence[Pair | None]


class ValleyExplorer(Stepper):
    """Cut a cloud into k clusters, and look for a valley between each two of them.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows
        Up to 20,000 points, prepared as you would cluster them.
    k : int
        The number of clusters, from 2 to 8.
    seed : int, optional
        Decides the clusters, and how the rows are split in halves.
    predict : bool
        Whether to ask, before each count, if it will show a valley.
    controls : list of str, optional
        The controls to keep in view, among "data", "k", "seed", "predict" and "reset". The others
        fold under "More". By default, all are in view.

    Attributes
    ----------
    result : Valleys
        What ``clusterlab.valleys(data, k, seed=seed)`` returns.
    step : int
        The position shown. Set it to move; -1 is the last, which gives the groups.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> ValleyExplorer(cl.standardise(cl.load("faithful")), 2).result.groups
    2
    """

    def __init__(
        self,
        data: ArrayLike,
        k: int = 2,
        *,
        seed: int | None = 0,
        predict: bool = False,
        controls: Sequence[str] | None = None,
    ) -> None:
        plane = plane_of(checked_table(data, MOST_POINTS))
        settings = Settings(plane, whole_number(k, "k", 2, MOST_CLUSTERS), inputs.whole_seed(seed))
        super().__init__(settings, predict=predict, controls=controls)

    @property
    def result(self) -> Valleys:
        """The valley count of the data shown."""
        return self._run.result

    def inputs(self, settings: Settings) -> dict[str, object]:
        self._data = inputs.DataMenu(settings.plane.table)
        return {
            "data": self._data.control,
            "k": inputs.counter("k", settings.k, 2, MOST_CLUSTERS),
            "seed": inputs.seed_box(settings.seed),
        }

    def _changed(self, name: str) -> None:
        if name == "data":
            self.restart(plane=plane_of(self._data.table()))
        else:
            super()._changed(name)

    def run(self, settings: Settings, code: OwnCode) -> Counting:
        result = cl.valleys(settings.plane.table, settings.k, seed=settings.seed)
        pairs = [] if result.reason else list(combinations(range(settings.k), 2))
        return Counting(result, [None, *pairs, None])

    def scene(self, run: Counting, position: int, predicting: bool) -> Scene:
        plane, result = self.settings.plane, run.result
        if (pair := run.steps[position]) is not None:
            return _pair_scene(plane, result, *pair)
        centres = plane.table.means(result.labels).values
        markers = clouds.centre_markers(plane, centres, np.arange(len(centres)))
        layers: list[Layer] = [plane.dots(result.labels[plane.drawn]), markers]
        if position == 0:
            caption = (
                f"k-means has cut the data into {plural(len(centres), 'cluster')}. It would cut "
                "any cloud. Each next step looks for a valley between two of the clusters."
            )
            chart = replace(bars.blank(TITLE, "nothing counted yet", ALONG), box=CHART)
            return Scene([plane.panel(CLOUD, layers), chart], caption)
        caption, xy = " ".join(result._sentences()), np.asarray(markers.xy)
        a, b = np.nonzero(np.triu(result.p_values >= LEVEL, 1)[: len(xy), : len(xy)])
        if len(a) and not result.reason:
            layers.insert(1, Segments(xy[a], to=xy[b], width=3))
            caption += " A thick line joins two clusters that no valley was shown to separate."
        return Scene([plane.panel(CLOUD, layers), _verdicts(result)], caption)

    def question(self, run: Counting, position: int) -> Question | None:
        if (pair := run.steps[position + 1]) is None:
            return None
        found = run.result.p_values[pair] < LEVEL
        return Question(
            "Predict: will the count show a valley between clusters {} and {}?".format(*pair),
            {"valley": "A valley", "none": "No valley"},
            ["valley" if found else "none"],
            "The count showed a valley." if found else "The count showed no valley.",
        )

    def title(self, run: Counting) -> str:
        table = self.settings.plane.table
        return f"valleys in {table.name or plural(len(table), 'point')}, k = {self.settings.k}"


def _pair_scene(plane: Plane, result: Valleys, a: int, b: int) -> Scene:
    # The split that decides the pair: the one whose p-value is the median.
    ranked = sorted(result._splits, key=lambda split: split.p_value(a, b))
    split: Split = ranked[len(ranked) // 2]
    points, places = split.between(a, b)
    ends = split.centres[split.standing_for[[a, b]]]
    markers = clouds.centre_markers(plane, ends, np.array([a, b]), labels=np.array([a, b]))
    xy, few = np.asarray(markers.xy), slice(MOST_TESTED_DRAWN)
    layers: list[Layer] = [
        Markers(plane.xy, colour=MUTED, size=0.6 * plane.dot_size, alpha=0.35),
        Markers(
            plane.flat(points[few]), colour=np.where(places[few] < 0.5, a, b), size=plane.dot_size
        ),
        Segments(xy[:1], to=xy[1:], width=2),
        replace(markers, glide=False),
    ]
    near_a, middle, near_b = counts = three_counts(places).tolist()
    p = result.p_values[a, b]
    caption = (
        "Half of the rows chose the centres, and the coloured points are from the other half. "
        f"Of these, {near_a:,} lie near centre {a}, {middle:,} in the middle, and {near_b:,} near "
        f"centre {b}. "
    )
    if not len(places):
        caption = f"On half of the rows, k-means did not even tell clusters {a} and {b} apart. "
        caption += "So no valley is shown."
    elif p < LEVEL:
        chance = "below 0.001" if p < 0.001 else f"= {p:.3f}"
        caption += f"The middle is much emptier (p {chance}), so there is a valley."
    elif middle > DEEP_ENOUGH * min(near_a, near_b):
        caption += "The middle holds more than half as many as one end, so no valley is shown."
    else:
        caption += f"So few points could differ by chance (p = {p:.3f}), so no valley is shown."
    return Scene([plane.panel(CLOUD, layers), _histogram(places, counts, a, b)], caption)


def _histogram(places: np.ndarray, counts: list[int], a: int, b: int) -> Panel:
    heights, edges = np.histogram(places, np.arange(-0.75, 1.76, 0.125))
    top = 1.2 * max(int(heights.max()), 1)
    feet = np.column_stack([edges[:-1] + 0.008, np.zeros(len(heights))])
    tops = np.column_stack([edges[1:] - 0.008, heights])
    walls = np.array([(x, 0) for x in WINDOWS])
    layers: list[Layer] = [
        Boxes(walls[1:2], to=[(WINDOWS[2], top)], colour=MUTED, alpha=0.2),
        Boxes(feet, to=tops, colour=np.where(edges[:-1] < 0.5, a, b)),
        Segments(walls, to=walls + (0, top), colour=MUTED, dashed=True),
        Texts([(x, 0.93 * top) for x in (0, 0.5, 1)], texts=[f"{n:,}" for n in counts], size=14),
    ]
    x = Axis(-0.75, 1.75, ALONG, [(0, f"centre {a}"), (0.5, "middle"), (1, f"centre {b}")])
    return Panel(CHART, x, Axis(0, top, whole=True), layers, TITLE)


def _verdicts(result: Valleys) -> Panel:
    """Return a table that says, of each two clusters, whether a valley was shown."""
    k = len(result.p_values)
    pairs = np.array(list(combinations(range(k), 2)))
    found = result.p_values[pairs[:, 0], pairs[:, 1]] < LEVEL
    xy = pairs * (1, -1)
    layers = [
        Boxes(xy - 0.46, to=xy + 0.46, colour=np.where(found, GOOD, MUTED), alpha=0.25),
        Texts(xy, texts=["yes" if each else "no" for each in found]),
    ]
    x = Axis(-0.5, k - 1.5, "cluster", [(c, str(c)) for c in range(k - 1)])
    y = Axis(0.5 - k, -0.5, "cluster", [(-c, str(c)) for c in range(1, k)])
    return Panel(CHART, x, y, layers, "Was a valley shown?", equal=True, framed=False)
