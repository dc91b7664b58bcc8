"""Moodle: its zip of submissions, its grading worksheet, and its zip of feedback files."""

import codecs
import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from html import unescape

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
_DATE = re.compile(r"-|(?=.*\d{4}).*\d ?[:.h时時] ?\d\d.*")  # Moodle writes "-" for no date
_STATUS = re.compile(r"(?i)statu[st]|estado|stato|estat|stav|tila|durum|статус|状态|狀態")
_GROUP = re.compile(r"(?i)gr(ou|u|oe)p+[aeo]?|ryhmä|skupina|csoport|группа|小组|群組|グループ")
_REOPENED = ("Reopened", "Rouvert")  # a new attempt, in which nothing is handed in yet
_COMMENTS = re.compile(r"(?i)[ck]omm?ent|коммент|评语|評語|コメント")
# Moodle takes 0 for "unchanged" if the teacher has saved a comment with no grade. It keeps five
# decimals, so it stores this as 0.
_FIRST_ZERO = "0.000001"


def participant(number: str) -> str:
    """Return the id of a participant, whatever the language of the interface."""
    return f"Participant {number}"


def paragraphs(comment: str) -> list[str]:
    """Return a comment's text. A worksheet has no tags, and three spaces after each paragraph.

    >>> paragraphs("If a <b   Good."), paragraphs("<p>If a &lt;b</p><p><em>Good.</em></p>")
    (['If a <b', 'Good.'], ['If a <b', 'Good.'])
    """
    if "</p>" in comment:
        comment = unescape(re.sub(r"<[^<>]*>", "", comment.replace("</p>", "   ")))
    parts = re.sub(r"&#0?39;", "'", comment).split("   ")  # the one entity that Moodle leaves
    return [" ".join(part.split()) for part in parts if part.strip()]


def _name_in(folder: str) -> str:
    """Moodle writes a group's name as HTML, and then drops each & from the folder's name."""
    return re.sub(r"(amp|lt|gt);", lambda entity: unescape(f"&{entity[0]}"), folder)


def parcels(files: Files, known: Known) -> dict[str, Parcel]:
    """Read paths such as Zoé Roy_7101_assignsubmission_file/hw.ipynb."""
    return {
        path: Parcel(
            NAME,
            (Sender(_name_in(part["name"]), (participant(n),) if (n := part["number"]) else ()),),
            part["box"],
            part["inner"],
        )
        for path in files
        if (part := _PATH.fullmatch(path))
    }


