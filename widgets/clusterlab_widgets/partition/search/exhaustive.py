"""The widget that tries every partition of a few points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arguments import one_of
from clusterlab._arrays import Indices, Labels, frozen
from clusterlab._display import number, plural
from clusterlab.data.points import cluster_count, count_distinct

from ...core import inputs
from ...core.widget import CourseWidget
from ...core.wording import count, time_to_try
from ...drawing import clouds
from ...drawing.grids import notice
from ...drawing.plane import Plane, checked_table, plane_of
from ...player.layers import GOOD, INK, MUTED, Boxes, Layer, Markers, Segments, Texts
from ...player.scene import Axis, Event, Panel, Reel, Scene
from . import tree
from .census import Census, census

MOST_POINTS = 10
BINS = 40
VIEWS = {"partitions": "All partitions", "tree": "Search tree"}
FAMILIES = {
    "all": "all partitions",
    "lloyd": "where Lloyd stops",
    "hartigan": "where Hartigan stops",
    "priced": "those that branch and bound visits",
}


class ExhaustiveSearch(CourseWidget):
    """Show the inertia of every partition of a few points, and where each algorithm can stop.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows
        The points, one in each row: up to 10.
    k : int
        The number of clusters.
    show : str
        Which partitions to step through, from the best to the worst: "all"; "lloyd" or
        "hartigan" for those where that algorithm stops; or "priced" for those that branch and
        bound visits.
    view : str
        "partitions" shows them all. "tree" follows branch and bound instead, on up to 8 points:
        each step puts one point in a cluster.
    predict : bool
        Whether to hide the histogram until you ask for the answer.
    controls : list of str, optional
        The controls to keep in view, among "view", "k" and "show". The others fold under "More". By
        default, all are in view.

    Attributes
    ----------
    steps : array
        The labels of each of those partitions. In the tree, a point that is not placed has −1.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> ExhaustiveSearch([0, 2, 4, 6.5], k=2, show="lloyd").steps.tolist()
    [[0, 0, 1, 1], [0, 0, 0, 1]]
    """

    def __init__(
        self,
        data: ArrayLike,
        k: int = 3,
        *,
        show: str = "all",
        view: str = "partitions",
        predict: bool = False,
        controls: Sequence[str] | None = None,
    ) -> None:
        table = checked_table(data)
        n, k = len(table), cluster_count(k, table.values)
        if n > MOST_POINTS:
            raise ValueError(
                f"{_how_many(n, k)} This widget tries every one, "
                f"so it takes up to {MOST_POINTS} points. For more, use cl.exact_partition."
            )
        show = one_of(show, "family of partitions", FAMILIES)
        if one_of(view, "view", VIEWS) == "tree" and n > tree.MOST_POINTS:
            raise ValueError(
                f"The search tree can be drawn for up to {tree.MOST_POINTS} points, "
                f"and the data has {n}. Take fewer rows."
            )
        super().__init__()
        self._plane, self._hiding = plane_of(table), bool(predict)
        self._view = inputs.tabs(VIEWS, view)
        inputs.reveal(self._view, n <= tree.MOST_POINTS)
        self._when(self._view, self._refresh)
        self._k = inputs.counter("k", k, 1, count_distinct(table.values, n))
        self._family = inputs.menu(
            "Step through", [(text, key) for key, text in FAMILIES.items()], show
        )
        self._when(self._k, self._count_again)
        self._when(self._family, self._refresh)
        self._lay_out(controls, {"view": self._view, "k": self._k, "show": self._family})
        self._count_again()

    @property
    def steps(self) -> Labels:
        """The labels of each partition that can be stepped to."""
        if self._view.value == "tree":
            return frozen(self._tree.steps)
        return frozen(self._picture.census.labels[self._ranks])

    def _count_again(self) -> None:
        self._picture = _Picture(self._plane, census(self._plane.table.values, self._k.value))
        self._tree = tree.Tree(self._plane, self._k.value)
        self._refresh()

    def _refresh(self, rank: int = 0) -> None:
        inputs.reveal(self._family, self._view.value != "tree")
        if self._view.value == "tree":
            self._show(self._tree.reel())
            return
        picture = self._picture
        self._ranks = ranks = picture.ranks(self._family.value)
        reel = Reel(len(ranks), lambda i: picture.scene(int(ranks[i])), unit="No.", first=1)
        self._show(reel, int(np.searchsorted(ranks, rank)))

    def _without_answer(self, scene: Scene) -> Scene | None:
        if self._view.value == "tree":
            return None
        cloud = self._plane.panel(scene.panels[0].box, [self._plane.dots()])
        return Scene(
            [cloud, notice((0.44, 0, 0.56, 1), "The histogram is hidden.")],
            f"These points have {plural(len(self._picture.census.labels), 'partition')} into "
            f"{plural(self._k.value, 'cluster')}.",
            "Do most of the partitions have an inertia near the lowest one, or far above it?",
        )

    def _preview_step(self) -> int:
        return 2 * len(self._tree.steps) // 3 if self._view.value == "tree" else 0

    def _react(self, event: Event) -> None:
        if event.key == "bars":
            rank = self._picture.first_in_bar(event.index)
        else:
            rank = int(self._picture.ranks(event.key)[event.index])
        if rank not in self._ranks:
            self._family.value = "all" if event.key == "bars" else event.key
        self._refresh(rank)

    def _title(self) -> str:
        return (
            f"the {plural(len(self._picture.census.labels), 'partition')} of "
            f"{plural(len(self._plane.table), 'point')}, k = {self._k.value}"
        )


def _how_many(n: int, k: int) -> str:
    if n > 3000:
        return f"{n:,} points have about {k}^{n}/{k}! partitions into {plural(k, 'cluster')}."
    total = cl.stirling(n, k)
    return (
        f"There are {count(total)} partitions of {n:,} points into {plural(k, 'cluster')}. "
        f"At a billion a second, trying them all would take {time_to_try(total)}."
    )


@dataclass(frozen=True, eq=False)
class _Picture:
    plane: Plane
    census: Census

    def ranks(self, family: str) -> Indices:
        if family == "all":
            return np.arange(len(self.census.labels))
        return np.flatnonzero(getattr(self.census, family))

    @cached_property
    def _histogram(self) -> tuple[Indices, np.ndarray]:
        return np.histogram(
            self.census.inertias, BINS, (0, 1.001 * self.census.inertias.max() or 1)
        )

    def first_in_bar(self, bar: int) -> int:
        counts, _ = self._histogram
        return int(counts[: np.flatnonzero(counts)[bar]].sum())

    @cached_property
    def _fixed(self) -> tuple[list[Layer], list[Layer]]:
        """Return the layers of the histogram and of the strips that are the same at every step."""
        (counts, edges), inertias = self._histogram, self.census.inertias
        bars = np.flatnonzero(counts)
        # A bar of one partition beside a bar of a thousand must still be seen, and clicked.
        heights = np.maximum(counts[bars], 0.015 * counts.max())
        names = [
            f"{plural(counts[b], 'partition')} from {number(edges[b], 3)} to "
            f"{number(edges[b + 1], 3)}"
            for b in bars
        ]
        top = 0.6 * counts.max()
        histogram: list[Layer] = [
            Boxes(
                np.column_stack([edges[bars], 0 * bars]),
                to=np.column_stack([edges[bars + 1], heights]),
                colour=MUTED,
                alpha=0.7,
                names=names,
                key="bars",
                pick=True,
            ),
            Segments([(inertias[0], 0)], to=[(inertias[0], top)], colour=GOOD, width=2),
            Texts(
                [(inertias[0], top)],
                texts=["optimum"],
                colour=GOOD,
                side="left" if inertias[0] > 0.2 * edges[-1] else "right",
            ),
        ]
        strips: list[Layer] = []
        words = {
            "lloyd": "Lloyd stops at",
            "hartigan": "Hartigan stops at",
            "priced": "Branch and bound visits",
        }
        for row, (family, text) in enumerate(words.items()):
            at = inertias[self.ranks(family)]
            xy = np.column_stack([at, np.full(len(at), -row)])
            strips.append(Segments([(0, -row)], to=[(edges[-1], -row)], colour=MUTED, alpha=0.3))
            strips.append(
                Markers(
                    xy, key=family, pick=True, size=3.5, alpha=0.6, names=[number(w) for w in at]
                )
            )
            strips.append(
                Texts([(edges[-1], 0.3 - row)], texts=[f"{text} {len(at):,} of them"], side="left")
            )
        return histogram, strips

    def scene(self, rank: int) -> Scene:
        plane, found = self.plane, self.census
        labels, inertia, total = found.labels[rank], found.inertias[rank], len(found.labels)
        colours = np.arange(labels.max() + 1)
        centres = clouds.centre_markers(plane, plane.table.means(labels).values, colours)
        cloud = [clouds.spokes(plane, labels, centres, colours), centres, plane.dots(labels)]
        (counts, edges), (histogram, strips) = self._histogram, self._fixed
        cursor = Segments(
            [(inertia, -3)], to=[(inertia, 2 * counts.max())], colour=INK, dashed=True
        )
        x = Axis(-0.02 * edges[-1], 1.02 * edges[-1], "inertia")
        panels = [
            plane.panel((0, 0, 0.44, 1), cloud),
            Panel(
                (0.44, 0, 0.56, 0.52),
                Axis(x.low, x.high, ticks=()),
                Axis(0, 1.1 * counts.max(), whole=True),
                [*histogram, cursor],
                f"All {plural(total, 'partition')}",
            ),
            Panel((0.44, 0.47, 0.56, 0.53), x, Axis(-2.4, 0.8, ticks=[(9, "")]), [cursor, *strips]),
        ]
        priced = int(found.priced.sum())
        note = (
            f"Branch and bound visits {plural(priced, 'whole partition')}, "
            f"and proves the optimum without ever visiting the other {total - priced:,}."
        )
        return Scene(panels, self._caption(rank), note * (priced < total))

    def _caption(self, rank: int) -> str:
        found = self.census
        inertia, best = found.inertias[rank], found.inertias[0]
        if inertia <= best * (1 + 1e-9):
            place = "the optimum"
        else:
            place = (
                f"{inertia / best - 1:.1%} above the optimum" if best else "above the optimum, 0"
            )
        if found.hartigan[rank]:
            fate = "Both algorithms stop here: no transfer lowers the inertia."
        elif found.lloyd[rank]:
            fate = (
                "Lloyd's algorithm stops here, since each point is nearest to its own centre. "
                "Hartigan's finds a transfer that lowers the inertia."
            )
        else:
            fate = "Neither algorithm stops here: some point is nearer to another centre."
        return (
            f"Partition {rank + 1:,} of {len(found.labels):,} has inertia {number(inertia)}, "
            f"{place}. {fate}"
        )
