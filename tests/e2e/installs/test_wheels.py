"""No learner needs a compiler: what start.py asks for exists as wheels."""

import runpy

import pytest

from support.installing import ROOT, uv

START = runpy.run_path(str(ROOT / "start.py"))
PYTHONS = ["3.11", "3.12", "3.13", "3.14"]
PLATFORMS = ["x86_64-pc-windows-msvc", "x86_64-apple-darwin", "aarch64-apple-darwin"]
MACHINES = [(platform, python) for platform in PLATFORMS for python in PYTHONS]
# PyYAML has no wheel for Windows on ARM with Python 3.11.
MACHINES += [("aarch64-pc-windows-msvc", python) for python in PYTHONS[1:]]


@pytest.mark.parametrize(("platform", "python"), MACHINES)
def test_every_requirement_has_a_wheel(tmp_path, platform, python):
    needed = tmp_path / "needed.txt"
    needed.write_text("\n".join(["uv", *START["requirements"](testing=False)]), "utf-8")
    machine = ["--python-platform", platform, "--python-version", python]
    command = ["pip", "compile", needed, *START["WHEELS_ONLY"], *machine]
    try:  # asking the index is slow, and uv may have kept its answers
        chosen = uv(*command, "--offline")
    except AssertionError:
        chosen = uv(*command)
    assert "\njupyterlab==" in chosen
    assert ("\npywinpty==" in chosen) == ("windows" in platform)
