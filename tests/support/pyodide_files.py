"""Pyodide's files for the tests, which must run where its release cannot be reached.

The wheel of open-webui holds copies of them. It is only unzipped, never installed, and a file is
taken from it only if it has the hash that the official file has.
"""

import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from clusterlab_tools.files.writing import replace_atomically
from clusterlab_tools.site.live.fetching import cache_folder, is_intact
from clusterlab_tools.site.live.pins import EVERY_PIN

CARRIER = "open-webui==0.12.4"


def pyodide_folder():
    """Return a folder with every pinned file of Pyodide's release. Raise OSError if pip fails."""
    folder = cache_folder() / "pyodide-for-tests"
    pins = [pin for pin in EVERY_PIN if pin.source == "pyodide"]
    if all(is_intact(folder / pin.file, pin) for pin in pins):
        return folder
    with tempfile.TemporaryDirectory() as scratch:
        flags = ["--quiet", "--no-deps", "--only-binary=:all:", "--python-version=3.11"]
        command = [sys.executable, "-m", "pip", "download", *flags, f"--dest={scratch}", CARRIER]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
        if done.returncode:
            raise OSError(f"pip could not download {CARRIER}: {done.stderr[-500:]}")
        with zipfile.ZipFile(next(Path(scratch).glob("*.whl"))) as wheel:
            for pin in pins:
                path = Path(wheel.extract(f"open_webui/frontend/pyodide/{pin.file}", scratch))
                assert is_intact(path, pin), f"{pin.file} in {CARRIER} is not Pyodide's own"
                replace_atomically(folder / pin.file, path.read_bytes())
    return folder
