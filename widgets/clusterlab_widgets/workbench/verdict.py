"""Whether the workbench's clusters are separate groups, and whether they are stable."""

import asyncio
from collections.abc import Callable

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Labels
from clusterlab._display import listing
from clusterlab.data.points import already_warned
from clusterlab.data.reader.grid import quoted
from clusterlab.validity.stability import verdict_on

from .distances import DistanceRecipe
from .recipe import Recipe

DRAWS, MOST_LEVELS = 10, 12
COPY, ECHO = 0.75, 0.2  # adjusted Rand indices between the clusters and one column
DELAY = 0.3  # seconds, in which the picture is sent, and another click can make the verdict moot


def _why_none(recipe: Recipe) -> str:
    if isinstance(recipe, DistanceRecipe):
        return "The valley count needs measurements, so it cannot judge a table of distances."
    if recipe.method in ("dbscan", "single"):
        return (
            "The valley count looks along straight lines between centres, so it cannot judge this "
            "method's clusters. See whether they stay when you change the settings a little."
        )
    if recipe.k == 1:
        return "With k = 1, there are no two clusters to compare."
    if len(np.unique(recipe.labels[_sample(recipe)])) < recipe.k:
        return "A cluster has almost no rows, so it cannot be judged. Look at its rows, or lower k."
    return ""


def _most_rows(recipe: Recipe) -> int:
    """Return a size of sample that keeps the wait under two seconds."""
    return 2000 if recipe.method in ("kmeans", "kmedians", "kmedoids") else 1000


def _sample(recipe: Recipe) -> np.ndarray:
    return np.sort(np.random.default_rng(0).permutation(len(recipe.labels))[: _most_rows(recipe)])


def _copied_column(recipe: Recipe, labels: Labels) -> str:
    """Return the one column of categories that the labels repeat, if no other follows them."""
    kept, agreements = recipe.kept, {}
    for title in (*recipe.columns, *recipe.texts):
        names, codes = np.unique(kept[title], return_inverse=True)
        if len(names) <= MOST_LEVELS:
            agreements[title] = cl.adjusted_rand(codes, labels)
    best, second, *_ = [*sorted(agreements.values(), reverse=True), 0, 0]
    several = len(recipe.columns) + len(recipe.texts) > 1
    return (
        max(agreements, key=agreements.__getitem__)
        if several and best > COPY and second < ECHO
        else ""
    )


def _only_a_copy(parts: str, column: str) -> str:
    return (
        f"These {parts} only repeat the column {quoted(column)}, so they tell you nothing new. A "
        "column with few values always leaves gaps between them. Switch it off, and try again."
    )


@already_warned()
def verdict(recipe: Recipe) -> list[str]:
    """Return a paragraph on the valleys, one on the stability, and one on what to conclude."""
    if reason := _why_none(recipe):
        return [reason]
    rows, k = _sample(recipe), recipe.k
    labels = recipe.labels[rows]
    valleys = cl.valleys(k=k, labels=labels, seed=0, **recipe.counted(rows))
    try:
        again = cl.stability(k=k, labels=labels, draws=DRAWS, seed=0, **recipe.resampled(rows))
    except ValueError:  # a sample of a tiny table may have fewer than k distinct rows
        words, stability = ["unstable"], "there are too few distinct rows to tell."
    else:
        words = [verdict_on(x) for x in again.jaccard.tolist()]
        each = [f"cluster {c} is {words[c]} ({x:.2f})" for c, x in enumerate(again.jaccard)]
        stability = f"when the rows are drawn again, {listing(each, k)}."
    if copied := _copied_column(recipe, recipe.labels):
        conclusion = _only_a_copy("clusters", copied)
    elif valleys.groups > 1 and (copied := _copied_column(recipe, valleys.group_of[recipe.labels])):
        conclusion = _only_a_copy("groups", copied)
    elif valleys.reason:
        conclusion = "This table cannot show whether the clusters are separate groups."
    elif valleys.groups == k:
        conclusion = f"The data supports {k} separate groups."
    elif valleys.groups > 1:
        conclusion = (
            f"The data supports {valleys.groups} separate groups, and the other borders are only "
            f"cuts. Try k = {valleys.groups}."
        )
    elif set(words) == {"stable"}:
        conclusion = (
            "You can report these clusters as segments: convenient slices of the data. Nothing "
            "here shows that they are separate groups."
        )
    else:
        conclusion = (
            "Do not report these clusters as separate groups. Try other values of k. If no k gives "
            "a valley or stable clusters, the honest finding is that no clusters were found."
        )
    if len(rows) < len(recipe.labels):
        conclusion += f" (Both checks used a random sample of {len(rows):,} rows.)"
    return [
        f"Valleys: {' '.join(valleys._sentences())}",
        f"Stability: {stability}",
        conclusion,
    ]


def verdict_code(recipe: Recipe) -> list[str]:
    """Return the lines that repeat the two checks, after those that found the `labels`."""
    if _why_none(recipe):
        return []
    lines, counted, resampled = recipe.checking_code()
    return [
        "",
        "# Are the clusters separate groups, and are they stable?",
        *lines,
        f"rows = np.sort(np.random.default_rng(0).permutation(len(labels))[:{_most_rows(recipe)}])",
        f"print(cl.valleys({counted}, k={recipe.k}, labels=labels[rows], seed=0))",
        "print(cl.stability(",
        *(f"    {argument}," for argument in resampled),
        f"    k={recipe.k}, labels=labels[rows], draws={DRAWS}, seed=0,",
        "))",
    ]


def soon(work: Callable[[], object]) -> asyncio.TimerHandle | None:
    """Do `work` when the kernel is next idle. Outside a notebook, nobody is waiting for it."""
    try:
        return asyncio.get_running_loop().call_later(DELAY, work)
    except RuntimeError:
        return None
