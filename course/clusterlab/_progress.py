"""A progress bar for work that turns out to be long."""

import os
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Any, TypeVar

PATIENCE = 2.0  # seconds: quick work prints nothing

_Item = TypeVar("_Item")


@contextmanager
def meter(total: int, what: str) -> Iterator[Callable[[int], None]]:
    """Give a function that takes how much is done. A bar appears only after `PATIENCE`."""
    began = monotonic()
    bar: Any = None
    # A chapter's stored output must not depend on how fast the machine that checks it is.
    wanted = total > 1 and not os.environ.get("CLUSTERLAB_STRICT")

    def report(done: int) -> None:
        nonlocal bar
        if bar is not None:
            bar.update(done - bar.n)
        elif wanted and monotonic() - began > PATIENCE:
            from tqdm import tqdm

            look = "{desc}: {n}/{total} |{bar}| {elapsed}"  # no forecast: steps grow unevenly
            bar = tqdm(
                desc=what, total=total, initial=done, miniters=0, leave=False, bar_format=look
            )

    try:
        yield report
    finally:
        if bar is not None:
            bar.close()


def progress(items: Collection[_Item], what: str) -> Iterator[_Item]:
    """Yield `items`, under a `meter`."""
    with meter(len(items), what) as report:
        for done, item in enumerate(items):
            report(done)
            yield item
