"""A button that brings a file from the browser to the kernel."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from clusterlab.data.reader.grid import MOST_BYTES, check_size


class Upload(anywidget.AnyWidget):
    """Calls `arrived` with a name and its bytes. ipywidgets' own button hangs above 10 MB."""

    _esm = Path(__file__).with_name("upload.js").read_text("utf-8")
    most_bytes = traitlets.Int(MOST_BYTES).tag(sync=True)

    def __init__(
        self,
        guarded: Callable[[Callable[[], object]], None],
        arrived: Callable[[str, bytes], None],
    ) -> None:
        super().__init__()
        self._arrived, self._pieces = arrived, bytearray()
        self.on_msg(lambda _, about, pieces: guarded(lambda: self.receive(about, b"".join(pieces))))

    def receive(self, about: dict[str, Any], piece: bytes) -> None:
        """Take one piece of a file."""
        if "trouble" in about:
            raise ValueError(f"The browser could not read {about['name']}: {about['trouble']}")
        check_size(about["size"], f"{about['name']} takes")
        self._pieces[about["start"] :] = piece
        if len(self._pieces) == about["size"]:
            content, self._pieces = bytes(self._pieces), bytearray()
            self._arrived(about["name"], content)
