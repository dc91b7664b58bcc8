"""The chapters' problems, as written questions."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace

from clusterlab._arguments import real_number
from clusterlab.exercises.checker.written import WrittenQuestion

from ...places import shipped_notebooks

_PROBLEM = re.compile(
    r"(?s)### Problem (\d+\.\d+): ([^\n]*)\n(.*?)<details>.*?</summary>(.*?)</details>"
)


def problems() -> dict[str, WrittenQuestion]:
    """Return every problem of the course, by its number."""
    found = {}
    for file in sorted(shipped_notebooks().glob("[0-9]*.ipynb")):
        text = "\n\n".join("".join(c["source"]) for c in json.loads(file.read_bytes())["cells"])
        for number, title, prompt, solution in _PROBLEM.findall(text):
            found[number] = WrittenQuestion(
                id=f"problem-{number}",
                title=title,
                prompt=f"This is problem {number} of the course.\n\n{prompt.strip()}",
                solution=solution.strip(),
            )
    return found


def chosen_problems(
    parts: list[str], stored: Sequence[WrittenQuestion] = ()
) -> list[WrittenQuestion]:
    """Return the problems that --problems names, as in 3.2, or 3.2=1.5 with its points.

    Those that an assignment has `stored` are known even if their chapter has since dropped them.
    """
    kept = {q.id.removeprefix("problem-"): q for q in stored if q.id.startswith("problem-")}
    known, chosen = kept | problems() if parts else {}, {}
    for part in parts:
        number, _, points = part.removeprefix("problem-").partition("=")
        if number not in known or not re.fullmatch(r"(\d+(\.\d+)?)?", points):
            raise ValueError(
                f"--problems has {part!r}. Give the number of a problem in a chapter, such as 3.2. "
                "To set its points too, write 3.2=4."
            )
        chosen[number] = known[number]
        if points:
            worth = real_number(float(points), f"The points of problem {number}", 0, 1000)
            chosen[number] = replace(known[number], points=worth)
    return list(chosen.values())
