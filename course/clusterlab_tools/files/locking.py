"""Letting only one command at a time work in a folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout


@contextmanager
def locked(lock: Path, *, refusal: str = "") -> Iterator[None]:
    """Hold the file `lock`. If another command holds it, wait; or with a `refusal`, raise that.

    The system frees the lock when a process ends, so a command that is killed blocks nothing.
    """
    held = FileLock(lock)
    try:
        held.acquire(blocking=False)
    except Timeout:
        if refusal:
            raise ValueError(refusal) from None
        print(f"Another command is working in {lock.parent}. Waiting for it to end.", flush=True)
        held.acquire()
    try:
        yield
    finally:
        held.release()
