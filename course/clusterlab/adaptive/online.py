"""The public faces of the online methods, whose rules are in the modules beside this one."""

from collections import deque
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import generator, one_of, real_number, whole_number
from .._arrays import Seed
from ..data.points import as_points, cluster_count
from ..partition import starts
from ..partition.criterion import as_centres
from ..partition.lloyd import lloyd
from .competitive import Competition
from .elliptical import Ellipses
from .fit import Fit, Scale, surviving
from .gaussians import Mixture, check_size
from .learning import Learner, Snapshot, learn
from .lines import Lines

DECAY = 0.05  # of the rate, for each epoch, in online k-means and FSCL
MOST_RATE = 0.5


class Settings(NamedTuple):
    rate: float
    rival_rate: float
    epochs: int
    init: str


USUAL = {
    "online": Settings(0.06, 0, 40, "points"),
    "fscl": Settings(0.06, 0, 40, "points"),
    "rpcl": Settings(0.05, 0.005, 40, "points"),
    "elliptical_kmeans": Settings(0.01, 0, 70, "points"),
    "local_pca": Settings(0.02, 0.002, 25, "k-means++"),
}


def snapshots(
    method: str,
    X: ArrayLike,
    k: int,
    seed: Seed,
    init: str | ArrayLike,
    rate: float,
    rival_rate: float,
    epochs: int,
    **showing: Any,
) -> Iterator[Snapshot]:
    """Check the arguments, and run one of the methods in `USUAL`."""
    original = as_points(X)
    k, rng = cluster_count(k, original), generator(seed)
    rate, rival_rate = (
        real_number(*each, 0, MOST_RATE) for each in [(rate, "rate"), (rival_rate, "rival_rate")]
    )
    epochs = whole_number(epochs, "epochs", 1, 10_000)
    scale = Scale.of(original, by_column=method == "elliptical_kmeans")
    points = scale.shrink(original)
    if isinstance(init, str):
        centres = starts.start(points, k, one_of(init, "start", starts.METHODS), rng).centres.copy()
    else:
        centres = scale.shrink(as_centres(init, original, k))

    learner: Learner
    if method in ("elliptical_kmeans", "local_pca"):
        check_size(points, k)
        if method == "elliptical_kmeans" and isinstance(init, str):
            # Clusters of even size to begin with: one that spans two true clusters never lets go.
            *_, last = learn(
                Competition(centres, USUAL["fscl"].rate, DECAY, conscience=True),
                points,
                scale,
                10,
                rng,
                every_epoch=False,
            )
            centres = scale.shrink(last.centres)
        labels = lloyd(points, k, init=centres, seed=rng).labels
        start = Mixture.fitted(points, np.eye(k)[labels])
        learner = Lines(start, rate, rival_rate) if method == "local_pca" else Ellipses(start, rate)
    elif method == "rpcl":
        learner = Competition(centres, rate, conscience=True, rival_rate=rival_rate)
    else:
        learner = Competition(centres, rate, DECAY, conscience=method == "fscl")
    return learn(learner, points, scale, epochs, rng, **showing)


def _fit(method: str, *arguments: Any) -> Fit:
    last = deque(snapshots(method, *arguments, every_epoch=False), maxlen=1).pop()
    return surviving(method, last.labels, last.centres, last.covariances, last.priors)


def fscl(
    X: ArrayLike,
    k: int,
    *,
    seed: Seed = None,
    init: str | ArrayLike = USUAL["fscl"].init,
    rate: float = USUAL["fscl"].rate,
    epochs: int = USUAL["fscl"].epochs,
) -> Fit:
    """Frequency-sensitive competitive learning: online k-means in which no centre is left idle.

    The winner has the least wins × distance, and moves toward the point by the share
    rate × exp(−0.05 × epoch) of the way. In the end each point joins its nearest centre.

    >>> fscl([0, 1, 10, 11], 2, init=[0, 30], rate=0.3, seed=0).labels.tolist()
    [0, 0, 1, 1]
    """
    return _fit("fscl", X, k, seed, init, rate, 0, epochs)


def rpcl(
    X: ArrayLike,
    k: int,
    *,
    seed: Seed = None,
    init: str | ArrayLike = USUAL["rpcl"].init,
    rate: float = USUAL["rpcl"].rate,
    rival_rate: float = USUAL["rpcl"].rival_rate,
    epochs: int = USUAL["rpcl"].epochs,
) -> Fit:
    """Rival-penalised competitive learning: start with too many centres, and drive some out.

    The winner is chosen as in `fscl`, and moves toward the point by `rate`. The runner-up moves
    away by `rival_rate`. The result's `k` counts the centres that are still the nearest to some
    point.
    """
    return _fit("rpcl", X, k, seed, init, rate, rival_rate, epochs)


def elliptical_kmeans(
    X: ArrayLike,
    k: int,
    *,
    seed: Seed = None,
    init: str | ArrayLike = USUAL["elliptical_kmeans"].init,
    rate: float = USUAL["elliptical_kmeans"].rate,
    epochs: int = USUAL["elliptical_kmeans"].epochs,
) -> Fit:
    """Cheung's k*-means: start with too many clusters, and let each learn its shape.

    The cluster of highest prior × density wins the point. Its centre and its prior learn at `rate`,
    and its covariance at a tenth of that. Clusters that stop winning fade away. The start is
    k-means, from ten epochs of `fscl` unless `init` gives centres.
    """
    return _fit("elliptical_kmeans", X, k, seed, init, rate, 0, epochs)


def local_pca(
    X: ArrayLike,
    k: int,
    *,
    seed: Seed = None,
    init: str | ArrayLike = USUAL["local_pca"].init,
    rate: float = USUAL["local_pca"].rate,
    rival_rate: float = USUAL["local_pca"].rival_rate,
    epochs: int = USUAL["local_pca"].epochs,
) -> Fit:
    """Find line segments: RPCL on clusters whose covariance is ζI + σφφᵀ, starting from k-means.

    The rival's rate fades to a twentieth over the usual 25 epochs. The long axis of each of the
    result's `covariances` is the direction of its line.
    """
    return _fit("local_pca", X, k, seed, init, rate, rival_rate, epochs)
