"""Running EM on a learner's own M step, and noticing where it first goes astray."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from clusterlab._arrays import Matrix
from clusterlab._display import number
from clusterlab.exercises.checker.calling import call
from clusterlab.exercises.checker.judges import wrong_form
from clusterlab.fitting.scale import Scale
from clusterlab.mixtures.gaussians import Mixture, regularised
from clusterlab.mixtures.results import State

from ...core.wording import minus
from ...player.scene import Tone

PARTS = ("priors", "means", "covariances")
WIDEST = 1e6  # times the data's own variance, or its spread
RULES = {
    "prior": "A prior is the sum of the cluster's posteriors, divided by the number of points.",
    "mean": "Weight each point by its posterior, and divide by the sum of those posteriors.",
    "covariance": "Measure from the new mean, weight each point by its posterior, and divide by "
    "the sum of those posteriors.",
}


class _CannotGoOn(Exception):
    """The learner's function gave nothing that can be drawn."""


class Watched:
    """One run of the learner's M step. It ends at the first wrong result."""

    def __init__(self, function: Callable[..., Any], original: Matrix, scale: Scale) -> None:
        self._function, self._original, self._scale = function, original, scale
        self.due: Mixture | None = None  # the right result, once the learner's has differed
        self._mistake = self._failure = ""
        self._unwritten = False

    def follow(self, states: Iterator[State]) -> Iterator[State]:
        """Yield the states of a loop that calls `m_step`, for as long as its results are right."""
        try:
            for state in states:
                yield state
                if self.due is not None:
                    return
        except _CannotGoOn as error:
            self._failure = str(error)

    def m_step(self, points: Matrix, posteriors: Matrix) -> Mixture:
        """Call the learner's function in the data's units, and return its result on our scale."""
        priors, means, covariances = self._answer(posteriors)
        units = self._scale.units
        with np.errstate(over="ignore"):
            covariances = covariances / units / units[:, None]
        theirs = Mixture(priors, self._scale.shrink(means), covariances)
        if np.abs(covariances).max() > WIDEST:
            raise _CannotGoOn(f"Your covariances are too large to draw. {RULES['covariance']}")
        if priors.min() < 0 or priors.max() > len(points):
            raise _CannotGoOn(f"Your priors are not between 0 and 1. {RULES['prior']}")
        if np.abs(theirs.means).max() > WIDEST:
            raise _CannotGoOn(f"Your means are too far from the points to draw. {RULES['mean']}")
        drawable = regularised((covariances + covariances.swapaxes(1, 2)) / 2)
        self._compare(theirs, Mixture.fitted(points, posteriors))
        return Mixture(priors, theirs.means, drawable)

    def note(self, position: int, last: int) -> tuple[str, Tone]:
        """Say how the learner's function compares with the right one."""
        if self._unwritten:
            return f"{self._failure} Write it above, run its cell, then run this one again.", "info"
        if self._failure:
            return f"Step {last + 1} cannot be made. {self._failure}", "wrong"
        if self.due is None:
            return "Your code agrees with the right M step at every step of this run.", "right"
        if position < last:
            return f"Your code departs from the right run at step {last}, the last one.", "wrong"
        return f"Your code departs from the right run here. {self._mistake}", "wrong"

    def _answer(self, posteriors: Matrix) -> list[Matrix]:
        outcome = call(self._function, [self._original, posteriors])
        if outcome.kind != "returned":
            self._unwritten = outcome.kind == "unwritten"
            raise _CannotGoOn(f"Your m_step {outcome.trouble}")
        if not isinstance(outcome.value, list | tuple) or len(outcome.value) != len(PARTS):
            raise _CannotGoOn("Your m_step must return three things: priors, means, covariances.")
        k, p = posteriors.shape[1], self._original.shape[1]
        for name, part, shape in zip(PARTS, outcome.value, [(k,), (k, p), (k, p, p)], strict=True):
            if trouble := wrong_form(part, shape):
                raise _CannotGoOn(f"The {name} from your m_step cannot be drawn. {trouble}")
        return [np.array(part, float) for part in outcome.value]

    def _compare(self, theirs: Mixture, right: Mixture) -> None:
        parts: list[tuple[str, Matrix, Matrix, Callable[[Matrix], Matrix]]] = [
            ("prior", theirs.priors, right.priors, np.asarray),
            ("mean", theirs.means, right.means, self._scale.restore),
            ("covariance", theirs.covariances, right.covariances, self._scale.restore_covariances),
        ]
        for name, given, due, restore in parts:
            # The right covariances may have been widened a little, so that they can be inverted.
            wrong = np.argwhere(~np.isclose(given, due, rtol=1e-4, atol=1e-5))
            if len(wrong):
                place = tuple(wrong[0].tolist())
                found, wanted = (minus(number(restore(each)[place], 5)) for each in (given, due))
                single = given[0].size == 1
                entry = "" if single else f" at [{', '.join(map(str, place[1:]))}]"
                self.due = right
                self._mistake = (
                    f"The {name} of cluster {place[0]}{entry} is {found}, but it should be "
                    f"{wanted}. {RULES[name]} The right Gaussians are dashed."
                )
                return
