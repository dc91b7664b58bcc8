"""Packing scenes for the browser: JSON for their structure, and each array once, as binary."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import is_dataclass
from time import monotonic
from typing import Any

import numpy as np

from .layers import Layer
from .scene import Reel, Scene

FRAMES_AT_FIRST, FRAMES_IN_A_BATCH = 3, 40
BYTES_IN_A_BATCH = 1_000_000
SECONDS_FOR_A_BATCH = 0.04  # since a click must wait for the batch that is being made
BITS_KEPT = 20  # of a coordinate in the book: about six digits, and the zeros after them compress


class _Pool:
    """The arrays and lists of names in one batch. Frames refer to them by number."""

    def __init__(self, *, rounded: bool = False) -> None:
        self._rounded = rounded
        self.entries: list[Any] = []
        self.data = bytearray()
        self._by_content: dict[Any, int] = {}
        self._by_identity: dict[
            int, tuple[Any, int]
        ] = {}  # holds the value, so its id is not reused

    def add(self, value: Any, *, text: bool = False) -> dict[str, int]:
        if id(value) not in self._by_identity:
            number = self._add_texts(value) if text else self._add_array(np.asarray(value))
            self._by_identity[id(value)] = value, number
        return {"pool": self._by_identity[id(value)][1]}

    def _add_texts(self, texts: Any) -> int:
        content = tuple(texts)
        if content not in self._by_content:
            self._by_content[content] = len(self.entries)
            self.entries.append({"texts": content})
        return self._by_content[content]

    def _add_array(self, array: np.ndarray) -> int:
        small = array.dtype.kind in "iub" and np.abs(array).max(initial=0) < 128
        kind = "i1" if small else "f8"
        if self._rounded and not small:
            mantissa, exponent = np.frexp(array.astype(float))
            array = np.ldexp(np.round(mantissa * 2**BITS_KEPT), exponent - BITS_KEPT)
        content = kind, array.astype(f"<{kind}").tobytes()
        if content not in self._by_content:
            self._by_content[content] = len(self.entries)
            self.entries.append({"kind": kind, "offset": len(self.data), "length": array.size})
            self.data += content[1] + bytes(-len(content[1]) % 8)  # a float array must be aligned
        return self._by_content[content]


def _packed(value: Any, pool: _Pool) -> Any:
    if isinstance(value, Layer):
        layer: dict[str, Any] = {"kind": type(value).__name__}
        for name, part in vars(value).items():
            if isinstance(part, np.ndarray | list | tuple):
                layer[name] = pool.add(part, text=name in ("names", "texts"))
            elif part is not None and part is not False:
                layer[name] = _packed(part, pool)
        return layer
    if is_dataclass(value):
        return {name: _packed(part, pool) for name, part in vars(value).items()}
    if isinstance(value, Mapping):  # as pairs, since JavaScript would sort keys such as "2"
        return list(value.items())
    if isinstance(value, list | tuple):
        return [_packed(part, pool) for part in value]
    return value.item() if isinstance(value, np.generic) else value


def batch(
    reel: Reel, start: int, most: int = FRAMES_IN_A_BATCH, seconds: float = SECONDS_FOR_A_BATCH
) -> dict[str, Any]:
    """Return the frames from `start` on, as many as make one message."""
    pool, deadline = _Pool(), monotonic() + seconds
    frames: list[Any] = []
    for position in range(start, min(start + most, reel.count)):
        frames.append(_packed(reel.scene(position), pool))
        if len(pool.data) > BYTES_IN_A_BATCH or monotonic() > deadline:
            break
    return _message(start, frames, pool)


def whole(scenes: Iterable[Scene]) -> dict[str, Any]:
    """Return `scenes` as one batch, rounded so that it compresses well."""
    pool = _Pool(rounded=True)
    return _message(0, [_packed(scene, pool) for scene in scenes], pool)


def _message(start: int, frames: list[Any], pool: _Pool) -> dict[str, Any]:
    text = json.dumps(
        {"frames": frames, "pool": pool.entries}, separators=(",", ":"), allow_nan=False
    )
    return {"start": start, "count": len(frames), "json": text, "data": bytes(pool.data)}


def cover(reel: Reel) -> dict[str, Any]:
    """Return what the browser must know of the reel as a whole."""
    return {
        "count": reel.count,
        "switches": list(reel.switches.items()),
        "height": reel.height,
        "unit": reel.unit,
        "first": reel.first,
        "openEnded": reel.open_ended,
    }
