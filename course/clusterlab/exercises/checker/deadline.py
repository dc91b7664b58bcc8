"""Giving up on a call that lasts too long."""

import ctypes
import sys
import threading
from collections.abc import Callable
from time import monotonic
from types import CodeType, FrameType
from typing import Any

from ..._platform import IN_BROWSER

IMPORT_LIMIT = 60.0  # seconds that the imports of one call may take, beyond its own time
TICK = 0.01  # seconds between two looks at what the call is doing


class _TimeUp(BaseException):
    """Raised inside a call that lasts too long. `except Exception` does not catch it."""


class _Allowance:
    """The time that `work` has left. A slow disk or a download is not the learner's fault."""

    def __init__(self, work: Callable[[], None], seconds: float) -> None:
        self._work, self._own, self._for_imports = work.__code__, seconds, IMPORT_LIMIT
        self._first_imports: dict[str, FrameType] = {}
        self._last_look = monotonic()

    def is_spent(self, frame: FrameType | None) -> bool:
        """Charge the time since the last look to what `work` is doing now, which is in `frame`."""
        if (passed := monotonic() - self._last_look) >= TICK:
            self._last_look += passed
            if self._for_imports > 0 and self._in_first_import(frame):
                self._for_imports -= passed
            else:
                self._own -= passed
        return self._own <= 0

    def _in_first_import(self, frame: FrameType | None) -> bool:
        """A module is excused only once, since a loop may try for ever to import it."""
        outermost = None
        while frame is not None and frame.f_code is not self._work:
            if frame.f_code.co_name == "_find_and_load":  # importlib's, for a module not yet loaded
                outermost = frame
            frame = frame.f_back
        if outermost is None:
            return False
        module = outermost.f_locals.get("name", "")
        return self._first_imports.setdefault(module, outermost) is outermost


def finishes(work: Callable[[], None], seconds: float) -> bool:
    """Call `work`, which must catch every error. Stop it after `seconds`, and then return False.

    The time that it takes to import a module for the first time does not count.
    """
    return _watched(work, seconds) if IN_BROWSER else _in_a_thread(work, seconds)


def _in_a_thread(work: Callable[[], None], seconds: float) -> bool:
    """A thread can be given up on, whatever it waits for, and on every operating system."""
    worker = threading.Thread(target=work, daemon=True)
    allowance = _Allowance(work, seconds)
    worker.start()
    try:
        worker.join(TICK)
        while worker.is_alive():
            if allowance.is_spent(sys._current_frames().get(worker.ident or 0)):
                break
            worker.join(TICK)
        return not worker.is_alive()
    finally:
        _stop(worker)


def _stop(worker: threading.Thread) -> None:
    """Raise `_TimeUp` in `worker`: again and again, in case a bare `except:` swallows it."""
    for _ in range(50):
        if worker.ident is None or not worker.is_alive():
            return
        ctypes.pythonapi.PyThreadState_SetAsyncExc(
            ctypes.c_ulong(worker.ident), ctypes.py_object(_TimeUp)
        )
        worker.join(0.01)


def _watched(work: Callable[[], None], seconds: float) -> bool:
    """Without threads, look at the clock at each turn of a loop and each call of a function."""
    monitoring: Any = vars(sys)["monitoring"]  # Python 3.12 and later
    tool = next((tool for tool in (3, 4) if monitoring.get_tool(tool) is None), None)
    if tool is None:  # a check within a check within a check: the outer deadlines still hold
        work()
        return True
    allowance, late = _Allowance(work, seconds), False

    def look(code: CodeType, *_: int) -> None:
        nonlocal late
        is_ours = code is work.__code__ or code is _watched.__code__
        if not is_ours and allowance.is_spent(sys._getframe()):
            late = True
            raise _TimeUp

    events = (monitoring.events.JUMP, monitoring.events.PY_START)
    monitoring.use_tool_id(tool, "clusterlab")
    try:
        for event in events:
            monitoring.register_callback(tool, event, look)
        monitoring.set_events(tool, sum(events))
        work()
    finally:
        monitoring.set_events(tool, 0)
        monitoring.free_tool_id(tool)
    return not late
