"""The pictures and the saved outputs of a written answer. Each picture is kept once, as a file."""

import base64
import hashlib
import json
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from clusterlab.data.reader.decoding import decode

from ...files.writing import create
from ..report.results import Result
from .store import FOLDER

PICTURES = f"{FOLDER}/pictures"
KINDS = {
    "image/png": "png",
    "image/jpeg": "jpg",
    "image/gif": "gif",
    "image/webp": "webp",
    "image/svg+xml": "svg",
}
MOST_OUTPUTS, MOST_CHARACTERS = 30, 200_000  # of one cell, and of one output's text
_PASTED = re.compile(r"data:(image/[\w+]+);base64,([A-Za-z0-9+/=]+)")


def keep_extras(folder: Path, result: Result, notebooks: dict[str, bytes]) -> None:
    """Add to each written answer its cells' attachments and outputs, from the files by path."""
    stored_cells = {}
    for path, content in notebooks.items():
        with suppress(ValueError, KeyError, TypeError, RecursionError):
            stored_cells[path] = json.loads(decode(content, None)[0])["cells"]
    for versions in result.writings.values():
        for i, writing in enumerate(versions):
            cells = stored_cells.get(writing.path)
            extras = [_extras(folder, cells[c.place] if cells else {}) for c in writing.cells]
            own = (replace(c, source=_without_pasted(folder, c.source)) for c in writing.cells)
            versions[i] = replace(writing, cells=tuple(own), extras=extras)


def picture_address(folder: Path, name: str) -> str:
    """Return a picture of the record as a data: address, or "" if there is none of that name."""
    for kind, ending in KINDS.items():
        if re.fullmatch(rf"[0-9a-f]{{32}}\.{ending}", name):
            with suppress(OSError):
                content = (folder / PICTURES / name).read_bytes()
                return f"data:{kind};base64,{base64.b64encode(content).decode()}"
    return ""


def _extras(folder: Path, cell: dict[str, Any]) -> dict[str, Any]:
    extras: dict[str, Any] = {"attachments": {}, "outputs": []}
    with suppress(TypeError, AttributeError, KeyError):  # a student's file may hold anything here
        for name, bundle in cell.get("attachments", {}).items():
            extras["attachments"][name] = _picture(folder, bundle)
    with suppress(TypeError, AttributeError, KeyError):
        for output in cell.get("outputs", [])[:MOST_OUTPUTS]:
            extras["outputs"].append(_output(folder, output))
    return extras


def _output(folder: Path, output: dict[str, Any]) -> list[str]:
    """Return the kind of an output and its content, in the best form that we can show."""
    data = output.get("data", {})
    if picture := _picture(folder, data):
        return ["picture", picture]
    if output.get("output_type") == "error":
        return ["error", f"{output.get('ename')}: {output.get('evalue')}"[:MOST_CHARACTERS]]
    for kind, name in {
        "text/html": "html",
        "text/latex": "markdown",
        "text/markdown": "markdown",
    }.items():
        if 0 < len(text := "".join(data.get(kind, ""))) <= MOST_CHARACTERS:
            return [name, text]
    return ["text", "".join(output.get("text") or data.get("text/plain", ""))[:MOST_CHARACTERS]]


def _picture(folder: Path, bundle: dict[str, Any]) -> str:
    """Keep the picture of a bundle, and return its name. Return "" if there is none."""
    for kind in filter(bundle.__contains__, KINDS):
        text = "".join(bundle[kind])
        with suppress(ValueError):
            content = text.encode() if text.lstrip().startswith("<") else base64.b64decode(text)
            name = f"{hashlib.sha256(content).hexdigest()[:32]}.{KINDS[kind]}"
            create(folder / PICTURES / name, content, mode=0o600)
            return name
    return ""


def _without_pasted(folder: Path, source: str) -> str:
    """Replace each picture that is written out in a text, as Colab does, by its name."""
    return _PASTED.sub(lambda m: f"attachment:{_picture(folder, {m[1]: m[2]})}", source)
