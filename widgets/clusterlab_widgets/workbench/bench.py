"""The widget in which a learner clusters a table of their own."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from html import escape
from itertools import count
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import ipywidgets
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arguments import one_of, positive_number, whole_number
from clusterlab._arrays import Labels
from clusterlab._display import html_text, plural
from clusterlab._warnings import warn
from clusterlab.data.coercion import SHIPPED
from clusterlab.data.points import DISTANCES_AS_POINTS
from clusterlab.data.reader.files import content_of
from clusterlab.data.reader.labels import counts_rows, seems_a_label
from clusterlab.data.saving import save
from clusterlab.data.table import could_be_groups

from ..core import inputs
from ..core.lifetime import close_with_parts
from ..core.widget import CourseWidget
from ..density.dbscan.stepper import MOST_MIN_POINTS
from ..drawing.plane import MOST_POINTS
from ..player.scene import Reel, Scene
from .distances import TREES, DistanceRecipe, distance_report
from .reading import Reading
from .recipe import METHODS, SCALINGS, Recipe
from .report import report
from .source import MOST_COLUMNS, File, Source
from .upload import Upload

MOST_CLUSTERS = 12


class Workbench(CourseWidget):
    """Cluster a table of your own, and get the Python code that does the same.

    Parameters
    ----------
    data : Table, DataFrame, array, str or Path, optional
        A table, or the path of a file. By default, the penguins. You can also upload a file.
        A table of distances is recognised, and is clustered by a hierarchy.
    k : int
        The number of clusters, up to 12. DBSCAN does not use it.
    columns : list of str, optional
        The columns to use. By default, all that look like measurements.
    scaling : str
        "raw", "standardised" or "whitened".
    method : str
        "kmeans", "kmedians", "ward", "average", "complete", "single", "mixture" or "dbscan".
        On a table of distances, "kmeans" gives way to "average".
    eps : float, optional
        DBSCAN's radius, in the scaled units. By default it is chosen as in `DBSCANStepper`.
    min_points : int
        How many neighbours make a core point in DBSCAN, up to 100.
    controls : list of str, optional
        The controls to keep in view, among "upload", "encoding", "sheet", "header", "names",
        "decimal", "missing", "columns", "kind", "scaling", "method", "k", "eps", "min_points" and
        "groups". The others fold under "More". By default, all are in view.

    Attributes
    ----------
    table : Table
        The whole table.
    kept : Table
        The chosen columns, in the rows that have a value in all of them.
    labels : array
        The cluster of each row of `kept`. DBSCAN gives -1 to noise.
    code : str
        The lines of Python that find the same clusters.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> Workbench([0, 1, 10, 11], k=2, method="ward").labels.tolist()
    [0, 0, 1, 1]
    """

    def __init__(
        self,
        data: ArrayLike | str | PathLike[str] | None = None,
        k: int = 3,
        *,
        columns: Sequence[str] | None = None,
        scaling: str = "standardised",
        method: str = "kmeans",
        eps: float | None = None,
        min_points: int = 5,
        controls: Sequence[str] | None = None,
    ) -> None:
        k = whole_number(k, "k", 1, MOST_CLUSTERS)
        one_of(scaling, "scaling", SCALINGS)
        one_of(method, "method", METHODS)
        eps = None if eps is None else positive_number(eps, "eps")
        min_points = whole_number(min_points, "min_points", 1, MOST_MIN_POINTS)
        self._file: File | None = None
        if isinstance(data, str) and data in SHIPPED and not Path(data).exists():
            raise TypeError(
                f"There is no file {data!r}. For a shipped table, use cl.load({data!r})."
            )
        if isinstance(data, str | PathLike):
            self._file = File(fspath(data), content_of(data))
            source = self._file.read()
        else:
            source = Source.given(cl.load("penguins") if data is None else data)
        _check(source.table)
        if columns is not None:
            columns = source.table.select(
                *([columns] if isinstance(columns, str) else columns)
            ).columns
        super().__init__()
        self._upload = Upload(self._guarded, self._receive)
        self._reading = Reading()
        self._kind = inputs.menu("Rows hold", [("distances", True), ("measurements", False)], False)
        self._scaling = inputs.menu("Scaling", SCALINGS, scaling)
        self._method = inputs.menu("Method", [(m.title, key) for key, m in METHODS.items()], method)
        self._k = inputs.counter("k", k, 1, MOST_CLUSTERS)
        self._eps = inputs.text_box("eps", "" if eps is None else repr(eps))
        self._eps.placeholder, self._eps.layout.flex = "automatic", "none"
        self._eps.layout.width = "120px"
        self._min_points = inputs.counter("min_points", min_points, 1, MOST_MIN_POINTS, 3)
        self._groups = inputs.menu("Known groups", [("none", False)], False)
        self._save = inputs.button(
            "Save CSV", "Save the table with its clusters, beside this notebook"
        )
        self._notes, self._code, self._saved = (ipywidgets.HTML() for _ in range(3))
        for name, control in self._reading.controls.items():
            self._when(control, partial(self._read, name))
        self._when(self._kind, self._offer_methods)
        for control in (self._scaling, self._method, self._k, self._eps, self._min_points):
            self._when(control, self._refresh)
        self._when(self._groups, self._draw)
        self._when(self._save, self._save_beside)
        self._toggles = ipywidgets.Box().add_class("cl-columns")
        self._lay_out(
            controls,
            {"upload": self._upload, **self._reading.controls},
            {"columns": self._toggles},
            {
                "kind": self._kind,
                "scaling": self._scaling,
                "method": self._method,
                "k": self._k,
                "eps": self._eps,
                "min_points": self._min_points,
                "groups": self._groups,
            },
        )
        *above, columns_row, settings_row, player = self.children
        saving = ipywidgets.Box([self._save, self._saved.add_class("cl-text")])
        self.children = [
            *above,
            self._notes.add_class("cl-text"),
            columns_row,
            settings_row,
            player,
            self._code.add_class("cl-text"),
            saving.add_class("cl-controls"),
        ]
        self.add_class("cl-bench")
        with self._quietly():
            self._reading.offer(self._file)
            self._adopt(source, columns, as_points=method not in (*TREES, "kmeans"))
        if self._recipe.seems_distances and not self._kind.value:
            warn(DISTANCES_AS_POINTS)

    @property
    def table(self) -> cl.Table:
        """The whole table."""
        return self._source.table

    @property
    def kept(self) -> cl.Table:
        """The rows and columns that are clustered, in their own units."""
        return self._recipe.kept

    @property
    def labels(self) -> Labels:
        """The cluster of each row of `kept`."""
        return self._recipe.labels

    @property
    def code(self) -> str:
        """The lines of Python that repeat the analysis."""
        known = self._groups.value
        groups = "kept.groups" if known is True else known and f"kept[{known!r}]"
        return "\n".join([self._source.code, *self._recipe.code(groups or None)])

    def save_csv(self, path: str | PathLike[str], *, overwrite: bool = False) -> Path:
        """Save the whole table, with each row's cluster in a last column.

        That cell is blank for a row that was left out because a value is missing. It is -1 for
        a row that DBSCAN calls noise.

        Parameters
        ----------
        path : str or Path
            The file to write.
        overwrite : bool
            Whether to replace a file that exists and holds something else.

        Returns
        -------
        Path
            The file that was written.
        """
        labels: list[int | str] = [""] * len(self.table)
        for row, label in zip(self._recipe.full_rows, self.labels.tolist(), strict=True):
            labels[row] = label
        return save(path, self.table._csv(labels, self._source.decimal), overwrite)

    def _save_beside(self) -> None:
        stem = re.sub(r"[^\w -]", "_", self.table.name)[:50].strip(" -") or "table"
        for copy in count(1):
            try:
                path = self.save_csv(f"{stem}-classes{f'-{copy}' if copy > 1 else ''}.csv")
            except FileExistsError:
                continue
            self._saved.value = html_text(f"Saved as {path.name}, beside this notebook.")
            return

    def _receive(self, name: str, content: bytes) -> None:
        self._file = File(name, content, uploaded=True)
        self._read()

    def _read(self, changed: str | None = None) -> None:
        assert self._file is not None
        self._reading.forget(changed)
        try:
            source = self._file.read(**self._reading.options())
            _check(source.table)
        except ValueError as error:
            # Beside the controls that can mend it; and the last table stays.
            self._notes.value = (
                f'<div class="cl-error" role="alert">{html_text(str(error))}</div>'
                "Use the boxes above; for other options, call cl.read_table and pass its table. "
                + html_text(f"Below is still {self.table.name or 'the earlier table'}.")
            )
        else:
            self._adopt(source, None)
        self._reading.offer(self._file)

    def _adopt(
        self, source: Source, columns: Sequence[str] | None, *, as_points: bool = False
    ) -> None:
        self._kind.value = source.holds_distances and columns is None and not as_points
        inputs.reveal(self._kind, source.holds_distances)
        self._source, table = source, source.table
        notes = "".join(f"<li>{html_text(note)}</li>" for note in table.notes)
        self._notes.value = f"<b>{html_text(table._summary())}</b><ul>{notes}</ul>"
        for old in self._toggles.children:
            close_with_parts(old)
        if columns is None:
            columns = table.columns if source.holds_distances else _measurements(table)
        self._toggles.children = [self._toggle(name, name in columns) for name in table.columns]
        # A grouping is the name of a column of text, True for the table's groups, or False.
        known: dict[str, str | bool] = {n: n for n, t in table.texts.items() if could_be_groups(t)}
        own: str | bool = table.groups is not None
        if own:
            own = next((n for n, t in table.texts.items() if (t == table.groups).all()), True)
            known = {"groups" if own is True else str(own): own} | known
        self._groups.options = [("none", False), *known.items()]
        self._groups.value = own
        inputs.reveal(self._groups, bool(known))
        self._offer_methods()

    def _offer_methods(self) -> None:
        offered, chosen = TREES if self._kind.value else tuple(METHODS), self._method.value
        self._method.options = [(METHODS[key].title, key) for key in offered]
        self._method.value = chosen if chosen in offered else offered[0]
        for control in (self._toggles, self._scaling):
            inputs.reveal(control, not self._kind.value)
        self._refresh()

    def _toggle(self, name: str, chosen: bool) -> Any:
        toggle = inputs.toggle(name[:40], f"Use {name} in the distances", chosen)
        self._when(toggle, self._refresh)
        return toggle

    def _refresh(self) -> None:
        pairs = zip(self.table.columns, self._toggles.children, strict=True)
        columns = tuple(name for name, toggle in pairs if toggle.value)
        settings = self._scaling.value, self._method.value, self._k.value
        recipe = Recipe(self.table, columns, *settings, self._eps.value, self._min_points.value)
        if self._kind.value:
            recipe = DistanceRecipe(self.table, self.table.columns, *settings)
        inputs.reveal(self._k, recipe.uses_k)
        for control in (self._eps, self._min_points):
            inputs.reveal(control, not recipe.uses_k)
        self._recipe, self._saved.value = recipe, ""
        self._draw()

    def _draw(self) -> None:
        known = self._groups.value
        try:
            groups = self.kept.groups if known is True else self.kept[known] if known else None
            draw = distance_report if self._kind.value else report
            reel = draw(self._recipe, None if groups is None else groups.tolist())
        except ValueError as error:
            # Reaching settings that work may take several clicks, so none is undone.
            scene = Scene([], "There are no clusters yet.", str(error), "wrong")
            reel = Reel(1, lambda _: scene, height=20, unit="")
        self._save.disabled = not reel.scene(0).panels
        self._code.value = f"The same in Python:<pre>{escape(self.code)}</pre>"
        self._show(reel)

    def _title(self) -> str:
        data = self.table.name or plural(len(self.table), "row")
        setting = f", k = {self._k.value}" if self._recipe.uses_k else ""
        return f"{METHODS[self._method.value].title} on {data}{setting}"


def _measurements(table: cl.Table) -> Sequence[str]:
    """Return the columns that neither count nor label the rows; or all, if that leaves none."""
    pairs = enumerate(zip(table.columns, table.values.T, strict=True))
    return [
        name
        for j, (name, x) in pairs
        if not (seems_a_label(name, x) or (j == 0 and counts_rows(x)))
    ] or table.columns


def _check(table: cl.Table) -> None:
    n, p = table.shape
    if n > MOST_POINTS or p > MOST_COLUMNS:
        raise ValueError(
            f"The workbench takes up to {MOST_POINTS:,} rows and {MOST_COLUMNS} columns, and the "
            f"table has {n:,} and {p:,}. Pass a part of it, or call the algorithms yourself."
        )
    if len(set(table.columns)) < p:
        raise ValueError("Two columns have the same name. Rename one.")
