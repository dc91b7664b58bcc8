import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy.cluster.vq import kmeans2

import clusterlab as cl
import clusterlab_widgets as cw
from support.by_hand import default, squared
from support.prose import Lesson, word

says = Lesson("ch11")
UNTIED = [
    "called Windows-1252",
    "brownish red at 5 or 6 colours, and a clear red only at about 12",
    "| 1 | 1 | 1 | | It stops",
    "or after 10 passes",
    "in fcluster | 1 |",
    "are almost 0 in comparison",
    "treat the others as 0",
]


@cache
def _table():
    with tempfile.TemporaryDirectory() as folder:
        file = cl.example_file(Path(folder) / "manchots.csv")
        return cl.read_table(file, missing="non mesuré"), file.read_text("cp1252")


def _birds():
    return _table()[0].complete().without(77)


def the_file():
    table, text = _table()
    bill, mass = table["Bec (mm)"][0], table["Masse (g)"][0]
    assert f"{bill:.1f}".replace(".", ",") in text
    says("so #,# means #", *divmod(round(10 * bill), 10), bill)
    says("in them: # # means #", *divmod(mass, 1000), mass)

    wrong = table.complete()["Bec (mm)"].max()
    says("its bill is # mm long … typed # instead of #,#", wrong, wrong, *divmod(wrong, 10))
    says(
        f"Of # penguins, we left out {word(len(table) - len(table.complete()))} that"
        f" … recorded as # mm",
        len(table),
        wrong,
    )


def one_wrong_value():
    right, wrong = (
        np.concatenate([dots.get_offsets()[:, 0] for dots in axes.collections])
        for axes in says.figure("one_wrong_value").axes
    )
    says("left, # standardised bill lengths spread from #", len(right), [right.min(), right.max()])
    says("lies at #, and the # others", wrong.max(), len(wrong) - 1)


def choosing_k():
    scores = {
        k: says.in_output(f"k = {k}: silhouette #, agreement with Ward #") for k in range(2, 6)
    }
    for check in range(2):
        says("Both checks prefer k = #", max(scores, key=lambda k: scores[k][check]))


def the_gentoos_survive_every_method_and_the_other_border_moves():
    birds = _birds()
    found = [cw.Workbench(birds, method=m).labels for m in ("kmeans", "ward", "kmedians")]
    gentoo = birds.groups == "Gentoo"
    assert all(((labels == labels[gentoo][0]) == gentoo).all() for labels in found)
    assert max(cl.adjusted_rand(found[0], other) for other in found[1:]) < 1
    says(
        "a cluster of # heavy penguins (# kg",
        gentoo.sum(),
        birds["Masse (g)"][gentoo].mean() / 1000,
    )
    assert set(birds["Île"][gentoo]) == {"Biscoe"} <= set(birds["Île"][~gentoo])
    assert cl.adjusted_rand(found[0], birds["Île"]) < cl.adjusted_rand(found[0], birds.groups)
    light = [np.asarray(cl.contingency(birds.groups[~gentoo], x[~gentoo])) for x in found[:2]]
    says(
        "the species for # of the lighter penguins with k-means, and for #",
        *(counts.max(axis=1).sum() / counts.sum() for counts in light),
    )
    short, *long = sorted(birds.means(found[0])["Bec (mm)"].round())
    for bill in long:
        says("about # mm against # mm", short, bill)


def the_code_for_other_tools_finds_the_same():
    birds = _birds()
    code = says.source.split("<!-- #region -->\n```python\n")[1].split("```")[0]
    exec(code, names := {"X": birds.values})
    scaled = cl.standardise(birds)
    tree = cl.agglomerate(scaled, "ward")
    assert names["model"].inertia_ == pytest.approx(cl.best_partition(scaled, 3, seed=0).inertia)
    assert cl.adjusted_rand(names["ward_labels"], tree.cut(3)) == 1
    assert names["merges"][:, 2] == pytest.approx(np.sqrt(2 * tree.heights("increase")))
    says(
        "The first label is | # | # | #, but # in",
        tree.cut(3).min(),
        names["model"].labels_.min(),
        kmeans2(scaled.values, 3, minit="++", seed=0)[1].min(),
        names["ward_labels"].min(),
    )
    cost = {r"\Delta W": tree.heights("increase")[-1]}
    says.formula(r"2 \Delta W", cost, tree.heights()[-1])
    says.formula(r"\sqrt{2 \Delta", cost, names["merges"][-1, 2])
    says("| after # rounds |", default(kmeans2, "iter"))
    says("Number of starts, by default | # |", default(cl.lloyd, "restarts"))


def the_mixture_finds_the_gentoos_too_and_new_rows_join_their_species():
    birds = _birds()
    gentoo, labels = birds.groups == "Gentoo", cw.Workbench(birds, method="mixture").labels
    assert ((labels == labels[gentoo][0]) == gentoo).all()
    result = cl.best_partition(cl.standardise(birds), 2, seed=0)
    new = np.reshape(says.in_code("new = [[#, #, #, #], [#, #, #, #]]"), (2, 4))
    first, second = result.predict(cl.standardise(new, like=birds))
    assert set(result.labels[gentoo]) == {second}
    assert np.array_equal(result.labels == first, ~gentoo)
    says("The Gentoos are cluster #", second)
    says("penguin joins cluster # of … The second joins cluster #", first, second)
    says("their mean becomes #", np.mean(cl.standardise(new)))


def bits():
    says(
        "one bit can tell # things apart, two bits can tell # things apart, three bits #",
        *2 ** np.arange(1, 4),
    )


def problems_2_and_3():
    means, deviations = np.array([200, 4200]), np.array([14, 800])
    centres, new = np.array([[-0.7, -0.6], [1.1, 1.1]]), np.array([207, 4400])
    scaled = (new - means) / deviations
    says(
        "has the mean # mm and the standard deviation # mm"
        " … mean # g and the standard deviation # g",
        *np.c_[means, deviations].ravel(),
    )
    says("centres are (#) … flipper of # mm and a mass of # g", centres, *new)
    says("the penguin is (#) = (#)", np.c_[new - means, deviations], scaled)
    says(
        "first centre is #^2 + #^2 = #. To the second, it is #^2 + #^2 = #",
        *np.c_[abs(centres - scaled), squared(centres, scaled)].ravel(),
    )
    n, p, missing, few = 1000, 30, 0.05, 5
    kept = (1 - missing) ** p
    says("has # rows and # columns. Each value is missing with the chance #", n, p, missing)
    says(
        "the chance #^# = #. So only about # rows remain, although #",
        1 - missing,
        p,
        kept,
        round(n * kept, -1),
        1 - missing,
    )
    says("With # columns, # of the rows", few, (1 - missing) ** few)


def problem_4():
    n, h = 7, 50
    column, symbols = np.append(np.zeros(n - 1), h), {"n": n, "h": h}
    for opening, value in [
        (r"\sqrt{n", np.max(cl.standardise(column))),
        ("h - h/n", h - column.mean()),
        (r"h\,(n", h - column.mean()),
        (r"\frac1n \left(", column.var()),
        (r"h \sqrt", column.std()),
    ]:
        says.formula(opening, symbols, value)
