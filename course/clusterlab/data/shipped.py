"""The data sets that come with the course."""

from __future__ import annotations

import csv
from importlib.resources import files

import numpy as np

from .._arguments import one_of
from .._arrays import frozen
from .coercion import SHIPPED
from .table import Table

_ROW_NAMES = {"budget": "year", "usarrests": "state", "eurodist": "city"}
_GROUPS = {"iris": "species", "penguins": "species", "wine": "cultivar"}
_NOT_MEASUREMENTS = {*_ROW_NAMES.values(), *_GROUPS.values(), "island"}


def load(name: str) -> Table:
    """Load one of the tables that come with the course.

    Two penguins were not measured, so cluster ``load("penguins").complete()``. The table "eurodist"
    holds distances between cities, not points: pass it as ``distances=``.

    Parameters
    ----------
    name : str
        "budget", "iris", "ruspini", "faithful", "penguins", "usarrests", "wine" or "eurodist".

    Returns
    -------
    Table
        The data. Its `credit` says where it comes from.

    Examples
    --------
    >>> budget = load("budget")
    >>> budget.shape, budget.rows[0], budget.columns[0]
    ((24, 11), '1872', 'PVP')
    """
    header, *lines = csv.reader(_lines(f"{one_of(name, 'data set', SHIPPED)}.csv"))
    cells = dict(zip(header, zip(*lines, strict=True), strict=True))
    columns = [column for column in header if column not in _NOT_MEASUREMENTS]
    values = [
        [float("nan" if cell in ("", "NA") else cell) for cell in row]
        for row in zip(*(cells[column] for column in columns), strict=True)
    ]
    rows = cells[_ROW_NAMES[name]] if name in _ROW_NAMES else None
    groups = cells[_GROUPS[name]] if name in _GROUPS else None
    credit = next(line for line in _lines("CREDITS.md") if line.startswith(f"| {name} |"))
    table = Table(values, columns, rows, groups, name=name, credit=credit.split("|")[2].strip())
    aside = [column for column in header if column in (_GROUPS.get(name), "island")]
    texts = {column: frozen(np.array(cells[column], object)) for column in aside}
    return table._with(_texts=texts, _naming=_ROW_NAMES.get(name, ""))


def _lines(file: str) -> list[str]:
    return files("clusterlab.data").joinpath("sets", file).read_text("utf-8").splitlines()
