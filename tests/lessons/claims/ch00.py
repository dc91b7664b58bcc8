import re

import numpy as np

import clusterlab as cl
from support.by_hand import BUDGET, PENGUINS
from support.prose import LESSONS, Lesson, word

says = Lesson("ch00")
UNTIED = ["Set k to 3, and press Play", "a photograph to 16 colours"]
# The hours of each chapter are estimates. Their totals are tied below.
ROWS = re.findall(r"(?m)^\| \[(\d+)\..*? \| (.*) \| (\d½?) \|$", says.source)
UNTIED += [f"{question} | {hours} |".replace("$", "") for _, question, hours in ROWS]


def the_geyser_and_the_penguins():
    lengths, waits = cl.load("faithful").values.T
    says("lasts about # minutes, but", np.round([lengths.min(), lengths.max()]))
    says("a wait lasts about # minutes", 5 * np.round([waits.min() / 5, waits.max() / 5]))
    says("on which # is the average", np.mean(cl.standardise(waits)))
    says("The same # penguins", len(PENGUINS))
    says("to moons and k to #", len(set(cl.generate("moons").groups)))
    says(f"points that have {word(len(BUDGET.columns))} coordinates")


def the_two_tracks():
    hours = {int(chapter): int(text[0]) + ("½" in text) / 2 for chapter, _, text in ROWS}
    short = re.search(r"(?s)Read chapters (.*?)\.", says.source)[1]
    assert list(hours) == [int(name[2:]) for name in LESSONS if name[2:].isdigit()][1:]
    says("in order. It takes about # hours", round(sum(hours.values())))
    says("That takes about # hours", sum(hours[int(c)] for c in re.findall(r"\d+", short)))
