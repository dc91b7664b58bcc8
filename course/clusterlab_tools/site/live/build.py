"""Building the live chapters."""

from pathlib import Path

from .application import write_application
from .fetching import cache_folder, fetch
from .pins import EVERY_PIN, PYODIDE_VERSION
from .runtime import write_runtime


def build_live(out: Path, *, pyodide: Path | None = None) -> None:
    """Write the live chapters into `out`, which must be new or empty.

    A chapter then opens at lab/index.html?path=03-lloyd.ipynb. Pyodide's files come from the
    folder `pyodide` if they are there, and otherwise from its release. A failure is a ValueError.
    """
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise ValueError(f"{out} is not an empty folder. Name a new one.")
    _say(f"Checking Pyodide {PYODIDE_VERSION} and its packages. Downloads go to {cache_folder()}")
    found = fetch(EVERY_PIN, pyodide)
    _say("Compiling the packages for the browser. This can take a minute")
    kernel = write_runtime(out, found)
    _say("Building JupyterLite")
    write_application(out, found, kernel)


def _say(stage: str) -> None:
    print(f"Live chapters: {stage}", flush=True)
