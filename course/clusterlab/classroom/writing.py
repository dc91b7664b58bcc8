"""Writing files without losing anyone's work."""

import hashlib
import os
from contextlib import suppress
from itertools import count
from pathlib import Path

PROGRESS = ".progress"  # in an assignment: what was written, and the marks of an interrupted run


def create(path: Path, content: bytes, *, mode: int = 0o666) -> bool:
    """Write a file unless it exists, and leave no part of one. Return whether it was written."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if os.path.lexists(path):  # Windows reports a folder of that name as a lack of permission
        return False
    try:
        path.touch(mode, exist_ok=False)
    except FileExistsError:
        return False
    try:
        _fill(path, content)
    except BaseException:
        path.unlink()
        raise
    return True


def replace_atomically(
    path: Path, content: bytes, *, private: bool = False, mode: int = 0o666
) -> None:
    """Write a file such that an interruption leaves the old one or the new one, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    draft.touch(0o600 if private else mode)
    try:
        _fill(draft, content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _fill(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())  # or a power cut could leave an empty file under the new name


class Ledger:
    """Writes results again and again, but never over a file that someone has edited since."""

    def __init__(self, folder: Path) -> None:
        self._file = folder / PROGRESS / "written"
        self._ours = set(self._file.read_text("utf-8").split()) if self._file.exists() else set()

    def write(self, path: Path, content: bytes) -> Path:
        """Write to `path`, or else beside it. Return where."""
        if (digest := hashlib.sha256(content).hexdigest()) not in self._ours:
            self._ours.add(digest)
            self._file.parent.mkdir(parents=True, exist_ok=True)
            with self._file.open("a", encoding="utf-8") as file:
                print(digest, file=file)
        places = (path.with_stem(f"{path.stem}.new{i}") if i else path for i in count())
        return next(place for place in places if self._replaced(place, content))

    def _replaced(self, path: Path, content: bytes) -> bool:
        try:
            if allowed := self._may_replace(path):
                replace_atomically(path, content)
        except PermissionError:
            if not path.exists():
                raise
            return False  # Windows locks a file while Excel has it open
        return allowed

    def withdraw(self, path: Path) -> None:
        """Remove an earlier result that no longer holds, unless it has been edited or is locked."""
        with suppress(PermissionError):
            if self._may_replace(path):
                path.unlink(missing_ok=True)

    def _may_replace(self, path: Path) -> bool:
        return not path.exists() or hashlib.sha256(path.read_bytes()).hexdigest() in self._ours
