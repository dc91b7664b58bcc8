"""Where the chapters are, in a checkout and in an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
LESSONS = Path("course", "lessons")
NOTEBOOKS = Path("notebooks")


def shipped_notebooks() -> Path:
    """Return the folder of built chapters. An editable install has them in its checkout."""
    for folder in (_PACKAGE / "shipped" / NOTEBOOKS, _PACKAGE.parents[1] / NOTEBOOKS):
        if any(folder.glob("*.ipynb")):
            return folder
    raise FileNotFoundError("This copy of clusterlab has no chapters. Install it again.")


def checkout() -> Path:
    """Return the checkout that holds the current folder, or else the one that is installed."""
    for folder in (Path.cwd(), *Path.cwd().parents, _PACKAGE.parents[1]):
        if (folder / LESSONS).is_dir():
            return folder
    raise FileNotFoundError(
        f"There is no {LESSONS.as_posix()} here or above. Run this in a clone of clusterlab."
    )
