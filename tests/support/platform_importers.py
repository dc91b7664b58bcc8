"""What Moodle and Canvas would make of an upload, by the rules of their importers.

The rules are those of Moodle's importgradeslib.php, offline/locallib.php and importziplib.php, and
of Canvas's gradebook_importer.rb and assignment.rb. Each function fails where they would refuse.
"""

import csv
import io
import re
import zipfile
from datetime import datetime

from support.platform_exports import MOODLE, PARTICIPANT


def moodle_marks(file, language="en", maximum=20, changed=0):
    """Return the grades and the comments that would be saved, each by participant number.

    Every grade in Moodle last `changed` at that time. Only an ISO date means the same everywhere.
    """
    header, *rows = csv.reader(io.StringIO(file.read_bytes().decode("utf-8-sig"), newline=""))
    titles = MOODLE[language].split(",")
    id, grade, date = (header.index(titles[j]) for j in (0, 4, 8))
    grades, comments = {}, {}
    for row in rows:
        assert len(row) == len(header)
        number = int(row[id][len(PARTICIPANT[language]) :])
        if row[grade] and changed <= datetime.fromisoformat(row[date]).timestamp() + 60:
            mark = float(row[grade].replace("." if language == "en" else ",", "."))
            grades[number] = round(mark, 5)
            assert 0 <= grades[number] <= maximum
        if titles[9] in header and (comment := row[header.index(titles[9])]):
            comments[number] = comment
    return grades, comments


def moodle_files(file):
    """Return, by participant number, the name and the content of the feedback file."""
    found = {}
    with zipfile.ZipFile(file) as archive:
        for path in archive.namelist():
            folder, name = path.split("/")
            _, number, kind, plugin, rest = folder.split("_", 4)  # before 4.1, all five are needed
            assert (kind, plugin, rest) == ("assignsubmission", "file", "")
            assert name[0] not in ".~"
            assert int(number) not in found
            found[int(number)] = name, archive.read(path)
    return found


def canvas_marks(file):
    """Return the one assignment's title, its maximum, and the grades by user id."""
    lines = file.read_bytes().decode("utf-8").splitlines()
    widths = {s: {len(row) for row in csv.reader(lines[:3], delimiter=s)} for s in ";,"}
    separator = max(",;", key=lambda s: max(widths[s]) * (len(widths[s]) == 1))
    header, *rows = csv.reader(lines, delimiter=separator)
    id = 2 if header[:2] == ["LastName", "FirstName"] else 1
    assert id == 2 or "Student" in header[0]
    assert header[id:-1] == ["ID", "SIS User ID", "SIS Login ID", "Section"]

    def number(text):  # the last point or comma is the decimal one
        return float(re.sub(r"[.,](?=.*[.,])", "", text).replace(",", "."))

    (maximum,) = (number(row[-1]) for row in rows if "Points Possible" in row[0])
    students = [row for row in rows if "Points Possible" not in row[0]]
    assert all(row[-1] for row in students)  # an empty cell would clear a mark or an excusal
    return header[-1], maximum, {int(row[id]): number(row[-1]) for row in students}


def canvas_files(file, uploaded):
    """Return, by user id, the name that the student sees and the content of the comment's file."""
    found = {}
    with zipfile.ZipFile(file) as archive:
        for name in archive.namelist():
            parts = name.split("_")
            user, attachment = [part for part in parts if part.isdigit()][:2]
            assert not parts[-1].startswith("link")
            (own,) = (path for path in uploaded if f"_{user}_{attachment}_" in path)
            found[int(user)] = own.partition(f"_{attachment}_")[2], archive.read(name)
    return found
