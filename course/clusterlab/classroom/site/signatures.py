"""A Sphinx extension that keeps private arguments out of the reference."""

import inspect
from typing import Any

from sphinx.application import Sphinx


def _public_signature(app: Sphinx, kind: str, name: str, thing: Any, *_: object) -> Any:
    """Show a class that takes private arguments with none: only the library makes one."""
    if kind == "class" and any(each[0] == "_" for each in inspect.signature(thing).parameters):
        return "", None
    return None


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-signature", _public_signature)
