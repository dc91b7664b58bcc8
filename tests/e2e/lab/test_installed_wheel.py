"""The course as a wheel or a git URL installs it, in a new environment far from the checkout."""

import os
import shutil
import sys
from pathlib import Path

import pytest

from support.handing_in import grades
from support.installing import ROOT, copy_project, python_in, run, uv
from support.lab_driver import Lab, Widget, running_lab


@pytest.fixture(params=["wheel", "git"])
def python(request, tmp_path, monkeypatch):
    """Install a copy of the project as it stands, then delete the copy."""
    monkeypatch.delenv("PYTHONPATH", raising=False)
    copy, environment = copy_project(tmp_path / "copy"), tmp_path / "environment"
    if request.param == "wheel":
        uv("build", "--wheel", "--out-dir", tmp_path / "wheels", copy)
        (source,) = (tmp_path / "wheels").glob("*.whl")
    else:
        source = f"git+{copy.as_uri()}"
    uv("venv", "--python", sys.executable, environment)
    python = python_in(environment)
    uv("pip", "install", "--python", python, source)
    shutil.rmtree(copy, ignore_errors=True)
    monkeypatch.setenv("PATH", f"{python.parent}{os.pathsep}{os.environ['PATH']}")
    return python


def test_the_installed_course_opens_assigns_and_grades(python, new_page, tmp_path):
    with running_lab(tmp_path, "--expose-app-in-browser", python=python) as server:
        lab = Lab(new_page(), server)
        assert len(list(lab.folder.glob("*.ipynb"))) == len(list(ROOT.glob("notebooks/*.ipynb")))
        lab.open("00-start-here.ipynb")
        lab.command("notebook:run-all-cells")
        widget = Widget(lab.page, lab.page.locator(".cl-widget").first)
        widget.press("Next")
        widget.says("each point joins its nearest centre")
        lab.run("import pathlib; pathlib.Path('place').write_text(cl.__file__, 'utf-8')")
        assert Path((lab.folder / "place").read_text("utf-8")).is_relative_to(python.parents[1])
        lab.page.close()
    clusterlab = python.with_name("clusterlab")
    run(clusterlab, "assign", "hw", "--chapters", "0", cwd=tmp_path)
    run(clusterlab, "grade", "hw", "hw/key", cwd=tmp_path)
    assert grades(tmp_path / "hw")["assignment"]["total"] == "1"
