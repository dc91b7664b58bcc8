"""The signs of whose a file is: a platform's label, the notebook itself, and its path."""

import ast
import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePosixPath

from ..platforms import canvas, moodle
from ..platforms.parcels import Sender
from ..students import Directory, Student, id_key, names, words
from .submissions import Submission

_QUESTION = re.compile(r"## \d+\. .* \([\d.,]+ points?\)")


@dataclass
class Finding:
    """Whom a sign points to. If there is a `doubt`, it may be one of the `others` instead.

    A `weak` sign is not worth setting against another.
    """

    students: list[Student] = field(default_factory=list)
    doubt: str = ""
    others: list[Student] = field(default_factory=list)
    group: str = ""
    weak: bool = False


def in_order(students: Iterable[Student]) -> list[Student]:
    """Return a set of students in an order that is the same on every run."""
    return sorted(students, key=lambda student: student.name)


def typed_name(file: Submission) -> str:
    """Return the name in the line `student = ...`."""
    for cell in file.code:
        for line in re.findall(r"(?m)^student *= *(.{2,400})$", cell):
            with suppress(ValueError, SyntaxError, TypeError, RecursionError):
                if isinstance(name := ast.literal_eval(line), str) and name.strip():
                    return " ".join(name.encode(errors="replace").decode().split())
    return ""


def _questions_in(file: Submission) -> list[str]:
    texts = (cell.source.strip() for cell in file.cells if cell.kind == "markdown")
    return list(filter(_QUESTION.match, texts))


