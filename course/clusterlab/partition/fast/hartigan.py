"""The same transfers as partition/hartigan.py, without a visit to each point that stays."""

from collections.abc import Iterator

import numpy as np

from ..._arrays import Matrix
from ..options import EarlyStopping, Options
from ..results import State
from ..transfer import transfer_costs
from .hartigan_batches import Batches
from .hartigan_scan import Scan

MANY = 60  # points, from which this is quicker than the plain loop


def batches_pay(points: Matrix, k: int) -> bool:
    """Say whether a move shifts a centre so little, and is so cheap, that many can be guessed."""
    size, coordinates = len(points) / k, k * points.shape[1]
    return k > 1 and size >= max(150, coordinates / 2) and coordinates <= 1200


def transfers(
    points: Matrix, start: State, options: Options, *, every_move: bool = False
) -> Iterator[State]:
    """Yield the last state of the plain loop, and before it some others, to show the progress.

    Those others share arrays that go on changing. With `every_move` they do not, and they are
    exactly the plain loop's states in which a point has moved.
    """
    assert start.labels is not None
    labels, centres = start.labels.copy(), start.centres.copy()
    strategy = Batches if batches_pay(points, len(centres)) and not every_move else Scan
    passes = strategy(points, labels, centres, options.tie_tolerance)
    stopping, last = EarlyStopping(points, start, options), len(points) - 1
    shown = (start.labels, start.centres) if every_move else (labels, centres)
    for iteration in range(1, options.max_iter + 1):
        quiet = True
        for i, costs in passes.one_pass():
            quiet = False
            if every_move:
                shown = labels.copy(), centres.copy()
            yield State("transfer", *shown, iteration, False, i, costs)
        if quiet or stopping.gains_too_little(labels, centres):
            sizes = np.bincount(labels)
            costs = transfer_costs(points[last], labels[last], centres, sizes, passes.tie_tolerance)
            yield State("transfer", *shown, iteration, True, last, costs)
            return
