"""`clusterlab progress`: what is right, wrong or not yet tried, and what comes next."""

from dataclasses import dataclass
from pathlib import Path

from clusterlab._display import plural

from ..notebooks.reading import Unreadable, notebooks_in, ours, read
from .exercise_status import Standing, standings
from .shipped_chapters import Chapter, shipped_chapters
from .terminal import command, say
from .weak_topics import say_practice

_WORDS = {
    Standing.RIGHT: ("right", ""),
    Standing.CHECK_AGAIN: ("check again", "It was right, but you have changed it or run it since."),
    Standing.WRONG: ("wrong", ""),
    Standing.ERROR: ("not checked", "One of its cells stopped with an error."),
    Standing.UNCHECKED: ("not checked", "Run your answer, then run its check cell."),
    Standing.NOT_TRIED: ("not tried", ""),
}


@dataclass(frozen=True)
class Attempt:
    """How an exercise stands, and the file that shows it."""

    standing: Standing
    file: Path


def attempts_in(folder: Path, chapters: list[Chapter]) -> dict[str, Attempt]:
    """Return the best attempt at each exercise tried, and name the files that cannot be read."""
    known = {fingerprint for chapter in chapters for fingerprint in chapter.known}
    names = {id: name for chapter in chapters for id, name in chapter.answer_names.items()}
    usual = {name for chapter in chapters for name in chapter.file_names}
    best: dict[str, Attempt] = {}
    for path in sorted(notebooks_in(folder), key=lambda path: path.name not in usual):
        try:
            notebook = read(path)
        except Unreadable as error:
            say(f"{path.name} is not counted. {error}")
            continue
        if "assignment" in ours(notebook):  # homework has other data
            continue
        for id, standing in standings(notebook["cells"], known, names).items():
            if id not in best or standing > best[id].standing:
                best[id] = Attempt(standing, path)
    return best


def progress(folder: Path) -> None:
    """Print the report."""
    if not notebooks_in(folder):
        raise ValueError(
            f"There are no notebooks in {folder.resolve()}.\n"
            f"To start the course, run: {command('lab', folder)}"
        )
    chapters = [chapter for chapter in shipped_chapters() if chapter.exercises]
    say(f"Your saved notebooks in {folder.resolve()}")
    attempts = attempts_in(folder, chapters)
    say()
    for chapter in chapters:
        _list(chapter, attempts)
    # The primer is optional: it counts, and comes first, only for a student who has begun it.
    due = [c for c in chapters if c.is_numbered or attempts.keys() & c.exercises.keys()]
    due.sort(key=lambda chapter: chapter.is_numbered)
    right = {id for id, attempt in attempts.items() if attempt.standing == Standing.RIGHT}
    ids = {id for chapter in due for id in chapter.exercises}
    say()
    say(f"Right so far: {len(right & ids)} of {plural(len(ids), 'exercise')}.")
    if former := right - ids:
        say(f"Also right: {plural(len(former), 'exercise')} that the chapters no longer have.")
    _say_next(folder, due, right, attempts)
    say_practice(folder)


def _list(chapter: Chapter, attempts: dict[str, Attempt]) -> None:
    title = chapter.title if chapter.is_numbered else f"{chapter.title} (optional)"
    tried = [attempts[id].standing for id in chapter.exercises if id in attempts]
    if not tried:
        say(f"{title} - {plural(len(chapter.exercises), 'exercise')}, not tried yet")
        return
    say(f"{title} - {tried.count(Standing.RIGHT)} of {len(chapter.exercises)} right")
    for id, name in chapter.exercises.items():
        attempt = attempts.get(id, Attempt(Standing.NOT_TRIED, chapter.path))
        word, advice = _WORDS[attempt.standing]
        place = "" if attempt.file.name in chapter.file_names else f" (in {attempt.file.name})"
        say(f"    {word:<13}{name}{place}")
        if advice:
            say(f"    {'':<15}{advice}")


def _say_next(
    folder: Path, due: list[Chapter], right: set[str], attempts: dict[str, Attempt]
) -> None:
    """Finish a chapter that is begun; else go on from the last one, before going back."""
    begun = [i for i, chapter in enumerate(due) if attempts.keys() & chapter.exercises.keys()]
    for chapter in [*(due[i] for i in begun), *due[max(begun, default=0) :], *due]:
        for id, title in chapter.exercises.items():
            if id not in right:
                usual = next(iter(chapter.copies_in(folder)), chapter.path)
                file = attempts[id].file if id in attempts else usual
                say(f'Next: the exercise "{title}" in {file.name}')
                if not (folder / file.name).exists():
                    say(f"You do not have that file yet. To get it, run: {command('lab', folder)}")
                return
    say("You have finished all the exercises. Well done!")
