"""Moodle: its zip of submissions, its grading worksheet, and its zip of feedback files."""

import codecs
import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape

from clusterlab.data.saving import guarded

from .parcels import Files, Known, Parcel, Sender

NAME = "Moodle"

# Moodle writes no underscore in a name. The group of those who have no group has no number.
_PATH = re.compile(
    r"(?P<box>(?:[^/]*/)*?(?P<name>[^/_]*)(?:_(?P<number>\d+))?)"
    r"_assignsubmission_[a-z]+_?/?(?P<inner>.+)"
)
_IDENTIFIER = re.compile(r"(\D{2,}?) ?(\d+)")
_NUMBER = re.compile(r"\d+([.,]\d+)?")


def participant(number: str) -> str:
    """Return the id of a participant, whatever the language of the interface."""
    return f"Participant {number}"


def parcels(files: Files, known: Known) -> dict[str, Parcel]:
    """Read paths such as Zoé Roy_7101_assignsubmission_file/hw.ipynb."""
    return {
        path: Parcel(
            NAME,
            (Sender(part["name"], (participant(part["number"]),) if part["number"] else ()),),
            part["box"],
            part["inner"],
        )
        for path in files
        if (part := _PATH.fullmatch(path))
    }


@dataclass(frozen=True)
class Worksheet:
    """A grading worksheet. `grade` is the position of the column of marks."""

    header: list[str]
    rows: list[list[str]]
    grade: int

    @classmethod
    def recognised(cls, table: Sequence[list[str]]) -> "Worksheet | None":
        """Know a worksheet by its shape, since its titles are in the interface's language."""
        header = table[0]
        rows = [row + [""] * (len(header) - len(row)) for row in table[1:]]
        identifiers = [_IDENTIFIER.fullmatch(row[0]) for row in rows]
        words = {found[1] if found else None for found in identifiers}
        if len(words) != 1 or None in words:
            return None
        for j in range(2, len(header) - 2):
            if words == {"Participant"} and header[j] in ("Grade", "Note"):
                return cls(header, rows, j)
            maxima = {row[j + 1] for row in rows}
            marks = all(not row[j] or _NUMBER.fullmatch(row[j]) for row in rows)
            # A spreadsheet drops the maximum's decimals. Moodle writes "-" for a missing date.
            form = r"\d+([.,]\d+)?" if any("-" in row[j:] for row in rows) else r"\d+[.,]\d\d+"
            if marks and len(maxima) == 1 and re.fullmatch(form, maxima.pop()):
                return cls(header, rows, j) if j + 3 < len(header) else None
        return None

    def number(self, row: list[str]) -> str:
        """Return a row's participant number."""
        return re.findall(r"\d+", row[0])[-1]

    def name(self, row: list[str]) -> str:
        """Return a row's name. With anonymous marking, the second column is the status instead."""
        anonymous = self.grade == 2 or self.header[1] in ("Status", "Statut")
        return row[0] if anonymous else row[1]

    def is_late(self, row: list[str]) -> bool:
        """Find "Submitted - 2 hours late" in any language. Other remarks have a colon."""
        titled = [j for j, title in enumerate(self.header) if title in ("Status", "Statut")]
        remarks = [
            remark for j in titled or range(2, self.grade) for remark in row[j].split(" - ")[1:]
        ]
        return any(re.search(r"\d ?[^\W\d]", remark) and ":" not in remark for remark in remarks)

    def folders(self) -> dict[str, str]:
        """Return, by identifier, the folder whose files Moodle gives to that student."""
        names = (re.sub(r"[^\w .'-]|_", " ", self.name(row))[:60].strip(" .") for row in self.rows)
        # Moodle needed the last underscore before 4.1, and still accepts it.
        return {
            row[0]: f"{name or 'student'}_{self.number(row)}_assignsubmission_file_"
            for row, name in zip(self.rows, names, strict=True)
        }

    @property
    def maximum(self) -> float | None:
        """The highest grade, or None if the assignment has a scale or no grade."""
        text = self.rows[0][self.grade + 1]
        return (float(text.replace(",", ".")) or None) if _NUMBER.fullmatch(text) else None

    def filled(self, shares: Mapping[str, float], comments: Mapping[str, Sequence[str]]) -> bytes:
        """Return the worksheet with each identifier's share of the maximum, and comments."""
        assert self.maximum is not None
        most = self.rows[0][self.grade + 1]
        # Moodle reads a decimal point in every language, so that is the safe choice.
        comma = "," in most or (self.header[self.grade] == "Note" and "." not in most)
        remarks = [j for j, title in enumerate(self.header) if re.search("(?i)[ck]omm?ent", title)]
        file = io.StringIO()
        writer = csv.writer(file)
        for row in (self.header, *self.rows):
            # Moodle writes "-" for a date that does not exist yet. Alone, it is no formula.
            cells = [cell if cell == "-" else guarded(cell) for cell in row]
            if row is not self.header:
                mark = f"{shares[row[0]] * self.maximum:.2f}" if row[0] in shares else ""
                cells[self.grade] = mark.replace(".", "," if comma else ".")
                if comments.get(row[0]) and remarks and remarks[-1] > self.grade:
                    cells[remarks[-1]] = "".join(f"<p>{escape(c)}</p>" for c in comments[row[0]])
            writer.writerow(cells)
        return codecs.BOM_UTF8 + file.getvalue().encode("utf-8", "replace")
