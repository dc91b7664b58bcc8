"""A box that holds a player, shows its own errors there, and can be freed."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import ipywidgets
from IPython.display import display

from ..player.player import Player
from ..player.scene import Event
from . import lifetime


class PlayerBox(ipywidgets.VBox):
    """A subclass sets `children`, with `_player` somewhere among them."""

    def __init__(self) -> None:
        super().__init__()
        self.add_class("cl-widget")
        self._player = Player(self._guarded, self._on_event)
        self._acting = False

    def close(self) -> None:
        """Free the widget, with all its controls and frames."""
        if getattr(self, "comm", None) is not None:
            lifetime.forget(self)
            super().close()
            lifetime.close_with_parts(self)

    def _on_event(self, event: Event) -> None:
        """Answer what the reader does in the player."""

    def _when(self, control: ipywidgets.Widget, action: Callable[[], object]) -> None:
        """Call `action` when the learner uses `control`, but not when an action sets it."""

        def changed(change: Any) -> None:
            if self._acting:
                return

            def act_or_undo() -> None:
                try:
                    action()
                except Exception:
                    # A control must describe the picture, but typed text is never thrown away.
                    if not isinstance(control, ipywidgets.Text):
                        control.value = change.old
                    raise

            self._guarded(act_or_undo)

        if isinstance(control, ipywidgets.Button):
            control.on_click(lambda _: self._guarded(action))
        else:
            control.observe(changed, "value")

    def _guarded(self, action: Callable[[], object]) -> None:
        """Run `action`, and show its error in the widget: Jupyter would hide it in a log."""
        try:
            with self._quietly():
                action()
            self._player.error = ""
        except Exception as error:
            kind = "" if isinstance(error, ValueError) else f"{type(error).__name__}: "
            self._player.error = f"{kind}{error}"
            if os.environ.get("CLUSTERLAB_STRICT"):
                raise

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Let controls be set without calling their actions."""
        acting, self._acting = self._acting, True
        try:
            yield
        finally:
            self._acting = acting

    if hasattr(ipywidgets.Widget, "_ipython_display_"):
        # ipywidgets 7, which Colab has. IPython prefers this method, and theirs has no picture.
        def _ipython_display_(self, **options: Any) -> None:
            display(self._repr_mimebundle_(), raw=True)
            self._handle_displayed(**options)
