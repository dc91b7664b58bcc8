"""The drill on judging an analysis, from chapter 15."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from numpy.random import Generator

from ..drawing import pick, shuffled, whole_numbers
from ..parts import Part, choice
from ..question import Drill, Question, question


class Step(NamedTuple):
    """One decision of an analysis. A report always says how it was made, well or badly."""

    option: str
    sound: Sequence[str]
    flawed: Sequence[str]
    why: str


# What the rows are, a column that may be skewed, and a column of codes.
SUBJECTS = [
    ("customers", "yearly spending", "region"),
    ("towns", "population", "province"),
    ("songs", "number of plays", "style"),
    ("farms", "area", "main crop"),
    ("companies", "yearly sales", "industry"),
]
PREPARING = {
    "total": Step(
        "How the row of totals was handled",
        ["The last row of the file held the totals, and we removed it."],
        [
            "The last row of the file held the totals, and we kept it, so as to lose no data.",
            "We used every row of the file, down to the last one, which holds the totals.",
        ],
        "A row of totals is not one of the {rows}. It lies far from them all, and takes a cluster.",
    ),
    "code": Step(
        "How the column *{code}* was handled",
        [
            "The column *{code}* has six categories, written as 1 to 6. We kept it out of the "
            "distances.",
            "The column *{code}* has six categories, written as 1 to 6. We used it only "
            "afterwards, to "
            "describe the clusters.",
        ],
        [
            "The column *{code}* has six categories, written as 1 to 6. We treated it like "
            "the other "
            "columns of numbers.",
            "The column *{code}* has six categories, written as 1 to 6. It was already made "
            "of numbers, "
            "so we included it in the distances.",
        ],
        "The numbers in *{code}* are codes. Their differences mean nothing, so they must stay out "
        "of the distances.",
    ),
    "skew": Step(
        "How the column *{size}* was handled",
        [
            "The column *{size}* has a long tail of very large values, so we took its logarithm.",
            "The column *{size}* has no long tail in this table, so we took no logarithm.",
        ],
        [
            "The column *{size}* has a long tail of very large values. We took no logarithm, "
            "because standardising removes a tail.",
        ],
        "Standardising keeps the shape of a column. k-means would only cut off the long tail, "
        "unless we take logarithms first.",
    ),
    "units": Step(
        "How the different units were handled",
        ["The columns have different units, so last of all we standardised them."],
        [
            "The columns have different units. We did not standardise them, because that would "
            "change the data.",
            "The columns have different units. We did not standardise them, because k-means does "
            "not depend on units.",
        ],
        "Without standardising, the column with the largest numbers decides almost every distance.",
    ),
}
CLUSTERING = {
    "starts": Step(
        "How often k-means was run",
        [
            "For each k from 2 to 8, we made 50 runs of k-means, and kept the lowest inertia.",
            "For each k from 2 to 8, we restarted k-means 100 times. The runs did not all "
            "agree, and "
            "we kept the one with the lowest inertia.",
        ],
        [
            "For each k from 2 to 8, we made one run of k-means, since a run always finds the "
            "lowest inertia.",
            "For each k from 2 to 8, we made one run of k-means. It started from k-means++, so it "
            "cannot have missed the optimum.",
        ],
        "One run can stop at a bad local minimum, even from k-means++. Always restart.",
    ),
    "k": Step(
        "How k was chosen",
        [
            "We chose k = {k}, because it had the highest silhouette.",
            "We chose k = {k}, because the curve of the inertia has its elbow there.",
        ],
        [
            "We chose k = 8, because it had the lowest inertia.",
            "We chose k = 8, because it had the highest R².",
        ],
        "The inertia always falls when k rises, and R² always rises. So neither can choose k.",
    ),
    "new": Step(
        "How the new rows were labelled",
        [
            "Ten new rows arrived later. We prepared them like the old rows, with the old "
            "means and standard deviations, and gave each the label of its nearest centre.",
        ],
        [
            "Ten new rows arrived later. We standardised them with their own means and standard "
            "deviations, and gave each the label of its nearest centre.",
        ],
        "New rows must be scaled exactly like the old rows. Otherwise they and the centres are in "
        "different units.",
    ),
}
# Whether valleys were found, and whether the clusters are stable.
CONCLUSIONS = {
    (True, True): "The clusters are separate groups.",
    (False, True): "The clusters are segments of one continuum.",
    (False, False): "With this k, there are no separate groups and no stable segments.",
    (True, False): "Some groups are real, but k is probably wrong.",
}
ASIDES = [
    "The means of the clusters differ a lot.",
    "The clusters explain more than half of the inertia.",
    "A statistical test on the same rows says that the clusters have different means.",
    "The mean silhouette is only 0.3.",
]


def _stage(
    rng: Generator, name: str, steps: Mapping[str, Step], words: Mapping[str, object]
) -> tuple[str, Part]:
    """Write one stage of the report, with one flaw or none, and the part that asks about it."""
    flaw = pick(rng, [*steps, None])
    told = {
        key: pick(rng, step.flawed if key == flaw else step.sound).format_map(words)
        for key, step in steps.items()
    }
    options = {key: step.option.format_map(words) for key, step in steps.items()}
    return f"**{name}.** {' '.join(told.values())}", choice(
        rng,
        f"Look only at the stage *{name}*. Which decision is a mistake, if any?",
        {**options, None: "There is no mistake in this stage."},
        flaw,
        f"The report says: “{told[flaw]}” {steps[flaw].why.format_map(words)}"
        if flaw
        else "Each of these decisions follows the advice of the course.",
        lambda wrong: (
            f"The report says: “{told[wrong]}” That is a good decision."
            if wrong
            else "One decision in this stage is a mistake. Read each sentence again."
        ),
    )


def find_the_flaw(rng: Generator, outcome: int) -> Question:
    rows, size, code = pick(rng, SUBJECTS)
    words = {"rows": rows, "size": size, "code": code, "k": pick(rng, [3, 4, 5])}
    preparing, first = _stage(rng, "Preparing", PREPARING, words)
    clustering, second = _stage(rng, "Clustering", CLUSTERING, words)
    valleys, stable = list(CONCLUSIONS)[outcome]
    (low,) = whole_numbers(rng, 1, 87, 94) if stable else whole_numbers(rng, 1, 35, 55)
    found = {
        (True, True): "a valley between every two clusters",
        (True, False): "valleys between some of the clusters, but not between all of them",
    }.get((valleys, stable), "no valley between any two clusters")
    meaning = (
        "above 0.85, so every cluster is stable"
        if stable
        else "below 0.6, so at least one cluster is not stable"
    )
    checks = [
        f"The valley count found {found}.",
        f"The least stable cluster has the stability 0.{low}.",
        pick(rng, ASIDES),
    ]
    return question(
        [
            f"A student clustered {pick(rng, [800, 1200, 2000, 3500])} {rows}, and wrote this "
            "report.",
            preparing,
            clustering,
            f"**Checking.** {' '.join(shuffled(rng, checks))}",
        ],
        first,
        second,
        choice(
            rng,
            "Look only at the stage *Checking*. Which conclusion do these checks support?",
            CONCLUSIONS,
            (valleys, stable),
            f"""Only two of the checks matter here. The valley count found {found}. And the lowest
            stability, 0.{low}, is {meaning}. Different means, the share of the inertia and the
            silhouette cannot show whether groups are separate.""",
            lambda wrong: (
                "Only a valley shows that groups are separate. Look at what the valley count found."
                if wrong[0] != valleys
                else (
                    "A cluster is stable from 0.85 upward. Below 0.6, it depends on the rows "
                    "that we happened to measure."
                )
            ),
        ),
    )


DRILLS = [Drill("find-the-flaw", "What is wrong with this analysis?", 15, find_the_flaw, 4)]
