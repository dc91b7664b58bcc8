"""The partitions themselves, sorted into the two families of the recurrence."""

from collections.abc import Sequence

import numpy as np

import clusterlab as cl
from clusterlab._display import plural

from ...core.wording import count, sets, time_to_try
from ...player.layers import INK, Boxes, Layer, Markers, Texts
from ...player.scene import Axis, Box, Panel, Reel, Scene

MOST_PARTITIONS, MOST_POINTS = 10_000, 12
ROWS = 11
MOST_CARDS = 8  # rows of partitions that are drawn large, with their points numbered
Partition = tuple[int, ...]


class Families:
    """Those in which the last point is alone, then those in which it joins a cluster."""

    def __init__(self, n: int, k: int) -> None:
        self.n, self.k, self.total = n, k, cl.stirling(n, k)
        self.alone: list[Partition] = []
        self.joining: list[Partition] = []
        if self.total <= MOST_PARTITIONS and n <= MOST_POINTS:
            self.alone = [(*rest, k - 1) for rest in cl.partitions(n - 1, k - 1)]
            self.joining = [(*rest, c) for rest in cl.partitions(n - 1, k) for c in range(k)]
        self.steps = self.alone + self.joining

    def reel(self) -> Reel:
        if not self.steps:
            return Reel.of(self._refusal())
        height = 60 + 42 * max(self._card_rows, 2) if self._as_cards else 360
        return Reel(len(self.steps), self._scene, height=height, unit="Partition", first=1)

    @property
    def _card_rows(self) -> int:
        return max(len(self.alone), len(self.joining) // self.k)

    @property
    def _as_cards(self) -> bool:
        return self._card_rows <= MOST_CARDS and self.k * (self.n + self.k / 2) <= 22

    def position(self, key: str, index: int, position: int) -> int:
        """Return the step of a partition that was clicked while `position` was shown."""
        if key == "alone":
            return self._page(self.alone, position, 18)[index]
        return len(self.alone) + self._page(self.joining, position - len(self.alone), 40)[index]

    def _refusal(self) -> Scene:
        n, k = self.n, self.k
        words = Texts([(0, 0)], texts=[f"S({n}, {k}) is {count(self.total)}"], size=22)
        axis = Axis(-1, 1, ticks=())
        return Scene(
            [Panel((0, 0, 1, 1), axis, axis, [words], framed=False)],
            f"There are {count(self.total)} partitions of {n} points into {plural(k, 'cluster')}. "
            f"At a billion a second, listing them would take {time_to_try(self.total)}.",
            f"That is too much to draw. Choose at most {MOST_POINTS} points, "
            f"and at most {MOST_PARTITIONS:,} partitions.",
        )

    def _columns(self, room: int) -> int:
        """Return how many partitions fit side by side; whole sets of k siblings if possible."""
        columns = max(room // (self.n + 2), 1)
        return columns - columns % self.k if room > 20 and columns >= self.k else columns

    def _page(self, family: Sequence[Partition], current: int, room: int) -> range:
        if self._as_cards:
            return range(len(family))
        size = ROWS * self._columns(room)
        first = current // size * size if 0 <= current < len(family) else 0
        return range(first, min(first + size, len(family)))

    def _panel(self, key: str, current: int, title: str) -> Panel:
        family, box, room = (
            (self.alone, (0.0, 0.0, 0.34, 1.0), 18)
            if key == "alone"
            else (self.joining, (0.34, 0.0, 0.66, 1.0), 40)
        )
        if self._as_cards:
            return self._cards(key, family, current, box, title)
        n, page, columns = self.n, self._page(family, current, room), self._columns(room)
        rows, places = np.divmod(np.arange(len(page)), columns)
        corners = np.column_stack([places * (n + 2.0), -rows])
        along = np.append(np.arange(n - 1), n - 0.4)  # the last point stands a little apart
        dots = (corners[:, None] + np.column_stack([along, np.zeros(n)])).reshape(-1, 2)
        low, high = corners - (0.7, 0.42), corners + (n + 0.3, 0.42)
        here = [current - page.start] if current in page else []
        layers: list[Layer] = [
            Boxes(
                low,
                to=high,
                alpha=0.06,
                key=key,
                pick=True,
                names=[self._sets(family[i]) for i in page],
            ),
            Markers(dots, colour=np.ravel([family[i] for i in page]).astype(int), size=3.8),
            Boxes(low[here], to=high[here], colour=INK, hollow=True),
        ]
        shown = f"{page.start + 1:,} to {page.stop:,} of " if len(page) < len(family) else ""
        x = Axis(-1.2, columns * (n + 2) - 1.2, f"{shown}{plural(len(family), 'partition')}", ())
        return Panel(box, x, Axis(0.4 - ROWS, 0.6, ticks=()), layers, title)

    def _cards(
        self, key: str, family: Sequence[Partition], current: int, box: Box, title: str
    ) -> Panel:
        """Return a few partitions, drawn large: each cluster is a box round its numbered points."""
        n, k, columns = self.n, self.k, 1 if key == "alone" else self.k
        width = n + 0.5 * (k - 1) + 0.9
        rows, places = np.divmod(np.arange(len(family)), columns)
        corners = np.column_stack([places * width, -rows])
        groups, points, numbers = [], [], []
        for (x, y), labels in zip(corners, family, strict=True):
            for cluster in range(k):
                members = [i for i in range(n) if labels[i] == cluster]
                groups.append((x, y - 0.3, x + len(members), y + 0.3, cluster))
                points += [(x + 0.5 + place, y) for place in range(len(members))]
                numbers += [str(i + 1) for i in members]
                x += len(members) + 0.5
        drawn = np.reshape(groups, (-1, 5))
        low, high = corners - (0.3, 0.42), corners + (width - 0.6, 0.42)
        here = [current] if 0 <= current < len(family) else []
        names = [self._sets(labels) for labels in family]
        layers: list[Layer] = [
            Boxes(low, to=high, alpha=0.05, key=key, pick=True, names=names),
            Boxes(drawn[:, :2], to=drawn[:, 2:4], colour=drawn[:, 4].astype(int), alpha=0.4),
            Texts(np.reshape(points, (-1, 2)), texts=numbers, size=14),
            Boxes(low[here], to=high[here], colour=INK, hollow=True),
        ]
        spare = 0.25 * width * (key == "alone")  # so that the cards of both panels are alike
        x = Axis(-0.6 - spare, columns * width - 0.3 + spare, plural(len(family), "partition"), ())
        return Panel(box, x, Axis(0.4 - max(self._card_rows, 2), 0.6, ticks=()), layers, title)

    def _sets(self, labels: Partition) -> str:
        return sets(labels, [str(i + 1) for i in range(len(labels))])

    def _scene(self, position: int) -> Scene:
        n, k, labels = self.n, self.k, self.steps[position]
        panels = [
            self._panel("alone", position, f"Point {n} is alone: S({n - 1}, {k - 1})"),
            self._panel(
                "joining",
                position - len(self.alone),
                f"Point {n} joins a cluster: {k} × S({n - 1}, {k})",
            ),
        ]
        rest = self._sets(labels[:-1]) or "nothing"
        if position < len(self.alone):
            story = (
                f"Point {n} is alone. Take its cluster away, and {rest} is left, "
                f"in {plural(k - 1, 'cluster')}."
            )
        else:
            story = (
                f"Without point {n} this is {rest}, "
                f"which has {plural(k, 'cluster')} for it to join."
            )
        joined = len(self.joining) // k
        return Scene(
            panels,
            f"{self._sets(labels)}. {story}",
            f"S({n}, {k}) = {len(self.alone):,} + {k} × {joined:,} = {self.total:,}. "
            + (
                "Each card is a partition, and each coloured box is one of its clusters."
                if self._as_cards
                else "Each strip is a partition: the points in order, coloured by cluster."
            ),
        )
