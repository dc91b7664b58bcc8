"""The site's own Pyodide: the interpreter, the wheels, and a lock file that lists only those."""

import hashlib
import json
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...files.zipping import zipped
from . import archives
from .archives import Files, unzipped, without_extras
from .bytecode import add_bytecode
from .pins import EXTENSIONS, INFO, PACKAGES, PYODIDE_VERSION, RUNTIME, name_and_version

FOLDER = f"pyodide/{PYODIDE_VERSION}"
LIBRARY, LOCK = "python_stdlib.zip", "pyodide-lock.json"
COURSE_NEEDS = ("anywidget", "numpy")  # the rest is downloaded when it is first imported
KERNEL_NEEDS = {
    "piplite": ("micropip",),
    "pyodide-kernel": ("comm", "ipython"),
    "ipykernel": ("pyodide-kernel",),
}
# JupyterLite would install the first seven one after another. Every chapter needs NumPy.
AT_THE_START = ("micropip", *KERNEL_NEEDS, "comm", "ipython", "jedi", "clusterlab-kernel", "numpy")
_STARTUP = "clusterlab_kernel_startup.py"


@dataclass(frozen=True)
class Wheel:
    """A package of the site."""

    file: str
    files: Files
    imports: Sequence[str] = ()
    depends: Sequence[str] = ()


def write_runtime(site: Path, found: Mapping[str, Path]) -> dict[str, Any]:
    """Write Pyodide into `site`, and return the settings with which JupyterLite starts it."""
    folder = site / FOLDER
    folder.mkdir(parents=True)
    for pin in RUNTIME:
        shutil.copyfile(found[pin.file], folder / pin.file)
    (folder / LOCK).write_text(json.dumps({"info": INFO, "packages": {}}), "utf-8")
    wheels, library = _wheels(found), unzipped(found[LIBRARY].read_bytes())
    add_bytecode(folder, library, [wheel.files for wheel in wheels])
    (folder / LIBRARY).unlink()
    (folder / LOCK).unlink()

    entries = [_publish_wheel(folder, wheel) for wheel in wheels]
    lock = json.dumps({"info": INFO, "packages": {entry["name"]: entry for entry in entries}})
    lock_name = _publish(folder, "{}-" + LOCK, lock.encode())
    library_name = _publish(folder, "{}-" + LIBRARY, zipped(library))
    python = ".".join(INFO["python"].split(".")[:2])
    return {
        "pyodideUrl": f"./{FOLDER}/pyodide.mjs",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {
            "lockFileURL": f"{FOLDER}/{lock_name}",
            "stdLibURL": f"{FOLDER}/{library_name}",
            "packages": AT_THE_START,
            "env": {"PYTHONSTARTUP": f"/lib/python{python}/site-packages/{_STARTUP}"},
        },
    }


def _wheels(found: Mapping[str, Path]) -> list[Wheel]:
    def opened(content: bytes) -> Files:
        return without_extras(unzipped(content))

    wheels = [
        Wheel(pin.file, opened(found[pin.file].read_bytes()), pin.imports, pin.depends)
        for pin in PACKAGES.values()
    ]
    extension = unzipped(found[EXTENSIONS["jupyterlite-pyodide-kernel"].file].read_bytes())
    for path, content in extension.items():
        file = path.rpartition("/")[2]
        if file.endswith(".whl") and (needs := KERNEL_NEEDS.get(name_and_version(file)[0])):
            wheels.append(Wheel(file, opened(content), depends=needs))
    ours = Path(__file__).with_name("in_kernel") / "clusterlab_kernel.py"
    kernel = {ours.name: ours.read_bytes(), _STARTUP: b"__import__('clusterlab_kernel').prepare()"}
    return [
        *wheels,
        Wheel(*archives.course_wheel(), archives.PACKAGES, COURSE_NEEDS),
        Wheel(*archives.as_wheel("clusterlab_kernel", "1", kernel)),
        # JupyterLite insists on a package of this name. The real one would slow each start.
        Wheel(*archives.as_wheel("jedi", "0", {})),
    ]


def _publish_wheel(folder: Path, wheel: Wheel) -> dict[str, Any]:
    """Write a wheel, and return its entry in the lock file."""
    content, (name, version) = zipped(wheel.files), name_and_version(wheel.file)
    return {
        "name": name,
        "version": version,
        "file_name": _publish(folder, "{}/" + wheel.file, content),
        "sha256": hashlib.sha256(content).hexdigest(),
        "imports": wheel.imports,
        "depends": wheel.depends,
        "install_dir": "site",
        "package_type": "package",
    }


def _publish(folder: Path, pattern: str, content: bytes) -> str:
    """Write a file with its hash in its address, so that no browser keeps an older version."""
    name = pattern.format(hashlib.sha256(content).hexdigest()[:8])
    archives.write({name: content}, folder)
    return name
