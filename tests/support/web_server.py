"""Serving a built site on loopback, under a sub-path that has a space in it."""

import threading
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

PREFIX = "/teaching/autumn%20term/"


class _Handler(SimpleHTTPRequestHandler):
    def translate_path(self, path):
        inside = path.removeprefix(PREFIX) if path.startswith(PREFIX) else "outside-the-site"
        return super().translate_path(f"/{inside}")

    def end_headers(self):
        self.send_header("Cache-Control", "max-age=600")  # as GitHub Pages does
        super().end_headers()

    def log_message(self, *_):
        pass

    def copyfile(self, source, target):
        self.server.sent.append(Path(getattr(source, "name", self.directory)))
        with suppress(ConnectionError):  # the reader has left the page
            super().copyfile(source, target)


@contextmanager
def serving(folder):
    """Yield a server that compresses nothing. It has the folder's `url`, and the files `sent`."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Handler, directory=folder)) as server:
        server.url, server.sent = f"http://127.0.0.1:{server.server_port}{PREFIX}", []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
