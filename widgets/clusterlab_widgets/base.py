"""What every widget of the course has: controls, a player, a caption and a still picture."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

import ipywidgets
from matplotlib.figure import Figure

from clusterlab._arguments import whole_number

from .player import page, still
from .player.player import Player
from .player.scene import Event, Reel, Scene

STILL_BANNER = "This is a still picture. Run the cell (Shift+Enter) to drive it."


class CourseWidget(ipywidgets.VBox):
    """A subclass calls `_lay_out` once, `_show` whenever its state changes, and may `_react`."""

    def __init__(self) -> None:
        super().__init__()
        self.add_class("cl-widget")
        self._player = Player(self._guarded, self._react)
        self._acting = False

    @property
    def step(self) -> int:
        """The position shown. Set it to move; -1 is the last."""
        return self._player.current

    @step.setter
    def step(self, position: int) -> None:
        count = self._player.reel.count
        self._player.position = whole_number(position, "step", -count, count - 1) % count

    @property
    def caption(self) -> str:
        """The words under the picture: what just happened, then any note or error."""
        scene = self._scene()
        return " ".join(filter(None, [scene.caption, scene.note, self._player.error]))

    def figure(self) -> Figure:
        """Return the picture that the widget shows now.

        Returns
        -------
        matplotlib Figure
            The picture and its caption. ``.savefig("name.png")`` saves it.
        """
        return self._still()

    def save_html(self, path: str | PathLike[str], *, overwrite: bool = False) -> Path:
        """Save the steps as one web page, which plays without Python and without a network.

        Parameters
        ----------
        path : str or Path
            The file to write. A page that was saved there earlier is replaced.
        overwrite : bool
            Whether to replace any other kind of file too.

        Returns
        -------
        Path
            The file that was written.
        """
        target = Path(path)
        if not overwrite and not page.may_replace(target):
            raise FileExistsError(
                f"{target} exists, and is not a page that save_html wrote. "
                "Choose another name, or pass overwrite=True."
            )
        text = page.page(self._reel_to_save(), self._title(), self.step, self._player.switched_off)
        target.write_text(text, "utf-8", newline="\n")
        return target

    def close(self) -> None:
        """Free the widget, with the frames that its player holds."""
        if hasattr(self, "_player"):
            self._player.close()
        super().close()

    def _title(self) -> str:
        """Return a line that says what is shown."""
        raise NotImplementedError

    def _react(self, event: Event) -> None:
        """Answer a click or a drag. Only layers and panels that ask for them send any."""

    def _reel_to_save(self) -> Reel:
        """Return the reel for a saved page, where nothing can answer a click."""
        return self._player.reel

    def _lay_out(self, *rows: Sequence[ipywidgets.Widget]) -> None:
        boxes = [ipywidgets.Box(list(row)).add_class("cl-controls") for row in rows]
        self.children = [*boxes, self._player]

    def _show(self, reel: Reel, position: int = 0, *, hurried: bool = False) -> None:
        self._player.show(reel, position, hurried=hurried)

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

    def _scene(self) -> Scene:
        return self._player.reel.scene(self.step)

    def _still(self, banner: str = "") -> Any:
        return still.figure(
            self._scene(), self._player.reel.height, self._player.switched_off, banner
        )

    def __repr__(self) -> str:
        return f"{type(self).__name__}: {self._title()}\n{self.caption}"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        picture = self._still(STILL_BANNER)._repr_png_()
        live = super()._repr_mimebundle_(**options)
        return {**live, "text/plain": repr(self), "image/png": picture}
