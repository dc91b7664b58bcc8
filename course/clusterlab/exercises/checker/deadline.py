"""Giving up on a call that lasts too long."""

import ctypes
import sys
import threading
from collections.abc import Callable
from time import monotonic
from types import CodeType, FrameType
from typing import Any

from ..._platform import IN_BROWSER


class _TimeUp(BaseException):
    """Raised inside a call that lasts too long. `except Exception` does not catch it."""


def finishes(work: Callable[[], None], seconds: float) -> bool:
    """Call `work`, which must catch every error. Stop it after `seconds`, and then return False."""
    return _watched(work, seconds) if IN_BROWSER else _in_a_thread(work, seconds)


def _in_a_thread(work: Callable[[], None], seconds: float) -> bool:
    """A thread can be given up on, whatever it waits for, and on every operating system."""
    worker = threading.Thread(target=work, daemon=True)
    worker.start()
    try:
        worker.join(seconds)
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
    end, late = monotonic() + seconds, False

    def look(code: CodeType, *_: int) -> None:
        nonlocal end, late
        if monotonic() < end or code is work.__code__ or code is _watched.__code__:
            return
        if not late and _is_importing(sys._getframe()):  # a download is not the learner's fault
            end = monotonic() + seconds
            return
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


def _is_importing(frame: FrameType | None) -> bool:
    while frame is not None and frame.f_code is not _watched.__code__:
        if frame.f_code.co_filename == "<frozen importlib._bootstrap>":
            return True
        frame = frame.f_back
    return False
