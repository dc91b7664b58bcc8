"""Questions for the tests of the banks, and the words that a browser would show of them."""

import html
import re
from functools import cache

import numpy as np

import clusterlab as cl
from clusterlab.exercises.drills.parts import Part
from clusterlab.exercises.drills.question import Question
from clusterlab_widgets.practice.markup import html as html_of

AWKWARD = "{P, Q} ~ #1 & S(n) < 5, {#1} or {1:NUMERICAL:=3} &lt; a \\ b = 50%"


@cache
def variants_of(id):
    return [cl.drill(id, seed) for seed in (987_654_321, 987_654_322)]


def number(answer, mistakes=(), **more):
    entries = [f"entry {i}" for i in range(len(answer))] if np.ndim(answer) else ()
    fields = {"ask": "How many?", "working": "Count.", "entries": entries} | more
    return Part(answer=answer, mistakes=mistakes, **fields)


def letter(answer, texts=("one", "two", "three", "four"), advice="No.", **more):
    options = dict(zip("abcdefgh", texts, strict=False))
    mistakes = [(advice, each) for each in options if each != answer]
    return Part(
        ask="Which?", answer=answer, working="Look.", mistakes=mistakes, options=options, **more
    )


def made_of(*parts, setting="Some points.", picture=None):
    return Question(setting, parts, picture, id="made-up", title="Made up", chapter=3)


def seen(page):
    """Return the words of some HTML, without its tags."""
    page = re.sub(r"</?(strong|em|code)>", "", page)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())


def words(markdown):
    return seen(html_of(markdown))


def alt_text(page):
    return html.unescape(re.search(r'<img [^>]*alt="([^"]*)"', page)[1])


def by_hand(value):
    """Return what a student may type for a right value: rounded, cut off, or in full."""
    cut = np.trunc(round(100 * value, 6)) / 100
    return [f"{value:.2f}", f"{cut:.2f}", f"{value:.8f}"]
