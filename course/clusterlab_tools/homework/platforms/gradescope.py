"""Gradescope: its export of submissions, whose senders are listed in one file."""

import re
from typing import Any

import yaml

from .parcels import Files, Known, Parcel, Sender

NAME = "Gradescope"
LIST = "submission_metadata.yml"

_PATH = re.compile(r"(?P<box>(?P<top>(?:[^/]*/)*?)(?P<folder>submission_\d+))/(?P<inner>.+)")


def parcels(files: Files, known: Known) -> dict[str, Parcel]:
    """Read paths such as submission_9001/hw.ipynb, beside submission_metadata.yml."""
    parts = {path: part for path in files if (part := _PATH.fullmatch(path))}
    lists = {
        top: _senders(top + LIST, files)
        for top in {part["top"] for part in parts.values()}
        if top + LIST in files
    }
    return {
        path: Parcel(
            NAME,
            lists.get(part["top"], {}).get(part["folder"]) or (Sender("", (part["folder"],)),),
            part["box"],
            part["inner"],
            attempt=part["folder"].partition("_")[2].zfill(20),
        )
        for path, part in parts.items()
    }


def _senders(path: str, files: Files) -> dict[str, tuple[Sender, ...]]:
    try:
        # This loader builds only text, lists and dicts, so an id keeps its leading zeros.
        listed: Any = yaml.load(files[path](), getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        return {
            folder: tuple(map(_sender, about.get(":submitters") or ()))
            for folder, about in listed.items()
        }
    except (yaml.YAMLError, AttributeError, TypeError, RecursionError):
        raise ValueError(
            f"{path} cannot be read, and it says who sent each submission. Export them again."
        ) from None


def _sender(person: dict[str, str]) -> Sender:
    ids = (person.get(key, "").strip() for key in (":sid", ":email"))
    return Sender(person.get(":name", "").strip(), tuple(filter(None, ids)))
