"""Storing a widget as its still picture, since a live view is lost with its kernel."""

from typing import Any

VIEW = "application/vnd.jupyter.widget-view+json"


def strip_views(notebook: dict[str, Any]) -> None:
    """Remove each widget view that has a picture to stand in for it."""
    for cell in notebook.get("cells", ()):
        for output in cell.get("outputs", ()):
            data = output.get("data", {})
            if "image/png" in data:
                data.pop(VIEW, None)


def before_saving(model: dict[str, Any], **_: object) -> None:
    """Jupyter's pre-save hook. A reopened notebook then shows pictures, not "model not found"."""
    notebook = model.get("content")
    is_notebook = model.get("type") == "notebook" and isinstance(notebook, dict)
    # A learner who has turned on "Save Widget State Automatically" has views that do reopen.
    if is_notebook and notebook and not notebook.get("metadata", {}).get("widgets"):
        strip_views(notebook)
