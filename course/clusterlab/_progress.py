"""A progress bar for work that turns out to be long."""

import os
import sys
import threading
from collections.abc import Callable, Collection, Generator, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Any, TextIO, TypeVar

from ._platform import IN_BROWSER

PATIENCE = 2.0  # seconds: quick work prints nothing

_Item = TypeVar("_Item")
_Stage = tuple[str, int]  # such as ("pass", 3)
_thread = threading.local()


def _kernel() -> Any:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return getattr(shell, "kernel", None)


def _someone_is_watching() -> bool:
    """Say whether a bar is wanted: a stored output must not depend on a machine's speed."""
    if os.environ.get("CLUSTERLAB_STRICT"):
        return False
    kernel = _kernel()
    request = kernel.get_parent() if kernel is not None and hasattr(kernel, "get_parent") else {}
    # nbval, nbconvert and the like tell the kernel that nobody is there to type an answer.
    return request.get("content", {}).get("allow_stdin", True) is not False


def _stream() -> TextIO:
    """Return where the bar goes. In a notebook, a wiped bar on stderr would leave a red band."""
    return sys.stderr if _kernel() is None else sys.stdout


class _Bar:
    """One line of text, which appears only after `PATIENCE`."""

    def __init__(self, total: int, what: str) -> None:
        self.total, self.what, self.done = total, what, 0
        self._due = monotonic() + PATIENCE
        self._line: Any = None

    def report(self, done: int, stage: _Stage | None = None) -> None:
        self.done = done
        if monotonic() < self._due:
            return
        self._due = monotonic() + min(PATIENCE, 0.2)
        if self._line is None and not _someone_is_watching():
            self._due = float("inf")
            return
        title = self.what if stage is None else f"{stage[0]} {stage[1]}, {self.what}"
        if self._line is None:
            from tqdm import tqdm

            if IN_BROWSER:
                tqdm.monitor_interval = 0  # or it warns that it cannot start a thread
            # No forecast, since steps grow unevenly. JupyterLab would take 3/24 for a file's path.
            look = "{desc}: {n} of {total} |{bar}| {elapsed}"
            self._line = tqdm(
                desc=title,
                total=self.total,
                initial=done,
                leave=False,
                bar_format=look,
                file=_stream(),
            )
        else:
            self._line.n = done
            self._line.set_description_str(title)

    def close(self) -> None:
        if self._line is not None:
            self._line.close()


@contextmanager
def meter(total: int, what: str) -> Iterator[Callable[..., None]]:
    """Give a function that takes how much is done, and perhaps a stage such as ("pass", 3).

    Inside other work that has a meter, it keeps that work's bar alive and adds no second one.
    """
    outer: _Bar | None = getattr(_thread, "bar", None)
    if outer is not None:
        yield lambda done, stage=None: outer.report(outer.done, stage)
    elif total <= 1:
        yield lambda done, stage=None: None
    else:
        bar = _thread.bar = _Bar(total, what)
        try:
            yield bar.report
        finally:
            _thread.bar = None
            bar.close()


def progress(items: Collection[_Item], what: str) -> Generator[_Item, None, None]:
    """Yield `items`, under a `meter`."""
    with meter(len(items), what) as report:
        for done, item in enumerate(items):
            report(done)
            yield item
