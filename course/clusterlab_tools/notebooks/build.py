"""Building notebooks/ from course/lessons/, and checking that it is up to date."""

import difflib
import os
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from clusterlab.stills import strip_views

from ..places import LESSONS, NOTEBOOKS
from .figures import illustrate, shrink_pictures
from .fingerprints import remember
from .kernel import run_cells
from .lessons import read_lesson


def execute(notebook: NotebookNode) -> NotebookNode:
    """Run `notebook` in a fresh kernel and a scratch folder, and keep only what is repeatable."""
    run_cells(notebook)
    strip_views(notebook)
    return notebook


def built(lesson: Path) -> NotebookNode:
    """Return the notebook that `lesson` gives."""
    try:
        return execute(read_lesson(lesson))
    except ValueError as error:
        raise ValueError(f"{lesson.name} does not run.\n{error}") from None


def differences(stored: str, fresh: str) -> list[str]:
    """Return the lines that differ. Pictures are left out: their bytes depend on the machine."""

    def lines(text: str) -> list[str]:
        return re.sub(r'("image/png": )"[^"]+"', r"\1…", text).splitlines()

    return list(
        difflib.unified_diff(lines(stored), lines(fresh), "stored", "built", n=1, lineterm="")
    )


def build(root: Path, *, check: bool = False, only: tuple[str, ...] = ()) -> bool:
    """Write the notebooks, or with `check` only compare them. Return whether all is in order."""
    lessons = sorted((root / LESSONS).glob("*.md"))
    for prefix in only:
        if not any(lesson.name.startswith(prefix) for lesson in lessons):
            raise ValueError(f"No lesson's name starts with {prefix!r}.")
    in_order = True
    chosen = [lesson for lesson in lessons if lesson.name.startswith(only or "")]
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        results = list(pool.map(built, chosen))
    for lesson, result in zip(chosen, results, strict=True):
        illustrate(result, lesson.parent / "figures")
        if not check:
            shrink_pictures(result)
        target, fresh = root / NOTEBOOKS / f"{lesson.stem}.ipynb", nbformat.writes(result) + "\n"
        if not check:
            target.parent.mkdir(exist_ok=True)
            target.write_text(fresh, "utf-8", newline="\n")
            print(f"Built {target.name}")
        elif changes := differences(target.read_text("utf-8") if target.exists() else "", fresh):
            print(f"{target.name} differs from its lesson. Run: clusterlab build")
            print(*changes[:40], sep="\n")
            in_order = False
        else:
            print(f"{target.name} is up to date")
    for notebook in sorted((root / NOTEBOOKS).glob("*.ipynb")):
        if notebook.stem not in {lesson.stem for lesson in lessons}:
            print(f"{notebook.name} has no lesson. Move it out of {NOTEBOOKS}/.")
            in_order = False
    if not check:
        remember(root)
    return in_order
