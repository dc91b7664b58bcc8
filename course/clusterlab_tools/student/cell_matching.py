"""Finding where each cell of an old copy belongs in the new chapter."""

import re
from difflib import SequenceMatcher

from ..notebooks.cells import Node
from ..notebooks.fingerprints import fingerprint
from ..notebooks.reading import ours
from .cell_origins import Piece, first_fingerprint
from .shipped_chapters import heading

LEFTOVERS = "## Your work from the old version of this chapter"
SIMILAR = 0.6  # the share of their words that two texts must have in common
_SMALL_WORDS = re.compile(r"\b(a|an|and|in|is|it|of|on|the|to)\b", re.IGNORECASE)
_REACH = 3  # how many vanished cells may lie between a cell and a landmark in another section


def likeness(one: str, other: str) -> float:
    """Return from 0 to 1 how alike two texts are, word by word."""
    a, b = (re.findall(r"\w+", text[:4000].lower()) for text in (one, other))
    matcher = SequenceMatcher(None, a, b, autojunk=False)
    return matcher.ratio() if a and b and matcher.quick_ratio() >= SIMILAR else 0.0


def before_leftovers(pieces: list[Piece]) -> list[Piece]:
    """Return the pieces above the heading under which an earlier update left cells."""
    ends = [i for i, piece in enumerate(pieces) if piece.cell["source"].startswith(LEFTOVERS)]
    return pieces[: min(ends, default=len(pieces))]


def landmarks(pieces: list[Piece], new: list[Node]) -> dict[int, int]:
    """Return, for the old course cells that have one, the index of the matching new cell."""
    parts = {(ours(c).get("exercise"), ours(c).get("role")): j for j, c in enumerate(new)}
    found = {i: parts[p.exercise, p.role] for i, p in enumerate(pieces) if _is_in(p, parts)}
    pairs = [
        (-score, abs(i / len(pieces) - j / len(new)), i, j)
        for i, piece in enumerate(pieces)
        if piece.origin != "added" and not piece.role
        for j, cell in enumerate(new)
        if "role" not in ours(cell) and (score := _match(piece.cell, cell)) >= SIMILAR
    ]
    used = set(found.values())
    for *_, i, j in sorted(pairs):
        if i not in found and j not in used:
            found[i] = j
            used.add(j)
    return found


def gap_for(i: int, pieces: list[Piece], marks: dict[int, int], length: int) -> int | None:
    """Return the index of the new cell that piece `i` goes before, or None if none is near."""
    if i in marks:
        return marks[i] + 1
    if i >= len(before_leftovers(pieces)):
        return None
    if all(piece.origin == "added" for piece in pieces[:i]):
        return 0
    if all(piece.origin == "added" for piece in before_leftovers(pieces)[i:]):
        return length
    options = []
    for step in (-1, 1):
        j, vanished, crossed = i + step, 0, False
        while 0 <= j < len(pieces):
            starts = pieces[j].origin != "added" and pieces[j].cell["source"].startswith("## ")
            crossed |= starts and step == 1
            if j in marks:
                if not crossed or vanished <= _REACH:
                    # Unless a cell touches another landmark, an exercise is the surest guide.
                    rank = (crossed, vanished > 0, not pieces[j].role, vanished, step)
                    options.append((rank, marks[j] + (step == -1)))
                break
            crossed |= starts
            vanished += pieces[j].origin != "added"
            j += step
    return min(options)[1] if options else None


def _is_in(piece: Piece, parts: dict[tuple[str | None, str | None], int]) -> bool:
    return (piece.exercise, piece.role) in parts


def _match(old: Node, new: Node) -> float:
    if old["cell_type"] != new["cell_type"]:
        return 0.0
    if fingerprint(new) in (fingerprint(old), first_fingerprint(old)):
        return 3.0
    if old["source"].startswith("# ") and new["source"].startswith("# ") and heading(old):
        return 2.0  # the chapter's title
    headings = (_SMALL_WORDS.sub("", heading(cell)) for cell in (old, new))
    return max(likeness(*headings), likeness(old["source"], new["source"]))
