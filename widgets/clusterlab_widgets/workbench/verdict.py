"""Whether the workbench's clusters are separate groups, and whether they are stable."""

import asyncio
from collections.abc import Callable
from dataclasses import replace

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Indices, Labels
from clusterlab._display import listing
from clusterlab.data.points import already_warned
from clusterlab.data.reader.grid import quoted
from clusterlab.validity.stability import verdict_on
from clusterlab.validity.valleys import Valleys

from .cautions import first_things_first
from .distances import DistanceRecipe
from .recipe import Recipe

DRAWS, MOST_LEVELS = 10, 12
COPY, ECHO = 0.75, 0.2  # adjusted Rand indices between the clusters and one column
FEW = 3  # columns. When more than these agree, as in a survey, that is itself a finding.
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


def _agreements(recipe: Recipe, labels: Labels) -> dict[str, float]:
    """Return how closely the labels follow each column that has few values."""
    agreements = {}
    for title in (*recipe.columns, *recipe.texts):
        names, codes = np.unique(recipe.kept[title], return_inverse=True)
        if len(names) <= MOST_LEVELS:
            agreements[title] = cl.adjusted_rand(codes, labels)
    return agreements


def _copied_column(recipe: Recipe, labels: Labels) -> str:
    """Return the one column of categories that the labels repeat, if no other follows them."""
    agreements = _agreements(recipe, labels)
    best, second, *_ = [*sorted(agreements.values(), reverse=True), 0, 0]
    several = len(recipe.columns) + len(recipe.texts) > 1
    return (
        max(agreements, key=agreements.__getitem__)
        if several and best > COPY and second < ECHO
        else ""
    )


def _leading_columns(recipe: Recipe, labels: Labels) -> dict[str, float]:
    """Return the columns of categories that the labels follow, with the agreement of each."""
    leading = {}
    for title, agreement in _agreements(recipe, labels).items():
        # A scale, such as 1 to 7, is a measurement, unless the labels simply repeat it.
        is_scale = title in recipe.columns and len(np.unique(recipe.kept[title])) > 3
        if agreement > (COPY if is_scale else ECHO):
            leading[title] = agreement
    return leading


def _groups_without(titles: list[str], recipe: Recipe, rows: Indices) -> int:
    """Count the groups that the same clusters form in the other columns alone."""
    others = replace(
        recipe,
        table=recipe.kept,
        columns=tuple(title for title in recipe.columns if title not in titles),
        texts=tuple(title for title in recipe.texts if title not in titles),
        axes=0,
    )
    try:
        counted = others.counted(rows)
        return cl.valleys(k=recipe.k, labels=recipe.labels[rows], seed=0, **counted).groups
    except ValueError:  # the other columns have fewer than k distinct rows
        return 1


def _only_a_copy(parts: str, column: str, valleys: Valleys) -> str:
    why = " A column with few values makes a valley by itself." if valleys.groups > 1 else ""
    return (
        f"These {parts} only repeat the column {quoted(column)}, so they tell you nothing new.{why}"
        " Switch that column off, and try again."
    )


def _owed_to_categories(recipe: Recipe, rows: Indices, valleys: Valleys) -> str:
    """Return the conclusion if columns of categories made the clusters, or made their valleys."""
    if copied := _copied_column(recipe, recipe.labels):
        return _only_a_copy("clusters", copied, valleys)
    labels = valleys.group_of[recipe.labels] if valleys.groups > 1 else recipe.labels
    if copied := _copied_column(recipe, labels):
        return _only_a_copy("groups", copied, valleys)
    leading = _leading_columns(recipe, labels)
    titles, used = list(leading), len(recipe.columns) + len(recipe.texts)
    if not 0 < len(titles) < used:
        return ""
    names = listing(list(map(quoted, titles)), FEW)
    subject, them = f"the columns {names}, which agree with each other", "those columns"
    if len(titles) == 1:
        subject, them = f"the column {names}", "that column"
    if valleys.groups == 1:
        if len(titles) > FEW or max(leading.values()) <= COPY:
            return ""
        return f"These clusters mostly repeat {subject}. Switch {them} off, and try again."
    if len(titles) > FEW and set(recipe.columns) <= set(titles):
        return ""  # a survey, with no measurements to set against its answers
    if (alone := _groups_without(titles, recipe, rows)) >= valleys.groups:
        return ""
    shown = "no valley" if alone == 1 else f"only {alone} groups"
    origin = f"{'The' if alone == 1 else 'A'} valley comes from {subject}."
    origin += f" The other columns alone show {shown}."
    if len(titles) > FEW:
        return f"{_supported(valleys.groups, recipe.k)} {origin}"
    return (
        f"{origin} So do not report these clusters as groups that you have discovered. Switch "
        f"{them} off, and try again."
    )


def _supported(groups: int, k: int) -> str:
    if groups == k:
        return f"The data supports {k} separate groups."
    return (
        f"The data supports {groups} separate groups, and the other borders are only cuts. "
        f"Try k = {groups}."
    )


@already_warned()
def verdict(recipe: Recipe) -> list[str]:
    """Return paragraphs on any warning that comes first, the valleys, stability and conclusion."""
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
    warning = first_things_first(recipe)
    if owed := _owed_to_categories(recipe, rows, valleys):
        conclusion = owed
    elif valleys.reason:
        conclusion = "This table cannot show whether the clusters are separate groups."
    elif valleys.groups > 1:
        conclusion = _supported(valleys.groups, k)
        if warning:
            conclusion += " Check that this is still so after you have dealt with the warning."
    elif warning:
        conclusion = (
            "Nothing here shows that these clusters are separate groups. Do not report them, even "
            "as segments, until you have dealt with the warning."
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
        *([warning] if warning else []),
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
