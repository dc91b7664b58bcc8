"""The picture of centres that learn online: sample by sample, then epoch by epoch."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from clusterlab._display import listing, number, plural
from clusterlab.fitting.online import Snapshot

from ..drawing import clouds
from ..drawing.bars import value_bars
from ..drawing.plane import Plane
from ..player.layers import ALERT, GOOD, Curve, Layer, Markers, Segments
from ..player.scene import Panel, Reel, Scene

RULES = {
    "online": "it is the nearest",
    "fscl": "it has the lowest count × distance (count = wins + 1)",
    "rpcl": "it has the lowest count × distance (count = wins + 1)",
    "elliptical_kmeans": "it has the highest prior × density",
    "local_pca": "it has the highest prior × density",
}


class Unfolding(Sequence[Snapshot]):
    """A run of `count` snapshots, which is made only as far as it has been looked at."""

    def __init__(self, run: Iterator[Snapshot], count: int) -> None:
        self._run, self._count, self._made = run, count, list[Snapshot]()

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, which: Any) -> Any:
        wanted = range(self._count)[which]
        if isinstance(wanted, range):
            return [self[i] for i in wanted]
        self._made += islice(self._run, max(wanted + 1 - len(self._made), 0))
        return self._made[wanted]


@dataclass(frozen=True, eq=False)
class Epochs:
    """A run of one of the online methods."""

    plane: Plane
    method: str
    snapshots: Sequence[Snapshot]
    draggable: bool = False

    def reel(self) -> Reel:
        return Reel(len(self.snapshots), self.scene, {clouds.TRAILS: "Trails"})

    def _paths(self, position: int) -> list[np.ndarray]:
        places = [
            self.plane.flat(each.centres, centres=True) for each in self.snapshots[: position + 1]
        ]
        return list(np.array(places).swapaxes(0, 1))

    def scene(self, position: int) -> Scene:
        plane, now = self.plane, self.snapshots[position]
        colours = np.arange(len(now.centres))
        sizes = np.bincount(now.labels, minlength=len(colours))
        layers: list[Layer] = [
            plane.dots(now.labels) if now.sample is None else replace(plane.dots(), alpha=0.3)
        ]
        if now.covariances is not None:
            layers += clouds.ellipses(
                plane, now.centres[sizes > 0], now.covariances[sizes > 0], colours[sizes > 0]
            )
        layers += [
            Curve(path, alpha=0.55, width=1.2, switch=clouds.TRAILS)
            for path in self._paths(position)
        ]
        if now.sample is not None:
            before = plane.flat(self.snapshots[position - 1].centres, centres=True)
            for centre, colour in [(now.winner, GOOD), (now.rival, ALERT)]:
                if centre is not None:
                    layers.append(Markers(before[[centre]], style="ring", size=15, colour=colour))
                    layers.append(
                        Segments(
                            plane.xy[[now.sample]],
                            to=before[[centre]],
                            colour=colour,
                            width=2.5,
                            dashed=colour == ALERT,
                        )
                    )
            layers.append(Markers(plane.xy[[now.sample]], size=4.5))
        if now.covariances is None:
            layers.append(clouds.centre_markers(plane, now.centres, colours, drag=self.draggable))
        else:  # a cluster that has faded away leaves only a ring
            layers.append(
                Markers(
                    plane.flat(now.centres[sizes == 0], centres=True),
                    style="ring",
                    colour=colours[sizes == 0],
                    size=5,
                )
            )
            layers.append(
                clouds.centre_markers(
                    plane, now.centres[sizes > 0], colours[sizes > 0], labels=colours[sizes > 0]
                )
            )
        panels = [plane.panel((0, 0, 0.62, 1), layers), *self._bars(now, sizes)]
        return Scene(
            panels,
            self._caption(position, sizes),
            self._idle(now, sizes) if now.epoch else "",
            invitation="Drag a centre, or press Next." if self.draggable and not position else "",
        )

    def _bars(self, now: Snapshot, sizes: np.ndarray) -> list[Panel]:
        colours = np.arange(len(sizes))
        wins = value_bars(now.wins.astype(float), colours, "Wins so far", box=(0.62, 0, 0.38, 0.5))
        values, title = (
            (sizes.astype(float), "Points held")
            if now.priors is None
            else ((100 * now.priors).round(1), "Prior (%)")
        )
        return [wins, value_bars(values, colours, title, box=(0.62, 0.5, 0.38, 0.5))]

    def _caption(self, position: int, sizes: np.ndarray) -> str:
        now, before = self.snapshots[position], self.snapshots[max(position - 1, 0)]
        if position == 0:
            shapes = (
                ", each with the shape of a cluster of k-means"
                if now.covariances is not None
                else ""
            )
            return (
                f"{plural(len(sizes), 'centre')}{shapes}. The points will be shown one at a time, "
                "in a random order."
            )
        shifts = np.linalg.norm(now.centres - before.centres, axis=1)
        if now.sample is None:
            return (
                f"End of epoch {now.epoch}, after {int(now.wins.sum()):,} samples. "
                f"Centres that hold points: {np.count_nonzero(sizes)} of {len(sizes)}."
            )
        assert now.winner is not None
        distances = np.linalg.norm(before.centres - self.plane.table.values[now.sample], axis=1)
        upset = (
            f", although centre {distances.argmin()} is nearer"
            if distances[now.winner] > distances.min()
            else ""
        )
        text = (
            f"Sample {position} is {self.plane.name(now.sample)}. Centre {now.winner} wins "
            f"(green ring), since {RULES[self.method]}{upset}. "
            f"It moves {number(shifts[now.winner], 2)} towards the point."
        )
        if now.rival is not None:
            text += (
                f" Centre {now.rival} is the rival (red ring), "
                f"and is pushed {number(shifts[now.rival], 2)} away."
            )
        return text

    def _idle(self, now: Snapshot, sizes: np.ndarray) -> str:
        """Say what has become of the centres that hold no point."""
        points, idle = self.plane.table.values, sizes == 0
        if now.covariances is not None:
            fates = {"Faded away": idle}
        elif self.method == "rpcl":
            among = ((points.min(axis=0) <= now.centres) & (now.centres <= points.max(axis=0))).all(
                axis=1
            )
            fates = {
                "Driven out": idle & ~among,
                "Trapped among the others, with no point": idle & among,
            }
        else:
            fates = {
                "Dead, having never won": idle & (now.wins == 0),
                "Idle, with no point": idle & (now.wins > 0),
            }
        if self.method == "rpcl" and not idle.any() and now is self.snapshots[-1]:
            return (
                "No centre was driven out. If one is spare, it is trapped, "
                "and shares a cluster with another."
            )
        return " ".join(
            f"{fate}: "
            f"centre{'s' if which.sum() > 1 else ''} {listing(np.flatnonzero(which).tolist(), 8)}."
            for fate, which in fates.items()
            if which.any()
        )
