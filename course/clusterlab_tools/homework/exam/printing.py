"""The papers and the key as PDF. This gathers what they say, and Typst sets the pages."""

import io
import json
import math
import re
import shutil
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib
import typst
from anyascii import anyascii
from matplotlib.font_manager import get_font
from PIL import Image, ImageOps

from clusterlab._progress import progress
from clusterlab.exercises.drills.parts import Answer, Part
from clusterlab.exercises.drills.pictures import Picture
from clusterlab.exercises.drills.question import ROUNDING, Question
from clusterlab_widgets.practice.pictures import WIDTH, png_of

from .markup import blocks, line
from .record import LETTERS, Exam

PAPERS, KEY = "papers.pdf", "key.pdf"

# Typst carries its own fonts, and matplotlib's supply the rarer signs on every machine.
_FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
_SIGNS_IN_A_LINE = 36  # of handwriting, without spaces
_CELLS_IN_A_LINE = 3  # of a table, since each number there has its own sum
_MOST_LINES = 16  # so that a part always fits on a page


def has_glyph(character: str) -> bool:
    """Say whether the papers can show this character."""
    return bool(get_font(_FONTS / "DejaVuSans.ttf").get_char_index(ord(character)))


def printed(exam: Exam, versions: Sequence[Sequence[Question]]) -> dict[str, bytes]:
    """Return the papers and the key, by the names of their files."""
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        content = {
            "title": "".join(c if has_glyph(c) else anyascii(c) for c in exam.title),
            "code": exam.code,
            "rounding": ROUNDING if any(q.needs_rounding for q in versions[0]) else None,
            # Every version gets the same room, so the room says nothing about its own answers.
            "lines": [[lines_for(part) for part in q.parts] for q in versions[0]],
            "versions": [
                {"letter": letter, "questions": [_question(q, letter, folder) for q in questions]}
                for letter, questions in zip(LETTERS, progress(versions, "versions"), strict=False)
            ],
        }
        (folder / "content.json").write_text(json.dumps(content), "utf-8")
        for template in Path(__file__).parent.glob("*.typ"):
            shutil.copyfile(template, folder / template.name)
        return {
            name: typst.compile(
                str((folder / name).with_suffix(".typ")),
                font_paths=[str(_FONTS)],
                ignore_system_fonts=True,
            )
            for name in (PAPERS, KEY)
        }


def lines_for(part: Part) -> int:
    """Return how many lines the solution's sums and steps would take by hand, with one to spare.

    A choice that needs no sum gets none.
    """
    lines = 0
    for text in part.working.splitlines():
        if text.startswith("|"):
            numbers = re.findall(r"\| [−+\d]", text)
            lines += math.ceil(len(numbers) / _CELLS_IN_A_LINE)
        elif re.search(r"[=≈<>≤≥]" if part.options else r"[=≈<>≤≥]|^- ", text):
            signs = re.sub(r"[A-Za-z]{2,}|\s", "", text)
            lines += math.ceil(len(signs) / _SIGNS_IN_A_LINE)
    if part.options and not lines:
        return 0
    return min(max(lines + 1, 2 * part.points), _MOST_LINES)


def _question(question: Question, letter: str, folder: Path) -> dict[str, Any]:
    file = folder / f"{letter}-{question.id}.png"
    return {
        "title": line(question.title),
        "points": question.points,
        "setting": blocks(question.setting),
        "picture": question.picture and _picture(question.picture, file),
        "parts": list(map(_part, question.parts)),
    }


def _picture(picture: Picture, file: Path) -> dict[str, Any]:
    """Save the picture in grey, without its margins. Its width is in the screen's pixels."""
    whole = Image.open(io.BytesIO(png_of(picture))).convert("L")
    cut = whole.crop(ImageOps.invert(whole).getbbox())
    cut.save(file, compress_level=1)
    return {"file": file.name, "width": WIDTH * cut.width / whole.width, "alt": picture.description}


def _part(part: Part) -> dict[str, Any]:
    wrong_numbers = () if part.options else part.mistakes
    return {
        "ask": blocks(part.ask),
        "points": part.points,
        "entries": list(map(line, part.entries)),
        "options": [(letter, line(text)) for letter, text in part.options.items()],
        "working": blocks(part.working),
        "answer": line(part.answer_in_words()),
        "brief": _briefly(part, part.answer),
        "mistakes": [(_briefly(part, wrong), line(advice)) for advice, wrong in wrong_numbers],
    }


def _briefly(part: Part, answer: Answer) -> str:
    """Write a letter alone, or numbers in the order of their boxes."""
    if isinstance(answer, str):
        return f"({answer})"
    numbers = answer if isinstance(answer, list) else [answer]
    return "; ".join(replace(part, answer=number).answer_in_words() for number in numbers)
