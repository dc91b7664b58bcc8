"""start.py's decisions, with the commands that it would run recorded instead."""

import importlib.util

import pytest

from support import ROOT

SOURCES = ["course/clusterlab/a.py", "widgets/clusterlab_widgets/b.js", "notebooks/c.ipynb"]


def append(path, text="more"):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a", encoding="utf-8") as file:
        file.write(text)


@pytest.fixture
def start(tmp_path):
    """A command fails if it has a word of `failing`. Imports fail until an install has `cure`."""
    for name in ("start.py", "pyproject.toml"):
        (tmp_path / name).write_bytes((ROOT / name).read_bytes())
    for name in SOURCES:
        append(tmp_path / name)
    spec = importlib.util.spec_from_file_location("start", tmp_path / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.PYTHON.parent.mkdir(parents=True)
    module.PYTHON.touch()
    module.commands, module.failing, module.cure = [], [], None

    def run(*arguments, quiet=False):
        module.commands.append(arguments)
        if any(word in arguments for word in module.failing):
            return 1
        if module.cure in arguments:
            module.cure = None
        return int("-I" in arguments and module.cure is not None)

    module.run = run
    return module


def installs(start, testing=False):
    """Return what one start installs, or tries to."""
    start.commands.clear()
    start.install(testing)
    kinds = {"--editable": "editable", "--no-index": "copy", "hatchling>=1.27": "packages"}
    found = ([kind for word, kind in kinds.items() if word in each] for each in start.commands)
    return [each[0] for each in found if each]


def test_a_learner_gets_a_copy_and_the_tests_get_the_source(start):
    assert [installs(start, testing) for testing in (False, False, True, True, False, True)] == [
        ["packages", "copy"],
        [],
        ["packages", "editable"],
        [],
        ["copy"],
        ["editable"],
    ]


@pytest.mark.parametrize("name", [*SOURCES, "course/clusterlab/new/d.py", "pyproject.toml"])
def test_a_changed_source_is_installed_with_no_network(start, name):
    start.install(False)
    append(start.ROOT / name, "# more")
    assert [installs(start), installs(start)] == [["copy"], []]


@pytest.mark.parametrize(
    "name",
    ["course/clusterlab/__pycache__/a.pyc", "notebooks/.DS_Store", "my-course/c.ipynb"],
)
def test_other_files_change_nothing(start, name):
    start.install(False)
    append(start.ROOT / name)
    assert installs(start) == []


def test_an_editable_install_needs_no_renewing(start):
    start.install(True)
    append(start.ROOT / SOURCES[0])
    assert installs(start, True) == []


def require_more(start):
    path = start.ROOT / "pyproject.toml"
    text = path.read_text("utf-8").replace("dependencies = [", 'dependencies = ["new",')
    path.write_text(text, "utf-8")


def test_a_new_requirement_is_installed(start):
    start.install(False)
    require_more(start)
    assert installs(start) == ["packages", "copy"]


def test_with_no_network_for_a_new_requirement_the_old_version_opens(start, capsys):
    start.install(False)
    require_more(start)
    start.failing = ["new"]
    assert "copy" not in installs(start)
    assert "You can use the one that you had" in capsys.readouterr().out
    start.failing = []
    assert installs(start) == ["packages", "copy"]


def test_the_editable_install_of_the_first_release_is_replaced(start):
    append(start.STAMP, f"{'0' * 64} .")
    assert installs(start) == ["packages", "copy"]


@pytest.mark.parametrize(
    ("cure", "downloads"), [("--no-index", 0), ("--compile-bytecode", 1), ("--reinstall", 2)]
)
def test_a_course_that_does_not_import_is_repaired_with_the_least_work(start, cure, downloads):
    start.install(False)
    start.cure = cure
    assert installs(start) == ["copy"] + ["packages", "copy"] * downloads
    assert installs(start) == []


def test_a_pth_file_that_stops_python_is_removed(start, monkeypatch):
    ours, other = (start.VENV / "Lib/site-packages" / n for n in ("_clusterlab.pth", "other.pth"))
    for path in (ours, other):
        append(path)
    monkeypatch.setattr(start.venv, "create", lambda *_, **__: None)
    start.failing = ["import pip"]
    start.make_environment()
    assert (ours.exists(), other.exists()) == (False, True)


def test_both_installers_prefer_wheels_and_pip_takes_over_when_uv_fails(start):
    start.failing = ["uv"]
    assert installs(start) == ["packages", "packages", "copy", "copy"]
    with_uv, with_pip = (each for each in start.commands if "hatchling>=1.27" in each)
    assert "--only-binary=:all:" in with_uv
    assert with_pip[:4] == ("-m", "pip", "install", "--prefer-binary")


@pytest.mark.parametrize("testing", [False, True])
@pytest.mark.parametrize("failing", ["install", "--no-index", "-I"])
def test_a_failed_install_is_tried_again_next_time(start, failing, testing):
    start.failing = [failing, "-I"]
    with pytest.raises(SystemExit, match="installation failed"):
        start.install(testing)
    start.failing = []
    assert installs(start, testing)[-1] == ("editable" if testing else "copy")


def test_a_damaged_pyproject_is_named(start):
    append(start.ROOT / "pyproject.toml", "<<<<<<< HEAD")
    with pytest.raises(SystemExit, match=r"Could not read pyproject\.toml"):
        start.install(False)


@pytest.mark.parametrize("check", ["ruff", "deno", "mypy", "pytest"])
def test_any_failed_check_fails_the_run_and_stops_no_other(start, check):
    start.failing = [check]
    assert start.test([]) == 1
    assert len(start.commands) == 5


def test_the_quick_run_takes_the_library_and_the_widgets_or_just_what_is_named(start):
    assert all((ROOT / folder).is_dir() for folder in start.QUICK)
    (everything,) = start.checks_for(["--quick", "-k", "notebooks", "-x"])
    assert everything[2:] == ["-m", "not slow", *start.QUICK, "-k", "notebooks", "-x"]
    for path in ("notebooks", SOURCES[0], f"{SOURCES[0]}::test_a"):
        assert start.checks_for([path, "--quick", "-x"]) == [["pytest", path, "-x"]]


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


def test_the_sites_tools_are_added_once_and_no_index_is_asked_for_clusterlab(start):
    start.install(False)
    for downloads in (True, False):
        start.commands.clear()
        start.install(False, site=True)
        assert any(word.startswith("sphinx") for c in start.commands for word in c) == downloads
    everything = start.requirements(True)
    assert set(start.requirements(False, site=True)) < set(everything)
    assert not [line for line in everything if line.startswith("clusterlab")]


@pytest.mark.parametrize(
    ("given", "added"),
    [([], True), (["--no-lite"], True), (["--pyodide", "a"], True), (["--no-lite", "out"], False)],
)
def test_the_site_has_a_folder_by_default(start, monkeypatch, given, added):
    monkeypatch.chdir(start.ROOT)
    assert start.course_arguments(["site", *given]) == ["site", *given, *["website"] * added]
