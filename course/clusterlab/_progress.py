"""A progress bar for work that turns out to be long."""

from collections.abc import Iterable, Iterator, Sized
from contextlib import closing
from time import monotonic
from typing import TypeVar

PATIENCE = 2.0  # seconds: quick work prints nothing, so a chapter's stored output stays the same

_Item = TypeVar("_Item")


def progress(items: Iterable[_Item], what: str) -> Iterator[_Item]:
    """Yield `items`, with a bar once they have taken longer than `PATIENCE`."""
    total = len(items) if isinstance(items, Sized) else None
    remaining, began = iter(items), monotonic()
    for done, item in enumerate(remaining, start=1):
        yield item
        if done != total and monotonic() - began > PATIENCE:
            from tqdm import tqdm

            with closing(tqdm(remaining, what, total, initial=done, leave=False)) as bar:
                yield from bar
            return
