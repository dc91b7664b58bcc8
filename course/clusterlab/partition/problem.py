"""A run's arguments, checked once so that the algorithms can trust them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import generator, one_of, real_number, whole_number
from .._arrays import Labels, Matrix, Seed, Vector
from .._display import listing
from .._progress import progress
from ..data.coercion import as_labels
from ..data.points import as_points, cluster_count
from . import starts
from .criterion import SQUARES, Norm, as_centres, exact_origin
from .repair import TREATMENTS
from .results import Clustering, Step
from .rules import Rules


@dataclass(frozen=True)
class Problem:
    """Points to split into k clusters. They are measured from `origin`: see `exact_origin`."""

    points: Matrix
    origin: Vector
    k: int
    init: str | Step  # a way to draw the first step, or that step
    rules: Rules

    def start(self) -> Step:
        """Return a first step: a new one each time, if it is random."""
        if isinstance(self.init, Step):
            return self.init
        return starts.start(self.points, self.k, self.init, self.rules.rng, self.rules.norm)

    def reported(self, steps: Iterable[Step]) -> Iterator[Step]:
        """Yield `steps` with their centres back in the user's coordinates."""
        if not self.origin.any():
            yield from steps
            return
        last = centres = self.points
        for step in steps:
            if step.centres is not last:
                last, centres = step.centres, step.centres + self.origin
            yield replace(step, centres=centres)

    def best_of(self, restarts: int, run: Callable[[Step], Clustering]) -> Clustering:
        """Return the lowest of several runs, in the user's coordinates."""
        restarts = whole_number(restarts, "restarts", 1)
        if restarts > 1 and isinstance(self.init, Step):
            raise ValueError(
                f"restarts = {restarts} would repeat one run, since you gave its start. "
                "Leave restarts out, or name a random start, such as init='k-means++'."
            )
        best = None
        for _ in progress(range(restarts), "restarts"):
            result = run(self.start())
            if best is None or is_lower(result.inertia, best.inertia):
                best = result
        assert best is not None
        return replace(best, centres=best.centres + self.origin)


def is_lower(inertia: float, other: float) -> bool:
    """Compare two inertias by more than rounding, so that every machine keeps the same run."""
    return inertia < other * (1 - 1e-12)


def pose(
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
    points = as_points(X)
    k = cluster_count(k, points)
    rules = Rules(
        generator(seed),
        one_of(empty, "treatment of an empty cluster", TREATMENTS),
        whole_number(max_iter, "max_iter", 1),
        real_number(tol, "tol", 0, 1),
        norm=norm,
    )
    origin = exact_origin(points)
    if origin.any():
        points = points - origin
        # Moving the origin keeps 1000.1 as inexact as it was. Whole numbers were exact.
        inexact = np.array([(column != column.round()).any() for column in points.T])
        rules = replace(rules, blur=float(np.spacing(np.abs(origin * inexact).max())))
    first: str | Step
    if isinstance(init, str):
        first = one_of(init, "start", starts.METHODS)
        if labels is not None:
            first = starts.from_labels(points, _partition(labels, len(points), k), k, norm)
    elif labels is not None:
        raise ValueError("Give centres as init, or a partition as labels, but not both.")
    else:
        first = starts.from_centres(as_centres(init, points, k) - origin)
    return Problem(points, origin, k, first, rules)


def _partition(labels: ArrayLike, n: int, k: int) -> Labels:
    codes = as_labels(labels, n)
    used = np.unique(codes).tolist()
    if used != list(range(k)):
        raise ValueError(
            f"k = {k}, so labels must use each of 0 to {k - 1} and no other, "
            f"but it uses {listing(used, 8)}."
        )
    return codes
