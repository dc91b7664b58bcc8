"""An analysis as the learner has set it: what it gives, and the Python that gives the same."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

import clusterlab as cl
from clusterlab._arguments import positive_number
from clusterlab._arrays import Indices, Labels, frozen
from clusterlab.data.gaps import emptiest
from clusterlab.data.points import already_warned, as_points, cluster_count, looks_like_distances
from clusterlab.data.scaling import whitened
from clusterlab.data.traps import SKEWED, remedy_for, skewness

from ..density.dbscan.radius import suggested_eps

RESTARTS = 10
SCALINGS = {"raw": "{}", "standardised": "cl.standardise({})", "whitened": "cl.whiten({})"}
LOGS = {"none": "none", "skewed": "skewed columns", "all": "all columns"}
TREES = {
    "ward": "Ward's tree",
    "average": "average linkage",
    "complete": "complete linkage",
    "single": "single linkage",
}


class Method(NamedTuple):
    """A way to find the labels from some data and k, and its code."""

    title: str
    run: Callable[..., Labels]
    code: str


def _restarted(title: str, function: Callable[..., cl.Clustering]) -> Method:
    return Method(
        title,
        lambda X, k: function(X, k, restarts=RESTARTS, seed=0).labels,
        f"cl.{function.__name__}({{X}}, {{k}}, restarts={RESTARTS}, seed=0).labels",
    )


def _tree(index: str) -> Method:
    return Method(
        TREES[index],
        lambda X, k: cl.agglomerate(X, index).cut(k),
        f"cl.agglomerate({{X}}, {index!r}).cut({{k}})",
    )


def _tree_of_distances(index: str) -> Method:
    return Method(
        TREES[index],
        lambda distances, k: cl.agglomerate(distances=distances, index=index).cut(k),
        f"cl.agglomerate(distances={{D}}, index={index!r}).cut({{k}})",
    )


METHODS = {
    "kmeans": _restarted("k-means", cl.hartigan),
    "kmedians": _restarted("k-medians", cl.kmedians),
    "kmedoids": Method(
        "k-medoids", lambda X, k: cl.kmedoids(X, k).labels, "cl.kmedoids({X}, {k}).labels"
    ),
    **{index: _tree(index) for index in TREES},
    "mixture": Method(
        "Gaussian mixture",
        lambda X, k: cl.gaussian_mixture(X, k, seed=0).labels,
        "cl.gaussian_mixture({X}, {k}, seed=0).labels",
    ),
    "dbscan": Method(
        "DBSCAN",
        lambda X, eps, min_points: cl.dbscan(X, eps, min_points).labels,
        "cl.dbscan({X}, eps={eps!r}, min_points={min_points}).labels",
    ),
}
BY_DISTANCES = {  # the methods that need no coordinates
    **{index: _tree_of_distances(index) for index in ("average", "complete", "single", "ward")},
    "kmedoids": Method(
        "k-medoids",
        lambda distances, k: cl.kmedoids(distances=distances, k=k).labels,
        "cl.kmedoids(distances={D}, k={k}).labels",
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
    logs: str = "none"
    axes: int = 0  # without any, there is no PCA
    texts: tuple[str, ...] = ()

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
    def logarithms(self) -> dict[str, str]:
        """The name of NumPy's function for each column whose logarithm is taken."""
        functions = {}
        for title in () if self.logs == "none" else self.columns:
            values = self.table[title][self.full_rows]
            known = values[np.isfinite(values)]
            if len(np.unique(known)) > 2 and (self.logs == "all" or skewness(known) > SKEWED):
                functions[title] = remedy_for(known)
        return functions

    @cached_property
    def logged(self) -> cl.Table:
        """The kept table, after those logarithms."""
        values = self.kept.values.copy()
        for title, function in self.logarithms.items():
            values[:, self.columns.index(title)] = getattr(np, function)(self.kept[title])
        return self.kept._with(values=frozen(values))

    @cached_property
    @already_warned()
    def _before_pca(self) -> cl.Table:
        if self.scaling == "whitened":
            white, _ = whitened(self.logged)
            assert isinstance(white, cl.Table)
            return white
        return cl.standardise(self.logged) if self.scaling == "standardised" else self.logged

    @cached_property
    @already_warned()
    def _pca(self) -> Any:
        return cl.pca(self._before_pca, self.axes)

    @property
    def scaled(self) -> cl.Table:
        """What is clustered."""
        return self._pca.scores if self.axes else self._before_pca

    @property
    def axes_kept(self) -> str:
        """How many principal axes are kept, in words; or nothing."""
        if not self.axes:
            return ""
        axes = "1 principal axis" if self.axes == 1 else f"{self.axes} principal axes"
        return f"{axes}, with {self._pca.shares.sum():.0%} of the inertia"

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
                settings = [self.k] if self.uses_k else [self.radius, self.min_points]
                labels = frozen(METHODS[self.method].run(self.scaled, *settings))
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
        code = METHODS[self.method].code
        call = code.format(X="scaled", k=self.k, eps=eps, min_points=self.min_points)
        logs = self._logs_code("logged")
        return [
            f"kept = table{choice}.complete()",
            *(["logged = kept.to_pandas()[list(kept.columns)]", *logs] if logs else []),
            f"scaled = {SCALINGS[self.scaling].format('logged' if logs else 'kept')}",
            *([f"scaled = cl.pca(scaled, {self.axes}).scores"] if self.axes else []),
            f"labels = {call}",
            "print(kept.means(labels))",
            *([f"print(cl.contingency({known}, labels))"] if known else []),
        ]

    def _logs_code(self, frame: str) -> list[str]:
        lines = []
        for function in dict.fromkeys(self.logarithms.values()):
            skewed = [title for title, own in self.logarithms.items() if own == function]
            lines += [f"chosen = {skewed!r}", f"{frame}[chosen] = np.{function}({frame}[chosen])"]
        return lines

    def resampled(self, rows: Indices) -> dict[str, Any]:
        """Return the arguments with which `cl.stability` repeats the method on these rows."""
        method = None if self.method == "kmeans" else METHODS[self.method].run
        return {"X": self.scaled.values[rows], "method": method}

    def counted(self, rows: Indices) -> dict[str, Any]:
        """Return the arguments with which `cl.valleys` looks at these rows."""
        return {"X": self.scaled.values[rows]}

    def checking_code(self) -> tuple[list[str], str, list[str]]:
        """Return some lines, and then the code of the arguments of `counted` and `resampled`."""
        call = METHODS[self.method].code.format(X="X", k="k")
        method = [] if self.method == "kmeans" else [f"method=lambda X, k: {call}"]
        return ["points = np.asarray(scaled)"], "X=points[rows]", ["X=points[rows]", *method]
