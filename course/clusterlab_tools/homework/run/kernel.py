"""The grader's handle on a process that runs one student's code: see kernel_process.py."""

import json
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from dataclasses import dataclass, field
from time import monotonic
from typing import Any

import psutil

from .scratch import Scratch

GRACE = 2.0  # seconds that a kernel gets to stop its own code before it is killed
PATIENCE = 120.0  # seconds for a kernel to start, which are not the student's
LONGEST_REPLY = 20_000_000  # bytes
NEW_PROCESS_GROUP = 0x200  # subprocess has this constant only on Windows


@dataclass(frozen=True)
class Limits:
    """Seconds for one cell or answer, and megabytes for one kernel."""

    timeout: float = 20.0
    memory: int = 2000
    stop: threading.Event = field(default_factory=threading.Event, repr=False, compare=False)


class Dead(Exception):
    """The kernel is gone. The text finishes "It …"."""


class Stopped(Exception):
    """Grading was interrupted, so nothing is known of this student."""


def _own_group(platform: str = sys.platform) -> dict[str, Any]:
    """Return the options that keep the console's Ctrl+C away from a new process."""
    if platform == "win32":
        return {"creationflags": NEW_PROCESS_GROUP}
    return {"start_new_session": True}


def _family(pid: int) -> list[psutil.Process]:
    """Return a process and all below it. On Windows, a venv's python.exe only starts another."""
    try:
        process = psutil.Process(pid)
        return [*process.children(recursive=True), process]
    except psutil.Error:
        return []


def _exceeds(family: list[psutil.Process], limit: float) -> bool:
    """Say whether these processes hold more than `limit` bytes together."""
    sizes = {}
    for process in family:
        with suppress(psutil.Error):
            sizes[process] = process.memory_info().rss
    if sum(sizes.values()) > limit:
        # Forks share memory, which must count only once. This measure is slower to take.
        for process in sorted(sizes, key=sizes.__getitem__)[:-1]:
            with suppress(psutil.Error):
                sizes[process] = process.memory_full_info().uss
    return sum(sizes.values()) > limit


class Kernel:
    """An IPython process in a scratch folder. It has pipes and no sockets, so it starts quickly."""

    def __init__(
        self, scratch: Scratch, limits: Limits, answers: dict[str, bool], strict: bool = False
    ) -> None:
        self._limits = limits
        threads = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
        settings = dict.fromkeys(threads, "1") | {
            "MPLBACKEND": "Agg",
            "IPYTHONDIR": str(scratch.home),
        }
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.kernel_process"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=scratch.home,
            env=os.environ | settings,
            **_own_group(),
        )
        self._replies: queue.Queue[bytes] = queue.Queue(2)
        threading.Thread(target=self._listen, daemon=True).start()
        try:
            setting = answers, limits.timeout, limits.memory, str(scratch.work), strict
            self.ask("begin", *setting, patience=PATIENCE)
        except Dead as error:
            raise OSError(f"A kernel could not start: it {error} Is --memory too low?") from None

    def _listen(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as replies, suppress(queue.Full):
            while line := replies.readline(LONGEST_REPLY):
                self._replies.put_nowait(line)
            self._replies.put_nowait(b"")

    def ask(self, *request: object, patience: float | None = None) -> dict[str, Any]:
        """Send a request, and return the reply, which is only ever read as JSON."""
        try:
            # From a thread, since a kernel that has stopped reading would block a long request.
            threading.Thread(target=self._send, args=[pickle.dumps(request)], daemon=True).start()
            reply = json.loads(self._next_line(patience or self._limits.timeout + GRACE))
            if isinstance(reply, dict):
                return reply
            raise ValueError(reply)
        except (ValueError, RecursionError):
            self.close()
            raise Dead("killed the kernel.") from None
        except BaseException:
            self.close()
            raise

    def _send(self, request: bytes) -> None:
        assert self._process.stdin is not None
        with suppress(OSError, ValueError):
            self._process.stdin.write(request)
            self._process.stdin.flush()

    def _next_line(self, patience: float) -> bytes:
        deadline = monotonic() + patience
        while not self._limits.stop.is_set():
            with suppress(queue.Empty):
                line = self._replies.get(timeout=0.1)
                if self._limits.stop.is_set():  # what stopped us may have reached the kernel too
                    break
                return line
            if monotonic() > deadline:
                raise Dead(f"timed out after {self._limits.timeout:g} seconds.")
            # Linux refuses the memory itself, to each process. Elsewhere this is the only guard.
            if _exceeds(_family(self._process.pid), self._limits.memory * 1.2e6):
                raise Dead("ran out of memory.")
        raise Stopped

    def close(self) -> None:
        """End the process, and any that it started."""
        if self._process.returncode is not None:
            return
        for process in _family(self._process.pid):
            with suppress(psutil.Error):
                process.kill()
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.wait()
        assert self._process.stdin is not None
        with suppress(OSError):
            self._process.stdin.close()
