"""The player's JavaScript and style sheet."""

import json
import re
from functools import cache
from importlib.resources import files

from .look import LOOK, PALETTE

# Each comes after its imports.
MODULES = ("reel.js", "layout.js", "draw.js", "pointer.js", "keys.js", "pseudocode.js", "player.js")


def _static(name: str) -> str:
    return files(__package__).joinpath("static", name).read_text("utf-8")


@cache
def script() -> str:
    """Return the modules as one, since a widget's module has no address to import others from."""
    joined = "\n".join(map(_static, MODULES))
    return f"const LOOK = {json.dumps(LOOK)};\n" + re.sub(r"(?m)^import .*;$", "", joined)


def _without_kernel(*more: str) -> str:
    joined = "\n".join([script(), *map(_static, ["stacking.js", "recorded.js", *more])])
    return re.sub(r"(?m)^(import .*;$|export default .*;$|export )", "", joined)


def page_script() -> str:
    """Return the player of a saved page."""
    return _without_kernel()


def book_script() -> str:
    """Return the book's player as a classic script, since file:// refuses to load a module."""
    return f'(() => {{\n"use strict";\n{_without_kernel("book.js")}\n}})();\n'


@cache
def style() -> str:
    """Return the style sheet. The buttons of a `cl-clusters` row get their clusters' colours."""
    rule = ".cl-clusters button:nth-child({}) {{ border-left: 8px solid {}; }}\n"
    return _static("player.css") + "".join(
        rule.format(*each) for each in enumerate(PALETTE, start=1)
    )
