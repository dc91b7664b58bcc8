"""The limits on a student's code, from inside its kernel: time, output, memory and file size."""

import _thread
import io
import signal
import sys
import threading
from collections.abc import Callable

MOST_OUTPUT = 10_000_000  # characters printed by one cell or answer
LARGEST_FILE = 100_000_000  # bytes


class TooMuchOutput(BaseException):
    """Raised by `print`. `except Exception` does not catch it."""


class _Bin(io.TextIOBase):
    """Counts what is printed, and throws it away."""

    encoding, size = "utf-8", 0

    def write(self, text: str) -> int:
        self.size += len(text)
        if self.size > MOST_OUTPUT:
            self.size = 0
            raise TooMuchOutput(f"it printed more than {MOST_OUTPUT:,} characters")
        return len(text)


def discard_output() -> None:
    sys.stdout = sys.stderr = _Bin()


def limit_process(megabytes: int) -> None:
    signal.signal(signal.SIGINT, lambda *_: None)
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (LARGEST_FILE,) * 2)
        resource.setrlimit(resource.RLIMIT_DATA, (megabytes * 10**6,) * 2)


def attempt(work: Callable[[], object], seconds: float) -> tuple[BaseException | None, bool]:
    """Return what `work` raised, and whether it was late and had to be interrupted."""
    late, working = threading.Event(), True

    def interrupt() -> None:
        late.set()
        if sys.platform == "win32":
            _thread.interrupt_main()
        else:
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)

    def interrupted(*_: object) -> None:
        # Any other signal, such as the instructor's Ctrl+C, says nothing about the student's code.
        if working and late.is_set():
            raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupted)
    timer = threading.Timer(seconds, interrupt)
    try:
        try:
            timer.start()
            work()
        finally:
            working = False
    except BaseException as error:
        return error, late.is_set()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, interrupted)  # the student's code may have put back Python's
    return None, late.is_set()
