"""A run's arguments, checked once so that the loops can trust them."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import generator, one_of, real_number, whole_number
from .._arrays import Labels, Matrix, Seed, Vector
from .._display import listing
from .._progress import progress
from ..data.coercion import as_labels
from ..data.matching import Columns
from ..data.points import cluster_count, points_to_cluster
from . import starts
from .criterion import SQUARES, Norm, as_centres, exact_origin
from .options import Options
from .repair import TREATMENTS
from .results import Clustering, State, Step
from .steps import as_steps, with_progress

# Given the points and a start, a loop yields the states that follow. The last is its result.
Loop: TypeAlias = Callable[[Matrix, State, Options], Iterator[State]]

QUICK = 5000  # distances: a run on fewer is over long before a progress bar would appear


@dataclass(frozen=True)
class Problem:
    """Points to split into k clusters. They are measured from `origin`: see `exact_origin`."""

    points: Matrix
    origin: Vector
    k: int
    init: str | State  # a way to draw the start, or that start
    options: Options
    columns: Columns

    def start(self) -> State:
        """Return a start: a new one each time, if it is random."""
        if isinstance(self.init, State):
            return self.init
        return starts.start(self.points, self.k, self.init, self.options.rng, self.options.norm)

    def run(self, loop: Loop, start: State) -> Clustering:
        """Run `loop` to its end. The centres are still measured from `origin`."""
        points, norm = self.points, self.options.norm
        states = loop(points, start, self.options)
        if len(points) * self.k > QUICK:
            states = with_progress(states, len(points))
        last = deque(states, maxlen=1).pop()
        assert last.labels is not None
        centres = norm.centres(points, last.labels, len(last.centres))  # free of updates' rounding
        inertia = norm.within(points, last.labels, centres)
        return Clustering(last.labels, centres, inertia, last.converged, last.iteration)

    def best_of(self, restarts: int, loop: Loop) -> Clustering:
        """Run `loop` from several starts, and return the result of least inertia."""
        restarts = restart_count(restarts, isinstance(self.init, State))
        best = None
        for _ in progress(range(restarts), "restarts"):
            result = self.run(loop, self.start())
            if best is None or is_lower(result.inertia, best.inertia):
                best = result
        assert best is not None
        return self.for_user(best)

    def for_user(self, result: Clustering) -> Clustering:
        """Return `result` in the user's coordinates, and able to label new rows."""
        return replace(
            result,
            centres=result.centres + self.origin,
            _assign=self.options.norm.assign,
            _columns=self.columns,
        )

    def steps(self, loop: Loop) -> Iterator[Step]:
        """Return a start, and every step of `loop` from it, in the user's coordinates."""
        start = self.start()
        states = chain([start], loop(self.points, start, self.options))
        steps = as_steps(self.points, states, self.options.norm)
        return self._shifted(steps) if self.origin.any() else steps

    def _shifted(self, steps: Iterator[Step]) -> Iterator[Step]:
        last = centres = self.points
        for step in steps:
            if step.centres is not last:
                last, centres = step.centres, step.centres + self.origin
            yield replace(step, centres=centres)


def restart_count(restarts: int, start_is_given: bool) -> int:
    """Return `restarts` as an int, unless it would only repeat one run."""
    restarts = whole_number(restarts, "restarts", 1)
    if restarts > 1 and start_is_given:
        raise ValueError(
            f"restarts = {restarts} would repeat one run, since you gave its start. "
            "Leave restarts out, or name a random start, such as init='k-means++'."
        )
    return restarts


def is_lower(inertia: float, other: float) -> bool:
    """Compare two inertias by more than rounding, so that every machine keeps the same run."""
    return inertia < other * (1 - 1e-12)


def validate(
    X: ArrayLike,
    k: int,
    init: str | ArrayLike = "k-means++",
    labels: ArrayLike | None = None,
    seed: Seed = None,
    empty: str = "split",
    max_iter: int = 1000,
    tol: float = 0,
    norm: Norm = SQUARES,
) -> Problem:
    """Check the arguments that `lloyd` and `hartigan` share."""
    points = points_to_cluster(X)
    k = cluster_count(k, points)
    options = Options(
        generator(seed),
        one_of(empty, "treatment of an empty cluster", TREATMENTS),
        whole_number(max_iter, "max_iter", 1),
        real_number(tol, "tol", 0, 1),
        norm=norm,
    )
    origin, columns = exact_origin(points), Columns.of(X, points)
    if origin.any():
        points = points - origin
        # Moving the origin keeps 1000.1 as inexact as it was. Whole numbers were exact.
        inexact = np.array([(column != column.round()).any() for column in points.T])
        options = replace(options, tie_tolerance=float(np.spacing(np.abs(origin * inexact).max())))

    first: str | State
    if isinstance(init, str):
        first = one_of(init, "start", starts.METHODS)
        if labels is not None:
            first = starts.from_labels(points, as_partition(labels, len(points), k), k, norm)
    elif labels is not None:
        raise ValueError("Give centres as init, or a partition as labels, but not both.")
    else:
        first = starts.from_centres(as_centres(init, points, k, like=X) - origin)
    return Problem(points, origin, k, first, options, columns)


def as_partition(labels: ArrayLike, n: int, k: int) -> Labels:
    """Return `labels` if they split n points into the clusters 0 to k − 1."""
    codes = as_labels(labels, n)
    used = np.unique(codes).tolist()
    if used != list(range(k)):
        raise ValueError(
            f"k = {k}, so labels must use each of 0 to {k - 1} and no other, "
            f"but it uses {listing(used, 8)}."
        )
    return codes
