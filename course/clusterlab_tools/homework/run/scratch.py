"""The throwaway folder in which a notebook runs, among the files that were handed in with it."""

import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath


@dataclass(frozen=True)
class Scratch:
    """A kernel starts at `home`, where no student's file can disturb it, and moves to `work`."""

    home: Path
    work: Path


@contextmanager
def scratch_folder(files: Mapping[str, bytes], folder: str) -> Iterator[Scratch]:
    """Copy `files`, except those that cannot be written inside it. `folder` is the notebook's."""
    with tempfile.TemporaryDirectory(prefix="clusterlab-", ignore_cleanup_errors=True) as name:
        home, root = Path(name).resolve() / "home", Path(name).resolve() / "work"
        home.mkdir()
        root.mkdir()
        work = root
        with suppress(OSError, ValueError):
            (own := _inside(root, folder)).mkdir(parents=True, exist_ok=True)
            work = own
        for path, content in files.items():
            with suppress(OSError, ValueError):
                file = _inside(root, path)
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(content)
        yield Scratch(home, work)


def _inside(root: Path, path: str) -> Path:
    # The first test needs no disk: on Windows, resolving \\host\share would ask the network.
    place = root.joinpath(*PurePosixPath(path).parts)
    if not (place.is_relative_to(root) and place.resolve().is_relative_to(root)):
        raise ValueError(path)
    return place.resolve()
