"""Which exam the command line asks for, given what its folder already holds."""

from dataclasses import replace
from pathlib import Path

from clusterlab._arguments import whole_number
from clusterlab._display import listing, plural
from clusterlab.exercises.drills.catalogue import find_drill

from ..flag_lists import drills_of_chapter, span, words
from .record import LETTERS, Exam

USUAL_VERSIONS = 4


def chosen_drills(chapters: str | None, ids: str | None) -> list[str]:
    """Return the drills of these chapters, then those with these ids, each once."""
    wanted = []
    for word in words(chapters):
        if not span(word):
            raise ValueError(f"--chapters has {word!r}. Give numbers, as in 3,4 or 3-6.")
        wanted += [id for number in span(word) for id in drills_of_chapter(number)]
    return list(dict.fromkeys(wanted + [find_drill(id).id for id in words(ids)]))


def requested(folder: Path, existing: Exam | None, drills: list[str], versions: int | None) -> Exam:
    """Return a new exam, or the existing one with at least as many versions as it had."""
    if versions is not None:
        whole_number(versions, "--versions", 1, len(LETTERS))
    if existing is None:
        if not drills:
            raise ValueError(
                f"There is no exam in {folder} yet. Choose its questions, with --chapters or "
                "--drills."
            )
        return Exam(f"Clustering: {folder.resolve().name}", drills, versions or USUAL_VERSIONS)
    if drills and set(drills) != set(existing.drills):
        raise ValueError(
            f"{folder} already holds an exam with other drills: {listing(existing.drills)}. To "
            "write that exam again, leave out --chapters and --drills. For a new exam, choose "
            "another folder."
        )
    if versions is not None and versions < existing.versions:
        raise ValueError(
            f"{folder} already has {plural(existing.versions, 'version')}, and its key must go on "
            "covering them all. Leave out --versions, and print only the versions that you need."
        )
    return replace(existing, versions=versions or existing.versions)
