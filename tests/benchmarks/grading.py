"""Grade 200 submissions of chapters 3 and 4, and 20 of them beside `nbgrader autograde`."""

import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

from clusterlab_tools.homework.marking_page.desk import Desk

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.handing_in import clusterlab, grades, hand_in, nbgrader


def timed(function, *arguments):
    began = perf_counter()
    function(*arguments)
    return perf_counter() - began


def graded(folder, n):
    """Return the seconds to grade n students, of whom every fourth has done nothing."""
    names, hw = [f"student{i:03}" for i in range(n)], folder / f"hw{n}"
    (folder / "class").write_text("\n".join(names), "utf-8")
    clusterlab("assign", hw, "--chapters", "3,4", "--roster", folder / "class", "--nbgrader")
    for i, name in enumerate(names):
        hand_in(hw / ("key" if i % 4 else "handout") / f"{name}.ipynb", hw / f"in/{i}.ipynb")
    seconds = timed(
        subprocess.check_call, [sys.executable, "-m", "clusterlab", "grade", hw, hw / "in"]
    )
    totals = [int(row["total"]) for row in grades(hw).values()]
    assert totals == [max(totals) * bool(i % 4) for i in range(n)]
    assert max(totals) > 0
    return seconds


def main():
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        ours, hw = graded(folder, 20), folder / "hw20"
        nbgrader(hw, "hw20", "generate_assignment")
        for i in range(20):
            notebook = hw / ("source" if i % 4 else "release") / "hw20/hw20.ipynb"
            hand_in(notebook, hw / f"submitted/student{i}/hw20/hw20.ipynb")
        theirs = timed(nbgrader, hw, "hw20", "autograde")
        whole = graded(folder, 200)
        desk = Desk(folder / "hw200")
        reading = min(timed(desk.load) for _ in range(5))
    print(
        f"20 submissions: {ours:.0f} s; nbgrader {theirs:.0f} s, {theirs / ours:.1f} times as long"
    )
    print(f"200 submissions: {whole:.0f} s, none lost")
    print(f"The marking page works out all 200 results in {reading:.2f} s")


if __name__ == "__main__":
    main()
