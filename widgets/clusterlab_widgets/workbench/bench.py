"""The widget in which a learner clusters a table of their own."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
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
from clusterlab.data.mixed import categories
from clusterlab.data.points import DISTANCES_AS_POINTS
from clusterlab.data.reader.files import content_of
from clusterlab.data.saving import save
from clusterlab.data.table import could_be_groups
from clusterlab.data.traps import code_columns, naming_texts

from ..core import inputs
from ..core.lifetime import close_with_parts
from ..core.widget import CourseWidget
from ..density.dbscan.stepper import MOST_MIN_POINTS
from ..drawing.plane import MOST_POINTS
from ..player.scene import Reel, Scene
from .cautions import cautions
from .distances import DistanceRecipe, distance_report
from .mixed import MixedRecipe
from .reading import Reading
from .recipe import BY_DISTANCES, LOGS, METHODS, SCALINGS, Recipe
from .report import report
from .saved_report import saved_report
from .source import MOST_COLUMNS, File, Source
from .upload import Upload
from .verdict import soon, verdict, verdict_code

MOST_CLUSTERS = 12
AXES = (1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 50)
FOR_TEXT = ("kmedoids", "average", "complete", "single")  # Gower's distance has no inertia


class Workbench(CourseWidget):
    """Cluster a table of your own, see whether the clusters are real, and save a report.

    Parameters
    ----------
    data : Table, DataFrame, array, str or Path, optional
        A table, or the path of a file. By default, the penguins. You can also upload a file.
        A table of distances is recognised, and is clustered by a hierarchy.
    k : int
        The number of clusters, up to 12. DBSCAN does not use it.
    columns : list of str, optional
        The columns to use. By default, all that look like measurements. If you name a column of
        text, the distance is Gower's, and "kmeans" gives way to "kmedoids".
    logs : str
        The columns whose logarithms are taken first: "none", "skewed" or "all".
    scaling : str
        "raw", "standardised" or "whitened".
    axes : int, optional
        Cluster the scores on so many principal axes, in place of the scaled columns.
    method : str
        "kmeans", "kmedians", "kmedoids", "ward", "average", "complete", "single", "mixture" or
        "dbscan". On a table of distances, "kmeans" gives way to "average".
    eps : float, optional
        DBSCAN's radius, in the scaled units. By default it is chosen as in `DBSCANStepper`.
    min_points : int
        How many neighbours make a core point in DBSCAN, up to 100.
    controls : list of str, optional
        The controls to keep in view, among "upload", "encoding", "sheet", "header", "names",
        "decimal", "missing", "columns", "kind", "logs", "scaling", "axes", "method", "k", "eps",
        "min_points" and "groups". The others fold under "More". By default, all are in view.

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
    warnings : list of str
        The warnings of `clusterlab.overview` that hold with these settings.
    verdict : str
        Whether valleys separate the clusters, and how stable they are. A large table is sampled.
    caption : str
        The words under the picture.

    Notes
    -----
    ``save_report("report.html")`` does what the button "Save report" does, and `save_csv` saves
    the whole table with each row's cluster in a last column.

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
        logs: str = "none",
        scaling: str = "standardised",
        axes: int | None = None,
        method: str = "kmeans",
        eps: float | None = None,
        min_points: int = 5,
        controls: Sequence[str] | None = None,
    ) -> None:
        k = whole_number(k, "k", 1, MOST_CLUSTERS)
        logs = ("skewed" if logs else "none") if isinstance(logs, bool) else logs
        one_of(logs, "choice of logarithms", LOGS)
        one_of(scaling, "scaling", SCALINGS)
        axes = 0 if axes is None else whole_number(axes, "axes", 1, MOST_COLUMNS)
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
            titles = [*source.table.columns, *source.table.texts]
            columns = [columns] if isinstance(columns, str) else columns
            columns = [one_of(title, "column", titles) for title in columns]
        super().__init__()
        self._upload = Upload(self._guarded, self._receive)
        self._reading = Reading()
        self._kind = inputs.menu("Rows hold", [("distances", True), ("measurements", False)], False)
        self._scaling = inputs.menu("Scaling", SCALINGS, scaling)
        self._logs = inputs.menu("Logarithms", [(text, key) for key, text in LOGS.items()], logs)
        counts = [(f"{n} axes" if n > 1 else "1 axis", n) for n in sorted({*AXES, axes} - {0})]
        self._axes = inputs.menu("PCA", [("none", 0), *counts], axes)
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
        self._report = inputs.button("Save report", "Save one web page, beside this notebook")
        self._notes, self._code, self._saved = (ipywidgets.HTML() for _ in range(3))
        self._cautions, self._verdict = (ipywidgets.HTML().add_class("cl-text") for _ in range(2))
        self._judged: list[str] | None = None
        self._pending: Any = None
        for name, control in self._reading.controls.items():
            self._when(control, partial(self._read, name))
        self._when(self._kind, self._refresh)
        settings = {
            "logs": self._logs,
            "scaling": self._scaling,
            "axes": self._axes,
            "method": self._method,
            "k": self._k,
            "eps": self._eps,
            "min_points": self._min_points,
        }
        for control in settings.values():
            self._when(control, self._refresh)
        self._when(self._groups, self._draw)
        self._when(self._save, partial(self._save_beside, self.save_csv, "classes", "csv"))
        self._when(self._report, partial(self._save_beside, self.save_report, "report", "html"))
        self._toggles = ipywidgets.Box().add_class("cl-columns")
        self._lay_out(
            controls,
            {"upload": self._upload, **self._reading.controls},
            {"columns": self._toggles},
            {"kind": self._kind, **settings, "groups": self._groups},
        )
        *above, columns_row, settings_row, player = self.children
        saving = ipywidgets.Box([self._save, self._report, self._saved.add_class("cl-text")])
        self.children = [
            *above,
            self._notes.add_class("cl-text"),
            columns_row,
            settings_row,
            self._cautions,
            player,
            self._verdict,
            self._code.add_class("cl-text"),
            saving.add_class("cl-controls"),
        ]
        self.add_class("cl-bench")
        with self._quietly():
            self._reading.offer(self._file)
            self._adopt(source, columns, as_points=method not in (*BY_DISTANCES, "kmeans"))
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
        imports = ["import numpy as np"] if self._recipe.logarithms else []
        return "\n".join([*imports, *self._analysis()])

    def _analysis(self) -> list[str]:
        known = self._groups.value
        groups = "kept.groups" if known is True else known and f"kept[{known!r}]"
        return [self._source.code, *self._recipe.code(groups or None)]

    @property
    def warnings(self) -> list[str]:
        """The warnings of `clusterlab.overview` that hold with these settings."""
        return list(self._warnings)

    @property
    def verdict(self) -> str:
        """Whether valleys separate the clusters, and how stable they are."""
        return "\n".join(self._judge())

    def save_report(self, path: str | PathLike[str], *, overwrite: bool = False) -> Path:
        """Save one web page: the figures, the verdict, the description, the choices and the code.

        Parameters
        ----------
        path : str or Path
            The file to write, such as "report.html".
        overwrite : bool
            Whether to replace a file that exists and holds something else.

        Returns
        -------
        Path
            The file that was written.
        """
        imports = ["import numpy as np", "import clusterlab as cl", ""]
        code = "\n".join([*imports, *self._analysis(), *verdict_code(self._recipe)])
        title, caption = self._title(), self._scene().caption
        text = saved_report(
            title,
            self._recipe,
            self.figure(),
            caption,
            self._judge(),
            cautions(self._recipe, in_widget=False),
            code,
        )
        return save(path, text.encode("utf-8", "replace"), overwrite)

    def close(self) -> None:
        """Free the widget, with all its controls and frames."""
        if getattr(self, "_pending", None) is not None:
            self._pending.cancel()
        super().close()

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

    def _save_beside(self, write: Callable[[str], Path], what: str, ending: str) -> None:
        stem = re.sub(r"[^\w -]", "_", self.table.name)[:50].strip(" -") or "table"
        for copy in count(1):
            try:
                path = write(f"{stem}-{what}{f'-{copy}' if copy > 1 else ''}.{ending}")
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
        hidden = {table._known, *naming_texts(table)}.difference(columns)
        self._texts = [title for title in table.texts if title not in hidden][:MOST_COLUMNS]
        titles = [*table.columns, *self._texts]
        self._toggles.children = [self._toggle(name, name in columns) for name in titles]
        # A grouping is the name of a column of text, True for the table's groups, or False.
        known: dict[str, str | bool] = {n: n for n, t in table.texts.items() if could_be_groups(t)}
        own: str | bool = table.groups is not None
        if own:
            own = next((n for n, t in table.texts.items() if (t == table.groups).all()), True)
            known = {"groups" if own is True else str(own): own} | known
        self._groups.options = [("none", False), *known.items()]
        self._groups.value = False if own in columns else own
        inputs.reveal(self._groups, bool(known))
        self._refresh()

    def _offer_methods(self, offered: Sequence[str]) -> None:
        if list(offered) != [key for _, key in self._method.options]:
            chosen = self._method.value
            self._method.options = [(METHODS[key].title, key) for key in offered]
            self._method.value = chosen if chosen in offered else offered[0]

    def _toggle(self, name: str, chosen: bool) -> Any:
        toggle = inputs.toggle(name[:40], f"Use {name} in the distances", chosen)
        self._when(toggle, self._refresh)
        return toggle

    def _refresh(self) -> None:
        table, p = self.table, len(self.table.columns)
        pairs = list(zip([*table.columns, *self._texts], self._toggles.children, strict=True))
        columns, texts = (
            tuple(name for name, toggle in part if toggle.value) for part in (pairs[:p], pairs[p:])
        )
        given = self._kind.value
        self._offer_methods([*BY_DISTANCES] if given else FOR_TEXT if texts else [*METHODS])
        settings = self._scaling.value, self._method.value, self._k.value
        recipe: Recipe
        if given:
            recipe = DistanceRecipe(table, table.columns, *settings)
        elif texts:
            recipe = MixedRecipe(table, columns, *settings, logs=self._logs.value, texts=texts)
            recipe.reuse_distances(getattr(self, "_recipe", None))
        else:
            dbscan = self._eps.value, self._min_points.value
            recipe = Recipe(table, columns, *settings, *dbscan, self._logs.value, self._axes.value)
        inputs.reveal(self._toggles, not given)
        inputs.reveal(self._logs, bool(columns) and not given)
        for control in (self._scaling, self._axes):
            inputs.reveal(control, not (given or texts))
        inputs.reveal(self._k, recipe.uses_k)
        for control in (self._eps, self._min_points):
            inputs.reveal(control, not recipe.uses_k)
        self._recipe, self._saved.value, self._judged = recipe, "", None
        self._draw()
        self._warnings = cautions(recipe)
        items = "".join(f"<li>{html_text(text)}</li>" for text in self._warnings)
        heading = plural(len(self._warnings), "warning")
        self._cautions.value = (
            items and f'<div class="cl-box"><b>{heading}</b><ul>{items}</ul></div>'
        )
        if self._pending is not None:
            self._pending.cancel()
        self._pending, self._verdict.value = None, ""
        if not self._save.disabled:
            self._show_verdict(["Checking…"])
            self._pending = soon(partial(self._guarded, self._judge))

    def _judge(self) -> list[str]:
        if self._judged is None:
            self._judged = verdict(self._recipe)
            self._show_verdict(self._judged)
        return self._judged

    def _show_verdict(self, paragraphs: Sequence[str]) -> None:
        lines = "".join(f"<div>{html_text(text)}</div>" for text in paragraphs)
        heading = "<b>Are these clusters real?</b>"
        self._verdict.value = f'<div class="cl-box cl-verdict">{heading}{lines}</div>'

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
        self._save.disabled = self._report.disabled = not reel.scene(0).panels
        self._code.value = f"The same in Python:<pre>{escape(self.code)}</pre>"
        self._show(reel)

    def _title(self) -> str:
        data = self.table.name or plural(len(self.table), "row")
        setting = f", k = {self._k.value}" if self._recipe.uses_k else ""
        return f"{METHODS[self._method.value].title} on {data}{setting}"


def _measurements(table: cl.Table) -> Sequence[str]:
    """Return the columns of numbers that are no codes; or else the categories; or else all."""
    codes, names = code_columns(table), naming_texts(table)
    worded = [title for title in categories(table) if title not in names]
    return [title for title in table.columns if title not in codes] or worded or table.columns


def _check(table: cl.Table) -> None:
    n, p = table.shape
    if n > MOST_POINTS or p > MOST_COLUMNS:
        raise ValueError(
            f"The workbench takes up to {MOST_POINTS:,} rows and {MOST_COLUMNS} columns, and the "
            f"table has {n:,} and {p:,}. Pass a part of it, or call the algorithms yourself."
        )
    if len(set(table.columns)) < p:
        raise ValueError("Two columns have the same name. Rename one.")
