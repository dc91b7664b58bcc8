"""Moving a finished site into its folder, without losing a file that someone else put there."""

import errno
import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

from ..._display import listing
from ..writing import replace_atomically

RECORD = ".clusterlab-site.json"
FORMAT = 1


def _digest(file: Path) -> str:
    with file.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def _written(out: Path) -> dict[str, list[str]]:
    """Return the files that earlier builds wrote, each with the digests that it may have."""
    if not os.path.lexists(out):
        return {}
    if not out.is_dir():
        raise ValueError(f"{out} is not a folder. Choose another name for the site.")
    if not (out / RECORD).exists():
        if any(out.iterdir()):
            raise ValueError(
                f"{out} has files in it, and clusterlab site did not make it. "
                "Choose a new or an empty folder."
            )
        return {}
    with suppress(ValueError, KeyError, TypeError, AttributeError):
        record = json.loads((out / RECORD).read_bytes())
        files = {name: list(digests) for name, digests in record["files"].items()}
        inside = all(not Path(name).anchor and ".." not in Path(name).parts for name in files)
        if record["format"] == FORMAT and inside:
            return files
    raise ValueError(
        f"{out / RECORD} is damaged, or comes from a newer clusterlab. Choose a new folder."
    )


def _in_the_way(out: Path, name: str, ours: Iterable[str]) -> bool:
    """Say whether writing or deleting `name` would touch something that we did not write."""
    file = out / name
    for parent in (out / folder for folder in PurePosixPath(name).parents[:-1]):
        if parent.is_symlink() or parent.is_file():
            return True
    return file.is_symlink() or file.is_dir() or (file.exists() and _digest(file) not in ours)


def _refuse_to_replace(out: Path, names: Iterable[str], written: Mapping[str, list[str]]) -> None:
    if taken := [name for name in sorted(names) if _in_the_way(out, name, written.get(name, ()))]:
        raise ValueError(
            f"The site would replace what you have added or changed in {out}: {listing(taken)}. "
            "Move that out of the folder, and run the command again."
        )


def check_folder(out: Path) -> None:
    """Raise now, before the long build, if a site cannot be written to `out`."""
    written = _written(out)
    _refuse_to_replace(out, written, written)


def _remember(out: Path, files: Mapping[str, list[str]]) -> None:
    text = json.dumps({"format": FORMAT, "files": files}, indent=0, sort_keys=True)
    replace_atomically(out / RECORD, text.encode())


def move_in(built: Path, out: Path) -> None:
    """Move the files of `built` into `out`, and delete those of the earlier site that are left."""
    old = _written(out)
    files = (file for file in sorted(built.rglob("*")) if file.is_file())
    new = {file.relative_to(built).as_posix(): [_digest(file)] for file in files}
    _refuse_to_replace(out, old | new, old)
    # If we are interrupted, a file may be of either site, and the next build must know both.
    _remember(out, {name: old.get(name, []) + new.get(name, []) for name in old | new})
    for name in new:
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        try:
            (built / name).replace(out / name)
        except OSError as error:
            if error.errno != errno.EXDEV:  # the folder is another disk, as in a container
                raise
            replace_atomically(out / name, (built / name).read_bytes())
    for name in old.keys() - new.keys():
        (out / name).unlink(missing_ok=True)
        with suppress(OSError):  # at the first folder that is not empty
            for folder in PurePosixPath(name).parents[:-1]:
                (out / folder).rmdir()
    _remember(out, new)
