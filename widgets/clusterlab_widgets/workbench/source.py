"""Where the workbench's table comes from, and the line of Python that fetches it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import Any

import numpy as np

import clusterlab as cl
from clusterlab.data.coercion import SHIPPED
from clusterlab.data.frames import is_frame
from clusterlab.data.points import looks_like_distances
from clusterlab.data.reader.code_pages import Candidate, candidates
from clusterlab.data.reader.decoding import is_unicode
from clusterlab.data.reader.distances import best_cut, distances_in
from clusterlab.data.reader.files import grid_of
from clusterlab.data.reader.grid import Grid
from clusterlab.data.reader.tables import Choices, table_of
from clusterlab.data.reader.workbooks import SIGNATURES
from clusterlab.data.table import as_table

MOST_COLUMNS = 200
HEADERS_OFFERED = 15  # the first lines of a file


@dataclass(frozen=True)
class Source:
    """A table. `decimal` is the mark to save it with: that of the file that it came from."""

    table: cl.Table
    code: str
    decimal: str = "."

    @classmethod
    def given(cls, data: Any) -> "Source":
        """Return a table that was passed in."""
        table = as_table(data)
        known = table.name in SHIPPED and cl.load(table.name)
        same_text = known and list(known.texts) == list(table.texts)
        if known and same_text and np.array_equal(known.values, table.values, equal_nan=True):
            return cls(table, f"table = cl.load({table.name!r})")
        if is_frame(data):
            return cls(table, "table = cl.Table(your_table)  # write your DataFrame's name here")
        return cls(table, "table = your_table  # write the name of your cl.Table here")

    @cached_property
    def holds_distances(self) -> bool:
        """Whether the table looks like the distances between its rows."""
        values = self.table.values
        return bool(np.isfinite(values).all()) and looks_like_distances(values)


@dataclass
class File:
    """A file's bytes, and what was seen in them at the last reading, even if that failed."""

    path: str
    content: bytes
    uploaded: bool = False
    sheets: tuple[str, ...] = ()
    first_lines: dict[int, str] = field(default_factory=dict)
    titles: Sequence[str] = ()

    @cached_property
    def encodings(self) -> list[Candidate]:
        """The encodings that it may be in, if that has to be guessed."""
        certain = self.content.startswith(SIGNATURES) or is_unicode(self.content)
        return [] if certain else candidates(self.content)

    def read(self, **options: Any) -> Source:
        """Return its table. The `options` are those of `read_table` that replace a guess."""
        name, of_cells = PurePath(self.path), dict(options)
        of_file = {key: of_cells.pop(key, None) for key in ("sheet", "encoding")}
        self.first_lines, self.titles = {}, ()
        try:
            grid = grid_of(self.content, **of_file)
            self.sheets = grid.sheets
            top = zip(grid.lines[:HEADERS_OFFERED], grid.rows, strict=False)
            self.first_lines = {line: " ".join(filter(None, row)) for line, row in top}
            table, function = self._distances(grid, options), "read_distances"
            if table is None:
                function = "read_table"
                try:
                    table = table_of(grid, name.stem, Choices(**of_cells))
                finally:
                    self.titles = grid.titles
        except ValueError as error:
            raise ValueError(f"{name.name}: {error}") from None
        arguments = "".join(f", {key}={value!r}" for key, value in options.items())
        code = f"table = cl.{function}({self.path!r}{arguments})"
        remark = "# Put the file beside this notebook first.\n" if self.uploaded else ""
        usual = "," if grid.separator == ";" else "."
        return Source(table, remark + code, options.get("decimal", usual))

    def _distances(self, grid: Grid, options: dict[str, Any]) -> cl.Table | None:
        """Return the distances that the file holds, unless it is to be read as points."""
        if len(grid.rows) > 2 * MOST_COLUMNS or options.keys() & {"header", "names", "missing"}:
            return None
        with suppress(ValueError):
            grid = best_cut(self.content, grid, options.get("encoding"))
            table = distances_in(grid, PurePath(self.path).stem, options.get("decimal"))
            # Two short rows with a gap have the shape of a triangle by chance.
            if len(grid.rows) > 2 + table.named and looks_like_distances(table.values):
                return table
        return None
