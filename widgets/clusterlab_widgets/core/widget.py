"""What every widget of the course has: controls, a player, a caption and a still picture."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from clusterlab._platform import IN_BROWSER
from clusterlab.stills import VIEW

from ..player import page
from ..player.scene import Event, Reel, Scene
from . import folding, lifetime
from .player_box import PlayerBox
from .step_trait import StepTrait, leading

if TYPE_CHECKING:
    from matplotlib.figure import Figure

STILL_BANNER = "This is a still picture{}. Run the cell (Shift+Enter) to use it."
REVEAL = "reveal"


class CourseWidget(PlayerBox):
    """A subclass calls `_lay_out` once, `_show` whenever its state changes, and may `_react`."""

    step = StepTrait(help="The position shown. Set it to move; -1 is the last.")
    _steps_while_hiding = False  # the number of steps may itself be the answer

    def __init__(self) -> None:
        super().__init__()
        self._hiding = False  # the answer to a prediction
        self._player.observe(self._follow_player, "position")

    @property
    def caption(self) -> str:
        """The words under the picture: what just happened, then any note or error."""
        scene = self._scene()
        words = [scene.caption, scene.note, scene.printed, scene.invitation, self._player.error]
        return " ".join(filter(None, words))

    def figure(self) -> Figure:
        """Return the picture that the widget shows now.

        Returns
        -------
        matplotlib Figure
            The picture and its caption. ``.savefig("name.png")`` saves it.
        """
        return self._still(self.step)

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
        text = page.page(
            self._title(),
            (self._reel_to_save(), self.step),
            self._sequels(),
            self._player.switched_off,
        )
        target.write_text(text, "utf-8", newline="\n")
        return target

    def notify_change(self, change: Any) -> None:
        """Tell the observers of a trait that it has changed. A new step is shown first."""
        if change["name"] != "step":
            super().notify_change(change)
            return
        if self._player.current != self.step:
            self._player.position = self.step
        with leading():
            super().notify_change(change)

    def _follow_player(self, _: object = None) -> None:
        self.step = self._player.current

    def _title(self) -> str:
        """Return a line that says what is shown."""
        raise NotImplementedError

    def _react(self, event: Event) -> None:
        """Answer a click or a drag. Only layers and panels that ask for them send any."""

    def _reel_to_save(self, *, guessing: bool = False) -> Reel:
        """Return the reel for a page where nothing can answer a click.

        If `guessing`, Predict's questions stay, for the reader to answer before pressing Next.
        """
        return self._whole_reel

    def _sequels(self) -> Mapping[str, page.Take]:
        """Return what follows each button that needs no Python, by the button's id."""
        return {}

    def _preview_step(self) -> int:
        """Return a step that shows the idea to a reader of the still, but not how the run ends."""
        return 0

    def _without_answer(self, scene: Scene) -> Scene | None:
        """Return what `scene` may show before a prediction, or None if it gives nothing away."""
        return None

    def _lay_out(self, controls: Iterable[str] | None, *rows: folding.Row) -> None:
        try:
            self.children = [*folding.arrange(self, rows, controls), self._player]
        except (TypeError, ValueError):
            self.children = [*(control for row in rows for control in row.values()), self._player]
            self.close()
            raise

    def _show(self, reel: Reel, position: int = 0, *, hurried: bool = False) -> None:
        def hidden(i: int) -> Scene:
            scene = self._without_answer(reel.scene(i))
            assert scene is not None
            return replace(scene, tone="question", buttons={REVEAL: "Show the answer"})

        shown = reel
        if self._hiding and self._without_answer(reel.scene(position)) is not None:
            shown = replace(reel, scene=hidden, unit=reel.unit if self._steps_while_hiding else "")
        self._whole_reel = reel
        self._player.show(shown, position, hurried=hurried)
        self._follow_player()

    def _on_event(self, event: Event) -> None:
        if event.kind == "button" and event.key == REVEAL:
            self._hiding = False
            self._show(self._whole_reel, event.position)
        else:
            self._react(event)

    def _scene(self) -> Scene:
        return self._player.reel.scene(self.step)

    def _still(self, position: int, banner: str = "") -> Any:
        from ..player import still  # here, since it needs matplotlib

        reel = self._player.reel
        return still.figure(reel.scene(position), reel.height, self._player.switched_off, banner)

    def __repr__(self) -> str:
        return f"{type(self).__name__}: {self._title()}\n{self.caption}"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        if IN_BROWSER and self.comm is not None:  # where a still would cost a download and a wait
            lifetime.shown(self)
            return {VIEW: self.get_view_spec(), "text/plain": repr(self)}
        position = self.step or min(self._preview_step(), self._player.reel.count - 1)
        banner = STILL_BANNER.format("" if position == self.step else ", taken a few steps in")
        picture = self._still(position, banner)._repr_png_()
        if self.comm is None:  # closed, so that only the picture can be shown
            return {"text/plain": repr(self), "image/png": picture}
        lifetime.shown(self)
        return {VIEW: self.get_view_spec(), "text/plain": repr(self), "image/png": picture}
