"""The grader's kernels as forks of one process, since a new one spends its time on imports.

A fork runs the same code, with its own pipes, folder, process group and limits.
"""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager
from types import SimpleNamespace
from unittest.mock import patch

from clusterlab_tools.homework.run import kernel

_PARENT = """
import json, os, socket, sys
from clusterlab_tools.homework.run import kernel_process
line = socket.socket(fileno=int(sys.argv.pop()))
while (message := socket.recv_fds(line, 2**20, 2))[0]:
    request, pipes = json.loads(message[0]), message[1]
    if "wait" in request:
        os.waitpid(request["wait"], 0)
        line.send(b"0")
        continue
    if (pid := os.fork()) == 0:
        line.close()
        os.setsid()
        os.chdir(request["cwd"])
        os.environ.update(request["env"])
        for stream, pipe in enumerate(pipes):
            os.dup2(pipe, stream)
            os.close(pipe)
        kernel_process.main()
    for pipe in pipes:
        os.close(pipe)
    line.send(str(pid).encode())
"""


class Forks:
    """Starts a process with the first kernel's settings, and then forks it for each kernel."""

    def __init__(self):
        self._lock, self._line, self._parent = threading.Lock(), None, None

    @contextmanager
    def in_use(self):
        """Have the grader's kernels forked, on Linux. Elsewhere that is unsafe or impossible."""
        stand_in = SimpleNamespace(**vars(subprocess) | {"Popen": self._start})
        with patch.object(
            kernel, "subprocess", stand_in if sys.platform == "linux" else subprocess
        ):
            yield

    def close(self):
        if self._parent:
            self._line.close()
            self._parent.wait()

    def ask(self, request, pipes=()):
        with self._lock:
            socket.send_fds(self._line, [json.dumps(request).encode()], pipes)
            return int(self._line.recv(99))

    def _start(self, command, *, cwd, env, **_):
        with self._lock:
            if self._parent is None:
                self._line, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
                with theirs:
                    command = [sys.executable, "-P", "-c", _PARENT, str(theirs.fileno())]
                    self._parent = subprocess.Popen(
                        command, env=env, pass_fds=[theirs.fileno()], stderr=subprocess.DEVNULL
                    )
        return _Fork(self, {"cwd": str(cwd), "env": env})


class _Fork:
    """As much of a `subprocess.Popen` as the grader uses."""

    def __init__(self, forks, request):
        (requests, stdin), (stdout, replies) = os.pipe(), os.pipe()
        self._forks, self.returncode = forks, None
        self.pid = forks.ask(request, [requests, replies])
        self.stdin, self.stdout = os.fdopen(stdin, "wb"), os.fdopen(stdout, "rb")
        os.close(requests)
        os.close(replies)

    def kill(self):
        os.kill(self.pid, signal.SIGKILL)  # its number stays its own until `wait`

    def wait(self):
        self.returncode = self._forks.ask({"wait": self.pid})
