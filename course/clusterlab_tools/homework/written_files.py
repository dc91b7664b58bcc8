"""What `assign` and `grade` remember in an assignment's folder."""

from pathlib import Path

from ..files.ledger import Ledger, read_record

PROGRESS = ".progress"  # what was written, and the marks of an interrupted run
LOCK = ".lock"


def ledger_of(folder: Path) -> Ledger:
    """Return the ledger of an assignment. If it is lost, earlier results only look edited."""
    record, plain = folder / PROGRESS / "written.json", folder / PROGRESS / "written"
    files = read_record(record) or {}
    if plain.is_file():  # earlier releases listed digests there, with no names
        files[""] = plain.read_text("ascii", "replace").split()
    return Ledger(folder, record, files)
