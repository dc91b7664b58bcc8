"""Recording a chapter's widgets for the book, where no kernel can answer a drag or a click.

`clusterlab site` calls this inside the kernel that runs the chapter.
"""

import base64
import gzip
import io
import json
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

import ipywidgets
import numpy as np
import PIL.Image
from IPython.core.getipython import get_ipython

from ..player import assets, still, wire
from ..player.scene import Reel
from .widget import REVEAL, CourseWidget

MOST_FRAMES, FEWEST_FRAMES = 400, 25
MOST_BYTES = 250_000  # of one reel, compressed


def kept_steps(total: int, most: int, position: int) -> list[int]:
    """Choose about `most` steps: the first ones, then evenly spaced ones up to the last.

    >>> kept_steps(100, 6, position=7)
    [0, 1, 2, 3, 7, 51, 99]
    """
    if total <= most:
        return list(range(total))
    spaced = np.linspace(most // 2, total - 1, most - most // 2).round().astype(int).tolist()
    return sorted({*range(most // 2), *spaced, position})


def _compressed(content: object) -> bytes:
    return gzip.compress(json.dumps(content).encode(), 6, mtime=0)


def _take(reel: Reel, position: int) -> dict[str, Any]:
    """Return one reel as recorded.js reads it, with as many steps as fit."""
    most = MOST_FRAMES
    while True:
        steps = kept_steps(reel.count, most, position) if reel.unit else [position]
        batch = wire.whole(map(reel.scene, steps))
        batch["data"] = base64.b64encode(batch["data"]).decode()
        size = len(_compressed(batch))
        if size <= MOST_BYTES or len(steps) <= FEWEST_FRAMES + 1:
            break
        most = max(int(0.9 * len(steps) * MOST_BYTES / size), FEWEST_FRAMES)
    return wire.cover(reel) | {
        "count": len(steps),
        "unit": reel.unit if len(steps) > 1 else "",  # without one, there is no Next
        "numbers": [reel.first + step for step in steps],
        "position": steps.index(position),
        "batches": [batch],
    }


def _labels(widget: Any) -> Iterator[str]:
    """Yield the words on the controls of `widget`."""
    if isinstance(widget, ipywidgets.ToggleButtons):
        yield from widget._options_labels
    if description := getattr(widget, "description", ""):
        yield description
    for child in getattr(widget, "children", ()):
        yield from _labels(child)


def _save_still(widget: CourseWidget, reel: Reel, step: int, file: Path) -> None:
    picture = still.figure(reel.scene(step), reel.height, widget._player.switched_off)._repr_png_()
    palette = PIL.Image.open(io.BytesIO(picture)).quantize(256, dither=PIL.Image.Dither.NONE)
    palette.save(file)


def record(widget: CourseWidget, path: Path) -> dict[str, Any]:
    """Write the frames to `path`.js and a still to `path`.png, and describe the widget."""
    reel, position = widget._reel_to_save(guessing=True), widget.step
    shown = position or min(widget._preview_step(), reel.count - 1)
    _save_still(widget, widget._reel_to_save(), shown, path.with_suffix(".png"))
    veiled = widget._player.reel
    hidden = REVEAL in veiled.scene(position).buttons
    last = reel.count - 1
    opening = main = _take(reel, position)
    after = {button: _take(*take) for button, take in widget._sequels().items()}
    if hidden:
        opening, after[REVEAL] = _take(veiled, position), main
    buttons = {**veiled.scene(position).buttons, **reel.scene(last).buttons}
    content = {"opening": opening, "after": after, "off": widget._player.switched_off}
    text = base64.b64encode(_compressed(content)).decode()
    path.with_suffix(".js").write_text(f'document.currentScript.recording = "{text}";\n', "ascii")
    return {
        "name": path.name,
        "height": reel.height,
        "steps": reel.count if reel.unit else 1,
        "kept": main["count"],
        "still": f"{reel.unit.lower()} {reel.first + shown:,}" if reel.unit and last else "",
        "buttons": [buttons[button] for button in after],
        "hidden": hidden,
        "labels": sorted(set(_labels(widget))),
        "code": getattr(widget, "code", ""),
    }


def record_widgets(folder: str, chapter: str) -> None:
    """From now on, record each widget that a cell shows. Its output is then its description."""
    numbers = count(1)

    def describe(widget: CourseWidget) -> dict[str, Any]:
        path = Path(folder, f"{chapter}-{next(numbers)}")
        return {"text/plain": "", "application/json": record(widget, path)}

    shell: Any = get_ipython()
    shell.display_formatter.mimebundle_formatter.for_type(CourseWidget, describe)


def write_player(folder: str) -> None:
    """Write the script and the style sheet that play the recordings."""
    Path(folder, "player.js").write_text(assets.book_script(), "utf-8")
    Path(folder, "player.css").write_text(assets.style(), "utf-8")
