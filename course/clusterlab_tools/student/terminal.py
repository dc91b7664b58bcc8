"""What the student types, and what is safe to show them."""

import os
import re
import sys
from pathlib import Path

DEFAULT_FOLDER = "my-course"
LAUNCHER = "CLUSTERLAB_COMMAND"  # set by start.py, whose users have no `clusterlab` on their PATH


def say(text: str = "") -> None:
    """Print one line. Names and cells come from files, so control characters are not passed on."""
    print("".join(letter if letter.isprintable() else " " for letter in text))


def as_typed(folder: Path) -> str:
    """Return a path as one word of a command."""
    return str(folder) if re.fullmatch(r"[\w./:-]+", str(folder)) else f'"{folder}"'


def command(name: str, folder: Path) -> str:
    """Return what to type to run our command `name` on `folder`, in the way that we were run."""
    as_module = Path(sys.argv[0]).name == "__main__.py"
    launcher = os.environ.get(LAUNCHER)
    words = [launcher or ("python -m clusterlab" if as_module else "clusterlab"), name]
    if name == "lab" and launcher and launcher.rstrip('"').endswith("start.py"):
        words.pop()
    if folder != Path(DEFAULT_FOLDER):
        words.append(as_typed(folder))
    return " ".join(words)


def course_folder(given: Path | None) -> Path:
    """Return the folder of the student's notebooks, which must exist."""
    folder = (given or Path(DEFAULT_FOLDER)).expanduser()
    if given is None and not folder.exists() and any(Path().glob("[0-9][0-9]-*.ipynb")):
        return Path()  # JupyterLab's terminals and kernels start inside the folder
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name the folder that holds your notebooks.")
    if not folder.exists():
        raise ValueError(
            f"There is no folder {folder.resolve()}.\n"
            "If your notebooks are in another folder, add its name to the end of the command.\n"
            f"To start the course, run: {command('lab', folder)}"
        )
    return folder
