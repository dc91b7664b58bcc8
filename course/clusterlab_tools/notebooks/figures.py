"""Drawing a lesson's figures, and attaching each to the cell of text that shows it."""

import base64
import importlib
import importlib.util
import io
import re
import sys
from pathlib import Path
from typing import Any

from PIL import Image

from clusterlab.stills import with_pictures

from .cells import name_cells

_FIGURE = re.compile(r"\]\(figure:(\w+)\.(\w+)\)")
_PACKAGE = "clusterlab_lesson_figures"


def drawing(folder: Path, module: str, name: str) -> Any:
    """Return the function that draws a figure. They are in the checkout, not in the wheel."""
    if not (folder / f"{module}.py").exists():
        raise ValueError(f"A lesson shows {module}.{name}, but {folder.name}/ has no {module}.py.")
    if _PACKAGE not in sys.modules:
        spec = importlib.util.spec_from_file_location(_PACKAGE, folder / "__init__.py")
        assert spec is not None
        sys.modules[_PACKAGE] = importlib.util.module_from_spec(spec)
    if not hasattr(found := importlib.import_module(f"{_PACKAGE}.{module}"), name):
        raise ValueError(f"A lesson shows {module}.{name}, but {module}.py has no such function.")
    return getattr(found, name)


def illustrate(notebook: dict[str, Any], folder: Path) -> None:
    """Replace each `![text](figure:module.function)` by the picture that the function draws."""
    for cell in notebook["cells"]:
        if cell["cell_type"] != "markdown":
            continue
        for module, name in _FIGURE.findall(cell["source"]):
            picture = io.BytesIO()
            drawing(folder, module, name)().savefig(picture, format="png")
            content = {"image/png": base64.b64encode(picture.getvalue()).decode()}
            cell.setdefault("attachments", {})[f"{name}.png"] = content
        cell["source"] = _FIGURE.sub(r"](attachment:\2.png)", cell["source"])
    name_cells(notebook["cells"])  # an id is made from the text, which has changed


def shrink_pictures(notebook: dict[str, Any]) -> None:
    """Give each picture a palette. It saves two thirds of the size, but is too slow to do live."""
    figures = [data for cell in notebook["cells"] for data in cell.get("attachments", {}).values()]
    for data in [*with_pictures(notebook), *figures]:
        picture, small = Image.open(io.BytesIO(base64.b64decode(data["image/png"]))), io.BytesIO()
        flat = picture.convert("RGB").quantize(
            256, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE
        )
        flat.save(small, "png")
        data["image/png"] = base64.b64encode(small.getvalue()).decode()
