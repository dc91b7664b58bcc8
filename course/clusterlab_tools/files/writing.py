"""Writing files without losing anyone's work."""

import errno
import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_DRAFT = re.compile(r"\..+\.\d+\.draft")


class DiskFull(OSError):
    """There is no room for a file. The message names it."""


def is_vacant(path: Path) -> bool:
    """Say whether there is nothing at `path`, or only an empty file.

    Earlier releases left an empty file when they were killed, and it holds nobody's work.
    """
    try:
        found = path.lstat()
    except (FileNotFoundError, NotADirectoryError):
        return True
    return stat.S_ISREG(found.st_mode) and found.st_size == 0


def create(path: Path, content: bytes, *, mode: int = 0o666) -> bool:
    """Write a whole file if its place is vacant. Return whether it was written."""
    if not is_vacant(path):
        return False
    with _drafted(path, content, mode) as draft:
        try:
            os.link(draft, path)  # unlike a rename, this cannot replace a file that has just come
        except OSError:  # the name is taken, or there are no hard links, as on a USB stick
            if not is_vacant(path):
                return False
            draft.replace(path)
    return True


def replace_atomically(
    path: Path, content: bytes, *, private: bool = False, mode: int = 0o666
) -> None:
    """Write a file such that an interruption leaves the old one or the new one, never a part."""
    with _drafted(path, content, 0o600 if private else mode) as draft:
        draft.replace(path)


def remove_drafts(folder: Path) -> None:
    """Remove what a killed command left. No other command may be writing in `folder`."""
    for file in folder.glob(".*.draft"):
        if _DRAFT.fullmatch(file.name):
            file.unlink(missing_ok=True)


@contextmanager
def _drafted(path: Path, content: bytes, mode: int) -> Iterator[Path]:
    draft = path.with_name(f".{path.name}.{os.getpid()}.draft")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.unlink(missing_ok=True)  # one left by a kill may be a link to the file itself
        try:
            _fill(draft, content, mode)
            yield draft
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        raise DiskFull(
            f"The disk is full, so {path} could not be written. Free some space, then run this "
            "command again."
        ) from None


def _fill(path: Path, content: bytes, mode: int) -> None:
    path.touch(mode)
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())  # or a power cut could leave an empty file under the new name