@dataclass(frozen=True)
class Worksheet:
    """A grading worksheet. `grade` is the position of the column of marks.

    It was `saved` from Moodle at that time, in seconds since 1970.
    """

    header: list[str]
    rows: list[list[str]]
    grade: int
    saved: float

    @classmethod
    def recognised(cls, table: Sequence[list[str]], saved: float) -> "Worksheet | None":
        """Know a worksheet by its shape, since its titles are in the interface's language."""
        header = table[0]
        rows = [row + [""] * (len(header) - len(row)) for row in table[1:]]
        identifiers = [_IDENTIFIER.fullmatch(row[0]) for row in rows]
        words = {found[1] if found else None for found in identifiers}
        if len(words) != 1 or None in words:
            return None
        if words == {"Participant"}:
            for j in range(2, len(header) - 2):
                if header[j] in ("Grade", "Note"):
                    return cls(header, rows, j, saved)
        sheets = (cls(header, rows, j, saved) for j in range(2, len(header) - 3))
        fitting = [sheet for sheet in sheets if sheet._has_grades()]
        return next((sheet for sheet in fitting if sheet.maximum), fitting[0] if fitting else None)

    def _has_grades(self) -> bool:
        """Say whether `grade` holds marks, then comes their maximum or scale, and later a date."""
        tops = {row[self.grade + 1] for row in self.rows}
        if len(tops) > 1 or not (top := tops.pop()):
            return False
        marks = [row[self.grade] for row in self.rows if row[self.grade]]
        if _NUMBER.fullmatch(top):
            has_decimals = bool(re.fullmatch(r"\d+[.,]\d\d+", top))
            return all(map(_NUMBER.fullmatch, marks)) and (has_decimals or bool(self._modified))
        return all(mark in top for mark in marks) and bool(self._modified)

    def _holds_dates(self, j: int) -> bool:
        return all(_DATE.fullmatch(row[j]) for row in self.rows)

    @cached_property
    def _remarks(self) -> int | None:
        """The position of the teacher's comments."""
        later = range(self.grade + 1, len(self.header))
        return max((j for j in later if _COMMENTS.search(self.header[j])), default=None)

    @cached_property
    def _modified(self) -> int | None:
        """The position of the date on which a grade last changed."""
        later = (j for j in range(self.grade + 3, len(self.header)) if j != self._remarks)
        return max(filter(self._holds_dates, later), default=None)

    @cached_property
    def _statuses(self) -> list[int]:
        """The position of the status. In a language that we lack, all that it may have."""
        before = range(1, self.grade)
        if titled := [j for j in before if _STATUS.fullmatch(self.header[j])]:
            return titled[-1:]
        first = max((j + 1 for j in before if "@" in self.rows[0][j]), default=2)
        return [
            j for j in range(min(first, self.grade - 1), self.grade) if not self._holds_dates(j)
        ]

    @cached_property
    def group_column(self) -> int | None:
        """The position of the groups' names. Moodle adds them only where groups hand in as one."""
        return next((j for j in range(1, self.grade) if _GROUP.fullmatch(self.header[j])), None)

    @property
    def may_be_for_groups(self) -> bool:
        """Whether Moodle may read the number in a folder's name as a group's."""
        return self.group_column is not None or len(self._statuses) > 1

    @property
    def has_dated_grades(self) -> bool:
        """Whether Moodle had stored a grade or a feedback file for anyone."""
        j = self._modified
        return j is None or any(row[j] != "-" for row in self.rows)

    def number(self, row: list[str]) -> str:
        """Return a row's participant number."""
        return re.findall(r"\d+", row[0])[-1]

    def name(self, row: list[str]) -> str:
        """Return a row's name. With anonymous marking, the second column is the status instead."""
        return row[0] if self._statuses == [1] else row[1]

    def _status(self, row: list[str]) -> tuple[str, list[str]]:
        """Split a status such as "Submitted for grading - 2 hours late" into it and its remarks."""
        cells = [row[j].split(" - ") for j in self._statuses] or [[""]]
        return cells[0][0], [remark.strip(" -") for cell in cells for remark in cell[1:]]

    def is_late(self, row: list[str]) -> bool:
        """Find "2 hours late" in any language. The other remarks with a number have a colon."""
        status, remarks = self._status(row)
        if status in _REOPENED:  # Moodle then counts from the deadline to the reopening
            return False
        return any(re.search(r"\d ?[^\W\d]", r) and not re.search("[:：]", r) for r in remarks)

    def draft(self, row: list[str]) -> str:
        """Return a status that awaits work, or "". In any language, only a draft's has brackets."""
        status = self._status(row)[0]
        return status if re.search("[(（]", status) or status in _REOPENED else ""

    def extension(self, row: list[str]) -> str:
        """Return "Extension granted until: …" in any language, or "". No other has a year."""
        return next((r for r in self._status(row)[1] if re.search(r"\b\d{4}", r)), "")

    @property
    def takes_comments(self) -> bool:
        """Whether there is a column for the teacher's comments."""
        return self._remarks is not None

    def comment(self, row: list[str]) -> list[str]:
        """Return the paragraphs of the comment that Moodle holds for a student."""
        return [] if self._remarks is None else paragraphs(row[self._remarks])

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

    def filled(self, marks: Mapping[str, float], comments: Mapping[str, str] | None) -> bytes:
        """Return the rows that get these marks and comments, each by identifier.

        Moodle replaces the comment of every row that it is given, unless that column is absent.
        """
        most = self.rows[0][self.grade + 1]
        # Moodle reads a decimal point in every language, so that is the safe choice.
        comma = "," in most or (self.header[self.grade] == "Note" and "." not in most)
        # Moodle skips a row that has changed since this date. It writes the date in the teacher's
        # language and zone, but reads it as English in the server's, so we give an exact time.
        saved = datetime.fromtimestamp(self.saved, UTC).isoformat(timespec="seconds")
        last = self._modified or len(self.header) - 1  # only feedback comes after that date
        columns = [j for j in range(last + 1) if j != self._remarks]
        remarks = [self._remarks] if self._remarks and comments is not None else []
        file = io.StringIO()
        writer = csv.writer(file)
        writer.writerow(guarded(self.header[j]) for j in columns + remarks)
        for row in (row for row in self.rows if row[0] in marks):
            cells = [cell if cell == "-" else guarded(cell) for cell in row]
            mark = f"{marks[row[0]]:.2f}" if marks[row[0]] or row[self.grade] else _FIRST_ZERO
            cells[self.grade] = mark.replace(".", "," if comma else ".")
            if self._modified:
                cells[self._modified] = saved
            if remarks and comments:  # not guarded, since Moodle would keep the apostrophe
                cells[remarks[0]] = comments[row[0]]
            writer.writerow(cells[j] for j in columns + remarks)
        return codecs.BOM_UTF8 + file.getvalue().encode("utf-8", "replace")
