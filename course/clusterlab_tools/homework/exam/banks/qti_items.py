"""One blank of a question as an item of QTI 1.2, in the dialect that Canvas reads."""

from collections.abc import Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from clusterlab.exercises.drills.question import ROUNDING, Question
from clusterlab.exercises.drills.sums import bullets, shown
from clusterlab_widgets.practice.markup import inline_html

from .blanks import Number, Option, numbers_of, options_of, typed
from .display import html, setting_html
from .one_blank import Place
from .xml_trees import node

RESPONSE = "response1"
# Canvas knows these two kinds of feedback by their names.
FOR_EVERYONE, IF_WRONG = "general_fb", "general_incorrect_fb"


class _Marking(NamedTuple):
    """What differs between a number and a choice."""

    kind: str
    field: Element
    rules: list[Element]
    feedback: list[Element]


def item(question: Question, place: Place, *, ident: str, title: str, source: str) -> Element:
    """Return the item that asks the blank at `place`. `source` is the path of its picture."""
    part = question.parts[place.part]
    asks = [part.ask]
    if part.options:
        marking = _choice(options_of(part))
    else:
        blank = numbers_of(part)[place.entry]
        marking = _number(blank)
        if blank.name:
            asks.append(f"Give only this one number: **{blank.name}**.")
        if not part.whole:
            asks.append(ROUNDING)
    text = setting_html(question, source) + html("\n\n".join(asks))
    fields = _field("question_type", marking.kind), _field("points_possible", str(part.points))
    score = node("decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    return node(
        "item",
        node("itemmetadata", node("qtimetadata", *fields)),
        node("presentation", _material(f"<div>{text}</div>"), marking.field),
        node(
            "resprocessing",
            node("outcomes", score),
            _show(FOR_EVERYONE, node("other")),
            *marking.rules,
        ),
        _feedback(FOR_EVERYONE, _solution(question, place.part)),
        *marking.feedback,
        ident=ident,
        title=title,
    )


def _solution(question: Question, last: int) -> str:
    """The student has not seen the earlier parts, but may have needed their results."""
    blocks = [f"Your question is step {last + 1} of this solution."] if last else []
    for number, part in enumerate(question.parts[: last + 1], start=1):
        blocks += [f"**Step {number}.** {part.ask}"] if last else []
        blocks += [part.working, f"**Answer:** {part.answer_in_words()}"]
    return "\n\n".join(blocks)


def _number(blank: Number) -> _Marking:
    """Canvas takes every number in a rule as right, so the mistakes go into one comment."""
    answer = float(typed(blank.answer))
    low = node("vargte", typed(answer - blank.tolerance), respident=RESPONSE)
    high = node("varlte", typed(answer + blank.tolerance), respident=RESPONSE)
    rules = [_award(node("or", _is(typed(answer)), node("and", low, high)))]
    feedback = []
    if blank.mistakes:
        lines = [f"If you got {shown(wrong, 2)}: {advice}" for advice, wrong in blank.mistakes]
        rules.append(_show(IF_WRONG, node("other")))
        feedback.append(_feedback(IF_WRONG, f"These mistakes are common.\n\n{bullets(lines)}"))
    box = node("render_fib", node("response_label", ident="answer1"), fibtype="Decimal")
    field = node("response_str", box, ident=RESPONSE, rcardinality="Single")
    return _Marking("numerical_question", field, rules, feedback)


def _choice(options: Sequence[Option]) -> _Marking:
    by_id = {str(number): option for number, option in enumerate(options, start=1)}
    wrong = {id: option for id, option in by_id.items() if not option.right}
    (right,) = by_id.keys() - wrong.keys()
    labels = [
        node("response_label", _material(inline_html(option.text)), ident=id)
        for id, option in by_id.items()
    ]
    return _Marking(
        "multiple_choice_question",
        node("response_lid", node("render_choice", *labels), ident=RESPONSE, rcardinality="Single"),
        [*(_show(f"{id}_fb", _is(id)) for id in wrong), _award(_is(right))],
        [_feedback(f"{id}_fb", option.advice) for id, option in wrong.items()],
    )


def _is(answer: str) -> Element:
    return node("varequal", answer, respident=RESPONSE)


def _award(condition: Element) -> Element:
    marks = node("setvar", "100", action="Set", varname="SCORE")
    return node("respcondition", node("conditionvar", condition), marks, **{"continue": "No"})


def _show(feedback: str, condition: Element) -> Element:
    link = node("displayfeedback", feedbacktype="Response", linkrefid=feedback)
    return node("respcondition", node("conditionvar", condition), link, **{"continue": "Yes"})


def _feedback(ident: str, markdown: str) -> Element:
    return node("itemfeedback", node("flow_mat", _material(html(markdown))), ident=ident)


def _material(text: str) -> Element:
    return node("material", node("mattext", text, texttype="text/html"))


def _field(label: str, entry: str) -> Element:
    return node("qtimetadatafield", node("fieldlabel", label), node("fieldentry", entry))
