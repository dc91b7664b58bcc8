"""Set up clusterlab in .venv beside this file, then open the course or test it.

python start.py [DIR] [JupyterLab's flags]     open the course
python start.py progress [DIR]                 show which exercises you have done
python start.py update [DIR]                   get the new text, and keep your work
python start.py test [pytest's arguments]      run every check
"""

# Old Pythons must get as far as the message that asks for a newer one.
from __future__ import annotations

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "clusterlab-installed"
OLDEST = (3, 11)
COMMANDS = ("progress", "update")


def run(*arguments: str, quiet: bool = False) -> int:
    """Run the environment's Python in this folder, and return its exit status."""
    output = subprocess.DEVNULL if quiet else None
    try:
        return subprocess.call([str(PYTHON), *arguments], cwd=ROOT, stdout=output, stderr=output)
    except OSError:
        return 1


def make_environment() -> None:
    """Make .venv, unless one that works is there."""
    if run("-c", "import pip", quiet=True) == 0:
        return
    print("Making .venv", flush=True)
    try:
        # What a learner installed there is kept; only links to a Python that has gone are not.
        for link in PYTHON.parent.glob("python*"):
            if link.is_symlink():
                link.unlink()
        STAMP.unlink(missing_ok=True)
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Could not make .venv: {error}\nOn Debian or Ubuntu, install python3-venv first.")


def install(testing: bool) -> None:
    """Install the course, unless this pyproject.toml was already installed from this folder."""
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    wanted, enough = (".[test]", {".[test]"}) if testing else (".", {".", ".[test]"})
    if PYTHON.exists() and STAMP.exists() and STAMP.read_text() in {f"{state} {e}" for e in enough}:
        return
    make_environment()
    print("Installing clusterlab. This needs the network, and happens only once.", flush=True)
    # uv takes seconds where pip takes minutes, but only pip reads a site's pip settings.
    with_uv = [
        "-m",
        "uv",
        "pip",
        "install",
        "--quiet",
        "--compile-bytecode",
        "--python",
        str(PYTHON),
    ]
    failed = run("-m", "pip", "install", "uv", quiet=True) or run(*with_uv, "--editable", wanted)
    if failed and run("-m", "pip", "install", "--editable", wanted):
        sys.exit("The installation failed: see above. Check the network, then run this again.")
    STAMP.write_text(f"{state} {wanted}")


def test(pytest_arguments: list[str]) -> int:
    """Run every check, even after one has failed."""
    checks = [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["deno", "lint"],
        ["mypy"],
        ["clusterlab", "build", "--check"],
        ["pytest", "--numprocesses=auto", "--maxprocesses=4", *pytest_arguments],
    ]
    failed = []
    for check in checks:
        print(f"\n== {' '.join(check)}", flush=True)
        if run("-m", *check):
            failed.append(" ".join(check))
    print(f"\nFailed: {'; '.join(failed)}" if failed else "\nEvery check passed.")
    return 1 if failed else 0


def course_arguments(arguments: list[str]) -> list[str]:
    """Return the arguments for `clusterlab`. A folder with a command's name is still opened."""
    is_command = bool(arguments) and arguments[0] in COMMANDS and not Path(arguments[0]).is_dir()
    return arguments if is_command else ["lab", *arguments]


def launcher() -> str:
    """Return what a student in this folder types before `update`, for use in messages."""

    def quoted(path: object) -> str:
        return f'"{path}"' if " " in str(path) else str(path)

    if any(Path(name).is_dir() for name in COMMANDS):
        return f"{quoted(PYTHON)} -m clusterlab"
    python = Path(sys.orig_argv[0]).name.removesuffix(".exe")
    return f"{python if shutil.which(python) else quoted(sys.executable)} {quoted(sys.argv[0])}"


def open_course(arguments: list[str]) -> int:
    """Hand over to `clusterlab`."""
    command = [str(PYTHON), "-m", "clusterlab", *course_arguments(arguments)]
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for JupyterLab
    return subprocess.call(command)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST:
        sys.exit(f"clusterlab needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    testing = arguments[:1] == ["test"]
    install(testing)
    os.environ["CLUSTERLAB_COMMAND"] = launcher()
    # As activating .venv would, so that kernels and terminals find this Python first.
    os.environ["PATH"] = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", "")])
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    return test(arguments[1:]) if testing else open_course(arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
