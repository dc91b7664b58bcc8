"""Writing files without losing anyone's work."""

import os
from pathlib import Path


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
