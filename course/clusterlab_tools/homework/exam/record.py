"""What an exam is, and its file, exam.json: see docs/contributors/formats.md."""

import hashlib
import json
import secrets
from dataclasses import asdict, dataclass, field
from pathlib import Path
from string import ascii_uppercase

from ...files.writing import replace_atomically

FORMAT = 1
FILE = "exam.json"
LETTERS = ascii_uppercase  # of the versions


@dataclass(frozen=True)
class Exam:
    """`digests[id]` holds the digest of that drill's question in each version that was written."""

    title: str
    drills: list[str]
    versions: int
    secret: str = field(default_factory=lambda: secrets.token_hex(16))
    digests: dict[str, list[str]] = field(default_factory=dict)

    def seed(self, *purpose: str | int) -> int:
        """Return a seed of 128 bits, from which neither the secret nor another seed follows."""
        text = "\n".join(map(str, (self.secret, *purpose)))
        return int(hashlib.sha256(text.encode()).hexdigest()[:32], 16)

    @property
    def code(self) -> str:
        """Six digits that the papers and their key both show, and that tell exams apart."""
        return f"{self.seed('code') % 10**6:06}"

    def save(self, folder: Path) -> None:
        text = json.dumps({"format": FORMAT, **asdict(self)}, indent=1, ensure_ascii=False)
        replace_atomically(folder / FILE, f"{text}\n".encode(), private=True)


def load(folder: Path) -> Exam:
    """Read the exam that is in `folder`."""
    file = folder / FILE
    damaged = ValueError(
        f"{file} is damaged. If you have edited it, undo that. Otherwise put back a copy of it, "
        "or write a new exam in another folder."
    )
    try:
        stored = json.loads(file.read_bytes())
        is_newer = stored.pop("format") > FORMAT
    except (ValueError, KeyError, TypeError, AttributeError):
        raise damaged from None
    if is_newer:
        raise ValueError(f"{file} was written by a newer clusterlab. Install that one.")
    match stored:
        case {
            "title": str(title),
            "drills": list(drills),
            "versions": int(versions),
            "secret": str(secret),
            "digests": dict(digests),
        } if (
            drills
            and sorted(map(str, drills)) == sorted(digests)
            and 1 <= versions <= len(LETTERS)
            and all(isinstance(each, list) and len(each) == versions for each in digests.values())
        ):
            return Exam(title, drills, versions, secret, digests)
    raise damaged
