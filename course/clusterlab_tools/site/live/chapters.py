"""The chapters as a live reader gets them. Only the advice on keeping your work differs."""

import re
from pathlib import Path

from ...notebooks.cells import Node, stored
from ...notebooks.fingerprints import digest
from ...notebooks.reading import read
from ...places import shipped_notebooks

_KEEPING = re.compile(r"(?ms)^## Keeping your work\n.*?(?=^\*\*Next:|^## |\Z)")
KEEPING = """\
## Keeping your work

You can write in these notebooks. Your changes are saved every few seconds, but **only in this
browser, on this computer**. If you clear the browser's data, or close a private window, your work
is lost. So press **Download this notebook**, at the top of the page, when you finish for the day.

When you open a notebook again, your answers are there, but its widgets are not running. Choose
**Run ▸ Run All Cells** in the menu to bring them back. A widget shows only the controls that you
need at that moment. Its **More** button shows the others.

If a cell never finishes, perhaps because a loop in it never ends, press **Stop the code** at the
top of the page. Your text is kept. Correct the cell, then run the cells again from the top.

"""


def write_chapters(folder: Path) -> list[Path]:
    """Write every notebook into `folder`, and return them in order."""
    folder.mkdir(parents=True)
    for path in shipped_notebooks().glob("*.ipynb"):
        notebook = read(path)
        notebook["cells"] = [_for_the_browser(cell) for cell in notebook["cells"]]
        (folder / path.name).write_bytes(stored(notebook))
    return sorted(folder.iterdir())


def _for_the_browser(cell: Node) -> Node:
    if cell["cell_type"] != "markdown" or not _KEEPING.search(cell["source"]):
        return cell
    source = _KEEPING.sub(KEEPING, cell["source"]).strip()
    # An id that matches its text tells `clusterlab update` that the student did not write this.
    return cell | {"source": source, "id": digest(source)}
