"""The rows of the sheet: each student with their files, their team's, and the doubts."""

from collections import Counter, defaultdict
from collections.abc import Collection
from pathlib import PurePosixPath

from clusterlab._display import listing

from ..assignment import EVERYONE, Assignment
from ..platforms.parcels import Sender
from ..students import Register, Student, names, same_name
from .attribution import Claim, claims_on
from .entries import UNKNOWN_SENDER, Doubt, Entry, Work
from .owner_evidence import typed_name
from .submissions import Submission
from .written_answers import answered

LARGEST_TEAM = 6  # a larger group on a roster is taken for a room, in which each works alone


def entries(
    assignment: Assignment,
    students: list[Student],
    files: list[Submission],
    numbering: str,
    earlier: Collection[Student] = (),
) -> list[Entry]:
    """Return a row for each of the `students`, and then one for each sender who is not one.

    Those in `earlier` have handed in work of their own in an earlier batch.
    """
    claims = claims_on(assignment, students, files, numbering)
    rows = {student: Entry(student) for student in students}
    for claim in claims:
        _enter(claim, rows, assignment)
    _doubt_twin_senders(rows, assignment)
    _share_in_teams(rows, assignment, earlier)
    strays = _strays(
        [claim for claim in claims if not claim.finding.students], assignment, students
    )
    unplaced = [claim for claim in claims if claim.from_stranger or not claim.finding.students]
    if any(answered(assignment, claim.file) for claim in unplaced):
        for row in rows.values():
            if not any(answered(assignment, work.file) for work in row.works):
                text = (
                    "Check: no answer of theirs was found, but an unknown sender's may be theirs."
                )
                row.doubts.append(Doubt(text, about=UNKNOWN_SENDER))
    return [*rows.values(), *strays]


def _enter(claim: Claim, rows: dict[Student, Entry], assignment: Assignment) -> None:
    file, finding, handout = claim.file, claim.finding, claim.handout
    doubts = [Doubt(f"Check: {file.path}. {finding.doubt}")] if finding.doubt else []
    if answered(assignment, file):
        for other in finding.others:
            rows[other].doubts += doubts
    if claim.is_foreign:
        doubts.append(Doubt(f"Check: {file.path} is a handout of another assignment."))
        handout = None
    for student in finding.students:
        work = Work(file, _data(student, assignment), doubts=list(doubts))
        if finding.group:
            work.notes.append(f"Group: {file.path} counts for {names(finding.students)}.")
        if handout and handout != student and assignment.has_roster:
            _borrow(work, student, handout, rows, handout in finding.students)
        rows[student].works.append(work)
    if handout and finding.students and handout not in finding.students and not finding.doubt:
        note = f"Check: {file.path} is their handout, but it is from {names(finding.students)}."
        rows[handout].notes.append(note)


def _data(student: Student | None, assignment: Assignment) -> Student | None:
    """Return whose values a student was given, if they were given any."""
    if not assignment.has_roster:
        return EVERYONE
    return student if student and student.stem in assignment.draws else None


def _borrow(
    work: Work, student: Student, lender: Student, rows: dict[Student, Entry], together: bool
) -> None:
    """Deal with a student who has written in another student's handout."""
    text = f"Check: {work.file.path} is the handout of {lender.name}"
    if together:
        work.data = lender
    elif same_name(student.given, lender.given):
        work.data = lender
        text = f"{text}, who has the same name. It is judged on the values in that handout."
        work.doubts.append(Doubt(text, holds=False))
    else:
        work.lender = lender
        work.doubts.append(Doubt(f"{text}. It is judged on the sender's own values."))


def _doubt_twin_senders(rows: dict[Student, Entry], assignment: Assignment) -> None:
    """Doubt a student whose files seem to come from two people."""
    for row in rows.values():
        loose = [w.file for w in row.works if not w.file.parcel and answered(assignment, w.file)]
        folders = {PurePosixPath(file.path).parent for file in loose}
        if loose and not any(all(f.is_relative_to(top) for f in folders) for top in folders):
            listed = listing([file.path for file in loose])
            row.doubts.append(Doubt(f"Check: {listed} are in different folders. Are all theirs?"))
        parcels = [work.file.parcel for work in row.works if work.file.parcel and not work.notes]
        if len(senders := {str(parcel.senders[0]) for parcel in parcels}) > 1:
            listed = " and ".join(sorted(senders))
            row.doubts.append(Doubt(f"Check: the files of {listed} all lead to this student."))


