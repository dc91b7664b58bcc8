"""An analysis that uses columns of text too, by Gower's distance."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Indices, Labels, frozen
from clusterlab.data.gower import shares_of_range
from clusterlab.data.reader.grid import quoted

from .recipe import BY_DISTANCES, Recipe

MOST_CATEGORIES = 200  # in one column


class MixedRecipe(Recipe):
    """Columns of numbers and of text, measured by Gower's distance. Rows with gaps are kept."""

    @cached_property
    def full_rows(self) -> Indices:
        """Every row."""
        return np.arange(len(self.table))

    @cached_property
    def kept(self) -> cl.Table:
        """The chosen columns of numbers, with all the columns of text."""
        for title in self.texts:
            if (count := len(set(self.table.texts[title]))) > MOST_CATEGORIES:
                raise ValueError(
                    f"Column {quoted(title)} has {count:,} different texts, and the workbench "
                    f"takes up to {MOST_CATEGORIES}. Switch it off."
                )
        return self.table.select(*self.columns)

    @cached_property
    def distances(self) -> cl.Table:
        """Gower's distances."""
        return cl.gower(self.logged, [*self.columns, *self.texts])

    def reuse_distances(self, earlier: Recipe | None) -> None:
        """Take over the distances of a recipe that differs only in its method or its k."""
        same = ("table", "columns", "texts", "logs")
        if "distances" in getattr(earlier, "__dict__", ()) and all(
            getattr(earlier, name) == getattr(self, name) for name in same
        ):
            vars(self)["distances"] = vars(earlier)["distances"]

    @cached_property
    def scaled(self) -> cl.Table:
        """The rows as points, to draw and to count: numbers from 0 to 1, then 0/1 columns."""
        numbers = shares_of_range(self.logged)
        known = ~np.isnan(numbers)
        means = np.where(known, numbers, 0).sum(axis=0) / np.maximum(known.sum(axis=0), 1)
        columns = [np.where(known, numbers, means)]
        for cells in map(self.kept.texts.__getitem__, self.texts):
            columns.append(cells[:, None] == np.array(sorted(set(cells)), object))
        return cl.Table(np.hstack(columns), rows=self.kept.rows if self.kept.named else None)

    @cached_property
    def outcome(self) -> tuple[Labels, str]:
        """The labels, and no warning."""
        if self.k > (n := len(self.table)):
            raise ValueError(f"k = {self.k}, but the table has only {n} rows. Choose k ≤ {n}.")
        return frozen(BY_DISTANCES[self.method].run(self.distances, self.k)), ""

    def resampled(self, rows: Indices) -> dict[str, Any]:
        """Return the arguments with which `cl.stability` repeats the method on these rows."""
        run: Callable[..., Labels] = BY_DISTANCES[self.method].run
        return {"distances": self.distances.values[np.ix_(rows, rows)], "method": run}

    def code(self, known: str | None) -> list[str]:
        """Return the lines that follow `table = …`. `known` is the code of the known groups."""
        groups = known and known.replace("kept", "table", 1)
        logs = [*self._frame_code(), *self._logs_code("frame")] if self.logarithms else []
        return [
            f"columns = {[*self.columns, *self.texts]!r}",
            *logs,
            f"D = cl.gower({'frame' if logs else 'table'}, columns)",
            f"labels = {BY_DISTANCES[self.method].code.format(D='D', k=self.k)}",
            "print(cl.describe(table, labels))",
            *([f"print(cl.contingency({groups}, labels))"] if groups else []),
        ]

    def _frame_code(self) -> list[str]:
        if not self.columns:
            return ["frame = table.to_pandas()[columns]"]
        return [
            f"texts = columns[{len(self.columns)}:]",
            "frame = table.to_pandas()[columns].astype(dict.fromkeys(texts, 'category'))",
        ]

    def resampling_code(self) -> tuple[list[str], str]:
        """Return the lines that make `points`, and the code of the arguments of `resampled`."""
        lines = [
            "import pandas as pd",
            *([] if self.logarithms else self._frame_code()),
            "points = pd.get_dummies(frame, dtype=float)",
        ]
        if self.columns:
            lines += [
                f"numbers = points[columns[:{len(self.columns)}]]",
                "numbers = (numbers - numbers.min()) / (numbers.max() - numbers.min())",
                "points[numbers.columns] = numbers.fillna(numbers.mean()).fillna(0)",
            ]
        lines.append("points = points.to_numpy()")
        call = BY_DISTANCES[self.method].code.format(D="distances", k="k")
        return lines, f"distances=D.values[np.ix_(rows, rows)], method=lambda distances, k: {call}"
