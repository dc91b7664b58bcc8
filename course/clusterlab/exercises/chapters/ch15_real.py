"""The exercises of chapter 15."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Vector
from ..checker.definition import FunctionExercise, ValueExercise, choice
from ..checker.judges import Case, to_decimals


def _counts(rng: Generator) -> Case:
    low = int(rng.integers(3, 8))
    ends = rng.permutation([low, low + int(rng.integers(2, 7))]).tolist()
    return {"counts": [ends[0], 1, ends[1]], "tosses": low + 1, "ways": 2 ** (low + 1)}


P_VALUE = ValueExercise(
    id="valley-by-hand",
    context="""
        The valley count compares the middle count with the smaller of the two ends. Its p-value
        is the chance of so few points in the middle, if each of those points tossed a fair coin.
        """,
    title="Could it be luck?",
    name="valley_p_value",
    prompt="""
        The three counts are <<counts>>: near one centre, in the middle, and near the other centre.
        What is the p-value? Give three decimals.
        """,
    given=_counts,
    solution=lambda tosses: (1 + tosses) / 2**tosses,
    judge=to_decimals(3),
    working="""
        The middle and the emptier end hold <<tosses>> points. So many tosses can fall in <<ways>>
        ways. One way has no heads, and <<tosses>> ways have one. So the chance is <<answer>>.
        """,
    hints=["Add the middle count to the emptier end. That is the number of tosses."],
    mistakes={
        "Also count the way in which no point at all falls in the middle.": (
            lambda tosses: tosses / 2**tosses
        ),
        "Compare the middle with the emptier end, not with the fuller one.": (
            lambda counts: (2 + max(counts)) / 2 ** (max(counts) + 1)
        ),
        "The point in the middle is one of the tosses too.": (
            lambda tosses: tosses / 2 ** (tosses - 1)
        ),
    },
)


def stretch_counts(places: Vector) -> list[int]:
    """Return how many places are near 0, in the middle, and near 1."""
    counts = []
    for start in [-0.25, 0.25, 0.75]:
        inside = (places >= start) & (places < start + 0.5)
        counts.append(int(inside.sum()))
    return counts


def _places(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [[-0.1, 0.1, 0.5, 0.9, 1, 1.1], [-0.6, 0, 1, 1, 1.7], [-0.25, 0.25, 0.25, 0.75, 1.25]]
    drawn = [rng.normal(0.5, 0.6, n).round(2) for n in (30, 400)]
    return [(np.array(places, float),) for places in [*fixed, *drawn]]


COUNTS = FunctionExercise(
    id="count-the-stretches",
    title="The three counts",
    prompt="""
        Write `stretch_counts(places)`. `places` is an array of places on the line between two
        centres. Return a list of three counts: the places from −0.25 to 0.25, those from 0.25 to
        0.75, and those from 0.75 to 1.25. Each stretch includes its left end, but not its right
        end.
        """,
    solution=stretch_counts,
    cases=_places,
    hints=["The sum of a mask counts its True values. Make one mask for each stretch."],
    mistakes={
        "The three stretches must be equally wide. Do not count the places beyond them.": (
            lambda places: stretch_counts(np.clip(places, 0, 1))
        ),
        "A stretch includes its left end, but not its right end: use >= and <.": (
            lambda places: [(np.abs(places - middle) <= 0.25).sum() for middle in (0, 0.5, 1)]
        ),
    },
)

TEST = choice(
    id="what-the-test-shows",
    title="A tiny p-value",
    name="what_the_test_shows",
    prompt="""
        A student clusters customers by their age and their income. She then tests whether the two
        clusters have the same mean income, and gets a p-value of 0.000001. What has she shown?
        """,
    right="Almost nothing: one cloud would give this too.",
    wrong={
        "That there are two separate groups of customers.": (
            "k-means used the income to make the clusters, so their incomes differ in any cloud."
        ),
        "That two is the right number of clusters for this table.": (
            "Three or four clusters would have different mean incomes too."
        ),
        "That the clusters would come back with other customers.": (
            "The test used only the rows that made the clusters. It says nothing of other rows."
        ),
    },
    working="""
        The clusters were made to differ in age and in income. So a test on these same columns and
        rows finds a difference, whether or not there are groups.
        """,
    hints=["Think of the tall and the short people at the start of the chapter."],
)


def _two_clusters(rng: Generator) -> Case:
    both, lost, gained, absent = rng.integers([3, 1, 1, 1], [7, 4, 4, 3]).tolist()
    letters = rng.permutation(list("ABCDEFGHIJKLMNOP")).tolist()
    shared, only_old, only_new, undrawn = (
        [letters.pop() for _ in range(count)] for count in (both, lost, gained, absent)
    )
    return {
        "old": sorted(shared + only_old + undrawn),
        "new": sorted(shared + only_new),
        "undrawn": sorted(undrawn),
        **{"both": both, "either": both + lost + gained, "lost": lost, "absent": absent},
    }


OVERLAP = ValueExercise(
    id="overlap-by-hand",
    title="An overlap by hand",
    name="jaccard_overlap",
    prompt="""
        An old cluster holds the rows <<old>>. A bootstrap sample drew every row of the table except
        <<undrawn>>. In that sample, the most similar new cluster holds <<new>>. What is their
        Jaccard overlap, on the rows that were drawn? Give two decimals.
        """,
    given=_two_clusters,
    solution=lambda both, either: both / either,
    judge=to_decimals(2),
    working="""
        First cross out <<undrawn>>. Then <<both>> rows are in both clusters, and <<either>> are in
        at least one. So the overlap is <<answer>>.
        """,
    hints=["A row that was not drawn could not be in the new cluster. Cross it out first."],
    mistakes={
        "Leave out the rows that were not drawn.": (
            lambda both, either, absent: both / (either + absent)
        ),
        "Divide by the rows that are in at least one cluster, not by those of the old one.": (
            lambda both, lost: both / (both + lost)
        ),
    },
)

CONCLUSION = choice(
    id="honest-conclusion",
    title="What can you report?",
    name="honest_conclusion",
    prompt="""
        You cut 2,000 customers into three clusters. Their stabilities are 0.93, 0.91 and 0.95. The
        valley count gives one group. The clusters differ a lot in how many customers came back the
        next year, a column that you had kept aside. What do you report?
        """,
    right="Three useful segments of one continuum.",
    wrong={
        "Three separate types of customer, since all are stable.": (
            "Slices of a long cloud are stable too. No valley was shown between these."
        ),
        "Nothing, since clusters without valleys are of no use.": (
            "The clusters are stable, and they predict a column that did not make them."
        ),
        "A proof that customers have no types of any kind.": (
            "No valley was shown in these columns. That does not prove that there is none."
        ),
    },
    working="""
        With no valley, the clusters are segments. They are stable, and they differ in a column that
        was kept aside, so they are useful.
        """,
    hints=["Ask three questions. Are they separated? Are they stable? Are they useful?"],
)

EXERCISES = [P_VALUE, COUNTS, TEST, OVERLAP, CONCLUSION]
