"""A reel as one HTML file, which plays with no kernel and no network."""

import base64
import json
import math
from collections.abc import Sequence
from html import escape
from pathlib import Path

from . import assets, wire
from .scene import Reel

SIGNATURE = '<!doctype html>\n<meta name="generator" content="clusterlab page 1">'
MOST_BYTES = 100_000_000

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
playAlone(document.getElementById("player"), JSON.parse(document.getElementById("reel").text));
</script>
</html>
"""


def page(reel: Reel, title: str, position: int, switched_off: Sequence[str]) -> str:
    """Return the text of the file."""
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
    content = wire.cover(reel) | {"batches": batches, "position": position, "off": switched_off}
    return _PAGE.format(
        signature=SIGNATURE,
        title=escape(title),
        style=assets.style(),
        script=assets.script(),
        reel=json.dumps(content).replace("<", "\\u003c"),  # no name can close the script element
    )


def may_replace(path: Path) -> bool:
    """Say whether writing to `path` loses nothing but an earlier saved page."""
    if not path.exists():
        return True
    with path.open("rb") as file:
        return file.read(len(SIGNATURE)) in (b"", SIGNATURE.encode())
