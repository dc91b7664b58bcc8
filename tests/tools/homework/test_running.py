"""Running and marking one notebook, with real kernels."""

import json
import os
from dataclasses import asdict

import nbformat
import pytest

from clusterlab_tools.homework.assignment import Assignment
from clusterlab_tools.homework.run import kernel
from clusterlab_tools.homework.run.kernel import Limits, Stopped
from clusterlab_tools.homework.run.marking import Mark, Marks, mark
from clusterlab_tools.homework.run.scratch import scratch_folder
from support.handing_in import answer_cell, clusterlab, kill_sooner

RIGHT = """def stirling(n, k):
    if n == 0 or k == 0:
        return int(n == k)
    row = [1] + [0] * k
    for _ in range(n):
        row = [0] + [j * row[j] + row[j - 1] for j in range(1, k + 1)]
    return row[k]
"""
FUNCTION, VALUE = "stirling-triangle", "inertia-by-hand"
DEAF = "sum(range(10**12))"  # it cannot be interrupted, so its kernel must be killed
posix = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals or commands")


@pytest.fixture(scope="module")
def assignment(tmp_path_factory):
    hw = tmp_path_factory.mktemp("running") / "hw"
    assert clusterlab("assign", hw, "--exercises", f"{FUNCTION},{VALUE}") == 0
    return Assignment.load(hw)


@pytest.fixture(scope="module")
def run(assignment):
    """Mark some cells, in which DUE stands for the right value of by_hand."""
    key = nbformat.read(assignment.folder / "key/assignment.ipynb", 4)
    due = answer_cell(key, VALUE).source.partition("=")[2].strip()

    def marked(*cells, limits=None, **options):
        cells = [cell.replace("DUE", due) for cell in cells]
        return mark(assignment, assignment.students[0], cells, limits or Limits(), **options)

    return marked


def shares(marks):
    return [answer.share for answer in marks.answers.values()]


BOTH = f"{RIGHT}by_hand = DUE\n"
SURVIVED = {
    # name: (the cells, words of the notes)
    "import": ([f"import absent_a\n{BOTH}"], "absent_a"),
    "two imports": ([f"import absent_a, math as m\n{RIGHT}by_hand = m.fabs(DUE)"], "absent_a"),
    "chdir": ([f"import os\nos.chdir('/content/drive/x')\nos.getcwd()\n{BOTH}"], "Error"),
    "syntax": ([f"%matplotlib agg\nprint 'a'\nx = [\n1,\n]\n{BOTH}"], "SyntaxError"),
    "open bracket": ([f"print((1)\n{BOTH}"], "SyntaxError"),
    "string": ([f'{BOTH}print """\nby_hand = 0\n"""'], "SyntaxError"),
    "await": ([f"import asyncio\n1/0\n{RIGHT}by_hand = await asyncio.sleep(0, DUE)"], "Zero"),
    "future": ([f"from __future__ import annotations\ndef f(x: Unknown): pass\n{BOTH}"], ""),
    "time": ([f"%%time\nimport absent_a\n{BOTH}"], "absent_a"),
    "capture": ([f"%%capture --no-stderr out\n1/0\n{BOTH}", "out.show()"], "Zero"),
    "writefile": ([f"%%writefile helpers.py\n{BOTH}", "from helpers import *"], ""),
    "magics' variables": (
        ["x = 1\ndef f(y):\n    %time y + x\nf(1)", "%%timeit -n1 -r1\nx", "%%prun -q\nx", BOTH],
        "",
    ),
    "autoreload": (["%load_ext autoreload\n%autoreload 2\nnp.ones?", BOTH], ""),
    "last value": ([RIGHT, "DUE", "by_hand = _"], ""),
    "set anew": ([f"{RIGHT}t = 1/0\nt = DUE\nby_hand = t"], "Zero"),
    "loop variable": ([f"{RIGHT}for i in [0]: 1/i\nfor i in [DUE]: by_hand = i"], "Zero"),
    "once": (["x = DUE - 1", "y = later\nx += 1\nby_hand = x + y", "later = 0", RIGHT], ""),
    "once above": (["x = DUE - 1", "x += 1\n1/0\nby_hand = x + z", "z = 0", RIGHT], "Zero"),
    "reset": (["y = z\nx = DUE - 1\nx += 1\nby_hand = x + y", "z = x = 0", RIGHT], ""),
    "spoilt below": ([f"{BOTH}1/0\nby_hand = -1\nstirling = ..."], "Zero"),
    "chatty": ([f"while True: print('x' * 10**5)\n{BOTH}"], "printed more"),
    "death": ([f"import os\nos._exit(1)\n{BOTH}"], "killed the kernel"),
    "own interrupt": ([f"raise KeyboardInterrupt\n{BOTH}"], "KeyboardInterrupt"),
    "Colab": ([f"from google.colab.patches import cv2_imshow\nimport google.colab\n{BOTH}"], ""),
    "exported": (
        [
            "get_ipython().run_line_magic('pip', 'install x')\nget_ipython().system('x')",
            f"get_ipython().run_cell_magic('time', '', {RIGHT!r})",
            "if __name__ == '__main__':\n    import absent_a\n    by_hand = DUE",
        ],
        "absent_a",
    ),
}


