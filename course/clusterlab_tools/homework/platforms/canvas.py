"""Canvas: its zip of submissions, its gradebook, and its zip of files for comments."""

import codecs
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from clusterlab._display import listing
from clusterlab.data.saving import csv_bytes

from .parcels import Files, Known, Parcel, Sender

NAME = "Canvas"

_LABEL = re.compile(r"(?=_(?P<late>(?i:late)_)?(?P<user>\d+)_(?P<attachment>\d+)_(?P<inner>.+))")
_ANONYMOUS = re.compile(r"(?:.*/)?anon_(?:LATE_)?[A-Za-z0-9]{5}_\d+_.+")
_ASSIGNMENT = re.compile(r"(.*) \((\d+)\)")
_POINTS = "Points Possible"


def parcels(files: Files, known: Known) -> dict[str, Parcel]:
    """Read paths such as royzoe_LATE_41001_977_hw.ipynb."""
    found = {path: _parcel(path, known) for path in files if not is_anonymous(path)}
    return {path: parcel for path, parcel in found.items() if parcel}


def _parcel(path: str, known: Known) -> Parcel | None:
    """A group's name may end in a number, as team_1 does. So take the reading that fits best."""
    readings = []
    for label in _LABEL.finditer(path):
        top, slash, name = path[: label.start()].rpartition("/")
        readings.append(
            Parcel(
                NAME,
                (Sender(name, (label["user"],)),),
                top + slash + label["user"],
                label["inner"],
                late=bool(label["late"]),
                attempt=label["attachment"].zfill(20),
                attachment=label["attachment"],
            )
        )

    def fit(parcel: Parcel) -> tuple[bool, bool]:
        (sender,), upload = parcel.senders, parcel.attachment.lstrip("0")
        is_user = known(sender.ids[0])
        return is_user, is_user and (known(sender.name) or not known(upload))

    return max(readings, key=fit, default=None)


def is_anonymous(path: str) -> bool:
    """Say whether anonymous grading named this file, as in anon_Ab3xY_977_hw.ipynb."""
    return bool(_ANONYMOUS.fullmatch(path))


def is_group(sender: Sender) -> bool:
    """Say whether a name that is no student's is a group's, as team_1 is."""
    return bool(re.search(r"[\d_]", sender.name))


def first_name_of(inner: str) -> str:
    """Undo the number that Canvas adds when a student uploads a file again.

    >>> first_name_of("helpers-2.py"), first_name_of("data.csv")
    ('helpers.py', 'data.csv')
    """
    return re.sub(r"-\d+(?=\.\w+$)", "", inner)


def comment_name(parcel: Parcel, suffix: str) -> str:
    """Return the name under which Canvas takes a file as a comment on this upload."""
    (sender,) = parcel.senders
    # Canvas reads the first two parts that are numbers, so the name must not be one.
    name = re.sub(r"[\W\d_]", "", sender.name)[:60] or "student"
    return f"{name}_{sender.ids[0]}_{parcel.attachment}_feedback{suffix}"


@dataclass(frozen=True)
class Gradebook:
    """An export of the gradebook. `points` is its row of maxima."""

    header: list[str]
    points: list[str]
    rows: list[list[str]]

    @classmethod
    def recognised(cls, table: Sequence[list[str]]) -> "Gradebook | None":
        """Know a gradebook by the titles that Canvas's own importer asks for."""
        header = table[0]
        named = header[:2] == ["Student", "ID"] or header[:3] == ["LastName", "FirstName", "ID"]
        if not (named and "Section" in header):
            return None
        rows = [row + [""] * (len(header) - len(row)) for row in table[1:]]
        maxima = (row for row in rows if _plain(row[0]) == _plain(_POINTS))
        points = next(maxima, [""] * len(header))
        j = header.index("ID")
        students = [row for row in rows if row[j] and ", ".join(row[:j]) != "Student, Test"]
        return cls(header, points, students)

    def column(self, wanted: str | None, title: str) -> int | None:
        """Return the position of the assignment's column, or None if it is not clear which."""
        titled = {
            j: part
            for j, cell in enumerate(self.header)
            if j > self.header.index("Section") and (part := _ASSIGNMENT.fullmatch(cell))
        }
        found = [
            j
            for j, part in titled.items()
            if _plain(wanted or title) in (_plain(part[0]), _plain(part[1]), part[2])
        ]
        if len(found) == 1:
            return found[0]
        if wanted:
            raise ValueError(
                f"--column {wanted} does not name exactly one assignment. The gradebook has "
                f"{listing([part[0] for part in titled.values()], 30) or 'none'}."
            )
        # A column that has marks in it is probably last week's.
        empty = len(titled) == 1 and not any(row[j] for row in self.rows for j in titled)
        return next(iter(titled)) if empty else None

    def maximum(self, column: int | None, total: float) -> float:
        """Return the points that a column is out of. If it does not say, they are `total`."""
        written = "" if column is None else self.points[column]
        is_number = re.fullmatch(r"\d+([.,]\d+)?", written)
        return float(written.replace(",", ".")) if is_number else total

    def filled(
        self, marks: Mapping[str, float], column: int | None, title: str, total: float
    ) -> bytes:
        """Return a gradebook with one assignment. Without a `column`, it is a new one.

        An empty cell would clear a mark or an excusal, so a student with no mark has no row.
        """
        kept, j = self.header.index("Section") + 1, self.header.index("ID")
        rows: list[Sequence[str | float]] = [
            [*self.header[:kept], title if column is None else self.header[column]],
            [f"    {_POINTS}", *[""] * (kept - 1), self.maximum(column, total)],
        ]
        for row in (row for row in self.rows if row[j] in marks):
            rows.append([*row[:kept], marks[row[j]]])
        comma = column is not None and "," in self.points[column]
        # The importer compares the first title with "LastName", and does not skip this mark.
        return csv_bytes(rows, "," if comma else ".").removeprefix(codecs.BOM_UTF8)


def _plain(title: str) -> str:
    return re.sub(r"[\W_]", "", title.casefold())
