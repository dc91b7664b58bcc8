"""Serving the marking page, on loopback, to whoever has its token."""

import json
import secrets
import signal
import threading
import webbrowser
from collections.abc import Callable
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlsplit

from ...files.locking import locked
from ..grade import grade
from ..record.store import FOLDER
from .desk import Desk, Json

STATIC = Path(__file__).with_name("static")
MOST_BYTES = 1_000_000  # of a request
_FILES = {"/": ("index.html", "text/html"), "/page.css": ("page.css", "text/css")} | {
    f"/{file.name}": (file.name, "text/javascript") for file in STATIC.glob("*.js")
}
# Even if a student's HTML got past the cleaning, it could run no script and reach no address.
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)


class MarkingServer(ThreadingHTTPServer):
    """The page of one assignment. It answers one request at a time."""

    def __init__(self, folder: Path, port: int) -> None:
        self.folder, self.desk = folder, Desk(folder)
        self.token, self.turn = secrets.token_urlsafe(24), threading.Lock()
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except OSError as error:
            raise ValueError(f"Port {port} cannot be used: {error}. Leave out --port.") from None

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.server_port}/?token={self.token}"

    def answer(self, action: str, request: Json) -> Json:
        """Do what the page asks, and return what it should show."""
        desk = self.desk
        changes: dict[str, Callable[[Json], None]] = {
            "mark": desk.mark,
            "rubric": desk.edit_rubric,
            "decide": desk.decide,
        }
        with self.turn:
            summary = self.write_results() if action == "write" else []
            desk.load()
            if action == "answer":
                return desk.answer(request)
            if action in changes:
                changes[action](request)
            return desk.overview() | {"summary": summary}

    def write_results(self) -> list[str]:
        summary = grade(self.folder)
        self.desk.has_changed = False
        return summary


class _Handler(BaseHTTPRequestHandler):
    server: MarkingServer
    timeout = 30

    def do_GET(self) -> None:
        address = urlsplit(self.path)
        token = "".join(parse_qs(address.query).get("token", ()))
        if address.path not in _FILES:
            self._send(HTTPStatus.NOT_FOUND, b"There is no such page.")
        elif self._is_allowed(token if address.path == "/" else self.server.token):
            name, kind = _FILES[address.path]
            self._send(HTTPStatus.OK, (STATIC / name).read_bytes(), kind)

    def do_POST(self) -> None:
        if not self._is_allowed(self.headers.get("X-Token", "")):
            return
        try:
            if not 0 <= (size := int(self.headers.get("Content-Length", 0))) <= MOST_BYTES:
                raise ValueError("This request is too large.")
            reply = self.server.answer(self.path.lstrip("/"), json.loads(self.rfile.read(size)))
        except (ValueError, OSError) as error:
            reply = {"error": str(error)}
        except (KeyError, TypeError):
            reply = {"error": "The request was not understood. Load the page again."}
        self._send(HTTPStatus.OK, json.dumps(reply).encode(), "application/json")

    def _is_allowed(self, token: str) -> bool:
        """Refuse a wrong token, and another site that has pointed its name at this computer."""
        host = self.headers.get("Host", "").partition(":")[0]
        is_right = secrets.compare_digest(
            token.encode(errors="replace"), self.server.token.encode()
        )
        if not (is_allowed := is_right and host in ("127.0.0.1", "localhost")):
            self._send(
                HTTPStatus.FORBIDDEN, b"Open the whole address that clusterlab mark printed."
            )
        return is_allowed

    def _send(self, status: HTTPStatus, content: bytes, kind: str = "text/plain") -> None:
        self.send_response(status)
        for name, value in {
            "Content-Type": f"{kind}; charset=utf-8",
            "Content-Length": str(len(content)),
            "Content-Security-Policy": _POLICY,
            "X-Content-Type-Options": "nosniff",
            "Referrer-Policy": "no-referrer",
            "Cache-Control": "no-store",
        }.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_: Any) -> None:
        """Print nothing, since an address holds the token."""


def serve(folder: Path, *, port: int, open_browser: bool) -> None:
    """Serve the page until Ctrl+C, and then write the results if anything has changed."""
    if not (folder / FOLDER).exists() and (folder / "grades.csv").exists():
        grade(folder)  # which starts the record
    refusal = f"The marking page of {folder} is open already. Use that one, or stop it first."
    with MarkingServer(folder, port) as server, locked(folder / FOLDER / ".lock", refusal=refusal):
        print(f"The marking page is at {server.address}")
        print("Each mark is saved at once. To stop, press Ctrl+C here.", flush=True)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        before = signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            server.serve_forever()
        except KeyboardInterrupt:
            print()
        finally:
            signal.signal(signal.SIGTERM, before)
        with server.turn:
            if server.desk.has_changed:
                server.write_results()
