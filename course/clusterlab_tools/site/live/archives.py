"""The contents of the browser's wheels, as dicts from a file's name to its bytes."""

import io
import zipfile
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import TypeAlias

Files: TypeAlias = dict[str, bytes]

PACKAGES = ("clusterlab", "clusterlab_widgets")


def unzipped(content: bytes) -> Files:
    """Return the files of an archive."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def write(files: Files, folder: Path) -> None:
    """Write the files into `folder`."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def without_extras(files: Files) -> Files:
    """Leave out what a kernel never reads: type stubs, and extensions for JupyterLab."""
    folders = (".data/data/", "/labextension/", "/nbextension/")
    return {
        name: content
        for name, content in files.items()
        if not name.endswith(".pyi") and not any(folder in name for folder in folders)
    }


def as_wheel(name: str, release: str, files: Files) -> tuple[str, Files]:
    """Return the name and the contents of a wheel that holds `files`."""
    info = f"{name}-{release}.dist-info"
    about = {
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {release}\n",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{info}/RECORD": "".join(f"{file},,\n" for file in sorted(files)),
    }
    files = files | {file: text.encode() for file, text in about.items()}
    return f"{name}-{release}-py3-none-any.whl", files


def course_wheel() -> tuple[str, Files]:
    """Return a wheel of the copy of clusterlab that is running, however it was installed."""
    files = {}
    for package in PACKAGES:
        spec = find_spec(package)
        assert spec is not None
        assert spec.origin is not None
        folder = Path(spec.origin).parent
        for path in sorted(folder.rglob("*")):
            inner = path.relative_to(folder)
            hidden = any(part.startswith((".", "__pycache__")) for part in inner.parts)
            if path.is_file() and not hidden:
                files[f"{package}/{inner.as_posix()}"] = path.read_bytes()
    return as_wheel("clusterlab", version("clusterlab"), files)
