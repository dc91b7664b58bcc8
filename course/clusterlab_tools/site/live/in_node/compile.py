"""Import what the chapters import, and leave its bytecode in /build. This runs in Pyodide."""

import compileall
import importlib
import py_compile
import sys
from pathlib import Path

MODULES = (
    *("piplite", "pyodide_kernel", "ipykernel", "clusterlab_kernel"),
    *("numpy.random", "numpy.ma", "clusterlab", "clusterlab_widgets", "tqdm"),
    *("scipy.spatial", "scipy.optimize", "scipy.ndimage", "scipy.sparse.csgraph"),
    *("matplotlib.pyplot", "matplotlib_inline.backend_inline", "PIL.PngImagePlugin"),
)


def main() -> None:
    sys.dont_write_bytecode = False
    sys.path.append("/build/packages")
    for name in MODULES:
        importlib.import_module(name)
    for package in ("clusterlab", "clusterlab_widgets"):
        compileall.compile_dir(f"/build/packages/{package}", quiet=1)
    # The standard library is imported from a zip file, in which Python stores no bytecode.
    for module in list(sys.modules.values()):
        origin = getattr(getattr(module, "__spec__", None), "origin", None) or ""
        if inner := origin.partition(".zip/")[2]:
            source = Path("/build/library", inner)
            py_compile.compile(str(source), f"{source}c", origin, doraise=True)


if __name__ == "__main__":
    main()
