"""The files that a notebook needs beside it: those that were handed in with it."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from pathlib import PurePosixPath

from ..platforms import canvas
from .entries import Entry
from .submissions import Submission
from .unpacking import MOST_BYTES


class Companions:
    """Knows which files came together."""

    def __init__(self, files: Sequence[Submission], rows: Sequence[Entry]) -> None:
        self._owners: dict[Submission, set[str]] = defaultdict(set)
        for row in rows:
            for work in row.works:
                self._owners[work.file].add(row.student.name)
        self._boxes: dict[str, list[Submission]] = defaultdict(list)
        self._under: dict[PurePosixPath, list[Submission]] = defaultdict(list)
        for file in files:
            if file.parcel:
                self._boxes[file.parcel.box].append(file)
            else:
                for folder in PurePosixPath(file.path).parents:
                    self._under[folder].append(file)

    def of(self, notebook: Submission) -> tuple[dict[str, bytes], str]:
        """Return the files by their paths, and the notebook's own folder among them."""
        named = self._in_box(notebook) if notebook.parcel else self._in_folder(notebook)
        own = next(path for path, file in named.items() if file is notebook)
        found, room = {}, MOST_BYTES
        for path, file in sorted(named.items(), key=lambda item: item[1].size):
            if file is not notebook and (room := room - file.size) >= 0:
                with suppress(OSError):
                    found[path] = file.read()
        return found, own.rpartition("/")[0]

    def _in_box(self, notebook: Submission) -> dict[str, Submission]:
        assert notebook.parcel is not None
        named = {}
        box = [(file.parcel, file) for file in self._boxes[notebook.parcel.box] if file.parcel]
        for parcel, file in sorted(box, key=lambda item: (item[1] is notebook, item[0].attempt)):
            named[parcel.inner] = file
            if parcel.platform == canvas.NAME:
                named[canvas.first_name_of(parcel.inner)] = file
        return named

    def _in_folder(self, notebook: Submission) -> dict[str, Submission]:
        """Take the largest folder that holds nobody else's work. In a shared one, take less."""
        owners, top = self._owners[notebook], None
        for folder in PurePosixPath(notebook.path).parents:
            if any(self._owners[file] - owners for file in self._under[folder]):
                break
            top = folder
        if top is None:
            top = PurePosixPath(notebook.path).parent
            free = [file for file in self._under[top] if not self._owners[file] - owners]
            files = _mentioned(notebook, free)
        else:
            files = self._under[top]
        return {PurePosixPath(file.path).relative_to(top).as_posix(): file for file in files}


def _mentioned(notebook: Submission, others: Sequence[Submission]) -> list[Submission]:
    """Return the notebook, the files whose names are in its code, and those in their code."""
    found = [notebook]
    for file in found:
        code = "\n".join(file.code)
        found += [o for o in others if o not in found and PurePosixPath(o.path).stem in code]
    return found
