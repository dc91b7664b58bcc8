"""Blackboard: its zip of attempts, with a receipt for each."""

import re

from .parcels import Files, Known, Parcel, Sender, shared_start

NAME = "Blackboard"
RECEIPT = "receipt.txt"  # what we call the file that Blackboard adds to each attempt

_PATH = re.compile(
    r"(?P<box>(?:[^/]*/)*?(?P<head>[^/]+?_[^/]+?)_(?:attempt|tentative)_"
    r"(?P<time>\d{4}(?:-\d\d){5}))(?:_(?P<inner>.+)|\.txt)"
)
_RECEIPT = re.compile(r"\w+ ?: *(.+) \((\S+)\)")  # Name: Zoé Roy (zroy)


def parcels(files: Files, known: Known) -> dict[str, Parcel]:
    """Read paths such as Title_zroy_attempt_2026-10-01-12-00-00_hw.ipynb."""
    parts = {path: part for path in files if (part := _PATH.fullmatch(path))}
    heads = {part["head"] for part in parts.values()}
    title = shared_start(heads, "_")
    senders = {head: Sender("", (_username(head, title, known),)) for head in heads}
    for path, part in parts.items():
        if part["inner"] is None:
            line = _RECEIPT.match(files[path]()[:500].decode("utf-8-sig", "replace"))
            if line and part["head"].endswith(f"_{line[2]}"):
                senders[part["head"]] = Sender(line[1], (line[2],))
    return {
        path: Parcel(
            NAME,
            (senders[part["head"]],),
            part["box"],
            part["inner"] or RECEIPT,
            attempt=part["time"],
        )
        for path, part in parts.items()
    }


def _username(head: str, title: str, known: Known) -> str:
    """Part the username from the assignment's title. Both may hold underscores."""
    if not title:  # several assignments, in one folder
        return head.rpartition("_")[2]
    endings = [head[i + 1 :] for i in range(len(title) + 1) if head[i] == "_"]
    return next(filter(known, endings), endings[-1])