def _share_in_teams(
    rows: dict[Student, Entry], assignment: Assignment, earlier: Collection[Student]
) -> None:
    """Where just one member of a team has handed in answers, count it for them all."""
    groups: dict[str, list[Entry]] = defaultdict(list)
    for student, row in rows.items():
        if student.group:
            groups[student.group].append(row)
    for group, members in groups.items():
        senders = [row for row in members if any(answered(assignment, w.file) for w in row.works)]
        before = [row for row in members if row.student in earlier]
        if len(before) > 1 or (set(before) - set(senders) and not members[0].student.team):
            continue  # they have worked apart so far, so one member's new file is theirs alone
        if len(senders) > 1 and members[0].student.team:
            text = f"Group: several members of {group} handed in answers. Whose count for this one?"
            for row in (row for row in members if row not in senders):
                row.doubts.append(Doubt(text))
        if len(senders) != 1 or not (members[0].student.team or len(members) <= LARGEST_TEAM):
            continue
        (sender,), students = senders, [row.student for row in members]
        for work in sender.works:
            if work.lender in students:
                work.data, work.lender = work.lender, None
                work.doubts.pop()
        text = f"Group: of {group}, only {sender.student.name} handed in answers."
        for row in (row for row in members if row is not sender):
            row.works += sender.works
            row.is_sender = False
            if row.student.team:
                row.notes = [f"{text} It counts for each member."]
            else:
                row.notes = []
                row.doubts.append(Doubt(f"{text} Does it count for each member?"))


def _strays(claims: list[Claim], assignment: Assignment, students: list[Student]) -> list[Entry]:
    """Return a row for each sender who is not on the roster, or for each loose file."""
    senders: dict[Sender | Submission, list[Claim]] = defaultdict(list)
    for claim in claims:
        file = claim.file
        for sender in file.parcel.senders if file.parcel else [file]:
            senders[sender].append(claim)
    stems = Counter(PurePosixPath(claim.file.path).stem for claim in claims)
    busy = {c.file.path.rpartition("/")[0] for c in claims if answered(assignment, c.file)} - {""}
    rows, register = [], Register(students)
    guesses: dict[Sender | Submission, str] = {}
    for key, own in senders.items():
        files = [c.file for c in own if c.file.kind == "notebook" or answered(assignment, c.file)]
        if isinstance(key, Submission):
            idle = not (key.stamp or key.trouble or answered(assignment, key))
            if files and not (idle and key.path.rpartition("/")[0] in busy):
                guesses[key] = typed_name(key) or _name_in_path(key, stems)
        elif files:
            typed = next(filter(None, map(typed_name, files)), "")
            alone = files[0].parcel and len(files[0].parcel.senders) == 1
            guesses[key] = typed if typed and alone and not students else key.label
    counts = Counter(guesses.values())
    for key, guess in guesses.items():
        own = senders[key]
        ids = () if isinstance(key, Submission) else key.ids
        student = Student(*register.add(guess), (guess, *ids)).with_contacts()
        rows.append(row := Entry(student, [Work(c.file, _data(None, assignment)) for c in own]))
        path = own[0].file.path
        if students:
            text = f"Unknown student: {path} matches nobody on the roster. {own[0].finding.doubt}"
            row.doubts.append(Doubt(text.strip()))
        elif counts[guess] > 1:
            row.doubts.append(
                Doubt(f"Doubled: {counts[guess]} rows have this name. This is {path}.")
            )
        for work, claim in zip(row.works, own, strict=True):
            if claim.is_foreign:
                work.doubts.append(
                    Doubt(f"Check: {work.file.path} is a handout of another assignment.")
                )
    return rows


def _name_in_path(file: Submission, stems: Counter[str]) -> str:
    path = PurePosixPath(file.path)
    generic = stems[path.stem] > 1 or path.stem == EVERYONE.stem
    return path.parent.name.removesuffix(".zip") if generic and path.parent.name else path.stem
