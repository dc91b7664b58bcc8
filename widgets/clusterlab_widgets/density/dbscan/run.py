"""One run of DBSCAN, with what the stepper says and asks about each step."""

from dataclasses import replace
from functools import cached_property

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Indices, Matrix, Vector
from clusterlab._display import listing, number, plural
from clusterlab.data.points import already_warned
from clusterlab.density.dbscan import Visit
from clusterlab.fitting.fit import NOISE

from ...core.quiz import Question
from ...core.wording import sentence
from ...drawing.plane import Plane
from ...player.scene import Axis
from .radius import core_distances

DBSCAN = (
    "While some point is not examined:",
    "  Take a waiting point, or else a new one",
    "  If it has too few neighbours:",
    "    It is not a core point",
    "  Otherwise, it is a core point:",
    "    If it has no cluster, start one",
    "    Its free neighbours join, and wait",
    "Points in no cluster are noise",
)
KINDS = {"core": "Core", "border": "Border", "noise": "Noise"}
FEW_POINTS = 60


class DBSCANRun:
    """Step 0 is the start, step i examines the i-th point, and the last step is the result."""

    @already_warned()
    def __init__(self, plane: Plane, eps: float, min_points: int) -> None:
        self.plane, self.eps, self.min_points = plane, eps, min_points
        visits = list(cl.dbscan_steps(plane.table, eps, min_points))
        n, nobody = len(visits), np.zeros(0, np.intp)
        start = Visit(None, nobody, np.full(n, NOISE), np.zeros(n, bool), np.zeros(n, bool))
        end = Visit(None, nobody, visits[-1].labels, visits[-1].core, visits[-1].examined)
        self.steps = [start, *visits, end]

    @cached_property
    def distances(self) -> Vector:
        """The least eps that makes each point a core point."""
        return core_distances(self.plane.table.values, self.min_points)

    @cached_property
    def sorted_distances(self) -> tuple[Matrix, Indices]:
        """Those distances against their ranks, and the place of each point among them."""
        order = self.distances.round(12).argsort(kind="stable")
        ranks = np.arange(1, len(order) + 1)
        return np.column_stack([ranks, self.distances[order]]), order.argsort()

    @cached_property
    def roomy_plane(self) -> Plane:
        """The plane to draw on. Among a few points, it has room for the whole of a circle."""
        plane, points = self.plane, self.plane.table.values
        if plane.kind == "line":  # with no centres to leave room for
            plane = replace(plane, y=Axis(-0.6, 0.6, ticks=()))
        if len(points) > FEW_POINTS:
            return plane
        reach = min(self.eps, 0.15 * (plane.x.high - plane.x.low))
        shifts = reach * np.vstack([plane.axes, -plane.axes])
        return plane.holding(np.vstack([points + shift for shift in shifts]))

    def joined(self, position: int) -> Indices:
        """Return the points that get their cluster at this step."""
        return np.flatnonzero(self.steps[position].labels != self.steps[position - 1].labels)

    def lit(self, position: int) -> int:
        """Return the line of `DBSCAN` that this step belongs to."""
        step = self.steps[position]
        if step.point is None:
            return len(DBSCAN) - 1 if position else 0
        if not step.core[step.point]:
            return 3
        return 5 if step.point in self.joined(position) else 6

    def summary(self) -> str:
        """Count the clusters and the noise at the end."""
        labels = self.steps[-1].labels
        noise = int(np.count_nonzero(labels == NOISE))
        return f"{plural(int(labels.max()) + 1, 'cluster')} and {plural(noise, 'point')} of noise"

    def caption(self, position: int) -> str:
        """Say what happened at this step."""
        step = self.steps[position]
        if position == 0:
            return (
                "No point has been examined yet. A core point needs at least "
                f"{plural(self.min_points, 'point')} within eps = {number(self.eps)}, "
                "counting itself."
            )
        if step.point is None:
            core, placed = int(step.core.sum()), int(np.count_nonzero(step.labels != NOISE))
            ending = (
                f"In all, there {'is' if core == 1 else 'are'} {plural(core, 'core point')} and "
                f"{plural(placed - core, 'border point')}."
                if core
                else "No point is a core point: eps is too small, or min_points is too large."
            )
            return f"Every point has been examined. DBSCAN has found {self.summary()}. {ending}"
        count, core = len(step.neighbours), step.core[step.point]
        return (
            f"{self._subject(step.point)} has {plural(count, 'point')} within eps, counting itself."
            f"\n{count:,} {'≥' if core else '<'} {self.min_points:,}, so it is "
            f"{'' if core else 'not '}a core point.\n{self._outcome(position, step.point)}"
        )

    def _subject(self, point: int) -> str:
        return sentence(self.plane.name(point), self.plane.table.named)

    def _outcome(self, position: int, point: int) -> str:
        step, joined = self.steps[position], self.joined(position)
        cluster = step.labels[point]
        if cluster == NOISE:
            return "It is noise for now, but a cluster may still reach it."
        if not step.core[point]:
            text = f"Cluster {cluster} has already reached it, so it is a border point."
        else:
            others = joined[joined != point]
            text = f"It starts cluster {cluster}. " if point in joined else ""
            if len(others):
                verb = "joins" if len(others) == 1 else "join"
                text += f"{self._several(others)} {verb} cluster {cluster}."
            else:
                text += "It has no free neighbour to add."
            if len(rescued := others[step.examined[others]]):
                ending = "is now a border point" if len(rescued) == 1 else "are now border points"
                text += f" {self._several(rescued, 'noise point')} {ending}, and no longer noise."
        if not ((step.labels == cluster) & ~step.examined).any():
            text += f" No point is waiting, so cluster {cluster} is complete."
        return text

    def _several(self, points: Indices, noun: str = "free neighbour") -> str:
        if len(points) > 4 or not self.plane.table.named:
            return plural(len(points), noun)
        return listing([self.plane.name(i) for i in points])

    def question(self, position: int) -> Question | None:
        """Return what Predict asks about the point that is examined after `position`."""
        if position + 1 == len(self.steps) or (point := self.steps[position + 1].point) is None:
            return None
        neighbours, end = self.steps[position + 1].neighbours, self.steps[-1]
        cores = neighbours[end.core[neighbours]]
        if end.core[point]:
            kind, why = "core", "has enough points within eps, so it is a core point."
        elif len(cores):
            kind = "border"
            why = (
                f"is not a core point, but its neighbour {self.plane.name(cores[0])} is one. "
                "So it ends as a border point."
            )
        else:
            kind = "noise"
            why = "is not a core point, and no core point is within eps of it. So it ends as noise."
        return Question(
            f"Predict: {self.plane.name(point)} is next, inside the dashed line. "
            "What kind of point will it be when DBSCAN ends?",
            KINDS,
            [kind],
            f"{self._subject(point)} {why}",
        )
