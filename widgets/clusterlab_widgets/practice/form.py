"""The form in which a question's parts are answered. form.js draws it."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from clusterlab._display import plural
from clusterlab.exercises.drills.parts import Part
from clusterlab.exercises.drills.question import ROUNDING, Question

from .attempt import Attempt

_HERE = Path(__file__).parent
GO_ON = "You can try again, or go on to the next part with this answer."
LAST = "You can try again, or press “Show the solution”."


class Form(anywidget.AnyWidget):
    """Shows an attempt, and passes on the messages "answer", "solution" and "new"."""

    _esm = (_HERE / "form.js").read_text("utf-8")
    _css = (_HERE / "form.css").read_text("utf-8")

    sheet = traitlets.Dict().tag(sync=True)

    def __init__(self, receive: Callable[[dict[str, Any]], None]) -> None:
        super().__init__()
        self.on_msg(lambda _, content, buffers: receive(content))


def setting_html(question: Question) -> str:
    """Return what stands above a question's picture."""
    from .markup import html  # here, since a browser must download its library

    rounding = f"{ROUNDING} You can also type a fraction, such as 7/3."
    title = f"**{question.title}** (chapter {question.chapter})"
    return html("\n\n".join([title, question.setting, rounding * question.needs_rounding]))


def _worked(part: Part) -> str:
    """Return a part's solution. A line never breaks inside a short pair of brackets."""
    text = f"{part.working}\n\n**Answer:** {part.answer_in_words()}"
    return re.sub(r"\([^()]{1,14}\)", lambda found: found[0].replace(" ", "\u00a0"), text)


def parts_of(attempt: Attempt) -> list[dict[str, Any]]:
    """Describe the parts that have been reached. No answer is sent before its solution shows."""
    from .markup import html, inline_html

    parts, count = [], len(attempt.marks)
    for index, part in enumerate(attempt.question.parts[: len(attempt.first) + 1]):
        mark, is_open = attempt.marks[index], attempt.is_open(index)
        advice = (GO_ON if index + 1 < count else LAST) if is_open else ""
        parts.append(
            {
                "title": f"Part {index + 1} of {count} ({plural(part.points, 'point')})",
                "ask": html(part.ask),
                "options": {key: inline_html(text) for key, text in part.options.items()},
                "entries": [] if part.options else list(part.entries) or ["Your answer"],
                "typed": list(attempt.typed[index]),
                "open": is_open,
                "status": mark.status if mark else "",
                "message": inline_html(mark.message) if mark else "",
                "advice": advice if mark and mark.status == "wrong" else "",
                "solution": html(_worked(part)) if attempt.solved else "",
            }
        )
    return parts
