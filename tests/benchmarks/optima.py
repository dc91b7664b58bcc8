"""Time the searches for an optimum."""

import sys
from pathlib import Path
from time import perf_counter

from sklearn.cluster import KMeans

import clusterlab as cl

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.oracles import PROVEN, PUBLISHED, table_called

SEEDS = range(5)


def timed(function, *arguments, **options):
    began = perf_counter()
    result = function(*arguments, **options)
    return result, perf_counter() - began


def main():
    cl.lloyd([0, 1], 2)  # import SciPy before the clock starts
    print("exact_partition")
    for name, optima in PROVEN.items():
        for k in range(2, len(optima) + 2):
            found, seconds = timed(cl.exact_partition, table_called(name), k)
            print(
                f"  {name:8} k = {k}: proven {found.proven}, {found.visited:9,} nodes, "
                f"{seconds:.2f} s"
            )
    print("best_partition, beside scikit-learn with n_init=100")
    for name, optima in PUBLISHED.items():
        X, ours, theirs = table_called(name).values, [], []
        for k, optimum in enumerate(optima, 2):
            for seed in SEEDS:
                found, seconds = timed(cl.best_partition, X, k, seed=seed)
                ours.append((found.inertia < optimum * (1 + 5e-5), seconds))
                fitted, seconds = timed(KMeans(k, n_init=100, random_state=seed).fit, X)
                theirs.append((fitted.inertia_ < optimum * (1 + 5e-5), seconds))
        (hits, times), (their_hits, their_times) = (
            zip(*ours, strict=True),
            zip(*theirs, strict=True),
        )
        print(
            f"  {name:8} reached {sum(hits)} of {len(hits)} (scikit-learn {sum(their_hits)}), "
            f"slowest {max(times):.2f} s, {sum(times) / sum(their_times):.1f} times its time"
        )


if __name__ == "__main__":
    main()
