"""Whose each file is. A platform's label counts first, then the notebook itself, then its path.

Where two signs disagree, or the best one is weak, the finding has a doubt.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass

from ..assignment import Assignment
from ..platforms.layouts import recognise
from ..platforms.parcels import shared_start
from ..students import Student, names
from .owner_evidence import Finding, OwnerEvidence, in_order
from .submissions import Submission


@dataclass
class Claim:
    """A file, the student whose `handout` it is, and whose work it is."""

    file: Submission
    handout: Student | None
    finding: Finding
    from_stranger: bool = False
    is_foreign: bool = False


def claims_on(
    assignment: Assignment, students: list[Student], files: list[Submission], numbering: str
) -> list[Claim]:
    """Return a claim for each file. `numbering` is the platform whose ids the roster has."""
    evidence = OwnerEvidence(students, assignment.folder / "handout", numbering)
    _label(files, evidence)
    top = shared_start([file.path for file in files], "/") if len(files) > 1 else ""
    claims = [Claim(file, evidence.handout(file), Finding()) for file in files]
    _from_labels([claim for claim in claims if claim.file.parcel], evidence)
    _from_contents([claim for claim in claims if not claim.file.parcel], evidence, top)
    _from_neighbours(claims, top)
    for claim in claims:
        claim.is_foreign = evidence.is_foreign(claim.file, assignment.id)
        if claim.handout is None and (asked := evidence.asked(claim.file)):
            claim.handout = next((s for s in claim.finding.students if s in asked), asked[0])
    return claims


def _label(files: list[Submission], evidence: OwnerEvidence) -> None:
    """Give each file its platform's label, unless its name only happens to look like one."""
    parcels = recognise({file.path: file.read for file in files}, evidence.directory.knows)
    counts = Counter(parcel.platform for parcel in parcels.values())
    for file in files:
        if parcel := parcels.get(file.path):
            known = any(
                evidence.sender(s, parcel.platform, None) != Finding() for s in parcel.senders
            )
            if known or parcel.platform != "Canvas" or 2 * counts["Canvas"] > len(files):
                file.parcel = parcel


def _from_labels(claims: list[Claim], evidence: OwnerEvidence) -> None:
    for claim in claims:
        parcel = claim.file.parcel
        assert parcel is not None
        found = [
            evidence.sender(sender, parcel.platform, claim.handout) for sender in parcel.senders
        ]
        claim.finding = Finding(
            list(dict.fromkeys(student for each in found for student in each.students)),
            " ".join(each.doubt for each in found if each.doubt),
            [student for each in found for student in each.others],
            found[0].group or ("a group" if len(found) > 1 else ""),
        )
        strangers = [s for s, each in zip(parcel.senders, found, strict=True) if each == Finding()]
        if strangers:
            said = (
                f"{parcel.platform} says that it is from {strangers[0]}, who is not on the roster."
            )
            if claim.finding == Finding(group=claim.finding.group):
                inside = Finding([claim.handout]) if claim.handout else evidence.path(parcel.inner)
                claim.finding = Finding(inside.students, others=inside.others)
            claim.finding.doubt = f"{claim.finding.doubt} {said}".strip()
            claim.from_stranger = True


def _from_contents(claims: list[Claim], evidence: OwnerEvidence, top: str) -> None:
    """Without a label, go by the stamp. A folder that all share may be named after a teacher."""
    outside = [evidence.path(claim.file.path.removeprefix(top).lstrip("/")) for claim in claims]
    named = [[] if path.weak else [*path.students, *path.others] for path in outside]
    for i, claim in enumerate(claims):
        typed = evidence.typed(claim.file)
        if typed and typed != claim.handout and not named[i]:
            outside[i], named[i] = Finding([typed]), [typed]
    for claim, suspects in zip(claims, named, strict=True):  # keep those who contradict the stamp
        alike = evidence.directory.named(claim.handout.given) if claim.handout else set()
        suspects[:] = [s for s in suspects if s != claim.handout and s not in alike]
    at_home = {claim.handout for claim, suspects in zip(claims, named, strict=True) if not suspects}
    for claim, path, suspects in zip(claims, outside, named, strict=True):
        handout = claim.handout
        if handout is None or (handout in path.students and not path.doubt):
            claim.finding = path
        elif not suspects:
            claim.finding = Finding([handout])
        else:
            doubt = (
                f"It is the handout of {handout.name}, under the name of {names(suspects, 'or')}."
            )
            # If they have handed in their own as well, this one is a copy.
            if handout in at_home and len(suspects) == 1:
                claim.finding = Finding(suspects, doubt, [handout])
            else:
                claim.finding = Finding([handout], doubt, suspects)
        if len(claim.finding.students) == 1 and not claim.finding.doubt:
            (student,) = claim.finding.students
            if twins := in_order(evidence.directory.named(student.given) - {student}):
                doubt = f"No platform says who sent it, and {names(twins)} has the same name."
                claim.finding = Finding([student], doubt, twins)


def _box(file: Submission, top: str) -> str:
    """Return what is common to the files that came together, or nothing for a loose file."""
    if file.parcel:
        return file.parcel.box
    folder = file.path.rpartition("/")[0]
    return "" if folder == top else folder


def _from_neighbours(claims: list[Claim], top: str) -> None:
    """Give a file that shows no owner to the owner of those that came with it."""
    owners: dict[str, list[Finding]] = defaultdict(list)
    for claim in claims:
        if claim.finding.students and (box := _box(claim.file, top)):
            owners[box].append(claim.finding)
    for claim in (claim for claim in claims if not claim.finding.students):
        found = owners.get(_box(claim.file, top), [])
        if found and all(other.students == found[0].students for other in found):
            weak = "Nothing in it says whose it is, but it lies beside this student's file."
            others = [s for s in claim.finding.others if s not in found[0].students]
            claim.finding = Finding(found[0].students, found[0].doubt or weak, others)
