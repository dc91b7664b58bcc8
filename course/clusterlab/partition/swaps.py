"""Looking beyond a local minimum, by moving a centre elsewhere and letting the rest settle."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import whole_number
from .._arrays import Matrix, Seed
from .._progress import progress
from .criterion import shares
from .hartigan_fast import settle
from .lloyd_fast import run_lloyd
from .problem import Problem, is_lower, pose
from .results import Clustering, Step, numbered
from .seeding import plus_plus, proportions
from .starts import from_centres

RESTARTS = 20


def best_partition(
    X: ArrayLike, k: int, *, seed: Seed = None, swaps: int | None = None
) -> Clustering:
    """Search hard for the partition of least inertia. The result is likely to be it, but unproven.

    The search takes the best of 20 runs from k-means++. Then it tries swaps (after Fränti and
    Kivijärvi 2000): move a centre, or two, to data points; let Lloyd's and Hartigan's algorithms
    settle; keep the result if it is better. `swaps` is how many to try: by default 150 for each
    cluster up to 1,000, and fewer on large tables. Clusters are numbered by first appearance.

    >>> best_partition([0, 2, 4, 6.5], 2).inertia
    5.125
    """
    problem = pose(X, k, seed=seed)
    count = usual_swaps(problem) if swaps is None else whole_number(swaps, "swaps", 0)
    *_, best = improvements(problem, progress(range(RESTARTS + count), "tries"))
    return numbered(replace(best, centres=best.centres + problem.origin))


def usual_swaps(problem: Problem) -> int:
    """Return how many swaps are worth trying."""
    affordable = max(2_000_000_000 // (problem.points.size * problem.k), 30)
    return 0 if problem.k == 1 else min(150 * problem.k, 1000, affordable)


def improvements(problem: Problem, tries: Iterable[int]) -> Iterator[Clustering]:
    """Yield each partition that beats all before it. Tries from `RESTARTS` on are swaps."""
    points, best = problem.points, None
    # Transfers take most of the time, and gain a share of about one over the size of a cluster. So
    # they are spared on a result that is further behind than that, or has been met before.
    reach = 1 + 0.5 * problem.k / len(points)
    polished: set[float] = set()
    for attempt in tries:
        if best is None or attempt < RESTARTS:
            centres = plus_plus(points, problem.k, problem.rules.rng)
        else:
            centres = swapped(points, best, problem.rules.rng)
        rough = run_lloyd(points, from_centres(centres), problem.rules)
        hopeless = best is not None and attempt >= RESTARTS and rough.inertia > best.inertia * reach
        if hopeless or rough.inertia in polished:
            continue
        polished.add(rough.inertia)
        found = settle(
            points, Step("barycentre", rough.labels, rough.centres, rough.inertia), problem.rules
        )
        if best is None or is_lower(found.inertia, best.inertia):
            best = found
            yield best


def swapped(points: Matrix, best: Clustering, rng: np.random.Generator) -> Matrix:
    """Return the centres with one or two of them moved to data points."""
    centres = best.centres.copy()
    # Ill-served points find a missing cluster; uniform draws find small rearrangements.
    chances = proportions(shares(points, best.labels, centres)) if rng.random() < 0.5 else None
    count = rng.integers(1, 3)
    centres[rng.integers(len(centres), size=count)] = points[
        rng.choice(len(points), count, p=chances)
    ]
    return centres
