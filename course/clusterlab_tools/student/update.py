"""`clusterlab update`: the new text of each chapter, with the student's work in it."""

import os
import stat
from itertools import count
from pathlib import Path

from clusterlab._display import listing, plural

from ..files.writing import DiskFull, create, replace_atomically
from ..notebooks.cells import stored
from ..notebooks.fingerprints import fingerprint
from ..notebooks.reading import Unreadable, content_of, notebooks_in, ours, parse, read
from .cell_matching import LEFTOVERS
from .merging import Merged, merge
from .outdated import is_outdated
from .shipped_chapters import Chapter, shipped_chapters
from .terminal import command, say


def update(folder: Path) -> bool:
    """Update the chapters in `folder`, and report. Return whether none had to be left out."""
    chapters = shipped_chapters()
    if not any((folder / name).exists() for chapter in chapters for name in chapter.file_names):
        raise ValueError(
            f"There are no chapters in {folder.resolve()}.\n"
            f"To copy the chapters there, run: {command('lab', folder)}"
        )
    updated = failed = added = 0
    for chapter in chapters:
        copies = chapter.copies_in(folder)
        if not copies and create(folder / chapter.path.name, chapter.path.read_bytes()):
            say(f"Added {chapter.path.name}, which you did not have.")
            added += 1
        for path in copies:
            try:
                updated += _update(path, chapter)
            except Unreadable as error:
                say(f"Could not update {path.name}. {error} The file has not changed.")
                failed += 1
    _name_renamed(folder, chapters)
    if updated:
        say()
        say(f"Updated {plural(updated, 'notebook')}.")
        say("Is a notebook still open in JupyterLab?")
        say("  If you had saved all your work, choose File > Reload Notebook from Disk.")
        say(f"  If not, save it, choose Overwrite, and run again: {command('update', folder)}")
    elif not failed:
        unchanged = "" if added else " Nothing was changed."
        say(f"Your chapters are up to date.{unchanged}")
    return not failed


def _update(path: Path, chapter: Chapter) -> bool:
    content = content_of(path)
    old = parse(content)
    if not is_outdated(old, chapter):
        return False
    merged = merge(old, chapter)
    try:
        backup = _exchange(path, content, stored(merged.notebook))
    except DiskFull:
        raise Unreadable("The disk is full. Free some space, then update again.") from None
    except OSError as error:
        raise Unreadable(
            f"It could not be written ({error.strerror}). Close any program that is using it, "
            "and check that you may write in this folder."
        ) from None
    _report(path, backup, merged)
    return True


def _exchange(path: Path, old: bytes, new: bytes) -> Path:
    """Keep `old` under another name, then put `new` at `path`. Return that other name."""
    mode = stat.S_IMODE(path.stat().st_mode)
    if not (mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise Unreadable("It is read-only. Allow changes to it, then update again.")
    endings = (f"-{n}" if n > 1 else "" for n in count(1))
    names = (f"{path.stem}.before-update{ending}.ipynb" for ending in endings)
    backup = next(path.with_name(n) for n in names if create(path.with_name(n), old, mode=mode))
    try:
        if path.read_bytes() != old:
            raise Unreadable("Another program saved it just now. Close it, then update again.")
        replace_atomically(path.resolve(), new, mode=mode)
    except (OSError, Unreadable):
        backup.unlink()  # the student's file is still in its place
        raise
    return backup


def _report(path: Path, backup: Path, merged: Merged) -> None:
    counts = [
        (merged.answers, plural(merged.answers, "answer")),
        (merged.added, f"{plural(merged.added, 'cell')} that you added"),
        (merged.edited, f"{plural(merged.edited, 'cell')} that you changed"),
    ]
    say(f"Updated {path.name}. The old file is now {backup.name}.")
    if kept := [words for number, words in counts if number]:
        say(f"  Your work is in the new file: {listing(kept)}.")
    if merged.unplaced:
        say("  The new text has no matching place for:")
        for description in merged.unplaced:
            say(f"    - {description}")
        say(f'  This work is at the end, under the heading "{LEFTOVERS.lstrip("# ")}".')


def _name_renamed(folder: Path, chapters: list[Chapter]) -> None:
    """A copy under another name may be one that the student means to keep as it is."""
    for path in notebooks_in(folder):
        if any(path.name in chapter.file_names for chapter in chapters):
            continue
        try:
            notebook = read(path)
            cells = notebook["cells"]
            shares = [sum(fingerprint(cell) in c.known for cell in cells) for c in chapters]
            chapter = chapters[shares.index(max(shares))]
            is_copy = max(shares) > len(cells) / 3 and "assignment" not in ours(notebook)
            if is_copy and is_outdated(notebook, chapter):
                name = chapter.path.name
                say(f"{path.name} is an old copy of {name}. It was not updated.")
                say(f"  To update it, first give {name} another name.")
                say(f"  Then rename {path.name} to {name}, and update again.")
        except Unreadable:
            continue
