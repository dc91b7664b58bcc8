"""The workbench's picture: the clusters, their profiles, and how they cross the known groups."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Counts, Matrix, Vector
from clusterlab._display import listing, number, plural
from clusterlab.data.mixed import categories as categories_of
from clusterlab.data.points import DISTANCES_AS_POINTS, already_warned
from clusterlab.data.traps import centred
from clusterlab.data.years import holds_years, number_or_year
from clusterlab.fitting.fit import NOISE

from ..core.wording import minus
from ..drawing import clouds, grids
from ..drawing.plane import plane_of
from ..player.layers import ALERT, MUTED, Layer, Markers, Texts
from ..player.scene import Box, Panel, Reel, Scene
from .recipe import METHODS, Recipe

MOST_PROFILES, MOST_GROUPS = 14, 8  # rows of the two tables
MOST_CLUSTERS = 12  # their columns, with one more for noise
ROW, HEADING, CLOUD = 21, 62, 330  # pixels
NAME_LENGTH, ROOM = 18, 112  # characters, and the pixels for them
BLUE = 0


@already_warned()
def report(recipe: Recipe, groups: Sequence[str] | None) -> Reel:
    """Return the picture of an analysis. `groups` has a name for each row that it kept."""
    profiles = HEADING + ROW * (min(len(recipe.columns) + len(recipe.texts), MOST_PROFILES) + 1)
    crossing = 0 if groups is None else HEADING + ROW * min(len(set(groups)), MOST_GROUPS)
    if len(_shown(recipe)) <= 5:
        height, top, left = max(CLOUD, profiles + crossing), 0, 0.46
        cloud: Box = (0, 0, left, min(1, 1.25 * CLOUD / height))
    else:  # the tables need the whole width
        height, top, left = CLOUD + profiles + crossing, CLOUD, 0.0
        cloud = (0, 0, 1, CLOUD / height)
    panels = [
        _cloud(recipe, cloud),
        _profiles(recipe, (left, top / height, 1 - left, profiles / height)),
    ]
    if groups is not None:
        box = (left, (top + profiles) / height, 1 - left, crossing / height)
        panels.append(crossing_table(recipe, groups, box))
    scene = Scene(panels, _caption(recipe, groups), _warning(recipe))
    return replace(Reel.of(scene), height=height)


def _shown(recipe: Recipe) -> list[int]:
    """Return the labels that head the tables' columns: the largest clusters, then any noise."""
    sizes = _sizes(recipe)
    largest = np.sort(np.argsort(-sizes, kind="stable")[:MOST_CLUSTERS]).tolist()
    return largest + ([NOISE] if sizes.sum() < len(recipe.labels) else [])


def _sizes(recipe: Recipe) -> Counts:
    return np.bincount(recipe.labels[recipe.labels != NOISE])


def _means(values: Matrix, recipe: Recipe, labels: Sequence[int]) -> Matrix:
    """Return the mean of each column in each cluster, leaving out the gaps."""
    members, known = np.equal.outer(labels, recipe.labels).astype(float), ~np.isnan(values)
    with np.errstate(invalid="ignore"):
        return members @ np.where(known, values, 0) / (members @ known)


def _scores(values: Matrix, recipe: Recipe, labels: Sequence[int]) -> Matrix:
    """Return those means in standard deviations from the mean of all the rows."""
    offsets = centred(values) if np.isnan(values).any() else values
    return _means(cl.standardise(offsets), recipe, labels)


