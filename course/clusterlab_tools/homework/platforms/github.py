"""GitHub Classroom: a folder of clones, each named after its assignment and its owner."""

from collections import defaultdict

from .parcels import Files, Known, Parcel, Sender

NAME = "GitHub Classroom"


def parcels(files: Files, known: Known) -> dict[str, Parcel]:
    """Read paths such as hw1-zroy/hw.ipynb.

    Both parts may hold hyphens, so we take the beginning that leaves the most known usernames.
    """
    folders = {path[:i] for path in files for i, sign in enumerate(path) if sign == "/"}
    owners: dict[str, set[str]] = defaultdict(set)
    for folder in sorted(folders):
        for i in range(folder.rfind("/") + 1, len(folder)):
            if folder[i] == "-" and known(folder[i + 1 :]):
                owners[folder[: i + 1]].add(folder)
    if not owners:
        return {}
    start = max(owners, key=lambda start: (len(owners[start]), -len(start)))
    beside = {f for f in folders if f.count("/") == start.count("/")}
    if 2 * sum(folder.startswith(start) for folder in beside) <= len(beside):
        return {}
    found = {}
    for path in files:
        username, _, inner = path.removeprefix(start).partition("/")
        if path.startswith(start) and inner:
            found[path] = Parcel(NAME, (Sender("", (username,)),), start + username, inner)
    return found
