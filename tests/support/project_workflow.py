"""What a student does with a project's table, following chapters 13 to 15. It sees only the CSV.

`python -m support.project_workflow 200`, in tests/, prints the rates of docs/teachers/project.md.
"""

import io
import re
import sys
from collections import defaultdict

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_rand_score

import clusterlab as cl
from clusterlab_tools.homework.project.tables import drawn_table

KS = range(2, 6)


def read(table):
    return pd.read_csv(io.StringIO(table.csv), index_col=0)


def warned_of(frame):
    """Return the names that the overview's warnings give, for each kind of trap."""
    kinds = {"codes": "looks like a code", "totals": "the sum of other rows", "skewed": "skewed:"}
    warnings = cl.overview(frame).warnings
    return {
        kind: [n for w in warnings if words in w for n in re.findall("'(.*?)'", w.split(words)[0])]
        for kind, words in kinds.items()
    }


def prepared(frame, skip=()):
    """Do what the warnings say, except for the kinds of trap in `skip`."""
    traps = warned_of(frame) | {kind: [] for kind in skip}
    frame = frame.drop(index=traps["totals"], columns=traps["codes"])
    return frame.assign(**{title: np.log(frame[title]) for title in traps["skewed"]})


def by_k_means(frame):
    """Return the labels for a k, and a way to count their groups and to find their stability."""
    X = cl.standardise(frame.select_dtypes("number"))
    return (
        lambda k: cl.hartigan(X, k, restarts=10, seed=0).labels,
        lambda k, labels: cl.valleys(X, k, labels=labels, seed=0).groups,
        lambda k, labels: cl.stability(X, k, labels=labels, seed=0).jaccard.min(),
    )


def by_k_medoids(frame):
    """As the brief advises, a group must show on the numbers alone too."""
    D, on_numbers = cl.gower(frame), by_k_means(frame)[1]

    def groups(k, labels):
        mixed = cl.valleys(frame, k, labels=labels, mixed=True, seed=0).groups
        return min(mixed, on_numbers(k, labels)) if mixed == k else mixed

    return (
        lambda k: cl.kmedoids(distances=D, k=k).labels,
        groups,
        lambda k, labels: cl.stability(distances=D, k=k, labels=labels, seed=0).jaccard.min(),
    )


def conclusion(frame, method):
    """Return the labels of the most clusters that are both separate and stable, or else zeros."""
    cluster, groups, stability = method(frame)
    for k in reversed(KS):
        labels = cluster(k)
        if groups(k, labels) == k and stability(k, labels) >= 0.85:
            return labels
    return np.zeros(len(frame), int)


def agreement(table, frame, labels):
    return adjusted_rand_score(table.labels, pd.Series(labels, frame.index)[table.names])


def rates(seeds):
    ways = {
        "k-means": (by_k_means, []),
        "k-medoids": (by_k_medoids, []),
        "k-means, no logarithms": (by_k_means, ["skewed"]),
        "k-means, totals kept": (by_k_means, ["totals"]),
        "k-means, code kept": (by_k_means, ["codes"]),
        "k-means, no preparation": (by_k_means, ["skewed", "totals", "codes"]),
        "k-medoids, no preparation": (by_k_medoids, ["skewed", "totals", "codes"]),
    }
    found, exact = defaultdict(list), 0
    for table in map(drawn_table, seeds):
        traps = {"codes": [table.code], "totals": table.totals, "skewed": [*table.subject.amounts]}
        exact += warned_of(read(table)) == traps
        for way, (method, skip) in ways.items():
            labels = conclusion(frame := prepared(read(table), skip), method)
            is_right = labels.max() + 1 == table.groups
            found[way, table.groups].append((is_right, agreement(table, frame, labels)))
    print(f"The overview names exactly the traps in {exact} of {len(seeds)} tables.")
    for (way, groups), results in sorted(found.items()):
        right, indices = zip(*results, strict=True)
        print(
            f"{way}, {groups}: the right number in {sum(right)} of {len(right)}; adjusted Rand "
            f"index: median {np.median(indices):.2f}, lowest {min(indices):.2f}"
        )


if __name__ == "__main__":
    rates(range(int(sys.argv[1])))
