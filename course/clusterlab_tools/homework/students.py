"""Students, and their names as people and platforms write them."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import permutations

from anyascii import anyascii

LONGEST_STEM = 100  # bytes
_DEVICES = r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?"  # no file has such a name on Windows


@dataclass(frozen=True)
class Student:
    """`name` is unique in the class, and `stem` as a file name.

    The rest comes from the roster. `aliases` holds the name as given, and then every id. A `team`
    is known to work together, while a `group` may be only a room or a timetable.
    """

    name: str
    stem: str
    aliases: tuple[str, ...] = ()
    id: str = field(default="", compare=False)
    email: str = field(default="", compare=False)
    group: str = field(default="", compare=False)
    team: bool = field(default=False, compare=False)
    late: bool = field(default=False, compare=False)
    listed: bool = field(default=False, compare=False)  # on the roster that is in use now

    @property
    def given(self) -> str:
        """The name without what tells it from a namesake's."""
        return self.aliases[0] if self.aliases else self.name

    @property
    def ids(self) -> list[str]:
        """The aliases that are not just the name in another spelling."""
        return [
            a
            for a in self.aliases[1:]
            if " " not in a or a == self.given or not same_name(a, self.given)
        ]

    def with_contacts(self) -> "Student":
        """Return this student with the first id and the first address among the aliases."""
        id = next((id for id in self.ids if "@" not in id), "")
        return replace(self, id=id, email=next((id for id in self.ids if "@" in id), ""))


def words(text: str) -> list[str]:
    """Return the words of a name, without case or accents. A Chinese character is a word.

    >>> words("Łukasz ØST-Weiß"), words("王伟")
    (['lukasz', 'ost', 'weiss'], ['王', '伟'])
    """
    if not text.isascii():
        text = "".join(map(_plain_letter, unicodedata.normalize("NFKC", text)))
    return re.findall(r"[^\W_]+", text.casefold())


def _plain_letter(letter: str) -> str:
    if unicodedata.east_asian_width(letter) == "W":  # many of these sound alike, so each is kept
        return f" {letter} "
    return anyascii(letter) if unicodedata.category(letter)[0] in "LM" else letter


def same_name(one: str, other: str) -> bool:
    """Say whether two names have the same words, in any order."""
    return sorted(words(one) or [one]) == sorted(words(other) or [other])


def id_key(id: str) -> str:
    """Return an id without what may differ between two exports."""
    return "".join(id.casefold().split())


def stem_for(name: str, taken: Collection[str]) -> str:
    """Return a file name for a student, safe on every system. `taken` are others, in lower case."""
    stem = re.sub(r"[^\w ().,'@+-]", "_", unicodedata.normalize("NFC", name))
    stem = stem.encode()[:LONGEST_STEM].decode(errors="ignore").strip(" .-") or "student"
    stem = f"_{stem}" if re.fullmatch(_DEVICES, stem) else stem
    return unused(stem, taken)


def unused(name: str, taken: Collection[str]) -> str:
    """Return `name`, numbered if need be to differ from those `taken`, which are in lower case."""
    numbered = (f"{name} ({i})" if i > 1 else name for i in range(1, len(taken) + 2))
    return next(candidate for candidate in numbered if candidate.casefold() not in taken)


def names(students: Sequence[Student], word: str = "and", most: int = 5) -> str:
    """List some students, as in a sentence.

    >>> names([Student(name, "") for name in ("Roy, Zoé", "Li, Wei", "Al")], "or")
    'Roy, Zoé; Li, Wei or Al'
    """
    parts = [student.name for student in students[:most]]
    if len(students) > most:
        parts.append(f"{len(students) - most:,} more")
    separator = "; " if any("," in part for part in parts) else ", "
    return f" {word} ".join(filter(None, [separator.join(parts[:-1]), *parts[-1:]]))


class Register:
    """Gives each new student a name and a file name that nobody else has."""

    def __init__(self, students: Iterable[Student] = ()) -> None:
        self._names: set[str] = set()
        self._stems: set[str] = set()
        for student in students:
            self._take(student.name, student.stem)

    def _take(self, name: str, stem: str) -> None:
        self._names.add(name.casefold())
        self._stems.add(stem.casefold())

    def add(self, name: str) -> tuple[str, str]:
        """Return the name and the stem."""
        name = unused(name, self._names)
        self._take(name, stem := stem_for(name, self._stems))
        return name, stem


def _spellings(name: str) -> Iterator[str]:
    """Yield a name without spaces, in each order that a platform may give its words."""
    parts = words(name)
    rotations = (parts[i:] + parts[:i] for i in range(len(parts)))
    return filter(None, map("".join, permutations(parts) if len(parts) <= 4 else rotations))


class Directory:
    """Looks students up. Each search returns all who fit, so that a doubt can be seen."""

    def __init__(self, students: Iterable[Student]) -> None:
        self._names: dict[str, set[Student]] = defaultdict(set)
        self._ids: dict[str, set[Student]] = defaultdict(set)
        self._mailboxes: dict[str, set[Student]] = defaultdict(set)
        self._groups: dict[str, set[Student]] = defaultdict(set)
        for student in students:
            corrected = [alias for alias in student.aliases if " " in alias]
            for name in {student.name, student.stem, student.given, *corrected}:
                for spelling in _spellings(name):
                    self._names[spelling].add(student)
            for id in map(id_key, student.ids):
                self._ids[id].add(student)
                self._mailboxes[id.partition("@")[0]].add(student)
            if group := "".join(words(student.group)):
                self._groups[group].add(student)

    def named(self, text: str) -> set[Student]:
        """Return those whose whole name this is."""
        return set(self._names.get("".join(words(text)), ()))

    def with_id(self, text: str) -> set[Student]:
        """Return those who have this id or address, or else this before the @ of their address."""
        return set(self._ids.get(id_key(text)) or self._mailboxes.get(id_key(text)) or ())

    def in_group(self, text: str) -> set[Student]:
        """Return the members of the group of this name."""
        return set(self._groups.get("".join(words(text)), ()))

    def knows(self, text: str) -> bool:
        """Say whether this is a student's id or name, or a group's name."""
        return bool(self.with_id(text) or self.named(text) or self.in_group(text))
