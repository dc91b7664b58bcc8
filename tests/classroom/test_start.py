"""start.py's decisions, with the commands that it would run recorded instead."""

import importlib.util
from pathlib import Path

import pytest


@pytest.fixture
def start(tmp_path):
    script = tmp_path / "start.py"
    script.write_bytes((Path(__file__).parents[2] / "start.py").read_bytes())
    (tmp_path / "pyproject.toml").write_text("one")
    spec = importlib.util.spec_from_file_location("start", script)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.PYTHON.parent.mkdir(parents=True)
    module.PYTHON.touch()
    module.commands, module.failing = [], []

    def run(*arguments, quiet=False):
        module.commands.append(" ".join(arguments))
        return int(any(word in arguments for word in module.failing))

    module.run = run
    return module


def installs(start, testing):
    start.commands.clear()
    start.install(testing)
    return bool(start.commands)


def test_it_installs_only_when_something_new_is_needed(start):
    assert [installs(start, testing) for testing in (False, False, True, True, False)] == [
        True,
        False,
        True,
        False,
        False,
    ]
    (start.ROOT / "pyproject.toml").write_text("two")
    assert installs(start, False)


def test_pip_takes_over_when_uv_fails(start):
    start.failing = ["uv"]
    start.install(False)
    assert start.commands[-1] == "-m pip install --editable ."


def test_a_failed_install_is_tried_again_next_time(start):
    start.failing = ["--editable"]
    with pytest.raises(SystemExit, match="installation failed"):
        start.install(False)
    start.failing = []
    assert installs(start, False)


@pytest.mark.parametrize("check", ["ruff", "deno", "mypy", "clusterlab", "pytest"])
def test_any_failed_check_fails_the_run_and_stops_no_other(start, check):
    start.failing = [check]
    assert start.test([]) == 1
    assert len(start.commands) == 6


@pytest.mark.parametrize("name", ["progress", "update"])
def test_a_command_is_passed_on_unless_a_folder_has_its_name(start, monkeypatch, name):
    monkeypatch.chdir(start.ROOT)
    monkeypatch.setattr("sys.argv", ["start.py"])
    assert start.course_arguments([name, "work"]) == [name, "work"]
    assert start.course_arguments(["work"]) == ["lab", "work"]
    assert start.launcher().endswith(" start.py")
    (start.ROOT / name).mkdir()
    assert start.course_arguments([name]) == ["lab", name]
    assert start.launcher().endswith(" -m clusterlab")
