"""Set up clusterlab in .venv beside this file, then open the course or test it.

python start.py [DIR] [JupyterLab's flags]     open the course
python start.py progress [DIR]                 show which exercises you have done
python start.py update [DIR]                   get the new text, and keep your work
python start.py site [OUT]                     make the web site, in the folder website
python start.py test [pytest's arguments]      run every check
python start.py test --quick [FILE ...]        test the library, the checker and the widgets
"""

# Old Pythons must get as far as the message that asks for a newer one.
from __future__ import annotations

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "clusterlab-installed"
OLDEST = (3, 11)
COMMANDS = ("progress", "update", "site")
WEBSITE = "website"  # not "site": a folder with a command's name is opened as a course
WHEELS_ONLY = ("--only-binary=:all:", "--no-binary=odfpy")  # a test tool, and pure Python
QUICK = ("course/clusterlab", "widgets/clusterlab_widgets", "tests/library", "tests/widgets")
# These must also work in an earlier release, which opens if the new one cannot be installed.
IMPORTS = "import clusterlab.__main__, clusterlab_widgets, ipykernel, jupyterlab"
FINDS_SOURCE = """import importlib.util, os
found = importlib.util.find_spec("clusterlab").origin
assert os.path.samefile(found, "course/clusterlab/__init__.py")"""
FAILED = f"""The installation failed: see above. Check the network, then run this again.
If it still fails, delete the folder {VENV} and run this again."""
ACCENTS = "\nOn Windows, the tests may also need a folder with no accents in its path."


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
        # Python cannot even start if it fails to decode the .pth file of an editable install.
        for file in VENV.glob("**/site-packages/*clusterlab.pth"):
            file.unlink()
        STAMP.unlink(missing_ok=True)
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Could not make .venv: {error}\nOn Debian or Ubuntu, install python3-venv first.")


def read_project() -> dict[str, Any]:
    """Return what pyproject.toml says."""
    import tomllib  # not at the top, since old Pythons lack it

    try:
        return tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    except (OSError, ValueError) as error:
        sys.exit(f"Could not read pyproject.toml: {error}\nDownload the whole course again.")


def packages_of(extra: str) -> list[str]:
    """Return an extra's packages. No index has clusterlab, so never ask one for our own extras."""
    found: list[str] = []
    for line in read_project()["project"]["optional-dependencies"][extra]:
        own = re.fullmatch(r"clusterlab\[(\w+)\]", line)
        found += packages_of(own[1]) if own else [line]
    return found


def requirements(testing: bool, site: bool = False) -> list[str]:
    """Return the packages needed. Those that build the course let us renew it with no network."""
    project = read_project()
    needed = [*project["build-system"]["requires"], *project["project"]["dependencies"]]
    if testing:
        return [*needed, "editables", *packages_of("test")]
    return needed + packages_of("site") if site else needed


def fingerprint(testing: bool) -> str:
    """Return a text that changes whenever the course must be installed again."""
    wheel = read_project()["tool"]["hatch"]["build"]["targets"]["wheel"]
    # An editable install reads the source where it is, so it never gets old.
    folders = [] if testing else [*wheel["packages"], *wheel["force-include"]]
    files = sorted(file for folder in folders for file in (ROOT / folder).rglob("*"))
    digest = hashlib.sha256(bytes(ROOT))
    for file in [ROOT / "pyproject.toml", *files]:
        name = file.relative_to(ROOT)
        if file.is_file() and not any(part.startswith((".", "__pycache__")) for part in name.parts):
            digest.update(bytes(name) + hashlib.sha256(file.read_bytes()).digest())
    return f"{'editable' if testing else 'copy'} {digest.hexdigest()}"


def read_stamp() -> tuple[str, list[str]]:
    """Return the fingerprint of the installed course, and the requirements that were met."""
    lines = STAMP.read_text("utf-8", "replace").splitlines() if STAMP.exists() else []
    return "".join(lines[:1]), lines[1:]


def write_stamp(course: str, met: list[str]) -> None:
    STAMP.write_text("\n".join([course, *met]), "utf-8")


def install_with_uv(*arguments: str) -> bool:
    """uv takes seconds where pip takes minutes, but only pip reads a site's pip settings."""
    return run("-m", "uv", "pip", "install", "--python", str(PYTHON), *arguments, quiet=True) == 0


def install_requirements(needed: list[str], again: bool = False) -> bool:
    """Install other people's packages. An older wheel is better than a release to compile."""
    print("Installing the packages that clusterlab uses. This needs the network.", flush=True)
    run("-m", "pip", "install", "--only-binary=:all:", "uv", quiet=True)
    if install_with_uv(
        *WHEELS_ONLY, "--compile-bytecode", *(["--reinstall"] if again else []), *needed
    ):
        return True
    return (
        run(
            "-m",
            "pip",
            "install",
            "--prefer-binary",
            *(["--force-reinstall"] if again else []),
            *needed,
        )
        == 0
    )


