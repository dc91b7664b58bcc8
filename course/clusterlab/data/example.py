"""A file to practise on: the penguins, as a French spreadsheet would save them."""

from __future__ import annotations

from contextlib import suppress
from os import PathLike
from pathlib import Path

import numpy as np

from .shipped import load

_TOP = [
    "Manchots de l'archipel Palmer;;;;;;",
    ";;;;;;",
    "N°;Espèce;Île;Bec (mm);Épaisseur (mm);Aile (mm);Masse (g)",
]
_BOTTOM = [
    ";;;;;;",
    "Source : Gorman, Williams et Fraser (2014), avec une faute ajoutée pour l'exercice.;;;;;;",
]
_MISTYPED = 76  # the bird whose bill has lost its decimal comma


def example_file(path: str | PathLike[str] = "manchots.csv") -> Path:
    """Write a messy file of the penguins, to practise reading files.

    The file is written as a French spreadsheet would write it, and has one typing error added on
    purpose.

    Parameters
    ----------
    path : str or Path
        Where to write the file. If a file is already there, it is left as it is.

    Returns
    -------
    Path
        The file, ready for `read_table`.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     example_file(pathlib.Path(folder, "penguins.csv")).exists()
    True
    """
    penguins, lines = load("penguins"), []
    for i, (bill, depth, flipper, mass) in enumerate(penguins):
        bill *= 10 if i == _MISTYPED else 1
        numbers = [f"{bill:g}", f"{depth:g}", f"{flipper:g}", f"{mass:_.0f}".replace("_", "\xa0")]
        cells = ["non mesuré"] * 4 if np.isnan(bill) else [n.replace(".", ",") for n in numbers]
        lines.append(";".join([str(i + 1), penguins["species"][i], penguins["island"][i], *cells]))
    with suppress(FileExistsError), Path(path).open("xb") as file:
        file.write("\r\n".join([*_TOP, *lines, *_BOTTOM, ""]).encode("cp1252"))
    return Path(path)
