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
        self._reacted = range(0)  # the serials of the reels that the latest events have replaced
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
            position = message.pop("position")
            if serial != self._serial:
                # A gesture runs on while reels come and go. A pick is about the picture that was
                # shown, so it counts only if the reader's own last picks kept to that step.
                gesture = message["kind"] in ("click", "drag", "sweep")
                if not gesture and not (
                    self._only_reacted_since(serial) and position == self.current
                ):
                    return
                position = self.current
            before = self._serial
            event = Event(position=min(position, self.reel.count - 1), **message)
            self._guarded(lambda: self._react(event))
            unbroken = self._reacted.stop == before
            self._reacted = range(self._reacted.start if unbroken else before, self._serial)
        finally:
            self.send({"kind": "heard"})

    def _only_reacted_since(self, serial: int) -> bool:
        return serial in self._reacted and self._reacted.stop == self._serial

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
