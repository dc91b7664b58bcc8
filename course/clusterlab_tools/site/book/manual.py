"""The pages of docs/, with their links pointed at the book, and the reference of public names."""

import posixpath
import re
from collections.abc import Mapping
from itertools import chain
from pathlib import Path

import clusterlab

from ...places import shipped_notebooks

_PACKAGE = Path(clusterlab.__file__).parent
# Each folder of docs/, with its caption and the pages that come first in it.
_READERS = {
    "students": (
        "For students",
        ("installing", "students", "practice", "live", "reading", "reference"),
    ),
    "teachers": ("For teachers", ("instructors", "grading", "project", "exams", "quizzes", "site")),
    "contributors": ("For contributors", ("architecture", "extending", "steppers", "testing")),
}
_MODULES = {
    "clusterlab": ("Algorithms and data", "import clusterlab as cl"),
    "clusterlab_widgets": ("Widgets and pictures", "import clusterlab_widgets as cw"),
    "clusterlab.authoring": ("Writing exercises", "from clusterlab import authoring"),
}
_REFERENCE = """\
{title}
{rule}

.. code-block:: python

   {importing}

.. automodule:: {module}
   :members:
   :inherited-members:
"""
# A constant has no docstring.
_CONSTANTS = {
    "clusterlab": """
.. data:: L_INDICES

   The L-indices that have a name, such as "ward". It maps each name to its :class:`LIndex`.
""",
    "clusterlab_widgets": """
.. data:: MUTED
          INK
          ALERT
          GOOD

   The colours of a layer that belong to no cluster: grey, the colour of the text, red and green.
""",
}


def _relinked(markdown: str, origin: str, pages: Mapping[str, str]) -> str:
    """Point each link at its page. A link to a file that is not in the book keeps its words."""

    def relink(link: re.Match[str]) -> str:
        if link["target"] is None or ":" in link["target"]:  # code, or another site
            return link[0]
        target = posixpath.normpath(posixpath.join(posixpath.dirname(origin), link["target"]))
        if target not in pages:
            return link["words"]
        return f"{link['mark']}[{link['words']}](/{pages[target]}{link['anchor']})"

    link = r"(?P<mark>!?)\[(?P<words>[^][]*)\]\((?P<target>[^)#\s]+)(?P<anchor>[^)\s]*)\)"
    return re.sub(rf"(?s)```.*?```|`[^`]*`|{link}", relink, markdown)


def write_manual(source: Path) -> dict[str, list[str]]:
    """Write the manual under `source`. Return the names of its pages, under each caption."""
    docs = shipped_notebooks().with_name("docs")
    groups = {
        folder: sorted(
            (docs / folder).glob("*.md"), key=lambda f: ([*first, f.stem].index(f.stem), f.stem)
        )
        for folder, (_, first) in _READERS.items()
    }
    groups["teachers"] += sorted(docs.glob("*.md"))
    files = {f"docs/{f.relative_to(docs).as_posix()}": f for f in chain(*groups.values())}
    credits = files["course/clusterlab/data/sets/CREDITS.md"] = _PACKAGE / "data/sets/CREDITS.md"
    groups["students"].append(credits)
    pictures = {f"docs/{file.name}": file for file in docs.glob("*.png")}
    pages = {name: f"manual/{file.name.lower()}" for name, file in (files | pictures).items()}
    pages |= {f"notebooks/{f.name}": f"{f.stem}.md" for f in shipped_notebooks().glob("*.ipynb")}
    pages["README.md"] = "index.md"
    (source / "manual").mkdir()
    for name, file in pictures.items():
        (source / pages[name]).write_bytes(file.read_bytes())
    for name, file in files.items():
        (source / pages[name]).write_text(_relinked(file.read_text("utf-8"), name, pages), "utf-8")
    return {
        _READERS[folder][0]: [f"manual/{file.stem.lower()}" for file in group]
        for folder, group in groups.items()
    }


def write_reference(source: Path) -> list[str]:
    """Write a page for each public module, which Sphinx fills from the names in its `__all__`."""
    (source / "reference").mkdir()
    for module, (title, importing) in _MODULES.items():
        text = _REFERENCE.format(
            title=title, rule="=" * len(title), importing=importing, module=module
        )
        text += _CONSTANTS.get(module, "")
        (source / "reference" / f"{module}.rst").write_text(text, "utf-8")
    return [f"reference/{module}" for module in _MODULES]
