"""Storing a widget as its still picture, since a live view is lost with its kernel."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

VIEW = "application/vnd.jupyter.widget-view+json"
# Practice has no still, since its question is new each time. Its output names its drills instead.
PRACTICE = "application/vnd.clusterlab.practice.v1+json"


def _outputs_with(kind: str, notebook: dict[str, Any]) -> Iterator[dict[str, Any]]:
    for cell in notebook.get("cells", ()):
        for output in cell.get("outputs", ()):
            if kind in output.get("data", {}):
                yield output["data"]


def with_pictures(notebook: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield the data of each output that has a picture."""
    return _outputs_with("image/png", notebook)


def strip_views(notebook: dict[str, Any]) -> None:
    """Remove each widget view that has something to stand in for it."""
    for data in [*with_pictures(notebook), *_outputs_with(PRACTICE, notebook)]:
        data.pop(VIEW, None)


def before_saving(model: dict[str, Any], **_: object) -> None:
    """Store each widget as its still picture when Jupyter saves a notebook.

    A notebook that is opened again then shows pictures, not "model not found". `clusterlab lab`
    sets this up. Elsewhere, start Jupyter with
    ``--ContentsManager.pre_save_hook=clusterlab.before_saving``.

    Parameters
    ----------
    model : dict
        What Jupyter is about to save. It is changed in place.
    **_
        Jupyter's other arguments, which are not used.

    Examples
    --------
    >>> shown = {"image/png": "…", VIEW: {"model_id": "1"}}
    >>> notebook = {"cells": [{"outputs": [{"data": shown}]}]}
    >>> before_saving({"type": "notebook", "content": notebook})
    >>> list(shown)
    ['image/png']
    """
    notebook = model.get("content")
    is_notebook = model.get("type") == "notebook" and isinstance(notebook, dict)
    # A learner who has turned on "Save Widget State Automatically" has views that do reopen.
    if is_notebook and notebook and not notebook.get("metadata", {}).get("widgets"):
        strip_views(notebook)
