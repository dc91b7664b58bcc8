"""Prepares each kernel in the browser, before its first cell. This runs in Pyodide.

Pyodide downloads the packages that a cell's own `import` lines name. It cannot see an import
inside a function, such as our imports of SciPy. So this adds a finder that downloads a package at
that moment. A kernel runs in a worker, where waiting for a download does not freeze the page.
"""

import hashlib
import importlib
import sys
import sysconfig
import time
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from typing import Any


class Downloader:
    """Finds a module that is on the site, but not yet in the kernel."""

    def __init__(self) -> None:
        self._pyodide = importlib.import_module("pyodide_js")
        self._packages: dict[str, Any] = self._pyodide.lockfile.packages.to_py()
        self._owners = {
            module: name for name, about in self._packages.items() for module in about["imports"]
        }

    def find_spec(
        self, module: str, path: Sequence[str] | None = None, target: object = None
    ) -> ModuleSpec | None:
        if module not in self._owners:
            return None
        self._install(self._owners[module])
        importlib.invalidate_caches()
        return PathFinder.find_spec(module)

    def _install(self, name: str) -> None:
        if hasattr(self._pyodide.loadedPackages, name):
            return
        for other in self._packages[name]["depends"]:
            self._install(other)
        folder = sysconfig.get_path("purelib")
        # Unlike loadPackage, this leaves each compiled module alone until it is imported.
        self._pyodide.unpackArchive(self._download(name), "wheel", extractDir=folder)
        setattr(self._pyodide.loadedPackages, name, "default channel")

    def _download(self, name: str) -> Any:
        about = self._packages[name]
        address = self._pyodide.lockfileBaseUrl + about["file_name"]
        # The second address gets past a damaged copy in the browser's cache.
        for content in map(_get, (address, f"{address}?again={time.time()}")):
            if content and hashlib.sha256(content.to_bytes()).hexdigest() == about["sha256"]:
                return content
        raise ImportError(
            f"This needs {name}, which could not be downloaded. Check your connection, and "
            "try again. If that does not help, reload the page."
        )


def _get(address: str) -> Any:
    """Return a file as a JavaScript buffer, or None if there is no connection."""
    request = importlib.import_module("js").XMLHttpRequest.new()
    request.open("GET", address, False)
    request.responseType = "arraybuffer"
    try:
        request.send()
    except Exception:  # JavaScript's NetworkError
        return None
    return request.response


def prepare() -> None:
    """Add the finder, and let Tab complete names without Jedi, which the site does not have."""
    sys.meta_path.append(Downloader())
    sys.modules["IPython"].get_ipython().Completer.use_jedi = False
