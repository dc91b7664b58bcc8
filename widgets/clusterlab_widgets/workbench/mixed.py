"""An analysis that uses columns of text too, by Gower's distance."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Indices, Labels, frozen
from clusterlab.data.gower import indicator_points

from .recipe import BY_DISTANCES, Recipe


class MixedRecipe(Recipe):
    """Columns of numbers and of text, measured by Gower's distance. Rows with gaps are kept."""

    @cached_property
    def full_rows(self) -> Indices:
        """Every row."""
        return np.arange(len(self.table))

    @cached_property
    def kept(self) -> cl.Table:
        """The chosen columns of numbers, with all the columns of text."""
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
        rows = self.kept.rows if self.kept.named else None
        return cl.Table(indicator_points(self._used), rows=rows)

    @cached_property
    def _used(self) -> cl.Table:
        unused = [title for title in self.table.texts if title not in self.texts]
        return self.logged.drop(*unused)._with(_known="")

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
        return [
            f"texts = columns[{len(self.columns)}:]" if self.columns else "texts = columns",
            "frame = table.to_pandas()[columns].astype(dict.fromkeys(texts, 'category'))",
        ]

    def counted(self, rows: Indices) -> dict[str, Any]:
        """Return the arguments with which `cl.valleys` looks at these rows."""
        return {"X": self._used._taking(rows), "mixed": True}

    def checking_code(self) -> tuple[list[str], str, list[str]]:
        """Return some lines, and then the code of the arguments of `counted` and `resampled`."""
        call = BY_DISTANCES[self.method].code.format(D="distances", k="k")
        return (
            [] if self.logarithms else self._frame_code(),
            "X=frame.iloc[rows], mixed=True",
            ["distances=D.values[np.ix_(rows, rows)]", f"method=lambda distances, k: {call}"],
        )
