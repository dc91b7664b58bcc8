"""Moving a finished site into its folder, without losing a file that someone else put there."""

import errno
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path, PurePosixPath

from clusterlab._display import listing

from ..files.ledger import Ledger, digest_of, read_record
from ..files.writing import replace_atomically

RECORD = ".clusterlab-site.json"


def _ledger(out: Path) -> Ledger:
    """Return what earlier builds wrote."""
    record = out / RECORD
    if os.path.lexists(out) and not out.is_dir():
        raise ValueError(f"{out} is not a folder. Choose another name for the site.")
    if not record.exists():
        if out.exists() and any(out.iterdir()):
            raise ValueError(
                f"{out} has files in it, and clusterlab site did not make it. "
                "Choose a new or an empty folder."
            )
        return Ledger(out, record, {})
    if (files := read_record(record)) is None:
        raise ValueError(
            f"{record} is damaged, or comes from a newer clusterlab. Choose a new folder."
        )
    return Ledger(out, record, files)


def _in_the_way(ledger: Ledger, name: str) -> bool:
    """Say whether writing or deleting `name` would touch something that we did not write."""
    file = ledger.folder / name
    for parent in (ledger.folder / folder for folder in PurePosixPath(name).parents[:-1]):
        if parent.is_symlink() or parent.is_file():
            return True
    return file.is_symlink() or not ledger.may_replace(file)


def _refuse_to_replace(ledger: Ledger, names: Iterable[str]) -> None:
    if taken := [name for name in sorted(names) if _in_the_way(ledger, name)]:
        raise ValueError(
            f"The site would replace what you have added or changed in {ledger.folder}: "
            f"{listing(taken)}. Move that out of the folder, and run the command again."
        )


def check_folder(out: Path) -> None:
    """Raise now, before the long build, if a site cannot be written to `out`."""
    ledger = _ledger(out)
    _refuse_to_replace(ledger, ledger.files)


def move_in(built: Path, out: Path) -> None:
    """Move the files of `built` into `out`, and delete those of the earlier site that are left."""
    ledger = _ledger(out)
    files = (file for file in sorted(built.rglob("*")) if file.is_file())
    new = {file.relative_to(built).as_posix(): digest_of(file) for file in files}
    _refuse_to_replace(ledger, {*ledger.files, *new})
    ledger.announce(new)
    for name in new:
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        try:
            (built / name).replace(out / name)
        except OSError as error:
            if error.errno != errno.EXDEV:  # the folder is another disk, as in a container
                raise
            replace_atomically(out / name, (built / name).read_bytes())
    for name in ledger.files.keys() - new.keys():
        (out / name).unlink(missing_ok=True)
        with suppress(OSError):  # at the first folder that is not empty
            for folder in PurePosixPath(name).parents[:-1]:
                (out / folder).rmdir()
    ledger.keep_only(new)
