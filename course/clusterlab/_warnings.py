"""Warnings that point at the user's own line, however deep in the library they arise."""

import inspect
import warnings


def warn(message: str) -> None:
    """Raise a UserWarning from the first caller that is outside clusterlab and its widgets."""
    level, frame = 1, inspect.currentframe()
    while frame is not None:
        package = frame.f_globals.get("__name__", "").partition(".")[0]
        if package not in ("clusterlab", "clusterlab_widgets"):
            break
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)
