"""The best partition that a widget can find while the learner waits."""

import clusterlab as cl
from clusterlab.partition.exact import prove
from clusterlab.partition.problem import validate

MOST_NODES = 120_000  # not seconds, so that every machine gives the same answer
MOST_TO_PROVE = 100  # points


def best_known(table: cl.Table, k: int) -> cl.Clustering:
    """Return the best partition found, `proven` if that was quick to show."""
    if len(table) <= MOST_TO_PROVE:
        return prove(validate(table, k, seed=0), lambda nodes: nodes < MOST_NODES)
    return cl.best_partition(table, k, seed=0, swaps=100)


def standing(best: cl.Clustering) -> str:
    """Return what the best partition may honestly be called."""
    return "proven best" if best.proven else "best known"
