"""Ideas that the named mistakes of several exercises share, so that a report can group them."""

from __future__ import annotations

from dataclasses import dataclass


class Advice(str):
    """The advice for a mistake, which also knows the `idea` that the student has missed."""

    idea: str


@dataclass(frozen=True)
class Idea:
    """Call it on a piece of advice, to file that advice under this title."""

    title: str

    def __call__(self, text: str) -> str:
        advice = Advice(text)
        advice.idea = self.title
        return advice


SQUARES = Idea("Where a distance is squared, and where it is not")
SUM_OR_MEAN = Idea("Where to add up, and where to divide by the number of points")
AXES = Idea("Rows and columns in NumPy")
NEAREST = Idea("Finding the position of the smallest value")
TIES = Idea("The rule for a tie")
STOPPING = Idea("When a loop stops")
SIZES = Idea("How the clusters' sizes enter the cost of a transfer or a merge")
SIGNS = Idea("The sign of a change")
HUYGENS = Idea("The two terms of Huygens' theorem")
COUNTING = Idea("Counting partitions")
HEIGHTS = Idea("Ward's index, its height and the inertia added")
SPREADS = Idea("The spreads and the coefficients of an L-index")
DEVIATIONS = Idea("Variances and standard deviations")
WEIGHTS = Idea("Priors and posteriors as weights")
NEIGHBOURS = Idea("Who counts as a neighbour in DBSCAN")
