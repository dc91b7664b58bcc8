"""A bank in Moodle XML: a category for each drill, and a cloze question for each variant."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element

from clusterlab._display import plural
from clusterlab.exercises.drills.question import Question

from .cloze import cloze_text, literal
from .display import html, small_png
from .xml_trees import document, node

PICTURE = "picture.png"


def moodle_xml(variants: Mapping[str, Sequence[Question]]) -> bytes:
    """Return the file to import. `variants` holds the questions drawn from each drill, by id."""
    quiz = node("quiz")
    for id, questions in variants.items():
        quiz.append(_category(id, questions[0]))
        quiz.extend(_variant(question, number) for number, question in enumerate(questions, 1))
    return document(quiz)


def _category(id: str, example: Question) -> Element:
    """The name has the points, since a teacher must type them in for a random question."""
    name = f"{example.chapter:02} {id} ({plural(example.points, 'point')})"
    return node(
        "question",
        # With $course$ in front, Moodle 5 would ignore the bank that the teacher has chosen.
        node("category", node("text", f"top/clusterlab/{name}")),
        node("info", node("text", html(example.title)), format="html"),
        type="category",
    )


def _variant(question: Question, number: int) -> Element:
    text = cloze_text(question, f"@@PLUGINFILE@@/{PICTURE}")
    asked = node("questiontext", node("text", text), format="html")
    if question.picture:
        content = b64encode(small_png(question.picture)).decode()
        asked.append(node("file", content, name=PICTURE, path="/", encoding="base64"))
    return node(
        "question",
        node("name", node("text", f"Variant {number:02}: {question.title}")),
        asked,
        node("generalfeedback", node("text", literal(html(question.solution))), format="html"),
        type="cloze",
    )
