"""The trait `step`, which can be observed, and linked to the step of another widget."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import traitlets

from clusterlab._arguments import whole_number

_following = ContextVar("following", default=False)


@contextmanager
def leading() -> Iterator[None]:
    """While one widget announces its step, let a linked widget with fewer steps wait at its end."""
    token = _following.set(True)
    try:
        yield
    finally:
        _following.reset(token)


class StepTrait(traitlets.Any):
    """A position in the reel of a widget's player. A negative one counts from the end."""

    default_value = 0

    def validate(self, widget: Any, position: Any) -> int:
        if not hasattr(getattr(widget, "_player", None), "reel"):  # traitlets checks the default
            return 0
        count = widget._player.reel.count
        if _following.get() and isinstance(position, int):
            position = min(position, count - 1)
        return whole_number(position, "step", -count, count - 1) % count
