"""Lists on the command line, such as 3,4 or 3-6, which `assign` and `exam` both take."""

import re

from clusterlab._display import listing
from clusterlab.exercises.drills.catalogue import all_drills


def words(text: str | None) -> list[str]:
    """Split a list at its commas and spaces."""
    return (text or "").replace(",", " ").split()


def span(word: str) -> range:
    """Return the numbers that 3 or 3-5 stands for. Any other word stands for none."""
    ends = re.fullmatch(r"(\d{1,3})(?:-(\d{1,3}))?", word)
    return range(int(ends[1]), int(ends[2] or ends[1]) + 1) if ends else range(0)


def drills_of_chapter(number: int) -> list[str]:
    """Return the ids of a chapter's drills, or say which chapters have some."""
    if ids := [id for id, drill in all_drills().items() if drill.chapter == number]:
        return ids
    others = sorted({drill.chapter for drill in all_drills().values()})
    raise ValueError(
        f"Chapter {number} has no drill. Choose among the chapters that have one: "
        f"{listing(others, most=len(others))}."
    )
