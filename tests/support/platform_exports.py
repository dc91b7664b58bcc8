"""Made-up classes, and their rosters and submissions as each platform exports them."""

import csv
import io
import re
import zipfile
from dataclasses import dataclass, field
from html import unescape

import yaml

PLATFORMS = ("moodle", "canvas", "blackboard", "gradescope", "github", "folders", "loose")


@dataclass(eq=False)
class Person:
    first: str
    last: str
    number: int
    username: str = ""
    group: str = ""
    late: bool = False
    grade: str = ""  # this and the next two are what the platform holds
    comment: str = ""
    status: str = ""
    files: dict = field(default_factory=dict)

    def __post_init__(self):
        self.username = self.username or f"u{self.number}"
        self.name, self.email = f"{self.first} {self.last}", f"{self.username}@u.example"


def as_csv(rows, separator=","):
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows(rows)
    return file.getvalue().encode("utf-8-sig")


MOODLE = {
    "en": "Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed,"
    "Last modified (submission),Last modified (grade),Feedback comments",
    "fr": "Identifiant,Nom complet,Adresse de courriel,Statut,Note,Note maximale,La note peut être "
    "modifiée,Dernière modification (travail remis),Dernière modification (note),"
    "Feedback par commentaires",
    "de": "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,Bewertung kann "
    "geändert werden,Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung),Feedback als Kommentar",
}
PARTICIPANT = {"en": "Participant ", "fr": "Participant", "de": "Teilnehmer/in"}
LATE = {"en": "2 hours 5 mins late", "fr": "2 heures en retard", "de": "2 Stunden später"}


def worksheet(people, language="en", maximum="20.00", date="-"):
    header, grouped = MOODLE[language].split(","), any(p.group for p in people)
    rows = [[*header[:4], *["Group"] * grouped, *header[4:]]]
    for p in people:
        status = f"Submitted - {LATE[language]}" if p.late else "None - Overdue by: 3 days"
        most = maximum if language == "en" else maximum.replace(".", ",")
        start = [f"{PARTICIPANT[language]}{p.number}", p.name, p.email, p.status or status]
        comment = unescape(re.sub(r"<\S[^>]*>?", "", p.comment.replace("</p>", "   ")))
        rows.append([*start, *[p.group] * grouped, p.grade, most, "Yes", date, date, comment])
    return as_csv(rows)


def gradebook(people, columns=("hw (5501)",), split=False, comma=False, mark=""):
    names = (lambda last, first: [last, first]) if split else (lambda *parts: [", ".join(parts)])
    titles = ["LastName", "FirstName"] if split else ["Student"]
    blanks, n = [""] * (len(titles) + 3), len(columns)
    rows = [
        [*titles, "ID", "SIS User ID", "SIS Login ID", "Section", *columns, "Current Score"],
        ["", *blanks, *["Muted"] * n, ""],
        ["    Points Possible", *blanks, *["20,00" if comma else "20.00"] * n, "(read only)"],
        *(
            [*names(p.last, p.first), p.number, f"S{p.number}", p.email, "A"]
            + [p.grade or mark] * n
            + [""]
            for p in people
        ),
        [*names("Student", "Test"), 99999, "", "8f3a6c0de1", "A", *[""] * n, ""],
    ]
    return as_csv(rows, ";" if comma else ",")


def roster(platform, people):
    if platform in ("moodle", "canvas"):
        return worksheet(people) if platform == "moodle" else gradebook(people)
    if platform == "github":
        rows = [[p.name, p.username, p.number + 5, "nick"] for p in people]
        return as_csv([["identifier", "github_username", "github_id", "name"], *rows])
    rows = [[p.first, p.last, p.number, p.email, "Student"] for p in people]
    staff = ["Ann", "Prof", "", "prof@u.example", "Instructor"]
    return as_csv([["First Name", "Last Name", "SID", "Email", "Role"], *rows, staff])


def path_of(platform, p, i, name):
    squeezed = re.sub(r"\W", "", p.last + p.first).lower()
    return {
        "moodle": f"{p.name}_{p.number}_assignsubmission_file/{name}",
        "canvas": f"{squeezed}_{'LATE_' * p.late}{p.number}_{p.number}{i}_{name}",
        "blackboard": f"HW2 Ward clustering_{p.username}_attempt_2026-10-01-12-00-00_{name}",
        "gradescope": f"export/submission_{p.number + 9000}/{name}",
        "github": f"ward-tree-{p.username}/{name}",
        "folders": f"Ward/{p.name}/{name}",
        "loose": name,
    }[platform]


def submissions(platform, people):
    """Return the files of an export, by path."""
    files = {}
    for p in people:
        for i, (name, content) in enumerate(p.files.items()):
            path = path_of(platform, p, i, name)
            while path in files:  # as a browser renames a second download
                path = path.replace(".ipynb", " (1).ipynb") if ".ipynb" in path else f"{path}_"
            files[path] = content
    if platform == "gradescope":
        files["export/submission_metadata.yml"] = yaml.safe_dump(
            {
                f"submission_{p.number + 9000}": {
                    ":submitters": [{":name": p.name, ":sid": str(p.number), ":email": p.email}]
                }
                for p in people
            }
        )
    return files


def packed(file, files):
    """Write a zip in which every file has one date, as in Moodle's."""
    with zipfile.ZipFile(file, "w") as archive:
        for path, content in files.items():
            archive.writestr(zipfile.ZipInfo(path, (2026, 10, 2, 9, 0, 0)), content)
    return file
