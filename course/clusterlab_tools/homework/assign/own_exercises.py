"""Reading and trying the file that --from names."""

import codecs
from importlib.util import decode_source
from pathlib import Path

from clusterlab.exercises.instructors_file import listed_in, needs_many_digits, vet

from ..assignment import Question


def _source(file: Path) -> str:
    content = file.read_bytes()
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # from PowerShell 5's >
        content = content.decode("utf-16", "replace").encode()
    try:
        return decode_source(content)
    except (SyntaxError, UnicodeDecodeError):
        raise ValueError(f"{file} is not in UTF-8. Save it again in that encoding.") from None


def read_own(file: Path | None) -> tuple[str | None, dict[str, Question]]:
    """Return the text of an instructor's file, and its exercises, which have all been tried."""
    if file is None:
        return None, {}
    source = _source(file)
    exercises = listed_in(source, str(file))
    for exercise in exercises.values():
        vet(exercise, [1, 2, 3, 4, 5])
        if needs_many_digits(exercise):
            print(
                f"Note: {exercise.id} accepts only about seven digits. For a value worked by hand, "
                "give judge=to_decimals(2), and say so in the prompt."
            )
    return source, exercises
