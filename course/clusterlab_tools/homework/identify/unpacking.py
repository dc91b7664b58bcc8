"""Finding the files in a folder or a zip, and in the zips inside it."""

import hashlib
import io
import re
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import ExitStack, suppress
from datetime import datetime
from functools import partial
from pathlib import Path, PurePosixPath

from .submissions import Submission, read_notebook, read_script

MOST_BYTES, MOST_FILES = 100_000_000, 50_000
_LITTER = re.compile(r"\..*|__MACOSX|__pycache__|site-packages|Thumbs\.db|desktop\.ini")
_BAD_ZIP = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError)


def collect(place: Path, leave_out: Collection[Path], opened: ExitStack) -> list[Submission]:
    """Return every file in `place`, less what is to `leave_out`. Nothing is changed.

    The files of a zip can be read until `opened` is closed.
    """
    if not place.exists():
        raise FileNotFoundError(f"There is no {place}. Name the folder or zip of submissions.")
    if place.is_file() and place.suffix.lower() not in (".ipynb", ".py"):
        if not zipfile.is_zipfile(place):
            raise ValueError(f"{place} is no folder, notebook or zip. Was its download cut short?")
        found = list(_unzipped(opened.enter_context(zipfile.ZipFile(place)), "", depth=0))
    else:
        paths = [place] if place.is_file() else sorted(place.rglob("*"))
        names = {p: p.name if p == place else p.relative_to(place).as_posix() for p in paths}
        names = {path: name for path, name in names.items() if not _is_litter(name)}
        _check_count(len(names))
        found, top = [], place.resolve()
        for path, name in names.items():
            real = path.resolve()
            shunned = any(real.is_relative_to(other) for other in leave_out)
            # A link in a student's repository could point at any file of the instructor's.
            stray_link = (
                path.is_symlink() and not real.is_relative_to(top) and path.suffix != ".ipynb"
            )
            if path.is_file() and not (shunned or stray_link):
                about = path.stat()
                found += _opened(
                    Submission(name, about.st_mtime, about.st_size, path.read_bytes), 0
                )
    if all(file.kind == "other" for file in found):
        raise ValueError(f"There is no notebook in {place}.")
    return found


def _is_litter(name: str) -> bool:
    return any(_LITTER.fullmatch(part) for part in PurePosixPath(name).parts if part != "..")


def _check_count(files: int) -> None:
    if files > MOST_FILES:
        raise ValueError(f"There are {files:,} files, and the limit is {MOST_FILES:,}.")


def _unzipped(archive: zipfile.ZipFile, prefix: str, depth: int) -> Iterator[Submission]:
    entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    _check_count(len(entries))
    if depth > 1 and sum(entry.file_size for entry in entries) > 2 * MOST_BYTES:
        raise ValueError("too large once unpacked")
    for entry in entries:
        name, time = entry.filename.replace("\\", "/"), 0.0
        if not entry.flag_bits & 0x800:  # macOS writes UTF-8 without saying so
            with suppress(UnicodeError):
                name = name.encode("cp437").decode()
        with suppress(ValueError, OverflowError):
            time = datetime(*entry.date_time).timestamp()
        if not _is_litter(name):
            read = partial(_extracted, archive, entry)
            yield from _opened(Submission(prefix + name, time, entry.file_size, read), depth)


def _extracted(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    try:
        with archive.open(entry) as stream:
            return stream.read(MOST_BYTES)
    except _BAD_ZIP as error:
        raise OSError(error) from None


def _opened(file: Submission, depth: int) -> list[Submission]:
    file.path = file.path.encode(errors="replace").decode()
    path = PurePosixPath(file.path.lower())
    named_so = ".ipynb" in path.name and path.suffix not in (".zip", ".pdf", ".html", ".py")
    is_zip = path.suffix == ".zip" and depth < 2
    if not (named_so or is_zip or path.suffix in ("", ".json", ".txt", ".py")):
        return [file]
    try:
        if file.size > MOST_BYTES:
            raise ValueError(f"it is larger than {MOST_BYTES // 10**6} MB")
        content = file.read()
        if is_zip:  # it is in memory, so there is nothing to close
            inner = zipfile.ZipFile(io.BytesIO(content))
            return list(_unzipped(inner, f"{file.path}/", depth + 1))
    except _BAD_ZIP as error:
        file.kind = "notebook" if named_so or is_zip else "other"
        file.trouble = f"cannot be opened ({error})"
        return [file]
    file.digest = hashlib.sha256(content).hexdigest()[:32]
    (read_script if path.suffix == ".py" else read_notebook)(file, content)
    if file.trouble and not (named_so or path.suffix == ".py"):
        file.kind, file.cells, file.trouble = "other", [], ""
    return [file]
