"""A reel as one HTML file, which plays with no kernel and no network."""

import base64
import json
import math
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any, TypeAlias

from . import assets, wire
from .scene import Reel

SIGNATURE = '<!doctype html>\n<meta name="generator" content="clusterlab page 1">'
MOST_BYTES = 100_000_000

Take: TypeAlias = tuple[Reel, int]  # a reel, and the position at which it opens

_PAGE = """{signature}
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
:root {{ color-scheme: light dark; }}
body {{ max-width: 960px; margin: 24px auto; padding: 0 12px; font-family: system-ui, sans-serif; }}
h1 {{ font-size: 16px; }}
{style}
</style>
<h1>{title}</h1>
<div id="player"></div>
<script type="application/json" id="reel">{reel}</script>
<script type="module">
{script}
const recording = JSON.parse(document.getElementById("reel").text);
new RecordedView(document.getElementById("player"), recording);
</script>
</html>
"""


def page(
    title: str, opening: Take, sequels: Mapping[str, Take], switched_off: Sequence[str]
) -> str:
    """Return the text of the file. `sequels` has what follows each button, by the button's id."""
    content = {
        "opening": _every_frame(*opening),
        "after": {button: _every_frame(*take) for button, take in sequels.items()},
        "off": switched_off,
    }
    return _PAGE.format(
        signature=SIGNATURE,
        title=escape(title),
        style=assets.style(),
        script=assets.page_script(),
        reel=json.dumps(content).replace("<", "\\u003c"),  # no name can close the script element
    )


def _every_frame(reel: Reel, position: int) -> dict[str, Any]:
    """Return a whole reel as recorded.js reads it."""
    batches, start, size = [], 0, 0
    while start < reel.count:
        batch = wire.batch(reel, start, seconds=math.inf)
        batches.append(batch | {"data": base64.b64encode(batch["data"]).decode()})
        start, size = start + batch["count"], size + len(batch["json"]) + len(batch["data"])
        if size > MOST_BYTES:
            raise ValueError(
                f"These {reel.count:,} frames need more than {MOST_BYTES // 10**6} MB. "
                "Save a shorter run, or fewer points."
            )
    return wire.cover(reel) | {"batches": batches, "position": position}


def may_replace(path: Path) -> bool:
    """Say whether writing to `path` loses nothing but an earlier saved page."""
    if not path.exists():
        return True
    with path.open("rb") as file:
        return file.read(len(SIGNATURE)) in (b"", SIGNATURE.encode())