def _telling_category(recipe: Recipe, title: str, sizes: Counts) -> tuple[str, Vector]:
    """Return the category of a text column that tells the clusters apart most, as a 0/1 column."""
    cells = recipe.kept.texts[title]
    names = sorted(set(cells), reverse=True)  # of "yes" and "no", which tie, "yes"
    columns = (cells[:, None] == np.array(names, object)).astype(float)
    best = (sizes @ _scores(columns, recipe, _shown(recipe)) ** 2).round(6).argmax()
    name = _short(names[best], NAME_LENGTH // 2)
    return f"{_short(title, NAME_LENGTH - len(name) - 2)}: {name}", columns[:, best]


def _cloud(recipe: Recipe, box: Box) -> Panel:
    shown = recipe.scaled._with(name="")
    plane = plane_of(shown)
    layers = [plane.dots(recipe.labels[plane.drawn])]
    if recipe.uses_k:  # DBSCAN has no centres, and the mean of a ring is not even in the ring
        means = shown.means(recipe.labels).values
        layers.append(clouds.centre_markers(plane, means, np.arange(len(means))))
    panel = plane.panel(box, [replace(layer, glide=False) for layer in layers])
    return replace(panel, title="the rows, drawn flat") if recipe.texts else panel


def _short(name: str, most: int = NAME_LENGTH) -> str:
    return (name if len(name) <= most else f"{name[: most - 1]}…") or "(blank)"


def _profiles(recipe: Recipe, box: Box) -> Panel:
    """Return the cluster means of the columns that tell the clusters apart most."""
    labels = _shown(recipe)
    sizes = np.array([np.count_nonzero(recipe.labels == label) for label in labels])
    categories = [_telling_category(recipe, title, sizes) for title in recipe.texts]
    titles = [*recipe.columns, *(name for name, _ in categories)]
    values = np.column_stack([recipe.kept.values, *(column for _, column in categories)])
    means, scores = _means(values, recipe, labels), _scores(values, recipe, labels)
    shown = np.sort(np.argsort(-(sizes @ scores**2).round(9), kind="stable")[:MOST_PROFILES])
    cells = {(0, c): f"{size:,}" for c, size in enumerate(sizes)}
    marks: list[Layer] = []
    for row, j in enumerate(shown.tolist(), 1):
        is_share, is_year = j >= len(recipe.columns), holds_years(values[:, j])
        for c, score in enumerate(scores[:, j].tolist()):
            mean = minus(number_or_year(means[c, j], is_year, 3))
            cells[row, c] = f"{means[c, j]:.0%}" if is_share else mean
            side = "above" if score > 0 else "below"
            name = f"{titles[j]}: {abs(score):.1f} standard deviations {side} the mean"
            colour, alpha = ALERT if score > 0 else BLUE, min(0.3 * abs(score), 0.55)
            marks.append(grids.shade([(row, c)], colour, round(alpha, 3), names=[name]))
    names = ["rows", *(_short(titles[j]) for j in shown)]
    what = (
        "Means and shares" if recipe.columns and categories else "Shares" if categories else "Means"
    )
    title = f"{what}: red is high, blue is low"
    if len(shown) < len(titles):
        title = f"{what} of the {len(shown)} most telling columns"
    return cluster_table(recipe, box, names, cells, marks, title)


def crossing_table(recipe: Recipe, groups: Sequence[str], box: Box) -> Panel:
    totals, pairs = Counter(groups), Counter(zip(groups, recipe.labels.tolist(), strict=True))
    names = sorted(name for name, _ in totals.most_common(MOST_GROUPS))
    columns = list(enumerate(_shown(recipe)))
    counts = {(i, c): pairs[name, label] for i, name in enumerate(names) for c, label in columns}
    marks = [
        grids.shade([cell], MUTED, round(0.6 * count / totals[names[cell[0]]], 3))
        for cell, count in counts.items()
        if count
    ]
    title = "Known groups" if len(names) == len(totals) else f"The {len(names)} largest groups"
    cells = {cell: f"{count:,}" for cell, count in counts.items()}
    return cluster_table(recipe, box, [_short(name) for name in names], cells, marks, title)


def cluster_table(
    recipe: Recipe,
    box: Box,
    rows: list[str],
    cells: dict[grids.Cell, str],
    marks: Sequence[Layer],
    title: str,
) -> Panel:
    """Return a table that has a column under the marker of each cluster."""
    labels = _shown(recipe)
    clusters = np.array([label for label in labels if label != NOISE], np.intp)
    places = np.column_stack([np.arange(len(clusters)), np.full(len(clusters), 1.1)])
    heads = Markers(places, colour=clusters, style="centre", size=8, texts=list(map(str, clusters)))
    layers = [*marks, heads]
    if NOISE in labels:
        layers.append(Texts([(len(clusters), 1.1)], texts=["noise"], colour=MUTED))
    panel = grids.grid(box, rows, [], cells, layers, title, size=(1, len(labels)), room=ROOM)
    return replace(panel, y=replace(panel.y, high=1.8))


def _caption(recipe: Recipe, groups: Sequence[str] | None) -> str:
    sizes, left_out = _sizes(recipe), len(recipe.table) - len(recipe.kept)
    title = ("a " if recipe.method == "mixture" else "") + METHODS[recipe.method].title
    found = f"puts {plural(int(sizes.sum()), 'row')} in {plural(len(sizes), 'cluster')}"
    data = plural(len(recipe.columns), f"{recipe.scaling} column")
    if recipe.logarithms:
        data += f" ({len(recipe.logarithms)} as logarithms)"
    if recipe.axes:
        data += f", reduced to {recipe.axes_kept}"
    if recipe.texts:
        data = f"Gower's distances from {plural(len(recipe.columns) + len(recipe.texts), 'column')}"
    elif recipe.uses_k:
        split = cl.dispersion(recipe.scaled, recipe.labels)
        found += f", which account for {split.between / (split.total or 1):.0%} of the inertia"
    else:
        title += f" with eps = {number(recipe.radius)}"
        found += f", and leaves {plural(len(recipe.kept) - int(sizes.sum()), 'row')} as noise"
    sentences = [f"On {data}, {title} {found}."]
    if groups is not None:
        sentences.append(agreement(recipe, groups))
    if recipe.texts:
        sentences.append("k-means cannot use text, so only methods for distances are offered.")
    if left_out:
        sentences.append(f"Left out for a missing value: {plural(left_out, 'row')}.")
    return " ".join(sentences)


def agreement(recipe: Recipe, groups: Sequence[str]) -> str:
    """Say how well the clusters agree with the known groups."""
    noise = recipe.labels == NOISE  # as one cluster, it could pass for a group that was found
    labels = np.where(noise, len(noise) + np.arange(len(noise)), recipe.labels)
    index = minus(f"{cl.adjusted_rand(groups, labels):z.2f}")
    alone = ", with each row of noise counted as a cluster of its own" if noise.any() else ""
    return f"Their adjusted Rand index with the known groups is {index}{alone}."


def _warning(recipe: Recipe) -> str:
    """Name the commonest reasons why the clusters may not mean what they seem to."""
    unused = 0 if recipe.texts else len(categories_of(recipe.table))
    if unused > len(recipe.columns):
        return (
            f"These clusters come from {listing(recipe.columns, 3)} alone. They ignore "
            f"{plural(unused, 'column')} of text. Click a column's button to use it too."
        )
    if recipe.seems_distances:
        return DISTANCES_AS_POINTS
    if warning := recipe.outcome[1]:
        return warning
    sizes, kept = _sizes(recipe), recipe.kept
    if len(sizes) == 0:
        return "Every row is noise: eps is too small, or min_points is too large."
    variances = recipe.scaled.values.var(axis=0)
    raw = recipe.scaling == "raw" and not (recipe.axes or recipe.texts)
    if raw and len(variances) > 1 and variances.max() > 0.9 * variances.sum():
        return (
            f"{recipe.columns[variances.argmax()]} holds over 90% of the inertia, so it decides "
            "nearly alone. Is that what you want?"
        )
    if len(sizes) > MOST_CLUSTERS:
        return f"The tables show the {MOST_CLUSTERS} largest clusters. A larger eps may give fewer."
    if recipe.uses_k and sizes.min() <= (
        2 if len(kept) >= 20 * recipe.k else len(kept) >= 4 * recipe.k
    ):
        rows = [kept.rows[i] for i in np.flatnonzero(recipe.labels == sizes.argmin())]
        noun = "rows" if len(rows) > 1 else "row"
        return (
            f"Cluster {sizes.argmin()} holds only {noun} {listing(rows)}. "
            "A cluster so small is often an outlier or a typing error."
        )
    return ""