class OwnerEvidence:
    """Reads the signs against one class. `numbering` is the platform whose ids the roster has."""

    def __init__(self, students: Collection[Student], handouts: Path, numbering: str) -> None:
        self._handouts = handouts
        self.directory, self._numbering = Directory(students), numbering
        self._by_name = {student.name: student for student in students}

    def _written(self, name: str) -> Student | None:
        found = self.directory.named(name) or self.directory.with_id(name)
        return self._by_name.get(name) or (found.pop() if len(found) == 1 else None)

    def typed(self, file: Submission) -> Student | None:
        """Return the student whom the notebook's own code names."""
        return self._written(typed_name(file))

    def handout(self, file: Submission) -> Student | None:
        """Return the student for whom this notebook was made."""
        if stamped := self._by_name.get(file.stamp.get("student", "")):
            return stamped
        asked, typed = self.asked(file), self.typed(file)
        return asked[0] if len(asked) == 1 else typed

    def asked(self, file: Submission) -> list[Student]:
        """Return those whose handouts have this file's questions, with the same values in them."""
        found = [self._questions[text] for text in _questions_in(file) if text in self._questions]
        stems = set.intersection(*found) if found else set()
        if len(stems) == len(self._by_name):  # so the questions tell nobody apart
            return []
        return in_order(student for student in self._by_name.values() if student.stem in stems)

    def is_foreign(self, file: Submission, assignment_id: str) -> bool:
        """Say whether a notebook was made for another assignment."""
        if file.stamp:
            return file.stamp["id"] != assignment_id
        strange = [text for text in _questions_in(file) if text not in self._questions]
        # A student may have written under a question, in its own cell.
        return any(
            self._questions and not text.startswith(tuple(self._questions)) for text in strange
        )

    @cached_property
    def _questions(self) -> dict[str, set[str]]:
        """The stems of the handouts with each text. We read them, since our wording may change."""
        given: dict[str, set[str]] = defaultdict(set)
        for file in self._handouts.glob("*.ipynb"):
            with suppress(OSError, ValueError, KeyError, TypeError):
                for cell in json.loads(file.read_bytes())["cells"]:
                    if _QUESTION.match(text := "".join(cell["source"]).strip()):
                        given[text].add(unicodedata.normalize("NFC", file.stem))
        return given

    def sender(self, sender: Sender, platform: str, handout: Student | None) -> Finding:
        """Find a platform's sender. Their `handout` may settle a tie, but with a doubt."""
        by_id = {student for id in sender.ids for student in self.directory.with_id(id)}
        by_name = self.directory.named(sender.name)
        if len(both := by_id & by_name) == 1:
            return Finding(list(both))
        members = self.directory.in_group(sender.label)
        if members and not (by_name if sender.name else by_id):
            is_default = platform == moodle.NAME and not sender.ids and len(members) > 1
            doubt = "Moodle shares it among all who have no group. Does it count for this student?"
            return Finding(in_order(members), doubt if is_default else "", group=sender.label)
        for student in by_id:  # before 4.1, Moodle put the group's name before a member's
            if student.group and sender.name.startswith(f"{student.group}-"):
                return Finding(
                    in_order(self.directory.in_group(student.group)), group=student.group
                )
        if not sender.name and not by_id:  # a username may be just the name
            by_name = self.directory.named(sender.label)
        if len(by_id) == 1 and not by_name:
            (student,) = by_id
            if platform == canvas.NAME and canvas.is_group(sender):
                return Finding([student], group=sender.name)
            anonymous = id_key(student.given) in map(id_key, student.ids)
            if not sender.name or anonymous or student == handout:
                return Finding([student])
            why = "That id is on the roster, but under another name"
        elif len(by_name) == 1 and not by_id:
            if platform != self._numbering:
                return Finding(list(by_name))
            why = (
                "That name is on the roster, but with another id. Is the roster this assignment's?"
            )
        elif by_id or by_name:
            why = f"That could be {names(in_order(both or by_id | by_name), 'or')}"
        else:
            return Finding()
        suspects = in_order(both or by_id | by_name)
        chosen = [handout] if handout in suspects else suspects if len(suspects) == 1 else []
        if not why.endswith("?"):
            why += "."
        doubt = f"{platform} says that it is from {sender}. {why}"
        return Finding(chosen, doubt, [other for other in suspects if other not in chosen])

    def path(self, path: str) -> Finding:
        """Find a student in a path. Only a whole name or id, or a part that is one, is sure."""
        own = PurePosixPath(path)
        parts = [*(re.sub(r"(?i)\.zip$", "", part) for part in own.parts[:-1]), own.stem]
        sure: set[Student] = set()
        possible: set[Student] = set()
        for part in parts:
            # A browser puts (1) after a second download, and we put (2) after a namesake.
            bare = re.sub(r" ?\(\d\)$", "", part)
            whole = self.directory.named(part) or self.directory.named(bare)
            whole = whole or self.directory.with_id(bare)
            is_sure = not part.isdigit() or len(part) > 3
            for students, certain in [(whole, is_sure)] if whole else self._within(part):
                (sure if certain else possible).update(students)
        if len(sure) == 1:
            return Finding(list(sure))
        suspects = in_order(sure or possible)
        if len(suspects) == 1:
            return Finding(suspects, "Only one word of its path suggests this student.", weak=True)
        if suspects:
            return Finding(
                [], f"Its path could mean {names(suspects, 'or')}.", suspects, weak=not sure
            )
        members = self.directory.in_group(own.stem)
        return Finding(in_order(members), group=own.stem) if members else Finding()

    def _within(self, text: str) -> list[tuple[set[Student], bool]]:
        """Return the names and ids inside a text. One word alone may be an ordinary word."""
        parts, found, start = words(text)[:60], [], 0
        while start < len(parts):
            for end in range(min(start + 8, len(parts)), start, -1):
                piece = "".join(parts[start:end])
                short_number = piece.isdigit() and len(piece) < 4
                students = self.directory.named(piece) or self.directory.with_id(piece)
                if students and not short_number:
                    several = all(len(words(student.given)) > 1 for student in students)
                    is_name = bool(self.directory.named(piece))
                    found.append(
                        (students, several if is_name else len(re.findall(r"\d", piece)) > 4)
                    )
                    start = end - 1
                    break
            start += 1
        return found
