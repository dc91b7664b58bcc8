"""Looking beyond a local minimum, by moving a centre elsewhere and letting the rest settle."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import whole_number
from .._arrays import Matrix, Seed
from .._progress import progress
from .criterion import shares
from .fast import hartigan as fast_hartigan
from .fast import lloyd as fast_lloyd
from .lloyd import alternate
from .problem import Problem, is_lower, validate
from .results import Clustering, State, numbered
from .seeding import plus_plus, proportions
from .starts import from_centres

RESTARTS = 20


def best_partition(
    X: ArrayLike, k: int, *, seed: Seed = None, swaps: int | None = None
) -> Clustering:
    """Search hard for the partition of least inertia. The search usually finds it, without proof.

    It takes the best of 20 runs from k-means++, and then tries swaps (after Fränti and Kivijärvi
    2000). A swap moves one or two centres to data points, and runs Lloyd's and Hartigan's
    algorithms from there. The new partition is kept if its inertia is lower.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The data, with one row for each point.
    k : int
        The number of clusters.
    seed : int, optional
        Give the same seed again to get the same result again.
    swaps : int, optional
        How many swaps to try. By default it is 150 × k, but at most 1,000, and fewer on a large
        table.

    Returns
    -------
    Clustering
        The best partition found. Its clusters are numbered in the order of their first points.

    Examples
    --------
    >>> best_partition([0, 2, 4, 6.5], 2).inertia
    5.125
    """
    problem = validate(X, k, seed=seed)
    count = usual_swaps(problem) if swaps is None else whole_number(swaps, "swaps", 0)
    with closing(progress(range(RESTARTS + count), "tries")) as tries:
        *_, best = improvements(problem, tries)
    return numbered(problem.for_user(best))


def usual_swaps(problem: Problem) -> int:
    """Return how many swaps are worth trying."""
    affordable = max(2_000_000_000 // (problem.points.size * problem.k), 30)
    return 0 if problem.k == 1 else min(150 * problem.k, 1000, affordable)


def improvements(problem: Problem, tries: Iterable[int]) -> Iterator[Clustering]:
    """Yield each partition that beats all before it. Tries from `RESTARTS` on are swaps."""
    points, best = problem.points, None
    lloyd_loop = fast_lloyd.alternate if fast_lloyd.is_worthwhile(problem) else alternate
    # Transfers take most of the time, and gain a share of about one over the size of a cluster. So
    # they are spared on a result that is further behind than that, or has been met before.
    reach = 1 + 0.5 * problem.k / len(points)
    polished: set[float] = set()
    for attempt in tries:
        if best is None or attempt < RESTARTS:
            centres = plus_plus(points, problem.k, problem.options.rng)
        else:
            centres = swapped(points, best, problem.options.rng)
        rough = problem.run(lloyd_loop, from_centres(centres))
        hopeless = best is not None and attempt >= RESTARTS and rough.inertia > best.inertia * reach
        if hopeless or rough.inertia in polished:
            continue
        polished.add(rough.inertia)
        found = problem.run(
            fast_hartigan.transfers, State("barycentre", rough.labels, rough.centres)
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
