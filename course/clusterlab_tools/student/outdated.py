"""Deciding whether a copy was made from the chapter that is shipped now."""

from pathlib import Path

from ..notebooks.cells import Node
from ..notebooks.fingerprints import fingerprint
from ..notebooks.reading import Unreadable, ours, read
from .cell_matching import SIMILAR, before_leftovers, likeness
from .cell_origins import Piece, first_fingerprint, pieces_of
from .shipped_chapters import Chapter, shipped_chapters

_FEW = 2  # so many new cells may be missing just because the student deleted them


def survey(folder: Path) -> tuple[list[Path], dict[Path, str]]:
    """Return the copies that an update would change, and those that it cannot read, with why."""
    outdated, unreadable = [], {}
    for chapter in shipped_chapters():
        for path in chapter.copies_in(folder):
            try:
                if is_outdated(read(path), chapter):
                    outdated.append(path)
            except Unreadable as error:
                unreadable[path] = str(error)
    return outdated, unreadable


def is_outdated(notebook: Node, chapter: Chapter) -> bool:
    """Return whether the chapter has changed since this copy of it was made or updated."""
    if edition := ours(notebook).get("edition"):
        return edition != chapter.edition
    pieces = pieces_of(notebook["cells"], chapter.known, chapter.answer_names)
    if not ours(notebook) and all(piece.origin == "added" for piece in pieces):
        raise Unreadable("It has a chapter's name, but none of that chapter's cells.")
    pieces = before_leftovers(pieces)
    had = {fingerprint(piece.cell) for piece in pieces if piece.origin == "course"}
    had |= {first_fingerprint(piece.cell) for piece in pieces if piece.origin == "edited"}
    return bool((had - {""}) - chapter.present) or _lacks_last_change(pieces, had, chapter)


def _lacks_last_change(pieces: list[Piece], had: set[str], chapter: Chapter) -> bool:
    """A change that only adds cells leaves no old cell in a copy to tell by."""
    if len(chapter.history) < 2:
        return False
    last = chapter.history[-1]
    if not last.added or last.added & had or (last.removed and len(last.added) <= _FEW):
        return False
    new = [cell for cell in chapter.cells if fingerprint(cell) in last.added]
    unknown = [p.cell for p in pieces if p.is_work and first_fingerprint(p.cell) not in had - {""}]
    return not any(
        theirs["id"] == cell["id"] or likeness(theirs["source"], cell["source"]) >= SIMILAR
        for theirs in unknown
        for cell in new
    )
