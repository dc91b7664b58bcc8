"""The public faces of the k-means algorithms, whose loops are in lloyd.py and hartigan.py."""

from collections.abc import Callable, Iterator
from itertools import chain

from numpy.typing import ArrayLike

from .._arguments import one_of
from .._arrays import Matrix, Seed
from .hartigan import opening, transfers
from .hartigan_fast import settle
from .lloyd import alternate
from .lloyd_fast import run_lloyd
from .medians import L1
from .problem import Problem, pose
from .results import Clustering, Step
from .rules import Rules
from .starts import METHODS


def initialise(X: ArrayLike, k: int, method: str = "k-means++", *, seed: Seed = None) -> Matrix:
    """Return k starting centres: those of a run with the same method and seed.

    - "points": k data points, distinct in value.
    - "partition": the barycentres of random clusters, none of them empty.
    - "box": uniform in the box that holds the data. A centre may get no point.
    - "k-means++": data points, each more likely the farther it is from those already drawn.
    - "k-means||": many such points, drawn in a few rounds, then clustered into k.

    >>> sorted(initialise([0, 0, 5, 5], 2, "points").ravel().tolist())
    [0.0, 5.0]
    """
    problem = pose(X, k, one_of(method, "start", METHODS), seed=seed)
    return problem.start().centres + problem.origin


def lloyd(
    X: ArrayLike,
    k: int,
    *,
    init: str | ArrayLike = "k-means++",
    labels: ArrayLike | None = None,
    restarts: int = 1,
    seed: Seed = None,
    empty: str = "split",
    max_iter: int = 1000,
    tol: float = 0,
) -> Clustering:
    """Alternate assignment and barycentres until no point changes cluster.

    init: k centres, or a method of `initialise`.
    labels: a partition to start from instead.
    restarts: how many random starts to try. The lowest inertia is kept.
    empty: a cluster that loses all its points takes the farthest point of the cluster of highest
        inertia ("split"), takes a random point ("reseed"), or is removed ("drop").
    max_iter: the most rounds to make.
    tol: also stop when a round lowers the inertia by less than this share of it.

    >>> lloyd([0, 2, 4, 6.5], 2, init=[4, 6.5])
    Clustering(2 clusters of sizes 3 and 1, inertia 8, converged)
    """
    problem = pose(X, k, init, labels, seed, empty, max_iter, tol)
    return problem.best_of(restarts, lambda first: run_lloyd(problem.points, first, problem.rules))


def lloyd_steps(
    X: ArrayLike,
    k: int,
    *,
    init: str | ArrayLike = "k-means++",
    labels: ArrayLike | None = None,
    seed: Seed = None,
    empty: str = "split",
    max_iter: int = 1000,
    tol: float = 0,
) -> Iterator[Step]:
    """Yield every half-step of one run of `lloyd`.

    >>> for step in lloyd_steps([0, 2, 4, 6.5], 2, init=[4, 6.5]):
    ...     print(step)
    Step(initialisation: centres 2)
    Step(assignment: moved 4, inertia 20)
    Step(barycentre: moved 0, inertia 8)
    Step(assignment: moved 0, inertia 8)
    """
    return lloyd_run(pose(X, k, init, labels, seed, empty, max_iter, tol))


def hartigan(
    X: ArrayLike,
    k: int,
    *,
    init: str | ArrayLike = "k-means++",
    labels: ArrayLike | None = None,
    restarts: int = 1,
    seed: Seed = None,
    empty: str = "split",
    max_iter: int = 1000,
    tol: float = 0,
) -> Clustering:
    """Move one point at a time to the cluster where it lowers the inertia most, until none does.

    The arguments are those of `lloyd`; `max_iter` and `tol` count passes over the points. A cluster
    can be empty only at the start, when the points are first assigned to the centres.

    >>> hartigan([0, 2, 4, 6.5], 2, init=[4, 6.5])
    Clustering(2 clusters of sizes 2 and 2, inertia 5.125, converged)
    """
    problem = pose(X, k, init, labels, seed, empty, max_iter, tol)
    return problem.best_of(
        restarts, lambda first: run_hartigan(problem.points, first, problem.rules)
    )


def hartigan_steps(
    X: ArrayLike,
    k: int,
    *,
    init: str | ArrayLike = "k-means++",
    labels: ArrayLike | None = None,
    seed: Seed = None,
    empty: str = "split",
    max_iter: int = 1000,
    tol: float = 0,
) -> Iterator[Step]:
    """Yield every step of one run of `hartigan`: a transfer for each point examined.

    >>> steps = hartigan_steps([0, 2, 4, 6.5], 2, labels=[0, 0, 0, 1])
    >>> [(step.point, step.costs.tolist()) for step in steps if len(step.moved)]
    [(2, [0.0, -2.875])]
    """
    problem = pose(X, k, init, labels, seed, empty, max_iter, tol)
    return hartigan_run(problem, transfers)


def kmedians(
    X: ArrayLike,
    k: int,
    *,
    init: str | ArrayLike = "k-means++",
    labels: ArrayLike | None = None,
    restarts: int = 1,
    seed: Seed = None,
    empty: str = "split",
    max_iter: int = 1000,
    tol: float = 0,
) -> Clustering:
    """Run `lloyd`'s loop with city-block distances, and with the median of each column as centre.

    The result's `inertia` is the sum of those distances, not squared.

    >>> kmedians([0, 1, 2, 3, 100], 1).centres.tolist()
    [[2.0]]
    """
    problem = pose(X, k, init, labels, seed, empty, max_iter, tol, L1)
    return problem.best_of(restarts, lambda first: run_lloyd(problem.points, first, problem.rules))


def lloyd_run(problem: Problem) -> Iterator[Step]:
    """Yield a start, and the steps of Lloyd's loop from it."""
    first = problem.start()
    return problem.reported(chain([first], alternate(problem.points, first, problem.rules)))


def hartigan_run(
    problem: Problem, visit: Callable[[Matrix, Step, Rules], Iterator[Step]]
) -> Iterator[Step]:
    """Yield a start, the steps that make it a partition, and the transfers that `visit` yields."""
    first = problem.start()
    steps = [first, *opening(problem.points, first, problem.rules)]
    return problem.reported(chain(steps, visit(problem.points, steps[-1], problem.rules)))


def run_hartigan(points: Matrix, first: Step, rules: Rules) -> Clustering:
    """Return where Hartigan's algorithm ends, from trusted arguments."""
    return settle(points, [first, *opening(points, first, rules)][-1], rules)
