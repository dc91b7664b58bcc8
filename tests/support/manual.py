"""The code that the manual shows, run as a reader would run it."""

import re
import sys
from functools import cache
from types import ModuleType

from support import ROOT


def stepper_cells():
    text = (ROOT / "docs/contributors/steppers.md").read_text("utf-8")
    return re.findall(r"(?ms)^```python\n(.*?)^```", text)


@cache
def stepper_example():
    """Return the names that the page on steppers defines."""
    module = sys.modules["stepper_example"] = ModuleType("stepper_example")
    for cell in stepper_cells():
        exec(cell, vars(module))
    return module
