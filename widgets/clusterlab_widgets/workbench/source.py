"""Where the workbench's table comes from, and the line of Python that fetches it."""

from dataclasses import dataclass
from pathlib import PurePath

import numpy as np

import clusterlab as cl
from clusterlab.data.coercion import SHIPPED
from clusterlab.data.reader.files import grid_of
from clusterlab.data.reader.tables import Choices, table_of


@dataclass(frozen=True)
class Source:
    """A table. `decimal` is the mark to save it with: that of the file that it came from."""

    table: cl.Table
    code: str
    decimal: str = "."

    @classmethod
    def given(cls, table: cl.Table) -> "Source":
        """Return a table that was passed in."""
        known = table.name in SHIPPED and cl.load(table.name)
        if known and np.array_equal(known.values, table.values, equal_nan=True):
            return cls(table, f"table = cl.load({table.name!r})")
        return cls(table, "table = your_table  # write the name of your cl.Table here")


@dataclass
class File:
    """A file's bytes. Its `sheets` are known once it has been opened, even if reading failed."""

    path: str
    content: bytes
    uploaded: bool = False
    sheets: tuple[str, ...] = ()

    def read(self, sheet: str | None, decimal: str | None, missing: list[str]) -> Source:
        """Return its table, with these guesses overridden."""
        name = PurePath(self.path)
        try:
            grid = grid_of(self.content, sheet=sheet)
            self.sheets = grid.sheets
            table = table_of(grid, name.stem, Choices(decimal=decimal, missing=missing))
        except ValueError as error:
            raise ValueError(f"{name.name}: {error}") from None
        options = {"sheet": sheet, "decimal": decimal, "missing": missing}
        arguments = "".join(f", {key}={value!r}" for key, value in options.items() if value)
        code = f"table = cl.read_table({self.path!r}{arguments})"
        remark = "# Put the file beside this notebook first.\n" * self.uploaded
        return Source(table, remark + code, decimal or ("," if grid.separator == ";" else "."))
