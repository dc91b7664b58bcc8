"""Freeing widgets. Jupyter keeps each one for ever, even after its cell has been run again."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython

from clusterlab._platform import IN_BROWSER

MOST_SEARCHED = 1000  # items of a list or a dictionary, in the search for a widget that is in use


def close_with_parts(widget: Any) -> None:
    """Close a widget, with its children, its layout and its style, each of which is a model."""
    parts = [getattr(widget, name, None) for name in ("layout", "style")]
    for part in [*getattr(widget, "children", ()), *parts]:
        if isinstance(part, ipywidgets.Widget):
            close_with_parts(part)
    widget.close()


class Watcher:
    """Closes a widget once no cell shows it and no variable holds it."""

    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._cells: dict[Any, set[str]] = {}  # for each widget, the cells that show it
        shell.events.register("pre_run_cell", self._before)
        shell.events.register("post_run_cell", self._after)

    def shown(self, widget: Any) -> None:
        """Note that the cell which is running shows `widget`."""
        if cell := self._running_cell():
            self._cells.setdefault(widget, set()).add(cell)

    def forget(self, widget: Any) -> None:
        self._cells.pop(widget, None)

    def _running_cell(self) -> str | None:
        if IN_BROWSER:  # JupyterLite tells its shell nothing about the request
            request = self._shell.kernel.get_parent()
        else:
            request = getattr(self._shell, "parent_header", None) or {}
        return request.get("metadata", {}).get("cellId")

    def _before(self, info: Any) -> None:
        cell = self._running_cell() if IN_BROWSER else getattr(info, "cell_id", None)
        for cells in self._cells.values():
            cells.discard(cell)

    def _after(self, _: Any) -> None:
        if unseen := [widget for widget, cells in self._cells.items() if not cells]:
            held = set(map(id, self._held()))
            for widget in unseen:
                if id(widget) not in held:
                    widget.close()
                    self._drop_from_history(widget)

    def _held(self) -> Iterator[object]:
        """Yield the user's variables, and what lies directly inside them."""
        for name, value in list(self._shell.user_ns.items()):
            if name in self._shell.user_ns_hidden or not name.strip("_"):
                continue
            yield value
            if isinstance(value, ipywidgets.Box):
                yield from value.children
            elif isinstance(value, list | tuple | set | dict):
                yield from islice(
                    value.values() if isinstance(value, dict) else value, MOST_SEARCHED
                )

    def _drop_from_history(self, widget: Any) -> None:
        """IPython keeps the result of every run, as Out[7] and as _7."""
        results = self._shell.history_manager.output_hist
        for run in [run for run, result in results.items() if result is widget]:
            del results[run]
            for names in (self._shell.user_ns, self._shell.user_ns_hidden):
                names.pop(f"_{run}", None)


_watcher: Watcher | None = None


def shown(widget: Any) -> None:
    """Note that a cell shows `widget`, so that running the cell again can free it."""
    global _watcher
    if _watcher is None and (shell := get_ipython()) is not None:
        _watcher = Watcher(shell)
    if _watcher is not None:
        _watcher.shown(widget)


def forget(widget: Any) -> None:
    """Stop watching a widget that has been closed."""
    if _watcher is not None:
        _watcher.forget(widget)
