"""What Canvas would make of a QTI 1.2 zip, and how it would mark an answer.

The rules are those of QTIMigrationTool, of Canvas's qti_exporter plugin and of its numerical
question. Those importers are lenient, so reading fails wherever they would quietly lose something.
"""

import io
import re
import zipfile
from dataclasses import dataclass
from decimal import Decimal
from xml.etree import ElementTree

LONGEST_TEXT = 16 * 1024  # Canvas refuses to save a longer one


@dataclass
class Item:
    ident: str
    title: str
    points: int
    text: str
    files: dict
    options: dict  # the text of each, by id; empty for a number
    right: list  # the ids of the right options, or each right number with its margin
    comments: dict  # by option, and also "neutral" and "incorrect"

    def accepts(self, response):
        if self.options:
            return response in self.right
        return any(abs(Decimal(response) - exact) <= margin for exact, margin in self.right)


@dataclass
class Group:
    ident: str
    title: str
    picks: int
    points: int
    items: list


def imported(file):
    """Return the quiz's id, and its groups."""
    with zipfile.ZipFile(io.BytesIO(file)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    manifest = _parsed(files.pop("imsmanifest.xml"))
    assert "qtiv2" not in manifest.findtext("metadata/schema").lower()
    kinds = {r.find("file").get("href"): r.get("type") for r in manifest.iter("resource")}
    assert set(kinds) == set(files), "a file that the manifest does not list is not copied"
    (path,) = (path for path, kind in kinds.items() if kind == "imsqti_xmlv1p2")
    assert path.endswith(".xml")
    root = _parsed(files[path])
    assert root.tag == "questestinterop"
    (quiz,) = root
    groups = [
        Group(
            section.get("ident"),
            section.get("title"),
            int(section.findtext("selection_ordering/selection/selection_number")),
            int(section.findtext(".//selection/selection_extension/points_per_item")),
            [_item(element, files) for element in section.findall("item")],
        )
        for section in quiz.findall("section/section")
    ]
    idents = [quiz.get("ident"), *(e.ident for group in groups for e in [group, *group.items])]
    assert len(set(idents)) == len(idents)
    assert all(re.fullmatch(r"[a-z]\w*", ident) for ident in idents), "others are renamed"
    return quiz.get("ident"), groups


def _parsed(content):
    root = ElementTree.fromstring(content)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _html(element):
    (text,) = element.findall("material/mattext")
    assert text.get("texttype") == "text/html"
    assert 0 < len(text.text) <= LONGEST_TEXT
    return text.text


def _item(element, files):
    fields = {f[0].text: f[1].text for f in element.iter("qtimetadatafield")}
    text = _html(element.find("presentation"))
    options = {
        label.get("ident"): _html(label)
        for label in element.findall("presentation/response_lid/render_choice/response_label")
    }
    is_number = element.find("presentation/response_str/render_fib") is not None
    assert is_number != bool(options)
    assert (
        fields["question_type"] == ("numerical" if is_number else "multiple_choice") + "_question"
    )
    field = element.find("presentation")[-1].get("ident")
    assert {e.get("respident") for e in element.iterfind(".//*[@respident]")} == {field}

    feedback = {e.get("ident"): _html(e.find("flow_mat")) for e in element.iter("itemfeedback")}
    right, comments = [], {}
    for rule in element.iter("respcondition"):
        chosen = rule.findtext("conditionvar//varequal")
        if is_number and chosen is not None:  # it is taken as right, whatever the rule awards
            exact, high = Decimal(chosen), rule.findtext("conditionvar/or/and/varlte")
            right.append((exact, Decimal(high) - exact))
            assert Decimal(rule.findtext("conditionvar/or/and/vargte")) == exact - right[-1][1]
        elif float(rule.findtext("setvar[@varname='SCORE']", "0")) > 0:
            right.append(chosen)
        for link in rule.iter("displayfeedback"):
            name = link.get("linkrefid")
            comments[_purpose(name) or chosen] = feedback.pop(name)
    assert not feedback
    assert None not in comments
    pictures = {source: files[source] for source in re.findall(r'src="([^"]+)"', text)}
    points = int(fields["points_possible"])
    return Item(
        element.get("ident"), element.get("title"), points, text, pictures, options, right, comments
    )


def _purpose(name):
    """Canvas tells the kinds of comment apart by words in their names."""
    words = {"wrong": "incorrect", "incorrect": "incorrect", "general_": "neutral"}
    return next((purpose for word, purpose in words.items() if word in name.lower()), None)
