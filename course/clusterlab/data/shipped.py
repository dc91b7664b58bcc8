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
_GROUPS = {"iris": "species", "penguins": "species", "wine": "cultivar", "votes": "party"}
_TEXTS = {*_GROUPS.values(), "island"}


def load(name: str) -> Table:
    """Load one of the tables that come with the course.

    Two penguins were not measured, so cluster ``load("penguins").complete()``. The table "eurodist"
    holds distances between cities, not points: pass it as ``distances=``. The table "votes" holds
    only text: measure it with `gower`. In "wholesale", the first two columns are codes.

    Parameters
    ----------
    name : str
        "budget", "iris", "ruspini", "faithful", "penguins", "usarrests", "wine", "eurodist",
        "wholesale" or "votes".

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
    aside = [column for column in header if column in _TEXTS or name == "votes"]
    columns = [column for column in header if column not in (*aside, _ROW_NAMES.get(name))]
    values = np.empty((len(lines), len(columns)))
    for j, column in enumerate(columns):
        values[:, j] = [float("nan" if cell in ("", "NA") else cell) for cell in cells[column]]
    rows = cells[_ROW_NAMES[name]] if name in _ROW_NAMES else None
    groups = cells[_GROUPS[name]] if name in _GROUPS else None
    credit = next(line for line in _lines("CREDITS.md") if line.startswith(f"| {name} |"))
    table = Table(values, columns, rows, groups, name=name, credit=credit.split("|")[2].strip())
    texts = {column: frozen(np.array(cells[column], object)) for column in aside}
    return table._with(_texts=texts, _naming=_ROW_NAMES.get(name, ""), _known=_GROUPS.get(name, ""))


def _lines(file: str) -> list[str]:
    return files("clusterlab.data").joinpath("sets", file).read_text("utf-8").splitlines()
