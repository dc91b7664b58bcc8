"""The record of every cell that a chapter has ever had: see docs/contributors/formats.md."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from ..places import NOTEBOOKS
from .cells import Node
from .reading import Unreadable, read

RECORD = Path(__file__).with_name("fingerprints.txt")
IN_CHECKOUT = Path("course", "clusterlab_tools", "notebooks", RECORD.name)


@dataclass(frozen=True)
class Change:
    """The cells that one build added to a chapter, and those that it removed."""

    stem: str
    added: frozenset[str]
    removed: frozenset[str]


def digest(text: str) -> str:
    """Return a short hash: for a course cell's text, the id that the build gives the cell."""
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()[:8]


def fingerprint(cell: Node) -> str:
    """Return the hash of a cell's text, without the white space that front ends may change."""
    return digest(cell["source"].replace("\r\n", "\n").strip())


def key_of(stem: str) -> str:
    """Return what names a chapter for good: its number if it has one, since a title may change."""
    return stem[:2] if stem[:2].isdigit() else stem


def changes(record: Path) -> list[Change]:
    """Return the record's changes, oldest first."""
    found = []
    for line in record.read_text("utf-8").splitlines():
        if line.strip() and not line.startswith("#"):
            stem, *words = line.split()
            added, removed = (frozenset(w[1:] for w in words if w[0] == sign) for sign in "+-")
            found.append(Change(stem, added, removed))
    return found


def change_to(stem: str, cells: list[Node], history: list[Change]) -> Change:
    """Return how `cells` differ from the chapter's last state in `history`."""
    before: frozenset[str] = frozenset()
    for change in history:
        if key_of(change.stem) == key_of(stem):
            before = (before - change.removed) | change.added
    now = frozenset(map(fingerprint, cells))
    return Change(stem, now - before, before - now)


def remember(root: Path) -> None:
    """Add the built chapters of a checkout to its record, if it has one."""
    record = root / IN_CHECKOUT
    if not record.exists():
        return
    history = changes(record)
    for path in sorted((root / NOTEBOOKS).glob("*.ipynb")):
        try:
            change = change_to(path.stem, read(path)["cells"], history)
        except Unreadable:  # as in the middle of a merge: the build is about to replace it
            continue
        words = sorted([*(f"+{f}" for f in change.added), *(f"-{f}" for f in change.removed)])
        if words:
            with record.open("a", encoding="utf-8", newline="\n") as file:
                print(path.stem, *words, file=file)
