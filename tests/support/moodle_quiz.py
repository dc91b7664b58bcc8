"""What Moodle would make of a question bank, and how it would mark an attempt.

The rules are those of question/format/xml, and of the question types multianswer and numerical.
Reading fails where Moodle would refuse the file, or would quietly spoil a question.
"""

import base64
import html
import re
from dataclasses import dataclass
from fractions import Fraction
from xml.etree import ElementTree

OPENING = re.compile(r"\{(\d*):([A-Z_]+):")
NUMBER = re.compile(r"-?\d+(\.\d+)?")
EMOTICONS = ("(h)", "(n)", "(y)", "( )", ":)", ":(", ":-", ";-)", "8-)", "B-)", "|-.", "}-]")


@dataclass
class Alternative:
    right: bool
    text: str
    feedback: str


@dataclass
class Gap:
    weight: int
    kind: str
    alternatives: list

    def matching(self, response):
        """Return the first alternative that fits a typed number, or an option's position."""
        if self.kind == "MULTICHOICE_V":
            return self.alternatives[response]
        for alternative in self.alternatives:
            value, _, tolerance = alternative.text.partition(":")
            if abs(Fraction(response) - Fraction(value)) <= Fraction(tolerance or 0):
                return alternative
        return Alternative(False, response, "")


@dataclass
class Cloze:
    name: str
    text: str  # with a □ in place of each gap
    gaps: list
    files: dict
    general_feedback: str

    def fraction(self, responses):
        pairs = zip(self.gaps, responses, strict=True)
        earned = sum(gap.weight for gap, response in pairs if gap.matching(response).right)
        return Fraction(earned, sum(gap.weight for gap in self.gaps))


def imported(file):
    """Return the questions of each category, by the category's path."""
    root, bank = ElementTree.fromstring(file), {}
    assert root.tag == "quiz"
    for element in root:
        assert element.tag == "question"
        if element.get("type") == "category":
            assert element.find("info").get("format") == "html"
            path = element.findtext("category/text")
            assert path not in bank
            bank[path] = []
        else:
            bank[path].append(_cloze(element))
    return bank


def _cloze(element):
    asked, feedback = element.find("questiontext"), element.find("generalfeedback")
    assert element.get("type") == "cloze"
    assert asked.get("format") == feedback.get("format") == "html"
    files = {}
    for file in asked.iter("file"):
        assert (file.get("path"), file.get("encoding")) == ("/", "base64")
        files[file.get("name")] = base64.b64decode(file.text, validate=True)
    text, gaps = split_gaps(asked.findtext("text"))
    assert gaps
    assert set(re.findall(r'"@@PLUGINFILE@@/([^"]+)"', text)) == set(files)
    assert not re.search(r"\{#\d+\}", text), "Moodle keeps that form for the place of a gap"
    shown = [text, feedback.findtext("text")]
    shown += [each.text + each.feedback for gap in gaps for each in gap.alternatives]
    assert not [face for face in EMOTICONS for each in shown if face in each]
    name = element.findtext("name/text")
    assert 0 < len(name) <= 255
    return Cloze(name, text, gaps, files, feedback.findtext("text"))


def split_gaps(text):
    """Return the text with a □ for each gap, and the gaps."""
    gaps = []
    while opening := OPENING.search(text):
        alternatives, at, ending = [], opening.end(), "~"
        while ending == "~":
            right = text[at] == "="
            assert text[at] != "%", "that would be read as a share of the mark"
            answer, ending, at = _until(text, at + right, "~#}", ("\\", "&", "&amp;"))
            feedback = ""
            if ending == "#":
                feedback, ending, at = _until(text, at, "~}", ("\\",))
            alternatives.append(Alternative(right, _decoded(answer), _decoded(feedback)))
        gaps.append(_valid(Gap(int(opening[1] or 1), opening[2], alternatives)))
        text = f"{text[: opening.start()]}□{text[at:]}"
    return text, gaps


def _until(text, start, endings, escapes):
    """Return the text up to an ending that is not escaped, that ending, and where to go on."""
    end = start
    while text[end] not in endings or text.endswith(escapes, 0, end):
        end += 1
    return text[start:end], text[end], end + 1


def _decoded(text):
    """Moodle never removes the backslash from before a tilde."""
    return html.unescape(text).replace("\\}", "}").replace("\\#", "#")


def _valid(gap):
    assert gap.weight > 0
    assert sum(each.right for each in gap.alternatives) == 1
    if gap.kind == "NUMERICAL":
        assert all(NUMBER.fullmatch(x) for each in gap.alternatives for x in each.text.split(":"))
    else:
        assert gap.kind == "MULTICHOICE_V"
        assert len(gap.alternatives) >= 2
    return gap
