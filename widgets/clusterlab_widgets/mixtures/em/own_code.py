"""Running EM on a student's own M step, and noticing where it first goes astray."""

from collections.abc import Callable

import numpy as np

from clusterlab._arrays import Matrix
from clusterlab._display import number
from clusterlab.exercises.checker.judges import with_shape, wrong_form
from clusterlab.fitting.scale import Scale
from clusterlab.mixtures.gaussians import Mixture, regularised

from ...core.own_code import CannotGoOn, OwnCode
from ...core.wording import minus

PARTS = ("priors", "means", "covariances")
WIDEST = 1e6  # times the data's own variance, or its spread
RULES = {
    "prior": "A prior is the sum of the cluster's posteriors, divided by the number of points.",
    "mean": "Weight each point by its posterior, and divide by the sum of those posteriors.",
    "covariance": "Measure from the new mean, weight each point by its posterior, and divide by "
    "the sum of those posteriors.",
}


class Watched:
    """One run of the student's M step. It ends at the first wrong result."""

    def __init__(self, code: OwnCode, original: Matrix, scale: Scale) -> None:
        self._code, self._original, self._scale = code, original, scale
        self.due: Mixture | None = None  # the right result, once the student's has differed

    def m_step(self, points: Matrix, posteriors: Matrix) -> Mixture:
        """Call the student's function in the data's units, and return its result on our scale."""
        priors, means, covariances = self._answer(posteriors)
        units = self._scale.units
        with np.errstate(over="ignore"):
            covariances = covariances / units / units[:, None]
        theirs = Mixture(priors, self._scale.shrink(means), covariances)
        if np.abs(covariances).max() > WIDEST:
            raise CannotGoOn(f"Your covariances are too large to draw. {RULES['covariance']}")
        if priors.min() < 0 or priors.max() > len(points):
            raise CannotGoOn(f"Your priors are not between 0 and 1. {RULES['prior']}")
        if np.abs(theirs.means).max() > WIDEST:
            raise CannotGoOn(f"Your means are too far from the points to draw. {RULES['mean']}")
        drawable = regularised((covariances + covariances.swapaxes(1, 2)) / 2)
        self._compare(theirs, Mixture.fitted(points, posteriors))
        return Mixture(priors, theirs.means, drawable)

    def _answer(self, posteriors: Matrix) -> list[Matrix]:
        value = self._code.result("m_step", self._original, posteriors)
        if not isinstance(value, list | tuple) or len(value) != len(PARTS):
            raise CannotGoOn("Your m_step must return three things: priors, means, covariances.")
        k, p = posteriors.shape[1], self._original.shape[1]
        shapes = (k,), (k, p), (k, p, p)
        parts = [with_shape(part, shape) for part, shape in zip(value, shapes, strict=True)]
        for name, part, shape in zip(PARTS, parts, shapes, strict=True):
            if trouble := wrong_form(part, shape):
                raise CannotGoOn(f"The {name} from your m_step cannot be drawn. {trouble}")
        return [np.array(part, float) for part in parts]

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
                self._code.depart(
                    f"The {name} of cluster {place[0]}{entry} is {found}, but it should be "
                    f"{wanted}. {RULES[name]} The right Gaussians are dashed."
                )
                return
