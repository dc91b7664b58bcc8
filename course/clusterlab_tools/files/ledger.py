"""Knowing which files in a folder we wrote, so that we never replace one that someone edited."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from .writing import replace_atomically

FORMAT = 1


def digest_of(file: Path) -> str:
    """Return the SHA-256 of a file."""
    with file.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def read_record(record: Path) -> dict[str, list[str]] | None:
    """Return each file of a record with its digests, or None if the record cannot be trusted."""
    with suppress(FileNotFoundError, ValueError, KeyError, TypeError, AttributeError):
        stored = json.loads(record.read_bytes())
        files = {name: list(map(str, digests)) for name, digests in stored["files"].items()}
        inside = all(not Path(name).anchor and ".." not in Path(name).parts for name in files)
        if stored["format"] == FORMAT and inside:
            return files
    return None


class Ledger:
    """The files that we wrote in `folder`, each with the digests that it may have.

    A digest goes into `record` before its file is written. So an interruption never makes our
    own file look like someone's edit.
    """

    def __init__(self, folder: Path, record: Path, files: Mapping[str, Iterable[str]]) -> None:
        self.folder, self._record = folder, record
        self.files = {name: list(digests) for name, digests in files.items()}
        self._ours = {digest for digests in self.files.values() for digest in digests}

    def may_replace(self, file: Path) -> bool:
        """Say whether `file` is missing, or holds just what we wrote under any name."""
        return not file.exists() or (file.is_file() and digest_of(file) in self._ours)

    def announce(self, digests: Mapping[str, str]) -> None:
        """Record files that are about to be written."""
        for name, digest in digests.items():
            self.files[name] = list(dict.fromkeys([*self.files.get(name, ()), digest]))
        self._ours.update(digests.values())
        self._save()

    def keep_only(self, digests: Mapping[str, str]) -> None:
        """Forget every other file, and every earlier version of these."""
        self.files, self._ours = {}, set()
        self.announce(digests)

    def write(self, files: Mapping[str, bytes]) -> dict[str, Path]:
        """Write each file, or put it beside one that is edited or locked. Return where each is."""
        self.announce({name: hashlib.sha256(data).hexdigest() for name, data in files.items()})
        return {name: self._place(self.folder / name, data) for name, data in files.items()}

    def withdraw(self, name: str) -> None:
        """Remove a file that no longer holds, unless it has been edited or is locked."""
        with suppress(PermissionError):
            if self.may_replace(self.folder / name):
                (self.folder / name).unlink(missing_ok=True)

    def _place(self, path: Path, content: bytes) -> Path:
        places = (path.with_stem(f"{path.stem}.new{i}") if i else path for i in count())
        return next(place for place in places if self._replaced(place, content))

    def _replaced(self, path: Path, content: bytes) -> bool:
        try:
            if allowed := self.may_replace(path):
                replace_atomically(path, content)
        except PermissionError:
            if not path.exists():
                raise
            return False  # Windows locks a file while Excel has it open
        return allowed

    def _save(self) -> None:
        text = json.dumps({"format": FORMAT, "files": self.files}, indent=0, sort_keys=True)
        replace_atomically(self._record, text.encode())
