"""An analysis as the learner has set it: what it gives, and the Python that gives the same."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

import clusterlab as cl
from clusterlab._arguments import positive_number
from clusterlab._arrays import Indices, Labels, frozen
from clusterlab.data.gaps import emptiest
from clusterlab.data.points import already_warned, as_points, cluster_count, looks_like_distances
from clusterlab.data.scaling import whitened

from ..density.dbscan.radius import suggested_eps

RESTARTS = 10
SCALINGS = {"raw": "kept", "standardised": "cl.standardise(kept)", "whitened": "cl.whiten(kept)"}


class Method(NamedTuple):
    """A way to find the clusters of a recipe's scaled table, and its code."""

    title: str
    run: Callable[["Recipe"], Labels]
    code: str


def _restarted(title: str, function: Callable[..., cl.Clustering]) -> Method:
    return Method(
        title,
        lambda recipe: function(recipe.scaled, recipe.k, restarts=RESTARTS, seed=0).labels,
        f"cl.{function.__name__}(scaled, {{k}}, restarts={RESTARTS}, seed=0).labels",
    )


def _tree(title: str, index: str) -> Method:
    return Method(
        title,
        lambda recipe: cl.agglomerate(recipe.scaled, index).cut(recipe.k),
        f"cl.agglomerate(scaled, {index!r}).cut({{k}})",
    )


METHODS = {
    "kmeans": _restarted("k-means", cl.hartigan),
    "kmedians": _restarted("k-medians", cl.kmedians),
    "ward": _tree("Ward's tree", "ward"),
    "average": _tree("average linkage", "average"),
    "complete": _tree("complete linkage", "complete"),
    "single": _tree("single linkage", "single"),
    "mixture": Method(
        "Gaussian mixture",
        lambda recipe: cl.gaussian_mixture(recipe.scaled, recipe.k, seed=0).labels,
        "cl.gaussian_mixture(scaled, {k}, seed=0).labels",
    ),
    "dbscan": Method(
        "DBSCAN",
        lambda recipe: cl.dbscan(recipe.scaled, recipe.radius, recipe.min_points).labels,
        "cl.dbscan(scaled, eps={eps!r}, min_points={min_points}).labels",
    ),
}


@dataclass(frozen=True)
class Recipe:
    """Some columns of a table, scaled and cut into clusters."""

    table: cl.Table
    columns: tuple[str, ...]
    scaling: str
    method: str
    k: int
    eps: str = ""  # as it was typed; a blank asks for a value from the data
    min_points: int = 5

    @property
    def uses_k(self) -> bool:
        """Whether the method is told how many clusters to find."""
        return self.method != "dbscan"

    @cached_property
    def full_rows(self) -> Indices:
        """The rows that have a value in each chosen column."""
        return np.flatnonzero(~np.isnan(self.table.select(*self.columns).values).any(axis=1))

    @cached_property
    def kept(self) -> cl.Table:
        """Those rows and columns, in their own units."""
        if not self.columns:
            raise ValueError("Choose at least one column.")
        chosen = self.table.select(*self.columns)
        gaps = emptiest(chosen.values, self.columns)
        if len(self.full_rows) == 0 and gaps:
            raise ValueError(f"No row has a value in every chosen column. {gaps} Switch it off.")
        if len(self.full_rows) < (self.k if self.uses_k else 1):
            advice = f"{gaps} Switch it off, or lower k." if gaps else "Lower k."
            raise ValueError(
                f"Rows with a value in every chosen column: {len(self.full_rows)}, too few for "
                f"k = {self.k}. {advice}"
            )
        return chosen.complete()

    @cached_property
    def seems_distances(self) -> bool:
        """Whether the table, or the chosen part of it, looks like distances and not points."""
        parts = self.table.values, self.table.select(*self.columns).values
        return any(np.isfinite(part).all() and looks_like_distances(part) for part in parts)

    @cached_property
    @already_warned()
    def scaled(self) -> cl.Table:
        """What is clustered."""
        if self.scaling == "whitened":
            white, _ = whitened(self.kept)
            assert isinstance(white, cl.Table)
            return white
        return cl.standardise(self.kept) if self.scaling == "standardised" else self.kept

    @cached_property
    def radius(self) -> float:
        """The eps that DBSCAN uses."""
        if not self.eps.strip():
            return suggested_eps(as_points(self.scaled), self.min_points)
        try:
            eps = float(self.eps.replace(",", "."))
        except ValueError:
            raise ValueError(
                f"eps must be a number, such as 0.5, not {self.eps!r}. "
                "Or leave the box empty, and a value will be chosen for you."
            ) from None
        return positive_number(eps, "eps")

    @cached_property
    def outcome(self) -> tuple[Labels, str]:
        """The labels, and the method's warning if it gave one."""
        if self.uses_k:
            cluster_count(self.k, as_points(self.scaled))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            with already_warned():
                labels = frozen(METHODS[self.method].run(self))
        return labels, str(caught[0].message) if caught else ""

    @property
    def labels(self) -> Labels:
        """The cluster of each full row, or -1 for noise."""
        return self.outcome[0]

    def code(self, known: str | None) -> list[str]:
        """Return the lines that follow `table = …`. `known` is the code of the known groups."""
        unused = [name for name in self.table.columns if name not in self.columns]
        verb, names = (
            ("drop", unused) if len(unused) < len(self.columns) else ("select", self.columns)
        )
        choice = f".{verb}({', '.join(map(repr, names))})" if unused else ""
        eps = None
        if not self.uses_k:
            with suppress(ValueError):  # the picture says why there is nothing to cluster
                eps = self.radius
        call = METHODS[self.method].code.format(k=self.k, eps=eps, min_points=self.min_points)
        return [
            f"kept = table{choice}.complete()",
            f"scaled = {SCALINGS[self.scaling]}",
            f"labels = {call}",
            "print(kept.means(labels))",
            *([f"print(cl.contingency({known}, labels))"] if known else []),
        ]
