"""The list of students: from a file of names, or from a platform's export."""

import json
import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from email.utils import getaddresses
from pathlib import Path

from clusterlab._display import listing
from clusterlab.data.reader.files import content_of, grid_of
from clusterlab.data.reader.grid import Grid, quoted

from ..files.writing import replace_atomically
from .platforms.canvas import Gradebook
from .platforms.moodle import Worksheet, participant
from .students import Register, Student, words

MOST_STUDENTS = 5000
MOST_SHEETS = 10  # that are searched for the names
FILE, FORMAT = "roster.json", 1

_TITLES = {
    "first": r"first ?names?|given ?names?|forenames?|first|prenoms?|vorname",
    "last": r"last ?names?|family ?names?|surnames?|last|nom de famille|apellidos?|nachname",
    "name": r"(student (s )?|full |display )?names?|students?|pupils?|learners?|participants?|"
    r"name of (the )?student|nom de l (etudiant|eleve)|nombre|"
    r"noms?( complet| et prenom| prenom)?|prenom( et)? nom|etudiant(e|s| e)?|eleves?",
    "id": r"(student |user |sis user |sis login |org defined )?(id|no|number)|id ?number|"
    r"(student|user)id|user ?name|login|sid|matricule|identifiant|identifier|ine|nip|"
    r"(numero|no?|code)( d)?( etudiant| identification)?",
    "email": r"e? ?mail( address)?|courriel|adresse (de courriel|e? ?mail)",
    "github": r"github (user ?name|login)",
    "team": r"team( name)?|equipe|binome|trinome",
    "group": r"group( name)?|groupe|gruppe|grupo",
    "role": r"roles?",
}
_NOT_STUDENTS = ("points possible", "student test")  # rows that Canvas adds
_LEARNER = re.compile(r"student|learner|etudiant|eleve")


@dataclass(frozen=True)
class Roster:
    """The students, in the file's order. `export` is the file, if marks can go back in it."""

    students: list[Student]
    export: Worksheet | Gradebook | None
    grid: Grid
    saved: float  # when its file was last written, in seconds since 1970

    @classmethod
    def read(cls, path: Path) -> "Roster":
        """Read a file, as an instructor or a platform saved it."""
        content = content_of(path)
        try:
            return cls._of(_grid(content), path.stat().st_mtime)
        except ValueError as error:
            raise ValueError(f"{path.name}: {error}") from None

    @classmethod
    def _of(cls, grid: Grid, saved: float) -> "Roster":
        if len(grid.rows) > 2 * MOST_STUDENTS:  # which leaves room for titles and for the staff
            raise _too_many(f"has {len(grid.rows):,} rows")
        grid = replace(grid, rows=list(grid.rows))  # a long file's rows are only a view of it
        export = Gradebook.recognised(grid.rows) or Worksheet.recognised(grid.rows, saved)
        if isinstance(export, Worksheet):
            people = _participants(export)
        elif export is None:
            people = _people(grid)
        else:
            rows = [export.header, *export.rows]
            people = _people(Grid(rows, list(range(1, len(rows) + 1)), grid.separator))
        if len(students := _told_apart(people)) > MOST_STUDENTS:
            raise _too_many(f"lists {len(students):,} students")
        return cls(students, export, grid, saved)

    @property
    def caution(self) -> str:
        """A line to print if this looks like a platform's export, but no longer has its form."""
        cells = (cell for row in self.grid.rows[:12] for cell in row)
        if self.export or not any(
            re.fullmatch(r"Participant ?\d+|Points Possible", c) for c in cells
        ):
            return ""
        return (
            "Note: this roster looks like an edited export, so there are no files to upload. Give "
            "the file exactly as Moodle or Canvas wrote it.\n"
        )

    def keep(self, folder: Path) -> None:
        """Store the cells in an assignment's folder. A plain list never replaces an export."""
        earlier = None if self.export else self.kept(folder)
        if earlier is None or earlier.export is None:
            cells = {"format": FORMAT, "separator": self.grid.separator, "rows": self.grid.rows}
            replace_atomically(
                folder / FILE, json.dumps(cells | {"saved": self.saved}).encode(), private=True
            )

    @classmethod
    def kept(cls, folder: Path) -> "Roster | None":
        """Return the roster that an assignment was last given, if it is stored."""
        file = folder / FILE
        if not file.exists():
            return None
        with suppress(KeyError, TypeError, IndexError, ValueError):
            stored = json.loads(file.read_bytes())
            if stored["format"] <= FORMAT:
                lines = list(range(1, len(stored["rows"]) + 1))
                saved = float(stored.get("saved") or file.stat().st_mtime)
                return cls._of(Grid(stored["rows"], lines, stored["separator"]), saved)
        raise ValueError(
            f"{file} is damaged, or from a later release. Delete it, and give --roster again."
        )


def _too_many(count: str) -> ValueError:
    return ValueError(
        f"It {count}, and the limit is {MOST_STUDENTS:,} students. Split the class, and make an "
        "assignment for each part."
    )


