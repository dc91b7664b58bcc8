"""Whether this is Pyodide, the Python of the live chapters.

It has no threads and no child processes, and it must download a package before importing it.
"""

import sys

IN_BROWSER: bool = sys.platform == "emscripten"
