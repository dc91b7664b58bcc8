"""The kernel's side of the player: it sends frames, and receives what the learner does."""

from collections.abc import Callable
from typing import Any

import anywidget
import traitlets

from . import assets, wire
from .scene import Event, Reel


class Player(anywidget.AnyWidget):
    """Shows a reel. The browser gets a first batch of frames at once, and asks for the rest."""

    _esm = assets.script()
    _css = assets.style()

    opening = traitlets.Dict().tag(sync=True)
    position = traitlets.Int(0).tag(sync=True)
    switched_off = traitlets.List(traitlets.Unicode()).tag(sync=True)
    error = traitlets.Unicode("").tag(sync=True)

    def __init__(
        self, guarded: Callable[[Callable[[], object]], None], react: Callable[[Event], None]
    ) -> None:
        super().__init__()
        self._guarded, self._react = guarded, react
        self._serial = 0
        self.on_msg(lambda _, content, buffers: self.receive(content))

    def show(self, reel: Reel, position: int, *, hurried: bool = False) -> None:
        """Replace the reel. In a hurry, as during a drag, send only the frame that is shown."""
        size = 1 if hurried else wire.FRAMES_AT_FIRST
        first = wire.batch(reel, position, size)
        self.reel, self._serial = reel, self._serial + 1
        with self.hold_sync():
            self.opening = wire.cover(reel) | {"serial": self._serial, "batch": first}
            self.position = position

    @property
    def current(self) -> int:
        """The frame shown. The browser may still report a position from a longer, earlier reel."""
        return min(self.position, self.reel.count - 1)

    def receive(self, message: dict[str, Any]) -> None:
        """Answer one message from the browser."""
        serial = message.pop("serial")
        if message["kind"] == "frames":
            if serial == self._serial:
                self._send_frames(message["start"], message["most"])
            return
        try:
            # A gesture runs on while reels come and go. A pick is about the reel that was shown.
            if serial == self._serial or message["kind"] in ("click", "drag", "sweep"):
                position = min(message.pop("position"), self.reel.count - 1)
                self._guarded(lambda: self._react(Event(position=position, **message)))
        finally:
            self.send({"kind": "heard"})

    def _send_frames(self, start: int, most: int) -> None:
        def send() -> None:
            frames = wire.batch(self.reel, start, min(most, wire.FRAMES_IN_A_BATCH))
            data = frames.pop("data")
            self.send({"kind": "frames", "serial": self._serial, **frames}, [data])

        # Frames arrive in the background, and must not wipe an error that is being read.
        error = self.error
        with self.hold_sync():
            self._guarded(send)
            self.error = self.error or error
