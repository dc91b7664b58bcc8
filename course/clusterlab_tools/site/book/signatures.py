"""A Sphinx extension that keeps the reference to what is ours, and public."""

import inspect
from typing import Any

from sphinx.application import Sphinx
from sphinx.util.inspect import stringify_signature


def _class_signature(app: Sphinx, kind: str, name: str, thing: Any, *_: object) -> Any:
    """Read a class's arguments from `__init__`, since ipywidgets hides them behind `__new__`."""
    if kind != "class" or not inspect.isfunction(thing.__init__):
        return None
    arguments = list(inspect.signature(thing.__init__).parameters.values())[1:]
    if any(each.name.startswith("_") for each in arguments):
        return "", None  # only the library makes one
    return stringify_signature(inspect.Signature(arguments), show_annotation=False), None


def _is_foreign(app: Sphinx, kind: str, name: str, member: Any, *_: object) -> bool | None:
    """Skip what a class inherits from another library. None leaves the choice to Sphinx."""
    module = getattr(getattr(member, "fget", member), "__module__", None) or ""
    return None if module.startswith("clusterlab") else True


def _no_false_type(app: Sphinx, kind: str, name: str, thing: Any, _: Any, lines: list[str]) -> None:
    """Napoleon would take the words before a property's first colon for its type."""
    if kind == "property" and lines:
        lines[0] = lines[0].replace(": ", " – ")


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-docstring", _no_false_type, priority=100)
    app.connect("autodoc-process-signature", _class_signature)
    app.connect("autodoc-skip-member", _is_foreign)
