"""The record of an assignment, in record/results.json: see docs/contributors/formats.md."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from ...files.writing import replace_atomically

FOLDER, FORMAT = "record", 2  # the latest: a record keeps to the earliest format that can hold it
FILE = f"{FOLDER}/results.json"


@dataclass
class Person:
    """Someone who has a result. An `unknown` one handed in work, but matched nobody on a roster."""

    name: str
    stem: str
    aliases: list[str]
    unknown: bool = False


@dataclass
class Attempt:
    """What one batch held for one person, and what it earned before any mark by hand.

    `files` has a digest of each file with answers, the graded one first. It is empty if nothing
    was handed in. `first_seen` is the number of the run that first graded these files.
    """

    person: str
    batch: str
    place: str
    date: str
    run: int
    first_seen: int
    files: list[str]
    result: dict[str, Any]
    settings: dict[str, Any] = field(default_factory=dict)
    is_sender: bool = True  # and not a member of a team for whom another handed in


@dataclass
class Binding:
    """What a row of adjustments.csv was written for. `row` holds its points and its comment."""

    row: list[str]
    answer: str
    doubts: list[str] = field(default_factory=list)


@dataclass
class Record:
    """Every person has a key that never changes. `attempts` are in the order of their grading.

    `listed` has each person's total and its state, as they were last reported. `written` has
    each grade and comment that we have put in a platform's file, by the platform's id.
    """

    runs: int = 0
    column: str | None = None
    people: dict[str, Person] = field(default_factory=dict)
    attempts: list[Attempt] = field(default_factory=list)
    bindings: dict[str, dict[str, Binding]] = field(default_factory=dict)
    listed: dict[str, list[Any]] = field(default_factory=dict)
    written: dict[str, list[str]] = field(default_factory=dict)

    def save(self, folder: Path) -> None:
        content = vars(self) | {
            "people": {key: vars(person) for key, person in self.people.items()},
            "attempts": [vars(attempt) for attempt in self.attempts],
            "bindings": {
                key: {id: asdict(binding) for id, binding in own.items()}
                for key, own in self.bindings.items()
            },
        }
        has_more = any(attempt.result.keys() & {"ideas", "table"} for attempt in self.attempts)
        save_versioned(folder / FILE, 2 if has_more else 1, content)

    @classmethod
    def load(cls, folder: Path) -> "Record | None":
        """Return the record in an assignment's folder, if it has one."""
        if (stored := load_versioned(folder / FILE, FORMAT)) is None:
            return None
        try:
            record = cls(**stored)
            record.people = {key: Person(**each) for key, each in stored["people"].items()}
            record.attempts = [Attempt(**each) for each in stored["attempts"]]
            record.bindings = {
                key: {id: Binding(**each) for id, each in own.items()}
                for key, own in stored["bindings"].items()
            }
        except (KeyError, TypeError, AttributeError):
            raise damaged(folder / FILE) from None
        return record


def save_versioned(file: Path, version: int, content: dict[str, Any]) -> None:
    """Write a file of the record, whole or not at all."""
    replace_atomically(file, json.dumps({"format": version, **content}).encode(), private=True)


def load_versioned(file: Path, version: int) -> dict[str, Any] | None:
    """Return what a file of the record holds, or None if there is no such file."""
    if not file.exists():
        return None
    try:
        stored = json.loads(file.read_bytes())
        is_newer = stored.pop("format") > version
    except (ValueError, KeyError, TypeError, AttributeError):
        raise damaged(file) from None
    if is_newer:
        raise ValueError(f"{file} is from a later release of clusterlab. Upgrade this one.")
    return stored


def damaged(file: Path) -> ValueError:
    """Return the error for a file of the record that cannot be read."""
    return ValueError(
        f"{file} is damaged, so nothing was changed. Restore it from a backup. If you have none, "
        "move it out of its folder, and run this command again."
    )
