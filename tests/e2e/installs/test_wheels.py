"""No learner needs a compiler: what start.py asks for exists as wheels."""

import runpy
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.installing import ROOT, uv

START = runpy.run_path(str(ROOT / "start.py"))
PYTHONS = ["3.11", "3.12", "3.13", "3.14"]
PLATFORMS = ["x86_64-pc-windows-msvc", "x86_64-apple-darwin", "aarch64-apple-darwin"]
MACHINES = [(platform, python) for platform in PLATFORMS for python in PYTHONS]
# PyYAML has no wheel for Windows on ARM with Python 3.11.
MACHINES += [("aarch64-pc-windows-msvc", python) for python in PYTHONS[1:]]


@pytest.fixture(scope="module")
def resolutions(tmp_path_factory):
    """Ask for every machine at once, since the time goes in waiting for the index."""
    needed = tmp_path_factory.mktemp("wheels") / "needed.txt"
    needed.write_text("\n".join(["uv", *START["requirements"](testing=False)]), "utf-8")

    def resolve(platform, python):
        machine = ["--python-platform", platform, "--python-version", python]
        command = ["pip", "compile", needed, *START["WHEELS_ONLY"], *machine]
        try:  # uv may have kept the index's answers
            return uv(*command, "--offline")
        except AssertionError:
            return uv(*command)

    with ThreadPoolExecutor(len(MACHINES)) as pool:
        return {machine: pool.submit(resolve, *machine) for machine in MACHINES}


@pytest.mark.parametrize(("platform", "python"), MACHINES)
def test_every_requirement_has_a_wheel(resolutions, platform, python):
    chosen = resolutions[platform, python].result()
    assert "\njupyterlab==" in chosen
    assert ("\npywinpty==" in chosen) == ("windows" in platform)
