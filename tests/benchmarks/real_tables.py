"""Time k-medoids beside SciPy's distances and FasterPAM; and the checks of a real table alone."""

from functools import partial
from time import perf_counter

import kmedoids
import numpy as np
from algorithms import cloud, race
from scipy.spatial.distance import cdist

import clusterlab as cl
import clusterlab_widgets as cw

RNG = np.random.default_rng(0)


def medoids():
    def peer(X):
        return kmedoids.fasterpam(cdist(X, X), 10, random_state=0)

    tables = {"10 groups": cloud(2000, 8, 10), "no groups": RNG.normal(size=(2000, 8))}
    for name, X in (tables | {"10 groups, larger": cloud(8000, 8, 10)}).items():
        a, b = race([partial(cl.kmedoids, X, 10), partial(peer, X)], 5)
        cost = cl.kmedoids(X, 10).cost / peer(X).loss
        print(f"k-medoids {len(X):,} × 8, {name}: {a:.3f} s ÷ {b:.3f} s = {a / b:.2f}")
        print(f"  its cost is {cost:.4f} times the peer's")


def verdicts():
    tables = {"5 groups": cloud(5000, 20, 5), "no groups": RNG.normal(size=(5000, 20))}
    for name, X in tables.items():
        for method, k in [("kmeans", 3), ("kmeans", 12), ("ward", 3), ("kmedoids", 3)]:
            start = perf_counter()
            bench = cw.Workbench(X, k, method=method)
            drawn = perf_counter()
            assert bench.verdict
            print(
                f"Workbench 5,000 × 20, {name}, {method}, k = {k}: picture {drawn - start:.2f} s, "
                f"then the verdict {perf_counter() - drawn:.2f} s"
            )


def tables():
    X = RNG.lognormal(size=(100_000, 20))
    print(f"overview 100,000 × 20: {race([partial(cl.overview, X)], 3)[0]:.2f} s")
    print(f"gower 5,000 × 20: {race([partial(cl.gower, X[:5000])], 1)[0]:.2f} s")


if __name__ == "__main__":
    for part in (medoids, verdicts, tables):
        part()
