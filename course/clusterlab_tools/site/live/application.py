"""JupyterLite itself: the pages, the extensions, the settings and the list of chapters."""

import hashlib
import json
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .archives import unzipped, write
from .chapters import write_chapters
from .pins import EXTENSIONS, PACKAGES

IN_PAGE = Path(__file__).with_name("in_page")
EXTENSION = "clusterlab-live"
SETTINGS = {
    "@jupyterlab/docmanager-extension:plugin": {"autosave": False},  # keeping.js saves
    # Each open notebook has a Python of its own, which takes some hundreds of megabytes.
    "@jupyterlab/notebook-extension:tracker": {"kernelShutdown": True},
    # This button cannot stop a cell in a browser. Our bar has one that can.
    "@jupyterlab/notebook-extension:panel": {"toolbar": [{"name": "interrupt", "disabled": True}]},
}


# The settings and the chapters keep their addresses in a newer site. So the page must ask the
# server whether they have changed: old settings would name files that are no longer there.
ASK_AGAIN = """<script>{
  const plain = fetch;
  window.fetch = (request, options) => plain(request, { cache: "no-cache", ...options });
}</script>"""


def write_application(site: Path, found: Mapping[str, Path], kernel: Mapping[str, Any]) -> None:
    """Write JupyterLite into `site`. `kernel` holds the settings that start Pyodide."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        chapters = write_chapters(scratch / "files")
        _write_extensions(scratch / "extensions", found)
        _write_json(scratch / "overrides.json", SETTINGS)
        _write_json(scratch / "jupyter-lite.json", _page_settings(chapters[0].name, kernel))
        _write_json(scratch / "jupyter_lite_config.json", _build_settings(scratch))
        command = [sys.executable, "-m", "jupyterlite_core", "build"]
        done = subprocess.run(
            command, cwd=scratch, capture_output=True, encoding="utf-8", errors="replace"
        )
        if done.returncode:
            said = (done.stdout + done.stderr)[-3000:]
            raise ValueError(f"JupyterLite could not be built. It said:\n{said}")
        # JupyterLite empties the folder that it builds in, so it is not given ours.
        built = scratch / "built"
        paths = [path for path in built.rglob("*") if path.is_file()]
        write({path.relative_to(built).as_posix(): path.read_bytes() for path in paths}, site)
    _adapt_page(site / "index.html", "lab/favicon.ico")
    _adapt_page(site / "lab" / "index.html", "favicon.ico")


def _adapt_page(page: Path, icon: str) -> None:
    """Use our name while the page loads. Without an icon, a browser asks the server's root."""
    text = page.read_text("utf-8").replace("Loading JupyterLite...", "Loading the course…")
    ours = f'<head><title>clusterlab</title><link rel="icon" href="{icon}">{ASK_AGAIN}'
    page.write_text(
        text.replace("<title>JupyterLite</title>", "").replace("<head>", ours, 1), "utf-8"
    )


def _build_settings(scratch: Path) -> dict[str, Any]:
    """Use nothing from this computer's Jupyter, whose extensions may need a server."""
    return {
        "LiteBuildConfig": {
            "apps": ["lab"],
            "contents": ["files"],
            "output_dir": "built",
            "no_sourcemaps": True,
            "no_unused_shared_packages": True,
            "ignore_sys_prefix": True,
        },
        "FederatedExtensionAddon": {"extra_labextensions_path": [str(scratch / "extensions")]},
    }


def _page_settings(first: str, kernel: Mapping[str, Any]) -> dict[str, Any]:
    # contentsStorageName must stay unset. Students' work is stored under the usual name, which
    # holds the site's path, so two courses on one server do not share their notebooks.
    settings = {
        "appName": "clusterlab",
        "firstChapter": first,
        "exposeAppInBrowser": True,
        # Or else each visit would reopen every earlier chapter, and start a Python for each.
        "enableMemoryStorage": True,
        "workspacesStorageDrivers": ["memoryStorageDriver"],
        "litePluginSettings": {"@jupyterlite/pyodide-kernel-extension:kernel": kernel},
    }
    return {"jupyter-lite-schema-version": 0, "jupyter-config-data": settings}


def _write_extensions(folder: Path, found: Mapping[str, Path]) -> None:
    for pin in (*EXTENSIONS.values(), PACKAGES["anywidget"]):
        for name, content in unzipped(found[pin.file].read_bytes()).items():
            if inner := name.partition("/share/jupyter/labextensions/")[2]:
                write({inner: content}, folder)
    ours = {path.name: path.read_bytes() for path in sorted(IN_PAGE.glob("[a-z]*.*"))}
    static = f"static/{hashlib.sha256(b''.join(ours.values())).hexdigest()[:8]}"
    write(ours, folder / EXTENSION / static)
    build = {"load": f"{static}/entry.js", "extension": "./extension"}
    about = {"name": EXTENSION, "version": "1.0.0", "jupyterlab": {"_build": build}}
    _write_json(folder / EXTENSION / "package.json", about)


def _write_json(path: Path, value: object) -> None:
    path.write_text(json.dumps(value, indent=1), "utf-8")
