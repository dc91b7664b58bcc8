"""Installing a copy of the project in new environments, from the index that this machine uses."""

import os
import shutil
import subprocess
import sys
from functools import cache

from support import ROOT

FILES = ["pyproject.toml", "README.md", "LICENSE", ".gitignore", "start.py"]
FOLDERS = ["course", "widgets", "notebooks", "docs"]


def run(*command, cwd=None, **settings):
    """Run a command that must succeed, out of reach of this checkout. Return what it printed."""
    environment = os.environ | {"PYTHONPATH": "", "PYTHONIOENCODING": "utf-8"} | settings
    done = subprocess.run(
        command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8", errors="replace"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@cache
def index_settings():
    """uv does not read pip's settings, so give it pip's index unless it has been given one."""
    if {"UV_DEFAULT_INDEX", "UV_INDEX_URL"} & set(os.environ):
        return {}
    command = [sys.executable, "-m", "pip", "config", "get", "global.index-url"]
    in_file = subprocess.run(command, capture_output=True, encoding="utf-8").stdout.strip()
    index = os.environ.get("PIP_INDEX_URL", in_file)
    return {"UV_DEFAULT_INDEX": index} if index else {}


def uv(*arguments):
    return run(sys.executable, "-m", "uv", *arguments, **index_settings())


def python_in(environment):
    return environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def git(folder, *arguments):
    who = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    run("git", *who, "-c", "commit.gpgsign=false", *arguments, cwd=folder)


def copy_project(copy):
    """Make a new git repository of the project as it stands."""
    for name in FOLDERS:
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in FILES:
        shutil.copy(ROOT / name, copy / name)
    for command in (["init"], ["add", "."], ["commit", "-m", "copy"]):
        git(copy, *command)
    return copy
