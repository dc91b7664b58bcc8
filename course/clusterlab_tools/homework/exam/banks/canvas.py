"""A quiz for Canvas, as a QTI 1.2 zip. It asks one variant from each drill's group."""

from collections.abc import Iterable, Mapping, Sequence
from hashlib import sha256
from xml.etree.ElementTree import Element

from clusterlab.exercises.drills.question import Question

from ....files.zipping import zipped
from .display import small_png
from .one_blank import blank_to_ask
from .qti_items import item
from .xml_trees import document, node

TITLE = "Clustering quiz"
QUIZ = "quiz.xml"


def canvas_zip(variants: Mapping[str, Sequence[Question]]) -> bytes:
    """Return the file to import. `variants` holds the questions drawn from each drill, by id."""
    quiz = _ident(*(each.prompt for questions in variants.values() for each in questions))
    groups, pictures = [], {}
    for id, questions in variants.items():
        place = blank_to_ask(questions)
        group = _group(_ident(quiz, id), questions[0].title, questions[0].parts[place.part].points)
        for number, question in enumerate(questions, start=1):
            ident, title = _ident(quiz, id, str(number)), f"Variant {number:02}: {question.title}"
            source = f"pictures/{ident}.png"
            group.append(item(question, place, ident=ident, title=title, source=source))
            if question.picture:
                pictures[source] = small_png(question.picture)
        groups.append(group)
    root = node(
        "questestinterop",
        node("assessment", node("section", *groups, ident="root_section"), ident=quiz, title=TITLE),
        xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2",
    )
    return zipped({"imsmanifest.xml": _manifest(quiz, pictures), QUIZ: document(root), **pictures})


def _ident(*texts: str) -> str:
    """Canvas matches what it imports by these names, so two exams must never share one."""
    return "c" + sha256("\0".join(texts).encode()).hexdigest()[:24]


def _group(ident: str, title: str, points: int) -> Element:
    selection = node(
        "selection",
        node("selection_number", "1"),
        node("selection_extension", node("points_per_item", str(points))),
    )
    return node("section", node("selection_ordering", selection), ident=ident, title=title)


def _manifest(quiz: str, pictures: Iterable[str]) -> bytes:
    resources = [
        node("resource", node("file", href=QUIZ), identifier=quiz, type="imsqti_xmlv1p2"),
        *(
            node("resource", node("file", href=p), identifier=_ident(p), type="webcontent", href=p)
            for p in pictures
        ),
    ]
    root = node(
        "manifest",
        node("metadata", node("schema", "IMS Content"), node("schemaversion", "1.1.3")),
        node("organizations"),
        node("resources", *resources),
        identifier=_ident(quiz),
        xmlns="http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1",
    )
    return document(root)
