"""Giving a learner their own copy of the chapters, and opening JupyterLab on it."""

import os
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from ..files.writing import create
from .outdated import survey
from .shipped_chapters import shipped_chapters
from .terminal import DEFAULT_FOLDER, LAUNCHER, command, say


def provide(folder: Path) -> None:
    """Copy in the chapters that `folder` lacks, and say which copies there need attention."""
    _copy_missing(folder)
    outdated, unreadable = survey(folder)
    for path, reason in unreadable.items():
        say(f"Kept your {path.name}. {reason}")
        say("  To get a fresh copy of the chapter, rename that file and run this command again.")
    offer_update(folder, outdated)


def offer_update(folder: Path, outdated: Sequence[Path]) -> None:
    """Say how to update, if there is anything to update."""
    if outdated:
        which = outdated[0].name if len(outdated) == 1 else f"{len(outdated)} of your notebooks"
        say(f"The course has new text for {which}.")
        say(f"To get the new text and keep your work, run: {command('update', folder)}")


def _copy_missing(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder to work in.")
    for chapter in shipped_chapters():
        if not chapter.copies_in(folder):
            create(folder / chapter.path.name, chapter.path.read_bytes())


def jupyter_arguments(folder: Path, flags: Sequence[str]) -> list[str]:
    """Return JupyterLab's command line: our settings, but for those in `flags`, then `flags`."""
    chapter = shipped_chapters()[0]
    first = next(iter(chapter.copies_in(folder)), chapter.path).name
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


def warn_of_old_widgets() -> None:
    """Our requirements allow ipywidgets 7, because Colab has it."""
    if version("ipywidgets").startswith("7."):
        say("JupyterLab cannot show the course's widgets, because you have ipywidgets 7.")
        say("To get a newer version, run: pip install --upgrade ipywidgets")


def lab(arguments: Sequence[str]) -> None:
    """Run JupyterLab until it is shut down."""
    from jupyterlab.labapp import LabApp

    folder, flags = split_arguments(arguments)
    provide(folder)
    warn_of_old_widgets()
    print(f"Your notebooks are in {folder.resolve()}. Press Ctrl+C twice here to stop.", flush=True)
    os.environ.pop(LAUNCHER, None)  # JupyterLab's terminals start elsewhere, and have `clusterlab`
    LabApp.launch_instance(jupyter_arguments(folder, flags))