@pytest.mark.parametrize("name", SURVIVED)
def test_a_failing_statement_costs_no_answer_that_does_not_need_it(run, name):
    cells, words = SURVIVED[name]
    marks = run(*cells)
    assert shares(marks) == [1, 1], marks
    assert words in " ".join(marks.notes) if words else marks.notes == []
    assert name == "spoilt below" or not any(answer.note for answer in marks.answers.values())


@pytest.mark.parametrize(
    "code",
    [
        "t = DUE\nt = 1/0\nby_hand = t",
        "t = DUE\nt = 1 +* 2\nby_hand = t",
        "t = DUE\nfor i in [0]: t += 1/i\nu = t\nby_hand = u",
        "t = [DUE]\nt.append(1/0)\nby_hand = sum(v for v in t)",
        "t = DUE\ndef f(): return t\nt = 1/0\nby_hand = f()",
        "by_hand = t\nt = DUE",
    ],
)
def test_a_stale_value_earns_nothing(run, code):
    marks = run(f"import absent_a\n{code}")
    assert marks.answers[VALUE].status == "crashed"
    assert "absent_a" not in marks.answers[VALUE].message
    assert len(marks.notes) == 2


@pytest.mark.parametrize("loop", ["while True: pass", DEAF])
def test_definitions_after_a_timeout_count(run, loop, monkeypatch):
    if loop == DEAF:
        kill_sooner(monkeypatch)
    marks = run(f"{loop}\n{BOTH}while True: pass", limits=Limits(1))
    assert shares(marks) == [1, 1]
    assert marks.notes == ["Code cell 1 timed out after 1 seconds."]


def test_missing_modules_are_listed_and_survive_json(run):
    marks = run(
        "import absent_a.part\nimport numpy.absent\nfrom google.colab import drive",
        "try:\n    import absent_b\nexcept ImportError:\n    pass",
        "def stirling(n, k):\n    import absent_c",
    )
    assert marks.missing_modules == ["absent_a", "absent_c"]
    stored = json.loads(json.dumps(asdict(marks)))
    stored["answers"] = {id: Mark(**answer) for id, answer in stored["answers"].items()}
    assert Marks(**stored) == marks


@pytest.mark.usefixtures("fresh_kernels")
def test_a_notebook_runs_among_its_files(run):
    harmful = ["numpy.py", "random.py", "json.py", "profile_default/startup/a.py"]
    files = {f"{top}{name}": b"raise SystemExit" for name in harmful for top in ("", "hw/")}
    files["hw/helpers.py"] = b"import clusterlab\ndef stirling(*a): return clusterlab.stirling(*a)"
    files["data.csv"] = b"0"
    cell = (
        "import random, json\nfrom helpers import stirling\n"
        "by_hand = DUE + float(np.loadtxt('../data.csv'))"
    )
    marks = run(cell, files=files, folder="hw")
    assert (shares(marks), marks.notes) == ([1, 1], [])
    assert "library's own stirling" in marks.answers[FUNCTION].note


