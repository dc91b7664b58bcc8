"""Time EM and DBSCAN beside scikit-learn's, with default threads; and the gap statistic alone."""

import warnings
from functools import partial

import numpy as np
from algorithms import cloud, peak, race
from sklearn.cluster import DBSCAN
from sklearn.exceptions import ConvergenceWarning
from sklearn.mixture import GaussianMixture

import clusterlab as cl


def compare(name, ours, theirs, repeats):
    a, b = race([ours, theirs], repeats)
    print(f"{name}: {a:.3f} s ÷ {b:.3f} s = {a / b:.2f}")


def mixtures():
    warnings.simplefilter("ignore", ConvergenceWarning)
    for n, p, k in [(10_000, 4, 5), (10_000, 30, 5)]:
        X = cloud(n, p, k)
        ours = partial(cl.gaussian_mixture, X, k, init=X[:k], max_iter=30, tol=0)
        peer = GaussianMixture(
            k,
            tol=0,
            reg_covar=0,
            max_iter=30,
            init_params="random_from_data",
            weights_init=np.full(k, 1 / k),
            means_init=X[:k],
            precisions_init=np.array([np.linalg.inv(np.cov(X.T, ddof=0))] * k),
        )
        miss = abs(ours().log_likelihood - n * peer.fit(X).score(X))
        compare(f"EM {n:,} × {p}, 30 rounds from one start", ours, partial(peer.fit, X), 5)
        print(f"  the log-likelihoods differ by {miss:.0e}")
    X = cloud(10_000, 4, 5)
    ours = partial(cl.gaussian_mixture, X, 5, seed=0)
    for name, options in [
        ("5 starts", {"n_init": 5, "tol": 1e-6, "max_iter": 1000}),
        ("its defaults", {}),
    ]:
        peer = GaussianMixture(5, random_state=0, **options)
        compare(f"EM 10,000 × 4, our defaults, the peer with {name}", ours, partial(peer.fit, X), 7)
        print(f"  log-likelihoods {ours().log_likelihood:.1f} and {len(X) * peer.score(X):.1f}")


def densities():
    for n, p, eps in [
        (100_000, 2, 0.03),
        (100_000, 2, 0.1),
        (100_000, 2, 0.3),
        (20_000, 8, 2),
        (10_000, 30, 6),
        (10_000, 100, 13),
    ]:
        X = cloud(n, p, 16)
        ours, theirs = partial(cl.dbscan, X, eps), partial(DBSCAN(eps).fit, X)
        assert (ours().labels == theirs().labels_).all()
        compare(f"DBSCAN {n:,} × {p}, eps {eps}", ours, theirs, 3)
    X = cloud(100_000, 2, 16)
    for name, points, eps in [("eps 0.1", X, 0.1), ("eps 100", X, 100), ("copies", X.round(), 1)]:
        run = partial(cl.dbscan, points, eps)
        print(f"DBSCAN 100,000 × 2, {name}: {race([run], 3)[0]:.2f} s, {peak(run) / 1e6:.0f} MB")


def gaps():
    for n in (300, 3000):
        run = partial(cl.gap_statistic, cl.generate("blobs", n, k=4), seed=0)
        print(f"gap_statistic, {n:,} points: {race([run], 3)[0]:.2f} s")


if __name__ == "__main__":
    for part in (mixtures, densities, gaps):
        part()
