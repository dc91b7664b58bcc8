"""Lloyd's loop on a student's own functions, and what is wrong with their first wrong result."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from clusterlab import Step
from clusterlab._arrays import Indices, Labels, Matrix
from clusterlab._display import number, plural
from clusterlab.data.points import LARGEST
from clusterlab.partition import criterion
from clusterlab.partition.lloyd import alternate
from clusterlab.partition.options import Options
from clusterlab.partition.results import State
from clusterlab.partition.steps import as_steps

from ...core.own_code import CannotGoOn, OwnCode
from ...core.wording import sentence
from ...drawing.plane import Plane

MOST_ROUNDS = 200  # wrong code may never stop


@dataclass(frozen=True, eq=False)
class Departure:
    """What to mark at the first step where the student's result is not the right one."""

    wrong: Indices  # the points, or the centres, that differ
    right: Labels | Matrix  # the labels, or the centres, that were due


class Watched:
    """One run of the student's code, which goes on after a wrong result to show where it leads."""

    def __init__(self, code: OwnCode, plane: Plane) -> None:
        self._code, self._plane = code, plane
        self.departure: Departure | None = None

    def steps(self, first: Step, options: Options) -> Iterator[Step]:
        """Yield `first` and the steps that follow."""
        points = self._plane.table.values
        norm = criterion.Norm(self._assign, self._barycentres, criterion.shares)
        start = State(first.phase, first.labels, first.centres)
        options = replace(options, max_iter=MOST_ROUNDS, norm=norm, stop_in_circles=False)
        return as_steps(points, chain([start], alternate(points, start, options)), norm)

    def _assign(self, points: Matrix, centres: Matrix) -> Labels:
        right = criterion.assign(points, centres)
        if "assign" not in self._code.functions:
            return right
        answer = self._code.numbers("assign", right.shape, points, centres)
        if len(odd := answer[~np.isin(answer, np.arange(len(centres)))]):
            raise CannotGoOn(
                f"Your assign returned the label {odd[0]:g}, "
                f"but labels run from 0 to {len(centres) - 1}."
            )
        labels = answer.astype(np.intp)
        theirs, best = (criterion.shares(points, each, centres) for each in (labels, right))
        # An exact tie has a right answer, the lowest label. A tie up to rounding has two.
        excused = (theirs != best) & np.isclose(theirs, best, rtol=1e-9, atol=0)
        wrong = np.flatnonzero((labels != right) & ~excused)
        if len(wrong) and self.departure is None:
            i, plane = int(wrong[0]), self._plane
            tie = " A tie goes to the lowest label." if theirs[i] == best[i] else ""
            self.departure = Departure(wrong, right)
            self._code.depart(
                f"It puts {plural(len(wrong), 'point')} in the wrong cluster, ringed in red. "
                f"{sentence(plane.name(i), plane.table.named)} went to centre {labels[i]}, "
                f"at squared distance {number(theirs[i])}, "
                f"but centre {right[i]} is at {number(best[i])}.{tie}"
            )
        return labels

    def _barycentres(self, points: Matrix, labels: Labels, k: int) -> Matrix:
        right = criterion.barycentres(points, labels, k)
        if "barycentres" not in self._code.functions:
            return right
        centres = self._code.numbers("barycentres", right.shape, points, labels, k)
        if np.abs(centres).max() > LARGEST:
            raise CannotGoOn("Your barycentres returned numbers too large to square.")
        close = np.isclose(centres, right, rtol=1e-12, atol=1e-6 * np.ptp(points, axis=0).max())
        wrong = np.flatnonzero(~close.all(axis=1))
        if len(wrong) and self.departure is None:
            gap = float(np.linalg.norm(centres[wrong[0]] - right[wrong[0]]))
            self.departure = Departure(wrong, right)
            self._code.depart(
                f"Centre {wrong[0]} is {number(gap, 3)} from the mean of its points. "
                "Red rings mark the true means."
            )
        return centres
