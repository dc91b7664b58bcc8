"""Finding the notebooks in a folder or a zip, however a learning platform has packed them."""

import io
import json
import re
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

from ...data.reader.decoding import decode

MOST_BYTES, MOST_CODE, MOST_FILES = 100_000_000, 1_000_000, 50_000
_LITTER = re.compile(r"\..*|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini")
_BAD_ZIP = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError)


@dataclass
class Submission:
    """One file. Unless there is `trouble`, `cells` holds the code of a notebook."""

    path: str
    time: float
    cells: list[str] = field(default_factory=list)
    stamp: dict[str, Any] = field(default_factory=dict)
    trouble: str = ""
    is_notebook: bool = True


def collect(place: Path, leave_out: Collection[Path] = ()) -> list[Submission]:
    """Return every file in `place`, less the folders to `leave_out`. Nothing is changed."""
    if not place.exists():
        raise FileNotFoundError(f"There is no {place}. Name the folder or zip of submissions.")
    if place.is_file() and place.suffix.lower() != ".ipynb":
        if not zipfile.is_zipfile(place):
            raise ValueError(f"{place} is no folder, notebook or zip. Was its download cut short?")
        found = list(_unzipped(place, "", depth=0))
    else:
        files = [place] if place.is_file() else sorted(place.rglob("*"))
        _check_count(len(files))
        found = []
        for file in files:
            name = file.name if file == place else file.relative_to(place).as_posix()
            shunned = any(folder in file.resolve().parents for folder in leave_out)
            if file.is_file() and not shunned:
                about = file.stat()
                found += _opened(name, about.st_mtime, about.st_size, file.read_bytes, depth=0)
    if not any(submission.is_notebook for submission in found):
        raise ValueError(f"There is no notebook in {place}.")
    return found


def _check_count(files: int) -> None:
    if files > MOST_FILES:
        raise ValueError(f"There are {files:,} files, and the limit is {MOST_FILES:,}.")


def _unzipped(file: Path | io.BytesIO, prefix: str, depth: int) -> Iterator[Submission]:
    with zipfile.ZipFile(file) as archive:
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
            read = partial(_extracted, archive, entry)
            yield from _opened(prefix + name, time, entry.file_size, read, depth)


def _extracted(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    with archive.open(entry) as stream:
        return stream.read(MOST_BYTES)


def _opened(
    name: str, time: float, size: int, read: Callable[[], bytes], depth: int
) -> list[Submission]:
    name = name.encode(errors="replace").decode()
    path = PurePosixPath(name.lower())
    if any(_LITTER.fullmatch(part) for part in PurePosixPath(name).parts if part != ".."):
        return []
    named_so = ".ipynb" in path.name and path.suffix not in (".zip", ".pdf", ".html")
    is_zip = path.suffix == ".zip" and depth < 2
    other = Submission(name, time, trouble="is not a notebook", is_notebook=False)
    if not (named_so or is_zip or path.suffix in ("", ".json", ".txt")):
        return [other]
    if size > MOST_BYTES:
        trouble = f"is larger than {MOST_BYTES // 10**6} MB"
        return [Submission(name, time, trouble=trouble, is_notebook=named_so or is_zip)]
    try:
        content = read()
        if is_zip:
            return list(_unzipped(io.BytesIO(content), f"{name[:-4]}/", depth + 1))
    except _BAD_ZIP as error:
        return [Submission(name, time, trouble=f"cannot be opened ({error})")]
    submission = _parsed(name, time, content)
    return [other if submission.trouble and not named_so else submission]


def _parsed(name: str, time: float, content: bytes) -> Submission:
    """Take the code and the stamp. Stored outputs are never read."""
    try:
        notebook = json.loads(decode(content, None)[0])
        sources = [cell["source"] for cell in notebook["cells"] if cell["cell_type"] == "code"]
        cells = ["".join(source) for source in sources]
    except (ValueError, KeyError, TypeError, RecursionError):
        # What is left of a file that was cut short may still say whose it is.
        heading = re.search(rb'"student = ([^\n]{2,300})"', content)
        with suppress(ValueError):
            if heading:
                line = json.loads(b'"student = ' + heading[1] + b'"')
                return Submission(name, time, [line], trouble="is corrupt")
        return Submission(name, time, trouble="is corrupt")
    stamp = {}
    with suppress(KeyError, TypeError, ValueError):
        stamp = {
            key: str(notebook["metadata"]["clusterlab"]["assignment"][key])
            for key in ("id", "student")
        }
    if sum(map(len, cells)) > MOST_CODE:
        return Submission(name, time, stamp=stamp, trouble="has over a million characters of code")
    return Submission(name, time, cells, stamp)
