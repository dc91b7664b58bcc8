"""Driving a real JupyterLab, started as a learner starts it, with a real browser."""

import json
import math
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import nbformat
import psutil
from playwright.sync_api import expect

BROWSER_FLAGS = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    # No name resolves, so a request that would leave this computer is never sent.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
USUAL_CHROMES = [  # on macOS and Windows, where Chrome is not on the PATH
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    os.path.expandvars(r"%ProgramFiles%\Google\Chrome\Application\chrome.exe"),
]


def find_chromium(playwright):
    names = ("chromium", "chromium-browser", "google-chrome")
    places = [*map(shutil.which, names), playwright.chromium.executable_path, *USUAL_CHROMES]
    if chosen := os.environ.get("CLUSTERLAB_CHROMIUM"):
        places = [chosen]
    return next((place for place in places if place and Path(place).exists()), None)


@contextmanager
def running_lab(scratch, *flags, python=sys.executable):
    """Run `clusterlab lab` on a free loopback port; yield what the server says of itself."""
    folders = {f"JUPYTER_{kind}_DIR": str(scratch / kind) for kind in ("RUNTIME", "CONFIG", "DATA")}
    command = [python, "-m", "clusterlab", "lab", "--no-browser", "--port", "0", *flags]
    with (scratch / "log").open("w", encoding="utf-8") as log:
        server = subprocess.Popen(
            command, cwd=scratch, env=os.environ | folders, stdout=log, stderr=log
        )
    try:
        for _ in range(600):
            for file in (scratch / "RUNTIME").glob("jpserver-*.json"):
                if file.read_text("utf-8").rstrip().endswith("}"):
                    yield json.loads(file.read_text("utf-8"))
                    return
            assert server.poll() is None, (scratch / "log").read_text("utf-8", "replace")
            time.sleep(0.1)
        raise TimeoutError((scratch / "log").read_text("utf-8", "replace"))
    finally:
        if os.name == "nt" and server.poll() is None:  # where terminate() leaves the kernels
            for child in psutil.Process(server.pid).children(recursive=True):
                with suppress(psutil.Error):
                    child.kill()
        server.terminate()
        try:
            server.wait(20)
        except subprocess.TimeoutExpired:
            server.kill()


class Lab:
    """One browser tab on JupyterLab."""

    def __init__(self, page, server):
        self.page, self.server, self.folder = page, server, Path(server["root_dir"])

    def open(self, name):
        self.page.goto(f"{self.server['url']}lab/tree/{name}?reset&token={self.server['token']}")
        self.wait_for_kernel()

    def open_blank(self, name):
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        notebook = nbformat.v4.new_notebook(metadata={"kernelspec": kernel})
        nbformat.write(notebook, self.folder / name)
        self.open(name)

    def wait_for_kernel(self):
        self.page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle'"
        )
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def command(self, name, **arguments):
        self.page.evaluate(
            "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }",
            [name, arguments],
        )

    def save(self):
        self.page.evaluate("() => jupyterapp.shell.currentWidget.context.save()")

    def run(self, code):
        """Run `code` in a new last cell, and return that cell."""
        count = self.page.evaluate(
            """code => {
                const notebook = jupyterapp.shell.currentWidget.content;
                const cells = notebook.model.sharedModel;
                cells.addCell({ cell_type: "code", source: code, metadata: { trusted: true } });
                notebook.activeCellIndex = cells.cells.length - 1;
                return cells.cells.length;
            }""",
            code,
        )
        self.command("notebook:run-cell")
        return self.page.locator(f".jp-Cell[data-windowed-list-index='{count - 1}']")

    def widget(self, code):
        imports = "import numpy as np, clusterlab as cl, clusterlab_widgets as cw\n"
        return Widget(self.page, self.run(imports + code).locator(".cl-widget"))


class Widget:
    """A widget of the course, or a saved page, as a learner meets it."""

    def __init__(self, page, root):
        self.page, self.root = page, root
        self.status = root.get_by_role("status")
        self.canvas = root.locator("canvas")
        expect(self.status).not_to_be_empty(timeout=60_000)
        root.evaluate("root => root.scrollIntoView({ block: 'center' })")

    def press(self, name, times=1):
        for _ in range(times):
            self.root.get_by_role("button", name=name, exact=True).click(force=True)

    def choose(self, label, option):
        self.root.get_by_label(label, exact=True).select_option(label=option)

    def type(self, label, value):
        box = self.root.get_by_label(label, exact=True)
        box.fill(str(value))
        box.press("Tab")

    def says(self, text):
        expect(self.status).to_contain_text(text, timeout=15_000)

    def _ask(self, script, *arguments):
        player = self.root.locator(".cl-player")
        self.page.wait_for_function("root => !root.player.gliding", arg=player.element_handle())
        return player.evaluate(f"(root, args) => ({script})(root.player, ...args)", list(arguments))

    def item(self, key, index):
        """Return the pixel of the canvas at which an item of a layer is drawn."""
        return self._ask("(player, key, index) => player.locate(key, index)", key, index)

    def pixel(self, x, y, panel=0):
        """Return the pixel of the canvas that shows the place (x, y)."""
        return self._ask("({areas}, x, y, p) => [areas[p].px(x), areas[p].py(y)]", x, y, panel)

    def _painted(self, pixel):
        return self._ask(
            """({canvas}, x, y) => [...canvas.getContext("2d")
                .getImageData(x * devicePixelRatio, y * devicePixelRatio, 1, 1).data]""",
            *pixel,
        )

    def colour_at(self, pixel):
        """Return what is really painted there, however faintly; None if nothing is."""
        *colour, opacity = self._painted(pixel)
        return f"#{bytes(colour).hex()}" if opacity else None

    def is_near(self, colour, pixels):
        """Say whether any of `pixels` has nearly this colour, as a thin smoothed line does."""
        wanted = bytes.fromhex(colour[1:])
        painted = map(self._painted, pixels)
        return any(math.dist(wanted, found) < 40 and opacity > 60 for *found, opacity in painted)

    def picture(self):
        return self._ask("({canvas}) => canvas.toDataURL()")

    def hover(self, pixel, steps=1):
        box = self.canvas.bounding_box()
        self.page.mouse.move(box["x"] + pixel[0], box["y"] + pixel[1], steps=steps)

    def click(self, pixel):
        self.hover(pixel)
        self.page.mouse.down()
        self.page.mouse.up()

    def drag(self, start, end):
        self.hover(start)
        self.page.mouse.down()
        self.hover(end, steps=12)
        self.page.mouse.up()
