"""The exercises of chapter 11."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Matrix
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise, choice
from ..checker.judges import Case, exactly, to_decimals


def _gaps(rng: Generator) -> Case:
    rows, age, income, both = rng.integers([200, 15, 40, 3], [600, 40, 90, 12]).tolist()
    return {"rows": rows, "age": age, "income": income, "both": both}


FULL_ROWS = ValueExercise(
    id="count-the-full-rows",
    title="How many rows are left?",
    name="rows_left",
    prompt="""
        A survey has <<rows>> rows. The age is missing in <<age>> of them, and the income in
        <<income>>. Those counts include <<both>> rows that lack both. Nothing else is missing. How
        many rows does `.complete()` keep?
        """,
    given=_gaps,
    solution=lambda rows, age, income, both: rows - age - income + both,
    judge=exactly,
    working="""
        <<age>> + <<income>> counts <<both>> rows twice, so <<answer>> are left. They may not be a
        fair sample: those who hide their income are seldom like those who give it.
        """,
    hints=["A row that lacks two values is dropped only once."],
    mistakes={
        "You dropped the rows that lack both values twice.": lambda rows, age, income: (
            rows - age - income
        ),
        "One missing value is enough to drop a row.": lambda rows, both: rows - both,
        "That is how many are dropped.": lambda age, income, both: age + income - both,
    },
)


def original_units(centres: Matrix, X: Matrix) -> Matrix:
    """Return centres that were found on the standardised X, in the units of X."""
    return centres * X.std(axis=0) + X.mean(axis=0)


def _scaled_centres(rng: Generator) -> list[tuple[Any, ...]]:
    cases = [
        (np.array([[1.0]]), np.array([[2.0], [6.0]])),
        (np.array([[1.0, -1.0]]), np.array([[2.0, 100.0], [6.0, 300.0]])),
        (np.array([[-2.0, 0.5]]), np.array([[-1.0, 3750], [0, 4500], [3, 3250]])),
    ]
    return cases + [
        (rng.normal(size=(k, p)).round(1), rng.normal(50, 10.0 ** np.arange(p), (n, p)).round())
        for n, k, p in [(5, 2, 3), (30, 4, 4)]
    ]


UNITS = FunctionExercise(
    id="original-units",
    title="Back to grams",
    prompt="""
        Other libraries give you only the centres, in the units of the data that you gave them.
        Write `original_units(centres, X)`. `X` is the raw data. `centres` were found after
        standardising it as `cl.standardise` does, with `X.std(axis=0)`. Return them in the units
        of `X`.
        """,
    solution=original_units,
    cases=_scaled_centres,
    hints=[
        "Standardising subtracts, then divides. Undo the last step first.",
        "`X.mean(axis=0)` and `X.std(axis=0)` have one number for each column.",
    ],
    mistakes={
        "Now add each column's mean.": lambda centres, X: centres * X.std(axis=0),
        "The right steps, in the wrong order.": lambda centres, X: (
            (centres + X.mean(axis=0)) * X.std(axis=0)
        ),
        ideas.DEVIATIONS("That standard deviation has the divisor n − 1."): lambda centres, X: (
            centres * X.std(axis=0, ddof=1) + X.mean(axis=0)
        ),
        ideas.AXES("Each column has its own mean and spread: use axis=0."): lambda centres, X: (
            centres * X.std() + X.mean()
        ),
    },
)

CONCLUSION = choice(
    id="write-the-conclusion",
    context="""
        Four measurements of three species of penguin are clustered. The silhouette is highest at k
        = 2. At k = 3, every method puts all the Gentoos in a cluster of their own, and from 5% to
        18% of the other birds are not with their own species.
        """,
    title="Say no more than you know",
    name="fair_claim",
    prompt="Look at the silhouettes and the table of species. Which sentence do they support?",
    right="The measurements separate the Gentoos exactly, and the others less well.",
    wrong={
        "The silhouette is highest at k = 2, so there are really two species.": (
            "An index counts groups in these four columns. Two species can share a group."
        ),
        "The birds that are not with their own species were wrongly identified.": (
            "Where two species overlap, k-means must still draw a border through them."
        ),
        "The three clusters have very different means, which proves that they are real groups.": (
            "k-means makes the means differ. It would do so on a uniform cloud."
        ),
    },
    working="""
        Every method agrees on the Gentoos, and they match a grouping that was never shown to it.
        The border between the other two moves with the method.
        """,
    hints=["Which claim rests on something that the algorithm was not told, or built to give?"],
)


def repaint(pixels: Matrix, palette: Matrix) -> Matrix:
    """Return the pixels, each replaced by the nearest colour of the palette."""
    squared = ((pixels[:, None] - palette) ** 2).sum(axis=2)
    return palette[squared.argmin(axis=1)]


def _pictures(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        ([[0.9, 0.8, 0.9]], [[0, 0, 0], [1, 1, 1]]),
        ([[0, 0, 0], [0.7, 0, 0]], [[0.6, 0, 0], [0.3, 0.3, 0.3]]),
        ([[1, 1, 1]], [[0, 0, 0], [0, 0.1, 0], [0, 0, 0.05]]),  # far from every colour
        ([[0.2, 0.4, 0.6]], [[0.2, 0.4, 0.7], [0.2, 0.4, 0.6]]),  # a colour of the palette
    ]
    cases = [(np.array(pixels, float), np.array(palette, float)) for pixels, palette in fixed]
    return cases + [(rng.random((n, 3)), rng.random((k, 3))) for n, k in [(6, 3), (200, 16)]]


def _only_within_1(pixels: Matrix, palette: Matrix) -> Matrix:
    painted = repaint(pixels, palette)
    painted[((pixels - painted) ** 2).sum(axis=1) >= 1] = palette[0]
    return painted


REPAINT = FunctionExercise(
    id="repaint",
    title="Repaint a picture",
    prompt="""
        Write `repaint(pixels, palette)`. Both arrays have three columns: red, green and blue.
        `pixels` has one row for each pixel, and `palette` has one row for each colour. Return an
        array like `pixels`, in which every pixel has become the nearest colour of the palette.
        """,
    solution=repaint,
    cases=_pictures,
    hints=[
        "The first half is `assign`, from chapter 3.",
        "`palette[labels]` has a row of the palette for each label.",
    ],
    mistakes={
        ideas.SQUARES("Add up the squares of the gaps, not their sizes."): lambda pixels, palette: (
            palette[np.abs(pixels[:, None] - palette).sum(axis=2).argmin(axis=1)]
        ),
        ideas.NEAREST("That is the farthest colour."): lambda pixels, palette: palette[
            ((pixels[:, None] - palette) ** 2).sum(axis=2).argmax(axis=1)
        ],
        "A pixel can be more than 1 away from every colour. Start the best distance at np.inf.": (
            _only_within_1
        ),
    },
)


def _a_picture(rng: Generator) -> Case:
    width, height, bits = rng.integers([10, 10, 3], [40, 30, 7]).tolist()
    return {"width": 20 * width, "height": 20 * height, "bits": bits, "k": 2**bits}


BYTES = ValueExercise(
    id="count-the-bytes",
    title="How small is it?",
    name="file_size",
    prompt="""
        A picture of <<width>> × <<height>> pixels is repainted in <<k>> colours. We store the
        palette, at 3 bytes a colour, and each pixel's label. Each label uses the smallest number
        of bits that is enough for <<k>> labels. A byte is 8 bits.
        How many bytes is that in all?
        """,
    given=_a_picture,
    solution=lambda width, height, bits, k: width * height * bits // 8 + 3 * k,
    judge=exactly,
    working="""
        A label takes <<bits>> bits, so the total is <<width>> × <<height>> × <<bits>> / 8 +
        3 × <<k>> = <<answer>>.
        """,
    hints=["One bit tells two labels apart, and each further bit doubles that."],
    mistakes={
        "Without the palette, the labels mean nothing.": lambda width, height, bits: (
            width * height * bits // 8
        ),
        "That is in bits.": lambda width, height, bits, k: width * height * bits + 24 * k,
        "A label needs less than a byte.": lambda width, height, k: width * height + 3 * k,
    },
)


def _from_r(rng: Generator) -> Case:
    return {"n": int(rng.integers(12, 30)), "within": round(float(rng.uniform(20, 40)), 1)}


FROM_R = ValueExercise(
    id="inertia-from-r",
    title="Why does R disagree?",
    name="our_inertia",
    prompt="""
        A colleague runs `kmeans(scale(X), 3)` in R on <<n>> rows, and gets the inertia <<within>>.
        (R calls it `tot.withinss`.) You find the same clusters on `cl.standardise(X)`. What is your
        inertia? Give two decimals.
        """,
    given=_from_r,
    solution=lambda n, within: within * n / (n - 1),
    judge=to_decimals(2),
    working="""
        R's variances are larger than ours by n/(n − 1), so its squared distances are smaller by as
        much. Ours is <<within>> × <<n>>/(<<n>> − 1) = <<answer>>. All the columns shrink alike, so
        the clusters are the same.
        """,
    hints=["Whose standard deviations are larger? So whose points are closer together?"],
    mistakes={
        "R divides by a larger number, so its inertia is the smaller one.": lambda n, within: (
            within * (n - 1) / n
        ),
        "That is the factor for distances. The inertia squares them.": lambda n, within: (
            within * (n / (n - 1)) ** 0.5
        ),
        "The clusters are the same, but the scales are not.": lambda within: within,
    },
)

EXERCISES = [FULL_ROWS, UNITS, CONCLUSION, REPAINT, BYTES, FROM_R]
