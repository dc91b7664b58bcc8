"""`clusterlab exercises`."""

from collections.abc import Sequence
from pathlib import Path

from clusterlab.exercises.catalogue import GOING_FURTHER, PRIMER, by_chapter
from clusterlab.exercises.drills.catalogue import all_drills

from ..assignment import Question
from ..drill_parts import parts_of
from ..points import amount
from .own_exercises import read_own

_HEADER = ("id", "chapter", "points", "title")


def list_exercises(own_file: Path | None) -> None:
    """Print the course's exercises and then its drills, or the exercises of a file."""
    groups: dict[str, Sequence[Question]] = (
        {"own": list(read_own(own_file)[1].values())}
        if own_file
        else {"primer": PRIMER} | {str(number): group for number, group in by_chapter().items()}
    )
    further = frozenset() if own_file else GOING_FURTHER
    exercises = [
        (e.id, chapter, amount(e.points), e.title + (" (Going further)" if e.id in further else ""))
        for chapter, group in groups.items()
        for e in group
    ]
    drills = [
        (id, str(drill.chapter), amount(sum(part.points for part in parts_of(id))), drill.title)
        for id, drill in ({} if own_file else all_drills()).items()
    ]
    width = max(len(row[0]) for row in [*exercises, *drills])
    _print_table(exercises, width)
    if drills:
        print("\nDrills get new numbers each time. Give them to assign or exam, with --drills.\n")
        _print_table(drills, width)


def _print_table(rows: Sequence[tuple[str, str, str, str]], width: int) -> None:
    for id, chapter, points, title in [_HEADER, *rows]:
        print(f"{id:{width}}  {chapter:>7}  {points:>6}  {title}")
