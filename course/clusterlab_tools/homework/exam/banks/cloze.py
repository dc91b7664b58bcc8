"""A question as the text of a Moodle cloze question, which has its answers inside its gaps."""

import re
from math import gcd, lcm

from clusterlab._display import plural
from clusterlab.exercises.drills.parts import TOLERANCE, Part
from clusterlab.exercises.drills.question import ROUNDING, Question
from clusterlab_widgets.practice.markup import inline_html

from .blanks import Number, numbers_of, options_of, typed
from .display import html, setting_html

# In English, Moodle reads 2,5 as 25 and 1/3 as 1. It cannot read a true minus sign.
TYPING = "Type one number in each box, such as 7 or -1.25. Use no comma and no slash."
# Moodle makes a box as wide as its longest listed answer. With this wrong answer in every gap, the
# width says nothing about the right one.
WIDEST = "-9999.999"
# One entry of a list cannot show for certain which mistake was made.
PERHAPS = "This number may come from a common mistake."


def cloze_text(question: Question, source: str) -> str:
    """Return the whole question as HTML with gaps. `source` is the address of its picture."""
    blocks = [literal(setting_html(question, source))]
    if not all(part.options for part in question.parts):
        blocks.append(html(f"{ROUNDING} {TYPING}" if question.needs_rounding else TYPING))
    for number, (part, weight) in enumerate(zip(question.parts, weights(question), strict=True), 1):
        heading = f"**Part {number}** ({plural(part.points, 'point')})."
        blocks += [literal(html(f"{heading} {part.ask}")), _gaps(part, weight)]
    return "\n".join(blocks)


def weights(question: Question) -> list[int]:
    """Return the weight of one gap of each part: the least whole numbers that keep the points."""
    gaps = [len(part.entries) or 1 for part in question.parts]
    scaled = [part.points * lcm(*gaps) // n for part, n in zip(question.parts, gaps, strict=True)]
    return [weight // gcd(*scaled) for weight in scaled]


def literal(text: str) -> str:
    """Keep Moodle from reading a brace as a gap, or from showing (n) or (y) as an emoticon.

    >>> literal("{P, Q} has S(n) = (1 + 2)")
    '&#123;P, Q} has S&#40;n) = (1 + 2)'
    """
    return re.sub(r"\{|\((?=[hny ]\))", _entity, text)


def _entity(match: re.Match[str]) -> str:
    return f"&#{ord(match[0])};"


def _inside_a_gap(markdown: str) -> str:
    """Hide the characters that shape a gap. The importer decodes entities there, once."""
    return re.sub(r"[&}~#\\]", _entity, literal(inline_html(markdown)))


def _gaps(part: Part, weight: int) -> str:
    if part.options:
        options = [
            f"={_inside_a_gap(option.text)}"
            if option.right
            else f"{_inside_a_gap(option.text)}#{_inside_a_gap(option.advice)}"
            for option in options_of(part)
        ]
        return f'<div class="mb-3">{{{weight}:MULTICHOICE_V:{"~".join(options)}}}</div>'
    if not part.entries:
        return f"<p>{_number_gap(numbers_of(part)[0], weight)}</p>"
    rows = "".join(
        f"<tr><td>{literal(inline_html(blank.name))}:&nbsp;</td>"
        f"<td>{_number_gap(blank, weight)}</td></tr>"
        for blank in numbers_of(part)
    )
    return f'<table class="mb-3" role="presentation">{rows}</table>'


def _number_gap(blank: Number, weight: int) -> str:
    """Moodle takes the first answer that fits, so the right one comes first."""
    answers = [f"={typed(blank.answer)}:{typed(blank.tolerance)}"]
    for advice, wrong in blank.mistakes:
        feedback = _inside_a_gap(f"{PERHAPS} {advice}" if blank.name else advice)
        answers.append(f"{typed(wrong)}:{TOLERANCE}#{feedback}")
    return f"{{{weight}:NUMERICAL:{'~'.join([*answers, WIDEST])}}}"