def _grid(content: bytes) -> Grid:
    grid = grid_of(content)
    if grid.separator not in (",", None):  # a scale, or a long comment, can mislead that guess
        with suppress(ValueError):
            by_commas = grid_of(content, separator=",")
            if Worksheet.recognised(list(by_commas.rows[:50]), 0):
                return by_commas
    if grid.separator == " ":
        # Names hold spaces. If a row of titles is split by something else, take that instead.
        others = [grid_of(content, separator=separator) for separator in "\t,;"]
        return max(others, key=lambda other: max(1, len(_header(other)[1])))
    if len(grid.sheets) < 2 or _has_names(grid):
        return grid
    sheets = {}
    for name in grid.sheets[:MOST_SHEETS]:
        with suppress(ValueError):  # it is empty
            sheets[name] = grid_of(content, sheet=name)
    found = [sheet for sheet in sheets.values() if _has_names(sheet) or len(sheets) == 1]
    if len(found) != 1:
        raise ValueError(
            f"Which sheet lists the students: {listing(list(map(quoted, sheets)))}? Put the title "
            '"name" above their names on that sheet only, or save that sheet as a file of its own.'
        )
    return found[0]


def _has_names(grid: Grid) -> bool:
    return bool(_header(grid)[1].keys() & {"first", "last", "name", "email", "id"})


def _told_apart(people: list[Student]) -> list[Student]:
    # One person may be listed twice, but only an id can show that.
    first = {person: i for i, person in reversed(list(enumerate(people)))}
    people = [p for i, p in enumerate(people) if not p.aliases[1:] or first[p] == i]
    counts = Counter(person.name.casefold() for person in people)
    register, students = Register(), []
    for person in people:
        ids = [id for id in person.aliases[1:] if id != person.name]
        namesake = ids and counts[person.name.casefold()] > 1
        name, stem = register.add(f"{person.name} ({ids[0]})" if namesake else person.name)
        students.append(replace(person, name=name, stem=stem, listed=True))
    return students


def _person(name: str, ids: tuple[str, ...], group: str = "", team: bool = False) -> Student:
    name = name or ids[0]
    return Student(name, "", (name, *ids), group=group, team=team).with_contacts()


def _participants(worksheet: Worksheet) -> list[Student]:
    roles, people = _roles(worksheet.header[: worksheet.grade]), []
    for row in worksheet.rows:
        others = [
            cell
            for j, cell in enumerate(row[2 : worksheet.grade], 2)
            if re.fullmatch(r"\S+@\S+", cell) or (cell and j in roles.get("id", ()))
        ]
        ids = tuple(dict.fromkeys([row[0], *others, participant(worksheet.number(row))]))
        group = "" if worksheet.group_column is None else row[worksheet.group_column]
        person = _person(worksheet.name(row), ids, group)
        people.append(replace(person, late=worksheet.is_late(row)))
    return people


def _header(grid: Grid) -> tuple[int, dict[str, list[int]]]:
    """Return the position of the row of titles, and the columns that have each role."""
    titles = ((i, _roles(row)) for i, row in enumerate(grid.rows[:10]))
    top, roles = max(titles, key=lambda found: len(found[1].keys() - {"team", "group", "role"}))
    return (top, roles) if roles.keys() - {"team", "group", "role"} else (0, {})


def _people(grid: Grid) -> list[Student]:
    top, roles = _header(grid)
    rows = list(zip(grid.lines, grid.rows, strict=True))[top + bool(roles) :]
    if not roles and all("<" in "".join(row) and "@" in "".join(row) for _, row in rows):
        listed = getaddresses([", ".join(row).replace(";", ",") for _, row in rows])
        return [_person(name, (address,)) for name, address in listed if address]
    parts = {line: " ".join(words(" ".join(_cells(row, roles, "role")))) for line, row in rows}
    if any(map(_LEARNER.search, parts.values())):  # so the other roles are the staff's
        rows = [(line, row) for line, row in rows if _LEARNER.search(parts[line] or "student")]
    people = []
    for line, row in rows:
        name, ids = _by_header(row, roles, grid, top) if roles else _by_look(row, grid)
        if not (name or ids) and any(re.search("Posting|Muted", cell) for cell in row):  # Canvas
            continue
        if not (name or ids):
            raise ValueError(f"{grid.unit.capitalize()} {line} has neither a name nor an id.")
        if " ".join(words(name)) not in _NOT_STUDENTS:
            group = _cells(row, roles, "team" if "team" in roles else "group")
            people.append(_person(name, ids, "".join(group[:1]), "team" in roles))
    if not people:
        raise ValueError("It lists no student.")
    return people


def _cells(row: list[str], roles: dict[str, list[int]], *wanted: str) -> list[str]:
    return [row[j] for role in wanted for j in roles.get(role, ()) if j < len(row) and row[j]]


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
        return _cells(row, roles, *wanted)

    if len(grid.rows[top]) == 1:  # so a separator in a row is part of a name
        row = [_joined(row, grid)]
    elif any(row[len(grid.rows[top]) :]):
        line = grid.lines[grid.rows.index(row)]
        raise ValueError(
            f"{grid.unit.capitalize()} {line} has more cells than the header. Put quotes round a "
            "name that holds a comma."
        )
    if "github" in roles and grid.rows[top][0] == "identifier":  # its "name" is a nickname
        return row[0], tuple(cells("id", "github"))
    # "Name" or "Nom" is whichever part the other column is not, unless it repeats that too.
    first, last, name = cells("first")[:1], cells("last")[:1], cells("name")[:1]
    parts = first + last if first and last else first + name + last
    if name and all(part in name[0].replace(",", " ").split() for part in first + last):
        parts = name
    return " ".join(parts), tuple(cells("id", "email", "github"))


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
