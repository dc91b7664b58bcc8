"""An analysis of a table of distances, and its picture: a map, and the clusters' mean distances."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Labels, frozen
from clusterlab._display import number, plural

from ..core.wording import minus
from ..drawing import grids
from ..hierarchy.source import source_of
from ..player.layers import MUTED
from ..player.scene import Reel, Scene
from .recipe import BY_DISTANCES, METHODS, Recipe
from .report import CLOUD, HEADING, MOST_GROUPS, ROW, agreement, cluster_table, crossing_table


class DistanceRecipe(Recipe):
    """The rows of a table of distances, cut into clusters."""

    @cached_property
    def kept(self) -> cl.Table:
        """The whole table."""
        return self.table

    @cached_property
    def outcome(self) -> tuple[Labels, str]:
        """The labels, and a warning."""
        if self.k > len(self.table):
            n = len(self.table)
            raise ValueError(f"k = {self.k}, but the table has only {n} points. Choose k ≤ {n}.")
        labels = BY_DISTANCES[self.method].run(self.table, self.k)
        caution = "Ward's method is meant for straight-line distances. Are these of that kind?"
        return frozen(labels), caution if self.method == "ward" else ""

    def code(self, known: str | None) -> list[str]:
        """Return the lines that follow `table = …`. `known` is the code of the known groups."""
        groups = known and known.replace("kept", "table", 1)
        return [
            f"labels = {BY_DISTANCES[self.method].code.format(D='table', k=self.k)}",
            "print(table.members(labels))",
            *([f"print(cl.contingency({groups}, labels))"] if groups else []),
        ]


def distance_report(recipe: Recipe, groups: Sequence[str] | None) -> Reel:
    """Return the picture of a `DistanceRecipe`. `groups` has a name for each row."""
    labels, k = recipe.labels, recipe.k
    means = HEADING + ROW * (k + 1)
    crossing = 0 if groups is None else HEADING + ROW * min(len(set(groups)), MOST_GROUPS)
    height = CLOUD + means + crossing
    plane = source_of(None, recipe.table).plane
    cells = {(0, c): f"{size:,}" for c, size in enumerate(np.bincount(labels))}
    for a, b in np.ndindex(k, k):
        block = recipe.table.values[np.ix_(labels == a, labels == b)]
        pairs = block.size - len(block) * (a == b)
        cells[a + 1, b] = number(block.sum() / pairs, 3) if pairs else "–"
    names = ["rows", *(f"to cluster {c}" for c in range(k))]
    within = [grids.shade([(c + 1, c) for c in range(k)], MUTED, 0.2)]
    box = (0, CLOUD / height, 1, means / height)
    panels = [
        plane.panel((0, 0, 1, CLOUD / height), [replace(plane.dots(labels), glide=False)]),
        cluster_table(recipe, box, names, cells, within, "Mean distances"),
    ]
    caption = (
        f"This is a table of distances. On these distances, {METHODS[recipe.method].title} puts "
        f"{plural(len(labels), 'row')} in {plural(k, 'cluster')}."
    )
    if 1 < k < len(labels):
        score = cl.silhouette(labels=labels, distances=recipe.table)
        caption += f" The mean silhouette is {minus(f'{score:z.2f}')}."
    if groups is not None:
        box = (0, (CLOUD + means) / height, 1, crossing / height)
        panels.append(crossing_table(recipe, groups, box))
        caption += f" {agreement(recipe, groups)}"
    return replace(Reel.of(Scene(panels, caption, recipe.outcome[1])), height=height)
