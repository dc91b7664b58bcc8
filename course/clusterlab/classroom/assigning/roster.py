"""The list of students: from a file of names, or from a platform's export."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from email.utils import getaddresses
from pathlib import Path

from ...data.reader.files import content_of, grid_of
from ...data.reader.grid import Grid, quoted

MOST_STUDENTS = 5000
LONGEST_STEM = 100  # bytes

_TITLES = {
    "first": r"first ?names?|given ?names?|forenames?|first|prenoms?|vorname",
    "last": r"last ?names?|family ?names?|surnames?|last|nom de famille|apellidos?|nachname",
    "name": r"(student (s )?|full |display )?names?|students?|pupils?|learners?|participants?|"
    r"name of (the )?student|nom de l (etudiant|eleve)|nombre|"
    r"noms?( complet| et prenom| prenom)?|prenom( et)? nom|etudiant(e|s| e)?|eleves?",
    "id": r"(student |user |sis user |sis login |org defined )?(id|no|number)|id ?number|"
    r"(student|user)id|user ?name|login|matricule|identifiant|identifier|ine|nip|"
    r"(numero|no?|code)( d)?( etudiant| identification)?",
    "email": r"e? ?mail( address)?|courriel|adresse (de courriel|e? ?mail)",
}
_NOT_STUDENTS = ("points possible", "student test")  # rows that Canvas adds
_DEVICES = r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?"  # no file has such a name on Windows


@dataclass(frozen=True)
class Student:
    """`name` is unique in the class, and `stem` as a file name. `aliases` come from the roster."""

    name: str
    stem: str
    aliases: tuple[str, ...] = ()


def words(text: str) -> list[str]:
    """Return the words of a name, without case or accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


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


def read_roster(path: Path) -> list[Student]:
    """Return the students, in the file's order."""
    content = content_of(path)
    try:
        grid = grid_of(content)
        if grid.separator == " ":
            grid = grid_of(content, separator="\t")
        people = _people(grid)
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None
    # One person may be listed twice, but only an id can show that.
    people = [person for i, person in enumerate(people) if not (person[1] and person in people[:i])]
    counts = Counter(name.casefold() for name, _ in people)
    names: set[str] = set()
    stems: set[str] = set()
    students = []
    for given, ids in people:
        name = unused(
            f"{given} ({ids[0]})" if ids and counts[given.casefold()] > 1 else given, names
        )
        students.append(Student(name, stem_for(name, stems), (given, *ids)))
        names.add(name.casefold())
        stems.add(students[-1].stem.casefold())
    return students


def _people(grid: Grid) -> list[tuple[str, tuple[str, ...]]]:
    """Return each student's name, with any ids."""
    top, roles = max(
        ((i, _roles(row)) for i, row in enumerate(grid.rows[:10])), key=lambda found: len(found[1])
    )
    rows = list(zip(grid.lines, grid.rows, strict=True))[top + bool(roles) :]
    if not roles and all("<" in "".join(row) and "@" in "".join(row) for _, row in rows):
        listed = getaddresses([", ".join(row).replace(";", ",") for _, row in rows])
        return [(name or address, (address,)) for name, address in listed if address]
    if len(rows) > MOST_STUDENTS:
        raise ValueError(f"It lists {len(rows):,} students, and the limit is {MOST_STUDENTS:,}.")
    people = []
    for line, row in rows:
        name, ids = _by_header(row, roles, grid, top) if roles else _by_look(row, grid)
        if not (name or ids) and any("Posting" in cell for cell in row):  # Canvas again
            continue
        if not (name or ids):
            raise ValueError(f"{grid.unit.capitalize()} {line} has neither a name nor an id.")
        if " ".join(words(name)) not in _NOT_STUDENTS:
            people.append((name or ids[0], ids))
    if not people:
        raise ValueError("It lists no student.")
    return people


def _roles(row: list[str]) -> dict[str, list[int]]:
    roles: dict[str, list[int]] = {}
    for j, cell in enumerate(row):
        title = " ".join(words(cell))
        if role := next(
            (r for r, pattern in _TITLES.items() if re.fullmatch(pattern, title)), None
        ):
            roles.setdefault(role, []).append(j)
    return roles


def _by_header(
    row: list[str], roles: dict[str, list[int]], grid: Grid, top: int
) -> tuple[str, tuple[str, ...]]:
    def cells(*wanted: str) -> list[str]:
        return [row[j] for role in wanted for j in roles.get(role, ()) if j < len(row) and row[j]]

    if len(grid.rows[top]) == 1:  # so a separator in a row is part of a name
        row = [_joined(row, grid)]
    elif any(row[len(grid.rows[top]) :]):
        line = grid.lines[grid.rows.index(row)]
        raise ValueError(
            f"{grid.unit.capitalize()} {line} has more cells than the header. Put quotes round a "
            "name that holds a comma."
        )
    # "Name" or "Nom" is whichever part the other column is not, unless it repeats that too.
    first, last, name = cells("first")[:1], cells("last")[:1], cells("name")[:1]
    parts = first + last if first and last else first + name + last
    if name and all(part in name[0].replace(",", " ").split() for part in first + last):
        parts = name
    return " ".join(parts), tuple(cells("id", "email"))


def _by_look(row: list[str], grid: Grid) -> tuple[str, tuple[str, ...]]:
    ids = [cell for cell in row if re.fullmatch(r"[A-Za-z]{0,3}\d+|\S+@\S+", cell)]
    parts = [cell for cell in row if cell and cell not in ids]
    if len(parts) > 3:
        raise ValueError(
            f"No column is headed name or id, and the row of {quoted(parts[0])} has several. "
            "Put name above the right one."
        )
    return _joined(parts, grid), tuple(ids)


def _joined(cells: list[str], grid: Grid) -> str:
    return (", " if grid.separator == "," else " ").join(filter(None, cells))