def test_files_that_cannot_go_in_the_scratch_folder_are_skipped(tmp_path):
    names = ["a", "a/b", "../out", str(tmp_path / "out"), "nul\0", "x" * 999, ""]
    with scratch_folder(dict.fromkeys(names, b""), "../..") as scratch:
        assert [p for p in scratch.home.parent.rglob("*") if p.is_file()] == [scratch.work / "a"]
    assert not list(tmp_path.iterdir())


@posix
def test_shell_commands_do_nothing(run, tmp_path):
    (tmp_path / "kept").touch()
    touch = f"touch {tmp_path / 'made'}"
    magics = ["bash", "sh", "script sh", "sx", "system", "!"]
    starts = ["!", "!!", "%sx ", "%system ", "%sc y=", "%time !", "%ls . ; ", "x = !"]
    installers = [f"%{name} --version; " for name in ("pip", "conda", "mamba", "uv")]
    marks = run(
        *(f"%%{magic}\n{touch}" for magic in magics),
        *(start + touch for start in starts + installers),
        f"%rm {tmp_path / 'kept'}",
        "%alias_magic -c other bash",
        f"%%other\n{touch}",
        f"get_ipython().system_raw({touch!r})",
        "assert x == []",
    )
    assert marks.notes == []
    assert [file.name for file in tmp_path.iterdir()] == ["kept"]


@pytest.mark.parametrize(
    ("fault", "goes_on"),
    [
        ("return -1", True),
        ("1/0", True),
        ("raise KeyboardInterrupt", True),
        ("raise NotImplementedError", True),
        ("__import__('os')._exit(1)", True),
        ("while True: pass", False),
        (DEAF, False),
    ],
)
def test_partial_marks_count_the_cases_that_pass(run, assignment, fault, goes_on, monkeypatch):
    if fault == DEAF:
        kill_sooner(monkeypatch)
    exercise = assignment.exercises[0]
    cases = exercise.cases_for(assignment.seed(assignment.students[0], exercise))
    code = RIGHT.replace("\n", f"\n    if dict(n=n, k=k) == {cases[2]}:\n        {fault}\n", 1)
    passed = len(cases) - cases.count(cases[2]) if goes_on else cases.index(cases[2])
    marks = run(code, "by_hand = DUE", partial=True, limits=Limits(20 if goes_on else 1))
    assert shares(marks) == [passed / len(cases), 1]
    assert marks.points(exercise) == exercise.points * (passed / len(cases))
    assert f"It passes {passed} of {len(cases)} hidden cases." in marks.answers[FUNCTION].message
    if goes_on:
        assert shares(run(code, "by_hand = DUE")) == [0, 1]


def test_partial_marks_leave_right_and_empty_answers_alone(run):
    for cells in ([BOTH, "range = 0"], ["def stirling(n, k): return ..."], []):
        assert run(*cells, partial=True) == run(*cells)


@posix
@pytest.mark.usefixtures("fresh_kernels")
def test_an_interrupt_from_outside_changes_no_mark(run):
    signal = "import os, signal; os.kill(os.getpid(), signal.SIGINT)"
    marks = run(signal, BOTH.replace("\n", f"\n    {signal}\n", 1))
    assert (shares(marks), marks.notes) == ([1, 1], [])


@pytest.mark.usefixtures("fresh_kernels")
def test_a_stopped_run_gives_no_marks(run):
    limits = Limits()
    limits.stop.set()
    with pytest.raises(Stopped):
        run(BOTH, limits=limits)


def test_on_windows_a_kernel_gets_its_own_process_group():
    assert kernel._own_group("win32") == {"creationflags": 0x200}


@pytest.mark.usefixtures("fresh_kernels")
def test_the_memory_of_child_processes_counts(run):
    child = "import time; x = b'x' * 250_000_000; time.sleep(60)"
    start = f"subprocess.Popen([sys.executable, '-c', {child!r}])"
    cell = f"import subprocess, sys\nfor p in [{start} for _ in range(2)]: p.wait()"
    marks = run(cell, BOTH, limits=Limits(memory=400))
    assert (shares(marks), marks.notes) == ([1, 1], ["Code cell 1 ran out of memory."])


def test_an_assignment_may_have_nothing_to_judge(tmp_path):
    assert mark(Assignment(tmp_path, []), None, ["x = 1"], Limits()) == Marks()
