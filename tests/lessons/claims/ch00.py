import numpy as np

import clusterlab as cl
from support.by_hand import BUDGET, PENGUINS
from support.prose import Lesson, word

says = Lesson("ch00")
UNTIED = ["Set k to 3, and press Play", "a photograph to 16 colours"]


def the_geyser_and_the_penguins():
    lengths, waits = cl.load("faithful").values.T
    says("lasts about # minutes, but", np.round([lengths.min(), lengths.max()]))
    says("a wait lasts about # minutes", 5 * np.round([waits.min() / 5, waits.max() / 5]))
    says("on which # is the average", np.mean(cl.standardise(waits)))
    says("The same # penguins", len(PENGUINS))
    says("to moons and k to #", len(set(cl.generate("moons").groups)))
    says(f"points that have {word(len(BUDGET.columns))} coordinates")
