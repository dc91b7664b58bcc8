"""Time Lloyd, Hartigan and the hierarchies beside their peers, all with their default threads."""

import sys
import tracemalloc
from functools import partial
from statistics import median
from time import perf_counter

import fastcluster
import numpy as np
from scipy.cluster.hierarchy import linkage
from sklearn.cluster import KMeans
from sklearn.datasets import load_digits, load_sample_image

import clusterlab as cl


def cloud(n, p, k):
    rng = np.random.default_rng(0)
    return rng.uniform(0, 10, (k, p))[rng.integers(k, size=n)] + rng.normal(size=(n, p))


def overlapping(n, p, k):
    """Return clusters whose centres are about four standard deviations apart."""
    rng = np.random.default_rng(0)
    centres = rng.normal(scale=3 / p**0.5, size=(k, p))
    return centres[rng.integers(k, size=n)] + rng.normal(size=(n, p))


def race(runs, repeats):
    """Return the median seconds of each run. They take turns, so that all meet the same noise."""
    times = [[] for _ in runs]
    for _ in range(repeats):
        for run, seconds in zip(runs, times, strict=True):
            began = perf_counter()
            run()
            seconds.append(perf_counter() - began)
    return [median(seconds) for seconds in times]


def peak(run):
    tracemalloc.start()
    run()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most


def from_one_start(algorithm, X, start):
    peer = KMeans(len(start), init=start, n_init=1, tol=0, max_iter=1000)
    return partial(algorithm, X, len(start), init=start), partial(peer.fit, X)


def partitions():
    for algorithm, n, p, k, repeats in [
        (cl.lloyd, 300, 2, 4, 101),
        (cl.lloyd, 5000, 2, 15, 21),
        (cl.lloyd, 100_000, 8, 16, 5),
        (cl.lloyd, 1_000_000, 8, 16, 3),
        (cl.hartigan, 100_000, 8, 16, 3),
    ]:
        X = cloud(n, p, k)
        ours, theirs = from_one_start(algorithm, X, X[:k])
        assert algorithm is cl.hartigan or (ours().labels == theirs().labels_).all()
        a, b = race([ours, theirs], repeats)
        print(f"{algorithm.__name__} {n:,} × {p}, {k}: {a:.4f} s ÷ {b:.4f} s = {a / b:.2f}")
        if n == 1_000_000:
            print(f"  peak beyond the input: {peak(ours) / X.nbytes:.2f} times the input")


def tables():
    """Real tables, and wide ones, from random points. The peer is always Lloyd's algorithm."""
    digits, china = load_digits().data, load_sample_image("china.jpg").reshape(-1, 3) / 255
    noise = np.random.default_rng(0).normal(size=(2000, 40))
    for algorithm, name, X, k, repeats in [
        (cl.lloyd, "digits", digits, 10, 41),
        (cl.lloyd, "5,000 × 384 overlapping", overlapping(5000, 384, 20), 20, 11),
        (cl.lloyd, "china.jpg", china, 16, 5),
        (cl.hartigan, "digits", digits, 25, 11),
        (cl.hartigan, "2,000 × 40 noise", noise, 33, 11),
        (cl.hartigan, "china.jpg", china, 16, 3),
    ]:
        ours, theirs = from_one_start(algorithm, X, cl.initialise(X, k, "points", seed=0))
        a, b = race([ours, theirs], repeats)
        print(f"{algorithm.__name__} {name}, {k}: {a:.4f} s ÷ {b:.4f} s = {a / b:.2f}", end="")
        print(f"; inertia ÷ the peer's {ours().inertia / theirs().inertia_:.4f}", end="")
        print(f"; peak {peak(ours) / X.nbytes:.1f} times the input")


def hierarchies():
    X = cloud(5000, 8, 16)
    runs = {name: partial(cl.agglomerate, X, name) for name in cl.L_INDICES}
    print("agglomerate 5,000 × 8, beside SciPy's Ward")
    for name, run in {**runs, "fastcluster": partial(fastcluster.linkage, X, "ward")}.items():
        a, b = race([run, partial(linkage, X, "ward")], 7)
        print(f"  {name:13} {a:.2f} s ÷ {b:.2f} s = {a / b:.2f}")
    print(f"  peak: {peak(partial(cl.agglomerate, X)) / (8 * len(X) ** 2):.2f} n² floats")


if __name__ == "__main__":
    for part in (partitions, tables, hierarchies):
        if sys.argv[1:] in ([], [part.__name__]):
            part()
