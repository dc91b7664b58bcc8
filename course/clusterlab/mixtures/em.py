"""EM for a mixture of Gaussians (Dempster, Laird and Rubin 1977)."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from numpy.typing import ArrayLike

from .._arrays import Matrix, Seed
from . import fast
from .gaussians import Mixture
from .problem import validate
from .results import MixtureFit, MixtureStep, State

MAX_ITER, TOL = 1000, 1e-6


def expect_and_maximise(
    points: Matrix,
    mixture: Mixture,
    max_iter: int,
    tol: float,
    m_step: Callable[[Matrix, Matrix], Mixture] = Mixture.fitted,
) -> Iterator[State]:
    """EM's loop. Yield the start, and then the state after each E step and each M step."""
    log_likelihood = mixture.log_likelihood(points)
    yield State("initialisation", mixture, None, log_likelihood)
    for iteration in range(1, max_iter + 1):
        # E step: the Gaussians stay still, and Bayes' rule shares each point out among them.
        posteriors = mixture.posteriors(points)
        yield State("E", mixture, posteriors, log_likelihood, iteration)

        # M step: the posteriors stay as they are, and each Gaussian is fitted to its shares.
        mixture = m_step(points, posteriors)
        before, log_likelihood = log_likelihood, mixture.log_likelihood(points)
        done = abs(log_likelihood - before) / len(points) < tol
        yield State("M", mixture, posteriors, log_likelihood, iteration, converged=done)
        if done:
            return


def gaussian_mixture(
    X: ArrayLike,
    k: int,
    *,
    init: str | ArrayLike = "k-means",
    labels: ArrayLike | None = None,
    variance: float | None = None,
    restarts: int | None = None,
    seed: Seed = None,
    max_iter: int = MAX_ITER,
    tol: float = TOL,
) -> MixtureFit:
    """Fit k Gaussians to the points by EM. Each cluster has its own centre, shape and prior.

    The E step shares each point out among the clusters, by Bayes' rule. The M step fits each
    Gaussian again, with those shares as weights. These two steps make one round, and the rounds
    go on until the log-likelihood stops rising.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The data, with one row for each point. A flat list is read as points on a line. The method
        rescales each column, so you need not standardise them.
    k : int
        The number of Gaussians.
    init : str or array, default "k-means"
        "k-means" starts with one Gaussian for each cluster of a run of k-means. Or give the k
        starting means, or a way to draw them, such as "points": see `initialise`. From means,
        the priors start equal, and each Gaussian starts with the covariance of all the data.
    labels : array of int, optional
        A partition to start from instead: a label from 0 to k − 1 for each point.
    variance : float, optional
        Start with round Gaussians that have this variance. EM then changes their shapes as usual.
    restarts : int, optional
        How many random starts to try: 5 by default, or 1 if you give the start. The run of
        highest log-likelihood is kept, but one in which a Gaussian collapses is the last choice.
        On a large table, the runs are compared early, and only the best goes on to the end.
        After several starts, the method also tries to split one Gaussian and merge two others, and
        to start from k-means in the data's own units. It keeps only a clearly better fit.
    seed : int, optional
        Give the same seed again to get the same result again.
    max_iter : int, default 1000
        The most rounds to make.
    tol : float, default 1e-6
        Stop when a round raises the log-likelihood by less than this amount for each point. Keep
        it small: EM can rise very slowly for many rounds, and then rise quickly again.

    Returns
    -------
    Fit
        The `.labels`, `.centres`, `.covariances` and `.priors`. It also has the `.posteriors`,
        the `.log_likelihood`, the `.bic` (lower is better), `.converged` and `.iterations`. Its
        `.predict` gives each new row to the cluster with the highest prior × density.

    Warns
    -----
    UserWarning
        If a Gaussian has collapsed: it holds too few different points to have a shape. It is then
        given a very small spread in each direction in which it is flat. A cluster that is only
        tight, or far from the others, has not collapsed: it keeps its true spread.

    See Also
    --------
    gaussian_mixture_steps : One run, half a round at a time.

    Notes
    -----
    BIC = −2 × log-likelihood + m ln n, where m = k − 1 + kp + kp(p + 1)/2 counts the numbers that
    are fitted. To read the loop, run ``cl.mixtures.em.expect_and_maximise??``.

    Examples
    --------
    >>> fit = gaussian_mixture([0, 1, 2, 10, 12], 2, seed=0)
    >>> fit
    Fit(gaussian_mixture: 2 clusters, of 3 and 2 points)
    >>> fit.centres.round(2).tolist(), fit.priors.round(2).tolist(), round(fit.bic, 1)
    ([[1.0], [11.0]], [0.6, 0.4], 27.8)
    """
    problem = validate(X, k, init, labels, variance, seed, max_iter, tol)
    return problem.best_of(restarts, _quickest_loop)


def _quickest_loop(points: Matrix, mixture: Mixture, max_iter: int, tol: float) -> Iterator[State]:
    quick = fast.is_worthwhile(points, len(mixture.priors))
    loop = fast.expect_and_maximise if quick else expect_and_maximise  # both end alike
    return loop(points, mixture, max_iter, tol)


def gaussian_mixture_steps(
    X: ArrayLike,
    k: int,
    *,
    init: str | ArrayLike = "k-means",
    labels: ArrayLike | None = None,
    variance: float | None = None,
    seed: Seed = None,
    max_iter: int = MAX_ITER,
    tol: float = TOL,
) -> Iterator[MixtureStep]:
    """Follow one run of `gaussian_mixture`, half a round at a time.

    Parameters
    ----------
    X, k, init, labels, variance, seed, max_iter, tol
        As for `gaussian_mixture`.

    Yields
    ------
    MixtureStep
        The start, and then the state after each E step and each M step. Its `.phase` is
        "initialisation", "E" or "M". It has the `.priors`, `.centres`, `.covariances` and
        `.log_likelihood`, which only an M step changes, and the `.posteriors`, which only an
        E step changes. At the start, the posteriors are None. The clusters keep their order.

    Examples
    --------
    >>> for step in gaussian_mixture_steps([0, 2, 4, 6], 2, init=[0, 6], variance=4, max_iter=1):
    ...     print(step.phase, step.centres.ravel().round(2).tolist())
    initialisation [0.0, 6.0]
    E [0.0, 6.0]
    M [1.22, 4.78]
    """
    problem = validate(X, k, init, labels, variance, seed, max_iter, tol).focused(_quickest_loop)
    states = expect_and_maximise(problem.points, problem.start(), problem.max_iter, problem.tol)
    return map(problem.step, states)
