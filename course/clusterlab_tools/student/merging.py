"""Making one notebook of the new chapter and the student's work."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import count

from ..notebooks.cells import FORMAT, Node, markdown_cell
from ..notebooks.fingerprints import fingerprint
from ..notebooks.reading import ours
from .cell_matching import LEFTOVERS, gap_for, landmarks
from .cell_origins import Piece, first_fingerprint, pieces_of
from .saved_verdicts import verdicts_in
from .shipped_chapters import Chapter, exercise_title

_LEFTOVERS = (
    f"{LEFTOVERS}\n\nThe new version has no matching place for the cells below. "
    "You can move them, or leave them here."
)
_EDITED = "*You changed the next cell in the old version of this chapter. This is your version.*"


@dataclass
class Merged:
    """The new notebook, and what went into it."""

    notebook: Node = field(default_factory=dict)
    answers: int = 0
    added: int = 0
    edited: int = 0
    unplaced: list[str] = field(default_factory=list)  # a description of each


def merge(old: Node, chapter: Chapter) -> Merged:
    """Return `chapter` with the work that is in `old`."""
    pieces = pieces_of(old["cells"], chapter.known, chapter.answer_names)
    new = [dict(cell) for cell in chapter.cells]
    marks = landmarks(pieces, new)
    merged = Merged()
    gaps: defaultdict[int | None, list[Node]] = defaultdict(list)
    for i, piece in enumerate(pieces):
        cell = piece.cell
        has_verdict = piece.role == "check" and bool(verdicts_in(cell))
        if not (piece.is_work or has_verdict) or cell["source"] == _LEFTOVERS:
            continue
        if piece.is_work and cell["source"] != _EDITED:
            merged.answers += piece.role == "answer"
            merged.added += piece.origin == "added"
            merged.edited += piece.origin == "edited" and piece.role != "answer"
        if i in marks and _takes_the_place(piece, new[marks[i]]):
            new[marks[i]] = _in_place_of(new[marks[i]], piece)
        elif piece.role and piece.exercise not in chapter.exercises:
            gaps[None].append(_with_mark(cell, {"exercise": piece.exercise, "role": piece.role}))
            if piece.is_work:
                merged.unplaced.append(_described(piece, pieces))
        else:
            gap = gap_for(i, pieces, marks, len(new))
            if piece.origin == "edited" and (i == 0 or pieces[i - 1].cell["source"] != _EDITED):
                gaps[gap].append(markdown_cell(_EDITED))
            gaps[gap].append(_with_mark(cell, None))
            if gap is None and cell["source"] != _EDITED:
                merged.unplaced.append(_described(piece, pieces))
    if gaps[None]:
        gaps[len(new)] += [markdown_cell(_LEFTOVERS), *gaps[None]]
    del gaps[None]
    _name([cell for cells in gaps.values() for cell in cells], new, chapter)
    cells = [cell for j in range(len(new) + 1) for cell in (*gaps[j], *new[j : j + 1])]
    stamp = {"clusterlab": ours(chapter.notebook) | {"format": FORMAT, "edition": chapter.edition}}
    metadata = chapter.notebook["metadata"] | old["metadata"] | stamp
    merged.notebook = chapter.notebook | {"cells": cells, "metadata": metadata}
    return merged


def _takes_the_place(piece: Piece, new: Node) -> bool:
    """An edited cell replaces the course's cell only if the course has nothing new to say there."""
    is_unchanged = first_fingerprint(piece.cell) == fingerprint(new)
    return piece.role == "answer" or piece.origin == "course" or is_unchanged


def _in_place_of(new: Node, piece: Piece) -> Node:
    metadata = new["metadata"] | _with_mark(piece.cell, ours(new))["metadata"]
    source = piece.cell["source"] if piece.is_work else new["source"]
    return piece.cell | {"id": new["id"], "metadata": metadata, "source": source}


def _with_mark(cell: Node, mark: Node | None) -> Node:
    metadata = {key: value for key, value in cell["metadata"].items() if key != "clusterlab"}
    return cell | {"metadata": metadata | ({"clusterlab": mark} if mark else {})}


def _name(carried: list[Node], new: list[Node], chapter: Chapter) -> None:
    """Give each carried cell a valid id of its own, which no update takes for a course cell's."""
    used = {cell["id"] for cell in new}
    fresh = (f"yours-{n}" for n in count(1))
    for cell in carried:
        name = cell.get("id", "")
        is_ours = name[:8] in chapter.known or name.endswith(("-prompt", "-answer", "-check"))
        if is_ours or name in used or not re.fullmatch(r"[A-Za-z0-9_-]{1,64}", name):
            cell["id"] = next(name for name in fresh if name not in used)
        used.add(cell["id"])


def _described(piece: Piece, pieces: list[Piece]) -> str:
    if piece.role == "answer":
        prompts = [p.cell for p in pieces if (p.exercise, p.role) == (piece.exercise, "prompt")]
        title = (exercise_title(prompts[0]) if prompts else "") or piece.exercise
        return f'your answer to "{title[:80]}" (the chapter no longer has this exercise)'
    lines = piece.cell["source"].strip().splitlines()
    return f'the cell that starts with "{lines[0][:50]}"' if lines else "a cell with no text"
