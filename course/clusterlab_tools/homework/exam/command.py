"""`clusterlab exam`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from clusterlab._display import listing, plural
from clusterlab._progress import progress
from clusterlab.exercises.drills.catalogue import all_drills
from clusterlab.exercises.drills.question import Question

from ...files.locking import locked
from ...files.writing import is_vacant, remove_drafts
from ..points import worth
from ..written_files import LOCK, ledger_of
from .banks import VARIANTS
from .banks.canvas import canvas_zip
from .banks.moodle import moodle_xml
from .choosing import chosen_drills, requested
from .drawing import digest, for_bank, for_papers
from .printing import KEY, PAPERS, printed
from .record import FILE, LETTERS, Exam, load

MOODLE, CANVAS = "moodle.xml", "canvas.zip"
_USES = {
    PAPERS: "The papers. Print them on both sides: each version starts on a new sheet.",
    KEY: "The answers and the worked solutions.",
    MOODLE: "A question bank. In Moodle, import it as Moodle XML.",
    CANVAS: "A quiz. In Canvas, import it as a QTI .zip file.",
}


def exam(
    folder: Path,
    *,
    chapters: str | None = None,
    ids: str | None = None,
    versions: int | None = None,
    moodle: bool = False,
    canvas: bool = False,
) -> None:
    """Write a new exam in `folder`, or write the one that is there again."""
    drills = chosen_drills(chapters, ids)
    # The lock needs the folder, and a request that is refused must leave none. So ask first.
    requested(folder, _existing(folder), drills, versions)
    with locked(folder / LOCK):
        existing = _existing(folder)
        wanted = requested(folder, existing, drills, versions)
        _require_unchanged(folder, [id for id in wanted.drills if id not in all_drills()])
        drawn = {id: for_papers(wanted, id) for id in progress(wanted.drills, "questions")}
        digests = {id: list(map(digest, questions)) for id, questions in drawn.items()}
        changed = [id for id, old in wanted.digests.items() if digests[id][: len(old)] != old]
        _require_unchanged(folder, changed)

        files = printed(wanted, list(zip(*drawn.values(), strict=True)))
        if moodle or canvas:
            files |= _banks(wanted, drawn, moodle=moodle, canvas=canvas)
        remove_drafts(folder)
        if (made := replace(wanted, digests=digests)) != existing:
            made.save(folder)  # first, so that there is never a paper without its secret
        _report(folder, made, drawn, ledger_of(folder).write(files))


def _existing(folder: Path) -> Exam | None:
    if folder.is_file():
        raise ValueError(f"{folder} is a file. Name a folder for the exam.")
    # In this order, since another `exam` may be at work, and it writes these files last.
    present = [name for name in _USES if not is_vacant(folder / name)]
    if (folder / FILE).exists():
        return load(folder)
    if present:
        raise ValueError(
            f"{folder} holds {listing(present)}, but no {FILE}, so that exam cannot be written "
            f"again. Put {FILE} back, or choose another folder for a new exam."
        )
    return None


def _require_unchanged(folder: Path, changed: Sequence[str]) -> None:
    if changed:
        raise ValueError(
            f"This clusterlab does not give the same questions for {listing(changed)} as the one "
            f"that wrote {folder}. A new key would not match the papers, so nothing was written. "
            f"Go on using the {KEY} that you have, or install the earlier clusterlab. For a new "
            "exam, choose another folder."
        )


def _banks(
    wanted: Exam, drawn: Mapping[str, Sequence[Question]], *, moodle: bool, canvas: bool
) -> dict[str, bytes]:
    variants = {id: for_bank(wanted, id, drawn[id], VARIANTS) for id in progress(drawn, "variants")}
    if pictures := sum(bool(q.picture) for questions in variants.values() for q in questions):
        print(f"The bank needs {plural(pictures, 'picture')}. This may take minutes.", flush=True)
    files = {MOODLE: moodle_xml(variants)} if moodle else {}
    return files | ({CANVAS: canvas_zip(variants)} if canvas else {})


def _report(
    folder: Path, made: Exam, drawn: Mapping[str, Sequence[Question]], places: Mapping[str, Path]
) -> None:
    points = sum(questions[0].points for questions in drawn.values())
    letters = "A" if made.versions == 1 else f"A to {LETTERS[made.versions - 1]}"
    print(
        f"{folder}: {plural(len(drawn), 'question')}, {worth(points)}, "
        f"{plural(made.versions, 'version')} ({letters})."
    )
    lines = {place.name: _USES[name] for name, place in places.items()}
    lines[FILE] = "The secret seed. Keep this file: it lets you write the same exam again."
    for name, use in lines.items():
        print(f"  {name:{max(map(len, lines))}}  {use}")
    for name, place in places.items():
        if place.name != name:
            print(
                f"{name} has been edited or is open, so it was kept. The new one is {place.name}."
            )
    secret = [name for name in lines if name != places[PAPERS].name]
    print(f"Students may see only their paper, at the exam. Keep {listing(secret)} secret.")
