"""Getting the pinned files. None is used unless it has its pinned hash."""

import hashlib
import http.client
import os
import subprocess
import sys
import tempfile
import urllib.request
from collections.abc import Sequence
from pathlib import Path

from ...files.writing import replace_atomically
from .pins import INFO, PYODIDE_VERSION, WHEEL_PLATFORM, Pin, name_and_version

RELEASE = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE_VERSION}/full/"
PATIENCE = 60  # seconds without a byte from the server


def cache_folder() -> Path:
    """Return where downloads are kept from one build to the next."""
    if chosen := os.environ.get("CLUSTERLAB_CACHE"):
        return Path(chosen).expanduser().resolve()
    usual = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME")
    return Path(usual or Path.home() / ".cache").resolve() / "clusterlab"


def is_intact(path: Path, pin: Pin) -> bool:
    """Say whether `path` is the pinned file."""
    return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == pin.sha256


def fetch(pins: Sequence[Pin], folder: Path | None) -> dict[str, Path]:
    """Return where each file is, by its name: in `folder` if it is there, or else in the cache."""
    if folder is not None and not any((folder / pin.file).is_file() for pin in pins):
        raise ValueError(
            f"{folder} holds no file of Pyodide {PYODIDE_VERSION}. "
            "Name the folder that has pyodide.mjs in it."
        )
    cache, found, for_pip = cache_folder(), {}, []
    for pin in pins:
        found[pin.file] = cache / pin.file
        if folder is not None and (given := folder / pin.file).is_file():
            if is_intact(given, pin):
                found[pin.file] = given
                continue
            # A release has its own builds of some wheels that we take from pip, under their names.
            if pin.source == "pyodide":
                raise ValueError(
                    f"{given} is not the file of Pyodide {PYODIDE_VERSION}: its SHA-256 differs. "
                    "Use a folder that has exactly that version."
                )
        if is_intact(cache / pin.file, pin):
            continue
        if pin.source == "pip":
            for_pip.append(pin)
        else:
            _keep(_download(pin), pin, RELEASE + pin.file, cache)
    if for_pip:
        _download_with_pip(for_pip, cache)
    return found


def _keep(content: bytes, pin: Pin, origin: str, cache: Path) -> None:
    if (sha256 := hashlib.sha256(content).hexdigest()) != pin.sha256:
        raise ValueError(
            f"{origin} has the SHA-256 {sha256}, but it should have {pin.sha256}. "
            "The file was not used. Try again, in case it was damaged on the way."
        )
    replace_atomically(cache / pin.file, content)


def _download(pin: Pin) -> bytes:
    print(f"  Downloading {pin.file}", flush=True)
    try:
        with urllib.request.urlopen(RELEASE + pin.file, timeout=PATIENCE) as response:
            return response.read()
    except (OSError, http.client.HTTPException) as error:
        raise ValueError(
            f"Could not download {RELEASE}{pin.file} ({error}). Check the network. Or get "
            f"Pyodide {PYODIDE_VERSION} in another way, and name its folder with --pyodide."
        ) from None


def _download_with_pip(pins: Sequence[Pin], cache: Path) -> None:
    print(f"  Downloading {len(pins)} wheels with pip", flush=True)
    lines = [f"{'=='.join(name_and_version(p.file))} --hash=sha256:{p.sha256}\n" for p in pins]
    with tempfile.TemporaryDirectory() as scratch:
        wanted = Path(scratch, "wanted.txt")
        wanted.write_text("".join(lines), "utf-8")
        command = [
            *(sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check"),
            *("--no-deps", "--only-binary=:all:", "--require-hashes", "--implementation=cp"),
            *(f"--platform={WHEEL_PLATFORM}", f"--python-version={INFO['python']}"),
            *(f"--dest={scratch}", f"--requirement={wanted}"),
        ]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
        if done.returncode:
            raise ValueError(f"pip could not download the wheels. It said:\n{done.stderr[-1500:]}")
        for pin in pins:
            _keep(Path(scratch, pin.file).read_bytes(), pin, pin.file, cache)
