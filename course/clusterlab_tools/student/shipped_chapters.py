"""The chapters that are shipped now, each with what is known of its past."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..files.writing import is_vacant
from ..notebooks import fingerprints
from ..notebooks.cells import Node
from ..notebooks.fingerprints import Change, change_to, changes, digest, fingerprint, key_of
from ..notebooks.reading import ours, read
from ..places import shipped_notebooks
from .saved_verdicts import checks_in


@dataclass(frozen=True)
class Chapter:
    """A shipped notebook, and the changes that led to it."""

    path: Path
    notebook: Node
    history: list[Change]

    @property
    def cells(self) -> list[Node]:
        return self.notebook["cells"]

    @property
    def is_numbered(self) -> bool:
        return key_of(self.path.stem).isdigit()

    @cached_property
    def present(self) -> set[str]:
        """The fingerprints of its cells."""
        return set(map(fingerprint, self.cells))

    @cached_property
    def known(self) -> set[str]:
        """The fingerprints of every cell that it has ever had."""
        return self.present.union(*(change.added for change in self.history))

    @cached_property
    def edition(self) -> str:
        """A hash of all its text."""
        return digest(" ".join(map(fingerprint, self.cells)))

    @cached_property
    def file_names(self) -> set[str]:
        """Every name that its file has had."""
        return {self.path.name, *(f"{change.stem}.ipynb" for change in self.history)}

    @cached_property
    def title(self) -> str:
        return (heading(self.cells[0]) if self.cells else "") or self.path.stem

    @cached_property
    def exercises(self) -> dict[str, str]:
        """The title of each exercise by its id, in the order of the chapter."""
        prompts = [cell for cell in self.cells if ours(cell).get("role") == "prompt"]
        return {ours(cell)["exercise"]: exercise_title(cell) for cell in prompts}

    @cached_property
    def answer_names(self) -> dict[str, str]:
        """The variable that holds each exercise's answer."""
        checks = [cell for cell in self.cells if ours(cell).get("role") == "check"]
        return {call["id"]: call["name"] for c in checks for call in checks_in(c) if call["name"]}

    def copies_in(self, folder: Path) -> list[Path]:
        """Return the files in `folder` that have one of its names, and are not empty."""
        paths = (folder / name for name in sorted(self.file_names))
        return [path for path in paths if path.exists() and not is_vacant(path)]


def heading(cell: Node) -> str:
    """Return the heading that a cell of text starts with, if there is one."""
    match = re.match(r"#+ +(.*)", cell["source"]) if cell["cell_type"] == "markdown" else None
    return match[1].strip() if match else ""


def exercise_title(prompt: Node) -> str:
    """Return an exercise's title, from the cell with its question."""
    return re.sub(r"^\W*Exercise[^:]*: *", "", heading(prompt))


def shipped_chapters() -> list[Chapter]:
    """Return the shipped notebooks: the numbered chapters in order, then the others."""
    record, chapters = changes(fingerprints.RECORD), []
    for path in sorted(shipped_notebooks().glob("*.ipynb")):
        notebook = read(path)
        history = [change for change in record if key_of(change.stem) == key_of(path.stem)]
        last = change_to(path.stem, notebook["cells"], history)
        if last.added or last.removed:
            history.append(last)
        chapters.append(Chapter(path, notebook, history))
    return chapters
