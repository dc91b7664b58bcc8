"""Run every benchmark, or those named: python tests/benchmarks [algorithms player …]"""

import os
import subprocess
import sys
from pathlib import Path

SCRIPTS = {script.stem: script for script in sorted(Path(__file__).parent.glob("[a-z]*.py"))}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SCRIPTS):
        sys.exit(f"There is no benchmark called {min(unknown)}. Choose from: {' '.join(SCRIPTS)}")
    settings = os.environ | {"CLUSTERLAB_STRICT": "1"}  # no progress bars among the results
    for name in sys.argv[1:] or SCRIPTS:
        print(f"\n== {name}", flush=True)
        subprocess.run([sys.executable, SCRIPTS[name]], env=settings, check=True)
