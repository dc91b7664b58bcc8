"""Giving a learner their own copy of the chapters, and opening JupyterLab on it."""

import json
import os
from collections.abc import Sequence
from pathlib import Path

from .places import shipped_notebooks
from .writing import create

DEFAULT_FOLDER = "my-course"


def copy_chapters(folder: Path) -> list[Path]:
    """Copy in the chapters that `folder` lacks, and never touch a file that is there.

    Return the learner's copies whose text is not all that of the chapter shipped now.
    """
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder to work in.")
    folder.mkdir(parents=True, exist_ok=True)
    outdated = []
    for chapter in sorted(shipped_notebooks().glob("*.ipynb")):
        target = folder / chapter.name
        if not create(target, chapter.read_bytes()) and not _prose(chapter) <= _prose(target):
            outdated.append(target)
    return outdated


def provide(folder: Path) -> None:
    """Copy in the chapters, and name the copies that a newer release would change."""
    for copy in copy_chapters(folder):
        print(
            f"Kept your {copy.name}, whose text differs from this release's. Rename it to get both."
        )


def _prose(notebook: Path) -> set[str]:
    try:
        cells = json.loads(notebook.read_bytes())["cells"]
        return {"".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown"}
    except (OSError, ValueError, KeyError, TypeError):
        return set()


def jupyter_arguments(folder: Path, flags: Sequence[str]) -> list[str]:
    """Return JupyterLab's command line: our settings, but for those in `flags`, then `flags`."""
    first = min(shipped_notebooks().glob("*.ipynb")).name
    settings = {
        ("--ServerApp.ip", "--ip"): "127.0.0.1",
        ("--ServerApp.root_dir", "--notebook-dir"): folder.resolve(),
        ("--LabApp.default_url",): f"/lab/tree/{first}",
        ("--LabApp.app_settings_dir",): Path(__file__).with_name("lab_settings"),
        ("--ContentsManager.pre_save_hook",): "clusterlab.before_saving",
    }
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        settings["--ServerApp.allow_root", "--allow-root"] = "True"
    given = {flag.partition("=")[0] for flag in flags}
    ours = [f"{names[0]}={value}" for names, value in settings.items() if given.isdisjoint(names)]
    return [*ours, *flags]


def split_arguments(arguments: Sequence[str]) -> tuple[Path, list[str]]:
    """Tell the folder from JupyterLab's flags: in `--port 9000 work`, 9000 is no folder."""
    from jupyter_server.serverapp import flags as server_switches
    from jupyterlab.labapp import LabApp

    switches = {*LabApp.flags, *server_switches}
    folders: list[str] = []
    flags: list[str] = []
    wants_value = False
    for argument in arguments:
        is_flag = argument.startswith("-")
        (flags if is_flag or wants_value else folders).append(argument)
        wants_value = is_flag and "=" not in argument and argument.lstrip("-") not in switches
    if len(folders) > 1:
        raise ValueError(f"Name one folder, not {len(folders)}. Quote a name that has spaces.")
    return Path(folders[0] if folders else DEFAULT_FOLDER).expanduser(), flags


def lab(arguments: Sequence[str]) -> None:
    """Run JupyterLab until it is shut down."""
    from jupyterlab.labapp import LabApp

    folder, flags = split_arguments(arguments)
    provide(folder)
    print(f"Your notebooks are in {folder.resolve()}. Press Ctrl+C twice here to stop.", flush=True)
    LabApp.launch_instance(jupyter_arguments(folder, flags))
