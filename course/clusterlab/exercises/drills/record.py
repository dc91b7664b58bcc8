"""A student's record of practice, and what it says of their weak topics.

The file has one line of JSON for each part that was tried. Lines are only ever added, so two
notebooks can practise at once, and a line that cannot be read costs no other line.
"""

import json
import os
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

FILE = "practice.jsonl"
FORMAT = 1
RECENT = 8  # parts, which is about two questions
WEAK_BELOW = 0.7


@dataclass(frozen=True)
class Try:
    """The first answer to one part of a question."""

    drill: str
    seed: int
    part: int  # counted from 1
    earned: bool


@dataclass(frozen=True)
class Form:
    """How the most recent parts of one drill went."""

    earned: int
    tried: int

    @property
    def share(self) -> float:
        return self.earned / self.tried

    @property
    def is_weak(self) -> bool:
        return self.share < WEAK_BELOW


def add(folder: Path, tries: Iterable[Try]) -> None:
    """Add to the record in `folder`."""
    time = datetime.now(UTC).isoformat(timespec="seconds")
    lines = "".join(json.dumps({"format": FORMAT, "time": time, **vars(t)}) + "\n" for t in tries)
    with (folder / FILE).open("a+b") as file:
        if file.seek(0, os.SEEK_END):
            file.seek(-1, os.SEEK_END)
            if file.read(1) != b"\n":  # an earlier write was cut short
                lines = "\n" + lines
            file.seek(0, os.SEEK_END)
        file.write(lines.encode())


def read(folder: Path) -> list[Try]:
    """Return the record in `folder`, oldest first. Lines in another format are passed over."""
    try:
        text = (folder / FILE).read_text("utf-8-sig", "replace")
    except FileNotFoundError:
        return []
    return [each for each in map(_parsed, text.splitlines()) if each]


def _parsed(line: str) -> Try | None:
    try:
        entry = json.loads(line)
    except (ValueError, RecursionError):
        return None
    match entry:
        case {"drill": str(drill), "seed": int(seed), "part": int(part), "earned": bool(earned)}:
            return Try(drill, seed, part, earned) if entry.get("format") == FORMAT else None
    return None


def forms(tries: Iterable[Try]) -> dict[str, Form]:
    """Return the recent form in each drill that has been tried."""
    results: dict[str, list[bool]] = {}
    for each in tries:
        results.setdefault(each.drill, []).append(each.earned)
    recent = {id: earned[-RECENT:] for id, earned in results.items()}
    return {id: Form(sum(earned), len(earned)) for id, earned in recent.items()}
