"""The marks that differ from those of the last run."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..points import amount
from .results import Result

MISSING, HELD, READY = "missing", "held", "ready"


def standing(result: Result) -> list[Any]:
    """Return a student's total, and whether it can be uploaded."""
    has_mark = bool(result.work or result.adjusted)
    return [result.total, READY if result.is_ready else HELD if has_mark else MISSING]


def since_last_run(
    results: Sequence[Result], listed: Mapping[str, list[Any]], names: Mapping[str, str]
) -> list[str]:
    """Return a line for each mark that has changed. Those that could be uploaded come first."""
    if not listed:
        return []
    now = {result.key: standing(result) for result in results}
    names = {**names, **{result.key: result.student.name for result in results}}
    pairs = {
        key: (listed.get(key, [0, MISSING]), now.get(key, [0, MISSING]))
        for key in now | dict(listed)
    }
    changed = [key for key, (old, new) in pairs.items() if old != new]
    return [
        f"{names[key]}: was {_words(*pairs[key][0])}, and is now {_words(*pairs[key][1])}."
        for key in sorted(changed, key=lambda key: pairs[key][0][1] != READY)
    ]


def _words(total: float, state: str) -> str:
    return {MISSING: "missing", HELD: f"held at {amount(total)}", READY: amount(total)}[state]
