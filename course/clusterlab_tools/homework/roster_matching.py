"""Finding an assignment's students again in a later roster."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from .students import Directory, Register, Student, id_key, same_name

_PARTICIPANT = re.compile(r"Participant ?\d+")


def _ids(student: Student) -> set[str]:
    return set(map(id_key, student.ids))


def merged(
    known: Sequence[Student], listed: Sequence[Student], *, exported: bool
) -> tuple[list[Student], list[Student]]:
    """Return the known students with what the list adds, and then those who are new.

    Ids decide where both sides have them. But a platform's list, which is `exported`, has ids of
    its own, so there a name decides if only one student on each side has it.
    """
    before, after = Directory(known), Directory(listed)
    partners: dict[Student, Student] = {}
    for student in listed:
        sharing = {other for id in student.ids for other in before.with_id(id)}
        counts = {
            other: len(_ids(other) & _ids(student)) for other in sharing if other not in partners
        }
        sharing = {other for other, count in counts.items() if count == max(1, *counts.values())}
        # Two kinds of number may coincide, and then the name shows it.
        namesakes = before.named(student.given)
        found = sharing & namesakes if namesakes and exported else sharing
        if len(found := found & namesakes or found) == 1:
            partners[found.pop()] = student
    placed = set(partners.values())
    places, without_ids = {student: i for i, student in enumerate(known)}, defaultdict(list)
    for student in (student for student in known if not student.ids):
        without_ids[student.given].append(student)
    register, new = Register(known), []
    for student in (student for student in listed if student not in placed):
        free = [
            other
            for other in sorted(before.named(student.given), key=places.__getitem__)
            if other not in partners and (exported or not (other.ids and student.ids))
        ] or [o for o in without_ids[student.given] if o not in partners]
        rivals = [
            o for o in after.named(student.given) - placed if same_name(o.given, student.given)
        ]
        # Namesakes who had no ids may be paired in any order, since a namesake's
        # handout is judged on its own values.
        unclear = exported and max(len(free), len(rivals)) > 1 and any(o.ids for o in free)
        if free and not unclear:
            partners[free[0]] = student
        else:
            name, stem = register.add(student.name)
            new.append(replace(student, name=name, stem=stem))
    return [_updated(student, partners.get(student)) for student in known], new


def _updated(known: Student, listed: Student | None) -> Student:
    """Keep the name on the handout. The roster may have corrected it, so keep that one too."""
    if listed is None:
        return known
    # A participant number belongs to one Moodle assignment, so a new one replaces the old.
    numbered = any(map(_PARTICIPANT.fullmatch, listed.aliases[1:]))
    kept = [
        a
        for a in known.aliases[1:]
        if a in listed.aliases or not (numbered and _PARTICIPANT.fullmatch(a))
    ]
    return replace(
        listed,
        name=known.name,
        stem=known.stem,
        aliases=(
            known.given,
            *dict.fromkeys([*kept, *listed.aliases[listed.given == known.given :]]),
        ),
        id=listed.id or known.id,
        email=listed.email or known.email,
    )
