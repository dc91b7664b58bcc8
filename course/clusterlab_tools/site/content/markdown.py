"""Pieces of Markdown that the web pages and the PDF both need."""

import hashlib
import re
from pathlib import Path

from .blocks import Figure


def fenced(text: str, language: str) -> str:
    """Return a block of code in Markdown."""
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{language}\n{text}\n{fence}"


def stored_figure(figure: Figure, media: Path) -> str:
    """Write a figure's file, and return its name."""
    name = f"{hashlib.sha256(figure.png).hexdigest()[:16]}.png"
    (media / name).write_bytes(figure.png)
    return name