def install_course(testing: bool) -> bool:
    """Install this folder, with no network.

    A learner gets a copy. An editable install depends on a .pth file, which macOS skips if it is
    hidden, and which older Pythons on Windows misread if the folder's name has an accent.
    """
    print("Installing clusterlab from this folder.", flush=True)
    options = ["--no-index", "--no-deps", "--no-build-isolation", "--force-reinstall"]
    options += ["--no-cache-dir", *(["--editable"] if testing else []), "."]
    return install_with_uv(*options) or run("-m", "pip", "install", "--quiet", *options) == 0


def works(testing: bool, quiet: bool = True) -> bool:
    """Say whether the course can start. For the tests, Python need only find the source."""
    return run("-I", "-c", FINDS_SOURCE if testing else IMPORTS, quiet=quiet) == 0


def renew(testing: bool, needed: list[str]) -> bool:
    """Install what is new, and then more and more of the rest until the course works."""
    course, met = read_stamp()
    if not set(needed) <= set(met):
        if not install_requirements(needed):
            return False
        met = needed
    write_stamp("", met)  # so that an interrupted install is done again
    if course.startswith("editable") and not testing:
        print("A copy will replace the editable install. `start.py test` brings it back.")
    working = install_course(testing) and works(testing)
    for again in (False,) if testing else (False, True):
        if not working and install_requirements(needed, again):
            working = install_course(testing) and works(testing)
    if working:
        write_stamp(fingerprint(testing), met)
    return working


def install(testing: bool, site: bool = False) -> None:
    """Install the course, unless it is installed as it now stands, and works."""
    needed, (course, met) = requirements(testing, site), read_stamp()
    if course == fingerprint(testing) and set(needed) <= set(met) and works(testing):
        return
    make_environment()
    if renew(testing, needed):
        return
    if testing or site or not works(testing, quiet=False):
        accents = testing and os.name == "nt" and not str(ROOT).isascii()
        sys.exit(FAILED + (ACCENTS if accents else ""))
    print(
        "The new version could not be installed: see above. You can use the one that you had.\n"
        "To get the new version, check the network, then run this again.",
        flush=True,
    )


def checks_for(arguments: list[str]) -> list[list[str]]:
    """Return the commands of `start.py test`, each as the arguments of `python -m`."""
    cores = os.cpu_count() or 1
    if "--quick" not in arguments:
        # One worker more than there are cores, since many of these tests wait for a browser.
        pytest = ["pytest", f"--numprocesses={min(cores + 1, 4)}", *arguments]
        linters = [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["deno", "lint"]]
        return [*linters, ["mypy"], pytest]
    rest = [word for word in arguments if word != "--quick"]
    values = {rest[i] for i in range(1, len(rest)) if rest[i - 1] in ("-k", "-m")}
    if any((ROOT / word.partition("::")[0]).exists() for word in set(rest) - values):
        return [["pytest", *rest]]
    return [["pytest", f"--numprocesses={min(cores, 4)}", "-m", "not slow", *QUICK, *rest]]


def test(arguments: list[str]) -> int:
    """Run every check, even after one has failed."""
    failed = []
    for check in checks_for(arguments):
        print(f"\n== {' '.join(check)}", flush=True)
        if run("-m", *check):
            failed.append(" ".join(check))
    print(f"\nFailed: {'; '.join(failed)}" if failed else "\nEvery check passed.")
    return 1 if failed else 0


def course_arguments(arguments: list[str]) -> list[str]:
    """Return the arguments for `clusterlab`. A folder with a command's name is still opened."""
    is_command = bool(arguments) and arguments[0] in COMMANDS and not Path(arguments[0]).is_dir()
    if is_command and arguments[0] == "site":
        pairs = ((arguments[i - 1], arguments[i]) for i in range(1, len(arguments)))
        named = any(not b.startswith("-") and a != "--pyodide" for a, b in pairs)
        return arguments if named else [*arguments, WEBSITE]
    return arguments if is_command else ["lab", *arguments]


def launcher() -> str:
    """Return what a student in this folder types before `update`, for use in messages."""

    def quoted(path: object) -> str:
        return f'"{path}"' if " " in str(path) else str(path)

    if any(Path(name).is_dir() for name in COMMANDS[:2]):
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
    install(testing, site=course_arguments(arguments)[0] == "site")
    os.environ["CLUSTERLAB_COMMAND"] = launcher()
    # As activating .venv would, so that kernels and terminals find this Python first.
    os.environ["PATH"] = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", "")])
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    return test(arguments[1:]) if testing else open_course(arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
